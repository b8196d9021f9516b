package cli

import (
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/reflection"
)

const skyFormat = formats.R32G32B32A32Float

// sky saves a cube with noise in every level and a sun in a corner of each layer's top.
func (f folder) sky(name string, d texture.Desc, change func(*texture.Meta)) {
	random := rand.New(rand.NewPCG(5, 6))
	t := sample.Draw(f, d, func(s texture.Surface, x, y int) formats.RGBA {
		if s.Level == 0 && int(s.Face) == s.Layer && x == 0 && y == 0 {
			return formats.RGBA{100_000, 100_000, 100_000, 1}
		}
		return formats.RGBA{random.Float32(), random.Float32(), random.Float32(), 1}
	})
	if change != nil {
		change(&t.Meta)
	}
	f.save(name, t)
}

func (f folder) layer(t *texture.Texture, layer int) *texture.Texture {
	d := t.Desc()
	d.Layers = 1
	one, err := t.Rearranged(d, func(s texture.Surface) texture.Surface {
		s.Layer = layer
		return s
	})
	sample.Check(f, err)
	return one
}

// wantLight checks that a texture of floats is seen as another, apart from its missing faces.
func (f folder) wantLight(got, want *texture.Texture) {
	f.Helper()
	for s := range want.Desc().Surfaces() {
		r := want.Desc().Whole(s).Rectangle
		is, should := make([]formats.RGBA, r.Dx()*r.Dy()), make([]formats.RGBA, r.Dx()*r.Dy())
		sample.Check(f, convert.Seen(got).Floats(is, s, r))
		sample.Check(f, want.Decode(should, s, r))
		if !slices.Equal(is, should) {
			f.Fatalf("%s starts with %v, want %v", want.Desc().Name(s), is[0], should[0])
		}
	}
}

// wantReflections checks that a file has some levels, each of which is the blur of its own level 0.
func (f folder) wantReflections(name string, levels int) {
	f.Helper()
	made := f.open(name)
	if got := made.Desc().Levels; got != levels {
		f.Fatalf("%s has %d levels, want %d", name, got, levels)
	}
	for layer := range made.Desc().Layers {
		want, err := reflection.Blur(f.Context(), f.layer(made, layer), made.Desc().Width, levels)
		sample.Check(f, err)
		f.wantLight(f.layer(made, layer), want)
	}
}

func TestGGXMakesEveryLevelFromTheTopByEveryRoute(t *testing.T) {
	f := newFolder(t)
	f.sky("sky.dds", sample.Cube(skyFormat, 16, 5), nil)
	f.sky("top_n.dds", sample.Cube(skyFormat, 12, 1), nil)
	f.sky("flipped.ktx2", sample.Cube(skyFormat, 16, 1), func(m *texture.Meta) { m.Flip = texture.FlipY })
	f.sky("partial.dds", sample.Cube(skyFormat, 16, 1), func(m *texture.Meta) { m.Missing[texture.NegativeY] = true })
	array := sample.Cube(skyFormat, 8, 2)
	array.Layers = 2
	f.sky("array.dds", array, nil)
	f.sky("panorama.exr", sample.Flat(skyFormat, 64, 32), nil)
	for line, levels := range map[string]int{
		"convert sky.dds":                                   5,
		"convert sky.dds --levels 3":                        3,
		"convert sky.dds --width 8":                         4,
		"convert sky.dds --width 20 --levels 2":             2,
		"convert sky.dds --drop-levels 1":                   4,
		"convert sky.dds --op invert:g":                     5,
		"convert top_n.dds":                                 4,
		"convert partial.dds":                               5,
		"convert array.dds --levels 0":                      4,
		"assemble --kind cube panorama.exr":                 5,
		"assemble --kind cube panorama.exr --width 8":       4,
		"assemble --kind cube panorama.exr --op max-size:4": 3,
	} {
		f.Run(line, func(t *testing.T) {
			folder{t}.run(line + " --filter ggx --force -o out.dds")
			folder{t}.wantReflections("out.dds", levels)
		})
	}
	f.silently("convert flipped.ktx2 --filter ggx -o out.ktx2")
	f.wantReflections("out.ktx2", 5)

	const recipe = "version = 2\n[texture]\napi = 'd3d11'\nkind = 'cube'\nlevels = 4\nformat = '%v'\n" +
		"[settings]\nfilter = 'ggx'\n[[source]]\nfile = 'sky.dds'\n"
	for _, steps := range []string{"", "[[step]]\nop = 'irradiance'\nsize = 8\n"} {
		f.write("out.texelier", fmt.Appendf(nil, recipe+steps, skyFormat))
		f.run("build --force out.texelier")
		f.wantReflections("out.dds", 4)
	}

	f.write("texelier.toml", []byte("version = 1\n[[rule]]\nmatch = 'sky.*'\nfilter = 'ggx'\n"))
	f.silently("convert sky.dds --force -o out.dds")
	f.wantReflections("out.dds", 5)
	f.solid("face.exr", skyFormat, formats.RGBA{9, 9, 9, 1})
	f.run("replace sky.dds face.exr --face +z --update-mips --force -o out.dds")
	f.wantReflections("out.dds", 5)
}

