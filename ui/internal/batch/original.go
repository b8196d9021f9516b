package batch

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/mip"
)

// Original is a game's own texture, which a replacement has to be like.
type Original struct {
	// Texture is closed: only its header can be read.
	Texture *texture.Texture
	Guess   convert.Guess
}

// OpenOriginal returns nil for no path.
func OpenOriginal(path string) (*Original, error) {
	if path == "" {
		return nil, nil
	}
	t, err := file.Open(path)
	if err != nil {
		return nil, err
	}
	guess, err := convert.GuessPurpose(t, path)
	return &Original{t, guess}, errors.Join(err, t.Close())
}

// liken takes from the original what is not named.
func (c *Conversion) liken(d texture.Desc, container file.Container) error {
	original, like := c.Like.Texture, c.Like.Texture.Desc()
	c.Format, c.Levels = cmp.Or(c.Format, like.Format), cmp.Or(c.Levels, like.Levels)
	if container == file.DDS {
		c.Saving.Header = cmp.Or(c.Saving.Header, dds.HeaderOf(original))
	}
	if c.Format == like.Format {
		c.Straight, c.Premultiply = !original.Premultiplied(), original.Premultiplied()
		c.Swizzle = cmp.Or(original.Meta.Swizzle, "rgba")
		if c.Like.Guess.Purpose == mip.Normal {
			c.Repack, c.MarkNormals = c.Like.Guess.Packing, original.Meta.NormalMap
		}
	}
	switch to := c.Describe(d); {
	case to.Kind != like.Kind:
		return fmt.Errorf("it is %v, but the original is %v; build that with assemble, or change one surface with replace", to.Kind, like.Kind)
	case to.Levels > to.FullChain():
		return fmt.Errorf("%v is too small for the original's %d levels; add --width %d --height %d", to.Extent(0), to.Levels, like.Width, like.Height)
	}
	return nil
}
