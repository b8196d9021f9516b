package formats

import "github.com/texelier/texelier/formats/etc"

// The codecs of ETC and EAC.
var (
	etc1Codec          = decodesBytes(etc.DecodeRGB)
	etcCodec           = decodesBytes(etc.DecodeRGB)
	etcPunchCodec      = decodesBytes(etc.DecodeRGBA1)
	etcAlphaCodec      = decodesBytes(etc.DecodeRGBA)
	eacCodec           = decodesFloats(etc.DecodeR11)
	eacSignedCodec     = decodesFloats(etc.DecodeR11Signed)
	eacPairCodec       = decodesFloats(etc.DecodeRG11)
	eacSignedPairCodec = decodesFloats(etc.DecodeRG11Signed)
)

func decodesBytes(decode func(*[16]RGBA8, []byte)) codec {
	return codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*[16]RGBA8)(dst), block) })}
}

func decodesFloats(decode func(*[16]RGBA, []byte)) codec {
	return codec{decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*[16]RGBA)(dst), block) })}
}
