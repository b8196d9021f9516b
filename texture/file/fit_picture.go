package file

import (
	"context"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// fitPicture returns the first surface as it is seen, in the format that keeps the most of it.
func (f fitting) fitPicture(ctx context.Context, t *texture.Texture) (formats.Image, error) {
	d := t.Desc()
	if d.Layers*d.Faces()*d.Levels*d.Depth > 1 {
		f.notes.Notef("save-one-surface", "%v holds one picture, so only the first surface is written. The extract command writes them all.", f.Container)
	}
	f.noteLostPairs(t)
	first, err := t.Single(texture.Surface{})
	if err != nil {
		return formats.Image{}, err
	}
	o := convert.Options{Upright: true, Straight: true, Progress: f.Progress}
	if o.Purpose = f.Purpose; o.Purpose == mip.AutoPurpose {
		guess, err := convert.GuessPurpose(first, f.Name)
		if err != nil {
			return formats.Image{}, err
		}
		o.Purpose = guess.Purpose
	}
	if o.Purpose == mip.Cutout { // which would recolour clear texels
		o.Purpose = mip.Color
	}
	o.Format = f.pictureFormat(first, o.Purpose)
	made, err := convert.Convert(ctx, first, o)
	if err != nil {
		return formats.Image{}, err
	}
	f.notes.Notes = append(f.notes.Notes, made.Notes...)
	return made.Texture.Image(texture.Surface{})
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

func (f fitting) pictureFormat(t *texture.Texture, p mip.Purpose) formats.Format {
	from, list := t.Desc().Format, containers[f.Container].formats()
	grey, alpha := seenAs(t)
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
		f.noteNarrowing(from, to, alpha)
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

func (f fitting) noteNarrowing(from, to formats.Format, alpha bool) {
	if alpha && !to.Has(formats.Alpha) {
		f.notes.Notef("save-alpha", "%v has no alpha, so it is left out.", f.Container)
	}
	if precisionOf(to) < precisionOf(from) {
		f.notes.Notef("save-precision", "%v cannot hold all of %v, so values are rounded and clamped to %v.", f.Container, from, to)
	}
}
