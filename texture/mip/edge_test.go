package mip

import (
	"image"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func TestEveryPairOfEdgesIsReadBack(t *testing.T) {
	for _, u := range Edges() {
		for _, v := range Edges() {
			pair := EdgesOf(u, v)
			read, err := ParseEdge(pair.String())
			if err != nil || read != pair || pair.U() != u || pair.V() != v || (pair == u) != (u == v) {
				t.Errorf("%v and %v give %v, which reads as %v, %v", u, v, pair, read, err)
			}
		}
	}
}

func TestSpellingsOfEdges(t *testing.T) {
	for text, want := range map[string]string{
		"wrap,clamp": "wrap,clamp", " Clamp , MIRROR ": "clamp,mirror", "wrap clamp": "wrap,clamp", "wrap,wrap": "wrap",
	} {
		if got, err := ParseEdge(text); err != nil || got.String() != want {
			t.Errorf("%q reads as %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", ",", "wrap,", ",wrap", "wrap,tile", "wrap,clamp,wrap"} {
		if got, err := ParseEdge(text); err == nil {
			t.Errorf("%q reads as %v", text, got)
		}
	}
}

// litCorner is 4 by 4 by 4 texels, of which the first is 512 and the others 0.
var litCorner = Source{
	Extent: texture.Extent{Width: 4, Height: 4, Depth: 4},
	Pixels: Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		clear(texels)
		if s.Slice == 0 && r.Min == (image.Point{}) {
			texels[0][0] = 512
		}
		return nil
	}},
}

func TestEachAxisHasItsOwnEdge(t *testing.T) {
	// Along an axis, a triangle gives the first texel the weights 4/8 and 0 if it clamps, and 3/8 and 1/8 if it wraps.
	for edge, want := range map[Edge][]formats.RGBA{
		EdgesOf(Wrap, Clamp): {{48}, {16}, {0}, {0}, {0}, {0}, {0}, {0}},
		EdgesOf(Clamp, Wrap): {{36}, {0}, {12}, {0}, {12}, {0}, {4}, {0}},
	} {
		half := texture.Extent{Width: 2, Height: 2, Depth: 2}
		job := Job{Settings: Settings{Purpose: Data, Filter: Triangle, Edge: edge}, Source: litCorner}
		job.Sizes = []texture.Extent{half}
		whole := make([]formats.RGBA, len(want))
		job.Sink.Floats = func(texels []formats.RGBA, s texture.Surface, _ image.Rectangle) error {
			copy(whole[4*s.Slice:], texels)
			return nil
		}
		if err := job.Run(t.Context()); err != nil || !slices.Equal(whole, want) {
			t.Errorf("%v gives %v, %v; want %v", edge, whole, err, want)
		}
		for slice := range half.Depth {
			patch := make([]formats.RGBA, 4)
			err := job.Patcher().Fill(patch, texture.Area{Surface: sliceOf(0, slice), Rectangle: half.Bounds()})
			if err != nil || !slices.Equal(patch, want[4*slice:][:4]) {
				t.Errorf("%v patches slice %d with %v, %v", edge, slice, patch, err)
			}
		}
	}
}

func TestAChangeReachesOnlyOverEdgesThatWrap(t *testing.T) {
	p := halving(Settings{Filter: Triangle, Edge: EdgesOf(Clamp, Wrap)})
	want := []texture.Area{{Rectangle: image.Rect(0, 0, 1, 1)}, {Rectangle: image.Rect(0, 3, 1, 4)}}
	if got := p.Reach(texture.Area{Rectangle: image.Rect(0, 0, 1, 1)}); !slices.Equal(got, want) {
		t.Errorf("the corner reaches %v, want %v", got, want)
	}
}
