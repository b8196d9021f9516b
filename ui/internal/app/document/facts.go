package document

import (
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
)

// FileFacts is what is known of a document's file, as it was last read or written.
type FileFacts struct {
	Type  string // such as "DDS (legacy header)"; "" while there is no file
	Bytes int64
	Notes []texture.Note
	Pairs []texture.Pair
}

var ddsTypes = map[dds.Header]string{
	dds.HeaderAuto:   "DDS",
	dds.HeaderLegacy: "DDS (legacy header)",
	dds.HeaderDX10:   "DDS (DX10 header)",
}

// File describes the file that the document belongs to now. The texture itself only remembers where it came from.
func (d *Document) File() FileFacts {
	facts := FileFacts{Type: d.fileType(), Bytes: d.stamp.Size}
	if d.Shown.Texture == nil {
		return facts
	}
	meta := d.Shown.Texture.Meta
	facts.Notes, facts.Pairs = meta.Notes, meta.Pairs
	if d.container != d.opened.container { // the old file's header is no longer this one's
		ofHeader := func(n texture.Note) bool { return n.Kind == texture.Flaw || n.Kind == texture.Quirk }
		facts.Notes = slices.DeleteFunc(slices.Clone(meta.Notes), ofHeader)
		if !d.container.HoldsPairs() {
			facts.Pairs = nil
		}
	}
	return facts
}

func (d *Document) fileType() string {
	saved := d.saved.State
	switch {
	case d.IsRecipe():
		return "Recipe"
	case d.Path == "" || saved.Texture == nil:
		return ""
	case d.container.TakesHeader():
		return ddsTypes[dds.HeaderFor(saved.Texture, saved.Header)]
	case d.container == d.opened.container && saved.Texture.Meta.Origin != nil: // which may be a type that is only read
		return saved.Texture.Meta.Origin.Container()
	}
	return strings.ToUpper(d.container.String())
}
