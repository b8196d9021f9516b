// Package tga reads and writes Truevision TGA pictures.
package tga

import (
	"bufio"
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

var pictures = raster.Type{Name: "TGA", Parse: parse}

// Match reports whether a file's first bytes make sense as a TGA header, which has no signature.
func Match(head []byte) bool {
	var h header
	if _, err := binary.Decode(head, binary.LittleEndian, &h); err != nil || h.HasMap > 1 {
		return false
	}
	colour := []uint8{15, 16, 24, 32}
	switch h.Type &^ typeRuns {
	case typeColour:
		return slices.Contains(colour, h.Depth)
	case typeMapped:
		return h.HasMap == 1 && slices.Contains(colour, h.MapDepth) && (h.Depth == 8 || h.Depth == 16)
	}
	return h.Type&^typeRuns == typeGrey && (h.Depth == 8 || h.Depth == 16)
}

// Stat describes a file, reading only as far as the first pixel that has any alpha.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as luminance or RGBA. Alpha that is 0 throughout is kept, and marked AlphaOpaque.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

// bottomUp is the origin of a file that has its bottom row first.
type bottomUp struct{}

func (bottomUp) Container() string { return "TGA" }

// WasBottomUp reports whether a texture came from a TGA with its bottom row first.
func WasBottomUp(t *texture.Texture) bool { return t.Meta.Origin == bottomUp{} }

type decoder struct {
	header
	file    *io.SectionReader
	start   int64
	size    int // of a pixel
	palette []formats.RGBA8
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
	p.Format = raster.Byte.Format(d.Type&^typeRuns != typeGrey, d.Depth == 16)
	p.NoAlpha = d.Depth == 24 || p.Format == formats.L8
	p.NoteMetadata("tga-metadata", d.metadata())
	if p.Least = int64(p.Width) * int64(p.Height) * int64(d.size); d.Type&typeRuns != 0 {
		p.Least /= longestRun
	}
	if p.Format == formats.L8 || d.Depth == 24 || p.Least == 0 || p.Least > r.Size() {
		return p, nil
	}
	return p, d.noteAlpha(&p)
}

// metadata names what the file holds besides its pixels, apart from the stamp of the program that wrote it.
func (d *decoder) metadata() (names []string) {
	if d.Type&^typeRuns == typeMapped {
		names = append(names, "the order of its palette")
	}
	var footer struct {
		ExtensionAt, DeveloperAt uint32
		Signature                [18]byte
	}
	err := stored.ReadStruct(d.file, max(d.file.Size()-int64(binary.Size(footer)), 0), binary.LittleEndian, &footer)
	if err == nil && string(footer.Signature[:]) == signature && footer.DeveloperAt != 0 {
		names = append(names, "a developer's area")
	}
	return names
}

func (d *decoder) readPalette() error {
	entry := (int(d.MapDepth) + 7) / 8
	at, length := int64(headerSize+int(d.IDLength)), int64(int(d.HasMap)*int(d.MapLength)*entry)
	if d.start = at + length; d.Type&^typeRuns != typeMapped {
		return nil
	}
	data, err := raster.Section(d.file, nil, at, length)
	if err != nil {
		return err
	}
	d.palette = make([]formats.RGBA8, 1<<d.Depth+int(d.MapFirst)+int(d.MapLength))
	for i := range int(d.MapLength) {
		d.palette[int(d.MapFirst)+i] = d.colour(data[i*entry:], d.MapDepth)
	}
	return nil
}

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
	return formats.RGBA8{raster.Widen(v>>10&31, 5), raster.Widen(v>>5&31, 5), raster.Widen(v&31, 5), raster.Widen(v>>15, 1)}
}

// noteAlpha goes by the pixels, since writers set the descriptor's alpha bits at random.
func (d *decoder) noteAlpha(p *raster.Picture) error {
	texel, first := p.Format.Block().Bytes, -1
	unclaimed, settled := d.Depth == 32 && d.Descriptor&alphaBits == 0, errors.New("settled")
	row := make([]byte, p.Width*texel)
	err := d.rows(func(_ int, pixels []byte) error {
		d.convert(row, pixels)
		for i := texel - 1; i < len(row); i += texel {
			if first < 0 {
				first = int(row[i])
			}
			if int(row[i]) != first || first != 0 && !unclaimed {
				return settled
			}
		}
		return nil
	})
	switch {
	case err == nil && first == 0:
		p.Alpha = texture.AlphaOpaque
		p.NoteAs(texture.Flaw, "tga-zero-alpha", "Alpha is 0 everywhere, which is how some programs write no alpha. The picture is shown opaque, and the zeros are kept.")
	case !errors.Is(err, settled):
		return err
	case unclaimed:
		p.Notef("tga-alpha-bits", "The header claims no alpha bits, but the fourth channel varies, so it is kept as alpha.")
	}
	return nil
}

func (d *decoder) decode(dst formats.Image) error {
	err := d.rows(func(y int, pixels []byte) error {
		if d.Descriptor&topDown == 0 {
			y = dst.Height - 1 - y
		}
		d.convert(raster.Row(dst, y), pixels)
		return nil
	})
	if err == nil && d.Descriptor&rightToLeft != 0 {
		return dst.Mirror(true, false)
	}
	return err
}

func (d *decoder) convert(dst, pixels []byte) {
	if d.Type&^typeRuns == typeGrey {
		copy(dst, pixels)
		return
	}
	if d.palette == nil && d.Depth == 32 { // the commonest kind, two pixels at a time
		for ; len(pixels) >= 8 && len(dst) >= 8; dst, pixels = dst[8:], pixels[8:] {
			const low = 0xff<<32 | 0xff
			v := binary.LittleEndian.Uint64(pixels)
			binary.LittleEndian.PutUint64(dst, v&(low<<8|low<<24)|v&low<<16|v>>16&low)
		}
	}
	for x := range len(pixels) / d.size {
		out, in := (*formats.RGBA8)(dst[4*x:]), pixels[x*d.size:]
		switch {
		case d.palette == nil:
			*out = d.colour(in, d.Depth)
		case d.size == 1:
			*out = d.palette[in[0]]
		default:
			*out = d.palette[binary.LittleEndian.Uint16(in)]
		}
	}
}

// rows hands over the stored pixels of each row. A run may cross rows.
func (d *decoder) rows(use func(y int, pixels []byte) error) error {
	in, length := raster.From(d.file, d.start), int(d.Width)*d.size
	row := make([]byte, 0, length+longestRun*d.size)
	for y := range int(d.Height) {
		var err error
		if d.Type&typeRuns == 0 {
			row = row[:length]
			_, err = io.ReadFull(in, row)
		}
		for len(row) < length && err == nil {
			row, err = appendPacket(row, in, d.size)
		}
		if err == nil {
			err = use(y, row[:length])
		}
		if err != nil {
			return err
		}
		row = row[:copy(row, row[length:])]
	}
	return nil
}

func appendPacket(row []byte, in *bufio.Reader, size int) ([]byte, error) {
	packet, err := in.ReadByte()
	if err != nil {
		return row, err
	}
	start := len(row)
	row = row[:start+(int(packet%longestRun)+1)*size]
	given := len(row)
	if packet >= longestRun {
		given = start + size
	}
	_, err = io.ReadFull(in, row[start:given])
	for given < len(row) {
		given += copy(row[given:], row[start:given])
	}
	return row, err
}
