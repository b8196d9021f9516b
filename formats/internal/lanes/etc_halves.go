package lanes

// ETC1's two modes split a block into halves, each with a base colour and a table of steps. The bases have 4 bits for
// each channel, or else 5, and are then tied: the second's codes lie from 4 below the first's to 3 above.

// The greatest codes of the two precisions.
const (
	etcTopApart = 15
	etcTopTied  = 31
)

// ETCHalf is the texels of half a block.
type ETCHalf struct {
	texels     [8]etcTexel
	sum, mean  [3]Floats
	count      Floats
	skew, span Floats // of the brightness: how far the middle of its range is above its mean, and that range

	leastMean, mostMean Floats // of the channels
}

// ETCFit is an encoding of a half.
type ETCFit struct {
	code      colors
	table     ETCInts
	cost      Floats
	top       Floats // the greatest code of its precision
	low, high colors // the codes that it may take
}

// ETCPair is an encoding of both halves.
type ETCPair struct {
	// Flip is 1 if the halves lie one above the other, and 0 if side by side.
	Flip Words
	Fits [2]ETCFit
}

// Reset makes any pair better than this one.
func (p *ETCPair) Reset() {
	for l := range lane(Width) {
		p.Fits[0].cost[l] = huge
	}
}

func etcVec(v *[3]Floats, l lane) vec { return vec{r: v[0][l], g: v[1][l], b: v[2][l]} }

// etcQuarter returns where a quarter's texel lies in a batch. Quarters and their texels count column by column.
func etcQuarter(quarter, texel int) int {
	quarters, texels := [4]int{0, 2, 8, 10}, [4]int{0, 1, 4, 5}
	return quarters[quarter] + texels[texel]
}

// etcGuessFlip chooses the split that looks better before any search.
//
//lanes:kernel
func etcGuessFlip(c *ETCCoding, b *ETCBatch, p *ETCPair, l lane) {
	var sums [4]vec
	for quarter := range 4 {
		for i := range 4 {
			sums[quarter] = sums[quarter].plus(b.texels[etcQuarter(quarter, i)].at(l))
		}
	}
	beside := b.guessCost(c, &sums, 0, 1, l) + b.guessCost(c, &sums, 2, 3, l)
	above := b.guessCost(c, &sums, 0, 2, l) + b.guessCost(c, &sums, 1, 3, l)
	flip := uint32(0)
	if above < beside {
		flip = 1
	}
	p.Flip[l] = flip
}

// guessCost estimates the cost of a half made of two quarters, less what is the same for both splits. The base takes
// the mean hue, and the steps take most of the brightness: all the more, the more alike its distances from the mean.
func (b *ETCBatch) guessCost(c *ETCCoding, sums *[4]vec, first, second int, l lane) float32 {
	const ofSpread, ofUnevenness = 0.03, 0.2
	sum := sums[first].plus(sums[second])
	weighted := sum.exactly(c.weight())
	mean := mul(weighted.sum(), 1.0/8)
	var distances, squares float32
	for i := range 4 {
		one := abs(b.texels[etcQuarter(first, i)].luma[l] - mean)
		other := abs(b.texels[etcQuarter(second, i)].luma[l] - mean)
		distances += one + other
		squares += mul(one, one) + mul(other, other)
	}
	unevenness := squares - mul(mul(distances, distances), 1.0/8)
	hue := mul(weighted.dot(sum), mul(c.total, 1.0/8)) - mul(mul(mean, mean), 8)
	return mul(squares, ofSpread) + mul(unevenness, ofUnevenness) - hue
}

// etcSplit deals the texels to the halves, as the pair's Flip says.
//
//lanes:kernel
func etcSplit(c *ETCCoding, b *ETCBatch, p *ETCPair, halves *[2]ETCHalf, l lane) {
	flipped := p.Flip[l] == 1
	for i := range 4 {
		halves[0].texels[i].take(&b.texels[etcQuarter(0, i)], &b.texels[etcQuarter(0, i)], flipped, l)
		halves[0].texels[4+i].take(&b.texels[etcQuarter(1, i)], &b.texels[etcQuarter(2, i)], flipped, l)
		halves[1].texels[i].take(&b.texels[etcQuarter(2, i)], &b.texels[etcQuarter(1, i)], flipped, l)
		halves[1].texels[4+i].take(&b.texels[etcQuarter(3, i)], &b.texels[etcQuarter(3, i)], flipped, l)
	}
	for h := range 2 {
		halves[h].survey(c, l)
	}
	for h := range 2 {
		for ch := range 3 {
			if halves[h].count[l] == 0 { // any base will do, so it must not hold the other back
				halves[h].mean[ch][l] = halves[1-h].mean[ch][l]
			}
		}
		mean := etcVec(&halves[h].mean, l)
		halves[h].leastMean[l], halves[h].mostMean[l] = min(mean.r, mean.g, mean.b), max(mean.r, mean.g, mean.b)
	}
}

func (t *etcTexel) take(usual, other *etcTexel, flipped bool, l lane) {
	color, luma, in := usual.at(l), usual.luma[l], usual.in[l]
	if flipped {
		color, luma, in = other.at(l), other.luma[l], other.in[l]
	}
	t.set(color, luma, in, l)
}

