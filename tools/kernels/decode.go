package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// decodeKernels writes the BC1 decoder. Each block's palette is worked out in 16-bit channels, both ends side by side.
func decodeKernels(ctx *build.Context) error {
	f := begin(ctx, "decodeBC1RowAVX2", "func(dst *byte, pitch int, blocks *byte, count int)")
	dst, pitch, blocks := f.pointer("dst"), f.integer("pitch"), f.pointer("blocks")
	twice := func(name string, word uint64) reg.VecVirtual { return f.loaded(name, word, word) }
	spread := f.loaded("spread", 0x0100010001000100, 0x0302030203020302)
	toTop, topBits, gain := twice("toTop", 0x0000_0800_0020_0001), twice("topBits", 0x0000_f800_fc00_f800), twice("gain", 0x0000_0108_0104_0108)
	opaque, one, third := twice("opaque", 0xff<<48), twice("one", 0x0001_0001_0001_0001), twice("third", 0x5556_5556_5556_5556)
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
		f.VPSHUFD(operand.U8(0x4e), ends, swapped)
		f.VPMAXUW(ends, swapped, three)
		f.VPCMPEQW(three, swapped, three)
		f.VPBROADCASTQ(three, three)
		f.VPMULLW(toTop, ends, ends)
		f.VPAND(topBits, ends, ends)
		f.VPMULHUW(gain, ends, ends)
		f.VPOR(opaque, ends, ends)
		f.VPSHUFD(operand.U8(0x4e), ends, swapped)
		f.VPAVGW(ends, swapped, half)
		f.VPSRLDQ(operand.U8(8), half, half)
		f.VPADDW(ends, ends, thirds)
		f.VPADDW(one, swapped, swapped)
		f.VPADDW(swapped, thirds, thirds)
		f.VPMULHUW(third, thirds, thirds)
		f.VPBLENDVB(three, half, thirds, thirds)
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
	return nil
}
