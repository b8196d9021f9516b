package convert

import (
	"image"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/texelier/texelier/formats"
	samples "github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestBytesAreMeasuredAsTheirFloatsAre(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 9))
	for _, f := range formats.All() {
		if !holdsBytes(f) || f.Class() != formats.Plain || !f.CanDecode() {
			continue
		}
		noise := samples.Noise(t, samples.Flat(f, 64, 1+r.IntN(64)), r)
		bounds := noise.Desc().Extent(0).Bounds()
		for _, part := range []image.Rectangle{bounds, image.Rect(0, 0, 2, 1)} {
			texels, values := make([]formats.RGBA8, part.Dx()*part.Dy()), make([]formats.RGBA, part.Dx()*part.Dy())
			read := Reader(noise, 0, "")
			samples.Check(t, read.Bytes(texels, samples.Level(0), part))
			samples.Check(t, read.Floats(values, samples.Level(0), part))
			for _, packing := range texture.Packings() {
				got, want := newUsage(f, packing, false), newUsage(f, packing, false)
				got.addBytes(texels, true)
				want.add(values, true)
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("%v, packing %v: got %+v, want %+v", f, packing, got, want)
				}
			}
		}
	}
}
