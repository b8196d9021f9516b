package main

import "github.com/texelier/texelier/tools/kernels/neon"

// neonScanlineKernels writes for arm64 what scanlineKernels does for amd64.
func neonScanlineKernels(file *neon.File) error {
	const ofFilter = "dst, src, above, pixels, step"
	f := beginNEON(file, "undoSubAssembly", ofFilter)
	f.undoFilter(func(left, _, _ neon.V) neon.V { return left })
	f = beginNEON(file, "undoAverageAssembly", ofFilter)
	f.undoFilter(func(left, above, _ neon.V) neon.V { return f.ofBytes(neon.UHADD, left, above) })
	f = beginNEON(file, "undoPaethAssembly", ofFilter)
	f.undoFilter(f.paeth)
	neonShuffleBytes(beginNEON(file, "shuffleAssembly", "dst, src, count, places, taken"))
	neonAdlerSums(beginNEON(file, "sumsAssembly", "data, count, sums, weighted"))
	return nil
}

// neonPNGFilterKernels writes for arm64 what pngFilterKernels does for amd64. Its vectors are pairs of registers.
func neonPNGFilterKernels(file *neon.File) error {
	neonTryPaeth(beginNEON(file, "tryPaethAssembly", "dst, here, left, above, corner, vectors, sum"))
	neonSubtract(beginNEON(file, "subtractAssembly", "dst, a, b, vectors"))
	return nil
}

// ofBytes returns a new register with the result of an instruction on bytes.
func (f *neonFunction) ofBytes(o neon.Op, sources ...neon.V) neon.V {
	result := f.vector()
	f.Do(o, neon.B16, append([]neon.V{result}, sources...)...)
	return result
}

// paeth returns the neighbour that is nearest to left + above - corner. The corner can be so only
// if it lies between the others, and then it is off by the difference of their errors.
func (f *neonFunction) paeth(left, above, corner neon.V) neon.V {
	byLeft, byAbove := f.ofBytes(neon.UABD, above, corner), f.ofBytes(neon.UABD, left, corner)
	between := f.ofBytes(neon.EOR, f.ofBytes(neon.CMHS, above, corner), f.ofBytes(neon.CMHS, left, corner))
	nearer := f.ofBytes(neon.CMHI, f.ofBytes(neon.UMIN, byLeft, byAbove), f.ofBytes(neon.UABD, byLeft, byAbove))
	guess := f.ofBytes(neon.CMHS, byAbove, byLeft)
	f.Do(neon.BSL, neon.B16, guess, left, above)
	f.Do(neon.BIT, neon.B16, guess, corner, f.ofBytes(neon.AND, between, nearer))
	return guess
}

// undoFilter goes along a row 8 bytes at a time. Those past a pixel's own hold nonsense, which the next one covers.
func (f *neonFunction) undoFilter(predict func(left, above, corner neon.V) neon.V) {
	dst, src, row, step, at := f.word("dst"), f.word("src"), f.word("above"), f.word("step"), f.general()
	left, corner, above, filtered := f.twice(0), f.twice(0), f.vector(), f.vector()
	f.Line("MOVD ZR, %v", at)
	f.repeat("pixel", f.word("pixels"), func() {
		f.Line("FMOVD (%v)(%v), %s", src, at, filtered.F())
		f.Line("FMOVD (%v)(%v), %s", row, at, above.F())
		f.Do(neon.ADD, neon.B16, left, filtered, predict(left, above, corner))
		f.Line("FMOVD %s, (%v)(%v)", left.F(), dst, at)
		f.Move(corner, above)
		f.Line("ADD %v, %v", step, at)
	})
	f.end()
}

