package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
)

func (w *window) textureMenu() action {
	below := w.is(func(t *tab) bool { return t.selected.Level > 0 })
	return submenu("Texture",
		w.does("Check", key{}, func(t *tab) { w.openPage(t, checkPage) }),
		w.does("Fix All Findings", key{}, w.fixAll),
		action{},
		w.does("Regenerate All Levels", control(fyne.KeyG), func(t *tab) { w.edit(t, generation("Regenerate All Levels", 1, t.desc.Levels)) }).
			when(w.is(func(t *tab) bool { return t.desc.Levels > 1 })),
		w.does("Regenerate This Level", key{}, func(t *tab) { w.edit(t, generation("Regenerate a Level", t.selected.Level, t.selected.Level+1)) }).when(below),
		w.does("Keep This Level as Hand-made", key{}, w.keepLevel).when(below),
		w.orderMenu(),
		action{},
		action{label: "Fill with a Linked Picture…", run: func() { w.linkPicture(-1) }, enabled: w.is(hasTexture)},
		action{
			label: "Simulate a Lost Device", key: control(fyne.KeyL), run: w.onTab(func(t *tab) { t.doc.LoseDevice() }),
			enabled: w.is(func(t *tab) bool { return t.doc.CanLoseDevice() }),
		},
	)
}

func generation(name string, first, end int) document.Edit {
	return document.Edit{Name: name, Apply: func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Generate(ctx, first, end, progress)
	}}
}

func (w *window) keepLevel(t *tab) {
	level := t.selected.Level
	w.edit(t, document.Edit{Name: "Keep a Level", Apply: func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		s.Origins[level] = edit.HandMade
		return s.Settle(), nil
	}})
}

// place returns the selected slice of a volume, as counted on level 0, or else the selected layer, and how many there are.
func place(t *tab) (at, count int) {
	if t.desc.Kind == texture.KindVolume {
		return min(t.selected.Slice<<t.selected.Level, t.desc.Depth-1), t.desc.Depth
	}
	return t.selected.Layer, t.desc.Layers
}

func (w *window) orderMenu() action {
	change := func(label string, by int, reorder func(order []int, at int) []int) action {
		return w.does(label, key{}, func(t *tab) { w.reorder(t, label, by, reorder) })
	}
	swap := func(by int) func([]int, int) []int {
		return func(order []int, at int) []int {
			other := min(max(at+by, 0), len(order)-1)
			order[at], order[other] = order[other], order[at]
			return order
		}
	}
	has := func(test func(at, count int) bool) func() bool {
		return w.is(func(t *tab) bool { return test(place(t)) })
	}
	return submenu("Layers and Slices",
		change("Add a Blank One", 1, func(order []int, at int) []int { return slices.Insert(order, at+1, edit.Blank) }),
		change("Duplicate This One", 1, func(order []int, at int) []int { return slices.Insert(order, at, at) }),
		change("Remove This One", 0, func(order []int, at int) []int { return slices.Delete(order, at, at+1) }).when(has(func(_, count int) bool { return count > 1 })),
		change("Move It Earlier", -1, swap(-1)).when(has(func(at, _ int) bool { return at > 0 })),
		change("Move It Later", 1, swap(1)).when(has(func(at, count int) bool { return at+1 < count })),
	).when(w.is((*tab).hasPicture))
}

// reorder waits for earlier edits, so that each of several quick ones starts from the last. The selection moves by some places.
func (w *window) reorder(t *tab, name string, by int, change func(order []int, at int) []int) {
	at, count := place(t)
	if t.doc.Busy() {
		t.doc.After(func() {
			if w.refresh(); t == w.current && hasTexture(t) {
				w.reorder(t, name, by, change)
			}
		})
		return
	}
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	order = change(order, at)
	t.doc.Edit(document.Edit{Name: name, Apply: func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Reorder(ctx, order, progress)
	}})
	t.doc.After(func() {
		if t.selected.Layer = at + by; t.desc.Kind == texture.KindVolume {
			t.selected = texture.Surface{Slice: at + by}
		}
		w.refresh() // which keeps it within the texture
	})
}
