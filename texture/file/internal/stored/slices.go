package stored

import "github.com/texelier/texelier/texture"

// LayersToSlices makes a volume of a file that stores its slices as an array. Where each slice has levels of its own,
// which a volume's have not, it stays an array, with a note.
func LayersToSlices(d *texture.Desc, meta *texture.Meta, id texture.NoteID) {
	if d.Levels > 1 {
		meta.Notef(id, "The file is a volume whose slices each have their own mipmaps, so it is shown as an array.")
		return
	}
	d.Kind = texture.KindVolume
	d.Depth, d.Layers = d.Layers, 1
}
