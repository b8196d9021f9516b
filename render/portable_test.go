package render

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// Mesa takes calls and shaders that a strict OpenGL 3.3 refuses, so these tests hold ours against others' word.

// extensionCalls are made only after a look at the extension.
var extensionCalls = map[string]extension{
	"GetGraphicsResetStatusARB":    extRobustness,
	"TexStorage2D":                 extStorage,
	"TexStorage3D":                 extStorage,
	"GetCompressedTextureSubImage": extSubImage,
}

// coreFunctions returns those without which the binding, made from Khronos's registry, does not start.
func coreFunctions(t *testing.T) map[string]bool {
	folder, err := exec.Command("go", "list", "-f", "{{.Dir}}", "github.com/go-gl/gl/v3.3-core/gl").Output()
	check(t, err)
	binding := must(os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "package.go")))
	core := map[string]bool{"Str": true, "Strs": true, "GoStr": true} // the binding's own
	for _, match := range regexp.MustCompile(`return errors.New\("gl(\w+)"\)`).FindAllSubmatch(binding, -1) {
		core[string(match[1])] = true
	}
	return core
}

func TestEveryCallIsInOpenGL33Core(t *testing.T) {
	core := coreFunctions(t)
	call := regexp.MustCompile(`\bgl\.([A-Z]\w+?)(WithOffset)?\(`)
	for _, name := range must(filepath.Glob("*.go")) {
		for _, match := range call.FindAllStringSubmatch(string(must(os.ReadFile(name))), -1) {
			if !core[match[1]] && extensionCalls[match[1]] == extNone {
				t.Errorf("%s calls gl%s", name, match[1])
			}
		}
	}
}

// everyProgram returns each key that useProgram can be given.
func everyProgram() (keys []programKey) {
	for _, scalar := range []scalar{scalarFloat, scalarInt, scalarUint} {
		keys = append(keys, programKey{shader: sceneShader, scalar: scalar})
		for target := range samplerNames {
			keys = append(keys, programKey{shader: fetchShader, target: target, scalar: scalar})
			keys = append(keys, programKey{shader: fetchShader, target: target, scalar: scalar, srgb: true})
		}
	}
	for _, look := range []variant{plainColour, 0, withCurve, withExtras, withCurve | withExtras} {
		keys = append(keys, programKey{shader: displayShader, variant: look})
		for _, srgb := range []bool{false, true} {
			for _, shader := range []shader{skyShader, sliceShader, cloudShader} {
				keys = append(keys, programKey{shader: shader, srgb: srgb, variant: look})
			}
			for _, extra := range []variant{0, withTint, withLight, withTint | withLight} {
				keys = append(keys, programKey{shader: meshShader, srgb: srgb, variant: look | extra})
			}
		}
	}
	keys = append(keys, programKey{shader: backdropShader}, programKey{shader: outlineShader})
	for _, m := range everyKindOfMaterial() {
		keys = append(keys, programKey{shader: materialShader, macros: inputsOf(&m).macros()})
	}
	return keys
}

// everyKindOfMaterial takes each branch of the material's shaders at least once.
func everyKindOfMaterial() []view.Material {
	flat := func(f formats.Format) *texture.Texture { return must(texture.New(desc(texture.Kind2D, f, 4, 4, 1, 1))) }
	bare := view.NewMaterial()
	heights := bare
	heights.Inputs[view.HeightSlot].Texture = flat(formats.R8Unorm)
	full := bare
	full.Alpha = view.Blended
	for slot := range view.SlotCount {
		full.Inputs[slot].Texture = flat(formats.R8G8Unorm)
	}
	older := full
	older.Shading, older.Alpha = view.SpecularGloss, view.Tested
	older.Inputs[view.HeightSlot].Texture = nil
	older.Inputs[view.NormalSlot] = view.Input{Texture: flat(formats.R16G16B16A16Float), Packing: texture.PackingObject}
	return []view.Material{bare, heights, full, older}
}

func TestEveryShaderVariantIsValidGLSL330(t *testing.T) {
	validator := testenv.GLSLang.Command(t)
	folder := t.TempDir()
	unused := map[string]bool{}
	for _, entry := range must(shaderFiles.ReadDir("shaders")) {
		unused[strings.TrimSuffix(entry.Name(), ".glsl")] = true
	}
	var paths []string
	for i, key := range everyProgram() {
		for stage, files := range map[string]string{"vert": key.shader.vertex, "frag": key.shader.fragment} {
			path := filepath.Join(folder, fmt.Sprintf("%d.%s", i, stage))
			check(t, os.WriteFile(path, []byte(must(key.source(files))), 0o600))
			paths = append(paths, path)
			for _, name := range strings.Fields("common " + files) {
				delete(unused, name)
			}
		}
	}
	if said, err := exec.Command(validator, paths...).CombinedOutput(); err != nil {
		faults := regexp.MustCompile(`(?m)^.*\n(ERROR.*\n)+`).FindAllString(string(said), 5)
		t.Errorf("%v:\n%s", err, strings.Join(faults, ""))
	}
	if len(unused) > 0 {
		t.Errorf("everyProgram leaves out %v", unused)
	}
}

func TestTheDriverLinksEveryShaderVariant(t *testing.T) {
	c := gpu(t)
	for _, key := range everyProgram() {
		check(t, c.do(func() error {
			id, err := link(key)
			gl.DeleteProgram(id)
			return err
		}))
	}
}

// make test-drivers says which driver it has asked Mesa for. A variable that Mesa ignored would go unnoticed.
func TestTheDriverIsTheOneAskedFor(t *testing.T) {
	c := gpu(t)
	var version string
	check(t, c.do(func() error {
		version = gl.GoStr(gl.GetString(gl.VERSION))
		return nil
	}))
	has := c.caps.extensions
	switch os.Getenv("TEXELIER_DRIVER") {
	case "zink":
		if c.caps.software {
			t.Errorf("%s takes the software path", c.Limits().Name)
		}
	case "mac":
		if c.caps.software || !strings.HasPrefix(version, "4.1") || has[extBPTC] || has[extES3] || has[extASTC] {
			t.Errorf("%s, %s, has more than a Mac", c.Limits().Name, version)
		}
	default:
		t.Skip("TEXELIER_DRIVER is not set")
	}
}
