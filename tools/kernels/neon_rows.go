package main

import "github.com/texelier/texelier/tools/kernels/neon"

// neonRowKernels writes for arm64 what rowKernels does for amd64.
func neonRowKernels(file *neon.File) error {
	neonLookUp(beginNEON(file, "lookUpAssembly", "dst, src, count, tables"))
	neonMeanLight(beginNEON(file, "meanLightAssembly", "dst, upper, lower, count, tables"))
	neonCodeLight(beginNEON(file, "codeLightAssembly", "dst, src, count, codes"))
	neonBlend(beginNEON(file, "blendAssembly", "dst, a, b, pairs", "wa", "wb"))
	neonGather(beginNEON(file, "gatherAssembly", "dst, src, count, first, weights, taps"))
	neonHalve(beginNEON(file, "halveAssembly", "dst, src, pairs"))
	return nil
}

// lightReader returns what reads the next texel of a row of bytes as light, weighted by its alpha.
func (f *neonFunction) lightReader() func(row neon.R) neon.V {
	tables, code := [4]neon.R{f.word("tables"), f.general(), f.general(), f.general()}, f.general()
	for c := 1; c < len(tables); c++ {
		f.Line("ADD $%d, %v, %v", c*256*texelBytes, tables[0], tables[c])
	}
	return func(row neon.R) neon.V {
		light, entry := f.vector(), f.vector()
		f.Line("MOVBU.P 4(%v), %v", row, code)
		f.LoadEntry(light, tables[0], code)
		for i, combine := range []neon.Op{neon.ORR, neon.ORR, neon.FMUL} {
			f.Line("MOVBU %d(%v), %v", i-3, row, code)
			f.LoadEntry(entry, tables[1+i], code)
			f.Do(combine, neon.S4, light, light, entry)
		}
		return light
	}
}

func (f *neonFunction) storeNext(v neon.V, row neon.R) { f.Line("FMOVQ.P %s, 16(%v)", v.F(), row) }

func (f *neonFunction) storeNextPair(a, b neon.V, row neon.R) {
	f.Line("FSTPQ.P (%s, %s), 32(%v)", a.F(), b.F(), row)
}

func (f *neonFunction) loadNextPair(row neon.R) neon.V {
	first := f.row(2)
	f.Line("FLDPQ.P 32(%v), (%s, %s)", row, first.F(), (first + 1).F())
	return first
}

func (f *neonFunction) loadNextFour(row neon.R) neon.V {
	first := f.row(4)
	f.Line("VLD1.P 64(%v), %s", row, list(first, 4, "S4"))
	return first
}

func neonLookUp(f *neonFunction) {
	dst, src, read := f.word("dst"), f.word("src"), f.lightReader()
	f.repeat("texel", f.word("count"), func() { f.storeNext(read(src), dst) })
	f.end()
}

func neonMeanLight(f *neonFunction) {
	dst, upper, lower := f.word("dst"), f.word("upper"), f.word("lower")
	read, quarter := f.lightReader(), f.floats(0.25)
	f.repeat("texel", f.word("count"), func() {
		var columns [2]neon.V
		for x := range columns {
			columns[x] = read(upper)
			f.Do(neon.FADD, neon.S4, columns[x], columns[x], read(lower))
		}
		f.Do(neon.FADD, neon.S4, columns[0], columns[0], columns[1])
		f.Do(neon.FMUL, neon.S4, columns[0], columns[0], quarter)
		f.storeNext(columns[0], dst)
	})
	f.end()
}

