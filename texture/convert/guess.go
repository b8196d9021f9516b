package convert

import (
	"image"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Guess is a purpose, and why.
type Guess struct {
	Purpose mip.Purpose
	Reason  string // such as "from the name"
	// Alpha reports that some texels are not opaque, as far as a sample shows.
	Alpha bool
}

// The words that end the names of game textures.
var nameEndings = map[mip.Purpose]string{
	mip.Normal: "n nm nrm nor norm nrml normal normals normalmap ddn ddna",
	mip.Data: "orm arm rma mra rmo rmao mrao ao occlusion rough roughness gloss glossiness smoothness metal metallic metalness " +
		"h height disp displacement bump mask masks maskmap flow flowmap lut noise sdf data",
	mip.Color: "d c bc col color colour diff diffuse albedo basecolor emissive emission",
}

// nameWords splits at punctuation and digits, and where a capital starts a word.
var nameWords = regexp.MustCompile(`[A-Z]?[a-z]+|[A-Z]+|[0-9]+[kK]?`)

func fromName(name string) mip.Purpose {
	base := filepath.Base(strings.ReplaceAll(name, `\`, "/"))
	words := nameWords.FindAllString(strings.TrimSuffix(base, filepath.Ext(base)), -1)
	for i, word := range slices.Backward(words) {
		word = strings.ToLower(word)
		for p, endings := range nameEndings {
			if slices.Contains(strings.Fields(endings), word) && (i > 0 || len(word) > 2) {
				return p
			}
		}
		if word[0] > '9' && !slices.Contains([]string{"map", "gl", "dx", "tex", "lod"}, word) {
			break
		}
	}
	return mip.AutoPurpose
}

// fromFormat knows the formats that hold only one kind of thing.
func fromFormat(f formats.Format) mip.Purpose {
	switch {
	case f.SRGB():
		return mip.Color
	case f.Class() == formats.Depth || isInteger(f) || !f.Has(formats.Green) && (!f.Luminance() || !f.FitsRGBA8()):
		return mip.Data
	}
	return mip.AutoPurpose
}

// GuessPurpose goes by the format, then the file's name, then a sample of the texels.
func GuessPurpose(t *texture.Texture, name string) (Guess, error) {
	return GuessFor(t, name, t.Desc().Format)
}

// GuessFor is GuessPurpose for a texture that is to become another format, which says something too.
func GuessFor(t *texture.Texture, name string, target formats.Format) (Guess, error) {
	from := t.Desc().Format
	texels, err := sample(t)
	g := Guess{Purpose: fromFormat(from), Reason: "from the format"}
	if g.Purpose == mip.AutoPurpose || !t.Meta.Swizzle.Identity() {
		g.Purpose = fromFormat(target)
	}
	// The sRGB label is often left on by mistake.
	overrules := func(p mip.Purpose) bool {
		return g.Purpose == mip.AutoPurpose || from.SRGB() && (p == mip.Normal || p == mip.Data && !target.SRGB())
	}
	if named := fromName(name); named != mip.AutoPurpose && overrules(named) {
		g = Guess{Purpose: named, Reason: "from the name"}
	} else if seen := fromTexels(texels, from, target); named == mip.AutoPurpose && overrules(seen) {
		g = Guess{Purpose: seen, Reason: "from the contents"}
	}
	return g.withAlpha(t, texels), err
}

// withAlpha tells a cut-out from other colour.
func (g Guess) withAlpha(t *texture.Texture, texels []formats.RGBA) Guess {
	transparent := t.Meta.Alpha <= texture.AlphaPremultiplied
	g.Alpha = t.Desc().Format.Has(formats.Alpha) && t.Meta.Alpha != texture.AlphaOpaque && slices.ContainsFunc(texels, func(t formats.RGBA) bool { return t[3] < 1 })
	if g.Purpose == mip.Color && transparent && !t.Premultiplied() && isMask(texels) {
		g.Purpose, g.Reason = mip.Cutout, "from the contents"
	}
	return g
}

func fromTexels(texels []formats.RGBA, from, target formats.Format) mip.Purpose {
	const nearlyAll = 0.95
	planar, signed := !from.Has(formats.Blue), from.Number() == formats.SNorm
	share := unitShare(texels, signed, planar)
	if from.Number() == formats.Float && slices.ContainsFunc(texels, func(t formats.RGBA) bool { return min(t[0], t[1]) < 0 }) {
		share = max(share, unitShare(texels, true, planar))
	}
	switch {
	case from.Luminance():
		return mip.Color
	case share >= nearlyAll && (!planar || signed || from.Class() == formats.Compressed):
		return mip.Normal
	case planar || signed || target.Number() == formats.SNorm || !target.Has(formats.Blue) && !target.Luminance():
		return mip.Data
	}
	return mip.Color
}

// unitShare returns how many of the texels are unit vectors that point outward, as a tangent-space normal map's do.
func unitShare(texels []formats.RGBA, signed, planar bool) float64 {
	var count, x, y float64
	for _, t := range texels {
		if !signed {
			t = formats.RGBA{t[0] + t[0] - 1, t[1] + t[1] - 1, t[2] + t[2] - 1}
		}
		flat := float32(t[0]*t[0]) + float32(t[1]*t[1])
		if length := flat + float32(t[2]*t[2]); planar && flat < 1.1 || !planar && t[2] > -0.05 && length > 0.8 && length < 1.2 {
			count, x, y = count+1, x+float64(t[0]), y+float64(t[1])
		}
	}
	if math.Abs(x)+math.Abs(y) > 0.25*count && !signed { // a sky blue has unit length too, but leans
		return 0
	}
	return count / float64(max(len(texels), 1))
}

// isMask reports whether alpha is nearly everywhere all or nothing, and both.
func isMask(texels []formats.RGBA) bool {
	var none, all int
	for _, t := range texels {
		if t[3] < 0.02 {
			none++
		} else if t[3] > 0.98 {
			all++
		}
	}
	return min(none, all) > len(texels)/50 && 10*(none+all) >= 9*len(texels)
}

// sample returns some thousands of texels from rows all over the top level, as they are seen.
func sample(t *texture.Texture) ([]formats.RGBA, error) {
	const rows, columns = 32, 128
	d, read := t.Desc(), Reader(t, 0, t.Meta.Swizzle)
	var texels []formats.RGBA
	line, count := make([]formats.RGBA, d.Width), min(rows, d.Height*d.Depth*d.Faces())
	for i := 0; i < count && d.Format.CanDecode(); i++ {
		at := (2*i + 1) * d.Height * d.Depth * d.Faces() / (2 * count)
		s, y := texture.Surface{Subresource: texture.Subresource{Face: texture.Face(at / d.Height / d.Depth)}, Slice: at / d.Height % d.Depth}, at%d.Height
		if err := read.Floats(line, s, image.Rect(0, y, d.Width, y+1)); err != nil {
			return nil, err
		}
		for x := 0; x < d.Width; x += d.Width/columns | 1 {
			texels = append(texels, line[x])
		}
	}
	return texels, nil
}

// Suggest returns the compressed format that suits a texture with a purpose, or its own when blocks would spoil it.
func Suggest(d texture.Desc, p mip.Purpose, alpha bool) formats.Format {
	f := d.Format
	pick := func(unsigned, signed formats.Format) formats.Format {
		if f.Number() == formats.SNorm {
			return signed
		}
		return unsigned
	}
	switch alpha = alpha && f.Has(formats.Alpha); {
	case p == mip.Normal:
		return pick(formats.BC5Unorm, formats.BC5Snorm)
	case p.IsColor() && f.Number() == formats.Float && !alpha:
		return formats.BC6HUfloat
	case f.Class() == formats.Depth || isInteger(f) || f.Number() == formats.Float:
		return f
	case IsGrey(f) && !alpha:
		return pick(formats.BC4Unorm, formats.BC4Snorm)
	case f.Has(formats.Green) && !f.Has(formats.Blue):
		return pick(formats.BC5Unorm, formats.BC5Snorm)
	}
	return formats.BC7Unorm.WithSRGB(p.IsColor())
}
