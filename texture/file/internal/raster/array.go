package raster

import (
	"fmt"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
)

// All the parts of a file as the layers of one array.

// describeAll returns the parts, and the array that holds them.
func (c Contents) describeAll(t Type, r *io.SectionReader) (pictures []Picture, all texture.Info, err error) {
	if len(c.Parts) > texture.MaxLayers {
		return nil, all, fmt.Errorf("%w: %d parts, and an array has at most %d layers",
			texture.ErrTooLarge, len(c.Parts), texture.MaxLayers)
	}
	for i := range c.Parts {
		p, err := c.Parse(i)
		if err != nil {
			return nil, all, err
		}
		p.Orientation.Flip ^= p.Flip // layers cannot differ in theirs
		p.Flip = 0
		info, err := t.describe(p, r)
		if err != nil {
			return nil, all, err
		}
		if i == 0 {
			all = info
		}
		if first, own := all.Desc.Extent(0), info.Desc.Extent(0); own != first {
			return nil, all, Unsupported(
				"an array's layers have one size, but %.40q is %v and %.40q is %v; pick one part, or use assemble",
				c.Parts[0].Name, first, c.Parts[i].Name, own)
		}
		pictures = append(pictures, p)
	}
	all.Desc.Layers = len(pictures)
	all.Desc.Format = commonFormat(pictures)
	all.Meta.Parts, all.Meta.Part = c.Parts, texture.AllParts
	joinMeta(&all.Meta, pictures)
	return pictures, all, nil
}

// commonFormat returns the smallest format that loses nothing of any picture.
func commonFormat(pictures []Picture) formats.Format {
	var colour, alpha bool
	common := sampleOf(pictures[0].Format)
	for _, p := range pictures {
		own := sampleOf(p.Format)
		colour = colour || p.Format == samples[own].colour
		alpha = alpha || !p.NoAlpha
		if own != common && max(own, common) == Half { // which holds neither bytes nor words exactly
			common = Single
		}
		common = max(common, own)
	}
	return common.Format(colour, alpha)
}

func sampleOf(f formats.Format) Sample {
	for s, row := range samples {
		if f == row.grey || f == row.greyAlpha || f == row.colour {
			return Sample(s)
		}
	}
	return Single
}

// joinMeta leaves an array the facts that hold for all its layers. With mixed alpha, that is straight.
func joinMeta(m *texture.Meta, pictures []Picture) {
	withAlpha := slices.DeleteFunc(slices.Clone(pictures), func(p Picture) bool { return p.NoAlpha })
	m.NoAlpha = len(withAlpha) == 0
	m.Alpha, m.AlphaIfColor = texture.AlphaUnknown, false
	isStraight := func(p Picture) bool { return p.Alpha != texture.AlphaPremultiplied }
	if len(withAlpha) > 0 && !slices.ContainsFunc(withAlpha, isStraight) {
		m.Alpha, m.AlphaIfColor = texture.AlphaPremultiplied, withAlpha[0].AlphaIfColor
	}
	for _, p := range pictures {
		for _, note := range p.Notes {
			isLike := func(other texture.Note) bool { return other.ID == note.ID }
			if !slices.ContainsFunc(m.Notes, isLike) {
				m.AddNote(note)
			}
		}
		if m.Profile != nil && (p.Profile == nil || p.Profile.Name() != m.Profile.Name()) {
			m.Profile = nil // and the notes go on saying that the values are as stored
		}
	}
}

func (c Contents) readAll(t Type, r *io.SectionReader) (*texture.Texture, error) {
	pictures, info, err := c.describeAll(t, r)
	if err != nil {
		return nil, err
	}
	if err := texture.CheckMemory(info.Desc.Bytes() + info.Desc.Layout(0).Bytes); err != nil {
		return nil, err
	}
	images, err := c.decodeAll(pictures)
	if err != nil {
		return nil, err
	}
	made, err := texture.New(info.Desc)
	if err != nil {
		return nil, err
	}
	made.Meta = info.Meta
	for i, p := range pictures {
		layer, err := p.asLayer(images[i], info)
		if err != nil {
			return nil, err
		}
		images[i] = formats.Image{}
		if err := made.Set(texture.Subresource{Layer: i}, layer.Data); err != nil {
			return nil, err
		}
	}
	return made, nil
}

func (c Contents) decodeAll(pictures []Picture) (images []formats.Image, err error) {
	for _, p := range pictures {
		images = append(images, formats.NewImage(p.Format, p.Width, p.Height))
	}
	if c.DecodeAll != nil {
		return images, c.DecodeAll(images)
	}
	for i, p := range pictures {
		if err := p.Decode(images[i]); err != nil {
			return nil, err
		}
	}
	return images, nil
}

// asLayer returns a picture's pixels upright, in the format and the alpha mode of an array.
func (p Picture) asLayer(im formats.Image, array texture.Info) (formats.Image, error) {
	im, err := p.Orientation.upright(im)
	divides := p.Alpha == texture.AlphaPremultiplied && array.Meta.Alpha != p.Alpha
	if err != nil || im.Format == array.Desc.Format && !divides {
		return im, err
	}
	layer := formats.NewImage(array.Desc.Format, im.Width, im.Height)
	texels := make([]formats.RGBA, im.Width)
	for _, row := range (texture.Area{Rectangle: im.Bounds()}).Bands(1, 1) {
		if err := im.Decode(texels, row.Rectangle); err != nil {
			return im, err
		}
		for x, t := range texels {
			if !im.Format.Has(formats.Green) {
				t[1], t[2] = t[0], t[0]
			}
			if divides {
				t = shade.Straight(t)
			}
			texels[x] = t
		}
		if err := layer.Encode(texels, row.Rectangle, formats.Options{}); err != nil {
			return im, err
		}
	}
	return layer, nil
}
