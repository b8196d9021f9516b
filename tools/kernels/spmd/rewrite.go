package spmd

import (
	"fmt"
	"go/ast"
	"maps"
	"slices"
)

// The operations that only a back end's rewriting makes, numbered apart from those of the compiler.
const (
	opParameter op = 128 + iota // a pointer, or the count of lanes
	opOffset                    // the first argument plus the second times bits
	opPooled                    // a constant that wants a register
	opShift                     // left by a positive count, and right by a negative one
	opToBits
	opFromBits
)

// wordBits is the least count that shifts every bit out of a lane.
const wordBits = 32

// eachKernel calls write with every kernel, and turns a refusal into an error.
func (p *Package) eachKernel(write func(kernel *ast.FuncDecl)) (err error) {
	var kernel *ast.FuncDecl
	defer func() {
		switch what := recover().(type) {
		case nil:
		case refusal:
			err = fmt.Errorf("%s: a kernel cannot have %s", kernel.Name.Name, what)
		default:
			panic(what)
		}
	}()
	for _, kernel = range p.kernels {
		write(kernel)
	}
	return nil
}

// rewriting is a program that is made from another, node by node.
type rewriting struct {
	program
	became map[*node]*node
}

func (r *rewriting) add(o op, k kind, args ...*node) *node {
	return r.append(&node{op: o, kind: k, args: args})
}

// twin returns a copy of a node, not yet added, that takes what its arguments became.
func (r *rewriting) twin(n *node) *node {
	twin := *n
	twin.args = slices.Clone(n.args)
	for i, arg := range n.args {
		if !arg.known() {
			twin.args[i] = r.became[arg]
		}
	}
	return &twin
}

// finish returns the program without repeated or needless work.
func (r *rewriting) finish() []*node {
	r.prune()
	r.nodes = hoist(r.nodes)
	return r.nodes
}

// A level is the body of a loop, or what lies outside all loops.
type level struct {
	nodes  []*node
	seen   map[identity]*node
	stores bool // somewhere within it
}

// hoisting moves what a loop does not change to just before it, and shares equal nodes.
type hoisting struct {
	levels    []*level // the outermost first
	depth     map[*node]int
	same      map[*node]*node
	constants map[identity]*node
}

func hoist(nodes []*node) []*node {
	h := hoisting{
		levels:    []*level{{seen: map[identity]*node{}}},
		depth:     map[*node]int{},
		same:      map[*node]*node{},
		constants: map[identity]*node{},
	}
	for i, n := range nodes {
		h.shareArguments(n)
		if n.op == opLoop {
			h.levels = append(h.levels, &level{seen: map[identity]*node{}, stores: loopStores(nodes[i:])})
		}
		h.place(n)
		if n.op == opRepeat {
			h.closeLoop()
		}
	}
	return h.levels[0].nodes
}

// loopStores reports whether the loop at the start of nodes writes to memory.
func loopStores(nodes []*node) bool {
	end := slices.IndexFunc(nodes, func(n *node) bool { return n.op == opRepeat && n.args[0] == nodes[0] })
	return slices.ContainsFunc(nodes[:end], func(n *node) bool { return n.op == opStore })
}

func identityOf(n *node) identity {
	id := identity{op: n.op, kind: n.kind, bits: n.bits, parameter: n.parameter}
	copy(id.args[:], n.args)
	return id
}

func (h *hoisting) shareArguments(n *node) {
	for i, arg := range n.args {
		if !arg.known() {
			n.args[i] = h.same[arg]
			continue
		}
		id := identityOf(arg)
		if h.constants[id] == nil {
			h.constants[id] = arg
		}
		n.args[i] = h.constants[id]
	}
}

// changing reports whether a node reads what a store may change. What all lanes share is never written.
func changing(n *node) bool { return n.op == opLoad && n.kind != index }

// pinned reports whether a node means something by its place.
func pinned(n *node) bool {
	return slices.Contains([]op{opStore, opCarried, opCarry, opLoop, opRepeat}, n.op) ||
		n.op == opCopy && n.args[0].op == opCarried
}

func (h *hoisting) place(n *node) {
	depth := len(h.levels) - 1
	varies := slices.ContainsFunc(n.args, func(arg *node) bool { return h.depth[arg] >= depth })
	if depth > 0 && !varies && !pinned(n) && (!changing(n) || !h.levels[depth].stores) {
		depth--
	}
	at, id := h.levels[depth], identityOf(n)
	if earlier := at.seen[id]; earlier != nil {
		h.same[n] = earlier
		return
	}
	if !pinned(n) && !changing(n) {
		at.seen[id] = n
	}
	at.nodes = append(at.nodes, n)
	h.same[n], h.depth[n] = n, depth
	if n.op == opCarried { // it comes before its loop, but changes in it
		h.depth[n]++
	}
}

func (h *hoisting) closeLoop() {
	last := len(h.levels) - 1
	outer := h.levels[last-1]
	outer.nodes = append(outer.nodes, h.levels[last].nodes...)
	h.levels = h.levels[:last]
	// These are cheap to make again, and would hold a register all through the next loop.
	maps.DeleteFunc(outer.seen, func(id identity, _ *node) bool {
		return id.op == opPooled || id.op == opBroadcast || id.kind == index
	})
}
