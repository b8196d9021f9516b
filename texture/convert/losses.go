package convert

import (
	"cmp"
	"context"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Before a format changes, what the texels use is compared with what the new one holds. What can be carried over in
// another channel is, and each thing that cannot gets one note. Precision is the format's to choose, and gets none.

var channelNames = [...]string{"red", "green", "blue", "alpha"}

func (c *conversion) noteLoss(id texture.NoteID, format string, args ...any) {
	c.notes.NoteAs(texture.Change, id, format, args...)
}

// holderName names what the result is stored in.
func (c *conversion) holderName() string { return cmp.Or(c.FormatName, c.final.String()) }

// keepsChannel reports whether the result has a place for a channel as it is seen.
func (c *conversion) keepsChannel(channel formats.Channel) bool {
	from, _, isChannel := c.values.store.Source(channel)
	return isChannel && c.final.Has(from)
}

// keepsOnlyGrey reports a result whose red, green and blue are the brightness of the source's.
func (c *conversion) keepsOnlyGrey() bool { return c.final.Luminance() || c.values.store.Grey() }

// planLosses reads the texels if the result may not hold them all, and plans and says what becomes of the rest.
func (c *conversion) planLosses(ctx context.Context) error {
	atRisk, err := c.mayLose(ctx)
	if err != nil || !atRisk {
		return err
	}
	normals := texture.AutoPacking
	if c.Purpose == mip.Normal {
		normals = c.guess.Packing
	}
	u, err := measure(ctx, c.src, max(c.kept, 1), normals)
	if err != nil {
		return err
	}
	lone, hasLone := c.loneChannel(u)
	switch {
	case c.repacks():
		c.values.rearrange(c.repacker(u), c.from.Format, c.to.Format)
		c.noteSpareChannels(u)
	case hasLone:
		c.planLoneChannel(u, lone)
	default:
		c.noteChannels(u)
		c.planOneBitAlpha(u)
	}
	c.noteRange(u)
	return nil
}

// mayLose is false for the usual conversions, so that they cost no more than a look at alpha.
func (c *conversion) mayLose(ctx context.Context) (bool, error) {
	from := SeenFormat(c.src)
	colourToAlpha := !from.Has(formats.Alpha) && !c.final.Has(formats.Red)
	if c.repacks() || c.narrowsRange() || colourToAlpha {
		return true, nil
	}
	for channel := range formats.Alpha {
		if from.Has(channel) && (!c.keepsChannel(channel) || c.keepsOnlyGrey() && !IsGrey(from)) {
			return true, nil
		}
	}
	keepsAlpha := c.keepsChannel(formats.Alpha) && !c.final.OneBitAlpha()
	if !from.Has(formats.Alpha) || keepsAlpha {
		return false, nil
	}
	opaque, err := IsOpaque(ctx, c.src, max(c.kept, 1))
	return !opaque || !from.Has(formats.Red), err
}

// usesAlpha leaves out an alpha that the file says to ignore.
func (c *conversion) usesAlpha(u *usage) bool {
	return u.usesAlpha() && c.src.Meta.Alpha != texture.AlphaOpaque
}

// loneChannel returns the only channel that the source uses, if the result has no place for it as it is.
func (c *conversion) loneChannel(u *usage) (formats.Channel, bool) {
	switch {
	case !u.format.Has(formats.Red):
		return formats.Alpha, !c.keepsChannel(formats.Alpha)
	case !c.final.Has(formats.Red):
		return formats.Red, !c.usesAlpha(u)
	case !IsGrey(c.final) || c.keepsChannel(formats.Alpha) || isInteger(u.format):
		return 0, false
	}
	var used []formats.Channel
	for channel := range formats.Alpha + 1 {
		if u.uses(channel) {
			used = append(used, channel)
		}
	}
	white := min(u.low[0], u.low[1], u.low[2]) == 1 && u.isGrey()
	if white && c.usesAlpha(u) { // as a font has it
		return formats.Alpha, true
	}
	if len(used) != 1 {
		return 0, false
	}
	lone := used[0]
	arrives := lone == formats.Red || c.final.Luminance() && lone != formats.Alpha // if only as brightness
	return lone, !arrives
}

// planLoneChannel moves a channel into alpha if that is all there is, and else makes it grey.
func (c *conversion) planLoneChannel(u *usage, lone formats.Channel) {
	move := func(texel formats.RGBA) formats.RGBA {
		return formats.RGBA{texel[lone], texel[lone], texel[lone], 1}
	}
	switch {
	case c.final.Has(formats.Red):
		if u.format.Has(formats.Red) {
			c.noteLoss("convert-moved", "Only %s holds anything, so it becomes the one channel of %v.",
				channelNames[lone], c.final)
		}
	case u.isGrey() || !u.uses(formats.Green) && !u.uses(formats.Blue):
		move = func(texel formats.RGBA) formats.RGBA { return formats.RGBA{formats.Alpha: texel[formats.Red]} }
	default:
		c.noteLoss("convert-channels", "%v has only alpha, which gets the brightness of red, green and blue.", c.final)
		move = func(texel formats.RGBA) formats.RGBA { return formats.RGBA{formats.Alpha: shade.Luma(texel)} }
	}
	c.values.moveChannel(move, c.from.Format, c.to.Format)
}

// noteChannels says which channels that the source uses are left out.
func (c *conversion) noteChannels(u *usage) {
	var lost []formats.Channel
	switch {
	case c.keepsOnlyGrey() && !u.isGrey():
		c.noteLoss("convert-channels", "%v holds only grey, so red, green and blue become their brightness.", c.final)
	case c.final.Has(formats.Red) && !c.final.Has(formats.Green) && u.isGrey(), c.keepsOnlyGrey():
		// One channel holds all of a grey.
	default:
		for channel := range formats.Alpha {
			if u.uses(channel) && !c.keepsChannel(channel) {
				lost = append(lost, channel)
			}
		}
	}
	if c.usesAlpha(u) && !c.keepsChannel(formats.Alpha) {
		lost = append(lost, formats.Alpha)
	}
	if len(lost) > 0 {
		c.noteLoss("convert-channels", "%s has no room for %s, which the source uses and which is left out.",
			c.holderName(), listChannels(lost))
	}
}

// noteSpareChannels is noteChannels for a normal map whose axes move.
func (c *conversion) noteSpareChannels(u *usage) {
	var lost []formats.Channel
	for channel := range formats.Alpha + 1 {
		ignored := channel == formats.Alpha && !c.usesAlpha(u)
		if !c.guess.Packing.Uses(channel) && !u.isFiller(channel) && !c.carries(u, channel) && !ignored {
			lost = append(lost, channel)
		}
	}
	if len(lost) > 0 {
		c.noteLoss("convert-channels", "The packing %v in %v has no room for the data in %s, which is left out.",
			c.packing, c.final, listChannels(lost))
	}
	if c.guess.Packing.HasZ() && !c.packing.HasZ() && !u.rebuildsZ() {
		z := channelNames[c.guess.Packing.Axes()[2]]
		c.noteLoss("convert-z",
			"The packing %v leaves Z (%s) out, and here X and Y do not give it back: its sign or its length is lost.",
			c.packing, z)
	}
}

func listChannels(channels []formats.Channel) string {
	var words []string
	for _, channel := range channels {
		words = append(words, channelNames[channel])
	}
	return names.And(words)
}

// planOneBitAlpha gives holes only to a cut-out, or where there are holes already.
func (c *conversion) planOneBitAlpha(u *usage) {
	if !c.final.OneBitAlpha() || !c.final.Has(formats.Red) || !u.usesAlpha() || c.KeepHoles {
		return
	}
	blackHoles := c.final.Class() == formats.Compressed
	switch {
	case c.Purpose == mip.Cutout:
		if u.softAlpha {
			c.noteLoss("convert-alpha", "%v has one bit of alpha, so texels below %g become clear and the rest opaque.",
				c.final, c.AlphaTest())
		}
		if blackHoles && !c.AlphaIsOpacity() {
			c.noteLoss("convert-hidden",
				"The holes of %v are black, so the colour (red, green and blue) under them is lost.", c.final)
		}
	case !u.softAlpha && (c.AlphaIsOpacity() || !blackHoles):
		// The holes fit as they are.
	default:
		c.values.opaque = true
		if c.meta.Alpha == texture.AlphaPremultiplied { // which says nothing without alpha, and takes the DX10 header
			c.meta.Alpha = texture.AlphaUnknown
		}
		if c.usesAlpha(u) {
			c.noteLoss("convert-alpha",
				"%v has one bit of alpha and this is no cut-out, so alpha is left out. The purpose cutout makes holes.",
				c.final)
		}
	}
}
