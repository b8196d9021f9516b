package spmd

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var (
	vectors = []reg.VecPhysical{
		reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6,
		reg.Y7, reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13,
	}
	spareA, spareB = reg.Y14, reg.Y15
	// The first is the aligned stack, then come the parameters, then indices.
	generals = []reg.GPPhysical{
		reg.RAX, reg.RBX, reg.RCX, reg.RDX, reg.RSI, reg.RDI,
		reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14,
	}
)

const vectorBytes = 32

// The immediate operands of VROUNDPS, neither of which signals an inexact result, and of VCMPPS.
const (
	roundToEven operand.U8 = 8
	roundDown   operand.U8 = 9

	compareEqual     operand.U8 = 0
	compareLess      operand.U8 = 1
	compareLessEqual operand.U8 = 2
)

// emitter writes the instructions of one kernel.
type emitter struct {
	*build.Context
	*allocation
	constants  *[]uint32
	parameters int
}

func (e *emitter) function(parameters []string) {
	for i, name := range parameters {
		e.Load(e.Param(name), generals[1+i])
	}
	if e.slots > 0 {
		e.LEAQ(e.AllocLocal((e.slots+1)*vectorBytes).Offset(vectorBytes-1), generals[0])
		e.ANDQ(operand.I8(-vectorBytes), generals[0])
	}
	for _, n := range e.nodes {
		switch {
		case e.folded[n]: // its user does the load
		case n.op == opRepeat:
			e.INCQ(e.operand(n.args[0]))
			e.CMPQ(e.operand(n.args[0]), e.operand(n.args[1]))
			e.JLT(operand.LabelRef(e.label(n.args[0])))
		case n.op == opStore:
			e.VMOVUPS(e.inRegister(n.args[0], spareA), e.memory(n))
		case n.op == opCarry:
			e.move(n.args[1], e.operand(n.args[0]))
		case n.kind == index:
			e.scalar(n)
		default:
			e.vector(n)
		}
	}
	e.VZEROUPPER()
	e.RET()
}

func (e *emitter) label(loop *node) string { return fmt.Sprint("loop", e.position[loop]) }

func (e *emitter) memory(n *node) operand.Mem {
	m := operand.Mem{Base: generals[1+n.parameter], Disp: int(n.bits)}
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
		return e.pooled(uint32(n.bits))
	case e.folded[n]:
		return e.memory(n)
	case h.scalar:
		return generals[1+e.parameters+h.register]
	case h.register == onStack:
		return operand.Mem{Base: generals[0], Disp: h.slot * vectorBytes}
	default:
		return vectors[h.register]
	}
}

// pooled returns the place of a constant in the table that all kernels share.
func (e *emitter) pooled(bits uint32) operand.Mem {
	if !slices.Contains(*e.constants, bits) {
		*e.constants = append(*e.constants, bits)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(poolName), slices.Index(*e.constants, bits)*vectorBytes)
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
		e.VMOVUPS(e.inRegister(from, spareA), to)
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

func (e *emitter) vector(n *node) {
	home := e.operand(n)
	if n.op == opCopy || n.op == opCarried {
		e.move(n.args[0], home)
		return
	}
	to := home
	if !operand.IsRegister(home) {
		to = spareB
		defer e.VMOVUPS(to, home)
	}
	switch n.op {
	case opLoad:
		e.VMOVUPS(e.memory(n), to)
	case opBroadcast:
		e.VBROADCASTSS(e.memory(n), to)
	case opSelect:
		e.VBLENDVPS(e.inRegister(n.args[0], spareA), e.operand(n.args[1]), e.inRegister(n.args[2], spareB), to)
	case opMulAdd, opMulSub:
		e.fused(n, to)
	case opRound:
		e.VROUNDPS(roundToEven, e.operand(n.args[0]), to)
	case opFloor:
		e.VROUNDPS(roundDown, e.operand(n.args[0]), to)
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
		intoFactor(e.operand(sum), e.inRegister(b, spareA), to)
		return
	}
	e.move(sum, to)
	intoSum(e.operand(b), e.inRegister(a, spareA), to)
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
	emit(e.operand(b), e.inRegister(a, spareA), to)
}

// instructions returns those that take two operands of a kind.
func (e *emitter) instructions(k kind) map[op]instruction {
	table := map[op]instruction{opAnd: e.VANDPS, opOr: e.VORPS, opXor: e.VXORPS, opAndNot: e.VANDNPS}
	if k == float {
		compare := func(how operand.U8) instruction {
			return func(o ...operand.Op) { e.VCMPPS(how, o[0], o[1], o[2]) }
		}
		maps.Copy(table, map[op]instruction{
			opAdd: e.VADDPS, opSub: e.VSUBPS, opMul: e.VMULPS, opExactMul: e.VMULPS, opDiv: e.VDIVPS,
			opMin: e.VMINPS, opMax: e.VMAXPS,
			opEqual: compare(compareEqual), opLess: compare(compareLess), opLessEqual: compare(compareLessEqual),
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
		e.VMOVUPS(b, spareB)
		b = spareB
	}
	e.VPCMPGTD(a, b, to)
}
