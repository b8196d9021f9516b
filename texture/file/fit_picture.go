package file

import (
	"context"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// pictureFitting fits a texture to a picture's file. Unlike a texture container, that never refuses: it takes the
// first surface in the nearest format that it has, and notes what is lost.
type pictureFitting struct {
	fitting
	writer *pictureWriter
}

func (f pictureFitting) prepare(ctx context.Context, t *texture.Texture) (write func(io.Writer) error, err error) {
	t, err = f.interpret(ctx, t)
	if err != nil {
		return nil, err
	}
	made, err := f.fit(ctx, t)
	if err != nil {
		return nil, err
	}
	meta := t.Meta
	if f.writer.notesAfter != nil {
		meta.Notes = f.writer.notesAfter(meta, made.Texture.Desc().Format)
	}
	f.addNotes(meta.Reported())
	f.addNotes(made.Notes)
	if f.writer.writeBands == nil {
		return f.prepareWhole(made.Texture, meta.Origin)
	}
	return func(w io.Writer) error { return f.writer.writeBands(w, made.Texture, meta.Origin, f.options.Progress) }, nil
}

// prepareWhole is for a writer that takes all of a picture at once.
func (f pictureFitting) prepareWhole(picture *texture.Texture, from texture.Origin) (func(io.Writer) error, error) {
	im, err := picture.Image(texture.Surface{})
	if err != nil {
		return nil, err
	}
	if f.writer.losses != nil {
		lost, err := f.writer.losses(im)
		if err != nil {
			return nil, err
		}
		f.addNotes(lost)
	}
	return func(w io.Writer) error { return f.writer.write(w, im, from) }, nil
}

// Premultiplies reports whether the container's colour is multiplied by alpha, whatever the texture's was.
func (c Container) Premultiplies() bool { return c == EXR }

// Interpret is convert.Interpret for a texture on its way to the container. A picture that goes back into its own type
// of file with its colour profile keeps its values.
func (c Container) Interpret(ctx context.Context, t *texture.Texture, s mip.Settings) (*texture.Texture, error) {
	w := c.row().pictures
	if t.Meta.Profile == nil || w == nil || w.notesAfter == nil {
		return convert.Interpret(ctx, t, s)
	}
	left := texture.Meta{Notes: w.notesAfter(t.Meta, t.Desc().Format)}
	if left.HasNoteAbout(texture.TopicColourProfile) {
		return convert.Interpret(ctx, t, s)
	}
	meta := t.Meta
	meta.Profile = nil // its note stays, in case a later step leaves no room for it
	return t.Relabelled(t.Desc().Format, meta)
}

// named returns the options of a conversion with what those of the save say.
func (f pictureFitting) named() (o convert.Options) {
	o.Name = f.options.Name
	o.Progress = f.options.Progress
	o.Purpose = f.options.Purpose
	o.Packing = f.options.Packing
	return o
}

func (f pictureFitting) interpret(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	if !convert.NeedsInterpreting(t) {
		return t, nil
	}
	o := f.named()
	guess, err := o.Guess(t)
	if err != nil {
		return nil, err
	}
	return f.container.Interpret(ctx, t, guess.Fill(o.Settings))
}

// planAlpha has colour multiplied for a container that wants that. Data, and colour that already is, stay as stored.
func (f pictureFitting) planAlpha(ctx context.Context, t *texture.Texture, o *convert.Options) error {
	isOpacity := o.Purpose.IsColor() && t.Meta.Alpha <= texture.AlphaPremultiplied
	o.Premultiply = f.container.Premultiplies() && o.Format.Has(formats.Alpha) && (isOpacity || t.Premultiplied())
	o.Straight = !o.Premultiply
	if !o.Premultiply || t.Premultiplied() {
		return nil
	}
	hides, err := convert.HasHiddenColor(ctx, t)
	if hides {
		f.report.NoteAs(texture.Change, "save-premultiplied",
			"%v multiplies colour by alpha, so the colour of clear texels is lost. The purpose data keeps the numbers.",
			f.container)
	}
	return err
}

// fit returns the first surface as it is seen, in the format that keeps the most of it.
func (f pictureFitting) fit(ctx context.Context, t *texture.Texture) (convert.Result, error) {
	if others := t.Desc().BeyondFirst(); others != "" {
		f.report.NoteAs(texture.Change, "save-one-surface",
			"%v holds one picture, so only the first surface is written, without the other %s. "+
				"The extract command writes them all.",
			f.container, others)
	}
	first, err := t.Single(texture.Surface{})
	if err != nil {
		return convert.Result{}, err
	}
	o := f.named()
	o.Upright, o.KeepHidden = true, true
	guess, err := o.Guess(first)
	if err != nil {
		return convert.Result{}, err
	}
	o.Settings = guess.Fill(o.Settings)
	grey, alpha := seenAs(first)
	if alpha && first.Meta.NoAlpha { // unless it has been painted on since
		opaque, err := convert.IsOpaque(ctx, first, 1)
		if err != nil {
			return convert.Result{}, err
		}
		alpha = !opaque
	}
	o.Format = f.pictureFormat(first.Desc().Format, o.Purpose, grey, alpha)
	o.FormatName = f.container.String()
	o.Deferred = f.writer.writeBands != nil
	if err := f.planAlpha(ctx, first, &o); err != nil {
		return convert.Result{}, err
	}
	return convert.Convert(ctx, first, o)
}

// precision ranks the kinds of channel that pictures have.
type precision int

const (
	bytes8 precision = iota
	words16
	halves
	singles
)

func precisionOf(f formats.Format) precision {
	bits := 8
	for _, field := range f.Fields() {
		bits = max(bits, field.Bits)
	}
	switch {
	case bits > 16:
		return singles
	case f.Number() == formats.Float:
		return halves
	case bits > 8 || f.Class() != formats.Compressed && f.Fields() == nil && !f.FitsRGBA8():
		return words16
	}
	return bytes8
}

// preferences lists, for each precision, the nearest that a container may have.
var preferences = map[precision][]precision{
	bytes8:  {bytes8, halves, singles},
	words16: {words16, singles, bytes8},
	halves:  {halves, singles, words16, bytes8},
	singles: {singles, words16, bytes8},
}

// pictureFormat returns the container's smallest format of the nearest precision that has the channels needed.
func (f pictureFitting) pictureFormat(from formats.Format, p mip.Purpose, grey, alpha bool) formats.Format {
	all := f.writer.formats()
	fromFloat := from.Number() == formats.Float
	order := preferences[precisionOf(from)]
	if fromFloat && p.IsColor() {
		order = []precision{precisionOf(from), singles, bytes8}
	}
	hasChannels := func(to formats.Format) bool {
		// Light needs three channels: a lone float is data.
		oneWillDo := grey && (to.Number() != formats.Float || !p.IsColor() || fromFloat)
		return (oneWillDo || to.Has(formats.Blue)) && (!alpha || to.Has(formats.Alpha))
	}
	for _, wanted := range order {
		otherPrecision := func(to formats.Format) bool { return precisionOf(to) != wanted }
		candidates := slices.DeleteFunc(slices.Clone(all), otherPrecision)
		if len(candidates) == 0 {
			continue
		}
		to := candidates[len(candidates)-1] // the widest, if none has them all
		if i := slices.IndexFunc(candidates, hasChannels); i >= 0 {
			to = candidates[i]
		}
		f.noteNarrowing(from, to)
		return to
	}
	return all[len(all)-1]
}

// seenAs reports whether a texture, after its swizzle, is grey and has alpha.
func seenAs(t *texture.Texture) (grey, alpha bool) {
	f, s := t.Desc().Format, t.Meta.Swizzle
	if s.Identity() {
		return convert.IsGrey(f), f.Has(formats.Alpha)
	}
	source := s[formats.Alpha]
	alwaysOne := source == '1' || source == 'a' && !f.Has(formats.Alpha)
	return s.Grey(), !alwaysOne
}

// noteNarrowing tells of fewer bits, since the container chose them and not the artist.
func (f pictureFitting) noteNarrowing(from, to formats.Format) {
	if precisionOf(to) < precisionOf(from) {
		f.report.NoteAs(texture.Change, "save-precision",
			"%v cannot hold the precision of %v, so values are rounded to %v.", f.container, from, to)
	}
}
