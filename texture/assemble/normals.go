package assemble

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// planNormals has a picture's normals moved to where the target has them, and leaves the target's other channels be.
func (o *Overlay) planNormals(picture *texture.Texture, how *convert.Options) error {
	own := o.target.Packing
	theirs, err := convert.PackingFor(picture, own)
	if err != nil {
		return err
	}
	how.Packing = theirs
	how.Repack = own
	o.Repacked = !slices.Equal(theirs.Axes(), own.In(o.target.Format).Axes())
	hasAlpha := picture.Desc().Format.Has(formats.Alpha) && !picture.Meta.NoAlpha
	for c := range formats.Alpha + 1 {
		switch {
		case own.Uses(c):
		case c == formats.Alpha:
			o.spared[c] = !hasAlpha || theirs.Uses(c)
		default:
			o.spared[c] = o.Repacked
		}
	}
	if o.Repacked {
		o.echoes = o.target.Echoes
	}
	if o.Repacked && theirs.Uses(formats.Alpha) && !picture.Meta.NormalMap {
		o.notes.NoteAs(texture.Change, "replace-packing",
			"By its texels, the picture is a normal map with %s, so those are moved.", theirs.About())
	}
	return nil
}
