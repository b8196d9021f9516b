package mip

import (
	"math"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
)

// Coding is what stored values stand for.
type Coding struct {
	Curved        bool // colour is coded by the sRGB curve
	Premultiplied bool
	Signed        bool // vectors run from -1 to 1, not from 0
	Planar        bool // vectors have x and y only
	Unbounded     bool // floats, which may be infinite or NaN
}

// CodingOf returns how a format's values usually read. Floats are taken as signed.
func CodingOf(f formats.Format, premultiplied bool) Coding {
	return Coding{
		Curved:        f.Number() == formats.UNorm,
		Premultiplied: premultiplied,
		Planar:        !f.Has(formats.Blue),
		Signed:        f.Number() != formats.UNorm,
		Unbounded:     f.Number() == formats.Float,
	}
}

// space converts between stored values and those that may be averaged.
type space struct {
	Coding
	purpose  Purpose
	weighted bool    // colour is multiplied by alpha on its way through the filter
	vectors  Vectors // of a Normal, as they are stored
	averaged Vectors // and on their way through the filter
}

// leastWeight is added to alpha, so that colour survives where everything is clear.
const leastWeight = 1.0 / (1 << 16)

func newSpace(s Settings, c Coding) space {
	c.Curved = c.Curved && s.Purpose.IsColor()
	stored, averaged := s.Packing, s.Packing
	if c.Planar { // blue is free to carry Z
		stored, averaged = texture.PackingXY, texture.PackingXYZ
	}
	return space{
		Coding: c, purpose: s.Purpose, weighted: s.AlphaIsOpacity() && !c.Premultiplied,
		vectors: VectorsOf(stored, c.Signed), averaged: VectorsOf(averaged, true),
	}
}

// enter turns stored values into those that may be averaged.
func (s space) enter(texels []formats.RGBA) {
	for i := range texels {
		t := &texels[i]
		if s.Unbounded {
			for c := range t {
				t[c] = Finite(t[c])
			}
		}
		if s.Curved {
			t[0], t[1], t[2] = srgb.Decode(t[0]), srgb.Decode(t[1]), srgb.Decode(t[2])
		}
		if s.weighted {
			w := max(t[3], 0) + leastWeight
			t[0], t[1], t[2], t[3] = t[0]*w, t[1]*w, t[2]*w, w
		}
		if s.purpose == Normal {
			*t = s.averaged.Put(*t, s.vectors.Get(*t))
		}
	}
}

// Finite makes NaN 0 and infinity the largest half float, so that one bad texel does not spoil every level below it.
func Finite(v float32) float32 {
	const largestHalf = 65504
	switch {
	case v-v == 0: // which is false for NaN and infinity
		return v
	case v > 0:
		return largestHalf
	case v < 0:
		return -largestHalf
	}
	return 0
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// leave is the inverse of enter. It also gives normals the length 1.
func (s space) leave(dst, src []formats.RGBA) {
	written := Vectors{axes: s.averaged.axes, signed: s.Signed}
	for i := range copy(dst, src) {
		t := &dst[i]
		if w := t[3]; s.weighted && w != 0 {
			t[0], t[1], t[2], t[3] = t[0]/w, t[1]/w, t[2]/w, max(w-leastWeight, 0)
		}
		if s.Curved {
			t[0], t[1], t[2] = srgb.Encode(max(t[0], 0)), srgb.Encode(max(t[1], 0)), srgb.Encode(max(t[2], 0))
		}
		if s.purpose == Normal {
			*t = written.Put(*t, Renormalise(s.averaged.Get(*t), true))
		}
	}
}

// Renormalise scales a vector from -1 to 1 to unit length, and returns it from 0 to 1 unless signed.
// One with next to no length points straight out.
func Renormalise(t formats.RGBA, signed bool) formats.RGBA {
	const leastLength = 1.0 / 128
	length := sqrt(float32(t[0]*t[0]) + float32(t[1]*t[1]) + float32(t[2]*t[2]))
	if length < leastLength {
		t[0], t[1], t[2] = 0, 0, 1
		length = 1
	}
	for c := range 3 {
		t[c] /= length
		if !signed {
			t[c] = (t[c] + 1) / 2
		}
	}
	return t
}

// byteTables has, for each channel, what a byte stands for. Colour has 1 in alpha's lane and
// alpha its weight in all lanes, so that (red + green + blue) * alpha is a texel of light.
type byteTables [4][256]formats.RGBA

var lightTables = sync.OnceValue(func() *byteTables {
	var tables byteTables
	for v := range 256 {
		light := srgb.Decode(float32(v) / 255)
		weight := float32(v)/255 + leastWeight
		tables[formats.Red][v] = formats.RGBA{light, 0, 0, 1}
		tables[formats.Green][v] = formats.RGBA{0, light, 0, 0}
		tables[formats.Blue][v] = formats.RGBA{0, 0, light, 0}
		tables[formats.Alpha][v] = formats.RGBA{weight, weight, weight, weight}
	}
	return &tables
})

// codeSteps is how finely light is looked up: a step is a twentieth of the darkest code.
const codeSteps = 1<<16 - 1

// lightCodes has the sRGB byte for each step of linear light.
var lightCodes = sync.OnceValue(func() *[codeSteps + 1]uint8 {
	var codes [codeSteps + 1]uint8
	step := 0
	for code := range 256 {
		halfway := srgb.Decode((float32(code) + 0.5) / 255) // to the next code
		last := min(int(halfway*codeSteps), codeSteps)
		for ; step <= last; step++ {
			codes[step] = uint8(code)
		}
	}
	return &codes
})

// isLight reports whether bytes enter and leave through the tables.
func (s space) isLight() bool { return s.Curved && s.weighted }

// channelsEnterApart reports whether what a channel becomes depends on its own value alone.
func (s space) channelsEnterApart() bool {
	storesZ := len(s.vectors.axes) == 3
	return !s.weighted && (s.purpose != Normal || storesZ)
}

// byteEntry returns enter for bytes.
func (s space) byteEntry() func(dst []formats.RGBA, src []formats.RGBA8) {
	switch {
	case s.isLight():
		return func(dst []formats.RGBA, src []formats.RGBA8) { lookUp(dst, src, lightTables()) }
	case !s.channelsEnterApart():
		return s.enterBytes
	}
	var greys [256]formats.RGBA8
	for i := range greys {
		greys[i] = formats.RGBA8{uint8(i), uint8(i), uint8(i), uint8(i)}
	}
	var table [256]formats.RGBA
	s.enterBytes(table[:], greys[:])
	return func(dst []formats.RGBA, src []formats.RGBA8) {
		dst = dst[:len(src)]
		for i := range src {
			to, t := &dst[i], &src[i]
			to[0], to[1], to[2], to[3] = table[t[0]][0], table[t[1]][1], table[t[2]][2], table[t[3]][3]
		}
	}
}

// enterBytes is the plain way for bytes to enter.
func (s space) enterBytes(dst []formats.RGBA, src []formats.RGBA8) {
	formats.Widen(dst, src)
	s.enter(dst[:len(src)])
}
