package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// decodeKernels writes the twins of the decoders' loops in formats/bc.
func decodeKernels(ctx *build.Context) error {
	decodeBC1Row(begin(ctx, "decodeBC1RowAssembly", "func(dst *byte, pitch int, blocks *byte, count int)"))
	mixBC7(begin(ctx, "mixBC7Assembly",
		"func(dst, ends, weights *byte, subsets, own, indices, width, loneIndices, loneWidth int)"))
	return nil
}

// decodeBC1Row works out each block's palette in 16-bit channels, both ends side by side.
func decodeBC1Row(f function) {
	dst, pitch, blocks := f.pointer("dst"), f.integer("pitch"), f.pointer("blocks")
	twice := func(name string, word uint64) reg.VecVirtual { return f.loaded(name, word, word) }
	spread := f.loaded("spread", 0x0100010001000100, 0x0302030203020302)
	// Each channel of RGB565 moves to the top of its 16 bits, and a multiplication widens it to a byte.
	toTop := twice("toTop", 0x0000_0800_0020_0001)
	topBits := twice("topBits", 0x0000_f800_fc00_f800)
	gain := twice("gain", 0x0000_0108_0104_0108)
	opaque := twice("opaque", 0xff<<48)
	one := twice("one", 0x0001_0001_0001_0001)
	third := twice("third", 0x5556_5556_5556_5556)
	const swapHalves = operand.U8(0x4e)
	shifts := [2]reg.VecVirtual{
		f.loaded("upperShifts", 2<<32, 6<<32|4, 10<<32|8, 14<<32|12),
		f.loaded("lowerShifts", 18<<32|16, 22<<32|20, 26<<32|24, 30<<32|28),
	}
	lower := operand.Mem{Base: f.GP64()}
	f.LEAQ(dst.Idx(pitch, 2), lower.Base)
	f.repeat("block", f.integer("count"), func() {
		ends, swapped, three, thirds, half := f.XMM(), f.XMM(), f.XMM(), f.XMM(), f.XMM()
		f.VMOVD(blocks, ends)
		f.VPSHUFB(spread, ends, ends)
		f.VPSHUFD(swapHalves, ends, swapped)
		// three is set in a block of three colours, whose first endpoint is not the greater.
		f.VPMAXUW(ends, swapped, three)
		f.VPCMPEQW(three, swapped, three)
		f.VPBROADCASTQ(three, three)

		f.VPMULLW(toTop, ends, ends)
		f.VPAND(topBits, ends, ends)
		f.VPMULHUW(gain, ends, ends)
		f.VPOR(opaque, ends, ends)

		// The other two colours: the middle and transparent black, or the thirds.
		f.VPSHUFD(swapHalves, ends, swapped)
		f.VPAVGW(ends, swapped, half)
		f.VPSRLDQ(operand.U8(8), half, half)
		f.VPADDW(ends, ends, thirds)
		f.VPADDW(one, swapped, swapped)
		f.VPADDW(swapped, thirds, thirds)
		f.VPMULHUW(third, thirds, thirds)
		f.VPBLENDVB(three, half, thirds, thirds)

		// Each index picks its colour, two rows to a register.
		palette, indices := f.YMM(), f.YMM()
		f.VPACKUSWB(thirds, ends, palette.AsX())
		f.VINSERTI128(operand.U8(1), palette.AsX(), palette, palette)
		f.VPBROADCASTD(blocks.Offset(4), indices)
		for i, row := range []operand.Mem{dst, lower} {
			texels := f.YMM()
			f.VPSRLVD(shifts[i], indices, texels)
			f.VPERMILPS(texels, palette, texels)
			f.VMOVDQU(texels.AsX(), row)
			f.VEXTRACTI128(operand.U8(1), texels, row.Idx(pitch, 1))
			f.advance(row, 16)
		}
		f.advance(blocks, 8)
	})
	f.end()
}

// everywhere returns a register with the low 32 bits of another in each lane.
func (f function) everywhere(from reg.GPVirtual) reg.VecVirtual {
	r := f.YMM()
	f.VMOVD(from.As32(), r.AsX())
	f.VPBROADCASTD(r.AsX(), r)
	return r
}

func (f function) word(parameter string) reg.GPVirtual {
	r := f.GP64()
	f.Load(f.Param(parameter), r)
	return r
}

