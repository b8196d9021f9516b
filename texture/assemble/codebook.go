package assemble

import (
	"cmp"
	"context"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
)

// needsCodebook reports a plan whose parts cannot be encoded apart, since its format has one codebook for them all.
// Sources that all have that format already keep their blocks instead.
func (p Plan) needsCodebook() bool {
	if !p.Desc.Format.SharesCodebook() {
		return false
	}
	var pages file.Pages
	defer pages.Close()
	for _, s := range p.Sources {
		info, err := pages.Stat(s.File, s.Part)
		if err == nil && !convert.Relabels(info.Desc.Format, p.Desc.Format) {
			return true
		}
	}
	return false
}

// buildWithCodebook makes the parts uncompressed, and then encodes them together.
func (b *Builder) buildWithCodebook(ctx context.Context, p Plan, progress texture.Progress) (Built, error) {
	const partsShare = 0.2 // of the progress
	plain := p
	plain.Desc.Format = convert.Editable(p.Desc.Format)
	plain.Dither = false
	built, err := b.Build(ctx, plain, progress.Part(0, partsShare))
	if err != nil {
		return Built{}, err
	}
	o := convert.Options{
		Settings: built.Guess.Fill(p.Settings.Settings), Format: p.Desc.Format, Quality: p.Quality,
		Repack: built.Packing, KeepHidden: true, Progress: progress.Part(partsShare, 1),
	}
	o.Packing = cmp.Or(built.Packing, o.Packing)
	made, err := convert.Convert(ctx, built.Texture, o)
	built.Texture, built.Work = made.Texture, built.Work.And(made.Work)
	built.Work.Format = p.Desc.Format
	return built, err
}
