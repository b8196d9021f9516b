package render

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// The Material view is drawn into a canvas of its own, which is then copied to the screen. So a scene that has not
// changed costs only that copy, and one that moves can be drawn smaller when the GPU is slow.

const (
	// draftTime is what a draft may take, which leaves the rest of a twentieth of a second to the window.
	draftTime = 22 * time.Millisecond
	// leastScale is the smallest share of its width that a draft is drawn at.
	leastScale = 0.2
	// smoothSamples is how many samples a pixel of a final picture has.
	smoothSamples = 4
)

// studio draws a [view.MaterialScene], and keeps what the next one can reuse.
type studio struct {
	ctx      *Context
	maps     mapCache
	mesh     *mesh.Mesh
	geometry geometry
	albedo   *resource
	dark     *texture.Texture // the environment of a scene that has none

	plain, smooth canvasWithDepth

	// What plain holds, in its top left corner.
	drawn      view.MaterialScene
	background color.RGBA
	size       image.Point
	final      bool

	draftScale float64 // 0 until a draft has been timed
	quick      bool    // the last final picture took no longer than a draft may
}

// canvasWithDepth is something to draw meshes into.
type canvasWithDepth struct{ colour, depth *resource }

func (c *canvasWithDepth) free() {
	for _, r := range []*resource{c.colour, c.depth} {
		if r != nil {
			r.free()
		}
	}
	*c = canvasWithDepth{}
}

// attach makes the canvas anew if it has another size.
func (c *canvasWithDepth) attach(ctx *Context, size image.Point, samples int) (err error) {
	if c.depth == nil || c.colour.spec.Extent(0).Bounds().Max != size {
		c.free()
		c.colour, err = ctx.newTarget(formats.R8G8B8A8Unorm, size, samples)
		if err != nil {
			return err
		}
		c.depth, err = ctx.newTarget(formats.S8D24, size, samples)
		if err != nil {
			return err
		}
	}
	c.depth.attach(gl.FRAMEBUFFER, texture.Surface{})
	c.colour.attach(gl.FRAMEBUFFER, texture.Surface{})
	return nil
}

// newTarget is newCanvas with several samples a pixel. It counts as written.
func (c *Context) newTarget(f formats.Format, size image.Point, samples int) (*resource, error) {
	spec := flatSpec(f, size)
	spec.Samples = samples
	s, _ := nativeStorage(f)
	r, err := c.allocate(spec, s)
	if err == nil {
		r.written[texture.Surface{}] = true
	}
	return r, err
}

func newStudio(c *Context) studio { return studio{ctx: c, maps: mapCache{ctx: c}} }

func (s *studio) free() {
	s.maps.free()
	s.ctx.freeGeometry(&s.geometry)
	s.plain.free()
	s.smooth.free()
	if s.albedo != nil {
		s.albedo.free()
	}
	*s = studio{ctx: s.ctx, maps: s.maps, draftScale: s.draftScale}
}

// holds reports whether the canvas has a scene, at whatever quality.
func (s *studio) holds(scene view.MaterialScene, background color.RGBA) bool {
	scene.Hurried = s.drawn.Hurried
	return scene.Shot == s.drawn.Shot && background == s.background &&
		slices.Equal(scene.Materials[0], s.drawn.Materials[0]) && slices.Equal(scene.Materials[1], s.drawn.Materials[1])
}

// prepare draws the scene into the canvas: a new one as a draft unless the GPU is quick, and the same one again in
// full unless it is being dragged. It reports whether there is no better picture to be had.
func (s *studio) prepare(scene view.MaterialScene, background color.RGBA) (complete bool, err error) {
	again := s.holds(scene, background)
	if again && (s.final || scene.Hurried) {
		return true, nil
	}
	s.drawn = view.MaterialScene{}
	shading, err := s.load(scene)
	if err != nil {
		return false, err
	}
	defer detach()
	s.final = again || s.quick
	if s.final {
		err = s.drawFinal(shading, background)
	} else {
		err = s.drawDraft(shading, background)
	}
	if err != nil {
		return false, err
	}
	s.drawn, s.background = scene, background
	s.drawn.Materials = [2][]view.Material{slices.Clone(scene.Materials[0]), slices.Clone(scene.Materials[1])}
	return s.final || scene.Hurried, nil
}

// drawDraft draws at the scale that the last draft's time suggests.
func (s *studio) drawDraft(shading shading, background color.RGBA) error {
	full := shading.Area.Size()
	if s.draftScale == 0 {
		s.draftScale = 1
		if s.ctx.caps.software {
			s.draftScale = 0.5
		}
	}
	s.size = image.Pt(int(math.Ceil(float64(full.X)*s.draftScale)), int(math.Ceil(float64(full.Y)*s.draftScale)))
	if err := s.plain.attach(s.ctx, full, 1); err != nil {
		return err
	}
	took, err := s.timed(shading, background)
	if took > 0 {
		s.draftScale = nextScale(s.draftScale, took)
	}
	return err
}

// timed draws, and returns how long that took, or 0 if it had to compile a program.
func (s *studio) timed(shading shading, background color.RGBA) (time.Duration, error) {
	gl.Finish() // so that uploads do not count
	programs, start := len(s.ctx.programs), time.Now()
	err := shading.draw(s.size, background)
	gl.Finish()
	if len(s.ctx.programs) > programs {
		return 0, err
	}
	return time.Since(start), err
}

