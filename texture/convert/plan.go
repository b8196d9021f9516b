package convert

import (
	"cmp"
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/arrival"
	"github.com/texelier/texelier/texture/mip"
)

// Each level of a result is either kept, which means made from the source's level of the same size, or filtered from
// the top. A kept level takes the cheapest way that is exact: its bytes are shared with the source (keepsBytes), or
// its bits are moved about (movesBits), or it is recoded, which is to decode it, map its values and encode it again.
//
// Planning goes from cheap questions to dear ones, and stops as soon as it can:
//
//  1. The descriptions say how many levels are kept.
//  2. planLook says from the options and the metadata whether those are recoded, and moves flips, swizzles and
//     premultiplied alpha between the metadata and the texels.
//  3. If any texel is to be touched, planValues settles the purpose, which may take a sample of the texels.
//  4. If the format changes, planRecoding maps the values and notes the losses, which may read all the texels.

// conversion is a job with its decisions made.
type conversion struct {
	Options
	src      *texture.Texture
	from, to texture.Desc
	meta     texture.Meta   // of the result
	notes    texture.Meta   // only gathers notes
	final    formats.Format // see Options.Final
	guess    Guess
	packing  texture.Packing // of the result
	kept     int             // levels that come from their own; the rest are filtered from the top

	flip    texture.Flip    // to apply
	swizzle texture.Swizzle // to apply
	shrinks bool            // the kept levels are encoded again in their own format, only for the sake of RDO
	bleed   bool            // into the levels that are kept
	values  mapping

	sampling sampling     // for the guess
	guessed  *guessed     // nil if the plan needs no guess
	job      *arrival.Job // that is told of the top's rows as they are finished, or nil
}

// guessed is what a guess was made with, and all that the plan took from it.
type guessed struct {
	asked   Options
	settled mip.Settings
}

// filters reports whether any level is made from the top.
func (c *conversion) filters() bool { return c.kept < c.to.Levels }

// usesRDO reports whether the blocks that are encoded borrow from each other.
func (c *conversion) usesRDO() bool { return c.RDO > 0 && c.to.Format.TakesRDO() }

// keepsBytes reports whether the kept levels need no work at all.
func (c *conversion) keepsBytes() bool {
	return c.keepsValues() && !c.shrinks && c.flip == 0 && Relabels(c.from.Format, c.to.Format)
}

// keepsValues reports whether the plan so far leaves every value in its channel, unchanged.
func (c *conversion) keepsValues() bool {
	return c.swizzle.Identity() && c.values.store.Identity() && !c.bleed && c.values.alpha == keepAlpha &&
		c.values.arrange == nil && !c.values.opaque
}

// plan makes every decision of a conversion, and writes no texel.
func plan(ctx context.Context, stored *texture.Texture, o Options) (*conversion, error) {
	return planBy(ctx, stored, o, sampledAreas)
}

func planBy(ctx context.Context, stored *texture.Texture, o Options, areas sampling) (*conversion, error) {
	t, err := o.interpreted(ctx, stored)
	if err != nil {
		return nil, err
	}
	c := &conversion{src: t, from: t.Desc(), to: o.Describe(t.Desc()), meta: t.Meta, sampling: areas}
	if stored.Meta.Profile != nil {
		c.notes.Notes = texture.NotesWithout(t.Meta.Notes, stored.Meta.Notes)
	}
	if err := c.to.Check(); err != nil {
		return nil, err
	}
	c.final = cmp.Or(o.Final, c.to.Format)
	c.Options = o.withNormalFormat(c.final)
	if c.from.Extent(0) == c.to.Extent(0) {
		c.kept = min(c.from.Levels, c.to.Levels)
		if c.UpdateMips {
			c.kept = 1
		}
	}
	if err := c.Filter.Check(c.to.Kind); err != nil && c.filters() {
		return nil, err
	}
	if c.Repack != texture.AutoPacking { // whether the texels change at all depends on their packing
		if err := c.planPurpose(); err != nil {
			return nil, err
		}
	}
	recodes := c.planLook()
	c.planShrinking(recodes)
	if c.decodes(recodes) || c.Purpose == mip.Cutout {
		if err := c.planValues(ctx, recodes); err != nil {
			return nil, err
		}
	}
	if !recodes && c.spoilsBlocks() {
		return nil, fmt.Errorf(
			"%w: the orientation or swizzle of %v cannot be changed without loss; convert it with --format %v",
			texture.ErrUnsupported, c.from.Format, c.from.Format.Wide())
	}
	return c, nil
}

