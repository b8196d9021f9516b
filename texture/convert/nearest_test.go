package convert_test

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// numbered gives each texel its number in stored order.
func numbered(t *testing.T, d texture.Desc) *texture.Texture {
	t.Helper()
	return sample.Draw(t, d, func(s texture.Surface, x, y int) formats.RGBA {
		return formats.RGBA{float32(((int(s.Face)+s.Slice)*d.Height+y)*d.Width + x)}
	})
}

func reds(texels []formats.RGBA) (list []float32) {
	for _, texel := range texels {
		list = append(list, texel[formats.Red])
	}
	return list
}

func TestNearestTakesTheTexelUnderTheMiddle(t *testing.T) {
	const f = formats.R16Uint
	volume := texture.Desc{Kind: texture.KindVolume, Width: 1, Height: 1, Depth: 6, Layers: 1, Levels: 1, Format: f}
	levels := convert.Options{Levels: convert.FullChain}
	for _, c := range []struct {
		name string
		from texture.Desc
		flip texture.Flip
		how  convert.Options
		want []float32
	}{
		{name: "odd", from: sample.Flat(f, 7, 1), how: levels, want: []float32{0, 1, 2, 3, 4, 5, 6, 1, 3, 5, 3}},
		{name: "volume", from: volume, how: levels, want: []float32{0, 1, 2, 3, 4, 5, 0, 2, 4, 2}},
		{name: "larger", from: sample.Flat(f, 2, 1), how: convert.Options{Width: 6}, want: []float32{0, 0, 0, 1, 1, 1}},
		{
			name: "cube", from: sample.Cube(f, 3, 1), how: convert.Options{Width: 1},
			want: []float32{4, 13, 22, 31, 40, 49},
		},
		{
			name: "flipped", from: sample.Flat(f, 4, 4), flip: texture.FlipX | texture.FlipY,
			how: convert.Options{Width: 2, Height: 2, Upright: true}, want: []float32{15, 13, 7, 5},
		},
	} {
		for _, to := range []formats.Format{f, formats.R16G16Uint, formats.R32Uint} { // copied, repacked and decoded
			src := numbered(t, c.from)
			src.Meta.Flip = c.flip
			c.how.Filter = mip.Nearest
			c.how.Format = to
			if got := reds(sample.Texels(t, converted(t, src, c.how))); !slices.Equal(got, c.want) {
				t.Errorf("%s in %v gives %v, want %v", c.name, to, got, c.want)
			}
		}
	}
}

func TestNearestKeepsEveryBitWhateverThePurpose(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, f := range []formats.Format{
		formats.R8G8B8A8SRGB, formats.R8G8B8A8Snorm, formats.B5G6R5Unorm, formats.R16G16B16A16Unorm,
		formats.R16G16B16A16Float, formats.R32G32B32A32Float, formats.R32G32Uint, formats.P8,
	} {
		src := sample.Noise(t, sample.Flat(f, 4, 2), rng)
		top, size := sample.Stored(t, src), f.Block().Bytes
		texel := func(i int) []byte { return top[i*size:][:size] }
		want := slices.Concat(top, texel(0), texel(2), texel(0))
		for _, p := range mip.Purposes() {
			if got := sample.Stored(t, converted(t, src, chain(p, mip.Nearest))); !bytes.Equal(got, want) {
				t.Errorf("%v as %v gives %x, want %x", f, p, got, want)
			}
		}
	}
}

func TestNearestKeepsDecodedValuesWhateverThePurpose(t *testing.T) {
	src := sample.Noise(t, sample.Flat(formats.BC3Unorm, 8, 8), rand.New(rand.NewPCG(8, 8)))
	top := sample.Bytes8(t, src, sample.Level(0))
	want := []formats.RGBA8{top[0], top[4], top[32], top[36]}
	for _, p := range mip.Purposes() {
		o := chain(p, mip.Nearest)
		o.Format = rgba8
		o.Packing = texture.PackingXYZ
		if got := sample.Bytes8(t, converted(t, src, o), sample.Level(2)); !slices.Equal(got, want) {
			t.Errorf("%v gives %v, want %v", p, got, want)
		}
	}
}

func TestNearestPatchesAgreeWithTheWholeChain(t *testing.T) {
	src := sample.Noise(t, sample.Flat(rgba8, 23, 13), rand.New(rand.NewPCG(9, 9)))
	for _, p := range mip.Purposes() {
		o := chain(p, mip.Nearest)
		made := converted(t, src, o)
		for level := 1; level < made.Desc().Levels; level++ {
			above, err := convert.Source(made, 0, level-1, p)
			sample.Check(t, err)
			e := made.Desc().Extent(level)
			patcher := mip.Job{Settings: o.Settings, Source: above, Sizes: []texture.Extent{e}}.Patcher()
			corner := texture.Area{Rectangle: image.Rect(e.Width/2, e.Height/2, e.Width, e.Height)}
			got := make([]formats.RGBA, corner.Dx()*corner.Dy())
			want := slices.Clone(got)
			sample.Check(t, patcher.Fill(got, corner))
			sample.Check(t, made.Decode(want, sample.Level(level), corner.Rectangle))
			if !slices.Equal(got, want) {
				t.Errorf("%v, level %d: the patch is %v, want %v", p, level, got, want)
			}
		}
	}
}
