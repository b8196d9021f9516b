package bc

import "github.com/texelier/texelier/internal/simd"

//go:noescape
func decodeBC1RowAVX2(dst *[4]uint8, pitch int, blocks *byte, count int)

func decodeBC1Row(dst [][4]uint8, stride int, blocks []byte) {
	if simd.AVX2 {
		decodeBC1RowAVX2(&dst[0], 4*stride, &blocks[0], len(blocks)/8)
	} else {
		decodeBC1RowPlain(dst, stride, blocks)
	}
}
