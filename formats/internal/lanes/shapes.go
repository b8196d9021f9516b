package lanes

// Scores says how well each of several ways to divide a block puts its texels on lines.
type Scores struct {
	// The weighted squared distances along the lines, across them, and in a channel that has a line to itself.
	along, across, alone [64]WideFloats
}

// Shapes is the scores of a block as one line, and as one with each channel apart, alpha first.
type Shapes struct {
	Whole, Rotations Scores
}

// Points is a block's texels, as whole numbers in a space where all errors count the same.
type Points struct {
	at      [16]wideColors
	outside WideFloats // the spread that flat points leave out
}

// shapeRGB scores an opaque block, and finds its points.
//
//lanes:wide
func shapeRGB(b *Batch, s *Shapes, p *Points, l lane) { s.score(b, p, rgb, false, l) }

// shapeRGBA scores any block, and finds its points.
//
//lanes:wide
func shapeRGBA(b *Batch, s *Shapes, p *Points, l lane) { s.score(b, p, rgba, false, l) }

// shapeFlatRGB is shapeRGB with points in the plane that holds most of the spread.
//
//lanes:wide
func shapeFlatRGB(b *Batch, s *Shapes, p *Points, l lane) { s.score(b, p, rgb, true, l) }

// shapeFlatRGBA is shapeRGBA with points in the plane that holds most of the spread.
//
//lanes:wide
func shapeFlatRGBA(b *Batch, s *Shapes, p *Points, l lane) { s.score(b, p, rgba, true, l) }

func (s *Shapes) score(b *Batch, p *Points, use channels, flat bool, l lane) {
	var sum vec
	var products matrix
	for i := range 16 {
		texel := b.texels[i].at(use, l)
		sum = sum.plus(texel)
		products = products.plus(exactOuter(texel, texel))
	}
	mean := sum.scaled(1.0 / 16)
	roots := b.weights.at(use, l).sqrt()
	spread := products.minus(outer(sum, mean)).times(outer(roots, roots))
	s.Whole.along[0][l], s.Whole.across[0][l] = spread.split()
	alone := spread.diagonal.array()
	for rotation := range 4 {
		c := (rotation + 3) & 3 // the channel that is apart
		kept := [4]float32{1, 1, 1, 1}
		kept[c] = 0
		others := spread.times(outer(vecOf(kept), vecOf(kept)))
		s.Rotations.along[rotation][l], s.Rotations.across[rotation][l] = others.split()
		s.Rotations.alone[rotation][l] = alone[c]
	}
	if !flat {
		for i := range 16 {
			p.at[i].set(b.texels[i].at(use, l).minus(mean).times(roots).round(), use, l)
		}
		return
	}
	first, spread := spread.takeAxis(use)
	second, spread := spread.takeAxis(use)
	p.outside[l] = mul(max(spread.diagonal.sum(), 0), 0.8) // subsets take up some of it
	first, second = first.times(roots), second.times(roots)
	for i := range 16 {
		texel := b.texels[i].at(use, l).minus(mean)
		p.at[i].set(vec{r: texel.dot(first), g: texel.dot(second)}.round(), twoChannels, l)
	}
}

// takeAxis returns the principal axis at length 1, and the spread that is left across it.
func (m matrix) takeAxis(use channels) (vec, matrix) {
	v := m.principal(splat(1).only(use), use).scaled(1.0 / (1 << 20))
	v = v.scaled(1 / (sqrt(v.dot(v)) + 1e-15))
	return v, m.minus(outer(v, v.scaled(v.dot(m.apply(v)))))
}
