package file

import (
	"context"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/hdr"
	"github.com/texelier/texelier/texture/file/internal/picture"
	"github.com/texelier/texelier/texture/file/tga"
	"github.com/texelier/texelier/texture/mip"
)

func (f fitting) preparePicture(ctx context.Context, t *texture.Texture) (write func(io.Writer) error, err error) {
	im, changes, err := f.fitPicture(ctx, t)
	if err != nil {
		return nil, err
	}
	meta := t.Meta
	write = func(w io.Writer) error { return containers[f.Container].write(w, im) }
	switch {
	case f.Container == TGA && tga.WasBottomUp(t):
		write = func(w io.Writer) error { return tga.WriteBottomUp(w, im) }
	case f.Container == PNG:
		meta.Notes = picture.NotesAfterPNG(meta, im.Format)
		write = func(w io.Writer) error { return picture.WritePNGFrom(w, im, t.Meta.Origin) }
	}
	f.report(meta.Reported())
	f.report(changes)
	return write, nil
}

// Unkept returns those of a picture file's notes that tell of something which saving t over it would destroy.
func (c Container) Unkept(notes []texture.Note, t *texture.Texture) []texture.Note {
	if c == PNG {
		notes = picture.NotesAfterPNG(texture.Meta{Notes: notes, Origin: t.Meta.Origin}, t.Desc().Format)
	}
	return texture.NotesOf(notes, texture.Unread, texture.Metadata)
}

// fitPicture returns the first surface as it is seen, in the format that keeps the most of it.
func (f fitting) fitPicture(ctx context.Context, t *texture.Texture) (formats.Image, []texture.Note, error) {
	if others := t.Desc().BeyondFirst(); others != "" {
		f.notes.NoteAs(texture.Change, "save-one-surface",
			"%v holds one picture, so only the first surface is written, without the other %s. The extract command writes them all.", f.Container, others)
	}
	first, err := t.Single(texture.Surface{})
	if err != nil {
		return formats.Image{}, nil, err
	}
	o := convert.Options{Upright: true, Straight: true, KeepHidden: true, Name: f.Name, Progress: f.Progress}
	o.Purpose, o.Packing = f.Purpose, f.Packing
	guess, err := o.Guess(first)
	if err != nil {
		return formats.Image{}, nil, err
	}
	o.Settings = guess.Fill(o.Settings)
	grey, alpha := seenAs(first)
	if alpha && first.Meta.NoAlpha { // unless it has been painted on since
		opaque, err := convert.IsOpaque(ctx, first, 1)
		if err != nil {
			return formats.Image{}, nil, err
		}
		alpha = !opaque
	}
	o.Format = f.pictureFormat(first.Desc().Format, o.Purpose, grey, alpha)
	o.FormatName = f.String()
	made, err := convert.Convert(ctx, first, o)
	if err != nil {
		return formats.Image{}, nil, err
	}
	im, err := made.Texture.Image(texture.Surface{})
	if err != nil || f.Container != HDR {
		return im, made.Notes, err
	}
	lost, err := hdr.Losses(im)
	return im, texture.JoinNotes(made.Notes, lost), err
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
	bytes8: {bytes8, halves, singles}, words16: {words16, singles, bytes8}, halves: {halves, singles, words16, bytes8}, singles: {singles, words16, bytes8},
}

func (f fitting) pictureFormat(from formats.Format, p mip.Purpose, grey, alpha bool) formats.Format {
	list := containers[f.Container].formats()
	want := precisionOf(from)
	order := preferences[want]
	if from.Number() == formats.Float && p.IsColor() {
		order = []precision{want, singles, bytes8}
	}
	for _, have := range order {
		same := slices.DeleteFunc(slices.Clone(list), func(to formats.Format) bool { return precisionOf(to) != have })
		if len(same) == 0 {
			continue
		}
		to := same[len(same)-1]
		// Light needs three channels: a lone float is data.
		narrow := grey && (to.Number() != formats.Float || !p.IsColor() || from.Number() == formats.Float)
		if i := slices.IndexFunc(same, func(to formats.Format) bool {
			return (narrow || to.Has(formats.Blue)) && (!alpha || to.Has(formats.Alpha))
		}); i >= 0 {
			to = same[i]
		}
		f.noteNarrowing(from, to)
		return to
	}
	return list[len(list)-1]
}

func seenAs(t *texture.Texture) (grey, alpha bool) {
	f, s := t.Desc().Format, t.Meta.Swizzle
	if s.Identity() {
		return convert.IsGrey(f), f.Has(formats.Alpha)
	}
	return s.Grey(), s[3] != '1' && (f.Has(formats.Alpha) || s[3] != 'a')
}

// noteNarrowing tells of fewer bits, since the container chose them and not the artist.
func (f fitting) noteNarrowing(from, to formats.Format) {
	if precisionOf(to) < precisionOf(from) {
		f.notes.NoteAs(texture.Change, "save-precision", "%v cannot hold the precision of %v, so values are rounded to %v.", f.Container, from, to)
	}
}
