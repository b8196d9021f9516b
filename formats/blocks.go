package formats

import (
	"image"
	"math"
	"unsafe"

	"github.com/texelier/texelier/formats/bc"
)

// blockDecoder makes a region decoder from one that fills a single block's texels.
func blockDecoder[T texel](decode func(dst []T, block []byte)) decodeFunc[T] {
	return func(w *row, im Image, dst []T, r image.Rectangle) {
		k := w.block
		texels := make([]T, k.Width*k.Height)
		for top := r.Min.Y / k.Height * k.Height; top < r.Max.Y; top += k.Height {
			line := im.Data[top/k.Height*im.Pitch:]
			y0, y1 := max(top, r.Min.Y), min(top+k.Height, r.Max.Y)
			for column := r.Min.X / k.Width; column*k.Width < r.Max.X; column++ {
				decode(texels, line[column*k.Bytes:][:k.Bytes])
				left := column * k.Width
				x0, x1 := max(left, r.Min.X), min(left+k.Width, r.Max.X)
				for y := y0; y < y1; y++ {
					copy(dst[(y-r.Min.Y)*r.Dx()+x0-r.Min.X:], texels[(y-top)*k.Width+x0-left:][:x1-x0])
				}
			}
		}
	}
}

// blockEncoder makes a region encoder from one that takes a row of blocks, each
// block's texels together. Blocks over the edge repeat the last texels.
func blockEncoder[T texel](encode func(dst []byte, src []T, o Options)) encodeFunc[T] {
	return func(w *row, im Image, src []T, r image.Rectangle, o Options) {
		k := w.block
		width, columns := r.Dx(), ceilDiv(r.Dx(), k.Width)
		texels := make([]T, columns*k.Width*k.Height)
		for top := 0; top < r.Dy(); top += k.Height {
			for y := range k.Height {
				line := src[min(top+y, r.Dy()-1)*width:][:width]
				for column := range columns {
					out := texels[(column*k.Height+y)*k.Width:][:k.Width]
					for i := copy(out, line[column*k.Width:]); i < k.Width; i++ {
						out[i] = line[width-1]
					}
				}
			}
			at := (r.Min.Y+top)/k.Height*im.Pitch + r.Min.X/k.Width*k.Bytes
			encode(im.Data[at:][:columns*k.Bytes], texels, o)
		}
	}
}

// floatBlocks is the codec of a format whose blocks are simple enough to take one by one.
func floatBlocks(decode func(dst []RGBA, block []byte), encode func(block []byte, src []RGBA)) codec {
	return codec{
		decode: blockDecoder(decode),
		encode: func(w *row, im Image, src []RGBA, r image.Rectangle, o Options) {
			bytes, texels := w.block.Bytes, w.block.Width*w.block.Height
			blockEncoder(func(dst []byte, src []RGBA, _ Options) {
				for i := range len(dst) / bytes {
					encode(dst[i*bytes:][:bytes], src[i*texels:][:texels])
				}
			})(w, im, src, r, o)
		},
	}
}

var (
	bc1Codec        = bcBytes(bc.DecodeBC1, bc.EncodeBC1)
	bc1OpaqueCodec  = bcBytes(decodeOpaqueBC1, encodeOpaqueBC1)
	bc2Codec        = bcBytes(bc.DecodeBC2, bc.EncodeBC2)
	bc3Codec        = bcBytes(bc.DecodeBC3, bc.EncodeBC3)
	bc4Codec        = bcFloats(bc.DecodeBC4, bc.EncodeBC4)
	bc4SignedCodec  = bcFloats(bc.DecodeBC4Signed, bc.EncodeBC4Signed)
	bc5Codec        = bcFloats(bc.DecodeBC5, bc.EncodeBC5)
	bc5SignedCodec  = bcFloats(bc.DecodeBC5Signed, bc.EncodeBC5Signed)
	bc6hCodec       = bcFloats(bc.DecodeBC6H, nil)
	bc6hSignedCodec = bcFloats(bc.DecodeBC6HSigned, nil)
	bc7Codec        = bcBytes(bc.DecodeBC7, nil)
)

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
	out := bc.Options{AlphaThreshold: 128}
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

func bcBytes(decode func(*bc.Texels, []byte), encode func([]byte, []bc.Texels, bc.Options)) codec {
	c := codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*bc.Texels)(dst), block) })}
	if encode != nil {
		c.encode8 = blockEncoder(func(dst []byte, src []RGBA8, o Options) {
			encode(dst, unsafe.Slice((*bc.Texels)(src), len(src)/16), o.forBC())
		})
	}
	return c
}

func bcFloats(decode func(*bc.Floats, []byte), encode func([]byte, []bc.Floats, bc.Options)) codec {
	c := codec{decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*bc.Floats)(dst), block) })}
	if encode != nil {
		c.encode = blockEncoder(func(dst []byte, src []RGBA, o Options) {
			encode(dst, unsafe.Slice((*bc.Floats)(src), len(src)/16), o.forBC())
		})
	}
	return c
}
