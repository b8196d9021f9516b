package session

import (
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/stats"
)

// How a tab is looked at, and what is selected in it.

// Navigator returns the camera of the tab's mode.
func (t *Tab) Navigator() Navigator {
	if t.InMaterialView() {
		return t.Material
	}
	switch t.Mode {
	case SurfaceMode:
		return &t.Single
	case SpaceMode:
		return &t.Space
	case CompareMode:
		return &t.Pair
	default:
		return &t.Sheet
	}
}

// Fit makes the view fit the window.
func (t *Tab) Fit() { t.Navigator().Fit() }

// Exposure returns the one in effect, in stops. The Material view has its own.
func (t *Tab) Exposure() *float64 {
	if t.InMaterialView() {
		return &t.Material.Exposure
	}
	return &t.Display.Exposure
}

// ToneMap is Exposure for the tone map.
func (t *Tab) ToneMap() *view.ToneMap {
	if t.InMaterialView() {
		return &t.Material.ToneMap
	}
	return &t.Display.ToneMap
}

// ShowsTexels reports whether the view is of the texture itself, so that its channels, levels and faces apply.
func (t *Tab) ShowsTexels() bool { return t.Mode != MaterialMode }

// ResetDisplay shows the texture plainly again.
func (t *Tab) ResetDisplay() {
	t.Display = view.Display{White: 1, Threshold: float64(t.Filtering.AlphaTest()), MarkInvalid: true}
	t.Display.Alpha = usualAlpha(t.Filtering.Purpose)
}

// SetShape picks what the 3D view shows the texture on.
func (t *Tab) SetShape(shape view.Shape) {
	t.Space.Shape = shape
	t.Space.Fit()
}

// Suits reports whether the texture can be shown on a shape.
func (t *Tab) Suits(shape view.Shape) bool { return slices.Contains(view.Shapes(t.Desc.Kind), shape) }

// Shows reports whether the 3D view is on, with a shape.
func (t *Tab) Shows(shape view.Shape) bool { return t.Mode == SpaceMode && t.Space.Shape == shape }

// ShowsMesh reports whether the texture is wrapped round a 3D shape.
func (t *Tab) ShowsMesh() bool { return t.Mode == SpaceMode && t.Space.Shape.Mesh() }

// ShowsCloud reports whether a volume is being seen through.
func (t *Tab) ShowsCloud() bool { return t.Shows(view.Cloud) }

// ShowsSlice reports whether a cut through a volume shows.
func (t *Tab) ShowsSlice() bool { return t.Shows(view.Slice) }

// OffersSliceGrid reports whether a sheet shows that could be of one level's slices or layers instead.
// With only one level, it always is.
func (t *Tab) OffersSliceGrid() bool {
	return t.Mode == SheetMode && t.Desc.Levels > 1 && view.HasSlices(t.Desc)
}

// IsFloat reports whether the texels are floating-point numbers.
func (t *Tab) IsFloat() bool { return t.Holding.Format.Number() == formats.Float }

// InMode returns a test for a mode.
func InMode(m Mode) func(*Tab) bool {
	return func(t *Tab) bool { return t.Mode == m }
}

// Area returns the selection if it is on the selected surface, and otherwise all of that.
func (t *Tab) Area() texture.Area {
	if t.HasSelection() {
		return t.Selection
	}
	return t.Desc.Whole(t.Selected)
}

// HasSelection reports whether a rectangle is selected on the selected surface.
func (t *Tab) HasSelection() bool { return !t.Selection.Empty() && t.Selection.Surface == t.Selected }

// StepLevel selects a smaller level, or with a negative step a larger one.
func (t *Tab) StepLevel(by int) { t.Selected = view.AtLevel(t.Desc, t.Selected, t.Selected.Level+by) }

// columnStride is how many surfaces the view shows as one.
func (t *Tab) columnStride() int {
	if t.Mode != SpaceMode {
		return 1
	}
	return t.Desc.Faces() * t.Desc.Extent(t.Selected.Level).Depth
}

// Column returns which face, slice or layer shows, of how many.
func (t *Tab) Column() (at, count int) {
	if t.Shows(view.Slice) {
		return t.Space.SliceIndex(t.Desc.Extent(t.Selected.Level))
	}
	return view.Column(t.Desc, t.Selected) / t.columnStride(), view.Columns(t.Desc, t.Selected.Level) / t.columnStride()
}

// StepColumn selects another face, slice or layer, and wraps round at the ends.
func (t *Tab) StepColumn(by int) {
	if t.Shows(view.Slice) {
		t.Space.StepSlice(t.Desc.Extent(t.Selected.Level), by)
		return
	}
	count := view.Columns(t.Desc, t.Selected.Level)
	column := view.Column(t.Desc, t.Selected) + by*t.columnStride()
	t.Selected = view.SurfaceAt(t.Desc, t.Selected.Level, wrap(column, count))
}

// LevelScale returns how many texels of level 0 one texel of the level on show
// spans, so that 100% means one of its texels to a pixel.
func (t *Tab) LevelScale() float64 {
	if t.Mode == SheetMode || t.Mode == MaterialMode || t.Mode == SpaceMode && !t.Space.Shape.Flat() {
		return 1
	}
	e := t.Desc.Extent(t.Selected.Level)
	return float64(max(t.Desc.Width, t.Desc.Height)) / float64(max(e.Width, e.Height))
}

// MovePin moves the pinned texel as it is seen, or pins the middle one.
func (t *Tab) MovePin(by image.Point) {
	if t.Pin == nil {
		e := t.Desc.Extent(t.Selected.Level)
		t.Pin = &view.Texel{Surface: t.Selected, At: image.Pt(e.Width/2, e.Height/2)}
		return
	}
	pin := *t.Pin
	e := t.Desc.Extent(pin.Surface.Level)
	flip := t.Doc.Shown.Texture.Meta.Flip
	seen := flip.Mirror(pin.Rect(), e).Add(by)
	if stored := flip.Mirror(seen, e); stored.In(e.Bounds()) {
		pin.At = stored.Min
	}
	t.Pin = &pin
}

// AutoRange sets the black and white points from the selected level, once that has been measured.
func (t *Tab) AutoRange() {
	if s := t.Summary(); s != nil {
		t.Display.Stretch(t.Holding.Format, s.Min, s.Max)
	}
}

// Summary returns the selected level's statistics, or nil until they have been measured.
func (t *Tab) Summary() *stats.Summary {
	if t.Selected.Level < len(t.Levels.Value) {
		return t.Levels.Value[t.Selected.Level]
	}
	return nil
}
