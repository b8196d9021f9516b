package formats

import (
	"image"

	"github.com/x448/float16"

	"github.com/texelier/texelier/formats/astc"
	"github.com/texelier/texelier/formats/etc"
	"github.com/texelier/texelier/formats/pvrtc"
)

// The formats of mobile GPUs and of Basis Universal.

var (
	etcCodec           = decodesBytes(etc.DecodeRGB)
	etcPunchCodec      = decodesBytes(etc.DecodeRGBA1)
	etcAlphaCodec      = decodesBytes(etc.DecodeRGBA)
	etc1sAlphaCodec    = decodesBytes(decodeETC1SAlpha)
	eacCodec           = decodesFloats(etc.DecodeR11)
	eacSignedCodec     = decodesFloats(etc.DecodeR11Signed)
	eacPairCodec       = decodesFloats(etc.DecodeRG11)
	eacSignedPairCodec = decodesFloats(etc.DecodeRG11Signed)
	uastcCodec         = codec{decode8: blockDecoder(astc.DecodeUASTC)}
)

func decodesBytes(decode func(*[16]RGBA8, []byte)) codec {
	return codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*[16]RGBA8)(dst), block) })}
}

func decodesFloats(decode func(*[16]RGBA, []byte)) codec {
	return codec{decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*[16]RGBA)(dst), block) })}
}

func decodeETC1SAlpha(dst *[16]RGBA8, block []byte) {
	var alpha [16]RGBA8
	etc.DecodeRGB(dst, block[:8])
	etc.DecodeRGB(&alpha, block[8:])
	for i := range dst {
		dst[i][Alpha] = alpha[i][Green]
	}
}

func astcCodec(size footprint, srgb bool) codec {
	decode := func(dst []RGBA8, block []byte) { astc.Decode(dst, block, size.width, size.height, srgb) }
	return codec{decode8: blockDecoder(decode)}
}

func astcHDRCodec(size footprint) codec {
	decode := func(dst []RGBA, block []byte) {
		var halves [12 * 12]astc.HalfTexel
		astc.DecodeHDR(halves[:], block, size.width, size.height)
		for i := range dst {
			for c, half := range halves[i] {
				dst[i][c] = float16.Frombits(half).Float32()
			}
		}
	}
	return codec{decode: blockDecoder(decode)}
}

// pvrtcCodec relies on every image of the format being a whole surface: see Format.Indivisible.
func pvrtcCodec(kind pvrtc.Kind) codec {
	return codec{decode8: func(_ *row, im Image, dst []RGBA8, r image.Rectangle) {
		pvrtc.Surface{Kind: kind, Width: im.Width, Height: im.Height, Data: im.Data, Pitch: im.Pitch}.Decode(dst, r)
	}}
}
