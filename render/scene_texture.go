package render

import (
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// sceneTexture is the part of a source that the 3D view filters: one chain of a 2D texture or a cube, or one level
// of a cube or a volume. The GPU copies it from the source's own format, upright, into one that it can filter quickly.
type sceneTexture struct {
	ctx    *Context
	source tileSource
	part   scenePart

	texture *resource
	levels  *resource // holds each level's number; made when it is first wanted
}

// scenePart says what a sceneTexture copies.
type scenePart struct {
	first     texture.Surface
	chain     bool // all levels from first on, and not that one alone
	reduction int  // how many times it is halved
	flip      texture.Flip
}

func partFor(s *view.Scene, d texture.Desc) scenePart {
	p := scenePart{first: s.Surface, chain: s.SamplesLevels(), reduction: s.Reduction(d), flip: s.Flip}
	p.first.Face, p.first.Slice = 0, 0
	if p.chain {
		p.first.Level = 0
	}
	return p
}

func (s *sceneTexture) free() {
	for _, r := range []*resource{s.texture, s.levels} {
		if r != nil {
			r.free()
		}
	}
	*s = sceneTexture{ctx: s.ctx}
}

// update brings the copy up to date, where it can by copying only what an edit changed.
func (s *sceneTexture) update(source tileSource, scene *view.Scene) (err error) {
	d := source.desc()
	if err := d.CheckSurface(scene.Surface); err != nil {
		return err
	}
	part := partFor(scene, d)
	if part == s.part && source == s.source {
		return nil
	}
	changes, related := source.changesSince(s.source)
	incremental := related && part == s.part
	if !incremental {
		s.free()
		s.texture, err = s.ctx.allocateScenePart(part, d)
		if err != nil {
			return err
		}
	}
	s.source, s.part = source, part
	changed := bySurface(changes)
	for to := range s.texture.spec.Surfaces() {
		from, span := s.origin(to, d)
		areas := changed[from]
		if !incremental {
			areas = []image.Rectangle{d.Whole(from).Rectangle}
		}
		if err := s.copyAreas(to, from, areas, span); err != nil {
			s.free()
			return err
		}
	}
	return nil
}

func (c *Context) allocateScenePart(part scenePart, d texture.Desc) (*resource, error) {
	e := d.Extent(part.first.Level + part.reduction)
	held := texture.Desc{
		Kind: d.Kind, Format: formats.R32G32B32A32Float,
		Width: e.Width, Height: e.Height, Depth: e.Depth, Layers: 1, Levels: 1,
	}
	if part.chain {
		held.Levels = max(d.Levels-part.reduction, 1)
	}
	if d.Format.FitsRGBA8() {
		held.Format = formats.R8G8B8A8Unorm.WithSRGB(d.Format.SRGB())
	}
	storage, _ := nativeStorage(held.Format)
	return c.allocate(device.Spec{Desc: held}, storage)
}

// origin returns the source's surface that one of the copy is made from, and how many texels a side become one.
func (s *sceneTexture) origin(to texture.Surface, d texture.Desc) (from texture.Surface, span int) {
	from = s.part.first
	level := from.Level + s.part.reduction + to.Level
	if s.part.chain {
		from.Level = min(level, d.Levels-1)
	}
	span = 1 << (level - from.Level)
	depth := d.Extent(from.Level).Depth
	from.Face = to.Face
	from.Slice = min(to.Slice*span, depth-1)
	if s.part.flip&texture.FlipZ != 0 {
		from.Slice = depth - 1 - from.Slice
	}
	return from, span
}

// copyAreas fills the pixels of a surface of the copy that some areas of the source's surface have a part in.
func (s *sceneTexture) copyAreas(to, from texture.Surface, areas []image.Rectangle, span int) error {
	const (
		maxTaps    = 4
		largeChunk = 1 << 18 // texels
	)
	e := s.texture.spec.Extent(to.Level)
	bounds := s.source.desc().Whole(from).Rectangle
	for _, chunk := range chunks(areas, span, chunkEdge, bounds) {
		pixels := s.part.flip.Mirror(reduced(chunk, span).Intersect(e.Bounds()), e)
		if pixels.Empty() {
			continue
		}
		f := fetch{
			surface: from,
			first:   chunk.Min,
			pixels:  pixels,
			span:    span,
			taps:    min(span, maxTaps),
			onto:    to,
			flip:    s.part.flip,
		}
		if err := s.ctx.fetchChunk(s.source, chunk, s.texture, f); err != nil {
			return err
		}
		if chunk.Dx()*chunk.Dy() > largeChunk {
			gl.Finish() // or the chunks would queue up in memory
		}
	}
	return nil
}

// levelNumbers returns a texture of the copy's size whose levels hold their numbers in the source, in 15ths.
func (s *sceneTexture) levelNumbers() (_ *resource, err error) {
	if s.levels != nil {
		return s.levels, nil
	}
	spec := s.texture.spec
	spec.Format = formats.R8Unorm
	storage, _ := nativeStorage(spec.Format)
	s.levels, err = s.ctx.allocate(spec, storage)
	if err != nil {
		return nil, err
	}
	for surface := range spec.Surfaces() {
		s.levels.attach(gl.FRAMEBUFFER, surface)
		gl.ClearColor(float32(surface.Level+s.part.reduction)/15, 0, 0, 1)
		gl.Clear(gl.COLOR_BUFFER_BIT)
	}
	detach()
	return s.levels, nil
}
