package spmd

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// AVX-512 has AVX2's arithmetic at twice the length. This file has what differs: a mask is not a vector,
// but a bit for each lane in a register of its own.

var avx512 = &target{
	name:  "AVX512",
	lanes: wideLanes,
	vectors: []reg.VecPhysical{
		reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7, reg.Z8, reg.Z9,
		reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21,
		reg.Z22, reg.Z23, reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31,
	},
	spareA: reg.Z14,
	spareB: reg.Z15,
	masks:  []reg.Register{reg.K1, reg.K2, reg.K3, reg.K4, reg.K5, reg.K6, reg.K7},
}

// withMasks writes an instruction that makes or takes a mask. It reports whether n is one.
func (e *emitter) withMasks(n *node) bool {
	switch {
	case n.op == opCarry && n.args[0].kind == mask:
		e.moveMask(n.args[1], e.operand(n.args[0]))
	case n.op == opCarry:
		return false
	case n.kind == mask:
		e.makeMask(n, e.operand(n))
	case len(n.args) > 0 && n.args[0].kind == mask:
		e.computeInto(n, e.applyMask)
	default:
		return false
	}
	return true
}

func (e *emitter) moveMask(from *node, to operand.Op) {
	switch {
	case from.zero():
		e.KXORW(to, to, to)
	case from.known():
		e.KXNORW(to, to, to)
	case e.operand(from) != to:
		e.KMOVW(e.operand(from), to)
	}
}

// inMask returns the register of a mask. A constant goes to the one that cannot select lanes, and so is spare.
func (e *emitter) inMask(n *node) operand.Op {
	if !n.known() {
		return e.operand(n)
	}
	e.moveMask(n, reg.K0)
	return reg.K0
}

func (e *emitter) makeMask(n *node, to operand.Op) {
	logic := map[op]func(a, b, to operand.Op){opAnd: e.KANDW, opOr: e.KORW, opXor: e.KXORW, opAndNot: e.KANDNW}
	a, b := n.args[0], n.args[len(n.args)-1]
	switch {
	case n.op == opCopy || n.op == opCarried:
		e.moveMask(a, to)
	case logic[n.op] != nil:
		logic[n.op](e.inMask(b), e.inMask(a), to)
	case a.kind == mask:
		panic(refusal("a choice or a comparison between two bools, in sixteen lanes"))
	default:
		compare := map[kind]instruction{float: e.VCMPPS, signed: e.VPCMPD, unsigned: e.VPCMPUD}[a.kind]
		compare(comparisons[n.op], e.operand(b), e.inRegister(a, e.spareA), to)
	}
}

// applyMask chooses between two vectors, or between one and 0.
func (e *emitter) applyMask(n *node, to operand.Op) {
	chosen, yes := e.operand(n.args[0]), e.operand(n.args[1])
	if n.op == opAnd {
		e.VMOVUPS_Z(yes, chosen, to)
		return
	}
	e.VBLENDMPS(yes, e.inRegister(n.args[2], e.spareA), chosen, to)
}