// fields returns 16 packed fields of up to 4 bits, a texel to a lane, eight to a register.
func (f function) fields(packed, width reg.GPVirtual, counting reg.VecVirtual) (halves [2]reg.VecVirtual) {
	widths := f.everywhere(width)
	shifts, mask, rest := f.YMM(), f.YMM(), f.GP64()
	f.VPMULLW(counting, widths, shifts)
	f.VPCMPEQD(counting, counting, mask)
	f.VPSLLVD(widths, mask, mask)
	f.IMUL3Q(operand.U8(8), width, reg.RCX)
	f.MOVQ(packed, rest)
	f.SHRQ(reg.CL, rest)
	for i, part := range []reg.GPVirtual{packed, rest} {
		halves[i] = f.everywhere(part)
		f.VPSRLVD(shifts, halves[i], halves[i])
		f.VPANDN(halves[i], mask, halves[i])
	}
	return halves
}

// mixBC7 interpolates a block's texels, with each pair of bytes times its pair of weights in one instruction.
func mixBC7(f function) {
	dst, ends, weights := f.pointer("dst"), f.pointer("ends"), f.pointer("weights")
	fourTimes := func(name string, word uint64) operand.Mem { return f.table(name, word, word, word, word) }
	counting := f.loaded("counting", 1<<32, 3<<32|2, 5<<32|4, 7<<32|6)
	const lowLane, highLane = 0x0705060403010200, 0x0f0d0e0c0b090a08 // from R, B, G, A
	const lowTexels, highTexels = 0x0404040400000000, 0x0c0c0c0c08080808
	order := f.table("order", lowLane, highLane, lowLane, highLane)
	spread := f.table("everyByte", lowTexels, highTexels, lowTexels, highTexels)
	colors := [2]reg.VecVirtual{f.YMM(), f.YMM()} // of each subset, in both halves of a register
	for end, c := range colors {
		third := f.XMM()
		f.VMOVQ(ends.Offset(8*end), c.AsX())
		f.VPINSRQ(operand.U8(1), ends.Offset(8*end+16), c.AsX(), c.AsX())
		f.VMOVQ(ends.Offset(8*end+32), third)
		f.VPACKUSWB(third, c.AsX(), c.AsX())
		f.VPSHUFB(order, c.AsX(), c.AsX())
		f.VINSERTI128(operand.U8(1), c.AsX(), c, c)
	}
	// shares looks up the weight of each texel, and repeats it in all four of its bytes.
	shares := func(indices, width string) [2]reg.VecVirtual {
		bits := f.word(width)
		row, table := f.GP64(), f.YMM()
		f.LEAQ(operand.Mem{Base: bits}.Idx(bits, 1), row)
		f.VBROADCASTI128(weights.Idx(row, 8), table)
		halves := f.fields(f.word(indices), bits, counting)
		for _, h := range halves {
			f.VPSHUFB(spread, h, h)
			f.VPSHUFB(h, table, h)
		}
		return halves
	}
	share := shares("indices", "width")
	own := f.word("own")
	f.TESTQ(own, own)
	f.JZ(operand.LabelRef("mix"))
	lone := shares("loneIndices", "loneWidth")
	ownBytes := f.everywhere(own)
	for i := range share {
		f.VPBLENDVB(ownBytes, lone[i], share[i], share[i])
	}
	f.Label("mix")
	two := f.GP64()
	whole := fourTimes("whole", 0x4040404040404040)
	rounding := fourTimes("rounding", 0x0200020002000200)
	f.MOVQ(operand.U32(2), two)
	for i, subset := range f.fields(f.word("subsets"), two, counting) {
		first, second, rest := f.YMM(), f.YMM(), f.YMM()
		f.VPERMILPS(subset, colors[0], first)
		f.VPERMILPS(subset, colors[1], second)
		f.VMOVDQU(whole, rest)
		f.VPSUBB(share[i], rest, rest)
		mixed := [2]reg.VecVirtual{f.YMM(), f.YMM()}
		for half, unpack := range []func(...operand.Op){f.VPUNPCKLBW, f.VPUNPCKHBW} {
			pairs := f.YMM()
			unpack(second, first, mixed[half])
			unpack(share[i], rest, pairs)
			f.VPMADDUBSW(pairs, mixed[half], mixed[half])
			f.VPMULHRSW(rounding, mixed[half], mixed[half])
		}
		f.VPACKUSWB(mixed[1], mixed[0], mixed[0])
		f.VMOVDQU(mixed[0], dst.Offset(32*i))
	}
	f.end()
}
