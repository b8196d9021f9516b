package lanes

// The planar mode is a gradient in each channel, from the values at the origin, 4 texels to its right and 4 below.
// The channels do not depend on each other, so each is fitted by least squares and rounded on its own.

// ETCPlane is one channel's gradient.
type ETCPlane struct {
	values [4][4]Floats // by column and row
	codes  [3]Floats
	cost   Floats
	top    Floats // the greatest code
	step   Floats // a code times this, rounded down, is its value
}

// etcStartPlanes fits and rounds the three gradients of a block without clear texels.
//
//lanes:kernel
func etcStartPlanes(b *ETCBatch, planes *[3]ETCPlane, l lane) {
	tops, steps := [3]float32{63, 127, 63}, [3]float32{4 + 1.0/16, 2 + 1.0/64, 4 + 1.0/16}
	for ch := range 3 {
		p := &planes[ch]
		p.top[l], p.step[l], p.cost[l] = tops[ch], steps[ch], huge
		var columns, rows [4]float32
		for x := range 4 {
			for y := range 4 {
				v := b.texels[4*x+y].color[ch][l]
				p.values[x][y][l] = v
				columns[x] += v
				rows[y] += v
			}
		}
		across, down := etcRise(columns), etcRise(rows)
		origin := mul(columns[0]+columns[1]+columns[2]+columns[3], 1.0/16) - mul(across+down, 3.0/8)
		// Errors of the two far corners add up, so the second makes up for most of the first's.
		const coupling = 9.0 / 14
		scale := tops[ch] / 255
		right := clamp(round(mul(origin+across, scale)), 0, tops[ch])
		below := origin + down + mul(origin+across-floor(right*steps[ch]), coupling)
		p.codes[0][l] = clamp(round(mul(origin, scale)), 0, tops[ch])
		p.codes[1][l] = right
		p.codes[2][l] = clamp(round(mul(below, scale)), 0, tops[ch])
	}
}

// etcRise returns how much the best line rises in 4 texels, given the sums of four columns or rows.
func etcRise(sums [4]float32) float32 { return mul((sums[2]-sums[1])+3*(sums[3]-sums[0]), 0.1) }

// etcPolishPlane takes each move that lowers the error. The first colour of a move is for the three corners.
//
//lanes:kernel
func etcPolishPlane(w *ETCWalk, p *ETCPlane, l lane) {
	for i := range w.Count {
		code := etcClamp(etcVec(&p.codes, l).plus(w.Moves[i].color(0)), vec{}, etcGrey(p.top[l]))
		corners := code.exactly(etcGrey(p.step[l])).floor()
		across, down := mul(corners.g-corners.r, 0.25), mul(corners.b-corners.r, 0.25)
		var costs [4]float32
		start := corners.r + 0.5
		for x := range 4 {
			v := start
			for y := range 4 {
				miss := clamp(floor(v), 0, 255) - p.values[x][y][l]
				costs[y] += miss * miss
				v += down
			}
			start += across
		}
		if cost := (costs[0] + costs[1]) + (costs[2] + costs[3]); cost < p.cost[l] {
			p.cost[l] = cost
			p.codes[0][l], p.codes[1][l], p.codes[2][l] = code.r, code.g, code.b
		}
	}
}

// etcOfferPlanes offers the block of three polished gradients.
//
//lanes:kernel
func etcOfferPlanes(c *ETCCoding, planes *[3]ETCPlane, b *ETCBatch, l lane) {
	var sum int32
	var origin, right, below [3]uint32
	for ch := range 3 {
		p := &planes[ch]
		sum += int32(p.cost[l]) * int32(c.weights[ch])
		origin[ch], right[ch], below[ch] = uint32(p.codes[0][l]), uint32(p.codes[1][l]), uint32(p.codes[2][l])
	}
	high, low := ETCPlanarWords(origin, right, below)
	b.offer(sum, high, low, l)
}

// ETCPlanarWords returns the planar block with the given codes at its corners.
func ETCPlanarWords(origin, right, below [3]uint32) (high, low uint32) {
	high = etcInRange(origin[0]<<1|origin[1]>>6) << 24
	high |= etcInRange(origin[1]&63<<1|origin[2]>>5) << 16
	high |= etcOverflowing(origin[2]>>1&15) << 8
	high |= origin[2]&1<<7 | right[0]>>1<<2 | 2 | right[0]&1
	return high, right[1]<<25 | right[2]<<19 | below[0]<<13 | below[1]<<6 | below[2]
}
