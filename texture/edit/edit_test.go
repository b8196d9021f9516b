package edit

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/mip"
)

var (
	red = Ink{Color: formats.RGBA{1, 0, 0, 1}}
	all = Scope{All: true}
)

func TestOneTexelChangesOneBlock(t *testing.T) {
	for _, f := range []formats.Format{
		formats.BC1Unorm, formats.BC3Unorm, formats.BC4Snorm, formats.BC5Unorm, formats.BC6HUfloat, formats.BC7SRGB,
		formats.B5G6R5Unorm, formats.R32Uint,
	} {
		s := noise(t, sample.Cube(f, 64, 4))
		at := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeY, Level: 1}}
		kept := stroked(t, s, at, Brush{Ink: red}, Point{9.3, 21.9})
		followed := stroked(t, s.Decide(Generated), at, Brush{Ink: red}, Point{9.3, 21.9})
		for sub := range s.Texture.Desc().Subresources() {
			var wantKept, wantFollowed int
			if sub == at.Subresource {
				wantKept = 1
			}
			if sub.Face == at.Face && sub.Level >= at.Level {
				wantFollowed = 1
			}
			if got := changedUnits(s, kept, sub, f.Block().Bytes); got != wantKept {
				t.Errorf("%v %+v: %d blocks changed", f, sub, got)
			}
			if got := changedUnits(s, followed, sub, f.Block().Bytes); got != wantFollowed {
				t.Errorf("%v %+v: %d blocks changed with following levels", f, sub, got)
			}
		}
		if followed.Origins[1] != HandMade || followed.Origins[2] != Generated {
			t.Errorf("%v: the levels are %v", f, followed.Origins)
		}
		if !kept.Undecided(1) || followed.Undecided(1) {
			t.Errorf("%v: only loaded levels should be undecided", f)
		}
	}
}

func TestALockedChannelKeepsItsHalfOfTheBlock(t *testing.T) {
	s := noise(t, sample.Flat(formats.BC3Unorm, 4, 4))
	alphaOnly := Ink{Color: formats.RGBA{formats.Alpha: 0.123}, Locked: [4]bool{true, true, true}}
	painted := stroked(t, s, texture.Surface{}, Brush{Ink: alphaOnly, Size: 9}, Point{2, 2})
	before, after := sample.Stored(t, s.Texture), sample.Stored(t, painted.Texture)
	if !bytes.Equal(before[8:], after[8:]) || after[0] != 31 {
		t.Errorf("%x became %x", before, after)
	}
}

// walls is clear, with a green wall at x = 150 and another at x = 20 that has a gap at the top.
func walls(t *testing.T) State {
	return opened(sample.Draw(t, sample.Flat(rgba8, 200, 9), func(_ texture.Surface, x, y int) formats.RGBA {
		if x == 150 || x == 20 && y > 0 {
			return formats.RGBA{0, 1, 0, 1}
		}
		return formats.RGBA{}
	}), mip.Color)
}

func TestBleedColoursFarClearTexels(t *testing.T) {
	bled := applied(t, walls(t), Bleed())
	if got := sample.Bytes8(t, bled.Texture, sample.Level(0))[199]; got != (formats.RGBA8{0, 255, 0, 0}) {
		t.Errorf("a clear texel is %v", got)
	}
}

func TestFloodPassesAGapAndStopsAtAWall(t *testing.T) {
	flooded := must(walls(t).Flood(t.Context(), texture.Surface{}, image.Pt(3, 8), 0.1, red, nil))
	count := 0
	for _, texel := range sample.Bytes8(t, flooded.Texture, sample.Level(0)) {
		if texel[formats.Red] != 0 {
			count++
		}
	}
	if count != 150*9-8 {
		t.Errorf("%d texels were filled", count)
	}
}

