//go:build !amd64 && !arm64

package bc

func decodeBC1Row(dst [][4]uint8, stride int, blocks []byte) { decodeBC1RowPlain(dst, stride, blocks) }

func mixSubsets(dst *Texels, ends *[8]uint64, subsets uint32, p plane) {
	mixSubsetsPlain(dst, ends, subsets, p)
}

func mixPlanes(dst *Texels, ends *[8]uint64, own uint64, color, scalar plane) {
	mixPlanesPlain(dst, ends, own, color, scalar)
}
