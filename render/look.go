package render

import (
	"image/color"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
)

var noSwizzle = view.Affine{Rows: [4][4]float32{
	{1, 0, 0, 0},
	{0, 1, 0, 0},
	{0, 0, 1, 0},
	{0, 0, 0, 1},
}}

// lookVariant returns the parts of look.glsl that a look needs. A software renderer pays for every branch, so the
// rest is compiled out.
func lookVariant(look view.Look) variant {
	toneMapped := look.ToneMap != view.NoToneMap
	rearranged := look.Swizzle != noSwizzle || look.RebuildBlue
	marked := look.MarkClipped || look.MarkInvalid && !look.Finite

	var v variant
	if toneMapped || look.Linear || look.Exposure != 0 {
		v |= withCurve
	}
	if toneMapped || rearranged || marked || look.AlphaTest > 0 {
		v |= withExtras
	}
	if v == 0 && isPlain(look) {
		return plainColour
	}
	return v
}

// useLook makes current a program that includes look.glsl, and sets that file's uniforms.
func (c *Context) useLook(key programKey, look view.Look) (*program, error) {
	key.variant |= lookVariant(look)
	p, err := c.useProgram(key)
	if err != nil {
		return nil, err
	}
	var scale, bias [4]float32
	for c := range scale {
		scale[c] = 1 / (look.High[c] - look.Low[c])
		bias[c] = -look.Low[c] * scale[c]
	}
	p.setVector("scale", scale)
	p.setVector("bias", bias)
	p.setBool("premultiplied", look.Premultiplied)
	p.setMatrix("swizzle", look.Swizzle.Rows)
	p.setVector("swizzleConstant", look.Swizzle.Constant)
	p.setBool("rebuildBlue", look.RebuildBlue)
	p.setMatrix("mixer", look.Mixer.Rows)
	p.setVector("mixerConstant", look.Mixer.Constant)
	p.setBool("linear", look.Linear)
	p.setFloat("gain", math.Exp2(look.Exposure))
	p.setInt("toneMap", int(look.ToneMap))
	p.setFloat("alphaTest", float64(look.AlphaTest))
	p.setBool("markInvalid", look.MarkInvalid)
	p.setBool("markClipped", look.MarkClipped)
	p.setVector("background", unitColour(look.Background))
	p.setVector("checkerLight", unitColour(look.CheckerLight))
	p.setVector("checkerDark", unitColour(look.CheckerDark))
	p.setFloat("checkersPerPixel", 1/float64(max(look.CheckerSize, 1)))
	return p, nil
}

// isPlain reports whether the stored colour goes to the screen as it is.
func isPlain(look view.Look) bool {
	for c := range formats.Alpha {
		if look.Mixer.Rows[c] != noSwizzle.Rows[c] || look.Mixer.Constant[c] != 0 {
			return false
		}
	}
	unitRange := look.Low == formats.RGBA{} && look.High == formats.RGBA{1, 1, 1, 1}
	return unitRange && look.Finite && !look.Premultiplied
}

// unitColour returns an opaque colour with channels from 0 to 1.
func unitColour(c color.RGBA) [4]float32 {
	return [4]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, 1}
}
