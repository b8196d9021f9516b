package basis

import (
	"encoding/binary"
	"sync"
)

// Texels is a block's red, green, blue and alpha, row by row.
type Texels = [16][4]uint8

// blockBytes is the size of a block of one slice.
const blockBytes = 8

// endpoint is 5 bits each of red, green and blue, and 3 of intensity, from the lowest up.
type endpoint uint32

// endpointCount is how many endpoints there are.
const endpointCount = 1 << 18

func newEndpoint(rgb [3]int, intensity int) endpoint {
	return endpoint(rgb[0] | rgb[1]<<5 | rgb[2]<<10 | intensity<<15)
}

func (e endpoint) code(channel int) int { return int(e>>(5*channel)) & 31 }
func (e endpoint) intensity() int       { return int(e >> 15) }
func (e endpoint) isGrey() bool         { return e.code(0) == e.code(1) && e.code(1) == e.code(2) }

// intensities has the steps from the base colour, from dark to light.
var intensities = [8][4]int{
	{-8, -2, 2, 8},
	{-17, -5, 5, 17},
	{-29, -9, 9, 29},
	{-42, -13, 13, 42},
	{-60, -18, 18, 60},
	{-80, -24, 24, 80},
	{-106, -33, 33, 106},
	{-183, -47, 47, 183},
}

// shade returns what a channel's code decodes to.
func shade(code, intensity, selector int) int {
	return min(max((code<<3|code>>2)+intensities[intensity][selector], 0), 255)
}

// palette returns the four colours, from dark to light.
func (e endpoint) palette() (colours [4][3]int) {
	for selector := range colours {
		for channel := range 3 {
			colours[selector][channel] = shade(e.code(channel), e.intensity(), selector)
		}
	}
	return colours
}

// pattern is a selector of two bits for each texel, the first lowest. So each byte is a row.
type pattern uint32

// flat returns the pattern that has only one selector.
func flat(selector int) pattern { return pattern(selector) * 0x55555555 }

func (p pattern) selector(texel int) int { return int(p>>(2*texel)) & 3 }
func (p pattern) row(y int) int          { return int(p>>(8*y)) & 0xff }

// block is all that ETC1S says of 4x4 texels.
type block struct {
	endpoint endpoint
	pattern  pattern
}

// rowTables translate a row of selectors to ETC1's planes of bits, and a column of those back.
type rowTables struct {
	planes  [256]uint32
	columns [256]pattern // by the column's high bits and its low bits
}

var rows = sync.OnceValue(func() (t *rowTables) {
	t = new(rowTables)
	for row := range 256 {
		var column uint32
		var upright pattern
		for i := range 4 {
			selector := pattern(row).selector(i)
			t.planes[row] |= etc1Indices[selector] << (4 * i)
			column |= etc1Indices[selector] << i
			upright |= pattern(selector) << (8 * i)
		}
		t.columns[column>>12|column&15] = upright
	}
	return t
})

// colourWord returns the first half of the ETC1 block, in which both halves have the same colour and intensity.
func (e endpoint) colourWord() uint32 {
	const differential = 2
	return uint32(e.code(0)<<27 | e.code(1)<<19 | e.code(2)<<11 | e.intensity()<<5 | e.intensity()<<2 | differential)
}

// put writes the block as ETC1.
func (b block) put(dst []byte) {
	tables := rows()
	var indices uint32
	for y := range 4 {
		indices |= tables.planes[b.pattern.row(y)] << y
	}
	binary.BigEndian.PutUint64(dst, uint64(b.endpoint.colourWord())<<32|uint64(indices))
}

// readBlock is the inverse of put. It fails for ETC1 that is not ETC1S.
func readBlock(src []byte) (b block, ok bool) {
	const flipBit = 1 // which changes nothing where the halves are alike
	colour, indices := binary.BigEndian.Uint32(src)&^flipBit, binary.BigEndian.Uint32(src[4:])
	rgb := [3]int{int(colour >> 27), int(colour >> 19 & 31), int(colour >> 11 & 31)}
	b.endpoint = newEndpoint(rgb, int(colour>>5&7))
	tables := rows()
	for x := range 4 {
		column := indices >> (4 * x)
		b.pattern |= tables.columns[column>>12&0xf0|column&15] << (2 * x)
	}
	return b, colour == b.endpoint.colourWord() || colour == 0 // zeros are black in either of ETC1's modes
}

// key orders a codebook. A slice codes the step from one block's endpoint to the next, and neighbours mostly differ
// in brightness and contrast. So endpoints of one tint lie together, and the tints follow a Hilbert curve.
func (e endpoint) key() int {
	const side = 64
	x, y := e.code(0)-e.code(1)+side/2, e.code(2)-e.code(1)+side/2
	tint := 0
	for half := side / 2; half > 0; half /= 2 {
		right, up := x/half&1, y/half&1
		tint += half * half * (3*right ^ up)
		if up == 0 && right == 1 {
			x, y = side-1-x, side-1-y
		}
		if up == 0 {
			x, y = y, x
		}
	}
	return tint<<8 | e.code(1)<<3 | e.intensity()
}
