package formats

import (
	"image"
	"slices"
	"sync"
)

// Codecs work on regions of an image, but most compressed formats know only
// about blocks. This file adapts the one to the other.

// blockDecoder makes a region decoder from one that fills a single block's texels.
func blockDecoder[T texel](decode func(dst []T, block []byte)) decodeFunc[T] {
	return func(info *row, im Image, dst []T, r image.Rectangle) {
		shape := info.block
		texels := make([]T, shape.Width*shape.Height)
		for top := r.Min.Y / shape.Height * shape.Height; top < r.Max.Y; top += shape.Height {
			line := im.Data[top/shape.Height*im.Pitch:]
			y0, y1 := max(top, r.Min.Y), min(top+shape.Height, r.Max.Y)
			for column := r.Min.X / shape.Width; column*shape.Width < r.Max.X; column++ {
				decode(texels, line[column*shape.Bytes:][:shape.Bytes])
				left := column * shape.Width
				// The usual case: a 4x4 block that is wholly inside the region.
				if shape.Width == 4 && shape.Height == 4 && y1-y0 == 4 && left >= r.Min.X && left+4 <= r.Max.X {
					scatter(dst[(top-r.Min.Y)*r.Dx()+left-r.Min.X:], r.Dx(), (*[16]T)(texels))
					continue
				}
				x0, x1 := max(left, r.Min.X), min(left+shape.Width, r.Max.X)
				for y := y0; y < y1; y++ {
					copy(dst[(y-r.Min.Y)*r.Dx()+x0-r.Min.X:], texels[(y-top)*shape.Width+x0-left:][:x1-x0])
				}
			}
		}
	}
}

// scatter moves a whole 4x4 block into rows, without the calls that copy would make.
func scatter[T texel](rows []T, stride int, block *[16]T) {
	for y := range 4 {
		line := [4]T(block[4*y:])
		*(*[4]T)(rows[y*stride:]) = line
	}
}

// gather is the inverse of scatter for all the whole blocks in four rows, which are width texels long.
func gather[T texel](blocks, rows []T, width int) {
	a, b, c, d := rows[:width], rows[width:][:width], rows[2*width:][:width], rows[3*width:][:width]
	for x := 0; x+4 <= width; x += 4 {
		first, second, third, fourth := [4]T(a[x:x+4]), [4]T(b[x:x+4]), [4]T(c[x:x+4]), [4]T(d[x:x+4])
		block := (*[16]T)(blocks[4*x : 4*x+16])
		*(*[4]T)(block[:]), *(*[4]T)(block[4:]) = first, second
		*(*[4]T)(block[8:]), *(*[4]T)(block[12:]) = third, fourth
	}
}

// blockEncoder makes a region encoder from one that takes a list of blocks, each
// block's texels together. Blocks over the edge repeat the last texels.
func blockEncoder[T texel](encode func(dst []byte, src []T, shape Block, o Options)) encodeFunc[T] {
	type buffers struct {
		texels []T
		blocks []byte
	}
	spare := sync.Pool{New: func() any { return new(buffers) }}
	return func(info *row, im Image, src []T, r image.Rectangle, o Options) {
		b := spare.Get().(*buffers)
		defer spare.Put(b)
		shape := info.block
		columns, rows := ceilDiv(r.Dx(), shape.Width), ceilDiv(r.Dy(), shape.Height)
		rowTexels, rowBytes := columns*shape.Width*shape.Height, columns*shape.Bytes
		rowsAtOnce := max(o.blocksAtOnce()/columns, 1)
		src = src[:r.Dx()*r.Dy()]
		dst := im.Data[r.Min.Y/shape.Height*im.Pitch+r.Min.X/shape.Width*shape.Bytes:]
		for top := 0; top < rows; top += rowsAtOnce {
			count := min(rowsAtOnce, rows-top)
			b.texels = resized(b.texels, count*rowTexels)
			b.blocks = resized(b.blocks, count*rowBytes)
			for i := range count {
				gatherRow(b.texels[i*rowTexels:][:rowTexels], src[(top+i)*shape.Height*r.Dx():], r.Dx(), shape)
			}
			encode(b.blocks, b.texels, shape, o)
			for i := range count {
				copy(dst[(top+i)*im.Pitch:], b.blocks[i*rowBytes:][:rowBytes])
			}
		}
	}
}

// blocksAtOnce is the most that an encoder is given together.
func (o Options) blocksAtOnce() int {
	if o.RDO > 0 {
		return 1 << 14 // blocks borrow from the earlier ones of their list
	}
	return 512 // keeps the searches' lanes full
}

// resized returns a buffer of the given length, in the old one's memory if that is enough.
func resized[T any](buffer []T, length int) []T { return slices.Grow(buffer[:0], length)[:length] }

// gatherRow fills a row of blocks from the top of rows, which are width texels long.
func gatherRow[T texel](blocks, rows []T, width int, shape Block) {
	height := len(rows) / width
	left := 0
	if shape.Width == 4 && shape.Height == 4 && height >= 4 {
		gather(blocks, rows, width)
		left = width / 4 * 4
	}
	for ; left < width; left += shape.Width {
		block := blocks[left*shape.Height:]
		for y := range shape.Height {
			for x := range shape.Width {
				block[y*shape.Width+x] = rows[min(y, height-1)*width+min(left+x, width-1)]
			}
		}
	}
}

// floatBlocks is the codec of a format whose blocks are simple enough to take one by one.
func floatBlocks(decode func(dst []RGBA, block []byte), encode func(block []byte, src []RGBA)) codec {
	return codec{
		decode: blockDecoder(decode),
		encode: blockEncoder(func(dst []byte, src []RGBA, shape Block, _ Options) {
			for i := range len(dst) / shape.Bytes {
				encode(dst[i*shape.Bytes:][:shape.Bytes], src[i*shape.Width*shape.Height:][:shape.Width*shape.Height])
			}
		}),
	}
}
