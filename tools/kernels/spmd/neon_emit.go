package spmd

import (
	"fmt"
	"go/ast"
	"math/bits"

	"github.com/texelier/texelier/tools/kernels/neon"
)

// The last three vector registers are kept for operands that live in memory, and the first two general ones
// for the table of constants and for scratch.
const (
	neonVectors = 29

	neonSpareA, neonSpareB, neonSpareC neon.V = 29, 30, 31

	neonPool, neonScratch neon.R = 0, 1
)

var neonGenerals = neon.Generals()[2:]

// AssembleNEON adds a function NAMENEON for each kernel. It takes the pointers and then a count of lanes,
// at least 1, which it rounds up to a multiple of four.
func (p *Package) AssembleNEON(file *neon.File) error {
	return p.eachKernel(func(kernel *ast.FuncDecl) {
		names, _ := p.parameters(kernel)
		nodes := rewriteForNEON(p.lower(kernel), len(names))
		e := neonEmitter{
			File:       file,
			allocation: allocate(nodes, registers{vector: neonVectors, general: len(neonGenerals)}),
			parameters: append(names, countName),
		}
		e.function(kernel.Name.Name + "NEON")
	})
}

// neonEmitter writes the instructions of one kernel.
type neonEmitter struct {
	*neon.File
	*allocation
	parameters []string
}

func (e *neonEmitter) function(name string) {
	e.Begin(name, 8*len(e.parameters), e.slots)
	e.PointAtConstants(neonPool)
	for _, n := range e.nodes {
		switch {
		case e.folded[n], n.op == opPooled && !e.inRegister(n): // its users do the load
		case n.op == opRepeat:
			counter := e.general(n.args[0])
			e.Line("ADD $1, %v", counter)
			e.Line("CMP %s, %v", e.number(n.args[1]), counter)
			e.Line("BLT loop%d", e.position[n.args[0]])
		case n.op == opStore:
			e.Line("FMOVQ %s, %s", e.source(n.args[0], neonSpareA).F(), e.memory(n))
		case n.op == opCarry:
			e.copy(n.args[0], n.args[1])
		case n.kind == index:
			e.scalar(n)
		case n.op == opCopy, n.op == opCarried:
			e.copy(n, n.args[0])
		default:
			e.vector(n)
		}
	}
	e.Line("RET")
}

func (e *neonEmitter) general(n *node) neon.R { return neonGenerals[e.homes[n].register] }

// number returns an index as an operand.
func (e *neonEmitter) number(n *node) string {
	if n.known() {
		return fmt.Sprint("$", n.bits)
	}
	return e.general(n).String()
}

func (e *neonEmitter) memory(n *node) string {
	return fmt.Sprintf("%d(%v)", n.bits, e.general(n.args[len(n.args)-1]))
}

func (e *neonEmitter) scalar(n *node) {
	to := e.general(n)
	switch n.op {
	case opParameter:
		e.Line("MOVD %s+%d(FP), %v", e.parameters[n.parameter], 8*n.parameter, to)
	case opLoop:
		e.Line("MOVD ZR, %v", to)
		e.Label(fmt.Sprint("loop", e.position[n]))
	case opLoad:
		e.Line("MOVD %s, %v", e.memory(n), to)
	case opLoadShort:
		e.Line("MOVHU %s, %v", e.memory(n), to)
	case opOffset:
		e.offset(n, to)
	case opAdd:
		a, b := n.args[0], n.args[1]
		if a.known() {
			a, b = b, a
		}
		e.Line("ADD %s, %v, %v", e.number(b), e.general(a), to)
	case opRight:
		e.Line("ASR %s, %v, %v", e.number(n.args[1]), e.general(n.args[0]), to)
	default:
		panic(refusal(fmt.Sprintf("operation %d on an index", n.op)))
	}
}

func (e *neonEmitter) offset(n *node, to neon.R) {
	start, by, scale := "ZR", e.general(n.args[1]), uint64(n.bits)
	if !n.args[0].zero() {
		start = e.number(n.args[0])
	}
	if bits.OnesCount64(scale) == 1 {
		e.Line("ADD %v<<%d, %v, %v", by, bits.TrailingZeros64(scale), start, to)
		return
	}
	e.Line("MOVD $%d, %v", scale, neonScratch)
	e.Line("MADD %v, %v, %v, %v", neonScratch, start, by, to)
}

func (e *neonEmitter) inRegister(n *node) bool { return !e.folded[n] && e.homes[n].register != onStack }

// occupies reports whether a node lives in a certain register.
func (e *neonEmitter) occupies(n *node, v neon.V) bool {
	return e.inRegister(n) && neon.V(e.homes[n].register) == v
}

// stored returns where a node is that has no register.
func (e *neonEmitter) stored(n *node) string {
	switch {
	case e.folded[n]:
		return e.memory(n)
	case n.op == opPooled:
		return e.pooled(n)
	}
	return neon.Slot(e.homes[n].slot)
}

func (e *neonEmitter) pooled(n *node) string {
	return fmt.Sprintf("%d(%v)", e.Constant(neon.Words(uint32(n.bits))), neonPool)
}

// source returns the register of a node, or loads it into a spare one.
func (e *neonEmitter) source(n *node, spare neon.V) neon.V {
	if e.inRegister(n) {
		return neon.V(e.homes[n].register)
	}
	e.Line("FMOVQ %s, %s", e.stored(n), spare.F())
	return spare
}

