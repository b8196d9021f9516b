// Package stats sums up a texture's stored values.
package stats

import (
	"context"
	"image"
	"math"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Bins is the length of a histogram.
const Bins = 256

// Summary is what some surfaces hold. NaN and infinity are counted, and left out of the rest.
type Summary struct {
	Min, Max, Mean formats.RGBA
	// Histogram runs over each channel's range, or for floats from Low to High.
	Histogram     [4][Bins]int64
	Low, High     float32
	NaN, Infinite int64
	// Brightness is mean luminance in linear light, weighted by alpha. Coverage is the share that passes the alpha test.
	Brightness, Coverage float64
}

type tally struct {
	Summary
	sums, counts          [4]float64
	light, weight, texels float64
}

func newTally() *tally {
	const most = math.MaxFloat32
	return &tally{Summary: Summary{Min: formats.RGBA{most, most, most, most}, Max: formats.RGBA{-most, -most, -most, -most}}}
}

// job is how to count one texture.
type job struct {
	t         *texture.Texture
	threshold float32
	scale     convert.Scale
	low, high float32
	luma      [3]float32
	curved    bool
	opaque    bool // alpha is no weight
}

// Measure reads all of some surfaces, on all cores.
func Measure(ctx context.Context, t *texture.Texture, surfaces []texture.Surface, threshold float32) (Summary, error) {
	return MeasureAs(ctx, t, surfaces, mip.Settings{Threshold: threshold})
}

// MeasureAs is Measure with the alpha test of some settings. Alpha weights the brightness only if they call it opacity.
func MeasureAs(ctx context.Context, t *texture.Texture, surfaces []texture.Surface, settings mip.Settings) (Summary, error) {
	f := t.Desc().Format
	j := job{
		t: t, threshold: settings.AlphaTest(), scale: convert.ScaleOf(f), high: 1, luma: [3]float32{0.2126, 0.7152, 0.0722},
		curved: f.Number() == formats.UNorm, opaque: !settings.AlphaIsOpacity() || t.Premultiplied() || t.Meta.Alpha > texture.AlphaPremultiplied,
	}
	if convert.IsGrey(f) {
		j.luma = [3]float32{1}
	}
	s, err := j.run(ctx, surfaces)
	low, high := min(s.Min[0], s.Min[1], s.Min[2], 0), max(s.Max[0], s.Max[1], s.Max[2], 1)
	if err == nil && f.Number() == formats.Float && (low < 0 || high > 1) {
		j.low, j.high = low, high
		return j.run(ctx, surfaces)
	}
	return s, err
}

func (j job) run(ctx context.Context, surfaces []texture.Surface) (Summary, error) {
	var bands []texture.Area
	for _, s := range surfaces {
		bands = append(bands, j.t.Desc().Whole(s).Bands(1<<15, j.t.Desc().Format.Block().Height)...)
	}
	var mu sync.Mutex
	var parts []*tally
	read := convert.Reader(j.t, 0, "")
	err := parallel.ForEach(ctx, len(bands), func() func(int) error {
		part, size := newTally(), 0
		mu.Lock()
		defer mu.Unlock()
		for _, b := range bands {
			size = max(size, b.Dx()*b.Dy())
		}
		if parts = append(parts, part); read.Bytes != nil {
			return counter(bands, size, read.Bytes, func(texels []formats.RGBA8) { j.addBytes(part, texels) })
		}
		return counter(bands, size, read.Floats, func(texels []formats.RGBA) { j.addFloats(part, texels) })
	})
	total := newTally()
	for _, part := range parts {
		if total.add(part); read.Bytes != nil {
			total.addHistogram(&part.Histogram, j.threshold)
		}
	}
	return total.summary(j), err
}

func counter[T any](bands []texture.Area, size int, read func([]T, texture.Surface, image.Rectangle) error, add func([]T)) func(int) error {
	buffer := make([]T, size)
	return func(i int) error {
		texels := buffer[:bands[i].Dx()*bands[i].Dy()]
		err := read(texels, bands[i].Surface, bands[i].Rectangle)
		add(texels)
		return err
	}
}

// leastWeight lets a surface that is all clear have a brightness.
const leastWeight = 1e-5

var lightOf = sync.OnceValue(func() (light [256]float32) {
	for i := range light {
		light[i] = srgb.Decode(float32(i) / 255)
	}
	return light
})

func (j job) addBytes(t *tally, texels []formats.RGBA8) {
	light, h := lightOf(), &t.Histogram
	var sum, weights float64
	for _, v := range texels {
		h[0][v[0]]++
		h[1][v[1]]++
		h[2][v[2]]++
		h[3][v[3]]++
		weight := float32(v[3])*(1.0/255) + leastWeight
		if j.opaque {
			weight = 1
		}
		sum, weights = sum+float64(weight*(j.luma[0]*light[v[0]]+j.luma[1]*light[v[1]]+j.luma[2]*light[v[2]])), weights+float64(weight)
	}
	t.light, t.weight, t.texels = t.light+sum, t.weight+weights, t.texels+float64(len(texels))
}

// addHistogram takes the rest from the counts of bytes.
func (t *tally) addHistogram(h *[4][Bins]int64, threshold float32) {
	for i := range 4 * Bins {
		if c, v, count := i/Bins, float32(i%Bins)/255, float64(h[i/Bins][i%Bins]); count > 0 {
			t.Min[c], t.Max[c], t.sums[c], t.counts[c] = min(t.Min[c], v), max(t.Max[c], v), t.sums[c]+count*float64(v), t.counts[c]+count
			if c == int(formats.Alpha) && v >= threshold {
				t.Coverage += count
			}
		}
	}
}

func (j job) addFloats(t *tally, texels []formats.RGBA) {
	for _, v := range texels {
		unit := j.scale.ToUnit(v)
		for c := range v {
			if !t.addValue(c, v[c], (unit[c]-j.low)/(j.high-j.low)) {
				unit[c] = 0
			}
		}
		weight := min(max(unit[3], 0), 1) + leastWeight
		if j.opaque {
			weight = 1
		}
		if unit[3] >= j.threshold {
			t.Coverage++
		}
		if j.curved {
			unit = srgb.DecodeColor(unit)
		}
		t.light, t.weight = t.light+float64(weight)*float64(j.luma[0]*unit[0]+j.luma[1]*unit[1]+j.luma[2]*unit[2]), t.weight+float64(weight)
	}
	t.texels += float64(len(texels))
}

func (t *tally) addValue(c int, v, place float32) (finite bool) {
	switch {
	case v != v:
		t.NaN++
	case v-v != 0:
		t.Infinite++
	default:
		t.Min[c], t.Max[c], t.sums[c], t.counts[c] = min(t.Min[c], v), max(t.Max[c], v), t.sums[c]+float64(v), t.counts[c]+1
		t.Histogram[c][min(max(int(place*(Bins-1)+0.5), 0), Bins-1)]++
		return true
	}
	return false
}

func (t *tally) add(u *tally) {
	for c := range t.Min {
		t.Min[c], t.Max[c], t.sums[c], t.counts[c] = min(t.Min[c], u.Min[c]), max(t.Max[c], u.Max[c]), t.sums[c]+u.sums[c], t.counts[c]+u.counts[c]
		for i, count := range &u.Histogram[c] {
			t.Histogram[c][i] += count
		}
	}
	t.NaN, t.Infinite, t.Coverage = t.NaN+u.NaN, t.Infinite+u.Infinite, t.Coverage+u.Coverage
	t.light, t.weight, t.texels = t.light+u.light, t.weight+u.weight, t.texels+u.texels
}

func (t *tally) summary(j job) Summary {
	s := t.Summary
	for c := range s.Mean {
		if s.Mean[c] = float32(t.sums[c] / max(t.counts[c], 1)); t.counts[c] == 0 {
			s.Min[c], s.Max[c] = 0, 0
		}
	}
	s.Low, s.High, s.Brightness, s.Coverage = j.low, j.high, t.light/max(t.weight, leastWeight), t.Coverage/max(t.texels, 1)
	return s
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
