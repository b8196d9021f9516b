//go:build amd64 || arm64

package scanline

import "github.com/texelier/texelier/internal/simd"

// The filters read and write 8 bytes for each pixel, whatever its size.

//go:noescape
func undoSubAssembly(dst, src, above *byte, pixels, step int)

//go:noescape
func undoAverageAssembly(dst, src, above *byte, pixels, step int)

//go:noescape
func undoPaethAssembly(dst, src, above *byte, pixels, step int)

//go:noescape
func shuffleAssembly(dst, src *byte, count int, places *[16]byte, taken int)

//go:noescape
func sumsAssembly(data *byte, count int, sums, weighted *[8]uint32)

// undoVectors does the start of a row, and returns how many bytes of it are finished.
func (f Filter) undoVectors(dst, src, above []byte, step int) int {
	const touched = 8
	if !simd.Assembly() || len(dst) < touched {
		return 0
	}
	pixels := (len(dst)-touched)/step + 1
	switch f {
	case Sub:
		undoSubAssembly(&dst[0], &src[0], &above[0], pixels, step)
	case Average:
		undoAverageAssembly(&dst[0], &src[0], &above[0], pixels, step)
	default:
		undoPaethAssembly(&dst[0], &src[0], &above[0], pixels, step)
	}
	return pixels * step
}

// applyVectors makes 16 bytes at a time, and returns what is left.
func (s *shuffle) applyVectors(dst, src []byte) (dstLeft, srcLeft []byte) {
	const size = len(s.places)
	if !simd.Assembly() || min(len(dst), len(src)) < size {
		return dst, src
	}
	count := min(len(dst)/size, (len(src)-size)/s.taken+1)
	shuffleAssembly(&dst[0], &src[0], count, &s.places, s.taken)
	return dst[count*size:], src[count*s.taken:]
}

func sums(data []byte) (sum, weighted uint64) {
	const size = 32
	count := len(data) / size
	if !simd.Assembly() || count == 0 {
		return sumsPlain(data)
	}
	var laneSums, laneWeighted [8]uint32
	sumsAssembly(&data[0], count, &laneSums, &laneWeighted)
	rest := data[count*size:]
	sum, weighted = sumsPlain(rest)
	for lane := range laneSums {
		sum += uint64(laneSums[lane])
		weighted += uint64(laneWeighted[lane]) + uint64(laneSums[lane])*uint64(len(rest))
	}
	return sum, weighted
}
