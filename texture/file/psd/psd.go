// Package psd reads the merged image of Photoshop's PSD and PSB files.
//
// A header and three sections (a palette, resources and layers) come before that image, which is stored a channel at a
// time. The layers are not read: they only tell whether the image's alpha is transparency.
package psd

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/icc"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

type header struct {
	Magic         [4]byte
	Version       uint16 // 2 for PSB, whose lengths are twice as wide
	_             [6]byte
	Channels      uint16
	Height, Width uint32
	Depth         uint16
	Mode          mode
}

type mode uint16

const (
	modeBitmap mode = iota
	modeGrey
	modeIndexed
	modeRGB
	modeCMYK
	modeDuotone mode = 8
	modeLab     mode = 9
)

// colourChannels counts the channels before alpha.
var colourChannels = map[mode]int{
	modeBitmap: 1, modeGrey: 1, modeIndexed: 1, modeRGB: 3, modeCMYK: 4, modeDuotone: 1, modeLab: 3,
}

const paletteEntries = 256

// samples is by the bits of a channel.
var samples = map[uint16]raster.Sample{1: raster.Byte, 8: raster.Byte, 16: raster.Word, 32: raster.Single}

var pictures = raster.Type{Name: "PSD", Parse: parse}

// Match reports whether a file's first bytes are those of a Photoshop document.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte("8BPS")) }

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes the merged image. The first channel after the colours is alpha.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

type decoder struct {
	header
	file        *io.SectionReader
	sample      raster.Sample
	colours     int
	alpha       bool
	palette     []byte // all reds, all greens, all blues
	transparent bool   // alpha is the layers' transparency, not a channel of its own
	pixelsAt    int64
	recolour    raster.Recolouring // nil where the samples are the colours
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	d := &decoder{file: r}
	if err := d.readHeader(); err != nil {
		return raster.Picture{}, err
	}
	p := raster.Picture{Width: int(d.Width), Height: int(d.Height), Decode: d.decode}
	p.Format = d.sample.Format(d.colours > 1 || d.Mode == modeIndexed, d.alpha)
	p.MinFileSize = int64(d.Width) * int64(d.Height) / 8 * int64(d.Depth) * int64(d.colours) / raster.PackBitsRatio
	p.NoAlpha = !d.alpha
	if read := d.colours + 1; int(d.Channels) > read {
		p.NoteAs(texture.Unread, "psd-channels",
			"The file has %d channels, of which the first %d are read.", d.Channels, read)
	}
	err := d.readSections(&p)
	return p, err
}

func (d *decoder) readHeader() error {
	if err := stored.ReadStruct(d.file, 0, binary.BigEndian, &d.header); err != nil {
		return err
	}
	var known bool
	d.sample, known = samples[d.Depth]
	d.colours = colourChannels[d.Mode]
	d.alpha = int(d.Channels) > d.colours && d.Mode != modeIndexed
	known = known && (d.Mode != modeIndexed || d.Depth == 8)
	switch {
	case d.colours == 0:
		return raster.Unsupported("Multichannel, or another colour mode (%d); save it as RGB or Grayscale", d.Mode)
	case !known || d.Version < 1 || d.Version > 2 || int(d.Channels) < d.colours:
		return raster.Damaged("version %d with %d channels of %d bits in colour mode %d",
			d.Version, d.Channels, d.Depth, d.Mode)
	}
	return nil
}

// span is where a section's data lies.
type span struct{ at, length int64 }

func (s span) end() int64 { return s.at + s.length }

// section finds the section at an offset, which starts with its length in some bytes.
func (d *decoder) section(at, lengthSize int64) (span, error) {
	field, err := raster.Section(d.file, nil, at, lengthSize)
	if err != nil {
		return span{}, err
	}
	at += lengthSize
	length := bigEndian(field)
	if length > uint64(d.file.Size()-at) {
		return span{}, raster.Damaged("a section is %d bytes at %d, but the file has %d", length, at, d.file.Size())
	}
	return span{at: at, length: int64(length)}, nil
}

