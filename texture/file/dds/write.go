package dds

import (
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Options steer Write.
type Options struct {
	Header   Header
	Progress texture.Progress
}

// Write stores a texture. One that was read from a DDS and still has its
// description gives that file again, flaws included, with only the changed texels replaced.
func Write(w io.Writer, t *texture.Texture, o Options) error {
	if from, ok := unchanged(t, o.Header); ok {
		return from.file.Rewrite(w, t, o.Progress)
	}
	h, err := newHeader(t, o.Header)
	if err != nil {
		return err
	}
	if _, err := w.Write(h.bytes()); err != nil {
		return err
	}
	d := t.Desc()
	for s := range d.Subresources() {
		if t.Meta.Missing[s.Face] && h.ext == nil {
			continue
		}
		if err := stored.Copy(w, t, s, 1); err != nil {
			return err
		}
		o.Progress.Report(float64(d.Index(s)+1) / float64(d.Layers*d.Faces()*d.Levels))
	}
	if footer := footerOf(t); footer != nil {
		_, err = io.CopyN(w, footer, footer.Size())
	}
	return err
}

// NoteHeaderChanged labels the note of Check whose topic is texture.TopicHeaderChanged.
const NoteHeaderChanged texture.NoteID = "dds-header-changed"

// Check reports why Write would refuse a texture, or else what the artist should know about the file.
func Check(t *texture.Texture, o Options) ([]texture.Note, error) {
	var warnings texture.Meta
	d := t.Desc()
	block := d.Format.Block()
	if d.Format.Class() == formats.Compressed && (d.Width%block.Width != 0 || d.Height%block.Height != 0) {
		warnings.NoteAs(texture.Flaw, "dds-block-size",
			"Direct3D refuses %v at %dx%d: width and height must be multiples of %d.",
			d.Format, d.Width, d.Height, block.Width)
	}
	if Unchanged(t, o) {
		return warnings.Notes, nil
	}
	h, err := newHeader(t, o.Header)
	if err != nil {
		return nil, err
	}
	if lacking := faceNames(t.Meta.Missing); h.ext != nil && lacking != "" {
		warnings.NoteAs(texture.Change, "dds-partial-cube",
			"The DX10 header has no partial cubes, so the faces %s are written as zeros.", lacking)
	}
	if was := HeaderOf(t); o.Header == HeaderAuto && was != HeaderAuto && was != h.kind() {
		note := texture.NewNote(texture.Change, NoteHeaderChanged,
			"The %v header cannot describe this texture, so the file has the %v one. "+
				"Direct3D 9 reads only the legacy header.",
			was, h.kind())
		warnings.AddNote(note.About(texture.TopicHeaderChanged))
	}
	return append(warnings.Notes, h.lostMarks(t)...), nil
}

// Unchanged reports whether Write would keep the header that the texture was read with.
func Unchanged(t *texture.Texture, o Options) bool {
	_, ok := unchanged(t, o.Header)
	return ok
}

// HeaderFor returns the kind of header that Write would give a texture, or HeaderAuto if it would refuse.
func HeaderFor(t *texture.Texture, asked Header) Header {
	if o, ok := unchanged(t, asked); ok {
		return o.header.kind()
	}
	if h, err := newHeader(t, asked); err == nil {
		return h.kind()
	}
	return HeaderAuto
}

// Holds reports whether a kind of header has a way to say a format that other programs know.
func (h Header) Holds(f formats.Format) bool {
	inLegacy := f.D3D9().Name != "" || hasOnlyOtherCode(f)
	inDX10 := f.WithHDR(false).DXGI().Name != "" || f.Premultiplied()
	return h != HeaderDX10 && inLegacy || h != HeaderLegacy && inDX10
}

// HoldsFor is Holds for one texture. Its shape may call for the DX10 header, which has no palette; and where the legacy
// header is asked for or was there before, any bit masks will do, and so will the file's own code.
func (h Header) HoldsFor(t *texture.Texture, f formats.Format) bool {
	if h == HeaderAuto && !hasLegacyShape(t.Desc()) {
		h = HeaderDX10
	}
	staysLegacy := h == HeaderLegacy || h == HeaderAuto && HeaderOf(t) == HeaderLegacy
	if _, masked := f.Masks(); masked && !f.SRGB() && staysLegacy {
		return true
	}
	if _, ownCode := ownPhoneCode(t, f); ownCode && staysLegacy {
		return true
	}
	losesPalette := h == HeaderDX10 && f.Class() == formats.Indexed && t.Meta.Palette != nil
	return h.Holds(f) && !losesPalette
}

// HoldsLook reports whether a kind of header can say a texture's orientation and swizzle.
func (h Header) HoldsLook(t *texture.Texture) bool {
	if t.Meta.Flip != 0 {
		return false
	}
	if t.Meta.Swizzle.Identity() {
		return true
	}
	_, hasCode := swizzledFourCC(t.Desc().Format, t.Meta.Swizzle)
	return hasCode && h != HeaderDX10 && hasLegacyShape(t.Desc()) && !t.Premultiplied()
}

func hasLegacyShape(d texture.Desc) bool { return d.Layers == 1 && d.Kind != texture.Kind1D }

// unchanged returns the file that a texture came from, if its header is of the kind asked for and still true.
func unchanged(t *texture.Texture, kind Header) (*origin, bool) {
	o, ok := t.Meta.Origin.(*origin)
	if !ok || kind != HeaderAuto && kind != o.header.kind() {
		return nil, false
	}
	return o, t.Desc() == o.file.Desc && t.Meta.SameFacts(o.meta)
}
