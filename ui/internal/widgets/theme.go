package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/render/view"
)

// Theme is compact, and its greys have no tint that would sway a colour judgement.
type Theme struct{ Light bool }

func grey(level uint8) color.RGBA { return color.RGBA{level, level, level, 255} }

// shades holds a colour for the dark theme and one for the light.
type shades [2]color.RGBA

var (
	accent     = shades{{0x4c, 0x9a, 0xf0, 255}, {0x1a, 0x66, 0xc2, 255}}
	lineShades = shades{grey(0x4a), grey(0xb4)}
	textShades = shades{grey(0xe6), grey(0x1c)}
	quiet      = shades{grey(0xa4), grey(0x58)}

	colours = map[fyne.ThemeColorName]shades{
		theme.ColorNameBackground:          {grey(0x2b), grey(0xf0)},
		theme.ColorNameButton:              {grey(0x40), grey(0xdc)},
		theme.ColorNameDisabledButton:      {grey(0x32), grey(0xe6)},
		theme.ColorNameDisabled:            {grey(0x78), grey(0x98)},
		theme.ColorNameForegroundOnPrimary: {grey(0x10), grey(0xff)},
		theme.ColorNameHeaderBackground:    {grey(0x24), grey(0xe4)},
		theme.ColorNameInputBackground:     {grey(0x1f), grey(0xff)},
		theme.ColorNameInputBorder:         {grey(0x5c), grey(0xa8)},
		theme.ColorNameMenuBackground:      {grey(0x34), grey(0xfa)},
		theme.ColorNameOverlayBackground:   {grey(0x34), grey(0xfa)},
		theme.ColorNamePlaceHolder:         quiet,
		theme.ColorNamePrimary:             accent,
		theme.ColorNameSeparator:           {grey(0x18), grey(0xc8)},
		theme.ColorNameScrollBarBackground: {grey(0x24), grey(0xe4)},
		theme.ColorNameError:               {{0xff, 0x7b, 0x72, 255}, {0xc0, 0x20, 0x18, 255}},
		theme.ColorNameWarning:             {{0xf0, 0xb8, 0x4c, 255}, {0x94, 0x5a, 0x00, 255}},
		theme.ColorNameSuccess:             {{0x6c, 0xcb, 0x7a, 255}, {0x1a, 0x78, 0x30, 255}},
	}

	sizes = map[fyne.ThemeSizeName]float32{
		theme.SizeNameText:            12,
		theme.SizeNameCaptionText:     11,
		theme.SizeNameSubHeadingText:  13,
		theme.SizeNameHeadingText:     16,
		theme.SizeNamePadding:         2,
		theme.SizeNameInnerPadding:    4,
		theme.SizeNameLineSpacing:     1,
		theme.SizeNameInlineIcon:      16,
		theme.SizeNameInputRadius:     3,
		theme.SizeNameSelectionRadius: 2,
		theme.SizeNameScrollBar:       10,
	}
)

func (t Theme) pick(s shades) color.RGBA {
	if t.Light {
		return s[1]
	}
	return s[0]
}

// Color implements [fyne.Theme]. It follows Light, not the system's variant.
func (t Theme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	if name == theme.ColorNameForeground {
		// Fyne 2.7 draws a menu's keys with the low byte of 95% of this alpha,
		// which for an opaque colour is nearly clear.
		level := uint16(t.pick(textShades).R) * 0x101
		return color.RGBA64{level, level, level, 0xffa0}
	}
	if s, ok := colours[name]; ok {
		return t.pick(s)
	}
	if t.Light {
		return theme.DefaultTheme().Color(name, theme.VariantLight)
	}
	return theme.DefaultTheme().Color(name, theme.VariantDark)
}

// Font implements [fyne.Theme].
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements [fyne.Theme].
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource {
	return theme.DefaultTheme().Icon(name)
}

// Size implements [fyne.Theme].
func (Theme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return theme.DefaultTheme().Size(name)
}

// Backdrop returns what lies behind a texture, at a scale in device pixels to a unit.
func (t Theme) Backdrop(scale float64) view.Backdrop {
	return view.Backdrop{
		Background:   t.pick(shades{grey(0x1a), grey(0xd2)}),
		CheckerLight: t.pick(shades{grey(0x70), grey(0xff)}),
		CheckerDark:  t.pick(shades{grey(0x4c), grey(0xbe)}),
		CheckerSize:  int(8*scale + 0.5),
	}
}

// Ink returns the colours of text and lines that we draw ourselves.
func (t Theme) Ink() view.Ink {
	return view.Ink{Text: t.pick(quiet), Strong: t.pick(textShades), Accent: t.pick(accent), Line: t.pick(lineShades)}
}

// Paper returns the background of a chart.
func (t Theme) Paper() color.RGBA { return t.pick(shades{grey(0x1a), grey(0xff)}) }

// LoadFonts does ahead what the first text in each style would. Nothing else may use text meanwhile.
func LoadFonts() {
	// Fyne copies its 4 MB of emoji for every style.
	// Without them, the system's fonts stand in, as they do for Chinese.
	if emoji, ok := theme.DefaultEmojiFont().(*fyne.StaticResource); ok {
		emoji.StaticContent = theme.DefaultSymbolFont().Content()
	}
	for _, style := range []fyne.TextStyle{{}, {Bold: true}, {Monospace: true}} {
		fyne.MeasureText("M", sizes[theme.SizeNameText], style)
	}
}
