package file

import (
	"context"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Partial is a picture that is still being decoded.
type Partial struct {
	// Image has the picture's format and full size, and the very bytes that the texture will have. Only its first Rows
	// may be read. Those never change again, so any goroutine may go on reading them, but none may write.
	Image formats.Image
	Rows  int
	Meta  texture.Meta
}

// OpenWatching is OpenPart that reports how far a PNG has been decoded, and stops doing that work when ctx ends.
//
// The first report has no rows, and another follows every 128 KiB or so of pixels. They come from any goroutine, one at
// a time and never after the return, and decoding waits for each. The file may still turn out to be damaged. Other
// types of file report nothing, and nor does a PNG that is interlaced or has to be turned upright.
func OpenWatching(
	ctx context.Context, path string, part texture.PartChoice, watch func(sofar Partial),
) (*texture.Texture, error) {
	if err := ctx.Err(); err != nil {
		return nil, named(path, err)
	}
	f, row, err := openAndIdentify(path, part)
	if err != nil {
		return nil, err
	}
	return row.watched(ctx, watch).openFile(path, f)
}

// watched returns a row whose read reports, if it can. watch may be nil.
func (row fileType) watched(ctx context.Context, watch func(Partial)) fileType {
	if row.watch == nil {
		return row
	}
	report := func(im formats.Image, meta texture.Meta, rows int) {
		if watch != nil {
			watch(Partial{Image: im, Rows: rows, Meta: meta})
		}
	}
	row.read = func(r *io.SectionReader) (*texture.Texture, error) { return row.watch(ctx, r, report) }
	return row
}
