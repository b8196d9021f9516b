package file_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// These pictures are just large enough to stream.
const streamedWidth, streamedHeight = 1021, 515

func noiseBytes(length int) []byte {
	data := make([]byte, length)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // which cannot fail
	return data
}

func streamedPNG(t *testing.T) (data, texels []byte) {
	im := image.NewNRGBA(image.Rect(0, 0, streamedWidth, streamedHeight))
	im.Pix = noiseBytes(len(im.Pix))
	var out bytes.Buffer
	sample.Check(t, (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&out, im))
	return out.Bytes(), im.Pix
}

func streamedTGA(kind, depth, descriptor byte) []byte {
	header := []byte{2: kind, 11: 0}
	header = binary.LittleEndian.AppendUint16(header, streamedWidth)
	header = binary.LittleEndian.AppendUint16(header, streamedHeight)
	return slices.Concat(header, []byte{depth, descriptor}, noiseBytes(streamedWidth*streamedHeight*int(depth)/8))
}

func putOnDisk(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "picture")
	sample.Check(t, os.WriteFile(path, data, 0o644))
	return path
}

func openStreaming(t *testing.T, path string) *texture.Texture {
	opened, err := file.OpenStreaming(t.Context(), path, "")
	sample.Check(t, err)
	t.Cleanup(func() { sample.Check(t, opened.Close()) })
	return opened
}

func TestAWatchedPNGShowsItsRowsAsTheyAreFinished(t *testing.T) {
	data, texels := streamedPNG(t)
	var rows []int
	opened, err := file.OpenWatching(t.Context(), putOnDisk(t, data), "", func(sofar file.Partial) {
		rows = append(rows, sofar.Rows)
		finished := sofar.Rows * sofar.Image.Pitch
		if sofar.Image.Height != streamedHeight || !bytes.Equal(sofar.Image.Data[:finished], texels[:finished]) {
			t.Errorf("the first %d rows are not the picture's", sofar.Rows)
		}
	})
	sample.Check(t, err)
	if len(rows) < 10 || rows[0] != 0 || !slices.IsSorted(rows) || rows[len(rows)-1] != streamedHeight {
		t.Errorf("the reports had %v rows", rows)
	}
	if !bytes.Equal(sample.Stored(t, opened), texels) {
		t.Error("the texture is not the picture")
	}
}

func TestAWatchedPNGStopsWithItsContext(t *testing.T) {
	data, _ := streamedPNG(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var rows int
	_, err := file.OpenWatching(ctx, putOnDisk(t, data), "", func(sofar file.Partial) {
		rows = sofar.Rows
		if rows > 0 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || errors.Is(err, texture.ErrCorrupt) || rows > streamedHeight/2 {
		t.Errorf("after %d rows: %v", rows, err)
	}
}

func TestAStreamedPictureHasTheBytesOfOneReadWhole(t *testing.T) {
	const colour, grey, rightToLeft, topDown = 2, 3, 0x10, 0x20
	asPNG, _ := streamedPNG(t)
	r := seeded(7)
	for name, data := range map[string][]byte{
		"PNG":           asPNG,
		"bottom up":     streamedTGA(colour, 24, 0),
		"top down":      streamedTGA(colour, 32, topDown),
		"right to left": streamedTGA(colour, 16, rightToLeft),
		"grey":          streamedTGA(grey, 8, 0),
	} {
		whole, streamed := open(t, data), openStreaming(t, putOnDisk(t, data))
		if whole.Desc() != streamed.Desc() || !reflect.DeepEqual(whole.Meta, streamed.Meta) {
			t.Fatalf("%s: got %+v, want %+v", name, streamed.Meta, whole.Meta)
		}
		want := sample.Stored(t, whole)
		for range 50 {
			from := r.IntN(len(want))
			got := make([]byte, min(r.IntN(1<<r.IntN(20)), len(want)-from))
			sample.Check(t, streamed.ReadAt(texture.Subresource{}, got, int64(from)))
			if !bytes.Equal(got, want[from:][:len(got)]) {
				t.Fatalf("%s: the %d bytes from %d differ", name, len(got), from)
			}
		}
	}
}

func TestATGAInRunsHasThePixelsOfOneWithout(t *testing.T) {
	const colour, inRuns, headerSize, repeated = 2, 8, 18, 0x80
	r := seeded(8)
	for _, size := range []int{2, 3, 4} {
		plain := streamedTGA(colour, byte(8*size), 0)
		packed := slices.Clone(plain[:headerSize])
		packed[2] |= inRuns
		for pixels := plain[headerSize:]; len(pixels) > 0; {
			count := min(1+r.IntN(1<<r.IntN(8)), len(pixels)/size)
			run := pixels[:count*size]
			if r.IntN(2) == 0 {
				copy(run, bytes.Repeat(run[:size], count))
				packed = append(append(packed, repeated|byte(count-1)), run[:size]...)
			} else {
				packed = append(append(packed, byte(count-1)), run...)
			}
			pixels = pixels[len(run):]
		}
		if !bytes.Equal(sample.Stored(t, open(t, packed)), sample.Stored(t, open(t, plain))) {
			t.Errorf("pixels of %d bytes differ", size)
		}
	}
}

func TestDamageInAStreamedPNGIsTheErrorOfItsLastRow(t *testing.T) {
	data, _ := streamedPNG(t)
	data[len(data)-1] ^= 1 // the last chunk's CRC
	path := putOnDisk(t, data)
	_, want := file.Open(path)
	streamed := openStreaming(t, path)
	_, _, err := streamed.Region(texture.Surface{}, image.Rect(0, streamedHeight-1, 1, streamedHeight))
	for _, got := range []error{err, streamed.Own()} {
		if !errors.Is(got, texture.ErrCorrupt) || got.Error() != want.Error() {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestOnlyAStreamedTGAMindsItsFileChanging(t *testing.T) {
	path := putOnDisk(t, streamedTGA(2, 24, 0))
	whole, err := file.Open(path)
	sample.Check(t, err)
	streamed := openStreaming(t, path)
	sample.Check(t, os.Truncate(path, 100))
	_, err = whole.Image(texture.Surface{})
	sample.Check(t, err)
	if _, err := streamed.Image(texture.Surface{}); !errors.Is(err, file.ErrChanged) {
		t.Errorf("got %v, want %v", err, file.ErrChanged)
	}
}
