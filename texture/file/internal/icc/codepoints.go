package icc

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
)

// Video formats name a colour space by two numbers from ITU H.273, in place of a profile.

// widePrimaries is by that number, with white at D65.
var widePrimaries = map[int]*Primaries{
	9: {name: "BT.2020", columns: [3][3]float32{
		{1.660491, -0.124550, -0.018151}, {-0.587641, 1.132900, -0.100579}, {-0.072850, -0.008349, 1.118730},
	}},
	12: {name: "Display P3", columns: [3][3]float32{
		{1.224940, -0.042057, -0.019638}, {-0.224940, 1.042057, -0.078636}, {0, 0, 1.098274},
	}},
}

// Coded is a colour space with sRGB's curve and other primaries.
type Coded struct{ *Primaries }

// WithPrimaries returns the space that has a number, if it is one of those that cameras and phones use.
func WithPrimaries(number int) (Coded, bool) {
	p, known := widePrimaries[number]
	return Coded{p}, known
}

// ToSRGB converts colours in place.
func (c Coded) ToSRGB(texels []formats.RGBA) {
	for i, t := range texels {
		texels[i] = srgb.DecodeColor(t)
	}
	c.Primaries.ToSRGB(texels)
	for i, t := range texels {
		texels[i] = srgb.EncodeColor(formats.RGBA{clip(t[0]), clip(t[1]), clip(t[2]), t[3]})
	}
}
