package convert

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// Work is what was done to make a texture, which decides the settings that had anything to act on.
type Work struct {
	Filtered bool // levels were made, or a picture was resized
	Encoded  bool // texels were stored anew, and not just copied
	Format   formats.Format
	Purpose  mip.Purpose
}

// And returns the work with another step on the way to the same texture.
func (w Work) And(step Work) Work {
	w.Filtered = w.Filtered || step.Filtered
	w.Encoded = w.Encoded || step.Encoded
	return w
}

// Ineffective returns a note for each option that was named and changed nothing.
func (o Options) Ineffective(w Work) []texture.Note {
	var notes texture.Meta
	say := func(named bool, option, why string) {
		if named {
			id := texture.NoteID("unused-" + option)
			notes.NoteAs(texture.Ineffective, id, "--%s has no effect: %s.", option, why)
		}
	}
	if !w.Filtered {
		const why = "no level is made and nothing is resized"
		say(o.Filter != mip.AutoFilter, "filter", why)
		say(o.Edge != mip.Clamp, "edge", why)
		say(o.UpdateMips, "update-mips", "there are no lower levels to make")
	}
	switch {
	case !w.Encoded:
		const why = "the texels are copied as they are"
		say(o.Quality != formats.Normal, "quality", why)
		say(o.RDO > 0 && w.Format.TakesRDO(), "rdo", why)
		say(o.Dither, "dither", why)
	case w.Format.Class() == formats.Compressed:
		say(o.Dither, "dither", w.Format.String()+" is compressed")
	default:
		say(o.Quality != formats.Normal, "quality", w.Format.String()+" is not compressed")
		say(o.Dither && !dithers(w.Format), "dither", w.Format.String()+" has no channel of 8 bits or fewer")
	}
	say(o.RDO > 0 && !w.Format.TakesRDO(), "rdo", "it is for BC1 to BC5, BC7 and UASTC, and this is "+w.Format.String())
	say(o.Threshold != 0 && w.Purpose != mip.Cutout, "threshold", "this is no cut-out")
	say(o.Packing != texture.AutoPacking && w.Purpose != mip.Normal, "packing", "this is no normal map")
	say(o.Alpha != mip.AutoAlpha && !w.Purpose.IsColor(), "alpha", "this is no colour texture")
	return notes.Notes
}

// Squashes returns a note if the options name only one side of a texture, which changes its proportions.
func (o Options) Squashes(from texture.Desc) []texture.Note {
	to := o.Describe(from)
	oneSide := (o.Width == 0) != (o.Height == 0)
	if !oneSide || from.Kind == texture.Kind1D || to.Width*from.Height == to.Height*from.Width {
		return nil
	}
	return []texture.Note{texture.NewNote(texture.Change, "convert-squashed",
		"Only one of --width and --height is given, so %v becomes %v and its proportions change.",
		from.Extent(0), to.Extent(0))}
}
