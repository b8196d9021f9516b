package ui

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/mip"
)

// The View page, and the choices that it shares with the menus and the toolbar.

var (
	alphaSetting = setting[view.AlphaUse]{
		"Alpha", "Blend over the background, ignore alpha, or cut out as an alpha test does",
		[]view.AlphaUse{view.Blended, view.Ignored, view.Tested},
		view.AlphaUse.String, func(t *tab) *view.AlphaUse { return &t.display.Alpha },
	}
	readingSetting = setting[view.Reading]{
		"Read as", "Whether the values are sRGB codes or linear light",
		[]view.Reading{view.ByFormat, view.AsSRGB, view.AsLinear},
		view.Reading.String, func(t *tab) *view.Reading { return &t.display.Reading },
	}
	toneSetting = setting[view.ToneMap]{
		"Tone map", "Brings light above 1 into the screen's range",
		[]view.ToneMap{view.NoToneMap, view.Reinhard, view.Filmic},
		view.ToneMap.String, func(t *tab) *view.ToneMap { return &t.display.ToneMap },
	}
	filterSetting = setting[view.Filter]{
		"Filter", "How the GPU samples the texture",
		[]view.Filter{view.Point, view.Bilinear, view.Trilinear, view.Anisotropic},
		view.Filter.String, func(t *tab) *view.Filter { return &t.space.Filter },
	}
	wrapSetting = setting[view.Wrap]{
		"Wrap", "What lies past the texture's edge",
		[]view.Wrap{view.Repeat, view.Mirror, view.Clamped, view.Border},
		view.Wrap.String, func(t *tab) *view.Wrap { return &t.space.Wrap },
	}
	axisSetting = setting[view.Axis]{
		"Across", "The axis that the slice cuts",
		[]view.Axis{view.AxisX, view.AxisY, view.AxisZ},
		view.Axis.String, func(t *tab) *view.Axis { return &t.space.Axis },
	}
	pairingSetting = setting[view.Pairing]{
		"Compare As", "How the two share the screen",
		[]view.Pairing{view.Split, view.Flipping, view.SideBySide, view.Difference},
		view.Pairing.String, func(t *tab) *view.Pairing { return &t.pair.Pairing },
	}

	signedToggle  = toggle{label: "Signed: 0 is grey", hint: "Show floats from -1 to 1, as signed formats are", at: func(t *tab) *bool { return &t.display.Signed }}
	blueToggle    = toggle{label: "Rebuild blue", hint: "Show a normal map as X, Y and Z, wherever it packs them, with Z made from X and Y", key: char('z'), at: func(t *tab) *bool { return &t.display.RebuildBlue }}
	invalidToggle = toggle{label: "Mark NaN and infinity", hint: "NaN shows magenta, and infinity cyan", at: func(t *tab) *bool { return &t.display.MarkInvalid }}
	clippedToggle = toggle{label: "Mark clipping", hint: "What is above white shows red, and below black blue", at: func(t *tab) *bool { return &t.display.MarkClipped }}
	tintToggle    = toggle{label: "Tint the mip levels", hint: "Colours each level where the GPU picks it", at: func(t *tab) *bool { return &t.space.Tint }}
	cutToggle     = toggle{label: "Alpha test", hint: "Cut texels out as a game does, which shows if foliage thins with distance", at: func(t *tab) *bool { return &t.cutsOut }}
	sharpToggle   = toggle{label: "Sharp texels", hint: "Point sampling in place of filtering", at: func(t *tab) *bool { return &t.space.Sharp }}
	litToggle     = toggle{label: "Light as a normal map", hint: "Drag in the picture to move the light", key: char('l'), at: func(t *tab) *bool { return &t.space.Lit }}
	greenToggle   = toggle{label: "Green points down", hint: "As in Direct3D and Unreal. Up is OpenGL's and Unity's way", at: func(t *tab) *bool { return &t.space.GreenDown }}
	brightToggle  = toggle{label: "Opacity from brightness", hint: "For a volume without useful alpha", at: func(t *tab) *bool { return &t.space.ByBrightness }}

	trueSizeToggle = toggle{"True size", "Show each level at its own size, not all at equal size", char('t'), func(t *tab) *bool { return &t.sheet.TrueSize }, func(t *tab) { t.sheet.Fit() }}
	tileToggle     = toggle{"Tile", "Three by three, to find seams. Strokes then wrap round", char('t'), func(t *tab) *bool { return &t.single.Tiled }, func(t *tab) { t.single.Fit() }}
	flipToggle     = toggle{"Show B", "Flip between the two", char('c'), func(t *tab) *bool { return &t.pair.Flipped }, func(t *tab) { t.pair.Pairing = view.Flipping }}
)

func (w *window) backgroundSetting() setting[view.Background] {
	return setting[view.Background]{"Background", "What shows through clear texels", backgrounds, view.Background.String, func(*tab) *view.Background { return &w.background }}
}

