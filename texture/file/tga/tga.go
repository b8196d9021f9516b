// Package tga reads and writes Truevision TGA pictures: grey, colour or with a palette, plain or in runs.
//
// TGA has no signature, and writers disagree on how to mark alpha. So Match asks only whether the header makes sense,
// and the pixels decide what the fourth channel is.
package tga

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

type header struct {
	IDLength, HasMap, Type uint8
	MapFirst, MapLength    uint16
	MapDepth               uint8
	X, Y, Width, Height    uint16
	Depth, Descriptor      uint8
}

// footer ends a file of TGA 2.
type footer struct {
	ExtensionAt, DeveloperAt uint32
	Signature                [len(signature)]byte
}

const (
	headerSize = 18

	typeMapped = 1
	typeColour = 2
	typeGrey   = 3
	typeRuns   = 8 // added to the others

	alphaBits   = 0x0f
	rightToLeft = 0x10
	topDown     = 0x20

	longestRun = 128

	signature = "TRUEVISION-XFILE.\x00" // ends the footer
)

// kind returns the type of picture, whether or not it has runs.
func (h header) kind() uint8 { return h.Type &^ typeRuns }

var pictures = raster.Type{Name: "TGA", Parse: parse}

// Match reports whether a file's first bytes make sense as a TGA header, which has no signature.
func Match(head []byte) bool {
	var h header
	if _, err := binary.Decode(head, binary.LittleEndian, &h); err != nil || h.HasMap > 1 {
		return false
	}
	colour := []uint8{15, 16, 24, 32}
	switch h.kind() {
	case typeColour:
		return slices.Contains(colour, h.Depth)
	case typeMapped:
		return h.HasMap == 1 && slices.Contains(colour, h.MapDepth) && (h.Depth == 8 || h.Depth == 16)
	}
	return h.kind() == typeGrey && (h.Depth == 8 || h.Depth == 16)
}

// Stat describes a file, reading only as far as the first pixel that has any alpha.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as luminance or RGBA. Alpha that is 0 throughout is kept, and marked AlphaOpaque.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

// ReadOnDemand is Read that leaves the pixels of a large file without runs where they are. Such a texture has a Source,
// and goes on reading from r.
func ReadOnDemand(r *io.SectionReader) (*texture.Texture, error) { return pictures.OnDemand(r) }

// bottomUp is the origin of a file that has its bottom row first.
type bottomUp struct{}

func (bottomUp) Container() string { return "TGA" }

// WasBottomUp reports whether a texture came from a TGA with its bottom row first.
func WasBottomUp(t *texture.Texture) bool { return t.Meta.Origin == bottomUp{} }

type decoder struct {
	header
	file      *io.SectionReader
	start     int64 // of the pixels
	size      int   // of a pixel
	texelSize int
	palette   []formats.RGBA8
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	d := decoder{file: r}
	head := make([]byte, headerSize)
	if err := stored.ReadFull(r, head, 0); err != nil {
		return raster.Picture{}, err
	}
	if _, err := binary.Decode(head, binary.LittleEndian, &d.header); err != nil || !Match(head) {
		return raster.Picture{}, raster.Damaged("image type %d with %d bits a pixel", d.Type, d.Depth)
	}
	d.size = (int(d.Depth) + 7) / 8
	if err := d.readPalette(); err != nil {
		return raster.Picture{}, err
	}
	p := raster.Picture{Width: int(d.Width), Height: int(d.Height), Decode: d.decode}
	if d.Descriptor&topDown == 0 {
		p.Origin = bottomUp{}
	}
	p.Format = raster.Byte.Format(d.kind() != typeGrey, d.Depth == 16)
	d.texelSize = p.Format.Block().Bytes
	if d.hasRowsInPlace() && d.Descriptor&rightToLeft == 0 {
		p.ReadRun = d.readRun
	}
	p.NoAlpha = d.Depth == 24 || p.Format == formats.L8
	p.NoteMetadata("tga-metadata", d.metadata())
	p.MinFileSize = int64(p.Width) * int64(p.Height) * int64(d.size)
	if d.Type&typeRuns != 0 {
		p.MinFileSize /= longestRun
	}
	badSize := p.MinFileSize == 0 || p.MinFileSize > r.Size() // which the caller refuses
	if p.NoAlpha || badSize {
		return p, nil
	}
	if d.isPremultiplied() { // then alpha is in use, even if it is 0 everywhere
		p.Alpha = texture.AlphaPremultiplied
		return p, nil
	}
	err := d.noteAlpha(&p)
	return p, err
}

