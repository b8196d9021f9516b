package edit

import (
	"bytes"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// bestOf opens a state's best data, as a pipeline does for its steps.
func bestOf(s State) State { return opened(must(s.Best()), s.Purpose) }

func TestAdoptEncodesOnlyTheBlocksThatChanged(t *testing.T) {
	for _, f := range []formats.Format{
		formats.BC1Unorm, formats.BC3Premultiplied, formats.BC4Snorm, formats.BC5Snorm, formats.BC6HUfloat,
		formats.BC7SRGB, formats.B5G6R5Unorm, rgba8,
	} {
		s := noise(t, sample.Cube(f, 13, 3))
		s.Texture.Meta.Flip, s.Texture.Meta.Swizzle = texture.FlipY, "rbg1"
		at := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeY, Level: 1}}
		edited := stroked(t, bestOf(s), at, Brush{Ink: red}, Point{5, 5})
		got := must(s.Adopt(t.Context(), edited.Texture, nil))
		if got.Texture.Desc() != s.Texture.Desc() || !sameBytes(t, must(got.Best()), edited.Texture) {
			t.Errorf("%v: the best data is not the copy, or the format is %v", f, got.Texture.Desc().Format)
		}
		for sub := range s.Texture.Desc().Subresources() {
			changed := changedUnits(s, got, sub, f.Block().Bytes)
			if changed > 1 || (changed == 1) != (sub == at.Subresource) {
				t.Errorf("%v %+v: %d blocks changed", f, sub, changed)
			}
		}
	}
}

func TestAdoptTakesTheLabels(t *testing.T) {
	for _, c := range []struct {
		from, want    formats.Format
		ops           []Operation
		premultiplied bool
	}{
		{from: formats.BC1Unorm, ops: []Operation{SRGB(true, false)}, want: formats.BC1SRGB},
		{from: formats.BC7SRGB, ops: []Operation{SRGB(false, true)}, want: formats.BC7Unorm},
		{from: formats.BC3Unorm, ops: []Operation{Premultiply(true)}, want: formats.BC3Unorm, premultiplied: true},
		{from: formats.BC3Premultiplied, ops: []Operation{Premultiply(false)}, want: formats.BC3Unorm},
		{
			from: formats.BC3Premultiplied, ops: []Operation{Premultiply(false), SRGB(true, false)},
			want: formats.BC3SRGB,
		},
	} {
		s := noise(t, sample.Flat(c.from, 4, 4))
		got := must(s.Adopt(t.Context(), applied(t, bestOf(s), c.ops...).Texture, nil)).Texture
		if got.Desc().Format != c.want || got.Premultiplied() != c.premultiplied {
			t.Errorf("%v becomes %v, premultiplied %v; want %v", c.from, got.Desc().Format, got.Premultiplied(), c.want)
		}
	}
}

func TestAdoptGoesByWhatIsSeen(t *testing.T) {
	d := withLevels(sample.Flat(rgba8, 5, 3))
	for _, look := range []texture.Meta{{}, {Flip: texture.FlipX, Swizzle: "bgra"}, {Swizzle: "gbar"}} {
		s, edited := opened(must(texture.New(d)), mip.Data), noise(t, d).Texture
		s.Texture.Meta.Flip, s.Texture.Meta.Swizzle = texture.FlipY, "bgra"
		edited.Meta = look
		got := must(s.Adopt(t.Context(), edited, nil)).Texture
		if !slices.Equal(seenTexels(t, got, sample.Level(0)), seenTexels(t, edited, sample.Level(0))) {
			t.Errorf("a copy with flip %v and swizzle %q looks different", look.Flip, look.Swizzle)
		}
	}
}

func TestAdoptFillsOnlyTheMissingFacesThatTheCopyHas(t *testing.T) {
	d := sample.Cube(formats.BC1Unorm, 4, 1)
	s := noise(t, d)
	s.Texture.Meta.Missing = [texture.CubeFaces]bool{texture.PositiveY: true, texture.NegativeZ: true}
	edited := stroked(t, bestOf(s), texture.Surface{Subresource: texture.Subresource{Face: texture.PositiveY}},
		Brush{Ink: red, Size: 99}, Point{})
	got := must(s.Adopt(t.Context(), edited.Texture, nil)).Texture.Meta.Missing
	if got != [texture.CubeFaces]bool{texture.NegativeZ: true} {
		t.Errorf("the missing faces are %v", got)
	}
}

