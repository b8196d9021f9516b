package file

import (
	"context"
	"io"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/arrival"
)

// OpenStreaming is OpenPart for a caller that reads whole rows, from the top down, and need not know at once whether
// the file is sound. Close the texture when done.
//
// A large PNG is decoded in the background until ctx ends, and each read waits for its rows. Damage is the error of
// reads once it is found, and at the latest of the last row and of Own. A large uncompressed TGA stays in its file,
// as a DDS does.
func OpenStreaming(ctx context.Context, path string, part texture.PartChoice) (*texture.Texture, error) {
	f, row, err := openAndIdentify(path, part)
	switch {
	case err != nil:
		return nil, err
	case row.watch != nil:
		return row.openInBackground(ctx, path, f)
	case row.onDemand != nil:
		row.read = func(r *io.SectionReader) (*texture.Texture, error) {
			return row.onDemand(io.NewSectionReader(checkedFile{f}, 0, r.Size()))
		}
	}
	return row.openFile(path, f)
}

// checkedFile gives no bytes of a file that has been rewritten, so that a picture is never half of each version.
type checkedFile struct{ file *backing }

func (c checkedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.file.ReadAt(p, offset)
	if changed := c.file.check(); changed != nil {
		return 0, changed
	}
	return n, err
}

// openInBackground returns as soon as a large picture's rows begin to come, and otherwise with the whole picture.
func (row fileType) openInBackground(ctx context.Context, path string, f *backing) (*texture.Texture, error) {
	var whole *texture.Texture
	begun := make(chan *texture.Texture, 1)
	job := arrival.Start(ctx, func(ctx context.Context, job *arrival.Job) (err error) {
		defer close(begun)
		watch := func(sofar Partial) {
			if sofar.Rows > 0 {
				job.Arrived(0, sofar.Rows)
				return
			}
			if filling, err := texture.FromImage(sofar.Image); err == nil && arrival.IsWorthwhile(filling.Desc()) {
				filling.Meta = sofar.Meta
				begun <- filling
			}
		}
		whole, err = row.watched(ctx, watch).openFile(path, f)
		return err
	})
	if filling := <-begun; filling != nil {
		return job.Picture(filling)
	}
	err := job.Wait()
	return whole, err
}
