// Package spmd compiles Go functions that work on one lane of their arguments into AVX2 that works on eight.
//
// A kernel is a function marked "//lanes:kernel" whose parameters are pointers, then the lane. Indexing by the lane
// reads or writes a vector; other reads are shared by all lanes. Calls are inlined, an if computes both ways, and
// a loop is a range over a count. Numbers are float32, int32, uint32 below 1<<31 where converted, and bool.
// An int or a uint16 is shared by all lanes, and serves as a count or an index, so a table can say where to look.
//
// A kernel marked "//lanes:wide" has sixteen lanes, which AVX-512 runs at once and AVX2 in two halves. Its caller says
// how many of them matter, so that a few blocks cost no more than in eight lanes.
//
// The sum of a bare product is fused, as Go may fuse it on other processors. So a kernel rounds each product
// with float32(...) unless it is exact, and comparing the two paths on amd64 proves that it has.
//
// The compiler runs a kernel on unknown values (statement.go, expression.go, value.go), which records a list of
// instructions (program.go). Their results are given registers (allocate.go), and then they are written out (emit.go).
// Two more back ends rewrite that list first (rewrite.go): one for NEON, four lanes at a time (neon_*.go), and one for
// flat Go, a lane at a time, for processors without assembly (flat_*.go). sse4_emit.go serves x86 without AVX2, and
// callers.go chooses among them all.
package spmd

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"

	"github.com/mmcloughlin/avo/build"
)

const (
	narrowMarker = "//lanes:kernel"
	wideMarker   = "//lanes:wide"

	narrowLanes = 8
	wideLanes   = 16
)

// Package is Go source that holds kernels.
type Package struct {
	files     *token.FileSet
	pkg       *types.Package
	info      *types.Info
	functions map[token.Pos]*ast.FuncDecl
	kernels   []*ast.FuncDecl
}

// withoutKernels matches the names of tests, and of files for some processors only.
var withoutKernels = regexp.MustCompile(`_(test|assembly|amd64|arm64|other)\.go$`)

// Load reads the Go files of a folder that may hold kernels.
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
		if !ast.IsGenerated(f) && !withoutKernels.MatchString(path) {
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
		if m := marker(f); m == narrowMarker || m == wideMarker {
			p.kernels = append(p.kernels, f)
		}
	}
}

// marker returns the last line of a function's comment.
func marker(f *ast.FuncDecl) string {
	if f.Doc == nil {
		return ""
	}
	return f.Doc.List[len(f.Doc.List)-1].Text
}

// compiler runs a kernel on values that are not known yet, and records what it does.
type compiler struct {
	*Package
	program
	lanes   int // how many the kernel has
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

// Assemble adds a function NAMEAVX2 for each kernel, and NAMEAVX512 for each wide one.
func (p *Package) Assemble(ctx *build.Context) error {
	narrow, wide := &pool{target: avx2}, &pool{target: avx512}
	err := p.eachKernel(func(kernel *ast.FuncDecl) {
		names, _ := p.parameters(kernel)
		nodes := p.lower(kernel)
		if p.wide(kernel) {
			nodes = interleave(nodes)
		}
		e := emitter{Context: ctx, pool: narrow, partial: p.wide(kernel)}
		e.function(kernel.Name.Name, names, nodes)
		if p.wide(kernel) {
			e = emitter{Context: ctx, pool: wide}
			e.function(kernel.Name.Name, names, nodes)
		}
	})
	narrow.write(ctx)
	wide.write(ctx)
	return err
}

// lower returns a kernel's instructions. It panics with a refusal.
func (p *Package) lower(kernel *ast.FuncDecl) []*node {
	c := &compiler{Package: p, program: program{seen: map[identity]*node{}}, active: truth(true), lanes: narrowLanes}
	if p.wide(kernel) {
		c.lanes = wideLanes
	}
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
func (p *Package) wide(kernel *ast.FuncDecl) bool { return marker(kernel) == wideMarker }

// parameters returns the names and types of a kernel's pointers, without the lane.
func (p *Package) parameters(kernel *ast.FuncDecl) (names []string, list []types.Type) {
	all := namesIn(kernel.Type.Params)
	for _, name := range all[:len(all)-1] {
		names = append(names, name.Name)
		list = append(list, p.info.TypeOf(name))
	}
	return names, list
}
