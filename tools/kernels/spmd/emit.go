package spmd

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// target is an instruction set.
type target struct {
	name           string
	lanes          int // in a vector
	vectors        []reg.VecPhysical
	spareA, spareB reg.VecPhysical // for values that live on the stack
	masks          []reg.Register  // none if masks are vectors
}

const laneBytes = 4

func (t *target) vectorBytes() int { return t.lanes * laneBytes }

var avx2 = &target{
	name:  "AVX2",
	lanes: narrowLanes,
	vectors: []reg.VecPhysical{
		reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6,
		reg.Y7, reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13,
	},
	spareA: reg.Y14,
	spareB: reg.Y15,
}

// The first is the aligned stack, then come the parameters, then indices.
var generals = []reg.GPPhysical{
	reg.RAX, reg.RBX, reg.RCX, reg.RDX, reg.RSI, reg.RDI,
	reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14,
}

// The immediate operands of VROUNDPS, neither of which signals an inexact result.
const (
	roundToEven operand.U8 = 8
	roundDown   operand.U8 = 9
)

// comparisons is the immediate operands of VCMPPS and VPCMPD.
var comparisons = map[op]operand.U8{opEqual: 0, opLess: 1, opLessEqual: 2}

// pool is the constants of all kernels for one target, each as a whole vector.
type pool struct {
	*target
	constants []uint32
}

func (p *pool) symbol() string { return "constants" + p.name }

// place returns where a constant is, and adds it if it is new.
func (p *pool) place(bits uint32) operand.Mem {
	if !slices.Contains(p.constants, bits) {
		p.constants = append(p.constants, bits)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(p.symbol()), slices.Index(p.constants, bits)*p.vectorBytes())
}

func (p *pool) write(ctx *build.Context) {
	ctx.StaticGlobal(p.symbol())
	ctx.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, bits := range p.constants {
		for range p.lanes / 2 {
			ctx.AppendDatum(operand.U64(uint64(bits)<<32 | uint64(bits)))
		}
	}
}

// base is what a memory access counts from: a parameter, moved on to the first lane or not.
type base struct {
	parameter int
	moved     bool
}

// emitter writes the instructions of one kernel.
type emitter struct {
	*build.Context
	*allocation
	*pool
	// partial is set if the kernel has more lanes than a vector. A last parameter then says which is the first to run.
	partial bool
	bases   []base // in the order of their registers
}

func (e *emitter) baseOf(access *node) base {
	perLane := access.op == opStore || access.op == opLoad && access.kind != index
	return base{access.parameter, e.partial && perLane}
}

func (e *emitter) function(name string, parameters []string, nodes []*node) {
	for _, n := range nodes {
		accesses := slices.Contains([]op{opLoad, opLoadShort, opBroadcast, opStore}, n.op)
		if accesses && !slices.Contains(e.bases, e.baseOf(n)) {
			e.bases = append(e.bases, e.baseOf(n))
		}
	}
	indices := len(generals) - 1 - len(e.bases)
	e.allocation = allocate(nodes, registers{vector: len(e.vectors), general: indices, mask: len(e.masks)})
	e.Function(name + e.name)
	e.prologue(parameters)
	for _, n := range nodes {
		e.instruction(n)
	}
	e.VZEROUPPER()
	e.RET()
}

func (e *emitter) prologue(parameters []string) {
	pointers := strings.Join(parameters, ", ") + " *byte"
	if e.partial {
		e.SignatureExpr("func(" + pointers + ", first int)")
		e.Load(e.Param("first"), generals[0])
	} else {
		e.SignatureExpr("func(" + pointers + ")")
	}
	for i, b := range e.bases {
		register := generals[1+i]
		e.Load(e.Param(parameters[b.parameter]), register)
		if b.moved {
			e.LEAQ(operand.Mem{Base: register, Index: generals[0], Scale: laneBytes}, register)
		}
	}
	if size := e.vectorBytes(); e.slots > 0 {
		e.LEAQ(e.AllocLocal((e.slots+1)*size).Offset(size-1), generals[0])
		e.ANDQ(operand.I8(-size), generals[0])
	}
}