// neonCodeLight takes four texels at a time, a channel to a register. The count is a multiple of four.
func neonCodeLight(f *neonFunction) {
	dst, src, codes, fours := f.word("dst"), f.word("src"), f.word("codes"), f.word("count")
	one, half, least := f.floats(1), f.floats(0.5), f.floats(leastWeight)
	colorScale, alphaScale := f.floats(codeSteps), f.floats(255)
	step := func(v, scale neon.V) {
		f.Do(neon.FMIN, neon.S4, v, v, one)
		f.Do(neon.FMUL, neon.S4, v, v, scale)
		f.Do(neon.FADD, neon.S4, v, v, half)
		f.Do(neon.FCVTZU, neon.S4, v, v) // which turns NaN, and what is negative, into 0
	}
	f.Line("LSR $2, %v", fours)
	f.repeat("four", fours, func() {
		red, code := f.row(4), f.general()
		alpha := red + 3
		f.Line("VLD4.P 64(%v), %s", src, list(red, 4, "S4"))
		for c := red; c < alpha; c++ {
			f.Do(neon.FDIV, neon.S4, c, c, alpha)
			step(c, colorScale)
		}
		f.Do(neon.FSUB, neon.S4, alpha, alpha, least)
		step(alpha, alphaScale)
		f.Shift(neon.SHL, neon.S4, alpha, alpha, 24)
		f.storeNext(alpha, dst)
		for texel := range 4 {
			for c := range 3 {
				f.Line("VMOV %v.S[%d], %v", red+neon.V(c), texel, code)
				f.Line("MOVBU (%v)(%v), %v", codes, code, code)
				f.Line("MOVB %v, %d(%v)", code, 4*texel+c-neon.VectorBytes, dst)
			}
		}
	})
	f.end()
}

func neonBlend(f *neonFunction) {
	dst, a, b := f.word("dst"), f.word("a"), f.word("b")
	wa, wb := f.vector(), f.vector()
	f.Line("FMOVS %s, %s", f.places["wa"], wa.F())
	f.Line("FMOVS %s, %s", f.places["wb"], wb.F())
	f.repeat("pair", f.word("pairs"), func() {
		x, y := f.loadNextPair(a), f.loadNextPair(b)
		for i := range neon.V(2) {
			f.MultiplyByLane(neon.S4, x+i, x+i, wa, 0)
			f.MultiplyByLane(neon.S4, y+i, y+i, wb, 0)
			f.Do(neon.FADD, neon.S4, x+i, x+i, y+i)
		}
		f.storeNextPair(x, x+1, dst)
	})
	f.end()
}

// neonGather takes the taps four at a time, and then the rest one by one.
func neonGather(f *neonFunction) {
	dst, src := f.word("dst"), f.word("src")
	first, weights, taps := f.word("first"), f.word("weights"), f.word("taps")
	f.repeat("texel", f.word("count"), func() {
		from, left, sum, weight := f.general(), f.general(), f.vector(), f.vector()
		addTap := func(texel neon.V, lane uint32) {
			f.MultiplyByLane(neon.S4, texel, texel, weight, lane)
			f.Do(neon.FADD, neon.S4, sum, sum, texel)
		}
		f.Line("MOVW.P 4(%v), %v", first, from)
		f.Line("ADD %v<<4, %v, %v", from, src, from)
		f.Do(neon.EOR, neon.B16, sum, sum, sum)
		f.Line("LSR $2, %v, %v", taps, left)
		f.repeatOrSkip("fourTaps", left, func() {
			f.Line("FMOVQ.P 16(%v), %s", weights, weight.F())
			texels := f.loadNextFour(from)
			for lane := range uint32(4) {
				addTap(texels+neon.V(lane), lane)
			}
		})
		f.Line("AND $3, %v, %v", taps, left)
		f.repeatOrSkip("tap", left, func() {
			texel := f.vector()
			f.Line("FMOVS.P 4(%v), %s", weights, weight.F())
			f.Line("FMOVQ.P 16(%v), %s", from, texel.F())
			addTap(texel, 0)
		})
		f.storeNext(sum, dst)
	})
	f.end()
}

func neonHalve(f *neonFunction) {
	dst, src, half := f.word("dst"), f.word("src"), f.floats(0.5)
	f.repeat("pair", f.word("pairs"), func() {
		x := f.loadNextFour(src)
		for i := range neon.V(4) {
			f.Do(neon.FMUL, neon.S4, x+i, x+i, half)
		}
		f.Do(neon.FADD, neon.S4, x, x, x+1)
		f.Do(neon.FADD, neon.S4, x+2, x+2, x+3)
		f.storeNextPair(x, x+2, dst)
	})
	f.end()
}
