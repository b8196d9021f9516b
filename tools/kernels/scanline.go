package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// scanlineKernels writes the twins of the loops in texture/file/internal/scanline.
func scanlineKernels(ctx *build.Context) error {
	const ofFilter = "func(dst, src, above *byte, pixels, step int)"
	undoSub(begin(ctx, "undoSubAssembly", ofFilter))
	undoAverage(begin(ctx, "undoAverageAssembly", ofFilter))
	undoPaeth(begin(ctx, "undoPaethAssembly", ofFilter))
	shuffleBytes(begin(ctx, "shuffleAssembly", "func(dst, src *byte, count int, places *byte, taken int)"))
	adlerSums(begin(ctx, "sumsAssembly", "func(data *byte, count int, sums, weighted *byte)"))
	return nil
}

// cleared sets a register to zeros, and returns it.
func (f function) cleared(r reg.VecVirtual) reg.VecVirtual {
	f.VPXOR(r, r, r)
	return r
}

// intoNew runs an instruction whose last operand is its result, and returns that.
func (f function) intoNew(instruction func(...operand.Op), operands ...operand.Op) reg.VecVirtual {
	result := f.XMM()
	instruction(append(operands, result)...)
	return result
}

// eachPixel goes along a filtered row with a byte in each 16-bit lane. undo turns the pixel to the left into this one.
// Lanes past the pixel's own hold nonsense, which the next pixel's store covers.
func (f function) eachPixel(undo func(left, filtered reg.VecVirtual, above operand.Mem)) {
	dst, src, above := f.pointer("dst"), f.pointer("src"), f.pointer("above")
	step, at := f.integer("step"), f.GP64()
	f.XORQ(at, at)
	left := f.cleared(f.XMM())
	f.repeat("pixel", f.integer("pixels"), func() {
		undo(left, f.intoNew(f.VPMOVZXBW, src.Idx(at, 1)), above.Idx(at, 1))
		f.VMOVQ(f.intoNew(f.VPACKUSWB, left, left), dst.Idx(at, 1))
		f.ADDQ(step, at)
	})
	f.end()
}

func undoSub(f function) {
	f.eachPixel(func(left, filtered reg.VecVirtual, _ operand.Mem) { f.VPADDB(filtered, left, left) })
}

func undoAverage(f function) {
	f.eachPixel(func(left, filtered reg.VecVirtual, above operand.Mem) {
		f.VPADDW(f.intoNew(f.VPMOVZXBW, above), left, left)
		f.VPSRLW(operand.U8(1), left, left)
		f.VPADDB(filtered, left, left)
	})
}

// undoPaeth has the way of its twin as bounds: it ends at far, and its halves meet at middle. Those come from the row
// above alone, which keeps the chain from one pixel to the next down to three instructions.
func undoPaeth(f function) {
	corner := f.cleared(f.XMM())
	f.eachPixel(func(left, filtered reg.VecVirtual, above operand.Mem) {
		up := f.intoNew(f.VPMOVZXBW, above)
		slope := f.intoNew(f.VPSUBW, up, corner)
		mirrored := f.intoNew(f.VPADDW, slope, corner)
		far := f.intoNew(f.VPADDW, slope, mirrored)
		middle := f.intoNew(f.VPADDW, corner, mirrored)
		f.VPADDW(f.intoNew(f.VPCMPGTW, corner, up), middle, middle) // 1 less where up is the greater
		f.VPSRAW(operand.U8(1), middle, middle)
		lesser := f.intoNew(f.VPADDB, filtered, f.intoNew(f.VPMINSW, up, corner))
		greater := f.intoNew(f.VPADDB, filtered, f.intoNew(f.VPMAXSW, up, corner))

		between := f.intoNew(f.VPCMPGTW, f.intoNew(f.VPMINSW, up, far), left)
		f.VPAND(f.intoNew(f.VPCMPGTW, left, f.intoNew(f.VPMAXSW, up, far)), between, between)
		f.VPBLENDVB(f.intoNew(f.VPCMPGTW, middle, left), greater, lesser, lesser)
		f.VPADDB(filtered, left, left)
		f.VPBLENDVB(between, lesser, left, left)
		f.VMOVDQA(up, corner)
	})
}

// shuffleBytes picks 16 bytes at a time by their places. A place of 255 gives 255.
func shuffleBytes(f function) {
	dst, src, taken := f.pointer("dst"), f.pointer("src"), f.integer("taken")
	places, filled := f.XMM(), f.cleared(f.XMM())
	f.VMOVDQU(f.pointer("places"), places)
	f.VPCMPGTB(places, filled, filled)
	f.repeat("vector", f.integer("count"), func() {
		bytes := f.XMM()
		f.VMOVDQU(src, bytes)
		f.VPSHUFB(places, bytes, bytes)
		f.VPOR(filled, bytes, bytes)
		f.VMOVDQU(bytes, dst)
		f.ADDQ(taken, src.Base)
		f.advance(dst, 16)
	})
	f.end()
}

// adlerSums adds up runs of 32 bytes in eight lanes: as they are, and each byte times its place from the end.
func adlerSums(f function) {
	const ones = 0x0001000100010001
	data := f.pointer("data")
	places := f.loaded("placesFromEnd", 0x191a1b1c1d1e1f20, 0x1112131415161718, 0x090a0b0c0d0e0f10, 0x0102030405060708)
	wordOnes := f.loaded("wordOnes", ones, ones, ones, ones)
	zero, sums := f.cleared(f.YMM()), f.cleared(f.YMM())
	weighted, earlier := f.cleared(f.YMM()), f.cleared(f.YMM())
	f.repeat("run", f.integer("count"), func() {
		bytes, sum := f.YMM(), f.YMM()
		f.VMOVDQU(data, bytes)
		f.VPADDD(sums, earlier, earlier)
		f.VPSADBW(zero, bytes, sum)
		f.VPADDD(sum, sums, sums)
		f.VPMADDUBSW(places, bytes, bytes)
		f.VPMADDWD(wordOnes, bytes, bytes)
		f.VPADDD(bytes, weighted, weighted)
		f.advance(data, 32)
	})
	f.VPSLLD(operand.U8(5), earlier, earlier) // each run moves all before it 32 places from the end
	f.VPADDD(earlier, weighted, weighted)
	f.VMOVDQU(sums, f.pointer("sums"))
	f.VMOVDQU(weighted, f.pointer("weighted"))
	f.end()
}
