package spmd

import (
	"go/types"
)

// value is what an expression gives while it is compiled: a *node, an aggregate, a *cell or an
// address (both as pointers), or the lane.
type value interface{ isValue() }

type (
	// aggregate is a struct or an array, whose parts live in registers.
	aggregate []*cell
	// cell is a variable, or a part of one.
	cell struct {
		value value
		born  int // by the compiler's clock
	}
	// address is a place in the memory of a parameter.
	address struct {
		parameter int
		offset    int64
		index     *node // in bytes
		of        types.Type
		perLane   bool
	}
	lane struct{}
)

func (*node) isValue()     {}
func (aggregate) isValue() {}
func (*cell) isValue()     {}
func (address) isValue()   {}
func (lane) isValue()      {}

var sizes = types.SizesFor("gc", "amd64")

var kinds = map[types.BasicKind]kind{
	types.Float32: float, types.UntypedFloat: float, types.Int32: signed, types.Uint32: unsigned,
	types.Bool: mask, types.UntypedBool: mask, types.Int: index, types.UntypedInt: index, types.Uint: index,
	types.Uint16: index,
}

func (c *compiler) kindOf(t types.Type) kind {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		if k, ok := kinds[basic.Kind()]; ok {
			return k
		}
	}
	panic(c.refuse("the type %v", t))
}

// parts returns the types and offsets of a struct's fields or an array's elements.
func parts(t types.Type) (list []types.Type, offsets []int64) {
	switch t := t.Underlying().(type) {
	case *types.Struct:
		var fields []*types.Var
		for f := range t.Fields() {
			fields = append(fields, f)
			list = append(list, f.Type())
		}
		return list, sizes.Offsetsof(fields)
	case *types.Array:
		for i := range t.Len() {
			list = append(list, t.Elem())
			offsets = append(offsets, i*sizes.Sizeof(t.Elem()))
		}
	}
	return list, offsets
}

func (c *compiler) zero(t types.Type) value {
	list, _ := parts(t)
	if list == nil {
		return constant(c.kindOf(t), 0)
	}
	var whole aggregate
	for _, part := range list {
		whole = append(whole, c.newCell(c.zero(part)))
	}
	return whole
}

func (c *compiler) newCell(v value) *cell {
	c.clock++
	return &cell{c.copied(v), c.clock}
}

func (c *compiler) copied(v value) value {
	whole, ok := v.(aggregate)
	if !ok {
		return v
	}
	var twin aggregate
	for _, part := range whole {
		twin = append(twin, c.newCell(part.value))
	}
	return twin
}

// part returns a field or an element of what a pointer leads to.
func (c *compiler) part(of value, i int) value {
	if a, ok := of.(address); ok {
		list, offsets := parts(a.of)
		a.of = list[i]
		a.offset += offsets[i]
		return a
	}
	return of.(*cell).value.(aggregate)[i]
}

// read returns what a pointer leads to.
func (c *compiler) read(from value) value {
	a, ok := from.(address)
	if !ok {
		return c.copied(from.(*cell).value)
	}
	if list, _ := parts(a.of); list != nil {
		var whole aggregate
		for i := range list {
			whole = append(whole, c.newCell(c.read(c.part(a, i))))
		}
		return whole
	}
	n := &node{op: opBroadcast, kind: c.kindOf(a.of), args: []*node{a.index}, bits: a.offset, parameter: a.parameter}
	if a.perLane || n.kind == index {
		n.op = opLoad
	}
	if sizes.Sizeof(a.of) == 2 {
		n.op = opLoadShort
	}
	return c.shared(n)
}

// write sets what a pointer leads to. In memory, only the active lanes change.
func (c *compiler) write(to, v value) {
	if whole, ok := v.(aggregate); ok {
		for i, part := range whole {
			c.write(c.part(to, i), part.value)
		}
		return
	}
	a, ok := to.(address)
	if !ok {
		target := to.(*cell)
		c.journal = append(c.journal, change{target, target.value})
		target.value = v
		return
	}
	if !a.perLane {
		panic(c.refuse("a store that all lanes share"))
	}
	n := v.(*node)
	n = c.compute(opSelect, n.kind, c.active, n, c.read(a).(*node))
	c.append(&node{op: opStore, args: []*node{n, a.index}, bits: a.offset, parameter: a.parameter})
	c.forgetLoads()
}

// change is a cell and a value that it had.
type change struct {
	cell  *cell
	value value
}

// tentatively runs code, then puts back the older cells that it wrote, and returns what it had left in them.
func (c *compiler) tentatively(run func()) (changes []change) {
	mark, clock := len(c.journal), c.clock
	listed := map[*cell]bool{}
	run()
	for _, ch := range c.journal[mark:] {
		if ch.cell.born <= clock && !listed[ch.cell] {
			listed[ch.cell] = true
			changes = append(changes, change{ch.cell, ch.cell.value})
			ch.cell.value = ch.value
		}
	}
	c.journal = c.journal[:mark]
	return changes
}

// choose returns yes in the lanes of a mask, and no in the others.
func (c *compiler) choose(condition *node, yes, no value) value {
	whole, ok := yes.(aggregate)
	if !ok {
		return c.compute(opSelect, yes.(*node).kind, condition, yes.(*node), no.(*node))
	}
	var merged aggregate
	for i, part := range whole {
		merged = append(merged, c.newCell(c.choose(condition, part.value, no.(aggregate)[i].value)))
	}
	return merged
}
