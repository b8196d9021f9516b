package mip

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// group is the rows that are read or written together: those of a block.
const group = 4

// stage resamples one level into the next.
type stage struct {
	from, to texture.Extent
	x, y, z  *taps
	guarded  bool // against ringing
}

// cascade is the stages that a band goes through at once.
type cascade struct {
	*pass
	source level
	first  int // the index in Sizes of what the first stage makes
	stages []stage
	rows   int            // in a band of the last stage
	kept   []formats.RGBA // all of the last stage, when more follow
}

func (p *pass) newStage(from, to texture.Extent) stage {
	s := stage{
		from: from, to: to,
		x: newTaps(p.Filter, from.Width, to.Width),
		y: newTaps(p.Filter, from.Height, to.Height),
		z: newTaps(p.Filter, from.Depth, to.Depth),
	}
	s.guarded = p.Source.Coding.Unbounded && (s.x.rings() || s.y.rings() || s.z.rings())
	if s.guarded {
		s.x.addSoft(from.Width)
		s.y.addSoft(from.Height)
		s.z.addSoft(from.Depth)
	}
	return s
}

func (p *pass) newCascade(from level, first int) (c *cascade, err error) {
	const mostStages = 3
	c = &cascade{pass: p, source: from, first: first}
	e := from.extent
	for _, to := range p.Sizes[first:min(first+mostStages, len(p.Sizes))] {
		c.stages, e = append(c.stages, p.newStage(e, to)), to
		if p.Source.Cube || from.extent.Depth > 1 || to.Depth > 1 {
			break
		}
	}
	// Neighbouring bands both compute the rows that a filter shares, so wide filters take tall bands.
	c.rows = group * min(max(c.stages[len(c.stages)-1].y.count-2, 1), 8)
	if first+len(c.stages) < len(p.Sizes) {
		count := texels(e) * int64(p.Source.faces())
		if err := texture.CheckMemory(16 * count); err != nil {
			return nil, err
		}
		c.kept = make([]formats.RGBA, count)
	}
	if margin := c.stages[0].x.margin; p.Source.Cube && margin > 0 {
		c.source, err = withNeighbours(from, margin)
	}
	return c, err
}

func (c *cascade) last() texture.Extent { return c.stages[len(c.stages)-1].to }

func (c *cascade) bandsDown() int { return (c.last().Height + c.rows - 1) / c.rows }

func (c *cascade) bands() int { return c.Source.faces() * c.last().Depth * c.bandsDown() }

func (c *cascade) keptRow(s texture.Surface, y int) []formats.RGBA {
	e := c.last()
	return c.kept[((int(s.Face)*e.Depth+s.Slice)*e.Height+y)*e.Width:][:e.Width]
}

func (c *cascade) result() level {
	read := func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		for y := range r.Dy() {
			copy(dst[y*r.Dx():], c.keptRow(s, r.Min.Y+y)[r.Min.X:r.Max.X])
		}
		return nil
	}
	return level{extent: c.last(), reader: func() readFunc { return read }}
}

// worker holds the rows of one band at a time.
type worker struct {
	*cascade
	surface texture.Surface
	input   *rowCache
	made    []madeRows // by stage
	floats  []formats.RGBA
	bytes   []formats.RGBA8

	topBytes   []formats.RGBA8
	topRows    image.Rectangle
	topSurface texture.Surface
}

type madeRows struct {
	rows  map[int][]formats.RGBA
	spare [][]formats.RGBA
	sum   []formats.RGBA // the source's rows blended, with room on both sides

	guarded guardedRow
}

func (c *cascade) newWorker() *worker {
	w := &worker{cascade: c, input: newRowCache(c.source, c.stages[0].y.count, c.stages[0].z.count)}
	for _, s := range c.stages {
		w.made = append(w.made, madeRows{rows: map[int][]formats.RGBA{}, sum: make([]formats.RGBA, s.from.Width+2*s.x.margin)})
	}
	return w
}

// run writes a band of every stage, and returns how many texels that was.
func (w *worker) run(ctx context.Context, band int) (count int64, err error) {
	plane, down := band/w.bandsDown(), band%w.bandsDown()
	w.surface = texture.Surface{Subresource: texture.Subresource{Face: texture.Face(plane / w.last().Depth)}, Slice: plane % w.last().Depth}
	for n, s := range w.stages {
		m := &w.made[n]
		for y, row := range m.rows {
			m.spare = append(m.spare, row)
			delete(m.rows, y)
		}
		rows := w.rows << (len(w.stages) - 1 - n)
		top, bottom := down*rows, min((down+1)*rows, s.to.Height)
		if down == w.bandsDown()-1 {
			bottom = s.to.Height
		}
		for y := top; y < bottom && err == nil; y += group {
			r := image.Rect(0, y, s.to.Width, min(y+group, bottom))
			if err = ctx.Err(); err == nil {
				err = w.write(n, r)
			}
			count += int64(r.Dx() * r.Dy())
		}
	}
	return count, err
}

