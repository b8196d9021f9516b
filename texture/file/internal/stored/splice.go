package stored

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
)

// Patch replaces a run of a file's bytes with as many others.
type Patch struct {
	Span
	Write func(io.Writer) error
}

// Span is a run of a file's bytes.
type Span struct{ Offset, Length int64 }

// End returns the offset of the first byte after the span.
func (s Span) End() int64 { return s.Offset + s.Length }

// Overlaps reports whether two spans share a byte.
func (s Span) Overlaps(other Span) bool {
	return max(s.Offset, other.Offset) < min(s.End(), other.End())
}

// In returns a reader of the span's bytes.
func (s Span) In(r io.ReaderAt) *io.SectionReader { return io.NewSectionReader(r, s.Offset, s.Length) }

// PatchOf returns the patch that puts data at an offset.
func PatchOf(offset int64, data []byte) Patch {
	return Patch{Span{offset, int64(len(data))}, func(w io.Writer) error { return WriteAll(w, data) }}
}

// Splice copies a file with patches, which must not overlap. It is Rewrite for a container in which an edit changes
// more than texels, or whose texels are not stored as the texture has them.
func Splice(w io.Writer, r *io.SectionReader, patches []Patch, progress texture.Progress) error {
	out := rewriter{file: &File{Reader: r}, w: w, progress: progress}
	byOffset := func(a, b Patch) int { return cmp.Compare(a.Offset, b.Offset) }
	for _, p := range slices.SortedFunc(slices.Values(patches), byOffset) {
		if err := out.copyUpTo(p.Offset); err != nil {
			return err
		}
		if err := p.Write(w); err != nil {
			return err
		}
		out.at = p.End()
	}
	return out.copyUpTo(r.Size())
}

// Differs reports whether a subresource of t has other bytes than a source of the same layout.
func Differs(t *texture.Texture, from texture.Source, s texture.Subresource) (bool, error) {
	if t.Source() == from && !t.Edited(s) {
		return false, nil
	}
	const chunk = 1 << 20
	size := t.Desc().Layout(s.Level).Bytes
	now, before := make([]byte, min(size, chunk)), make([]byte, min(size, chunk))
	for offset := int64(0); offset < size; offset += chunk {
		length := min(chunk, size-offset)
		if err := t.ReadAt(s, now[:length], offset); err != nil {
			return false, err
		}
		if err := from.ReadAt(s, before[:length], offset); err != nil {
			return false, err
		}
		if !bytes.Equal(now[:length], before[:length]) {
			return true, nil
		}
	}
	return false, nil
}

// Changed lists the subresources of t that differ from those of a source of the same layout.
func Changed(t *texture.Texture, from texture.Source) (changed []texture.Subresource, err error) {
	for s := range t.Desc().Subresources() {
		differs, err := Differs(t, from, s)
		if err != nil {
			return nil, err
		}
		if differs {
			changed = append(changed, s)
		}
	}
	return changed, nil
}
