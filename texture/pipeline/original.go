package pipeline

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

// OpenOriginal reads what there is to know of a file, and closes it.
func OpenOriginal(path string) (*Original, error) {
	t, err := file.Open(path)
	if err != nil {
		return nil, err
	}
	guess, err := convert.GuessPurpose(t, path)
	return &Original{t, guess}, errors.Join(err, t.Close())
}

// liken takes from the original, if there is one, what is not named.
func (s *Settings) liken(d texture.Desc, container file.Container) error {
	if s.Like == nil {
		return nil
	}
	original, like := s.Like.Texture, s.Like.Texture.Desc()
	s.Format = cmp.Or(s.Format, like.Format)
	s.Levels = cmp.Or(s.Levels, like.Levels)
	if s.Format == like.Format {
		s.Straight, s.Premultiply = !original.Premultiplied(), original.Premultiplied()
		s.Swizzle = cmp.Or(original.Meta.Swizzle, "rgba")
		if s.Like.Guess.Purpose == mip.Normal {
			s.Repack, s.MarkNormals = s.Like.Guess.Packing, original.Meta.NormalMap
		}
	}
	s.Saving = s.savingIn(container)
	switch to := s.Describe(d); {
	case to.Kind != like.Kind:
		return fmt.Errorf(
			"it is %v, but the original is %v; build that with assemble, or change one surface with replace",
			to.Kind, like.Kind)
	case to.Levels > to.FullChain():
		return fmt.Errorf("%v is too small for the original's %d levels; add --width %d --height %d",
			to.Extent(0), to.Levels, like.Width, like.Height)
	}
	return nil
}

// savingIn returns how to save, with the original's or the destination's kind of header where the container has kinds.
func (s Settings) savingIn(container file.Container) file.Options {
	saving := s.Saving
	if s.Like != nil {
		saving = saving.Like(s.Like.Texture, container)
	}
	if !container.TakesHeader() {
		return saving
	}
	if s.Like != nil {
		saving.Header = cmp.Or(saving.Header, dds.HeaderOf(s.Like.Texture))
	}
	saving.Header = cmp.Or(saving.Header, s.For.header())
	return saving
}
