package file

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/texelier/texelier/texture"
)

// ErrUnknown marks a file that is of no type that can be read.
var ErrUnknown = errors.New("not a texture or a picture of a known type")

// headSize is how many bytes decide a file's type.
const headSize = 32

// Read returns the texture in r, which may go on reading from it.
func Read(r io.ReaderAt, size int64) (*texture.Texture, error) { return ReadPart(r, size, "") }

// ReadPart is Read for one of the parts that Meta.Parts lists, or for all of them as an array.
func ReadPart(r io.ReaderAt, size int64, part texture.PartChoice) (*texture.Texture, error) {
	section := io.NewSectionReader(r, 0, size)
	row, err := identify(section)
	if err == nil {
		row, err = row.forPart(part)
	}
	if err != nil {
		return nil, err
	}
	return row.open(section)
}

// Open returns the texture in a file. Textures load on demand, so Close it when done.
// On Windows the file is open only while it is being read, so that other programs can replace it. Once one has,
// reads fail with ErrChanged, unless Own came first.
//
// A picture is upright, and has its values as stored; convert.Interpret applies its colour profile.
func Open(path string) (*texture.Texture, error) { return OpenPart(path, "") }

// OpenPart is Open for one of the parts that Meta.Parts lists, or for all of them as an array.
// A file that lists none is its own part 0, and all.
func OpenPart(path string, part texture.PartChoice) (*texture.Texture, error) {
	f, row, err := openAndIdentify(path, part)
	if err != nil {
		return nil, err
	}
	return row.openFile(path, f)
}

// openFile closes the file, unless the texture goes on reading from it.
func (row fileType) openFile(path string, f *backing) (*texture.Texture, error) {
	t, err := row.open(f.section())
	if err == nil && (row.isTexture() || row.onDemand != nil && t.Source() != nil) {
		t.SetBacking(f)
		f.file.Rest()
		return t, nil
	}
	// A file that is being rewritten also looks damaged, so a change is the better explanation.
	err = cmp.Or(f.check(), err)
	return t, named(path, errors.Join(err, f.Close()))
}

// Stat describes a file from its header alone.
func Stat(path string) (texture.Info, error) { return StatPart(path, "") }

// StatPart describes what OpenPart would return.
func StatPart(path string, part texture.PartChoice) (texture.Info, error) {
	f, row, err := openAndIdentify(path, part)
	if err != nil {
		return texture.Info{}, err
	}
	info, err := row.describe(f.section())
	return info, named(path, errors.Join(err, f.Close()))
}

func openAndIdentify(path string, part texture.PartChoice) (*backing, fileType, error) {
	f, err := openBacking(path)
	if err != nil {
		return nil, fileType{}, named(path, err)
	}
	row, err := identify(f.section())
	if err == nil {
		row, err = row.forPart(part)
	}
	if err != nil {
		return nil, fileType{}, named(path, errors.Join(err, f.Close()))
	}
	return f, row, nil
}

// identify goes by content alone, since games and tools give files misleading endings.
func identify(r *io.SectionReader) (fileType, error) {
	head := make([]byte, headSize)
	n, err := r.ReadAt(head, 0)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return fileType{}, err
	case n == 0:
		return fileType{}, fmt.Errorf("%w: the file is empty", ErrUnknown)
	}
	head = head[:n]
	for _, row := range fileTypes {
		if row.match(head) {
			return row, nil
		}
	}
	if bytes.HasPrefix(head, []byte("version https://git-lfs")) {
		return fileType{}, fmt.Errorf("%w: it is a Git LFS pointer, which `git lfs pull` replaces with the file",
			ErrUnknown)
	}
	if other, known := nameForeign(r); known {
		return fileType{}, other
	}
	const quoted = 8
	return fileType{}, fmt.Errorf("%w: it starts with %q", ErrUnknown, head[:min(n, quoted)])
}

func (row fileType) open(r *io.SectionReader) (*texture.Texture, error) {
	t, err := row.read(r)
	if err == nil && !t.Desc().Format.CanDecode() {
		t.Meta.Notef("no-decoder",
			"Texelier cannot decode %v. It can still describe the file, and copy it into another container.",
			t.Desc().Format)
	}
	return t, err
}

func (row fileType) describe(r *io.SectionReader) (texture.Info, error) {
	if !row.isTexture() {
		return row.stat(r)
	}
	t, err := row.open(r)
	if err != nil {
		return texture.Info{}, err
	}
	return texture.Info{Desc: t.Desc(), Meta: t.Meta}, nil
}

// named puts the file's name before an error, once.
func named(path string, err error) error {
	if err == nil {
		return nil
	}
	if withPath, ok := errors.AsType[*fs.PathError](err); ok && withPath.Path == path {
		err = withPath.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
