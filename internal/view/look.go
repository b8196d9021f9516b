package view

import (
	"image/color"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Look is how stored values become colours on screen. None of it reaches a file.
type Look struct {
	Low, High     formats.RGBA // the values shown as 0 and 1
	Premultiplied bool
	// Each row of Mixer weighs the channels for one of red, green, blue and coverage; Constant is added.
	Mixer    [4][4]float32
	Constant formats.RGBA
	Linear   bool    // the values are linear light, not sRGB codes
	Exposure float64 // in stops
	Sample   int     // of a multisampled texture, from 1; 0 resolves

	Backdrop
}

// Backdrop is what lies around and behind surfaces.
type Backdrop struct {
	Background, CheckerLight, CheckerDark color.RGBA
	CheckerSize                           int
}

// Display is the artist's choices of how to look at any texture.
type Display struct {
	Solo     bool
	Channel  formats.Channel // the one shown, when Solo
	Exposure float64
	Sample   int
}

// Look returns how to show a texture whose texels read as f.
func (d Display) Look(f formats.Format, meta texture.Meta, b Backdrop) Look {
	look := Look{Exposure: d.Exposure, Sample: d.Sample, Backdrop: b}
	look.Low, look.High = f.Range()
	only, grey := onlyChannel(f)
	if grey = grey && meta.Swizzle.KeepsAlone(only); d.Solo {
		only, grey = d.Channel, true
	}
	look.Linear = f.Number() == formats.Float && f.Has(formats.Blue) && (!grey || only != formats.Alpha)
	for c := range formats.Alpha {
		if grey {
			look.Mixer[c][only] = 1
		} else {
			look.Mixer[c][c] = 1
		}
	}
	if grey || meta.Alpha == texture.AlphaOpaque || meta.Alpha == texture.AlphaCustom || f.Number() == formats.SNorm {
		look.Constant[formats.Alpha] = 1
	} else {
		look.Mixer[formats.Alpha][formats.Alpha] = 1
		look.Premultiplied = f.Premultiplied() || meta.Alpha == texture.AlphaPremultiplied
	}
	look.swizzle(meta.Swizzle)
	return look
}

// swizzle puts a file's swizzle before the mixer.
func (l *Look) swizzle(s texture.Swizzle) {
	for out, weights := range l.Mixer {
		l.Mixer[out] = [4]float32{}
		for c, weight := range weights {
			if from, constant, isChannel := s.Source(formats.Channel(c)); isChannel {
				l.Mixer[out][from] += weight
			} else {
				l.Constant[out] += weight * constant
			}
		}
	}
}

// onlyChannel returns the channel to show as grey for a format with just one, or with depth.
func onlyChannel(f formats.Format) (only formats.Channel, ok bool) {
	count := 0
	for c := range formats.Alpha + 1 {
		if f.Has(c) {
			only, count = c, count+1
		}
	}
	if f.Class() == formats.Depth {
		return formats.Red, true
	}
	return only, count == 1
}
