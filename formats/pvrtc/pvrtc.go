// Package pvrtc decodes PVRTC1 and PVRTC2, at 2 and 4 bits a texel, as the Khronos Data Format Specification has them.
//
// A surface is a grid of 64-bit words. Each holds two colours, A and B, and for each of its 4x4 or 8x4 texels a weight
// between them. The colours belong to the middle of the word and are blended with those of its neighbours, round the
// edges too, so no word decodes alone. The unit of work is a cell: the texels between the middles of four words.
package pvrtc

import (
	"encoding/binary"
	"image"
	"math/bits"
)

// Texel is red, green, blue and alpha, as stored.
type Texel = [4]uint8

// Kind is one of the four formats.
type Kind struct {
	Second  bool // PVRTC2
	TwoBits bool // a texel; otherwise four
}

const (
	wordHeight = 4
	wordBytes  = 8
)

// WordWidth returns how many texels a word is wide. It is always 4 high.
func (k Kind) WordWidth() int {
	if k.TwoBits {
		return 8
	}
	return 4
}

// LeastWords returns how many words a surface has across and down, however small it is.
func (k Kind) LeastWords() int {
	if k.Second {
		return 1
	}
	return 2
}

// Surface is all the words of a picture.
type Surface struct {
	Kind
	Width, Height int
	// Data has the words in the file's order, cut into as many equal runs as there are rows of words.
	// The runs start Pitch bytes apart.
	Data  []byte
	Pitch int
}

// Decode fills dst with the texels of r, row by row. r must lie within the surface.
// PVRTC1 has no sizes but powers of two; the words of any other are taken row by row.
func (s Surface) Decode(dst []Texel, r image.Rectangle) {
	g := newGrid(s)
	size := image.Pt(s.WordWidth(), wordHeight)
	middle := size.Div(2)
	c := cell{Kind: s.Kind, width: size.X}
	// The cell that ends in the middle of a word has that word's place.
	for y := (r.Min.Y + middle.Y) / size.Y; y*size.Y-middle.Y < r.Max.Y; y++ {
		for x := (r.Min.X + middle.X) / size.X; x*size.X-middle.X < r.Max.X; x++ {
			c.words = [4]word{g.word(x-1, y-1), g.word(x, y-1), g.word(x-1, y), g.word(x, y)}
			corner := image.Pt(x*size.X, y*size.Y).Sub(middle)
			part := image.Rectangle{Max: size}.Add(corner).Intersect(r)
			first := part.Min.Sub(r.Min)
			c.decode(dst[first.Y*r.Dx()+first.X:], r.Dx(), part.Sub(corner))
		}
	}
}

// grid finds the words of a surface.
type grid struct {
	Surface
	used, stored image.Point // counts of words: those that have texels, and those with the padding
	morton       bool
}

func newGrid(s Surface) grid {
	g := grid{Surface: s}
	g.used = image.Pt((s.Width+s.WordWidth()-1)/s.WordWidth(), (s.Height+wordHeight-1)/wordHeight)
	g.stored = image.Pt(max(g.used.X, s.LeastWords()), max(g.used.Y, s.LeastWords()))
	g.morton = !s.Second && bits.OnesCount(uint(g.stored.X)) == 1 && bits.OnesCount(uint(g.stored.Y)) == 1
	return g
}

// word takes a place that may be one step outside the surface.
func (g *grid) word(x, y int) word {
	x = (x + g.used.X) % g.used.X
	y = (y + g.used.Y) % g.used.Y
	if g.morton {
		index := mortonIndex(x, y, min(g.stored.X, g.stored.Y))
		x, y = index%g.stored.X, index/g.stored.X
	}
	return g.unpack(binary.LittleEndian.Uint64(g.Data[y*g.Pitch+x*wordBytes:]))
}

// mortonIndex places a word in a row or a column of squares, within each of which the bits of y and x alternate.
func mortonIndex(x, y, side int) int {
	square := x/side + y/side
	return square*side*side + spread(x%side)<<1 + spread(y%side)
}

// spread puts a zero before each of 16 bits.
func spread(v int) int {
	v = (v | v<<8) & 0x00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}
