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

type computed struct {
	desc Desc
	make func(Area) (formats.Image, error)
}

// Computed returns a texture whose bytes are made whenever they are read. The function gets
// whole blocks, must be safe for concurrent use, and may return bytes that are not its own.
func Computed(d Desc, region func(Area) (formats.Image, error)) (*Texture, error) {
	return FromSource(d, &computed{d, region})
}

func (c *computed) region(s Surface, r image.Rectangle) (formats.Image, error) {
	return c.make(Area{s, r})
}

func (c *computed) ReadAt(s Subresource, dst []byte, offset int64) error {
	l := c.desc.Layout(s.Level)
	for len(dst) > 0 {
		within := offset % l.SlicePitch
		end := min(within+int64(len(dst)), l.SlicePitch)
		r := c.desc.texelsOf(s.Level, image.Rect(0, int(within/int64(l.Pitch)), l.Pitch, int((end-1)/int64(l.Pitch))+1))
		im, err := c.region(Surface{s, int(offset / l.SlicePitch)}, r)
		if err != nil {
			return err
		}
		for top := r.Min.Y / c.desc.Format.Block().Height; within < end; {
			run := int64(copy(dst, im.Data[(int(within/int64(l.Pitch))-top)*im.Pitch:][within%int64(l.Pitch):l.Pitch]))
			dst, offset, within = dst[run:], offset+run, within+run
		}
	}
	return nil
}

// Rearranged returns a texture each of whose surfaces is one of t's of the same size.
func (t *Texture) Rearranged(d Desc, from func(Surface) Surface) (*Texture, error) {
	made, err := Computed(d, func(a Area) (formats.Image, error) { return t.region(from(a.Surface), a.Rectangle) })
	if err == nil {
		made.Meta, made.backing = t.Meta, t.backing
		if d.Kind != KindCube {
			made.Meta.Missing = [CubeFaces]bool{}
		}
	}
	return made, err
}

// Relabelled returns the same bytes in another format with the same blocks, or with other facts.
func (t *Texture) Relabelled(f formats.Format, m Meta) (*Texture, error) {
	d := t.desc
	if d.Format = f; f.Block() != t.desc.Format.Block() {
		return nil, ErrUnsupported
	}
	made, err := FromSource(d, t)
	if err == nil {
		made.Meta, made.backing = m, t.backing
	}
	return made, err
}
