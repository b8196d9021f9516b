package pvrtc

import "image"

// cell is the texels between the middles of four words. Its methods count texels from its own corner.
type cell struct {
	Kind
	width int
	words [4]word // upper left, upper right, lower left, lower right
}

// decode writes a part of the cell into rows that are stride texels apart.
func (c *cell) decode(dst []Texel, stride int, part image.Rectangle) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row := dst[(y-part.Min.Y)*stride:][:part.Dx()]
		for i := range row {
			if c.TwoBits {
				row[i] = c.modulate(part.Min.X+i, y, c.wideWeight(part.Min.X+i, y))
			} else {
				row[i] = c.narrowTexel(part.Min.X+i, y)
			}
		}
	}
}

// owner returns the word that holds a texel's modulation, and the texel's place in it.
// The texel may be one step outside the cell.
func (c *cell) owner(x, y int) (w *word, column, row int) {
	column, row = x+c.width/2, y+wordHeight/2
	index := 0
	if column >= c.width {
		column -= c.width
		index++
	}
	if row >= wordHeight {
		row -= wordHeight
		index += 2
	}
	return &c.words[index], column, row
}

// narrowTexel decodes at 4 bits a texel.
func (c *cell) narrowTexel(x, y int) Texel {
	own, column, row := c.owner(x, y)
	code := own.code(column, row)
	switch {
	case !own.flagged:
		return c.modulate(x, y, usualWeights[code])
	case c.words[0].hard:
		return c.fromPalette(x, y, code)
	case code == clearCode && c.Second:
		return Texel{}
	}
	t := c.modulate(x, y, punchWeights[code])
	if code == clearCode {
		t[3] = 0
	}
	return t
}

// wideWeight returns a weight at 2 bits a texel: one that is stored, or the mean of its neighbours'.
func (c *cell) wideWeight(x, y int) int32 {
	own, column, row := c.owner(x, y)
	if !own.flagged || (column+row)%2 == 0 {
		return own.storedWeight(column, row)
	}
	across := c.storedWeight(x-1, y) + c.storedWeight(x+1, y)
	down := c.storedWeight(x, y-1) + c.storedWeight(x, y+1)
	switch {
	case !own.has(twoNeighboursBit):
		return (across + down + 2) / 4
	case own.has(verticalBit):
		return (down + 1) / 2
	}
	return (across + 1) / 2
}

func (c *cell) storedWeight(x, y int) int32 {
	own, column, row := c.owner(x, y)
	return own.storedWeight(column, row)
}

// modulate mixes the two colours that hold at a texel.
func (c *cell) modulate(x, y int, weight int32) Texel {
	if c.words[0].hard {
		own, _, _ := c.owner(x, y)
		return mix(own.ends[0].alone(), own.ends[1].alone(), weight)
	}
	right, lower := int32(x), int32(y)
	if !c.TwoBits {
		right *= 2
	}
	left, upper := 8-right, 4-lower
	shares := [4]int32{left * upper, right * upper, left * lower, right * lower}
	var sums [2]colour
	for i := range c.words {
		ends := &c.words[i].ends
		for channel := range 4 {
			sums[0][channel] += shares[i] * ends[0][channel]
			sums[1][channel] += shares[i] * ends[1][channel]
		}
	}
	return mix(sums[0].bytes(), sums[1].bytes(), weight)
}

// bytes turns a sum of 32 shares of colours into 8 bits a channel.
func (c colour) bytes() colour {
	return colour{c[0]>>2 + c[0]>>7, c[1]>>2 + c[1]>>7, c[2]>>2 + c[2]>>7, c[3]>>1 + c[3]>>5}
}

// alone turns a word's own colour into 8 bits a channel.
func (c colour) alone() colour { return colour{32 * c[0], 32 * c[1], 32 * c[2], 32 * c[3]}.bytes() }

func mix(a, b colour, weight int32) (t Texel) {
	for channel := range t {
		t[channel] = uint8((a[channel]*(8-weight) + b[channel]*weight) >> 3)
	}
	return t
}

// The eight colours of a cell: A and B of the words P, Q, R and S, in the order of cell.words.
const (
	pa = iota
	pb
	qa
	qb
	ra
	rb
	sa
	sb
)

// palettes has, by row and column, the colour that each code picks. The first texel mixes P's colours instead.
var palettes = [4][4][4]uint8{
	{{}, {pa, pb, qa, qb}, {pa, pb, qa, qb}, {pa, pb, qa, qb}},
	{{pa, pb, ra, rb}, {pa, pb, qa, rb}, {pa, pb, qa, qb}, {sa, pb, qa, qb}},
	{{pa, pb, ra, rb}, {pa, pb, ra, rb}, {pa, sb, ra, qb}, {sa, sb, qa, qb}},
	{{pa, pb, ra, rb}, {pa, sb, ra, rb}, {sa, sb, ra, rb}, {sa, sb, ra, qb}},
}

// fromPalette decodes a texel in PVRTC2's local palette mode.
func (c *cell) fromPalette(x, y int, code uint32) Texel {
	if x == 0 && y == 0 {
		return c.modulate(x, y, usualWeights[code])
	}
	pick := palettes[y][x][code]
	picked := c.words[pick/2].ends[pick%2].alone()
	return mix(picked, picked, 0)
}
