package render

import (
	"embed"
	"fmt"
	"image"
	"strconv"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/texture"
)

//go:embed shaders/*.glsl
var shaderFiles embed.FS

// shader names the files under shaders/ that are joined, after common.glsl, into each of a program's two stages.
// Spaces separate the names.
type shader struct{ vertex, fragment string }

var (
	fetchShader   = shader{"cover.vert", "fetch.frag"}
	displayShader = shader{"cover.vert", "tone look display.frag"}
	meshShader    = shader{"camera mesh.vert", "tone look camera mesh.frag"}
	skyShader     = shader{"cover.vert", "tone look camera sky.frag"}
	sliceShader   = shader{"cover.vert", "tone look slice.frag"}
	cloudShader   = shader{"cover.vert", "tone look camera cloud.frag"}
	sceneShader   = shader{"scene.vert", "scene.frag"}

	materialShader = shader{"material.vert", "tone studio inputs material.frag"}
	backdropShader = shader{"tone studio backdrop.vert", "flat.frag"}
	outlineShader  = shader{"outline.vert", "flat.frag"}
)

// scalar is the GLSL prefix of a sampler's or an output's type.
type scalar string

const (
	scalarFloat scalar = ""
	scalarInt   scalar = "i"
	scalarUint  scalar = "u"
)

// variant is the optional parts of a shader.
type variant uint8

const (
	withCurve   variant = 1 << iota // exposure and the sRGB curve
	withExtras                      // swizzle, rebuilt blue, tone map, alpha test and marks
	withTint                        // a colour for each mip level
	withLight                       // the texture is a normal map
	plainColour                     // none of look.glsl's arithmetic
)

// variantNames are the macros that the shaders test, in the order of the bits.
var variantNames = [...]string{"CURVE", "EXTRAS", "TINT", "LIT", "PLAIN"}

// programKey is a shader and the definitions that it is compiled with.
type programKey struct {
	shader  shader
	target  uint32 // of the texture that it samples
	scalar  scalar
	srgb    bool
	variant variant
	macros  string // further lines that define some
}

var samplerNames = map[uint32]string{
	gl.TEXTURE_2D:                   "2D",
	gl.TEXTURE_2D_ARRAY:             "2DArray",
	gl.TEXTURE_3D:                   "3D",
	gl.TEXTURE_CUBE_MAP:             "Cube",
	gl.TEXTURE_2D_MULTISAMPLE:       "2DMS",
	gl.TEXTURE_2D_MULTISAMPLE_ARRAY: "2DMSArray",
}

// preamble returns the version line and the macros that the key stands for.
func (k programKey) preamble() string {
	text := fmt.Sprintf("#version 330 core\n#define VEC4 %svec4\n", k.scalar)
	if name, ok := samplerNames[k.target]; ok {
		text += fmt.Sprintf("#define SAMPLER %ssampler%s\n", k.scalar, name)
		text += fmt.Sprintf("#define TARGET_%s\n", strings.ToUpper(name))
	}
	if k.srgb {
		text += "#define SRGB\n"
	}
	for bit, name := range variantNames {
		if k.variant&(1<<bit) != 0 {
			text += "#define " + name + "\n"
		}
	}
	return text + k.macros
}

// source returns the text of a stage that is made of some files.
func (k programKey) source(files string) (string, error) {
	source := k.preamble()
	for _, name := range strings.Fields("common " + files) {
		text, err := shaderFiles.ReadFile("shaders/" + name + ".glsl")
		if err != nil {
			return "", err
		}
		source += string(text)
	}
	return source, nil
}

// program is a linked shader program, with the locations of the uniforms that have been set.
type program struct {
	id       uint32
	uniforms map[string]int32
}

// useProgram makes a program current, compiling it the first time.
func (c *Context) useProgram(key programKey) (*program, error) {
	p := c.programs[key]
	if p == nil {
		id, err := link(key)
		if err != nil {
			return nil, err
		}
		p = &program{id: id, uniforms: map[string]int32{}}
		c.programs[key] = p
	}
	gl.UseProgram(p.id)
	return p, nil
}

func link(key programKey) (uint32, error) {
	id := gl.CreateProgram()
	var log strings.Builder
	stages := map[uint32]string{gl.VERTEX_SHADER: key.shader.vertex, gl.FRAGMENT_SHADER: key.shader.fragment}
	for stage, files := range stages {
		source, err := key.source(files)
		if err != nil {
			gl.DeleteProgram(id)
			return 0, err
		}
		compiled := gl.CreateShader(stage)
		sources, free := gl.Strs(source + "\x00")
		gl.ShaderSource(compiled, 1, sources, nil)
		free()
		gl.CompileShader(compiled)
		log.WriteString(infoLog(compiled, gl.GetShaderInfoLog))
		gl.AttachShader(id, compiled)
		gl.DeleteShader(compiled)
	}
	gl.LinkProgram(id)
	var linked int32
	gl.GetProgramiv(id, gl.LINK_STATUS, &linked)
	if linked == gl.FALSE {
		log.WriteString(infoLog(id, gl.GetProgramInfoLog))
		gl.DeleteProgram(id)
		oneLine := strings.Join(strings.Fields(log.String()), " ")
		return 0, fmt.Errorf("render: the driver refused %s: %s", key.shader.fragment, oneLine)
	}
	return id, nil
}

func infoLog(id uint32, get func(id uint32, size int32, length *int32, text *uint8)) string {
	var text [1024]uint8
	var length int32
	get(id, int32(len(text)), &length, &text[0])
	return string(text[:length])
}

func (p *program) location(name string) int32 {
	at, ok := p.uniforms[name]
	if !ok {
		at = gl.GetUniformLocation(p.id, gl.Str(name+"\x00"))
		p.uniforms[name] = at
	}
	return at
}

func (p *program) setInt(name string, v int)       { gl.Uniform1i(p.location(name), int32(v)) }
func (p *program) setFloat(name string, v float64) { gl.Uniform1f(p.location(name), float32(v)) }

func (p *program) setBool(name string, v bool) {
	if v {
		p.setInt(name, 1)
	} else {
		p.setInt(name, 0)
	}
}

func (p *program) setPoint(name string, v image.Point) {
	gl.Uniform2i(p.location(name), int32(v.X), int32(v.Y))
}

func (p *program) setPair(name string, x, y float64) {
	gl.Uniform2f(p.location(name), float32(x), float32(y))
}

func (p *program) setVector(name string, v [4]float32) { gl.Uniform4fv(p.location(name), 1, &v[0]) }

func (p *program) setChannels(name string, v [4]int32) { gl.Uniform4iv(p.location(name), 1, &v[0]) }

func (p *program) setDirection(name string, v [3]float64) {
	gl.Uniform3f(p.location(name), float32(v[0]), float32(v[1]), float32(v[2]))
}

func (p *program) setMatrix(name string, rows [4][4]float32) {
	gl.UniformMatrix4fv(p.location(name), 1, true, &rows[0][0])
}

// setAxes sets a mat3 by its columns.
func (p *program) setAxes(name string, axes [3]texture.Direction) {
	var columns [3][3]float32
	for i, axis := range axes {
		columns[i] = [3]float32{float32(axis[0]), float32(axis[1]), float32(axis[2])}
	}
	gl.UniformMatrix3fv(p.location(name), 1, false, &columns[0][0])
}

// element returns the name of one uniform of an array.
func element(array string, index int) string { return array + "[" + strconv.Itoa(index) + "]" }
