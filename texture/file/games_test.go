package file_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
)

// What the tests of the games' containers share.

func ascending(count int) (data []byte) {
	for i := range count {
		data = append(data, byte(i))
	}
	return data
}

func wordAt(data []byte, at int) uint32 { return binary.LittleEndian.Uint32(data[at:]) }

// patched returns a copy with a little-endian word in a place.
func patched(data []byte, at int, word uint32) []byte {
	data = slices.Clone(data)
	binary.LittleEndian.PutUint32(data[at:], word)
	return data
}

// writeNoting is write that also returns the notes.
func writeNoting(tb testing.TB, c file.Container, t *texture.Texture, o file.Options) ([]byte, []texture.Note) {
	tb.Helper()
	var out bytes.Buffer
	notes, err := file.Write(tb.Context(), &out, c, t, o)
	sample.Check(tb, err)
	return out.Bytes(), notes
}

// painted returns a copy of a texture with a rectangle of one colour, as an edit makes it.
func painted(t *testing.T, of *texture.Texture, level int, r image.Rectangle, colour formats.RGBA8) *texture.Texture {
	im := formats.NewImage(of.Desc().Format, r.Dx(), r.Dy())
	im.Palette = of.Meta.Palette
	texels := slices.Repeat([]formats.RGBA8{colour}, r.Dx()*r.Dy())
	sample.Check(t, im.EncodeRGBA8(texels, im.Bounds(), formats.Options{}))
	draft := of.Draft()
	sample.Check(t, draft.Put(sample.Level(level), r.Min, im))
	return draft.Done()
}

func converted(t *testing.T, of *texture.Texture, o convert.Options) *texture.Texture {
	made, err := convert.Convert(t.Context(), of, o)
	sample.Check(t, err)
	return made.Texture
}

// differences returns the offsets at which two files of one length differ.
func differences(t *testing.T, a, b []byte) (at []int) {
	t.Helper()
	if len(a) != len(b) {
		t.Fatalf("%d bytes became %d", len(a), len(b))
	}
	for i := range a {
		if a[i] != b[i] {
			at = append(at, i)
		}
	}
	return at
}

// savesUnchanged also goes through a view of the texture, of which only the bytes tell that it is the same.
func savesUnchanged(t *testing.T, data []byte) {
	t.Helper()
	opened := open(t, data)
	view, err := opened.Relabelled(opened.Desc().Format, opened.Meta)
	sample.Check(t, err)
	for _, each := range []*texture.Texture{opened, view} {
		if !bytes.Equal(write(t, file.ContainerOf(opened), each, file.Options{}), data) {
			t.Errorf("saving changed the %s", opened.Meta.Origin.Container())
		}
	}
}

// badFile is a file that has to be refused.
type badFile struct {
	data  []byte
	kind  error
	words string
}

func wantRefusals(t *testing.T, cases map[string]badFile) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := file.Read(bytes.NewReader(c.data), int64(len(c.data)))
			if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.words) {
				t.Errorf("got %v, want %v with %q", err, c.kind, c.words)
			}
		})
	}
}

// countingReader counts the bytes that are read.
type countingReader struct {
	io.ReaderAt
	bytes int
}

func (r *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.bytes += len(p)
	return r.ReaderAt.ReadAt(p, offset)
}

func TestGamesFilesOpenOnDemand(t *testing.T) {
	for c, f := range map[file.Container]formats.Format{file.VTF: formats.BC3Unorm, file.BLP: formats.P8A8} {
		data := write(t, c, sample.Noise(t, sample.Flat(f, 256, 256), seeded(1)), file.Options{})
		r := &countingReader{ReaderAt: bytes.NewReader(data)}
		if _, err := file.Read(r, int64(len(data))); err != nil || r.bytes > 2000 {
			t.Errorf("opening a %v reads %d bytes: %v", c, r.bytes, err)
		}
	}
}

// fuzzGame requires that whatever opens saves as it was, and that writing it anew gives a file that opens.
func fuzzGame(f *testing.F, c file.Container, seeds ...[]byte) {
	for _, seed := range append(seeds, textureSeeds(f, c, file.Options{})...) {
		f.Add(seed)
	}
	const budget = 1 << 20
	texture.SetMemoryBudget(budget)
	f.Cleanup(func() { texture.SetMemoryBudget(0) })
	f.Fuzz(func(t *testing.T, data []byte) {
		opened, err := file.Read(bytes.NewReader(data), int64(len(data)))
		if err != nil || file.ContainerOf(opened) != c || opened.Desc().Bytes() > budget {
			return
		}
		if !bytes.Equal(write(t, c, opened, file.Options{}), data) {
			t.Error("saving changed the file")
		}
		opened.Meta.Rewrite = true
		var out bytes.Buffer
		if _, err := file.Write(t.Context(), &out, c, opened, file.Options{}); err == nil { // damage may show only now
			open(t, out.Bytes())
		}
	})
}
