package file

import (
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
)

// row returns the container's row of the table, or an empty one if it has none.
func (c Container) row() fileType {
	for _, row := range fileTypes {
		if row.container == c && row.writable() {
			return row
		}
	}
	return fileType{}
}

func (row fileType) writable() bool { return row.container != 0 }

// isTexture tells a texture container, which loads on demand, from a picture.
func (row fileType) isTexture() bool { return row.stat == nil }

// Containers returns every container, those for textures first.
func Containers() []Container {
	var textures, pictures []Container
	for _, row := range fileTypes {
		switch {
		case row.textures != nil:
			textures = append(textures, row.container)
		case row.pictures != nil:
			pictures = append(pictures, row.container)
		}
	}
	slices.Sort(textures)
	slices.Sort(pictures)
	return append(textures, pictures...)
}

// Endings returns the endings of the files that can be saved, such as ".dds".
func Endings() (all []string) {
	for _, c := range Containers() {
		all = append(all, c.row().endings...)
	}
	return all
}

// Extensions returns the usual endings of the files that can be opened, such as ".dds".
func Extensions() (all []string) {
	for _, row := range fileTypes {
		all = append(all, row.endings...)
	}
	return all
}

// IsTexture reports whether a file's name ends, in any letter case, as that of a texture container which can be opened.
// It is false for a picture.
func IsTexture(name string) bool {
	ending := strings.ToLower(filename.Ending(name))
	return slices.ContainsFunc(fileTypes, func(row fileType) bool {
		return row.isTexture() && slices.Contains(row.endings, ending)
	})
}

// ParseContainer reads an ending in any letter case, with or without its dot.
func ParseContainer(text string) (Container, error) {
	ending := "." + strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), ".")
	for _, row := range fileTypes {
		if row.writable() && slices.Contains(row.endings, ending) {
			return row.container, nil
		}
	}
	return 0, fmt.Errorf("%w: Texelier cannot write %q files; use %s",
		texture.ErrUnsupported, text, names.List(Endings()))
}

// ContainerFor returns the container that a path's ending names.
func ContainerFor(path string) (Container, error) {
	if filename.Ending(path) == "" {
		return 0, fmt.Errorf("%w: the name has no ending; use %s", texture.ErrUnsupported, names.List(Endings()))
	}
	return ParseContainer(filename.Ending(path))
}

// SourceContainer returns the texture container that a texture was read from. It is false for a picture, a new
// texture, and a type that is only read.
func SourceContainer(t *texture.Texture) (Container, bool) {
	for _, row := range fileTypes {
		if row.textures != nil && row.textures.isOrigin(t) {
			return row.container, true
		}
	}
	return 0, false
}

// KeepsHeader reports whether saving a texture in its SourceContainer would keep the header that it was read with,
// flaws included.
func KeepsHeader(t *texture.Texture, o Options) bool {
	c, ok := SourceContainer(t)
	return ok && c.row().textures.unchanged(t, o)
}

// ContainerOf returns the container that a texture was read from. For a picture or a new texture it is DDS, or KTX2 if
// the blocks are of a kind that DDS lacks.
func ContainerOf(t *texture.Texture) Container {
	if c, ok := SourceContainer(t); ok {
		return c
	}
	f := t.Desc().Format
	last := len(defaultContainers) - 1
	for _, c := range defaultContainers[:last] {
		// A format without blocks can be widened to fit.
		if f.Class() != formats.Compressed || c.Holds(f) {
			return c
		}
	}
	return defaultContainers[last]
}

func (c Container) String() string {
	if row := c.row(); row.writable() {
		return row.name
	}
	return fmt.Sprintf("container %d", uint8(c))
}

// Ending returns the usual ending, such as ".dds".
func (c Container) Ending() string {
	if row := c.row(); row.writable() {
		return row.endings[0]
	}
	return ""
}

// IsPicture reports whether the container holds just one surface.
func (c Container) IsPicture() bool { return c.row().pictures != nil }

// Holds reports whether the container can store a format as it is.
func (c Container) Holds(f formats.Format) bool {
	switch row := c.row(); {
	case row.pictures != nil:
		return slices.Contains(row.pictures.formats(), f)
	case row.textures != nil:
		return row.textures.holds(f)
	}
	return false
}

// HoldsLook reports whether the container can store an orientation and a swizzle.
func (c Container) HoldsLook() bool {
	w := c.row().textures
	return w != nil && w.holdsLook
}

// HoldsPairs reports whether the container can store the keys and values of Meta.Pairs.
func (c Container) HoldsPairs() bool {
	w := c.row().textures
	return w != nil && w.holdsPairs
}

// TakesHeader reports whether Options.Header has any effect on the container.
func (c Container) TakesHeader() bool {
	w := c.row().textures
	return w != nil && w.takesHeader
}

// TakesCompression reports whether Options.Compression has any effect on the container.
func (c Container) TakesCompression() bool {
	w := c.row().textures
	return w != nil && w.takesCompression
}

// Unkept returns those of a picture file's notes that tell of something which saving t over it would destroy.
func (c Container) Unkept(notes []texture.Note, t *texture.Texture) []texture.Note {
	if w := c.row().pictures; w != nil && w.notesAfter != nil {
		notes = w.notesAfter(texture.Meta{Notes: notes, Origin: t.Meta.Origin}, t.Desc().Format)
	}
	return texture.NotesOf(notes, texture.Unread, texture.Metadata)
}
