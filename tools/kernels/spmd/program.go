package spmd

import (
	"maps"
	"math"
	"slices"
)

// kind is what a node holds.
type kind uint8

const (
	float kind = iota
	signed
	unsigned
	mask
	index // one int for all lanes, in a general register
)

// op is what a node does.
type op uint8

const (
	opConstant op = iota
	opLoad
	opLoadShort // an index of 16 bits
	opBroadcast
	opStore
	opCopy
	opCarried // a variable of a loop; its argument is the first value
	opCarry   // sets its first argument to its second
	opLoop    // the counter
	opRepeat  // ends the loop that is its first argument, after as many rounds as its second
	opAdd
	opSub
	opMul
	opExactMul // a product that a sum may be fused with
	opMulAdd
	opMulSub // the third argument less the product
	opDiv
	opMin
	opMax
	opAnd
	opOr
	opXor
	opAndNot // the second argument without the bits of the first
	opLeft
	opRight
	opLess
	opLessEqual
	opEqual
	opSelect // mask, if set, if not
	opRound
	opFloor
	opSqrt
	opToFloat
	opToInt
)

// node is an instruction and its result.
type node struct {
	op   op
	kind kind
	args []*node // for a memory access, the last is the index in bytes
	// bits is a constant's value, or the offset of a memory access from its parameter.
	bits      int64
	parameter int
}

func constant(k kind, bits int64) *node { return &node{op: opConstant, kind: k, bits: bits} }

func floatConstant(v float32) *node { return constant(float, int64(math.Float32bits(v))) }

func truth(v bool) *node {
	if v {
		return constant(mask, math.MaxUint32)
	}
	return constant(mask, 0)
}

func (n *node) known() bool { return n.op == opConstant }

func (n *node) zero() bool { return n.known() && n.bits == 0 }

func (n *node) allSet() bool { return n.known() && n.bits == math.MaxUint32 }

func (n *node) float() float32 { return math.Float32frombits(uint32(n.bits)) }

func (n *node) one() bool {
	return n.known() && (n.kind == float && n.float() == 1 || n.kind != float && n.bits == 1)
}

// identity is equal for nodes that compute the same.
type identity struct {
	op        op
	kind      kind
	args      [3]*node
	bits      int64
	parameter int
}

// program is a kernel's instructions in order.
type program struct {
	nodes []*node
	seen  map[identity]*node
}

func (p *program) append(n *node) *node {
	p.nodes = append(p.nodes, n)
	return n
}

// shared returns an earlier node that computes the same as n, or else adds n.
func (p *program) shared(n *node) *node {
	id := identity{op: n.op, kind: n.kind, bits: n.bits, parameter: n.parameter}
	for i, arg := range n.args {
		id.args[i] = arg
		if arg.known() { // equal constants are separate nodes
			id.args[i] = p.shared(arg)
		}
	}
	if p.seen[id] == nil {
		p.seen[id] = p.append(n)
	}
	return p.seen[id]
}

// forgetLoads stops earlier loads from being shared, since memory may have changed.
func (p *program) forgetLoads() {
	maps.DeleteFunc(p.seen, func(id identity, _ *node) bool {
		return id.op == opLoad || id.op == opLoadShort || id.op == opBroadcast
	})
}

// compute adds an operation, unless its result is known. Kernels hold no NaN or infinity, so 0 times anything is 0.
func (p *program) compute(o op, k kind, args ...*node) *node {
	if !slices.ContainsFunc(args, func(n *node) bool { return !n.known() }) {
		if folded := fold(o, args[0], args[len(args)-1], k); folded != nil {
			return folded
		}
	}
	if simple := simplify(o, args); simple != nil {
		return simple
	}
	if k == float && (o == opAdd || o == opSub) {
		o, args = fuse(o, args[0], args[1])
	}
	if o == opSelect && args[2].zero() {
		o, args = opAnd, args[:2]
	}
	return p.shared(&node{op: o, kind: k, args: args})
}

