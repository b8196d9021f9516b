package view

import (
	"image"
	"slices"
	"testing"

	"github.com/texelier/texelier/texture"
)

func withOneLevel(s Stage) Stage {
	s.Desc.Levels = 1
	return s
}

// wholeCells returns where each surface lies that shows wholly.
func wholeCells(l Layout) map[texture.Surface]image.Rectangle {
	cells := map[texture.Surface]image.Rectangle{}
	for _, q := range l.Quads {
		if q.Rect.Pixels() == q.Clip {
			cells[q.Surface] = q.Clip
		}
	}
	return cells
}

func TestCellsInReadingOrderFillTheView(t *testing.T) {
	for name, c := range map[string]struct {
		stage Stage
		cells int
	}{
		"cube":       {withOneLevel(stageOf(texture.KindCube, 64, 64, 1, 1)), 6},
		"cube array": {withOneLevel(stageOf(texture.KindCube, 64, 64, 1, 4)), 24},
		"array":      {withOneLevel(stageOf(texture.Kind2D, 64, 32, 1, 10)), 10},
		"volume":     {withOneLevel(stageOf(texture.KindVolume, 64, 64, 64, 1)), 64},
		"chain":      {stageOf(texture.Kind2D, 256, 256, 1, 1), 9},
	} {
		cells := wholeCells(new(Sheet).Layout(c.stage, texture.Surface{}))
		pixels := 0
		for _, r := range cells {
			pixels += r.Dx() * r.Dy()
		}
		percent := 100 * pixels / (c.stage.Size.X * c.stage.Size.Y)
		if len(cells) != c.cells || percent < 45 {
			t.Errorf("%s: %d cells take %d%% of the view", name, len(cells), percent)
		}
	}
}

func TestSliceGridFitsTheSelectedLevelAndNamesEachCell(t *testing.T) {
	sheet := Sheet{SliceGrid: true}
	s := stageOf(texture.KindVolume, 64, 64, 256, 1)
	for level := range s.Desc.Levels {
		l := sheet.Layout(s, SurfaceAt(s.Desc, level, 0))
		want := Columns(s.Desc, level)
		if len(wholeCells(l)) != want || l.Quads[0].Surface.Level != level || len(l.Labels) != want+1 {
			t.Fatalf("level %d has %d whole cells and %d labels", level, len(wholeCells(l)), len(l.Labels))
		}
		for i := 1; i < want; i++ {
			before, label := l.Labels[i-1], l.Labels[i]
			if label.At.Y == before.At.Y && label.At.X-before.At.X < s.textWidth(label.Text) {
				t.Fatalf("level %d: %q runs into %q", level, before.Text, label.Text)
			}
		}
	}
}

func TestZoomingASliceGridKeepsItsLevelAndTheTexelUnderThePointer(t *testing.T) {
	sheet := Sheet{SliceGrid: true}
	s := stageOf(texture.KindVolume, 64, 64, 64, 1)
	selected := SurfaceAt(s.Desc, 2, 5)
	before := sheet.Layout(s, selected).Quads[5]
	pointer := before.Clip.Min.Add(before.Clip.Size().Div(5))
	sheet.ZoomTo(s, 4*sheet.Zoom(s), pointer)
	after, _ := sheet.Layout(s, selected).At(pointer)
	e := s.Desc.Extent(2)
	sameTexel := after.Surface == selected && after.Texel(e, pointer) == before.Texel(e, pointer)
	if !sameTexel || after.Rect.W <= before.Rect.W {
		t.Errorf("%+v became %+v", before, after)
	}
}

func TestAGridOfTooManySlicesScrollsDown(t *testing.T) {
	sheet := Sheet{SliceGrid: true}
	s := stageOf(texture.KindVolume, 64, 64, 2048, 1)
	sheet.Pan(s, image.Pt(0, -1e6))
	quads := sheet.Layout(s, texture.Surface{}).Quads
	across, _ := sheet.Overflows(s)
	if last := quads[len(quads)-1].Surface; across || len(quads) > 50 || last.Slice != 2047 {
		t.Errorf("at the end there are %d cells, the last %+v", len(quads), last)
	}
}

func TestSlicesStandUnderThoseThatTheyCover(t *testing.T) {
	for _, depth := range []int{8, 5, 12} {
		s := stageOf(texture.KindVolume, 16, 16, depth, 1)
		cells := wholeCells(new(Sheet).Layout(s, texture.Surface{}))
		for surface := range s.Desc.Surfaces() {
			count := s.Desc.Extent(surface.Level).Depth
			first := cells[texture.Surface{Slice: surface.Slice * depth / count}]
			last := cells[texture.Surface{Slice: divideUp((surface.Slice+1)*depth, count) - 1}]
			if r := cells[surface]; r.Empty() || r.Min.X < first.Min.X || r.Max.X > last.Max.X {
				t.Errorf("of %d slices, %+v is at %v, not under %v to %v", depth, surface, r, first, last)
			}
		}
	}
}

func TestEveryLevelOfADeepVolumeStaysInSight(t *testing.T) {
	var sheet Sheet
	s := stageOf(texture.KindVolume, 64, 64, 2048, 1)
	selected := texture.Surface{Slice: 1234}
	sheet.Reveal(s, selected)
	quads := sheet.Layout(s, selected).Quads
	for level := range s.Desc.Levels {
		want := AtLevel(s.Desc, selected, level)
		if !slices.ContainsFunc(quads, func(q Quad) bool { return q.Surface == want }) {
			t.Errorf("%+v is not in sight", want)
		}
	}
}
