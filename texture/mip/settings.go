package mip

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
)

// Purpose is what a texture is for, which decides how its texels are averaged.
type Purpose uint8

// The purposes.
const (
	AutoPurpose Purpose = iota // to be guessed; this package treats it as Color
	Color
	Cutout
	Normal
	Data
)

var purposes = names.Table[Purpose]{What: "purpose", Entries: []names.Entry[Purpose]{
	{Value: AutoPurpose, Name: "auto", About: "guessed from the name, the format and the contents"},
	{Value: Color, Name: "color", About: "filtered in linear light, and weighted by alpha where that is opacity"},
	{
		Value: Cutout, Name: "cutout",
		About: "colour that also keeps its alpha-test coverage, and bleeds into clear texels",
	},
	{Value: Normal, Name: "normal", About: "vectors, renormalised after filtering"},
	{Value: Data, Name: "data", About: "independent channels with equal weights"},
}}

// Purposes returns every purpose.
func Purposes() []Purpose { return purposes.Values() }

// ParsePurpose reads what String writes, in any letter case.
func ParsePurpose(text string) (Purpose, error) { return purposes.Parse(text) }

func (p Purpose) String() string { return purposes.Name(p) }

// About returns a line on what the purpose does.
func (p Purpose) About() string { return purposes.About(p) }

// IsColor reports whether texels are light and opacity.
func (p Purpose) IsColor() bool { return p != Normal && p != Data }

// Filter is how neighbouring texels are weighed.
type Filter uint8

// The filters.
const (
	AutoFilter Filter = iota
	Box
	Triangle
	Mitchell
	Kaiser
	Lanczos
	// Nearest copies texels and never mixes or alters them, whatever the purpose.
	Nearest
	// GGX is for cubes: level n of N is level 0 as a surface of roughness n/(N-1) reflects it.
	GGX
)

var filters = names.Table[Filter]{What: "filter", Entries: []names.Entry[Filter]{
	{Value: AutoFilter, Name: "auto", About: "box to shrink, Mitchell to enlarge"},
	{Value: Box, Name: "box", About: "the plain mean: no ringing"},
	{Value: Triangle, Name: "triangle", About: "soft, with little shimmer"},
	{Value: Mitchell, Name: "mitchell", About: "balanced"},
	{Value: Kaiser, Name: "kaiser", About: "sharp"},
	{Value: Lanczos, Name: "lanczos", About: "sharpest, with some ringing"},
	{Value: Nearest, Name: "nearest", About: "copies texels unmixed: for ID maps, palettes and pixel art"},
	{Value: GGX, Name: "ggx", About: "for reflection cubes: each level is blurred for a higher roughness"},
}}

// Filters returns the filters that suit every kind of texture.
func Filters() []Filter { return FiltersFor(texture.Kind2D) }

// FiltersFor returns the filters that suit a kind of texture. A cube has them all.
func FiltersFor(kind texture.Kind) []Filter {
	return slices.DeleteFunc(filters.Values(), func(f Filter) bool { return f.Check(kind) != nil })
}

// ParseFilter reads what String writes, in any letter case, and "point" for Nearest.
func ParseFilter(text string) (Filter, error) {
	if strings.EqualFold(strings.TrimSpace(text), "point") {
		return Nearest, nil
	}
	return filters.Parse(text)
}

// IsWide reports whether the filter reads beyond the texels that it replaces, and so past the border of a surface.
func (f Filter) IsWide() bool { return f != AutoFilter && f != Box && f != Nearest }

func (f Filter) String() string { return filters.Name(f) }

// About returns a line on how the filter looks.
func (f Filter) About() string { return filters.About(f) }

// Settings is how to filter. The zero value suits colour.
type Settings struct {
	Purpose Purpose
	Filter  Filter
	Edge    Edge
	// Threshold is the alpha test of a Cutout: texels at or above it show. 0 means 0.5.
	Threshold float32
	// Packing is where a Normal has its vectors.
	Packing texture.Packing
	// Alpha is what the alpha of a Color or a Cutout holds.
	Alpha AlphaUse
}

// AlphaUse is what the alpha beside a colour holds.
type AlphaUse uint8

// The uses of alpha.
const (
	AutoAlpha AlphaUse = iota // guessed together with the purpose; otherwise it is Opacity
	Opacity
	AlphaData
)

var alphaUses = names.Table[AlphaUse]{What: "use of alpha", Entries: []names.Entry[AlphaUse]{
	{Value: AutoAlpha, Name: "auto", About: "guessed with the purpose; opacity where the purpose is named"},
	{Value: Opacity, Name: "opacity", About: "clear texels have no say in the colour of the levels below"},
	{Value: AlphaData, Name: "data", About: "gloss, height or a mask: every texel's colour counts, and is kept"},
}}

// AlphaUses returns every use of alpha.
func AlphaUses() []AlphaUse { return alphaUses.Values() }

// ParseAlphaUse reads what String writes, in any letter case.
func ParseAlphaUse(text string) (AlphaUse, error) { return alphaUses.Parse(text) }

func (a AlphaUse) String() string { return alphaUses.Name(a) }

// About returns a line on what the use means for the colour.
func (a AlphaUse) About() string { return alphaUses.About(a) }

// AlphaIsOpacity reports whether the colour of a clear texel is never seen.
func (s Settings) AlphaIsOpacity() bool { return s.Purpose.IsColor() && s.Alpha != AlphaData }

// ParseThreshold reads a number above 0 and at most 1.
func ParseThreshold(text string) (float32, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 32)
	if err != nil || !(v > 0 && v <= 1) {
		return 0, fmt.Errorf("%q is not above 0 and at most 1", text)
	}
	return float32(v), nil
}

// AlphaTest returns the threshold in effect.
func (s Settings) AlphaTest() float32 {
	if s.Threshold > 0 {
		return s.Threshold
	}
	return 0.5
}
