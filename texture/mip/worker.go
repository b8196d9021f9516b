package mip

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// worker takes one band at a time through a cascade. In its methods, n is the index of a stage.
type worker struct {
	*cascade
	surface texture.Surface // of the band
	input   *rowCache
	made    []madeRows // by stage

	// Buffers for the Sink.
	floats []formats.RGBA
	bytes  []formats.RGBA8

	// The group of rows that halveBytes read last.
	topBytes   []formats.RGBA8
	topRows    image.Rectangle
	topSurface texture.Surface
}

// madeRows is what one stage has made of the current band, and its buffers.
type madeRows struct {
	rows  map[int][]formats.RGBA
	spare [][]formats.RGBA
	sum   []formats.RGBA // the source's rows blended, with a margin on both sides

	guarded guardedRow
}

// reset forgets the rows, and keeps their memory.
func (m *madeRows) reset() {
	for y, row := range m.rows {
		m.spare = append(m.spare, row)
		delete(m.rows, y)
	}
}

// add returns the buffer for a new row.
func (m *madeRows) add(y, width int) []formats.RGBA {
	var row []formats.RGBA
	if last := len(m.spare) - 1; last >= 0 {
		row = m.spare[last]
		m.spare = m.spare[:last]
	}
	row = sized(row, width)
	m.rows[y] = row
	return row
}

func (c *cascade) newWorker() *worker {
	w := &worker{cascade: c, input: newRowCache(c.source, c.stages[0].y.count, c.stages[0].z.count)}
	for _, s := range c.stages {
		w.made = append(w.made, madeRows{
			rows: map[int][]formats.RGBA{},
			sum:  make([]formats.RGBA, s.from.Width+2*s.x.margin),
		})
	}
	return w
}

// run writes a band of every stage, and returns how many texels that was.
func (w *worker) run(ctx context.Context, band int) (count int64, err error) {
	perSurface := w.bandsPerSurface()
	w.surface = surfaceOf(band/perSurface, w.last())
	down := band % perSurface
	for n, s := range w.stages {
		w.made[n].reset()
		rows := w.bandRows << (len(w.stages) - 1 - n) // twice those of the next stage
		top := down * rows
		bottom := min(top+rows, s.to.Height)
		if down == perSurface-1 { // which also takes the rows that odd heights leave over
			bottom = s.to.Height
		}
		for y := top; y < bottom; y += w.sinkRows() {
			if err := ctx.Err(); err != nil {
				return count, err
			}
			r := image.Rect(0, y, s.to.Width, min(y+w.sinkRows(), bottom))
			if err := w.write(n, r); err != nil {
				return count, err
			}
			count += int64(r.Dx() * r.Dy())
		}
	}
	return count, nil
}

// write makes some whole rows of a stage, and hands them to the Sink unless their level is skipped.
func (w *worker) write(n int, r image.Rectangle) error {
	s := w.surface
	s.Level = w.first + n
	skipped := s.Level < w.Skip
	asBytes := w.Sink.Bytes != nil && w.space.isLight()
	width := r.Dx()
	w.floats = sized(w.floats, width*r.Dy())
	w.bytes = sized(w.bytes, width*r.Dy())
	for y := range r.Dy() {
		row := w.row(n, r.Min.Y+y)
		if w.kept != nil && n == len(w.stages)-1 {
			copy(w.keptRow(s, r.Min.Y+y), row)
		}
		switch {
		case skipped:
		case asBytes:
			codeLight(w.bytes[y*width:], row, lightCodes())
		default:
			w.space.leave(w.floats[y*width:], row)
		}
	}
	switch {
	case w.input.err != nil || skipped:
		return w.input.err
	case asBytes:
		return w.Sink.Bytes(w.bytes, s, r)
	}
	return w.Sink.Floats(w.floats, s, r)
}

// row returns a row of what a stage makes: the rows above it are blended into one, which is then resampled across.
func (w *worker) row(n, y int) []formats.RGBA {
	s, m := &w.stages[n], &w.made[n]
	if row, ok := m.rows[y]; ok {
		return row
	}
	row := m.add(y, s.to.Width)
	if w.halvesBytes(n) {
		w.halveBytes(row, y)
		return row
	}
	w.blendDown(n, y)
	if w.source.margin == 0 { // or the other faces of a cube have filled it
		fillMargins(m.sum, s.x.margin, w.Edge.U())
	}
	if s.guarded {
		gatherGuarded(row, m.sum, s.x, w.Purpose.IsColor())
	} else {
		gather(row, m.sum, s.x)
	}
	return row
}

// fillMargins sets both ends of a row to what an edge mode finds past the rest.
func fillMargins(row []formats.RGBA, margin int, edge Edge) {
	width := len(row) - 2*margin
	inner := row[margin:]
	for i := range margin {
		left, right := -1-i, width+i
		row[margin+left] = inner[edge.Index(left, width)]
		row[margin+right] = inner[edge.Index(right, width)]
	}
}

// halvesBytes reports the commonest first stage: a box filter on a flat picture of 8-bit colour with even sides.
func (w *worker) halvesBytes(n int) bool {
	s := &w.stages[n]
	halves := s.x.halves && s.y.halves && s.from.Depth == 1
	return w.first+n == 0 && halves && w.Source.Bytes != nil && w.space.isLight()
}

// halveBytes makes a row of that stage straight from bytes, whose floats would outgrow the nearest cache.
func (w *worker) halveBytes(row []formats.RGBA, y int) {
	width := 2 * len(row)
	top := 2 * y / groupRows * groupRows
	r := image.Rect(0, top, width, min(top+groupRows, w.Source.Extent.Height))
	s := texture.Surface{Subresource: w.surface.Subresource}
	if (r != w.topRows || s != w.topSurface) && w.input.err == nil {
		w.topBytes = sized(w.topBytes, groupRows*width)
		w.topRows = r
		w.topSurface = s
		w.input.err = w.Source.Bytes(w.topBytes[:width*r.Dy()], s, r)
	}
	upper := w.topBytes[(2*y-top)*width:]
	meanLight(row, upper, upper[width:], lightTables())
}

// blendDown sums the rows of all slices that go into one row.
func (w *worker) blendDown(n, y int) {
	s := &w.stages[n]
	sum := w.made[n].sum[s.x.margin-w.source.margin:][:s.from.Width+2*w.source.margin]
	if s.guarded {
		w.blendDownGuarded(sum, n, y)
		return
	}
	// The first row is not copied, but waits to be blended with the second.
	var soFar []formats.RGBA
	var weightSoFar float32
	for dz, weightZ := range s.z.of(w.surface.Slice) {
		for dy, weightY := range s.y.of(y) {
			if weightZ == 0 || weightY == 0 {
				continue
			}
			row := w.above(n, int(s.z.first[w.surface.Slice])+dz, int(s.y.first[y])+dy)
			if soFar == nil {
				soFar, weightSoFar = row, weightZ*weightY
				continue
			}
			blend(sum, soFar, row, weightSoFar, weightZ*weightY)
			soFar, weightSoFar = sum, 1
		}
	}
	if &soFar[0] != &sum[0] { // there was only one row
		copy(sum, soFar)
	}
}

// above returns a row of what a stage reads, wherever a filter reaches.
func (w *worker) above(n, z, y int) []formats.RGBA {
	from := w.stages[n].from
	if w.source.margin == 0 {
		y = w.Edge.V().Index(y, from.Height)
	}
	if n > 0 {
		return w.row(n-1, y)
	}
	s := w.surface
	s.Slice = w.Edge.V().Index(z, from.Depth)
	return w.input.row(s, y+w.source.margin)
}
