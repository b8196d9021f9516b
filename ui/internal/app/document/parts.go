package document

import (
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// A document of an EXR with layers, or of a TIFF with pages, shows one of them or all as an array.

// Parts returns the pictures in the document's file, if it has several. A file that has been saved here has one.
func (d *Document) Parts() []texture.Part {
	t := d.opened.Texture()
	if t == nil || d.opened.Path != d.Path || d.opened.stamp != d.stamp {
		return nil
	}
	return t.Meta.Parts
}

// Part returns the choice among Parts that the current step comes from.
func (d *Document) Part() texture.PartChoice {
	if d.Parts() == nil {
		return ""
	}
	if sources := d.Now().Form.Links.List(); len(sources) > 0 && sources[0].File == d.Path {
		return sources[0].Part // which follows Undo
	}
	return d.opened.Texture().Meta.Part
}

// PartsFitArray reports whether all of Parts have one size.
func (d *Document) PartsFitArray() bool {
	parts := d.Parts()
	differs := func(p texture.Part) bool { return p.Width != parts[0].Width || p.Height != parts[0].Height }
	return len(parts) <= texture.MaxLayers && !slices.ContainsFunc(parts, differs)
}

// ShowPart reads another part of the file. Any edits can be had back with Undo.
func (d *Document) ShowPart(part texture.PartChoice) { d.reloadPart(jobs.Ordinary, part) }
