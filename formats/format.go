// Package formats holds the one table of pixel formats, under their Direct3D 9,
// DXGI and Vulkan names, and packs and unpacks their texels.
//
// Values are always as stored: nothing here applies the sRGB curve or touches
// premultiplied alpha.
//
// A [Format] is the number of a row in table.go, which gives its names, its
// block and its codec; every size derives from that row. An [Image] is bytes in
// a format, and decodes or encodes any region of itself. The compressed formats
// have packages of their own, which know only about blocks: bc, etc, astc and pvrtc.
package formats

import "slices"

// Format identifies a pixel format. The constants name channels from the lowest
// bit up, as DXGI does; FromMasks makes further values. Store a format by its
// name, not by its number.
type Format uint64

// Block is the smallest run of bytes that decodes on its own, unless the format is Indivisible.
type Block struct{ Width, Height, Bytes int }

// Class is the broad kind of a format.
type Class uint8

// The classes.
const (
	Plain      Class = iota // colour or data, a few bits a channel
	Depth                   // depth, stencil or both
	Compressed              // blocks of texels
	Video                   // YUV, or colour shared by two texels
	Indexed                 // indices into a palette
)

// Number is how stored bits become a value.
type Number uint8

// The ways to read bits.
const (
	UNorm Number = iota // 0 to 1
	SNorm               // -1 to 1
	UInt                // whole numbers from 0
	SInt                // whole numbers with a sign
	Float               // floating point
)

// Channel is an index into a decoded texel. Luminance and depth are Red, and
// stencil is Green beside depth.
type Channel uint8

// The channels.
const (
	Red Channel = iota
	Green
	Blue
	Alpha
)

// Field is where one channel lies in a little-endian texel.
type Field struct {
	Channel     Channel
	Number      Number
	Shift, Bits int
}

// Code is a format's name and number in one API, without the header's prefix.
// It is zero when that API lacks the format.
type Code struct {
	Name  string
	Value uint32
}

// A trait is a mark on a format that its layout does not show.
type trait uint8

const (
	traitSRGB trait = 1 << iota
	traitLuminance
	traitPremultiplied
	traitTypeless
	traitSigned       // for formats without fields
	traitBlendsBlocks // a texel depends on the blocks around its own, which are not stored in rows
)

// A row is all that is known about one format.
type row struct {
	name               string
	d3d9, dxgi, vulkan Code
	block              Block
	leastBlocks        int // across and down, however small the surface
	planes             *planes
	class              Class
	number             Number
	channels           [4]bool
	fields             []Field
	traits             trait
	family             Format // the typeless format that this one can view
	twin               Format // the same bits with the other sRGB label
	view               Format // how a typeless format reads by default
	codec              codec
}

func (f Format) row() *row {
	switch {
	case f < formatCount:
		return &table[f]
	case f&maskedBit != 0:
		return maskedRow(f)
	}
	return &table[Unknown]
}

// All returns every format of the table except Unknown.
func All() []Format {
	all := make([]Format, 0, formatCount)
	for f := Unknown + 1; f < formatCount; f++ {
		all = append(all, f)
	}
	return all
}

// String returns the DXGI name, or else the Direct3D 9 or Vulkan one.
func (f Format) String() string { return f.row().name }

// Valid reports whether f is a format other than Unknown.
func (f Format) Valid() bool { return f.row() != &table[Unknown] }

// D3D9 returns the D3DFORMAT.
func (f Format) D3D9() Code { return f.row().d3d9 }

// DXGI returns the DXGI_FORMAT.
func (f Format) DXGI() Code { return f.row().dxgi }

// Vulkan returns the VkFormat.
func (f Format) Vulkan() Code { return f.row().vulkan }

// Block returns the unit of storage; for a planar format, that of its first plane.
func (f Format) Block() Block { return f.row().block }

// Class returns the broad kind of the format.
func (f Format) Class() Class { return f.row().class }

// Number returns how the first channel reads.
func (f Format) Number() Number { return f.row().number }

// Has reports whether the format stores a channel.
func (f Format) Has(c Channel) bool { return c <= Alpha && f.row().channels[c] }

