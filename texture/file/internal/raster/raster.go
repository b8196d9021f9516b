// Package raster is what the readers and writers of ordinary pictures share. A
// picture is a one-level 2D texture, upright, with its values as stored.
//
// A reader supplies only a Type's Parse, which reads the header and says how to get at the pixels. Type then checks the
// size against the file's length and the memory budget before anything is allocated, and words the errors.
package raster

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Picture is a parsed header, and the way to the pixels behind it.
type Picture struct {
	texture.Meta
	Width, Height int // as stored
	Format        formats.Format
	// Orientation is applied to the pixels once they are decoded.
	Orientation Orientation
	// MinFileSize is the fewest bytes that can hold that many pixels. It stops a tiny file from taking gigabytes.
	MinFileSize int64
	// Decode fills an image of zeros.
	Decode func(dst formats.Image) error
	// DecodeRows takes the place of Decode for a file that can say how many rows from the top are finished. It may do
	// so from any goroutine, one call at a time, and never writes to those rows or to Meta again.
	DecodeRows func(ctx context.Context, dst formats.Image, finished func(rows int)) error
	// ReadRun fills dst with the texels of one or more whole rows, or of part of one, from a place on. It is for a file
	// whose pixels are all there and can be read in any order, and is safe for concurrent use. Optional.
	ReadRun func(dst []byte, at image.Point) error
}

// Watcher is told that some rows from the top of a picture are finished.
type Watcher func(im formats.Image, meta texture.Meta, rows int)

// Type is a kind of picture file.
type Type struct {
	Name  string
	Parse func(r *io.SectionReader) (Picture, error)
}

// describe checks a picture that has been parsed.
func (t Type) describe(p Picture, r *io.SectionReader) (texture.Info, error) {
	p.Picture = true
	if p.Origin == nil {
		p.Origin = stored.Name(t.Name)
	}
	size := p.Size()
	d := texture.Desc{Width: size.X, Height: size.Y, Depth: 1, Layers: 1, Levels: 1, Format: p.Format}
	err := stored.Check(d)
	if err == nil && p.MinFileSize > r.Size() {
		err = Damaged("%d bytes cannot hold %dx%d pixels", r.Size(), p.Width, p.Height)
	}
	return texture.Info{Desc: d, Meta: p.Meta}, err
}

// Size returns the width and height once the picture is upright.
func (p Picture) Size() image.Point { return p.Orientation.Size(image.Pt(p.Width, p.Height)) }

// Stat describes a file without decoding it.
func (t Type) Stat(r *io.SectionReader) (texture.Info, error) {
	p, err := t.Parse(r)
	if err != nil {
		return texture.Info{}, t.explain(err)
	}
	info, err := t.describe(p, r)
	return info, t.explain(err)
}

// Read decodes a file.
func (t Type) Read(r *io.SectionReader) (*texture.Texture, error) {
	return t.Watch(context.Background(), r, nil)
}

// Watch is Read with a Watcher, which may be nil. That and ctx matter only to a picture with DecodeRows.
func (t Type) Watch(ctx context.Context, r *io.SectionReader, watch Watcher) (*texture.Texture, error) {
	p, err := t.Parse(r)
	if err != nil {
		return nil, t.explain(err)
	}
	made, err := t.read(p.watched(ctx, watch), r)
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return made, t.explain(err)
}

// watched returns the picture with a Decode. One that has yet to be turned upright reports no rows.
func (p Picture) watched(ctx context.Context, watch Watcher) Picture {
	if p.DecodeRows == nil {
		return p
	}
	meta := p.Meta
	meta.Picture = true
	p.Decode = func(dst formats.Image) error {
		return p.DecodeRows(ctx, dst, func(rows int) {
			if watch != nil && p.Orientation == (Orientation{}) {
				watch(dst, meta, rows)
			}
		})
	}
	return p
}

// describeWithinBudget is describe for a picture whose pixels are to be read.
func (t Type) describeWithinBudget(p Picture, r *io.SectionReader) (texture.Info, error) {
	info, err := t.describe(p, r)
	if err != nil {
		return info, err
	}
	return info, texture.CheckMemory(info.Desc.Bytes())
}

func (t Type) read(p Picture, r *io.SectionReader) (*texture.Texture, error) {
	info, err := t.describeWithinBudget(p, r)
	if err != nil {
		return nil, err
	}
	im := formats.NewImage(p.Format, p.Width, p.Height)
	if err := p.Decode(im); err != nil {
		return nil, err
	}
	im, err = p.Orientation.upright(im)
	if err != nil {
		return nil, err
	}
	made, err := texture.FromImage(im)
	if err == nil {
		made.Meta = info.Meta
	}
	return made, err
}

// explain names the type of file, and calls whatever has no other cause damage.
func (t Type) explain(err error) error {
	name := strings.ToLower(t.Name)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, texture.ErrCorrupt), errors.Is(err, texture.ErrTooLarge),
		errors.Is(err, texture.ErrUnsupported), errors.Is(err, texture.ErrNoPart):
		return fmt.Errorf("%s: %w", name, err)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%s: %w: the data ends before the picture does", name, texture.ErrCorrupt)
	}
	return fmt.Errorf("%s: %w: %s", name, texture.ErrCorrupt, strings.TrimPrefix(err.Error(), name+": "))
}

// Damaged returns an error that wraps texture.ErrCorrupt.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", texture.ErrCorrupt, fmt.Sprintf(format, args...))
}

// Unsupported returns an error that wraps texture.ErrUnsupported.
func Unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: %s", texture.ErrUnsupported, fmt.Sprintf(format, args...))
}

// DeflateRatio is the most that deflate can shrink anything.
const DeflateRatio = 1032

// From reads a file from an offset to its end.
func From(r *io.SectionReader, offset int64) *bufio.Reader {
	const bufferSize = 64 << 10
	return bufio.NewReaderSize(io.NewSectionReader(r, offset, max(r.Size()-offset, 0)), bufferSize)
}

// Section reads a run of bytes that a header points to, reusing a buffer.
func Section(r *io.SectionReader, buffer []byte, offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > r.Size()-offset {
		return nil, Damaged("it points to %d bytes at %d, but has %d", length, offset, r.Size())
	}
	if err := texture.CheckMemory(length); err != nil || length == 0 {
		return nil, err
	}
	buffer = slices.Grow(buffer[:0], int(length))[:length]
	return buffer, stored.ReadFull(r, buffer, offset)
}

// Row returns the bytes of a row.
func Row(im formats.Image, y int) []byte {
	return im.Data[y*im.Pitch:][:im.Width*im.Format.Block().Bytes]
}

// CheckWritable reports an image that is not whole, or in none of a writer's formats.
func CheckWritable(name string, im formats.Image, list []formats.Format) error {
	holds := func(f formats.Format) bool { return slices.Contains(list, f) }
	if !holds(im.Format) {
		return fmt.Errorf("%s: %w", strings.ToLower(name), stored.NoFormat(name, im.Format, holds))
	}
	return im.Check()
}
