package lanes

// A UASTC block carries hints, by which a transcoder makes BC1, ETC1 and EAC from the decoded texels without a search.
// The kernels here and in uastc_etc.go do as a transcoder would for each hint, and judge the result by the source.

// UastcBlocks is eight encoded blocks.
type UastcBlocks struct {
	// Low and High are each subset's endpoints, and Shares each plane's weights, as in a UastcFit.
	Low, High [3]Words
	Shares    [2][4]Words
	// Subsets has two bits for each texel.
	Subsets Words
	// Lone is the channel that takes the second plane, or 4.
	Lone Words

	shares  [2][16]Floats
	decoded [16]colors
}

// uastcBytes is the inverse of packCodes.
func uastcBytes(word uint32) vec {
	return vec{float32(word & 0xff), float32(word >> 8 & 0xff), float32(word >> 16 & 0xff), float32(word >> 24)}
}

// uastcDecode prepares blocks for the kernels that find hints.
//
//lanes:kernel
func uastcDecode(u *UastcBlocks, l lane) {
	for plane := range 2 {
		for y := range 4 {
			row := uastcBytes(u.Shares[plane][y][l]).array()
			for x := range 4 {
				u.shares[plane][4*y+x][l] = row[x]
			}
		}
	}
	subsets := u.Subsets[l]
	for i := range 16 {
		low, high := u.Low[0][l], u.High[0][l]
		for other := range 2 {
			if subsets&3 == uint32(other+1) {
				low, high = u.Low[other+1][l], u.High[other+1][l]
			}
		}
		shares := splat(u.shares[0][i][l]).array()
		for c := range 4 {
			if u.Lone[l] == uint32(c) {
				shares[c] = u.shares[1][i][l]
			}
		}
		u.decoded[i].set(newUastcRamp(uastcBytes(low), uastcBytes(high)).at(vecOf(shares)), rgba, l)
		subsets >>= 2
	}
}

// UastcShortcuts is the errors of BC1 made from the first plane's weights: with the first subset's
// endpoints scaled, and with endpoints fitted to those weights.
type UastcShortcuts struct{ Scaled, Fitted Floats }

// uastcJudgeBC1 finds the errors of both shortcuts.
//
//lanes:kernel
func uastcJudgeBC1(b *Batch, u *UastcBlocks, s *UastcShortcuts, l lane) {
	var t tally
	var sum vec
	for i := range 16 {
		texel := u.decoded[i].at(rgb, l)
		t = t.add(u.third(i, l), texel)
		sum = sum.plus(texel)
	}
	fitted := solve(t, 16, sum, 3)
	s.Scaled[l] = u.bc1Error(b, uastcBytes(u.Low[0][l]), uastcBytes(u.High[0][l]), l)
	s.Fitted[l] = u.bc1Error(b, vecOf(fitted.low), vecOf(fitted.high), l)
}

// third returns the step of BC1's line that a texel's weight maps to.
func (u *UastcBlocks) third(i int, l lane) float32 { return round(mul(u.shares[0][i][l], 3.0/64)) }

func (v vec) uastcClamped(low, high vec) vec {
	return vec{clamp(v.r, low.r, high.r), clamp(v.g, low.g, high.g), clamp(v.b, low.b, high.b), 0}
}

// uastcAs565 returns the nearest colour that an endpoint of BC1 can have.
func uastcAs565(v vec) vec {
	codes := v.uastcClamped(vec{}, splat(255)).times(vec{r: 31.0 / 255, g: 63.0 / 255, b: 31.0 / 255}).round()
	return codes.times(vec{r: 33.0 / 4, g: 65.0 / 16, b: 33.0 / 4}).floor()
}

func (u *UastcBlocks) bc1Error(b *Batch, low, high vec, l lane) float32 {
	low = uastcAs565(low)
	slope := uastcAs565(high).minus(low).scaled(1365.0 / 4096) // a third, coarse enough for exact products
	start := low.plus(splat(0.5))
	var misses vec
	for i := range 16 {
		miss := start.plus(slope.exactly(splat(u.third(i, l)))).floor().minus(b.texels[i].at(rgb, l)).only(rgb)
		misses = misses.plus(miss.exactly(miss))
	}
	return misses.dot(b.weights.at(rgb, l))
}

// UastcHint is the best value of a hint so far, and one that is worth some error because it would zip better.
type UastcHint struct {
	Best, Wanted Words
	Worth        Floats
	cost         Floats
}

// Reset makes any value better.
func (h *UastcHint) Reset() { h.cost = Floats(hugeCosts[:]) }

func (h *UastcHint) offer(value uint32, cost float32, l lane) {
	if value == h.Wanted[l] {
		cost -= h.Worth[l]
	}
	if cost < h.cost[l] {
		h.cost[l], h.Best[l] = cost, value
	}
}

// UastcEACTable is one of EAC's tables of modifiers.
type UastcEACTable struct {
	Number    uint32
	Modifiers [8]float32 // the least is fourth and the greatest last
}

// UastcEACSearch is the tables to try, each with the multipliers nearest to the one that spans a block's alpha.
type UastcEACSearch struct {
	Tables             [16]UastcEACTable
	Count, Multipliers int
	// Below is how far under that multiplier the first one lies, before it is rounded.
	Below float32
}

// uastcHintEAC finds a table, in the low four bits, and a multiplier.
//
//lanes:kernel
func uastcHintEAC(b *Batch, u *UastcBlocks, how *UastcEACSearch, h *UastcHint, l lane) {
	least, most := float32(255), float32(0)
	for i := range 16 {
		least, most = min(least, u.decoded[i][3][l]), max(most, u.decoded[i][3][l])
	}
	for n := range how.Count {
		table := &how.Tables[n]
		spanning := (most - least) / (table.Modifiers[7] - table.Modifiers[3])
		base := floor(least - mul(spanning, table.Modifiers[3]) + 0.5)
		next := max(round(spanning-how.Below), 1)
		for range how.Multipliers {
			multiplier := min(next, 15)
			h.offer(uint32(multiplier)<<4|table.Number, mul(table.miss(b, base, multiplier, l), b.weights[3][l]), l)
			next++
		}
	}
	if least == most {
		const prescribed = 1<<4 | 13 // which has a modifier of 0
		h.Best[l] = prescribed
	}
}

// miss returns the squared error of alpha.
func (t *UastcEACTable) miss(b *Batch, base, multiplier float32, l lane) (sum float32) {
	var values [2][4]float32
	for side := range 2 {
		for n := range 4 {
			values[side][n] = clamp(base+multiplier*t.Modifiers[4*side+n], 0, 255)
		}
	}
	for i := range 16 {
		least := float32(255)
		for n := range 4 {
			least = min(least, min(abs(values[0][n]-b.texels[i][3][l]), abs(values[1][n]-b.texels[i][3][l])))
		}
		sum += least * least
	}
	return sum
}