func TestBrushesWrapFadeAndErase(t *testing.T) {
	blank := opened(must(texture.New(sample.Flat(formats.R32G32B32A32Float, 16, 16))), mip.Color)
	bright := Ink{Color: formats.RGBA{8, 0, 0, 1}}
	top := texture.Surface{}
	at := func(s State, x, y int) formats.RGBA { return must(s.Pick(top, image.Pt(x, y))) }

	line := stroked(t, blank, top, Brush{Ink: bright, Wrap: true}, Point{14, 2}, Point{17, 2})
	if at(line, 1, 2) != bright.Color || at(line, 2, 2)[3] != 0 || at(line, 15, 3)[3] != 0 {
		t.Error("a pencil does not wrap, or strays")
	}
	softBrush := Brush{Ink: bright, Size: 9, Soft: true, Opacity: 0.5}
	soft := stroked(t, blank, top, softBrush, Point{8.5, 8.5}, Point{9.5, 8.5}, Point{8.5, 8.5})
	middle, rim := at(soft, 8, 8), at(soft, 8, 11)
	if middle != (formats.RGBA{8, 0, 0, 0.5}) || rim[0] != 8 || rim[3] <= 0 || rim[3] >= 0.4 {
		t.Errorf("a soft brush leaves %v and %v", middle, rim)
	}
	erased := stroked(t, soft, top, Brush{Ink: Ink{Erase: true}}, Point{8, 8})
	if got := at(erased, 8, 8); got != (formats.RGBA{8}) {
		t.Errorf("erasing leaves %v", got)
	}
}

func TestFlipGreenMirrorsEachKindOfNumber(t *testing.T) {
	for f, values := range map[formats.Format][2]float32{
		rgba8:                     {64.0 / 255, 191.0 / 255},
		formats.R8G8Snorm:         {64.0 / 127, -64.0 / 127},
		formats.R32G32B32A32Float: {-0.5, 0.5},
	} {
		s := opened(sample.Solid(t, sample.Flat(f, 2, 2), formats.RGBA{0, values[0], 0.866, 1}), mip.Normal)
		if got := sample.Texels(t, applied(t, s, FlipGreen()).Texture)[0]; got[1] != values[1] || got[0] != 0 {
			t.Errorf("%v: %v became %v", f, values[0], got)
		}
	}
}

func TestOperationsOnKnownValues(t *testing.T) {
	rgb := [4]bool{true, true, true}
	for name, c := range map[string]struct {
		op   Operation
		want formats.RGBA8
	}{
		"invert":      {Invert(rgb), formats.RGBA8{55, 155, 255, 128}},
		"swizzle":     {Swizzle("ag1r"), formats.RGBA8{128, 100, 255, 200}},
		"levels":      {Levels(rgb, 0.2, 0.7, 1), formats.RGBA8{255, 98, 0, 128}},
		"gamma":       {Levels(rgb, 0, 1, 2), formats.RGBA8{226, 160, 0, 128}},
		"alpha":       {FillAlpha(1), formats.RGBA8{200, 100, 0, 255}},
		"premultiply": {Premultiply(true), formats.RGBA8{100, 50, 0, 128}},
		"divide":      {Premultiply(false), formats.RGBA8{255, 199, 0, 128}},
		"relabel":     {SRGB(true, false), formats.RGBA8{200, 100, 0, 128}},
		"to linear":   {SRGB(false, true), formats.RGBA8{147, 32, 0, 128}},
		"renormalise": {Renormalise(), formats.RGBA8{189, 104, 19, 128}},
	} {
		s := opened(sample.Solid(t, withLevels(sample.Flat(rgba8, 4, 4)), sample.Byte(200, 100, 0, 128)), mip.Data)
		if got := sample.Bytes8(t, applied(t, s, c.op).Texture, sample.Level(2))[0]; got != c.want {
			t.Errorf("%s gives %v, want %v", name, got, c.want)
		}
	}
}

