package check

import (
	"cmp"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
)

// checkLikeness reports where the texture differs from the original that it is to replace.
func (c *checker) checkLikeness() {
	if c.Like == nil {
		return
	}
	like := c.Like.Desc()
	if like.Kind != c.desc.Kind || like.Layers != c.desc.Layers {
		c.report(Error, "like-kind", "The original is %s, and this is %s.", kindOf(like), kindOf(c.desc))
	}
	c.checkLook()
	if unmarked(like.Format) != unmarked(c.desc.Format) {
		to := c.desc
		to.Format = like.Format
		f := c.report(Error, "like-format", "The original is %v, and this is %v.", like.Format, c.desc.Format)
		c.offerDesc(f, fmt.Sprint("Use ", like.Format), to)
	}
	if like.Levels != c.desc.Levels {
		to := c.desc
		to.Levels = like.Levels
		fix := fmt.Sprintf("Use %d levels", to.Levels)
		if to.Levels > to.FullChain() && like.Kind == to.Kind {
			to.Width, to.Height, to.Depth = like.Width, like.Height, like.Depth
			fix += fmt.Sprint(" at ", to.Extent(0))
		}
		f := c.report(Error, "like-levels", "The original has %d levels, and this has %d.", like.Levels, c.desc.Levels)
		c.offerDesc(f, fix, to)
	}
	c.checkContainer()
}

func (c *checker) checkContainer() {
	if want, own := file.ContainerOf(c.Like), file.ContainerOf(c.state.Texture); want != own {
		c.report(Error, "like-container", "The original is a %v file, and this is %v. Convert it with --like.",
			want, own)
		return
	}
	if want := dds.HeaderOf(c.Like); want != dds.HeaderAuto && want != c.header() {
		f := c.report(Error, "like-header", "The original has the %v header, and this has the %v one.",
			want, c.header())
		c.offerHeader(f, want)
	}
}

// unmarked returns a format without what it says of premultiplied alpha.
func unmarked(f formats.Format) formats.Format {
	if f.Premultiplied() {
		return f.Blocks()
	}
	return f
}

// checkLook compares what the game's shader takes the channels for.
func (c *checker) checkLook() {
	t := c.state.Texture
	if want, own := c.Like.Premultiplied(), t.Premultiplied(); want != own {
		f := c.report(Error, "like-alpha", "The original has %s alpha, and this has %s.",
			alphaWord(want), alphaWord(own))
		if c.desc.Format.Has(formats.Alpha) {
			c.offerEdit(f, "Make it "+alphaWord(want), onWholeTexture(edit.Premultiply(want)))
		}
	}
	if want, own := c.Like.Meta.Swizzle, t.Meta.Swizzle; !want.Same(own) {
		c.report(Error, "like-swizzle",
			"The original shows its channels as %s, and this as %s. Convert it with --like.",
			cmp.Or(want, "rgba"), cmp.Or(own, "rgba"))
	}
}

func alphaWord(premultiplied bool) string {
	if premultiplied {
		return "premultiplied"
	}
	return "straight"
}

func kindOf(d texture.Desc) string {
	if d.Layers > 1 {
		return fmt.Sprintf("an array of %d %v textures", d.Layers, d.Kind)
	}
	return fmt.Sprintf("a %v texture", d.Kind)
}
