package deflate

import (
	"encoding/binary"
	"slices"
)

// bitWriter appends bits to a slice, the lowest of each byte first.
type bitWriter struct {
	out     []byte
	pending uint64
	count   uint // of the pending bits; below 8 between calls
}

func (w *bitWriter) write(c code) {
	w.pending |= uint64(c.bits) << w.count
	w.count += uint(c.width)
	for ; w.count >= 8; w.count -= 8 {
		w.out = append(w.out, byte(w.pending))
		w.pending >>= 8
	}
}

func (w *bitWriter) number(value, width int) { w.write(code{uint32(value), uint8(width)}) }

// align fills the last byte with zeros.
func (w *bitWriter) align() { w.number(0, int(-w.count%8)) }

// A tokenCode is the bits of a kind of token, and how to add the extra bits of a distance.
type tokenCode struct {
	bits  uint32
	scale uint16 // moves the extra bits to their place
	width uint16 // with them
}

func (c *tokenCode) of(t token) uint64 { return uint64(c.bits + t.extra()*uint32(c.scale)) }

// writeTokens writes tokens that take no more than size bits.
func (w *bitWriter) writeTokens(tokens []token, codes *[kinds]tokenCode, size int) {
	const overrun = 16 // each store is of eight bytes
	at := len(w.out)
	out := slices.Grow(w.out, size/8+overrun)
	out = out[:cap(out)]
	pending, count := w.pending, w.count
	// A token has at most 28 bits, so two fit beside the 7 that may be pending.
	for i := 1; i < len(tokens); i += 2 {
		first, second := tokens[i-1], tokens[i]
		a, b := &codes[first.kind()], &codes[second.kind()]
		pair := a.of(first) | b.of(second)<<(a.width&63)
		pending |= pair << (count & 63)
		count += uint(a.width) + uint(b.width)
		binary.LittleEndian.PutUint64(out[at:at+8:at+8], pending)
		at += int(count / 8)
		pending >>= count & 56
		count %= 8
	}
	w.out, w.pending, w.count = out[:at], pending, count
	if len(tokens)%2 == 1 {
		last := tokens[len(tokens)-1]
		c := codes[last.kind()]
		w.write(code{uint32(c.of(last)), uint8(c.width)})
	}
}
