package convert

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// A header's mark or a file's name suggests a purpose, and a sample of the texels has to confirm it. Where they
// disagree, the guess is the treatment that alters least, and says that it is unsure.

// Guess is a purpose, and why.
type Guess struct {
	Purpose mip.Purpose
	Reason  string // such as "from the name"
	// Alpha reports that some texels are not opaque, as far as a sample shows.
	Alpha bool
	// Unsure is set where the evidence disagrees. Nothing may be mended on such a guess.
	Unsure bool
	// Stated is set where the purpose is someone's word, and no guess at all.
	Stated bool
	// Packing is where the vectors lie, or would if this were a normal map.
	Packing texture.Packing
	// AlphaUse is what alpha holds beside a colour.
	AlphaUse mip.AlphaUse
	// Unscaled is set for interface art, tables and backdrops, which are never seen from afar and need no levels.
	Unscaled bool

	needs needs // as far as the sample shows
}

const (
	fromContents = "from the contents"
	fromFormat   = "from the format"
	fromHeader   = "from the header"
	fromBoth     = "from the name and the contents"
	fromName     = "from the name"
	asAsked      = "as asked"
)

// String words the guess, such as "normal (from the name), packing ag".
func (g Guess) String() string {
	text := fmt.Sprintf("%v (%s)", g.Purpose, g.Reason)
	switch {
	case g.Purpose == mip.Normal:
		return fmt.Sprintf("%s, packing %v", text, g.Packing)
	case g.Purpose.IsColor() && g.AlphaUse == mip.AlphaData && g.Alpha:
		return text + ", alpha as data"
	}
	return text
}

func (g Guess) doubted(why string) Guess {
	g.Unsure = true
	g.Reason = "unsure: " + why
	return g
}

// Given returns the guess with what the settings name in its place. To name a packing is to name the purpose Normal.
func (g Guess) Given(s mip.Settings) Guess {
	if s.Purpose == mip.AutoPurpose && s.Packing != texture.AutoPacking {
		s.Purpose = mip.Normal
	}
	if s.Purpose != mip.AutoPurpose {
		g.Purpose = s.Purpose
		g.AlphaUse = mip.Opacity
		g.Reason = asAsked
		g.Stated = true
		g.Unsure = false
	}
	if s.Filter == mip.GGX && !g.Stated && !g.Purpose.IsColor() { // a sky may well look like normals
		g.Purpose = mip.Color
		g.Reason = "from the filter"
		g.Unsure = false
	}
	g.Packing = cmp.Or(s.Packing, g.Packing, texture.PackingXYZ)
	g.AlphaUse = cmp.Or(s.Alpha, g.AlphaUse, mip.Opacity)
	return g
}

// Fill returns the settings with the guess for all that they leave open.
func (g Guess) Fill(s mip.Settings) mip.Settings {
	g = g.Given(s)
	s.Purpose = cmp.Or(g.Purpose, mip.Color)
	s.Packing = g.Packing
	s.Alpha = g.AlphaUse
	return s
}

// GuessPurpose goes by the header, the file's name and a sample of the texels.
func GuessPurpose(t *texture.Texture, name string) (Guess, error) {
	return GuessFor(t, name, t.Desc().Format)
}

// GuessFor is GuessPurpose for a texture that is to become another format, which says something too.
func GuessFor(t *texture.Texture, name string, target formats.Format) (Guess, error) {
	return Options{Name: name, Format: target}.guess(t, sampledAreas)
}

// evidence is what a guess goes by.
type evidence struct {
	*sample
	texture *texture.Texture
	name    fileName
	hint    nameHint
	target  formats.Format
}

func (o Options) guess(t *texture.Texture, areas sampling) (Guess, error) {
	texels, err := sampleAt(t, areas)
	g := evidence{sample: texels, texture: t, name: parseName(o.Name)}
	g.target = cmp.Or(o.Final, o.Format, t.Desc().Format)
	g.hint = g.name.hint()
	if o.Repack != texture.AutoPacking {
		g.hint = normalHint
	}
	fit := g.fitNormals()
	guess := g.purpose(fit)
	guess.Packing = g.packing(fit)
	guess.AlphaUse = mip.Opacity
	guess.Alpha = g.usesAlpha() && t.Meta.Alpha != texture.AlphaOpaque
	guess.Unscaled = g.isInterface() || g.name.mentions(tableWords) || g.isTable()
	guess.needs = g.usage(guess.Packing).needs(t)
	if guess.Purpose == mip.Color {
		guess = g.withAlpha(guess)
	}
	return guess, err
}

// isMarkedNormal knows the flag in a header, and the DXT5 codes that move X into alpha.
func (g evidence) isMarkedNormal() bool {
	meta := g.texture.Meta
	return meta.NormalMap || meta.Swizzle == rxgbSwizzle || meta.Swizzle == twoAxisSwizzle
}

func (g evidence) packing(fit normalFit) texture.Packing {
	t := g.texture
	markedDXT5 := t.Meta.MarksPacking() && t.Desc().Format.Blocks() == formats.BC3Unorm && t.Meta.Swizzle.Identity()
	switch {
	case markedDXT5 && g.usesAlpha() && (fit.likeness < leaning || fit.packing == texture.PackingXY):
		return texture.PackingAG
	case fit.likeness < leaning && !g.isGrey():
		return texture.PackingXYZ.In(g.format)
	}
	return fit.packing
}

