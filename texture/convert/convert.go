// Package convert changes a texture's format, size and levels. What is not asked for stays as it is:
// bytes that can be kept are, and a label such as sRGB never changes values.
package convert

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// FullChain is the Options.Levels that asks for every level down to one texel.
const FullChain = -1

// Options is what to change. Zero values change nothing.
type Options struct {
	mip.Settings
	Format formats.Format
	// Width, Height and Depth resize the top level, and the others are made from it. One side of a cube sets both.
	Width, Height, Depth int
	Round                Rounding
	Levels               int
	// UpdateMips makes all lower levels anew. Otherwise those that exist are kept.
	UpdateMips bool
	Quality    formats.Quality
	// Dither hides the steps of channels with 8 bits or fewer.
	Dither bool
	// Upright stores texels as Meta.Flip and Meta.Swizzle show them.
	Upright bool
	// Straight undoes premultiplied alpha, and Premultiply applies it.
	Straight, Premultiply bool
	// Swizzle stores the channels so that it shows them, in place of the texture's own.
	Swizzle texture.Swizzle
	// KeepHidden leaves the colour of clear texels alone in uncompressed levels that are kept, even in a cut-out.
	KeepHidden bool
	// KeepHoles has a format with one bit of alpha test it whatever the purpose, for texels that have had holes before.
	KeepHoles bool
	// Clearance is for a result that is to be compressed later; see mip.Job.
	Clearance float32
	// Final is the format that the result is to be stored in later, if not its own. That decides what is carried and lost.
	Final formats.Format
	// FormatName is what notes call the format, where a container chose it and not the artist.
	FormatName string
	// Part is set for one of several pieces of a texture. Its notes leave out the figures that would differ between
	// them, so that joining the notes says each thing once.
	Part bool
	// Unused marks channels of the source that the caller will not look at, so that their clamping is not noted.
	Unused [4]bool
	// Repack is the packing that a normal map is to get. By default it keeps its own, where the format has room.
	Repack texture.Packing
	// MarkNormals has the header say that this is a normal map, if it is one.
	MarkNormals bool
	// NormalFormat sets the purpose, Repack, Swizzle and MarkNormals, if the format is DXT5.
	NormalFormat NormalFormat
	// Name is the file's, which helps to guess the purpose.
	Name     string
	Progress texture.Progress
}

// Result is a converted texture.
type Result struct {
	// Texture may be the original, or read from it: keep that open and unedited meanwhile.
	Texture *texture.Texture
	// Guess is the purpose that was used; its Purpose is AutoPurpose when none mattered.
	Guess Guess
	// Notes say what was lost or altered. They are also added to the texture's own, so that a save passes them on.
	Notes []texture.Note
	// Packing is where the result has its normals, if it has any. The source's is in Guess.
	Packing texture.Packing
	// Solid is set where a format with one bit of alpha was given no holes, and alpha was left out.
	Solid bool
	Work  Work
}

// Describe returns what a texture of a description becomes.
func (o Options) Describe(d texture.Desc) texture.Desc {
	to := d
	to.Format, to.Width, to.Height, to.Depth = cmp.Or(o.Format, d.Format), cmp.Or(o.Width, d.Width), cmp.Or(o.Height, d.Height), cmp.Or(o.Depth, d.Depth)
	if side := cmp.Or(o.Width, o.Height); d.Kind == texture.KindCube && side != 0 {
		to.Width, to.Height = side, cmp.Or(o.Height, side)
	}
	to.Width = o.Round.apply(to.Width)
	if d.Kind != texture.Kind1D {
		to.Height = o.Round.apply(to.Height)
	}
	if o.Round == PowerOfTwo {
		to.Depth = o.Round.apply(to.Depth)
	}
	switch {
	case o.Levels == FullChain, o.Levels == 0 && d.Levels > 1 && d.Levels == d.FullChain():
		to.Levels = to.FullChain()
	case o.Levels == 0:
		to.Levels = min(d.Levels, to.FullChain())
	default:
		to.Levels = o.Levels
	}
	return to
}

