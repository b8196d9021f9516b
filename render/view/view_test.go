package view

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func stageOf(kind texture.Kind, width, height, depth, layers int) Stage {
	return Stage{Size: image.Pt(760, 580), Scale: 1, Desc: texture.Desc{
		Kind: kind, Width: width, Height: height, Depth: depth, Layers: layers,
		Levels: texture.FullChain(width, height, depth), Format: formats.R8Unorm,
	}}
}

var scales = []float64{1, 1.5, 2}

func randomStage(random *rand.Rand) Stage {
	side := func() int { return 1 + random.IntN(1<<random.IntN(15)) }
	w := side()
	stages := []Stage{
		stageOf(texture.Kind2D, w, side(), 1, 1),
		stageOf(texture.Kind2D, w, side(), 1, 1+random.IntN(2048)),
		stageOf(texture.KindCube, w, w, 1, 1+random.IntN(3)),
		stageOf(texture.KindVolume, w, side(), 1+random.IntN(2048), 1),
	}
	s := stages[random.IntN(len(stages))]
	s.Desc.Levels = 1 + random.IntN(s.Desc.Levels)
	s.Size = image.Pt(500+random.IntN(1500), 300+random.IntN(900))
	s.Scale = scales[random.IntN(len(scales))]
	return s
}

func randomSurface(random *rand.Rand, d texture.Desc) texture.Surface {
	level := random.IntN(d.Levels)
	return SurfaceAt(d, level, random.IntN(Columns(d, level)))
}

func TestSheetCanRevealAnySurfaceAndCellsNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		s := randomStage(random)
		sheet := Sheet{TrueSize: random.IntN(2) == 0, SliceGrid: random.IntN(2) == 0}
		want := randomSurface(random, s.Desc)
		sheet.Reveal(s, want)
		quads := sheet.Layout(s, want).Quads
		showsIt := func(q Quad) bool { return q.Surface == want && q.Rect.Pixels().Overlaps(q.Clip) }
		if !slices.ContainsFunc(quads, showsIt) {
			t.Fatalf("%+v, true size %t: %+v is not in sight", s, sheet.TrueSize, want)
		}
		for i, q := range quads {
			if err := s.Desc.CheckSurface(q.Surface); err != nil {
				t.Fatal(err)
			}
			overlaps := func(other Quad) bool { return other.Rect.Pixels().Overlaps(q.Rect.Pixels()) }
			if slices.ContainsFunc(quads[:i], overlaps) {
				t.Fatalf("%+v: the cell of %+v overlaps another", s, q.Surface)
			}
		}
	}
}

func TestSheetLaysOutOnlyWhatIsInSight(t *testing.T) {
	var sheet Sheet
	s := stageOf(texture.KindVolume, 64, 64, 2048, 1)
	bar := image.Pt(s.Size.X-20, s.Size.Y-4)
	sheet.Drag(s, bar, bar, bar.Add(image.Pt(500, 0)))
	l := sheet.Layout(s, texture.Surface{})
	isLast := func(q Quad) bool { return q.Surface == texture.Surface{Slice: 2047} }
	if len(l.Quads) > 50 || !slices.ContainsFunc(l.Quads, isLast) {
		t.Errorf("at the scroll bar's end there are %d cells: %+v", len(l.Quads), l.Quads)
	}
}

func TestSheetShowsLevelsAtTrueOrEqualSize(t *testing.T) {
	s := stageOf(texture.KindCube, 64, 64, 1, 1)
	widths := func(sheet Sheet) (all []float64) {
		for _, q := range sheet.Layout(s, texture.Surface{}).Quads {
			if q.Surface.Face == texture.NegativeZ {
				all = append(all, q.Rect.W)
			}
		}
		return all
	}
	if got := widths(Sheet{TrueSize: true}); !slices.Equal(got, []float64{64, 32, 16, 8, 4, 2, 1}) {
		t.Errorf("true sizes are %v", got)
	}
	if got := widths(Sheet{}); len(got) != 7 || slices.Min(got) != slices.Max(got) {
		t.Errorf("equal sizes are %v", got)
	}
}

func TestMissingFacesAreMarkedInTheirOwnSlots(t *testing.T) {
	s := stageOf(texture.KindCube, 1, 1, 1, 1)
	whole := (&Sheet{}).Layout(s, texture.Surface{}).Quads
	s.Missing = [6]bool{false, true, true, true, true, false}
	l := (&Sheet{}).Layout(s, texture.Surface{})
	gaps := slices.DeleteFunc(l.Boxes, func(b Box) bool { return b.Role != Gap })
	if !slices.Equal(l.Quads, []Quad{whole[0], whole[5]}) || len(gaps) != 4 {
		t.Errorf("cells %+v, and %d gaps", l.Quads, len(gaps))
	}
}

func TestZoomKeepsTheTexelUnderThePointer(t *testing.T) {
	var single Single
	s := stageOf(texture.Kind2D, 400, 300, 1, 1)
	pointer := image.Pt(301, 207)
	under := func() image.Point {
		return single.Layout(s, texture.Surface{}).Quads[0].Texel(s.Desc.Extent(0), pointer)
	}
	want := under()
	for zoom := 2.0; zoom <= 64; zoom *= 2 {
		single.ZoomTo(s, zoom, pointer)
		if got := under(); got != want {
			t.Fatalf("at %vx the pointer is on %v, not %v", zoom, got, want)
		}
	}
}

func TestFullSizeIsOneTexelToAPixelAtAnyScale(t *testing.T) {
	for _, scale := range scales {
		var single Single
		s := stageOf(texture.Kind2D, 101, 77, 1, 1)
		s.Scale = scale
		single.ZoomTo(s, 1, image.Pt(333, 222))
		q := single.Layout(s, texture.Surface{}).Quads[0]
		corner := q.Rect.Pixels().Min
		picked := q.Texel(s.Desc.Extent(0), corner.Add(image.Pt(50, 76)))
		if q.Rect.X != math.Round(q.Rect.X) || q.Rect.W != 101 || picked != image.Pt(50, 76) {
			t.Errorf("at scale %v the surface lies at %+v", scale, q.Rect)
		}
	}
}

func TestSurfaceCannotBePannedOutOfSight(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 400 {
		var single Single
		s := randomStage(random)
		single.ZoomTo(s, math.Exp2(random.Float64()*12-4), image.Pt(random.IntN(500), random.IntN(200)))
		single.Drag(s, image.Point{}, image.Point{}, image.Pt(random.IntN(2e7)-1e7, random.IntN(2e7)-1e7))
		if q := single.Layout(s, randomSurface(random, s.Desc)).Quads[0]; !q.Rect.Pixels().Inset(-1).Overlaps(q.Clip) {
			t.Fatalf("%+v: the surface is at %+v", s, q.Rect)
		}
	}
}

func TestOverlayKeepsToItsClip(t *testing.T) {
	picture := image.NewRGBA(image.Rect(0, 0, 80, 30))
	clip := image.Rect(0, 0, 40, 30)
	l := Layout{Labels: []Label{{Text: "slice 2047", At: image.Pt(40, 15), Clip: clip}}}
	var overlay Overlay
	if err := overlay.Draw(picture, l, 1, Ink{Text: black}); err != nil {
		t.Fatal(err)
	}
	var inside, outside int
	for y := range 30 {
		for x := range 80 {
			switch {
			case picture.RGBAAt(x, y).A == 0:
			case image.Pt(x, y).In(clip):
				inside++
			default:
				outside++
			}
		}
	}
	if inside < 30 || outside > 0 {
		t.Errorf("%d pixels inked inside the clip and %d outside", inside, outside)
	}
}
