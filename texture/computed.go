package texture

import (
	"image"

	"github.com/texelier/texelier/formats"
)

// regionSource is a Source that can give a rectangle of whole blocks at once.
type regionSource interface {
	region(s Surface, r image.Rectangle) (formats.Image, error)
}

func (t *Texture) region(s Surface, r image.Rectangle) (formats.Image, error) {
	im, _, err := t.Region(s, r)
	return im, err
}

// computed is the Source of a Computed texture.
type computed struct {
	desc    Desc
	compute func(Area) (formats.Image, error)
}

// Computed returns a texture whose bytes are made whenever they are read. The function gets
// whole blocks, must be safe for concurrent use, and may return bytes that are not its own.
func Computed(d Desc, region func(Area) (formats.Image, error)) (*Texture, error) {
	return FromSource(d, &computed{d, region})
}

func (c *computed) region(s Surface, r image.Rectangle) (formats.Image, error) {
	return c.compute(Area{s, r})
}

// ReadAt computes the whole rows that the bytes lie in, slice by slice.
func (c *computed) ReadAt(s Subresource, dst []byte, offset int64) error {
	l := c.desc.Layout(s.Level)
	pitch := int64(l.Pitch)
	for len(dst) > 0 {
		slice, at := int(offset/l.SlicePitch), offset%l.SlicePitch
		end := min(at+int64(len(dst)), l.SlicePitch)
		firstRow, lastRow := int(at/pitch), int((end-1)/pitch)
		r := c.desc.texelsOf(s.Level, image.Rect(0, firstRow, l.Pitch, lastRow+1))
		im, err := c.region(Surface{s, slice}, r)
		if err != nil {
			return err
		}
		top := bytePlace(c.desc.Format, r.Min).Y
		for at < end {
			row := im.Data[(int(at/pitch)-top)*im.Pitch:][:pitch]
			run := int64(copy(dst, row[at%pitch:]))
			dst = dst[run:]
			offset += run
			at += run
		}
	}
	return nil
}

// Rearranged returns a texture each of whose surfaces is one of t's of the same size.
func (t *Texture) Rearranged(d Desc, from func(Surface) Surface) (*Texture, error) {
	made, err := Computed(d, func(a Area) (formats.Image, error) { return t.region(from(a.Surface), a.Rectangle) })
	if err != nil {
		return nil, err
	}
	made.Meta = t.Meta
	made.backing = t.backing
	if d.Kind != KindCube {
		made.Meta.Missing = [CubeFaces]bool{}
	}
	return made, nil
}

// Relabelled returns the same bytes in another format with the same blocks, or with other facts.
func (t *Texture) Relabelled(f formats.Format, m Meta) (*Texture, error) {
	if f.Block() != t.desc.Format.Block() {
		return nil, ErrUnsupported
	}
	d := t.desc
	d.Format = f
	made, err := FromSource(d, t)
	if err != nil {
		return nil, err
	}
	made.Meta = m
	made.backing = t.backing
	return made, nil
}