func TestFlipsTurnsAndCropsMoveTheRightTexels(t *testing.T) {
	numbered := sample.Draw(t, sample.Flat(formats.R8Unorm, 3, 2), func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(1+x+3*y, 0, 0, 0)
	})
	for name, c := range map[string]struct {
		op    Operation
		scope Scope
		want  []byte
	}{
		"sideways": {Flip(true), all, []byte{3, 2, 1, 6, 5, 4}},
		"down":     {Flip(false), all, []byte{4, 5, 6, 1, 2, 3}},
		"right":    {Rotate(1), all, []byte{4, 1, 5, 2, 6, 3}},
		"half":     {Rotate(2), all, []byte{6, 5, 4, 3, 2, 1}},
		"left":     {Rotate(-1), all, []byte{3, 6, 2, 5, 1, 4}},
		"part":     {Rotate(1), Scope{Area: texture.Area{Rectangle: image.Rect(1, 0, 3, 2)}}, []byte{1, 5, 2, 4, 6, 3}},
		"crop":     {Crop(image.Rect(1, 1, 3, 2)), all, []byte{5, 6}},
		"resize":   {Resize(1, 2), all, []byte{2, 5}},
	} {
		got := sample.Stored(t, must(c.op(t.Context(), opened(numbered, mip.Data), c.scope, nil)).Texture)
		if !bytes.Equal(got, c.want) {
			t.Errorf("%s gives %v, want %v", name, got, c.want)
		}
	}
}

func TestNormalsLeanAwayFromARisingHeight(t *testing.T) {
	// Rising by one texel's width a texel, to the right and downward: the normal leans left and up.
	slope := sample.Draw(t, sample.Flat(formats.L8, 8, 8), func(_ texture.Surface, x, y int) formats.RGBA {
		return grey(10 * (x + y))
	})
	for _, down := range []bool{false, true} {
		want := formats.RGBA8{54, 201, 201, 255}
		if down {
			want[formats.Green] = 54
		}
		s := applied(t, opened(slope, mip.AutoPurpose), HeightToNormal(25.5, down))
		if got := sample.Bytes8(t, s.Texture, sample.Level(0))[27]; got != want || s.Purpose != mip.Normal {
			t.Errorf("green down %v gives %v, want %v", down, got, want)
		}
	}
}

func TestEditsAreWhereTheyAreSeen(t *testing.T) {
	turned := must(texture.New(sample.Flat(rgba8, 2, 2)))
	turned.Meta.Flip, turned.Meta.Swizzle = texture.FlipY, "bgra"
	painted := stroked(t, opened(turned, mip.Data), texture.Surface{}, Brush{Ink: red}, Point{})
	if got := sample.Bytes8(t, painted.Texture, sample.Level(0))[2]; got != (formats.RGBA8{0, 0, 255, 255}) {
		t.Errorf("the stored bottom left is %v", got)
	}
}

// Updating only what lies under an edit must give what making the levels anew does.
func TestFollowingEqualsRegenerating(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 60 {
		d := withLevels(sample.Shape(formats.R16G16B16A16Unorm, rng))
		s := noise(t, d)
		s.Edge = mip.Edges()[i%3]
		if d.Kind != texture.KindCube { // whose other faces are left alone
			s.Filter = mip.Filters()[rng.IntN(4)]
		}
		s = must(s.Generate(t.Context(), 1, d.Levels, nil))
		at := texture.Surface{Subresource: texture.Subresource{Layer: d.Layers - 1}, Slice: d.Depth / 2}
		brush := Brush{Ink: Ink{Color: formats.RGBA{0.5, 0.4, 0.6, 0.5}}, Size: 2}
		s = stroked(t, s, at, brush, Point{0, float64(d.Height / 2)})
		want := sample.Texels(t, must(s.Regenerate(t.Context(), nil)).Texture)
		for n, got := range sample.Texels(t, s.Texture) {
			if math.Abs(float64(got[1]-want[n][1])) > 0.004 {
				t.Fatalf("%+v, %v, %v: texel %d is %v, want %v", d, s.Filter, s.Edge, n, got, want[n])
			}
		}
	}
}

