package spmd

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"strconv"
	"strings"
)

// Flatten returns Go source, to follow a header, with a function NAMEFlat for each kernel. It takes the pointers
// and then a count of lanes. It needs the package's flat.go, and the header must import simd.
func (p *Package) Flatten(header string) ([]byte, error) {
	source := bytes.NewBufferString(header + "\nimport (\n\"math\"\n\"unsafe\"\n)\n")
	err := p.eachKernel(func(kernel *ast.FuncDecl) {
		names, _ := p.parameters(kernel)
		fmt.Fprintf(source, "\n//go:norace\n//go:nocheckptr\nfunc %sFlat(%s, %s int) {\n",
			kernel.Name.Name, p.signature(kernel), countName)
		fmt.Fprintf(source, "if simd.Source || !flatLayout {\nfor l := range lane(%s) {\n%s(%s, l)\n}\nreturn\n}\n",
			countName, kernel.Name.Name, strings.Join(names, ", "))
		e := flatEmitter{Buffer: source, nodes: rewriteFlat(p.lower(kernel)), parameters: names}
		e.body()
	})
	if err != nil {
		return nil, err
	}
	return format.Source(source.Bytes())
}

// longestOperand is the longest expression that is written where it is used, and not given a variable.
const longestOperand = 48

// flatEmitter writes the statements of one kernel.
type flatEmitter struct {
	*bytes.Buffer
	nodes      []*node
	parameters []string
	text       map[*node]string // a variable or an expression
	variables  int
}

func (e *flatEmitter) line(format string, args ...any) { fmt.Fprintf(e.Buffer, format+"\n", args...) }

func (e *flatEmitter) body() {
	e.text = map[*node]string{}
	e.line("for l := range %s {", countName)
	e.pointers()
	operands := operandsOnly(e.nodes)
	for _, n := range e.nodes {
		switch n.op {
		case opLoop:
			e.line("for %s := 0; ; {", e.name(n))
		case opRepeat:
			e.line("%[1]s++\nif %[1]s >= %s {\nbreak\n}\n}", e.text[n.args[0]], e.operand(n.args[1], index))
		case opStore:
			e.line("%s = %s", e.memory(n, n.args[0].kind), e.operand(n.args[0], n.args[0].kind))
		case opCarry:
			if variable, next := n.args[0], n.args[1]; next != variable {
				e.line("%s = %s", e.text[variable], e.operand(next, variable.kind))
			}
		default:
			e.value(n, operands[n])
		}
	}
	e.line("}\n}")
}

// start returns the variable that a memory access counts from.
func (e *flatEmitter) start(n *node) string {
	if n.op == opStore || changing(n) {
		return e.parameters[n.parameter] + "L"
	}
	return e.parameters[n.parameter] + "S"
}

// pointers declares where each parameter starts: NAMEL for the lane's own, and NAMES for what all lanes share.
func (e *flatEmitter) pointers() {
	declared := map[string]bool{}
	for _, n := range e.nodes {
		accesses := n.op == opStore || n.op == opLoad || n.op == opLoadShort || n.op == opBroadcast
		if !accesses || declared[e.start(n)] {
			continue
		}
		declared[e.start(n)] = true
		pointer := fmt.Sprintf("unsafe.Pointer(%s)", e.parameters[n.parameter])
		if n.op == opStore || changing(n) {
			pointer = fmt.Sprintf("unsafe.Add(%s, 4*l)", pointer)
		}
		e.line("%s := %s", e.start(n), pointer)
	}
}

// operandsOnly returns the nodes that are used once, before anything that they read can change.
func operandsOnly(nodes []*node) map[*node]bool {
	uses, stretch, only := map[*node]int{}, map[*node]int{}, map[*node]bool{}
	changes := 0
	for _, n := range nodes {
		stretch[n] = changes
		for _, arg := range n.args {
			uses[arg]++
			only[arg] = uses[arg] == 1 && stretch[arg] == changes && !pinned(arg)
		}
		if n.op == opStore || n.op == opLoop || n.op == opCarry || n.op == opRepeat {
			changes++
		}
	}
	return only
}

func (e *flatEmitter) name(n *node) string {
	e.variables++
	e.text[n] = fmt.Sprint("v", e.variables)
	return e.text[n]
}

func (e *flatEmitter) value(n *node, operandOnly bool) {
	expression := e.expression(n)
	if operandOnly && len(expression) <= longestOperand {
		e.text[n] = expression
	} else {
		e.line("%s := %s", e.name(n), expression)
	}
}

var (
	flatTypes     = map[kind]string{float: "float32", signed: "int32", unsigned: "uint32", mask: "bool", index: "int"}
	flatAccessors = map[kind]string{float: "f32", signed: "i32", unsigned: "u32", index: "i64"}
)

