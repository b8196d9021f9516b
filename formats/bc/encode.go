package bc

import "encoding/binary"

// EncodeBC1 writes len(src) blocks of 8 bytes to dst. Texels that
// o.AlphaThreshold makes transparent lose their colour; no other texel uses the
// transparent index.
//
// A block of one colour gets the least error that the format allows, and so
// does a block of two unless the quality is Fast.
func EncodeBC1(dst []byte, src []Texels, o Options) {
	encodeBlocks(dst, src, 8, func(out []byte, t *Texels) {
		binary.LittleEndian.PutUint64(out, encodeColor(t, o, true))
	})
}

// EncodeBC2 writes len(src) blocks of 16 bytes to dst. Alpha rounds to the
// nearest of 16 levels, and colour is kept whatever the alpha.
func EncodeBC2(dst []byte, src []Texels, o Options) {
	encodeBlocks(dst, src, 16, func(out []byte, t *Texels) {
		var alpha uint64
		for i := range t {
			alpha |= (uint64(t[i][3]) + 8) / 17 << (4 * i)
		}
		binary.LittleEndian.PutUint64(out, alpha)
		binary.LittleEndian.PutUint64(out[8:], encodeColor(t, Options{Quality: o.Quality}, false))
	})
}

// EncodeBC3 writes len(src) blocks of 16 bytes to dst. Alphas of 0 and 255 stay
// exact, and colour is kept whatever the alpha.
func EncodeBC3(dst []byte, src []Texels, o Options) {
	encodeBlocks(dst, src, 16, func(out []byte, t *Texels) {
		binary.LittleEndian.PutUint64(out, encodeAlpha(t, o.Quality))
		binary.LittleEndian.PutUint64(out[8:], encodeColor(t, Options{Quality: o.Quality}, false))
	})
}

// EncodeBC4 writes the red of src to dst as len(src) blocks of 8 bytes. Values
// are clamped to 0..1, whose ends stay exact, and NaN counts as 0.
func EncodeBC4(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 1, false, o.Quality) }

// EncodeBC4Signed is like [EncodeBC4] for values in -1..1.
func EncodeBC4Signed(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 1, true, o.Quality) }

// EncodeBC5 is like [EncodeBC4] for red and green, in blocks of 16 bytes.
func EncodeBC5(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 2, false, o.Quality) }

// EncodeBC5Signed is like [EncodeBC5] for values in -1..1.
func EncodeBC5Signed(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 2, true, o.Quality) }

func encodeFloats(dst []byte, src []Floats, channels int, signed bool, q Quality) {
	encodeBlocks(dst, src, 8*channels, func(out []byte, f *Floats) {
		for c := range channels {
			binary.LittleEndian.PutUint64(out[8*c:], encodeChannel(f, c, signed, q))
		}
	})
}

// encodeBlocks encodes each run of equal blocks once: flat art is mostly runs.
func encodeBlocks[B Texels | Floats](dst []byte, src []B, size int, encode func([]byte, *B)) {
	for i := range src {
		out := dst[i*size:]
		_ = out[size-1] // copy would cut a block short in silence
		if i > 0 && src[i] == src[i-1] {
			copy(out, dst[(i-1)*size:i*size])
		} else {
			encode(out, &src[i])
		}
	}
}
