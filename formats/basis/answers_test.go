package basis_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/formats/basis"
)

// The files in testdata are the global data and the only level of KTX2 files
// that basisu 1.15 encoded from pictures of our own: discs, a flat field, a
// gradient, and a box that moves in the video. A digest is the first half of the
// SHA-256 of the RGBA that basisu's own transcoder gives, image after image.
func TestFilesFromBasisuDecodeToKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		name   string
		format formats.Format
		images int
		digest string
	}{
		{"colour", formats.ETC1SUnorm, 1, "029a9a23572af47e29871130e18d6ef2"},
		{"alpha", formats.ETC1SAlphaUnorm, 1, "6bd2d7697f538232fcb314919e5e0023"},
		{"grey", formats.ETC1SUnorm, 1, "cb4249f9311aa23385724d91c16ab510"},
		{"video", formats.ETC1SUnorm, 3, "f84f65f4c2acbebf2912d8161a0f6de9"},
	} {
		t.Run(c.name, func(t *testing.T) {
			const width, height = 128, 64
			book, err := basis.Parse(read(t, c.name+".global"), c.images)
			if err != nil {
				t.Fatal(err)
			}
			level := basis.Level{Count: c.images, Across: width / 4, Down: height / 4}
			if c.images > 1 {
				level.Frame = 1
			}
			im := formats.NewImage(c.format, width, c.images*height)
			if err := book.Transcode(im.Data, read(t, c.name+".level"), level); err != nil {
				t.Fatal(err)
			}
			if got := digest(t, im); got != c.digest {
				t.Errorf("digest %s, want %s", got, c.digest)
			}
		})
	}
}

func read(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func digest(t *testing.T, im formats.Image) string {
	t.Helper()
	texels := make([]formats.RGBA8, im.Width*im.Height)
	if err := im.DecodeRGBA8(texels, im.Bounds()); err != nil {
		t.Fatal(err)
	}
	var data []byte
	for _, texel := range texels {
		data = append(data, texel[:]...)
	}
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:16])
}
