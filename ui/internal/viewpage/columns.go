package viewpage

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// HasColumns reports whether the view shows one of several faces, slices or layers.
func HasColumns(t *session.Tab) bool {
	if !t.HasPicture() || t.Mode == session.SheetMode || !t.ShowsTexels() {
		return false
	}
	_, count := t.Column()
	return count > 1
}

// ColumnSlider returns a slider that goes through them. The caller places it, and calls show after every change.
func ColumnSlider(r *widgets.Rows) (bar *widgets.Slider, show func(*session.Tab)) {
	bar = widgets.NewSlider(r.Hint, "The face, slice or layer", 0, 1, 1, func(column float64) {
		r.Change(func(t *session.Tab) {
			at, _ := t.Column()
			t.StepColumn(int(column) - at)
		})
	})
	return bar, func(t *session.Tab) {
		at, count := t.Column()
		bar.SetMax(float64(count - 1))
		bar.Set(float64(at))
	}
}

// addColumnRows has the slider for slices and for layers, since the toolbar has room for it only in a wide window.
func addColumnRows(r *widgets.Rows) {
	slices, show := ColumnSlider(r)
	r.Add("Slice", slices, show).Visible = func(t *session.Tab) bool {
		return HasColumns(t) && t.Desc.Kind == texture.KindVolume
	}
	layers, show := ColumnSlider(r)
	r.Add("Layer", layers, show).Visible = func(t *session.Tab) bool { return HasColumns(t) && t.Desc.Layers > 1 }
}
