package lanes

import "math"

// The search for one half. Its steps lighten or darken all channels alike, so while no channel is clamped, a texel's
// best step follows from its brightness alone. With a for its distance in brightness from the base, the small step s
// changes its error by an amount that is linear in a, and the large step gains in proportion to how far a lies past
// their middle. So a table costs only a max and a sum for each texel, and etcScan can try all the tables on many
// bases along the grey line through the mean. Clamping only lowers an error; the other kernels count it.

// etcScanBits is the low bits of a scan's key, which number its base. The rest is the cost.
const etcScanBits = 5

// etcTable turns sums over a half's distances, which are doubled to keep them whole, into part of a key.
type etcTable struct {
	middle                      int32
	start, perDistance, perPast int32
}

// steps returns the small and the large step of a table.
func (c *ETCCoding) steps(table int32) (small, large int32) {
	small = etcLookUp(2|5<<8|9<<16|13<<24, 18|24<<8|33<<16|47<<24, table)
	large = etcLookUp(8|17<<8|29<<16|42<<24, 60|80<<8|106<<16|183<<24, table)
	return small & (c.holes - 1), large
}

func (c *ETCCoding) newTable(table int32) etcTable {
	small, large := c.steps(table)
	total := int32(c.total)
	middle := total * (small + large)
	return etcTable{
		middle:      middle,
		start:       8 * (total*small*small + (large-small)*middle) << etcScanBits,
		perDistance: small << etcScanBits,
		perPast:     (large - small) << etcScanBits,
	}
}

func (c *ETCCoding) halfPalette(base vec, table int32) etcPalette {
	small, large := c.steps(table)
	near, far := float32(small), float32(large)
	return c.palette([4]vec{etcLighter(base, near), etcLighter(base, far), etcDarker(base, near), etcDarker(base, far)})
}

// widen returns the colour of some codes.
func (f *ETCFit) widen(code vec, l lane) vec {
	step := float32(17)
	if f.top[l] == etcTopTied {
		step = 8.25
	}
	return code.exactly(etcGrey(step)).floor()
}

func (f *ETCFit) allowed(code vec, l lane) vec {
	return etcClamp(code, f.low.at(rgb, l), f.high.at(rgb, l))
}

// ETCScan is the bases to try: Count of them, at most 32, evenly spaced along the grey line.
type ETCScan struct {
	Count int
	// First is how many strides the first lies above the centre.
	First float32
	// Skew moves the centre from the mean brightness, at 0, to the middle of its range, at 1.
	Skew float32
	// A stride is the longer of so many codes and such a share of the range of brightness.
	Codes, Share float32
}

// ETCShortlist is the best base of a scan for each table.
type ETCShortlist struct {
	keys   [8]ETCInts
	first  colors // in codes, as is the stride
	stride Floats
}

// base returns the codes of a scan's base.
func (s *ETCShortlist) base(f *ETCFit, number int32, l lane) vec {
	return f.allowed(s.first.at(rgb, l).plus(etcGrey(mul(float32(number), s.stride[l]))).round(), l)
}

// etcScan fits a half as if no channel were clamped.
//
//lanes:kernel
func etcScan(c *ETCCoding, h *ETCHalf, how *ETCScan, s *ETCShortlist, f *ETCFit, l lane) {
	scale := mul(f.top[l], 1.0/255)
	stride := max(how.Codes, mul(mul(h.span[l], how.Share), scale))
	centre := etcVec(&h.mean, l).plus(etcGrey(mul(h.skew[l], how.Skew))).scaled(scale)
	s.first.set(centre.plus(etcGrey(mul(how.First, stride))), rgb, l)
	s.stride[l] = stride
	for t := range 8 {
		s.keys[t][l] = math.MaxInt32
	}
	var number int32
	for range how.Count {
		h.tryBase(c, f.widen(s.base(f, number, l), l), number, s, l)
		number++
	}
	least := int32(math.MaxInt32)
	var table, best int32
	for t := range 8 {
		if key := s.keys[t][l]; key < least {
			least, best = key, table
		}
		table++
	}
	f.code.set(s.base(f, least&(1<<etcScanBits-1), l), rgb, l)
	f.table[l], f.cost[l] = best, float32(least>>etcScanBits)
}

