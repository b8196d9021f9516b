package fill

import (
	"image"
	"math"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func texelAt(t *testing.T, d texture.Desc, f Fill, s texture.Surface, at image.Point) formats.RGBA {
	t.Helper()
	made, err := Make(t.Context(), d, f, formats.Options{}, nil)
	var texel [1]formats.RGBA
	if err == nil {
		err = made.Decode(texel[:], s, image.Rectangle{at, at.Add(image.Pt(1, 1))})
	}
	if err != nil {
		t.Fatal(err)
	}
	return texel[0]
}

func TestEverySurfaceEndsInATintOfItsOwn(t *testing.T) {
	d := texture.Desc{
		Kind: texture.KindCube, Format: formats.B8G8R8A8Unorm,
		Width: 20, Height: 20, Depth: 1, Layers: 1, Levels: 5,
	}
	seen := map[formats.RGBA8]bool{}
	for s := range d.Surfaces() {
		last := d.Extent(s.Level).Bounds().Max.Sub(image.Pt(1, 1))
		got := texelAt(t, d, Fill{}, s, last)
		tint := Tint(d, s)
		for c := range got {
			if got[c] != float32(tint[c])/255 || seen[tint] {
				t.Fatalf("%+v ends in %v, and its tint is %v", s, got, tint)
			}
		}
		seen[tint] = true
	}
}

func TestAColourSpansTheFormatsRange(t *testing.T) {
	for f, want := range map[formats.Format]formats.RGBA{
		formats.R8G8B8A8SRGB:      {1, 0, 0.2, 1},
		formats.R32G32B32A32Float: {1, 0, 0.2, 1},
		formats.BC3Premultiplied:  {1, 0, 0.2, 1},
		formats.R16G16B16A16Snorm: {1, -1, -0.6, 1},
		formats.R8G8B8A8Uint:      {255, 0, 51, 255},
	} {
		d := texture.Desc{Width: 4, Height: 4, Depth: 1, Layers: 1, Levels: 1, Format: f}
		solid := Fill{Solid: true, Color: formats.RGBA8{255, 0, 51, 255}}
		got := texelAt(t, d, solid, texture.Surface{}, image.Pt(3, 3))
		for c := range got {
			if math.Abs(float64(got[c]-want[c])) > 0.005 {
				t.Errorf("%v holds %v", f, got)
			}
		}
	}
}
