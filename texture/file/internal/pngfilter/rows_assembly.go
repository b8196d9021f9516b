//go:build amd64 || arm64

package pngfilter

import "github.com/texelier/texelier/internal/simd"

// Each function here does what its plain twin does. tools/kernels writes the assembly, which takes whole vectors.

const vectorBytes = 32

//go:noescape
func tryPaethAssembly(dst, here, left, above, corner *byte, vectors int, sum *costs)

//go:noescape
func subtractAssembly(dst, a, b *byte, vectors int)

func tryPaeth(dst []byte, s span, sum *costs) {
	if whole := len(dst) &^ (vectorBytes - 1); simd.Assembly() && whole > 0 {
		rest := s.from(whole) // which checks the bounds
		tryPaethAssembly(&dst[0], &s.here[0], &s.left[0], &s.above[0], &s.corner[0], whole/vectorBytes, sum)
		dst, s = dst[whole:], rest
	}
	tryPaethPlain(dst, s, sum)
}

func subtract(dst, a, b []byte) {
	if whole := len(dst) &^ (vectorBytes - 1); simd.Assembly() && whole > 0 {
		subtractAssembly(&dst[0], &a[:whole][0], &b[:whole][0], whole/vectorBytes)
		dst, a, b = dst[whole:], a[whole:], b[whole:]
	}
	subtractPlain(dst, a, b)
}
