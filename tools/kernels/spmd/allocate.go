package spmd

import (
	"cmp"
	"math"
	"slices"
)

// registers is how many of each sort a back end lets the allocator give out.
// Without registers for masks, those are vectors.
type registers struct{ vector, general, mask int }

func (r registers) suiting(h *home) int {
	switch {
	case h.scalar:
		return r.general
	case h.mask:
		return r.mask
	}
	return r.vector
}

// Registers are given out greedily. A value keeps one home for its whole life,
// so nothing is ever spilled and reloaded: what finds no register lives on the stack.

// onStack is the register of a home that has none.
const onStack = -1

// home is where one or more nodes are kept, from the instruction that sets it to the last that needs it.
type home struct {
	from, to int
	weight   float64 // how often it is used
	scalar   bool    // it needs a general register, not a vector
	mask     bool    // it needs a mask register
	friends  []*home // whose register would save a move
	register int
	slot     int // when onStack
}

func (h *home) overlaps(other *home) bool { return h.from < other.to && other.from < h.to }

// rivals reports whether two homes need the same sort of register.
func (h *home) rivals(other *home) bool { return h.scalar == other.scalar && h.mask == other.mask }

type span struct{ from, to int }

// allocation gives each node a home, except loads that their one user can do itself.
type allocation struct {
	nodes    []*node
	position map[*node]int
	users    map[*node][]*node
	loops    []span // inner ones first
	homes    map[*node]*home
	folded   map[*node]bool
	slots    int
}

func allocate(nodes []*node, available registers) *allocation {
	a := &allocation{
		nodes:    nodes,
		position: map[*node]int{},
		users:    map[*node][]*node{},
		homes:    map[*node]*home{},
		folded:   map[*node]bool{},
	}
	for i, n := range nodes {
		a.position[n] = i
		for _, arg := range n.args {
			a.users[arg] = append(a.users[arg], n)
		}
		if n.op == opRepeat {
			a.loops = append(a.loops, span{a.position[n.args[0]], i})
		}
	}
	var homes []*home
	for _, n := range nodes {
		a.folded[n] = a.folds(n)
		if a.folded[n] || a.users[n] == nil {
			continue
		}
		h := a.sharedHome(n)
		if h == nil {
			h = &home{from: a.position[n], scalar: n.kind == index, register: onStack}
			h.mask = n.kind == mask && available.mask > 0
			homes = append(homes, h)
		}
		a.homes[n] = h
	}
	for _, n := range nodes {
		a.use(n, n)
	}
	for _, n := range nodes {
		// On the stack, a loop's variable would make each round wait for the store of the one before.
		if n.op == opCarried {
			a.homes[n].weight *= 16
		}
	}
	// What is used often in a short time gets a register first.
	slices.SortStableFunc(homes, func(x, y *home) int {
		return cmp.Compare(y.weight/float64(y.to-y.from+1), x.weight/float64(x.to-x.from+1))
	})
	for i, h := range homes {
		a.settle(h, homes[:i], available)
	}
	return a
}

// folds reports whether n is a load that can be an operand of its only user.
func (a *allocation) folds(n *node) bool {
	if n.op != opLoad || n.kind == index || len(a.users[n]) != 1 {
		return false
	}
	user := a.users[n][0]
	return !slices.ContainsFunc(a.nodes[a.position[n]:a.position[user]], func(between *node) bool {
		return between.op == opStore || between.op == opLoop || between.op == opCarry
	})
}

// sharedHome lets the next value of a loop's variable be computed in place, once the last is not needed.
func (a *allocation) sharedHome(n *node) *home {
	for _, carry := range a.users[n] {
		if carry.op != opCarry || carry.args[1] != n || n.op == opCarried {
			continue
		}
		variable, at := carry.args[0], a.position[n]
		loop := a.around(a.position[carry])[0]
		needed := slices.ContainsFunc(a.users[variable], func(user *node) bool {
			return user != carry && a.position[user] > at && a.position[user] < loop.to
		})
		if !needed && at > loop.from {
			return a.homes[variable]
		}
	}
	return nil
}

// around returns the loops that hold a position, the innermost first.
func (a *allocation) around(at int) []span {
	return slices.DeleteFunc(slices.Clone(a.loops), func(s span) bool { return at <= s.from || at > s.to })
}

// use notes that an instruction needs the arguments of n.
func (a *allocation) use(instruction, n *node) {
	at := a.position[instruction]
	loops, result := a.around(at), a.homes[instruction]
	weight := math.Pow(16, float64(len(loops))) // as if each loop had 16 rounds
	if result != nil {
		result.weight += weight
	}
	for _, arg := range slices.Backward(n.args) {
		h := a.homes[arg]
		if a.folded[arg] {
			a.use(instruction, arg)
		}
		if h == nil {
			continue
		}
		h.weight += weight
		h.to = max(h.to, at)
		for _, loop := range loops {
			if h.from <= loop.from { // every round needs it
				h.to = max(h.to, loop.to+1)
			}
		}
		if result != nil && result.rivals(h) {
			result.friends = append(result.friends, h)
			h.friends = append(h.friends, result)
		}
	}
}

// settle gives a home a register that no settled one has at the same time, a friend's if it can, or else a slot.
func (a *allocation) settle(h *home, settled []*home, available registers) {
	taken, slots := map[int]bool{onStack: true}, map[int]bool{}
	for _, other := range settled {
		if other.rivals(h) && other.overlaps(h) {
			taken[other.register] = true
			if other.register == onStack {
				slots[other.slot] = true
			}
		}
	}
	var choices []int
	for _, friend := range h.friends {
		choices = append(choices, friend.register)
	}
	for r := range available.suiting(h) {
		choices = append(choices, r)
	}
	if i := slices.IndexFunc(choices, func(r int) bool { return !taken[r] }); i >= 0 {
		h.register = choices[i]
		return
	}
	if h.scalar || h.mask {
		panic(refusal("more indices or masks at once than there are registers"))
	}
	for slots[h.slot] {
		h.slot++
	}
	a.slots = max(a.slots, h.slot+1)
}
