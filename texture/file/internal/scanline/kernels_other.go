//go:build !amd64 && !arm64

package scanline

func (Filter) undoVectors(_, _, _ []byte, _ int) int { return 0 }

func (*shuffle) applyVectors(dst, src []byte) (dstLeft, srcLeft []byte) { return dst, src }

func sums(data []byte) (sum, weighted uint64) { return sumsPlain(data) }
