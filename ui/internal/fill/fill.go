// Package fill makes a new texture's contents: a test pattern or a colour.
//
// Both are drawn as 8-bit colour, a band of rows at a time and on all cores, and encoded straight into the
// texture's format, so no uncompressed copy of the whole is ever held.
package fill

import (
	"context"
	"fmt"
	"image"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
)

// Fill is a colour, or else the test pattern.
type Fill struct {
	Solid bool
	Color formats.RGBA8
}

// Make returns a texture filled as f says.
func Make(
	ctx context.Context, d texture.Desc, f Fill, o formats.Options, progress texture.Progress,
) (*texture.Texture, error) {
	t, err := texture.New(d)
	if err == nil {
		err = texture.CheckMemory(d.Bytes())
	}
	if err != nil {
		return nil, err
	}
	if !d.Format.CanEncode() {
		return nil, fmt.Errorf("fill: Texelier cannot encode %v: %w", d.Format, formats.ErrUnsupported)
	}
	paint := patternPainter(d, o)
	if f.Solid {
		paint = colorPainter(d.Format, f.Color, o)
	}
	return t, paintAll(ctx, t, paint, progress)
}

// paintBand fills a band of whole rows of a surface.
type paintBand func(s texture.Surface, im formats.Image, band image.Rectangle) error

// painter returns a paintBand with buffers of its own, for one worker.
type painter func() paintBand

func paintAll(ctx context.Context, t *texture.Texture, paint painter, progress texture.Progress) error {
	const bandTexels = 1 << 16
	rowStep := 2 * t.Desc().Format.Block().Height // even, for chroma at half height
	var bands []texture.Area
	for s := range t.Desc().Surfaces() {
		if _, err := t.Edit(s); err != nil { // allocates it before the workers share it
			return err
		}
		bands = append(bands, t.Desc().Whole(s).Bands(bandTexels, rowStep)...)
	}
	var done atomic.Int64
	return parallel.ForEach(ctx, len(bands), func() func(int) error {
		work := paint()
		return func(i int) error {
			im, err := t.Edit(bands[i].Surface)
			if err == nil {
				err = work(bands[i].Surface, im, bands[i].Rectangle)
			}
			progress.Report(float64(done.Add(1)) / float64(len(bands)))
			return err
		}
	})
}

// encoder stores colours as they are meant to look: over the whole range of a
// signed or integer format, and as linear light in floating-point colour.
type encoder struct {
	options formats.Options
	direct  bool            // the bytes mean what they say, so values is not needed
	values  [4][256]float32 // what each byte stands for, by channel
	wide    []formats.RGBA  // reused from band to band
}

func newEncoder(f formats.Format, o formats.Options, linear bool) *encoder {
	low, high := f.Range()
	linear = linear && f.Number() == formats.Float && f.Has(formats.Blue)
	unitRange := low == formats.RGBA{} && high == formats.RGBA{1, 1, 1, 1}
	e := &encoder{options: o, direct: unitRange && !linear}
	for c := range e.values {
		for i := range e.values[c] {
			v := float32(i) / 255
			if linear && c != int(formats.Alpha) {
				v = srgb.Decode(v)
			}
			e.values[c][i] = low[c]*(1-v) + float32(high[c]*v)
		}
	}
	return e
}

func (e *encoder) encode(im formats.Image, band image.Rectangle, texels []formats.RGBA8) error {
	if im.Format.Premultiplied() {
		for i, t := range texels {
			for c := range formats.Alpha {
				texels[i][c] = uint8((int(t[c])*int(t[formats.Alpha]) + 127) / 255)
			}
		}
	}
	if e.direct {
		return im.EncodeRGBA8(texels, band, e.options)
	}
	e.wide = e.wide[:0]
	for _, t := range texels {
		texel := formats.RGBA{e.values[0][t[0]], e.values[1][t[1]], e.values[2][t[2]], e.values[3][t[3]]}
		e.wide = append(e.wide, texel)
	}
	return im.Encode(e.wide, band, e.options)
}

// colorPainter stores a colour's own numbers, without the sRGB curve, since it may be data.
func colorPainter(f formats.Format, colour formats.RGBA8, o formats.Options) painter {
	return func() paintBand {
		e := newEncoder(f, o, false)
		var texels []formats.RGBA8
		return func(_ texture.Surface, im formats.Image, band image.Rectangle) error {
			texels = texels[:0]
			for range band.Dx() * band.Dy() {
				texels = append(texels, colour)
			}
			return e.encode(im, band, texels)
		}
	}
}