func (w *worker) write(n int, r image.Rectangle) error {
	s, width := w.surface, r.Dx()
	s.Level = w.first + n
	direct := w.Sink.Bytes != nil && w.space.isLight()
	w.floats, w.bytes = sized(w.floats, width*r.Dy()), sized(w.bytes, width*r.Dy())
	for y := range r.Dy() {
		row := w.row(n, r.Min.Y+y)
		if w.kept != nil && n == len(w.stages)-1 {
			copy(w.keptRow(s, r.Min.Y+y), row)
		}
		switch {
		case s.Level < w.Skip:
		case direct:
			codeLight(w.bytes[y*width:], row, lightCodes())
		default:
			w.space.leave(w.floats[y*width:], row)
		}
	}
	switch {
	case w.input.err != nil || s.Level < w.Skip:
		return w.input.err
	case direct:
		return w.Sink.Bytes(w.bytes, s, r)
	}
	return w.Sink.Floats(w.floats, s, r)
}

// row returns a row of what a stage makes.
func (w *worker) row(n, y int) []formats.RGBA {
	s, m := &w.stages[n], &w.made[n]
	if row, ok := m.rows[y]; ok {
		return row
	}
	var row []formats.RGBA
	if last := len(m.spare) - 1; last >= 0 {
		row, m.spare = m.spare[last], m.spare[:last]
	}
	row = sized(row, s.to.Width)
	if m.rows[y] = row; w.first+n == 0 && s.x.halves && s.y.halves && s.from.Depth == 1 && w.Source.Bytes != nil && w.space.isLight() {
		w.quarter(row, y)
		return row
	}
	w.blendDown(n, y)
	for i := 0; i < s.x.margin && w.source.margin == 0; i++ {
		inner, left, right := m.sum[s.x.margin:], -1-i, s.from.Width+i
		m.sum[s.x.margin+left], inner[right] = inner[w.Edge.U().Index(left, s.from.Width)], inner[w.Edge.U().Index(right, s.from.Width)]
	}
	if s.guarded {
		gatherGuarded(row, m.sum, s.x, w.Purpose.IsColor())
	} else {
		gather(row, m.sum, s.x)
	}
	return row
}

// quarter makes a row of the commonest first stage straight from bytes, whose floats would outgrow the nearest cache.
func (w *worker) quarter(row []formats.RGBA, y int) {
	width, s := 2*len(row), texture.Surface{Subresource: w.surface.Subresource}
	r := image.Rect(0, 2*y/group*group, width, min(2*y/group*group+group, w.Source.Extent.Height))
	if (r != w.topRows || s != w.topSurface) && w.input.err == nil {
		w.topBytes, w.topRows, w.topSurface = sized(w.topBytes, group*width), r, s
		w.input.err = w.Source.Bytes(w.topBytes[:width*r.Dy()], s, r)
	}
	upper := w.topBytes[2*y%group*width:]
	meanLight(row, upper, upper[width:], lightTables())
}

// blendDown sums the rows of all slices that go into one row, two at a time at first.
func (w *worker) blendDown(n, y int) {
	s := &w.stages[n]
	sum := w.made[n].sum[s.x.margin-w.source.margin:][:s.from.Width+2*w.source.margin]
	if s.guarded {
		w.blendDownGuarded(sum, n, y)
		return
	}
	var sofar []formats.RGBA
	var share float32
	for dz, deep := range s.z.of(w.surface.Slice) {
		for dy, down := range s.y.of(y) {
			if deep == 0 || down == 0 {
				continue
			}
			row := w.above(n, int(s.z.first[w.surface.Slice])+dz, int(s.y.first[y])+dy)
			if sofar == nil {
				sofar, share = row, deep*down
				continue
			}
			blend(sum, sofar, row, share, deep*down)
			sofar, share = sum, 1
		}
	}
	if &sofar[0] != &sum[0] {
		copy(sum, sofar)
	}
}

// above returns a row of what a stage reads, wherever a filter reaches.
func (w *worker) above(n, z, y int) []formats.RGBA {
	e, s := w.stages[n].from, w.surface
	if w.source.margin == 0 {
		y = w.Edge.V().Index(y, e.Height)
	}
	if n > 0 {
		return w.row(n-1, y)
	}
	s.Slice = w.Edge.V().Index(z, e.Depth)
	return w.input.row(s, y+w.source.margin)
}