// conversion is a job with its decisions made.
type conversion struct {
	Options
	src      *texture.Texture
	from, to texture.Desc
	meta     texture.Meta
	notes    texture.Meta
	final    formats.Format // see Options.Final
	guess    Guess
	packing  texture.Packing // of the result
	kept     int             // levels that come from their own; the rest are filtered from the top

	flip    texture.Flip    // to apply
	swizzle texture.Swizzle // to apply
	bleed   bool            // into the levels that are kept
	values  mapping
}

// Convert works on all cores, and gives the same bytes on any machine.
func Convert(ctx context.Context, t *texture.Texture, o Options) (Result, error) {
	c, err := plan(ctx, t, o)
	if err != nil {
		return Result{}, err
	}
	result := Result{Texture: t, Guess: c.guess, Notes: c.notes.Notes, Packing: c.packing, Solid: c.values.opaque}
	result.Work = Work{Filtered: c.kept < c.to.Levels, Format: c.to.Format, Purpose: c.guess.Given(o.Settings).Purpose}
	result.Work.Encoded = result.Work.Filtered || !c.keepsBytes()
	if c.to == c.from && !result.Work.Encoded && c.meta.SameFacts(t.Meta) {
		result.Texture = t.WithNotes(result.Notes)
		return result, nil
	}
	c.meta.Notes = texture.JoinNotes(c.meta.Notes, result.Notes)
	result.Texture, err = c.run(ctx)
	return result, err
}

// Losses returns the notes that Convert would, without filtering or encoding.
func Losses(ctx context.Context, t *texture.Texture, o Options) ([]texture.Note, error) {
	c, err := plan(ctx, t, o)
	if err != nil {
		return nil, err
	}
	return c.notes.Notes, nil
}

// Guess returns the purpose, the packing and the use of alpha that converting a texture would go by.
func (o Options) Guess(t *texture.Texture) (Guess, error) {
	o = o.withNormalFormat(cmp.Or(o.Final, o.Format, t.Desc().Format))
	if o.Purpose != mip.AutoPurpose && (o.Purpose != mip.Normal || o.Packing != texture.AutoPacking) {
		return Guess{}.Given(o.Settings), nil
	}
	guess, err := o.guess(t)
	return guess.Given(o.Settings), err
}

// Relabels reports whether the bytes of one format are as good in another.
func Relabels(from, to formats.Format) bool {
	if from.Blocks() == to.Blocks() {
		return true
	}
	return to.Typeless() && from.Family() == to || from.Typeless() && to.Family() == from
}

// keepsBytes reports whether the kept levels need no work at all.
func (c *conversion) keepsBytes() bool {
	return c.keepsValues() && c.flip == 0 && Relabels(c.from.Format, c.to.Format)
}

func (c *conversion) keepsValues() bool {
	return c.swizzle.Identity() && c.values.store.Identity() && !c.bleed && c.values.alpha == keepAlpha &&
		c.values.arrange == nil && !c.values.opaque
}

func plan(ctx context.Context, t *texture.Texture, o Options) (*conversion, error) {
	c := &conversion{src: t, from: t.Desc(), to: o.Describe(t.Desc()), meta: t.Meta}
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
	if c.Repack != texture.AutoPacking { // whether the texels change at all depends on their packing
		if err := c.planPurpose(); err != nil {
			return nil, err
		}
	}
	recodes := c.planLook()
	if recodes || c.kept < c.to.Levels || !c.keepsValues() || c.Purpose == mip.Cutout {
		if err := c.planValues(ctx, recodes); err != nil {
			return nil, err
		}
	}
	from := c.from.Format
	if !recodes && c.spoilsBlocks() {
		return nil, fmt.Errorf("%w: the orientation or swizzle of %v cannot be changed without loss; convert it with --format %v",
			texture.ErrUnsupported, from, from.Wide())
	}
	return c, nil
}

// spoilsBlocks reports kept blocks that would have to be encoded a second time just to turn or swizzle them.
func (c *conversion) spoilsBlocks() bool {
	return c.kept > 0 && c.from.Format.Class() != formats.Plain && (!c.keepsValues() || !c.mirrors())
}

