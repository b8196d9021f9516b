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
	s := &inflater{origin: o}
	s.codebook = sync.OnceValues(func() (*basis.Codebook, error) { return o.readCodebook(h) })
	for level, entry := range levels {
		s.levels = append(s.levels, sync.OnceValues(func() ([]byte, error) { return s.inflate(level, entry) }))
	}
	return s
}

func (s *inflater) ReadAt(sub texture.Subresource, dst []byte, offset int64) error {
	data, err := s.levels[sub.Level]()
	if err != nil {
		return err
	}
	start := int64(s.origin.image(sub)) * s.origin.desc.Layout(sub.Level).Bytes
	copy(dst, data[start+offset:])
	return nil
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
		packed := io.NewSectionReader(o.reader, int64(e.Offset), int64(e.Length))
		data, err = unpack(packed, o.scheme, o.levelSize(level))
	}
	if err != nil {
		return nil, fmt.Errorf("ktx: %w: level %d: %w", texture.ErrCorrupt, level, err)
	}
	return data, nil
}

func unpack(packed io.Reader, how scheme, size int64) ([]byte, error) {
	var r io.Reader
	if how == schemeZlib {
		decoder, err := zlib.NewReader(packed)
		if err != nil {
			return nil, err
		}
		r = decoder
	} else {
		const usualWindow = 128 << 20 // of the strongest standard level
		window := uint64(max(size, usualWindow))
		decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(window))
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

// transcode turns a level of BasisLZ into ETC1S blocks.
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
	layout := o.desc.Layout(level)
	images := basis.Level{
		First:  o.slicesBefore(level),
		Count:  o.slicesBefore(level+1) - o.slicesBefore(level),
		Across: layout.Pitch / o.desc.Format.Block().Bytes,
		Down:   layout.Rows,
	}
	if slices.ContainsFunc(o.meta.Pairs, func(p texture.Pair) bool { return p.Key == keyAnimation }) {
		images.Frame = images.Count / o.desc.Layers // each layer is a frame
	}
	data := make([]byte, o.levelSize(level))
	return data, codebook.Transcode(data, packed, images)
}
