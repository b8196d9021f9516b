// Package astc reads and writes the bare .astc files of ASTC encoders, and tells HDR blocks in any container.
package astc

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

var magic = [4]byte{0x13, 0xab, 0xa1, 0x5c}

// Type writes such files.
var Type = stored.Bare{Name: "ASTC", Volumes: true, Holds: holds, Header: headerFor}

func holds(f formats.Format) bool {
	return f.Compression() == formats.ASTC || f.Compression() == formats.ASTCHDR
}

func headerFor(d texture.Desc) []byte {
	block := d.Format.Block()
	data := append(magic[:], byte(block.Width), byte(block.Height), 1)
	for _, size := range []int{d.Width, d.Height, d.Depth} {
		data = append(data, byte(size), byte(size>>8), byte(size>>16))
	}
	return data
}

// Match reports whether a file's first bytes are those of an .astc file.
func Match(head []byte) bool { return bytes.HasPrefix(head, magic[:]) }

type header struct {
	Magic                [4]byte
	Block                [3]uint8 // width, height and depth
	Width, Height, Depth uint24
}

// uint24 is a little-endian number of three bytes.
type uint24 [3]uint8

func (n uint24) int() int { return int(n[0]) | int(n[1])<<8 | int(n[2])<<16 }

// Read parses the header. The blocks stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	t, err := read(r)
	if err != nil {
		return nil, fmt.Errorf("astc: %w", err)
	}
	return t, nil
}

func read(r *io.SectionReader) (*texture.Texture, error) {
	var h header
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &h); err != nil {
		return nil, err
	}
	f, err := formats.Parse(fmt.Sprintf("ASTC_%dx%d", h.Block[0], h.Block[1]))
	if err != nil || h.Block[2] > 1 {
		return nil, fmt.Errorf("%w: ASTC with %dx%dx%d blocks",
			texture.ErrUnsupported, h.Block[0], h.Block[1], h.Block[2])
	}
	d := texture.Desc{Width: h.Width.int(), Height: h.Height.int(), Depth: h.Depth.int(), Layers: 1, Levels: 1}
	d.Format = f
	if d.Depth > 1 {
		d.Kind = texture.KindVolume
	}
	if err := stored.Check(d); err != nil {
		return nil, err
	}
	start := int64(binary.Size(h))
	if r.Size()-start < d.Bytes() {
		return nil, fmt.Errorf("%w: %v needs %d bytes after the header, but there are %d",
			texture.ErrCorrupt, d.Extent(0), d.Bytes(), r.Size()-start)
	}
	var meta texture.Meta
	SettleProfile(&d, &meta, io.NewSectionReader(r, start, d.Bytes()))
	t, err := Type.Open(r, d, stored.Place{Offset: start, Pitch: d.Layout(0).Pitch})
	if err == nil {
		t.Meta.Notes = meta.Notes
	}
	return t, err
}
