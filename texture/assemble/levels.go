package assemble

import (
	"path/filepath"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// A source may be a texture with levels of its own, which may have been made by hand. They are copied wherever the
// source goes onto its surface whole and at its own size.

// givesLevels reports whether the lower levels of a source's file fit those of a texture.
func (s Source) givesLevels(own, d texture.Desc) bool {
	whole := s.Level == 0 && s.Into == AllChannels && s.Layout == NoLayout && s.Grid.X == 0
	return whole && own.Extent(0) == d.Extent(0)
}

// topSource returns the source that makes all of a surface of level 0, or -1 if there is none or others lie over it.
func (b *building) topSource(at texture.Surface) int {
	at.Level = 0
	covering := b.covering(at)
	if len(covering) == 0 {
		return -1
	}
	top := covering[len(covering)-1]
	if s := b.Sources[top]; !s.givesLevels(b.descs[s.origin()], b.Desc) {
		return -1
	}
	return top
}

// remakesLevels reports whether the lower levels of the sources' files are passed over.
func (s Settings) remakesLevels() bool { return s.UpdateMips || s.Filter == mip.GGX }

// ownLevels returns how many levels of a part come from the files of its level 0. It is at least 1.
func (b *building) ownLevels(p part) int {
	levels := b.Desc.Levels
	if b.remakesLevels() {
		return 1
	}
	for _, s := range b.sourcesOf(p) {
		if s.Level > 0 {
			levels = min(levels, s.Level)
		}
	}
	for _, at := range p.surfaces(b.Desc, 0) {
		source := b.topSource(at)
		if source < 0 {
			return 1
		}
		levels = min(levels, b.descs[b.Sources[source].origin()].Levels)
	}
	return levels
}

// noteUnused says what the sources hold that has no place in the texture. A note may come more than once.
func (b *building) noteUnused() (notes []texture.Note) {
	used := map[origin]int{}   // surfaces, by file
	copied := map[origin]int{} // levels
	for _, p := range b.parts() {
		levels := b.ownLevels(p)
		for _, s := range b.sourcesOf(p) {
			used[s.origin()] += s.surfacesIn(p, b.Desc)
			copied[s.origin()] = max(copied[s.origin()], levels)
		}
	}
	add := func(id texture.NoteID, format string, args ...any) {
		notes = append(notes, texture.NewNote(texture.Change, id, format, args...))
	}
	for _, s := range b.Sources {
		own := b.descs[s.origin()]
		name := filepath.Base(s.File)
		top := own
		top.Levels = 1
		if used[s.origin()] < own.Layers*own.Faces()*own.Depth {
			add("assemble-unused",
				"%s has more %s than there are places for, and the rest are left out.", name, top.BeyondFirst())
		}
		if s.Level > 0 && b.Filter == mip.GGX {
			add("assemble-unused",
				"%s is left out, since the filter ggx makes every level from level 0.", name)
		}
		if s.Level == 0 && copied[s.origin()] < min(own.Levels, b.Desc.Levels) && !b.remakesLevels() {
			add("assemble-levels",
				"The lower levels of %s do not fit, so they are made anew.", name)
		}
	}
	return notes
}

// surfacesIn counts the surfaces of a part that the source feeds.
func (s Source) surfacesIn(p part, d texture.Desc) int {
	faces, slices := 1, 1
	if p.face == Any && s.Face == Any {
		faces = d.Faces()
	}
	if s.Slice == Any {
		slices = d.Extent(s.Level).Depth
	}
	return faces * slices
}
