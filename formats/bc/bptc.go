package bc

import "encoding/binary"

// This file holds what BC6H and BC7, together called BPTC, have in common.
//
// Here and throughout the package, a mask on a shift count or an index, such as
// n&63, changes no value: it spares the check that the compiler would add.

// A bitReader takes fields from a 16-byte block, lowest bit first.
type bitReader struct{ lo, hi uint64 }

func newBitReader(block []byte) bitReader {
	return bitReader{binary.LittleEndian.Uint64(block), binary.LittleEndian.Uint64(block[8:])}
}

// skip drops n bits, at most 63.
func (r bitReader) skip(n uint8) bitReader {
	return bitReader{r.lo>>(n&63) | r.hi<<1<<(^n&63), r.hi >> (n & 63)}
}

// take returns the next n bits, at most 63, and the rest.
func (r bitReader) take(n uint8) (uint64, bitReader) {
	return r.lo & lowBits(n), r.skip(n)
}

func lowBits(n uint8) uint64 { return 1<<(n&63) - 1 }

// weights is the share of the second endpoint in 64ths, by index width and index.
var weights = [5][16]uint8{
	2: {0, 21, 43, 64},
	3: {0, 9, 18, 27, 37, 46, 55, 64},
	4: {0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64},
}

// A partition divides a block into subsets. The zero value is a single subset.
type partition struct {
	subsets uint32 // two bits a texel, texel 0 lowest

	// Each subset has an anchor, a texel whose index is stored without its top
	// bit. Texel 0 is always one; these are the others, in rising order, or 0.
	anchor1, anchor2 uint8
}

// indices restores the anchors' missing bits, so that all 16 indices are width bits long.
func (p partition) indices(stored uint64, width uint8) uint64 {
	// Adding the bits above a position to themselves moves them up by one.
	stored += stored &^ lowBits(width-1)
	if p.anchor1 != 0 {
		stored += stored &^ lowBits((p.anchor1+1)*width-1)
	}
	if p.anchor2 != 0 {
		stored += stored &^ lowBits((p.anchor2+1)*width-1)
	}
	return stored
}

var twoSubsets = [64]partition{
	{0x50505050, 15, 0},
	{0x40404040, 15, 0},
	{0x54545454, 15, 0},
	{0x54505040, 15, 0},
	{0x50404000, 15, 0},
	{0x55545450, 15, 0},
	{0x55545040, 15, 0},
	{0x54504000, 15, 0},
	{0x50400000, 15, 0},
	{0x55555450, 15, 0},
	{0x55544000, 15, 0},
	{0x54400000, 15, 0},
	{0x55555440, 15, 0},
	{0x55550000, 15, 0},
	{0x55555500, 15, 0},
	{0x55000000, 15, 0},
	{0x55150100, 15, 0},
	{0x00004054, 2, 0},
	{0x15010000, 8, 0},
	{0x00405054, 2, 0},
	{0x00004050, 2, 0},
	{0x15050100, 8, 0},
	{0x05010000, 8, 0},
	{0x40505054, 15, 0},
	{0x00404050, 2, 0},
	{0x05010100, 8, 0},
	{0x14141414, 2, 0},
	{0x05141450, 2, 0},
	{0x01155440, 8, 0},
	{0x00555500, 8, 0},
	{0x15014054, 2, 0},
	{0x05414150, 2, 0},
	{0x44444444, 15, 0},
	{0x55005500, 15, 0},
	{0x11441144, 6, 0},
	{0x05055050, 8, 0},
	{0x05500550, 2, 0},
	{0x11114444, 8, 0},
	{0x41144114, 15, 0},
	{0x44111144, 15, 0},
	{0x15055054, 2, 0},
	{0x01055040, 8, 0},
	{0x05041050, 2, 0},
	{0x05455150, 2, 0},
	{0x14414114, 2, 0},
	{0x50050550, 15, 0},
	{0x41411414, 15, 0},
	{0x00141400, 6, 0},
	{0x00041504, 6, 0},
	{0x00105410, 2, 0},
	{0x10541000, 6, 0},
	{0x04150400, 8, 0},
	{0x50410514, 15, 0},
	{0x41051450, 15, 0},
	{0x05415014, 2, 0},
	{0x14054150, 2, 0},
	{0x41050514, 15, 0},
	{0x41505014, 15, 0},
	{0x40011554, 15, 0},
	{0x54150140, 15, 0},
	{0x50505500, 15, 0},
	{0x00555050, 2, 0},
	{0x15151010, 2, 0},
	{0x54540404, 15, 0},
}

var threeSubsets = [64]partition{
	{0xaa685050, 3, 15},
	{0x6a5a5040, 3, 8},
	{0x5a5a4200, 8, 15},
	{0x5450a0a8, 3, 15},
	{0xa5a50000, 8, 15},
	{0xa0a05050, 3, 15},
	{0x5555a0a0, 3, 15},
	{0x5a5a5050, 8, 15},
	{0xaa550000, 8, 15},
	{0xaa555500, 8, 15},
	{0xaaaa5500, 6, 15},
	{0x90909090, 6, 15},
	{0x94949494, 6, 15},
	{0xa4a4a4a4, 5, 15},
	{0xa9a59450, 3, 15},
	{0x2a0a4250, 3, 8},
	{0xa5945040, 3, 15},
	{0x0a425054, 3, 8},
	{0xa5a5a500, 8, 15},
	{0x55a0a0a0, 3, 15},
	{0xa8a85454, 3, 15},
	{0x6a6a4040, 3, 8},
	{0xa4a45000, 6, 15},
	{0x1a1a0500, 8, 10},
	{0x0050a4a4, 3, 5},
	{0xaaa59090, 8, 15},
	{0x14696914, 6, 8},
	{0x69691400, 6, 10},
	{0xa08585a0, 8, 15},
	{0xaa821414, 5, 15},
	{0x50a4a450, 10, 15},
	{0x6a5a0200, 8, 15},
	{0xa9a58000, 8, 15},
	{0x5090a0a8, 3, 15},
	{0xa8a09050, 3, 15},
	{0x24242424, 5, 10},
	{0x00aa5500, 6, 10},
	{0x24924924, 8, 10},
	{0x24499224, 8, 9},
	{0x50a50a50, 10, 15},
	{0x500aa550, 6, 15},
	{0xaaaa4444, 3, 15},
	{0x66660000, 8, 15},
	{0xa5a0a5a0, 5, 15},
	{0x50a050a0, 3, 15},
	{0x69286928, 6, 15},
	{0x44aaaa44, 6, 15},
	{0x66666600, 8, 15},
	{0xaa444444, 3, 15},
	{0x54a854a8, 3, 15},
	{0x95809580, 5, 15},
	{0x96969600, 5, 15},
	{0xa85454a8, 5, 15},
	{0x80959580, 8, 15},
	{0xaa141414, 5, 15},
	{0x96960000, 10, 15},
	{0xaaaa1414, 5, 15},
	{0xa05050a0, 10, 15},
	{0xa0a5a5a0, 8, 15},
	{0x96000000, 13, 15},
	{0x40804080, 3, 15},
	{0xa9a8a9a8, 12, 15},
	{0xaaaaaa44, 3, 15},
	{0x2a4a5254, 3, 8},
}
