package texture

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
)

// Packing is where a normal map keeps its vectors. The channels that it leaves spare are data.
type Packing uint8

// The packings. All but PackingObject are in tangent space, where Z is never negative.
const (
	AutoPacking Packing = iota // to be detected; where nothing detects it, it is PackingXYZ
	PackingXYZ
	PackingXY
	PackingAG
	PackingGA
	PackingObject
	PackingAGB
	PackingABG
)

var packings = names.Table[Packing]{What: "packing", Entries: []names.Entry[Packing]{
	{Value: AutoPacking, Name: "auto", About: "detected from the header and the texels"},
	{Value: PackingXYZ, Name: "xyz", About: "X, Y and Z in red, green and blue"},
	{Value: PackingXY, Name: "xy", About: "X and Y in red and green, as in BC5"},
	{Value: PackingAG, Name: "ag", About: "X in alpha and Y in green, as in DXT5nm"},
	{Value: PackingGA, Name: "ga", About: "X in green and Y in alpha, as in Paradox's games"},
	{Value: PackingObject, Name: "object", About: "in red, green and blue, with any sign of Z"},
	{Value: PackingAGB, Name: "agb", About: "X in alpha, Y in green and Z in blue, as in RXGB"},
	{Value: PackingABG, Name: "abg", About: "X in alpha, Y in blue and Z in green, as in the X-Ray engine"},
}}

// Packings returns every packing.
func Packings() []Packing { return packings.Values() }

// ParsePacking reads what String writes, in any letter case.
func ParsePacking(text string) (Packing, error) { return packings.Parse(text) }

// String returns the name that flags and recipes use, such as "ag".
func (p Packing) String() string { return packings.Name(p) }

// About returns a line on where the packing has each axis.
func (p Packing) About() string { return packings.About(p) }

// Axes returns the channels of X, of Y and, unless it has to be rebuilt, of Z.
func (p Packing) Axes() []formats.Channel {
	switch p {
	case PackingXY:
		return []formats.Channel{formats.Red, formats.Green}
	case PackingAG:
		return []formats.Channel{formats.Alpha, formats.Green}
	case PackingGA:
		return []formats.Channel{formats.Green, formats.Alpha}
	case PackingAGB:
		return []formats.Channel{formats.Alpha, formats.Green, formats.Blue}
	case PackingABG:
		return []formats.Channel{formats.Alpha, formats.Blue, formats.Green}
	default:
		return []formats.Channel{formats.Red, formats.Green, formats.Blue}
	}
}

// HasZ reports whether Z is stored.
func (p Packing) HasZ() bool { return len(p.Axes()) == 3 }

// Uses reports whether a channel holds an axis.
func (p Packing) Uses(c formats.Channel) bool { return slices.Contains(p.Axes(), c) }

// In returns p if a format has room for each of its axes, and else the usual packing of that format.
func (p Packing) In(f formats.Format) Packing {
	fits := p != AutoPacking
	for _, c := range p.Axes() {
		fits = fits && f.Has(c)
	}
	switch {
	case fits && (!p.Uses(formats.Alpha) || !f.OneBitAlpha()):
		return p
	case f.Has(formats.Blue):
		return PackingXYZ
	}
	return PackingXY
}

// Swizzle shows X, Y and any Z as red, green and blue, opaque.
func (p Packing) Swizzle() Swizzle {
	letters := []byte("0001")
	for axis, c := range p.Axes() {
		letters[axis] = "rgba"[c]
	}
	return Swizzle(letters)
}

// Stored returns the packing of the stored texels that a swizzle shows as p. It reports false if they have none.
func (p Packing) Stored(s Swizzle) (Packing, bool) {
	if s.Identity() {
		return p, true
	}
	var axes []formats.Channel
	for _, c := range p.Axes() {
		if from, _, isChannel := s.Source(c); isChannel {
			axes = append(axes, from)
		}
	}
	for _, stored := range Packings() {
		if stored != AutoPacking && slices.Equal(stored.Axes(), axes) {
			return stored, true
		}
	}
	return AutoPacking, false
}
