package cli

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

// Offsets in a DDS file.
const (
	reservedAt    = 32
	formatFlagsAt = 80
	fourCCAt      = 84
	headerEnd     = 128
)

const normalMapFlag = 0x80000000

func (f folder) addFormatFlags(name string, flags uint32) {
	data := f.read(name)
	binary.LittleEndian.PutUint32(data[formatFlagsAt:], f.formatFlags(name)|flags)
	f.write(name, data)
}

func (f folder) formatFlags(name string) uint32 {
	return binary.LittleEndian.Uint32(f.read(name)[formatFlagsAt:])
}

// bump returns the normal of a rolling surface, with each axis from 0 to 1.
func bump(x, y int) formats.RGBA {
	nx, ny := 0.5*math.Sin(float64(x)*math.Pi/16), 0.4*math.Sin(float64(y)*math.Pi/16)
	nz := math.Sqrt(1 - nx*nx - ny*ny)
	return formats.RGBA{float32(nx+1) / 2, float32(ny+1) / 2, float32(nz+1) / 2, 1}
}

// A packer puts the axes of a normal in their channels.
type packer func(normal formats.RGBA) formats.RGBA

func plain(n formats.RGBA) formats.RGBA   { return n }
func dxt5nm(n formats.RGBA) formats.RGBA  { return formats.RGBA{1, n[1], 0, n[0]} }
func rxgb(n formats.RGBA) formats.RGBA    { return formats.RGBA{0, n[1], n[2], n[0]} }
func glowing(n formats.RGBA) formats.RGBA { return formats.RGBA{n[0], n[0], 0.25, n[1]} }

func (f folder) bumps(name string, format formats.Format, pack packer) {
	f.save(name, sample.Draw(f, sample.Flat(format, 64, 64), func(_ texture.Surface, x, y int) formats.RGBA {
		return pack(bump(x, y))
	}))
}

// wantBumps checks the first channels of the top level, as they are stored.
func (f folder) wantBumps(name string, pack packer, channels ...formats.Channel) {
	f.Helper()
	for i, got := range sample.Texels(f, f.open(name))[:64*64] {
		want := pack(bump(i%64, i/64))
		for _, c := range channels {
			if !near(got[c], want[c], 0.08) {
				f.Errorf("texel %d of %s is %.3f, want %v of %.3f", i, name, got, c, want)
				return
			}
		}
	}
}

func TestLevelsKeepANormalWithXInAlpha(t *testing.T) {
	f := newFolder(t)
	packed := sample.Byte(255, 97, 0, 204)
	f.solid("wall_n.dds", dxt5, packed)
	const resize = "convert wall_n.dds --width 8 --height 8 --force -o out.dds"
	for _, format := range []string{"DXT5", "BC7"} {
		f.each(append(f.makers("wall_n.dds", format), resize), func(f folder, line string) {
			f.run(line)
			f.wantAll("out.dds", "rgba", packed, steps(2))
		})
	}
}

func TestFixLeavesPackedNormalsAlone(t *testing.T) {
	f := newFolder(t)
	f.solid("wall_n.dds", dxt5, sample.Byte(255, 97, 0, 204))
	f.bumps("ship_normal.dds", dxt5, glowing)
	for _, name := range []string{"wall_n.dds", "ship_normal.dds"} {
		f.run(fmt.Sprintf("convert %s --levels 0 --force -o %[1]s", name))
		before := f.read(name)
		f.run("check --target d3d11 " + name)
		f.run("check --target d3d11 --force --fix " + name)
		if !bytes.Equal(f.read(name), before) {
			t.Errorf("--fix changed %s", name)
		}
	}
}

func TestAutoKeepsBothAxesAndTheGlowBesideThem(t *testing.T) {
	f := newFolder(t)
	f.bumps("ship_normal.ktx2", dxt5, glowing)
	f.each(f.makers("ship_normal.ktx2", "auto"), func(f folder, line string) {
		f.silently(line)
		f.wantBumps("out.dds", glowing, formats.Green, formats.Blue, formats.Alpha)
		f.wantAll("out.dds", "b", formats.RGBA{formats.Blue: 0.25}, steps(10))
	})
}

func TestAMarkedDXT5GivesItsAlphaAsX(t *testing.T) {
	f := newFolder(t)
	f.solid("wall.dds", dxt5, sample.Byte(255, 97, 0, 204))
	f.addFormatFlags("wall.dds", normalMapFlag)
	f.solid("flat.png", rgba8, sample.Byte(128, 128, 255, 255))
	f.run("convert flat.png --format BC5 --levels 0 -o flat_n.dds")
	lines := append(f.makers("wall.dds", "BC5"), "replace flat_n.dds wall.dds --update-mips --force -o out.dds")
	f.each(lines, func(f folder, line string) {
		f.run(line)
		f.wantAll("out.dds", "rg", sample.Byte(204, 97, 0, 255), steps(2))
	})
}

