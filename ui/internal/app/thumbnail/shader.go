package thumbnail

import (
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/render/view"
)

// shader is render/shaders/look.glsl on the processor, less what a thumbnail never has: exposure, a tone map,
// the alpha test and marks.
type shader struct {
	view.Look
	scale formats.RGBA // from the range of the stored values to 1
	plain bool         // the stored colour is the one to show
}

func newShader(look view.Look) *shader {
	s := &shader{Look: look}
	for c := range s.scale {
		s.scale[c] = 1 / (look.High[c] - look.Low[c])
	}
	identity := view.Affine{Rows: [4][4]float32{{0: 1}, {1: 1}, {2: 1}, {3: 1}}}
	s.plain = look.Finite && !look.Premultiplied && !look.RebuildBlue && !look.Linear &&
		look.Low == formats.RGBA{} && look.High == formats.RGBA{1, 1, 1, 1} &&
		look.Swizzle == identity && [3][4]float32(look.Mixer.Rows[:]) == [3][4]float32(identity.Rows[:])
	return s
}

// shade turns stored values into sRGB codes from 0 to 1, multiplied by their coverage.
func (s *shader) shade(texels []formats.RGBA) {
	for i := range texels {
		t := &texels[i]
		if !s.plain {
			s.show(t)
		} else if s.Mixer.Constant[formats.Alpha] == 1 {
			t[formats.Alpha] = 1
		}
		if alpha := t[formats.Alpha]; alpha != 1 {
			t[0], t[1], t[2] = t[0]*alpha, t[1]*alpha, t[2]*alpha
		}
	}
}

func (s *shader) show(t *formats.RGBA) {
	const largest = 1e30 // an infinity would spread to other channels through a matrix
	for c := range t {
		t[c] = (clamp(t[c], -largest, largest) - s.Low[c]) * s.scale[c]
	}
	if s.Premultiplied {
		*t = shade.Straight(*t)
	}
	transform(t, &s.Swizzle)
	if s.RebuildBlue {
		x, y := 2*t[formats.Red]-1, 2*t[formats.Green]-1
		t[formats.Blue] = 0.5 + 0.5*float32(math.Sqrt(float64(clamp(1-x*x-y*y, 0, 1))))
	}
	transform(t, &s.Mixer)
	for c := range t {
		t[c] = clamp(t[c], 0, 1)
	}
	if s.Linear {
		*t = srgb.EncodeColor(*t)
	}
}

func transform(t *formats.RGBA, m *view.Affine) {
	r, g, b, a := t[0], t[1], t[2], t[3]
	for c := range t {
		row := &m.Rows[c]
		t[c] = row[0]*r + row[1]*g + row[2]*b + row[3]*a + m.Constant[c]
	}
}

// clamp takes a NaN as 0.
func clamp(v, low, high float32) float32 {
	switch {
	case v > high:
		return high
	case v >= low:
		return v
	case v < low:
		return low
	}
	return 0
}