// planLook reports whether the kept levels have to be encoded again.
func (c *conversion) planLook() (recodes bool) {
	recodes = !Relabels(c.from.Format, c.to.Format) || !Relabels(c.from.Format, c.final) ||
		c.Swizzle.Valid() && !c.Swizzle.Same(c.meta.Swizzle) || c.Repack != texture.AutoPacking && c.repacks()
	c.planSwizzle(recodes)
	c.planAlpha(recodes)
	return recodes || c.values.alpha != keepAlpha
}

// planSwizzle settles what moves between the metadata and the texels.
func (c *conversion) planSwizzle(recodes bool) {
	if c.Upright {
		c.flip, c.meta.Flip = c.meta.Flip, 0
	}
	if !recodes && (c.Swizzle.Valid() || !c.Upright) {
		return
	}
	c.meta.Notes = slices.DeleteFunc(slices.Clone(c.meta.Notes), func(n texture.Note) bool { return strings.HasSuffix(string(n.ID), "-swizzle") })
	if c.swizzle, c.meta.Swizzle = c.meta.Swizzle, ""; c.swizzle.Spares(c.from.Format) {
		c.swizzle = ""
	}
	if !c.Swizzle.Identity() {
		c.meta.Swizzle, c.values.store = c.Swizzle, c.Swizzle
	}
}

// prefersStraight knows that a picture which is premultiplied says how it was saved, not what a shader expects.
func (c *conversion) prefersStraight() bool {
	return c.meta.Picture && !c.Premultiply && !c.final.Premultiplied()
}

func (c *conversion) planAlpha(recodes bool) {
	to, premultiplied := c.to.Format, c.src.Premultiplied()
	c.values.premultiplied = premultiplied
	straight := c.Straight || recodes && c.prefersStraight()
	switch {
	case premultiplied && straight && !to.Premultiplied():
		c.values.alpha, c.meta.Alpha = divideByAlpha, texture.AlphaStraight
	case premultiplied && !to.Premultiplied():
		c.meta.Alpha = texture.AlphaPremultiplied
	case !premultiplied && to.Premultiplied():
		c.values.alpha, c.meta.Alpha = multiplyByAlpha, texture.AlphaUnknown
	case !premultiplied && c.Premultiply:
		c.values.alpha, c.meta.Alpha = multiplyByAlpha, texture.AlphaPremultiplied
	}
	if recodes && !to.Has(formats.Alpha) {
		c.meta.Alpha = texture.AlphaUnknown
	}
	if to.Class() != formats.Indexed {
		c.meta.Palette = nil
	}
}

func (c *conversion) planValues(ctx context.Context, recodes bool) error {
	filters := c.kept < c.to.Levels
	if !recodes && !filters && c.keepsValues() && c.from.Format.Class() != formats.Plain {
		return nil
	}
	if recodes || !c.picksBits() {
		if err := c.checkCodecs(); err != nil {
			return err
		}
	}
	namedCutout := c.Purpose == mip.Cutout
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
	return err
}

// planPurpose settles the settings, once.
func (c *conversion) planPurpose() (err error) {
	if c.guess.Purpose != mip.AutoPurpose {
		return nil
	}
	c.guess, err = c.Guess(c.src)
	c.Settings = c.guess.Fill(c.Settings)
	c.planPacking()
	c.guess.Packing = c.Packing
	if c.Purpose == mip.Normal && c.MarkNormals {
		c.meta.NormalMap = true
	}
	// On DXT5 the mark means DXT5nm or RXGB, so it would make another packing be misread.
	otherPacking := c.packing != texture.PackingAG && !c.Swizzle.Same("agb1")
	if c.meta.NormalMap && otherPacking && c.final.Blocks() == formats.BC3Unorm && !Relabels(c.from.Format, c.final) {
		c.meta.NormalMap = false
		c.noteLoss("convert-mark", "The header's normal-map flag is left out, since on DXT5 it means DXT5nm. --format dxt5nm writes that.")
	}
	return err
}

// mirrors reports whether the flip can be applied to the stored blocks of every kept level.
func (c *conversion) mirrors() bool {
	for level := range c.kept {
		e := c.from.Extent(level)
		if c.flip&^texture.FlipZ != 0 && !c.from.Format.CanMirror(e.Width, e.Height, c.flip&texture.FlipX != 0, c.flip&texture.FlipY != 0) {
			return false
		}
	}
	return true
}
