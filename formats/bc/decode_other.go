//go:build !amd64

package bc

func decodeBC1Row(dst [][4]uint8, stride int, blocks []byte) { decodeBC1RowPlain(dst, stride, blocks) }
