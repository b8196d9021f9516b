package file_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/mip"
)

var textureWays = []struct {
	file.Container
	file.Options
}{
	{Container: file.DDS},
	{Container: file.KTX},
	{Container: file.KTX2},
	{file.KTX2, file.Options{Compression: ktx.Zstandard}},
	{Container: file.PVR},
}

// seen returns the values with the swizzle applied, and NaN as a number.
func seen(t *testing.T, of *texture.Texture) []formats.RGBA {
	texels := sample.Texels(t, of)
	for i := range texels {
		texels[i] = of.Meta.Swizzle.Apply(texels[i])
		for c, v := range texels[i] {
			if math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) {
				texels[i][c] = 12345
			}
		}
		if f := of.Desc().Format; !f.Has(formats.Green) && f.Has(formats.Red) && of.Meta.Swizzle.Identity() {
			texels[i][1], texels[i][2] = texels[i][0], texels[i][0]
		}
	}
	return texels
}

func TestRandomTexturesGoThroughEachContainer(t *testing.T) {
	r := seeded(7)
	for _, f := range formats.All() {
		for _, way := range textureWays {
			made := sample.Noise(t, sample.Shape(f, r), r)
			if f.SharesCodebook() { // random bytes are not ETC1S
				made = encodedETC1S(t, made.Desc())
			}
			var out bytes.Buffer
			if _, err := file.Write(t.Context(), &out, way.Container, made, way.Options); err != nil {
				shapeMatters := way.Container == file.DDS || way.Container == file.KTX2 && f.Class() == formats.Depth
				if !errors.Is(err, texture.ErrUnsupported) || way.Holds(f) && !shapeMatters {
					t.Errorf("%+v as %v: %v", made.Desc(), way.Container, err)
				}
				continue
			}
			back := open(t, out.Bytes())
			checkSame(t, way.Container, made, back)
			if !bytes.Equal(write(t, way.Container, back, file.Options{}), out.Bytes()) {
				t.Errorf("%v as %v changes when saved again", f, way.Container)
			}
		}
	}
}

func checkSame(t *testing.T, c file.Container, made, back *texture.Texture) {
	want, got := made.Desc(), back.Desc()
	want.Format = got.Format
	if got != want {
		t.Errorf("%+v as %v comes back as %+v", made.Desc(), c, got)
	}
	if f := made.Desc().Format; f.Blocks() == got.Format.Blocks() || f.Class() == formats.Compressed {
		if !bytes.Equal(sample.Stored(t, made), sample.Stored(t, back)) {
			t.Errorf("%v as %v has other bytes", f, c)
		}
	} else if miss := worst(seen(t, back), seen(t, made)); miss > 0.51/255 {
		t.Errorf("%v as %v becomes %v, off by %g", f, c, got.Format, miss)
	}
}

func TestRandomPicturesGoThroughEachContainer(t *testing.T) {
	r := seeded(8)
	for _, c := range []file.Container{file.PNG, file.TGA, file.TIFF, file.EXR, file.HDR} {
		for _, f := range slices.DeleteFunc(formats.All(), func(f formats.Format) bool { return !c.Holds(f) }) {
			for range 4 {
				d := sample.Flat(f, 1+r.IntN(300), 1+r.IntN(40))
				made := sample.Draw(t, d, func(_ texture.Surface, x, _ int) formats.RGBA {
					if x/9%2 == 0 {
						return formats.RGBA{0.5, 0.25, 1, 1}
					}
					return formats.RGBA{r.Float32(), r.Float32(), r.Float32(), r.Float32()}
				})
				var tolerance float64
				if c == file.HDR {
					tolerance = 1.0 / 256
				}
				back := open(t, write(t, c, made, file.Options{Purpose: mip.Data}))
				if miss := worst(seen(t, back), seen(t, made)); miss > tolerance {
					t.Errorf("%+v as %v is off by %g", made.Desc(), c, miss)
				}
			}
		}
	}
}

func TestMetadataGoesThroughKTX(t *testing.T) {
	made := sample.Noise(t, sample.Cube(formats.BC7SRGB, 8, 2), seeded(9))
	made.Meta = texture.Meta{Swizzle: "bgr1", Alpha: texture.AlphaCustom}
	made.Meta.Pairs = []texture.Pair{{Key: "作者", Value: "a\x00\xff"}}
	made.Meta.Missing[texture.PositiveY] = true
	for level := range 2 {
		zeros := make([]byte, made.Desc().Layout(level).Bytes)
		sample.Check(t, made.Set(texture.Subresource{Face: texture.PositiveY, Level: level}, zeros))
	}
	back := through(t, made, file.KTX2)
	back.Meta.Pairs = slices.DeleteFunc(back.Meta.Pairs, func(p texture.Pair) bool { return p.Key == "KTXwriter" })
	if !back.Meta.SameFacts(made.Meta) || !bytes.Equal(sample.Stored(t, back), sample.Stored(t, made)) {
		t.Errorf("got %+v, want %+v", back.Meta, made.Meta)
	}
}

func TestCorpusSavesUnchangedAndMovesBetweenContainers(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "corpus"), "*", "*.[dDk][dDt][sSx]*"))
	if err != nil || len(paths) < 200 {
		t.Fatal(len(paths), err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		sample.Check(t, err)
		opened := open(t, data)
		if !bytes.Equal(write(t, file.ContainerOf(opened), opened, file.Options{}), data) {
			t.Errorf("%s changes when saved", path)
		}
		for _, way := range textureWays[:3] {
			var out bytes.Buffer
			if _, err := file.Write(t.Context(), &out, way.Container, opened, way.Options); err != nil {
				if !strings.Contains(err.Error(), "--format") && !strings.Contains(err.Error(), "use KTX2") {
					t.Errorf("%s as %v: %v", path, way.Container, err)
				}
			} else if opened.Meta.Flip == 0 && opened.Meta.Swizzle.Identity() {
				checkSame(t, way.Container, opened, open(t, out.Bytes()))
			}
		}
	}
}

func TestFormatTableInTheManual(t *testing.T) {
	var page strings.Builder
	page.WriteString("\n| Format | Direct3D 9 | Bits a texel | Texelier ")
	page.WriteString("| DDS legacy | DDS DX10 | KTX | KTX2 | PVR | Pictures |")
	page.WriteString("\n|---|---|---|---|---|---|---|---|---|---|\n")
	mark := func(holds bool) string {
		if holds {
			return "yes"
		}
		return ""
	}
	for _, f := range formats.All() {
		does := "describes"
		if f.CanDecode() {
			does = "decodes"
		}
		if f.CanDecode() && f.CanEncode() {
			does = "decodes, encodes"
		}
		var pictures []string
		for _, c := range file.Containers() {
			if c.IsPicture() && c.Holds(f) {
				pictures = append(pictures, c.String())
			}
		}
		fmt.Fprintf(&page, "| %v | %s | %.3g | %s | %s | %s | %s | %s | %s | %s |\n",
			f, f.D3D9().Name, f.BitsPerTexel(), does,
			mark(dds.HeaderLegacy.Holds(f)), mark(dds.HeaderDX10.Holds(f)),
			mark(file.KTX.Holds(f)), mark(file.KTX2.Holds(f)), mark(file.PVR.Holds(f)), strings.Join(pictures, ", "))
	}
	testenv.Generated(t, "docs/formats.md", page.String())
}
