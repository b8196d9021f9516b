package convert

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// alphaChange is what is done to colour, to go between straight and premultiplied alpha.
type alphaChange uint8

const (
	keepAlpha alphaChange = iota
	multiplyByAlpha
	divideByAlpha
)

// mapping takes the values of one format to those that mean the same in another. The zero value changes nothing.
type mapping struct {
	alpha         alphaChange
	premultiplied bool                            // the source is
	store         texture.Swizzle                 // that the result is to be seen straighten
	grey          bool                            // one channel fills red, green and blue
	curve         func(formats.RGBA) formats.RGBA // applies or removes sRGB
	scaled        bool                            // scale and offset apply
	scale, offset formats.RGBA
	opaque        bool // alpha becomes 1

	// arrange moves channels about, in place of grey, curve and scale. Its texels run from 0 to 1.
	arrange          func(formats.RGBA) formats.RGBA
	toUnit, fromUnit Scale
	signedFloats     bool // the source is normals from -1 to 1
}

// signedFloats is the scale of floats that hold a normal as it is.
var signedFloats = Scale{low: formats.RGBA{-1, -1, -1, 0}, span: formats.RGBA{2, 2, 2, 1}}

// planNormals keeps the meaning of floats that hold normals, whose range is not a format's.
func (m *mapping) planNormals(from, to formats.Format, signed bool) {
	m.signedFloats = signed
	if from.Number() == formats.Float && to.Number() != formats.Float && !isInteger(to) {
		m.rearrange(func(texel formats.RGBA) formats.RGBA { return texel }, from, to)
	}
}

// rearrange has a function move the channels, and drops what was planned for them in place.
func (m *mapping) rearrange(arrange func(formats.RGBA) formats.RGBA, from, to formats.Format) {
	m.arrange = arrange
	m.toUnit, m.fromUnit = ScaleOf(from), ScaleOf(to)
	m.grey = false
	m.curve = nil
	m.scaled = false
	if m.signedFloats {
		m.toUnit = signedFloats
	}
	if to.Number() == formats.Float && (m.signedFloats || from.Number() == formats.SNorm) {
		m.fromUnit = signedFloats
	}
}

// moveChannel is rearrange for values that are no normals. They keep their numbers wherever they would in place.
func (m *mapping) moveChannel(move func(formats.RGBA) formats.RGBA, from, to formats.Format) {
	m.rearrange(move, from, to)
	if !stretches(from, to) {
		m.toUnit = ScaleOf(formats.R32G32B32A32Float) // which changes nothing
		m.fromUnit = m.toUnit
	}
}

// stretches reports whether the range of one format is laid over that of the other, as planRange does.
func stretches(from, to formats.Format) bool {
	return from.Number() != formats.Float && to.Number() != formats.Float && (!isInteger(from) || !isInteger(to))
}

func isInteger(f formats.Format) bool {
	return f.Number() == formats.UInt || f.Number() == formats.SInt
}

// IsGrey reports whether a format's colour is one channel, which shows as grey.
func IsGrey(f formats.Format) bool { return f.Has(formats.Red) && !f.Has(formats.Green) }

// plan settles how channels that stay in their places keep their meaning: by a curve, or by a stretch of their range.
func (m *mapping) plan(from, to formats.Format, p mip.Purpose, unswizzled bool, notes *texture.Meta) {
	if m.arrange != nil {
		return
	}
	m.grey = unswizzled && IsGrey(from) && !from.Luminance() && (to.Luminance() || to.Has(formats.Blue))
	isLight := func(f formats.Format) bool { return p.IsColor() && IsLight(f) }
	isCoded := func(f formats.Format) bool { return f.Number() == formats.UNorm && f.Class() != formats.Depth }
	switch {
	case isCoded(from) && isLight(to):
		m.curve = srgb.DecodeColor
		notes.NoteAs(texture.Change, "convert-curve",
			"Floating-point colour is linear light, so the sRGB curve is removed and the picture looks the same. "+
				"The purpose data keeps the numbers.")
	case isLight(from) && isCoded(to):
		m.curve = srgb.EncodeColor
		notes.NoteAs(texture.Change, "convert-curve",
			"Floating-point colour is linear light, so the sRGB curve is applied and the picture looks the same, "+
				"up to 1. The purpose data keeps the numbers.")
	case stretches(from, to):
		m.planRange(from, to, notes)
	}
}

