package formats

import (
	"image"
	"math"
	"unsafe"

	"github.com/texelier/texelier/formats/bc"
)

// The codecs of BC1 to BC7.
var (
	bc1Codec        = newBC1Codec()
	bc1OpaqueCodec  = bcBytes(decodeOpaqueBC1, encodeOpaqueBC1)
	bc2Codec        = bcBytes(bc.DecodeBC2, bc.EncodeBC2)
	bc3Codec        = bcBytes(bc.DecodeBC3, bc.EncodeBC3)
	bc4Codec        = bcFloats(bc.DecodeBC4, bc.EncodeBC4)
	bc4SignedCodec  = bcFloats(bc.DecodeBC4Signed, bc.EncodeBC4Signed)
	bc5Codec        = bcFloats(bc.DecodeBC5, bc.EncodeBC5)
	bc5SignedCodec  = bcFloats(bc.DecodeBC5Signed, bc.EncodeBC5Signed)
	bc6hCodec       = bcFloats(bc.DecodeBC6H, bc.EncodeBC6H)
	bc6hSignedCodec = bcFloats(bc.DecodeBC6HSigned, bc.EncodeBC6HSigned)
	bc7Codec        = bcBytes(bc.DecodeBC7, bc.EncodeBC7)
)

// newBC1Codec decodes regions of whole blocks a row at a time.
func newBC1Codec() codec {
	c := bcBytes(bc.DecodeBC1, bc.EncodeBC1)
	byBlock := c.decode8
	c.decode8 = func(info *row, im Image, dst []RGBA8, r image.Rectangle) {
		wholeBlocks := r.Min.X%4 == 0 && r.Min.Y%4 == 0 && r.Max.X%4 == 0 && r.Max.Y%4 == 0
		if !wholeBlocks {
			byBlock(info, im, dst, r)
			return
		}
		for y := r.Min.Y; y < r.Max.Y; y += 4 {
			const blockBytes = 8
			blocks := im.Data[y/4*im.Pitch+r.Min.X/4*blockBytes:][:r.Dx()/4*blockBytes]
			bc.DecodeBC1Row(dst[(y-r.Min.Y)*r.Dx():], r.Dx(), blocks)
		}
	}
	return c
}

func decodeOpaqueBC1(dst *bc.Texels, block []byte) {
	bc.DecodeBC1(dst, block)
	for i := range dst {
		dst[i][Alpha] = 255
	}
}

func encodeOpaqueBC1(dst []byte, src []bc.Texels, o bc.Options) {
	o.AlphaThreshold = 0
	bc.EncodeBC1(dst, src, o)
}

func (o Options) forBC() bc.Options {
	out := bc.Options{AlphaThreshold: 128, Weights: o.Weights, RDO: o.RDO}
	if o.AlphaThreshold > 0 {
		out.AlphaThreshold = uint8(math.Ceil(float64(min(o.AlphaThreshold, 1)) * 255))
	}
	if o.IgnoreAlpha {
		out.AlphaThreshold = 0
	}
	switch o.Quality {
	case Fast:
		out.Quality = bc.Fast
	case Best:
		out.Quality = bc.Best
	case Normal:
	}
	return out
}

// bcBytes is the codec of a BC format whose texels are bytes.
func bcBytes(decode func(*bc.Texels, []byte), encode func([]byte, []bc.Texels, bc.Options)) codec {
	return codec{
		decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*bc.Texels)(dst), block) }),
		encode8: blockEncoder(func(dst []byte, src []RGBA8, _ Block, o Options) {
			encode(dst, unsafe.Slice((*bc.Texels)(src), len(src)/16), o.forBC())
		}),
	}
}

// bcFloats is the codec of a BC format whose texels are finer than bytes.
func bcFloats(decode func(*bc.Floats, []byte), encode func([]byte, []bc.Floats, bc.Options)) codec {
	return codec{
		decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*bc.Floats)(dst), block) }),
		encode: blockEncoder(func(dst []byte, src []RGBA, _ Block, o Options) {
			encode(dst, unsafe.Slice((*bc.Floats)(src), len(src)/16), o.forBC())
		}),
	}
}
