package cli

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func (f folder) top(name string) []formats.RGBA8 {
	f.Helper()
	return sample.Bytes8(f, f.open(name), texture.Surface{})
}

func (f folder) noise(name string, format formats.Format, width, height int) {
	d := sample.Flat(format, width, height)
	d.Levels = d.FullChain()
	f.save(name, sample.Noise(f, d, rand.New(rand.NewPCG(1, 2))))
}

func TestEachOperationGivesTheValuesWorkedOutByHand(t *testing.T) {
	type texels = []formats.RGBA8
	a, b := formats.RGBA8{200, 100, 50, 128}, formats.RGBA8{255, 0, 255, 255}
	var blank formats.RGBA8
	f := newFolder(t)
	f.save("in.png", sample.Draw(t, sample.Flat(rgba8, 2, 1), func(_ texture.Surface, x, _ int) formats.RGBA {
		texel := texels{a, b}[x]
		return sample.Byte(int(texel[0]), int(texel[1]), int(texel[2]), int(texel[3]))
	}))
	for steps, want := range map[string]texels{
		"flip:horizontal":                        {b, a},
		"rotate:90 --op flip:vertical":           {b, a},
		"crop:1,left=1":                          {b},
		"pad:4,at=center":                        {blank, a, b, blank},
		"pad:3,fill=edge":                        {a, b, b},
		"swizzle:bgra":                           {{50, 100, 200, 128}, b},
		"invert:g":                               {{200, 155, 50, 128}, {255, 255, 255, 255}},
		"flip-green":                             {{200, 155, 50, 128}, {255, 255, 255, 255}},
		"fill-alpha:1":                           {{200, 100, 50, 255}, b},
		"premultiply":                            {{100, 50, 25, 128}, b},
		"unpremultiply":                          {{255, 199, 100, 128}, b},
		"colour-key:#ff00ff":                     {a, blank},
		"color-key:#f010f0,tolerance=0.1":        {a, blank},
		"levels:0,white=0.5,channels=b":          {{200, 100, 100, 128}, b},
		"srgb:linear":                            {{147, 32, 8, 128}, b},
		"tone-map":                               {{163, 94, 49, 128}, {188, 0, 188, 255}},
		"rebuild-blue --packing xy":              {{200, 100, 229, 128}, {255, 0, 128, 255}},
		"rebuild-blue --packing ag":              {{128, 100, 252, 255}, {255, 0, 128, 255}},
		"swizzle:gbra --op invert:r":             {{155, 50, 200, 128}, {255, 255, 255, 255}},
		"invert:r --op swizzle:gbra":             {{100, 50, 55, 128}, {0, 255, 0, 255}},
		"crop:1 --op height-to-normal:8":         {{128, 128, 255, 128}},
		"crop:1 --op resize:2,height=1":          {a, a},
		"crop:1 --op scale:200% --op max-size:1": {a},
	} {
		for _, output := range []string{"out.png", "out.dds"} {
			f.run("convert in.png --force --op " + steps + " -o " + output)
			if got := f.top(output); !slices.Equal(got, want) {
				t.Errorf("%s to %s gives %v, want %v", steps, output, got, want)
			}
		}
	}
}

