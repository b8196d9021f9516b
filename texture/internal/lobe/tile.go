package lobe

import (
	"image"

	"github.com/texelier/texelier/texture"
)

// mostSamples is how many samples a tile has along each axis, which makes its interpolation cubic.
const mostSamples = 4

// axis is a run of columns or rows. Its samples are evenly spaced from the first centre to the last.
type axis struct{ start, end int }

func (a axis) samples() int { return min(a.end-a.start, mostSamples) }

// isExact reports whether each texel has a sample of its own.
func (a axis) isExact() bool { return a.end-a.start <= mostSamples }

func (a axis) spacing() float64 {
	if a.isExact() {
		return 1
	}
	return float64(a.end-a.start-1) / (mostSamples - 1)
}

// place returns the column or row of a sample.
func (a axis) place(sample int) float64 { return float64(a.start) + mul(float64(sample), a.spacing()) }

// line is values at the samples of an axis, or weights on them.
type line [mostSamples]float64

func (l *line) dot(m *line) float64 {
	return mul(l[0], m[0]) + mul(l[1], m[1]) + mul(l[2], m[2]) + mul(l[3], m[3])
}

// weights returns Lagrange's for a column or row, which on an exact axis must be a whole one.
func (a axis) weights(place float64) (w line) {
	t := (place - float64(a.start)) / a.spacing()
	if a.isExact() {
		w[int(t)] = 1
		return w
	}
	const sixth = 1.0 / 6
	return line{
		-sixth * (t - 1) * (t - 2) * (t - 3),
		0.5 * t * (t - 2) * (t - 3),
		-0.5 * t * (t - 1) * (t - 3),
		sixth * t * (t - 1) * (t - 2),
	}
}

// halves cuts the axis near its middle, so that exact runs come out full. The second half may be empty.
func (a axis) halves(step int) [2]axis {
	steps := (a.end - a.start + step - 1) / step
	middle := min(a.start+(steps+1)/2*step, a.end)
	return [2]axis{{a.start, middle}, {middle, a.end}}
}

// tile is a rectangle of a face of the result, with the light that has been gathered at its samples so far.
type tile struct {
	face          texture.Face
	columns, rows axis
	sums          [mostSamples]line // by column, then row
	floor         float64           // no texel's whole sum is lower
}

func newTile(face texture.Face, r image.Rectangle) tile {
	return tile{face: face, columns: axis{r.Min.X, r.Max.X}, rows: axis{r.Min.Y, r.Max.Y}}
}

func (t *tile) isExact() bool { return t.columns.isExact() && t.rows.isExact() }

// row returns the sums along any row, at the sampled columns.
func (t *tile) row(place float64) (sums line) {
	weights := t.rows.weights(place)
	for x := range sums {
		sums[x] = t.sums[x].dot(&weights)
	}
	return sums
}

// part returns a smaller tile that starts from this one's sums.
func (t *tile) part(columns, rows axis) tile {
	part := tile{face: t.face, columns: columns, rows: rows, floor: t.floor}
	var weights [mostSamples]line
	for x := range columns.samples() {
		weights[x] = t.columns.weights(columns.place(x))
	}
	for y := range rows.samples() {
		row := t.row(rows.place(y))
		for x := range columns.samples() {
			part.sums[x][y] = row.dot(&weights[x])
		}
	}
	return part
}

// leastSum returns the lowest of the sums.
func (t *tile) leastSum() float64 {
	least := t.sums[0][0]
	for x := range t.columns.samples() {
		for _, sum := range t.sums[x][:t.rows.samples()] {
			least = smaller(least, sum)
		}
	}
	return least
}

// write sets the tile's texels in a face of some size.
func (t *tile) write(face []float32, size int) {
	var weights [tileSide]line
	width := t.columns.end - t.columns.start
	for x := range width {
		weights[x] = t.columns.weights(float64(t.columns.start + x))
	}
	for y := t.rows.start; y < t.rows.end; y++ {
		row := t.row(float64(y))
		texels := face[y*size+t.columns.start:][:width]
		for x := range texels {
			texels[x] = float32(larger(row.dot(&weights[x]), 0))
		}
	}
}

// cone is the directions of a tile: none is farther from the centre than the radius.
type cone struct {
	centre vector
	radius float64
}

func (t *tile) cone(size int) cone {
	f := &frames[t.face]
	left, right := coordinate(float64(t.columns.start), size), coordinate(float64(t.columns.end-1), size)
	top, bottom := coordinate(float64(t.rows.start), size), coordinate(float64(t.rows.end-1), size)
	c := cone{centre: f.direction(mul(left+right, 0.5), mul(top+bottom, 0.5))}
	for _, u := range [...]float64{left, right} {
		for _, v := range [...]float64{top, bottom} {
			c.radius = larger(c.radius, f.direction(u, v).minus(c.centre).length())
		}
	}
	return c
}
