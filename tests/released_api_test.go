package tests

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// publicPackages loads the Go API from the compiler's export data.
func publicPackages(t *testing.T) (public []*types.Package) {
	list := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}",
		"./formats/...", "./texture/...", "./render/...", "./ui", "./ui/cli", "./assets")
	list.Dir = ".."
	out, err := list.Output()
	check(t, err)
	files := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(files[path]) }
	loader := importer.ForCompiler(token.NewFileSet(), "gc", open)
	for path := range files {
		if inTree(path, modulePath) && !isInternal(path) {
			pkg, err := loader.Import(path)
			check(t, err)
			public = append(public, pkg)
		}
	}
	return public
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

// apiLister words each thing that a caller can rely on, and follows every type that it can get hold of.
// Types go by the name of their package alone, so one may move out of an internal folder.
type apiLister struct {
	features []string
	seen     map[*types.TypeName]bool
	// unnameable is the types that a caller gets, and has no name for.
	unnameable []string
}

func listAPI(t *testing.T) *apiLister {
	l := &apiLister{seen: map[*types.TypeName]bool{}}
	for _, pkg := range publicPackages(t) {
		l.say("package %s", strings.TrimPrefix(pkg.Path(), modulePath+"/"))
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				l.object(pkg.Name()+"."+name, object)
			}
		}
	}
	return l
}

func (l *apiLister) say(format string, args ...any) {
	l.features = append(l.features, fmt.Sprintf(format, args...))
}

func (l *apiLister) object(name string, object types.Object) {
	spelled := l.spell(object.Type())
	switch object := object.(type) {
	case *types.Const:
		l.say("const %s %s = %s", name, spelled, object.Val().ExactString())
	case *types.TypeName:
		l.say("type %s = %s", name, spelled)
	case *types.Func:
		l.say("func %s %s", name, spelled)
	default:
		l.say("var %s %s", name, spelled)
	}
}

// spell writes a type without the names of parameters, which may change.
func (l *apiLister) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return l.named(t)
	case *types.Pointer:
		return "*" + l.spell(t.Elem())
	case *types.Slice:
		return "[]" + l.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", l.spell(t.Key()), l.spell(t.Elem()))
	case *types.Signature:
		dots := ""
		if t.Variadic() {
			dots = "..."
		}
		return fmt.Sprintf("func(%s%s) (%s)", l.tuple(t.Params()), dots, l.tuple(t.Results()))
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8
	default:
		return types.TypeString(t, (*types.Package).Name)
	}
}

func (l *apiLister) tuple(tuple *types.Tuple) string {
	var spelled []string
	for v := range tuple.Variables() {
		spelled = append(spelled, l.spell(v.Type()))
	}
	return strings.Join(spelled, ", ")
}

func (l *apiLister) named(t *types.Named) string {
	declared := t.Obj()
	if declared.Pkg() == nil {
		return declared.Name()
	}
	name := declared.Pkg().Name() + "." + declared.Name()
	if inTree(declared.Pkg().Path(), modulePath) && !l.seen[declared] {
		l.seen[declared] = true
		if !declared.Exported() || isInternal(declared.Pkg().Path()) {
			l.unnameable = append(l.unnameable, name)
		}
		l.members(name, t.Origin())
	}
	for argument := range t.TypeArgs().Types() {
		name += "[" + l.spell(argument) + "]"
	}
	return name
}

func (l *apiLister) members(name string, t *types.Named) {
	if types.Comparable(t) {
		l.say("comparable %s", name)
	}
	switch inner := t.Underlying().(type) {
	case *types.Struct:
		l.fields(name, inner)
	case *types.Interface: // which others implement, so it cannot grow
		l.say("interface %s of %d methods", name, inner.NumMethods())
	default:
		l.say("underlying %s %s", name, l.spell(inner))
	}
	for receiver, of := range map[string]types.Type{name: t, "*" + name: types.NewPointer(t)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				l.say("method (%s).%s %s", receiver, method.Obj().Name(), l.spell(method.Type()))
			}
		}
	}
}

func (l *apiLister) fields(name string, t *types.Struct) {
	for field := range t.Fields() {
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		switch {
		case field.Exported():
			l.say("field %s.%s %s", name, field.Name(), l.spell(field.Type()))
		case field.Embedded() && isStruct:
			l.fields(name, inner)
		}
	}
}

func TestReleasedGoAPIRemains(t *testing.T) { keepsReleased(t, "api", listAPI(t).features) }

func TestACallerCanNameEveryTypeOfTheAPI(t *testing.T) {
	if names := listAPI(t).unnameable; len(names) > 0 {
		t.Errorf("the API uses types that are internal or not exported: %v", names)
	}
}
