package main

import "github.com/texelier/texelier/tools/kernels/neon"

// neonLobeKernels writes for arm64 what lobeKernels does for amd64.
func neonLobeKernels(file *neon.File) error {
	neonSumLobe(beginNEON(file, "sumAssembly", "sums, normals, terms, count, alphaSquared, slope"))
	return nil
}

func (f *neonFunction) doubleEverywhere(parameter string) neon.V {
	v := f.vector()
	f.Line("FMOVD %s, %s", f.places[parameter], v.F())
	f.Line("VDUP %v.D[0], %v.D2", v, v)
	return v
}

// neonSumLobe goes through the clusters twice, for two normals each time.
func neonSumLobe(f *neonFunction) {
	const components, termVectors = 9, 5
	sums, normals, halves := f.word("sums"), f.word("normals"), f.general()
	alphaSquared, slope := f.doubleEverywhere("alphaSquared"), f.doubleEverywhere("slope")
	zero, one, two, three := f.doubles(0), f.doubles(1), f.doubles(2), f.doubles(3)
	normal, term, sum, part := f.row(components), f.row(termVectors), f.vector(), f.vector()
	do := func(o neon.Op, to, a, b neon.V) { f.Do(o, neon.D2, to, a, b) }
	timesField := func(to, v, field neon.V) { f.MultiplyByLane(neon.D2, to, v, term+field/2, uint32(field%2)) }
	dot := func(first neon.V) neon.V {
		total := f.vector()
		timesField(total, normal+first, first)
		for i := first + 1; i < first+3; i++ {
			timesField(part, normal+i, i)
			do(neon.FADD, total, total, part)
		}
		return total
	}
	f.Line("MOVD $2, %v", halves)
	f.repeat("half", halves, func() {
		for i := range components {
			f.Line("FMOVQ %d(%v), %s", i*laneBytes, normals, (normal + neon.V(i)).F())
		}
		f.Move(sum, zero)
		terms := f.word("terms")
		f.repeat("term", f.word("count"), func() {
			f.Line("VLD1.P 64(%v), %s", terms, list(term, 4, "D2"))
			f.Line("FMOVQ.P 16(%v), %s", terms, (term + 4).F())
			cosine, variance := dot(0), dot(3)
			do(neon.FADD, variance, variance, dot(6))

			inverse, steepness, curvature := f.vector(), f.vector(), f.vector()
			do(neon.FSUB, inverse, one, cosine)
			do(neon.FMUL, inverse, inverse, slope)
			do(neon.FADD, inverse, inverse, alphaSquared)
			do(neon.FDIV, inverse, one, inverse)
			do(neon.FMUL, steepness, slope, inverse)
			do(neon.FMUL, curvature, cosine, three)
			do(neon.FMUL, curvature, curvature, steepness)
			do(neon.FADD, curvature, curvature, two)
			do(neon.FMUL, variance, variance, steepness)
			do(neon.FMUL, curvature, curvature, variance)
			do(neon.FADD, curvature, curvature, cosine)

			light, visible := f.vector(), f.vector()
			timesField(light, inverse, components) // the energy
			do(neon.FMUL, light, light, inverse)
			do(neon.FMUL, light, light, curvature)
			do(neon.FCMGT, visible, cosine, zero)
			do(neon.AND, light, light, visible)
			do(neon.FADD, sum, sum, light)
		})
		f.storeNext(sum, sums)
		f.Line("ADD $%d, %v", neon.VectorBytes, normals)
	})
	f.end()
}
