// Package dds reads and writes DirectDraw Surface files, with the legacy header or the DX10 one.
//
// Files in the wild get their headers wrong in many ways, so reading is three steps that each repair what they can and
// leave a note: the format (pixelformat.go), the shape (read.go), and the layout that best fits the file's length
// (layout.go). The header is kept as it was read, so that an edit changes no other byte of the file.
package dds

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Header is a kind of DDS header.
type Header uint8

// The kinds of header.
const (
	// HeaderAuto is the kind that the texture was read with if that still serves,
	// else the legacy one where every reader understands it, else DX10.
	HeaderAuto Header = iota
	HeaderLegacy
	HeaderDX10
)

var headers = names.Table[Header]{What: "header", Entries: []names.Entry[Header]{
	{Value: HeaderAuto, Name: "auto"},
	{Value: HeaderLegacy, Name: "legacy"},
	{Value: HeaderDX10, Name: "dx10"},
}}

// ParseHeader reads what String writes, in any letter case.
func ParseHeader(text string) (Header, error) { return headers.Parse(text) }

func (h Header) String() string { return headers.Name(h) }

const magic = "DDS "

// Match reports whether a file's first bytes are those of a DDS.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

type fourCC [4]byte

func code(text string) fourCC { return fourCC([]byte(text)) }

func fourCCOf(number uint32) (c fourCC) {
	binary.LittleEndian.PutUint32(c[:], number)
	return c
}

func (c fourCC) number() uint32 { return binary.LittleEndian.Uint32(c[:]) }

// baseHeader is the magic number and DDS_HEADER.
type baseHeader struct {
	Magic                                                 fourCC
	Size, Flags, Height, Width, Pitch, Depth, MipMapCount uint32
	Reserved                                              [11]uint32
	Format                                                pixelFormat
	Caps, Caps2                                           uint32
	Reserved2                                             [3]uint32
}

// pixelFormat is DDS_PIXELFORMAT.
type pixelFormat struct {
	Size, Flags uint32
	FourCC      fourCC
	Bits        uint32
	Masks       [4]uint32
}

// extension is DDS_HEADER_DXT10.
type extension struct{ Format, Dimension, Misc, ArraySize, Misc2 uint32 }

// Sizes, and the values of the header's fields.
const (
	baseSize        = 128
	statedSize      = baseSize - 4 // the header leaves the magic number out of its own size
	pixelFormatSize = 32

	flagRequired   = 0x1007 // caps, height, width, pixel format
	flagPitch      = 0x8
	flagMipMaps    = 0x20000
	flagLinearSize = 0x80000
	flagDepth      = 0x800000

	capsComplex = 0x8
	capsTexture = 0x1000
	capsMipMap  = 0x400000

	caps2Cube      = 0x200
	caps2FirstFace = 0x400
	caps2AllFaces  = 0xfc00
	caps2Volume    = 0x200000

	dimension1D = 2
	dimension2D = 3
	dimension3D = 4
	miscCube    = 0x4
	alphaModes  = 0x7
)

// header is all that stands before the texels.
type header struct {
	baseHeader
	ext     *extension       // nil in a legacy header
	palette *formats.Palette // nil unless one follows the header
}

func (h *header) kind() Header {
	if h.ext != nil {
		return HeaderDX10
	}
	return HeaderLegacy
}

func (h *header) size() int64 { return int64(len(h.bytes())) }

func (h *header) bytes() []byte {
	// Append fails only for a type without a fixed size.
	out, _ := binary.Append(nil, binary.LittleEndian, h.baseHeader)
	if h.ext != nil {
		out, _ = binary.Append(out, binary.LittleEndian, h.ext)
	}
	if h.palette != nil {
		out, _ = binary.Append(out, binary.LittleEndian, h.palette)
	}
	return out
}

func readHeader(r io.ReaderAt) (*header, error) {
	h := &header{}
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &h.baseHeader); err != nil {
		return nil, err
	}
	var err error
	switch {
	case h.Magic != code(magic):
		err = fmt.Errorf("%w: it starts with %q, not %q", texture.ErrCorrupt, h.Magic[:], magic)
	case h.Format.FourCC == code("DX10") && (h.Format.Flags&pixelFourCC != 0 || h.Format.Flags&pixelMasks == 0):
		h.ext = &extension{}
		err = stored.ReadStruct(r, baseSize, binary.LittleEndian, h.ext)
	case h.Format.Flags&(pixelPalette8|pixelFourCC) == pixelPalette8:
		h.palette = &formats.Palette{}
		err = stored.ReadStruct(r, baseSize, binary.LittleEndian, h.palette)
	}
	return h, err
}