func TestAdoptRefusesAnotherShape(t *testing.T) {
	s := noise(t, sample.Flat(formats.BC1Unorm, 4, 4))
	for _, d := range []texture.Desc{sample.Flat(rgba8, 4, 5), sample.Cube(rgba8, 4, 1), withLevels(s.Texture.Desc())} {
		if _, err := s.Adopt(t.Context(), noise(t, d).Texture, nil); err == nil {
			t.Errorf("%+v was adopted", d)
		}
	}
}

func TestPadPlacesThePictureAsItIsSeen(t *testing.T) {
	for _, f := range []formats.Format{rgba8, formats.R8G8B8A8Snorm, formats.BC3Unorm, formats.BC7Unorm} {
		for _, blank := range []bool{false, true} {
			s := noise(t, sample.Flat(f, 3, 2))
			s.Texture.Meta.Flip, s.Texture.Meta.Swizzle = texture.FlipX|texture.FlipY, "bgra"
			old := seenTexels(t, must(s.Best()), sample.Level(0))
			padded := applied(t, s, Pad(image.Pt(7, 5), image.Pt(1, 2), blank))
			for i, got := range seenTexels(t, must(padded.Best()), sample.Level(0)) {
				x, y := i%7-1, i/7-2
				want := old[min(max(y, 0), 1)*3+min(max(x, 0), 2)]
				if blank && !image.Pt(x, y).In(image.Rect(0, 0, 3, 2)) {
					want = formats.RGBA{}
				}
				if got != want {
					t.Fatalf("%v, blank %v: texel %d is %v, want %v", f, blank, i, got, want)
				}
			}
		}
	}
}

func TestPadFillsEveryFaceAndNewLevel(t *testing.T) {
	volume := texture.Desc{Kind: texture.KindVolume, Width: 3, Height: 3, Depth: 2, Layers: 1, Levels: 2}
	volume.Format = formats.BC1Unorm
	for _, d := range []texture.Desc{sample.Cube(formats.BC1Unorm, 5, 3), volume} {
		s := opened(sample.Solid(t, d, red.Color), mip.Color).Decide(HandMade)
		got := applied(t, s, Pad(image.Pt(17, 17), image.Pt(6, 0), false)).Texture
		if got.Desc().Levels != 5 {
			t.Errorf("%v: %d levels", d.Kind, got.Desc().Levels)
		}
		if slices.ContainsFunc(sample.Texels(t, got), func(texel formats.RGBA) bool { return texel != red.Color }) {
			t.Errorf("%v: a texel is not red", d.Kind)
		}
	}
}

func TestPadKeepsAHandMadeLevelThatIsOneTexelWide(t *testing.T) {
	s := opened(sample.Solid(t, withLevels(sample.Flat(rgba8, 1, 2)), red.Color), mip.Color).Decide(HandMade)
	got := applied(t, s, Pad(image.Pt(3, 2), image.Pt(2, 0), true)).Texture
	if texel := seenTexels(t, got, sample.Level(1))[0]; texel != red.Color {
		t.Errorf("level 1 is %v", texel)
	}
}

func TestPadRefusesWhatDoesNotFit(t *testing.T) {
	s := noise(t, sample.Cube(rgba8, 4, 1))
	for _, c := range []struct{ size, offset image.Point }{
		{size: image.Pt(3, 3)},
		{size: image.Pt(-8, -8)},
		{size: image.Pt(8, 9)},
		{size: image.Pt(1<<20, 1<<20)},
		{size: image.Pt(8, 8), offset: image.Pt(5, 0)},
		{size: image.Pt(8, 8), offset: image.Pt(0, -1)},
		{size: image.Pt(8, 8), offset: image.Pt(math.MaxInt, 0)},
	} {
		if _, err := Pad(c.size, c.offset, true)(t.Context(), s, all, nil); err == nil {
			t.Errorf("%v at %v is accepted", c.size, c.offset)
		}
	}
}

