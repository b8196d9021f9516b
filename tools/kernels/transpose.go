package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gatherKernel adds the function that puts eight blocks of 16 words side by side, in half of each of 16 wide vectors.
func gatherKernel(ctx *build.Context) error {
	const pointerBytes, rowBytes, wideBytes = 8, 16, 64
	f := begin(ctx, "gatherAssembly", "func(dst, blocks *byte)")
	dst, list := f.pointer("dst"), f.pointer("blocks")
	var blocks [8]operand.Mem
	for i := range blocks {
		blocks[i].Base = f.GP64()
		f.MOVQ(list.Offset(i*pointerBytes), blocks[i].Base)
	}
	for y := range 4 {
		var rows [4]reg.VecVirtual // of one block, and in the upper half of the fourth after it
		for i := range rows {
			rows[i] = f.YMM()
			f.VBROADCASTI128(blocks[i].Offset(y*rowBytes), rows[i])
			f.VINSERTI128(operand.U8(1), blocks[i+4].Offset(y*rowBytes), rows[i], rows[i])
		}
		for x, column := range f.transposed(rows) {
			f.VMOVDQU(column, dst.Offset((4*y+x)*wideBytes))
		}
	}
	f.end()
	return nil
}

// transposed returns the columns of the 4x4 words in each half of four vectors.
func (f function) transposed(rows [4]reg.VecVirtual) (columns [4]reg.VecVirtual) {
	for pair, interleave := range []func(...operand.Op){f.VPUNPCKLDQ, f.VPUNPCKHDQ} {
		upper, lower := f.YMM(), f.YMM()
		interleave(rows[1], rows[0], upper)
		interleave(rows[3], rows[2], lower)
		columns[2*pair], columns[2*pair+1] = f.YMM(), f.YMM()
		f.VPUNPCKLQDQ(lower, upper, columns[2*pair])
		f.VPUNPCKHQDQ(lower, upper, columns[2*pair+1])
	}
	return columns
}
