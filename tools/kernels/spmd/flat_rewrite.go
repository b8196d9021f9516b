package spmd

import "math"

// flatRewriting suits a kernel to Go's compiler, which chooses between floats by a branch, and whose min and max
// of floats take care of NaN. Between whole numbers it does all three by a conditional move. So floats are chosen
// by their bits, and compared by their bits too where one is known to have no sign.
type flatRewriting struct {
	rewriting
	next     map[*node]*node // the value that each variable of a loop is given
	signless map[*node]bool
	asBits   map[*node]*node // for a load of a float, the load of its bits
}

func rewriteFlat(nodes []*node) []*node {
	r := flatRewriting{
		rewriting: rewriting{became: map[*node]*node{}},
		next:      map[*node]*node{},
		signless:  map[*node]bool{},
		asBits:    map[*node]*node{},
	}
	for _, n := range nodes {
		if n.op == opCarry {
			r.next[n.args[0]] = n.args[1]
		}
	}
	r.findSignless(nodes)
	for _, n := range nodes {
		twin := r.twin(n)
		for i, arg := range twin.args {
			if arg.op == opFromBits { // again, since the variable of a loop may have changed
				twin.args[i] = r.add(opFromBits, float, arg.args[0])
			}
		}
		r.became[n] = r.rewrite(n, twin)
	}
	return r.finish()
}

// findSignless notes the floats whose sign bit is never set. It supposes that of all, until nothing contradicts it.
func (r *flatRewriting) findSignless(nodes []*node) {
	for _, n := range nodes {
		r.signless[n] = true
	}
	for changed := true; changed; {
		changed = false
		for _, n := range nodes {
			if r.signless[n] && !r.keepsSignless(n) {
				r.signless[n], changed = false, true
			}
		}
	}
}

func (r *flatRewriting) noSign(n *node) bool {
	if n.known() {
		return int32(n.bits) >= 0
	}
	return r.signless[n]
}

func (r *flatRewriting) keepsSignless(n *node) bool {
	if n.kind != float || len(n.args) == 0 {
		return false
	}
	first, last := n.args[0], n.args[len(n.args)-1]
	switch n.op {
	case opAdd, opDiv, opMin, opRound, opFloor, opSqrt, opCopy:
		return r.noSign(first) && r.noSign(last)
	case opMul, opExactMul:
		return r.signlessProduct(first, last)
	case opMulAdd:
		return r.signlessProduct(first, n.args[1]) && r.noSign(last)
	case opMax, opAnd:
		return r.noSign(first) || r.noSign(last)
	case opSelect:
		return r.noSign(n.args[1]) && r.noSign(last)
	case opCarried:
		return r.noSign(first) && r.noSign(r.next[n])
	}
	return n.op == opToFloat && first.kind == unsigned
}

func (r *flatRewriting) signlessProduct(a, b *node) bool { return a == b || r.noSign(a) && r.noSign(b) }

// byBits reports whether a float is made as bits.
func (r *flatRewriting) byBits(n *node) bool {
	if n.kind != float {
		return false
	}
	switch n.op {
	case opMin, opMax:
		return r.noSign(n.args[0]) || r.noSign(n.args[1])
	case opSelect:
		return !updates(n)
	case opCarried:
		return r.next[n].op != opCarried && r.byBits(r.next[n])
	}
	return n.op == opAnd
}

// neutral has the second operand with which an operation changes nothing.
var neutral = map[op]float32{opAdd: 0, opSub: 0, opMin: math.MaxFloat32, opMax: -math.MaxFloat32}

// updates reports whether a selection is that of "if condition { x = x + y }", or the like with another operation.
func updates(n *node) bool {
	yes, no := n.args[1], n.args[2]
	_, hasNeutral := neutral[yes.op]
	return n.kind == float && hasNeutral && yes.args[0] == no && no.op == opCarried
}

func (r *flatRewriting) bits(n *node) *node {
	switch {
	case n.kind != float:
		return n
	case n.known():
		return constant(signed, n.bits)
	case n.op == opFromBits:
		return n.args[0]
	case r.asBits[n] != nil:
		return r.asBits[n]
	}
	return r.add(opToBits, signed, n)
}

// rewrite adds what stands for a node, given its twin.
func (r *flatRewriting) rewrite(original, n *node) *node {
	switch {
	case r.byBits(original), n.op == opCopy && n.kind == float && n.args[0].op == opFromBits:
		for i, arg := range n.args {
			n.args[i] = r.bits(arg)
		}
		n.kind = signed
		return r.add(opFromBits, float, r.append(n))
	case n.op == opSelect && updates(original):
		// Choosing y, and not the result, keeps the choice out of the chain from round to round.
		update := original.args[1]
		y := r.twin(update).args[1]
		chosen := r.add(opSelect, signed, n.args[0], r.bits(y), r.bits(floatConstant(neutral[update.op])))
		return r.add(update.op, float, n.args[2], r.add(opFromBits, float, chosen))
	case n.op == opCopy && n.kind != float && n.args[0].kind == float:
		return r.bits(n.args[0])
	}
	return r.transfer(original, n)
}

// transfer adds any other node. Loads, stores and carries can take a float as its bits.
func (r *flatRewriting) transfer(original, n *node) *node {
	switch {
	case n.op == opCarry && n.args[0].op == opFromBits:
		n.args[0], n.args[1] = r.bits(n.args[0]), r.bits(n.args[1])
	case n.op == opStore && n.args[0].op == opFromBits:
		n.args[0] = r.bits(n.args[0])
	case (n.op == opLoad || n.op == opBroadcast) && n.kind == float:
		r.asBits[n] = r.append(r.twin(original))
		r.asBits[n].kind = signed
	}
	return r.append(n)
}
