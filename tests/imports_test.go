package tests

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/texelier/texelier/internal/testenv"
)

const modulePath = "github.com/texelier/texelier"

// An importLayer may import itself and the layers before it.
type importLayer int

const (
	layerLeaves importLayer = iota
	layerFormats
	layerTexture
	layerView
	layerRender
	layerApp
	layerCommands
	layerWindow
	layerMain
	layerTests
)

// importLayers places a folder, and the folders beneath it that have no row.
var importLayers = map[string]importLayer{
	"tests":             layerTests,
	".":                 layerMain,
	"ui":                layerWindow,
	"ui/cli":            layerCommands,
	"ui/internal/app":   layerApp,
	"ui/internal/batch": layerApp,
	"ui/internal/fill":  layerApp,
	"render":            layerRender,
	"render/view":       layerView,
	"render/mesh":       layerView,
	"texture":           layerTexture,
	"formats":           layerFormats,
	"assets":            layerLeaves,
	"internal":          layerLeaves,
}

var (
	errNoLayer         = errors.New("the package has no row in importLayers")
	errUpwardImport    = errors.New("imports point downward only")
	errTestHelper      = errors.New("only tests import test helpers")
	errTextureRoot     = errors.New("package texture imports none of its subpackages")
	errCodecImport     = errors.New("codecs do not import package formats")
	errFyneOutsideUI   = errors.New("only the window imports Fyne")
	errGLOutsideRender = errors.New("only render imports OpenGL and GLFW")
	errCgoInLibrary    = errors.New("texture, formats and what they may import build without cgo")
)

func inTree(pkg, root string) bool {
	return pkg == root || strings.HasPrefix(pkg, root+"/")
}

// isTestHelper knows the packages outside the layers: any test may import them, and the program may not.
func isTestHelper(pkg string) bool {
	return inTree(pkg, "internal/testenv") || inTree(pkg, "tests/sample")
}

func layerOf(pkg string) (importLayer, error) {
	if isTestHelper(pkg) {
		return layerTests, nil
	}
	for {
		if layer, ok := importLayers[pkg]; ok {
			return layer, nil
		}
		pkg = path.Dir(pkg)
		if pkg == "." {
			return 0, errNoLayer
		}
	}
}

// checkImport judges one import of a file, named from the root of the module.
func checkImport(file, imported string) error {
	from, err := layerOf(path.Dir(file))
	switch {
	case err != nil:
		return err
	case inTree(imported, modulePath):
		return checkOwnImport(file, from, path.Join(".", strings.TrimPrefix(imported, modulePath)))
	case (inTree(imported, "fyne.io") || inTree(imported, "github.com/fyne-io")) && from != layerWindow:
		return errFyneOutsideUI
	case inTree(imported, "github.com/go-gl") && from != layerRender:
		return errGLOutsideRender
	case imported == "C" && from <= layerTexture:
		return errCgoInLibrary
	}
	return nil
}

func checkOwnImport(file string, from importLayer, target string) error {
	pkg := path.Dir(file)
	isTest := strings.HasSuffix(file, "_test.go")
	to, err := layerOf(target)
	switch {
	case err != nil:
		return err
	case isTestHelper(target):
		if isTest || from == layerTests {
			return nil
		}
		return errTestHelper
	case to > from:
		return errUpwardImport
	case isTest:
		return nil // tests and examples may use their whole layer
	case pkg == "texture" && to == layerTexture:
		return errTextureRoot
	case from == layerFormats && target == "formats":
		return errCodecImport
	}
	return nil
}

// checkImportsUnder reads every Go file of a module, whatever its build tags.
// It returns the files read and an error for each import that breaks a rule.
func checkImportsUnder(module fs.FS) (files []string, faults []error, err error) {
	err = fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || name == "tools" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.IsDir() || path.Ext(name) != ".go":
			return nil
		}
		files = append(files, name)
		imports, err := importsOf(module, name)
		for _, imported := range imports {
			if fault := checkImport(name, imported); fault != nil {
				faults = append(faults, fmt.Errorf("%s imports %s: %w", name, imported, fault))
			}
		}
		return err
	})
	return files, faults, err
}