// nextScale moves halfway to the scale at which a draft would take draftTime, unless it is near that already.
func nextScale(scale float64, took time.Duration) float64 {
	const slack = 1.25
	spare := float64(draftTime) / float64(max(took, time.Microsecond))
	if spare > 1/slack && spare < slack {
		return scale
	}
	return min(max(scale*math.Pow(spare, 0.25), leastScale), 1)
}

func (s *studio) drawFinal(shading shading, background color.RGBA) error {
	s.size = shading.Area.Size()
	samples := min(smoothSamples, s.ctx.caps.limits.MaxSamples, s.ctx.caps.depthSamples)
	if err := s.plain.attach(s.ctx, s.size, 1); err != nil {
		return err
	}
	if err := s.smooth.attach(s.ctx, s.size, samples); err != nil {
		return err
	}
	took, err := s.timed(shading, background)
	if err != nil {
		return err
	}
	s.quick = took > 0 && took < draftTime
	detach()
	resolve := fetch{pixels: image.Rectangle{Max: s.size}, span: 1, taps: 1}
	return s.smooth.colour.fetchInto(s.plain.colour, resolve)
}

// load puts all that a scene needs on the GPU.
func (s *studio) load(scene view.MaterialScene) (sh shading, err error) {
	if err := checkScene(scene); err != nil {
		return sh, err
	}
	if err := s.loadConstants(); err != nil {
		return sh, err
	}
	if scene.Environment.Reflections == nil {
		scene.Environment = view.Environment{Reflections: s.dark, Irradiance: s.dark}
		scene.ShowSky = false
	}
	sh = shading{studio: s, Shot: scene.Shot}
	keys := []mapKey{keyOf(sh.Environment.Reflections), keyOf(sh.Environment.Irradiance)}
	for side, materials := range scene.Materials {
		for i := range materials {
			in := inputsOf(&materials[i])
			sh.sides[side] = append(sh.sides[side], in)
			keys = append(keys, in.maps...)
		}
	}
	if scene.Mesh != s.mesh {
		s.ctx.freeGeometry(&s.geometry)
		s.mesh, s.geometry = scene.Mesh, s.ctx.uploadMesh(scene.Mesh)
	}
	return sh, s.maps.hold(keys)
}

func keyOf(t *texture.Texture) mapKey {
	return mapKey{texture: t, format: t.Desc().Format.DefaultView()}
}

func checkScene(scene view.MaterialScene) error {
	isCube := func(t *texture.Texture) bool { return t != nil && t.Desc().Kind == texture.KindCube }
	switch light := scene.Environment; {
	case scene.Mesh == nil:
		return errors.New("render: the material's scene has no mesh")
	case len(scene.Materials[0]) != len(scene.Mesh.Parts),
		scene.Materials[1] != nil && len(scene.Materials[1]) != len(scene.Mesh.Parts):
		return errors.New("render: each part of the mesh needs one material")
	case light != view.Environment{} && (!isCube(light.Reflections) || !isCube(light.Irradiance)):
		return errors.New("render: an environment is two cubes")
	}
	for _, m := range slices.Concat(scene.Materials[0], scene.Materials[1]) {
		if slices.ContainsFunc(m.Inputs[:], func(in view.Input) bool { return isCube(in.Texture) }) {
			return errors.New("render: a material cannot sample a cube")
		}
	}
	return nil
}

// loadConstants makes what no scene changes.
func (s *studio) loadConstants() error {
	if s.albedo != nil {
		return nil
	}
	table, err := albedoTable()
	if err != nil {
		return err
	}
	black := flatSpec(formats.R8G8B8A8Unorm, image.Pt(1, 1)).Desc
	black.Kind = texture.KindCube
	s.dark, err = texture.New(black)
	if err != nil {
		return err
	}
	storage, _ := nativeStorage(table.Format)
	s.albedo, err = s.ctx.stageAs(storage, table, table.Bounds())
	return err
}

// show stretches what has been drawn over the scene's area of the framebuffer.
func (s *studio) show() error {
	asStored := view.Display{Alpha: view.Ignored}.Look(formats.R8G8B8A8Unorm, texture.Meta{}, view.Backdrop{})
	p, err := s.ctx.useLook(programKey{shader: displayShader}, asStored)
	if err != nil {
		return err
	}
	area := s.drawn.Area
	filter := view.Point
	if s.size != area.Size() {
		filter = view.Bilinear
	}
	s.plain.colour.bindFiltered(filter, view.Clamped)
	// The middles of the outer pixels meet, so that nothing is read from beside a draft.
	stretch := func(from, to int) (atCorner, perPixel float64) {
		step := float64(from-1) / float64(max(to-1, 1))
		return (0.5 - step/2) / float64(to), step / float64(to)
	}
	u, du := stretch(s.size.X, area.Dx())
	v, dv := stretch(s.size.Y, area.Dy())
	p.setPoint("corner", area.Min)
	p.setPair("uvAtCorner", u, v)
	p.setPair("uvPerPixel", du, dv)
	drawOver(area)
	return nil
}
