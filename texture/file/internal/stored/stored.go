// Package stored is what the texture containers share. A reader parses its header and says where each subresource
// lies; File then reads them on demand, and can write the container back with only the edited ones changed.
package stored

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
)

// Place is where a subresource starts, and the step between its rows, which may be padded.
type Place struct {
	Offset int64
	Pitch  int
}

// File is a texture.Source over a container that stores subresources as they are.
type File struct {
	Reader *io.SectionReader
	Desc   texture.Desc
	// Locate returns false for a subresource that the file lacks.
	Locate func(texture.Subresource) (Place, bool)
	// Swap is the size of the words whose bytes are in big-endian order; 0 for none.
	Swap int
}

// ReadFull fills dst, and calls a file that ends too soon damaged.
func ReadFull(r io.ReaderAt, dst []byte, offset int64) error {
	n, err := r.ReadAt(dst, offset)
	switch {
	case n == len(dst):
		return nil
	case errors.Is(err, io.EOF):
		return fmt.Errorf("%w: it ends at byte %d, before the %d bytes at %d",
			texture.ErrCorrupt, offset+int64(n), len(dst), offset)
	}
	return err
}

// ReadStruct fills a value of fixed size from a place in a file.
func ReadStruct[T any](r io.ReaderAt, offset int64, order binary.ByteOrder, value *T) error {
	data := make([]byte, binary.Size(value))
	if err := ReadFull(r, data, offset); err != nil {
		return err
	}
	_, err := binary.Decode(data, order, value)
	return err
}

// ReadAt implements texture.Source. The offset counts rows without their padding.
func (f *File) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	place, ok := f.Locate(s)
	if !ok {
		clear(dst)
		return nil
	}
	pitch := int64(f.Desc.Layout(s.Level).Pitch)
	padded := int64(place.Pitch) != pitch
	for rest := dst; len(rest) > 0; {
		row, column := offset/pitch, offset%pitch
		run := len(rest)
		if padded {
			run = min(run, int(pitch-column))
		}
		if err := ReadFull(f.Reader, rest[:run], place.Offset+row*int64(place.Pitch)+column); err != nil {
			return err
		}
		rest = rest[run:]
		offset += int64(run)
	}
	SwapWords(dst, f.Swap)
	return nil
}

// SwapWords reverses the bytes of each word.
func SwapWords(data []byte, size int) {
	for ; size > 1 && len(data) >= size; data = data[size:] {
		slices.Reverse(data[:size])
	}
}

// Backs reports whether t reads from f, so that what it has not edited is the file's.
func (f *File) Backs(t *texture.Texture) bool { return t.Source() == texture.Source(f) }

// EachRow hands over a subresource's rows of blocks in turn, each a copy that is reused.
func EachRow(t *texture.Texture, s texture.Subresource, use func(row []byte) error) error {
	pitch := t.Desc().Layout(s.Level).Pitch
	return eachBand(t, s, func(band []byte) error {
		for row := range slices.Chunk(band, pitch) {
			if err := use(row); err != nil {
				return err
			}
		}
		return nil
	})
}

// eachBand is EachRow for many rows at a time.
func eachBand(t *texture.Texture, s texture.Subresource, use func(rows []byte) error) error {
	const bandBytes = 256 << 10
	l := t.Desc().Layout(s.Level)
	rowsAtOnce := max(bandBytes/l.Pitch, 1)
	buffer := make([]byte, min(l.Bytes, int64(rowsAtOnce*l.Pitch)))
	for offset := int64(0); offset < l.Bytes; offset += int64(len(buffer)) {
		part := buffer[:min(int64(len(buffer)), l.Bytes-offset)]
		if err := t.ReadAt(s, part, offset); err != nil {
			return err
		}
		if err := use(part); err != nil {
			return err
		}
	}
	return nil
}

// Copy writes a subresource with its rows padded to a multiple of align bytes.
func Copy(w io.Writer, t *texture.Texture, s texture.Subresource, align int) error {
	pitch := t.Desc().Layout(s.Level).Pitch
	padding := make([]byte, Pad(pitch, align)-pitch)
	if len(padding) == 0 {
		return eachBand(t, s, func(rows []byte) error { return WriteAll(w, rows) })
	}
	return EachRow(t, s, func(row []byte) error { return WriteAll(w, row, padding) })
}

// Pad rounds a size up to a multiple of align.
func Pad[T int | int64](size, align T) T { return (size + align - 1) / align * align }

// Check reports a description that a header gives and no texture has: as too large, or else as damage.
func Check(d texture.Desc) error {
	err := d.Check()
	if err == nil {
		return nil
	}
	text := strings.TrimPrefix(err.Error(), "texture: ")
	if errors.Is(err, texture.ErrTooLarge) {
		return fmt.Errorf("%w%s", texture.ErrTooLarge, strings.TrimPrefix(text, texture.ErrTooLarge.Error()))
	}
	return fmt.Errorf("%w: %s", texture.ErrCorrupt, text)
}

// Name is the Origin of a container that has nothing to write back.
type Name string

// Container implements texture.Origin.
func (n Name) Container() string { return string(n) }

// WriteAll writes the parts in turn.
func WriteAll(w io.Writer, parts ...[]byte) error {
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// FacesBefore counts the stored faces of a layer that come before one.
func FacesBefore(missing [texture.CubeFaces]bool, face int) (count int) {
	for _, isMissing := range missing[:face] {
		if !isMissing {
			count++
		}
	}
	return count
}

// NoteCutShort adds the note on a file that ends before its last subresource.
func NoteCutShort(meta *texture.Meta, id texture.NoteID, format string, args ...any) {
	note := texture.NewNote(texture.Flaw, id, "The file is cut short: %s.", fmt.Sprintf(format, args...))
	meta.AddNote(note.About(texture.TopicCutShort))
}
