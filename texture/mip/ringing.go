package mip

import (
	"math"

	"github.com/texelier/texelier/formats"
)

// A sharp filter has negative weights. Next to a texel a thousand times as bright as its neighbours, they dig a black
// ring; clamping that away would add the ring's energy to the picture. So where floats span such a range, a texel
// takes the weights of a filter that cannot ring, which keeps the energy. Light, which has no use for an overshoot
// and cannot be negative, also stays within the values that it is made from.

// guardedSum is one texel that is being filtered without ringing.
type guardedSum struct{ sharp, soft, low, high formats.RGBA }

func newGuardedSum() guardedSum {
	const most = math.MaxFloat32
	return guardedSum{low: formats.RGBA{most, most, most, most}, high: formats.RGBA{-most, -most, -most, -most}}
}

func (g *guardedSum) add(texel formats.RGBA, sharp, soft float32) {
	if sharp == 0 && soft == 0 {
		return
	}
	for c, v := range texel {
		g.sharp[c] += float32(v * sharp)
		g.soft[c] += float32(v * soft)
		g.low[c] = min(g.low[c], v)
		g.high[c] = max(g.high[c], v)
	}
}

func (g *guardedSum) result(light bool) (texel formats.RGBA) {
	// Sources that differ by less than 1, or by less than the dimmest of them, are filtered sharply.
	var softness float32
	for c := range texel {
		dimmest := max(g.low[c], -g.high[c], 1)
		softness = max(softness, (g.high[c]-g.low[c])/dimmest-1)
	}
	softness = min(softness, 1)
	for c := range texel {
		texel[c] = float32(g.sharp[c]*(1-softness)) + float32(g.soft[c]*softness)
		if light {
			texel[c] = min(max(texel[c], g.low[c]), g.high[c])
		}
	}
	return texel
}

// guardedRow sums whole rows.
type guardedRow []guardedSum

func (r guardedRow) reset() {
	for i := range r {
		r[i] = newGuardedSum()
	}
}

func (r guardedRow) add(row []formats.RGBA, sharp, soft float32) {
	for i := range r {
		r[i].add(row[i], sharp, soft)
	}
}

func (r guardedRow) result(dst []formats.RGBA, light bool) {
	for i := range r {
		dst[i] = r[i].result(light)
	}
}

// gatherGuarded is gather without ringing.
func gatherGuarded(dst, src []formats.RGBA, t *taps, light bool) {
	for i := range dst {
		sum := newGuardedSum()
		sources := src[t.margin+int(t.first[i]):]
		soft := t.softOf(i)
		for k, sharp := range t.of(i) {
			sum.add(sources[k], sharp, soft[k])
		}
		dst[i] = sum.result(light)
	}
}

// blendDownGuarded is blendDown without ringing.
func (w *worker) blendDownGuarded(dst []formats.RGBA, n, y int) {
	s := &w.stages[n]
	slice := w.surface.Slice
	w.made[n].guarded = sized(w.made[n].guarded, len(dst))
	sums := w.made[n].guarded
	sums.reset()
	for dz, weightZ := range s.z.of(slice) {
		for dy, weightY := range s.y.of(y) {
			sharp := weightZ * weightY
			soft := s.z.softOf(slice)[dz] * s.y.softOf(y)[dy]
			if sharp != 0 || soft != 0 {
				sums.add(w.above(n, int(s.z.first[slice])+dz, int(s.y.first[y])+dy), sharp, soft)
			}
		}
	}
	sums.result(dst, w.Purpose.IsColor())
}

// filterGuarded is filter without ringing.
func (p *Patcher) filterGuarded(dst []formats.RGBA, slices [][]formats.RGBA, w window) {
	line := make([]formats.RGBA, w.source.Dx())
	sums := make(guardedRow, len(line))
	for y := w.Min.Y; y < w.Max.Y; y++ {
		sums.reset()
		for dz, weightZ := range p.z.of(w.Slice) {
			for dy, weightY := range p.y.of(y) {
				row := slices[dz][(int(p.y.first[y])+dy-w.source.Min.Y)*len(line):]
				sums.add(row, weightZ*weightY, p.z.softOf(w.Slice)[dz]*p.y.softOf(y)[dy])
			}
		}
		sums.result(line, p.Purpose.IsColor())
		gatherGuarded(dst[(y-w.Min.Y)*w.Dx():][:w.Dx()], line, w.across, p.Purpose.IsColor())
	}
}
