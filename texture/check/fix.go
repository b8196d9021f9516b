package check

import (
	"context"
	"fmt"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
)

// fixFunc returns a state without one finding.
type fixFunc func(context.Context, edit.State, texture.Progress) (edit.State, error)

func (f *Finding) offer(fix string, apply fixFunc) { f.Fix, f.apply = fix, apply }

// offerEdit offers a fix that needs the texture's format to have an encoder.
func (c *checker) offerEdit(f *Finding, fix string, apply fixFunc) {
	if c.state.Check() == nil {
		f.offer(fix, apply)
	}
}

// offerFiltered is offerDesc for a fix that filters texels, which it does not do on an unsure guess.
func (c *checker) offerFiltered(f *Finding, fix string, to texture.Desc) {
	if c.guess.Unsure {
		f.Message += fmt.Sprintf(" The fix needs its purpose, of which the guess is %s. Name the purpose.",
			c.guess.Reason)
		return
	}
	c.offerReform(f, fix, to)
}

func onWholeTexture(op edit.Operation) fixFunc {
	return func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return op(ctx, s, edit.Scope{All: true}, progress)
	}
}

// offerDesc offers to give the texture another description, if that can be made.
func (c *checker) offerDesc(f *Finding, fix string, to texture.Desc) {
	if to.Extent(0) != c.desc.Extent(0) || to.Levels > c.desc.Levels {
		c.offerFiltered(f, fix, to)
	} else {
		c.offerReform(f, fix, to)
	}
}

func (c *checker) offerReform(f *Finding, fix string, to texture.Desc) {
	from := c.desc
	keepsBytes := convert.Relabels(from.Format, to.Format) && from.Extent(0) == to.Extent(0) && to.Levels <= from.Levels
	possible := keepsBytes || from.Format.CanDecode() && to.Format.CanEncode()
	if to == from || to.Check() != nil || !possible {
		return
	}
	f.offer(fix, func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Reform(ctx, to, s.Settings, progress)
	})
}

// accepts reports whether a fix for a warning may give the texture a description.
func (c *checker) accepts(d texture.Desc) bool {
	refusal, _ := c.refusal(d)
	return refusal == nil && c.Like == nil
}