func TestDropLevelsCopiesTheRest(t *testing.T) {
	volume := texture.Desc{Kind: texture.KindVolume, Width: 9, Height: 5, Depth: 7, Layers: 1, Levels: 4, Format: rgba8}
	for _, d := range []texture.Desc{
		sample.Cube(formats.BC7Unorm, 22, 4), withLevels(sample.Flat(formats.ASTC4x4SRGB, 37, 3)), volume,
	} {
		s := noise(t, d)
		if s.Check() == nil {
			s = stroked(t, s, sample.Level(2), Brush{Ink: red}, Point{})
		}
		got := applied(t, s, DropLevels(1))
		if to := got.Texture.Desc(); to.Extent(0) != d.Extent(1) || to.Levels != d.Levels-1 {
			t.Fatalf("%+v becomes %+v", d, to)
		}
		for sub := range got.Texture.Desc().Subresources() {
			was := sub
			was.Level++
			sameStored := bytes.Equal(must(got.Texture.Bytes(sub)), must(s.Texture.Bytes(was)))
			sameBest := bytes.Equal(must(must(got.Best()).Bytes(sub)), must(must(s.Best()).Bytes(was)))
			if !sameStored || !sameBest || got.Origins[sub.Level] != s.Origins[was.Level] {
				t.Errorf("%v: %+v is not the level below", d.Format, sub)
			}
		}
		for _, count := range []int{-1, d.Levels} {
			if _, err := DropLevels(count)(t.Context(), s, all, nil); err == nil {
				t.Errorf("%d of %d levels were dropped", count, d.Levels)
			}
		}
	}
}

func TestRebuildBlueUnpacksNormals(t *testing.T) {
	const x, y, z = 0.74, 0.2, 0.82 // the vector 0.48, -0.6, 0.64
	unsigned, signed := formats.RGBA{x, y, z, 1}, formats.RGBA{0.48, -0.6, 0.64, 1}
	for _, c := range []struct {
		format       formats.Format
		packing      texture.Packing
		swizzle      texture.Swizzle
		stored, want formats.RGBA
	}{
		{rgba8, texture.PackingXYZ, "", formats.RGBA{x, y, 0, 0.4}, formats.RGBA{x, y, z, 0.4}},
		{rgba8, texture.PackingXY, "", formats.RGBA{x, y, 0, 1}, unsigned},
		{rgba8, texture.PackingGA, "", formats.RGBA{x, x, 0, y}, unsigned},
		{rgba8, texture.PackingAGB, "", formats.RGBA{0, y, 1, x}, unsigned},
		{rgba8, texture.PackingABG, "", formats.RGBA{0, 1, y, x}, unsigned},
		{rgba8, texture.PackingObject, "", formats.RGBA{x, y, 0.4, 1}, formats.RGBA{x, y, 1 - z, 1}},
		{rgba8, texture.PackingXY, "bgra", formats.RGBA{0, y, x, 1}, unsigned},
		{formats.BC3Unorm, texture.PackingAG, "", formats.RGBA{1, y, 0, x}, unsigned},
		{formats.BC3Unorm, texture.PackingXYZ, "agb1", formats.RGBA{0, y, 0, x}, unsigned},
		{formats.BC3Unorm, texture.PackingXY, "ag01", formats.RGBA{1, y, 0, x}, unsigned},
		{formats.BC5Unorm, texture.AutoPacking, "", formats.RGBA{x, y}, unsigned},
		{formats.BC5Unorm, texture.PackingXY, "gr01", formats.RGBA{y, x}, unsigned},
		{formats.BC5Unorm, texture.PackingGA, "rrrg", formats.RGBA{x, y}, unsigned},
		{formats.BC5Snorm, texture.AutoPacking, "", formats.RGBA{0.48, -0.6}, signed},
		{formats.R8G8B8A8Snorm, texture.PackingAG, "", formats.RGBA{0, -0.6, 0, 0.48}, signed},
		{formats.R16G16Float, texture.AutoPacking, "", formats.RGBA{0.48, -0.6}, signed},
		{formats.R16G16Float, texture.AutoPacking, "", formats.RGBA{x, y}, unsigned},
	} {
		s := opened(sample.Solid(t, sample.Cube(c.format, 5, 2), c.stored), mip.Normal)
		s.Packing = c.packing
		s.Texture.Meta.Flip, s.Texture.Meta.Swizzle = texture.FlipY, c.swizzle
		for _, origin := range []Origin{Loaded, Generated} {
			got := applied(t, s.Decide(origin), RebuildBlue())
			at := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeZ, Level: 1}}
			if texel := seenTexels(t, got.Texture, at)[0]; !near(texel, c.want, 0.025) {
				t.Errorf("%v as %v through %q gives %v, want %v", c.format, c.packing, c.swizzle, texel, c.want)
			}
			if p := must(got.GuessAgain()).Filtering().Packing; !slices.Equal(p.Axes(), texture.PackingXYZ.Axes()) {
				t.Errorf("%v as %v is then packed as %v", c.format, c.packing, p)
			}
		}
	}
}