// fuse turns a sum or a difference into a multiply-add if it takes an exact product.
func fuse(o op, a, b *node) (op, []*node) {
	if o == opAdd && a.op == opExactMul {
		a, b = b, a
	}
	switch {
	case b.op != opExactMul:
		return o, []*node{a, b}
	case o == opAdd:
		return opMulAdd, []*node{b.args[0], b.args[1], a}
	}
	return opMulSub, []*node{b.args[0], b.args[1], a}
}

// simplify returns the argument that an operation comes down to, or nil.
func simplify(o op, args []*node) *node {
	a, b := args[0], args[len(args)-1]
	switch o {
	case opSelect:
		return simplifySelect(a, args[1], b)
	case opAdd, opOr, opXor, opMul, opExactMul, opAnd:
		if simple := simplifyBy(o, a, b); simple != nil {
			return simple
		}
		return simplifyBy(o, b, a)
	case opSub, opLeft, opRight:
		return simplifyBy(opAdd, a, b)
	}
	return nil
}

// simplifyBy returns the result where b decides it.
func simplifyBy(o op, a, b *node) *node {
	multiplies := o == opMul || o == opExactMul
	switch {
	case b.zero() && (multiplies || o == opAnd):
		return b
	case o == opOr && b.allSet():
		return b
	case b.zero(), multiplies && b.one(), o == opAnd && b.allSet():
		return a
	}
	return nil
}

func simplifySelect(condition, yes, no *node) *node {
	switch {
	case condition.zero(), yes == no, yes.known() && no.known() && yes.bits == no.bits:
		return no
	case condition.known():
		return yes
	}
	return nil
}

var floatFolds = map[op]func(a, b float32) *node{
	opAdd:      func(a, b float32) *node { return floatConstant(a + b) },
	opSub:      func(a, b float32) *node { return floatConstant(a - b) },
	opMul:      func(a, b float32) *node { return floatConstant(a * b) },
	opExactMul: func(a, b float32) *node { return floatConstant(a * b) },
	opDiv:      func(a, b float32) *node { return floatConstant(a / b) },
	opMin:      func(a, b float32) *node { return floatConstant(min(a, b)) },
	opMax:      func(a, b float32) *node { return floatConstant(max(a, b)) },
	opLess:     func(a, b float32) *node { return truth(a < b) },
	opFloor:    func(a, _ float32) *node { return floatConstant(float32(math.Floor(float64(a)))) },
}

var wholeFolds = map[op]func(a, b int64) int64{
	opAdd:  func(a, b int64) int64 { return a + b },
	opSub:  func(a, b int64) int64 { return a - b },
	opMul:  func(a, b int64) int64 { return a * b },
	opLeft: func(a, b int64) int64 { return a << b },
	opXor:  func(a, b int64) int64 { return a ^ b },
	opAnd:  func(a, b int64) int64 { return a & b },
	opOr:   func(a, b int64) int64 { return a | b },
}

// fold returns the result of an operation on constants, or nil if it is left to run time.
func fold(o op, a, b *node, k kind) *node {
	switch {
	case a.kind == float && floatFolds[o] != nil:
		return floatFolds[o](a.float(), b.float())
	case a.kind == float:
		return nil
	case wholeFolds[o] != nil:
		return constant(k, wholeFolds[o](a.bits, b.bits))
	case o == opToFloat:
		return floatConstant(float32(a.bits))
	case o == opLess:
		return truth(a.bits < b.bits)
	case o == opLessEqual:
		return truth(a.bits <= b.bits)
	case o == opEqual:
		return truth(a.bits == b.bits)
	}
	return nil
}

// prune drops the nodes that no store depends on.
func (p *program) prune() {
	live := map[*node]bool{}
	var keep func(n *node)
	keep = func(n *node) {
		if !live[n] {
			live[n] = true
			for _, arg := range n.args {
				keep(arg)
			}
		}
	}
	// A carry counts only once its variable does, so go round until nothing is added.
	for before := -1; before != len(live); {
		before = len(live)
		for _, n := range p.nodes {
			if n.op == opStore || n.op == opRepeat || n.op == opCarry && live[n.args[0]] {
				keep(n)
			}
		}
	}
	p.nodes = slices.DeleteFunc(p.nodes, func(n *node) bool { return !live[n] || n.known() })
}
