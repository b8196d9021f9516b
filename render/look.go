package render

import (
	"image/color"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
)

var noSwizzle = view.Affine{Rows: [4][4]float32{{1}, {1: 1}, {2: 1}, {3: 1}}}

// useLook makes current a program that includes look.glsl. A software renderer
// pays for every branch, so the variant has only the parts that the look needs.
func (c *Context) useLook(key programKey, look view.Look) (*program, error) {
	if look.Linear || look.Exposure != 0 || look.ToneMap != view.NoToneMap {
		key.variant |= withCurve
	}
	if look.Swizzle != noSwizzle || look.RebuildBlue || look.ToneMap != view.NoToneMap || look.AlphaTest > 0 || look.MarkInvalid && !look.Finite || look.MarkClipped {
		key.variant |= withExtras
	}
	if key.variant&(withCurve|withExtras) == 0 && isPlain(look) {
		key.variant |= withNothing
	}
	p, err := c.use(key)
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
	p.setVector("background", unit(look.Background))
	p.setVector("checkerLight", unit(look.CheckerLight))
	p.setVector("checkerDark", unit(look.CheckerDark))
	p.setFloat("checkersPerPixel", 1/float64(max(look.CheckerSize, 1)))
	return p, nil
}

// isPlain reports whether the stored colour goes to the screen as it is.
func isPlain(look view.Look) bool {
	return look.Finite && !look.Premultiplied && look.Low == formats.RGBA{} && look.High == formats.RGBA{1, 1, 1, 1} &&
		[3][4]float32(look.Mixer.Rows[:3]) == [3][4]float32(noSwizzle.Rows[:3]) && [3]float32(look.Mixer.Constant[:3]) == [3]float32{}
}

func unit(c color.RGBA) [4]float32 {
	return [4]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, 1}
}