func importsOf(module fs.FS, name string) ([]string, error) {
	source, err := fs.ReadFile(module, name)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	imports := make([]string, len(file.Imports))
	for i, spec := range file.Imports {
		imports[i], err = strconv.Unquote(spec.Path.Value)
		if err != nil {
			return nil, err
		}
	}
	return imports, nil
}

func TestImportsPointDownward(t *testing.T) {
	files, faults, err := checkImportsUnder(os.DirFS(testenv.Root(t)))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(files, "tests/imports_test.go") {
		t.Fatalf("read %d files, and this one is not among them", len(files))
	}
	for _, fault := range faults {
		t.Error(fault)
	}
}

func TestImportRules(t *testing.T) {
	const (
		own  = modulePath + "/"
		fyne = "fyne.io/fyne/v2/widget"
		gl   = "github.com/go-gl/gl/v3.3-core/gl"
	)
	for _, c := range []struct {
		file, imported string
		want           error
	}{
		{"main.go", own + "ui", nil},
		{"ui/a.go", own + "ui/cli", nil},
		{"ui/internal/form/a.go", fyne, nil},
		{"ui/cli/a.go", own + "render", nil},
		{"render/a.go", gl, nil},
		{"render/a.go", "C", nil},
		{"ui/cli/a.go", own + "ui/internal/batch", nil},
		{"texture/d3d9/a.go", own + "texture", nil},
		{"texture/example_test.go", own + "texture/file", nil},
		{"formats/a.go", own + "formats/bc", nil},
		{"formats/bc/a.go", own + "internal/parallel", nil},
		{"formats/bc/a_test.go", own + "tests/sample", nil},
		{"tests/sample/a.go", own + "internal/testenv", nil},

		{"ui/a.go", modulePath, errUpwardImport},
		{"ui/cli/a.go", own + "ui", errUpwardImport},
		{"ui/cli/a.go", own + "ui/internal/form", errUpwardImport},
		{"render/a.go", own + "ui/cli", errUpwardImport},
		{"render/view/a.go", own + "render", errUpwardImport},
		{"ui/internal/app/session/a.go", own + "ui/internal/form", errUpwardImport},
		{"texture/d3d9/a.go", own + "render/view", errUpwardImport},
		{"texture/d3d9/a_test.go", own + "render", errUpwardImport},
		{"formats/a.go", own + "texture", errUpwardImport},
		{"internal/parallel/a.go", own + "formats", errUpwardImport},
		{"assets/a.go", own + "texture", errUpwardImport},
		{"texture/a.go", own + "texture/mip", errTextureRoot},
		{"formats/bc/a.go", own + "formats", errCodecImport},
		{"texture/a.go", own + "internal/testenv", errTestHelper},
		{"main.go", fyne, errFyneOutsideUI},
		{"ui/internal/app/session/a.go", fyne, errFyneOutsideUI},
		{"ui/cli/a.go", fyne, errFyneOutsideUI},
		{"render/a_test.go", fyne, errFyneOutsideUI},
		{"assets/a.go", "github.com/fyne-io/image/ico", errFyneOutsideUI},
		{"ui/a.go", "github.com/go-gl/glfw/v3.3/glfw", errGLOutsideRender},
		{"texture/a.go", gl, errGLOutsideRender},
		{"texture/file/dds/a.go", "C", errCgoInLibrary},
		{"formats/bc/a.go", "C", errCgoInLibrary},
		{"internal/memory/a.go", "C", errCgoInLibrary},
		{"textures/a.go", "fmt", errNoLayer},
		{"ui/a.go", own + "util", errNoLayer},
	} {
		t.Run(c.file+" "+strings.TrimPrefix(c.imported, own), func(t *testing.T) {
			// No build includes this file, and the checker must see it all the same.
			source := fmt.Sprintf("//go:build ignore\n\npackage p\n\nimport _ %q\n", c.imported)
			_, faults, err := checkImportsUnder(fstest.MapFS{c.file: {Data: []byte(source)}})
			if err != nil {
				t.Fatal(err)
			}
			if got := errors.Join(faults...); !errors.Is(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}
