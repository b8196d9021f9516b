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
// The zero value is of no use: [Display.Look] makes one.
type Look struct {
	Sample        int          // of a multisampled texture, from 1; 0 resolves
	Finite        bool         // no value can be NaN or infinite
	Low, High     formats.RGBA // the values taken as 0 and 1
	Premultiplied bool         // colour is to be divided by alpha
	Swizzle       Affine       // from the stored channels to those that the file means
	RebuildBlue   bool         // blue becomes the Z of a normal whose X and Y are red and green
	Mixer         Affine       // to red, green, blue and coverage
	Linear        bool         // the values are linear light, not sRGB codes
	Exposure      float64      // in stops
	ToneMap       ToneMap
	AlphaTest     float32 // the least alpha that shows; 0 blends

	MarkInvalid bool // a NaN shows magenta, and an infinity cyan
	MarkClipped bool // a colour above 1 shows red, and one below 0 blue

	Backdrop
}

// Backdrop is what lies around surfaces, and the checkerboard behind them. Its colours are taken as opaque.
type Backdrop struct {
	Background, CheckerLight, CheckerDark color.RGBA
	CheckerSize                           int // the side of a square, in device pixels
}

// Look returns how to show a texture whose texels read as f, with the swizzle and the alpha mode that meta gives it.
func (d Display) Look(f formats.Format, meta texture.Meta, b Backdrop) Look {
	look := Look{
		Sample:      d.Sample,
		Finite:      f.Number() != formats.Float,
		Swizzle:     swizzleOf(meta.Swizzle),
		RebuildBlue: d.RebuildBlue,
		Exposure:    d.Exposure,
		ToneMap:     d.ToneMap,
		MarkInvalid: d.MarkInvalid,
		MarkClipped: d.MarkClipped,
		Backdrop:    b,
	}
	look.unpack(d, meta.Swizzle)
	if d.Background != Checker {
		look.CheckerLight = backgrounds[d.Background]
		look.CheckerDark = backgrounds[d.Background]
	}
	look.Low, look.High = d.valueRange(f)
	alone, grey := d.greyChannel(f, meta.Swizzle)
	signed := look.Low[0] < 0
	floatColour := f.Number() == formats.Float && f.Has(formats.Blue) && !signed
	linear := d.Reading == AsLinear || d.Reading == ByFormat && floatColour
	showsAlpha := grey && alone == formats.Alpha // which is no light, and gets no curve
	look.Linear = linear && !showsAlpha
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

// setAlpha decides how much of the background a texel covers.
func (l *Look) setAlpha(d Display, f formats.Format, meta texture.Meta, opaque bool) {
	notCoverage := meta.Alpha > texture.AlphaPremultiplied // the file says that it is opaque, or data
	if opaque || notCoverage || d.Alpha == Ignored || d.Hidden[formats.Alpha] {
		l.Mixer.Constant[formats.Alpha] = 1
		return
	}
	l.Mixer.Rows[formats.Alpha][formats.Alpha] = 1
	l.Premultiplied = f.Premultiplied() || meta.Alpha == texture.AlphaPremultiplied
	if d.Alpha == Tested {
		l.AlphaTest = float32(cmp.Or(d.Threshold, 0.5))
	}
}

// mixer returns the rows for red, green and blue: the black and white points, on one grey channel or on each that
// shows.
func (d Display) mixer(alone formats.Channel, grey bool) (m Affine) {
	gain, black := float32(1), float32(0)
	if d.White != d.Black {
		gain = float32(1 / (d.White - d.Black))
		black = float32(d.Black)
	}
	for c := range formats.Alpha {
		from := c
		if grey {
			from = alone
		} else if d.Hidden[c] {
			continue
		}
		m.Rows[c][from] = gain
		m.Constant[c] = -black * gain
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
	c, alone := onlyChannel(f.Has)
	return c, alone && s.KeepsAlone(c)
}

// onlyChannel returns the channel for which something holds, if that is exactly one.
func onlyChannel(holds func(formats.Channel) bool) (found formats.Channel, ok bool) {
	count := 0
	for c := range formats.Alpha + 1 {
		if holds(c) {
			found = c
			count++
		}
	}
	return found, count == 1
}
