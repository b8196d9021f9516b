package render

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// tileSource is what a view copies from: a resource, or else a texture's bytes, or nothing.
// Two equal values show the same texels, so a cache compares them to learn whether it is stale.
type tileSource struct {
	resource *resource
	texture  *texture.Texture
	revision uint64
	sample   int
	moving   bool
}

func (c *Context) sourceOf(side view.Side) (s tileSource, err error) {
	s = tileSource{
		texture:  side.Source.Texture,
		revision: side.Source.Revision,
		sample:   side.Look.Sample,
		moving:   side.Source.Moving,
	}
	if side.Source.Resource != nil {
		s.resource, err = c.resourceOf(side.Source.Resource)
	}
	return s, err
}

// isBytes reports whether the texels come from a texture's bytes.
func (s tileSource) isBytes() bool { return s.resource == nil && s.texture != nil }

func (s tileSource) empty() bool { return s.resource == nil && s.texture == nil }

// desc describes the source, with the typed format that its texels read as.
func (s tileSource) desc() texture.Desc {
	if s.resource == nil {
		d := s.texture.Desc()
		d.Format = d.Format.DefaultView()
		return d
	}
	d := s.resource.spec.Desc
	d.Format = s.resource.format
	return d
}

// changesSince returns where a source differs from an earlier one, if edits made one from the other.
func (s tileSource) changesSince(old tileSource) (areas []texture.Area, related bool) {
	if !s.isBytes() || !old.isBytes() {
		return nil, false
	}
	if s.revision != old.revision || s.texture.Meta.Missing != old.texture.Meta.Missing {
		return nil, false
	}
	return s.texture.Changes(old.texture)
}

// bySurface groups areas, and joins each to the one before where it continues that one downward.
func bySurface(areas []texture.Area) map[texture.Surface][]image.Rectangle {
	found := map[texture.Surface][]image.Rectangle{}
	for _, a := range areas {
		list := found[a.Surface]
		last := len(list) - 1
		if last >= 0 && list[last].Min.X == a.Min.X && list[last].Max == image.Pt(a.Max.X, a.Min.Y) {
			list[last].Max.Y = a.Max.Y
		} else {
			found[a.Surface] = append(list, a.Rectangle)
		}
	}
	return found
}

// reduced returns the pixels that some texels have a part in, at span texels to a pixel.
func reduced(texels image.Rectangle, span int) image.Rectangle {
	return image.Rectangle{Min: texels.Min.Div(span), Max: texels.Max.Add(image.Pt(span-1, span-1)).Div(span)}
}

// chunks widens areas to whole pixels of span texels, and cuts what lies within some bounds into pieces of at most
// edge.
func chunks(areas []image.Rectangle, span, edge int, bounds image.Rectangle) (list []image.Rectangle) {
	for _, r := range areas {
		r = reduced(r, span)
		r = image.Rectangle{Min: r.Min.Mul(span), Max: r.Max.Mul(span)}.Intersect(bounds)
		for y := r.Min.Y; y < r.Max.Y; y += edge {
			for x := r.Min.X; x < r.Max.X; x += edge {
				list = append(list, image.Rect(x, y, x+edge, y+edge).Intersect(r))
			}
		}
	}
	return list
}

// decodesFiles reports whether a viewer decodes a format on the CPU although
// OpenGL has it, because a software renderer would take many times as long.
func (c *Context) decodesFiles(f formats.Format) bool {
	return c.caps.software && storages[f.DefaultView()].slow
}

// fetchChunk copies from a source into a canvas. Of a texture's bytes it uploads just the chunk.
func (c *Context) fetchChunk(source tileSource, chunk image.Rectangle, canvas *resource, f fetch) error {
	f.sample = source.sample
	if source.resource != nil {
		return source.resource.fetchInto(canvas, f)
	}
	from, at, err := c.stage(source.texture, f.surface, chunk, c.decodesFiles(source.desc().Format))
	if err != nil {
		return err
	}
	defer from.free()
	f.surface = texture.Surface{}
	f.first = f.first.Sub(at)
	return from.fetchInto(canvas, f)
}
