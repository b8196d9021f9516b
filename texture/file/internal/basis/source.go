package basis

import (
	"fmt"
	"io"
	"sync"

	etc1s "github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// source reads the blocks of a file. ETC1S is unpacked a level of an image at a time, and kept.
type source struct {
	reader *io.SectionReader
	header header
	desc   texture.Desc
	images []image

	codebook func() (*etc1s.Codebook, error)
	unpacked sync.Map // of a run to a func() ([]byte, error)
}

// run is the same level of some images that are unpacked together: one, or all the frames of a video.
type run struct{ level, first, count int }

func newSource(r *io.SectionReader, h header, d texture.Desc, images []image) (*source, error) {
	s := &source{reader: r, header: h, desc: d, images: images[:d.Layers*d.Faces()*d.Depth]}
	if h.Coding != codingETC1S {
		return s, nil
	}
	for _, p := range h.codebookParts() {
		if err := p.within(r.Size()); err != nil {
			return nil, err
		}
	}
	s.codebook = sync.OnceValues(s.readCodebook)
	return s, nil
}

func (h header) codebookParts() [3]part {
	return [3]part{
		{"the codebook of endpoints", int64(h.Endpoints.At), int64(h.Endpoints.Bytes.int())},
		{"the codebook of selectors", int64(h.Selectors.At), int64(h.Selectors.Bytes.int())},
		{"the Huffman tables", int64(h.TablesAt), int64(h.TablesBytes)},
	}
}

// ReadAt implements texture.Source. The slices of a volume are images of their own.
func (s *source) ReadAt(sub texture.Subresource, dst []byte, offset int64) error {
	size := s.desc.Layout(sub.Level).SlicePitch
	for len(dst) > 0 {
		index := sub.Layer*s.desc.Faces() + int(sub.Face) + int(offset/size)
		count := min(int64(len(dst)), size-offset%size)
		if err := s.readImage(index, sub.Level, dst[:count], offset%size); err != nil {
			return err
		}
		dst = dst[count:]
		offset += count
	}
	return nil
}

func (s *source) readImage(index, level int, dst []byte, offset int64) error {
	if s.header.Coding != codingETC1S {
		return stored.ReadFull(s.reader, dst, int64(s.images[index][level][0].At)+offset)
	}
	r := s.runOf(index, level)
	once, _ := s.unpacked.LoadOrStore(r, sync.OnceValues(func() ([]byte, error) { return s.unpack(r) }))
	data, err := once.(func() ([]byte, error))()
	if err == nil {
		copy(dst, data[int64(index-r.first)*s.desc.Layout(level).SlicePitch+offset:])
	}
	return err
}

func (s *source) runOf(index, level int) run {
	if s.header.Type == typeVideo { // a frame builds on the one before
		return run{level: level, count: len(s.images)}
	}
	return run{level: level, first: index, count: 1}
}

func (s *source) readCodebook() (*etc1s.Codebook, error) {
	var data [3][]byte
	for i, p := range s.header.codebookParts() {
		var err error
		data[i], err = p.read(s.reader)
		if err != nil {
			return nil, fmt.Errorf("basis: %w", err)
		}
	}
	book, err := etc1s.NewCodebook(etc1s.Sections{
		EndpointCount: s.header.Endpoints.Entries, SelectorCount: s.header.Selectors.Entries,
		Endpoints: data[0], Selectors: data[1], Tables: data[2],
	})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", texture.ErrCorrupt, err)
	}
	return book, nil
}

// unpack returns the ETC1 blocks of a run.
func (s *source) unpack(r run) ([]byte, error) {
	if err := texture.CheckMemory(s.desc.Bytes()); err != nil {
		return nil, err
	}
	book, err := s.codebook()
	if err != nil {
		return nil, err
	}
	frames := make([]etc1s.Frame, r.count)
	for i := range frames {
		l := s.images[r.first+i][r.level]
		frames[i].Predicted = i > 0 && l[0].Flags&sliceKeyFrame == 0
		for _, slice := range l {
			data, err := slice.part().read(s.reader)
			if err != nil {
				return nil, fmt.Errorf("basis: %w", err)
			}
			frames[i].Slices = append(frames[i].Slices, data)
		}
	}
	first := s.images[r.first][r.level][0]
	blocks := make([]byte, int64(r.count)*s.desc.Layout(r.level).SlicePitch)
	if err := book.TranscodeFrames(blocks, frames, int(first.Across), int(first.Down)); err != nil {
		return nil, fmt.Errorf("%w: level %d: %w", texture.ErrCorrupt, r.level, err)
	}
	return blocks, nil
}
