package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pngFilterKernels writes the twins of the loops in texture/file/internal/pngfilter.
func pngFilterKernels(ctx *build.Context) error {
	const tryPaeth = "func(dst, here, left, above, corner *byte, vectors int, sum *byte)"
	pngFilter{begin(ctx, "tryPaethAssembly", tryPaeth)}.tryPaeth()
	pngFilter{begin(ctx, "subtractAssembly", "func(dst, a, b *byte, vectors int)")}.subtract()
	return nil
}

// pngFilter is a function that works on vectors of unsigned bytes.
type pngFilter struct{ function }

// of returns the result of an instruction. As in Go's assembly, the operand that is subtracted comes first.
func (f pngFilter) of(instruction func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	result := f.YMM()
	instruction(a, b, result)
	return result
}

func (f pngFilter) load(from operand.Mem) reg.VecVirtual {
	v := f.YMM()
	f.VMOVDQU(from, v)
	return v
}

func (f pngFilter) zeros() reg.VecVirtual {
	v := f.YMM()
	f.VPXOR(v, v, v)
	return v
}

// apart returns |a - b|, and a mask of where a >= b.
func (f pngFilter) apart(a, b reg.VecVirtual) (distance, atLeast reg.VecVirtual) {
	larger := f.of(f.VPMAXUB, a, b)
	return f.of(f.VPSUBB, f.of(f.VPMINUB, a, b), larger), f.atLeast(a, larger)
}

// atLeast returns a mask of where a >= b.
func (f pngFilter) atLeast(a, b reg.VecVirtual) reg.VecVirtual {
	mask := f.YMM()
	f.VPCMPEQB(f.of(f.VPMAXUB, a, b), a, mask)
	return mask
}

// paeth goes by the same reasoning as its namesake in Go.
func (f pngFilter) paeth(left, above, corner reg.VecVirtual) reg.VecVirtual {
	byLeft, aboveIsHigher := f.apart(above, corner)
	byAbove, leftIsHigher := f.apart(left, corner)
	byCorner, takesLeft := f.apart(byAbove, byLeft)
	sameSide, guess := f.YMM(), f.YMM()
	f.VPCMPEQB(aboveIsHigher, leftIsHigher, sameSide)
	notCorner := f.atLeast(byCorner, f.of(f.VPMINUB, byLeft, byAbove))
	f.VPOR(sameSide, notCorner, notCorner)
	f.VPBLENDVB(takesLeft, left, above, guess)
	f.VPBLENDVB(notCorner, guess, corner, guess)
	return guess
}

func (f pngFilter) tryPaeth() {
	dst, here := f.pointer("dst"), f.pointer("here")
	left, above, corner := f.pointer("left"), f.pointer("above"), f.pointer("corner")
	zero := f.zeros()
	costs := []reg.VecVirtual{f.zeros(), f.zeros(), f.zeros()}
	f.repeat("vector", f.integer("vectors"), func() {
		x, a, b := f.load(here), f.load(left), f.load(above)
		fromPaeth := f.of(f.VPSUBB, f.paeth(a, b, f.load(corner)), x)
		f.VMOVDQU(fromPaeth, dst)
		for i, difference := range []reg.VecVirtual{f.of(f.VPSUBB, a, x), f.of(f.VPSUBB, b, x), fromPaeth} {
			f.VPABSB(difference, difference)
			f.VPSADBW(zero, difference, difference)
			f.VPADDQ(difference, costs[i], costs[i])
		}
		f.nextVector(dst, here, left, above, corner)
	})
	sum := f.pointer("sum")
	for i, cost := range costs {
		half, total := f.XMM(), f.GP64()
		f.VEXTRACTI128(operand.U8(1), cost, half)
		f.VPADDQ(cost.AsX(), half, half)
		f.VMOVQ(half, total)
		f.ADDQ(total, sum.Offset(8*i))
		f.VPEXTRQ(operand.U8(1), half, total)
		f.ADDQ(total, sum.Offset(8*i))
	}
	f.end()
}

func (f pngFilter) subtract() {
	dst, a, b := f.pointer("dst"), f.pointer("a"), f.pointer("b")
	f.repeat("vector", f.integer("vectors"), func() {
		f.VMOVDQU(f.of(f.VPSUBB, b, f.load(a)), dst)
		f.nextVector(dst, a, b)
	})
	f.end()
}

func (f pngFilter) nextVector(rows ...operand.Mem) {
	for _, row := range rows {
		f.advance(row, 32)
	}
}
