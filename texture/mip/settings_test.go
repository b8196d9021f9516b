package mip

import (
	"image"
	"slices"
	"testing"

	"github.com/texelier/texelier/texture"
)

func TestPointIsAnUnlistedNameOfNearest(t *testing.T) {
	for _, name := range []string{"nearest", "Point"} {
		if got, err := ParseFilter(name); got != Nearest || err != nil {
			t.Errorf("%q reads as %v, %v", name, got, err)
		}
	}
	want := []Filter{AutoFilter, Box, Triangle, Mitchell, Kaiser, Lanczos, Nearest}
	if got := Filters(); !slices.Equal(got, want) {
		t.Errorf("the filters are %v", got)
	}
	if got := FiltersFor(texture.KindCube); !slices.Equal(got, append(want, GGX)) {
		t.Errorf("a cube's filters are %v", got)
	}
}

// halving returns what patches half the size of a picture of 8 by 8.
func halving(s Settings) *Patcher {
	source := Source{Extent: texture.Extent{Width: 8, Height: 8, Depth: 1}}
	return Job{Settings: s, Source: source, Sizes: []texture.Extent{{Width: 4, Height: 4, Depth: 1}}}.Patcher()
}

func TestNearestReachesOnlyFromTheTexelsThatItPicks(t *testing.T) {
	p := halving(Settings{Filter: Nearest})
	want := []texture.Area{{Rectangle: image.Rect(1, 2, 2, 3)}}
	if got := p.Reach(texture.Area{Rectangle: image.Rect(2, 4, 3, 5)}); !slices.Equal(got, want) {
		t.Errorf("a picked texel reaches %v", got)
	}
	if got := p.Reach(texture.Area{Rectangle: image.Rect(3, 4, 4, 5)}); got != nil {
		t.Errorf("its neighbour reaches %v", got)
	}
}
