package compare

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// cell is the side of the squares that are summed; a window is two by two of them.
const cell = 4

type sums struct{ count, x, y, squares, products, misses, most float64 }

func (s sums) plus(t sums) sums {
	return sums{count: s.count + t.count, x: s.x + t.x, y: s.y + t.y, squares: s.squares + t.squares, products: s.products + t.products}
}

// similarity is the index of Wang, Bovik, Sheikh and Simoncelli, with their constants.
func (s sums) similarity() float64 {
	const c1, c2 = 0.01 * 0.01, 0.03 * 0.03
	x, y := s.x/s.count, s.y/s.count
	return (2*x*y + c1) * (2*(s.products/s.count-x*y) + c2) / ((x*x + y*y + c1) * (s.squares/s.count - x*x - y*y + c2))
}

// measure reads a row of cells past the band, for the windows that start in its last.
func (p pair) measure(band texture.Area) (found Errors, err error) {
	e, own := p.desc.Extent(band.Level), (band.Dy()+cell-1)/cell
	band.Max.Y = min(band.Max.Y+cell, e.Height)
	texels, err := p.read(band)
	if err != nil {
		return found, err
	}
	size := band.Size().Add(image.Pt(cell-1, cell-1)).Div(cell)
	for _, c := range p.channels {
		cells := sumCells(texels, band.Dx(), c)
		for i, s := range cells[:own*size.X] {
			found[c] = found[c].plus(Error{Max: s.most, squares: s.misses, texels: s.count})
			// A surface too small for a window is one.
			x, y := i%size.X, i/size.X
			if (x+1 < size.X || e.Width <= cell) && (y+1 < size.Y || e.Height <= cell) {
				right, below := min(x+1, size.X-1)-x, (min(y+1, size.Y-1)-y)*size.X
				found[c].dissimilarity += 1 - s.plus(cells[i+right]).plus(cells[i+below]).plus(cells[i+below+right]).similarity()
				found[c].windows++
			}
		}
	}
	return found, nil
}

func sumCells(texels [2][]formats.RGBA, width int, c formats.Channel) []sums {
	across, height := (width+cell-1)/cell, len(texels[0])/width
	cells := make([]sums, across*((height+cell-1)/cell))
	for row := range height {
		first, second, line := texels[0][row*width:][:width], texels[1][row*width:][:width], cells[row/cell*across:]
		for i := range first {
			x, y := settled(first[i][c&3], second[i][c&3])
			s := &line[i/cell]
			s.count, s.x, s.y, s.squares, s.products, s.misses = s.count+1, s.x+x, s.y+y, s.squares+x*x+y*y, s.products+x*y, s.misses+(x-y)*(x-y)
			if x-y > s.most || y-x > s.most {
				s.most = max(x-y, y-x)
			}
		}
	}
	return cells
}
