package scanline

import (
	"encoding/binary"
	"math/bits"
)

// Layout is a way to store pixels that differs from a texel's only in the order of bytes, and in having no alpha.
type Layout uint8

// The layouts.
const (
	RGB      Layout = iota // becomes opaque RGBA
	BGR                    // becomes opaque RGBA
	BGRA                   // becomes RGBA
	BigWords               // any channels of 16 bits, high byte first, become low byte first
	BigRGB                 // three such channels become opaque RGBA
)

// opaque stands for a byte of 255 among the places of a pixel's bytes.
const opaque = 0xff

// shuffle says where each of 16 bytes of texels lies among the bytes of their pixels, and how many those are.
type shuffle struct {
	places [16]byte
	taken  int
}

var shuffles = [...]shuffle{
	RGB:      {[16]byte{0, 1, 2, opaque, 3, 4, 5, opaque, 6, 7, 8, opaque, 9, 10, 11, opaque}, 12},
	BGR:      {[16]byte{2, 1, 0, opaque, 5, 4, 3, opaque, 8, 7, 6, opaque, 11, 10, 9, opaque}, 12},
	BGRA:     {[16]byte{2, 1, 0, 3, 6, 5, 4, 7, 10, 9, 8, 11, 14, 13, 12, 15}, 16},
	BigWords: {[16]byte{1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14}, 16},
	BigRGB:   {[16]byte{1, 0, 3, 2, 5, 4, opaque, opaque, 7, 6, 9, 8, 11, 10, opaque, opaque}, 12},
}

// Convert fills dst with texels from as many pixels. The two must not overlap.
func (l Layout) Convert(dst, src []byte) {
	s := &shuffles[l]
	dst, src = s.applyVectors(dst, src)
	dst, src = l.convertWords(dst, src)
	s.apply(dst, src)
}

// apply is the plain way, a byte at a time.
func (s *shuffle) apply(dst, src []byte) {
	for i := range dst {
		dst[i] = opaque
		if place := s.places[i%len(s.places)]; place != opaque {
			dst[i] = src[i/len(s.places)*s.taken+int(place)]
		}
	}
}

// convertWords makes 8 bytes at a time, and returns what is left.
func (l Layout) convertWords(dst, src []byte) (dstLeft, srcLeft []byte) {
	const (
		first      = 0xff<<32 | 0xff // byte of each of two texels
		colour     = 1<<24 - 1
		alphas     = first << 24
		lowOfWords = 0x00ff00ff00ff00ff
	)
	taken := shuffles[l].taken / 2
	for ; len(dst) >= 8 && len(src) >= 8; dst, src = dst[8:], src[taken:] {
		v := binary.LittleEndian.Uint64(src)
		switch l {
		case RGB:
			v = v&colour | v>>24<<32 | alphas
		case BGR:
			v = bits.ReverseBytes64(v)
			v = v>>40 | v>>16<<32 | alphas
		case BGRA:
			v = v&(first<<8|alphas) | v&first<<16 | v>>16&first
		case BigWords:
			v = v&lowOfWords<<8 | v>>8&lowOfWords
		case BigRGB:
			v = v&lowOfWords<<8 | v>>8&lowOfWords | 0xffff<<48
		}
		binary.LittleEndian.PutUint64(dst, v)
	}
	return dst, src
}
