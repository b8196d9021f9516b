// Package stats sums up a texture's stored values: their range, mean and histogram, their brightness, and how much
// of a surface passes the alpha test. The inspector shows these, and package check compares them between levels.
//
// Values are as they are stored, without the texture's swizzle.
package stats

import (
	"context"
	"image"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Bins is the length of a histogram.
const Bins = 256

// Summary is what some surfaces hold. NaN and infinity are counted, and left out of the rest.
type Summary struct {
	// Min, Max and Mean are in the format's own range. They are 0 for a channel without a finite value.
	Min, Max, Mean formats.RGBA
	// Histogram runs over each channel's range, or for floats from Low to High.
	Histogram [4][Bins]int64
	// Low and High are 0 and 1, widened to take in all floating-point colour.
	Low, High float32
	// NaN and Infinite count values, of which a texel has up to four.
	NaN, Infinite int64
	// Brightness is mean luminance in linear light, weighted by alpha.
	Brightness float64
	// Coverage is the share that passes the alpha test, from 0 to 1.
	Coverage float64
}

// job is how to count one texture.
type job struct {
	texture   *texture.Texture
	threshold float32 // of the alpha test
	scale     convert.Scale
	low, high float32    // the ends of the histogram
	luma      [3]float32 // the weights of red, green and blue
	curved    bool       // colour is coded with the sRGB curve
	opaque    bool       // alpha is no weight
}

// Measure reads all of some surfaces, on all cores, and returns when it is done or ctx ends.
// A texel passes the alpha test if its alpha is at least threshold, for which 0 stands for the default.
func Measure(ctx context.Context, t *texture.Texture, surfaces []texture.Surface, threshold float32) (Summary, error) {
	return MeasureAs(ctx, t, surfaces, mip.Settings{Threshold: threshold})
}

// MeasureAs is Measure with the alpha test of some settings.
// Alpha weights the brightness only if they call it opacity.
func MeasureAs(
	ctx context.Context, t *texture.Texture, surfaces []texture.Surface, settings mip.Settings,
) (Summary, error) {
	f := t.Desc().Format
	j := job{
		texture:   t,
		threshold: settings.AlphaTest(),
		scale:     convert.ScaleOf(f),
		high:      1,
		luma:      [3]float32{0.2126, 0.7152, 0.0722}, // BT.709
		curved:    f.Number() == formats.UNorm,
		opaque:    !settings.AlphaIsOpacity() || t.Premultiplied() || t.Meta.Alpha > texture.AlphaPremultiplied,
	}
	if convert.IsGrey(f) {
		j.luma = [3]float32{1, 0, 0}
	}
	s, err := j.run(ctx, surfaces)
	if err != nil || f.Number() != formats.Float {
		return s, err
	}
	j.low = min(s.Min[0], s.Min[1], s.Min[2], 0)
	j.high = max(s.Max[0], s.Max[1], s.Max[2], 1)
	if j.low < 0 || j.high > 1 { // only now are the ends of the histogram known
		return j.run(ctx, surfaces)
	}
	return s, nil
}

func (j job) run(ctx context.Context, surfaces []texture.Surface) (Summary, error) {
	const bandTexels = 1 << 15
	d := j.texture.Desc()
	var bands []texture.Area
	for _, s := range surfaces {
		bands = append(bands, d.Whole(s).Bands(bandTexels, d.Format.Block().Height)...)
	}
	read := convert.Reader(j.texture, 0, "")
	asBytes := read.Bytes != nil

	var mu sync.Mutex
	var parts []*tally
	err := parallel.ForEach(ctx, len(bands), func() func(int) error {
		part := newTally()
		mu.Lock()
		parts = append(parts, part)
		mu.Unlock()
		if asBytes {
			return counter(bands, read.Bytes, func(texels []formats.RGBA8) { j.addBytes(part, texels) })
		}
		return counter(bands, read.Floats, func(texels []formats.RGBA) { j.addFloats(part, texels) })
	})
	total := newTally()
	for _, part := range parts {
		total.add(part)
		if asBytes {
			total.addHistogram(&part.Histogram, j.threshold)
		}
	}
	return total.summary(j), err
}

// counter returns what reads a band, by its index, into a buffer of its own and adds it up.
func counter[T any](
	bands []texture.Area, read func([]T, texture.Surface, image.Rectangle) error, add func([]T),
) func(int) error {
	size := 0
	for _, b := range bands {
		size = max(size, b.Dx()*b.Dy())
	}
	buffer := make([]T, size)
	return func(i int) error {
		texels := buffer[:bands[i].Dx()*bands[i].Dy()]
		err := read(texels, bands[i].Surface, bands[i].Rectangle)
		add(texels)
		return err
	}
}

// Level returns the surfaces of a level for which keep holds, apart from missing faces.
func Level(t *texture.Texture, level int, keep func(texture.Surface) bool) (list []texture.Surface) {
	for s := range t.Desc().Surfaces() {
		if s.Level == level && !t.Meta.Missing[s.Face] && keep(s) {
			list = append(list, s)
		}
	}
	return list
}
