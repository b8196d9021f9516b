// Package viewpage is the View page: how a texture is shown. None of it reaches the file.
package viewpage

import (
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// AddRows builds the page.
func AddRows(r *widgets.Rows, p *session.Preferences) {
	r.When(func(t *session.Tab) bool { return t.Mode == session.SpaceMode && !t.Shows(view.Cross) }, func() {
		r.When(func(t *session.Tab) bool { return !t.ShowsSlice() && !t.ShowsMesh() }, func() { r.Toggle(Sharp) })
		r.When(func(t *session.Tab) bool { return t.Shows(view.Ball) }, func() { addBallRows(r) })
		r.When((*session.Tab).ShowsSlice, func() { widgets.AddSetting(r, SliceAxis) })
		r.When((*session.Tab).ShowsMesh, func() { addMeshRows(r) })
		r.When((*session.Tab).ShowsCloud, func() { addCloudRows(r) })
		r.Rule()
	})
	addColumnRows(r)
	r.When((*session.Tab).OffersSliceGrid, func() { addSliceGridRows(r) })
	r.HiddenChannels("Channels", "Which show together. One alone shows as grey",
		func(t *session.Tab) *[4]bool { return &t.Display.Hidden })
	widgets.AddSetting(r, Alpha)
	r.When(testsAlpha, func() {
		r.Number(widgets.Number{
			Label: "Threshold", Hint: "Texels with at least this alpha show", Low: 0.01, High: 1, Step: 0.01,
			At: func(t *session.Tab) *float64 { return &t.Display.Threshold },
		})
	})
	widgets.AddSetting(r, Background(p))
	addRangeRows(r)
	r.Toggle(RebuildBlue)
	r.When((*session.Tab).IsFloat, func() {
		r.Toggle(Signed)
		r.Toggle(MarkInvalid)
	})
	r.Toggle(MarkClipped)
	r.When(hasGrids, func() {
		for _, grid := range Grids(p) {
			r.Toggle(grid)
		}
	})
}

func testsAlpha(t *session.Tab) bool {
	return t.Display.Alpha == view.Tested || t.ShowsMesh() && t.CutsOut
}

func hasGrids(t *session.Tab) bool {
	return t.Mode == session.SurfaceMode || t.Mode == session.CompareMode || t.Shows(view.Cross)
}

func addSliceGridRows(r *widgets.Rows) {
	r.Toggle(SliceGrid)
	r.When(SliceGrid.IsOn, func() {
		r.Add("Level", widgets.Evenly(
			r.Button("Larger", "Show the level above (PgUp)", func(t *session.Tab) { t.StepLevel(-1) }),
			r.Button("Smaller", "Show the level below (PgDn)", func(t *session.Tab) { t.StepLevel(1) })), nil)
	})
	r.Rule()
}

func addRangeRows(r *widgets.Rows) {
	widgets.AddSetting(r, Reading)
	r.Number(Exposure)
	widgets.AddSetting(r, ToneMap)
	r.Number(widgets.Number{
		Label: "Black", Hint: "The value shown as black", High: 1, Step: 0.01, Open: true,
		At: func(t *session.Tab) *float64 { return &t.Display.Black },
	})
	r.Number(widgets.Number{
		Label: "White", Hint: "The value shown as white", High: 1, Step: 0.01, Open: true,
		At: func(t *session.Tab) *float64 { return &t.Display.White },
	})
	r.Add(" ", widgets.Evenly(
		r.Button("Auto range", "Black and white from the level's least and most (N)", (*session.Tab).AutoRange),
		r.Button("Reset", "Show the texture plainly again", (*session.Tab).ResetDisplay)), nil)
}

func addMeshRows(r *widgets.Rows) {
	widgets.AddSetting(r, Filter)
	r.Text(widgets.QuietText, func(t *session.Tab) string {
		if t.Space.Filter == view.Anisotropic && t.Holding.Anisotropy < 2 {
			return "This GPU has no anisotropic filter, so this is trilinear."
		}
		return ""
	})
	widgets.AddSetting(r, Wrap)
	r.Number(widgets.Number{
		Label: "Repeats", Hint: "Copies of the texture on the shape", Low: 0.25, High: 16, Step: 0.25, Log: true,
		At: func(t *session.Tab) *float64 { return &t.Space.Repeats },
	})
	r.Number(widgets.Number{
		Label: "LOD bias", Hint: "Added to the level that the GPU picks", Low: -4, High: 4, Step: 0.25,
		At: func(t *session.Tab) *float64 { return &t.Space.Bias },
	})
	r.Toggle(AlphaTest)
	r.Toggle(TintLevels)
	r.Toggle(Lit)
	r.When(Lit.IsOn, func() { r.Toggle(GreenDown) })
}

func addBallRows(r *widgets.Rows) {
	r.Number(widgets.Number{
		Label: "Roughness", Hint: "Picks the level as an engine does: 0 is the first, and 1 the last",
		High: 1, Step: 0.01,
		At: func(t *session.Tab) *float64 { return &t.Space.Roughness },
	})
	r.Text(widgets.QuietText, func(t *session.Tab) string {
		if _, err := t.BlurredCube(); err != nil {
			return wording.Sentence(err)
		}
		if t.Space.Rough() && t.Desc.Levels == 1 {
			return "This cube has no levels, so the ball shows what the filter GGX would make."
		}
		return ""
	})
}

func addCloudRows(r *widgets.Rows) {
	r.Number(widgets.Number{
		Label: "Density", Hint: "How quickly the volume hides what is behind",
		Low: 0.25, High: 256, Step: 0.25, Log: true,
		At: func(t *session.Tab) *float64 { return &t.Space.Density },
	})
	for axis := range view.AxisZ + 1 {
		r.Number(widgets.Number{
			Label: "Cut " + axis.String(), Hint: "How much is cut away along this axis", High: 0.99, Step: 0.01,
			At: func(t *session.Tab) *float64 { return &t.Space.Cut[axis] },
		})
	}
	r.Toggle(ByBrightness)
}
