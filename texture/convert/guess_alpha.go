package convert

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Opacity leaves part of a picture clear, and what lies under that part is blank or smeared. Gloss and height are
// seldom 0 or 1, and the picture goes on where they are 0.

// Values beyond these are as good as 0 and 1.
const nearlyNone, nearlyFull = 0.02, 0.98

// traceShare is a share of the texels that is too small to count.
const traceShare = 0.02

func isClear(t formats.RGBA) bool  { return t[formats.Alpha] < nearlyNone }
func isOpaque(t formats.RGBA) bool { return t[formats.Alpha] > nearlyFull }

// alphaShares is how much of a sample is clear, opaque, and neither.
type alphaShares struct{ clear, opaque, partial float64 }

func (s *sample) alphaShares() alphaShares {
	shares := alphaShares{clear: s.share(isClear), opaque: s.share(isOpaque)}
	shares.partial = 1 - shares.clear - shares.opaque
	return shares
}

// isMask reports alpha that is all or nothing, and both, but for some share.
func (a alphaShares) isMask(mostPartial float64) bool {
	return min(a.clear, a.opaque) > traceShare && a.partial <= mostPartial
}

func colourStep(a, b formats.RGBA) float64 {
	return float64(abs(a[0]-b[0]) + abs(a[1]-b[1]) + abs(a[2]-b[2]))
}

func isBlackOrWhite(t formats.RGBA) bool {
	return max(t[0], t[1], t[2]) < nearlyNone || min(t[0], t[1], t[2]) > nearlyFull
}

// hidesPicture reports whether the colour under clear texels has detail, as the rest has.
func (s *sample) hidesPicture() bool {
	const visibleStep = 0.03
	var first formats.RGBA
	var hidden, painted int
	for _, t := range s.texels {
		if !isClear(t) {
			continue
		}
		if hidden == 0 {
			first = t
		}
		hidden++
		if !isBlackOrWhite(t) && colourStep(t, first) > visibleStep {
			painted++
		}
	}
	if painted <= hidden/4 {
		return false
	}
	var under, over struct{ steps, count float64 }
	s.eachSquare(func(a, _, _, d formats.RGBA) {
		switch {
		case isClear(a) && isClear(d):
			under.steps += colourStep(a, d)
			under.count++
		case !isClear(a) && !isClear(d):
			over.steps += colourStep(a, d)
			over.count++
		}
	})
	return under.count == 0 || under.steps/under.count > 0.5*over.steps/max(over.count, 1)
}

// withAlpha tells a cut-out from other colour, and opacity from data.
func (g evidence) withAlpha(guess Guess) Guess {
	marked := g.texture.Meta.Alpha
	switch {
	case marked > texture.AlphaPremultiplied:
		guess.AlphaUse = mip.AlphaData
		return guess
	case !guess.Alpha || g.texture.Premultiplied():
		return guess
	}
	shares := g.alphaShares()
	hides := g.hidesPicture()
	if g.isCutout(shares, hides) {
		guess.Purpose = mip.Cutout
		guess.Reason = fromContents
	}
	switch {
	case marked == texture.AlphaStraight || g.format.OneBitAlpha(): // it is opacity
	case guess.Purpose == mip.Cutout && hides && g.name.mentions(cutoutWords):
		guess.AlphaUse = mip.AlphaData
	case guess.Purpose == mip.Cutout && hides:
		guess.AlphaUse = mip.AlphaData
		guess = guess.doubted("the picture goes on under the holes, so alpha may be a mask for something else")
	case guess.Purpose != mip.Cutout && g.alphaIsData(shares, hides):
		guess.AlphaUse = mip.AlphaData
	}
	return guess
}

func (g evidence) isCutout(shares alphaShares, hides bool) bool {
	const hardOutline, usualOutline, softOutline = 0.01, 0.1, 0.4 // shares of partial alpha
	switch {
	case g.format.OneBitAlpha():
		return shares.clear > 0
	case g.target.OneBitAlpha() && !hides: // a sprite with a soft outline loses less by holes than by none
		return shares.isMask(softOutline)
	case g.isInterface(): // which is blended, unless its outline is hard
		return shares.isMask(hardOutline)
	}
	return shares.isMask(usualOutline)
}

func (g evidence) alphaIsData(shares alphaShares, hides bool) bool {
	const some, most = 0.1, 0.7
	switch {
	case shares.clear == 1:
		return g.share(isBlackOrWhite) < 1 // otherwise it is an empty canvas
	case shares.clear < traceShare:
		return shares.partial > some
	case shares.partial > most:
		return true
	}
	return hides
}
