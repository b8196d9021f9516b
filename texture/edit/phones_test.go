package edit

import (
	"bytes"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

func TestAnEditOfPhoneBlocksChangesOnlyThoseThatItTouches(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 16))
	for _, f := range []formats.Format{
		formats.ASTC4x4Unorm, formats.ASTC5x5SRGB, formats.ASTC6x6Unorm, formats.ASTC10x6Unorm, formats.ASTC12x12Unorm,
		formats.ETC1, formats.ETC2RGBAUnorm, formats.EACRG11Unorm, formats.UASTCUnorm,
	} {
		d := sample.Flat(f, 151, 83) // several pieces, and edges that cut blocks
		before := sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
			return formats.RGBA{float32(x) / 600, float32(y) / 400, random.Float32() / 8, 1}
		})
		touched := image.Rect(110+random.IntN(10), 50+random.IntN(10), 130+random.IntN(21), 66+random.IntN(17))
		white := Recolor(func(formats.RGBA) formats.RGBA { return formats.RGBA{1, 1, 1, 1} })
		s := opened(before, mip.Data)
		s.Quality = formats.Fast
		after := must(white(t.Context(), s, Scope{Area: texture.Area{Rectangle: touched}}, nil)).Texture
		was, is := must(before.Image(texture.Surface{})), must(after.Image(texture.Surface{}))
		block := f.Block()
		for y := 0; y < d.Height; y += block.Height {
			for x := 0; x < d.Width; x += block.Width {
				cell := image.Rect(x, y, x+block.Width, y+block.Height)
				at := y/block.Height*was.Pitch + x/block.Width*block.Bytes
				same := bytes.Equal(was.Data[at:][:block.Bytes], is.Data[at:][:block.Bytes])
				if same == cell.Overlaps(touched) {
					t.Fatalf("%v: after an edit of %v, the block %v is the same: %t", f, touched, cell, same)
				}
			}
		}
		inner := make([]formats.RGBA, 1)
		sample.Check(t, after.Decode(inner, texture.Surface{}, image.Rect(127, 63, 128, 64)))
		if inner[0][0] < 0.7 {
			t.Errorf("%v: where four pieces meet it is %v", f, inner[0])
		}
	}
}
