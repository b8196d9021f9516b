package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	texelBytes = 16

	// As in texture/mip.
	codeSteps   = 1<<16 - 1
	leastWeight = 1.0 / (1 << 16)
)

// rowKernels writes the twins of the loops in texture/mip/rows.go.
func rowKernels(ctx *build.Context) error {
	lookUp(begin(ctx, "lookUpAssembly", "func(dst, src *byte, count int, tables *byte)"))
	meanLight(begin(ctx, "meanLightAssembly", "func(dst, upper, lower *byte, count int, tables *byte)"))
	codeLight(begin(ctx, "codeLightAssembly", "func(dst, src *byte, count int, codes *byte)"))
	blend(begin(ctx, "blendAssembly", "func(dst, a, b *byte, pairs int, wa, wb float32)"))
	gather(begin(ctx, "gatherAssembly", "func(dst, src *byte, count int, first, weights *byte, taps int)"))
	halve(begin(ctx, "halveAssembly", "func(dst, src *byte, pairs int)"))
	return nil
}

func floatPair(low, high float32) uint64 {
	return uint64(math.Float32bits(high))<<32 | uint64(math.Float32bits(low))
}

// light returns a texel of bytes as light, weighted by its alpha.
func (f function) light(texel, tables operand.Mem) reg.VecVirtual {
	var entries [4]operand.Mem
	for c := range entries {
		code := f.GP64()
		f.MOVBQZX(texel.Offset(c), code)
		f.ADDQ(code, code)
		entries[c] = tables.Offset(c*256*texelBytes).Idx(code, texelBytes/2)
	}
	light := f.XMM()
	f.VMOVUPS(entries[0], light)
	f.VORPS(entries[1], light, light)
	f.VORPS(entries[2], light, light)
	f.VMULPS(entries[3], light, light)
	return light
}

// meanLight averages each 2x2 texels of two rows of bytes, as light.
func meanLight(f function) {
	dst, upper, lower := f.pointer("dst"), f.pointer("upper"), f.pointer("lower")
	tables := f.pointer("tables")
	quarter := f.loaded("quarter", floatPair(0.25, 0.25), floatPair(0.25, 0.25))
	f.repeat("texel", f.integer("count"), func() {
		var columns [2]reg.VecVirtual
		for x := range columns {
			columns[x] = f.light(upper.Offset(4*x), tables)
			f.VADDPS(f.light(lower.Offset(4*x), tables), columns[x], columns[x])
		}
		f.VADDPS(columns[1], columns[0], columns[0])
		f.VMULPS(quarter, columns[0], columns[0])
		f.VMOVUPS(columns[0], dst)
		f.advance(upper, 8)
		f.advance(lower, 8)
		f.advance(dst, texelBytes)
	})
	f.end()
}

// lookUp turns a row of bytes into light.
func lookUp(f function) {
	dst, src, tables := f.pointer("dst"), f.pointer("src"), f.pointer("tables")
	f.repeat("texel", f.integer("count"), func() {
		f.VMOVUPS(f.light(src, tables), dst)
		f.advance(src, 4)
		f.advance(dst, texelBytes)
	})
	f.end()
}

// codeLight divides light by its alpha, and looks up the byte of each colour channel.
func codeLight(f function) {
	dst, src, codes := f.pointer("dst"), f.pointer("src"), f.pointer("codes")
	zero := f.loaded("zero", 0, 0)
	one := f.loaded("one", floatPair(1, 1), floatPair(1, 1))
	least := f.loaded("least", 0, floatPair(0, leastWeight))
	half := f.loaded("half", floatPair(0.5, 0.5), floatPair(0.5, 0.5))
	scale := f.loaded("scale", floatPair(codeSteps, codeSteps), floatPair(codeSteps, 255))
	f.repeat("texel", f.integer("count"), func() {
		texel, weight, steps := f.XMM(), f.XMM(), f.XMM()
		f.VMOVUPS(src, texel)
		f.VBROADCASTSS(src.Offset(12), weight)
		f.VDIVPS(weight, texel, steps)
		f.VSUBPS(least, texel, texel)
		f.VBLENDPS(operand.U8(8), texel, steps, steps)
		f.VMAXPS(zero, steps, steps) // which turns NaN into 0
		f.VMINPS(one, steps, steps)
		f.VMULPS(scale, steps, steps)
		f.VADDPS(half, steps, steps)
		f.VCVTTPS2DQ(steps, steps)
		f.VPACKUSDW(steps, steps, steps)
		all := f.GP64()
		f.VMOVQ(steps, all)
		for c := range 3 {
			code := f.GP64()
			f.MOVWQZX(all.As16(), code)
			f.MOVBQZX(codes.Idx(code, 1), code)
			f.MOVB(code.As8(), dst.Offset(c))
			f.SHRQ(operand.U8(16), all)
		}
		f.MOVB(all.As8(), dst.Offset(3))
		f.advance(src, texelBytes)
		f.advance(dst, 4)
	})
	f.end()
}

// blend adds two rows, each times its weight.
func blend(f function) {
	dst, a, b := f.pointer("dst"), f.pointer("a"), f.pointer("b")
	weights := [2]reg.VecVirtual{f.YMM(), f.YMM()}
	for i, name := range []string{"wa", "wb"} {
		f.VBROADCASTSS(f.Load(f.Param(name), f.XMM()), weights[i])
	}
	f.repeat("pair", f.integer("pairs"), func() {
		x, y := f.YMM(), f.YMM()
		f.VMULPS(a, weights[0], x)
		f.VMULPS(b, weights[1], y)
		f.VADDPS(x, y, x)
		f.VMOVUPS(x, dst)
		for _, row := range []operand.Mem{dst, a, b} {
			f.advance(row, 2*texelBytes)
		}
	})
	f.end()
}

// gather makes each texel a weighted sum of taps texels, from its first on.
func gather(f function) {
	dst, src := f.pointer("dst"), f.pointer("src")
	first, weights, taps := f.pointer("first"), f.pointer("weights"), f.integer("taps")
	f.repeat("texel", f.integer("count"), func() {
		from, left, sum := operand.Mem{Base: f.GP64()}, f.GP64(), f.XMM()
		f.MOVLQSX(first, from.Base)
		f.SHLQ(operand.U8(4), from.Base)
		f.ADDQ(src.Base, from.Base)
		f.MOVQ(taps, left)
		f.VXORPS(sum, sum, sum)
		f.repeat("tap", left, func() {
			term := f.XMM()
			f.VBROADCASTSS(weights, term)
			f.VMULPS(from, term, term)
			f.VADDPS(term, sum, sum)
			f.advance(from, texelBytes)
			f.advance(weights, 4)
		})
		f.VMOVUPS(sum, dst)
		f.advance(first, 4)
		f.advance(dst, texelBytes)
	})
	f.end()
}

// halve averages each two texels of a row.
func halve(f function) {
	dst, src := f.pointer("dst"), f.pointer("src")
	halves := floatPair(0.5, 0.5)
	half := f.loaded("halves", halves, halves, halves, halves)
	f.repeat("pair", f.integer("pairs"), func() {
		x, y, even, odd := f.YMM(), f.YMM(), f.YMM(), f.YMM()
		f.VMULPS(src, half, x)
		f.VMULPS(src.Offset(2*texelBytes), half, y)
		f.VPERM2F128(operand.U8(0x20), y, x, even)
		f.VPERM2F128(operand.U8(0x31), y, x, odd)
		f.VADDPS(even, odd, even)
		f.VMOVUPS(even, dst)
		f.advance(src, 4*texelBytes)
		f.advance(dst, 2*texelBytes)
	})
	f.end()
}
