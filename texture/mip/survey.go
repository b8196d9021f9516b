package mip

import (
	"context"
	"image"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// Survey is what a cut-out looks like: how much of it shows, and which colours lie near each place.
type Survey struct {
	// Coverage is the share of texels that pass the alpha test.
	Coverage float64

	source Source
	shift  int     // a cell of the finest grid is this many halvings from a texel
	grids  []*grid // by face and slice
}

// grid is sums of colour times alpha, and of alpha. Once filled, it is colours, and 1 where there is any.
type grid struct {
	width, height int
	cells         []formats.RGBA
}

func newGrid(width, height, shift int) *grid {
	g := &grid{width: (width-1)>>shift + 1, height: (height-1)>>shift + 1}
	g.cells = make([]formats.RGBA, g.width*g.height)
	return g
}

func addTo(sum *formats.RGBA, t formats.RGBA, weight float32) {
	for c := range sum {
		sum[c] += float32(t[c] * weight)
	}
}

// NewSurvey reads all of a source.
func NewSurvey(ctx context.Context, src Source, threshold float32) (*Survey, error) {
	const mostCells = 4 << 20
	e := src.Extent
	total := src.texelsAt(e)
	s := &Survey{source: src, shift: 1}
	for total>>(2*s.shift) > mostCells {
		s.shift++
	}
	for range src.faces() * e.Depth {
		s.grids = append(s.grids, newGrid(e.Width, e.Height, s.shift))
	}

	rows := max(1<<s.shift, groupRows) // so that no two bands share a cell
	bands := (e.Height + rows - 1) / rows
	var passing atomic.Int64
	err := parallel.ForEach(ctx, len(s.grids)*bands, func() func(int) error {
		var buffer []formats.RGBA
		return func(i int) error {
			plane, band := i/bands, i%bands
			r := image.Rect(0, band*rows, e.Width, min((band+1)*rows, e.Height))
			buffer = sized(buffer, r.Dx()*r.Dy())
			err := src.Floats(buffer, surfaceOf(plane, e), r)
			passing.Add(s.add(s.grids[plane], buffer, r, threshold))
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	s.Coverage = float64(passing.Load()) / float64(total)
	return s, parallel.For(ctx, len(s.grids), func(i int) error {
		s.grids[i].fill()
		return nil
	})
}

// add sums whole rows into a grid, and returns how many of their texels pass the test.
func (s *Survey) add(g *grid, texels []formats.RGBA, r image.Rectangle, threshold float32) (passing int64) {
	for y := range r.Dy() {
		cells := g.cells[((r.Min.Y+y)>>s.shift)*g.width:]
		for x, t := range texels[y*r.Dx():][:r.Dx()] {
			if t[3] >= threshold {
				passing++
			}
			if t[3] > 0 {
				addTo(&cells[x>>s.shift], formats.RGBA{Finite(t[0]), Finite(t[1]), Finite(t[2]), 1}, min(t[3], 1))
			}
		}
	}
	return passing
}

// fill gives every empty cell the colour of the nearest that are not, by way of coarser grids.
func (g *grid) fill() {
	var coarse *grid
	if len(g.cells) > 1 {
		coarse = newGrid(g.width, g.height, 1)
		for i, t := range g.cells {
			x, y := i%g.width, i/g.width
			addTo(&coarse.cells[y/2*coarse.width+x/2], t, 1)
		}
		coarse.fill()
	}
	for i, t := range g.cells {
		if t[3] > 0 {
			g.cells[i] = formats.RGBA{t[0] / t[3], t[1] / t[3], t[2] / t[3], 1}
		} else if coarse != nil {
			g.cells[i] = coarse.near((float32(i%g.width)+0.5)/2, (float32(i/g.width)+0.5)/2)
		}
	}
}

// borrowed is the weight of a colour that a cell took from afar: any of its own nearby outweighs it.
const borrowed = 1.0 / 4096

// near blends the four cells around a place, given in cells.
func (g *grid) near(x, y float32) formats.RGBA {
	left, top := int(x+0.5)-1, int(y+0.5)-1
	fx, fy := x-0.5-float32(left), y-0.5-float32(top)
	var sum formats.RGBA
	shares := [4]float32{(1 - fx) * (1 - fy), fx * (1 - fy), (1 - fx) * fy, fx * fy}
	for i, share := range shares {
		column := Clamp.Index(left+i%2, g.width)
		row := Clamp.Index(top+i/2, g.height)
		t := g.cells[row*g.width+column]
		addTo(&sum, formats.RGBA{t[0], t[1], t[2], 1}, share*t[3])
	}
	if sum[3] == 0 {
		return sum
	}
	return formats.RGBA{sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], borrowed}
}

// Bleed gives the clear texels in a rectangle of a level of any size the colour of the nearest visible ones.
// It leaves premultiplied texels alone, which must be black where they are clear.
func (s *Survey) Bleed(texels []formats.RGBA, at texture.Surface, r image.Rectangle, e texture.Extent) {
	const invisible = 0.5 / 255
	if s.source.Coding.Premultiplied {
		return
	}
	top := s.source.Extent
	slice := (2*at.Slice + 1) * top.Depth / (2 * e.Depth) // the one under the middle
	g := s.grids[planeOf(sliceOf(at.Face, slice), top)]
	scaleX := float32(top.Width) / float32(e.Width<<s.shift)
	scaleY := float32(top.Height) / float32(e.Height<<s.shift)
	for i := range r.Dx() * r.Dy() {
		if t := &texels[i]; t[3] < invisible {
			p := pointIn(r, i)
			x, y := float32(p.X)+0.5, float32(p.Y)+0.5
			if colour := g.near(float32(x*scaleX), float32(y*scaleY)); colour[3] > 0 {
				copy(t[:3], colour[:])
			}
		}
	}
}