func bigEndian(field []byte) (n uint64) {
	for _, b := range field {
		n = n<<8 | uint64(b)
	}
	return n
}

// readSections steps over the palette, the resources and the layers, and takes what it needs from each.
func (d *decoder) readSections(p *raster.Picture) error {
	const lengthSize = 4
	palette, err := d.section(int64(binary.Size(d.header)), lengthSize)
	if err == nil && d.Mode == modeIndexed {
		d.palette, err = raster.Section(d.file, nil, palette.at, 3*paletteEntries)
	}
	if err != nil {
		return err
	}
	resources, err := d.section(palette.end(), lengthSize)
	if err != nil {
		return err
	}
	found := findResources(d.file, resources)
	d.readColours(p, d.resource(found[profileResource], icc.MaxSize))
	version := d.resource(found[versionResource], mergedFlagAt+1)
	if len(version) > mergedFlagAt && version[mergedFlagAt] == 0 {
		p.NoteAs(texture.Unread, "psd-not-merged",
			"The file was saved without Maximize Compatibility, so its merged image is blank.")
	}
	layers, err := d.section(resources.end(), lengthSize*int64(d.Version))
	if err != nil {
		return err
	}
	d.transparent = d.isTransparent(layers)
	if d.transparent && d.alpha {
		p.Notef("psd-matte",
			"Photoshop merges transparent layers over white. "+
				"That white is taken out, unless some pixel is too dark to hold it.")
	}
	d.pixelsAt = layers.end()
	return nil
}

// isTransparent looks for a negative layer count, or where deeper documents keep their layers, for a tag.
func (d *decoder) isTransparent(layers span) bool {
	const searched, countSize = 256, 2
	start := make([]byte, min(layers.length, searched))
	lengthSize := 4 * int(d.Version)
	if len(start) < lengthSize+countSize || stored.ReadFull(d.file, start, layers.at) != nil {
		return false
	}
	if bigEndian(start[:lengthSize]) > 0 {
		return int16(binary.BigEndian.Uint16(start[lengthSize:])) < 0
	}
	return bytes.Contains(start, []byte("8BIMMt"))
}

// readColours settles how samples become colours, and which space those are in.
func (d *decoder) readColours(p *raster.Picture, profile []byte) {
	switch {
	case d.Mode == modeCMYK:
		fromInks := p.FromInks("psd-cmyk", profile)
		d.recolour = func(texels []formats.RGBA) {
			for i, t := range texels { // inks are stored as the light that they leave
				texels[i] = formats.RGBA{1 - t[0], 1 - t[1], 1 - t[2], 1 - t[3]}
			}
			fromInks(texels)
		}
	case d.Mode == modeLab:
		d.recolour = p.FromLab("psd-lab", d.sample)
	case profile != nil:
		p.SetProfile("psd-profile", profile)
	}
}

// The resources that are read.
const (
	profileResource = 1039
	versionResource = 1057

	mergedFlagAt = 4 // in the version record
)

// resource returns up to most of a resource's bytes, or nil if it is absent or damaged.
func (d *decoder) resource(s span, most int64) []byte {
	data, _ := raster.Section(d.file, nil, s.at, min(s.length, most))
	return data
}

// findResources returns where the data of each is, by its number.
func findResources(r io.ReaderAt, resources span) map[uint16]span {
	const mostResources, nameAt, lengthSize = 1000, 6, 4
	found := map[uint16]span{}
	at := resources.at
	for range mostResources {
		var head struct {
			Magic      [4]byte
			ID         uint16
			NameLength uint8
		}
		var length uint32
		if at >= resources.end() || stored.ReadStruct(r, at, binary.BigEndian, &head) != nil {
			break
		}
		at += nameAt + stored.Pad(int64(head.NameLength)+1, 2)
		if stored.ReadStruct(r, at, binary.BigEndian, &length) != nil {
			break
		}
		found[head.ID] = span{at: at + lengthSize, length: int64(length)}
		at += lengthSize + stored.Pad(int64(length), 2)
	}
	return found
}
