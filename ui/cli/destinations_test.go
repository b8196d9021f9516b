package cli

import (
	"bytes"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/file/dds"
)

func TestEachDestinationGetsAFormatThatLoadsThere(t *testing.T) {
	f := newFolder(t)
	f.solid("art/wall.png", rgba8, sample.Byte(200, 100, 50, 255))
	f.solid("art/glass.png", rgba8, sample.Byte(200, 100, 50, 70))
	f.solid("art/rock_n.png", rgba8, sample.Byte(128, 128, 255, 255))
	f.solid("art/rock_height.png", formats.L8, sample.Byte(90, 90, 90, 255))
	f.solid("art/sun.exr", rgba32f, formats.RGBA{9, 3, 1, 1})
	f.save("art/odd.png", sample.Solid(t, sample.Flat(rgba8, 18, 10), sample.Byte(200, 100, 50, 255)))
	for _, line := range []string{"d3d9 -o d3d9", "d3d11 -o d3d11", "vulkan -o vulkan"} {
		f.run("convert art --for " + line)
	}
	for name, want := range map[string][3]formats.Format{
		"wall":        {formats.BC1Unorm, formats.BC7SRGB, formats.BC7SRGB},
		"glass":       {dxt5, formats.BC7SRGB, formats.BC7SRGB},
		"rock_n":      {formats.BC1Unorm, formats.BC5Unorm, formats.BC5Unorm},
		"rock_height": {formats.L8, formats.BC4Unorm, formats.BC4Unorm},
		"sun":         {formats.R16G16B16A16Float, formats.BC6HUfloat, formats.BC6HUfloat},
		"odd":         {formats.B8G8R8A8Unorm, formats.R8G8B8A8SRGB, formats.BC7SRGB},
	} {
		for i, path := range []string{"d3d9/" + name + ".dds", "d3d11/" + name + ".dds", "vulkan/" + name + ".ktx2"} {
			made, headers := f.open(path), []dds.Header{dds.HeaderLegacy, dds.HeaderDX10, dds.HeaderAuto}
			if d := made.Desc(); d.Format != want[i] || d.Levels != 5 || dds.HeaderOf(made) != headers[i] {
				t.Errorf("%s is %+v with the %v header, want %v", path, d, dds.HeaderOf(made), want[i])
			}
		}
	}
	f.printed("check --strict --skip opaque-alpha --target d3d9 d3d9")
	f.printed("check --strict --skip opaque-alpha --target d3d11 d3d11")
	f.silently("convert art/wall.png --for d3d9 -o quiet.dds")
	f.noting("convert art/odd.png --for d3d9 -o odd.dds", "multiples of 4")
}

func TestADestinationKeepsBlocksThatLoadAndYieldsToFlags(t *testing.T) {
	f := newFolder(t)
	f.noise("old.dds", formats.BC1SRGB, 16, 16)
	for _, to := range []string{"d3d9 -o a.dds", "d3d11 -o a.dds", "vulkan -o a.ktx2"} {
		f.run("convert old.dds --force --for " + to)
		made := f.open(strings.Fields(to)[2])
		if !bytes.Equal(sample.Stored(t, made), sample.Stored(t, f.open("old.dds"))) {
			t.Errorf("--for %s encodes the blocks again", to)
		}
	}
	f.solid("ui/icon.png", rgba8, sample.Byte(200, 100, 50, 255))
	for flags, want := range map[string]string{
		"":                          "BC1_UNORM levels=1",
		" --format dxt5 --levels 2": "BC3_UNORM levels=2",
	} {
		got := f.printed("convert ui/icon.png --for d3d9 --force -o icon.dds" + flags)
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %q, want %s", flags, got, want)
		}
	}
	f.run("assemble --kind array ui/icon.png ui/icon.png --for d3d11 -o array.dds")
	f.wantFormat("array.dds", formats.BC7SRGB)
	f.refusing("convert array.dds --for d3d9 -o x.dds", exitFailure, "legacy")
	f.refusing("convert old.dds --for d3d9 -o x.png", exitFailure, "needs a texture file")
}