// fetch puts a node's value in a register.
func (e *neonEmitter) fetch(to neon.V, n *node) { e.Move(to, e.source(n, to)) }

// copy puts the value of one node in the home of another.
func (e *neonEmitter) copy(to, from *node) {
	home := e.homes[to]
	switch {
	case home.register != onStack:
		e.fetch(neon.V(home.register), from)
	case e.inRegister(from) || e.stored(from) != neon.Slot(home.slot):
		e.Line("FMOVQ %s, %s", e.source(from, neonSpareA).F(), neon.Slot(home.slot))
	}
}

func (e *neonEmitter) vector(n *node) {
	to := neonSpareC
	if e.inRegister(n) {
		to = neon.V(e.homes[n].register)
	} else {
		defer e.Line("FMOVQ %s, %s", to.F(), neon.Slot(e.homes[n].slot))
	}
	switch n.op {
	case opLoad:
		e.Line("FMOVQ %s, %s", e.memory(n), to.F())
	case opPooled:
		e.Line("FMOVQ %s, %s", e.pooled(n), to.F())
	case opBroadcast:
		e.broadcast(n, to)
	case opSelect:
		e.choose(n, to)
	case opMulAdd, opMulSub:
		e.fused(n, to)
	case opLeft, opRight:
		e.Shift(neonInstruction(n.op, n.kind), neon.S4, to, e.source(n.args[0], neonSpareA), uint32(n.args[1].bits))
	default:
		e.arithmetic(n, to)
	}
}

func (e *neonEmitter) broadcast(n *node, to neon.V) {
	from := e.general(n.args[0])
	if n.bits != 0 {
		e.Line("ADD $%d, %v, %v", n.bits, from, neonScratch)
		from = neonScratch
	}
	e.Line("VLD1R (%v), [%v.S4]", from, to)
}

// choose picks the form of selection that overwrites the operand which is already in to.
func (e *neonEmitter) choose(n *node, to neon.V) {
	condition, yes, no := n.args[0], n.args[1], n.args[2]
	how, overwritten, a, b := neon.BSL, condition, yes, no
	switch {
	case e.occupies(condition, to):
	case e.occupies(yes, to), !e.occupies(no, to) && !e.inRegister(yes):
		how, overwritten, a, b = neon.BIF, yes, no, condition
	default:
		how, overwritten, a, b = neon.BIT, no, yes, condition
	}
	e.fetch(to, overwritten)
	e.Do(how, neon.S4, to, e.source(a, neonSpareA), e.source(b, neonSpareB))
}

// fused works in a spare register if the sum would overwrite a factor.
func (e *neonEmitter) fused(n *node, to neon.V) {
	a, b, sum := e.source(n.args[0], neonSpareA), e.source(n.args[1], neonSpareB), to
	if (a == to || b == to) && !e.occupies(n.args[2], to) {
		sum = neonSpareC
	}
	e.fetch(sum, n.args[2])
	e.Do(neonInstruction(n.op, float), neon.S4, sum, a, b)
	e.Move(to, sum)
}

func (e *neonEmitter) arithmetic(n *node, to neon.V) {
	how, a := neonInstruction(n.op, n.args[0].kind), e.source(n.args[0], neonSpareA)
	if len(n.args) == 1 {
		e.Do(how, neon.S4, to, a)
		return
	}
	b := e.source(n.args[1], neonSpareB)
	if n.op == opLess || n.op == opLessEqual || n.op == opAndNot { // NEON has these the other way round
		a, b = b, a
	}
	e.Do(how, neon.S4, to, a, b)
}

// The instructions for each kind of first operand. FMIN and FMAX are what Go's min and max compile to.
var (
	neonAnyKind = map[op]neon.Op{
		opAnd: neon.AND, opOr: neon.ORR, opXor: neon.EOR, opAndNot: neon.BIC, opEqual: neon.CMEQ,
		opAdd: neon.ADD, opSub: neon.SUB, opMul: neon.MUL, opLeft: neon.SHL, opToFloat: neon.SCVTF,
	}
	neonByKind = map[kind]map[op]neon.Op{
		float: {
			opAdd: neon.FADD, opSub: neon.FSUB, opMul: neon.FMUL, opExactMul: neon.FMUL, opDiv: neon.FDIV,
			opMulAdd: neon.FMLA, opMulSub: neon.FMLS, opMin: neon.FMIN, opMax: neon.FMAX,
			opEqual: neon.FCMEQ, opLess: neon.FCMGT, opLessEqual: neon.FCMGE,
			opRound: neon.FRINTN, opFloor: neon.FRINTM, opSqrt: neon.FSQRT, opToInt: neon.FCVTZS,
		},
		signed: {
			opRight: neon.SSHR, opShift: neon.SSHL, opMin: neon.SMIN, opMax: neon.SMAX,
			opLess: neon.CMGT, opLessEqual: neon.CMGE,
		},
		unsigned: {
			opRight: neon.USHR, opShift: neon.USHL, opMin: neon.UMIN, opMax: neon.UMAX,
			opLess: neon.CMHI, opLessEqual: neon.CMHS,
		},
	}
)

func neonInstruction(o op, k kind) neon.Op {
	if how, ok := neonByKind[k][o]; ok {
		return how
	}
	if how, ok := neonAnyKind[o]; ok {
		return how
	}
	panic(refusal(fmt.Sprintf("operation %d on values of kind %d", o, k)))
}
