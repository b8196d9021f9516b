// Package scanline has the loops that turn a picture file's rows into texels: PNG's filters and its checksum, and the
// reordering of channels. Each is plain Go that is quick, and has a twin for AVX2 in kernels_amd64.s.
package scanline

import "encoding/binary"

// Filter is what a row of a PNG has had subtracted from each byte.
type Filter uint8

// The filters, with PNG's numbers.
const (
	None Filter = iota
	Sub
	Up
	Average
	Paeth
)

// Undo fills dst from a filtered row and the finished row above it. All three have the same length, and none
// overlaps another. A pixel takes step bytes, at most 8.
func (f Filter) Undo(dst, src, above []byte, step int) {
	src, above = src[:len(dst)], above[:len(dst)]
	switch f {
	case None:
		copy(dst, src)
	case Up:
		addRows(dst, src, above)
	default:
		f.undoFrom(f.undoVectors(dst, src, above, step), dst, src, above, step)
	}
}

// undoFrom undoes a filter that looks to the left, from a pixel's first byte on. It takes a channel at a time, so that
// the bytes to the left stay in registers.
func (f Filter) undoFrom(start int, dst, src, above []byte, step int) {
	for at := start; at < min(start+step, len(dst)); at++ {
		var left, corner byte
		if at >= step {
			left, corner = dst[at-step], above[at-step]
		}
		switch f {
		case Sub:
			undoSub(dst[at:], src[at:], uint(step), left)
		case Average:
			undoAverage(dst[at:], src[at:], above[at:], uint(step), left)
		default:
			undoPaeth(dst[at:], src[at:], above[at:], uint(step), int(left), int(corner))
		}
	}
}

func addRows(dst, a, b []byte) {
	const highBits = 0x8080808080808080 // are added apart, so that no byte carries into the next
	for ; len(dst) >= 8 && len(a) >= 8 && len(b) >= 8; dst, a, b = dst[8:], a[8:], b[8:] {
		x, y := binary.LittleEndian.Uint64(a), binary.LittleEndian.Uint64(b)
		binary.LittleEndian.PutUint64(dst, (x&^highBits+y&^highBits)^((x^y)&highBits))
	}
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func undoSub(dst, src []byte, step uint, left byte) {
	src = src[:len(dst)]
	for i := uint(0); i < uint(len(dst)); i += step {
		left += src[i]
		dst[i] = left
	}
}

func undoAverage(dst, src, above []byte, step uint, left byte) {
	src, above = src[:len(dst)], above[:len(dst)]
	for i := uint(0); i < uint(len(dst)); i += step {
		left = src[i] + byte((uint(left)+uint(above[i]))/2)
		dst[i] = left
	}
}

// undoPaeth picks without a branch, which a photograph would mispredict at every other byte.
func undoPaeth(dst, src, above []byte, step uint, left, corner int) {
	src, above = src[:len(dst)], above[:len(dst)]
	for i := uint(0); i < uint(len(dst)); i += step {
		up := int(above[i])
		// Squares are in the same order as distances.
		fromLeft, fromUp := up-corner, left-corner
		fromCorner := fromLeft + fromUp
		fromLeft, fromUp, fromCorner = fromLeft*fromLeft, fromUp*fromUp, fromCorner*fromCorner
		nearest := up
		if fromCorner < fromUp {
			nearest = corner
		}
		if fromLeft <= min(fromUp, fromCorner) {
			nearest = left
		}
		left, corner = int(src[i]+byte(nearest)), up
		dst[i] = byte(left)
	}
}
