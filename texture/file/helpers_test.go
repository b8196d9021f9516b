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
	_, err := file.Write(tb.Context(), &bytes.Buffer{}, c, t, o)
	if err == nil || !strings.Contains(err.Error(), words) {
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

// glFormat is the four words with which KTX 1 names a format.
type glFormat struct{ glType, typeSize, format, internal uint32 }

var (
	glRGB8  = glFormat{glType: 0x1401, typeSize: 1, format: 0x1907, internal: 0x8051}
	glRGBA8 = glFormat{glType: 0x1401, typeSize: 1, format: 0x1908, internal: 0x8058}
	glR16   = glFormat{glType: 0x1403, typeSize: 2, format: 0x1903, internal: 0x822a}
	glATC   = glFormat{typeSize: 1, internal: 0x8c92}
)

// ktx1 builds a one-level 2D file from Khronos's description of the header.
func ktx1(order binary.AppendByteOrder, gl glFormat, width, height uint32, orientation string, rows []byte) []byte {
	pair := []byte("KTXorientation\x00" + orientation + "\x00")
	padding := make([]byte, (4-len(pair)%4)%4)
	pairs := slices.Concat(words(order, uint32(len(pair))), pair, padding)
	return slices.Concat(
		[]byte("\xabKTX 11\xbb\r\n\x1a\n"),
		words(order, 0x04030201, gl.glType, gl.typeSize, gl.format, gl.internal, gl.format),
		words(order, width, height, 0, 0, 1, 1), // then depth, layers, faces and levels
		words(order, uint32(len(pairs))), pairs,
		words(order, uint32(len(rows))), rows,
	)
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 3)) }
