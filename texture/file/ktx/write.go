package ktx

import (
	"bytes"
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
	KeepCompression Compression = iota // as the texture was read; otherwise none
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
	return f.Vulkan().Name != "" && (f.CanDecode() || f.Class() == formats.Compressed) || f.WithSRGB(false) == formats.UASTCUnorm
}

func (o Options) scheme(t *texture.Texture) scheme {
	from, ok := t.Meta.Origin.(*origin)
	switch {
	case o.Compression == Zstandard:
		return schemeZstd
	case o.Compression == KeepCompression && ok:
		return from.scheme
	}
	return schemeNone
}

// Unchanged reports whether Write would keep the header that the texture was read with.
func Unchanged(t *texture.Texture, o Options) bool {
	from, ok := t.Meta.Origin.(*origin)
	if !ok || (from.version == Version1) != (o.Version == Version1) || t.Desc() != from.desc || !t.Meta.SameFacts(from.meta) {
		return false
	}
	if from.version == Version1 || o.scheme(t) == from.scheme && from.scheme == schemeNone {
		return true
	}
	return o.scheme(t) == from.scheme && t.Source() == from.source && !slices.ContainsFunc(slices.Collect(from.desc.Subresources()), t.Edited)
}

// Write stores a texture. One that was read from the same version and still has
// its description gives that file again, flaws included, with only the changed texels replaced.
func Write(w io.Writer, t *texture.Texture, o Options) error {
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
	case !o.Version.Holds(f):
		return fmt.Errorf("ktx: %w", stored.NoFormat(o.Version.String(), f, o.Version.Holds))
	case o.Version == Version1:
		return write1(w, t, o.Progress)
	}
	return write2(w, t, o)
}

// flattened returns the shape of a texture, in which the faces of an incomplete cube are layers, and the key that says so.
func flattened(t *texture.Texture) (shape, []texture.Pair) {
	s := shapeOf(t.Desc())
	if t.Meta.Missing == [texture.CubeFaces]bool{} {
		return s, nil
	}
	var present, count uint32
	for face, missing := range t.Meta.Missing {
		if !missing {
			present, count = present|1<<face, count+1
		}
	}
	s.Faces, s.Layers = 1, count*uint32(t.Desc().Layers)
	return s, []texture.Pair{{Key: keyIncomplete, Value: string([]byte{byte(present)})}}
}

func write2(w io.Writer, t *texture.Texture, o Options) error {
	d := t.Desc()
	h := header2{Identifier: Version2.identifier(), Format: d.Format.Vulkan().Value, TypeSize: uint32(typeSize(d.Format)), Scheme: o.scheme(t)}
	if h.Scheme == schemeBasisLZ { // which we do not encode
		h.Scheme = schemeZstd
	}
	colour := defaultColourSpace(d.Format)
	if from, ok := t.Meta.Origin.(*origin); ok && from.desc.Format == d.Format && from.colour != (colourSpace{}) {
		colour = from.colour
	}
	var more []texture.Pair
	h.Shape, more = flattened(t)
	described, pairs := descriptorBytes(d.Format, colour, t.Premultiplied()), pairBytes(Version2, t, more...)
	h.DescriptorAt, h.DescriptorBytes = uint32(header2Size+levelEntrySize*d.Levels), uint32(len(described))
	h.PairsAt, h.PairBytes = h.DescriptorAt+h.DescriptorBytes, uint32(len(pairs))

	index, packed, err := placeLevels(t, h, o.Progress)
	if err != nil {
		return err
	}
	err = errors.Join(binary.Write(w, binary.LittleEndian, h), binary.Write(w, binary.LittleEndian, index), writeAll(w, described, pairs))
	at := uint64(h.PairsAt + h.PairBytes)
	for level := d.Levels - 1; level >= 0 && err == nil; level-- {
		if err = writeAll(w, make([]byte, index[level].Offset-at), packed[level]); err == nil && h.Scheme == schemeNone {
			err = copyLevel(w, t, level, 1, true)
		}
		at = index[level].Offset + index[level].Length
	}
	return err
}

func writeAll(w io.Writer, parts ...[]byte) error {
	_, err := w.Write(slices.Concat(parts...))
	return err
}

// placeLevels lays the levels out smallest first, and returns them compressed if they are to be.
func placeLevels(t *texture.Texture, h header2, progress texture.Progress) ([]levelEntry, [][]byte, error) {
	d := t.Desc()
	index, packed := make([]levelEntry, d.Levels), make([][]byte, d.Levels)
	align := int64(d.Format.Block().Bytes)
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
			var err error
			if packed[level], err = deflate(t, level, size, h.Scheme); err != nil {
				return nil, nil, err
			}
			length = int64(len(packed[level]))
			progress.Report(float64(size) / float64(d.Bytes()))
		}
		index[level] = levelEntry{uint64(at), uint64(length), uint64(size)}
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
	err := errors.Join(copyLevel(w, t, level, 1, true), w.Close())
	return out.Bytes(), err
}
