package file_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

func run(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s %v: %v %s", name, args, err, &complaints)
	}
	return out
}

func saved(t *testing.T, d texture.Desc, ending string) (path string, want []formats.RGBA) {
	made := sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(4*x, 3*y, 200-x-y, 255-2*y)
	})
	path = filepath.Join(t.TempDir(), "picture"+ending)
	_, err := file.Save(t.Context(), path, made, file.Options{Purpose: mip.Data})
	sample.Check(t, err)
	return path, seen(t, made)[:d.Width*d.Height]
}

func fromBytes(data []byte) []formats.RGBA {
	texels := make([]formats.RGBA, len(data)/4)
	for i := range texels {
		texels[i] = sample.Byte(int(data[4*i]), int(data[4*i+1]), int(data[4*i+2]), int(data[4*i+3]))
	}
	return texels
}

func fromDump(dump []byte) (texels []formats.RGBA) {
	for line := range strings.Lines(string(dump)) {
		if _, values, ok := strings.Cut(line, "): "); ok && strings.Contains(line, "Pixel") {
			t := formats.RGBA{3: 1}
			if _, scaled, isInteger := strings.Cut(values, "("); isInteger {
				values = scaled
			}
			if n, _ := fmt.Sscan(strings.TrimSpace(values), &t[0], &t[1], &t[2], &t[3]); n == 1 {
				t[1], t[2] = t[0], t[0]
			}
			texels = append(texels, t)
		}
	}
	return texels
}

type endingsAndFormats map[string][]formats.Format

func peerReads(t *testing.T, cases endingsAndFormats, read func(path string) []formats.RGBA) {
	for ending, list := range cases {
		for _, f := range list {
			path, want := saved(t, sample.Flat(f, 60, 52), ending)
			tolerance := 1.1 / 255
			if ending == ".jpg" || f.Class() == formats.Compressed {
				tolerance = 6.1 / 255
			}
			if miss := worst(read(path), want); miss > tolerance {
				t.Errorf("%v as %s is off by %.1f of 255", f, ending, 255*miss)
			}
		}
	}
}

var eightBits = []formats.Format{formats.L8, formats.R8G8B8Unorm, formats.R8G8B8A8Unorm}

func TestPillowReadsWhatWeWrite(t *testing.T) {
	const dump = "import sys, PIL.Image; sys.stdout.buffer.write(PIL.Image.open(sys.argv[1]).convert('RGBA').tobytes())"
	python := testenv.Pillow.Command(t)
	peerReads(t, endingsAndFormats{
		".png": append(eightBits, formats.L8A8), ".tga": eightBits, ".tif": eightBits, ".jpg": eightBits[:2],
		".dds": {
			formats.B8G8R8A8Unorm, formats.R8G8B8A8Unorm, formats.R8G8B8A8SRGB, formats.L8,
			formats.BC2Unorm, formats.BC3Unorm, formats.BC4Unorm, formats.BC5Unorm,
		},
	}, func(path string) []formats.RGBA {
		return fromBytes(run(t, python, "-c", dump, path))
	})
}

func TestImageMagickReadsWhatWeWrite(t *testing.T) {
	magick := testenv.ImageMagick.Command(t)
	deep := append(eightBits, formats.L16, formats.R16G16B16A16Unorm)
	peerReads(t, endingsAndFormats{
		".png": append(deep, formats.L16A16), ".tga": eightBits, ".tif": deep, ".jpg": eightBits[:2],
		".dds": {formats.B8G8R8A8Unorm, formats.B8G8R8Unorm, formats.BC3Unorm},
	}, func(path string) []formats.RGBA {
		return fromBytes(run(t, magick, path, "-depth", "8", "rgba:-"))
	})
}

func TestOpenImageIOReadsWhatWeWrite(t *testing.T) {
	oiiotool := testenv.OpenImageIO.Command(t)
	floats := []formats.Format{formats.R32Float, formats.R32G32B32Float, formats.R32G32B32A32Float}
	peerReads(t, endingsAndFormats{
		".exr": append(floats, formats.R16Float, formats.R16G16B16A16Float), ".tif": floats[:2], ".hdr": floats[1:2],
		".png": {formats.R16G16B16Unorm}, ".tga": eightBits[:2], ".dds": {formats.B8G8R8Unorm, formats.BC4Unorm},
	}, func(path string) []formats.RGBA {
		return fromDump(bytes.ReplaceAll(run(t, oiiotool, "--dumpdata", path), []byte(")\n"), []byte("\n")))
	})
}

func TestNVIDIAsToolDescribesWhatWeWrite(t *testing.T) {
	nvddsinfo := testenv.NVDDSInfo.Command(t)
	volume := sample.Flat(formats.B8G8R8A8Unorm, 8, 4)
	volume.Kind = texture.KindVolume
	volume.Depth = 2
	volume.Levels = 4
	cube := sample.Cube(formats.BC3Unorm, 16, 5)
	array := sample.Cube(formats.BC1SRGB, 8, 1)
	array.Layers = 3
	for d, lines := range map[texture.Desc][]string{
		cube:   {"Width: 16", "Mipmap count: 5", "Linear size: 256", "'DXT5'", "DDSCAPS2_CUBEMAP_ALL_FACES"},
		volume: {"Height: 4", "Depth: 2", "Pitch: 32", "DDSCAPS2_VOLUME", "Red mask:   0x00FF0000"},
		array:  {"BC1_UNORM_SRGB", "Array size: 3", "Misc flag: 4"},
	} {
		path, _ := saved(t, d, ".dds")
		said := strings.Join(strings.Fields(string(run(t, nvddsinfo, path))), " ")
		for _, line := range lines {
			if !strings.Contains(said, strings.Join(strings.Fields(line), " ")) {
				t.Errorf("no %q in %s", line, said)
			}
		}
	}
}
