package file_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

func open(tb testing.TB, data []byte) *texture.Texture {
	tb.Helper()
	t, err := file.Read(bytes.NewReader(data), int64(len(data)))
	sample.Check(tb, err)
	return t
}

func write(tb testing.TB, c file.Container, t *texture.Texture, o file.Options) []byte {
	tb.Helper()
	var out bytes.Buffer
	_, err := file.Write(tb.Context(), &out, c, t, o)
	sample.Check(tb, err)
	return out.Bytes()
}

// through saves a texture in each container in turn.
func through(tb testing.TB, t *texture.Texture, way ...file.Container) *texture.Texture {
	tb.Helper()
	for _, c := range way {
		t = open(tb, write(tb, c, t, file.Options{}))
	}
	return t
}

func refused(tb testing.TB, c file.Container, t *texture.Texture, o file.Options, words string) {
	tb.Helper()
	if _, err := file.Write(tb.Context(), &bytes.Buffer{}, c, t, o); err == nil || !strings.Contains(err.Error(), words) {
		tb.Errorf("%v as %v: got %v, want an error with %q", t.Desc().Format, c, err, words)
	}
}

func hasNote(notes []texture.Note, id texture.NoteID) bool {
	return slices.ContainsFunc(notes, func(n texture.Note) bool { return n.ID == id })
}

// worst returns the largest difference, relative above 1.
func worst(got, want []formats.RGBA) (most float64) {
	if len(got) != len(want) {
		return math.Inf(1)
	}
	for i := range got {
		for c, w := range want[i] {
			most = max(most, math.Abs(float64(got[i][c]-w))/max(math.Abs(float64(w)), 1))
		}
	}
	return most
}

func words(order binary.AppendByteOrder, values ...uint32) (b []byte) {
	for _, v := range values {
		b = order.AppendUint32(b, v)
	}
	return b
}

// ktx1 builds a one-level 2D file from Khronos's description of the header.
func ktx1(order binary.AppendByteOrder, glType, typeSize, format, internal, width, height uint32, orientation string, rows []byte) []byte {
	pair := []byte("KTXorientation\x00" + orientation + "\x00")
	pairs := slices.Concat(words(order, uint32(len(pair))), pair, make([]byte, -len(pair)&3))
	return slices.Concat([]byte("\xabKTX 11\xbb\r\n\x1a\n"),
		words(order, 0x04030201, glType, typeSize, format, internal, format, width, height, 0, 0, 1, 1, uint32(len(pairs))),
		pairs, words(order, uint32(len(rows))), rows)
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 3)) }
