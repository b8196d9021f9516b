// Package file opens textures and pictures by their content, and saves them safely.
package file

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/exr"
	"github.com/texelier/texelier/texture/file/hdr"
	"github.com/texelier/texelier/texture/file/internal/astc"
	"github.com/texelier/texelier/texture/file/internal/bmp"
	"github.com/texelier/texelier/texture/file/internal/picture"
	"github.com/texelier/texelier/texture/file/internal/tiff"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/psd"
	"github.com/texelier/texelier/texture/file/tga"
)

// ErrUnknown marks a file that is of no type that can be read.
var ErrUnknown = errors.New("not a texture or a picture of a known type")

type reader struct {
	endings []string
	match   func(head []byte) bool
	read    func(*io.SectionReader) (*texture.Texture, error)
	// stat is for a type that read decodes at once. Without it, the texture keeps reading from the file.
	stat func(*io.SectionReader) (texture.Info, error)
}

// readers are tried in order; those without a signature come last.
var readers = []reader{
	{[]string{".dds"}, dds.Match, dds.Read, nil},
	{[]string{".ktx", ".ktx2"}, ktx.Match, ktx.Read, nil},
	{[]string{".astc"}, astc.Match, astc.Read, nil},
	{[]string{".png"}, picture.MatchPNG, picture.ReadPNG, picture.StatPNG},
	{[]string{".jpg", ".jpeg"}, picture.MatchJPEG, picture.ReadJPEG, picture.StatJPEG},
	{[]string{".gif"}, picture.MatchGIF, picture.ReadGIF, picture.StatGIF},
	{[]string{".webp"}, picture.MatchWebP, picture.ReadWebP, picture.StatWebP},
	{[]string{".tif", ".tiff"}, tiff.Match, tiff.Read, tiff.Stat},
	{[]string{".bmp"}, bmp.Match, bmp.Read, bmp.Stat},
	{[]string{".psd", ".psb"}, psd.Match, psd.Read, psd.Stat},
	{[]string{".exr"}, exr.Match, exr.Read, exr.Stat},
	{[]string{".hdr"}, hdr.Match, hdr.Read, hdr.Stat},
	{[]string{".tga"}, tga.Match, tga.Read, tga.Stat},
}

// Extensions returns the usual endings of the files that can be opened, such as ".dds".
func Extensions() (all []string) {
	for _, r := range readers {
		all = append(all, r.endings...)
	}
	return all
}

func identify(r *io.SectionReader) (reader, error) {
	head := make([]byte, 32)
	n, err := r.ReadAt(head, 0)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return reader{}, err
	case n == 0:
		return reader{}, fmt.Errorf("%w: the file is empty", ErrUnknown)
	}
	if i := slices.IndexFunc(readers, func(r reader) bool { return r.match(head[:n]) }); i >= 0 {
		return readers[i], nil
	}
	if string(head[:23]) == "version https://git-lfs" {
		return reader{}, fmt.Errorf("%w: it is a Git LFS pointer, which `git lfs pull` replaces with the file", ErrUnknown)
	}
	return reader{}, fmt.Errorf("%w: it starts with %q", ErrUnknown, head[:min(n, 8)])
}

// Read returns the texture in r, which may go on reading from it.
func Read(r io.ReaderAt, size int64) (*texture.Texture, error) {
	section := io.NewSectionReader(r, 0, size)
	kind, err := identify(section)
	if err != nil {
		return nil, err
	}
	return kind.open(section)
}

func (k reader) open(r *io.SectionReader) (*texture.Texture, error) {
	t, err := k.read(r)
	if err == nil && !t.Desc().Format.CanDecode() {
		t.Meta.Notef("no-decoder", "Texelier cannot decode %v. It can still describe the file, and copy it into another container.", t.Desc().Format)
	}
	return t, err
}

// Open returns the texture in a file. Textures load on demand, so Close it when done.
func Open(path string) (*texture.Texture, error) {
	f, kind, err := openAs(path)
	if err != nil {
		return nil, err
	}
	t, err := kind.open(f.section())
	if err != nil || kind.stat != nil {
		return t, named(path, errors.Join(cmp.Or(f.check(), err), f.Close()))
	}
	t.SetBacking(f)
	return t, nil
}

// Stat describes a file from its header alone.
func Stat(path string) (info texture.Info, err error) {
	f, kind, err := openAs(path)
	if err != nil {
		return info, err
	}
	var t *texture.Texture
	if kind.stat != nil {
		info, err = kind.stat(f.section())
	} else if t, err = kind.open(f.section()); err == nil {
		info = texture.Info{Desc: t.Desc(), Meta: t.Meta}
	}
	return info, named(path, errors.Join(err, f.Close()))
}

func openAs(path string) (*backing, reader, error) {
	f, err := openBacking(path)
	if err != nil {
		return nil, reader{}, named(path, err)
	}
	kind, err := identify(f.section())
	if err != nil {
		return nil, kind, named(path, errors.Join(err, f.Close()))
	}
	return f, kind, nil
}

// named puts the file's name before an error, once.
func named(path string, err error) error {
	var withPath *fs.PathError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &withPath) && withPath.Path == path:
		err = withPath.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
