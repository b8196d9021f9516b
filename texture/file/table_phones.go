package file

import (
	"errors"
	"fmt"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/astc"
	"github.com/texelier/texelier/texture/file/internal/basis"
	"github.com/texelier/texelier/texture/file/internal/pkm"
	"github.com/texelier/texelier/texture/file/internal/pvr"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// phoneTypes are the containers of phones and the web.
var phoneTypes = []fileType{
	pvrType(PVR, pvr.Plain, ".pvr"),
	pvrType(PVRCCZ, pvr.CCZ, ".pvr.ccz"),
	pvrType(PVRGZ, pvr.Gzip, ".pvr.gz"),
	{
		name: "PKM", endings: []string{".pkm"},
		match: pkm.Match, read: pkm.Read,
		container: PKM, textures: bareWriter(pkm.Type),
	},
	{
		name: "ASTC", endings: []string{".astc"},
		match: astc.Match, read: astc.Read,
		container: ASTC, textures: bareWriter(astc.Type),
	},
	{
		name: "Basis Universal", endings: []string{".basis"},
		match: basis.Match, read: basis.Read,
	},
}

// HoldsOnlyBlocks reports whether the container is for one level of one family of blocks: ASTC or PKM.
func (c Container) HoldsOnlyBlocks() bool { return c == ASTC || c == PKM }

func bareWriter(b stored.Bare) *textureWriter {
	return &textureWriter{
		holds:     b.Holds,
		check:     func(t *texture.Texture, _ Options) ([]texture.Note, error) { return b.Check(t) },
		isOrigin:  b.IsFrom,
		unchanged: func(t *texture.Texture, _ Options) bool { return b.Unchanged(t) },
		write:     func(w io.Writer, t *texture.Texture, o Options) error { return b.Write(w, t, o.Progress) },
	}
}

func pvrType(c Container, wrapper pvr.Wrapper, ending string) fileType {
	read := func(r *io.SectionReader) (*texture.Texture, error) {
		t, err := wrapper.Read(r)
		if errors.Is(err, pvr.ErrOtherContent) {
			return nil, fmt.Errorf("%w: %w", ErrUnknown, pvr.ErrOtherContent)
		}
		return t, err
	}
	return fileType{
		name: wrapper.String(), endings: []string{ending},
		match: wrapper.Match, read: read,
		container: c,
		textures: &textureWriter{
			holdsLook:   true,
			holdsPairs:  true,
			holds:       pvr.Holds,
			holdsLookOf: func(t *texture.Texture, _ Options) bool { return pvr.HoldsLook(t) },
			check:       func(t *texture.Texture, _ Options) ([]texture.Note, error) { return pvr.Check(t), nil },
			isOrigin:    wrapper.IsFrom,
			unchanged:   func(t *texture.Texture, _ Options) bool { return pvr.Unchanged(t) },
			write: func(w io.Writer, t *texture.Texture, o Options) error {
				return wrapper.Write(w, t, o.Progress)
			},
		},
	}
}
