package view

import (
	"image/color"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// AlphaUse is what alpha does to the picture.
type AlphaUse uint8

// The uses of alpha.
const (
	Blended AlphaUse = iota // the background shows through
	Ignored                 // every texel is opaque
	Tested                  // a texel is opaque from Display.Threshold up, and clear below
)

var alphaUseNames = []string{Blended: "Blended", Ignored: "Ignored", Tested: "Tested"}

// String returns the name that the window shows.
func (a AlphaUse) String() string { return nameOf(a, alphaUseNames) }

// Background is what shows through clear texels.
type Background uint8

// The backgrounds.
const (
	Checker Background = iota
	Black
	Grey
	White
	Pink
)

var backgroundNames = []string{Checker: "Checkerboard", Black: "Black", Grey: "Grey", White: "White", Pink: "Pink"}

// String returns the name that the window shows.
func (b Background) String() string { return nameOf(b, backgroundNames) }

var backgrounds = [...]color.RGBA{
	Black: {0, 0, 0, 255},
	Grey:  {128, 128, 128, 255},
	White: {255, 255, 255, 255},
	Pink:  {255, 0, 160, 255},
}

// Reading is what values are taken to mean.
type Reading uint8

// The readings.
const (
	ByFormat Reading = iota // floating-point colour is linear, the rest sRGB
	AsSRGB                  // values go to the screen as they are
	AsLinear                // values get the sRGB curve
)

var readingNames = []string{ByFormat: "By format", AsSRGB: "sRGB", AsLinear: "Linear"}

// String returns the name that the window shows.
func (r Reading) String() string { return nameOf(r, readingNames) }

// ToneMap is how light above 1 is brought into range.
type ToneMap uint8

// The tone maps. The shaders know them by number.
const (
	NoToneMap ToneMap = iota // it is clipped
	Reinhard                 // x / (1 + x)
	Filmic                   // a fit of the ACES curve
	Neutral                  // Khronos's PBR Neutral, which keeps base colours as they are
)

var toneMapNames = []string{NoToneMap: "None", Reinhard: "Reinhard", Filmic: "Filmic", Neutral: "Neutral"}

// String returns the name that the window shows.
func (t ToneMap) String() string { return nameOf(t, toneMapNames) }

// Display is the artist's choices of how to look at any texture. The zero value shows it plainly.
type Display struct {
	Hidden     [4]bool // by channel; a channel left alone shows as grey
	Alpha      AlphaUse
	Threshold  float64 // of the alpha test; 0 means 0.5
	Background Background
	Reading    Reading
	Exposure   float64 // in stops
	ToneMap    ToneMap
	// Black and White are the values shown so, where a channel's range is 0 to 1. Equal ones mean all of it.
	Black, White float64
	Signed       bool // floats run from -1 to 1, as signed formats always do
	// RebuildBlue shows the X and Y of a normal map as red and green, and the Z that they give as blue.
	RebuildBlue bool
	// Packing is where a normal map has its axes. Unpack shows them as red, green and blue even without RebuildBlue.
	Packing texture.Packing
	Unpack  bool
	Sample  int // of a multisampled texture, from 1; 0 resolves

	MarkInvalid, MarkClipped bool // as in Look
}

// Alone returns the only channel that shows, and whether there is just one.
func (d Display) Alone() (formats.Channel, bool) {
	return onlyChannel(func(c formats.Channel) bool { return !d.Hidden[c] })
}

func (d Display) showsAlone(c formats.Channel) bool {
	alone, ok := d.Alone()
	return ok && alone == c
}

// Solo shows a channel alone, or all of them if it is alone already.
func (d *Display) Solo(c formats.Channel) {
	if d.showsAlone(c) {
		d.Hidden = [4]bool{}
		return
	}
	for each := range formats.Alpha + 1 {
		d.Hidden[each] = each != c
	}
}

// Stretch sets the black and white points to the extremes of the channels that show, given the least and the most
// that each channel of a texture in f holds. Signed data stays centred.
func (d *Display) Stretch(f formats.Format, least, most formats.RGBA) {
	low, high := d.valueRange(f)
	alphaIsCoverage := f.Has(formats.Red) && !d.showsAlone(formats.Alpha)
	first := true
	for c := range formats.Alpha + 1 {
		if !f.Has(c) || d.Hidden[c] || c == formats.Alpha && alphaIsCoverage {
			continue
		}
		from := float64((least[c] - low[c]) / (high[c] - low[c]))
		to := float64((most[c] - low[c]) / (high[c] - low[c]))
		if first {
			d.Black, d.White = from, to
			first = false
		}
		d.Black = min(d.Black, from)
		d.White = max(d.White, to)
	}
	if low[0] < 0 {
		d.Black, d.White = min(d.Black, 1-d.White), max(d.White, 1-d.Black)
	}
}

// valueRange returns the stored values that count as 0 and as 1.
func (d Display) valueRange(f formats.Format) (low, high formats.RGBA) {
	low, high = f.Range()
	if d.Signed && f.Number() == formats.Float {
		low = formats.RGBA{-1, -1, -1, -1}
	}
	return low, high
}
