package tests

import (
	"bytes"
	"image/color"
	"math"
	"strings"
	"testing"
)

// What a texture means must outlast every command: its alpha mode, its swizzle and its purpose.

// looks fails unless the first texel, exported as a picture, is near a colour.
func (s shell) looks(name string, want color.NRGBA, slack float64) {
	s.t.Helper()
	s.ok("convert", name, "-o", "seen.png", "--force")
	got := s.texels("seen.png")[0]
	for c, v := range []uint8{want.R, want.G, want.B, want.A} {
		if math.Abs(255*float64(got[c])-float64(v)) > slack+0.01 {
			s.t.Fatalf("%s shows %v, want %v", name, got, want)
		}
	}
}

func TestPremultipliedColourKeepsItsLookThroughFloats(t *testing.T) {
	s := newShell(t)
	const rgba8, premultiplied = 28, 2 // as the DX10 header numbers them
	s.write("a.dds", dx10DDS(rgba8, premultiplied, []byte{0, 64, 32, 64}))
	s.ok(words("convert a.dds --format R16G16B16A16_FLOAT -o b.dds")...)
	s.ok(words("convert b.dds --format R8G8B8A8_UNORM -o c.dds")...)
	s.looks("b.dds", color.NRGBA{0, 255, 128, 64}, 1)
	if !bytes.Equal(s.read("c.dds")[dx10HeaderSize:], s.read("a.dds")[dx10HeaderSize:]) {
		t.Error("it came back changed")
	}
}

func TestDataGetsNoCurveOnItsWayIntoAPicture(t *testing.T) {
	s := newShell(t)
	value := color.NRGBA{77, 140, 200, 255}
	s.solid("wall_orm.png", 4, value)
	s.ok(words("convert wall_orm.png -o wall_orm.exr")...)
	s.ok(words("extract wall_orm.exr -o out.tga")...)
	if got := s.texels("wall_orm.exr")[0][0]; math.Abs(float64(got)-77.0/255) > 1e-3 {
		t.Errorf("red is %v", got)
	}
	s.looks("wall_orm.exr", value, 0.2)
	s.looks("out.tga", value, 0)
}

func TestLikeTakesTheAlphaModeAndTheSwizzle(t *testing.T) {
	for finding, c := range map[string]struct {
		fourCC string
		colour color.NRGBA
	}{
		"like-alpha":   {"DXT4", color.NRGBA{255, 132, 0, 128}},
		"like-swizzle": {"RXGB", color.NRGBA{200, 100, 8, 255}},
	} {
		s := newShell(t)
		s.write("old.dds", legacyDDS(4, 4, 1, c.fourCC, 0, make([]byte, 16)))
		s.solid("new.png", 4, c.colour)
		s.ok(words("convert new.png --format dxt5 -o plain.dds")...)
		if r := s.run(words("check --like old.dds plain.dds")...); r.code != 1 || !strings.Contains(r.stdout, finding) {
			t.Errorf("a plain DXT5 gives %q", r.stdout)
		}
		for _, command := range []string{
			"convert new.png --like old.dds -o like.dds",
			"convert plain.dds --like old.dds -o like.dds",
			"assemble --kind mips new.png --like old.dds -o like.dds",
			"convert like.dds -o like.ktx2",
			"convert like.ktx2 --header legacy -o like.dds",
		} {
			s.ok(words(command + " --force")...)
			s.looks("like.dds", c.colour, 8)
			if got := s.fourCC("like.dds"); got != c.fourCC {
				t.Errorf("%s writes %s", command, got)
			}
		}
		s.ok(words("convert like.dds --like plain.dds -o back.dds")...)
		s.ok(words("check --like plain.dds back.dds")...)
		s.looks("back.dds", c.colour, 8)
	}
}

func TestCheckMendsTheAlphaModeAndTheEndingButNoPicture(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 4, color.NRGBA{255, 0, 0, 128})
	s.ok(words("convert a.png --format dxt4 -o 4.dds")...)
	s.ok(words("convert a.png --format dxt5 -o 5.dds")...)
	s.write("fake.dds", s.read("a.png"))
	s.ok(words("check --target d3d11 4.dds")...)
	for _, c := range []struct{ flags, file, finding string }{
		{"--like 4.dds", "5.dds", "like-alpha"},
		{"--like 5.dds", "4.dds", "like-alpha"},
		{"--target d3d9", "fake.dds", "wrong-ending"},
		{"--like 5.dds", "a.png", "like-container"},
	} {
		r := s.run(words("check " + c.flags + " " + c.file)...)
		if r.code != 1 || !strings.Contains(r.stdout, c.finding) {
			t.Errorf("%s gives %q", c.file, r.stdout)
		}
		s.ok(words("check --fix --force -o fixed.dds " + c.flags + " " + c.file)...)
		s.ok(words("check fixed.dds " + c.flags)...)
		s.looks("fixed.dds", color.NRGBA{255, 0, 0, 128}, 3)
	}
	s.fails(2, words("check --like 5.dds --fix --force a.png"), "a.png", "DDS")
	if !bytes.Equal(s.read("a.png"), s.read("fake.dds")) {
		t.Error("the picture was written")
	}
}

func TestReplaceOnGreyTakesTheLumaOrOneChannel(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 4, color.NRGBA{200, 100, 10, 255})
	for _, name := range []string{"grey.dds", "grey.ktx2"} {
		s.ok("create", "--width", "4", "--format", "L8", "-o", name)
		for channel, want := range map[string]uint8{"all": 115, "r": 200} {
			s.ok("replace", name, "a.png", "--channel", channel, "--force", "-o", name)
			s.looks(name, color.NRGBA{want, want, want, 255}, 0)
		}
	}
}

func TestReplaceLeavesWhatItDoesNotChange(t *testing.T) {
	s := newShell(t)
	s.picture("a.png", 16, 16, func(x, y int) color.NRGBA {
		return color.NRGBA{uint8(x*x + 7*y), uint8(x * y), 0, 255}
	})
	for _, format := range []string{"bc4", "bc5", "bc5_snorm"} {
		s.ok(words("convert a.png --force -o t.dds --format " + format)...)
		s.ok(words("extract t.dds --force -o t.png")...)
		s.ok(words("replace t.dds t.png --force -o again.dds")...)
		if !bytes.Equal(s.read("again.dds"), s.read("t.dds")) {
			t.Errorf("%s changes when its own picture comes back", format)
		}
	}
	const r32g32Uint = 17
	s.write("wide.dds", dx10DDS(r32g32Uint, 0, []byte{0, 0, 0, 0, 1, 0, 0, 1})) // a green that no float32 holds
	s.ok(words("replace wide.dds a.png --channel r --force -o wide.dds")...)
	if got := s.read("wide.dds"); !bytes.HasSuffix(got, []byte{1, 0, 0, 1}) || got[len(got)-5] == 0 {
		t.Errorf("the last texel is %v", got[len(got)-8:])
	}
	s.ok(words("create --kind volume --width 2 --depth 4 -o v.dds")...)
	s.ok(words("replace v.dds a.png --slice 3 --update-mips -o w.dds")...)
	if was, is := s.texels("v.dds"), s.texels("w.dds"); is[16] != was[16] || is[17] == was[17] {
		t.Errorf("level 1 went from %v to %v", was[16:18], is[16:18])
	}
}