func (e *emitter) instruction(n *node) {
	if e.masks != nil && e.withMasks(n) {
		return
	}
	switch {
	case e.folded[n]: // its user does the load
	case n.op == opRepeat:
		e.INCQ(e.operand(n.args[0]))
		e.CMPQ(e.operand(n.args[0]), e.operand(n.args[1]))
		e.JLT(operand.LabelRef(e.label(n.args[0])))
	case n.op == opStore:
		e.VMOVUPS(e.inRegister(n.args[0], e.spareA), e.memory(n))
	case n.op == opCarry:
		e.move(n.args[1], e.operand(n.args[0]))
	case n.kind == index:
		e.scalar(n)
	case n.op == opCopy || n.op == opCarried:
		e.move(n.args[0], e.operand(n))
	default:
		e.computeInto(n, e.vector)
	}
}

func (e *emitter) label(loop *node) string { return fmt.Sprint("loop", e.position[loop]) }

func (e *emitter) memory(n *node) operand.Mem {
	m := operand.Mem{Base: generals[1+slices.Index(e.bases, e.baseOf(n))], Disp: int(n.bits)}
	if by := n.args[len(n.args)-1]; !by.zero() {
		m.Index = e.operand(by).(reg.Register)
		m.Scale = 1
	}
	return m
}

func (e *emitter) operand(n *node) operand.Op {
	switch h := e.homes[n]; {
	case n.known() && n.kind == index:
		return operand.I32(n.bits)
	case n.known():
		return e.place(uint32(n.bits))
	case e.folded[n]:
		return e.memory(n)
	case h.scalar:
		return generals[1+len(e.bases)+h.register]
	case h.mask:
		return e.masks[h.register]
	case h.register == onStack:
		return operand.Mem{Base: generals[0], Disp: h.slot * e.vectorBytes()}
	default:
		return e.vectors[h.register]
	}
}

// inRegister returns the register of a node, or loads it into a spare one.
func (e *emitter) inRegister(n *node, spare reg.VecPhysical) operand.Op {
	o := e.operand(n)
	if operand.IsRegister(o) {
		return o
	}
	e.VMOVUPS(o, spare)
	return spare
}

func (e *emitter) move(from *node, to operand.Op) {
	switch {
	case e.operand(from) == to:
	case operand.IsRegister(to):
		e.VMOVUPS(e.operand(from), to)
	default:
		e.VMOVUPS(e.inRegister(from, e.spareA), to)
	}
}

func (e *emitter) scalar(n *node) {
	to := e.operand(n)
	switch {
	case n.op == opLoop:
		e.XORQ(to, to)
		e.Label(e.label(n))
	case n.op == opLoad:
		e.MOVQ(e.memory(n), to)
	case n.op == opLoadShort:
		e.MOVWQZX(e.memory(n), to)
	case n.op == opMul && n.args[1].known():
		e.IMUL3Q(operand.U32(n.args[1].bits), e.operand(n.args[0]), to)
	case n.op == opAdd && !n.args[0].known() && !n.args[1].known():
		a, b := e.operand(n.args[0]).(reg.Register), e.operand(n.args[1]).(reg.Register)
		e.LEAQ(operand.Mem{Base: a, Index: b, Scale: 1}, to)
	default:
		panic(refusal("an index other than a constant plus a counter"))
	}
}

// computeInto has a node computed in its register, or in a spare one from which it goes to the stack.
func (e *emitter) computeInto(n *node, compute func(n *node, to operand.Op)) {
	home := e.operand(n)
	if operand.IsRegister(home) {
		compute(n, home)
		return
	}
	compute(n, e.spareB)
	e.VMOVUPS(e.spareB, home)
}

func (e *emitter) round(how operand.U8, from, to operand.Op) {
	if e.target == avx512 {
		e.VRNDSCALEPS(how, from, to)
		return
	}
	e.VROUNDPS(how, from, to)
}

