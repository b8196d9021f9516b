package stored

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
)

// Rewrite copies the file with the subresources of t, which has its description, in their places.
// Every other byte stays as it was: the header, the padding and any footer.
func (f *File) Rewrite(w io.Writer, t *texture.Texture, progress texture.Progress) error {
	out := rewriter{file: f, w: w, progress: progress}
	for _, c := range f.changes(t) {
		if err := out.replace(t, c); err != nil {
			return err
		}
	}
	return out.copyUpTo(f.Reader.Size())
}

// change is a subresource that may differ from the file's, and where it goes.
type change struct {
	texture.Subresource
	Place
}

// changes lists them in the order of the file.
func (f *File) changes(t *texture.Texture) (all []change) {
	for s := range f.Desc.Subresources() {
		if place, ok := f.Locate(s); ok && (t.Edited(s) || !f.Backs(t)) {
			all = append(all, change{s, place})
		}
	}
	slices.SortFunc(all, func(a, b change) int { return cmp.Compare(a.Offset, b.Offset) })
	return all
}

type rewriter struct {
	file     *File
	w        io.Writer
	at       int64 // how many bytes are written
	progress texture.Progress
}

// copyUpTo keeps the old file's bytes as far as an offset.
func (r *rewriter) copyUpTo(end int64) error {
	n, err := io.Copy(r.w, io.NewSectionReader(r.file.Reader, r.at, end-r.at))
	r.at += n
	if err == nil && r.at < end {
		return fmt.Errorf("%w: it has shrunk to %d bytes since it was opened", texture.ErrCorrupt, r.at)
	}
	r.progress.Report(float64(r.at) / float64(r.file.Reader.Size()))
	return err
}

func (r *rewriter) replace(t *texture.Texture, c change) error {
	rowStart := c.Offset
	return EachRow(t, c.Subresource, func(row []byte) error {
		if rowStart > r.at {
			if err := r.copyUpTo(rowStart); err != nil {
				return err
			}
		}
		rowStart += int64(c.Pitch)
		r.at += int64(len(row))
		SwapWords(row, r.file.Swap)
		_, err := r.w.Write(row)
		return err
	})
}
