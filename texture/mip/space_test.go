package mip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func TestBytesEnterByTablesAsTheyDoOneByOne(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 5))
	texels := make([]formats.RGBA8, 1000)
	for i := range texels {
		texels[i] = formats.RGBA8{uint8(r.Uint32()), uint8(r.Uint32()), uint8(r.Uint32()), uint8(r.Uint32())}
	}
	all := []Settings{{Purpose: Color}, {Purpose: Color, Alpha: AlphaData}, {Purpose: Data}}
	for _, packing := range texture.Packings() {
		all = append(all, Settings{Purpose: Normal, Packing: packing})
	}
	for _, settings := range all {
		for _, f := range []formats.Format{formats.R8G8B8A8Unorm, formats.R8G8Unorm} {
			s := newSpace(settings, CodingOf(f, false))
			got, want := make([]formats.RGBA, len(texels)), make([]formats.RGBA, len(texels))
			s.byteEntry()(got, texels)
			s.enterBytes(want, texels)
			if !slices.Equal(got, want) {
				t.Errorf("%+v in %v: the values differ", settings, f)
			}
		}
	}
}