// purpose weighs the evidence, the strongest first: the header, the format, the name, and the texels alone.
func (g evidence) purpose(fit normalFit) Guess {
	switch {
	case g.isMarkedNormal() && g.format.Has(formats.Green):
		return Guess{Purpose: mip.Normal, Reason: fromHeader}
	case holdsOnlyData(g.format) && !g.isDeepGreyForLight():
		return Guess{Purpose: mip.Data, Reason: fromFormat}
	case g.hint == normalHint || g.hint == bumpHint:
		return g.namedNormal(fit)
	case g.hint == dataHint || g.hint == weakDataHint:
		return g.namedData(fit)
	case fit.likeness == evident && g.hint != colourHint:
		return Guess{Purpose: mip.Normal, Reason: fromContents}
	}
	return g.colourOrData()
}

// namedNormal is for a texture whose name says normal map or bump map.
func (g evidence) namedNormal(fit normalFit) Guess {
	// A button has a "normal" state, and some colours happen to have the length 1.
	isState := g.name.mentions(interfaceWords) && fit.likeness < plausible
	switch {
	case fit.likeness >= leaning && !isState:
		return Guess{Purpose: mip.Normal, Reason: fromBoth}
	case g.hint == bumpHint && g.isGrey():
		return Guess{Purpose: mip.Data, Reason: fromBoth}
	case g.hint == bumpHint, fit.likeness >= doubtful && !isState:
		return Guess{Purpose: mip.Data}.doubted("the name says normal map, but the texels fit no packing")
	}
	return g.colourOrData().doubted("the name says normal map, but the texels do not")
}

// namedData is for a texture whose name says data.
func (g evidence) namedData(fit normalFit) Guess {
	switch {
	case g.target.SRGB():
		return Guess{Purpose: mip.Color, Reason: fromFormat}
	case g.hint == weakDataHint && g.isColourPicture():
		return Guess{Purpose: mip.Color, Reason: fromContents}
	case fit.likeness == evident:
		return Guess{Purpose: mip.Data}.doubted("the name says data, but the texels could be normals")
	}
	return Guess{Purpose: mip.Data, Reason: fromName}
}

// colourOrData is for a texture that nothing shows to be a normal map.
func (g evidence) colourOrData() Guess {
	switch {
	case g.format.SRGB() || g.target.SRGB():
		return Guess{Purpose: mip.Color, Reason: fromFormat}
	case holdsOnlyData(g.target):
		return Guess{Purpose: mip.Data, Reason: fromFormat}
	case g.hint == colourHint:
		return Guess{Purpose: mip.Color, Reason: fromName}
	case !holdsColour(g.format) || !holdsColour(g.target) || g.hasAlphaBeyondOpacity():
		return Guess{Purpose: mip.Data, Reason: fromContents}
	}
	return Guess{Purpose: mip.Color, Reason: fromContents}
}

// holdsOnlyData knows the formats that no colour and no normal map comes in.
func holdsOnlyData(f formats.Format) bool {
	oneChannel := !f.Has(formats.Green) && !f.SRGB() && (!f.Luminance() || !f.FitsRGBA8())
	return f.Class() == formats.Depth || isInteger(f) || oneChannel
}

func holdsColour(f formats.Format) bool {
	return (f.Has(formats.Blue) || f.Luminance()) && f.Number() != formats.SNorm
}

// isDeepGreyForLight reports 16-bit grey, mostly a height map, on its way to a format that is made for colour.
func (g evidence) isDeepGreyForLight() bool {
	return g.format.Luminance() && (g.target.SRGB() || IsLight(g.target) && g.target.Class() == formats.Compressed)
}

// hasAlphaBeyondOpacity reports floats with negative values beside an alpha that is in use, or with alpha out of range.
func (g evidence) hasAlphaBeyondOpacity() bool {
	const leastAlpha, mostAlpha, leastColour, mostStrays = -0.01, 1.01, -0.05, 0.01
	isBeyond := func(t formats.RGBA) bool {
		alpha := t[formats.Alpha]
		return alpha < leastAlpha || alpha > mostAlpha || alpha < 1 && min(t[0], t[1], t[2]) < leastColour
	}
	return g.format.Number() == formats.Float && g.share(isBeyond) > mostStrays
}

// isInterface goes by the name, or by a size that was cut to fit a screen and not a model.
func (g evidence) isInterface() bool {
	d := g.texture.Desc()
	const tile = 128
	tidy := func(side int) bool { return bits.OnesCount(uint(side)) == 1 || side%tile == 0 }
	return g.name.mentions(interfaceWords) || d.Kind == texture.Kind2D && (!tidy(d.Width) || !tidy(d.Height))
}

// isTable reports a strip, a volume, or numbers that are kept exact.
func (g evidence) isTable() bool {
	d := g.texture.Desc()
	const thin, long = 4, 16
	strip := min(d.Width, d.Height) <= thin && max(d.Width, d.Height) >= long
	exact := !g.format.Has(formats.Blue) || g.hasAlphaBeyondOpacity()
	numbers := isInteger(g.format) || g.format.Class() == formats.Depth || g.format.Number() == formats.Float && exact
	return strip || numbers || d.Kind == texture.Kind1D || d.Kind == texture.KindVolume
}
