package formats

import (
	"github.com/x448/float16"

	"github.com/texelier/texelier/formats/astc"
)

// The codecs of ASTC.

func astcCodec(size footprint, srgb bool) codec {
	decode := func(dst []RGBA8, block []byte) { astc.Decode(dst, block, size.width, size.height, srgb) }
	encode := func(dst []byte, src []RGBA8, _ Block, o Options) {
		options := astc.Options{Quality: o.Quality.forASTC(), SRGB: srgb, Weights: o.Weights}
		astc.Encode(dst, src, size.width, size.height, options)
	}
	return codec{decode8: blockDecoder(decode), encode8: blockEncoder(encode)}
}

func (q Quality) forASTC() astc.Quality {
	switch q {
	case Fast:
		return astc.Fast
	case Best:
		return astc.Best
	default:
		return astc.Normal
	}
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
