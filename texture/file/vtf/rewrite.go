package vtf

import (
	"context"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// rewrite copies the file with the texels and flags of t, which has its layout.
func (o *origin) rewrite(ctx context.Context, w io.Writer, t *texture.Texture, options Options) error {
	changed, err := stored.Changed(t, o.source)
	if err != nil {
		return err
	}
	var patches []stored.Patch
	for _, s := range changed {
		write := func(w io.Writer) error { return o.layout.format.writeImage(w, t, s) }
		patches = append(patches, stored.Patch{Span: o.locate(s), Write: write})
	}
	if slices.Contains(changed, texture.Subresource{}) && o.thumbnail.Length > 0 {
		thumbnail, err := o.header.makeThumbnail(ctx, t)
		if err != nil {
			return err
		}
		patches = append(patches, stored.PatchOf(o.thumbnail.Offset, thumbnail))
	}
	flags := FlagsOf(t, options)
	if slices.ContainsFunc(changed, func(s texture.Subresource) bool { return s.Level == 0 }) {
		now, err := summarise(ctx, t)
		if err != nil {
			return err
		}
		patches = append(patches, stored.PatchOf(reflectivityAt, littleEndian(now.reflectivity)))
		flags, err = o.flagNewHoles(ctx, flags, now, options)
		if err != nil {
			return err
		}
	}
	patches = append(patches, stored.PatchOf(flagsAt, littleEndian(flags)))
	return stored.Splice(w, o.reader, patches, options.Progress)
}

// flagNewHoles adds OneBitAlpha for the first holes in DXT1. A file that had holes without the flag stays so.
func (o *origin) flagNewHoles(ctx context.Context, flags Flags, now summary, options Options) (Flags, error) {
	if !now.holes || flags&alphaFlags != 0 || options.Flags.Off&OneBitAlpha != 0 {
		return flags, nil
	}
	original, err := texture.FromSource(o.desc, o.source)
	if err != nil {
		return 0, err
	}
	before, err := summarise(ctx, original)
	return flags.With(OneBitAlpha, !before.holes), err
}

// noteKeying tells of edits that a blue-screen format cannot hold.
func (o *origin) noteKeying(t *texture.Texture, notes *texture.Meta) error {
	format := o.layout.format
	if !format.blueScreen {
		return nil
	}
	exact, err := format.screen().holds(t)
	if err == nil && !exact {
		notes.NoteAs(texture.Change, "vtf-blue-screen",
			"%s has only opaque texels, and pure blue for clear ones. The others are rounded.", format.name)
	}
	return err
}
