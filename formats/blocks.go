package formats

import (
	"image"
	"math"
	"slices"
	"sync"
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
				if k.Width == 4 && y1-y0 == 4 && k.Height == 4 && left >= r.Min.X && left+4 <= r.Max.X {
					scatter(dst[(top-r.Min.Y)*r.Dx()+left-r.Min.X:], r.Dx(), (*[16]T)(texels))
					continue
				}
				x0, x1 := max(left, r.Min.X), min(left+k.Width, r.Max.X)
				for y := y0; y < y1; y++ {
					copy(dst[(y-r.Min.Y)*r.Dx()+x0-r.Min.X:], texels[(y-top)*k.Width+x0-left:][:x1-x0])
				}
			}
		}
	}
}

// scatter and gather move a whole 4x4 block out of rows and into them, without the calls that copy would make.
func scatter[T texel](rows []T, stride int, block *[16]T) {
	for y := range 4 {
		line := [4]T(block[4*y:])
		*(*[4]T)(rows[y*stride:]) = line
	}
}

func gather[T texel](block *[16]T, rows []T, stride int) {
	for y := range 4 {
		line := [4]T(rows[y*stride:])
		*(*[4]T)(block[4*y:]) = line
	}
}

// blockEncoder makes a region encoder from one that takes a list of blocks, each
// block's texels together. Blocks over the edge repeat the last texels.
func blockEncoder[T texel](encode func(dst []byte, src []T, k Block, o Options)) encodeFunc[T] {
	const blocksAtOnce = 512 // keeps the searches' lanes full
	type buffers struct {
		texels []T
		blocks []byte
	}
	spare := sync.Pool{New: func() any { return new(buffers) }}
	return func(w *row, im Image, src []T, r image.Rectangle, o Options) {
		k, b := w.block, spare.Get().(*buffers)
		defer spare.Put(b)
		columns, size := ceilDiv(r.Dx(), k.Width), k.Width*k.Height
		for top, left := 0, ceilDiv(r.Dy(), k.Height); left > 0; {
			rows := min(max(blocksAtOnce/columns, 1), left)
			b.texels, b.blocks = slices.Grow(b.texels[:0], rows*columns*size), slices.Grow(b.blocks[:0], rows*columns*k.Bytes)
			for i := range rows {
				gatherRow(b.texels[i*columns*size:(i+1)*columns*size], src[(top+i)*k.Height*r.Dx():r.Dy()*r.Dx()], r.Dx(), k)
			}
			encode(b.blocks[:rows*columns*k.Bytes], b.texels[:rows*columns*size], k, o)
			for line := range slices.Chunk(b.blocks[:rows*columns*k.Bytes], columns*k.Bytes) {
				copy(im.Data[(r.Min.Y/k.Height+top)*im.Pitch+r.Min.X/k.Width*k.Bytes:], line)
				top, left = top+1, left-1
			}
		}
	}
}

func gatherRow[T texel](blocks, rows []T, width int, k Block) {
	height := len(rows) / width
	for left := 0; left < width; left, blocks = left+k.Width, blocks[k.Width*k.Height:] {
		if k.Width == 4 && k.Height == 4 && height >= 4 && left+4 <= width {
			gather((*[16]T)(blocks), rows[left:], width)
			continue
		}
		for y := range k.Height {
			for x := range k.Width {
				blocks[y*k.Width+x] = rows[min(y, height-1)*width+min(left+x, width-1)]
			}
		}
	}
}

// floatBlocks is the codec of a format whose blocks are simple enough to take one by one.
func floatBlocks(decode func(dst []RGBA, block []byte), encode func(block []byte, src []RGBA)) codec {
	return codec{
		decode: blockDecoder(decode),
		encode: blockEncoder(func(dst []byte, src []RGBA, k Block, _ Options) {
			for i := range len(dst) / k.Bytes {
				encode(dst[i*k.Bytes:][:k.Bytes], src[i*k.Width*k.Height:][:k.Width*k.Height])
			}
		}),
	}
}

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
	c.decode8 = func(w *row, im Image, dst []RGBA8, r image.Rectangle) {
		if (r.Min.X|r.Min.Y|r.Max.X|r.Max.Y)%4 != 0 {
			byBlock(w, im, dst, r)
			return
		}
		for y := r.Min.Y; y < r.Max.Y; y += 4 {
			bc.DecodeBC1Row(dst[(y-r.Min.Y)*r.Dx():], r.Dx(), im.Data[y/4*im.Pitch+2*r.Min.X:][:2*r.Dx()])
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
	out := bc.Options{AlphaThreshold: 128, Weights: o.Weights}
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
	return codec{
		decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*bc.Texels)(dst), block) }),
		encode8: blockEncoder(func(dst []byte, src []RGBA8, _ Block, o Options) {
			encode(dst, unsafe.Slice((*bc.Texels)(src), len(src)/16), o.forBC())
		}),
	}
}

func bcFloats(decode func(*bc.Floats, []byte), encode func([]byte, []bc.Floats, bc.Options)) codec {
	return codec{
		decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*bc.Floats)(dst), block) }),
		encode: blockEncoder(func(dst []byte, src []RGBA, _ Block, o Options) {
			encode(dst, unsafe.Slice((*bc.Floats)(src), len(src)/16), o.forBC())
		}),
	}
}
