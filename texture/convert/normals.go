package convert

import (
	"cmp"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// NormalFormat is a way of keeping a normal map in DXT5 that has a name of its own, and a mark in the header.
type NormalFormat uint8

// The ways.
const (
	NoNormalFormat NormalFormat = iota
	DXT5nm
	RXGB
)

// The swizzles that the codes of DXT5 with X in alpha stand for.
const (
	rxgbSwizzle    texture.Swizzle = "agb1"
	twoAxisSwizzle texture.Swizzle = "ag01"
)

var normalFormats = names.Table[NormalFormat]{What: "format for normals", Entries: []names.Entry[NormalFormat]{
	{Value: NoNormalFormat, Name: "none", About: "the packing stays, where the format has room for it"},
	{Value: DXT5nm, Name: "dxt5nm", About: "DXT5 with X in alpha and Y in green, as Unity and NVIDIA's tools have it"},
	{Value: RXGB, Name: "rxgb", About: "DXT5 with X in alpha, Y in green and Z in blue, as Doom 3 has it"},
	{Value: DXT5nm, Name: "dxt5n"},
	{Value: DXT5nm, Name: "bc3n"},
}}

// NormalFormats returns every way.
func NormalFormats() []NormalFormat { return []NormalFormat{NoNormalFormat, DXT5nm, RXGB} }

// ParseNormalFormat reads what String writes, in any letter case.
func ParseNormalFormat(text string) (NormalFormat, error) { return normalFormats.Parse(text) }

func (n NormalFormat) String() string { return normalFormats.Name(n) }

// About returns a line on where the axes go.
func (n NormalFormat) About() string { return normalFormats.About(n) }

// In returns n if the format is DXT5, and else NoNormalFormat.
func (n NormalFormat) In(f formats.Format) NormalFormat {
	if f.Blocks() != formats.BC3Unorm {
		return NoNormalFormat
	}
	return n
}

// ParseFormat is formats.Parse that also knows the names of the NormalFormats.
func ParseFormat(text string) (formats.Format, NormalFormat, error) {
	if normal, err := ParseNormalFormat(text); err == nil && normal != NoNormalFormat {
		return formats.BC3Unorm, normal, nil
	}
	f, err := formats.Parse(text)
	return f, NoNormalFormat, err
}

// withNormalFormat spells the NormalFormat out in the other options.
func (o Options) withNormalFormat(final formats.Format) Options {
	switch o.NormalFormat.In(final) {
	case DXT5nm:
		o.Repack = texture.PackingAG
		o.Swizzle = "rgba"
	case RXGB:
		o.Repack = texture.PackingXYZ
		o.Swizzle = rxgbSwizzle
	default:
		return o
	}
	o.Purpose = mip.Normal
	o.MarkNormals = true
	return o
}

// planPacking settles where the result has its normals, as they are seen.
func (c *conversion) planPacking() {
	from := SeenFormat(c.src)
	c.packing = c.Packing
	if c.Purpose != mip.Normal || !from.Has(formats.Green) || !c.final.Has(formats.Green) {
		return
	}
	c.Packing = c.Packing.In(from)
	c.packing = c.Packing
	if Relabels(c.from.Format, c.final) && c.Repack == texture.AutoPacking {
		return
	}
	wanted := c.Packing
	if !from.Has(formats.Blue) {
		wanted = texture.PackingXYZ // an empty blue would read as Z = -1
	}
	final := c.final
	if !c.Swizzle.Spares(final) {
		final = final.Wide()
	}
	c.packing = cmp.Or(c.Repack, wanted).In(final)
	if c.Packing == texture.PackingObject && c.packing == texture.PackingXYZ {
		c.packing = texture.PackingObject // the same channels
	}
}

// repacks reports a normal map whose axes move to other channels.
func (c *conversion) repacks() bool {
	return c.Purpose == mip.Normal && !slices.Equal(c.packing.Axes(), c.guess.Packing.Axes())
}

// carries reports whether a spare channel of the source stays where it is when the axes move.
func (c *conversion) carries(u *usage, channel formats.Channel) bool {
	if c.packing == texture.PackingAG && channel == formats.Red { // by which Unity multiplies X
		return false
	}
	spare := !c.guess.Packing.Uses(channel) && !c.packing.Uses(channel)
	return spare && c.keepsChannel(channel) && !u.isFiller(channel)
}

// repacker returns what moves the axes of a texel whose channels run from 0 to 1.
func (c *conversion) repacker(u *usage) func(formats.RGBA) formats.RGBA {
	from, to := mip.VectorsOf(c.guess.Packing, false), mip.VectorsOf(c.packing, false)
	var carried []formats.Channel
	for channel := range formats.Alpha + 1 {
		if c.carries(u, channel) {
			carried = append(carried, channel)
		}
	}
	blank := formats.RGBA{formats.Alpha: 1}
	if c.packing == texture.PackingAG {
		blank[formats.Red] = 1
	}
	copiesX := c.packing == texture.PackingGA
	return func(texel formats.RGBA) formats.RGBA {
		made := to.Put(blank, from.Get(texel))
		if copiesX {
			made[formats.Red] = made[formats.Green]
		}
		for _, channel := range carried {
			made[channel] = texel[channel]
		}
		return made
	}
}
