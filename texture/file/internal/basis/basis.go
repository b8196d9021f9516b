// Package basis reads the .basis files of Basis Universal: ETC1S, UASTC, and those that hold plain ASTC blocks.
//
// After the header comes a table of slices (images.go). A slice is one level of one image, or in ETC1S just its colour
// or its alpha. ETC1S slices are coded as in KTX2's BasisLZ, and are unpacked when they are first read (source.go).
package basis

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

const (
	version    = 0x13
	headerSize = 77
)

// Match reports whether a file's first bytes are those of a .basis file. The signature is short, so the header's size
// counts as part of it.
func Match(head []byte) bool {
	return bytes.HasPrefix(head, []byte("sB")) && len(head) >= 6 && binary.LittleEndian.Uint16(head[4:]) == headerSize
}

// uint24 is a little-endian number of three bytes.
type uint24 [3]uint8

func (n uint24) int() int { return int(binary.LittleEndian.Uint16(n[:])) | int(n[2])<<16 }

type header struct {
	Signature, Version, Size, Checksum uint16

	DataBytes      uint32
	DataChecksum   uint16
	Slices, Images uint24
	Coding         coding
	Flags          uint16
	Type           textureType
	FrameTime      uint24
	Reserved       uint32
	UserData       [2]uint32

	Endpoints, Selectors      codebookPlace
	TablesAt, TablesBytes     uint32
	SlicesAt                  uint32
	ExtendedAt, ExtendedBytes uint32
}

type codebookPlace struct {
	Entries uint16
	At      uint32
	Bytes   uint24
}

const (
	flagFlipped        = 2
	flagAlpha          = 4
	flagSharedCodebook = 8
	flagSRGB           = 16
)

type coding uint8

const (
	codingETC1S         coding = 0
	codingUASTC         coding = 1
	codingUASTCHDR      coding = 2 // which is a part of ASTC's HDR profile
	codingASTCHDR6x6    coding = 3
	codingPackedHDR6x6  coding = 4 // and after it, XUASTC in each footprint
	codingFirstASTC     coding = 19
	codingAfterLastASTC coding = 33
)

// astcFormats is in the order of the codings, which goes by the texels in a block.
var astcFormats = [codingAfterLastASTC - codingFirstASTC]formats.Format{
	formats.ASTC4x4Unorm, formats.ASTC5x4Unorm, formats.ASTC5x5Unorm, formats.ASTC6x5Unorm, formats.ASTC6x6Unorm,
	formats.ASTC8x5Unorm, formats.ASTC8x6Unorm, formats.ASTC10x5Unorm, formats.ASTC10x6Unorm, formats.ASTC8x8Unorm,
	formats.ASTC10x8Unorm, formats.ASTC10x10Unorm, formats.ASTC12x10Unorm, formats.ASTC12x12Unorm,
}

// origin is the file that a texture was read from.
type origin struct{ alpha bool }

func (origin) Container() string { return "Basis Universal" }

// UsesAlpha tells KTX2 how to label UASTC, whose blocks may or may not have alpha.
func (o origin) UsesAlpha() bool { return o.alpha }

// Read parses the header and the table of slices. The blocks stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	t, err := read(r)
	if err != nil {
		return nil, fmt.Errorf("basis: %w", err)
	}
	return t, nil
}

func read(r *io.SectionReader) (*texture.Texture, error) {
	var h header
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &h); err != nil {
		return nil, err
	}
	format, err := h.format()
	if err != nil {
		return nil, err
	}
	images, err := h.readImages(r, format)
	if err != nil {
		return nil, err
	}
	meta := h.meta()
	d, err := h.describe(images, format, &meta)
	if err != nil {
		return nil, err
	}
	source, err := newSource(r, h, d, images)
	if err != nil {
		return nil, err
	}
	t, err := texture.FromSource(d, source)
	if err == nil {
		t.Meta = meta
	}
	return t, err
}

func (h header) has(flag uint16) bool { return h.Flags&flag != 0 }

func (h header) format() (f formats.Format, err error) {
	refuse := func(what string) error {
		return fmt.Errorf("%w: %s; encode it as ETC1S or UASTC", texture.ErrUnsupported, what)
	}
	switch c := h.Coding; {
	case h.Version != version:
		err = fmt.Errorf("%w: version %#x; the known one is %#x", texture.ErrUnsupported, h.Version, version)
	case h.has(flagSharedCodebook):
		err = fmt.Errorf("%w: its codebook is in another .basis file", texture.ErrUnsupported)
	case c == codingETC1S && h.has(flagAlpha):
		f = formats.ETC1SAlphaUnorm
	case c == codingETC1S:
		f = formats.ETC1SUnorm
	case c == codingUASTC:
		f = formats.UASTCUnorm
	case c == codingUASTCHDR:
		f = formats.ASTC4x4Float
	case c == codingASTCHDR6x6:
		f = formats.ASTC6x6Float
	case c == codingPackedHDR6x6:
		err = refuse("the intermediate form of UASTC HDR 6x6")
	case c < codingFirstASTC:
		err = refuse("XUASTC")
	case c < codingAfterLastASTC:
		f = astcFormats[c-codingFirstASTC]
	default:
		err = refuse(fmt.Sprint("texture format ", c))
	}
	return f.WithSRGB(h.has(flagSRGB)), err
}

func (h header) meta() texture.Meta {
	meta := texture.Meta{Origin: origin{alpha: h.has(flagAlpha)}}
	if h.has(flagFlipped) {
		meta.Flip = texture.FlipY
		meta.Notef("basis-orientation",
			"The texels are stored bottom row first; pictures are shown the right way round.")
	}
	const checkedFrom = 8                                 // the field after the checksum
	data, _ := binary.Append(nil, binary.LittleEndian, h) // it has a fixed size
	if checksum(data[checkedFrom:]) != h.Checksum {
		meta.NoteAs(texture.Flaw, "basis-checksum", "The header's checksum is wrong, so the file may be damaged.")
	}
	return meta
}

// checksum is CRC-16/GENIBUS.
func checksum(data []byte) uint16 {
	const polynomial = 0x1021
	crc := uint16(0xffff)
	for _, b := range data {
		crc ^= uint16(b) << 8
		for range 8 {
			crc = crc<<1 ^ crc>>15*polynomial
		}
	}
	return ^crc
}