// tryBase puts a base on the shortlist of each table that it suits best so far.
func (h *ETCHalf) tryBase(c *ETCCoding, base vec, number int32, s *ETCShortlist, l lane) {
	weighted := base.exactly(c.weight())
	luma := weighted.sum()
	// What the half costs if all of it is the base.
	toBase := base.exactly(etcGrey(h.count[l])).minus(etcVec(&h.sum, l).exactly(etcGrey(2)))
	flat := int32(weighted.dot(toBase))<<etcScanBits | number
	var distances [2][4]int32
	var sum int32
	for j := range 2 {
		for i := range 4 {
			t := &h.texels[4*j+i]
			distances[j][i] = int32(abs(t.luma[l]-luma) * (t.in[l] + t.in[l]))
			sum += distances[j][i]
		}
	}
	for t := range 8 {
		table := c.tables[t]
		var past [2]int32
		for j := range 2 {
			for i := range 4 {
				past[j] += max(distances[j][i], table.middle)
			}
		}
		key := flat + table.start - table.perDistance*sum - table.perPast*(past[0]+past[1])
		s.keys[t][l] = min(s.keys[t][l], key)
	}
}

// try takes some codes and a table if they truly cost less than the fit.
func (f *ETCFit) try(c *ETCCoding, h *ETCHalf, code vec, table int32, l lane) {
	palette := c.halfPalette(f.widen(code, l), table)
	var cost float32
	for i := range 8 {
		t := &h.texels[i]
		cost += t.in[l] * palette.least(t.at(l))
	}
	if cost < f.cost[l] {
		f.code.set(code, rgb, l)
		f.table[l], f.cost[l] = table, cost
	}
}

// ETCTables is how many tables to try, at least one, from that of the fit upward.
type ETCTables struct{ Count int }

// etcRetable follows a scan, and chooses from its shortlist by the true costs. Clamping favours the wider tables.
//
//lanes:kernel
func etcRetable(c *ETCCoding, h *ETCHalf, s *ETCShortlist, how *ETCTables, f *ETCFit, l lane) {
	table := f.table[l]
	for range how.Count {
		var key int32
		for j := range 2 {
			for i := range 4 {
				if table == int32(4*j+i) {
					key = s.keys[4*j+i][l]
				}
			}
		}
		f.try(c, h, s.base(f, key&(1<<etcScanBits-1), l), table, l)
		table = min(table+1, 7)
	}
}

// ETCEnd is an end of the range: 0 or 255.
type ETCEnd struct{ Value float32 }

// etcNearEnd is how close to an end of the range a half's mean must be for the channel to count as saturated.
const etcNearEnd = 8

// Saturated reports whether any lane has a channel at an end of the range.
func (h *ETCHalf) Saturated(end ETCEnd) bool {
	means := &h.leastMean
	if end.Value > 0 {
		means = &h.mostMean
	}
	for _, mean := range means {
		if miss := mean - end.Value; miss > -etcNearEnd && miss < etcNearEnd {
			return true
		}
	}
	return false
}

// etcLean is for a half with a saturated channel, such as a bright sky or a pure red. With the base at that end, the
// two steps that lead past it leave the channel alone, and so serve the others. Such bases lie off the grey line.
//
//lanes:kernel
func etcLean(c *ETCCoding, h *ETCHalf, end *ETCEnd, f *ETCFit, l lane) {
	mean, scale := etcVec(&h.mean, l).array(), mul(f.top[l], 1.0/255)
	side := float32(0.5)
	if end.Value > 0 {
		side = -0.5
	}
	var table int32
	for range 8 {
		small, large := c.steps(table)
		var code [4]float32
		saturated := false
		for ch := range 3 {
			code[ch] = mul(mean[ch]+side*float32(small+large), scale)
			if abs(mean[ch]-end.Value) < etcNearEnd {
				code[ch], saturated = mul(end.Value, scale), true
			}
		}
		if saturated {
			f.try(c, h, f.allowed(vecOf(code).round(), l), table, l)
		}
		table++
	}
}

// ETCMove is a change of the codes of two colours, and of the number of a table or a distance.
type ETCMove struct {
	Colors [2][3]float32
	Step   int32
}

func (m *ETCMove) color(i int) vec {
	return vec{r: m.Colors[i][0], g: m.Colors[i][1], b: m.Colors[i][2]}
}

// ETCWalk is moves to try in turn, each from the best so far. It needs at least one.
type ETCWalk struct {
	Count int
	Moves [64]ETCMove
}

// etcPolish takes each move of the base, the first colour, that lowers the true cost.
//
//lanes:kernel
func etcPolish(c *ETCCoding, h *ETCHalf, w *ETCWalk, f *ETCFit, l lane) {
	for i := range w.Count {
		m := &w.Moves[i]
		f.try(c, h, f.allowed(f.code.at(rgb, l).plus(m.color(0)), l), min(max(f.table[l]+m.Step, 0), 7), l)
	}
}
