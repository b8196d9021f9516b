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
	"github.com/texelier/texelier/texture"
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

// Decibels returns PSNR as text, such as "41.25 dB" or "exact".
func (e Error) Decibels() string {
	if e.squares == 0 {
		return "exact"
	}
	return fmt.Sprintf("%.2f dB", e.PSNR())
}

// SSIM returns the mean structural similarity of 8x8 windows that lie 4 texels apart.
func (e Error) SSIM() float64 { return 1 - e.dissimilarity/max(e.windows, 1) }

func (e Error) plus(f Error) Error {
	return Error{
		Max:           max(e.Max, f.Max),
		squares:       e.squares + f.squares,
		texels:        e.texels + f.texels,
		dissimilarity: e.dissimilarity + f.dissimilarity,
		windows:       e.windows + f.windows,
	}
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
	// Channels has the colour channels that both textures have, and alpha if either does and it is not omitted.
	Channels []formats.Channel
	// Surfaces are those that both have, and Errors are theirs in turn.
	Surfaces []texture.Surface
	Errors   []Errors
	Total    Errors
}

// Options steer a comparison.
type Options struct {
	// AlphaTest leaves colour out where alpha is below it in both textures, since a cut-out never shows that.
	AlphaTest float32
	// OmitAlpha compares colour alone. An alpha that is not in use has no error, and so flatters the total.
	OmitAlpha bool
	Progress  texture.Progress
}

// Measure compares two textures of one kind and size, on all cores.
func Measure(ctx context.Context, a, b *texture.Texture, o Options) (Report, error) {
	p, err := newPair(a, b, o)
	if err != nil {
		return Report{}, err
	}
	const bandTexels = 1 << 16
	var bands []texture.Area
	for s := range p.desc.Surfaces() {
		bands = append(bands, p.desc.Whole(s).Bands(bandTexels, 8*cell)...)
	}
	found := make([]Errors, len(bands))
	var done atomic.Int64
	err = parallel.For(ctx, len(bands), func(i int) (err error) {
		found[i], err = p.measure(bands[i])
		o.Progress.Report(float64(done.Add(1)) / float64(len(bands)))
		return err
	})
	r := Report{Channels: p.channels}
	for i, band := range bands {
		if band.Min.Y == 0 { // the first of its surface
			r.Surfaces = append(r.Surfaces, band.Surface)
			r.Errors = append(r.Errors, Errors{})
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
	p.desc.Format = formats.R16G16B16A16Unorm
	if a.Desc().Format.FitsRGBA8() && b.Desc().Format.FitsRGBA8() {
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
