// Package astc reads the bare .astc files that ASTC encoders write.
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

// Match reports whether a file's first bytes are those of an .astc file.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte{0x13, 0xab, 0xa1, 0x5c}) }

type header struct {
	Magic [4]byte
	Block [3]uint8
	Size  [3][3]uint8
}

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
		return nil, fmt.Errorf("%w: ASTC with %dx%dx%d blocks", texture.ErrUnsupported, h.Block[0], h.Block[1], h.Block[2])
	}
	size := func(axis int) int { b := h.Size[axis]; return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 }
	d := texture.Desc{Width: size(0), Height: size(1), Depth: size(2), Layers: 1, Levels: 1, Format: f}
	if d.Depth > 1 {
		d.Kind = texture.KindVolume
	}
	if err := stored.Check(d); err != nil {
		return nil, err
	}
	start := int64(binary.Size(h))
	if r.Size()-start < d.Bytes() {
		return nil, fmt.Errorf("%w: %v needs %d bytes after the header, but there are %d", texture.ErrCorrupt, d.Extent(0), d.Bytes(), r.Size()-start)
	}
	t, err := texture.FromSource(d, &stored.File{Reader: r, Desc: d, Locate: func(texture.Subresource) (stored.Place, bool) {
		return stored.Place{Offset: start, Pitch: d.Layout(0).Pitch}, true
	}})
	if err == nil {
		t.Meta.Origin = stored.Name("ASTC")
	}
	return t, err
}
