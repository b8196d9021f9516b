// Package pkm reads and writes the .pkm files of Ericsson's and Android's tools: one surface of ETC1, ETC2 or EAC.
package pkm

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Match reports whether a file's first bytes are those of a PKM.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte("PKM ")) }

// header is big-endian.
type header struct {
	Magic                     [4]byte
	Version                   [2]byte
	Type                      uint16
	PaddedWidth, PaddedHeight uint16
	Width, Height             uint16
}

var types = map[uint16]formats.Format{
	0:  formats.ETC1,
	1:  formats.ETC2RGBUnorm,
	3:  formats.ETC2RGBAUnorm,
	4:  formats.ETC2RGBA1Unorm,
	5:  formats.EACR11Unorm,
	6:  formats.EACRG11Unorm,
	7:  formats.EACR11Snorm,
	8:  formats.EACRG11Snorm,
	9:  formats.ETC2RGBSRGB,
	10: formats.ETC2RGBASRGB,
	11: formats.ETC2RGBA1SRGB,
}

// Type writes such files.
var Type = stored.Bare{Name: "PKM", Labels: true, Holds: holds, Header: headerFor}

func typeOf(f formats.Format) (uint16, bool) {
	for number, held := range types {
		if held == f {
			return number, true
		}
	}
	return 0, false
}

func holds(f formats.Format) bool {
	_, known := typeOf(f)
	return known
}

// headerFor gives ETC1 version 1.0, which is all that Android's own tools read.
func headerFor(d texture.Desc) []byte {
	const blockSide = 4
	data := []byte("PKM 20")
	if d.Format == formats.ETC1 {
		data = []byte("PKM 10")
	}
	number, _ := typeOf(d.Format)
	data = binary.BigEndian.AppendUint16(data, number)
	for _, size := range []int{stored.Pad(d.Width, blockSide), stored.Pad(d.Height, blockSide), d.Width, d.Height} {
		data = binary.BigEndian.AppendUint16(data, uint16(size))
	}
	return data
}

// Read parses the header. The blocks stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	t, err := read(r)
	if err != nil {
		return nil, fmt.Errorf("pkm: %w", err)
	}
	return t, nil
}

func read(r *io.SectionReader) (*texture.Texture, error) {
	var h header
	if err := stored.ReadStruct(r, 0, binary.BigEndian, &h); err != nil {
		return nil, err
	}
	d, err := h.describe()
	if err != nil {
		return nil, err
	}
	start := int64(binary.Size(h))
	pitch, rows := d.Format.Layout(int(h.PaddedWidth), int(h.PaddedHeight))
	needed := int64(pitch) * int64(rows)
	if r.Size()-start < needed {
		return nil, fmt.Errorf("%w: %v of %v needs %d bytes after the header, but there are %d",
			texture.ErrCorrupt, d.Extent(0), d.Format, needed, r.Size()-start)
	}
	t, err := Type.Open(r, d, stored.Place{Offset: start, Pitch: pitch})
	if err != nil {
		return nil, err
	}
	if extra := r.Size() - start - needed; extra > 0 {
		t.Meta.NoteAs(texture.Unread, "pkm-trailing",
			"%d bytes follow the picture, and are not read: a PKM describes only one.", extra)
	}
	return t, nil
}

func (h header) describe() (texture.Desc, error) {
	d := texture.Desc{Width: int(h.Width), Height: int(h.Height), Depth: 1, Layers: 1, Levels: 1, Format: types[h.Type]}
	switch version := string(h.Version[:]); {
	case version != "10" && version != "20":
		return d, fmt.Errorf("%w: version %q; the known ones are 10 and 20", texture.ErrUnsupported, version)
	case d.Format == formats.Unknown:
		return d, fmt.Errorf("%w: data type %d", texture.ErrUnsupported, h.Type)
	case h.PaddedWidth < h.Width || h.PaddedHeight < h.Height:
		return d, fmt.Errorf("%w: the picture is %v, but its blocks cover only %dx%d",
			texture.ErrCorrupt, d.Extent(0), h.PaddedWidth, h.PaddedHeight)
	}
	return d, stored.Check(d)
}