func TestToneMappingCompressesLight(t *testing.T) {
	f := newFolder(t)
	f.solid("sun.exr", rgba32f, formats.RGBA{3, 1, 0, 1})
	f.run("convert sun.exr --op tone-map -o out.png")
	if got, want := f.top("out.png")[0], (formats.RGBA8{225, 188, 0, 255}); got != want { // sRGB of 0.75 and 0.5
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFlippingAndDroppingLevelsMoveBlocksWithoutLoss(t *testing.T) {
	f := newFolder(t)
	for _, format := range []formats.Format{formats.BC1Unorm, dxt5, formats.BC5Unorm} {
		f.noise("in.dds", format, 16, 8)
		f.silently("convert in.dds --op flip:vertical --force -o once.dds")
		f.silently("convert once.dds --op flip:horizontal --op rotate:180 --force -o back.dds")
		if bytes.Equal(f.read("once.dds"), f.read("in.dds")) || !slices.Equal(f.top("back.dds"), f.top("in.dds")) {
			t.Errorf("%v does not come back", format)
		}
	}
	for _, format := range []formats.Format{formats.BC7Unorm, formats.ETC2RGBUnorm} {
		f.noise("in.ktx2", format, 32, 16)
		f.silently("convert in.ktx2 --drop-levels 2 --force -o small.ktx2")
		whole, small := sample.Stored(t, f.open("in.ktx2")), f.open("small.ktx2")
		if !bytes.HasSuffix(whole, sample.Stored(t, small)) || small.Desc().Width != 8 || small.Desc().Levels != 4 {
			t.Errorf("%v becomes %+v, or other blocks", format, small.Desc())
		}
	}
}

func TestStepsKeepTheBlocksThatTheyDoNotChange(t *testing.T) {
	f := newFolder(t)
	f.noise("in.dds", dxt5, 16, 16)
	f.silently("convert in.dds --purpose data --op invert:a -o out.dds")
	before, after := sample.Stored(t, f.open("in.dds")), sample.Stored(t, f.open("out.dds"))
	for at := 0; at < len(before); at += 16 {
		if !bytes.Equal(before[at+8:at+16], after[at+8:at+16]) || bytes.Equal(before[at:at+8], after[at:at+8]) {
			t.Fatalf("the block at %d has another colour, or the same alpha", at)
		}
	}
	f.silently("convert in.dds --op invert --op invert -o same.dds")
	if !bytes.Equal(f.read("same.dds"), f.read("in.dds")) {
		t.Error("two steps that undo each other leave a trace, so there was an encode between them")
	}
}

func TestAStepThatFillsAMissingChannelGetsItOrANote(t *testing.T) {
	f := newFolder(t)
	f.solid("grey.dds", formats.L8, sample.Byte(90, 90, 90, 255))
	f.silently("convert grey.dds --op swizzle:111r --format A8R8G8B8 -o mask.dds")
	if got := f.top("mask.dds")[0]; got != (formats.RGBA8{255, 255, 255, 90}) {
		t.Errorf("the mask is %v", got)
	}
	f.noting("convert grey.dds --op fill-alpha:0.5 -o lost.dds", "alpha")
	f.solid("red.dds", formats.BC1Unorm, formats.RGBA{1, 0, 0, 1})
	f.noting("convert red.dds --op fill-alpha:0.25 -o solid.dds", "alpha is left out")
	if got := f.top("solid.dds")[0]; got != (formats.RGBA8{255, 0, 0, 255}) {
		t.Errorf("DXT1 becomes %v", got)
	}
}

func TestSizesKeepTheProportions(t *testing.T) {
	f := newFolder(t)
	f.noise("in.dds", rgba8, 100, 40)
	for flags, want := range map[string]string{
		"--max-size 50":              "50x20",
		"--max-size 4096":            "100x40",
		"--scale 25%":                "25x10",
		"--scale 2 --max-size 150":   "150x60",
		"--max-size 99 --round pow2": "64x32",
		"--drop-levels 9":            "1x1",
		"--op resize:0,height=20":    "50x20",
		"--op pad --scale 50%":       "64x32",
	} {
		f.run("convert in.dds --force -o out.dds " + flags)
		if d := f.open("out.dds").Desc(); d.Extent(0).String() != want || d.Levels != d.FullChain() {
			t.Errorf("%s gives %v with %d levels, want %s", flags, d.Extent(0), d.Levels, want)
		}
	}
	f.solid("bare.png", rgba8, formats.RGBA{1, 0, 0, 1})
	f.noting("convert bare.png --drop-levels 1 -o half.png", "filtered")
	f.refusing("convert in.dds --scale 50 -o x.dds", exitUsage, "50%")
	f.refusing("convert in.dds --scale 50% --width 8 -o x.dds", exitUsage, "either")
	f.refusing("convert in.dds --op blur -o x.dds", exitUsage, "flip-green")
	f.refusing("convert in.dds --op flip:sideways -o x.dds", exitUsage, "vertical or horizontal")
	f.refusing("convert in.dds --op crop:200 -o x.dds", exitFailure, "in.dds: crop")
}

func TestADryRunTellsAllAndASecondRunResumes(t *testing.T) {
	f := newFolder(t)
	f.solid("art/a.png", rgba8, sample.Byte(200, 100, 50, 70))
	f.solid(testenv.FileName(`art/b "é".png`), rgba8, sample.Byte(200, 100, 50, 255))
	const line = "convert art --format dxt1 -o out"
	lines := func(flags string) (all []map[string]json.RawMessage) {
		printed, _, _ := f.execute(line + " --json " + flags)
		for object := range strings.Lines(printed) {
			all = append(all, nil)
			sample.Check(t, json.Unmarshal([]byte(object), &all[len(all)-1]))
		}
		return all
	}
	f.noting(line+" --dry-run", "alpha is left out")
	planned := lines("--dry-run")
	if _, err := os.Stat("out"); err == nil || len(planned) != 2 || string(planned[0]["status"]) != `"planned"` {
		t.Fatalf("the dry run wrote, or says %s", planned)
	}
	written := lines("")
	for _, field := range []string{"file", "output", "format", "width", "bytes", "notes", "purpose"} {
		if planned[0][field] == nil || !bytes.Equal(planned[0][field], written[0][field]) {
			t.Errorf("%s was to be %s, and is %s", field, planned[0][field], written[0][field])
		}
	}
	f.write("out/a.dds", []byte("mine"))
	f.write("art/c.png", []byte("no picture"))
	sample.Check(t, os.Remove(testenv.FileName(`out/b "é".dds`)))
	var statuses []string
	for _, result := range lines("--skip-existing") {
		statuses = append(statuses, strings.Trim(string(result["status"]), `"`))
	}
	if !slices.Equal(statuses, []string{"skipped", "written", "failed"}) || string(f.read("out/a.dds")) != "mine" {
		t.Errorf("resuming gives %v", statuses)
	}
}

func TestStepsRunOnWhatIsAssembled(t *testing.T) {
	f := newFolder(t)
	f.solid("s1.png", rgba8, sample.Byte(10, 20, 30, 255))
	f.solid("s2.png", rgba8, sample.Byte(40, 50, 60, 255))
	f.silently("assemble --kind array s1.png s2.png --op swizzle:bgra --scale 50% --levels 0 -o flags.dds")
	f.write("out.texelier", []byte(`version = 2
		[texture]
		api = "d3d11"
		array_size = 2
		format = "B8G8R8A8_UNORM"
		[[source]]
		file = "s1.png"
		[[source]]
		file = "s2.png"
		layer = 1
		[[step]]
		op = "swizzle:bgra"
		[[step]]
		op = "scale"`))
	f.silently("build --force out.texelier")
	last := texture.Surface{Subresource: texture.Subresource{Layer: 1, Level: 3}}
	for _, name := range []string{"flags.dds", "out.dds"} {
		if got := sample.Bytes8(t, f.open(name), last); !slices.Equal(got, []formats.RGBA8{{60, 50, 40, 255}}) {
			t.Errorf("%s ends in %v", name, got)
		}
	}
}
