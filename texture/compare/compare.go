// Package compare measures how two textures differ.
//
// Textures are compared as they are seen: upright, swizzled, and with each channel's range as 0 to 1.
// Where one holds floating-point colour and the other 8 bits, the floats go through the sRGB curve.
package compare

import (
	"context"
	"fmt"
	"image"
	"math"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// Error is the difference in some channels of some surfaces. The zero value is no difference.
type Error struct {
	// Max is the largest difference, where a channel's range is 1.
	Max float64

	squares, texels        float64
	dissimilarity, windows float64
}

// RMS returns the root of the mean squared difference.
func (e Error) RMS() float64 { return math.Sqrt(e.squares / max(e.texels, 1)) }

// PSNR returns decibels against a peak of 1, which are infinite without a difference.
func (e Error) PSNR() float64 { return -20 * math.Log10(e.RMS()) }

// Decibels words PSNR.
func (e Error) Decibels() string {
	if e.squares == 0 {
		return "exact"
	}
	return fmt.Sprintf("%.2f dB", e.PSNR())
}

// SSIM returns the mean structural similarity of 8x8 windows that lie 4 texels apart.
func (e Error) SSIM() float64 { return 1 - e.dissimilarity/max(e.windows, 1) }

func (e Error) plus(f Error) Error {
	return Error{max(e.Max, f.Max), e.squares + f.squares, e.texels + f.texels, e.dissimilarity + f.dissimilarity, e.windows + f.windows}
}

// Errors is an Error for each channel. Those that are not compared count for nothing.
type Errors [4]Error

// All returns the error of all channels together.
func (e Errors) All() Error { return e[0].plus(e[1]).plus(e[2]).plus(e[3]) }

func (e *Errors) add(f Errors) {
	for c := range e {
		e[c] = e[c].plus(f[c])
	}
}

// Report is the result of a comparison.
type Report struct {
	// Channels has the colour channels that both textures have, and alpha if either does.
	Channels []formats.Channel
	// Surfaces are those that both have, and Errors are theirs in turn.
	Surfaces []texture.Surface
	Errors   []Errors
	Total    Errors
}

// side reads one of the textures.
type side func(dst []formats.RGBA, a texture.Area) error

func sideOf(t *texture.Texture, other formats.Format) side {
	f := t.Desc().Format
	read, scale, grey := convert.Seen(t), convert.ScaleOf(f), convert.IsGrey(f) && t.Meta.Swizzle.Identity()
	curved, plain := convert.IsLight(f) && other.FitsRGBA8(), scale == convert.ScaleOf(formats.R8Unorm)
	return func(dst []formats.RGBA, a texture.Area) error {
		err := read.Floats(dst, a.Surface, a.Rectangle)
		for i := 0; i < a.Dx()*a.Dy() && (grey || curved || !plain); i++ {
			if dst[i] = scale.ToUnit(dst[i]); grey {
				dst[i][1], dst[i][2] = dst[i][0], dst[i][0]
			} else if curved {
				dst[i] = srgb.EncodeColor(dst[i])
			}
		}
		return err
	}
}

// Options steer a comparison.
type Options struct {
	// AlphaTest leaves colour out where alpha is below it in both textures, since a cut-out never shows that.
	AlphaTest float32
	Progress  texture.Progress
}

// pair is two textures of one shape.
type pair struct {
	Options
	desc     texture.Desc // with the levels and layers that both have
	sides    [2]side
	channels []formats.Channel
}

func newPair(a, b *texture.Texture, o Options) (pair, error) {
	d, e := a.Desc(), b.Desc()
	if d.Extent(0) != e.Extent(0) || d.Faces() != e.Faces() {
		return pair{}, fmt.Errorf("compare: one is %v %v and the other %v %v; figures need one kind and size", d.Kind, d.Extent(0), e.Kind, e.Extent(0))
	}
	p := pair{Options: o, desc: d, sides: [2]side{sideOf(a, e.Format), sideOf(b, d.Format)}}
	p.desc.Levels, p.desc.Layers = min(d.Levels, e.Levels), min(d.Layers, e.Layers)
	for c := range formats.Alpha + 1 {
		if first, second := shows(a, c), shows(b, c); first && second || (first || second) && (c == formats.Alpha || isGrey(a) != isGrey(b)) {
			p.channels = append(p.channels, c)
		}
	}
	return p, nil
}

func shows(t *texture.Texture, c formats.Channel) bool {
	from, _, isChannel := t.Meta.Swizzle.Source(c)
	return isChannel && t.Desc().Format.Has(from)
}

func isGrey(t *texture.Texture) bool { return t.Desc().Format.Luminance() }

func (p pair) read(a texture.Area) (texels [2][]formats.RGBA, err error) {
	for i := 0; i < len(texels) && err == nil; i++ {
		texels[i] = make([]formats.RGBA, a.Dx()*a.Dy())
		err = p.sides[i](texels[i], a)
	}
	for i := 0; i < len(texels[1]) && p.AlphaTest > 0; i++ {
		if first, second := &texels[0][i], &texels[1][i]; max(first[formats.Alpha], second[formats.Alpha]) < p.AlphaTest {
			copy(second[:formats.Alpha], first[:])
		}
	}
	return texels, err
}

// Measure compares two textures of one kind and size, on all cores.
func Measure(ctx context.Context, a, b *texture.Texture, o Options) (Report, error) {
	p, err := newPair(a, b, o)
	if err != nil {
		return Report{}, err
	}
	var bands []texture.Area
	for s := range p.desc.Surfaces() {
		bands = append(bands, p.desc.Whole(s).Bands(1<<16, 8*cell)...)
	}
	found, done := make([]Errors, len(bands)), new(atomic.Int64)
	err = parallel.For(ctx, len(bands), func(i int) (err error) {
		found[i], err = p.measure(bands[i])
		o.Progress.Report(float64(done.Add(1)) / float64(len(bands)))
		return err
	})
	r := Report{Channels: p.channels}
	for i, band := range bands {
		if band.Min.Y == 0 {
			r.Surfaces, r.Errors = append(r.Surfaces, band.Surface), append(r.Errors, Errors{})
		}
		r.Errors[len(r.Errors)-1].add(found[i])
		r.Total.add(found[i])
	}
	return r, err
}

// Difference returns a texture of the absolute differences, made as it is read. Alpha's is its own channel.
func Difference(a, b *texture.Texture, o Options) (*texture.Texture, error) {
	p, err := newPair(a, b, o)
	if err != nil {
		return nil, err
	}
	if p.desc.Format = formats.R16G16B16A16Unorm; a.Desc().Format.FitsRGBA8() && b.Desc().Format.FitsRGBA8() {
		p.desc.Format = formats.R8G8B8A8Unorm
	}
	made, err := texture.Computed(p.desc, func(area texture.Area) (formats.Image, error) {
		im := formats.NewImage(p.desc.Format, area.Dx(), area.Dy())
		texels, err := p.read(area)
		if err != nil {
			return im, err
		}
		for i, t := range texels[0] {
			texels[0][i] = formats.RGBA{}
			for _, c := range p.channels {
				x, y := settled(t[c], texels[1][i][c])
				texels[0][i][c] = float32(math.Abs(x - y))
			}
		}
		return im, im.Encode(texels[0], image.Rectangle{Max: area.Size()}, formats.Options{})
	})
	if err == nil {
		made.Meta.Alpha = texture.AlphaCustom
	}
	return made, err
}

// settled makes NaN and infinity numbers, so that like ones agree and others do not.
func settled(a, b float32) (x, y float64) {
	if x, y = float64(a), float64(b); math.Abs(x-y) <= math.MaxFloat64 {
		return x, y
	}
	const largestHalf = 65504
	far := float64(largestHalf)
	for _, v := range []float64{x, y} {
		if math.Abs(v) <= math.MaxFloat32 {
			far = max(far, 2*math.Abs(v))
		}
	}
	number := func(v float32) float64 {
		if v != v {
			return -2 * far
		}
		return min(max(float64(v), -far), far)
	}
	return number(a), number(b)
}
