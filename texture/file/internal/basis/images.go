package basis

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// textureType says what the images of a file are to each other.
type textureType uint8

const (
	typeSeparate textureType = iota // they may differ in size
	typeArray
	typeCubes
	typeVideo
	typeVolume
)

// slice is a row of the table.
type slice struct {
	Image         uint24
	Level, Flags  uint8
	Width, Height uint16
	Across, Down  uint16 // blocks
	At, Bytes     uint32
	Checksum      uint16
}

const sliceKeyFrame = 2 // a flag

// level is one slice, or in ETC1S with alpha two.
type level []slice

func (l level) extent() texture.Extent {
	return texture.Extent{Width: int(l[0].Width), Height: int(l[0].Height), Depth: 1}
}

// image is a chain of levels, of which there is at least one.
type image []level

func (im image) sameShape(other image) bool {
	return len(im) == len(other) && im[0].extent() == other[0].extent()
}

func (h header) slicesInLevel() int {
	if h.Coding == codingETC1S && h.has(flagAlpha) {
		return 2
	}
	return 1
}

func (h header) readTable(r *io.SectionReader) ([]slice, error) {
	const (
		mostImages = texture.MaxLayers * texture.CubeFaces
		mostLevels = 16
	)
	count, images := h.Slices.int(), h.Images.int()
	switch {
	case images > mostImages:
		return nil, fmt.Errorf("%w: it has %d images, and the limit is %d", texture.ErrTooLarge, images, mostImages)
	case count == 0 || count%h.slicesInLevel() != 0 || count > images*mostLevels*h.slicesInLevel():
		return nil, fmt.Errorf("%w: %d slices do not make %d images", texture.ErrCorrupt, count, images)
	}
	data, err := part{"the table of slices", int64(h.SlicesAt), int64(count * binary.Size(slice{}))}.read(r)
	if err != nil {
		return nil, err
	}
	table := make([]slice, count)
	_, err = binary.Decode(data, binary.LittleEndian, table)
	return table, err
}

// readImages groups the slices, which come image by image and largest level first.
func (h header) readImages(r *io.SectionReader, f formats.Format) (images []image, err error) {
	table, err := h.readTable(r)
	if err != nil {
		return nil, err
	}
	var total int64
	for l := range slices.Chunk(table, h.slicesInLevel()) {
		if l[0].Level == 0 || images == nil {
			images = append(images, nil)
		}
		last := len(images) - 1
		for _, s := range l {
			if s.Image.int() != last || int(s.Level) != len(images[last]) {
				return nil, fmt.Errorf("%w: level %d of image %d is out of order",
					texture.ErrCorrupt, s.Level, s.Image.int())
			}
			if err := h.checkSlice(s, level(l).extent(), f, r.Size()); err != nil {
				return nil, err
			}
			total += int64(s.Bytes)
		}
		images[last] = append(images[last], l)
	}
	switch {
	case len(images) != h.Images.int():
		return nil, fmt.Errorf("%w: the slices make %d images, not %d", texture.ErrCorrupt, len(images), h.Images.int())
	case total > r.Size():
		return nil, fmt.Errorf("%w: the slices overlap: they have %d bytes, and the file %d",
			texture.ErrCorrupt, total, r.Size())
	}
	return images, nil
}

func (s slice) part() part {
	return part{fmt.Sprintf("level %d of image %d", s.Level, s.Image.int()), int64(s.At), int64(s.Bytes)}
}

func (h header) checkSlice(s slice, e texture.Extent, f formats.Format, fileSize int64) error {
	pitch, rows := f.Layout(e.Width, e.Height)
	switch needed := int64(pitch) * int64(rows); {
	case int(s.Across)*f.Block().Bytes != pitch || int(s.Down) != rows:
		return fmt.Errorf("%w: %s has %dx%d blocks, which do not make %v",
			texture.ErrCorrupt, s.part().name, s.Across, s.Down, e)
	case h.Coding != codingETC1S && int64(s.Bytes) < needed:
		return fmt.Errorf("%w: %s has %d bytes, but %v of %v takes %d",
			texture.ErrCorrupt, s.part().name, s.Bytes, e, f, needed)
	}
	return s.part().within(fileSize)
}

// describe makes one texture of the images, and notes those that have no place in it.
func (h header) describe(images []image, f formats.Format, meta *texture.Meta) (texture.Desc, error) {
	first := images[0]
	top := first[0].extent()
	d := texture.Desc{Width: top.Width, Height: top.Height, Depth: 1, Layers: len(images), Levels: 1, Format: f}
	for d.Levels < min(len(first), d.FullChain()) && allHave(images, d, d.Levels) {
		d.Levels++
	}
	alike := !slices.ContainsFunc(images, func(im image) bool { return !im.sameShape(first) })
	switch {
	case h.Type > typeVolume:
		return d, fmt.Errorf("%w: texture type %d", texture.ErrUnsupported, h.Type)
	case !alike && h.Type != typeSeparate:
		return d, fmt.Errorf("%w: its images differ in size or in their levels", texture.ErrCorrupt)
	case !alike:
		meta.NoteAs(texture.Unread, "basis-images",
			"The file has %d images that differ in size or in their levels; only the first is read.", len(images))
		return h.describe(images[:1], f, meta)
	case d.Levels < len(first):
		meta.NoteAs(texture.Unread, "basis-levels",
			"Only %d of the %d levels halve in size as mipmaps do; the rest are not read.", d.Levels, len(first))
	}
	if err := h.Type.arrange(&d, meta); err != nil {
		return d, err
	}
	return d, stored.Check(d)
}

// allHave reports whether each image that has a level has it in the size that a description gives.
func allHave(images []image, d texture.Desc, level int) bool {
	differs := func(im image) bool { return level < len(im) && im[level].extent() != d.Extent(level) }
	return !slices.ContainsFunc(images, differs)
}

// arrange turns the layers of a description into what the type calls for.
func (t textureType) arrange(d *texture.Desc, meta *texture.Meta) error {
	switch {
	case t == typeCubes && d.Layers%texture.CubeFaces != 0:
		return fmt.Errorf("%w: %d images do not make cubes", texture.ErrCorrupt, d.Layers)
	case t == typeCubes:
		d.Kind = texture.KindCube
		d.Layers /= texture.CubeFaces
	case t == typeVolume:
		stored.LayersToSlices(d, meta, "basis-volume")
	case t == typeVideo:
		meta.Notef("basis-video", "The file is a video; its frames are the layers.")
	}
	return nil
}

// part is a run of bytes that the header or the table points to.
type part struct {
	name      string
	at, bytes int64
}

func (p part) within(fileSize int64) error {
	if p.at+p.bytes > fileSize {
		return fmt.Errorf("%w: %s is %d bytes at %d, but the file has %d",
			texture.ErrCorrupt, p.name, p.bytes, p.at, fileSize)
	}
	return nil
}

func (p part) read(r *io.SectionReader) ([]byte, error) {
	if err := p.within(r.Size()); err != nil {
		return nil, err
	}
	if err := texture.CheckMemory(p.bytes); err != nil {
		return nil, err
	}
	data := make([]byte, p.bytes)
	return data, stored.ReadFull(r, data, p.at)
}
