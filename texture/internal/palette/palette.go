// Package palette chooses 256 colours for a texture.
//
// The texels go into a histogram, which grows coarser whenever it grows too large. The group of colours with the most
// error is then cut in two until there are 256, and a few rounds of k-means move their means to better places.
package palette

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

const size = len(formats.Palette{})

// Choice is a palette for a texture.
type Choice struct {
	Palette *formats.Palette
	// Exact is set where it has every colour of level 0.
	Exact bool
}

// Choose goes by level 0, and gives any room that is left to the lower levels. Without alpha, every entry is opaque.
func Choose(ctx context.Context, t *texture.Texture, withAlpha bool) (Choice, error) {
	top, lower := newHistogram(), newHistogram()
	d := t.Desc()
	for s := range d.Surfaces() {
		into := top
		if s.Level > 0 {
			into = lower
		}
		if err := into.addSurface(ctx, t, s, withAlpha); err != nil {
			return Choice{}, err
		}
	}
	choice := Choice{Palette: &formats.Palette{}, Exact: top.dropped == 0 && len(top.bins) <= size}
	colours := reduce(top.sorted(), size)
	colours = append(colours, reduce(lower.without(top), size-len(colours))...)
	for i := range choice.Palette {
		choice.Palette[i] = colours[min(i, len(colours)-1)].rounded()
	}
	return choice, nil
}

// colour has channels from 0 to 255.
type colour [4]float64

func (c colour) rounded() (texel formats.RGBA8) {
	for i, value := range c {
		texel[i] = uint8(math.Round(value))
	}
	return texel
}

func (c colour) distance(other colour) (sum float64) {
	for i := range c {
		sum += square(c[i] - other[i])
	}
	return sum
}

// square converts its result, which stops a fused multiply-add: every processor is to choose the same palette.
func square(x float64) float64 { return float64(x * x) }

// bin is some texels of about one colour.
type bin struct {
	sum   colour
	count float64
}

func (b bin) plus(other bin) bin {
	for i := range b.sum {
		b.sum[i] += other.sum[i]
	}
	b.count += other.count
	return b
}

func (b bin) mean() (c colour) {
	for i := range c {
		c[i] = b.sum[i] / b.count
	}
	return c
}

// histogram has a bin for each colour, less its lowest bits.
type histogram struct {
	bins    map[formats.RGBA8]bin
	dropped int // bits of each channel
}

func newHistogram() *histogram { return &histogram{bins: map[formats.RGBA8]bin{}} }

func (h *histogram) addSurface(ctx context.Context, t *texture.Texture, s texture.Surface, withAlpha bool) error {
	one, err := t.Single(s)
	if err != nil {
		return err
	}
	var texels []formats.RGBA8
	return one.Stream(ctx, func(values []formats.RGBA) error {
		texels = slices.Grow(texels[:0], len(values))[:len(values)]
		formats.Narrow(texels, values)
		for _, texel := range texels {
			if !withAlpha {
				texel[formats.Alpha] = math.MaxUint8
			}
			h.add(texel)
		}
		return nil
	})
}

func (h *histogram) add(texel formats.RGBA8) {
	const mostBins = 1 << 15
	one := bin{count: 1}
	for i, value := range texel {
		one.sum[i] = float64(value)
	}
	h.merge(texel, one)
	for len(h.bins) > mostBins {
		fine := h.bins
		h.bins = map[formats.RGBA8]bin{}
		h.dropped++
		for key, b := range fine { // the sums are whole numbers, so their order does not matter
			h.merge(key, b)
		}
	}
}

func (h *histogram) merge(key formats.RGBA8, b bin) {
	for i := range key {
		key[i] = key[i] >> h.dropped << h.dropped
	}
	h.bins[key] = h.bins[key].plus(b)
}

// without returns the sorted bins that another histogram lacks.
func (h *histogram) without(other *histogram) []bin {
	for key := range other.bins {
		delete(h.bins, key)
	}
	return h.sorted()
}

func (h *histogram) sorted() (bins []bin) {
	byBytes := func(a, b formats.RGBA8) int { return slices.Compare(a[:], b[:]) }
	for _, key := range slices.SortedFunc(maps.Keys(h.bins), byBytes) {
		bins = append(bins, h.bins[key])
	}
	return bins
}

// group is the bins that share an entry of the palette.
type group struct {
	bins   []bin
	mean   colour
	errors colour // squared, by channel
}

func newGroup(bins []bin) group {
	var total bin
	for _, b := range bins {
		total = total.plus(b)
	}
	g := group{bins: bins, mean: total.mean()}
	for _, b := range bins {
		for i, value := range b.mean() {
			g.errors[i] += float64(b.count * square(value-g.mean[i]))
		}
	}
	return g
}

func (g group) totalError() float64 { return g.errors[0] + g.errors[1] + g.errors[2] + g.errors[3] }

// split cuts a group of several bins at the mean of its widest channel.
func (g group) split() (low, high group) {
	widest := slices.Index(g.errors[:], slices.Max(g.errors[:]))
	slices.SortStableFunc(g.bins, func(a, b bin) int { return cmp.Compare(a.mean()[widest], b.mean()[widest]) })
	cut := 1
	for cut < len(g.bins)-1 && g.bins[cut].mean()[widest] <= g.mean[widest] {
		cut++
	}
	return newGroup(g.bins[:cut]), newGroup(g.bins[cut:])
}

// reduce returns at most count colours that stand for the bins.
func reduce(bins []bin, count int) (colours []colour) {
	if count == 0 {
		return nil
	}
	if len(bins) <= count {
		for _, b := range bins {
			colours = append(colours, b.mean())
		}
		return colours
	}
	groups := []group{newGroup(bins)}
	for len(groups) < count {
		worst := 0
		for i, g := range groups {
			if g.totalError() > groups[worst].totalError() {
				worst = i
			}
		}
		low, high := groups[worst].split()
		groups[worst] = low
		groups = append(groups, high)
	}
	for _, g := range groups {
		colours = append(colours, g.mean)
	}
	const rounds = 3
	for range rounds {
		recentre(colours, bins)
	}
	return colours
}

// recentre moves each colour to the mean of the bins that are nearest to it.
func recentre(colours []colour, bins []bin) {
	totals := make([]bin, len(colours))
	for _, b := range bins {
		mean := b.mean()
		nearest, least := 0, math.Inf(1)
		for i, c := range colours {
			if distance := c.distance(mean); distance < least {
				nearest, least = i, distance
			}
		}
		totals[nearest] = totals[nearest].plus(b)
	}
	for i, total := range totals {
		if total.count > 0 {
			colours[i] = total.mean()
		}
	}
}
