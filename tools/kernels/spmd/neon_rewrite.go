package spmd

import "github.com/texelier/texelier/tools/kernels/neon"

const (
	neonLanes = neon.VectorBytes / 4
	// A load or a store of a vector reaches whole vectors up to this far from its register.
	neonReach = 4096 * neon.VectorBytes
)

// neonRewriting puts a kernel in a loop over groups of four lanes. NEON computes only with registers,
// and adds only a constant to an address, so constants and addresses become nodes.
type neonRewriting struct {
	rewriting
	shared, perLane []*node // where each parameter starts, for what all lanes share and for the group's own
}

// rewriteForNEON takes a kernel with some pointers, and gives one that also takes a count of lanes.
func rewriteForNEON(nodes []*node, pointers int) []*node {
	r := neonRewriting{rewriting: rewriting{became: map[*node]*node{}}}
	for i := range pointers {
		r.shared = append(r.shared, r.append(&node{op: opParameter, kind: index, parameter: i}))
	}
	count := r.append(&node{op: opParameter, kind: index, parameter: pointers})
	groups := r.add(opRight, index, r.add(opAdd, index, count, constant(index, neonLanes-1)), constant(index, 2))
	group := r.add(opLoop, index)
	for _, start := range r.shared {
		r.perLane = append(r.perLane, r.offset(start, group, neon.VectorBytes))
	}
	for _, n := range nodes {
		r.became[n] = r.rewrite(r.twin(n))
	}
	r.add(opRepeat, index, group, groups)
	return r.finish()
}

func (r *neonRewriting) rewrite(n *node) *node {
	switch n.op {
	case opLoad, opLoadShort, opBroadcast, opStore:
		r.locate(n)
	case opMul:
		if n.kind == index && n.args[1].known() {
			return r.offset(constant(index, 0), n.args[0], n.args[1].bits)
		}
	case opLeft, opRight:
		if n.kind != index {
			return r.shift(n)
		}
	}
	for i, arg := range n.args {
		n.args[i] = r.pooled(arg)
	}
	return r.append(n)
}

func (r *neonRewriting) pooled(n *node) *node {
	if !n.known() || n.kind == index {
		return n
	}
	return r.append(&node{op: opPooled, kind: n.kind, bits: n.bits})
}

// locate replaces the index of a memory access by an address.
func (r *neonRewriting) locate(n *node) {
	start := r.shared[n.parameter]
	if n.op == opStore || changing(n) {
		start = r.perLane[n.parameter]
		reached := n.bits % neonReach &^ (neon.VectorBytes - 1)
		if reached != n.bits {
			start = r.add(opAdd, index, start, constant(index, n.bits-reached))
		}
		n.bits = reached
	}
	last := len(n.args) - 1
	n.args[last] = r.indexed(start, n.args[last])
}

// indexed adds an index to an address term by term, since one instruction can scale and add.
func (r *neonRewriting) indexed(start, by *node) *node {
	switch {
	case by.zero():
		return start
	case by.known():
		return r.add(opAdd, index, start, by)
	case by.op == opAdd:
		return r.indexed(r.indexed(start, by.args[0]), by.args[1])
	case by.op == opOffset && by.args[0].zero():
		return r.offset(start, by.args[1], by.bits)
	}
	return r.offset(start, by, 1)
}

func (r *neonRewriting) offset(start, by *node, scale int64) *node {
	return r.append(&node{op: opOffset, kind: index, args: []*node{start, by}, bits: scale})
}

// shift keeps Go's meaning for large counts, of which NEON would read only the lowest byte.
func (r *neonRewriting) shift(n *node) *node {
	value, count := r.pooled(n.args[0]), n.args[1]
	if count.known() && count.bits < wordBits {
		return r.add(n.op, n.kind, value, constant(index, count.bits))
	}
	if count.known() {
		count = r.pooled(constant(unsigned, wordBits))
	}
	count = r.add(opMin, unsigned, r.pooled(constant(unsigned, wordBits)), count)
	if n.op == opRight {
		count = r.add(opSub, signed, r.pooled(constant(signed, 0)), count)
	}
	return r.add(opShift, n.kind, value, count)
}
