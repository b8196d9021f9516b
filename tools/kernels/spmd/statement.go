package spmd

import (
	"go/ast"
	"go/token"
	"maps"
	"slices"
)

// block compiles statements, and returns what they return, or nil.
func (c *compiler) block(list []ast.Stmt) value {
	for i, statement := range list {
		c.at = statement.Pos()
		switch s := statement.(type) {
		case *ast.ReturnStmt:
			return c.tuple(s.Results)
		case *ast.IfStmt:
			if result := c.branch(s, list[i+1:]); result != nil {
				return result
			}
		case *ast.BlockStmt:
			return c.block(slices.Concat(s.List, list[i+1:]))
		default:
			c.statement(s)
		}
	}
	return nil
}

func (c *compiler) statement(statement ast.Stmt) {
	switch s := statement.(type) {
	case *ast.AssignStmt:
		c.assign(s)
	case *ast.IncDecStmt:
		operator := token.ADD
		if s.Tok == token.DEC {
			operator = token.SUB
		}
		n := c.number(s.X)
		c.write(c.place(s.X), c.binary(operator, n, c.convert(constant(index, 1), n.kind)))
	case *ast.ExprStmt:
		c.expression(s.X)
	case *ast.RangeStmt:
		c.loop(s)
	case *ast.DeclStmt:
		c.declare(s.Decl.(*ast.GenDecl))
	default:
		panic(c.refuse("this kind of statement"))
	}
}

func (c *compiler) declare(d *ast.GenDecl) {
	if d.Tok != token.VAR {
		return // the type checker has worked out the constants
	}
	for _, s := range d.Specs {
		spec := s.(*ast.ValueSpec)
		for _, name := range spec.Names {
			c.define(name, c.zero(c.info.TypeOf(name)))
		}
		if spec.Values != nil {
			panic(c.refuse("var with a value; use :="))
		}
	}
}

func (c *compiler) define(name *ast.Ident, v value) { c.scope[c.info.Defs[name]] = c.newCell(v) }

func (c *compiler) tuple(list []ast.Expr) value {
	if len(list) == 1 {
		return c.expression(list[0])
	}
	values := aggregate{}
	for _, e := range list {
		values = append(values, c.newCell(c.expression(e)))
	}
	return values
}

func (c *compiler) assign(s *ast.AssignStmt) {
	right := c.tuple(s.Rhs)
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		operator := s.Tok - token.ADD_ASSIGN + token.ADD // go/token lists += and + in the same order
		right = c.binary(operator, c.number(s.Lhs[0]), right.(*node))
	}
	for i, left := range s.Lhs {
		v := right
		if len(s.Lhs) > 1 {
			v = right.(aggregate)[i].value
		}
		if name, ok := left.(*ast.Ident); ok && (name.Name == "_" || c.info.Defs[name] != nil) {
			c.define(name, v)
		} else {
			c.write(c.place(left), v)
		}
	}
}

// branch compiles both ways of an if that differs between lanes. When the first returns, so must the rest.
func (c *compiler) branch(s *ast.IfStmt, rest []ast.Stmt) value {
	if s.Init != nil {
		c.statement(s.Init)
	}
	condition := c.number(s.Cond)
	var otherwise []ast.Stmt
	if s.Else != nil {
		otherwise = append(otherwise, s.Else)
	}
	switch {
	case condition.zero():
		return c.block(otherwise)
	case condition.known():
		return c.block(s.Body.List)
	}
	var yes, no value
	outer := c.active
	c.active = c.compute(opAnd, mask, outer, condition)
	taken := c.tentatively(func() { yes = c.block(s.Body.List) })
	c.active = c.compute(opAndNot, mask, condition, outer)
	if yes != nil {
		otherwise = append(otherwise, rest...)
	}
	skipped := c.tentatively(func() { no = c.block(otherwise) })
	c.active = outer
	for _, ch := range skipped {
		c.write(ch.cell, c.choose(condition, ch.cell.value, ch.value))
	}
	for _, ch := range taken {
		c.write(ch.cell, c.choose(condition, ch.value, ch.cell.value))
	}
	if (yes == nil) != (no == nil) {
		panic(c.refuse("a return that only some lanes reach"))
	}
	if yes == nil {
		return nil
	}
	return c.choose(condition, yes, no)
}

// mostUnrolled is the longest loop that is written out, and so may index local arrays.
const mostUnrolled = 4

// loop compiles a range over a count, which must be at least 1.
func (c *compiler) loop(s *ast.RangeStmt) {
	count := c.number(s.X)
	round := func(counter *node) {
		if name, ok := s.Key.(*ast.Ident); ok {
			c.define(name, counter)
		}
		if c.block(s.Body.List) != nil {
			panic(c.refuse("a return from a loop"))
		}
	}
	if count.known() && count.bits <= mostUnrolled {
		for i := range count.bits {
			round(constant(index, i))
		}
		return
	}
	// A trial round finds the variables that the loop carries.
	c.forgetLoads()
	mark, seen := len(c.nodes), maps.Clone(c.seen)
	changes := c.tentatively(func() { round(&node{op: opLoop, kind: index}) })
	c.nodes, c.seen = c.nodes[:mark], maps.Clone(seen)
	var carried []*node
	for _, ch := range changes {
		first := ch.cell.value.(*node)
		if last := ch.value.(*node); first.zero() && last.zero() && !c.leavesZero(ch.cell, changes, round) {
			carried = append(carried, nil) // it stays 0
			continue
		}
		carried = append(carried, c.append(&node{op: opCarried, kind: first.kind, args: []*node{first}}))
	}
	c.repeat(changes, carried, count, round)
	c.seen = seen
}

// leavesZero reports whether a variable that is 0 after one round may be anything else after more.
func (c *compiler) leavesZero(variable *cell, changes []change, round func(*node)) (leavesZero bool) {
	mark, seen := len(c.nodes), maps.Clone(c.seen)
	c.tentatively(func() {
		for _, ch := range changes {
			if ch.cell != variable {
				c.write(ch.cell, &node{op: opCarried, kind: ch.value.(*node).kind})
			}
		}
		round(&node{op: opLoop, kind: index})
		leavesZero = !variable.value.(*node).zero()
	})
	c.nodes, c.seen = c.nodes[:mark], seen
	return leavesZero
}

// repeat records a true loop. carried has a node for each of the changes, or nil for one that needs none.
func (c *compiler) repeat(changes []change, carried []*node, count *node, round func(*node)) {
	each := func(do func(variable *cell, n *node)) {
		for i, n := range carried {
			if n != nil {
				do(changes[i].cell, n)
			}
		}
	}
	each(func(variable *cell, n *node) { c.write(variable, n) })
	counter := c.append(&node{op: opLoop, kind: index})
	round(counter)
	each(func(variable *cell, n *node) { // so that the carries do not disturb each other
		if next := variable.value.(*node); next.op == opCarried && next != n {
			variable.value = c.append(&node{op: opCopy, kind: n.kind, args: []*node{next}})
		}
	})
	each(func(variable *cell, n *node) { c.append(&node{op: opCarry, args: []*node{n, variable.value.(*node)}}) })
	c.append(&node{op: opRepeat, args: []*node{counter, count}})
	each(func(variable *cell, n *node) {
		c.write(variable, c.append(&node{op: opCopy, kind: n.kind, args: []*node{n}}))
	})
}
