package spmd

import (
	"fmt"
	"go/ast"
	"maps"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var sse4 = &target{
	name:  "SSE4",
	lanes: 4,
	vectors: []reg.VecPhysical{
		reg.X1, reg.X2, reg.X3, reg.X4, reg.X5, reg.X6, reg.X7, reg.X8, reg.X9, reg.X10, reg.X11, reg.X12, reg.X13,
	},
	spareA: reg.X14,
	spareB: reg.X15,
}

// sseScratch is a third spare register, and the one where BLENDVPS looks for its mask.
var sseScratch = reg.X0

// AssembleSSE4 adds a function NAMESSE4 for each kernel, for x86 without AVX2. It needs SSE4.1, and takes
// the pointers and then the first of the four lanes to run.
func (p *Package) AssembleSSE4(ctx *build.Context) error {
	constants := &pool{target: sse4}
	err := p.eachKernel(func(kernel *ast.FuncDecl) {
		names, _ := p.parameters(kernel)
		e := sseEmitter{&emitter{Context: ctx, pool: constants, partial: true}}
		e.begin(kernel.Name.Name, names, loadCountsLate(p.lower(kernel)))
		for _, n := range e.nodes {
			e.instruction(n)
		}
		e.RET()
	})
	constants.write(ctx)
	return err
}

// loadCountsLate reads each loop's count when it is compared, which saves a register for every level of loops.
// A parameter may take two here.
func loadCountsLate(nodes []*node) []*node {
	var p program
	for _, n := range nodes {
		if n.op == opRepeat && n.args[1].op == opLoad && n.args[1].args[0].zero() {
			again := *n.args[1]
			n.args[1] = p.append(&again)
		}
		p.append(n)
	}
	p.prune()
	return p.nodes
}

// sseEmitter writes vector instructions that overwrite their first operand, and leaves the rest to the emitter of AVX2.
type sseEmitter struct{ *emitter }

type sseInstruction = func(from, to operand.Op)

func (e sseEmitter) instruction(n *node) {
	switch {
	case e.folded[n], n.op == opRepeat, n.kind == index:
		e.emitter.instruction(n)
	case n.op == opStore:
		e.assign(n.args[0], e.memory(n))
	case n.op == opCarry:
		e.assign(n.args[1], e.operand(n.args[0]))
	case n.op == opCopy, n.op == opCarried:
		e.assign(n.args[0], e.operand(n))
	case operand.IsRegister(e.operand(n)):
		e.compute(n, e.operand(n))
	default:
		e.compute(n, e.spareB)
		e.MOVUPS(e.spareB, e.operand(n))
	}
}

func (e sseEmitter) assign(from *node, to operand.Op) {
	switch o := e.operand(from); {
	case o == to:
	case operand.IsRegister(o), operand.IsRegister(to):
		e.MOVUPS(o, to)
	default:
		e.MOVUPS(o, e.spareA)
		e.MOVUPS(e.spareA, to)
	}
}

// aligned returns a node as an operand of arithmetic, which the memory of a parameter cannot be.
func (e sseEmitter) aligned(n *node) operand.Op {
	if !e.folded[n] {
		return e.operand(n)
	}
	e.assign(n, e.spareA)
	return e.spareA
}

// apply computes a with b.
func (e sseEmitter) apply(how sseInstruction, a, b *node, to operand.Op) {
	other := e.aligned(b)
	if other == to && e.operand(a) != to {
		e.MOVUPS(to, e.spareA)
		other = e.spareA
	}
	e.assign(a, to)
	how(other, to)
}

func (e sseEmitter) compute(n *node, to operand.Op) {
	switch n.op {
	case opLoad:
		e.MOVUPS(e.memory(n), to)
	case opBroadcast:
		e.MOVSS(e.memory(n), to)
		e.SHUFPS(operand.U8(0), to, to)
	case opSelect:
		e.assign(n.args[0], sseScratch)
		e.apply(func(from, to operand.Op) { e.BLENDVPS(sseScratch, from, to) }, n.args[2], n.args[1], to)
	case opMulAdd, opMulSub: // the product is exact, so it need not be fused
		e.apply(e.MULPS, n.args[0], n.args[1], sseScratch)
		e.assign(n.args[2], to)
		map[op]sseInstruction{opMulAdd: e.ADDPS, opMulSub: e.SUBPS}[n.op](sseScratch, to)
	case opRound:
		e.ROUNDPS(roundToEven, e.aligned(n.args[0]), to)
	case opFloor:
		e.ROUNDPS(roundDown, e.aligned(n.args[0]), to)
	case opSqrt:
		e.SQRTPS(e.aligned(n.args[0]), to)
	case opToFloat:
		e.CVTPL2PS(e.aligned(n.args[0]), to)
	case opToInt:
		e.CVTTPS2PL(e.aligned(n.args[0]), to)
	case opLeft, opRight:
		e.shift(n, to)
	default:
		e.combine(n, to)
	}
}

func (e sseEmitter) shift(n *node, to operand.Op) {
	value, count, how := n.args[0], n.args[1], e.PSRLL
	switch {
	case n.op == opLeft:
		how = e.PSLLL
	case n.kind == signed:
		how = e.PSRAL
	}
	switch {
	case count.known():
		e.assign(value, to)
		how(operand.U8(min(count.bits, wordBits)), to)
	case n.op == opLeft:
		e.powerOfTwo(count)
		e.assign(value, to)
		e.PMULLD(sseScratch, to)
	default:
		e.shiftEachLane(how, value, count, to)
	}
}

// powerOfTwo leaves 1<<count in the scratch register, by way of a float's exponent.
func (e sseEmitter) powerOfTwo(count *node) {
	const fractionBits = 23
	e.assign(count, e.spareA)
	e.PMINUD(e.place(wordBits), e.spareA)
	e.MOVUPS(e.spareA, sseScratch)
	e.PCMPEQL(e.place(wordBits), sseScratch)
	e.PSLLL(operand.U8(fractionBits), e.spareA)
	e.PADDL(e.place(math.Float32bits(1)), e.spareA)
	e.CVTTPS2PL(e.spareA, e.spareA)
	e.ANDNPS(e.spareA, sseScratch)
}

// shiftEachLane shifts four times, since SSE shifts all lanes by one count.
func (e sseEmitter) shiftEachLane(how sseInstruction, value, count *node, to operand.Op) {
	const clearUpperLanes = 0b1110
	for lane := range e.lanes {
		e.assign(count, e.spareA)
		e.INSERTPS(operand.U8(lane<<6|clearUpperLanes), e.spareA, e.spareA)
		e.assign(value, sseScratch)
		how(e.spareA, sseScratch)
		if lane == 0 {
			e.MOVUPS(sseScratch, e.spareB)
		} else {
			e.BLENDPS(operand.U8(1<<lane), sseScratch, e.spareB)
		}
	}
	if to != e.spareB {
		e.MOVUPS(e.spareB, to)
	}
}

func (e sseEmitter) combine(n *node, to operand.Op) {
	a, b := n.args[0], n.args[1]
	how := e.table(a.kind)[n.op]
	if how == nil {
		panic(refusal(fmt.Sprintf("operation %d on values of kind %d", n.op, a.kind)))
	}
	commutes := slices.Contains([]op{opAdd, opMul, opExactMul, opAnd, opOr, opXor, opEqual}, n.op)
	onlyGreater := n.op == opLess && a.kind == signed
	if onlyGreater || commutes && (e.operand(b) == to || e.folded[b] && e.operand(a) != to) {
		a, b = b, a
	}
	e.apply(how, a, b, to)
}

// table returns the instructions that take two operands of a kind.
func (e sseEmitter) table(k kind) map[op]sseInstruction {
	table := map[op]sseInstruction{
		opAnd: e.ANDPS, opOr: e.ORPS, opXor: e.XORPS, opAndNot: e.ANDNPS,
		opAdd: e.PADDL, opSub: e.PSUBL, opMul: e.PMULLD, opEqual: e.PCMPEQL, opMin: e.PMINUD, opMax: e.PMAXUD,
	}
	switch k {
	case signed:
		maps.Copy(table, map[op]sseInstruction{opMin: e.PMINSD, opMax: e.PMAXSD, opLess: e.PCMPGTL})
	case float:
		maps.Copy(table, map[op]sseInstruction{
			opAdd: e.ADDPS, opSub: e.SUBPS, opMul: e.MULPS, opExactMul: e.MULPS, opDiv: e.DIVPS,
			opMin: e.MINPS, opMax: e.MAXPS,
		})
		for o, how := range comparisons {
			table[o] = func(from, to operand.Op) { e.CMPPS(from, to, how) }
		}
	}
	return table
}
