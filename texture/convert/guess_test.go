package convert_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// terrain is a seeded surface of crossing waves.
type terrain [6]struct{ across, down, phase float64 }

func newTerrain(seed uint64) (land terrain) {
	rng := rand.New(rand.NewPCG(seed, 1))
	for i := range land {
		angle, frequency := (float64(i)+rng.Float64())*math.Pi/float64(len(land)), 0.3+0.5*rng.Float64()
		land[i].across, land[i].down = frequency*math.Cos(angle), frequency*math.Sin(angle)
		land[i].phase = 7 * rng.Float64()
	}
	return land
}

// height runs from about 0.1 to 0.9.
func (land terrain) height(x, y int) float32 {
	sum := 0.5
	for _, wave := range land {
		sum += 0.07 * math.Sin(wave.across*float64(x)+wave.down*float64(y)+wave.phase)
	}
	return float32(sum)
}

// normal returns the axes from 0 to 1.
func (land terrain) normal(x, y int) (nx, ny, nz float32) {
	dx := 3 * (land.height(x-1, y) - land.height(x+1, y))
	dy := 3 * (land.height(x, y-1) - land.height(x, y+1))
	length := float32(math.Sqrt(float64(dx*dx + dy*dy + 1)))
	return 0.5 + dx/length/2, 0.5 + dy/length/2, 0.5 + 1/length/2
}

func guessOf(t *testing.T, name string, f formats.Format, at func(x, y int) formats.RGBA) convert.Guess {
	t.Helper()
	drawn := sample.Draw(t, sample.Flat(f, 64, 64), func(_ texture.Surface, x, y int) formats.RGBA { return at(x, y) })
	guess, err := convert.GuessPurpose(drawn, filepath.Join("/", name))
	sample.Check(t, err)
	return guess
}

func TestEachPackingIsKnownByItsTexels(t *testing.T) {
	packers := map[texture.Packing]func(x, y, z, spare float32) formats.RGBA{
		texture.PackingXYZ: func(x, y, z, spare float32) formats.RGBA { return formats.RGBA{x, y, z, spare} },
		texture.PackingXY:  func(x, y, _, _ float32) formats.RGBA { return formats.RGBA{x, y, 0, 1} },
		texture.PackingAG:  func(x, y, _, _ float32) formats.RGBA { return formats.RGBA{1, y, 0, x} },
		texture.PackingGA:  func(x, y, _, spare float32) formats.RGBA { return formats.RGBA{x, x, spare, y} },
		texture.PackingAGB: func(x, y, z, _ float32) formats.RGBA { return formats.RGBA{0, y, z, x} },
		texture.PackingABG: func(x, y, z, spare float32) formats.RGBA { return formats.RGBA{spare / 4, z, y, x} },
	}
	for seed := range uint64(4) {
		land, gloss := newTerrain(seed), newTerrain(seed+100)
		for packing, pack := range packers {
			for _, f := range []formats.Format{rgba8, formats.BC3Unorm} {
				guess := guessOf(t, "wall_n.dds", f, func(x, y int) formats.RGBA {
					nx, ny, nz := land.normal(x, y)
					return pack(nx, ny, nz, gloss.height(x, y))
				})
				if guess.Purpose != mip.Normal || guess.Packing != packing || guess.Unsure {
					t.Errorf("seed %d: %v in %v is taken for %v", seed, packing, f, guess)
				}
			}
		}
	}
}

func TestObjectSpaceIsKnownByItsTexels(t *testing.T) {
	guess := guessOf(t, "head.png", rgba8, func(x, y int) formats.RGBA {
		around, down := float64(x)*math.Pi/32, (float64(y)+0.5)*math.Pi/64
		unit := func(v float64) float32 { return float32(v+1) / 2 }
		ring := math.Sin(down)
		return formats.RGBA{unit(ring * math.Cos(around)), unit(math.Cos(down)), unit(ring * math.Sin(around)), 1}
	})
	if guess.Purpose != mip.Normal || guess.Packing != texture.PackingObject {
		t.Errorf("a sphere's normals are taken for %v", guess)
	}
}

func TestANameSuggestsAndTheTexelsConfirm(t *testing.T) {
	land, other, third := newTerrain(1), newTerrain(2), newTerrain(3)
	wood := func(x, y int) formats.RGBA {
		light := land.height(x, y)
		return formats.RGBA{light, 0.6 * light, 0.3 * light, 1}
	}
	grey := func(x, y int) formats.RGBA {
		return formats.RGBA{land.height(x, y), land.height(x, y), land.height(x, y), 1}
	}
	packed := func(x, y int) formats.RGBA {
		return formats.RGBA{land.height(x, y), other.height(x, y) / 2, third.height(x, y) / 4, 1}
	}
	normals := func(x, y int) formats.RGBA {
		nx, ny, nz := land.normal(x, y)
		return formats.RGBA{nx, ny, nz, 1}
	}
	for _, c := range []struct {
		name   string
		texels func(x, y int) formats.RGBA
		want   mip.Purpose
		unsure bool
	}{
		{"oak.png", wood, mip.Color, false},
		{"button_normal.png", wood, mip.Color, true},
		{"door_metal.png", wood, mip.Color, false},
		{"door_metal.png", grey, mip.Data, false},
		{"RockORM_2k.png", packed, mip.Data, false},
		{"rock_bump.png", grey, mip.Data, false},
		{"rock_bump.png", normals, mip.Normal, false},
		{"untitled.png", normals, mip.Normal, false},
		{"rock_roughness.png", normals, mip.Data, true},
		{"water_diffuse.png", normals, mip.Color, false},
	} {
		if guess := guessOf(t, c.name, rgba8, c.texels); guess.Purpose != c.want || guess.Unsure != c.unsure {
			t.Errorf("%s is taken for %v, want %v (unsure: %t)", c.name, guess, c.want, c.unsure)
		}
	}
}