func (w *window) gridToggles() []toggle {
	return []toggle{
		{label: "Texel grid", hint: "Lines between texels, once they are large", key: char('#'), at: func(*tab) *bool { return &w.grids.Texels }},
		{label: "Block grid", hint: "Lines between compressed blocks", at: func(*tab) *bool { return &w.grids.Blocks }},
		{label: "Values on texels", hint: "Written once a texel has room for them", at: func(*tab) *bool { return &w.grids.Values }},
	}
}

func showsMesh(t *tab) bool  { return t.mode == spaceMode && t.space.Shape.Mesh() }
func showsCloud(t *tab) bool { return t.shows(view.Cloud) }
func showsSlice(t *tab) bool { return t.shows(view.Slice) }
func isFloat(t *tab) bool    { return t.holding.Format.Number() == formats.Float }

func resetDisplay(t *tab) {
	t.display = view.Display{White: 1, Threshold: float64(t.filtering.AlphaTest()), MarkInvalid: true}
	t.display.Alpha = usualAlpha(t.filtering.Purpose)
}

// usualAlpha does not blend by the alpha of a normal map, which is an axis or a gloss.
func usualAlpha(p mip.Purpose) view.AlphaUse {
	if p == mip.Normal {
		return view.Ignored
	}
	return view.Blended
}

func addViewRows(r *rows) {
	addSpaceRows(r)
	r.channels("Channels", "Which show together. One alone shows as grey", true, func(t *tab) *[4]bool { return &t.display.Hidden })
	addSetting(r, alphaSetting)
	r.when(func(t *tab) bool { return t.display.Alpha == view.Tested || showsMesh(t) && t.cutsOut }, func() {
		r.number(number{label: "Threshold", hint: "Texels with at least this alpha show", low: 0.01, high: 1, step: 0.01, at: func(t *tab) *float64 { return &t.display.Threshold }})
	})
	addSetting(r, r.w.backgroundSetting())
	addSetting(r, readingSetting)
	r.number(number{label: "Exposure", hint: "In stops (E and Shift+E)", low: -20, high: 20, step: 0.5, at: func(t *tab) *float64 { return &t.display.Exposure }})
	addSetting(r, toneSetting)
	r.number(number{label: "Black", hint: "The value shown as black", high: 1, step: 0.01, open: true, at: func(t *tab) *float64 { return &t.display.Black }})
	r.number(number{label: "White", hint: "The value shown as white", high: 1, step: 0.01, open: true, at: func(t *tab) *float64 { return &t.display.White }})
	r.add(" ", evenly(r.button("Auto range", "Black and white from the level's least and most (N)", (*tab).stretch), r.button("Reset", "Show the texture plainly again", resetDisplay)), nil)
	r.toggle(blueToggle)
	r.when(isFloat, func() {
		r.toggle(signedToggle)
		r.toggle(invalidToggle)
	})
	r.toggle(clippedToggle)
	r.when(func(t *tab) bool { return t.mode == surfaceMode || t.mode == compareMode || t.shows(view.Cross) }, func() {
		for _, o := range r.w.gridToggles() {
			r.toggle(o)
		}
	})
}

func addSpaceRows(r *rows) {
	r.when(func(t *tab) bool { return t.mode == spaceMode && t.space.Shape != view.Cross }, func() {
		r.when(func(t *tab) bool { return !showsSlice(t) && !showsMesh(t) }, func() { r.toggle(sharpToggle) })
		r.when(showsSlice, func() { addSetting(r, axisSetting) })
		r.when(showsMesh, func() {
			addSetting(r, filterSetting)
			r.text(quietText, func(t *tab) string {
				return map[bool]string{true: "This GPU has no anisotropic filter, so this is trilinear."}[t.space.Filter == view.Anisotropic && t.holding.Anisotropy < 2]
			})
			addSetting(r, wrapSetting)
			r.number(number{label: "Repeats", hint: "Copies of the texture on the shape", low: 0.25, high: 16, step: 0.25, log: true, at: func(t *tab) *float64 { return &t.space.Repeats }})
			r.number(number{label: "LOD bias", hint: "Added to the level that the GPU picks", low: -4, high: 4, step: 0.25, at: func(t *tab) *float64 { return &t.space.Bias }})
			r.toggle(cutToggle)
			r.toggle(tintToggle)
			r.toggle(litToggle)
			r.when(func(t *tab) bool { return t.space.Lit }, func() { r.toggle(greenToggle) })
		})
		r.when(showsCloud, func() {
			r.number(number{label: "Density", hint: "How quickly the volume hides what is behind", low: 0.25, high: 256, step: 0.25, log: true, at: func(t *tab) *float64 { return &t.space.Density }})
			for axis := range view.AxisZ + 1 {
				r.number(number{label: "Cut " + axis.String(), hint: "How much is cut away along this axis", high: 0.99, step: 0.01, at: func(t *tab) *float64 { return &t.space.Cut[axis] }})
			}
			r.toggle(brightToggle)
		})
		r.add("", rule(), nil)
	})
}
