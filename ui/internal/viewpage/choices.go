package viewpage

import (
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The choices that the page shares with the menus and the toolbar. Each is explained by its hint.
var (
	Alpha = widgets.Setting[view.AlphaUse]{
		Label: "Alpha", Hint: "Blend over the background, ignore alpha, or cut out as an alpha test does",
		Values: []view.AlphaUse{view.Blended, view.Ignored, view.Tested}, Name: view.AlphaUse.String,
		At: func(t *session.Tab) *view.AlphaUse { return &t.Display.Alpha },
	}
	Reading = widgets.Setting[view.Reading]{
		Label: "Read as", Hint: "Whether the values are sRGB codes or linear light",
		Values: []view.Reading{view.ByFormat, view.AsSRGB, view.AsLinear}, Name: view.Reading.String,
		At: func(t *session.Tab) *view.Reading { return &t.Display.Reading },
	}
	ToneMap = widgets.Setting[view.ToneMap]{
		Label: "Tone map", Hint: "Brings light above 1 into the screen's range",
		Values: []view.ToneMap{view.NoToneMap, view.Reinhard, view.Filmic, view.Neutral}, Name: view.ToneMap.String,
		At: (*session.Tab).ToneMap,
	}
	Filter = widgets.Setting[view.Filter]{
		Label: "Filter", Hint: "How the GPU samples the texture",
		Values: []view.Filter{view.Point, view.Bilinear, view.Trilinear, view.Anisotropic}, Name: view.Filter.String,
		At: func(t *session.Tab) *view.Filter { return &t.Space.Filter },
	}
	Wrap = widgets.Setting[view.Wrap]{
		Label: "Wrap", Hint: "What lies past the texture's edge",
		Values: []view.Wrap{view.Repeat, view.Mirror, view.Clamped, view.Border}, Name: view.Wrap.String,
		At: func(t *session.Tab) *view.Wrap { return &t.Space.Wrap },
	}
	SliceAxis = widgets.Setting[view.Axis]{
		Label: "Across", Hint: "The axis that the slice cuts",
		Values: []view.Axis{view.AxisX, view.AxisY, view.AxisZ}, Name: view.Axis.String,
		At: func(t *session.Tab) *view.Axis { return &t.Space.Axis },
	}
	Pairing = widgets.Setting[view.Pairing]{
		Label: "Compare As", Hint: "How the two share the screen",
		Values: []view.Pairing{view.Split, view.Flipping, view.SideBySide, view.Difference}, Name: view.Pairing.String,
		At: func(t *session.Tab) *view.Pairing { return &t.Pair.Pairing },
	}
)

// The switches that the page shares with the menus and the toolbar.
var (
	Signed = widgets.Toggle{
		Label: "Signed: 0 is grey", Hint: "Show floats from -1 to 1, as signed formats are",
		At: func(t *session.Tab) *bool { return &t.Display.Signed },
	}
	RebuildBlue = widgets.Toggle{
		Label: "Rebuild blue", Key: keys.Char('z'),
		Hint: "Show a normal map as X, Y and Z, wherever it packs them, with Z made from X and Y",
		At:   func(t *session.Tab) *bool { return &t.Display.RebuildBlue },
	}
	MarkInvalid = widgets.Toggle{
		Label: "Mark NaN and infinity", Hint: "NaN shows magenta, and infinity cyan",
		At: func(t *session.Tab) *bool { return &t.Display.MarkInvalid },
	}
	MarkClipped = widgets.Toggle{
		Label: "Mark clipping", Hint: "What is above white shows red, and below black blue",
		At: func(t *session.Tab) *bool { return &t.Display.MarkClipped },
	}
	TintLevels = widgets.Toggle{
		Label: "Tint the mip levels", Hint: "Colours each level where the GPU picks it",
		At: func(t *session.Tab) *bool { return &t.Space.Tint },
	}
	AlphaTest = widgets.Toggle{
		Label: "Alpha test", Hint: "Cut texels out as a game does, which shows if foliage thins with distance",
		At: func(t *session.Tab) *bool { return &t.CutsOut },
	}
	Sharp = widgets.Toggle{
		Label: "Sharp texels", Hint: "Point sampling in place of filtering",
		At: func(t *session.Tab) *bool { return &t.Space.Sharp },
	}
	Lit = widgets.Toggle{
		Label: "Light as a normal map", Hint: "Drag in the picture to move the light", Key: keys.Char('l'),
		At: func(t *session.Tab) *bool { return &t.Space.Lit },
	}
	GreenDown = widgets.Toggle{
		Label: "Green points down", Hint: "As in Direct3D and Unreal. Up is OpenGL's and Unity's way",
		At: func(t *session.Tab) *bool { return &t.Space.GreenDown },
	}
	ByBrightness = widgets.Toggle{
		Label: "Opacity from brightness", Hint: "For a volume without useful alpha",
		At: func(t *session.Tab) *bool { return &t.Space.ByBrightness },
	}
	TrueSize = widgets.Toggle{
		Label: "True size", Hint: "Show each level at its own size, not all at equal size", Key: keys.Char('t'),
		At:   func(t *session.Tab) *bool { return &t.Sheet.TrueSize },
		Then: func(t *session.Tab) { t.Sheet.Fit() },
	}
	SliceGrid = widgets.Toggle{
		Label: "All slices", Key: keys.Char('o'),
		Hint: "Every slice or layer of one level, as a grid. PgUp and PgDn choose the level",
		At:   func(t *session.Tab) *bool { return &t.Sheet.SliceGrid },
		Then: func(t *session.Tab) { t.Sheet.Fit() },
	}
	Tile = widgets.Toggle{
		Label: "Tile", Hint: "Three by three, to find seams. Strokes then wrap round", Key: keys.Char('t'),
		At:   func(t *session.Tab) *bool { return &t.Single.Tiled },
		Then: func(t *session.Tab) { t.Single.Fit() },
	}
	ShowB = widgets.Toggle{
		Label: "Show B", Hint: "Flip between the two", Key: keys.Char('c'),
		At:   func(t *session.Tab) *bool { return &t.Pair.Flipped },
		Then: func(t *session.Tab) { t.Pair.Pairing = view.Flipping },
	}
)

// The exposure, in stops: how far it goes up or down, and how far at a time.
const (
	MostExposure = 20
	ExposureStep = 0.5
)

// Exposure is that of whichever view shows.
var Exposure = widgets.Number{
	Label: "Exposure", Hint: "In stops (E and Shift+E)", Low: -MostExposure, High: MostExposure, Step: ExposureStep,
	At: (*session.Tab).Exposure,
}

// Background is the choice of what shows through clear texels. Like the grids, it holds for every tab.
func Background(p *session.Preferences) widgets.Setting[view.Background] {
	return widgets.Setting[view.Background]{
		Label: "Background", Hint: "What shows through clear texels",
		Values: session.Backgrounds, Name: view.Background.String,
		At: func(*session.Tab) *view.Background { return &p.Background },
	}
}

// BlockGrid is the one of [Grids] that the toolbar has too.
func BlockGrid(p *session.Preferences) widgets.Toggle {
	return widgets.Toggle{
		Label: "Block grid", Hint: "Lines between compressed blocks",
		At: func(*session.Tab) *bool { return &p.Grids.Blocks },
	}
}

// Grids returns the switches for what is drawn over a zoomed picture.
func Grids(p *session.Preferences) []widgets.Toggle {
	return []widgets.Toggle{
		{
			Label: "Texel grid", Hint: "Lines between texels, once they are large", Key: keys.Char('#'),
			At: func(*session.Tab) *bool { return &p.Grids.Texels },
		},
		BlockGrid(p),
		{
			Label: "Values on texels", Hint: "Written once a texel has room for them",
			At: func(*session.Tab) *bool { return &p.Grids.Values },
		},
	}
}
