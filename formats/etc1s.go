package formats

import (
	"unsafe"

	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/formats/etc"
)

// The codecs of Basis Universal's ETC1S. They encode each block on its own; see SharesCodebook.
var (
	etc1sCodec = codec{
		decode8: blockDecoder(func(dst []RGBA8, block []byte) { etc.DecodeRGB((*[16]RGBA8)(dst), block) }),
		encode8: blockEncoder(encodeETC1S),
	}
	etc1sAlphaCodec = codec{
		decode8: blockDecoder(func(dst []RGBA8, block []byte) { decodeETC1SAlpha((*[16]RGBA8)(dst), block) }),
		encode8: blockEncoder(encodeETC1S),
	}
)

// SharesCodebook reports whether a file has one codebook for all its blocks, as with ETC1S. Image.Encode knows of no
// codebook, and suits a few blocks at a time. A whole texture is for basis.Encode, which package convert calls.
func (f Format) SharesCodebook() bool {
	plain := f.WithSRGB(false)
	return plain == ETC1SUnorm || plain == ETC1SAlphaUnorm
}

// ForBasis returns the options for basis.Encode.
func (o Options) ForBasis(alpha bool) basis.Options {
	out := basis.Options{Alpha: alpha, Weights: o.Weights}
	switch o.Quality {
	case Fast:
		out.Quality = basis.Fast
	case Best:
		out.Quality = basis.Best
	case Normal:
	}
	return out
}

func encodeETC1S(dst []byte, src []RGBA8, shape Block, o Options) {
	const withAlpha = 16 // bytes
	basis.EncodeBlocks(dst, unsafe.Slice((*basis.Texels)(src), len(src)/16), o.ForBasis(shape.Bytes == withAlpha))
}

func decodeETC1SAlpha(dst *[16]RGBA8, block []byte) {
	var alpha [16]RGBA8
	etc.DecodeRGB(dst, block[:8])
	etc.DecodeRGB(&alpha, block[8:])
	for i := range dst {
		dst[i][Alpha] = alpha[i][Green]
	}
}
