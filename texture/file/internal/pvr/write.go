package pvr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Unchanged reports whether Write would keep the header that the texture was read with, in whatever wrapper.
func Unchanged(t *texture.Texture) bool {
	from, ok := t.Meta.Origin.(*origin)
	return ok && t.Desc() == from.desc && t.Meta.SameFacts(from.meta)
}

// HoldsLook reports whether a new header can say a texture's swizzle. It can say any orientation.
func HoldsLook(t *texture.Texture) bool {
	_, ok := spellingOf(t)
	return ok || t.Meta.Swizzle.Spares(t.Desc().Format)
}

// spellingOf keeps the words of the texture's own header, for as long as they are true.
func spellingOf(t *texture.Texture) (spelling, bool) {
	f := t.Desc().Format
	from, ok := t.Meta.Origin.(*origin)
	if !ok || from.version != 3 || from.desc.Format != f || !from.meta.Swizzle.Same(t.Meta.Swizzle) {
		return spell(f, t.Meta.Swizzle)
	}
	if scaledColours[from.spelling.Pixels] != "" && t.Meta.Alpha != texture.AlphaCustom {
		return spell(f, t.Meta.Swizzle)
	}
	return from.spelling, true
}

// Check notes what a new header drops of the file that the texture was read from.
func Check(t *texture.Texture) []texture.Note {
	from, ok := t.Meta.Origin.(*origin)
	if !ok || Unchanged(t) {
		return nil
	}
	var notes texture.Meta
	if from.version != 3 {
		note := texture.NewNote(texture.Change, "pvr-version",
			"The file was PVR version %d. It needs a new header, which is version 3.", from.version)
		notes.AddNote(note.About(texture.TopicHeaderChanged))
	}
	if t.Meta.HasNoteAbout(texture.TopicFooter) {
		notes.NoteAs(texture.Change, "pvr-footer", "The bytes that followed the last level are left out.")
	}
	for _, p := range t.Meta.Pairs {
		if isStale(p, t) {
			notes.NoteAs(texture.Change, "pvr-metadata", "The metadata %q is for the old size, and is left out.", p.Key)
		}
	}
	return notes.Notes
}

// Write stores a texture in this wrapper. One that was read from a PVR and still has its description gives that file
// again, of whatever version, with only the changed texels replaced. Any other becomes version 3.
func (w Wrapper) Write(out io.Writer, t *texture.Texture, progress texture.Progress) error {
	var like cczHeader
	if from, ok := t.Meta.Origin.(*origin); ok {
		like = from.ccz
		if Unchanged(t) {
			return w.rewrite(out, t, from, progress)
		}
	}
	head, err := newHeader(t)
	if err != nil {
		return err
	}
	if err := w.checkBesideTexels(int64(len(head)), 0); err != nil {
		return err
	}
	d := t.Desc()
	l := layout{byLevel: true, chain: d.Levels, faces: facesOf(d, t.Meta.Missing)}
	return w.wrap(out, int64(len(head))+l.size(d), like, func(out io.Writer) error {
		if _, err := out.Write(head); err != nil {
			return err
		}
		return l.writeLevels(out, t, progress)
	})
}

// newHeader returns a header of version 3 with its metadata.
func newHeader(t *texture.Texture) ([]byte, error) {
	d := t.Desc()
	spelled, ok := spellingOf(t)
	if !ok {
		return nil, fmt.Errorf("pvr: %w", stored.NoFormat("PVR", d.Format, Holds))
	}
	metadata := metadataOf(t)
	h := header3{
		Magic: magic3, Spelling: spelled,
		Height: uint32(d.Height), Width: uint32(d.Width), Depth: uint32(d.Depth),
		Surfaces: uint32(d.Layers), Faces: uint32(len(facesOf(d, t.Meta.Missing))), Levels: uint32(d.Levels),
		MetadataBytes: uint32(len(metadata)),
	}
	if t.Premultiplied() {
		h.Flags = flagPremultiplied
	}
	head, err := binary.Append(nil, binary.LittleEndian, h)
	return append(head, metadata...), err
}

func (l layout) writeLevels(out io.Writer, t *texture.Texture, progress texture.Progress) error {
	d := t.Desc()
	for level := range d.Levels {
		for layer := range d.Layers {
			for _, face := range l.faces {
				s := texture.Subresource{Layer: layer, Face: face, Level: level}
				if err := stored.Copy(out, t, s, 1); err != nil {
					return err
				}
			}
		}
		progress.Report(float64(l.end(d, level+1)) / float64(l.size(d)))
	}
	return nil
}

// rewrite copies a compressed file whose texels are all as they were, since no other deflater gives the same bytes.
func (w Wrapper) rewrite(out io.Writer, t *texture.Texture, from *origin, progress texture.Progress) error {
	file := *from.file
	if from.inflated != nil { // only now is it known what follows the texels
		data, err := from.inflated()
		if err != nil {
			return err
		}
		file.Reader = sectionOf(data)
	}
	if from.wrapper == Plain {
		trailing := file.Reader.Size() - from.start - from.layout.size(from.desc)
		if err := w.checkBesideTexels(from.start, trailing); err != nil {
			return err
		}
	}
	if w != Plain && w == from.wrapper {
		err := file.Rewrite(&comparison{with: io.NewSectionReader(file.Reader, 0, file.Reader.Size())}, t, nil)
		if err == nil {
			_, err = io.CopyN(out, io.NewSectionReader(from.wrapped, 0, from.wrapped.Size()), from.wrapped.Size())
		}
		if !errors.Is(err, errDiffers) {
			return err
		}
	}
	write := func(out io.Writer) error { return file.Rewrite(out, t, progress) }
	return w.wrap(out, file.Reader.Size(), from.ccz, write)
}

var errDiffers = errors.New("the bytes differ")

// comparison is a writer that fails with errDiffers unless it is given the bytes of a reader.
type comparison struct {
	with   io.Reader
	buffer bytes.Buffer
}

func (c *comparison) Write(p []byte) (int, error) {
	c.buffer.Reset()
	if _, err := io.CopyN(&c.buffer, c.with, int64(len(p))); err != nil {
		return 0, err
	}
	if !bytes.Equal(p, c.buffer.Bytes()) {
		return 0, errDiffers
	}
	return len(p), nil
}
