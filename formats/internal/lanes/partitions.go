package lanes

import "math/bits"

// moments is the sums over some points.
type moments struct {
	sum      vec
	products matrix
}

func (m moments) plus(n moments) moments {
	return moments{m.sum.plus(n.sum), m.products.plus(n.products)}
}

func (m moments) minus(n moments) moments {
	return moments{m.sum.minus(n.sum), m.products.minus(n.products)}
}

func (m moments) split(perTexel float32) (along, across float32) {
	return m.products.minus(outer(m.sum, m.sum.scaled(perTexel))).split()
}

// storedMoments keeps together what two channels need, then three.
type storedMoments struct{ r, g, rr, gg, rg, b, bb, gb, rb, a, aa, ba, ar, ga WideFloats }

func (s *storedMoments) at(use channels, l lane) (m moments) {
	p := &m.products
	m.sum.r, m.sum.g, p.diagonal.r, p.diagonal.g, p.near.r = s.r[l], s.g[l], s.rr[l], s.gg[l], s.rg[l]
	if use.has(2) {
		m.sum.b, p.diagonal.b, p.near.g, p.rb = s.b[l], s.bb[l], s.gb[l], s.rb[l]
	}
	if use.has(3) {
		m.sum.a, p.diagonal.a, p.near.b, p.near.a, p.ga = s.a[l], s.aa[l], s.ba[l], s.ar[l], s.ga[l]
	}
	return m
}

func (s *storedMoments) set(m moments, use channels, l lane) {
	p := &m.products
	s.r[l], s.g[l], s.rr[l], s.gg[l], s.rg[l] = m.sum.r, m.sum.g, p.diagonal.r, p.diagonal.g, p.near.r
	if use.has(2) {
		s.b[l], s.bb[l], s.gb[l], s.rb[l] = m.sum.b, p.diagonal.b, p.near.g, p.rb
	}
	if use.has(3) {
		s.a[l], s.aa[l], s.ba[l], s.ar[l], s.ga[l] = m.sum.a, p.diagonal.a, p.near.b, p.near.a, p.ga
	}
}

// Sums has the moments of each of the 16 sets of texels in each row, so that any subset is four of them.
type Sums struct{ sets [64]storedMoments }

// Partitions is a list of ways to divide a block.
type Partitions struct {
	count   int
	subsets [64][3]subset
	texels  [16]int // the set of each texel alone
	unions  [64]union
	joins   int // how many unions there are
}

type subset struct {
	rows     [4]int // its set in each row
	perTexel float32
}

// A union makes the moments of a set from those of its first texel and of the rest.
type union struct{ set, first, rest int }

// NewPartitions takes the members of two or three subsets for each of at most 64 partitions.
func NewPartitions(list [][3]uint16) *Partitions {
	p := &Partitions{count: len(list)}
	// The number of a set is 16 times its row, plus a bit for each of its texels.
	made := map[int]bool{}
	for i := range p.texels {
		p.texels[i] = i/4*16 + 1<<(i%4)
		made[p.texels[i]], made[i/4*16] = true, true
	}
	var need func(set int) int
	need = func(set int) int {
		if made[set] {
			return set
		}
		lowest := set & -set
		rest := need(set - lowest)
		p.unions[p.joins] = union{set: set, first: set&^15 | lowest, rest: rest}
		p.joins++
		made[set] = true
		return set
	}
	for i, subsets := range list {
		for s, members := range subsets {
			p.subsets[i][s].perTexel = 1 / float32(max(bits.OnesCount16(members), 1))
			if s == 0 {
				continue // it is what the others leave
			}
			for row := range 4 {
				p.subsets[i][s].rows[row] = need(16*row + int(members>>(4*row)&15))
			}
		}
	}
	return p
}

// halvesFlat scores partitions of two subsets by flat points.
//
//lanes:wide
func halvesFlat(p *Points, list *Partitions, t *Sums, s *Scores, l lane) {
	t.score(p, list, s, twoChannels, 2, l)
}

// halvesRGB scores partitions of an opaque block into two subsets.
//
//lanes:wide
func halvesRGB(p *Points, list *Partitions, t *Sums, s *Scores, l lane) {
	t.score(p, list, s, rgb, 2, l)
}

// halvesRGBA scores partitions of any block into two subsets.
//
//lanes:wide
func halvesRGBA(p *Points, list *Partitions, t *Sums, s *Scores, l lane) {
	t.score(p, list, s, rgba, 2, l)
}

// thirdsRGB scores partitions of an opaque block into three subsets.
//
//lanes:wide
func thirdsRGB(p *Points, list *Partitions, t *Sums, s *Scores, l lane) {
	t.score(p, list, s, rgb, 3, l)
}

func (t *Sums) score(p *Points, list *Partitions, s *Scores, use channels, subsets int, l lane) {
	var all moments
	for i := range 16 {
		point := p.at[i].at(use, l)
		own := moments{point, outer(point, point)}
		t.sets[list.texels[i]].set(own, use, l)
		all = all.plus(own)
	}
	for i := range list.joins {
		u := &list.unions[i]
		t.sets[u.set].set(t.sets[u.first].at(use, l).plus(t.sets[u.rest].at(use, l)), use, l)
	}
	for i := range list.count {
		var along, across float32
		rest := all
		if use == twoChannels {
			across = p.outside[l]
		}
		for n := range subsets - 1 {
			var own moments
			for row := range 4 {
				own = own.plus(t.sets[list.subsets[i][n+1].rows[row]].at(use, l))
			}
			x, y := own.split(list.subsets[i][n+1].perTexel)
			along += x
			across += y
			rest = rest.minus(own)
		}
		x, y := rest.split(list.subsets[i][0].perTexel)
		s.along[i][l], s.across[i][l] = along+x, across+y
	}
}
