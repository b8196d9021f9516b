//go:build amd64 || arm64

package bc

import "github.com/texelier/texelier/internal/simd"

// The inner loops of two decoders have twins in AVX2 and in NEON, which tools/kernels writes.

//go:noescape
func decodeBC1RowAssembly(dst *[4]uint8, pitch int, blocks *byte, count int)

func decodeBC1Row(dst [][4]uint8, stride int, blocks []byte) {
	if simd.Assembly() {
		decodeBC1RowAssembly(&dst[0], 4*stride, &blocks[0], len(blocks)/8)
	} else {
		decodeBC1RowPlain(dst, stride, blocks)
	}
}

//go:noescape
func mixBC7Assembly(
	dst *Texels, ends *[8]uint64, weights *[5][16]uint8,
	subsets, own, indices, width, loneIndices, loneWidth uint64,
)

func mixSubsets(dst *Texels, ends *[8]uint64, subsets uint32, p plane) {
	if simd.Assembly() {
		mixBC7Assembly(dst, ends, &weights, uint64(subsets), 0, p.indices, uint64(p.width), 0, 0)
	} else {
		mixSubsetsPlain(dst, ends, subsets, p)
	}
}

func mixPlanes(dst *Texels, ends *[8]uint64, own uint64, color, scalar plane) {
	if simd.Assembly() {
		mixBC7Assembly(dst, ends, &weights, 0, uint64(packLanes(own<<6)),
			color.indices, uint64(color.width), scalar.indices, uint64(scalar.width))
	} else {
		mixPlanesPlain(dst, ends, own, color, scalar)
	}
}