func (e *emitter) vector(n *node, to operand.Op) {
	switch n.op {
	case opLoad:
		e.VMOVUPS(e.memory(n), to)
	case opBroadcast:
		e.VBROADCASTSS(e.memory(n), to)
	case opSelect:
		e.VBLENDVPS(e.inRegister(n.args[0], e.spareA), e.operand(n.args[1]), e.inRegister(n.args[2], e.spareB), to)
	case opMulAdd, opMulSub:
		e.fused(n, to)
	case opRound:
		e.round(roundToEven, e.operand(n.args[0]), to)
	case opFloor:
		e.round(roundDown, e.operand(n.args[0]), to)
	case opSqrt:
		e.VSQRTPS(e.operand(n.args[0]), to)
	case opToFloat:
		e.VCVTDQ2PS(e.operand(n.args[0]), to)
	case opToInt:
		e.VCVTTPS2DQ(e.operand(n.args[0]), to)
	default:
		e.binary(n, to)
	}
}

// fused picks the form of multiply-add that overwrites the operand which is already in to.
func (e *emitter) fused(n *node, to operand.Op) {
	intoSum, intoFactor := e.VFMADD231PS, e.VFMADD213PS
	if n.op == opMulSub {
		intoSum, intoFactor = e.VFNMADD231PS, e.VFNMADD213PS
	}
	a, b, sum := n.args[0], n.args[1], n.args[2]
	if e.operand(b) == to || !operand.IsRegister(e.operand(a)) {
		a, b = b, a
	}
	if e.operand(a) == to && e.operand(sum) != to {
		intoFactor(e.operand(sum), e.inRegister(b, e.spareA), to)
		return
	}
	e.move(sum, to)
	intoSum(e.operand(b), e.inRegister(a, e.spareA), to)
}

type instruction = func(...operand.Op)

func (e *emitter) binary(n *node, to operand.Op) {
	a, b := n.args[0], n.args[1]
	commutes := slices.Contains([]op{opAdd, opMul, opExactMul, opAnd, opOr, opXor, opEqual}, n.op)
	if commutes && !operand.IsRegister(e.operand(a)) {
		a, b = b, a
	}
	if b.known() && b.kind == index { // the count of a shift
		b = constant(unsigned, b.bits)
	}
	emit := e.instructions(a.kind)[n.op]
	if emit == nil {
		panic(refusal(fmt.Sprintf("operation %d on values of kind %d", n.op, a.kind)))
	}
	emit(e.operand(b), e.inRegister(a, e.spareA), to)
}

// instructions returns those that take two operands of a kind.
func (e *emitter) instructions(k kind) map[op]instruction {
	table := map[op]instruction{opAnd: e.VANDPS, opOr: e.VORPS, opXor: e.VXORPS, opAndNot: e.VANDNPS}
	if k == float {
		compare := func(how op) instruction {
			return func(o ...operand.Op) { e.VCMPPS(comparisons[how], o[0], o[1], o[2]) }
		}
		maps.Copy(table, map[op]instruction{
			opAdd: e.VADDPS, opSub: e.VSUBPS, opMul: e.VMULPS, opExactMul: e.VMULPS, opDiv: e.VDIVPS,
			opMin: e.VMINPS, opMax: e.VMAXPS,
			opEqual: compare(opEqual), opLess: compare(opLess), opLessEqual: compare(opLessEqual),
		})
		return table
	}
	maps.Copy(table, map[op]instruction{
		opAdd: e.VPADDD, opSub: e.VPSUBD, opMul: e.VPMULLD, opEqual: e.VPCMPEQD,
		opLeft: e.VPSLLVD, opRight: e.VPSRLVD, opMin: e.VPMINUD, opMax: e.VPMAXUD,
	})
	if k == signed {
		maps.Copy(table, map[op]instruction{
			opRight: e.VPSRAVD, opMin: e.VPMINSD, opMax: e.VPMAXSD, opLess: e.signedLess,
		})
	}
	return table
}

// signedLess asks whether b is greater than a, since AVX2 has no "less" for integers.
func (e *emitter) signedLess(o ...operand.Op) {
	b, a, to := o[0], o[1], o[2]
	if !operand.IsRegister(b) {
		e.VMOVUPS(b, e.spareB)
		b = e.spareB
	}
	e.VPCMPGTD(a, b, to)
}