// bumps draws gentle waves as normals in a packing.
func bumps(t *testing.T, f formats.Format, p texture.Packing) *texture.Texture {
	return sample.Draw(t, sample.Flat(f, 32, 32), func(_ texture.Surface, x, y int) formats.RGBA {
		v := formats.RGBA{float32(math.Sin(float64(x)/2.5)) / 2, float32(math.Sin(float64(y)/2.5)) / 2}
		v[2] = mip.RebuildZ(v)
		return mip.VectorsOf(p, false).Put(formats.RGBA{1, 1, 1, 1}, v)
	})
}

func TestRebuildBlueEndsTheMarkOfDXT5nm(t *testing.T) {
	packed := bumps(t, formats.BC3Unorm, texture.PackingAG)
	packed.Meta.NormalMap = true
	got := applied(t, must(Open(packed, "")), RebuildBlue()).Texture
	want := seenTexels(t, bumps(t, rgba8, texture.PackingXYZ), sample.Level(0))[100]
	if texel := seenTexels(t, got, sample.Level(0))[100]; got.Meta.NormalMap || !near(texel, want, 0.15) {
		t.Errorf("the mark is %v and a texel %v, want %v", got.Meta.NormalMap, texel, want)
	}
}

func TestRebuildBlueNeedsTwoChannels(t *testing.T) {
	if _, err := RebuildBlue()(t.Context(), noise(t, sample.Flat(formats.BC4Unorm, 4, 4)), all, nil); err == nil {
		t.Error("one channel was taken for a normal")
	}
}

func TestGuessAgainFindsNormalsThatMoved(t *testing.T) {
	for _, f := range []formats.Format{rgba8, formats.BC3Unorm} {
		s := applied(t, must(Open(bumps(t, f, texture.PackingXYZ), "wall_n.dds")), Swizzle("1g1r"))
		if got := must(s.GuessAgain()).Filtering(); got.Purpose != mip.Normal || got.Packing != texture.PackingAG {
			t.Errorf("%v is taken for %v in %v", f, got.Purpose, got.Packing)
		}
		s.Guess.Stated = true
		if got := must(s.GuessAgain()).Filtering().Packing; got != texture.PackingXYZ {
			t.Errorf("%v: a stated packing became %v", f, got)
		}
	}
}

func TestGuessAgainAgreesWithOpenAfterASmallEdit(t *testing.T) {
	marked := sample.Solid(t, sample.Flat(formats.BC3Unorm, 32, 32), formats.RGBA{1, 0.5, 1, 0.5})
	marked.Meta.NormalMap = true
	for _, of := range []*texture.Texture{
		marked, bumps(t, formats.BC5Unorm, texture.PackingXY), bumps(t, formats.BC4Unorm, texture.PackingXY),
		bumps(t, formats.BC1Unorm, texture.PackingXYZ), noise(t, sample.Flat(formats.BC5Snorm, 32, 32)).Texture,
		noise(t, sample.Flat(formats.BC1Unorm, 32, 32)).Texture,
	} {
		s := must(Open(of, ""))
		got := must(stroked(t, s, texture.Surface{}, Brush{Ink: red}, Point{}).GuessAgain())
		if got.Filtering() != s.Filtering() {
			t.Errorf("%v: %+v became %+v", of.Desc().Format, s.Filtering(), got.Filtering())
		}
	}
}

func TestGuessAgainRemembersWhereNamedNormalsWent(t *testing.T) {
	s := must(Open(bumps(t, rgba8, texture.PackingAG), ""))
	s.Packing, s.packing = texture.PackingGA, texture.PackingAG
	if got := must(s.GuessAgain()).Filtering().Packing; got != texture.PackingAG {
		t.Errorf("the packing is %v", got)
	}
}
