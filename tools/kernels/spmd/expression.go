package spmd

import (
	"go/ast"
	exact "go/constant"
	"go/token"
	"go/types"
	"math"
)

func (c *compiler) number(e ast.Expr) *node {
	n, ok := c.expression(e).(*node)
	if !ok {
		panic(c.refuse("%s as a number", types.ExprString(e)))
	}
	return n
}

func (c *compiler) expression(expression ast.Expr) value {
	if known := c.info.Types[expression]; known.Value != nil {
		return c.literal(known)
	}
	switch e := ast.Unparen(expression).(type) {
	case *ast.BinaryExpr:
		return c.binary(e.Op, c.number(e.X), c.number(e.Y))
	case *ast.UnaryExpr:
		return c.unary(e)
	case *ast.CallExpr:
		return c.call(e)
	case *ast.CompositeLit:
		return c.composite(e)
	}
	return c.read(c.place(expression))
}

func (c *compiler) literal(known types.TypeAndValue) *node {
	switch k := c.kindOf(known.Type); k {
	case mask:
		return truth(exact.BoolVal(known.Value))
	case float:
		v, _ := exact.Float32Val(known.Value)
		return floatConstant(v)
	default:
		v, _ := exact.Int64Val(exact.ToInt(known.Value))
		return constant(k, v)
	}
}

func (c *compiler) composite(e *ast.CompositeLit) value {
	whole := c.zero(c.info.TypeOf(e)).(aggregate)
	for i, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			_, path, _ := types.LookupFieldOrMethod(c.info.TypeOf(e), true, c.pkg, pair.Key.(*ast.Ident).Name)
			i, element = path[0], pair.Value
		}
		whole[i] = c.newCell(c.expression(element))
	}
	return whole
}

// place returns a pointer to what an expression names.
func (c *compiler) place(expression ast.Expr) value {
	switch e := ast.Unparen(expression).(type) {
	case *ast.Ident:
		if variable := c.scope[c.info.Uses[e]]; variable != nil {
			return variable
		}
		panic(c.refuse("%s, which is not local", e.Name))
	case *ast.StarExpr:
		return c.expression(e.X)
	case *ast.SelectorExpr:
		return c.follow(c.container(e.X), c.info.Selections[e].Index())
	case *ast.IndexExpr:
		return c.element(c.container(e.X), c.expression(e.Index))
	}
	return c.newCell(c.expression(expression))
}

func (c *compiler) follow(p value, path []int) value {
	for _, i := range path {
		p = c.part(p, i)
	}
	return p
}

