// Package ktx reads and writes Khronos textures: KTX 1 in both byte orders, and
// KTX2 plain or with Zstandard, zlib or BasisLZ.
//
// KTX 1 names its format as OpenGL does (glformat.go), and stores its levels largest first, each after its size
// (ktx1.go). KTX2 names it as Vulkan does and describes it again bit by bit (descriptor.go), and has an index of its
// levels (read2.go), each of which may be compressed as a whole (inflate.go, basislz.go).
// Both hold keys and values (pairs.go).
package ktx

import (
	"bytes"
	"fmt"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Version is a generation of the container.
type Version uint8

// The versions.
const (
	Version1 Version = 1
	Version2 Version = 2
)

type identifier [12]byte

func (v Version) identifier() identifier {
	if v == Version1 {
		return identifier([]byte("\xabKTX 11\xbb\r\n\x1a\n"))
	}
	return identifier([]byte("\xabKTX 20\xbb\r\n\x1a\n"))
}

func (v Version) String() string {
	if v == Version1 {
		return "KTX"
	}
	return "KTX2"
}

// Match reports whether a file's first bytes are those of either version.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte("\xabKTX ")) }

// origin is the file that a texture was read from. The readers fill it in step by step.
type origin struct {
	version   Version
	container string // as people are told
	reader    *io.SectionReader
	desc      texture.Desc
	meta      texture.Meta
	source    texture.Source
	scheme    scheme
	colour    colourSpace
	vkFormat  uint32
	channel   uint8 // of the descriptor's first sample, which for UASTC and ETC1S says what the blocks hold
}

func (o *origin) Container() string { return o.container }

// VersionOf returns the version that a texture was read from, or 0.
func VersionOf(t *texture.Texture) Version {
	if o, ok := t.Meta.Origin.(*origin); ok {
		return o.version
	}
	return 0
}

// Read parses the header, repairing what it can. The texels stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	o := &origin{reader: r}
	if err := o.read(); err != nil {
		return nil, fmt.Errorf("ktx: %w", err)
	}
	t, err := texture.FromSource(o.desc, o.source)
	if err != nil {
		return nil, err
	}
	t.Meta = o.meta
	t.Meta.Origin = o
	return t, nil
}

func (o *origin) read() error {
	var id identifier
	if err := stored.ReadFull(o.reader, id[:], 0); err != nil {
		return err
	}
	switch id {
	case Version1.identifier():
		o.version = Version1
		return o.read1()
	case Version2.identifier():
		o.version = Version2
		return o.read2()
	}
	return fmt.Errorf("%w: the identifier is %q", texture.ErrCorrupt, id[:])
}

// shape is the counts that both headers have, in the same order. 0 marks an axis that the texture lacks.
type shape struct{ Width, Height, Depth, Layers, Faces, Levels uint32 }

func shapeOf(d texture.Desc) shape {
	s := shape{Width: uint32(d.Width), Faces: uint32(d.Faces()), Levels: uint32(d.Levels)}
	if d.Kind != texture.Kind1D {
		s.Height = uint32(d.Height)
	}
	if d.Kind == texture.KindVolume {
		s.Depth = uint32(d.Depth)
	}
	if d.Layers > 1 {
		s.Layers = uint32(d.Layers)
	}
	return s
}

// describe fills in all of o.desc but its format.
func (o *origin) describe(s shape) error {
	d := &o.desc
	d.Width = int(s.Width)
	d.Height = max(int(s.Height), 1)
	d.Depth = max(int(s.Depth), 1)
	d.Layers = max(int(s.Layers), 1)
	switch {
	case s.Faces == texture.CubeFaces:
		d.Kind = texture.KindCube
	case s.Faces > 1:
		return fmt.Errorf("%w: %d faces, but a texture has 1 or 6", texture.ErrCorrupt, s.Faces)
	case s.Depth > 0:
		d.Kind = texture.KindVolume
	case s.Height == 0:
		d.Kind = texture.Kind1D
	}
	if s.Faces == 0 {
		o.meta.NoteAs(texture.Flaw, "ktx-faces", "The header's face count is 0, read as 1.")
	}
	d.Levels = min(max(int(s.Levels), 1), d.FullChain())
	switch {
	case s.Levels == 0:
		o.meta.NoteAs(texture.Flaw, "ktx-levels",
			"The header's level count is 0: the file has one level, and asks its loader to generate the rest.")
	case int(s.Levels) > d.Levels:
		o.meta.NoteAs(texture.Flaw, "ktx-levels",
			"The header claims %d levels, but %v has room for %d.", s.Levels, d.Extent(0), d.Levels)
	}
	return stored.Check(*d)
}

// keepLevels settles on the levels that are complete.
func (o *origin) keepLevels(levels int) error {
	if levels == 0 {
		d := o.desc
		return fmt.Errorf("%w: %v of %v needs %d bytes for its top level, but the file has %d in all",
			texture.ErrCorrupt, d.Extent(0), d.Format, o.levelSize(0), o.reader.Size())
	}
	if levels < o.desc.Levels {
		stored.NoteCutShort(&o.meta, "ktx-cut-short", "it holds %d of its %d levels", levels, o.desc.Levels)
	}
	o.desc.Levels = levels
	return nil
}

func (o *origin) facesBefore(face int) int { return stored.FacesBefore(o.meta.Missing, face) }

// images counts the stored subresources of a level.
func (o *origin) images() int { return o.desc.Layers * o.facesBefore(o.desc.Faces()) }

// image returns a subresource's place among those of its level.
func (o *origin) image(s texture.Subresource) int {
	return s.Layer*o.facesBefore(o.desc.Faces()) + o.facesBefore(int(s.Face))
}

func (o *origin) levelSize(level int) int64 { return int64(o.images()) * o.desc.Layout(level).Bytes }

// section reads a part of the file that the header points to.
func (o *origin) section(what string, offset, length uint64) ([]byte, error) {
	if size := uint64(o.reader.Size()); length > 0 && (offset > size || length > size-offset) {
		return nil, fmt.Errorf("%w: %s is %d bytes at %d, but the file has %d",
			texture.ErrCorrupt, what, length, offset, size)
	}
	if err := texture.CheckMemory(int64(length)); err != nil || length == 0 {
		return nil, err
	}
	data := make([]byte, length)
	return data, stored.ReadFull(o.reader, data, int64(offset))
}

// UsesZlib reports whether a texture was read from a KTX2 with zlib supercompression.
func UsesZlib(t *texture.Texture) bool {
	o, ok := t.Meta.Origin.(*origin)
	return ok && o.scheme == schemeZlib
}

// HasUsualPrimaries reports whether a KTX2 of the texture names the primaries that a new one would:
// for Basis Universal, BT.709 with sRGB and none without.
func HasUsualPrimaries(t *texture.Texture) bool {
	return colourSpaceOf(t).Primaries == defaultColourSpace(t.Desc().Format).Primaries
}
