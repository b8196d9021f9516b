package ktx

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// One surface of a supercompressed file, for a thumbnail: a level of a large array is too much to inflate for that.

// InflatedFor returns how many bytes InflateSurface has to produce for a surface, those before it included.
func (s *inflater) InflatedFor(surface texture.Surface) int64 {
	size := s.origin.desc.Layout(surface.Level).SlicePitch
	if s.origin.scheme == schemeBasisLZ {
		return size
	}
	return int64(s.origin.surfacesBefore(surface)+1) * size
}

// InflateSurface returns the stored bytes of a surface that the texture has, and keeps nothing. It stops at the
// surface's end, so it sees no checksum. Of a BasisLZ video it can give only key frames, such as the first.
func (s *inflater) InflateSurface(surface texture.Surface) ([]byte, error) {
	o := s.origin
	size := o.desc.Layout(surface.Level).SlicePitch
	if err := texture.CheckMemory(size); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	if o.meta.Missing[surface.Face] {
		return data, nil
	}
	var level levelEntry
	err := stored.ReadStruct(o.reader, header2Size+levelEntrySize*int64(surface.Level), binary.LittleEndian, &level)
	if err != nil {
		return nil, err
	}
	if o.scheme == schemeBasisLZ {
		err = s.transcodeSurface(data, surface, level)
	} else {
		err = o.unpackSurface(data, surface, level)
	}
	if err != nil {
		return nil, fmt.Errorf("ktx: %w: level %d: %w", texture.ErrCorrupt, surface.Level, err)
	}
	return data, nil
}

// surfacesBefore returns a surface's place among those of its level.
func (o *origin) surfacesBefore(s texture.Surface) int {
	return o.image(s.Subresource)*o.desc.Extent(s.Level).Depth + s.Slice
}

func (o *origin) unpackSurface(dst []byte, s texture.Surface, level levelEntry) error {
	r, err := o.openLevel(s.Level, level)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }() // it only frees memory
	if _, err := io.CopyN(io.Discard, r, int64(o.surfacesBefore(s))*int64(len(dst))); err != nil {
		return err
	}
	_, err = io.ReadFull(r, dst)
	return err
}

func (o *origin) openLevel(level int, e levelEntry) (io.ReadCloser, error) {
	packed := io.NewSectionReader(o.reader, int64(e.Offset), int64(e.Length))
	if o.scheme == schemeZlib {
		return zlib.NewReader(packed)
	}
	const usualWindow = 128 << 20 // of the strongest standard level
	window := max(min(o.levelSize(level), texture.MemoryBudget()), usualWindow)
	r, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(window)))
	if err != nil {
		return nil, err
	}
	return r.IOReadCloser(), nil
}

func (s *inflater) transcodeSurface(dst []byte, surface texture.Surface, level levelEntry) error {
	o := s.origin
	codebook, err := s.codebook()
	if err != nil {
		return err
	}
	index := o.slicesBefore(surface.Level) + o.surfacesBefore(surface)
	end, err := o.endOfImage(index)
	if err != nil {
		return err
	}
	packed, err := o.section("the level", level.Offset, min(end, level.Length))
	if err != nil {
		return err
	}
	layout := o.desc.Layout(surface.Level)
	across := layout.Pitch / o.desc.Format.Block().Bytes
	return codebook.Transcode(dst, packed, basis.Level{First: index, Count: 1, Across: across, Down: layout.Rows})
}

// endOfImage returns how far into its level an image of BasisLZ reaches, from the table in the global data.
func (o *origin) endOfImage(index int) (uint64, error) {
	const globalHeaderSize, imageEntrySize = 20, 20
	var h header2
	if err := stored.ReadStruct(o.reader, 0, binary.LittleEndian, &h); err != nil {
		return 0, err
	}
	var entry struct{ Flags, ColourAt, ColourBytes, AlphaAt, AlphaBytes uint32 }
	at := int64(h.GlobalAt) + globalHeaderSize + imageEntrySize*int64(index)
	err := stored.ReadStruct(o.reader, at, binary.LittleEndian, &entry)
	return max(uint64(entry.ColourAt)+uint64(entry.ColourBytes), uint64(entry.AlphaAt)+uint64(entry.AlphaBytes)), err
}
