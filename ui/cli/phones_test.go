package cli

import (
	"bytes"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func ramp(alpha float32) func(texture.Surface, int, int) formats.RGBA {
	return func(_ texture.Surface, x, y int) formats.RGBA {
		return formats.RGBA{float32(x) / 64, float32(y) / 64, 0.2, alpha}
	}
}

func TestEachDestinationWritesWhatItsTargetGuarantees(t *testing.T) {
	f := newFolder(t)
	flat := sample.Flat(formats.R8G8B8A8Unorm, 32, 32)
	f.save("wall.png", sample.Draw(t, flat, ramp(1)))
	f.save("glass.png", sample.Draw(t, flat, ramp(0.5)))
	f.save("wall_n.png", sample.Draw(t, flat, func(_ texture.Surface, x, y int) formats.RGBA { return bump(x, y) }))
	f.save("sky.exr", sample.Solid(t, sample.Flat(formats.R16G16B16Float, 32, 32), formats.RGBA{9, 4, 1, 1}))
	for _, c := range []struct {
		source, destination, target string
		want                        formats.Format
	}{
		{"wall.png", "android", "gles3", formats.ETC2RGBSRGB},
		{"glass.png", "android", "gles3", formats.ETC2RGBASRGB},
		{"wall_n.png", "android", "gles3", formats.EACRG11Unorm},
		{"sky.exr", "android", "gles3", formats.R9G9B9E5},
		{"wall.png", "ios", "metal", formats.ASTC4x4SRGB},
		{"wall_n.png", "ios", "metal", formats.EACRG11Unorm},
		{"wall.png", "web", "gltf", formats.UASTCSRGB},
		{"glass.png", "web", "webgl2", formats.UASTCSRGB},
		{"wall_n.png", "web", "gltf", formats.UASTCUnorm},
	} {
		name := c.destination + "_" + c.source + ".ktx2"
		f.run("convert " + c.source + " --for " + c.destination + " -o " + name)
		f.wantFormat(name, c.want)
		f.run("check --strict --skip no-mips --target " + c.target + " " + name)
	}
	if out := f.printed("check --target gles3 android_wall.png.ktx2"); !strings.Contains(out, "guarantees ETC2") {
		t.Errorf("check prints %q", out)
	}
	f.run("convert ios_wall.png.ktx2 --for android -o kept.ktx2")
	if !bytes.Equal(sample.Stored(t, f.open("kept.ktx2")), sample.Stored(t, f.open("ios_wall.png.ktx2"))) {
		t.Error("ASTC blocks were encoded again")
	}
	f.run("convert ios_wall.png.ktx2 --for d3d11 -o desktop.dds")
	f.wantFormat("desktop.dds", formats.BC7SRGB)
	f.noting("convert wall.png --for web --width 30 --height 30 -o odd.ktx2", "multiples of 4")
}

func TestEveryBlockSizeGetsItsLevelsAndItsEdges(t *testing.T) {
	f := newFolder(t)
	f.save("wall.png", sample.Draw(t, sample.Flat(formats.R8G8B8A8Unorm, 61, 63), ramp(1)))
	for _, options := range []string{"--filter box", "--filter kaiser", "--filter nearest", "--purpose cutout"} {
		common := "convert wall.png --force --levels 0 --quality fast " + options
		f.run(common + " -o exact.ktx2")
		exact := f.open("exact.ktx2")
		for _, block := range []string{"5x4", "5x5", "6x6", "10x8", "10x10", "12x12"} {
			f.run(common + " --format astc_" + block + " -o blocks.ktx2")
			blocks := f.open("blocks.ktx2")
			for s := range exact.Desc().Surfaces() {
				whole := exact.Desc().Whole(s).Rectangle
				want, got := make([]formats.RGBA, whole.Dx()*whole.Dy()), make([]formats.RGBA, whole.Dx()*whole.Dy())
				sample.Check(t, exact.Decode(want, s, whole))
				sample.Check(t, blocks.Decode(got, s, whole))
				for i := range want {
					if s.Level < 2 && !(near(got[i][0], want[i][0], 0.15) && near(got[i][1], want[i][1], 0.15)) {
						t.Fatalf("%s, %s: texel %d of %v is %v, want %v", block, options, i, s, got[i], want[i])
					}
				}
			}
		}
	}
}

func TestASTCAndPKMFilesAreWrittenAsTheirToolsWriteThem(t *testing.T) {
	f := newFolder(t)
	f.save("wall.png", sample.Draw(t, sample.Flat(formats.R8G8B8A8Unorm, 13, 6), ramp(1)))
	for name, c := range map[string]struct {
		flags, header string
		blockBytes    int
	}{
		"a.astc": {
			"--format astc_6x5", "\x13\xab\xa1\x5c\x06\x05\x01\x0d\x00\x00\x06\x00\x00\x01\x00\x00", 6 * 16,
		},
		"default.astc": {"", "\x13\xab\xa1\x5c\x04\x04\x01\x0d\x00\x00\x06\x00\x00\x01\x00\x00", 8 * 16},
		"a.pkm":        {"--format etc1", "PKM 10\x00\x00\x00\x10\x00\x08\x00\x0d\x00\x06", 8 * 8},
		"default.pkm":  {"", "PKM 20\x00\x01\x00\x10\x00\x08\x00\x0d\x00\x06", 8 * 8},
	} {
		f.silently("convert wall.png " + c.flags + " -o " + name)
		data := f.read(name)
		if !bytes.HasPrefix(data, []byte(c.header)) || len(data) != len(c.header)+c.blockBytes {
			t.Errorf("%s has %d bytes, from % x", name, len(data), data[:len(c.header)])
		}
		f.write(name, append(data, "footer"...))
		f.run("convert " + name + " -o again_" + name)
		if !bytes.Equal(f.read("again_"+name), f.read(name)) {
			t.Errorf("%s does not save byte for byte", name)
		}
	}
	f.noting("convert wall.png --levels 0 --format etc2 -o levels.pkm", "no mipmaps")
	f.refusing("convert wall.png --format bc7 -o bc.astc", 1, "--format ASTC_4x4")
	f.save("cube.dds", sample.Solid(t, sample.Cube(formats.R8G8B8A8Unorm, 4, 1), formats.RGBA{1, 0, 0, 1}))
	f.refusing("convert cube.dds -o cube.astc", 1, "KTX2")
}

func TestARecipeBuildsForPhones(t *testing.T) {
	f := newFolder(t)
	f.save("wall.png", sample.Draw(t, sample.Flat(formats.R8G8B8A8Unorm, 30, 30), ramp(1)))
	f.write("wall.texelier", []byte("version = 1\n[texture]\nformat = \"astc_6x6\"\n"+
		"[[source]]\nfile = \"wall.png\"\n[output]\nfile = \"wall.ktx2\"\n"))
	f.run("build wall.texelier")
	f.wantFormat("wall.ktx2", formats.ASTC6x6Unorm)
}
