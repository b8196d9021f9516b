package file_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
)

// pngWith returns an orange PNG that has one more chunk.
func pngWith(t *testing.T, kind string, data []byte) *texture.Texture {
	orange := sample.Solid(t, sample.Flat(formats.R8G8B8A8Unorm, 4, 4), sample.Byte(200, 100, 50, 255))
	return open(t, sample.WithChunk(write(t, file.PNG, orange, file.Options{}), kind, data))
}

// profileChunk returns the data of an iCCP chunk whose profile has only a description.
func profileChunk(t *testing.T, description string) []byte {
	const headerSize, descriptionAt = 128, 144
	profile := binary.BigEndian.AppendUint32(make([]byte, headerSize), 1)
	profile = append(profile, "desc"...)
	profile = append(profile, words(binary.BigEndian, descriptionAt, uint32(len(description)))...)
	chunk := bytes.NewBufferString("icc\x00\x00")
	deflater := zlib.NewWriter(chunk)
	_, err := deflater.Write(append(profile, description...))
	sample.Check(t, err)
	sample.Check(t, deflater.Close())
	return chunk.Bytes()
}

func TestAResizedPNGKeepsTheChunksThatStillHold(t *testing.T) {
	for _, c := range []struct {
		kind string
		data []byte
		kept bool
	}{
		{"sRGB", []byte{0}, true},
		{"iCCP", profileChunk(t, "Adobe RGB (1998)"), true},
		{"tEXt", []byte("Author\x00An artist"), true},
		{"gAMA", words(binary.BigEndian, 45455), true},
		{"gAMA", words(binary.BigEndian, 100000), false},
		{"prVt", []byte("safe to copy"), true},
		{"prVT", []byte("depends on the pixels"), false},
	} {
		made, err := convert.Convert(t.Context(), pngWith(t, c.kind, c.data), convert.Options{Width: 2, Height: 2})
		sample.Check(t, err)
		data := write(t, file.PNG, made.Texture, file.Options{})
		if kept := bytes.Contains(data, sample.Chunk(c.kind, c.data)); kept != c.kept {
			t.Errorf("%s %q: kept is %v, want %v", c.kind, c.data, kept, c.kept)
		}
		if got := sample.Bytes8(t, open(t, data), sample.Level(0))[0]; got != (formats.RGBA8{200, 100, 50, 255}) {
			t.Errorf("%s: the colour became %v", c.kind, got)
		}
	}
}

func TestAProfileGetsANoteOnlyWhereItMattersAndIsLost(t *testing.T) {
	for _, c := range []struct {
		profile string
		to      file.Container
		noted   bool
	}{
		{"Adobe RGB (1998)", file.DDS, true},
		{"Adobe RGB (1998)", file.TGA, true},
		{"Adobe RGB (1998)", file.PNG, false},
		{"sRGB IEC61966-2.1", file.DDS, false},
	} {
		picture := pngWith(t, "iCCP", profileChunk(t, c.profile))
		notes, err := file.Write(t.Context(), io.Discard, c.to, picture, file.Options{})
		sample.Check(t, err)
		if hasNote(notes, "png-profile") != c.noted {
			t.Errorf("%s to %v has the notes %v", c.profile, c.to, notes)
		}
	}
}
