package file

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
)

// Options steer Save and Write.
type Options struct {
	Header      dds.Header      // for a container that TakesHeader
	Compression ktx.Compression // for a container that TakesCompression
	VTFVersion  vtf.Version
	VTFFlags    vtf.FlagChange
	BLPVersion  blp.Version
	// Purpose decides, for a picture, whether the sRGB curve lies between 8 bits and floats.
	// Normal also gives a new VTF its flag.
	Purpose mip.Purpose
	// Packing is where a normal map has its vectors, for a picture that must have them elsewhere.
	Packing texture.Packing
	// Name is that of the file that the texture came from, which helps to guess the purpose.
	// By default it is the new file's.
	Name     string
	Progress texture.Progress
}

// Save writes a texture as the path's ending says. A failure at any moment leaves the old file whole.
// The notes are the whole report: what its reader left out, what was lost since, and what this file cannot hold.
func Save(ctx context.Context, path string, t *texture.Texture, o Options) ([]texture.Note, error) {
	c, err := ContainerFor(path)
	if err != nil {
		return nil, named(path, err)
	}
	return SaveAs(ctx, path, c, t, o)
}

// SaveAs is Save in a container that the ending need not name.
func SaveAs(ctx context.Context, path string, c Container, t *texture.Texture, o Options) ([]texture.Note, error) {
	o.Name = cmp.Or(o.Name, path)
	f := newFitting(c, o)
	write, err := f.prepare(ctx, t)
	if err == nil {
		err = releaseIfSameFile(t, path)
	}
	if err == nil {
		err = safefile.Write(ctx, path, func(w io.Writer) error { return errors.Join(write(w), unchangedOnDisk(t)) })
	}
	return f.report.Notes, named(path, err)
}

// Write stores a texture in a container. What the container cannot express is
// baked into the texels if that loses nothing, and otherwise refused. A picture gets the first surface, and a BLP1
// a palette.
func Write(ctx context.Context, w io.Writer, c Container, t *texture.Texture, o Options) ([]texture.Note, error) {
	f := newFitting(c, o)
	write, err := f.prepare(ctx, t)
	if err == nil {
		err = write(w)
	}
	return f.report.Notes, err
}

// releaseIfSameFile has t take in the bytes of the file that it reads from, if path is that file, so that it
// outlasts the save. One too large for memory stays open instead.
func releaseIfSameFile(t *texture.Texture, path string) error {
	b, ok := t.Backing().(*backing)
	if !ok {
		return nil
	}
	if target, err := os.Stat(path); err != nil || !os.SameFile(target, b.file.Opened()) {
		return nil
	}
	if err := b.Own(); !errors.Is(err, texture.ErrTooLarge) {
		return err
	}
	return nil
}

func unchangedOnDisk(t *texture.Texture) error {
	if b, ok := t.Backing().(*backing); ok {
		return b.check()
	}
	return nil
}
