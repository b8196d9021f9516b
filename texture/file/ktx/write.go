package ktx

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Compression is the supercompression of a KTX2 file to be written.
type Compression uint8

// The choices.
const (
	KeepCompression Compression = iota // as the texture was read; otherwise none, but Zstandard for UASTC
	NoCompression
	Zstandard
)

// Options steer Write.
type Options struct {
	Version     Version // Version2 when zero
	Compression Compression
	Progress    texture.Progress
}

// Holds reports whether a new header of this version can name a format.
func (v Version) Holds(f formats.Format) bool {
	if v == Version1 {
		_, ok := toGL(f)
		return ok
	}
	describable := f.CanDecode() || f.Class() == formats.Compressed
	return f.Vulkan().Name != "" && describable || f.WithSRGB(false) == formats.UASTCUnorm || f.SharesCodebook()
}

// HoldsLook reports whether this version can say a texture's orientation and swizzle. KTX2 allows a cube only one
// orientation.
func (v Version) HoldsLook(t *texture.Texture) bool {
	return v == Version1 || t.Desc().Kind != texture.KindCube || t.Meta.Flip == 0
}

func (o Options) scheme(t *texture.Texture) scheme {
	from, ok := t.Meta.Origin.(*origin)
	switch f := t.Desc().Format; {
	case f.SharesCodebook() && o.Holds(t, f):
		return schemeBasisLZ
	case o.Compression == Zstandard, o.Compression == KeepCompression && FromBasisLZ(t):
		return schemeZstd
	case o.Compression == KeepCompression && isUASTC(t.Desc().Format) && (!ok || !isUASTC(from.desc.Format)):
		return schemeZstd
	case o.Compression == KeepCompression && ok:
		return from.scheme
	}
	return schemeNone
}

// Unchanged reports whether Write would keep the header that the texture was read with.
func Unchanged(t *texture.Texture, o Options) bool {
	from, ok := t.Meta.Origin.(*origin)
	if !ok || (from.version == Version1) != (o.Version == Version1) {
		return false
	}
	switch {
	case t.Desc() != from.desc || !t.Meta.SameFacts(from.meta):
		return false
	case from.version == Version1:
		return true
	case o.scheme(t) != from.scheme:
		return false
	case isUASTC(from.desc.Format) && uastcChannel(t) != from.channel:
		return false
	case from.scheme == schemeNone:
		return true
	}
	// An edit changes the length of a compressed level, and with it the index.
	edited := slices.ContainsFunc(slices.Collect(from.desc.Subresources()), t.Edited)
	return t.Source() == from.source && !edited
}

// Write stores a texture. One that was read from the same version and still has
// its description gives that file again, flaws included, with only the changed texels replaced.
func Write(w io.Writer, t *texture.Texture, o Options) error {
	return WriteContext(context.Background(), w, t, o)
}

// WriteContext is Write that gives up packing BasisLZ when ctx ends.
func WriteContext(ctx context.Context, w io.Writer, t *texture.Texture, o Options) error {
	if o.Version == 0 {
		o.Version = Version2
	}
	from, _ := t.Meta.Origin.(*origin)
	switch f := t.Desc().Format; {
	case Unchanged(t, o):
		if file, plain := from.source.(*stored.File); plain {
			return file.Rewrite(w, t, o.Progress)
		}
		_, err := io.CopyN(w, io.NewSectionReader(from.reader, 0, from.reader.Size()), from.reader.Size())
		return err
	case !o.Holds(t, f):
		return fmt.Errorf("ktx: %w", stored.NoFormat(o.Version.String(), f, o.Version.Holds))
	case o.Version == Version1:
		return write1(w, t, o.Progress)
	}
	return write2(ctx, w, t, o)
}

// flattened returns a shape that KTX2 allows, and the key that says what it stands for: the faces of an incomplete
// cube are layers, and a 1D texture of blocks is a 2D one of one row.
func flattened(t *texture.Texture) (shape, []texture.Pair) {
	s := shapeOf(t.Desc())
	if isRowOfBlocks(t.Desc()) {
		s.Height = 1
		return s, []texture.Pair{{Key: keyOneRow, Value: "true\x00"}}
	}
	if t.Meta.Missing == [texture.CubeFaces]bool{} {
		return s, nil
	}
	var present, count uint32
	for face, missing := range t.Meta.Missing {
		if !missing {
			present |= 1 << face
			count++
		}
	}
	s.Faces = 1
	s.Layers = count * uint32(t.Desc().Layers)
	return s, []texture.Pair{{Key: keyIncomplete, Value: string([]byte{byte(present)})}}
}

func isRowOfBlocks(d texture.Desc) bool {
	return d.Kind == texture.Kind1D && d.Format.Class() == formats.Compressed
}

