package render

import (
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// sampled is the part of a source that the 3D view filters: one chain of a 2D texture, or one level of a
// cube or a volume. The GPU copies it from the source's own format, upright, into one that it can filter quickly.
type sampled struct {
	ctx    *Context
	source tileSource
	part   sampledPart

	texture *resource
	levels  *resource // holds each level's number; made when it is first wanted
}

type sampledPart struct {
	first     texture.Surface
	chain     bool
	reduction int
	flip      texture.Flip
}

func partFor(s *view.Scene, d texture.Desc) sampledPart {
	p := sampledPart{first: s.Surface, chain: s.Shape.Mesh(), reduction: s.Reduction(d), flip: s.Flip}
	if p.first.Face, p.first.Slice = 0, 0; p.chain {
		p.first.Level = 0
	}
	return p
}

func (s *sampled) free() {
	for _, r := range []*resource{s.texture, s.levels} {
		if r != nil {
			r.free()
		}
	}
	*s = sampled{ctx: s.ctx}
}

// update brings the copy up to date, where it can by copying only what an edit changed.
func (s *sampled) update(source tileSource, scene *view.Scene) (err error) {
	d := source.desc()
	if err := d.CheckSurface(scene.Surface); err != nil {
		return err
	}
	part := partFor(scene, d)
	if part == s.part && source == s.source {
		return nil
	}
	changes, related := source.changesSince(s.source)
	if related = related && part == s.part; !related {
		s.free()
		if s.texture, err = s.ctx.newSampled(part, d); err != nil {
			return err
		}
	}
	s.source, s.part = source, part
	changed := bySurface(changes)
	for to := range s.texture.spec.Surfaces() {
		from, span := s.origin(to, d)
		areas := changed[from]
		if !related {
			areas = []image.Rectangle{d.Whole(from).Rectangle}
		}
		if err := s.copyAreas(to, from, areas, span); err != nil {
			s.free()
			return err
		}
	}
	return nil
}

func (c *Context) newSampled(part sampledPart, d texture.Desc) (*resource, error) {
	e := d.Extent(part.first.Level + part.reduction)
	held := texture.Desc{Kind: d.Kind, Width: e.Width, Height: e.Height, Depth: e.Depth, Layers: 1, Levels: 1, Format: formats.R32G32B32A32Float}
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
func (s *sampled) origin(to texture.Surface, d texture.Desc) (from texture.Surface, span int) {
	from, level := s.part.first, s.part.first.Level+s.part.reduction+to.Level
	if s.part.chain {
		from.Level = min(level, d.Levels-1)
	}
	span = 1 << (level - from.Level)
	depth := d.Extent(from.Level).Depth
	if from.Face, from.Slice = to.Face, min(to.Slice*span, depth-1); s.part.flip&texture.FlipZ != 0 {
		from.Slice = depth - 1 - from.Slice
	}
	return from, span
}

func (s *sampled) copyAreas(to, from texture.Surface, areas []image.Rectangle, span int) error {
	e := s.texture.spec.Extent(to.Level)
	for _, chunk := range chunks(areas, span, chunkEdge, s.source.desc().Whole(from).Rectangle) {
		f := fetch{surface: from, first: chunk.Min, span: span, taps: min(span, 4), onto: to, flip: s.part.flip}
		if f.pixels = s.part.flip.Mirror(reduced(chunk, span).Intersect(e.Bounds()), e); f.pixels.Empty() {
			continue
		}
		if err := s.ctx.fetchChunk(s.source, chunk, s.texture, f); err != nil {
			return err
		}
		if chunk.Dx()*chunk.Dy() > 1<<18 {
			gl.Finish() // or the chunks would queue up in memory
		}
	}
	return nil
}

// numbered returns a texture of the copy's size whose levels hold their numbers in the source, in 15ths.
func (s *sampled) numbered() (_ *resource, err error) {
	if s.levels != nil {
		return s.levels, nil
	}
	spec := s.texture.spec
	spec.Format = formats.R8Unorm
	storage, _ := nativeStorage(spec.Format)
	if s.levels, err = s.ctx.allocate(spec, storage); err != nil {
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