func TestGGXKeepsTheBlocksOfLevel0(t *testing.T) {
	f := newFolder(t)
	f.sky("sky.dds", sample.Cube(formats.BC1Unorm, 8, 1), nil)
	f.run("convert sky.dds --filter ggx -o out.dds")
	for face := range texture.Face(texture.CubeFaces) {
		before, err := f.open("sky.dds").Bytes(texture.Subresource{Face: face})
		sample.Check(t, err)
		after, err := f.open("out.dds").Bytes(texture.Subresource{Face: face})
		sample.Check(t, err)
		if !slices.Equal(before, after) {
			t.Errorf("%v has other blocks", face)
		}
	}
}

func TestBytesAreBlurredInLinearLightWhateverTheirNameOrAlpha(t *testing.T) {
	f := newFolder(t)
	f.save("sky_spec.dds", sample.Draw(t, sample.Cube(rgba8, 16, 1), func(s texture.Surface, x, y int) formats.RGBA {
		white := float32((x + y) % 2)
		return formats.RGBA{white, white, white, 1 - white}
	}))
	for line, level := range map[string]int{"--filter ggx": 3, "--op irradiance": 0} {
		f.run("convert sky_spec.dds --force -o out.dds " + line)
		got := make([]formats.RGBA, 1)
		sample.Check(t, f.open("out.dds").Decode(got, sample.Level(level), image.Rect(0, 0, 1, 1)))
		if !near(got[0][0], 188.0/255, steps(1)) || !near(got[0][3], 0.5, steps(1)) {
			t.Errorf("%s gives %v", line, got[0])
		}
	}
}

func TestIrradianceMakesTheDiffuseCubeOfEachLayer(t *testing.T) {
	f := newFolder(t)
	d := sample.Cube(skyFormat, 12, 2)
	d.Layers = 2
	f.sky("sky.ktx2", d, func(m *texture.Meta) { m.Flip = texture.FlipY })
	for step, size := range map[string]int{"irradiance": 12, "irradiance:5": 5} {
		f.silently("convert sky.ktx2 --force -o out.ktx2 --op " + step)
		for layer := range d.Layers {
			want, err := reflection.Irradiance(t.Context(), f.layer(f.open("sky.ktx2"), layer), size)
			sample.Check(t, err)
			f.wantLight(f.layer(f.open("out.ktx2"), layer), want)
		}
	}
}

func TestOnlyCubesHaveReflections(t *testing.T) {
	f := newFolder(t)
	f.solid("flat.dds", rgba8, formats.RGBA{1, 0, 0, 1})
	for _, line := range []string{
		"convert flat.dds --filter ggx", "convert flat.dds --op irradiance",
		"assemble --kind array flat.dds --filter ggx", "replace flat.dds flat.dds --filter ggx",
	} {
		f.refusing(line+" -o out.dds", exitFailure, "needs a cube or a cube array, and this is a 2d texture")
		if _, err := os.Stat("out.dds"); err == nil {
			t.Fatalf("%s writes a file", line)
		}
	}
}

func TestCheckKnowsThatABlurredSunIsAsBrightAsBefore(t *testing.T) {
	f := newFolder(t)
	f.sky("probe.dds", sample.Cube(skyFormat, 64, 7), nil) // whose lower levels lack the sun
	f.run("convert probe.dds --filter ggx -o out.dds")
	for name, want := range map[string]bool{"probe.dds": true, "out.dds": false} {
		report, _, _ := f.execute("check --target vulkan --purpose color " + name)
		if strings.Contains(report, "mean brightness") != want {
			t.Errorf("of %s it says: %s", name, report)
		}
	}
}
