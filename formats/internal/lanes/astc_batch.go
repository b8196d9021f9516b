package lanes

// The kernels of ASTC work on blocks of any footprint. Each partition of a block (astc_batch.go) lies near a line.
// A survey says what each way to spend the bits is likely to lose (astc_survey.go), and a search of all patterns
// finds partitions worth a survey (astc_patterns.go). A fit then lets the weights (astc_weights.go) and the
// endpoints (astc_ends.go) follow from each other, and keeps the best round (astc_fit.go).

// Limits of an ASTC block.
const (
	ASTCSide    = 12
	ASTCTexels  = ASTCSide * ASTCSide
	ASTCParts   = 4
	ASTCWeights = 64

	// ASTCWords is how many words hold a bit for each texel, 16 in each.
	ASTCWords = ASTCTexels / 16

	astcTopWeight = 64
)

// ASTCBatch is eight blocks of one footprint.
type ASTCBatch struct {
	// Packed is the texels, red in the lowest byte.
	Packed [ASTCTexels]Words
	texels [ASTCTexels]colors

	// Weights is how much each channel's squared error counts, above 0 and at most 1.
	Weights [4]float32
	// Count is the number of texels, and Words that of the words with a bit for each.
	Count, Words int
	// A decoder multiplies a blend of endpoints, in 64ths, by Scale, adds Bias and rounds down.
	Scale, Bias float32
	// Lean is how far a colour is aimed towards the middle, as a share of its distance, to offset that rounding.
	Lean float32
	_    [5]float32 // keeps what follows aligned
}

// ASTCPart is one partition of each block.
type ASTCPart struct {
	// Members has a bit for each texel of the partition, at least one.
	Members [ASTCWords]Words
	// Mode is the endpoint mode to fit. The fit may take its twin that stores an offset.
	Mode Words

	in      [ASTCTexels]Floats // 1 or 0
	count   Floats
	mean    colors
	scatter astcMatrices // about the mean, weighted
	// low and high are the endpoints: at first the ends of the texels' line, and later as they decode.
	low, high colors

	bowls          [4]astcBowl
	plain, shifted astcCoding // in Mode, and in its twin
	chosen         astcStored
	// Best is the endpoints of the round with the least error.
	Best astcStored
}

// astcMatrices is a matrix for each lane.
type astcMatrices struct {
	diagonal, near colors
	rb, ga         Floats
}

func (m *astcMatrices) at(use channels, l lane) matrix {
	kept := splat(1).only(use)
	return matrix{m.diagonal.at(rgba, l), m.near.at(rgba, l), m.rb[l], m.ga[l]}.times(outer(kept, kept))
}

func (m *astcMatrices) set(to matrix, l lane) {
	m.diagonal.set(to.diagonal, rgba, l)
	m.near.set(to.near, rgba, l)
	m.rb[l], m.ga[l] = to.rb, to.ga
}

// astcUnpack prepares a batch for the other kernels.
//
//lanes:kernel
func astcUnpack(b *ASTCBatch, l lane) {
	for i := range b.Count {
		packed := b.Packed[i][l]
		for c := range 4 {
			b.texels[i][c][l] = float32(packed & 0xff)
			packed >>= 8
		}
	}
}

// astcGatherRGB finds a partition's mean colour and its scatter.
//
//lanes:kernel
func astcGatherRGB(b *ASTCBatch, p *ASTCPart, l lane) { p.gather(b, rgb, l) }

// astcGatherRGBA is astcGatherRGB with alpha.
//
//lanes:kernel
func astcGatherRGBA(b *ASTCBatch, p *ASTCPart, l lane) { p.gather(b, rgba, l) }

func (p *ASTCPart) gather(b *ASTCBatch, use channels, l lane) {
	var count float32
	for word := range b.Words {
		members := p.Members[word][l]
		for bit := range 16 {
			in := float32(members & 1)
			p.in[word*16+bit][l] = in
			count += in
			members >>= 1
		}
	}
	var sum vec
	for i := range b.Count {
		sum = sum.plus(b.texels[i].at(use, l).exactly(splat(p.in[i][l])))
	}
	mean := sum.scaled(1 / count)
	// Products are exact about a whole number, and lose nothing when it is near the mean.
	centre := mean.round()
	var products matrix
	for i := range b.Count {
		member := b.texels[i].at(use, l).minus(centre).scaled(p.in[i][l])
		products = products.plus(exactOuter(member, member))
	}
	off := mean.minus(centre)
	roots := vecOf(b.Weights).only(use).sqrt()
	p.count[l] = count
	p.mean.set(mean, use, l)
	p.scatter.set(products.minus(outer(off, off.scaled(count))).times(outer(roots, roots)), l)
}

// astcLineUpRGB puts a partition's endpoints, in the channels of a plane, at the ends of its texels' line.
//
//lanes:kernel
func astcLineUpRGB(b *ASTCBatch, p *ASTCPart, w *ASTCPlane, l lane) { p.lineUp(b, w, rgb, l) }

// astcLineUpRGBA is astcLineUpRGB with alpha.
//
//lanes:kernel
func astcLineUpRGBA(b *ASTCBatch, p *ASTCPart, w *ASTCPlane, l lane) { p.lineUp(b, w, rgba, l) }

func (p *ASTCPart) lineUp(b *ASTCBatch, w *ASTCPlane, use channels, l lane) {
	own := w.Channels.at(use, l)
	roots := vecOf(b.Weights).sqrt()
	axis, _ := p.scatter.at(use, l).times(outer(own, own)).takeAxis(use)
	direction := axis.times(vec{1 / roots.r, 1 / roots.g, 1 / roots.b, 1 / roots.a})
	// The format wants the brighter colour second. Alpha decides where the colour is flat.
	if direction.r+direction.g+direction.b+mul(direction.a, 1.0/1024) < 0 {
		axis, direction = axis.scaled(-1), direction.scaled(-1)
	}
	axis = axis.times(roots)
	mean := p.mean.at(use, l)
	middle := mean.dot(axis)
	least, most := float32(-tiny), float32(tiny)
	for i := range b.Count {
		at := mul(b.texels[i].at(use, l).dot(axis)-middle, p.in[i][l])
		least, most = min(least, at), max(most, at)
	}
	low, high := mean.plus(direction.scaled(least)).array(), mean.plus(direction.scaled(most)).array()
	for c := range 4 {
		if use.has(c) && w.Channels[c][l] > 0 {
			p.low[c][l], p.high[c][l] = low[c], high[c]
		}
	}
}
