package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/batch"
)

type replaceFlags struct {
	assemble.Source
	conversion conversionFlags
	output     output
}

func newReplace() *cobra.Command {
	var f replaceFlags
	cmd := &cobra.Command{
		Use:   "replace FILE IMAGE -o FILE",
		Short: "Put a picture on one surface, and leave every other byte alone",
		Example: "  texelier replace sky.dds bricks.png --face -y --update-mips -o sky.dds --force\n" +
			"  texelier replace foliage.dds bricks.png --channel a -o new.dds",
		Args: exactly(2, "a texture and a picture"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	addPlaceFlags(cmd, &f.Place, "the first")
	addFlag(cmd, &f.Into, assemble.ParseChannel, "channel", "name", "replace only r, g, b or a")
	addFlag(cmd, &f.From, assemble.ParseChannel, "from", "name", "the picture's channel for --channel (default the same, or its grey)")
	addFitFlag(cmd, &f.Fit)
	f.conversion.addFlags(cmd)
	f.output.addFlags(cmd, "the `file` to write, which may be the texture itself")
	return cmd
}

func (f *replaceFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if err := f.output.checkFile(); err != nil {
		return err
	}
	var opened [2]*texture.Texture
	for i, path := range args {
		t, err := file.Open(path)
		if err != nil {
			return err
		}
		defer func() { _ = t.Close() }() // it is only read
		opened[i] = t
	}
	s, notes, err := f.replaced(ctx, cmd, opened[0], opened[1], args[0])
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	decided := s.Decided()
	f.conversion.Saving.Purpose, f.conversion.Saving.Packing = decided.Purpose, decided.Packing
	saved, err := file.Save(ctx, f.output.path, s.Texture, f.conversion.Saving)
	if err != nil {
		return err
	}
	return sayWritten(cmd, f.output.path, batch.Converted{Guess: decided, Notes: texture.JoinNotes(notes.Notes, saved)})
}

// settings takes a --packing for the picture's if that has it, and the texture shows another.
func (f *replaceFlags) settings(s edit.State, picture *texture.Texture) (assemble.Settings, error) {
	settings := f.conversion.Encoding()
	if settings.Packing == texture.AutoPacking || s.Guess.Purpose != mip.Normal {
		return settings, nil
	}
	theirs, err := convert.PackingFor(picture, s.Guess.Packing)
	if theirs == settings.Packing {
		settings.Packing = s.Guess.Packing
	}
	return settings, err
}

func (f *replaceFlags) ineffective(work convert.Work) []texture.Note {
	notes := texture.Meta{Notes: f.conversion.Ineffective(work)}
	if f.From != assemble.AllChannels && f.Into == assemble.AllChannels {
		notes.NoteAs(texture.Ineffective, "unused-from", "--from has no effect: it goes with --channel.")
	}
	return notes.Notes
}

func (f *replaceFlags) replaced(ctx context.Context, cmd *cobra.Command, t, picture *texture.Texture, name string) (s edit.State, notes texture.Meta, err error) {
	d, at := t.Desc(), f.First()
	s, err = edit.Open(t, name)
	if err = errors.Join(err, d.CheckSurface(at)); err != nil {
		return s, notes, err
	}
	if f.Into != assemble.AllChannels && !d.Format.Has(formats.Channel(f.Into-assemble.Red)) && t.Meta.Swizzle.Identity() {
		return s, notes, fmt.Errorf("%v has no channel %v", d.Format, f.Into)
	}
	if t.Meta.Flip&texture.FlipZ != 0 { // as extract counts them
		at.Slice = d.Extent(at.Level).Depth - 1 - at.Slice
	}
	own := picture.Desc().Extent(0)
	fitted := own.Bounds() != d.Whole(at).Rectangle
	if fitted {
		notes.Notef("replace-fit", "The picture is %v and the surface %dx%d; --fit is %v.", own, d.Whole(at).Dx(), d.Whole(at).Dy(), f.Fit)
	}
	s.Settings, err = f.settings(s, picture)
	if err != nil {
		return s, notes, err
	}
	follows := f.conversion.UpdateMips && at.Level+1 < d.Levels
	work := convert.Work{Filtered: fitted || follows, Encoded: true, Format: d.Format, Purpose: s.Decided().Purpose}
	notes.Notes = append(notes.Notes, f.ineffective(work)...)
	if !f.conversion.UpdateMips && s.Undecided(at.Level) {
		notes.Notef("replace-mips", "The lower levels still show the old picture; --update-mips makes them follow.")
	}
	progress, done := showProgress(cmd, "Replacing")
	defer done()
	if s, err = s.Replace(ctx, d.Whole(at), picture, f.Placement, progress); err == nil && f.conversion.UpdateMips {
		s, err = s.Decide(edit.Generated).Follow(ctx, at)
	}
	return s, notes, err
}
