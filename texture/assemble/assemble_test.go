package assemble

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

const rgba8 = formats.R8G8B8A8Unorm

func saved(t *testing.T, path string, of *texture.Texture) string {
	t.Helper()
	_, err := file.Save(t.Context(), path, of, file.Options{})
	sample.Check(t, err)
	return path
}

func grey(t *testing.T, path string, size, value int) string {
	t.Helper()
	return saved(t, path, sample.Solid(t, sample.Flat(rgba8, size, size), sample.Byte(value, value, value, 255)))
}

func built(t *testing.T, k Kind, grid image.Point, paths ...string) *texture.Texture {
	t.Helper()
	d, sources, err := Arrange(k, paths, grid)
	sample.Check(t, err)
	made, err := new(Builder).Build(t.Context(), Plan{Desc: d, Sources: sources}, nil)
	sample.Check(t, err)
	return made.Texture
}

func reds(t *testing.T, of *texture.Texture) (list []uint8) {
	t.Helper()
	for s := range of.Desc().Surfaces() {
		list = append(list, sample.Bytes8(t, of, s)[0][0])
	}
	return list
}

// lettersOf spells a picture of faces that are 2 by 2, whose texels hold a letter and their own x and y.
// A face that is upside down is in lower case, an empty cell is a dot, and a space separates rows.
func lettersOf(t *testing.T, picture *texture.Texture) string {
	t.Helper()
	d := picture.Desc()
	texels := sample.Bytes8(t, picture, sample.Level(0))
	var rows []string
	for y := 0; y < d.Height; y += 2 {
		var row []rune
		for x := 0; x < d.Width; x += 2 {
			texel := texels[y*d.Width+x]
			letter := rune(texel[formats.Red])
			switch {
			case letter == 0:
				letter = '.'
			case texel[formats.Green] == 1 && texel[formats.Blue] == 1:
				letter = unicode.ToLower(letter)
			case texel[formats.Green] == 1 || texel[formats.Blue] == 1:
				letter = '?' // mirrored
			}
			row = append(row, letter)
		}
		rows = append(rows, string(row))
	}
	return strings.Join(rows, " ")
}

func TestFacesComeBackFromEachLayout(t *testing.T) {
	cube := sample.Draw(t, sample.Cube(rgba8, 2, 1), func(s texture.Surface, x, y int) formats.RGBA {
		return sample.Byte('A'+int(s.Face), x, y, 255)
	})
	for l, want := range map[Layout]string{
		Cross: ".C.. BEAF .D..", VerticalCross: ".C. BEA .D. .f.", Strip: "ABCDEF", VerticalStrip: "A B C D E F",
	} {
		picture, err := l.Unfold(t.Context(), cube, 0, 0)
		sample.Check(t, err)
		if got := lettersOf(t, picture); got != want {
			t.Errorf("%v reads %q, want %q", l, got, want)
		}
		again := built(t, Cube, image.Point{}, saved(t, filepath.Join(t.TempDir(), "layout.png"), picture))
		if !bytes.Equal(sample.Stored(t, again), sample.Stored(t, cube)) {
			t.Errorf("%v changes the faces", l)
		}
	}
}

func TestDirectionsComeBackFromAPanorama(t *testing.T) {
	cube := sample.Draw(t, sample.Cube(floats, 32, 1), func(s texture.Surface, x, y int) formats.RGBA {
		d := s.Face.Direction((float64(x)+0.5)/16-1, (float64(y)+0.5)/16-1)
		length := math.Sqrt(d[0]*d[0] + d[1]*d[1] + d[2]*d[2])
		return formats.RGBA{float32(d[0] / length), float32(d[1] / length), float32(d[2] / length), 1}
	})
	picture, err := Panorama.Unfold(t.Context(), cube, 0, 0)
	sample.Check(t, err)
	texels := sample.Texels(t, picture)
	ahead, right, up := texels[32*128+64], texels[32*128+96], texels[5]
	if ahead[2] < 0.99 || right[0] < 0.99 || up[1] < 0.99 {
		t.Errorf("ahead is %v, right %v and up %v", ahead, right, up)
	}
	want := sample.Texels(t, cube)
	again := built(t, Cube, image.Point{}, saved(t, filepath.Join(t.TempDir(), "sky.exr"), picture))
	for i, got := range sample.Texels(t, again) {
		var miss float64
		for c := range formats.Alpha {
			miss += math.Abs(float64(got[c] - want[i][c]))
		}
		if miss > 0.04 {
			t.Fatalf("texel %d came back as %v, not %v", i, got, want[i])
		}
	}
}

