package convert

import (
	"image"
	"slices"
	"strings"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Source returns one level of one layer as something to filter.
func Source(t *texture.Texture, layer, level int, p mip.Purpose) (mip.Source, error) {
	d := t.Desc()
	src := mip.Source{
		Pixels: onLevel(Reader(t, 0, ""), layer, level), Extent: d.Extent(level),
		Cube: d.Kind == texture.KindCube, Coding: mip.CodingOf(d.Format, t.Premultiplied()),
	}
	if p != mip.Normal || d.Format.Number() != formats.Float {
		return src, nil
	}
	signed, err := hasSignedFloats(t)
	src.Coding.Signed = signed
	return src, err
}

func (c *conversion) reader() mip.Pixels { return Reader(c.src, c.flip, c.swizzle) }

// Reader decodes a texture as it is seen through a flip and a swizzle.
func Reader(t *texture.Texture, flip texture.Flip, swizzle texture.Swizzle) mip.Pixels {
	regions, f := &regionReader{t: t}, t.Desc().Format
	_, high := f.Range()
	p := mip.Pixels{Floats: func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		err := readFlipped(dst, regions, flip, s, r, formats.Image.Decode)
		for i := 0; !swizzle.Identity() && i < r.Dx()*r.Dy(); i++ {
			dst[i] = swizzle.Apply(dst[i])
			for c := range dst[i] {
				if swizzle[c] == '1' {
					dst[i][c] = high[c]
				}
			}
		}
		return err
	}}
	if swizzle.Identity() && holdsBytes(f) {
		p.Bytes = func(dst []formats.RGBA8, s texture.Surface, r image.Rectangle) error {
			return readFlipped(dst, regions, flip, s, r, formats.Image.DecodeRGBA8)
		}
	}
	return p
}

// Seen is Reader through the texture's own flip and swizzle. Slices keep their stored order.
func Seen(t *texture.Texture) mip.Pixels {
	return Reader(t, t.Meta.Flip&^texture.FlipZ, t.Meta.Swizzle)
}

// Scale maps each channel's values to 0..1 over a format's range, and back.
type Scale struct{ low, span formats.RGBA }

// ScaleOf returns the scale of a format. Floats stay as they are.
func ScaleOf(f formats.Format) Scale {
	low, span := f.Range()
	for c := range span {
		span[c] -= low[c]
	}
	return Scale{low, span}
}

// ToUnit maps a stored texel to 0..1.
func (s Scale) ToUnit(t formats.RGBA) formats.RGBA {
	for c := range t {
		t[c] = (t[c] - s.low[c]) / s.span[c]
	}
	return t
}

// FromUnit is the inverse of ToUnit.
func (s Scale) FromUnit(t formats.RGBA) formats.RGBA {
	for c := range t {
		t[c] = float32(t[c]*s.span[c]) + s.low[c]
	}
	return t
}

// IsLight reports whether a format holds colour as linear light.
func IsLight(f formats.Format) bool { return f.Number() == formats.Float && f.Has(formats.Blue) }

// holdsBytes reports whether a format's values are whole 255ths.
func holdsBytes(f formats.Format) bool {
	return f.FitsRGBA8() && !slices.ContainsFunc(f.Fields(), func(field formats.Field) bool { return field.Bits != 8 })
}

// regionReader keeps the last surface of a planar format, which can only be read whole.
type regionReader struct {
	t *texture.Texture

	mu      sync.Mutex
	surface texture.Surface
	whole   formats.Image
}

