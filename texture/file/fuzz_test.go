package file_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"path"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
)

// fuzz requires that whatever opens can be read to the end or fails with an error, and that a texture saves as it was.
func fuzz(f *testing.F, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	const budget = 4 << 20
	texture.SetMemoryBudget(budget)
	f.Cleanup(func() { texture.SetMemoryBudget(0) })
	f.Fuzz(func(t *testing.T, data []byte) {
		opened, err := file.Read(bytes.NewReader(data), int64(len(data)))
		if err != nil || opened.Desc().Bytes() > budget {
			return
		}
		sample.Check(t, opened.Desc().Check())
		_ = opened.Stream(t.Context(), func([]formats.RGBA) error { return nil }) // damage may show only now
		_, _ = file.Write(t.Context(), io.Discard, file.KTX, opened, file.Options{})
		if bytes.HasPrefix(data, []byte("DDS ")) || ktx.Match(data) || file.ContainerOf(opened) == file.PVR {
			if !bytes.Equal(write(t, file.ContainerOf(opened), opened, file.Options{}), data) {
				t.Error("saving changed the file")
			}
		}
	})
}

func fuzzPictures(f *testing.F, endings ...string) {
	var seeds [][]byte
	for _, s := range slices.Concat(samples(f), pictureSamples(f)) {
		if slices.Contains(endings, path.Ext(s.name)) && len(s.data) < 8000 {
			seeds = append(seeds, s.data)
		}
	}
	fuzz(f, seeds...)
}

func textureSeeds(f *testing.F, c file.Container, o file.Options) (seeds [][]byte) {
	r := seeded(1)
	for _, s := range textureSamples(f) {
		if path.Ext(s.name) == c.Ending() && o.Compression == ktx.KeepCompression {
			seeds = append(seeds, s.data)
		}
	}
	for _, format := range []formats.Format{
		formats.BC1Unorm, formats.L8, formats.P8, formats.NV12,
		formats.B5G6R5Unorm, formats.R16Float, formats.ASTC6x5SRGB, formats.UASTCUnorm,
	} {
		var out bytes.Buffer
		if _, err := file.Write(f.Context(), &out, c, sample.Noise(f, sample.Shape(format, r), r), o); err == nil {
			seeds = append(seeds, out.Bytes())
		}
	}
	return seeds
}

func FuzzDDS(f *testing.F) { fuzz(f, textureSeeds(f, file.DDS, file.Options{})...) }

func FuzzKTX(f *testing.F) {
	bigEndian := ktx1(binary.BigEndian, glR16, 2, 1, "S=l,T=u", []byte{1, 2, 3, 4})
	fuzz(f, append(textureSeeds(f, file.KTX, file.Options{}), bigEndian)...)
}

func FuzzKTX2(f *testing.F) {
	compressed := textureSeeds(f, file.KTX2, file.Options{Compression: ktx.Zstandard})
	fuzz(f, append(textureSeeds(f, file.KTX2, file.Options{}), compressed...)...)
}

func FuzzASTC(f *testing.F)     { fuzz(f, astcFile) }
func FuzzTGA(f *testing.F)      { fuzzPictures(f, ".tga") }
func FuzzBMP(f *testing.F)      { fuzzPictures(f, ".bmp") }
func FuzzTIFF(f *testing.F)     { fuzzPictures(f, ".tif") }
func FuzzPSD(f *testing.F)      { fuzzPictures(f, ".psd", ".psb") }
func FuzzHDR(f *testing.F)      { fuzzPictures(f, ".hdr") }
func FuzzEXR(f *testing.F)      { fuzzPictures(f, ".exr") }
func FuzzPictures(f *testing.F) { fuzzPictures(f, ".png", ".jpg", ".gif", ".webp") }