// planRange stretches each channel's range over the other format's: signed 0 is unsigned one half.
func (m *mapping) planRange(from, to formats.Format, notes *texture.Meta) {
	low, high := from.Range()
	toLow, toHigh := to.Range()
	for c := range formats.Alpha + 1 {
		m.scale[c] = 1
		if c != formats.Alpha && (m.grey || from.Luminance()) {
			low[c], high[c] = low[formats.Red], high[formats.Red]
		} else if !from.Has(c) && c != formats.Alpha {
			continue
		}
		if (to.Has(c) || to.Luminance()) && (low[c] != toLow[c] || high[c] != toHigh[c]) {
			m.scaled = true
			m.scale[c] = (toHigh[c] - toLow[c]) / (high[c] - low[c])
			m.offset[c] = toLow[c] - float32(low[c]*m.scale[c])
		}
	}
	noteStretch(notes, low, high, toLow, toHigh)
}

func noteStretch(notes *texture.Meta, low, high, toLow, toHigh formats.RGBA) {
	if low[0] != toLow[0] || high[0] != toHigh[0] {
		notes.NoteAs(texture.Change, "convert-range", "Values from %.10g to %.10g become %.10g to %.10g.",
			low[0], high[0], toLow[0], toHigh[0])
	}
}

func (m *mapping) isIdentity() bool { return m.arrange == nil && m.onlyArranges() }

// onlyArranges reports whether nothing is done besides arrange.
func (m *mapping) onlyArranges() bool {
	return m.alpha == keepAlpha && !m.grey && m.curve == nil && !m.scaled && m.store.Identity() && !m.opaque
}

// onlySpreadsGrey is the case of BC4 on its way to a picture, which is worth a loop of its own.
func (m *mapping) onlySpreadsGrey() bool {
	rest := *m
	rest.grey = false
	return m.grey && rest.isIdentity()
}

// curvesPremultiplied reports colour that has to be made straight for the curve, and multiplied again after it.
func (m *mapping) curvesPremultiplied() bool {
	return m.premultiplied && m.alpha == keepAlpha && m.curve != nil
}

// apply maps texels in place.
func (m *mapping) apply(texels []formats.RGBA) {
	if m.arrange != nil {
		m.toUnit.allToUnit(texels)
		for i := range texels {
			texels[i] = m.arrange(texels[i])
		}
		m.fromUnit.allFromUnit(texels)
	}
	switch {
	case m.onlySpreadsGrey():
		for i := range texels {
			t := &texels[i]
			t[1], t[2] = t[0], t[0]
		}
	case !m.onlyArranges():
		m.applyInPlace(texels)
	}
}

// applyInPlace does all that leaves the channels where they are, and then stores them for the swizzle.
func (m *mapping) applyInPlace(texels []formats.RGBA) {
	curvesPremultiplied := m.curvesPremultiplied()
	for i, t := range texels {
		if m.grey {
			t[1], t[2] = t[0], t[0]
		}
		straighten := curvesPremultiplied && t[3] > 0
		if m.alpha == divideByAlpha || straighten {
			t = shade.Straight(t)
		}
		if m.curve != nil {
			t = m.curve(t)
		}
		if m.alpha == multiplyByAlpha || straighten {
			t = shade.Premultiplied(t)
		}
		if m.scaled {
			for c := range t {
				t[c] = float32(t[c]*m.scale[c]) + m.offset[c]
			}
		}
		if m.opaque {
			t[formats.Alpha] = 1
		}
		texels[i] = m.store.Store(t, formats.RGBA{formats.Alpha: 1})
	}
}
