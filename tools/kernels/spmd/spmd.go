// Package spmd compiles Go functions that work on one lane of their arguments into AVX2 that works on eight.
//
// A kernel is a function marked "//lanes:kernel" whose parameters are pointers, then the lane. Indexing by the lane
// reads or writes a vector; other reads are shared by all lanes. Calls are inlined, an if computes both ways, and
// a loop is a range over a count. Numbers are float32, int32, uint32 below 1<<31 where converted, and bool.
// An int or a uint16 is shared by all lanes, and serves as a count or an index, so a table can say where to look.
//
// The sum of a bare product is fused, as Go may fuse it on other processors. So a kernel rounds each product
// with float32(...) unless it is exact, and comparing the two paths on amd64 proves that it has.
//
// The compiler runs a kernel on unknown values (statement.go, expression.go, value.go), which records a list of
// instructions (program.go). Their results are given registers (allocate.go), and then they are written out (emit.go).
package spmd

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	poolName = "constants"
	marker   = "//lanes:kernel"
)

// Package is Go source that holds kernels.
type Package struct {
	files     *token.FileSet
	pkg       *types.Package
	info      *types.Info
	functions map[token.Pos]*ast.FuncDecl
	kernels   []*ast.FuncDecl
}

// Load reads the Go files of a folder, apart from tests and generated ones.
func Load(folder string) (*Package, error) {
	p := &Package{
		files:     token.NewFileSet(),
		functions: map[token.Pos]*ast.FuncDecl{},
		info: &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
		},
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil {
		return nil, err
	}
	var files []*ast.File
	for _, path := range paths {
		f, err := parser.ParseFile(p.files, path, nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		if !ast.IsGenerated(f) && !strings.HasSuffix(path, "_test.go") {
			files = append(files, f)
			p.addFunctions(f)
		}
	}
	config := types.Config{Importer: importer.ForCompiler(p.files, "source", nil)}
	p.pkg, err = config.Check(folder, p.files, files, p.info)
	return p, err
}

// addFunctions notes a file's functions, and which of them are kernels.
func (p *Package) addFunctions(file *ast.File) {
	for _, d := range file.Decls {
		f, ok := d.(*ast.FuncDecl)
		if !ok {
			continue
		}
		p.functions[f.Name.Pos()] = f
		if f.Doc != nil && f.Doc.List[len(f.Doc.List)-1].Text == marker {
			p.kernels = append(p.kernels, f)
		}
	}
}

// compiler runs a kernel on values that are not known yet, and records what it does.
type compiler struct {
	*Package
	program
	scope   map[types.Object]*cell
	active  *node     // the lanes that reach the current statement
	journal []change  // what writes replaced, for tentatively to undo
	clock   int       // counts the cells made
	at      token.Pos // of the current statement
}

// refusal unwinds the compiler from something that a kernel cannot have.
type refusal string

func (c *compiler) refuse(format string, args ...any) refusal {
	return refusal(fmt.Sprintf(format, args...) + " at " + c.files.Position(c.at).String())
}

// Assemble adds a function NAMEAVX2 for each kernel.
func (p *Package) Assemble(ctx *build.Context) (err error) {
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
	var constants []uint32
	for _, kernel = range p.kernels {
		names, _ := p.parameters(kernel)
		ctx.Function(kernel.Name.Name + "AVX2")
		ctx.SignatureExpr("func(" + strings.Join(names, ", ") + " *byte)")
		indexRegisters := len(generals) - 1 - len(names)
		e := emitter{
			Context:    ctx,
			allocation: allocate(p.lower(kernel), registers{vector: len(vectors), general: indexRegisters}),
			constants:  &constants,
			parameters: len(names),
		}
		e.function(names)
	}
	ctx.StaticGlobal(poolName)
	ctx.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, bits := range constants {
		for range vectorBytes / 8 {
			ctx.AppendDatum(operand.U64(uint64(bits)<<32 | uint64(bits)))
		}
	}
	return nil
}

// lower returns a kernel's instructions. It panics with a refusal.
func (p *Package) lower(kernel *ast.FuncDecl) []*node {
	c := &compiler{Package: p, program: program{seen: map[identity]*node{}}, active: truth(true)}
	_, list := p.parameters(kernel)
	var args []value
	for i, t := range list {
		args = append(args, address{parameter: i, index: constant(index, 0), of: t.(*types.Pointer).Elem()})
	}
	c.inline(kernel, append(args, lane{}))
	c.prune()
	return c.nodes
}

// wide reports whether a kernel has sixteen lanes, and not eight.
func (p *Package) wide(kernel *ast.FuncDecl) bool {
	list := kernel.Type.Params.List
	return types.ExprString(list[len(list)-1].Type) == "wideLane"
}

// parameters returns the names and types of a kernel's pointers, without the lane.
func (p *Package) parameters(kernel *ast.FuncDecl) (names []string, list []types.Type) {
	all := namesIn(kernel.Type.Params)
	for _, name := range all[:len(all)-1] {
		names = append(names, name.Name)
		list = append(list, p.info.TypeOf(name))
	}
	return names, list
}

// Callers returns Go source, to follow a header, with an exported function for each kernel that runs all lanes.
// Given a condition, they run the assembly where it holds.
func (p *Package) Callers(header, condition string) ([]byte, error) {
	source := bytes.NewBufferString(header)
	for _, kernel := range p.kernels {
		names, list := p.parameters(kernel)
		var typed []string
		for i, name := range names {
			typed = append(typed, name+" "+types.TypeString(list[i], types.RelativeTo(p.pkg)))
		}
		name := kernel.Name.Name
		args, signature := strings.Join(names, ", "), strings.Join(typed, ", ")
		exported := strings.ToUpper(name[:1]) + name[1:]
		if condition != "" {
			fmt.Fprintf(source, "\n//go:noescape\nfunc %sAVX2(%s)\n", name, signature)
		}
		fmt.Fprintf(source, "\n// %s runs %s in every lane.\nfunc %s(%s) {\n", exported, name, exported, signature)
		if condition != "" {
			fmt.Fprintf(source, "if %s {\n%sAVX2(%s)\nreturn\n}\n", condition, name, args)
		}
		fmt.Fprintf(source, "for l := range lane(Width) {\n%s(%s, l)\n}\n}\n", name, args)
	}
	return format.Source(source.Bytes())
}
