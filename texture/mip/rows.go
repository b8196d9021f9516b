package mip

import "github.com/texelier/texelier/formats"

// The inner loops, as plain Go; rows_assembly.go has their twins. Each product is rounded by float32(), so that no
// processor fuses it with a sum, and all give the same bits.

// lookUpPlain turns sRGB bytes into linear light that is weighted by alpha.
func lookUpPlain(dst []formats.RGBA, src []formats.RGBA8, tables *byteTables) {
	dst = dst[:len(src)]
	for i, t := range src {
		w := tables[3][t[3]][0]
		dst[i] = formats.RGBA{tables[0][t[0]][0] * w, tables[1][t[1]][1] * w, tables[2][t[2]][2] * w, w}
	}
}

// meanLightPlain looks up and averages squares of four texels at once, with the result of doing so in turn.
func meanLightPlain(dst []formats.RGBA, upper, lower []formats.RGBA8, tables *byteTables) {
	for i := range dst {
		var square [4]formats.RGBA
		lookUpPlain(square[:2], upper[2*i:][:2], tables)
		lookUpPlain(square[2:], lower[2*i:][:2], tables)
		for c := range 4 {
			dst[i][c] = float32(((square[0][c] + square[2][c]) + (square[1][c] + square[3][c])) * 0.25)
		}
	}
}

// codeLightPlain is the inverse of lookUpPlain.
func codeLightPlain(dst []formats.RGBA8, src []formats.RGBA, codes *[codeSteps + 1]uint8) {
	dst = dst[:len(src)]
	step := func(v, scale float32) int {
		if !(v > 0) { // NaN too
			return 0
		}
		return int(float32(min(v, 1)*scale) + 0.5)
	}
	for i, t := range src {
		w := t[3]
		dst[i] = formats.RGBA8{
			codes[step(t[0]/w, codeSteps)],
			codes[step(t[1]/w, codeSteps)],
			codes[step(t[2]/w, codeSteps)],
			uint8(step(w-leastWeight, 255)),
		}
	}
}

// blendPlain sets dst to a weighted sum of two rows. It may be either.
func blendPlain(dst, a, b []formats.RGBA, wa, wb float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		for c := range 4 {
			dst[i][c] = float32(a[i][c]*wa) + float32(b[i][c]*wb)
		}
	}
}

// gatherPlain resamples a row whose texel 0 is src[t.margin].
func gatherPlain(dst, src []formats.RGBA, t *taps) {
	for i := range dst {
		var r, g, b, a float32
		in := src[t.margin+int(t.first[i]):][:t.count]
		for k, w := range t.of(i) {
			r += float32(in[k][0] * w)
			g += float32(in[k][1] * w)
			b += float32(in[k][2] * w)
			a += float32(in[k][3] * w)
		}
		dst[i] = formats.RGBA{r, g, b, a}
	}
}
