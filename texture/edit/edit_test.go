package edit

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/mip"
)

const rgba8 = formats.R8G8B8A8Unorm

var (
	red = Ink{Color: formats.RGBA{1, 0, 0, 1}}
	all = Scope{All: true}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func opened(t *texture.Texture, p mip.Purpose) State {
	s := must(Open(t, ""))
	s.Purpose = p
	return s
}

func noise(tb testing.TB, d texture.Desc) State {
	return opened(sample.Noise(tb, d, rand.New(rand.NewPCG(1, 1))), mip.Data)
}

func withLevels(d texture.Desc) texture.Desc {
	d.Levels = d.FullChain()
	return d
}

func stroked(tb testing.TB, s State, at texture.Surface, b Brush, points ...Point) State {
	k := must(s.Stroke(at, b))
	must(k.To(tb.Context(), points...))
	return must(k.End(tb.Context()))
}

// changedUnits counts the runs of some bytes in which a subresource differs.
func changedUnits(a, b State, s texture.Subresource, size int) (count int) {
	x, y := must(a.Texture.Bytes(s)), must(b.Texture.Bytes(s))
	for i := 0; i < len(x); i += size {
		if !bytes.Equal(x[i:i+size], y[i:i+size]) {
			count++
		}
	}
	return count
}

func TestE5OneTexelChangesOneBlock(t *testing.T) {
	for _, f := range []formats.Format{formats.BC1Unorm, formats.BC3Unorm, formats.BC4Snorm, formats.BC5Unorm, formats.BC6HUfloat, formats.BC7SRGB, formats.B5G6R5Unorm, formats.R32Uint} {
		s, at := noise(t, sample.Cube(f, 64, 4)), texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeY, Level: 1}}
		kept, followed := stroked(t, s, at, Brush{Ink: red}, Point{9.3, 21.9}), stroked(t, s.Decide(Generated), at, Brush{Ink: red}, Point{9.3, 21.9})
		for sub := range s.Texture.Desc().Subresources() {
			own, below := sub == at.Subresource, sub.Face == at.Face && sub.Level > at.Level
			x, y := changedUnits(s, kept, sub, f.Block().Bytes), changedUnits(s, followed, sub, f.Block().Bytes)
			if x != map[bool]int{true: 1}[own] || y != map[bool]int{true: 1}[own || below] {
				t.Errorf("%v %+v: %d blocks changed, and %d with following levels", f, sub, x, y)
			}
		}
		if followed.Origins[1] != HandMade || followed.Origins[2] != Generated || !kept.Undecided(1) || followed.Undecided(1) {
			t.Errorf("%v: the levels are %v", f, followed.Origins)
		}
	}
}

func TestALockedChannelKeepsItsHalfOfTheBlock(t *testing.T) {
	s := noise(t, sample.Flat(formats.BC3Unorm, 4, 4))
	painted := stroked(t, s, texture.Surface{}, Brush{Ink: Ink{Color: formats.RGBA{3: 0.123}, Locked: [4]bool{true, true, true}}, Size: 9}, Point{2, 2})
	if before, after := sample.Stored(t, s.Texture), sample.Stored(t, painted.Texture); !bytes.Equal(before[8:], after[8:]) || after[0] != 31 {
		t.Errorf("%x became %x", before, after)
	}
}

