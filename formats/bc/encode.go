package bc

// EncodeBC1 writes len(src) blocks of 8 bytes to dst. Texels that
// o.AlphaThreshold makes transparent lose their colour; no other texel uses the
// transparent index.
//
// A block of one colour gets the least error that the format allows, and so
// does a block of two unless the quality is Fast or RDO is on.
func EncodeBC1(dst []byte, src []Texels, o Options) {
	inChunks(dst, src, 8, o, func(w *workspace, out output, src []Texels) { w.encodeColor(out, src, o, true) })
	shrink(dst, len(src), o, colorPart(bc1Kind, src, o))
}

// EncodeBC2 writes len(src) blocks of 16 bytes to dst. Alpha rounds to the
// nearest of 16 levels, and colour is kept whatever the alpha.
func EncodeBC2(dst []byte, src []Texels, o Options) {
	o.AlphaThreshold = 0
	inChunks(dst, src, 16, o, func(w *workspace, out output, src []Texels) {
		for b := range src {
			var alpha uint64
			for i, t := range &src[b] {
				alpha |= (uint64(t[3]) + 8) / 17 << (4 * i)
			}
			out.set(b, alpha)
		}
		w.encodeColor(out.secondHalf(), src, o, false)
	})
	shrink(dst, len(src), o, fixedPart(), colorPart(colorKind, src, o))
}

// EncodeBC3 writes len(src) blocks of 16 bytes to dst. Alphas of 0 and 255 stay
// exact, and colour is kept whatever the alpha.
func EncodeBC3(dst []byte, src []Texels, o Options) {
	alpha := alphaPart(src, o)
	o.AlphaThreshold = 0
	inChunks(dst, src, 16, o, func(w *workspace, out output, src []Texels) {
		w.encodeAlpha(out, src, o.Quality)
		w.encodeColor(out.secondHalf(), src, o, false)
	})
	shrink(dst, len(src), o, alpha, colorPart(colorKind, src, o))
}

// EncodeBC4 writes the red of src to dst as len(src) blocks of 8 bytes. Values
// are clamped to 0..1, whose ends stay exact, and NaN counts as 0. For a block of
// whole 255ths, the error also counts as decoders see it that truncate to bytes.
func EncodeBC4(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 1, false, o) }

// EncodeBC4Signed is like [EncodeBC4] for values in -1..1.
func EncodeBC4Signed(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 1, true, o) }

// EncodeBC5 is like [EncodeBC4] for red and green, in blocks of 16 bytes.
func EncodeBC5(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 2, false, o) }

// EncodeBC5Signed is like [EncodeBC5] for values in -1..1.
func EncodeBC5Signed(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 2, true, o) }

func encodeFloats(dst []byte, src []Floats, channels int, signed bool, o Options) {
	inChunks(dst, src, 8*channels, o, func(w *workspace, out output, src []Floats) {
		w.encodeChannel(out, src, 0, signed, o.Quality)
		if channels == 2 {
			w.encodeChannel(out.secondHalf(), src, 1, signed, o.Quality)
		}
	})
	parts := [2]part{channelPart(src, 0, signed), channelPart(src, 1, signed)}
	shrink(dst, len(src), o, parts[:channels]...)
}

// EncodeBC6H writes the colour of src to dst as len(src) blocks of 16 bytes. Values are clamped to
// 0..65504, and NaN counts as 0. Errors are judged relative to the values, so any exposure looks as good.
func EncodeBC6H(dst []byte, src []Floats, o Options) {
	inChunks(dst, src, 16, Options{}, func(w *workspace, out output, src []Floats) {
		w.encodeBC6H(out, src, false, o.Quality)
	})
}

// EncodeBC6HSigned is like [EncodeBC6H] for values from -65504.
func EncodeBC6HSigned(dst []byte, src []Floats, o Options) {
	inChunks(dst, src, 16, Options{}, func(w *workspace, out output, src []Floats) {
		w.encodeBC6H(out, src, true, o.Quality)
	})
}

// EncodeBC7 writes len(src) blocks of 16 bytes to dst. A block of one colour is
// exact, and so is the alpha of a block that is all opaque or all clear.
func EncodeBC7(dst []byte, src []Texels, o Options) {
	inChunks(dst, src, 16, o, func(w *workspace, out output, src []Texels) { w.encodeBC7(out, src, o.Quality) })
	shrink(dst, len(src), o, bc7Part(src, o))
}
