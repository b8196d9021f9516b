package assemble

import (
	"image"
	"math"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Going between a panorama and a cube keeps each texel's energy: its value times its solid angle. A sun of one texel
// lights a scene as much afterwards as before.
//
// Point samples cannot do that from a panorama, whose texels shrink to slivers at the poles: one texel of the cube
// covers hundreds of them. So a texel of the cube is cut along meridians into strips, and each strip is integrated
// exactly. That is easy with latitude measured as depth, the distance down the sphere's axis from 0 at +Y to 2 at -Y,
// since solid angle is then longitude times depth. The strips of a whole cube are in proportion to the picture.
//
// A cube's texels differ in solid angle only five to one, so the other way point samples come within 5%.

// span is a stretch of depth, longitude or a face's side.
type span struct{ from, to float64 }

// panoramaSampler finds the footprints of a cube's texels in a panorama.
type panoramaSampler struct {
	face  texture.Face
	edge  int // of the cube
	width int // of the panorama
	// blends has for each row but the last the depths over which it fades into the next. Each lies evenly about their
	// border, so both rows gain as much solid angle as they lose.
	blends []span
	// cuts is how many strips a whole turn has at least.
	cuts int
}

func newPanoramaSampler(panorama image.Point, face texture.Face, edge int) *panoramaSampler {
	const fewestCuts = 128
	s := &panoramaSampler{face: face, edge: edge, width: panorama.X, cuts: 2 * panorama.X}
	for s.cuts < fewestCuts {
		s.cuts *= 2
	}
	depthAbove := func(row int) float64 {
		_, height := sinCos(float64(row) / float64(2*panorama.Y))
		return 1 - height
	}
	for row := 1; row < panorama.Y; row++ {
		border := depthAbove(row)
		reach := mul(min(border-depthAbove(row-1), depthAbove(row+1)-border), 0.5)
		s.blends = append(s.blends, span{border - reach, border + reach})
	}
	return s
}

// footprint cuts a texel of the face at its corners, and at the middles and borders of the panorama's columns.
func (s *panoramaSampler) footprint(taps []tap, x, y int) []tap {
	side := func(i int) float64 { return float64(2*i-s.edge) / float64(s.edge) }
	texel := boxOf(s.face.Direction(side(x), side(y)), s.face.Direction(side(x+1), side(y+1)))
	var buffer [5]float64 // four corners, and the first again round a pole
	corners := texel.longitudes(buffer[:0])
	cut := int(math.Floor(mul(corners[0], float64(s.cuts)))) + 1
	from := corners[0]
	for _, corner := range corners[1:] {
		for from < corner {
			to := float64(cut) / float64(s.cuts)
			if to <= corner {
				cut++
			}
			to = max(min(to, corner), from)
			taps = s.appendStrip(taps, texel, span{from, to})
			from = to
		}
	}
	return taps
}

// nearestInPanorama gives each texel of a face just the texel of the panorama that lies under its middle.
func nearestInPanorama(panorama image.Point, face texture.Face, edge int) footprint {
	middle := func(i int) float64 { return float64(2*i+1-edge) / float64(edge) }
	return func(taps []tap, x, y int) []tap {
		d := face.Direction(middle(x), middle(y))
		fromAxis := math.Sqrt(mul(d[0], d[0]) + mul(d[2], d[2]))
		var round float64 // a pole has no longitude
		if fromAxis > 0 {
			round = longitude(d[0], d[2])
		}
		down := longitude(fromAxis, d[1]) // from +Y
		column := int(mul(round+0.5, float64(panorama.X))) % panorama.X
		row := min(int(mul(down, float64(2*panorama.Y))), panorama.Y-1)
		return append(taps, tap{x: int32(column), y: int32(row), weight: 1})
	}
}

// appendStrip adds the part of a texel that lies between two longitudes.
func (s *panoramaSampler) appendStrip(taps []tap, texel box, longitudes span) []tap {
	middle := mul(longitudes.from+longitudes.to, 0.5)
	depths := texel.depthsAt(middle)
	place := mul(middle+0.5, float64(s.width)) - 0.5
	left := math.Floor(place)
	columns := [2]int{mip.Wrap.Index(int(left), s.width), mip.Wrap.Index(int(left)+1, s.width)}
	shares := [2]float64{1 - (place - left), place - left}

	row, _ := slices.BinarySearchFunc(s.blends, depths.from, func(blend span, depth float64) int {
		if blend.to <= depth {
			return -1
		}
		return 1
	})
	for rest := depths.to - depths.from; rest > 0; row++ {
		below := 0.0
		if row < len(s.blends) {
			below = s.blends[row].fadedIn(depths)
		}
		for i, column := range columns {
			weight := float32((rest - below) * shares[i] * (longitudes.to - longitudes.from))
			if weight > 0 {
				taps = append(taps, tap{x: int32(column), y: int32(row), weight: weight})
			}
		}
		rest = below
	}
	return taps
}

// fadedIn integrates over some depths a ramp that rises from 0 to 1 along the blend.
func (blend span) fadedIn(depths span) float64 {
	beyond := max(depths.to-max(depths.from, blend.to), 0)
	from, to := max(depths.from, blend.from), min(depths.to, blend.to)
	if from >= to {
		return beyond
	}
	mean := (mul(from+to, 0.5) - blend.from) / (blend.to - blend.from)
	return beyond + mul(to-from, mean)
}

// box is a texel on a cube from -1 to 1, by its extent along each axis. Along one of them it is flat.
type box struct{ x, y, z span }

func boxOf(a, b texture.Direction) box {
	along := func(axis int) span { return span{min(a[axis], b[axis]), max(a[axis], b[axis])} }
	return box{along(0), along(1), along(2)}
}

// longitudes appends those of the corners in rising order, without a jump where the panorama wraps.
// For a texel round a pole, the first comes again a turn later.
func (b box) longitudes(list []float64) []float64 {
	for _, x := range slices.Compact([]float64{b.x.from, b.x.to}) {
		for _, z := range slices.Compact([]float64{b.z.from, b.z.to}) {
			if x != 0 || z != 0 { // a pole has none
				list = append(list, longitude(x, z))
			}
		}
	}
	slices.Sort(list)
	if b.x.from < 0 && b.x.to > 0 && b.z.from < 0 && b.z.to > 0 {
		return append(list, list[0]+1)
	}
	last := list[len(list)-1]
	for i := range list {
		if last-list[i] > 0.5 {
			list[i]++
		}
	}
	slices.Sort(list)
	return list
}

// depthsAt returns where a meridian that crosses the texel enters and leaves it.
func (b box) depthsAt(longitude float64) span {
	sin, cos := sinCos(longitude)
	// The meridian, seen from above, is a ray from the middle. These are distances along it.
	inX, inZ := b.x.crossing(sin), b.z.crossing(cos)
	near, far := max(inX.from, inZ.from, 0), min(inX.to, inZ.to)
	depth := func(distance, height float64) float64 {
		return 1 - height/math.Sqrt(mul(distance, distance)+mul(height, height))
	}
	switch {
	case b.y.from < b.y.to && b.x.from == b.x.to: // on +X or -X
		return span{depth(inX.from, b.y.to), depth(inX.from, b.y.from)}
	case b.y.from < b.y.to: // on +Z or -Z
		return span{depth(inZ.from, b.y.to), depth(inZ.from, b.y.from)}
	case b.y.to > 0:
		return span{depth(near, 1), depth(far, 1)}
	}
	return span{depth(far, -1), depth(near, -1)}
}

// crossing returns the distances at which a ray from 0 is within the span, when it moves by step for each unit.
func (s span) crossing(step float64) span {
	if step == 0 {
		return span{0, math.Inf(1)}
	}
	a, b := s.from/step, s.to/step
	return span{min(a, b), max(a, b)}
}

// A panorama's texel takes its samples on a tilted grid: each has a column and a row of its own, and the next lies
// rowStep rows on. An upright grid would beat against the cube's rows and columns.
const (
	samples = 17
	rowStep = 4
)

// cubeSampler finds the footprints of a panorama's texels in a cube.
type cubeSampler struct {
	edge int
	// These are the angles of every sample: round from +Z, and down from +Y.
	columns, rows []angle
}

type angle struct{ sin, cos float64 }

func newCubeSampler(edge int, panorama image.Point) *cubeSampler {
	spread := func(texels int, over span) []angle {
		angles := make([]angle, samples*texels)
		for i := range angles {
			part := float64(2*i+1) / float64(2*len(angles))
			angles[i].sin, angles[i].cos = sinCos(over.from + mul(part, over.to-over.from))
		}
		return angles
	}
	columns, rows := spread(panorama.X, span{-0.5, 0.5}), spread(panorama.Y, span{0, 0.5})
	return &cubeSampler{edge: edge, columns: columns, rows: rows}
}

// footprint weights each sample by the solid angle that it stands for.
func (s *cubeSampler) footprint(taps []tap, x, y int) []tap {
	for i := range samples {
		column, row := s.columns[x*samples+i], s.rows[y*samples+i*rowStep%samples]
		direction := texture.Direction{mul(column.sin, row.sin), row.cos, mul(column.cos, row.sin)}
		taps = s.appendBilinear(taps, direction, row.sin)
	}
	return taps
}

// appendBilinear adds the four texels round a direction, some of which may lie on the next face.
func (s *cubeSampler) appendBilinear(taps []tap, direction texture.Direction, weight float64) []tap {
	face, u, v := direction.Hit()
	between := func(place float64) (first int, shares [2]float64) {
		place = mul(place+1, float64(s.edge)/2) - 0.5
		whole := math.Floor(place)
		return int(whole), [2]float64{1 - (place - whole), place - whole}
	}
	left, across := between(u)
	top, down := between(v)
	for corner := range 4 {
		column, row := corner%2, corner/2
		on, at := face, image.Pt(left+column, top+row)
		if !at.In(image.Rect(0, 0, s.edge, s.edge)) {
			on, at = face.Beyond(at, s.edge)
		}
		if share := float32(weight * across[column] * down[row]); share > 0 {
			taps = append(taps, tap{x: int32(at.X), y: int32(at.Y), weight: share, face: on})
		}
	}
	return taps
}
