package mip

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Patcher makes parts of a job's first size, to follow a small change of its source. It is safe for concurrent use.
type Patcher struct {
	pass
	stage
	zs, channels *Patcher // for a job that needsZPass
}

// Patcher returns one for the job, whose Sink it ignores. A cut-out keeps its coverage in each part on its own.
// Under the filter GGX every texel depends on all others, so it patches with AutoFilter: run the job instead.
func (j Job) Patcher() *Patcher {
	j.Filter = j.Filter.ForResizing()
	j.Sizes = j.Sizes[:1]
	p := &Patcher{pass: *j.newPass()}
	p.stage = p.newStage(j.Source.Extent, j.Sizes[0])
	if j.needsZPass() {
		zs, channels := j.splitNormals()
		p.zs, p.channels = zs.Patcher(), channels.Patcher()
	}
	return p
}

// Reach returns the areas that depend on an area of the source, on its own face.
func (p *Patcher) Reach(of texture.Area) (areas []texture.Area) {
	edge := p.Edge
	if p.Source.Cube {
		edge = Clamp
	}
	across := p.x.reach(span{of.Min.X, of.Max.X}, p.from.Width, edge.U())
	down := p.y.reach(span{of.Min.Y, of.Max.Y}, p.from.Height, edge.V())
	deep := p.z.reach(span{of.Slice, of.Slice + 1}, p.from.Depth, edge.V())
	for _, z := range deep {
		for slice := z.start; slice < z.end; slice++ {
			s := texture.Surface{Subresource: of.Subresource, Slice: slice}
			for _, y := range down {
				for _, x := range across {
					r := image.Rect(x.start, y.start, x.end, y.end)
					areas = append(areas, texture.Area{Surface: s, Rectangle: r})
				}
			}
		}
	}
	return areas
}

// span is the texels along an axis from start up to, and without, end.
type span struct{ start, end int }

// reach returns the runs of texels that read any of a span of the source, which has size texels in all.
func (t *taps) reach(changed span, size int, edge Edge) (runs []span) {
	for i := range t.first {
		if !t.reads(i, changed, size, edge) {
			continue
		}
		if last := len(runs) - 1; last >= 0 && runs[last].end == i {
			runs[last].end++
		} else {
			runs = append(runs, span{i, i + 1})
		}
	}
	return runs
}

// reads reports whether a tap of texel i lies in a span, either directly or over the edge.
func (t *taps) reads(i int, s span, size int, edge Edge) bool {
	start := int(t.first[i])
	end := start + t.count
	if start < s.end && end > s.start {
		return true
	}
	if start >= 0 && end <= size {
		return false
	}
	for tap := start; tap < end; tap++ {
		if at := edge.Index(tap, size); at >= s.start && at < s.end {
			return true
		}
	}
	return false
}

// window is an area to compute, and the part of the source that it reads.
type window struct {
	texture.Area
	source image.Rectangle
	across *taps // from a row of source to one of the area
}

func (p *Patcher) windowFor(a texture.Area) window {
	source := image.Rect(
		int(p.x.first[a.Min.X]), int(p.y.first[a.Min.Y]),
		int(p.x.first[a.Max.X-1])+p.x.count, int(p.y.first[a.Max.Y-1])+p.y.count)
	skipped := a.Min.X * p.x.count
	across := &taps{first: p.x.first[a.Min.X:a.Max.X], weights: p.x.weights[skipped:], count: p.x.count}
	across.margin = -source.Min.X
	if p.guarded {
		across.soft = p.x.soft[skipped:]
	}
	return window{Area: a, source: source, across: across}
}

// Fill computes an area, row by row.
func (p *Patcher) Fill(dst []formats.RGBA, a texture.Area) error {
	if p.Filter == Nearest {
		return p.fillNearest(dst, a)
	}
	if p.zs != nil {
		return p.fillWithZPass(dst, a)
	}
	w := p.windowFor(a)
	slices := make([][]formats.RGBA, p.z.count)
	for dz := range slices {
		slices[dz] = make([]formats.RGBA, w.source.Dx()*w.source.Dy())
		s := sliceOf(a.Face, p.Edge.V().Index(int(p.z.first[a.Slice])+dz, p.from.Depth))
		if err := p.readWindow(slices[dz], s, w.source); err != nil {
			return err
		}
	}
	if p.guarded {
		p.filterGuarded(dst, slices, w)
	} else {
		p.filter(dst, slices, w)
	}
	p.space.leave(dst, dst)
	if p.Purpose != Cutout {
		return nil
	}
	a.Level = 0 // the only one of the Sizes
	keeper := newCoverageKeeper(&Survey{Coverage: p.coverage(slices, w)}, p.Job)
	err := keeper.count(dst, a.Surface, a.Rectangle)
	keeper.settle()
	keeper.bend(dst, a.Surface, a.Rectangle)
	return err
}

// filter resamples the slices that a window has read.
func (p *Patcher) filter(dst []formats.RGBA, slices [][]formats.RGBA, w window) {
	sum := make([]formats.RGBA, len(slices[0]))
	for dz, weightZ := range p.z.of(w.Slice) {
		blend(sum, sum, slices[dz], 1, weightZ)
	}
	line := make([]formats.RGBA, w.source.Dx())
	for y := w.Min.Y; y < w.Max.Y; y++ {
		clear(line)
		for dy, weightY := range p.y.of(y) {
			row := int(p.y.first[y]) + dy - w.source.Min.Y
			blend(line, line, sum[row*len(line):], 1, weightY)
		}
		gatherPlain(dst[(y-w.Min.Y)*w.Dx():][:w.Dx()], line, w.across)
	}
}

// coverage returns the share of a window's source that passes the alpha test.
func (p *Patcher) coverage(slices [][]formats.RGBA, w window) (covered float64) {
	for dz, weightZ := range p.z.of(w.Slice) {
		for _, texel := range slices[dz] {
			if texel[formats.Alpha] >= p.AlphaTest() {
				covered += float64(weightZ) / float64(len(slices[dz]))
			}
		}
	}
	return covered
}

// readWindow reads a rectangle that may reach past the border.
func (p *Patcher) readWindow(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
	read := p.top().reader()
	inside := r.Intersect(p.from.Bounds())
	if inside == r {
		return read(dst, s, r)
	}
	own := make([]formats.RGBA, inside.Dx()*inside.Dy())
	if err := read(own, s, inside); err != nil {
		return err
	}
	for i := range dst {
		on, at := p.locate(s, pointIn(r, i))
		if on == s && at.In(inside) {
			dst[i] = own[indexIn(inside, at)]
			continue
		}
		if err := read(dst[i:i+1], on, image.Rect(at.X, at.Y, at.X+1, at.Y+1)); err != nil {
			return err
		}
	}
	return nil
}

// locate returns the texel of the source that a filter finds at any place of a surface.
func (p *Patcher) locate(s texture.Surface, at image.Point) (texture.Surface, image.Point) {
	if p.Source.Cube {
		s.Face, at = s.Face.Beyond(at, p.from.Width)
		return s, at
	}
	return s, image.Pt(p.Edge.U().Index(at.X, p.from.Width), p.Edge.V().Index(at.Y, p.from.Height))
}
