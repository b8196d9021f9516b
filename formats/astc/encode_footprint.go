package astc

import (
	"fmt"
	"math"
	"sync"

	"github.com/texelier/texelier/formats/internal/astcsize"
	"github.com/texelier/texelier/formats/internal/lanes"
)

// The tables here decide which bytes are written, so their products are rounded before they are summed:
// some processors would otherwise fuse the two.

// footprint is the encoder's tables for one size of block.
type footprint struct {
	width, height, texels int

	shape     lanes.ASTCShape
	widths    []gridWidth
	grids     []*grid
	doublings lanes.ASTCDoublings
	whole     pattern
	// By the number of partitions.
	patternLists [mostPartitions + 1]func() *patternList
	// By whether there is alpha, and by the number of partitions; two planes take the place of 0.
	planLists [2][mostPartitions + 1]func() *planList
}

var footprints [len(astcsize.All)]struct {
	once sync.Once
	*footprint
}

func footprintOf(width, height int) *footprint {
	for i, size := range astcsize.All {
		if size == [2]int{width, height} {
			f := &footprints[i]
			f.once.Do(func() { f.footprint = newFootprint(width, height) })
			return f.footprint
		}
	}
	panic(fmt.Sprintf("astc: %dx%d is not a footprint", width, height))
}

func newFootprint(width, height int) *footprint {
	f := &footprint{width: width, height: height, texels: width * height}
	f.addShape()
	f.addGrids()
	for i := range f.texels {
		f.whole.members[0][i/16] |= 1 << (i % 16)
		first, count := i/4*16, 1<<(i%4)
		f.doublings[i] = lanes.ASTCDoubling{Without: first, With: first + count, Count: count}
	}
	for partitions := range f.patternLists {
		f.patternLists[partitions] = sync.OnceValue(func() *patternList { return f.listPatterns(partitions) })
		for kind := range f.planLists {
			f.planLists[kind][partitions] = sync.OnceValue(func() *planList {
				if partitions == 0 {
					return f.listPlans(1, 2, kind == 1)
				}
				return f.listPlans(partitions, 1, kind == 1)
			})
		}
	}
	return f
}

func (f *footprint) addShape() {
	s := &f.shape
	for y := range f.height {
		for above := range y + 1 {
			s.Pairs[s.PairCount] = [2]uint16{uint16(above), uint16(y)}
			s.PairCount++
		}
	}
	for points := 2; points <= f.height; points++ {
		basis := basisOf(f.height, points)
		for i, pair := range s.Pairs[:s.PairCount] {
			var sum float32
			for _, v := range basis[:points] {
				sum += float32(v[pair[0]] * v[pair[1]])
			}
			if pair[0] != pair[1] {
				sum += sum // for the pair in the other order
			}
			s.Projections[points][i] = sum
		}
	}
}

// placeOf returns where a texel lies among the points of its row or column, in 16ths.
func placeOf(texel, texels, points int) int {
	return ((1024+texels/2)/(texels-1)*(points-1)*texel + 32) >> 6
}

// basisOf returns orthonormal vectors that span what some points can make of a row of texels.
func basisOf(texels, points int) (basis [lanes.ASTCSide][lanes.ASTCSide]float32) {
	dot := func(a, b *[lanes.ASTCSide]float32) (sum float32) {
		for i := range a {
			sum += float32(a[i] * b[i])
		}
		return sum
	}
	for k := range points {
		v := &basis[k]
		for x := range texels {
			distance := placeOf(x, texels, points) - 16*k
			v[x] = float32(max(16-max(distance, -distance), 0))
		}
		for earlier := range k {
			shared := dot(v, &basis[earlier])
			for x := range texels {
				v[x] -= float32(shared * basis[earlier][x])
			}
		}
		length := float32(math.Sqrt(float64(dot(v, v))))
		for x := range texels {
			v[x] /= length
		}
	}
	return basis
}

// grid is a grid of weights over a footprint.
type grid struct {
	lanes.ASTCGrid
	number       int
	across, down int
	full         bool // it has a point for each texel
	// gain is the share of the points' noise that reaches the texels.
	gain float32
}

// gridWidth is the grids of one width, and the filters that keep what they can follow of a row.
type gridWidth struct {
	filters []lanes.ASTCFilter
	heights lanes.ASTCHeights
}

func (f *footprint) filtersOf(across int) []lanes.ASTCFilter {
	filters, basis := make([]lanes.ASTCFilter, (across+3)/4), basisOf(f.width, across)
	for k := range across {
		filter := &filters[k/4]
		filter.Width, filter.Height = f.width, f.height
		for i := range lanes.ASTCSide {
			filter.Rows[i], filter.Basis[i][k%4] = i*f.width, basis[k][i]
		}
	}
	return filters
}

func (f *footprint) addGrids() {
	for across := 2; across <= f.width; across++ {
		var w lanes.ASTCHeights
		for down := 2; down <= f.height && across*down <= mostWeights; down++ {
			w.Grids[w.Count].Number, w.Grids[w.Count].Height = uint16(len(f.grids)), uint16(down)
			w.Count++
			f.grids = append(f.grids, f.newGrid(across, down))
		}
		f.widths = append(f.widths, gridWidth{f.filtersOf(across), w})
	}
}

func (f *footprint) newGrid(across, down int) *grid {
	g := &grid{number: len(f.grids), across: across, down: down, full: across*down == f.texels}
	for _, start := range [4][2]int{{0, 0}, {1, 1}, {1, 0}, {0, 1}} {
		for y := start[1]; y < down; y += 2 {
			for x := start[0]; x < across; x += 2 {
				point := &g.Points[g.Count]
				point.Corner, point.Number = uint16(y*lanes.ASTCStride+x), uint16(y*across+x)
				g.Count++
			}
		}
	}
	squares := 0
	for i := range f.texels {
		column, row := placeOf(i%f.width, f.width, across), placeOf(i/f.width, f.height, down)
		fx, fy := column&15, row&15
		both := (fx*fy + 8) >> 4
		g.Taps[i].Corner = uint16(row>>4*lanes.ASTCStride + column>>4)
		for k, share := range [4]int{16 - fx - fy + both, fx - both, fy - both, both} {
			g.Taps[i].Shares[k] = float32(share) / 16
			squares += share * share
		}
	}
	g.gain = float32(squares) / float32(16*16*f.texels)
	return g
}
