package convert

import (
	"image"
	"math"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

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
	case mixesColourAndAlpha(swizzle):
		s.Purpose = mip.Data
	}
	return s
}

func mixesColourAndAlpha(swizzle texture.Swizzle) bool {
	colour, alpha := string(swizzle[:formats.Alpha]), string(swizzle[formats.Alpha:])
	return strings.Contains(colour, "a") || strings.ContainsAny(alpha, "rgb")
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
		o.AlphaThreshold = s.AlphaTest()
		o.Weights = formats.RGBA{1, 4.0 / 3, 2.0 / 3, 4} // alpha decides the outline
	default: // the eye is keenest in green
		o.Weights = formats.RGBA{1, 4.0 / 3, 2.0 / 3, 1}
	}
	return o
}

// encoding returns what the encoder of the result aims for.
func (c *conversion) encoding() formats.Options {
	settings := c.Settings
	meta := c.meta
	if c.values.store.Identity() {
		meta.Swizzle = "" // any that is left is in the settings already
	}
	if c.repacks() {
		settings.Packing = c.packing
	}
	o := Encoding(settings, c.Quality, meta)
	o.RDO = c.RDO
	return o
}

// writer stores values of the source's format in the result.
func (c *conversion) writer(made *texture.Texture) mip.Pixels {
	o := c.encoding()
	store := c.encoder(made, o)
	p := mip.Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		c.values.apply(texels)
		if c.Dither {
			dither(texels, r, c.to.Format)
		}
		return store.Floats(texels, s, r)
	}}
	if c.values.isIdentity() && !c.Dither && holdsBytes(c.to.Format) {
		p.Bytes = store.Bytes
	}
	return p
}

// encoder stores values of the result's format.
func (c *conversion) encoder(made *texture.Texture, o formats.Options) mip.Pixels {
	optionsOf := func(s texture.Surface) formats.Options {
		own := o
		if c.shrinks && s.Level < c.kept && c.to.Format.OneBitAlpha() { // the holes stay, whatever the purpose
			own.IgnoreAlpha = false
		}
		return own
	}
	p := mip.Pixels{
		Floats: encodeInto(made, formats.Image.Encode, optionsOf),
		Bytes:  encodeInto(made, formats.Image.EncodeRGBA8, optionsOf),
	}
	if c.usesRDO() {
		return inStrips(c.to, p)
	}
	return p
}

func encodeInto[T any](
	made *texture.Texture,
	encode func(formats.Image, []T, image.Rectangle, formats.Options) error,
	optionsOf func(texture.Surface) formats.Options,
) access[T] {
	return func(texels []T, s texture.Surface, r image.Rectangle) error {
		im, err := made.Edit(s)
		if err != nil {
			return err
		}
		return encode(im, texels, r, optionsOf(s))
	}
}

func isCoarse(field formats.Field) bool { return field.Number == formats.UNorm && field.Bits <= 8 }

// dithers reports whether dither changes anything in a format.
func dithers(f formats.Format) bool { return slices.ContainsFunc(f.Fields(), isCoarse) }

// dither adds an 8x8 ordered pattern of less than half a step, so that values which fit stay exact.
func dither(texels []formats.RGBA, r image.Rectangle, f formats.Format) {
	const orders = 8 * 8
	const middle = (orders - 1) / 2.0
	for _, field := range f.Fields() {
		if !isCoarse(field) {
			continue
		}
		step := float32(1 / (math.Exp2(float64(field.Bits)) - 1))
		for i := range r.Dx() * r.Dy() {
			order := bayerOrder(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
			noise := float32((float32(order) - middle) / orders * step)
			texels[i][field.Channel] += noise
			if f.Luminance() && field.Channel == formats.Red {
				texels[i][formats.Green] += noise
				texels[i][formats.Blue] += noise
			}
		}
	}
}

// bayerOrder returns the entry of Bayer's 8x8 matrix: the bits of x^y and of y interleaved, the lowest first.
func bayerOrder(x, y int) (order int) {
	for bit := range 3 {
		high := ((x ^ y) >> bit) & 1
		low := (y >> bit) & 1
		order = order<<2 | high<<1 | low
	}
	return order
}
