package compare

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// cell is the side of the squares that are summed; a window is two by two of them.
const cell = 4

// sums are over one channel of some texels, where x is the first texture's value and y the second's.
type sums struct {
	count, x, y  float64
	squares      float64 // of x² + y²
	products     float64 // of xy
	squaredError float64 // of (x - y)²
	largestError float64
}

// plus adds what similarity needs.
func (s sums) plus(t sums) sums {
	return sums{
		count:    s.count + t.count,
		x:        s.x + t.x,
		y:        s.y + t.y,
		squares:  s.squares + t.squares,
		products: s.products + t.products,
	}
}

// similarity is the index of Wang, Bovik, Sheikh and Simoncelli, with their constants.
func (s sums) similarity() float64 {
	const c1, c2 = 0.01 * 0.01, 0.03 * 0.03
	x, y := s.x/s.count, s.y/s.count
	covariance := s.products/s.count - x*y
	variances := s.squares/s.count - x*x - y*y
	return (2*x*y + c1) * (2*covariance + c2) / ((x*x + y*y + c1) * (variances + c2))
}

// measure reads a row of cells past the band, for the windows that start in its last.
func (p pair) measure(band texture.Area) (found Errors, err error) {
	e := p.desc.Extent(band.Level)
	ownRows := cellsIn(band.Dy())
	band.Max.Y = min(band.Max.Y+cell, e.Height)
	texels, err := p.read(band)
	if err != nil {
		return found, err
	}
	columns, rows := cellsIn(band.Dx()), cellsIn(band.Dy())
	for _, c := range p.channels {
		cells := sumCells(texels, band.Dx(), c)
		for i, s := range cells[:ownRows*columns] {
			found[c] = found[c].plus(Error{Max: s.largestError, squares: s.squaredError, texels: s.count})
			// A surface that is too small for a window counts as one, with its cells repeated.
			x, y := i%columns, i/columns
			if (x+1 < columns || e.Width <= cell) && (y+1 < rows || e.Height <= cell) {
				right, below := min(x+1, columns-1), min(y+1, rows-1)
				window := s.plus(cells[y*columns+right]).plus(cells[below*columns+x]).plus(cells[below*columns+right])
				found[c].dissimilarity += 1 - window.similarity()
				found[c].windows++
			}
		}
	}
	return found, nil
}

func cellsIn(texels int) int { return (texels + cell - 1) / cell }

// sumCells returns the sums of one channel in each cell, row by row.
func sumCells(texels [2][]formats.RGBA, width int, c formats.Channel) []sums {
	height := len(texels[0]) / width
	columns := cellsIn(width)
	cells := make([]sums, columns*cellsIn(height))
	for row := range height {
		first, second := texels[0][row*width:][:width], texels[1][row*width:][:width]
		line := cells[row/cell*columns:]
		for i := range first {
			x, y := settled(first[i][c&3], second[i][c&3]) // the mask spares a bounds check
			s := &line[i/cell]
			s.count++
			s.x += x
			s.y += y
			s.squares = s.squares + x*x + y*y
			s.products += x * y
			s.squaredError += (x - y) * (x - y)
			if x-y > s.largestError || y-x > s.largestError {
				s.largestError = max(x-y, y-x)
			}
		}
	}
	return cells
}