func TestGlossInAlphaIsToldFromOpacity(t *testing.T) {
	land, gloss := newTerrain(1), newTerrain(2)
	glossy := guessOf(t, "hull.dds", rgba8, func(x, y int) formats.RGBA {
		return formats.RGBA{land.height(x, y), 0.3, 0.2, gloss.height(x, y)}
	})
	if glossy.Purpose != mip.Color || glossy.AlphaUse != mip.AlphaData {
		t.Errorf("a colour with gloss is taken for %v", glossy)
	}
	holed := guessOf(t, "hull.dds", rgba8, func(x, y int) formats.RGBA {
		if gloss.height(x, y) < 0.5 {
			return formats.RGBA{}
		}
		return formats.RGBA{land.height(x, y), 0.3, 0.2, 1}
	})
	if holed.Purpose != mip.Cutout || holed.AlphaUse != mip.Opacity || holed.Unsure {
		t.Errorf("a colour with holes is taken for %v", holed)
	}
}

// The labels are model-labelled. The files are fetched into TEXELIER_GAMES, each under its repository's name.
func TestPurposesOfRealGames(t *testing.T) {
	list, err := os.ReadFile(testenv.Shared(t, "real-files", "purposes.tsv"))
	sample.Check(t, err)
	games := os.Getenv("TEXELIER_GAMES")
	if games == "" {
		t.Skip("TEXELIER_GAMES names no folder with the games of purposes.tsv")
	}
	rows := strings.Split(strings.TrimSpace(string(list)), "\n")[1:]
	wrong := 0
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		guess, label := guessOfFile(t, filepath.Join(games, cells[0], cells[1])), cells[2]
		if bearsOut(guess, label) {
			continue
		}
		wrong++
		t.Logf("%s is %s, and is taken for %v", cells[1], label, guess)
		if guess.Purpose == mip.Normal {
			t.Errorf("%s would be renormalised", cells[1])
		}
	}
	t.Logf("%d of %d are wrong", wrong, len(rows))
	if 20*wrong >= len(rows) {
		t.Error("that is 5% or more")
	}
}

func bearsOut(guess convert.Guess, label string) bool {
	switch label {
	case "color":
		return guess.Purpose.IsColor()
	case "color, data in alpha":
		return guess.Purpose == mip.Color && guess.AlphaUse == mip.AlphaData
	case "packed normal":
		return guess.Purpose == mip.Normal && guess.Packing.Uses(formats.Alpha)
	}
	return guess.Purpose.String() == label
}

func guessOfFile(t *testing.T, path string) convert.Guess {
	t.Helper()
	opened, err := file.Open(path)
	sample.Check(t, err)
	guess, err := convert.GuessPurpose(opened, path)
	sample.Check(t, err)
	sample.Check(t, opened.Close())
	return guess
}

func TestPurposesOfPlainPictures(t *testing.T) {
	d := sample.Flat(rgba8, 16, 16)
	brown := sample.Solid(t, d, sample.Byte(120, 70, 30, 255))
	bumps := checker(t, d, sample.Byte(204, 128, 230, 255), sample.Byte(51, 128, 230, 255))
	leaning := sample.Solid(t, d, sample.Byte(204, 128, 230, 255))
	for _, c := range []struct {
		of   *texture.Texture
		name string
		want mip.Purpose
	}{
		{brown, "wood.png", mip.Color},
		{brown, "button.png", mip.Color},
		{brown, `art\Wood_N.TGA`, mip.Color},
		{leaning, `art\Wood_N.TGA`, mip.Normal},
		{leaning, "wood_nor_gl_4k.png", mip.Normal},
		{leaning, "wood.png", mip.Color},
		{brown, "T_Crate_ORM.png", mip.Data},
		{brown, "crateRoughness.png", mip.Data},
		{bumps, "x.png", mip.Normal},
		{sample.Solid(t, d, sample.Byte(100, 170, 240, 255)), "sky.png", mip.Color},
		{checker(t, d, sample.Byte(0, 90, 0, 255), formats.RGBA{}), "leaf.png", mip.Cutout},
		{sample.Solid(t, sample.Flat(formats.BC4Unorm, 4, 4), formats.RGBA{0.5}), "x.dds", mip.Data},
	} {
		if got, err := convert.GuessPurpose(c.of, c.name); err != nil || got.Purpose != c.want {
			t.Errorf("%s: %+v, %v; want %v", c.name, got, err, c.want)
		}
	}
}
