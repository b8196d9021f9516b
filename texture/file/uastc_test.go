package file_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
)

// uastcLabels is what KHR_texture_basisu asks of a header.
type uastcLabels struct{ scheme, primaries, transfer, channel byte }

func uastcLabelsOf(data []byte) uastcLabels {
	const schemeAt = 44
	descriptor := data[le.Uint32(data[ktx2DescriptorAt:]):]
	return uastcLabels{data[schemeAt], descriptor[13], descriptor[14], descriptor[31]}
}

func TestNewUASTCIsLabelledForGLTF(t *testing.T) {
	for _, c := range []struct {
		format      formats.Format
		lastAlpha   int // of the smallest level alone
		compression ktx.Compression
		want        uastcLabels
	}{
		{formats.UASTCSRGB, 255, ktx.KeepCompression, uastcLabels{scheme: 2, primaries: 1, transfer: 2}},
		{formats.UASTCSRGB, 254, ktx.NoCompression, uastcLabels{primaries: 1, transfer: 2, channel: 3}},
		{formats.UASTCUnorm, 255, ktx.KeepCompression, uastcLabels{scheme: 2, transfer: 1}},
	} {
		made := sample.Draw(t, sample.Cube(c.format, 8, 2), func(s texture.Surface, x, y int) formats.RGBA {
			return sample.Byte(9*x*y, 9*x*y, 9*x*y, []int{255, c.lastAlpha}[s.Level])
		})
		if got := uastcLabelsOf(write(t, file.KTX2, made, file.Options{Compression: c.compression})); got != c.want {
			t.Errorf("%+v is labelled %+v", c, got)
		}
	}
}

func TestUASTCThatGainsAlphaSaysSo(t *testing.T) {
	opaque := sample.Solid(t, sample.Flat(formats.UASTCSRGB, 4, 4), sample.Byte(1, 2, 3, 255))
	plain := write(t, file.KTX2, opaque, file.Options{Compression: ktx.NoCompression})
	for alpha, channel := range map[int]byte{255: 0, 100: 3} {
		opened := open(t, plain)
		im, err := opened.Edit(sample.Level(0))
		sample.Check(t, err)
		texels := slices.Repeat([]formats.RGBA{sample.Byte(4, 5, 6, alpha)}, 16)
		sample.Check(t, im.Encode(texels, im.Bounds(), formats.Options{}))
		want := uastcLabels{primaries: 1, transfer: 2, channel: channel}
		if got := uastcLabelsOf(write(t, file.KTX2, opened, file.Options{})); got != want {
			t.Errorf("with an alpha of %d it is labelled %+v", alpha, got)
		}
	}
}

func TestBasisUniversalTranscodesOurUASTC(t *testing.T) {
	if _, err := exec.LookPath("basisu"); err != nil {
		t.Skip(err)
	}
	d := sample.Flat(formats.UASTCUnorm, 53, 30)
	d.Levels = 6
	made := sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(4*x, 8*y, (x+2*y)/7*15, 255-(x+y)*(x/20))
	})
	ours := sample.Texels(t, made)
	// By basisu's numbers: ETC2, BC3, BC7, and ASTC, which is exact.
	for format, most := range map[string]float32{"1": 40, "3": 30, "6": 2, "10": 0} {
		folder := t.TempDir()
		sample.Check(t, os.WriteFile(filepath.Join(folder, "a.ktx2"), write(t, file.KTX2, made, file.Options{}), 0o600))
		command := exec.CommandContext(t.Context(), "basisu", "-unpack", "-ktx_only", "-format_only", format, "a.ktx2")
		command.Dir = folder
		output, err := command.CombinedOutput()
		paths, _ := filepath.Glob(filepath.Join(folder, "*.ktx")) // fails only for a bad pattern
		if err != nil || len(paths) != 1 {
			t.Fatalf("format %s gives %v and %v: %s", format, paths, err, bytes.TrimSpace(output))
		}
		data, err := os.ReadFile(paths[0])
		sample.Check(t, err)
		var squares float32
		for i, texel := range sample.Texels(t, open(t, data)) {
			for c := range texel {
				miss := 255 * (texel[c] - ours[i][c])
				squares += miss * miss
			}
		}
		if mean := squares / float32(4*len(ours)); mean > most {
			t.Errorf("format %s has a mean squared error of %.1f", format, mean)
		}
	}
}
