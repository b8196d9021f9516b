package ui

import (
	"image"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
)

// middleOfCell returns the middle of a surface that shows in the viewport.
func (d *desk) middleOfCell(s texture.Surface) image.Point {
	d.t.Helper()
	for _, q := range d.layout().Quads {
		if r := q.Rect.Pixels(); q.Surface == s {
			return r.Min.Add(r.Size().Div(2))
		}
	}
	d.t.Fatalf("%+v does not show", s)
	return image.Point{}
}

func (d *desk) countWholeCells(level int) (count int) {
	for _, q := range d.layout().Quads {
		if q.Surface.Level == level && q.Rect.Pixels() == q.Clip {
			count++
		}
	}
	return count
}

func (d *desk) showDeepVolume() *session.Tab {
	desc := texture.Desc{
		Kind: texture.KindVolume, Width: 16, Height: 16, Depth: 64, Layers: 1, Levels: 7, Format: rgba8,
	}
	d.Resize(fyne.NewSize(1280, 720))
	return d.show(d.solid("fog.dds", desc, blue))
}

func TestWalkSeeAll64SlicesOfAVolumeAndOpenThe40th(t *testing.T) {
	d := newDesk(t)
	tab := d.showDeepVolume()
	d.menu("All Slices")
	if got := d.countWholeCells(0); got != 64 {
		t.Fatalf("%d slices show", got)
	}
	fortieth := texture.Surface{Slice: 39}
	at := d.pointAt(d.middleOfCell(fortieth))
	d.viewport.DoubleTapped(&at)
	if tab.Mode != session.SurfaceMode || tab.Selected != fortieth {
		t.Errorf("the %v view shows %+v", tab.Mode, tab.Selected)
	}
}

func TestTheSliceGridStepsThroughLevelsAndTakesPaint(t *testing.T) {
	d := newDesk(t)
	d.showDeepVolume()
	d.Canvas().OnTypedRune()('o')
	d.typeKey(fyne.KeyPageDown)
	if got := d.countWholeCells(1); got != 32 || len(d.layout().Quads) != 32 {
		t.Fatalf("%d slices of level 1 show, among %d cells", got, len(d.layout().Quads))
	}
	slice := sample.Level(1)
	slice.Slice = 20
	d.session.Tools.Size = 4
	d.menu("Pencil")
	d.drag(d.middleOfCell(slice))
	if got := d.texel(slice, 4, 4); got != ink8 {
		t.Errorf("the slice has %v", got)
	}
}

func TestAStrokeRunsAcrossACubesCrossAsOneStep(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("sky.dds", sample.Cube(rgba8, 16, 1), blue))
	d.menu("3D")
	d.menu(view.Cross.String())
	d.session.Tools.Size = 4
	d.menu("Pencil")
	var row []texture.Surface
	for _, face := range []texture.Face{texture.NegativeX, texture.PositiveZ, texture.PositiveX, texture.NegativeZ} {
		row = append(row, texture.Surface{Subresource: texture.Subresource{Face: face}})
	}
	d.drag(d.middleOfCell(row[0]), d.middleOfCell(row[3]))
	for _, face := range row {
		if got := d.texel(face, 8, 8); got != ink8 {
			t.Errorf("%v has %v", face.Face, got)
		}
	}
	tab.Doc.Undo()
	for _, face := range row {
		if got := d.texel(face, 8, 8); got != blue8 {
			t.Errorf("after one undo, %v has %v", face.Face, got)
		}
	}
}
