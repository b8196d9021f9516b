// Package blp reads and writes Blizzard's textures: BLP1 of Warcraft III, and BLP2 of World of Warcraft.
//
// A file is a header with the place of each of up to 16 levels, then a palette or the start that its JPEGs share, then
// the levels. DXT and BGRA are stored as a GPU has them. Indices are followed by a plane of alpha, which is woven in
// as they are read, and a JPEG level is decoded when it is first asked for.
package blp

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

// Version is a version of the format.
type Version uint8

// The versions.
const (
	AutoVersion Version = iota // a file's own, or else 2
	Version1                   // which is written with a palette
	Version2
)

var versions = names.Table[Version]{What: "BLP version", Prefix: "BLP", Entries: []names.Entry[Version]{
	{Value: AutoVersion, Name: "auto"},
	{Value: Version1, Name: "1"},
	{Value: Version2, Name: "2"},
}}

// Versions returns all but AutoVersion.
func Versions() []Version { return versions.Values()[1:] }

// ParseVersion reads what String writes, with or without "BLP" before it.
func ParseVersion(text string) (Version, error) { return versions.Parse(text) }

// String returns "1", "2" or "auto".
func (v Version) String() string { return versions.Name(v) }

func (v Version) magic() string { return "BLP" + v.String() }

const betaMagic = "BLP0"

// Match reports whether a file's first bytes are those of a BLP.
func Match(head []byte) bool {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	return starts(betaMagic) || starts(Version1.magic()) || starts(Version2.magic())
}

// content is the first choice of how levels are stored.
type content uint32

const (
	contentJPEG content = iota
	contentDirect
)

// encoding is how levels are stored, with BLP2's numbers.
type encoding uint8

const (
	encodingJPEG encoding = iota
	encodingPalette
	encodingDXT
	encodingBGRA
	encodingBGRAToo // later clients take it for the same
)

// pixelFormat is the format that BLP2 asks the GPU for. It matters only for DXT.
type pixelFormat uint8

const (
	pixelDXT1        pixelFormat = 0
	pixelDXT3        pixelFormat = 1
	pixelBGRA        pixelFormat = 2
	pixelDXT5        pixelFormat = 7
	pixelUnspecified pixelFormat = 8
	pixelBC5         pixelFormat = 11
)

const maxLevels = 16

// places says where each level lies.
type places struct{ Offsets, Lengths [maxLevels]uint32 }

func (p *places) span(level int) stored.Span {
	return stored.Span{Offset: int64(p.Offsets[level]), Length: int64(p.Lengths[level])}
}

type header1 struct {
	Magic         [4]byte
	Content       content
	AlphaBits     uint32
	Width, Height uint32
	Kind          uint32 // the game ignores it, but some tools go by it
	HasLevels     uint32
	Places        places
}

// The values of header1.Kind.
const kindWithAlpha, kindOpaque = 4, 5

type header2 struct {
	Magic         [4]byte
	Content       content
	Encoding      encoding
	AlphaBits     uint8
	Pixels        pixelFormat
	HasLevels     uint8
	Width, Height uint32
	Places        places
}

// header is what the two versions have in common.
type header struct {
	version       Version
	encoding      encoding
	pixels        pixelFormat
	alphaBits     alphaDepth
	width, height uint32
	hasLevels     bool
	places        places
}

// size returns the bytes before the palette.
func (v Version) size() int64 {
	if v == Version1 {
		return int64(binary.Size(header1{}))
	}
	return int64(binary.Size(header2{}))
}

func readHeader(r *io.SectionReader) (*header, error) {
	var start struct {
		Magic   [4]byte
		Content content
	}
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &start); err != nil {
		return nil, err
	}
	read := readHeader2
	switch {
	case string(start.Magic[:]) == betaMagic:
		return nil, fmt.Errorf("%w: BLP0, whose levels are files of their own; save it as BLP1", texture.ErrUnsupported)
	case start.Content > contentDirect:
		return nil, fmt.Errorf("%w: the content type is %d, not 0 or 1", texture.ErrCorrupt, start.Content)
	case string(start.Magic[:]) == Version1.magic():
		read = readHeader1
	}
	h, err := read(r)
	if start.Content == contentJPEG {
		h.encoding = encodingJPEG
	}
	return h, err
}

