// Package vtf reads and writes the Valve Texture Format of the Source engine, versions 7.0 to 7.5.
//
// A file is a header, a thumbnail, and the images from the smallest level to the largest. From 7.3 on, a list of
// resources after the header says where those two lie, among other data. Frames become a texture's layers.
//
// A texture carries its flags as one of its Meta.Pairs, so that they follow it through edits and conversions.
package vtf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Version is a version of the format.
type Version uint8

// The versions.
const (
	// AutoVersion keeps a file's own. A new file gets 7.2, which every game reads, or 7.4 if it has the sRGB label.
	AutoVersion Version = iota
	Version70
	Version71
	Version72
	Version73
	Version74
	Version75
)

var versions = names.Table[Version]{What: "VTF version", Entries: []names.Entry[Version]{
	{Value: AutoVersion, Name: "auto"},
	{Value: Version70, Name: "7.0"},
	{Value: Version71, Name: "7.1"},
	{Value: Version72, Name: "7.2"},
	{Value: Version73, Name: "7.3"},
	{Value: Version74, Name: "7.4"},
	{Value: Version75, Name: "7.5"},
}}

// Versions returns all but AutoVersion.
func Versions() []Version { return versions.Values()[1:] }

// ParseVersion reads what String writes.
func ParseVersion(text string) (Version, error) { return versions.Parse(text) }

// String returns a number such as "7.4", or "auto".
func (v Version) String() string { return versions.Name(v) }

func (v Version) hasDepth() bool     { return v >= Version72 }
func (v Version) hasResources() bool { return v >= Version73 }
func (v Version) hasSphereMap() bool { return v >= Version71 && v <= Version74 }

const (
	magic        = "VTF\x00"
	consoleMagic = "VTFX"
	majorVersion = 7
)

// Match reports whether a file's first bytes are those of a VTF.
func Match(head []byte) bool {
	return bytes.HasPrefix(head, []byte(magic)) || bytes.HasPrefix(head, []byte(consoleMagic))
}

// header has the fields of the newest version. Older ones end sooner.
type header struct {
	Magic              [4]byte
	Major, Minor       uint32
	Size               uint32 // with the list of resources
	Width, Height      uint16
	Flags              Flags
	Frames, FirstFrame uint16
	_                  [4]byte
	Reflectivity       [3]float32
	_                  [4]byte
	BumpScale          float32
	Format             formatCode
	Levels             uint8
	ThumbnailFormat    formatCode
	ThumbnailWidth     uint8
	ThumbnailHeight    uint8
	Depth              uint16 // from 7.2
	_                  [3]byte
	Resources          uint32 // from 7.3
	_                  [8]byte
}

// Places and sizes in the header.
const (
	flagsAt        = 20
	reflectivityAt = 32
	depthAt        = 63
	resourcesAt    = 80

	headerAlign = 16
)

// noSphereMap is the first frame by which some tools mark a cube of six faces.
const noSphereMap = 0xffff

func (h *header) version() Version { return Version70 + Version(h.Minor) }

// fieldsSize returns how many bytes of the header a version uses, without its resources.
func (v Version) fieldsSize() int64 {
	switch {
	case v.hasResources():
		return resourcesAt
	case v.hasDepth():
		return depthAt + 2
	}
	return depthAt
}

func readHeader(r *io.SectionReader) (*header, error) {
	data := make([]byte, resourcesAt)
	if err := stored.ReadFull(r, data[:max(min(r.Size(), resourcesAt), depthAt)], 0); err != nil {
		return nil, err
	}
	h := &header{}
	if _, err := binary.Decode(data, binary.LittleEndian, h); err != nil {
		return nil, err
	}
	switch {
	case string(h.Magic[:]) == consoleMagic:
		return nil, fmt.Errorf("%w: it is a console's VTF; use the PC game's file", texture.ErrUnsupported)
	case h.Major != majorVersion || h.Minor > uint32(Version75-Version70):
		return nil, fmt.Errorf("%w: version %d.%d; save it as 7.0 to 7.5", texture.ErrUnsupported, h.Major, h.Minor)
	case int64(h.Size) < h.version().fieldsSize() || int64(h.Size) > r.Size():
		return nil, fmt.Errorf("%w: the header gives its size as %d, but needs %d bytes, and the file has %d",
			texture.ErrCorrupt, h.Size, h.version().fieldsSize(), r.Size())
	}
	if !h.version().hasDepth() {
		h.Depth = 1
	}
	if !h.version().hasResources() {
		h.Resources = 0
	}
	return h, nil
}

// bytes returns the header as its version has it, without the list of resources.
func (h *header) bytes() []byte {
	size := h.version().fieldsSize()
	data := make([]byte, stored.Pad(size, headerAlign))
	copy(data, littleEndian(h)[:size])
	return data
}

// littleEndian returns the bytes of a value of fixed size.
func littleEndian[T any](value T) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, value) // only a type without a fixed size fails
	return data
}
