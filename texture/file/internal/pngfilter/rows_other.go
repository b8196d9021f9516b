//go:build !amd64 && !arm64

package pngfilter

func tryPaeth(dst []byte, s span, sum *costs) { tryPaethPlain(dst, s, sum) }

func subtract(dst, a, b []byte) { subtractPlain(dst, a, b) }