// planShrinking settles whether blocks that could be kept are encoded again.
func (c *conversion) planShrinking(recodes bool) {
	c.shrinks = !recodes && c.usesRDO() && !c.KeepBlocks && c.kept > 0
}

// decodes reports whether the plan so far needs the value of any texel.
func (c *conversion) decodes(recodes bool) bool {
	return recodes || c.shrinks || c.filters() || !c.keepsValues()
}

// spoilsBlocks reports kept blocks that would have to be encoded a second time just to turn or swizzle them.
func (c *conversion) spoilsBlocks() bool {
	return c.kept > 0 && c.from.Format.Class() != formats.Plain && (!c.keepsValues() || !c.canMirror())
}

// planLook settles the flip, the swizzle and the alpha mode, and reports whether the kept levels are recoded.
func (c *conversion) planLook() (recodes bool) {
	newFormat := !Relabels(c.from.Format, c.to.Format) || !Relabels(c.from.Format, c.final)
	newSwizzle := c.Swizzle.Valid() && !c.Swizzle.Same(c.meta.Swizzle)
	newPacking := c.Repack != texture.AutoPacking && c.repacks()
	recodes = newFormat || newSwizzle || newPacking
	c.planSwizzle(recodes)
	c.planAlpha(recodes)
	return recodes || c.values.alpha != keepAlpha
}

// planSwizzle settles what moves between the metadata and the texels.
func (c *conversion) planSwizzle(recodes bool) {
	if c.Upright {
		c.flip = c.meta.Flip
		c.meta.Flip = 0
	}
	if !recodes && (c.Swizzle.Valid() || !c.Upright) {
		return
	}
	c.meta.Notes = texture.NotesNotAbout(c.meta.Notes, texture.TopicSwizzle)
	if !c.meta.Swizzle.Spares(c.from.Format) {
		c.swizzle = c.meta.Swizzle
	}
	c.meta.Swizzle = ""
	if !c.Swizzle.Identity() {
		c.meta.Swizzle = c.Swizzle
		c.values.store = c.Swizzle
	}
}

// prefersStraight knows that a picture which is premultiplied says how it was saved, not what a shader expects.
func (c *conversion) prefersStraight() bool {
	return c.meta.Picture && !c.Premultiply && !c.final.Premultiplied()
}

// planAlpha settles whether colour is multiplied or divided by alpha, and what the result says of its alpha.
func (c *conversion) planAlpha(recodes bool) {
	to := c.to.Format
	premultiplied := c.src.Premultiplied()
	c.values.premultiplied = premultiplied
	straight := c.Straight || recodes && c.prefersStraight()
	switch {
	case premultiplied && straight && !to.Premultiplied():
		c.values.alpha = divideByAlpha
		c.meta.Alpha = texture.AlphaStraight
	case premultiplied && !to.Premultiplied():
		c.meta.Alpha = texture.AlphaPremultiplied
	case !premultiplied && to.Premultiplied():
		c.values.alpha = multiplyByAlpha
		c.meta.Alpha = texture.AlphaUnknown
	case !premultiplied && c.Premultiply:
		c.values.alpha = multiplyByAlpha
		c.meta.Alpha = texture.AlphaPremultiplied
	}
	if recodes && !to.Has(formats.Alpha) {
		c.meta.Alpha = texture.AlphaUnknown
	}
	if to.Class() != formats.Indexed {
		c.meta.Palette = nil
	}
}

