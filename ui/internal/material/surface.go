package material

import (
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The switches that the page shares with the menus and the toolbar. All but the last two need the Material view.
var (
	Split = widgets.Toggle{
		Label: "Sources against compressed", Key: keys.Char('c'),
		Hint: "Split the picture: the sources on the left, and on the right the textures as the game gets them",
		At:   func(t *session.Tab) *bool { return &t.Material.Split },
	}
	ShowSky = widgets.Toggle{
		Label: "Show the environment", Hint: "Behind the shape, out of focus",
		At: func(t *session.Tab) *bool { return &t.Material.ShowSky },
	}
	GreenDown = widgets.Toggle{
		Label: viewpage.GreenDown.Label, Hint: viewpage.GreenDown.Hint,
		At:   func(t *session.Tab) *bool { return &selected(t).GreenDown },
		Then: func(t *session.Tab) { selected(t).ChoseGreen() },
	}
	Inset = widgets.Toggle{
		Label: "Material in the corner", Hint: "Watch the lit material while you paint. Drag in it to turn it",
		At: func(t *session.Tab) *bool { return &t.Inset },
	}
	UVs = widgets.Toggle{
		Label: "UV outline", Hint: "Lay the UVs of the Material view's shape or model over the texture",
		Key: keys.Char('u'),
		At:  func(t *session.Tab) *bool { return &t.ShowUVs },
	}
)

func hasTexture(slot view.Slot) func(*session.Tab) bool {
	return func(t *session.Tab) bool { return selected(t).Textures[slot] != nil }
}

func addNormalRows(r *widgets.Rows) {
	packing := widgets.NewChoice(r.Hint, texture.Packings(), texture.Packing.String, texture.Packing.About,
		func(p texture.Packing) {
			r.Change(func(t *session.Tab) { selected(t).Inputs[view.NormalSlot].Packing = p })
		})
	green := widgets.NewCheck(r.Hint, "Green down", GreenDown.Hint, func(bool) { r.Change(GreenDown.Flip) })
	r.Add("  Packing", beside(packing, green), func(t *session.Tab) {
		packing.Set(selected(t).Inputs[view.NormalSlot].Packing)
		green.Set(GreenDown.IsOn(t))
	})
	r.Text(widgets.QuietText, func(t *session.Tab) string { return selected(t).AboutGreen() })
}

// amounts has the slider of each slot.
var amounts = [view.SlotCount]struct {
	hint         string
	high, step   float64
	needsTexture bool
}{
	view.ColourSlot:    {hint: "Multiplies the base colour", high: 1, step: 0.01},
	view.NormalSlot:    {hint: "The strength of the normal map", high: 4, step: 0.05, needsTexture: true},
	view.RoughnessSlot: {hint: "Multiplies the texture, or stands for it", high: 1, step: 0.01},
	view.MetalnessSlot: {hint: "Multiplies the texture, or stands for it", high: 1, step: 0.01},
	view.SpecularSlot:  {hint: "What it mirrors head on: 0.04 for all but metals", high: 1, step: 0.01},
	view.OcclusionSlot: {hint: "How much it darkens the environment's light", high: 1, step: 0.01, needsTexture: true},
	view.EmissionSlot:  {hint: "The strength of the glow", high: 8, step: 0.05},
	view.OpacitySlot:   {hint: "Multiplies the texture, or stands for it", high: 1, step: 0.01},
	view.HeightSlot: {
		hint: "How deep black lies below white, in widths of the texture", high: 0.1, step: 0.002, needsTexture: true,
	},
}

func addSurfaceRows(r *widgets.Rows) {
	shading := widgets.NewChoice(r.Hint, []view.Shading{view.MetalRoughness, view.SpecularGloss}, view.Shading.String,
		widgets.Says[view.Shading]("glTF's metallic-roughness model, or specular and gloss for older games"),
		func(s view.Shading) { r.Change(func(t *session.Tab) { selected(t).SetShading(s) }) })
	r.Add("Shading", shading, func(t *session.Tab) { shading.Set(selected(t).Shading) })
	r.Toggle(widgets.Toggle{
		Label: "Gloss, not roughness", Hint: "White is smooth in that slot",
		At: func(t *session.Tab) *bool { return &selected(t).Gloss },
	})
	for slot := range view.SlotCount {
		addAmountRows(r, slot)
	}
	widgets.AddSetting(r, widgets.Setting[view.AlphaUse]{
		Label: "Alpha", Hint: "What opacity does", Values: viewpage.Alpha.Values, Name: view.AlphaUse.String,
		At: func(t *session.Tab) *view.AlphaUse { return &selected(t).Alpha },
	})
	r.When(func(t *session.Tab) bool { return selected(t).Alpha == view.Tested }, func() {
		r.Number(widgets.Number{
			Label: "Threshold", Hint: "Places with at least this opacity show", Low: 0.01, High: 1, Step: 0.01,
			At: func(t *session.Tab) *float64 { return &selected(t).Threshold },
		})
	})
	r.Toggle(widgets.Toggle{
		Label: "Both sides", Hint: "Draw the back of each triangle too",
		At: func(t *session.Tab) *bool { return &selected(t).DoubleSided },
	})
	r.Number(widgets.Number{
		Label: "Repeats", Hint: "Copies of the textures on the shape", Low: 0.25, High: 16, Step: 0.25, Log: true,
		At: func(t *session.Tab) *float64 { return &t.Material.Repeats },
	})
	filter := viewpage.Filter
	filter.At = func(t *session.Tab) *view.Filter { return &t.Material.Filter }
	widgets.AddSetting(r, filter)
}

// addAmountRows shows a slot's slider while that has an effect, under the name that the slot has then.
func addAmountRows(r *widgets.Rows, slot view.Slot) {
	a := amounts[slot]
	names := []string{slot.String()}
	if slot == view.RoughnessSlot {
		names = append(names, "Gloss")
	}
	for _, name := range names {
		r.When(func(t *session.Tab) bool {
			m := selected(t)
			idle := a.needsTexture && m.Textures[slot] == nil || slot == view.OpacitySlot && m.Alpha == view.Ignored
			return slotName(m, slot) == name && m.Shading.Uses(slot) && !idle
		}, func() {
			r.Number(widgets.Number{
				Label: name, Hint: a.hint, High: a.high, Step: a.step,
				At: func(t *session.Tab) *float64 { return &selected(t).Inputs[slot].Amount },
			})
		})
	}
}
