package lanes

// UastcMostLines is how many lines a UastcLines holds.
const UastcMostLines = 1024

// UastcReach is how many blocks lie within the 32 KiB that Deflate looks back over.
const UastcReach = 2030

// UastcLines is the endpoints of earlier blocks, which a later one may repeat. Here a lane is a line, not a block.
type UastcLines struct {
	groups [UastcMostLines / Width]uastcLineGroup
	used   int // of the groups
}

type uastcLineGroup struct {
	low, direction colors
	steps          Floats
	bits           Floats // of a block that repeats the line, but for the distance
	block          Floats // that last had it
	number         Ints
}

// Clear forgets all lines.
func (s *UastcLines) Clear() { s.used = 0 }

// Set stores a line, given its packed endpoints, its highest rank, and the bits that a block
// which repeats it will zip to. Numbers must first be used in order.
func (s *UastcLines) Set(number int, low, high uint32, steps int, bits float32) {
	g, l := &s.groups[number/Width], lane(number%Width)
	if number/Width == s.used {
		s.used++
		*g = uastcLineGroup{steps: Floats{1, 1, 1, 1, 1, 1, 1, 1}}
		for unused := range g.bits {
			g.bits[unused] = 1e15
		}
	}
	g.low.set(uastcBytes(low), rgba, l)
	g.direction.set(uastcBytes(high).minus(uastcBytes(low)), rgba, l)
	g.steps[l], g.bits[l], g.number[l] = float32(steps), bits, int32(number)
}

// Use notes the latest block that has a line.
func (s *UastcLines) Use(number, block int) {
	s.groups[number/Width].block[number%Width] = float32(block)
}

// UastcQuery is a block that looks for a line.
type UastcQuery struct {
	// Likeliest has for each lane a cost as the bits of a float, whose lowest are the number of a line.
	Likeliest Ints

	Texels       [16][4]float32
	Sum, Squares [4]float32
	Weights      [4]float32
	// Block is its place, Price the error that a bit is worth, and Drift how much more the error of its mean counts.
	Block, Price, Drift float32
	// FixedAlpha is 1 if the alpha of its first texel must be that of the whole line, and else 0.
	FixedAlpha float32
}

// uastcFindLine estimates what each line would cost a block, in error and in bits.
//
//lanes:kernel
func uastcFindLine(s *UastcLines, q *UastcQuery, l lane) {
	least := bitsOf(huge)
	for n := range s.used {
		g := &s.groups[n]
		distance := mul(float32(bitsOf(q.Block-g.block[l])), 1.0/(1<<23)) - 127 // near enough its logarithm
		if q.Block-g.block[l] > UastcReach {
			distance = 64 // the line would be stored again
		}
		cost := g.miss(q, l) + mul(g.bits[l]+distance, q.Price)
		cost += mul(abs(g.low[3][l]-q.Texels[0][3])+abs(g.direction[3][l]), mul(q.FixedAlpha, 1e15))
		least = min(least, bitsOf(cost)&^(UastcMostLines-1)|g.number[l])
	}
	q.Likeliest[l] = least
}

// miss returns the error of a block on even steps of a line.
func (g *uastcLineGroup) miss(q *UastcQuery, l lane) float32 {
	low, direction, weights := g.low.at(rgba, l), g.direction.at(rgba, l), vecOf(q.Weights)
	axis := direction.times(weights)
	length, origin := axis.dot(direction), -axis.dot(low)
	scale, perStep := g.steps[l]/max(length, 1), 1/g.steps[l]
	var ranks, squares, products float32
	for i := range 16 {
		along := axis.exactDot(vecOf(q.Texels[i]), origin)
		rank := round(clamp(mul(along, scale), 0, g.steps[l]))
		ranks += rank
		squares += rank * rank
		products += mul(rank, along)
	}
	sum := vecOf(q.Sum)
	fromLow := vecOf(q.Squares).plus(low.times(low.scaled(16).minus(sum.scaled(2)))).dot(weights)
	explained := mul(mul(2, products)-mul(mul(length, perStep), squares), perStep)
	drift := low.scaled(16).plus(direction.scaled(mul(ranks, perStep))).minus(sum)
	// The first weight is stored without its top bit, so it cannot pass the middle.
	first := mul(axis.exactDot(vecOf(q.Texels[0]), origin), scale)
	beyond := mul(max(first-floor(mul(g.steps[l], 0.5)), 0), perStep)
	miss := max(fromLow-explained, 0) + mul(mul(beyond, beyond), length)
	return miss + mul(drift.times(drift).dot(weights), mul(q.Drift, 1.0/16))
}
