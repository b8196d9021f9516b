package convert

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Preview returns a texture in the options' format at once, and encodes each part when it is read.
// With RDO the parts cannot borrow from each other, so their blocks are not quite those of Convert.
func Preview(t *texture.Texture, o Options) (*texture.Texture, error) {
	d := t.Desc()
	d.Format = o.Format
	o = Options{Settings: o.Settings, Format: o.Format, Quality: o.Quality, RDO: o.RDO, Dither: o.Dither}
	guess, err := o.Guess(t) // once, so that all parts agree
	if err != nil {
		return nil, err
	}
	o.Settings = guess.Fill(o.Settings)
	if o.Purpose == mip.Color && o.Format.OneBitAlpha() {
		u, err := measure(context.Background(), t, 1, texture.AutoPacking)
		if err != nil {
			return nil, err
		}
		if u.softAlpha { // the whole gets no holes, so no part may
			o.Alpha = mip.AlphaData
		}
	}
	made, err := texture.Computed(d, func(a texture.Area) (formats.Image, error) {
		part, err := Crop(t, a)
		if err != nil {
			return formats.Image{}, err
		}
		part.Meta.Flip = 0
		encoded, err := Convert(context.Background(), part, o)
		if err != nil {
			return formats.Image{}, err
		}
		return encoded.Texture.Image(texture.Surface{})
	})
	if err == nil {
		made.Meta = texture.Meta{Alpha: t.Meta.Alpha, Missing: t.Meta.Missing, Flip: t.Meta.Flip}
	}
	return made, err
}

// Editable returns the format that holds the values of f with each texel on its own, in at least 8 bits a channel.
func Editable(f formats.Format) formats.Format {
	switch f.Blocks() {
	case formats.BC4Unorm, formats.EACR11Unorm:
		return formats.R16Unorm
	case formats.BC4Snorm, formats.EACR11Snorm:
		return formats.R16Snorm
	case formats.BC5Unorm, formats.EACRG11Unorm:
		return formats.R16G16Unorm
	case formats.BC5Snorm, formats.EACRG11Snorm:
		return formats.R16G16Snorm
	case formats.BC6HUfloat, formats.BC6HSfloat:
		return formats.R16G16B16Float
	case formats.L4A4:
		return formats.L8A8
	}
	singleTexels := f.Class() == formats.Plain && f.Block().Width == 1
	coarse := f.FitsRGBA8() && !holdsBytes(f)
	if f.Class() == formats.Depth || singleTexels && !coarse {
		return f
	}
	return f.Wide()
}

// Crop returns an area, in stored order, as a picture in the Editable format that reads from t.
func Crop(t *texture.Texture, a texture.Area) (*texture.Texture, error) {
	d := texture.Desc{Width: a.Dx(), Height: a.Dy(), Depth: 1, Layers: 1, Levels: 1}
	made, err := decoded(t, d, func(part texture.Area) texture.Area {
		return texture.Area{Surface: a.Surface, Rectangle: part.Add(a.Min)}
	})
	if err == nil {
		made.Meta = made.Meta.ForPart()
	}
	return made, err
}

// Decoded returns a texture in the Editable format: t itself, or one that decodes each part when it is read.
func Decoded(t *texture.Texture) (*texture.Texture, error) {
	if f := t.Desc().Format; Editable(f) == f {
		return t, nil
	}
	return decoded(t, t.Desc(), func(a texture.Area) texture.Area { return a })
}

// decoded returns a texture in the Editable format, each of whose areas is the one of t that from gives.
func decoded(t *texture.Texture, d texture.Desc, from func(texture.Area) texture.Area) (*texture.Texture, error) {
	stored := t.Desc().Format
	read := Reader(t, 0, "")
	d.Format = Editable(stored)
	made, err := texture.Computed(d, func(a texture.Area) (formats.Image, error) {
		a = from(a)
		if stored == d.Format {
			im, _, err := t.Region(a.Surface, a.Rectangle)
			return im, err
		}
		im := formats.NewImage(d.Format, a.Dx(), a.Dy())
		if read.Bytes != nil && holdsBytes(d.Format) {
			return im, pipe(make([]formats.RGBA8, a.Dx()*a.Dy()), a, read.Bytes, into(im, formats.Image.EncodeRGBA8))
		}
		return im, pipe(make([]formats.RGBA, a.Dx()*a.Dy()), a, read.Floats, into(im, formats.Image.Encode))
	})
	if err != nil {
		return nil, err
	}
	made.Meta = t.Meta
	made.SetBacking(t.Backing())
	made.Meta.Palette = nil
	if t.Premultiplied() {
		made.Meta.Alpha = texture.AlphaPremultiplied
	}
	return made, nil
}

// into writes any area as the whole of an image.
func into[T any](im formats.Image, encode func(formats.Image, []T, image.Rectangle, formats.Options) error) access[T] {
	return func(texels []T, _ texture.Surface, _ image.Rectangle) error {
		return encode(im, texels, im.Bounds(), formats.Options{})
	}
}
