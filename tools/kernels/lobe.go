package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lobeKernels writes the twin of the loop in texture/internal/lobe/sum.go.
func lobeKernels(ctx *build.Context) error {
	sumLobe(begin(ctx, "sumAssembly", "func(sums, normals, terms *byte, count int, alphaSquared, slope float64)"))
	return nil
}

const (
	doubleBytes = 8
	vectorBytes = 3 * doubleBytes
	laneBytes   = 4 * doubleBytes
)

// fourTimes returns read-only data with a number in each of four lanes.
func (f function) fourTimes(name string, value float64) operand.Mem {
	bits := math.Float64bits(value)
	return f.table(name, bits, bits, bits, bits)
}

// broadcast returns a register with a parameter in each of four lanes.
func (f function) broadcast(parameter string) reg.VecVirtual {
	r := f.YMM()
	f.VBROADCASTSD(f.Load(f.Param(parameter), f.XMM()), r)
	return r
}

// dot returns the dot products of one vector with four, whose components each fill the lanes.
func (f function) dot(one, four operand.Mem) reg.VecVirtual {
	var parts [3]reg.VecVirtual
	for i := range parts {
		parts[i] = f.YMM()
		f.VBROADCASTSD(one.Offset(i*doubleBytes), parts[i])
		f.VMULPD(four.Offset(i*laneBytes), parts[i], parts[i])
	}
	f.VADDPD(parts[1], parts[0], parts[0])
	f.VADDPD(parts[2], parts[0], parts[0])
	return parts[0]
}

// sumLobe adds up the weighted light of clusters, for four normals.
func sumLobe(f function) {
	sums, normals, term := f.pointer("sums"), f.pointer("normals"), f.pointer("terms")
	alphaSquared, slope := f.broadcast("alphaSquared"), f.broadcast("slope")
	two, three := f.fourTimes("two", 2), f.fourTimes("three", 3)
	one, zero, sum := f.YMM(), f.YMM(), f.YMM()
	f.VMOVUPD(f.fourTimes("one", 1), one)
	f.VXORPD(zero, zero, zero)
	f.VXORPD(sum, sum, sum)
	f.repeat("term", f.integer("count"), func() {
		cosine := f.dot(term, normals)
		variance := f.dot(term.Offset(vectorBytes), normals.Offset(3*laneBytes))
		f.VADDPD(f.dot(term.Offset(2*vectorBytes), normals.Offset(6*laneBytes)), variance, variance)

		inverse, steepness, curvature := f.YMM(), f.YMM(), f.YMM()
		f.VSUBPD(cosine, one, inverse)
		f.VMULPD(slope, inverse, inverse)
		f.VADDPD(alphaSquared, inverse, inverse)
		f.VDIVPD(inverse, one, inverse)
		f.VMULPD(inverse, slope, steepness)
		f.VMULPD(three, cosine, curvature)
		f.VMULPD(steepness, curvature, curvature)
		f.VADDPD(two, curvature, curvature)
		f.VMULPD(steepness, variance, variance)
		f.VMULPD(variance, curvature, curvature)
		f.VADDPD(cosine, curvature, curvature)

		const greater = 14
		light, visible := f.YMM(), f.YMM()
		f.VBROADCASTSD(term.Offset(3*vectorBytes), light)
		f.VMULPD(inverse, light, light)
		f.VMULPD(inverse, light, light)
		f.VMULPD(curvature, light, light)
		f.VCMPPD(operand.U8(greater), zero, cosine, visible)
		f.VANDPD(visible, light, light)
		f.VADDPD(light, sum, sum)
		f.advance(term, 3*vectorBytes+doubleBytes)
	})
	f.VMOVUPD(sum, sums)
	f.end()
}
