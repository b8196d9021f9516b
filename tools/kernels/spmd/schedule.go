package spmd

import (
	"math"
	"slices"
)

// A kernel's source follows one chain of results to its end before it starts the next, and the processor does
// not look far enough ahead to overlap them. So the chains are interleaved here, which changes no result.

// reach is how many waiting instructions one may pass. More would hide more of the waiting, and need more registers.
const reach = 60

// pure reports whether a node may be anywhere after its arguments, up to the next store or turn of a loop.
func (n *node) pure() bool {
	return !slices.Contains([]op{opStore, opCopy, opCarried, opCarry, opLoop, opRepeat}, n.op)
}

// latency is about how many instructions could start while one is under way.
func latency(o op) int {
	const perCycle = 3
	switch o {
	case opDiv, opSqrt:
		return 12 * perCycle
	case opMulAdd, opMulSub:
		return 4 * perCycle
	case opMul, opExactMul, opRound, opFloor, opToFloat, opToInt:
		return 3 * perCycle
	}
	return 2 * perCycle
}

// interleave returns a kernel's nodes in an order in which fewer have to wait.
func interleave(nodes []*node) []*node {
	s := scheduler{ready: map[*node]int{}, pending: map[*node]bool{}}
	first := 0
	for i, n := range nodes { // of which the last is not pure
		if !n.pure() {
			s.arrange(nodes[first:i])
			s.order = append(s.order, n)
			first = i + 1
		}
	}
	return s.order
}

// scheduler imitates a processor that starts one instruction at each tick.
type scheduler struct {
	order   []*node
	pending map[*node]bool // still to be placed
	ready   map[*node]int  // the tick at which a result is there
	now     int
}

// onDemand is true for loads and indices, which stay just before their first use.
func (n *node) onDemand() bool { return n.op == opLoad || n.op == opBroadcast || n.kind == index }

// mayPass is false where running early would cost a register: one of the few for masks,
// or a second one for the variable of a loop.
func (n *node) mayPass() bool {
	return n.kind != mask && !slices.ContainsFunc(n.args, func(arg *node) bool { return arg.op == opCarried })
}

// arrange places some pure nodes, each time the first that can start soonest.
func (s *scheduler) arrange(nodes []*node) {
	for _, n := range nodes {
		s.pending[n] = true
	}
	waiting := slices.DeleteFunc(slices.Clone(nodes), (*node).onDemand)
	for len(waiting) > 0 {
		next := 0
		for i, n := range waiting[:min(reach, len(waiting))] {
			if n.mayPass() && s.start(n) < s.start(waiting[next]) {
				next = i
			}
		}
		n := waiting[next]
		s.now = s.start(n) + 1
		s.ready[n] = s.now + latency(n.op)
		s.place(n)
		waiting = slices.Delete(waiting, next, next+1)
	}
	for _, n := range nodes {
		s.place(n)
	}
}

// start returns the first tick at which a node could start: never, while an argument is still to be placed.
func (s *scheduler) start(n *node) int {
	tick := s.now
	for _, arg := range n.args {
		if s.pending[arg] && !arg.onDemand() {
			return math.MaxInt
		}
		tick = max(tick, s.ready[arg])
	}
	return tick
}

func (s *scheduler) place(n *node) {
	if !s.pending[n] {
		return
	}
	for _, arg := range n.args {
		s.place(arg)
	}
	s.pending[n] = false
	s.order = append(s.order, n)
}