// Check reports a texture that a new header of the version asked for cannot describe, whatever its format is called.
func Check(t *texture.Texture, o Options) error {
	d := t.Desc()
	if o.Version != Version1 && d.Kind == texture.KindVolume && d.Format.Class() == formats.Depth && !Unchanged(t, o) {
		return fmt.Errorf("ktx: %w: KTX2 has no volumes of depth or stencil; convert it with --format %v",
			texture.ErrUnsupported, d.Format.Wide())
	}
	return nil
}

func write2(ctx context.Context, w io.Writer, t *texture.Texture, o Options) error {
	if err := Check(t, o); err != nil {
		return err
	}
	d := t.Desc()
	shape, shapePairs := flattened(t)
	described := descriptorBytes(t)
	pairs := pairBytes(Version2, t, shapePairs...)
	h := header2{
		Identifier:      Version2.identifier(),
		Format:          d.Format.Vulkan().Value,
		TypeSize:        uint32(typeSize(d.Format)),
		Shape:           shape,
		Scheme:          o.scheme(t),
		DescriptorAt:    uint32(header2Size + levelEntrySize*d.Levels),
		DescriptorBytes: uint32(len(described)),
		PairBytes:       uint32(len(pairs)),
	}
	if from, ok := t.Meta.Origin.(*origin); ok && from.desc.Format == d.Format && isPackedBytes(from.vkFormat) {
		h.Format = from.vkFormat
		h.TypeSize = uint32(d.Format.Block().Bytes)
	}
	h.PairsAt = h.DescriptorAt + h.DescriptorBytes
	var index []levelEntry
	var global []byte
	var packed [][]byte
	var err error
	if h.Scheme == schemeBasisLZ {
		index, global, packed, err = packLevels(ctx, t, &h, o.Progress)
	} else {
		index, packed, err = placeLevels(t, h, o.Progress)
	}
	if err != nil {
		return err
	}
	// Append fails only for a type without a fixed size.
	head, _ := binary.Append(nil, binary.LittleEndian, h)
	head, _ = binary.Append(head, binary.LittleEndian, index)
	at := uint64(h.PairsAt + h.PairBytes)
	if global != nil {
		global = append(make([]byte, h.GlobalAt-at), global...)
		at += uint64(len(global))
	}
	if err := stored.WriteAll(w, head, described, pairs, global); err != nil {
		return err
	}
	for level, entry := range slices.Backward(index) {
		padding := make([]byte, entry.Offset-at)
		if err := stored.WriteAll(w, padding, packed[level]); err != nil {
			return err
		}
		if h.Scheme == schemeNone {
			if err := copyLevel(w, t, level, Version2); err != nil {
				return err
			}
		}
		at = entry.Offset + entry.Length
	}
	return nil
}

// colourSpaceOf keeps what the old descriptor said, for as long as the format is the same.
func colourSpaceOf(t *texture.Texture) colourSpace {
	f := t.Desc().Format
	if from, ok := t.Meta.Origin.(*origin); ok && from.desc.Format == f && from.colour != (colourSpace{}) {
		return from.colour
	}
	return defaultColourSpace(f)
}

// placeLevels lays the levels out smallest first, and returns them compressed if they are to be.
func placeLevels(t *texture.Texture, h header2, progress texture.Progress) ([]levelEntry, [][]byte, error) {
	d := t.Desc()
	index := make([]levelEntry, d.Levels)
	packed := make([][]byte, d.Levels)
	align := int64(d.Format.Block().Bytes) // a level starts on a multiple of both its blocks and 4
	for align%4 != 0 {
		align *= 2
	}
	at := int64(h.PairsAt + h.PairBytes)
	for level := d.Levels - 1; level >= 0; level-- {
		size := d.Layout(level).Bytes * int64(max(h.Shape.Layers, 1)*h.Shape.Faces)
		length := size
		if h.Scheme == schemeNone {
			at = stored.Pad(at, align)
		} else {
			data, err := deflate(t, level, size, h.Scheme)
			if err != nil {
				return nil, nil, err
			}
			packed[level] = data
			length = int64(len(data))
			progress.Report(float64(size) / float64(d.Bytes()))
		}
		index[level] = levelEntry{Offset: uint64(at), Length: uint64(length), Inflated: uint64(size)}
		at += length
	}
	return index, packed, nil
}

func deflate(t *texture.Texture, level int, size int64, how scheme) ([]byte, error) {
	var out bytes.Buffer
	var w io.WriteCloser = zlib.NewWriter(&out)
	if how == schemeZstd {
		encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBetterCompression))
		if err != nil {
			return nil, err
		}
		encoder.ResetContentSize(&out, size)
		w = encoder
	}
	err := errors.Join(copyLevel(w, t, level, Version2), w.Close())
	return out.Bytes(), err
}
