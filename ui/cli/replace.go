package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/texture/recipe"
)

type replaceFlags struct {
	assemble.Source
	choices pipeline.Choices
	output  output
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
	addFlag(cmd, &f.From, assemble.ParseChannel, "from", "name",
		"the picture's channel for --channel (default the same, or its grey)")
	addFitFlag(cmd, &f.Fit)
	addChoiceFlags(cmd, &f.choices, pipeline.Reading, pipeline.Meaning, pipeline.Encoding)
	f.output.addFlags(cmd, "the `file` to write, which may be the texture itself")
	return cmd
}

// replacement is one run of the command.
type replacement struct {
	assemble.Source
	settings pipeline.Settings
	state    edit.State
	picture  *texture.Texture

	work  convert.Work
	notes texture.Meta
}

func (f *replaceFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if err := f.output.checkFile(); err != nil {
		return err
	}
	opened, closeAll, err := openAll(args[:1])
	if err != nil {
		return err
	}
	defer closeAll()
	picture, err := file.OpenPart(args[1], partOf(f.choices))
	if err != nil {
		return err
	}
	defer func() { _ = picture.Close() }() // it is only read
	r, err := f.start(ctx, args[0], opened[0], picture)
	if err != nil {
		return err
	}
	progress, clearBar := showProgress(cmd, "Replacing")
	err = r.apply(ctx, progress)
	clearBar()
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	decided := r.settings.Credit(r.state.Decided())
	r.settings.Saving.Purpose = decided.Purpose
	made := convert.Result{
		Texture: r.state.Texture, Guess: decided, Packing: decided.Packing, Notes: r.notes.Notes, Work: r.work,
	}
	report, err := r.settings.Save(ctx, made, pipeline.Output{Path: f.output.path})
	if err != nil {
		return err
	}
	return sayWritten(cmd, f.output.path, report)
}

// start takes from the texture's rules only how to filter and encode: the file keeps its header, and its other levels.
func (f *replaceFlags) start(
	ctx context.Context, name string, t, picture *texture.Texture,
) (*replacement, error) {
	conventions, err := recipe.ConventionsFor(name)
	if err != nil {
		return nil, err
	}
	rules := conventions.Choices.Of(pipeline.Meaning, pipeline.Encoding).
		Without("header", "zstd", "vtf-version", "vtf-flags", "blp-version", "update-mips")
	r := &replacement{Source: f.Source, picture: picture}
	r.settings, err = f.choices.Over(rules).Settings()
	if err != nil {
		return nil, err
	}
	r.state, err = conventions.Open(t, name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if err := r.settings.Filter.Check(t.Desc().Kind); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	r.state.Settings, err = r.encoding()
	if err != nil || !convert.NeedsInterpreting(t) {
		return r, err
	}
	t, err = r.Interpret(ctx, t, r.state.Filtering()) // so that both are in one colour space
	r.state = r.state.WithTexture(t)
	return r, err
}

// encoding takes a --packing for the picture's if that has it, and the texture shows another.
func (r *replacement) encoding() (assemble.Settings, error) {
	encoding, own := r.settings.Encoding(), r.state.Guess
	if encoding.Packing == texture.AutoPacking || own.Purpose != mip.Normal {
		return encoding, nil
	}
	theirs, err := convert.PackingFor(r.picture, own.Packing)
	if theirs == encoding.Packing {
		encoding.Packing = own.Packing
	}
	return encoding, err
}

// surface returns the one to replace, as it is stored.
func (r *replacement) surface() (texture.Surface, error) {
	t, at := r.state.Texture, r.First()
	d := t.Desc()
	if err := d.CheckSurface(at); err != nil {
		return at, err
	}
	hasChannel := r.Into == assemble.AllChannels || d.Format.Has(formats.Channel(r.Into-assemble.Red))
	if !hasChannel && t.Meta.Swizzle.Identity() {
		return at, fmt.Errorf("%v has no channel %v", d.Format, r.Into)
	}
	if t.Meta.Flip&texture.FlipZ != 0 { // as extract counts them
		at.Slice = d.Extent(at.Level).Depth - 1 - at.Slice
	}
	return at, nil
}

func (r *replacement) apply(ctx context.Context, progress texture.Progress) error {
	at, err := r.surface()
	if err != nil {
		return err
	}
	area := r.state.Texture.Desc().Whole(at)
	r.describe(area)
	r.state, err = r.state.Replace(ctx, area, r.picture, r.Placement, progress)
	if err != nil || !r.settings.UpdateMips {
		return err
	}
	r.state, err = r.state.Decide(edit.Generated).Follow(ctx, at)
	return err
}

// describe works out what the replacement will do, and what there is to say about it.
func (r *replacement) describe(area texture.Area) {
	d, own := r.state.Texture.Desc(), r.picture.Desc().Extent(0)
	fitted := own.Bounds() != area.Rectangle
	follows := r.settings.UpdateMips && area.Level+1 < d.Levels
	r.work = convert.Work{
		Filtered: fitted || follows, Encoded: true, Format: d.Format, Purpose: r.state.Decided().Purpose,
	}
	if fitted {
		r.notes.Notef("replace-fit", "The picture is %v and the surface %dx%d; --fit is %v.",
			own, area.Dx(), area.Dy(), r.Fit)
	}
	if r.From != assemble.AllChannels && r.Into == assemble.AllChannels {
		r.notes.NoteAs(texture.Ineffective, "unused-from", "--from has no effect: it goes with --channel.")
	}
	if !r.settings.UpdateMips && r.state.Undecided(area.Level) {
		r.notes.Notef("replace-mips", "The lower levels still show the old picture; --update-mips makes them follow.")
	}
}
