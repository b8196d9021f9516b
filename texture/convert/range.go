package convert

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/mip"
)

// Limits returns the values that a format can hold in each channel.
func Limits(f formats.Format) (low, high formats.RGBA) {
	all := func(v float32) formats.RGBA { return formats.RGBA{v, v, v, v} }
	switch {
	case f == formats.R10G10B10XRBiasA2:
		const least, most = -0.7529, 1.2529
		return formats.RGBA{least, least, least, 0}, formats.RGBA{most, most, most, 1}
	case f.Number() != formats.Float:
		return f.Range()
	case f.Blocks() == formats.BC6HUfloat || f == formats.R11G11B10Float || f == formats.R9G9B9E5:
		return all(0), all(largestHalf)
	case f.Wide() == formats.R16G16B16A16Float:
		return all(-largestHalf), all(largestHalf)
	}
	return all(-math.MaxFloat32), all(math.MaxFloat32)
}

// room returns the values of the source that the result can hold.
func (c *conversion) room() (low, high formats.RGBA) {
	if c.encodesFloatNormals() {
		return c.values.toUnit.FromUnit(formats.RGBA{}), c.values.toUnit.FromUnit(formats.RGBA{1, 1, 1, 1})
	}
	return Limits(c.final)
}

// encodesFloatNormals reports floats whose range as normals is stretched over that of the result.
func (c *conversion) encodesFloatNormals() bool {
	return c.Purpose == mip.Normal && c.values.arrange != nil &&
		c.from.Format.Number() == formats.Float && c.final.Number() != formats.Float
}

// narrowsRange reports whether values that go over as they are may be too large or too small.
func (c *conversion) narrowsRange() bool {
	from := c.from.Format
	stretched := c.values.scaled || c.values.arrange != nil && stretches(from, c.to.Format)
	if stretched || Relabels(from, c.final) {
		return false
	}
	low, high := Limits(from)
	toLow, toHigh := c.room()
	return low[0] < toLow[0] || high[0] > toHigh[0]
}

// noteNormalsRange says that normals change between signed and unsigned, where no other note on the range does.
func (c *conversion) noteNormalsRange() {
	if c.Purpose != mip.Normal || c.values.arrange == nil {
		return
	}
	none, full := formats.RGBA{}, formats.RGBA{1, 1, 1, 1}
	from, to := c.values.toUnit, c.values.fromUnit
	noteStretch(&c.notes, from.FromUnit(none), from.FromUnit(full), to.FromUnit(none), to.FromUnit(full))
}

// noteRange says which values of the source the result cannot hold.
func (c *conversion) noteRange(u *usage) {
	if !c.narrowsRange() {
		return
	}
	c.noteClamped(u)
	isFloat := func(f formats.Field) bool { return f.Number == formats.Float }
	if u.nonFinite && !slices.ContainsFunc(c.final.Fields(), isFloat) {
		c.noteLoss("convert-nan", "%s holds no NaN or infinity, so those values become finite.", c.holderName())
	}
}

func (c *conversion) noteClamped(u *usage) {
	const slack = 0.5 / 255
	low, high := c.room()
	var clamped []formats.Channel
	var least, most float32 = math.MaxFloat32, -math.MaxFloat32
	for channel := range formats.Alpha + 1 {
		kept := u.format.Has(channel) && (c.keepsChannel(channel) || c.keepsOnlyGrey() || c.values.arrange != nil)
		beyond := u.low[channel] < low[channel]-slack || u.high[channel] > high[channel]+slack
		if kept && beyond && !c.Unused[channel] {
			clamped = append(clamped, channel)
			least, most = min(least, u.low[channel]), max(most, u.high[channel])
		}
	}
	if clamped == nil {
		return
	}
	first := clamped[0]
	holder := c.holderName()
	if c.encodesFloatNormals() {
		holder = "a normal"
	}
	if c.Part {
		c.noteLoss("convert-clamped", "Some values of %s are clamped to the range of %s, %.10g to %.10g.",
			listChannels(clamped), holder, low[first], high[first])
		return
	}
	c.noteLoss("convert-clamped",
		"The values of %s run from %.4g to %.4g, and are clamped to the range of %s, %.10g to %.10g.",
		listChannels(clamped), least, most, holder, low[first], high[first])
}
