package thumbnail

import (
	"image"
	"image/color"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestASketchFillsItsQuadFromTheLevelThatFits(t *testing.T) {
	d := sample.Flat(formats.R8G8B8A8Unorm, 64, 64)
	d.Levels = 3
	// Its red tells the level, and its lower half is clear.
	halves := sample.Draw(t, d, func(s texture.Surface, _, y int) formats.RGBA {
		return sample.Byte(100*s.Level, 0, 0, 255*(1-2*y/d.Extent(s.Level).Height))
	})
	light, dark := color.RGBA{0, 200, 0, 255}, color.RGBA{0, 100, 0, 255}
	backdrop := view.Backdrop{CheckerLight: light, CheckerDark: dark, CheckerSize: 8}
	look := view.Display{}.Look(d.Format, halves.Meta, backdrop)
	out := image.NewRGBA(image.Rect(0, 0, 64, 64))
	q := view.Quad{Rect: view.Rect{X: 8, Y: 8, W: 40, H: 40}, Clip: image.Rect(0, 0, 44, 99), Flip: texture.FlipY}
	sample.Check(t, Sketch(t.Context(), out, halves, q, look))
	for at, want := range map[image.Point]color.RGBA{
		{8, 8}: light, {16, 8}: dark, {8, 28}: {100, 0, 0, 255}, {43, 47}: {100, 0, 0, 255}, {44, 47}: {}, {7, 28}: {},
	} {
		if got := out.RGBAAt(at.X, at.Y); got != want {
			t.Errorf("%v is %v, want %v", at, got, want)
		}
	}
}
