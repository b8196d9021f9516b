package file

import (
	"context"
	"errors"

	"github.com/texelier/texelier/formats/basis"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/ktx"
)

// fitCodebook sees to it that the blocks of an ETC1S texture fit the one codebook of a KTX2 file, and tells of that.
func fitCodebook(ctx context.Context, t *texture.Texture, o ktx.Options) (*texture.Texture, error) {
	f := t.Desc().Format
	if !f.SharesCodebook() || !o.Holds(t, f) {
		return t, nil
	}
	const whole = "%v has one codebook for the whole texture, so the save encodes it whole. "
	var report texture.Meta
	switch err := ktx.CheckCodebook(ctx, t); {
	case errors.Is(err, basis.ErrNoCodebook):
		t, err = convert.ThinCodebook(ctx, t, o.Progress.Part(0, 0))
		if err != nil {
			return nil, err
		}
		report.NoteAs(texture.Change, "save-codebook",
			whole+"There is no room for every block, so some change a little, also outside any edit.", f)
	case err != nil:
		return nil, err
	case ktx.FromBasisLZ(t):
		report.NoteAs(texture.Change, "save-codebook", whole+"That changes no texel.", f)
	}
	return t.WithNotes(report.Notes), nil
}

// noteOwnCompression tells of a compression that was asked for, and that the format does not take.
func noteOwnCompression(t *texture.Texture, o ktx.Options) []texture.Note {
	if f := t.Desc().Format; f.SharesCodebook() && o.Compression == ktx.Zstandard {
		return []texture.Note{texture.NewNote(texture.Ineffective, "unused-zstd",
			"--zstd has no effect: %v always has its own compression, BasisLZ.", f)}
	}
	return nil
}