// footer returns zeros for a file without one.
func (d *decoder) footer() (end footer) {
	err := stored.ReadStruct(d.file, max(d.file.Size()-int64(binary.Size(end)), 0), binary.LittleEndian, &end)
	if err != nil || string(end.Signature[:]) != signature {
		return footer{}
	}
	return end
}

// isPremultiplied reads the type of alpha, which ends the extension area.
func (d *decoder) isPremultiplied() bool {
	const extensionSize, premultiplied = 495, 4
	var extension struct {
		Size      uint16
		_         [extensionSize - 3]byte
		AlphaType uint8
	}
	at := int64(d.footer().ExtensionAt)
	if at == 0 || stored.ReadStruct(d.file, at, binary.LittleEndian, &extension) != nil {
		return false
	}
	return extension.Size >= extensionSize && extension.AlphaType == premultiplied
}

// metadata names what the file holds besides its pixels, apart from the stamp of the program that wrote it.
func (d *decoder) metadata() (names []string) {
	if d.kind() == typeMapped {
		names = append(names, "the order of its palette")
	}
	if d.footer().DeveloperAt != 0 {
		names = append(names, "a developer's area")
	}
	return names
}

func (d *decoder) readPalette() error {
	entry := (int(d.MapDepth) + 7) / 8
	at := int64(headerSize + int(d.IDLength))
	length := int64(int(d.HasMap) * int(d.MapLength) * entry)
	d.start = at + length
	if d.kind() != typeMapped {
		return nil
	}
	data, err := raster.Section(d.file, nil, at, length)
	if err != nil {
		return err
	}
	// Every index that a pixel can hold has an entry.
	d.palette = make([]formats.RGBA8, 1<<d.Depth+int(d.MapFirst)+int(d.MapLength))
	for i := range int(d.MapLength) {
		d.palette[int(d.MapFirst)+i] = d.colour(data[i*entry:], d.MapDepth)
	}
	return nil
}

// colour reads a pixel or an entry of the palette, which have blue first.
func (d *decoder) colour(b []byte, depth uint8) formats.RGBA8 {
	switch depth {
	case 32:
		return formats.RGBA8{b[2], b[1], b[0], b[3]}
	case 24:
		return formats.RGBA8{b[2], b[1], b[0], 255}
	}
	v := uint32(binary.LittleEndian.Uint16(b))
	if depth == 15 || d.Descriptor&alphaBits == 0 {
		v |= 1 << 15
	}
	const fiveBits = 0x1f
	return formats.RGBA8{
		raster.Widen(v>>10&fiveBits, 5), raster.Widen(v>>5&fiveBits, 5), raster.Widen(v&fiveBits, 5),
		raster.Widen(v>>15, 1),
	}
}

// errAlphaInUse stops noteAlpha's search early.
var errAlphaInUse = errors.New("alpha is in use")

// noteAlpha goes by the pixels, since writers set the descriptor's alpha bits at random.
func (d *decoder) noteAlpha(p *raster.Picture) error {
	texel := d.texelSize
	unclaimed := d.Depth == 32 && d.Descriptor&alphaBits == 0
	first := -1 // the first pixel's alpha
	row := make([]byte, p.Width*texel)
	err := d.rows(func(_ int, pixels []byte) error {
		d.convert(row, pixels)
		for i := texel - 1; i < len(row); i += texel {
			if first < 0 {
				first = int(row[i])
			}
			if int(row[i]) != first || first != 0 && !unclaimed {
				return errAlphaInUse
			}
		}
		return nil
	})
	switch {
	case err == nil && first == 0:
		p.Alpha = texture.AlphaOpaque
		p.NoteAs(texture.Flaw, "tga-zero-alpha",
			"Alpha is 0 everywhere, which is how some programs write no alpha. "+
				"The picture is shown opaque, and the zeros are kept.")
	case !errors.Is(err, errAlphaInUse):
		return err
	case unclaimed:
		p.Notef("tga-alpha-bits",
			"The header claims no alpha bits, but the fourth channel varies, so it is kept as alpha.")
	}
	return nil
}
