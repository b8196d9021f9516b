package lanes

// Every pattern of partitions is scored by how near each partition lies to a line. That takes only sums of the
// texels' places and of their products. They are tabled for each subset of each four texels, so a partition
// needs a quarter as many additions as the block has texels.

// ASTCQuads is how many groups of four texels a block may have.
const ASTCQuads = ASTCTexels / 4

// ASTCSeeds is how many patterns there are for each number of partitions, some of them alike.
const ASTCSeeds = 1024

// ASTCPattern is one way to divide a block.
type ASTCPattern struct {
	// Subsets is, for each partition but the last and each group, 16 times the group plus the bits of its members.
	Subsets [ASTCParts - 1][ASTCQuads]uint16
	// Shares is 1 over the size of each of those partitions, and LastShare that of the last.
	Shares    [ASTCParts - 1]float32
	LastShare float32
}

// ASTCPatterns is the patterns with one number of partitions.
type ASTCPatterns struct {
	// Quads is the number of groups, and Listed that of the partitions less one.
	Quads, Listed int
	Patterns      [ASTCSeeds]ASTCPattern
}

// ASTCSubsets is the sums of eight blocks.
type ASTCSubsets struct {
	// Along is the share of the error along a line that weights are likely to leave.
	Along Floats

	places [ASTCTexels]colors // along the block's principal axes, from its mean
	whole  astcMoments
	sums   [16 * ASTCQuads]astcMoments
}

// astcMoments is the sums of up to three coordinates and their products, those of the first two first.
type astcMoments struct{ x, y, xx, yy, xy, z, zz, yz, xz Floats }

// astcSums is one lane of astcMoments.
type astcSums struct {
	places   vec
	products matrix
}

func (m *astcMoments) at(use channels, l lane) (s astcSums) {
	s.places = vec{r: m.x[l], g: m.y[l]}
	s.products = matrix{diagonal: vec{r: m.xx[l], g: m.yy[l]}, near: vec{r: m.xy[l]}}
	if use.has(2) {
		s.places.b, s.products.diagonal.b, s.products.near.g, s.products.rb = m.z[l], m.zz[l], m.yz[l], m.xz[l]
	}
	return s
}

func (m *astcMoments) set(s astcSums, use channels, l lane) {
	m.x[l], m.y[l] = s.places.r, s.places.g
	m.xx[l], m.yy[l], m.xy[l] = s.products.diagonal.r, s.products.diagonal.g, s.products.near.r
	if use.has(2) {
		m.z[l], m.zz[l], m.yz[l], m.xz[l] = s.places.b, s.products.diagonal.b, s.products.near.g, s.products.rb
	}
}

func (s astcSums) plus(t astcSums) astcSums {
	return astcSums{s.places.plus(t.places), s.products.plus(t.products)}
}

// loss returns the error that a partition is likely to have.
func (s astcSums) loss(share, alongShare float32) float32 {
	m := s.products.minus(outer(s.places, s.places.scaled(share)))
	// This is matrix.split, for sums whose rounding may have made them negative.
	d := m.diagonal
	total := max(d.r+d.g+d.b, 1)
	across := (mul(d.r, d.g) + mul(d.r+d.g, d.b) - (m.near.dot(m.near) + mul(m.rb, m.rb))) / total
	return across + mul(total-across, alongShare)
}

// astcPlace finds the texels' places from the first partition, which must be the whole block.
//
//lanes:kernel
func astcPlace(b *ASTCBatch, f *ASTCFit, s *ASTCSubsets, l lane) {
	p := &f.Part[0]
	roots := vecOf(b.Weights).sqrt()
	first, rest := p.scatter.at(rgba, l).takeAxis(rgba)
	second, rest := rest.takeAxis(rgba)
	third, _ := rest.takeAxis(rgba)
	// Where little is left, rounding errors may point an axis along an earlier one.
	second = second.minus(first.scaled(second.dot(first)))
	third = third.minus(first.scaled(third.dot(first))).minus(second.scaled(third.dot(second)))
	first, second, third = first.times(roots), second.times(roots), third.times(roots)
	mean := p.mean.at(rgba, l)
	for i := range b.Count {
		texel := b.texels[i].at(rgba, l).minus(mean)
		s.places[i].set(vec{r: texel.dot(first), g: texel.dot(second), b: texel.dot(third)}, rgb, l)
	}
	var whole astcSums
	for i := range b.Count {
		place := s.places[i].at(rgb, l)
		whole = whole.plus(astcSums{place, outer(place, place)})
	}
	s.whole.set(whole, rgb, l)
}

// ASTCDoubling says how to table the subsets that have a texel, from those of the texels before it in its group.
type ASTCDoubling struct {
	// Without is the first subset of the group, With the first that has the texel, and Count their distance.
	Without, With, Count int
}

// ASTCDoublings has a step for each texel.
type ASTCDoublings [ASTCTexels]ASTCDoubling

// astcTabulate fills the table of sums.
//
//lanes:kernel
func astcTabulate(b *ASTCBatch, steps *ASTCDoublings, s *ASTCSubsets, l lane) {
	for i := range b.Count {
		place := s.places[i].at(rgb, l)
		own := astcSums{place, outer(place, place)}
		without, with := steps[i].Without, steps[i].With
		for k := range steps[i].Count {
			s.sums[with+k].set(s.sums[without+k].at(rgb, l).plus(own), rgb, l)
		}
	}
}

// astcScoreFlat gives a ranking the scores of its Count first patterns, in the plane that holds most of the spread.
//
//lanes:kernel
func astcScoreFlat(s *ASTCSubsets, list *ASTCPatterns, r *ASTCRanking, l lane) {
	s.score(list, r, twoChannels, l)
}

// astcScoreSolid is astcScoreFlat in three dimensions.
//
//lanes:kernel
func astcScoreSolid(s *ASTCSubsets, list *ASTCPatterns, r *ASTCRanking, l lane) {
	s.score(list, r, rgb, l)
}

func (s *ASTCSubsets) score(list *ASTCPatterns, r *ASTCRanking, use channels, l lane) {
	number := int32(0)
	for i := range r.Count {
		pattern := &list.Patterns[i]
		rest := s.whole.at(use, l)
		var loss float32
		for p := range list.Listed {
			var sums astcSums
			subsets := &pattern.Subsets[p]
			for quad := range list.Quads {
				sums = sums.plus(s.sums[subsets[quad]].at(use, l))
			}
			rest = astcSums{rest.places.minus(sums.places), rest.products.minus(sums.products)}
			loss += sums.loss(pattern.Shares[p], s.Along[l])
		}
		r.keys[i][l] = astcKey(max(loss+rest.loss(pattern.LastShare, s.Along[l]), 0)+1, number)
		number++
	}
}