func TestE2FlipGreen(t *testing.T) {
	for f, values := range map[formats.Format][2]float32{
		rgba8: {64.0 / 255, 191.0 / 255}, formats.R8G8Snorm: {64.0 / 127, -64.0 / 127}, formats.R32G32B32A32Float: {-0.5, 0.5},
	} {
		s := opened(sample.Solid(t, sample.Flat(f, 2, 2), formats.RGBA{0, values[0], 0.866, 1}), mip.Normal)
		if got := sample.Texels(t, must(FlipGreen()(t.Context(), s, all, nil)).Texture)[0]; got[1] != values[1] || got[0] != 0 {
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
		"invert": {Invert(rgb), formats.RGBA8{55, 155, 255, 128}}, "swizzle": {Swizzle("ag1r"), formats.RGBA8{128, 100, 255, 200}},
		"levels": {Levels(rgb, 0.2, 0.7, 1), formats.RGBA8{255, 98, 0, 128}}, "gamma": {Levels(rgb, 0, 1, 2), formats.RGBA8{226, 160, 0, 128}},
		"alpha": {FillAlpha(1), formats.RGBA8{200, 100, 0, 255}}, "premultiply": {Premultiply(true), formats.RGBA8{100, 50, 0, 128}},
		"divide": {Premultiply(false), formats.RGBA8{255, 199, 0, 128}}, "relabel": {SRGB(true, false), formats.RGBA8{200, 100, 0, 128}},
		"to linear": {SRGB(false, true), formats.RGBA8{147, 32, 0, 128}}, "renormalise": {Renormalise(), formats.RGBA8{189, 104, 19, 128}},
	} {
		s := opened(sample.Solid(t, withLevels(sample.Flat(rgba8, 4, 4)), sample.Byte(200, 100, 0, 128)), mip.Data)
		if got := sample.Bytes8(t, must(c.op(t.Context(), s, all, nil)).Texture, sample.Level(2))[0]; got != c.want {
			t.Errorf("%s gives %v, want %v", name, got, c.want)
		}
	}
}

func TestGeometry(t *testing.T) {
	numbered := sample.Draw(t, sample.Flat(formats.R8Unorm, 3, 2), func(_ texture.Surface, x, y int) formats.RGBA { return sample.Byte(1+x+3*y, 0, 0, 0) })
	for name, c := range map[string]struct {
		op    Operation
		scope Scope
		want  []byte
	}{
		"sideways": {Flip(true), all, []byte{3, 2, 1, 6, 5, 4}}, "down": {Flip(false), all, []byte{4, 5, 6, 1, 2, 3}},
		"right": {Rotate(1), all, []byte{4, 1, 5, 2, 6, 3}}, "half": {Rotate(2), all, []byte{6, 5, 4, 3, 2, 1}}, "left": {Rotate(-1), all, []byte{3, 6, 2, 5, 1, 4}},
		"part": {Rotate(1), Scope{Area: texture.Area{Rectangle: image.Rect(1, 0, 3, 2)}}, []byte{1, 5, 2, 4, 6, 3}},
		"crop": {Crop(image.Rect(1, 1, 3, 2)), all, []byte{5, 6}}, "resize": {Resize(1, 2), all, []byte{2, 5}},
	} {
		if got := sample.Stored(t, must(c.op(t.Context(), opened(numbered, mip.Data), c.scope, nil)).Texture); !bytes.Equal(got, c.want) {
			t.Errorf("%s gives %v, want %v", name, got, c.want)
		}
	}
	blocks := noise(t, withLevels(sample.Flat(formats.BC3Unorm, 16, 8)))
	once := must(Flip(true)(t.Context(), blocks, all, nil))
	if twice := must(Flip(true)(t.Context(), once, all, nil)); !bytes.Equal(sample.Stored(t, twice.Texture), sample.Stored(t, blocks.Texture)) {
		t.Error("flipping blocks twice changed them")
	}
}

func TestHeightToNormal(t *testing.T) {
	// Rising by one texel's width a texel, to the right and downward: the normal leans left and up.
	slope := sample.Draw(t, sample.Flat(formats.L8, 8, 8), func(_ texture.Surface, x, y int) formats.RGBA { v := 10 * (x + y); return sample.Byte(v, v, v, 255) })
	for down, want := range map[bool]formats.RGBA8{false: {54, 201, 201, 255}, true: {54, 54, 201, 255}} {
		s := must(HeightToNormal(25.5, down)(t.Context(), opened(slope, mip.AutoPurpose), all, nil))
		if got := sample.Bytes8(t, s.Texture, sample.Level(0))[27]; got != want || s.Purpose != mip.Normal {
			t.Errorf("green down %v gives %v, want %v", down, got, want)
		}
	}
}

func TestBleedAndFlood(t *testing.T) {
	wall := opened(sample.Draw(t, sample.Flat(rgba8, 200, 9), func(_ texture.Surface, x, y int) formats.RGBA {
		return map[bool]formats.RGBA{true: {0, 1, 0, 1}}[x == 150 || x == 20 && y > 0]
	}), mip.Color)
	if got := sample.Bytes8(t, must(Bleed()(t.Context(), wall, all, nil)).Texture, sample.Level(0))[199]; got != (formats.RGBA8{0, 255, 0, 0}) {
		t.Errorf("a clear texel is %v", got)
	}
	texels := sample.Bytes8(t, must(wall.Flood(t.Context(), texture.Surface{}, image.Pt(3, 8), 0.1, red, nil)).Texture, sample.Level(0))
	if count := len(slices.DeleteFunc(texels, func(t formats.RGBA8) bool { return t[0] == 0 })); count != 150*9-8 {
		t.Errorf("%d texels were filled", count)
	}
}

func TestBrushes(t *testing.T) {
	clear := opened(must(texture.New(sample.Flat(formats.R32G32B32A32Float, 16, 16))), mip.Color)
	bright := Ink{Color: formats.RGBA{8, 0, 0, 1}}
	at := func(s State, x, y int) formats.RGBA { return must(s.Pick(texture.Surface{}, image.Pt(x, y))) }
	if s := stroked(t, clear, texture.Surface{}, Brush{Ink: bright, Wrap: true}, Point{14, 2}, Point{17, 2}); at(s, 1, 2) != bright.Color || at(s, 2, 2)[3] != 0 || at(s, 15, 3)[3] != 0 {
		t.Error("a pencil does not wrap, or strays")
	}
	soft := stroked(t, clear, texture.Surface{}, Brush{Ink: bright, Size: 9, Soft: true, Opacity: 0.5}, Point{8.5, 8.5}, Point{9.5, 8.5}, Point{8.5, 8.5})
	if middle, rim := at(soft, 8, 8), at(soft, 8, 11); middle != (formats.RGBA{8, 0, 0, 0.5}) || rim[0] != 8 || rim[3] <= 0 || rim[3] >= 0.4 {
		t.Errorf("a soft brush leaves %v and %v", middle, rim)
	}
	if got := at(stroked(t, soft, texture.Surface{}, Brush{Ink: Ink{Erase: true}}, Point{8, 8}), 8, 8); got != (formats.RGBA{8}) {
		t.Errorf("erasing leaves %v", got)
	}
}

func TestEditsAreWhereTheyAreSeen(t *testing.T) {
	turned := must(texture.New(sample.Flat(rgba8, 2, 2)))
	turned.Meta.Flip, turned.Meta.Swizzle = texture.FlipY, "bgra"
	if got := sample.Bytes8(t, stroked(t, opened(turned, mip.Data), texture.Surface{}, Brush{Ink: red}, Point{}).Texture, sample.Level(0))[2]; got != (formats.RGBA8{0, 0, 255, 255}) {
		t.Errorf("the stored bottom left is %v", got)
	}
}

// Updating only what lies under an edit must give what making the levels anew does.
func TestFollowingEqualsRegenerating(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 60 {
		d := withLevels(sample.Shape(formats.R16G16B16A16Unorm, rng))
		s := noise(t, d)
		if s.Edge = mip.Edges()[i%3]; d.Kind != texture.KindCube { // whose other faces are left alone
			s.Filter = mip.Filters()[rng.IntN(4)]
		}
		s = must(s.Generate(t.Context(), 1, d.Levels, nil))
		at := texture.Surface{Subresource: texture.Subresource{Layer: d.Layers - 1}, Slice: d.Depth / 2}
		s = stroked(t, s, at, Brush{Ink: Ink{Color: formats.RGBA{0.5, 0.4, 0.6, 0.5}}, Size: 2}, Point{0, float64(d.Height / 2)})
		want := sample.Texels(t, must(s.Regenerate(t.Context(), nil)).Texture)
		for n, got := range sample.Texels(t, s.Texture) {
			if math.Abs(float64(got[1]-want[n][1])) > 0.004 {
				t.Fatalf("%+v, %v, %v: texel %d is %v, want %v", d, s.Filter, s.Edge, n, got, want[n])
			}
		}
	}
}

func TestTryingFormatsDegradesNothing(t *testing.T) {
	for _, f := range []formats.Format{rgba8, formats.BC7Unorm} {
		first := noise(t, withLevels(sample.Flat(f, 32, 32)))
		s, d := first, first.Texture.Desc()
		for _, to := range []texture.Desc{sample.Flat(formats.BC1Unorm, 32, 32), sample.Flat(formats.L8, 1, 1), sample.Cube(formats.BC5Unorm, 64, 3), d} {
			if s = must(s.Reform(t.Context(), to, s.Settings, nil)); s.Texture.Desc() != to {
				t.Fatalf("%+v, want %+v", s.Texture.Desc(), to)
			}
		}
		if s.Texture != first.Texture {
			t.Errorf("%v did not come back", f)
		}
	}
	first, small := noise(t, sample.Flat(rgba8, 32, 32)), sample.Flat(formats.BC1Unorm, 32, 32)
	painted := stroked(t, must(first.Reform(t.Context(), small, first.Settings, nil)), texture.Surface{}, Brush{Ink: red}, Point{})
	if back := must(painted.Reform(t.Context(), first.Texture.Desc(), first.Settings, nil)); changedUnits(first, back, texture.Subresource{}, 4) != 1 {
		t.Error("painting while the format was BC1 lost the best data")
	}
}

func TestAnyDescriptionReformsIntoAnyOther(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	list := []formats.Format{rgba8, formats.BC1Unorm, formats.BC3Premultiplied, formats.BC6HUfloat, formats.B5G6R5Unorm, formats.R16G16B16A16Snorm, formats.YUY2}
	for range 200 {
		s := opened(sample.Solid(t, sample.Shape(list[rng.IntN(len(list))], rng), formats.RGBA{1, 1, 1, 1}), mip.Color)
		to := sample.Shape(list[rng.IntN(len(list))], rng)
		s.Origins[1] = Origin(rng.IntN(3))
		made, err := s.Reform(t.Context(), to, s.Settings, nil)
		if err != nil || made.Texture.Desc() != to || slices.ContainsFunc(sample.Texels(t, made.Texture), func(t formats.RGBA) bool { return t[1] < 0.98 }) {
			t.Fatalf("%+v to %+v: %v", s.Texture.Desc(), to, err)
		}
	}
}

func TestHandMadeLevelsSurviveEditsAndResizing(t *testing.T) {
	s := opened(sample.Solid(t, withLevels(sample.Flat(rgba8, 16, 16)), formats.RGBA{0, 0, 1, 1}), mip.Color).Decide(Generated)
	s = stroked(t, s, sample.Level(2), Brush{Ink: red, Size: 99}, Point{})
	s = stroked(t, s, sample.Level(0), Brush{Ink: Ink{Color: formats.RGBA{0, 1, 0, 1}}, Size: 99}, Point{})
	s = must(Resize(32, 32)(t.Context(), s, all, nil))
	for level, want := range []formats.RGBA8{{0, 255, 0, 255}, {0, 255, 0, 255}, {255, 0, 0, 255}, {255, 0, 0, 255}} {
		if got := sample.Bytes8(t, s.Texture, sample.Level(level))[0]; got != want {
			t.Errorf("level %d is %v, want %v", level, got, want)
		}
	}
}

func TestReorder(t *testing.T) {
	for _, d := range []texture.Desc{
		{Width: 1, Height: 1, Depth: 1, Layers: 3, Levels: 1, Format: formats.R8Unorm},
		{Kind: texture.KindVolume, Width: 1, Height: 1, Depth: 3, Layers: 1, Levels: 1, Format: formats.R8Unorm},
	} {
		s := opened(sample.Draw(t, d, func(s texture.Surface, _, _ int) formats.RGBA { return sample.Byte(1+s.Layer+s.Slice, 0, 0, 0) }), mip.Data)
		if got := sample.Stored(t, must(s.Reorder(t.Context(), []int{2, Blank, 0, 2}, nil)).Texture); !bytes.Equal(got, []byte{3, 0, 1, 3}) {
			t.Errorf("%v gives %v", d.Kind, got)
		}
		for _, order := range [][]int{{3}, nil} {
			if _, err := s.Reorder(t.Context(), order, nil); err == nil {
				t.Errorf("%v is an order", order)
			}
		}
	}
}

func TestReplaceFits(t *testing.T) {
	picture := sample.Draw(t, sample.Flat(formats.L8, 2, 1), func(_ texture.Surface, x, _ int) formats.RGBA { v := 100 + 100*x; return sample.Byte(v, v, v, 255) })
	s := opened(sample.Solid(t, sample.Flat(formats.R8Unorm, 2, 3), sample.Byte(9, 0, 0, 0)), mip.Data)
	s.Filter = mip.Box
	for fit, want := range map[assemble.Fit][]byte{
		assemble.Stretch: {100, 200, 100, 200, 100, 200}, assemble.Contain: {0, 0, 100, 200, 0, 0}, assemble.Cover: {100, 200, 100, 200, 100, 200},
		assemble.Centre: {9, 9, 100, 200, 9, 9}, assemble.Corner: {100, 200, 9, 9, 9, 9},
	} {
		if got := sample.Stored(t, must(s.Replace(t.Context(), s.Texture.Desc().Whole(texture.Surface{}), picture, assemble.Placement{Fit: fit}, nil)).Texture); !bytes.Equal(got, want) {
			t.Errorf("%v gives %v, want %v", fit, got, want)
		}
	}
}

func TestWhatCannotBeEncodedSaysSo(t *testing.T) {
	if _, err := noise(t, sample.Flat(formats.ASTC4x4SRGB, 4, 4)).Stroke(texture.Surface{}, Brush{}); err == nil || !bytes.Contains([]byte(err.Error()), []byte("BC7")) {
		t.Errorf("the error is %v", err)
	}
}

// One move of 10 texels, with the lower levels following.
func BenchmarkStrokeOn4096BC7(b *testing.B) {
	s := noise(b, withLevels(sample.Flat(formats.BC7SRGB, 4096, 4096))).Decide(Generated)
	s.Purpose = mip.Color
	for _, size := range []float64{1, 32, 128, 256} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			k, turn := must(s.Stroke(texture.Surface{}, Brush{Ink: red, Size: size, Soft: size > 1})), 0.0
			for b.Loop() {
				if turn += 10.0 / 1800; turn > 6 {
					k, turn = must(s.Stroke(texture.Surface{}, k.brush)), 0
				}
				must(k.To(b.Context(), Point{2048 + 1800*math.Cos(turn), 2048 + 1800*math.Sin(turn)}))
			}
		})
	}
}