func TestFacesArePlacedByName(t *testing.T) {
	for _, names := range []string{
		"px nx py ny pz nz",
		"Sky_PosX Sky_NegX Sky_PosY Sky_NegY Sky_PosZ Sky_NegZ",
		"right left top bottom front back",
		"upRight upLeft upUp upDown upFront upBack",
		"a+x a-x a+y a-y a+z a-z",
		"positive_x negative_x positive_y negative_y positive_z negative_z",
		"s_rt_2k s_lf_2k s_up_2k s_dn_2k s_ft_2k s_bk_2k",
		"f5 f6 f7 f8 f9 f10",
	} {
		folder := t.TempDir()
		var first string
		for i, name := range strings.Fields(names) {
			first = grey(t, filepath.Join(folder, name+".png"), 1, i)
		}
		grey(t, filepath.Join(folder, "other_px.png"), 1, 99)
		got := reds(t, built(t, Cube, image.Point{}, Siblings(first, true)...))
		if !slices.Equal(got, []uint8{0, 1, 2, 3, 4, 5}) {
			t.Errorf("%s gives %v", names, got)
		}
	}
}

func TestSequencesGridsAndChannels(t *testing.T) {
	folder := t.TempDir()
	paths := []string{
		grey(t, folder+"/s10.png", 1, 10), grey(t, folder+"/S2.png", 4, 2), grey(t, folder+"/s03.png", 2, 3),
	}
	cells := sample.Draw(t, sample.Flat(rgba8, 6, 4), func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(x/2+y/2*3, 0, 0, 255)
	})
	sheet := saved(t, folder+"/sheet.png", cells)
	for _, k := range []Kind{Array, Volume, Mips} {
		if got := reds(t, built(t, k, image.Point{}, paths...)); !slices.Equal(got, []uint8{2, 3, 10}) {
			t.Errorf("%v gives %v", k, got)
		}
		if k != Mips && !slices.Equal(reds(t, built(t, k, image.Pt(3, 2), sheet)), []uint8{0, 1, 2, 3, 4, 5}) {
			t.Errorf("a grid as %v is out of order", k)
		}
	}
	packed := built(t, Channels, image.Point{}, paths[1], "-", paths[0], paths[2])
	if got := sample.Bytes8(t, packed, sample.Level(0))[15]; got != (formats.RGBA8{2, 0, 10, 3}) {
		t.Errorf("packing gives %v", got)
	}
}

func TestArrangeSaysWhatIsWrong(t *testing.T) {
	folder := t.TempDir()
	px, nx := grey(t, folder+"/px.png", 2, 0), grey(t, folder+"/nx.png", 2, 0)
	for want, paths := range map[string][]string{
		"no cross":     {px},
		"+Y":           {px, nx},
		"same surface": {px, grey(t, folder+"/right.png", 2, 0)},
		"which face":   {px, grey(t, folder+"/a.png", 2, 0)},
	} {
		d, sources, err := Arrange(Cube, paths, image.Point{})
		if err == nil {
			_, err = new(Builder).Build(t.Context(), Plan{Desc: d, Sources: sources}, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, want %q", paths, err, want)
		}
	}
}

func TestOnlyWhatDependsOnAPictureIsRedone(t *testing.T) {
	const levels, changed = 4, 8
	for _, filter := range []mip.Filter{mip.Box, mip.Lanczos, mip.Nearest} {
		folder := t.TempDir()
		plan := Plan{Desc: sample.Cube(formats.BC7Unorm, 8, levels)}
		plan.Filter = filter
		plan.Desc.Layers = 2
		for i := range plan.Desc.Layers * texture.CubeFaces {
			path := grey(t, fmt.Sprint(folder, "/", i, ".png"), 8, 20*i)
			plan.Sources = append(plan.Sources, Source{File: path, Place: Cube.nthPlace(i)})
		}
		var b Builder
		_, err := b.Build(t.Context(), plan, nil)
		sample.Check(t, err)

		path := grey(t, plan.Sources[changed].File, 8, 7)
		sample.Check(t, os.Chtimes(path, time.Time{}, time.Now().Add(time.Hour)))
		again, err := b.Build(t.Context(), plan, nil)
		sample.Check(t, err)
		if got := reds(t, again.Texture)[changed*levels]; b.Redone != 1 || got != 7 {
			t.Errorf("%v: %d parts were redone, and the face is %d", filter, b.Redone, got)
		}
		fresh, err := new(Builder).Build(t.Context(), plan, nil)
		sample.Check(t, err)
		if !bytes.Equal(sample.Stored(t, again.Texture), sample.Stored(t, fresh.Texture)) {
			t.Errorf("%v: a new Builder gives other bytes", filter)
		}
	}
}
