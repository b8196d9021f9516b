package stored

import (
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// NoteUnsaid adds a note for each fact that is lost in a container without alpha modes, 1D textures or partial cubes.
func NoteUnsaid(notes *texture.Meta, container string, t *texture.Texture) {
	d := t.Desc()
	switch {
	case !d.Format.Has(formats.Alpha):
	case t.Premultiplied():
		notes.NoteAs(texture.Change, "save-premultiplied",
			"The colour stays premultiplied by alpha, which %s cannot say. --op unpremultiply undoes it.", container)
	case t.Meta.Alpha > texture.AlphaPremultiplied:
		notes.NoteAs(texture.Change, "save-alpha-mode",
			"%s has no alpha mode, so it cannot say that alpha is not opacity.", container)
	}
	if d.Kind == texture.Kind1D {
		notes.NoteAs(texture.Change, "save-kind", "%s has no 1D textures, so the file has a 2D one.", container)
	}
	if t.Meta.Missing != [texture.CubeFaces]bool{} {
		notes.NoteAs(texture.Change, "save-partial-cube",
			"%s has no partial cubes, so the missing faces are written as zeros.", container)
	}
}

// IsPowerOfTwo reports whether the width and the height both are.
func IsPowerOfTwo(d texture.Desc) bool {
	return bits.OnesCount(uint(d.Width)) == 1 && bits.OnesCount(uint(d.Height)) == 1
}