func (p *regionReader) region(s texture.Surface, r image.Rectangle) (im formats.Image, at image.Point, err error) {
	if !p.t.Desc().Format.Planar() {
		return p.t.Region(s, r)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.whole.Data == nil || p.surface != s {
		if im, err = p.t.Image(s); err != nil {
			return im, at, err
		}
		p.whole, p.surface = im, s
	}
	return p.whole, at, nil
}

func flipSlice(s texture.Surface, flip texture.Flip, d texture.Desc) texture.Surface {
	if flip&texture.FlipZ != 0 {
		s.Slice = d.Extent(s.Level).Depth - 1 - s.Slice
	}
	return s
}

func readFlipped[T any](dst []T, from *regionReader, flip texture.Flip, s texture.Surface, r image.Rectangle, decode func(formats.Image, []T, image.Rectangle) error) error {
	d := from.t.Desc()
	r = flip.Mirror(r, d.Extent(s.Level))
	im, at, err := from.region(flipSlice(s, flip, d), r)
	if err == nil {
		err = decode(im, dst, r.Sub(at))
	}
	if err != nil {
		return err
	}
	if dst = dst[:r.Dx()*r.Dy()]; flip&texture.FlipY != 0 {
		slices.Reverse(dst)
		flip ^= texture.FlipX
	}
	for y := 0; flip&texture.FlipX != 0 && y < r.Dy(); y++ {
		slices.Reverse(dst[y*r.Dx():][:r.Dx()])
	}
	return nil
}

// onLevel moves the surfaces that mip speaks of to a layer, and down by some levels.
func onLevel(p mip.Pixels, layer, level int) mip.Pixels {
	return mip.Pixels{Floats: moved(p.Floats, layer, level), Bytes: moved(p.Bytes, layer, level)}
}

func moved[T any](f func([]T, texture.Surface, image.Rectangle) error, layer, level int) func([]T, texture.Surface, image.Rectangle) error {
	if f == nil {
		return nil
	}
	return func(texels []T, s texture.Surface, r image.Rectangle) error {
		s.Layer, s.Level = layer, s.Level+level
		return f(texels, s, r)
	}
}

// AsStored returns the settings for texels that a swizzle has yet to put in their places. Where that leaves them no
// colour and no packing, they are only data.
func AsStored(s mip.Settings, swizzle texture.Swizzle) mip.Settings {
	switch {
	case swizzle.Identity():
	case s.Purpose == mip.Normal:
		stored, isPacking := s.Packing.Stored(swizzle)
		s.Packing = stored
		if !isPacking {
			s.Purpose = mip.Data
		}
	case strings.Contains(string(swizzle[:3]), "a") || strings.ContainsAny(string(swizzle[3:]), "rgb"):
		s.Purpose = mip.Data
	}
	return s
}

// Encoding returns what the block encoders should aim for.
func Encoding(s mip.Settings, q formats.Quality, meta texture.Meta) formats.Options {
	s = AsStored(s, meta.Swizzle)
	o := formats.Options{Quality: q, IgnoreAlpha: !s.Purpose.IsColor() || meta.Alpha > texture.AlphaPremultiplied}
	switch s.Purpose {
	case mip.Normal: // a shader may rebuild Z, and spare channels matter no more than that
		o.Weights = formats.RGBA{0.5, 0.5, 0.5, 1}
		for _, c := range s.Packing.Axes()[:2] {
			o.Weights[c] = 1
		}
	case mip.Data:
	case mip.Cutout:
		o.AlphaThreshold, o.Weights = s.AlphaTest(), formats.RGBA{1, 4.0 / 3, 2.0 / 3, 4} // alpha decides the outline
	default: // the eye is keenest in green
		o.Weights = formats.RGBA{1, 4.0 / 3, 2.0 / 3, 1}
	}
	return o
}

// writer stores values of the source's format in the result.
func (c *conversion) writer(made *texture.Texture) mip.Pixels {
	settings, meta, f := c.Settings, c.meta, c.to.Format
	if c.values.store.Identity() {
		meta.Swizzle = "" // any that is left is in the settings already
	}
	if c.repacks() {
		settings.Packing = c.packing
	}
	o := Encoding(settings, c.Quality, meta)
	p := mip.Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		im, err := made.Edit(s)
		if c.values.apply(texels); c.Dither {
			dither(texels, r, f)
		}
		if err != nil {
			return err
		}
		return im.Encode(texels, r, o)
	}}
	if c.values.isIdentity() && !c.Dither && holdsBytes(f) {
		p.Bytes = func(texels []formats.RGBA8, s texture.Surface, r image.Rectangle) error {
			im, err := made.Edit(s)
			if err != nil {
				return err
			}
			return im.EncodeRGBA8(texels, r, o)
		}
	}
	return p
}
