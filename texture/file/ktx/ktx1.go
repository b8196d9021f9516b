package ktx

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/astc"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// header1 is the header of KTX 1.
type header1 struct {
	Identifier                                   identifier
	Endianness                                   uint32
	Type, TypeSize, Format, Internal, BaseFormat uint32
	Shape                                        shape
	PairBytes                                    uint32
}

const (
	header1Size = 64
	sameEndian  = 0x04030201
	sizeField   = 4 // the bytes of the size before each level
	align1      = 4 // rows, faces and levels are padded to a multiple of it
)

func (o *origin) readHeader1() (h header1, order binary.ByteOrder, err error) {
	order = binary.LittleEndian
	o.container = "KTX"
	err = stored.ReadStruct(o.reader, 0, order, &h)
	if err == nil && h.Endianness == bits.ReverseBytes32(sameEndian) {
		order = binary.BigEndian
		o.container = "KTX (big-endian)"
		err = stored.ReadStruct(o.reader, 0, order, &h)
	}
	if err == nil && h.Endianness != sameEndian {
		err = fmt.Errorf("%w: the byte order mark is %#08x", texture.ErrCorrupt, h.Endianness)
	}
	return h, order, err
}

func (o *origin) read1() error {
	h, order, err := o.readHeader1()
	if err != nil {
		return err
	}
	if err := o.readFormat1(h); err != nil {
		return err
	}
	if err := o.describe(h.Shape); err != nil {
		return err
	}
	if err := o.readPairs(header1Size, uint64(h.PairBytes), order); err != nil {
		return err
	}
	w := o.bestWalk(header1Size+int64(h.PairBytes), order)
	if err := o.keepLevels(len(w.levels)); err != nil {
		return err
	}
	o.noteWalk(w)
	astc.SettleProfile(&o.desc, &o.meta, io.NewSectionReader(o.reader, w.levels[0].Offset, o.levelSize(0)))
	file := &stored.File{Reader: o.reader, Desc: o.desc, Locate: func(s texture.Subresource) (stored.Place, bool) {
		level := w.levels[s.Level]
		level.Offset += int64(o.image(s)) * level.step
		return level.Place, true
	}}
	if order == binary.BigEndian {
		file.Swap = typeSize(o.desc.Format)
	}
	o.source = file
	return nil
}

func (o *origin) readFormat1(h header1) error {
	if f, untyped := h.untypedFormat(); untyped {
		o.desc.Format = f
		o.meta.NoteAs(texture.Flaw, "ktx-untyped",
			"The header's format and type are 0, as bgfx writes them; KTX allows that only for compressed formats.")
		return nil
	}
	row, err := fromGL(glFormat{h.Internal, h.Format, h.Type})
	o.desc.Format = row.format
	o.meta.Swizzle = row.swizzle
	return err
}

// walk is one reading of the levels, which follow each other with only a size between them.
type walk struct {
	align  int // of rows
	levels []walkedLevel
	end    int64
	// Whether every stated size is the right one, and whether each is at least one that writers give.
	right, plausible bool
}

type walkedLevel struct {
	stored.Place
	step int64 // from image to image
}

// paddedLayout returns a level's row pitch and the bytes of each of its subresources.
func paddedLayout(d texture.Desc, level, align int) (pitch int, bytes int64) {
	l := d.Layout(level)
	pitch = stored.Pad(l.Pitch, align)
	return pitch, int64(pitch) * int64(l.Rows) * int64(d.Extent(level).Depth)
}

// statedImages is how many subresources a level's size counts: one face of a lone cube, and otherwise all.
func statedImages(d texture.Desc) int64 {
	if d.Layers == 1 {
		return 1
	}
	return int64(d.Layers * d.Faces())
}