func TestReplaceFits(t *testing.T) {
	picture := sample.Draw(t, sample.Flat(formats.L8, 2, 1), func(_ texture.Surface, x, _ int) formats.RGBA {
		return grey(100 + 100*x)
	})
	s := opened(sample.Solid(t, sample.Flat(formats.R8Unorm, 2, 3), sample.Byte(9, 0, 0, 0)), mip.Data)
	s.Filter = mip.Box
	for fit, want := range map[assemble.Fit][]byte{
		assemble.Stretch: {100, 200, 100, 200, 100, 200},
		assemble.Contain: {0, 0, 100, 200, 0, 0},
		assemble.Cover:   {100, 200, 100, 200, 100, 200},
		assemble.Centre:  {9, 9, 100, 200, 9, 9},
		assemble.Corner:  {100, 200, 9, 9, 9, 9},
	} {
		whole := s.Texture.Desc().Whole(texture.Surface{})
		replaced := must(s.Replace(t.Context(), whole, picture, assemble.Placement{Fit: fit}, nil))
		if got := sample.Stored(t, replaced.Texture); !bytes.Equal(got, want) {
			t.Errorf("%v gives %v, want %v", fit, got, want)
		}
	}
}

func TestWhatCannotBeEncodedSaysSo(t *testing.T) {
	_, err := noise(t, sample.Flat(formats.PVRTC1Bits4Unorm, 8, 8)).Stroke(texture.Surface{}, Brush{})
	if err == nil || !strings.Contains(err.Error(), "BC7") {
		t.Errorf("the error is %v", err)
	}
}

func TestFlippingTwiceKeepsEveryBit(t *testing.T) {
	for _, d := range []texture.Desc{
		sample.Flat(formats.R32Uint, 5, 3), withLevels(sample.Flat(formats.BC3Unorm, 16, 8)),
	} {
		s := noise(t, d)
		if !sameBytes(t, applied(t, s, Flip(true), Flip(true)).Texture, s.Texture) {
			t.Errorf("%v: some are lost", d.Format)
		}
	}
}

// One move of 10 texels, with the lower levels following.
func BenchmarkStrokeOn4096BC7(b *testing.B) {
	s := noise(b, withLevels(sample.Flat(formats.BC7SRGB, 4096, 4096))).Decide(Generated)
	s.Purpose = mip.Color
	for _, size := range []float64{1, 32, 128, 256} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			k := must(s.Stroke(texture.Surface{}, Brush{Ink: red, Size: size, Soft: size > 1}))
			turn := 0.0
			for b.Loop() {
				turn += 10.0 / 1800
				if turn > 6 {
					k, turn = must(s.Stroke(texture.Surface{}, k.brush)), 0
				}
				must(k.To(b.Context(), Point{2048 + 1800*math.Cos(turn), 2048 + 1800*math.Sin(turn)}))
			}
		})
	}
}

func TestRenormaliseKnowsFloatsThatArePacked(t *testing.T) {
	for short, want := range map[formats.RGBA]formats.RGBA{
		{0.5, 0.5, 0.75, 1}: {0.5, 0.5, 1, 1}, {0, 0, 0.5, 1}: {0, 0, 1, 1}, {-0.5, 0, 0, 1}: {-1, 0, 0, 1},
	} {
		s, err := Open(sample.Solid(t, sample.Flat(formats.R32G32B32A32Float, 2, 2), short), "")
		sample.Check(t, err)
		s, err = Renormalise()(t.Context(), s, Scope{All: true}, nil)
		sample.Check(t, err)
		if sample.Texels(t, s.Texture)[0] != want {
			t.Errorf("%v becomes %v", short, sample.Texels(t, s.Texture)[0])
		}
	}
}

func TestAnEditOfPlanesLeavesTheSamplesElsewhere(t *testing.T) {
	old := sample.Noise(t, sample.Flat(formats.NV12, 16, 16), rand.New(rand.NewPCG(1, 1)))
	s, err := Open(old, "")
	sample.Check(t, err)
	white := slices.Repeat([]formats.RGBA{{1, 1, 1, 1}}, 4)
	s, err = s.Set(t.Context(), texture.Area{Rectangle: image.Rect(0, 0, 2, 2)}, white)
	sample.Check(t, err)
	want := slices.Clone(sample.Stored(t, old))
	want[0], want[1], want[16], want[17] = 235, 235, 235, 235 // the luma of white in BT.601
	want[256], want[257] = 128, 128                           // and its chroma
	if got := sample.Stored(t, s.Texture); !slices.Equal(got, want) {
		t.Errorf("it holds %v, want %v", got, want)
	}
}
