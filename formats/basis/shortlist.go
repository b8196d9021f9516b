package basis

import (
	"cmp"
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// cells spare a block most of a large codebook. Some of the patterns are centres. A block finds its nearest centre,
// and is then compared with the patterns that are most like that, and with the cheapest. Each round has other centres,
// and a block keeps its pattern unless it finds a better one, so what one round misses the next may find.
type cells struct {
	shapes  []lanes.ETC1SShape // of all patterns
	centres []lanes.ETC1SShape // nil where all patterns are searched
	members [][]int32          // by centre
}

var shapeSteps = [4]float32{-lanes.ETC1SLargeStep, -1, 1, lanes.ETC1SLargeStep}

// steps returns a pattern's steps about their mean, and the sum of their squares. Both are exact.
func (p pattern) steps() (steps [16]float32, squares float32) {
	var sum float32
	for i := range steps {
		steps[i] = shapeSteps[p.selector(i)]
		sum += steps[i]
	}
	for i := range steps {
		steps[i] -= sum / 16
		squares += float32(steps[i] * steps[i])
	}
	return steps, squares
}

func newCells(b *book, searched, round int) cells {
	c := cells{shapes: make([]lanes.ETC1SShape, len(b.patterns))}
	for place, p := range b.patterns {
		_, squares := p.steps()
		shape := lanes.ETC1SShape{Spread: squares / 2, Bits: b.patternBits[place], Entry: int32(place)}
		for y := range shape.Rows {
			shape.Rows[y] = p.row(y)
		}
		if squares > 0 {
			shape.Inverse = 1 / squares
		}
		c.shapes[place] = shape
	}
	if 2*len(c.shapes) < 3*searched {
		return c
	}
	// Common patterns are smoother than rare ones, and so nearer to more blocks.
	byPrice := slices.Clone(c.shapes)
	slices.SortStableFunc(byPrice, func(a, b lanes.ETC1SShape) int { return cmp.Compare(a.Bits, b.Bits) })
	const count = 32
	for _, shape := range spreadOut(b, byPrice[:min(len(byPrice), 8*count)], count, round) {
		c.members = append(c.members, nearestShapes(b.patterns[shape.Entry], byPrice, searched))
		shape.Bits, shape.Entry = 0, int32(len(c.centres))
		c.centres = append(c.centres, shape)
	}
	return c
}

// spreadOut picks some of the shapes, each the least like those before it.
func spreadOut(b *book, shapes []lanes.ETC1SShape, count, round int) (picked []lanes.ETC1SShape) {
	closeness := slices.Repeat([]float32{-math.MaxFloat32}, len(shapes))
	next := round * 7 % len(shapes)
	for range count {
		picked = append(picked, shapes[next])
		like := newLikeness(b.patterns[shapes[next].Entry])
		closeness[next] = math.MaxFloat32
		for i := range shapes {
			closeness[i] = max(closeness[i], like.of(&shapes[i]))
		}
		next = slices.Index(closeness, slices.Min(closeness))
	}
	return picked
}

// likeness has the products of the rows of one pattern, at a length of 1, with every row.
type likeness [4][256]float32

func newLikeness(p pattern) *likeness {
	steps, squares := p.steps()
	length := sqrt(squares + 0.001)
	var like likeness
	for y := range like {
		var halves [2][16]float32
		for i := range 2 * 16 {
			half, pair := i/16, i%16
			left, right := steps[4*y+2*half]*shapeSteps[pair%4], steps[4*y+2*half+1]*shapeSteps[pair/4]
			halves[half][pair] = (float32(left) + float32(right)) / length
		}
		for row := range like[y] {
			like[y][row] = halves[0][row%16] + halves[1][row/16]
		}
	}
	return &like
}

// of returns the square of the cosine between two shapes, with its sign.
func (l *likeness) of(s *lanes.ETC1SShape) float32 {
	product := l[0][uint8(s.Rows[0])] + l[1][uint8(s.Rows[1])] + l[2][uint8(s.Rows[2])] + l[3][uint8(s.Rows[3])]
	return product * max(product, -product) * s.Inverse
}

// nearestShapes returns a number of shapes: the first few, and of the others those that are most like a pattern.
func nearestShapes(centre pattern, shapes []lanes.ETC1SShape, count int) []int32 {
	const grades = 256
	first := count / 8
	like := newLikeness(centre)
	graded := make([]uint8, len(shapes))
	var counts [grades]int
	for i := range shapes {
		if i >= first {
			graded[i] = uint8(grades/2 - int(float32(like.of(&shapes[i]))*(grades/2-1)))
		}
		counts[graded[i]]++
	}
	worst, spare := 0, count // the last grade that is taken, and how many of it
	for ; counts[worst] < spare; worst++ {
		spare -= counts[worst]
	}
	members := make([]int32, 0, count)
	for i, grade := range graded {
		if int(grade) == worst && spare > 0 {
			spare--
		} else if int(grade) >= worst {
			continue
		}
		members = append(members, shapes[i].Entry)
	}
	return members
}

// A shortlister finds each site the few patterns that are worth an exact look.
type shortlister struct {
	*book
	match    lanes.ETC1SMatch
	products lanes.ETC1SProducts
	list     lanes.ETC1SShapes
	waiting  []*site
	byCell   [][]*site
}

func newShortlister(b *book) *shortlister {
	return &shortlister{book: b, byCell: make([][]*site, len(b.cells.centres))}
}

func (s *shortlister) search(sites []site) {
	s.waiting = s.waiting[:0]
	for i := range sites {
		if !sites[i].solid && !sites[i].pinned {
			s.waiting = append(s.waiting, &sites[i])
		}
	}
	c := &s.cells
	if c.centres == nil {
		s.compare(s.waiting, len(c.shapes), func(i int) *lanes.ETC1SShape { return &c.shapes[i] })
		return
	}
	s.compare(s.waiting, len(c.centres), func(i int) *lanes.ETC1SShape { return &c.centres[i] })
	for _, one := range s.waiting {
		s.byCell[one.shortlist[0]] = append(s.byCell[one.shortlist[0]], one)
	}
	for cell, members := range c.members {
		s.compare(s.byCell[cell], len(members), func(i int) *lanes.ETC1SShape { return &c.shapes[members[i]] })
		s.byCell[cell] = s.byCell[cell][:0]
	}
}

// compare gives the sites their shortlists from a number of shapes.
func (s *shortlister) compare(sites []*site, count int, shape func(int) *lanes.ETC1SShape) {
	if len(sites) == 0 {
		return
	}
	s.list.Count = (count + 3) / 4
	for i := range 4 * s.list.Count {
		s.list.Sets[i/4][i%4] = *shape(min(i, count-1))
	}
	for batch := range slices.Chunk(sites, lanes.Width) {
		for l, one := range batch {
			for i, shade := range &one.shades {
				s.match.Shades[i][l] = shade
			}
			s.match.Worth[l] = one.worth * float32(s.weights.sum())
		}
		lanes.Etc1sMatchShapes(&s.match, &s.products, &s.list)
		for l, one := range batch {
			r := &s.match.Ranks
			for i, rank := range sorted4(r[0][l], r[1][l], r[2][l], r[3][l]) {
				one.shortlist[i] = int32(rank % lanes.ETC1SEntries)
			}
		}
	}
}

func sorted4(a, b, c, d uint32) [4]uint32 {
	a, b, c, d = min(a, b), max(a, b), min(c, d), max(c, d)
	a, b, c, d = min(a, c), max(a, c), min(b, d), max(b, d)
	return [4]uint32{a, min(b, c), max(b, c), d}
}