// container is place through the pointer that Go follows unasked.
func (c *compiler) container(e ast.Expr) value {
	if isPointer(c.info.TypeOf(e)) {
		return c.expression(e)
	}
	return c.place(e)
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// element returns a pointer to an element of an array, at a constant, a counter or the lane.
func (c *compiler) element(array, at value) value {
	n, numbered := at.(*node)
	a, inMemory := array.(address)
	switch {
	case numbered && n.known():
		return c.part(array, int(n.bits))
	case !inMemory || numbered && n.kind != index:
		panic(c.refuse("an index that varies, except a loop's into memory"))
	case !numbered && a.of.Underlying().(*types.Array).Len() < int64(c.lanes):
		panic(c.refuse("the lane as an index into the shorter %v", a.of))
	}
	a.of = a.of.Underlying().(*types.Array).Elem()
	if !numbered {
		a.perLane = true
		return a
	}
	if n.op == opAdd && n.args[0].known() {
		a.offset += n.args[0].bits * sizes.Sizeof(a.of)
		n = n.args[1]
	}
	bytes := c.compute(opMul, index, n, constant(index, sizes.Sizeof(a.of)))
	a.index = c.compute(opAdd, index, a.index, bytes)
	return a
}

func (c *compiler) unary(e *ast.UnaryExpr) value {
	if e.Op == token.AND {
		return c.place(e.X)
	}
	n := c.number(e.X)
	if e.Op == token.SUB {
		return c.compute(opSub, n.kind, constant(n.kind, 0), n)
	}
	return c.compute(opXor, n.kind, n, truth(true))
}

var operators = map[token.Token]op{
	token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv, token.AND: opAnd, token.LAND: opAnd,
	token.OR: opOr, token.LOR: opOr, token.XOR: opXor, token.SHL: opLeft, token.SHR: opRight,
	token.LSS: opLess, token.LEQ: opLessEqual, token.EQL: opEqual,
}

func (c *compiler) binary(t token.Token, a, b *node) *node {
	o, ok := operators[t]
	switch {
	case t == token.GTR:
		return c.binary(token.LSS, b, a)
	case t == token.GEQ:
		return c.binary(token.LEQ, b, a)
	case t == token.NEQ:
		return c.compute(opXor, mask, c.binary(token.EQL, a, b), truth(true))
	case t == token.AND_NOT:
		return c.compute(opAndNot, a.kind, b, a)
	case !ok:
		panic(c.refuse("the operator %v", t))
	case o == opLess, o == opLessEqual, o == opEqual:
		return c.compute(o, mask, a, b)
	case o == opMul && a.kind == float:
		o = opExactMul
	}
	return c.compute(o, a.kind, a, b)
}

func (c *compiler) convert(n *node, to kind) *node {
	switch {
	case n.op == opExactMul && to == float: // float32(a * b) must not be fused
		return c.compute(opMul, float, n.args...)
	case n.kind == to:
		return n
	case n.kind == index && !n.known():
		panic(c.refuse("a loop's counter as a number; count in a variable"))
	case to == float:
		return c.compute(opToFloat, to, n)
	case n.kind == float:
		return c.compute(opToInt, to, n)
	}
	return c.reinterpret(n, to)
}

func (c *compiler) reinterpret(n *node, to kind) *node {
	if n.known() {
		return constant(to, n.bits)
	}
	return c.shared(&node{op: opCopy, kind: to, args: []*node{n}})
}

func unaryFloat(o op) func(*compiler, []*node) *node {
	return func(c *compiler, args []*node) *node { return c.compute(o, float, args[0]) }
}

func reduction(o op) func(*compiler, []*node) *node {
	return func(c *compiler, args []*node) *node {
		n := args[0]
		for _, next := range args[1:] {
			n = c.compute(o, n.kind, n, next)
		}
		return n
	}
}

// intrinsics are the functions that are one instruction, by name.
var intrinsics = map[string]func(c *compiler, args []*node) *node{
	"min": reduction(opMin), "max": reduction(opMax),
	"round": unaryFloat(opRound), "floor": unaryFloat(opFloor), "sqrt": unaryFloat(opSqrt),
	"abs": func(c *compiler, args []*node) *node {
		return c.compute(opAnd, float, args[0], constant(float, math.MaxInt32))
	},
	"bitsOf": func(c *compiler, args []*node) *node { return c.reinterpret(args[0], signed) },
}

func (c *compiler) call(e *ast.CallExpr) value {
	if c.info.Types[e.Fun].IsType() {
		return c.convert(c.number(e.Args[0]), c.kindOf(c.info.TypeOf(e)))
	}
	var args []value
	name, plain := e.Fun.(*ast.Ident)
	if !plain {
		method := e.Fun.(*ast.SelectorExpr)
		name = method.Sel
		args = append(args, c.receiver(method))
	} else if intrinsic := intrinsics[name.Name]; intrinsic != nil {
		var numbers []*node
		for _, arg := range e.Args {
			numbers = append(numbers, c.number(arg))
		}
		return intrinsic(c, numbers)
	}
	for _, arg := range e.Args {
		args = append(args, c.expression(arg))
	}
	declaration := c.functions[c.info.Uses[name].Pos()]
	if declaration == nil {
		panic(c.refuse("a call of %s", name.Name))
	}
	return c.inline(declaration, args)
}

func (c *compiler) receiver(method *ast.SelectorExpr) value {
	chosen := c.info.Selections[method]
	if chosen == nil {
		panic(c.refuse("a call into another package"))
	}
	path := chosen.Index() // through embedded fields, and last the method
	p := c.follow(c.container(method.X), path[:len(path)-1])
	if isPointer(chosen.Obj().(*types.Func).Signature().Recv().Type()) {
		return p
	}
	return c.read(p)
}

// inline compiles a call in place, and returns its result.
func (c *compiler) inline(f *ast.FuncDecl, args []value) value {
	outer, at := c.scope, c.at
	defer func() { c.scope = outer }()
	c.scope = map[types.Object]*cell{}
	for i, name := range namesIn(f.Recv, f.Type.Params) {
		c.define(name, args[i])
	}
	for _, name := range namesIn(f.Type.Results) {
		c.define(name, c.zero(c.info.TypeOf(name)))
	}
	result := c.block(f.Body.List)
	c.at = at
	return result
}

func namesIn(lists ...*ast.FieldList) (names []*ast.Ident) {
	for _, list := range lists {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			names = append(names, field.Names...)
		}
	}
	return names
}
