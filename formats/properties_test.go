package formats_test

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func decode(t *testing.T, im formats.Image, r image.Rectangle) []formats.RGBA {
	t.Helper()
	texels := make([]formats.RGBA, r.Dx()*r.Dy())
	must(t, im.Decode(texels, r))
	return texels
}

func encode(t *testing.T, f formats.Format, width int, texels []formats.RGBA) formats.Image {
	t.Helper()
	im := formats.NewImage(f, width, len(texels)/width)
	must(t, im.Encode(texels, im.Bounds(), formats.Options{}))
	return im
}

// near counts any two NaNs as equal.
func near(got, want []formats.RGBA, tolerance float64) bool {
	channel := func(p, q float32) bool {
		return p == q || math.Abs(float64(p-q)) <= tolerance || math.IsNaN(float64(p)) && math.IsNaN(float64(q))
	}
	return slices.EqualFunc(got, want, func(p, q formats.RGBA) bool { return slices.EqualFunc(p[:], q[:], channel) })
}

// forAll checks a property on seeded noise, of odd sizes and pitches, in each format that suits.
func forAll(t *testing.T, suits func(formats.Format) bool, property func(*testing.T, *rand.Rand, formats.Image)) {
	for _, f := range formats.All() {
		if !f.CanDecode() || !suits(f) {
			continue
		}
		t.Run(f.String(), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 12 {
				im := formats.Image{Format: f, Width: 1 + random.IntN(26), Height: 1 + random.IntN(26)}
				pitch, rows := f.Layout(im.Width, im.Height)
				im.Pitch = pitch + random.IntN(4)
				im.Data = make([]byte, im.Pitch*(rows-1)+pitch) // the last row needs no padding
				for i := range im.Data {
					im.Data[i] = byte(random.Uint32())
				}
				property(t, random, im)
			}
		})
	}
}

func someRegion(random *rand.Rand, im formats.Image) image.Rectangle {
	x, y := random.IntN(im.Width), random.IntN(im.Height)
	return image.Rect(x, y, x+1+random.IntN(im.Width-x), y+1+random.IntN(im.Height-y))
}

func TestDecodedValuesSurviveEncoding(t *testing.T) {
	uncompressed := func(f formats.Format) bool { return f.CanEncode() && f.Class() != formats.Compressed }
	forAll(t, uncompressed, func(t *testing.T, _ *rand.Rand, im formats.Image) {
		tolerance := 0.0
		if im.Format.Class() == formats.Video {
			// Most YUV noise is outside RGB and gets clamped, so start from dull colours.
			texels := decode(t, im, im.Bounds())
			for i, c := range texels {
				texels[i] = formats.RGBA{0.4 + c[0]/5, 0.4 + c[1]/5, 0.4 + c[2]/5, c[3]}
			}
			im = encode(t, im.Format, im.Width, texels)
			tolerance = 1e-6
		}
		first := decode(t, im, im.Bounds())
		if second := decode(t, encode(t, im.Format, im.Width, first), im.Bounds()); !near(second, first, tolerance) {
			t.Fatalf("the values of %v changed on a second trip", im.Bounds())
		}
	})
}

func TestRegionDecodesAsTheCropOfTheWhole(t *testing.T) {
	forAll(t, formats.Format.Valid, func(t *testing.T, random *rand.Rand, im formats.Image) {
		whole, r := decode(t, im, im.Bounds()), someRegion(random, im)
		var crop []formats.RGBA
		for y := r.Min.Y; y < r.Max.Y; y++ {
			crop = append(crop, whole[y*im.Width+r.Min.X:][:r.Dx()]...)
		}
		if !near(decode(t, im, r), crop, 0) {
			t.Fatalf("%v of %v differs from the crop", r, im.Bounds())
		}
		origin := im.Format.Cover(r, im.Width, im.Height).Min
		if !near(decode(t, im.Sub(r), r.Sub(origin)), crop, 0) {
			t.Fatalf("Sub(%v) of %v differs from the crop", r, im.Bounds())
		}
	})
}

func TestBytesAreTheRoundedValues(t *testing.T) {
	forAll(t, formats.Format.Valid, func(t *testing.T, random *rand.Rand, im formats.Image) {
		r := someRegion(random, im)
		narrow := make([]formats.RGBA8, r.Dx()*r.Dy())
		must(t, im.DecodeRGBA8(narrow, r))
		for i, texel := range decode(t, im, r) {
			for c, v := range texel {
				if math.Abs(255*float64(min(max(v, 0), 1))-float64(narrow[i][c])) > 0.501 {
					t.Fatalf("texel %d of %v is %v, but %v in bytes", i, r, texel, narrow[i])
				}
			}
		}
	})
}

// Workers encode one surface in bands, so the cut must not show.
func TestEncodingInTwoBandsEqualsEncodingAtOnce(t *testing.T) {
	forAll(t, formats.Format.CanEncode, func(t *testing.T, _ *rand.Rand, im formats.Image) {
		texels := make([]formats.RGBA8, im.Width*im.Height)
		must(t, im.DecodeRGBA8(texels, im.Bounds()))
		once := formats.NewImage(im.Format, im.Width, im.Height)
		twice := formats.NewImage(im.Format, im.Width, im.Height)
		o := formats.Options{Quality: formats.Fast}
		cut := min(2*im.Format.Block().Height, im.Height)
		must(t, once.EncodeRGBA8(texels, im.Bounds(), o))
		if cut < im.Height {
			must(t, twice.EncodeRGBA8(texels[cut*im.Width:], image.Rect(0, cut, im.Width, im.Height), o))
		}
		must(t, twice.EncodeRGBA8(texels, image.Rect(0, 0, im.Width, cut), o))
		if !bytes.Equal(once.Data, twice.Data) {
			t.Fatalf("%v cut at row %d gives other bytes", im.Bounds(), cut)
		}
	})
}

func TestCopyToAnotherPitchKeepsTheValues(t *testing.T) {
	forAll(t, formats.Format.Valid, func(t *testing.T, _ *rand.Rand, im formats.Image) {
		tight := formats.NewImage(im.Format, im.Width, im.Height)
		must(t, tight.CopyFrom(im))
		if !near(decode(t, tight, im.Bounds()), decode(t, im, im.Bounds()), 0) {
			t.Fatalf("%v changed from pitch %d to %d", im.Bounds(), im.Pitch, tight.Pitch)
		}
	})
}
