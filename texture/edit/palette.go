package edit

import (
	"errors"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// notingPalette adds a note if an area, as it is seen, has colours in the best data that the texture's palette lacks.
func (s State) notingPalette(a texture.Area) (State, error) {
	d := s.Texture.Desc()
	a.Rectangle = a.Intersect(d.Whole(a.Surface).Rectangle)
	if d.Format.Class() != formats.Indexed || s.best == nil || a.Empty() {
		return s, nil
	}
	stored, best := make([]formats.RGBA, a.Dx()), make([]formats.RGBA, a.Dx())
	for _, row := range s.Mirror(a).Bands(a.Dx(), 1) {
		err := errors.Join(s.Texture.Decode(stored, row.Surface, row.Rectangle),
			s.best.Decode(best, row.Surface, row.Rectangle))
		if err != nil {
			return s, err
		}
		if !slices.Equal(stored, best) {
			const text = "The texture keeps its palette, so the picture takes the nearest colours of that."
			return s.WithNotes([]texture.Note{texture.NewNote(texture.Change, "replace-palette", text)}), nil
		}
	}
	return s, nil
}