func neonShuffleBytes(f *neonFunction) {
	dst, src, taken := f.word("dst"), f.word("src"), f.word("taken")
	places, bytes := f.vector(), f.vector()
	f.Line("FMOVQ (%v), %s", f.word("places"), places.F())
	filled := f.ofBytes(neon.CMGT, f.twice(0), places)
	f.repeat("vector", f.word("count"), func() {
		f.Line("FMOVQ (%v), %s", src, bytes.F())
		f.lookUp(bytes, bytes, places)
		f.storeNext(f.ofBytes(neon.ORR, bytes, filled), dst)
		f.Line("ADD %v, %v", taken, src)
	})
	f.end()
}

// neonAdlerSums fills four of the eight lanes of each result.
func neonAdlerSums(f *neonFunction) {
	data := f.word("data")
	places := [2]neon.V{
		f.constant(0x191a1b1c1d1e1f20, 0x1112131415161718),
		f.constant(0x090a0b0c0d0e0f10, 0x0102030405060708),
	}
	sums, weighted, earlier := f.twice(0), f.twice(0), f.twice(0)
	f.repeat("run", f.word("count"), func() {
		bytes := f.loadNextPair(data)
		f.Do(neon.ADD, neon.S4, earlier, earlier, sums)
		pairs, products := f.ofBytes(neon.UADDLP, bytes), f.vector()
		f.Do(neon.UADALP, neon.B16, pairs, bytes+1)
		f.Do(neon.UADALP, neon.H8, sums, pairs)
		f.Do(neon.UMULL, neon.B8, products, bytes, places[0])
		f.Do(neon.UMLAL, neon.B16, products, bytes, places[0])
		f.Do(neon.UMLAL, neon.B8, products, bytes+1, places[1])
		f.Do(neon.UMLAL, neon.B16, products, bytes+1, places[1])
		f.Do(neon.UADALP, neon.H8, weighted, products)
	})
	f.Shift(neon.SHL, neon.S4, earlier, earlier, 5) // each run moves all before it 32 places from the end
	f.Do(neon.ADD, neon.S4, weighted, weighted, earlier)
	f.storeNext(sums, f.word("sums"))
	f.storeNext(weighted, f.word("weighted"))
	f.end()
}

func neonTryPaeth(f *neonFunction) {
	dst, halves := f.word("dst"), f.word("vectors")
	rows := []neon.R{f.word("here"), f.word("left"), f.word("above"), f.word("corner")}
	costs := []neon.V{f.twice(0), f.twice(0), f.twice(0)}
	f.Line("LSL $1, %v", halves)
	f.repeat("half", halves, func() {
		here := f.row(4)
		left, above, corner := here+1, here+2, here+3
		for i, row := range rows {
			f.Line("FMOVQ.P 16(%v), %s", row, (here + neon.V(i)).F())
		}
		fromPaeth := f.ofBytes(neon.SUB, here, f.paeth(left, above, corner))
		f.storeNext(fromPaeth, dst)
		for i, v := range []neon.V{f.ofBytes(neon.SUB, here, left), f.ofBytes(neon.SUB, here, above), fromPaeth} {
			f.Do(neon.ABS, neon.B16, v, v)
			f.Do(neon.UADDLP, neon.B16, v, v)
			f.Do(neon.UADDLP, neon.H8, v, v)
			f.Do(neon.UADALP, neon.S4, costs[i], v)
		}
	})
	sum, total, part := f.word("sum"), f.general(), f.general()
	for i, cost := range costs {
		f.Line("MOVD %d(%v), %v", 8*i, sum, total)
		for lane := range 2 {
			f.Line("VMOV %v.D[%d], %v", cost, lane, part)
			f.Line("ADD %v, %v", part, total)
		}
		f.Line("MOVD %v, %d(%v)", total, 8*i, sum)
	}
	f.end()
}

func neonSubtract(f *neonFunction) {
	dst, a, b := f.word("dst"), f.word("a"), f.word("b")
	f.repeat("vector", f.word("vectors"), func() {
		x, y := f.loadNextPair(a), f.loadNextPair(b)
		f.storeNextPair(f.ofBytes(neon.SUB, x, y), f.ofBytes(neon.SUB, x+1, y+1), dst)
	})
	f.end()
}
