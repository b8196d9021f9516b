package stats

import (
	"math"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
)

// tally is what one goroutine has counted. Until summary, Coverage is a number of texels.
type tally struct {
	Summary
	sums, counts  [4]float64 // of each channel's finite values
	light, weight float64    // the sums whose ratio is the brightness
	texels        float64
}

func newTally() *tally {
	t := new(tally)
	for c := range t.Min {
		t.Min[c], t.Max[c] = math.MaxFloat32, -math.MaxFloat32
	}
	return t
}

// leastWeight lets a surface that is all clear have a brightness.
const leastWeight = 1e-5

// lightOf returns the linear light of each sRGB code.
var lightOf = sync.OnceValue(func() (light [256]float32) {
	for i := range light {
		light[i] = srgb.Decode(float32(i) / 255)
	}
	return light
})

// addBytes counts only the histogram and the light. addHistogram takes the rest from those counts.
func (j job) addBytes(t *tally, texels []formats.RGBA8) {
	light := lightOf()
	h := &t.Histogram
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
		luminance := j.luma[0]*light[v[0]] + j.luma[1]*light[v[1]] + j.luma[2]*light[v[2]]
		sum += float64(weight * luminance)
		weights += float64(weight)
	}
	t.light += sum
	t.weight += weights
	t.texels += float64(len(texels))
}

// addHistogram takes the range, the sums and the coverage from the counts of bytes.
func (t *tally) addHistogram(h *[4][Bins]int64, threshold float32) {
	for c := range h {
		for bin, count := range &h[c] {
			if count == 0 {
				continue
			}
			v := float32(bin) / 255
			t.Min[c], t.Max[c] = min(t.Min[c], v), max(t.Max[c], v)
			t.sums[c] += float64(count) * float64(v)
			t.counts[c] += float64(count)
			if c == int(formats.Alpha) && v >= threshold {
				t.Coverage += float64(count)
			}
		}
	}
}

func (j job) addFloats(t *tally, texels []formats.RGBA) {
	for _, v := range texels {
		unit := j.scale.ToUnit(v)
		for c := range v {
			place := (unit[c] - j.low) / (j.high - j.low)
			if finite := t.addValue(c, v[c], place); !finite {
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
		luminance := j.luma[0]*unit[0] + j.luma[1]*unit[1] + j.luma[2]*unit[2]
		t.light += float64(weight) * float64(luminance)
		t.weight += float64(weight)
	}
	t.texels += float64(len(texels))
}

// addValue counts one channel's value, whose place in the histogram is from 0 to 1.
func (t *tally) addValue(c int, v, place float32) (finite bool) {
	switch {
	case v != v:
		t.NaN++
	case v-v != 0: // which only infinity gives
		t.Infinite++
	default:
		t.Min[c], t.Max[c] = min(t.Min[c], v), max(t.Max[c], v)
		t.sums[c] += float64(v)
		t.counts[c]++
		bin := int(place*(Bins-1) + 0.5)
		t.Histogram[c][min(max(bin, 0), Bins-1)]++
		return true
	}
	return false
}

func (t *tally) add(u *tally) {
	for c := range t.Min {
		t.Min[c], t.Max[c] = min(t.Min[c], u.Min[c]), max(t.Max[c], u.Max[c])
		t.sums[c] += u.sums[c]
		t.counts[c] += u.counts[c]
		for i, count := range &u.Histogram[c] {
			t.Histogram[c][i] += count
		}
	}
	t.NaN += u.NaN
	t.Infinite += u.Infinite
	t.Coverage += u.Coverage
	t.light += u.light
	t.weight += u.weight
	t.texels += u.texels
}

func (t *tally) summary(j job) Summary {
	s := t.Summary
	for c := range s.Mean {
		s.Mean[c] = float32(t.sums[c] / max(t.counts[c], 1))
		if t.counts[c] == 0 {
			s.Min[c], s.Max[c] = 0, 0
		}
	}
	s.Low, s.High = j.low, j.high
	s.Brightness = t.light / max(t.weight, leastWeight)
	s.Coverage = t.Coverage / max(t.texels, 1)
	return s
}
