package formats

import (
	"unsafe"

	"github.com/texelier/texelier/formats/etc"
)

// The codecs of ETC and EAC.
var (
	etc1Codec          = etcBytes(etc.DecodeRGB, etc.EncodeETC1)
	etcCodec           = etcBytes(etc.DecodeRGB, etc.EncodeRGB)
	etcPunchCodec      = etcBytes(etc.DecodeRGBA1, etc.EncodeRGBA1)
	etcAlphaCodec      = etcBytes(etc.DecodeRGBA, etc.EncodeRGBA)
	eacCodec           = etcFloats(etc.DecodeR11, etc.EncodeR11)
	eacSignedCodec     = etcFloats(etc.DecodeR11Signed, etc.EncodeR11Signed)
	eacPairCodec       = etcFloats(etc.DecodeRG11, etc.EncodeRG11)
	eacSignedPairCodec = etcFloats(etc.DecodeRG11Signed, etc.EncodeRG11Signed)
)

// forETC cuts 1-bit alpha where BC1 does.
func (o Options) forETC() etc.Options {
	out := etc.Options{AlphaThreshold: o.forBC().AlphaThreshold, Weights: [3]float32(o.Weights[:3])}
	switch o.Quality {
	case Fast:
		out.Quality = etc.Fast
	case Best:
		out.Quality = etc.Best
	case Normal:
	}
	return out
}

// etcBytes is the codec of an ETC format.
func etcBytes(decode func(*[16]RGBA8, []byte), encode func([]byte, [][16]RGBA8, etc.Options)) codec {
	c := decodesBytes(decode)
	c.encode8 = etcEncoder(encode)
	return c
}

// etcFloats is the codec of an EAC format, whose texels are finer than bytes.
func etcFloats(decode func(*[16]RGBA, []byte), encode func([]byte, [][16]RGBA, etc.Options)) codec {
	return codec{
		decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*[16]RGBA)(dst), block) }),
		encode: etcEncoder(encode),
	}
}

func etcEncoder[T texel](encode func([]byte, [][16]T, etc.Options)) encodeFunc[T] {
	return blockEncoder(func(dst []byte, src []T, _ Block, o Options) {
		encode(dst, unsafe.Slice((*[16]T)(src), len(src)/16), o.forETC())
	})
}

func decodesBytes(decode func(*[16]RGBA8, []byte)) codec {
	return codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*[16]RGBA8)(dst), block) })}
}
