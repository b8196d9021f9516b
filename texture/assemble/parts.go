package assemble

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// A texture is built in parts that do not depend on each other, so that a changed picture costs only its own part.
// Within a part, each level that has pictures starts a run of levels, which are filtered from it.

// part is the surfaces whose levels depend on each other: a layer, or one face of it.
type part struct {
	layer int
	face  Index // Any for a whole cube
}

// builtParts has a texture of one layer for each part.
type builtParts map[part]Built

func (parts builtParts) locate(s texture.Surface) (*texture.Texture, texture.Surface) {
	layer := s.Layer
	s.Layer = 0
	if face, ok := parts[part{layer, At(int(s.Face))}]; ok {
		s.Face = 0
		return face.Texture, s
	}
	return parts[part{layer, Any}].Texture, s
}

func (b *building) parts() (list []part) {
	// A wide filter reads the next face, and a cut-out keeps the coverage of all six together.
	wholeCubes := b.Desc.Kind == texture.KindCube && (b.Filter.IsWide() || b.Purpose == mip.Cutout)
	for layer := range b.Desc.Layers {
		if wholeCubes {
			list = append(list, part{layer, Any})
			continue
		}
		for face := range b.Desc.Faces() {
			list = append(list, part{layer, At(face)})
		}
	}
	return list
}

// surfaces returns those of one level of the part.
func (p part) surfaces(d texture.Desc, level int) (list []texture.Surface) {
	for face := range d.Faces() {
		if !p.face.covers(face) {
			continue
		}
		at := texture.Subresource{Layer: p.layer, Face: texture.Face(face), Level: level}
		for slice := range d.Extent(level).Depth {
			list = append(list, texture.Surface{Subresource: at, Slice: slice})
		}
	}
	return list
}

// signature is a digest of all that a part depends on.
type signature [sha256.Size]byte

func (b *building) signature(p part) signature {
	text := fmt.Append(nil, p, b.Desc, b.Settings, b.Repack, b.straight, b.statedAlpha)
	for _, s := range b.sourcesOf(p) {
		text = fmt.Appendf(text, "%#v%s", s, b.versions[s.File])
	}
	return sha256.Sum256(text)
}

// levelRun is some levels of a part, as a texture of their own.
type levelRun struct {
	texture *texture.Texture
	first   int // the part's level that is its top
}

// build makes a part: a run of levels from each level that has pictures.
func (b *building) build(p part, progress texture.Progress) (Built, error) {
	d := b.Desc
	d.Layers = 1
	if d.Kind == texture.KindCube && p.face != Any {
		d.Kind = texture.Kind2D
	}
	b.notes = nil
	b.work = convert.Work{}
	built := Built{Copied: b.ownLevels(p)}

	var runs []levelRun // by level
	for len(runs) < d.Levels {
		first := len(runs)
		end := first + 1
		for end < d.Levels && end >= built.Copied && !b.hasSources(p, end) {
			end++
		}
		top, err := b.level(p, d, first, first < built.Copied)
		if err != nil {
			return Built{}, err
		}
		o := b.Options()
		o.Format = d.Format
		o.Levels = end - first
		o.Repack = b.Repack
		o.Progress = progress
		if first > 0 { // the first run is most of the work, and has reported it all
			o.Progress = progress.Part(1, 1)
		}
		made, err := b.convert(top, o)
		if err != nil {
			return Built{}, err
		}
		built.Packing = cmp.Or(made.Packing, b.Packing)
		for range o.Levels {
			runs = append(runs, levelRun{made.Texture, first})
		}
	}

	t, err := joined(d, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		run := runs[s.Level]
		s.Level -= run.first
		return run.texture, s
	})
	if err != nil {
		return Built{}, err
	}
	t.Meta.Notes = texture.JoinNotes(b.notes)
	built.Texture = t
	built.Work = b.work
	return built, nil
}

// hasSources reports whether any picture goes onto a lower level of a part.
func (b *building) hasSources(p part, level int) bool {
	if b.Filter == mip.GGX {
		return false
	}
	return slices.ContainsFunc(b.sourcesOf(p), func(s Source) bool { return s.Level == level })
}
