package session

import (
	"context"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// Edits of whole levels, layers and slices.

// RegenerateLevels makes every level below the first anew.
func (s *Session) RegenerateLevels(t *Tab) {
	s.Edit(t, generation("Regenerate All Levels", 1, t.Desc.Levels))
}

// RegenerateLevel makes the selected level anew.
func (s *Session) RegenerateLevel(t *Tab) {
	s.Edit(t, generation("Regenerate a Level", t.Selected.Level, t.Selected.Level+1))
}

func generation(name string, first, end int) document.Edit {
	apply := func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Generate(ctx, first, end, progress)
	}
	return document.Edit{Name: name, Apply: apply}
}

// KeepLevel marks the selected level as hand-made, so that edits of larger levels leave it alone.
func (s *Session) KeepLevel(t *Tab) {
	level := t.Selected.Level
	mark := func(_ context.Context, state edit.State, _ texture.Progress) (edit.State, error) {
		state.Origins[level] = edit.HandMade
		return state.Settle(), nil
	}
	s.Edit(t, document.Edit{Name: "Keep a Level", Apply: mark})
}

// Place returns the selected slice of a volume, as counted on level 0, or else the selected layer, and how many
// there are.
func (t *Tab) Place() (at, count int) {
	if t.Desc.Kind == texture.KindVolume {
		return min(t.Selected.Slice<<t.Selected.Level, t.Desc.Depth-1), t.Desc.Depth
	}
	return t.Selected.Layer, t.Desc.Layers
}

// Reordering is a change to the order of the layers or slices.
type Reordering struct {
	Name string
	// Change gets the indices in their present order and the selected one, and returns them in the new order.
	Change func(order []int, at int) []int
	// Shift is how many places the selection moves.
	Shift int
}

// Reorder waits for earlier edits, so that each of several quick ones starts from the last.
func (s *Session) Reorder(t *Tab, how Reordering) {
	if t.Doc.Busy() {
		t.Doc.After(func() {
			s.observer.Refresh()
			if t == s.Current() && t.HasTexture() {
				s.Reorder(t, how)
			}
		})
		return
	}
	at, count := t.Place()
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	order = how.Change(order, at)
	apply := func(ctx context.Context, state edit.State, progress texture.Progress) (edit.State, error) {
		return state.Reorder(ctx, order, progress)
	}
	t.Doc.Edit(document.Edit{Name: how.Name, Apply: apply})
	t.Doc.After(func() {
		if t.Desc.Kind == texture.KindVolume {
			t.Selected = texture.Surface{Slice: at + how.Shift}
		} else {
			t.Selected.Layer = at + how.Shift
		}
		s.observer.Refresh() // which keeps it within the texture
	})
}
