package view

import (
	"cmp"
	"image/color"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Affine maps a texel: each row weighs the channels for one result, and Constant is added.
type Affine struct {
	Rows     [4][4]float32
	Constant formats.RGBA
}

// Look is how stored values become colours on screen, in the order of its fields. None of it reaches a file.
type Look struct {
	Sample        int          // of a multisampled texture, from 1; 0 resolves
	Finite        bool         // no value can be NaN or infinite
	Low, High     formats.RGBA // the values taken as 0 and 1
	Premultiplied bool
	Swizzle       Affine
	RebuildBlue   bool
	Mixer         Affine  // to red, green, blue and coverage
	Linear        bool    // the values are linear light, not sRGB codes
	Exposure      float64 // in stops
	ToneMap       ToneMap
	AlphaTest     float32 // 0 blends

	MarkInvalid, MarkClipped bool

	Backdrop
}

// Backdrop is what lies around and behind surfaces.
type Backdrop struct {
	Background, CheckerLight, CheckerDark color.RGBA
	CheckerSize                           int
}

// AlphaUse is what alpha does to the picture.
type AlphaUse uint8

// The uses of alpha.
const (
	Blended AlphaUse = iota
	Ignored
	Tested
)

func (a AlphaUse) String() string { return [...]string{"Blended", "Ignored", "Tested"}[a] }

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

func (b Background) String() string {
	return [...]string{"Checkerboard", "Black", "Grey", "White", "Pink"}[b]
}

var backgrounds = [...]color.RGBA{Black: {0, 0, 0, 255}, Grey: {128, 128, 128, 255}, White: {255, 255, 255, 255}, Pink: {255, 0, 160, 255}}

// Reading is what values are taken to mean.
type Reading uint8

// The readings.
const (
	ByFormat Reading = iota // floating-point colour is linear, the rest sRGB
	AsSRGB
	AsLinear
)

func (r Reading) String() string { return [...]string{"By format", "sRGB", "Linear"}[r] }

// ToneMap is how light above 1 is brought into range.
type ToneMap uint8

// The tone maps.
const (
	NoToneMap ToneMap = iota
	Reinhard
	Filmic
)

func (t ToneMap) String() string { return [...]string{"None", "Reinhard", "Filmic"}[t] }

// Display is the artist's choices of how to look at any texture. The zero value shows it plainly.
type Display struct {
	Hidden     [4]bool // a channel left alone shows as grey
	Alpha      AlphaUse
	Threshold  float64 // of the alpha test; 0 means 0.5
	Background Background
	Reading    Reading
	Exposure   float64
	ToneMap    ToneMap
	// Black and White are the values shown so, where a channel's range is 0 to 1. Equal ones mean all of it.
	Black, White float64
	Signed       bool // floats run from -1 to 1, as signed formats always do
	// RebuildBlue shows the X and Y of a normal map as red and green, and the Z that they give as blue.
	RebuildBlue bool
	// Packing is where a normal map has its axes. Unpack shows them as red, green and blue even without RebuildBlue.
	Packing texture.Packing
	Unpack  bool
	Sample  int

	MarkInvalid, MarkClipped bool
}

// Alone returns the only channel that shows, if there is just one.
func (d Display) Alone() (formats.Channel, bool) {
	return only(func(c formats.Channel) bool { return !d.Hidden[c] })
}

// Solo shows a channel alone, or all of them if it is alone already.
func (d *Display) Solo(c formats.Channel) {
	alone, is := d.Alone()
	for each := range formats.Alpha + 1 {
		d.Hidden[each] = each != c && (!is || alone != c)
	}
}

// Stretch sets the black and white points to the extremes of the channels that show. Signed data stays centred.
func (d *Display) Stretch(f formats.Format, least, most formats.RGBA) {
	low, high := d.span(f)
	alone, is := d.Alone()
	found := false
	for c := range formats.Alpha + 1 {
		if !f.Has(c) || d.Hidden[c] || c == formats.Alpha && f.Has(formats.Red) && (!is || alone != c) {
			continue
		}
		from, to := float64((least[c]-low[c])/(high[c]-low[c])), float64((most[c]-low[c])/(high[c]-low[c]))
		if !found {
			d.Black, d.White, found = from, to, true
		}
		d.Black, d.White = min(d.Black, from), max(d.White, to)
	}
	if low[0] < 0 {
		d.Black, d.White = min(d.Black, 1-d.White), max(d.White, 1-d.Black)
	}
}

func (d Display) span(f formats.Format) (low, high formats.RGBA) {
	if low, high = f.Range(); d.Signed && f.Number() == formats.Float {
		low = formats.RGBA{-1, -1, -1, -1}
	}
	return low, high
}

// Look returns how to show a texture whose texels read as f.
func (d Display) Look(f formats.Format, meta texture.Meta, b Backdrop) Look {
	look := Look{
		Sample: d.Sample, Finite: f.Number() != formats.Float, Swizzle: swizzleOf(meta.Swizzle), RebuildBlue: d.RebuildBlue, Exposure: d.Exposure, ToneMap: d.ToneMap,
		MarkInvalid: d.MarkInvalid, MarkClipped: d.MarkClipped, Backdrop: b,
	}
	look.unpack(d, meta.Swizzle)
	if d.Background != Checker {
		look.CheckerLight, look.CheckerDark = backgrounds[d.Background], backgrounds[d.Background]
	}
	look.Low, look.High = d.span(f)
	alone, grey := d.greyChannel(f, meta.Swizzle)
	signed := look.Low[0] < 0
	light := f.Number() == formats.Float && f.Has(formats.Blue) && !signed
	look.Linear = (d.Reading == AsLinear || d.Reading == ByFormat && light) && (!grey || alone != formats.Alpha)
	look.Mixer = d.mixer(alone, grey)
	look.setAlpha(d, f, meta, grey || signed)
	return look
}

// unpack moves a normal map's axes to red, green and blue, where the rest of the look expects them.
func (l *Look) unpack(d Display, stored texture.Swizzle) {
	if !d.RebuildBlue && !d.Unpack {
		return
	}
	// X and Y cannot give the sign that Z has in object space.
	l.RebuildBlue = d.Packing != texture.PackingObject && (d.RebuildBlue || !d.Packing.HasZ())
	if d.Packing.Uses(formats.Alpha) {
		l.Swizzle = swizzleOf(stored.Then(d.Packing.Swizzle()))
	}
}

func (l *Look) setAlpha(d Display, f formats.Format, meta texture.Meta, opaque bool) {
	if opaque || d.Alpha == Ignored || d.Hidden[formats.Alpha] || meta.Alpha > texture.AlphaPremultiplied {
		l.Mixer.Constant[formats.Alpha] = 1
		return
	}
	l.Mixer.Rows[formats.Alpha][formats.Alpha] = 1
	l.Premultiplied = f.Premultiplied() || meta.Alpha == texture.AlphaPremultiplied
	if d.Alpha == Tested {
		l.AlphaTest = float32(cmp.Or(d.Threshold, 0.5))
	}
}

func (d Display) mixer(alone formats.Channel, grey bool) (m Affine) {
	gain, black := float32(1), float32(0)
	if d.White != d.Black {
		gain, black = float32(1/(d.White-d.Black)), float32(d.Black)
	}
	for c := range formats.Alpha {
		switch {
		case grey:
			m.Rows[c][alone], m.Constant[c] = gain, -black*gain
		case !d.Hidden[c]:
			m.Rows[c][c], m.Constant[c] = gain, -black*gain
		}
	}
	return m
}

func swizzleOf(s texture.Swizzle) (m Affine) {
	for c := range formats.Alpha + 1 {
		if from, constant, isChannel := s.Source(c); isChannel {
			m.Rows[c][from] = 1
		} else {
			m.Constant[c] = constant
		}
	}
	return m
}

// greyChannel returns the channel to show as grey: the one asked for, depth, or the only one that the format has.
func (d Display) greyChannel(f formats.Format, s texture.Swizzle) (formats.Channel, bool) {
	if c, alone := d.Alone(); alone {
		return c, true
	}
	if f.Class() == formats.Depth {
		return formats.Red, true
	}
	c, alone := only(f.Has)
	return c, alone && s.KeepsAlone(c)
}

func only(holds func(formats.Channel) bool) (found formats.Channel, ok bool) {
	count := 0
	for c := range formats.Alpha + 1 {
		if holds(c) {
			found, count = c, count+1
		}
	}
	return found, count == 1
}
