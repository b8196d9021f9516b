package render

import (
	"image"
	"image/color"
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/render/view"
)

// shading is a material's scene whose mesh and textures are on the GPU.
type shading struct {
	view.Shot
	studio *studio
	sides  [2][]inputs // for each part of the mesh
}

// The texture units of a material's program.
const (
	reflectionsUnit = iota
	irradianceUnit
	albedoUnit
	firstMapUnit
)

// draw fills the top left corner of the framebuffer, of some size, with the whole scene.
func (s shading) draw(size image.Point, background color.RGBA) error {
	ctx := s.studio.ctx
	viewport(image.Rectangle{Max: size})
	for _, on := range []uint32{gl.SCISSOR_TEST, gl.TEXTURE_CUBE_MAP_SEAMLESS} {
		gl.Enable(on)
		defer gl.Disable(on)
	}
	scissor(image.Rectangle{Max: size})
	behind := unitColour(background)
	gl.ClearColor(behind[0], behind[1], behind[2], 1)
	gl.ClearDepth(1)
	gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT)
	s.bindLights()
	if s.ShowSky {
		if err := s.drawBackdrop(); err != nil {
			return err
		}
	}

	gl.Enable(gl.DEPTH_TEST)
	defer gl.Disable(gl.DEPTH_TEST)
	gl.FrontFace(gl.CW) // row 0 is the top, which mirrors every triangle
	defer gl.FrontFace(gl.CCW)
	gl.BindVertexArray(s.studio.geometry.array)
	defer gl.BindVertexArray(ctx.noVertices)
	if s.sides[1] == nil {
		return s.drawMesh(s.sides[0])
	}
	divider := min(max(s.Divider*size.X/s.Area.Dx(), 0), size.X)
	scissor(image.Rect(0, 0, divider, size.Y))
	if err := s.drawMesh(s.sides[0]); err != nil {
		return err
	}
	scissor(image.Rect(divider, 0, size.X, size.Y))
	return s.drawMesh(s.sides[1])
}

func scissor(r image.Rectangle) {
	gl.Scissor(int32(r.Min.X), int32(r.Min.Y), int32(r.Dx()), int32(r.Dy()))
}

func (s shading) bindLights() {
	gl.ActiveTexture(gl.TEXTURE0 + albedoUnit)
	s.studio.albedo.bindFiltered(view.Bilinear, view.Clamped)
	gl.ActiveTexture(gl.TEXTURE0 + irradianceUnit)
	s.studio.maps.find(keyOf(s.Environment.Irradiance)).bindFiltered(view.Bilinear, view.Clamped)
	gl.ActiveTexture(gl.TEXTURE0 + reflectionsUnit)
	s.studio.maps.find(keyOf(s.Environment.Reflections)).bindFiltered(view.Trilinear, view.Clamped)
}

// useStudio makes current a program that includes studio.glsl, and sets that file's uniforms.
func (s shading) useStudio(key programKey) (*program, error) {
	p, err := s.studio.ctx.useProgram(key)
	if err != nil {
		return nil, err
	}
	sin, cos := math.Sincos(s.Turn * math.Pi / 180)
	p.setInt("reflections", reflectionsUnit)
	p.setFloat("lastLevel", float64(s.Environment.Reflections.Desc().Levels-1))
	p.setFloat("sky", s.Sky)
	p.setPair("skyTurn", cos, sin)
	p.setFloat("gain", math.Exp2(s.Exposure))
	p.setInt("toneMap", int(s.ToneMap))
	return p, nil
}

func (s shading) drawBackdrop() error {
	const squares = 40
	p, err := s.useStudio(programKey{shader: backdropShader})
	if err != nil {
		return err
	}
	p.setInt("squares", squares)
	p.setPair("reach", float64(s.Area.Dx())/2/s.SkyFocal, float64(s.Area.Dy())/2/s.SkyFocal)
	gl.DrawArrays(gl.TRIANGLES, 0, squares*squares*6)
	return nil
}

// drawMesh draws the parts that blend after the others, and in no order among themselves.
func (s shading) drawMesh(materials []inputs) error {
	for _, blended := range []bool{false, true} {
		for i, m := range materials {
			if (m.Alpha == view.Blended) != blended {
				continue
			}
			if err := s.useMaterial(m); err != nil {
				return err
			}
			drawSides(s.Mesh.Parts[i], m.Material)
		}
	}
	return nil
}

func (s shading) useMaterial(m inputs) error {
	p, err := s.useStudio(programKey{shader: materialShader, macros: m.macros()})
	if err != nil {
		return err
	}
	halfWidth, halfHeight := float64(s.Area.Dx())/2, float64(s.Area.Dy())/2
	p.setVector("lens", [4]float32{
		float32(s.Focal / halfWidth), float32(-s.Focal / halfHeight),
		float32(s.PanX / halfWidth), float32(s.PanY / halfHeight),
	})
	p.setAxes("axes", s.Axes)
	p.setFloat("eyeDistance", view.EyeDistance)
	p.setFloat("repeats", s.Repeats)
	p.setInt("irradiance", irradianceUnit)
	p.setInt("albedoTable", albedoUnit)
	p.setDirection("toSun", s.ToSun)
	p.setFloat("sun", s.Sun)
	p.setFloat("threshold", m.Threshold)
	p.setBool("gloss", m.Gloss)
	m.bind(p, &s.studio.maps, s.Filter, firstMapUnit)
	return nil
}

// drawSides blends a part's back before its front, which is the right order for a convex one.
func drawSides(part mesh.Part, m *view.Material) {
	if m.Alpha == view.Blended {
		gl.Enable(gl.BLEND)
		defer gl.Disable(gl.BLEND)
		gl.BlendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE)
		gl.DepthMask(false)
		defer gl.DepthMask(true)
	}
	culled := []uint32{gl.BACK}
	if m.DoubleSided {
		culled = []uint32{gl.BACK, gl.FRONT} // the front first, since it hides most of the back
	}
	if m.DoubleSided && m.Alpha == view.Blended {
		culled = []uint32{gl.FRONT, gl.BACK}
	}
	gl.Enable(gl.CULL_FACE)
	defer gl.Disable(gl.CULL_FACE)
	defer gl.CullFace(gl.BACK)
	for _, side := range culled {
		gl.CullFace(side)
		drawPart(part)
	}
}
