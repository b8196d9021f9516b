//go:build amd64 || arm64

package mip

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/simd"
)

// Each function here does what its plain twin in rows.go does, to the bit.

//go:noescape
func lookUpAssembly(dst *formats.RGBA, src *formats.RGBA8, count int, tables *byteTables)

//go:noescape
func meanLightAssembly(dst *formats.RGBA, upper, lower *formats.RGBA8, count int, tables *byteTables)

//go:noescape
func codeLightAssembly(dst *formats.RGBA8, src *formats.RGBA, count int, codes *[codeSteps + 1]uint8)

//go:noescape
func blendAssembly(dst, a, b *formats.RGBA, pairs int, wa, wb float32)

//go:noescape
func gatherAssembly(dst, src *formats.RGBA, count int, first *int32, weights *float32, taps int)

//go:noescape
func halveAssembly(dst, src *formats.RGBA, pairs int)

func lookUp(dst []formats.RGBA, src []formats.RGBA8, tables *byteTables) {
	if simd.Assembly() && len(src) > 0 {
		lookUpAssembly(&dst[:len(src)][0], &src[0], len(src), tables)
	} else {
		lookUpPlain(dst, src, tables)
	}
}

func meanLight(dst []formats.RGBA, upper, lower []formats.RGBA8, tables *byteTables) {
	if simd.Assembly() {
		meanLightAssembly(&dst[0], &upper[:2*len(dst)][0], &lower[:2*len(dst)][0], len(dst), tables)
	} else {
		meanLightPlain(dst, upper, lower, tables)
	}
}

func codeLight(dst []formats.RGBA8, src []formats.RGBA, codes *[codeSteps + 1]uint8) {
	if fours := len(src) &^ 3; simd.Assembly() && fours > 0 {
		codeLightAssembly(&dst[:fours][0], &src[0], fours, codes)
		dst, src = dst[fours:], src[fours:]
	}
	codeLightPlain(dst, src, codes)
}

func blend(dst, a, b []formats.RGBA, wa, wb float32) {
	if even := len(dst) &^ 1; simd.Assembly() && even > 0 {
		blendAssembly(&dst[0], &a[:even][0], &b[:even][0], even/2, wa, wb)
		dst, a, b = dst[even:], a[even:], b[even:]
	}
	blendPlain(dst, a, b, wa, wb)
}

func gather(dst, src []formats.RGBA, t *taps) {
	switch {
	case !simd.Assembly():
		gatherPlain(dst, src, t)
	case t.halves && len(dst)%2 == 0:
		halveAssembly(&dst[0], &src[:2*len(dst)][0], len(dst)/2)
	default:
		_ = src[t.margin+int(t.first[len(dst)-1])+t.count-1] // the assembly checks no bounds
		gatherAssembly(&dst[0], &src[t.margin], len(dst), &t.first[0], &t.weights[0], t.count)
	}
}
