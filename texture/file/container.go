package file

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/exr"
	"github.com/texelier/texelier/texture/file/hdr"
	"github.com/texelier/texelier/texture/file/internal/picture"
	"github.com/texelier/texelier/texture/file/internal/tiff"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/tga"
)

// Container is a type of file that can be written.
type Container uint8

// The containers.
const (
	DDS Container = iota + 1
	KTX
	KTX2
	PNG
	TGA
	TIFF
	JPEG
	HDR
	EXR
)

var containers = [...]struct {
	name    string
	endings []string
	// Of a picture:
	formats func() []formats.Format
	write   func(io.Writer, formats.Image) error
}{
	DDS:  {"DDS", []string{".dds"}, nil, nil},
	KTX:  {"KTX", []string{".ktx"}, nil, nil},
	KTX2: {"KTX2", []string{".ktx2"}, nil, nil},
	PNG:  {"PNG", []string{".png"}, picture.PNGFormats, picture.WritePNG},
	TGA:  {"TGA", []string{".tga"}, tga.Formats, tga.Write},
	TIFF: {"TIFF", []string{".tif", ".tiff"}, tiff.Formats, tiff.Write},
	JPEG: {"JPEG", []string{".jpg", ".jpeg"}, picture.JPEGFormats, picture.WriteJPEG},
	HDR:  {"HDR", []string{".hdr"}, hdr.Formats, hdr.Write},
	EXR:  {"EXR", []string{".exr"}, exr.Formats, exr.Write},
}

// Containers returns every container, those for textures first.
func Containers() []Container { return []Container{DDS, KTX, KTX2, PNG, TGA, TIFF, JPEG, HDR, EXR} }

// Endings returns the endings of the files that can be saved, such as ".dds".
func Endings() (all []string) {
	for _, c := range containers {
		all = append(all, c.endings...)
	}
	return all
}

func (c Container) valid() bool { return c >= DDS && c <= EXR }

func (c Container) String() string {
	if !c.valid() {
		return fmt.Sprintf("container %d", uint8(c))
	}
	return containers[c].name
}

// Ending returns the usual ending, such as ".dds".
func (c Container) Ending() string {
	if !c.valid() {
		return ""
	}
	return containers[c].endings[0]
}

// IsPicture reports whether the container holds just one surface.
func (c Container) IsPicture() bool { return c.valid() && containers[c].write != nil }

// ParseContainer reads an ending in any letter case, with or without its dot.
func ParseContainer(text string) (Container, error) {
	ending := "." + strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), ".")
	for _, c := range Containers() {
		if slices.Contains(containers[c].endings, ending) {
			return c, nil
		}
	}
	return 0, fmt.Errorf("%w: Texelier cannot write %q files; use %s", texture.ErrUnsupported, text, names.List(Endings()))
}

// ContainerFor returns the container that a path's ending names.
func ContainerFor(path string) (Container, error) {
	if filepath.Ext(path) == "" {
		return 0, fmt.Errorf("%w: the name has no ending; use %s", texture.ErrUnsupported, names.List(Endings()))
	}
	return ParseContainer(filepath.Ext(path))
}

// ContainerOf returns the container that a texture was read from, and DDS for a picture or a new one.
func ContainerOf(t *texture.Texture) Container {
	switch version := ktx.VersionOf(t); {
	case version == ktx.Version1:
		return KTX
	case version == ktx.Version2, t.Desc().Format.Class() == formats.Compressed && !dds.HeaderAuto.Holds(t.Desc().Format) && dds.HeaderOf(t) == dds.HeaderAuto:
		return KTX2
	}
	return DDS
}

// Holds reports whether the container can store a format as it is.
func (c Container) Holds(f formats.Format) bool {
	switch {
	case c.IsPicture():
		return slices.Contains(containers[c].formats(), f)
	case c == DDS:
		return dds.HeaderAuto.Holds(f)
	}
	return c.version().Holds(f)
}

// HoldsLook reports whether the container can store an orientation and a swizzle.
func (c Container) HoldsLook() bool { return c == KTX || c == KTX2 }

func (c Container) version() ktx.Version {
	if c == KTX {
		return ktx.Version1
	}
	return ktx.Version2
}
