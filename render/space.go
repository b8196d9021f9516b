package render

import (
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// The 3D view: each shape's program, over the sceneTexture.

var (
	minFilters = [...]int32{
		view.Point:       gl.NEAREST_MIPMAP_NEAREST,
		view.Bilinear:    gl.LINEAR_MIPMAP_NEAREST,
		view.Trilinear:   gl.LINEAR_MIPMAP_LINEAR,
		view.Anisotropic: gl.LINEAR_MIPMAP_LINEAR,
	}
	wrapModes = [...]int32{
		view.Repeat:  gl.REPEAT,
		view.Mirror:  gl.MIRRORED_REPEAT,
		view.Clamped: gl.CLAMP_TO_EDGE,
		view.Border:  gl.CLAMP_TO_BORDER,
	}
	// meshVertices is six for each square that mesh.vert.glsl makes.
	meshVertices = [...]int32{view.Floor: 6, view.Plane: 6, view.Block: 6 * 6, view.Sphere: 64 * 32 * 6}
)

// bindFiltered binds the texture, and sets how it is sampled.
func (r *resource) bindFiltered(filter view.Filter, wrap view.Wrap) {
	magnify := int32(gl.LINEAR)
	anisotropy := 1
	switch filter {
	case view.Point:
		magnify = gl.NEAREST
	case view.Anisotropic:
		anisotropy = r.ctx.caps.anisotropy
	default:
	}
	gl.BindTexture(r.target, r.id)
	gl.TexParameteri(r.target, gl.TEXTURE_MIN_FILTER, minFilters[filter])
	gl.TexParameteri(r.target, gl.TEXTURE_MAG_FILTER, magnify)
	for _, axis := range []uint32{gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R} {
		gl.TexParameteri(r.target, axis, wrapModes[wrap])
	}
	if r.ctx.caps.anisotropy > 0 {
		gl.TexParameterf(r.target, gl.TEXTURE_MAX_ANISOTROPY, float32(anisotropy))
	}
}

// prepare does all that needs the framebuffer before the screen is attached to it.
func (s *sceneTexture) prepare(source tileSource, scene *view.Scene) error {
	if err := s.update(source, scene); err != nil {
		return err
	}
	if !scene.Shape.Mesh() || !scene.Tint {
		return nil
	}
	_, err := s.levelNumbers()
	return err
}

// draw draws a scene that has been prepared into the framebuffer.
func (s *sceneTexture) draw(scene *view.Scene, look view.Look) error {
	key := programKey{shader: skyShader, srgb: s.texture.format.SRGB()}
	draw := s.drawSky
	switch {
	case scene.Shape.Mesh():
		key.shader, draw = meshShader, s.drawMesh
		if scene.Tint {
			key.variant |= withTint
		}
		if scene.Lit {
			key.variant |= withLight
		}
	case scene.Shape == view.Slice:
		key.shader, draw = sliceShader, s.drawSlice
	case scene.Shape == view.Cloud:
		key.shader, draw = cloudShader, s.drawCloud
	}
	p, err := s.ctx.useLook(key, look)
	if err != nil {
		return err
	}
	p.setDirection("eye", scene.Eye)
	p.setDirection("right", scene.Right)
	p.setDirection("up", scene.Up)
	p.setDirection("forward", scene.Forward)
	p.setPair("middle", float64(scene.Area.Dx())/2, float64(scene.Area.Dy())/2)
	p.setFloat("focal", scene.Focal)
	r := scene.Rect
	p.setVector("rect", [4]float32{float32(r.X), float32(r.Y), float32(r.W), float32(r.H)})
	draw(p, scene)
	return nil
}

// proportions returns the copy's sides, with the longest as 1.
func (s *sceneTexture) proportions() (sides texture.Direction, longest float64) {
	d := s.texture.spec
	longest = float64(max(d.Width, d.Height, d.Depth))
	sides = texture.Direction{float64(d.Width) / longest, float64(d.Height) / longest, float64(d.Depth) / longest}
	return sides, longest
}

func (s *sceneTexture) drawMesh(p *program, scene *view.Scene) {
	if scene.Tint {
		gl.ActiveTexture(gl.TEXTURE1)
		wrap := scene.Wrap
		if wrap == view.Border { // which would read as level 0
			wrap = view.Clamped
		}
		s.levels.bindFiltered(scene.Filter, wrap)
		gl.ActiveTexture(gl.TEXTURE0)
		p.setInt("levels", 1)
		for i, tint := range view.LevelTints {
			p.setVector(element("tints", i), unitColour(tint))
		}
	}
	s.texture.bindFiltered(scene.Filter, scene.Wrap)
	sides, _ := s.proportions()
	p.setInt("shape", int(scene.Shape))
	p.setPair("aspect", sides[0], sides[1])
	p.setFloat("repeats", scene.Repeats)
	p.setFloat("lodBias", scene.Bias)
	p.setDirection("light", scene.Light)
	greenUp := 1.0
	if scene.GreenDown {
		greenUp = -1
	}
	p.setFloat("greenUp", greenUp)
	p.setBool("planar", !s.source.desc().Format.Has(formats.Blue) || scene.Planar)
	viewport(scene.Area)
	gl.Enable(gl.CULL_FACE) // every shape is convex, so this does the work of a depth buffer
	gl.DrawArrays(gl.TRIANGLES, 0, meshVertices[scene.Shape])
	gl.Disable(gl.CULL_FACE)
}

// bindLevel binds a copy that has only one level.
func (s *sceneTexture) bindLevel(sharp bool) {
	filter := view.Bilinear
	if sharp {
		filter = view.Point
	}
	s.texture.bindFiltered(filter, view.Clamped)
}

func (s *sceneTexture) drawSky(p *program, scene *view.Scene) {
	s.bindLevel(scene.Sharp)
	if scene.Rough() && !scene.Sharp {
		s.texture.bindFiltered(view.Trilinear, view.Clamped)
	}
	level := 0.0
	if scene.Rough() {
		level = scene.Roughness*float64(s.source.desc().Levels-1) - float64(s.part.reduction)
	}
	p.setFloat("ballLevel", max(level, 0))
	p.setBool("ball", scene.Shape == view.Ball)
	p.setBool("panorama", scene.Shape == view.Panorama)
	gl.Enable(gl.TEXTURE_CUBE_MAP_SEAMLESS)
	if scene.Shape == view.Panorama {
		drawOver(scene.Rect.Pixels().Intersect(scene.Area))
	} else {
		drawOver(scene.Area)
	}
	gl.Disable(gl.TEXTURE_CUBE_MAP_SEAMLESS)
}

func (s *sceneTexture) drawSlice(p *program, scene *view.Scene) {
	s.bindLevel(true)
	corner, across, down := scene.SlicePlane(s.source.desc().Extent(scene.Surface.Level))
	p.setDirection("corner", corner)
	p.setDirection("across", across)
	p.setDirection("down", down)
	drawOver(scene.Rect.Pixels().Intersect(scene.Area))
}

// maxRaySteps bounds the samples along any one ray of the cloud.
const maxRaySteps = 1024

func (s *sceneTexture) drawCloud(p *program, scene *view.Scene) {
	s.bindLevel(scene.Sharp)
	sides, longest := s.proportions()
	// A ray takes a step for each texel, within limits that keep a software renderer usable.
	const minSteps = 32
	maxSteps := float64(maxRaySteps)
	switch {
	case s.ctx.caps.software && scene.Hurried:
		maxSteps = 16
	case s.ctx.caps.software:
		maxSteps = 128
	}
	sides[2] = max(sides[2], 0.25) // a few slices would otherwise be a sheet of paper
	p.setDirection("reach", sides)
	p.setDirection("cut", scene.Cut)
	p.setFloat("density", scene.Density)
	steps := min(max(longest, minSteps), maxSteps)
	diagonal := math.Sqrt(sides[0]*sides[0] + sides[1]*sides[1] + sides[2]*sides[2])
	mostSteps := min(math.Ceil(steps*diagonal), maxRaySteps)
	p.setFloat("steps", steps)
	p.setFloat("mostSteps", mostSteps)
	p.setBool("byBrightness", scene.ByBrightness)
	s.ctx.drawInBands(scene.Area, int(mostSteps))
}
