// Package scanline has the loops that turn a picture file's rows into texels: PNG's filters and its checksum, and the
// reordering of channels. Each is plain Go that is quick, and has twins in AVX2 and in NEON.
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

// undoFrom undoes a filter that looks to the left, from a pixel's first byte on.
func (f Filter) undoFrom(start int, dst, src, above []byte, step int) {
	for ; start < min(step, len(dst)); start++ { // the first pixel has zeros to its left
		switch f {
		case Sub:
			dst[start] = src[start]
		case Average:
			dst[start] = src[start] + above[start]/2
		default:
			dst[start] = src[start] + above[start]
		}
	}
	if start == len(dst) {
		return
	}
	left, corner := dst[start-step:], above[start-step:]
	dst, src, above = dst[start:], src[start:], above[start:]
	switch f {
	case Sub:
		undoSub(dst, src, left)
	case Average:
		undoAverage(dst, src, left, above)
	default:
		undoPaeth(dst, src, left, above, corner)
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

// In the following, left is dst from one pixel earlier.

func undoSub(dst, src, left []byte) {
	src, left = src[:len(dst)], left[:len(dst)]
	for i := range dst {
		dst[i] = src[i] + left[i]
	}
}

func undoAverage(dst, src, left, up []byte) {
	src, left, up = src[:len(dst)], left[:len(dst)], up[:len(dst)]
	for i := range dst {
		dst[i] = src[i] + byte((uint(left[i])+uint(up[i]))/2)
	}
}

// undoPaeth has no branch, which a photograph would mispredict at every other byte. Take the way from up to the corner
// three times as far: if left lies in its first half the predictor is up, in its second half the corner, and
// anywhere else left itself.
func undoPaeth(dst, src, left, up, corner []byte) {
	src, left, up, corner = src[:len(dst)], left[:len(dst)], up[:len(dst)], corner[:len(dst)]
	for i := range dst {
		l, predictor, c := int(left[i]), int(up[i]), int(corner[i])
		sign := (c - predictor) >> 8 // -1 where the way runs downward
		way := 3 * ((c - predictor) ^ sign - sign)
		place := (l - predictor) ^ sign - sign
		if 2*place > way {
			predictor = c
		}
		if uint(place) >= uint(way) {
			predictor = l
		}
		dst[i] = src[i] + byte(predictor)
	}
}