func readHeader1(r *io.SectionReader) (*header, error) {
	var h header1
	err := stored.ReadStruct(r, 0, binary.LittleEndian, &h)
	return &header{
		version: Version1, encoding: encodingPalette, width: h.Width, height: h.Height,
		alphaBits: alphaDepth(h.AlphaBits), // tools leave rubbish in its upper bytes
		hasLevels: h.HasLevels != 0, places: h.Places,
	}, err
}

func readHeader2(r *io.SectionReader) (*header, error) {
	var h header2
	err := stored.ReadStruct(r, 0, binary.LittleEndian, &h)
	return &header{
		version: Version2, encoding: h.Encoding, pixels: h.Pixels, width: h.Width, height: h.Height,
		alphaBits: alphaDepth(h.AlphaBits), hasLevels: h.HasLevels != 0, places: h.Places,
	}, err
}

// write stores the header of any encoding but JPEG.
func (h *header) write(w io.Writer) error {
	magic := [4]byte([]byte(h.version.magic()))
	var hasLevels uint8
	if h.hasLevels {
		hasLevels = 1
	}
	if h.version == Version2 {
		return binary.Write(w, binary.LittleEndian, header2{
			Magic: magic, Content: contentDirect, Encoding: h.encoding, AlphaBits: uint8(h.alphaBits),
			Pixels: h.pixels, HasLevels: hasLevels, Width: h.width, Height: h.height, Places: h.places,
		})
	}
	kind := uint32(kindWithAlpha)
	if h.alphaBits == 0 {
		kind = kindOpaque
	}
	return binary.Write(w, binary.LittleEndian, header1{
		Magic: magic, Content: contentDirect, AlphaBits: uint32(h.alphaBits),
		Width: h.width, Height: h.height, Kind: kind, HasLevels: uint32(hasLevels), Places: h.places,
	})
}

// directFormat is one that BLP2 stores as a GPU has it.
type directFormat struct {
	name      string
	format    formats.Format
	encoding  encoding
	pixels    pixelFormat
	alphaBits alphaDepth
}

var (
	opaqueDXT1 = directFormat{"DXT1, opaque", formats.BC1RGBUnorm, encodingDXT, pixelDXT1, 0}
	plainBGRA  = directFormat{"BGRA", formats.B8G8R8A8Unorm, encodingBGRA, pixelBGRA, 8}

	directFormats = []directFormat{
		{"DXT1", formats.BC1Unorm, encodingDXT, pixelDXT1, 1},
		opaqueDXT1,
		{"DXT3", formats.BC2Unorm, encodingDXT, pixelDXT3, 8},
		{"DXT5", formats.BC3Unorm, encodingDXT, pixelDXT5, 8},
		{"BC5", formats.BC5Unorm, encodingDXT, pixelBC5, 0},
		plainBGRA,
	}
)

// directFormat returns the format of a file that has neither a palette nor JPEGs.
func (h *header) directFormat() (directFormat, error) {
	switch {
	case h.encoding == encodingBGRA || h.encoding == encodingBGRAToo:
		return plainBGRA, nil
	case h.encoding != encodingDXT:
		return directFormat{}, fmt.Errorf("%w: the encoding is %d, not 0 to 4", texture.ErrCorrupt, h.encoding)
	case h.pixels == pixelDXT1 && h.alphaBits == 0:
		return opaqueDXT1, nil
	}
	for _, f := range directFormats {
		if f.encoding == encodingDXT && f.pixels == h.pixels {
			return f, nil
		}
	}
	return directFormat{}, fmt.Errorf("%w: DXT of type %d; save it as DXT1, DXT3 or DXT5",
		texture.ErrUnsupported, h.pixels)
}

// levelSize returns the bytes of a level that is no JPEG.
func (h *header) levelSize(d texture.Desc, level int) int64 {
	if h.encoding != encodingPalette {
		return d.Layout(level).Bytes
	}
	texels := texelsOf(d, level)
	return texels + h.alphaBits.size(texels)
}

func texelsOf(d texture.Desc, level int) int64 {
	e := d.Extent(level)
	return int64(e.Width) * int64(e.Height)
}