// Fields returns the channels' bit fields, lowest first, or nil when a texel is
// more than independent fields.
func (f Format) Fields() []Field { return slices.Clone(f.row().fields) }

// SRGB reports whether the GPU applies the sRGB curve when it samples.
func (f Format) SRGB() bool { return f.row().traits&traitSRGB != 0 }

// Luminance reports whether Red holds a grey level that decodes into red, green and blue.
func (f Format) Luminance() bool { return f.row().traits&traitLuminance != 0 }

// Premultiplied reports whether the format itself says colour is multiplied by alpha.
func (f Format) Premultiplied() bool { return f.row().traits&traitPremultiplied != 0 }

// Typeless reports whether a view has to say how the bits read. Such a format
// decodes and encodes as DefaultView does.
func (f Format) Typeless() bool { return f.row().traits&traitTypeless != 0 }

// Planar reports whether chroma is stored in planes after the luma.
func (f Format) Planar() bool { return f.row().planes != nil }

// Indivisible reports whether no part of a surface's bytes decodes without the rest: a planar format, or PVRTC.
func (f Format) Indivisible() bool { return f.Planar() || f.row().traits&traitBlendsBlocks != 0 }

// Family returns the typeless format that f belongs to, or Unknown.
func (f Format) Family() Format { return f.row().family }

// Views returns the typed formats of f's family, or nil.
func (f Format) Views() []Format {
	family := f.Family()
	if family == Unknown {
		return nil
	}
	return slices.DeleteFunc(All(), func(v Format) bool { return v.Family() != family || v == family })
}

// DefaultView returns the typed format that a typeless one reads as, and any other format itself.
func (f Format) DefaultView() Format {
	if f.Typeless() {
		return f.row().view
	}
	return f
}

// WithSRGB returns the format with the same bits and the given label, or f when there is none.
func (f Format) WithSRGB(srgb bool) Format {
	if twin := f.row().twin; twin != Unknown && f.SRGB() != srgb {
		return twin
	}
	return f
}

// CanDecode reports whether Image.Decode works on the format.
func (f Format) CanDecode() bool {
	c := f.row().codec
	return c.decode != nil || c.decode8 != nil
}

// CanEncode reports whether Image.Encode works on the format.
func (f Format) CanEncode() bool {
	c := f.row().codec
	return c.encode != nil || c.encode8 != nil
}

// Layout returns the bytes in a tightly packed row of blocks, and the number of
// such rows in a surface, chroma planes included.
func (f Format) Layout(width, height int) (pitch, rows int) {
	r := f.row()
	pitch = max(ceilDiv(width, r.block.Width), r.leastBlocks) * r.block.Bytes
	if r.planes != nil {
		return pitch, height + r.planes.chromaRows(height)
	}
	return pitch, max(ceilDiv(height, r.block.Height), r.leastBlocks)
}

// BitsPerTexel returns the storage that a texel of a large surface takes.
func (f Format) BitsPerTexel() float64 {
	b := f.Block()
	pitch, rows := f.Layout(2*b.Width, 2*b.Height)
	return float64(8*pitch*rows) / float64(4*b.Width*b.Height)
}

// Range returns, per channel, the values that stand for none and for all: 0 and
// 1, -1 and 1 for signed data, and the limits of an integer.
func (f Format) Range() (low, high RGBA) {
	r := f.row()
	high = RGBA{1, 1, 1, 1}
	for c := range low {
		if r.traits&traitSigned != 0 && r.channels[c] {
			low[c] = -1
		}
	}
	for _, field := range r.fields {
		c := field.Channel
		switch field.Number {
		case SNorm:
			low[c] = -1
		case UInt:
			high[c] = float32(field.maxCode())
		case SInt:
			high[c] = float32(field.maxCode() >> 1)
			low[c] = -high[c]
		case UNorm, Float:
		}
	}
	return low, high
}

// FitsRGBA8 reports whether 8-bit RGBA holds the format's values as well as a GPU does.
func (f Format) FitsRGBA8() bool {
	r := f.row()
	if r.fields == nil {
		return r.codec.decode8 != nil
	}
	return !slices.ContainsFunc(r.fields, func(field Field) bool { return field.Number != UNorm || field.Bits > 8 })
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
