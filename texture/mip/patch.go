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

// Patcher ignores the job's Sink. A cut-out keeps its coverage in each part on its own.
func (j Job) Patcher() *Patcher {
	j.Sizes = j.Sizes[:1]
	p := &Patcher{pass: pass{Job: j, space: newSpace(j.Settings, j.Source.Coding)}}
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
	across, down := p.x.reach(of.Min.X, of.Max.X, p.from.Width, edge.U()), p.y.reach(of.Min.Y, of.Max.Y, p.from.Height, edge.V())
	for _, z := range p.z.reach(of.Slice, of.Slice+1, p.from.Depth, edge.V()) {
		for of.Slice = z[0]; of.Slice < z[1]; of.Slice++ {
			for _, y := range down {
				for _, x := range across {
					areas = append(areas, texture.Area{Surface: of.Surface, Rectangle: image.Rect(x[0], y[0], x[1], y[1])})
				}
			}
		}
	}
	return areas
}

// reach returns the runs of texels that read any of the source's from low up to high.
func (t *taps) reach(low, high, size int, edge Edge) (runs [][2]int) {
	for i, first := range t.first {
		reads := int(first) < high && int(first)+t.count > low
		for k := 0; k < t.count && !reads && (first < 0 || int(first)+t.count > size); k++ {
			at := edge.Index(int(first)+k, size)
			reads = at >= low && at < high
		}
		if last := len(runs) - 1; reads && last >= 0 && runs[last][1] == i {
			runs[last][1]++
		} else if reads {
			runs = append(runs, [2]int{i, i + 1})
		}
	}
	return runs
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
	return window{a, source, across}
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
		s := texture.Surface{Subresource: texture.Subresource{Face: a.Face}}
		s.Slice = p.Edge.V().Index(int(p.z.first[a.Slice])+dz, p.from.Depth)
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
	a.Level = 0
	keeper := newCoverageKeeper(&Survey{Coverage: p.coverage(slices, w)}, p.Job)
	err := keeper.count(dst, a.Surface, a.Rectangle)
	keeper.settle()
	keeper.bend(dst, a.Surface, a.Rectangle)
	return err
}

// filter resamples the slices that a window has read.
func (p *Patcher) filter(dst []formats.RGBA, slices [][]formats.RGBA, w window) {
	sum := make([]formats.RGBA, len(slices[0]))
	for dz, deep := range p.z.of(w.Slice) {
		blend(sum, sum, slices[dz], 1, deep)
	}
	line := make([]formats.RGBA, w.source.Dx())
	for y := w.Min.Y; y < w.Max.Y; y++ {
		clear(line)
		for dy, down := range p.y.of(y) {
			blend(line, line, sum[(int(p.y.first[y])+dy-w.source.Min.Y)*len(line):], 1, down)
		}
		gatherPlain(dst[(y-w.Min.Y)*w.Dx():][:w.Dx()], line, w.across)
	}
}

// coverage returns the share of a window's source that passes the alpha test.
func (p *Patcher) coverage(slices [][]formats.RGBA, w window) (covered float64) {
	for dz, deep := range p.z.of(w.Slice) {
		for _, texel := range slices[dz] {
			if texel[formats.Alpha] >= p.AlphaTest() {
				covered += float64(deep) / float64(len(slices[dz]))
			}
		}
	}
	return covered
}

// readWindow reads a rectangle that may reach past the border.
func (p *Patcher) readWindow(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
	read, inside := p.top().reader(), r.Intersect(p.from.Bounds())
	if inside == r {
		return read(dst, s, r)
	}
	own := make([]formats.RGBA, inside.Dx()*inside.Dy())
	err := read(own, s, inside)
	for i := 0; i < len(dst) && err == nil; i++ {
		on, at := s, r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx()))
		if p.Source.Cube {
			on.Face, at = s.Face.Beyond(at, p.from.Width)
		} else {
			at = image.Pt(p.Edge.U().Index(at.X, p.from.Width), p.Edge.V().Index(at.Y, p.from.Height))
		}
		if on == s && at.In(inside) {
			dst[i] = own[(at.Y-inside.Min.Y)*inside.Dx()+at.X-inside.Min.X]
		} else {
			err = read(dst[i:i+1], on, image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))})
		}
	}
	return err
}
