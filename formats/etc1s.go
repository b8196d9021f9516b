package formats

import "github.com/texelier/texelier/formats/etc"

// The codecs of Basis Universal's ETC1S.
var (
	etc1sCodec      = codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { etc.DecodeRGB((*[16]RGBA8)(dst), block) })}
	etc1sAlphaCodec = codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { decodeETC1SAlpha((*[16]RGBA8)(dst), block) })}
)

func decodeETC1SAlpha(dst *[16]RGBA8, block []byte) {
	var alpha [16]RGBA8
	etc.DecodeRGB(dst, block[:8])
	etc.DecodeRGB(&alpha, block[8:])
	for i := range dst {
		dst[i][Alpha] = alpha[i][Green]
	}
}