// walk steps over the levels that the file holds in full, by the sizes that their texels take.
func (o *origin) walk(start int64, order binary.ByteOrder, align int) walk {
	w := walk{align: align, end: start, right: true, plausible: true}
	images := int64(o.images())
	for level := range o.desc.Levels {
		pitch, size := paddedLayout(o.desc, level, align)
		step := size
		if o.desc.Layers == 1 {
			step = stored.Pad(size, align1)
		}
		first := w.end + sizeField
		var word uint32
		if stored.ReadStruct(o.reader, w.end, order, &word) != nil || first+(images-1)*step+size > o.reader.Size() {
			break
		}
		stated := int64(word)
		tight := o.desc.Layout(level).Bytes
		w.right = w.right && (stated == size*statedImages(o.desc) || stated == size*images)
		w.plausible = w.plausible && slices.Contains([]int64{size, size * images, tight, tight * images}, stated)
		w.levels = append(w.levels, walkedLevel{stored.Place{Offset: first, Pitch: pitch}, step})
		w.end = first + stored.Pad(images*step, align1)
	}
	return w
}

// bestWalk takes rows as padded, as the specification says, unless only tight ones fit the file.
func (o *origin) bestWalk(start int64, order binary.ByteOrder) walk {
	padded := o.walk(start, order, align1)
	if o.desc.Format.Class() == formats.Compressed || len(padded.levels) == o.desc.Levels && padded.plausible {
		return padded
	}
	if tight := o.walk(start, order, 1); len(tight.levels) == o.desc.Levels && tight.plausible {
		return tight
	}
	return padded
}

func (o *origin) noteWalk(w walk) {
	switch {
	case w.align == 1:
		o.meta.NoteAs(texture.Flaw, "ktx-row-padding", "Rows are not padded to 4 bytes as KTX requires.")
	case !w.right && w.plausible:
		o.meta.NoteAs(texture.Flaw, "ktx-image-size", "A level's stated size leaves out the padding of its rows.")
	case !w.right:
		o.meta.NoteAs(texture.Flaw, "ktx-image-size",
			"A level's stated size is wrong, so the size that its texels take is used.")
	}
	if extra := o.reader.Size() - w.end; extra > 0 {
		note := texture.NewNote(texture.Quirk, "ktx-trailing", "%d bytes follow the last complete level.", extra)
		o.meta.AddNote(note.About(texture.TopicFooter))
	}
}

func write1(w io.Writer, t *texture.Texture, progress texture.Progress) error {
	d := t.Desc()
	pairs := pairBytes(Version1, t)
	gl, _ := toGL(d.Format) // Write has asked Holds
	h := header1{
		Identifier: Version1.identifier(),
		Endianness: sameEndian,
		Type:       gl.unit,
		TypeSize:   uint32(typeSize(d.Format)),
		Format:     gl.layout,
		Internal:   gl.internal,
		BaseFormat: baseInternal(d.Format, gl),
		Shape:      shapeOf(d),
		PairBytes:  uint32(len(pairs)),
	}
	if _, top := paddedLayout(d, 0, align1); top*statedImages(d) > math.MaxUint32 {
		return fmt.Errorf("ktx: %w: a level of KTX holds at most 4 GiB; use KTX2", texture.ErrTooLarge)
	}
	if err := binary.Write(w, binary.LittleEndian, h); err != nil {
		return err
	}
	if _, err := w.Write(pairs); err != nil {
		return err
	}
	for level := range d.Levels {
		_, size := paddedLayout(d, level, align1)
		if err := binary.Write(w, binary.LittleEndian, uint32(size*statedImages(d))); err != nil {
			return err
		}
		if err := copyLevel(w, t, level, Version1); err != nil {
			return err
		}
		progress.Report(1 - math.Pow(0.25, float64(level+1))) // each level is a quarter of the last
	}
	return nil
}

// copyLevel writes a level's subresources. KTX 1 pads their rows, and KTX2 leaves out the faces that a cube lacks.
func copyLevel(w io.Writer, t *texture.Texture, level int, v Version) error {
	align := 1
	if v == Version1 {
		align = align1
	}
	d := t.Desc()
	for i := range d.Layers * d.Faces() {
		s := texture.Subresource{Layer: i / d.Faces(), Face: texture.Face(i % d.Faces()), Level: level}
		if v == Version2 && t.Meta.Missing[s.Face] {
			continue
		}
		if err := stored.Copy(w, t, s, align); err != nil {
			return err
		}
	}
	return nil
}
