package cli

import (
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestNegativeFloatsSurviveFiltering(t *testing.T) {
	f := newFolder(t)
	value := formats.RGBA{-3, -0.5, 2, 1}
	f.solid("in.exr", rgba32f, value)
	f.run("create --api d3d11 --format R32G32B32A32_FLOAT --width 32 --fill #808080ff -o grey.dds")
	lines := append(f.makers("in.exr", "R32G32B32A32_FLOAT"),
		"convert in.exr --width 40 --height 40 --force -o out.dds",
		"convert in.exr --levels 0 --filter lanczos --force -o out.dds",
		"replace grey.dds in.exr --update-mips --force -o out.dds")
	f.each(lines, func(f folder, line string) {
		f.run(line)
		f.wantAll("out.dds", "rgba", value, 1e-4)
	})
}

func TestAutoHoldsEachChannelSignAndRange(t *testing.T) {
	for name, c := range map[string]struct {
		from, want formats.Format
		value      formats.RGBA
	}{
		"light":            {rgba32f, formats.BC6HUfloat, formats.RGBA{3, 0.5, 2, 1}},
		"negative light":   {rgba32f, formats.BC6HSfloat, formats.RGBA{-3, -0.5, 2, 1}},
		"light with alpha": {rgba32f, rgba32f, formats.RGBA{3, 0.5, 2, 0.5}},
		"beyond halves":    {rgba32f, rgba32f, formats.RGBA{1e6, 0.5, 2, 1}},
		"two signed":       {formats.R8G8Snorm, formats.BC5Snorm, formats.RGBA{-0.5, 0.25, 0, 1}},
		"three signed":     {formats.R8G8B8A8Snorm, formats.R8G8B8A8Snorm, formats.RGBA{-0.5, 0.25, -0.75, 1}},
		"one float":        {formats.R32Float, formats.R32Float, formats.RGBA{-7, 0, 0, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			f.solid("in.ktx2", c.from, c.value)
			f.each(f.makers("in.ktx2", "auto"), func(f folder, line string) {
				f.silently(line)
				f.wantFormat("out.dds", c.want)
				f.wantAll("out.dds", "rgba", c.value, 0.03)
			})
		})
	}
}

func TestAutoHoldsWhatPackedChannelsUse(t *testing.T) {
	f := newFolder(t)
	f.solid("height.dds", formats.R32Float, formats.RGBA{-7, 0, 0, 1})
	f.solid("mask.png", formats.L8, sample.Byte(51, 51, 51, 255))
	f.run("assemble --kind channels height.dds - - mask.png --format auto -o out.dds")
	f.wantAll("out.dds", "rgba", formats.RGBA{-7, 0, 0, 0.2}, 0.01)
}

func TestSixteenBitsAreTheSameLightAsEight(t *testing.T) {
	f := newFolder(t)
	for _, format := range []formats.Format{rgba8, formats.R16G16B16A16Unorm, formats.L8, formats.L16} {
		name := format.String() + ".png"
		f.solid(name, format, sample.Byte(128, 128, 128, 255))
		f.each(f.makers(name, "BC6H_UF16"), func(f folder, line string) {
			f.run(line)
			f.wantAll("out.dds", "rgb", formats.RGBA{0.216, 0.216, 0.216}, 0.003)
		})
	}
}

func TestABrightTexelGetsNoDarkRing(t *testing.T) {
	f := newFolder(t)
	f.save("sun.exr", sample.Draw(t, sample.Flat(rgba32f, 8, 8), func(_ texture.Surface, x, y int) formats.RGBA {
		if x == 3 && y == 4 {
			return formats.RGBA{1000, 1000, 1000, 1}
		}
		return formats.RGBA{0.5, 0.5, 0.5, 1}
	}))
	f.run("convert sun.exr --width 32 --height 32 --levels 0 -o large.dds")
	f.each([]string{
		"convert sun.exr --width 32 --height 32",
		"convert sun.exr --width 32 --height 32 --filter lanczos --purpose data",
		"convert sun.exr --levels 0 --filter lanczos",
		"convert sun.exr --levels 0 --filter kaiser --edge wrap",
		"assemble --kind volume sun.exr sun.exr --levels 0 --filter lanczos",
		"replace large.dds sun.exr --update-mips --filter lanczos",
		"create --api d3d11 --format R16G16B16A16_FLOAT --width 32 --fill sun.exr",
	}, func(f folder, line string) {
		f.run(line + " --force -o out.dds")
		var reds []float32
		for _, texel := range sample.Texels(f, f.open("out.dds")) {
			reds = append(reds, texel[formats.Red])
		}
		if slices.Min(reds) < 0.45 || slices.Max(reds) < 100 {
			f.Errorf("red runs from %g to %g, want 0.5 and the bright spot", slices.Min(reds), slices.Max(reds))
		}
	})
}

func TestOneChannelGoesIntoWhicheverTheFormatHas(t *testing.T) {
	f := newFolder(t)
	f.solid("black.png", rgba8, formats.RGBA{0, 0, 0, 1})
	f.solid("grey.png", formats.L8, formats.RGBA{0.4, 0.4, 0.4, 1})
	f.solid("rgb.png", rgba8, formats.RGBA{0.4, 0.4, 0.4, 1})
	f.solid("red.ktx2", formats.R8Unorm, formats.RGBA{0.4, 0, 0, 1})
	f.solid("alpha.dds", formats.A8Unorm, formats.RGBA{0, 0, 0, 0.4})
	for _, source := range []string{"grey.png", "rgb.png", "red.ktx2", "alpha.dds"} {
		for format, channel := range map[string]string{"A8": "a", "BC4": "r", "R8_UNORM": "r", "L8": "r"} {
			f.run("convert black.png --levels 0 --format " + format + " --force -o blank.dds")
			lines := append(f.makers(source, format), "replace blank.dds "+source+" --update-mips --force -o out.dds")
			f.each(lines, func(f folder, line string) {
				f.silently(line)
				f.wantAll("out.dds", channel, formats.RGBA{0.4, 0.4, 0.4, 0.4}, steps(1))
			})
		}
	}
}

func TestAChannelThatMovesKeepsItsNumbers(t *testing.T) {
	f := newFolder(t)
	f.solid("green.ktx2", rgba32f, formats.RGBA{0, -0.5, 0, 1})
	for _, format := range []string{"BC4_SNORM", "R16_FLOAT"} {
		f.each(f.makers("green.ktx2", format), func(f folder, line string) {
			f.noting(line, "Only green")
			f.wantAll("out.dds", "r", formats.RGBA{-0.5}, 0.01)
		})
	}
}

func TestClampingIsSaidOnceForAllSurfaces(t *testing.T) {
	f := newFolder(t)
	f.save("in.dds", sample.Draw(t, sample.Cube(rgba32f, 8, 4), func(s texture.Surface, _, _ int) formats.RGBA {
		return formats.RGBA{float32(2 + int(s.Face) + s.Level), 0, 0, 1}
	}))
	f.run("extract in.dds -o parts")
	f.noting("convert in.dds --format BC7 -o one.dds", "clamped")
	f.noting("assemble --kind cube parts --format BC7 -o two.dds", "clamped")
}

func TestRadianceSaysThatItHoldsNoSign(t *testing.T) {
	f := newFolder(t)
	f.solid("signed.exr", rgba32f, formats.RGBA{-3, 0.5, 2, 1})
	f.solid("light.exr", rgba32f, formats.RGBA{3, 0.5, 2, 1})
	f.noting("convert signed.exr -o signed.hdr", "negative values of red")
	f.silently("convert light.exr -o light.hdr")
}