func TestReplacePacksAPictureAsTheTextureIs(t *testing.T) {
	f := newFolder(t)
	f.solid("wall.dds", dxt5, sample.Byte(255, 97, 0, 204))
	f.addFormatFlags("wall.dds", normalMapFlag)
	f.solid("new.png", rgba8, sample.Byte(60, 100, 232, 255))
	lines := []string{
		"replace wall.dds new.png --force -o out.dds",
		"convert new.png --like wall.dds --force -o out.dds",
		"assemble --kind array new.png --like wall.dds --force -o out.dds",
	}
	f.each(lines, func(f folder, line string) {
		f.silently(line)
		f.wantAll("out.dds", "rgba", sample.Byte(255, 100, 0, 60), steps(2))
		if f.formatFlags("out.dds")&normalMapFlag == 0 {
			f.Error("the normal-map flag is gone")
		}
	})
}

func TestAutoKeepsTheSpecularBesideANormal(t *testing.T) {
	f := newFolder(t)
	texel := sample.Byte(128, 128, 255, 60)
	f.solid("rock_n.png", rgba8, texel)
	f.each(f.makers("rock_n.png", "auto"), func(f folder, line string) {
		f.silently(line)
		f.wantAll("out.dds", "rgba", texel, steps(1))
	})
	f.each(f.makers("rock_n.png", "BC5"), func(f folder, line string) { f.noting(line, "alpha") })
}

func TestANameAloneMakesNoNormalMap(t *testing.T) {
	f := newFolder(t)
	red := sample.Byte(200, 40, 30, 255)
	f.solid("button_normal.png", rgba8, red)
	for _, format := range []string{"DXT5", "auto"} {
		f.each(f.makers("button_normal.png", format), func(f folder, line string) {
			f.run(line)
			f.wantAll("out.dds", "rgba", red, steps(2))
		})
	}
}

func TestTwoChannelNormalsComeBackFromAPicture(t *testing.T) {
	f := newFolder(t)
	normal := sample.Byte(204, 100, 0, 255)
	f.save("wall_n.dds", sample.Solid(t, texture.Desc{
		Width: side, Height: side, Depth: 1, Layers: 1, Levels: 5, Format: formats.BC5Unorm,
	}, normal))
	f.run("convert wall_n.dds -o wall_n.png")
	f.run("extract wall_n.dds --level 0 -o top.tga")
	f.solid("blue_empty_n.png", rgba8, normal)
	for _, picture := range []string{"wall_n.png", "top.tga", "blue_empty_n.png"} {
		lines := append(f.makers(picture, "BC5"),
			"convert "+picture+" --like wall_n.dds --force -o out.dds",
			"replace wall_n.dds "+picture+" --update-mips --force -o out.dds")
		f.each(lines, func(f folder, line string) {
			f.run(line)
			f.wantAll("out.dds", "rg", normal, steps(1))
		})
	}
}

func TestNormalFormatsRoundTrip(t *testing.T) {
	f := newFolder(t)
	f.bumps("art.png", rgba8, plain)
	for format, pack := range map[string]packer{"dxt5nm": dxt5nm, "rxgb": rxgb} {
		f.each(f.makers("art.png", format), func(f folder, line string) {
			f.silently(line)
			f.wantBumps("out.dds", pack, formats.Green, formats.Blue, formats.Alpha)
			data := f.read("out.dds")
			if format == "rxgb" && string(data[fourCCAt:][:4]) != "RXGB" {
				f.Errorf("the code is %q", data[fourCCAt:][:4])
			}
			if format == "dxt5nm" && f.formatFlags("out.dds")&normalMapFlag == 0 {
				f.Error("there is no normal-map flag")
			}
			f.run("convert out.dds --format BC5 --force -o two.dds")
			f.wantBumps("two.dds", plain, formats.Red, formats.Green)
			f.run("extract out.dds --level 0 --force -o top.png")
			f.run("convert top.png --like out.dds --force -o again.dds")
			f.wantBumps("again.dds", pack, formats.Green, formats.Blue, formats.Alpha)
			f.run("replace out.dds top.png --force -o again.dds")
			f.wantBumps("again.dds", pack, formats.Green, formats.Blue, formats.Alpha)
		})
	}
}

func TestOneNormalFormatBecomesTheOther(t *testing.T) {
	f := newFolder(t)
	f.bumps("art.png", rgba8, plain)
	f.run("convert art.png --format dxt5nm -o unity.dds")
	f.run("convert art.png --format rxgb -o doom.dds")
	for _, c := range []struct {
		source, format string
		want           packer
	}{{"unity.dds", "rxgb", rxgb}, {"doom.dds", "dxt5nm", dxt5nm}, {"doom.dds", "rxgb", rxgb}} {
		f.each(f.makers(c.source, c.format), func(f folder, line string) {
			f.run(line)
			f.wantBumps("out.dds", c.want, formats.Green, formats.Blue, formats.Alpha)
		})
	}
}