func (h *ETCHalf) survey(c *ETCCoding, l lane) {
	const brightest = 3 * ETCHeaviest * 255
	var sum vec
	var count, high float32
	low := float32(brightest)
	for i := range 8 {
		t := &h.texels[i]
		sum = sum.plus(t.at(l))
		count += t.in[l]
		low = min(low, t.luma[l]+(1-t.in[l])*brightest)
		high = max(high, t.luma[l])
	}
	low = min(low, high)
	mean := sum.scaled(1 / max(count, 1))
	h.skew[l] = (mul(low+high, 0.5) - mean.dot(c.weight())) / c.total
	h.span[l], h.count[l] = (high-low)/c.total, count
	h.sum[0][l], h.sum[1][l], h.sum[2][l] = sum.r, sum.g, sum.b
	h.mean[0][l], h.mean[1][l], h.mean[2][l] = mean.r, mean.g, mean.b
}

// ETCLead is how the half that is fitted first gets its precision and its codes.
type ETCLead struct {
	// TieWithin is the distance of the halves' means, in codes of 5 bits, under which their bases are tied.
	TieWithin float32
	// Yield is the share that a tied base gives up of a distance that is too long. With 0 it is free.
	Yield float32
}

// etcLead sets the precision and the range of codes of the half that is fitted first.
//
//lanes:kernel
func etcLead(h, other *ETCHalf, how *ETCLead, f *ETCFit, l lane) {
	const reach = 3.5
	own := etcVec(&h.mean, l).scaled(etcTopTied / 255.0)
	far := etcVec(&other.mean, l).scaled(etcTopTied / 255.0)
	apart := own.minus(far)
	top := float32(etcTopApart)
	if max(abs(apart.r), abs(apart.g), abs(apart.b)) < how.TieWithin {
		top = etcTopTied
	}
	f.top[l] = top
	distances, centres := apart.array(), far.array()
	for ch := range 3 {
		low, high := float32(0), top
		if top == etcTopTied && how.Yield > 0 {
			radius := reach + mul(max(abs(distances[ch])-reach, 0), 1-how.Yield)
			low, high = max(round(centres[ch]-radius), 0), min(round(centres[ch]+radius), top)
		}
		f.low[ch][l], f.high[ch][l] = low, high
	}
}

// ETCTie is how far the codes of a tied half may lie below and above the other's.
type ETCTie struct{ Below, Above float32 }

// etcFollow gives a half the precision of the other, and the range of codes that the other leaves it.
//
//lanes:kernel
func etcFollow(other *ETCFit, tie *ETCTie, f *ETCFit, l lane) {
	top := other.top[l]
	f.top[l] = top
	for ch := range 3 {
		low, high := float32(0), top
		if top == etcTopTied {
			low, high = max(other.code[ch][l]-tie.Below, 0), min(other.code[ch][l]+tie.Above, top)
		}
		f.low[ch][l], f.high[ch][l] = low, high
	}
}

// etcKeepPair copies a pair to best where it costs less.
//
//lanes:kernel
func etcKeepPair(p, best *ETCPair, l lane) {
	if p.Fits[0].cost[l]+p.Fits[1].cost[l] < best.Fits[0].cost[l]+best.Fits[1].cost[l] {
		best.Flip[l] = p.Flip[l]
		for h := range 2 {
			from, to := &p.Fits[h], &best.Fits[h]
			to.code.set(from.code.at(rgb, l), rgb, l)
			to.table[l], to.cost[l], to.top[l] = from.table[l], from.cost[l], from.top[l]
		}
	}
}

// etcOfferPair gives the texels their indices, and offers the block.
//
//lanes:kernel
func etcOfferPair(c *ETCCoding, halves *[2]ETCHalf, p *ETCPair, b *ETCBatch, l lane) {
	// Where the texels of each half lie in the block, a digit for each, the first lowest.
	places := [2]uint32{0x76325410, 0xfebadc98}
	if p.Flip[l] == 1 {
		places = [2]uint32{0xdc985410, 0xfeba7632}
	}
	sum := b.squares[l]
	var indices uint32
	for h := range 2 {
		f := &p.Fits[h]
		palette := c.halfPalette(f.widen(f.code.at(rgb, l), l), f.table[l]).numbered()
		for i := range 8 {
			cost, bits := palette.choose(&halves[h].texels[i], l)
			sum += cost
			indices |= bits << (places[h] & 15)
			places[h] >>= 4
		}
	}
	b.offer(sum, p.header(c, l), indices, l)
}

// header returns the high word of the block.
func (p *ETCPair) header(c *ETCCoding, l lane) uint32 {
	var apart, tied uint32
	for ch := range 3 {
		first, second := uint32(p.Fits[0].code[ch][l]), uint32(p.Fits[1].code[ch][l])
		apart = apart<<8 | first<<4 | second
		tied = tied<<8 | first<<3 | (second-first)&7
	}
	rest := uint32(p.Fits[0].table[l]<<5|p.Fits[1].table[l]<<2) | p.Flip[l]
	if p.Fits[0].top[l] == etcTopApart {
		return apart<<8 | rest
	}
	return tied<<8 | rest | uint32(1-c.holes)<<1
}
