package ktx

import (
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/texture"
)

// inflater is the source of a supercompressed file. A level is inflated when first read, and kept.
type inflater struct {
	origin   *origin
	levels   []func() ([]byte, error)
	codebook func() (*basis.Codebook, error)
}

func newInflater(o *origin, levels []levelEntry, h header2) *inflater {
	s := &inflater{origin: o, codebook: sync.OnceValues(func() (*basis.Codebook, error) { return o.readCodebook(h) })}
	for level, entry := range levels {
		s.levels = append(s.levels, sync.OnceValues(func() ([]byte, error) { return s.inflate(level, entry) }))
	}
	return s
}

func (s *inflater) ReadAt(sub texture.Subresource, dst []byte, offset int64) error {
	data, err := s.levels[sub.Level]()
	if err == nil {
		copy(dst, data[int64(s.origin.image(sub))*s.origin.desc.Layout(sub.Level).Bytes+offset:])
	}
	return err
}

func (s *inflater) inflate(level int, e levelEntry) ([]byte, error) {
	o := s.origin
	if err := texture.CheckMemory(o.desc.Bytes()); err != nil {
		return nil, err
	}
	var data []byte
	var err error
	if o.scheme == schemeBasisLZ {
		data, err = s.transcode(level, e)
	} else {
		data, err = unpack(io.NewSectionReader(o.reader, int64(e.Offset), int64(e.Length)), o.scheme, o.levelSize(level))
	}
	if err != nil {
		return nil, fmt.Errorf("ktx: %w: level %d: %w", texture.ErrCorrupt, level, err)
	}
	return data, nil
}

func unpack(packed io.Reader, how scheme, size int64) ([]byte, error) {
	var r io.Reader
	if how == schemeZlib {
		var err error
		if r, err = zlib.NewReader(packed); err != nil {
			return nil, err
		}
	} else {
		const usualWindow = 128 << 20 // of the strongest standard level
		decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(max(size, usualWindow))))
		if err != nil {
			return nil, err
		}
		defer decoder.Close()
		r = decoder
	}
	data := make([]byte, size)
	if n, err := io.ReadFull(r, data); err != nil {
		return nil, fmt.Errorf("%d of %d bytes inflate: %w", n, size, err)
	}
	_, err := io.Copy(io.Discard, io.LimitReader(r, 1)) // the checksum comes last
	return data, err
}

// slicesBefore counts the images of BasisLZ in the levels above one.
func (o *origin) slicesBefore(level int) (count int) {
	for above := range level {
		count += o.images() * o.desc.Extent(above).Depth
	}
	return count
}

func (o *origin) readCodebook(h header2) (*basis.Codebook, error) {
	global, err := o.section("the BasisLZ data", h.GlobalAt, h.GlobalBytes)
	if err != nil {
		return nil, err
	}
	c, err := basis.Parse(global, o.slicesBefore(o.desc.Levels))
	if err == nil && c.HasAlpha() != o.desc.Format.Has(formats.Alpha) {
		err = fmt.Errorf("the descriptor says %v, and the slices disagree about alpha", o.desc.Format)
	}
	return c, err
}

func (s *inflater) transcode(level int, e levelEntry) ([]byte, error) {
	o := s.origin
	codebook, err := s.codebook()
	if err != nil {
		return nil, err
	}
	packed, err := o.section("the level", e.Offset, e.Length)
	if err != nil {
		return nil, err
	}
	l, first := o.desc.Layout(level), o.slicesBefore(level)
	count, frame := o.slicesBefore(level+1)-first, 0
	if slices.ContainsFunc(o.meta.Pairs, func(p texture.Pair) bool { return p.Key == keyAnimation }) {
		frame = count / o.desc.Layers
	}
	data := make([]byte, o.levelSize(level))
	return data, codebook.Transcode(data, packed, basis.Level{First: first, Count: count, Frame: frame, Across: l.Pitch / o.desc.Format.Block().Bytes, Down: l.Rows})
}
