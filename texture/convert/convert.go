// Package convert changes a texture's format, size and levels, and guesses what a texture is for.
// What is not asked for stays as it is: bytes that can be kept are, and a label such as sRGB never changes values.
//
// Convert first plans (plan.go): it settles which levels are kept, what becomes of the values (mapping.go) and what is
// lost (losses.go). Then it runs the plan (run.go), and leaves the filtering to package mip. Where the options name no
// purpose, the header, the file's name and a sample of the texels suggest one (guess.go).
package convert

import (
	"cmp"
	"context"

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
	// UpdateMips makes all lower levels anew. Otherwise those that exist are kept, even under the filter GGX.
	UpdateMips bool
	Quality    formats.Quality
	// RDO trades quality for a smaller zipped size; see formats.Options. In a format that takes it, blocks are encoded
	// again even if the format stays, unless KeepBlocks is set.
	RDO        int
	KeepBlocks bool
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
	// Final is the format that the result is to be stored in later, if not its own.
	// That decides what is carried and lost.
	Final formats.Format
	// FormatName is what notes call the format, where a container chose it and not the artist.
	FormatName string
	// Part is set for one of several pieces of a texture. Its notes leave out the figures that would differ between
	// them, so that joining the notes says each thing once.
	Part bool
	// Deferred lets a single uncompressed surface be made only as its rows are read, and again at each read. So it is
	// never whole in memory. The context must last until then, and Progress is not told.
	Deferred bool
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
	to.Format = cmp.Or(o.Format, d.Format)
	to.Width = cmp.Or(o.Width, d.Width)
	to.Height = cmp.Or(o.Height, d.Height)
	to.Depth = cmp.Or(o.Depth, d.Depth)
	if side := cmp.Or(o.Width, o.Height); d.Kind == texture.KindCube && side != 0 {
		to.Width = side
		to.Height = cmp.Or(o.Height, side)
	}

	to.Width = o.Round.apply(to.Width)
	if d.Kind != texture.Kind1D {
		to.Height = o.Round.apply(to.Height)
	}
	if o.Round == PowerOfTwo {
		to.Depth = o.Round.apply(to.Depth)
	}

	hadFullChain := d.Levels > 1 && d.Levels == d.FullChain()
	switch {
	case o.Levels == FullChain, o.Levels == 0 && hadFullChain:
		to.Levels = to.FullChain()
	case o.Levels == 0:
		to.Levels = min(d.Levels, to.FullChain())
	default:
		to.Levels = o.Levels
	}
	return to
}

// Convert works on all cores, and gives the same bytes on any machine. A picture goes through Interpret first.
func Convert(ctx context.Context, t *texture.Texture, o Options) (Result, error) {
	c, err := plan(ctx, t, o)
	if err != nil {
		return Result{}, err
	}
	return c.finish(ctx, o)
}

// result returns all of one but its texture.
func (c *conversion) result(asked Options) Result {
	result := Result{Guess: c.guess, Notes: c.notes.Notes, Packing: c.packing, Solid: c.values.opaque}
	result.Work = Work{Filtered: c.filters(), Format: c.to.Format, Purpose: c.guess.Given(asked.Settings).Purpose}
	result.Work.Encoded = result.Work.Filtered || !c.keepsBytes()
	return result
}

// finish does all the work of a plan.
func (c *conversion) finish(ctx context.Context, asked Options) (result Result, err error) {
	result = c.result(asked)
	if c.to == c.from && !result.Work.Encoded && c.meta.SameFacts(c.src.Meta) {
		result.Texture = c.src.WithNotes(result.Notes)
		return result, nil
	}
	c.meta.Notes = texture.JoinNotes(c.meta.Notes, result.Notes)
	run := c.run
	if c.to.Format.SharesCodebook() {
		run = c.runWithCodebook
	}
	if c.Deferred && c.canDefer() {
		run = c.deferRun
	}
	result.Texture, err = run(ctx)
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
func (o Options) Guess(t *texture.Texture) (Guess, error) { return o.guessBy(t, sampledAreas) }

func (o Options) guessBy(t *texture.Texture, areas sampling) (Guess, error) {
	o = o.withNormalFormat(cmp.Or(o.Final, o.Format, t.Desc().Format))
	if o.Purpose != mip.AutoPurpose && (o.Purpose != mip.Normal || o.Packing != texture.AutoPacking) {
		return Guess{}.Given(o.Settings), nil
	}
	guess, err := o.guess(t, areas)
	return guess.Given(o.Settings), err
}

// Relabels reports whether the bytes of one format are as good in another.
func Relabels(from, to formats.Format) bool {
	if from.Blocks() == to.Blocks() {
		return from.SharesCodebook() || !to.SharesCodebook() // all ETC1S is ETC1, but little ETC1 is ETC1S
	}
	return to.Typeless() && from.Family() == to || from.Typeless() && to.Family() == from
}
