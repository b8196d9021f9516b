package stored

import (
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Bare is a type of file that is a short header and then the blocks of one level.
type Bare struct {
	Name    string
	Volumes bool // it can have slices
	Holds   func(formats.Format) bool
	// Header returns the bytes before the blocks, for a format that it holds.
	Header func(texture.Desc) []byte
	// Labels is whether the header can say that the blocks are sRGB.
	Labels bool
}

// bareOrigin is the file that a texture was read from.
type bareOrigin struct {
	name string
	file *File
}

func (o *bareOrigin) Container() string { return o.name }

// Open returns the texture whose one subresource lies at a place in a file.
func (b Bare) Open(r *io.SectionReader, d texture.Desc, at Place) (*texture.Texture, error) {
	file := &File{Reader: r, Desc: d, Locate: func(texture.Subresource) (Place, bool) { return at, true }}
	t, err := texture.FromSource(d, file)
	if err == nil {
		t.Meta.Origin = &bareOrigin{name: b.Name, file: file}
	}
	return t, err
}

func (b Bare) originOf(t *texture.Texture) (*bareOrigin, bool) {
	o, ok := t.Meta.Origin.(*bareOrigin)
	return o, ok && o.name == b.Name
}

// IsFrom reports whether a texture was read from this type of file.
func (b Bare) IsFrom(t *texture.Texture) bool {
	_, ok := b.originOf(t)
	return ok
}

// Unchanged reports whether Write would keep every byte of the texture's file but the edited blocks.
func (b Bare) Unchanged(t *texture.Texture) bool {
	o, ok := b.originOf(t)
	return ok && o.file.Desc == t.Desc() && t.Meta.SameFacts(texture.Meta{})
}

// Check reports why Write would refuse a texture, or else what the file will lack.
func (b Bare) Check(t *texture.Texture) ([]texture.Note, error) {
	d := t.Desc()
	switch {
	case d.Layers > 1, d.Kind == texture.KindCube, d.Kind == texture.KindVolume && !b.Volumes:
		return nil, fmt.Errorf("%w: %s holds no %v texture of %d layers; save it as KTX2, or extract its surfaces",
			texture.ErrUnsupported, b.Name, d.Kind, d.Layers)
	case !b.Holds(d.Format):
		return nil, NoFormat(b.Name, d.Format, b.Holds)
	}
	var notes texture.Meta
	NoteUnsaid(&notes, b.Name, t)
	if d.Levels > 1 {
		notes.NoteAs(texture.Change, "save-levels",
			"%s has no mipmaps, so only the largest of the %d levels is written.", b.Name, d.Levels)
	}
	if d.Format.SRGB() && !b.Labels {
		notes.NoteAs(texture.Change, "save-srgb",
			"%s has no sRGB label, so that is left out. The blocks stay the same.", b.Name)
	}
	if t.Meta.NormalMap {
		notes.NoteAs(texture.Change, "save-normal-flag", "%s has no normal-map flag, so that is left out.", b.Name)
	}
	return notes.Notes, nil
}

// Write stores the largest level.
func (b Bare) Write(w io.Writer, t *texture.Texture, progress texture.Progress) error {
	if o, _ := b.originOf(t); b.Unchanged(t) {
		return o.file.Rewrite(w, t, progress)
	}
	if _, err := b.Check(t); err != nil {
		return err
	}
	if _, err := w.Write(b.Header(t.Desc())); err != nil {
		return err
	}
	return Copy(w, t, texture.Subresource{}, 1)
}