// planValues is for a conversion that may have to decode texels.
func (c *conversion) planValues(ctx context.Context, recodes bool) error {
	if !c.decodes(recodes) && c.from.Format.Class() != formats.Plain {
		return nil
	}
	if recodes || !c.picksBits() {
		if err := c.checkCodecs(); err != nil {
			return err
		}
	}
	namedCutout := c.Purpose == mip.Cutout // before a guess fills it in
	if err := c.planPurpose(); err != nil {
		return err
	}
	if !recodes {
		c.Settings = AsStored(c.Settings, c.meta.Swizzle)
	}
	c.bleed = c.bleeds(recodes, namedCutout)
	if c.kept == 0 && c.from.Levels > 1 && c.to.Levels > 1 {
		c.noteLoss("convert-mips", "The lower levels are made anew from the resized top.")
	}
	if c.shrinks {
		c.noteLoss("convert-rdo",
			"The %v blocks are compressed a second time. Starting from the original picture gives better quality.",
			c.from.Format)
	}
	if !recodes {
		return nil
	}
	return c.planRecoding(ctx)
}

// checkCodecs refuses a source that cannot be decoded, and a result that cannot be encoded.
func (c *conversion) checkCodecs() error {
	if !c.from.Format.CanDecode() {
		return fmt.Errorf("%w: Texelier cannot decode %v", texture.ErrUnsupported, c.from.Format)
	}
	if !c.to.Format.CanEncode() {
		return fmt.Errorf("%w: Texelier cannot encode %v; choose another with --format, such as %v",
			texture.ErrUnsupported, c.to.Format, Suggest(c.from, c.Purpose, true))
	}
	return nil
}

// bleeds reports whether the clear texels of the kept levels take the colour of their neighbours.
func (c *conversion) bleeds(recodes, namedCutout bool) bool {
	if c.Purpose != mip.Cutout || c.Filter == mip.Nearest || !c.AlphaIsOpacity() || !c.from.Format.Has(formats.Alpha) {
		return false
	}
	class := c.to.Format.Class()
	return recodes && class == formats.Compressed || namedCutout && !c.KeepHidden && class == formats.Plain
}

// planRecoding settles what the values become in the new format, and says what is lost.
func (c *conversion) planRecoding(ctx context.Context) error {
	from, to := c.from.Format, c.to.Format
	if c.Purpose == mip.Normal {
		signed, err := hasSignedFloats(c.src)
		if err != nil {
			return err
		}
		c.values.planNormals(from, to, signed)
	}
	c.values.plan(from, to, c.Purpose, c.swizzle.Identity(), &c.notes)
	err := c.planLosses(ctx)
	c.noteNormalsRange()
	if err != nil {
		return err
	}
	return c.noteGlow(ctx)
}

// planPurpose settles the settings, once.
func (c *conversion) planPurpose() (err error) {
	if c.guess.Purpose != mip.AutoPurpose {
		return nil
	}
	c.guess, err = c.guessBy(c.src, c.sampling)
	c.guessed = &guessed{asked: c.Options, settled: c.guess.Fill(c.Settings)}
	c.Settings = c.guessed.settled
	c.planPacking()
	c.guess.Packing = c.Packing
	if c.Purpose == mip.Normal && c.MarkNormals {
		c.meta.NormalMap = true
	}
	// On DXT5 the mark means DXT5nm or RXGB, so it would make another packing be misread.
	otherPacking := c.packing != texture.PackingAG && !c.Swizzle.Same(rxgbSwizzle)
	becomesDXT5 := c.final.Blocks() == formats.BC3Unorm && !Relabels(c.from.Format, c.final)
	if c.meta.MarksPacking() && otherPacking && becomesDXT5 {
		c.meta.NormalMap = false
		c.noteLoss("convert-mark",
			"The header's normal-map flag is left out, since on DXT5 it means DXT5nm. --format dxt5nm writes that.")
	}
	return err
}

// canMirror reports whether the flip can be applied to the stored blocks of every kept level.
func (c *conversion) canMirror() bool {
	across, down := c.flipsInPlane()
	if !across && !down {
		return true
	}
	for level := range c.kept {
		e := c.from.Extent(level)
		if !c.from.Format.CanMirror(e.Width, e.Height, across, down) {
			return false
		}
	}
	return true
}

// flipsInPlane reports how each surface is to be mirrored.
func (c *conversion) flipsInPlane() (across, down bool) {
	return c.flip&texture.FlipX != 0, c.flip&texture.FlipY != 0
}