// operand returns a node as a value of a kind. That differs from its own only for a constant or a shift's count.
func (e *flatEmitter) operand(n *node, k kind) string {
	switch {
	case !n.known() && n.kind == k:
		return e.text[n]
	case !n.known():
		return fmt.Sprintf("%s(%s)", flatTypes[k], e.text[n])
	case k == float:
		return strconv.FormatFloat(float64(n.float()), 'g', -1, 32)
	case k == mask:
		return strconv.FormatBool(!n.zero())
	case k == unsigned:
		return fmt.Sprint(uint32(n.bits))
	}
	return fmt.Sprint(int32(n.bits))
}

// variable is operand for where a constant would get another type, or another rounding.
func (e *flatEmitter) variable(n *node, k kind) string {
	if !n.known() {
		return e.operand(n, k)
	}
	e.variables++
	e.line("v%d := %s(%s)", e.variables, flatTypes[k], e.operand(n, k))
	return fmt.Sprint("v", e.variables)
}

func (e *flatEmitter) memory(n *node, k kind) string {
	offset := fmt.Sprint(n.bits)
	if by := n.args[len(n.args)-1]; !by.zero() {
		offset = e.operand(by, index) + "+" + offset
	}
	if n.op == opLoadShort {
		return fmt.Sprintf("int(*u16(%s, %s))", e.start(n), offset)
	}
	return fmt.Sprintf("*%s(%s, %s)", flatAccessors[k], e.start(n), offset)
}

// The patterns of operations whose operands are all of the first one's kind. gofmt drops needless brackets
// only when they are doubled, so every pattern is an operand as it stands.
var (
	flatPatterns = map[op]string{
		opAdd: "(%s + %s)", opSub: "(%s - %s)", opMul: "(%s * %s)", opDiv: "(%s / %s)",
		opExactMul: "(%s * %s)", opMulAdd: "(%s*%s + %s)", opMulSub: "(%[3]s - %[1]s*%[2]s)",
		opMin: "min(%s, %s)", opMax: "max(%s, %s)",
		opAnd: "(%s & %s)", opOr: "(%s | %s)", opXor: "(%s ^ %s)", opAndNot: "(%[2]s &^ %[1]s)",
		opLess: "(%s < %s)", opLessEqual: "(%s <= %s)", opEqual: "(%s == %s)",
		opRound: "roundSmall(%s)", opFloor: "floorSmall(%s)", opSqrt: "sqrt(%s)",
		opToBits: "int32(math.Float32bits(%s))", opFromBits: "math.Float32frombits(uint32(%s))",
	}
	flatPatternsByKind = map[kind]map[op]string{
		float: {opMul: "float32(%s * %s)"},
		mask:  {opAnd: "both(%s, %s)", opOr: "either(%s, %s)", opXor: "(%s != %s)", opAndNot: "both(!%s, %s)"},
	}
)

func (e *flatEmitter) expression(n *node) string {
	first := n.args[0]
	switch {
	case n.op == opLoad, n.op == opLoadShort, n.op == opBroadcast:
		return e.memory(n, n.kind)
	case n.op == opCarried && first.known():
		return fmt.Sprintf("%s(%s)", flatTypes[n.kind], e.operand(first, n.kind))
	case n.op == opCarried, n.op == opCopy:
		return e.operand(first, n.kind)
	case n.op == opToFloat, n.op == opToInt:
		return e.conversion(n)
	case n.op == opLeft, n.op == opRight:
		operator := map[op]string{opLeft: "<<", opRight: ">>"}[n.op]
		return fmt.Sprintf("(%s %s %s)", e.variable(first, n.kind), operator, e.operand(n.args[1], unsigned))
	case n.op == opSelect:
		return e.choice(n.kind, first, n.args[1], n.args[2])
	case n.op == opAnd && first.kind == mask && n.kind != mask:
		return e.choice(n.kind, first, n.args[1], constant(n.kind, 0))
	}
	return e.arithmetic(n)
}

// conversion goes through int32, as the assembly does.
func (e *flatEmitter) conversion(n *node) string {
	text := e.variable(n.args[0], n.args[0].kind)
	if n.args[0].kind != signed {
		text = fmt.Sprintf("int32(%s)", text)
	}
	if n.kind != signed {
		text = fmt.Sprintf("%s(%s)", flatTypes[n.kind], text)
	}
	return text
}

func (e *flatEmitter) choice(k kind, condition, yes, no *node) string {
	function := "choose" + strings.ToUpper(flatTypes[k][:1]) + flatTypes[k][1:]
	return fmt.Sprintf("%s(%s, %s, %s)", function, e.operand(condition, mask), e.operand(yes, k), e.operand(no, k))
}

func (e *flatEmitter) arithmetic(n *node) string {
	k := n.args[0].kind
	pattern, ok := flatPatternsByKind[k][n.op]
	if !ok {
		pattern = flatPatterns[n.op]
	}
	if pattern == "" {
		panic(refusal(fmt.Sprintf("operation %d on values of kind %d", n.op, k)))
	}
	var operands []any
	for _, arg := range n.args {
		operands = append(operands, e.operand(arg, k))
	}
	if len(n.args) > 1 && n.args[0].known() && n.args[1].known() {
		operands[0] = e.variable(n.args[0], k)
	}
	return fmt.Sprintf(pattern, operands...)
}