func TestRenormaliseKnowsFloatsThatArePacked(t *testing.T) {
	for short, want := range map[formats.RGBA]formats.RGBA{{0.5, 0.5, 0.75, 1}: {0.5, 0.5, 1, 1}, {0, 0, 0.5, 1}: {0, 0, 1, 1}, {-0.5, 0, 0, 1}: {-1, 0, 0, 1}} {
		s, err := Open(sample.Solid(t, sample.Flat(formats.R32G32B32A32Float, 2, 2), short), "")
		sample.Check(t, err)
		s, err = Renormalise()(t.Context(), s, Scope{All: true}, nil)
		if sample.Check(t, err); sample.Texels(t, s.Texture)[0] != want {
			t.Errorf("%v becomes %v", short, sample.Texels(t, s.Texture)[0])
		}
	}
}

func TestAnEditOfPlanesLeavesTheSamplesElsewhere(t *testing.T) {
	old := sample.Noise(t, sample.Flat(formats.NV12, 16, 16), rand.New(rand.NewPCG(1, 1)))
	s, err := Open(old, "")
	sample.Check(t, err)
	s, err = s.Set(t.Context(), texture.Area{Rectangle: image.Rect(0, 0, 2, 2)}, slices.Repeat([]formats.RGBA{{1, 1, 1, 1}}, 4))
	sample.Check(t, err)
	want := slices.Clone(sample.Stored(t, old))
	want[0], want[1], want[16], want[17], want[256], want[257] = 235, 235, 235, 235, 128, 128 // white in BT.601
	if got := sample.Stored(t, s.Texture); !slices.Equal(got, want) {
		t.Errorf("it holds %v, want %v", got, want)
	}
}

func TestFlippingTwiceKeepsEveryBitOfWideIntegers(t *testing.T) {
	old := sample.Noise(t, sample.Flat(formats.R32Uint, 5, 3), rand.New(rand.NewPCG(1, 1)))
	s, err := Open(old, "")
	for range 2 {
		sample.Check(t, err)
		s, err = Flip(true)(t.Context(), s, Scope{All: true}, nil)
	}
	if sample.Check(t, err); !slices.Equal(sample.Stored(t, s.Texture), sample.Stored(t, old)) {
		t.Error("some are lost")
	}
}
