package convert

import (
	"cmp"
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/palette"
	"github.com/texelier/texelier/texture/mip"
)

// ToPalette is Convert to P8 or P8A8 with a palette that is chosen for the texels, where Convert keeps the texture's
// own or the default one. Without a format it is P8A8 if alpha is in use. P8 has any alpha in its palette.
func ToPalette(ctx context.Context, t *texture.Texture, o Options) (Result, error) {
	const colourShare = 0.5 // of the progress
	to := o.Format
	if to != formats.Unknown && to != formats.P8 && to != formats.P8A8 {
		return Result{}, fmt.Errorf("%w: choosing a palette for %v", texture.ErrUnsupported, to)
	}
	exact := o
	exact.Format = formats.R8G8B8A8Unorm
	exact.Progress = o.Progress.Part(0, colourShare)
	made, err := Convert(ctx, t, exact)
	if err != nil {
		return made, err
	}
	colours := made.Texture
	opaque, err := IsOpaque(ctx, colours, colours.Desc().Levels)
	if err != nil {
		return made, err
	}
	if opaque {
		to = cmp.Or(to, formats.P8)
	}
	to = cmp.Or(to, formats.P8A8)

	chosen, err := palette.Choose(ctx, colours, to == formats.P8)
	if err != nil {
		return made, err
	}
	meta := colours.Meta
	meta.Palette = chosen.Palette
	if !chosen.Exact {
		note := texture.NewNote(texture.Change, "convert-palette", "The colours are reduced to a palette of 256.")
		meta.AddNote(note)
		made.Notes = append(made.Notes, note)
	}
	colours, err = colours.Relabelled(exact.Format, meta)
	if err != nil {
		return made, err
	}
	indexing := Options{Format: to, Premultiply: colours.Premultiplied(), Progress: o.Progress.Part(colourShare, 1)}
	indexing.Purpose = mip.Data
	indexed, err := Convert(ctx, colours, indexing)
	made.Texture, made.Work.Format = indexed.Texture, to
	return made, err
}
