package assemble

import (
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

func builtWithNearest(t *testing.T, p Plan) *texture.Texture {
	t.Helper()
	p.Filter = mip.Nearest
	made, err := new(Builder).Build(t.Context(), p, nil)
	sample.Check(t, err)
	return made.Texture
}

func TestNearestBuildsOnlyFromTexelsOfThePicture(t *testing.T) {
	picture := sample.Noise(t, sample.Flat(rgba8, 12, 6), rand.New(rand.NewPCG(3, 3)))
	path := saved(t, filepath.Join(t.TempDir(), "ids.png"), picture)
	known := sample.Texels(t, picture)
	for _, source := range []Source{
		{File: path},
		{File: path, Placement: Placement{Fit: Cover}},
		{File: path, Layout: Panorama},
	} {
		for _, purpose := range []mip.Purpose{mip.Color, mip.Cutout, mip.Normal, mip.Data} {
			plan := Plan{Desc: sample.Cube(rgba8, 9, 4), Sources: []Source{source}}
			plan.Purpose = purpose
			plan.Packing = texture.PackingXYZ
			for i, texel := range sample.Texels(t, builtWithNearest(t, plan)) {
				if !slices.Contains(known, texel) {
					t.Fatalf("%+v as %v: texel %d is %v, which the picture lacks", source, purpose, i, texel)
				}
			}
		}
	}
}

func TestNearestTakesThePanoramaUnderEachMiddle(t *testing.T) {
	const edge = 8
	size := image.Pt(32, 17)
	panorama := sample.Draw(t, sample.Flat(rgba8, size.X, size.Y), func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(x, y, 0, 255)
	})
	for f := range texture.Face(texture.CubeFaces) {
		face, err := Panorama.face(t.Context(), panorama, f, mip.Nearest)
		sample.Check(t, err)
		for i, got := range sample.Bytes8(t, face, sample.Level(0)) {
			u, v := PanoramaPlace(f.Direction(float64(2*(i%edge)+1)/edge-1, float64(2*(i/edge)+1)/edge-1))
			offX := u*float64(size.X) - (float64(got[0]) + 0.5)
			offY := v*float64(size.Y) - (float64(got[1]) + 0.5)
			if max(offX, -offX, offY, -offY) > 0.501 {
				t.Fatalf("%v: texel %d comes from %v, which is off by %g and %g", f, i, got, offX, offY)
			}
		}
	}
}
