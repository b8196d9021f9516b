package ui

import (
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/colour"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// tipped returns the button whose tooltip has a name.
func (d *desk) tipped(name string) *widgets.Button {
	d.t.Helper()
	for _, b := range allOf[*widgets.Button](d.Content()) {
		if b.Tip.Name == name {
			return b
		}
	}
	d.t.Fatalf("no button has the tooltip %q", name)
	return nil
}

// tapPad taps the nth of the colour picker's square and bars, at a place from 0 to 1 rightwards and upwards.
func (d *desk) tapPad(n int, x, y float32) {
	pad := allOf[*colour.Pad](d.side.Root)[n]
	pad.Tapped(&fyne.PointEvent{Position: fyne.NewPos(x*pad.Size().Width, (1-y)*pad.Size().Height)})
}

// editPageField returns the field of the side panel that holds a text.
func (d *desk) editPageField(text string) *widgets.Field {
	d.t.Helper()
	for _, field := range allOf[*widgets.Field](d.side.Root) {
		if field.Text == text {
			return field
		}
	}
	d.t.Fatalf("no field holds %q", text)
	return nil
}

func (d *desk) wantColour(want [4]float64) {
	d.t.Helper()
	got := d.session.Tools.Colour
	if !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
		d.t.Fatalf("the colour is %v, want %v", got, want)
	}
}

func TestEachToolHasATooltipWithItsKeyWhichIsNoDialog(t *testing.T) {
	d := newDesk(t)
	for tool := range session.ToolCount {
		button := d.tipped(tool.String())
		button.MouseIn(&desktop.MouseEvent{})
		d.until("the tip shows", func() bool { return showsText(d.tooltips.Root, tool.String()) })
		if key := string(tool.Key() - 'a' + 'A'); !showsText(d.tooltips.Root, key) || d.hasDialog() {
			t.Errorf("the tip of %v lacks %s, or is a dialog", tool, key)
		}
		button.Tapped(&fyne.PointEvent{})
		if d.session.Tools.Tool != tool || showsText(d.tooltips.Root, tool.String()) {
			t.Errorf("a click on %v picks %v, or leaves the tip", tool, d.session.Tools.Tool)
		}
	}
	if d.session.Page() != session.EditPage {
		t.Error("the tool's settings do not show")
	}
}

func TestThePickedColourPaintsAndIsRemembered(t *testing.T) {
	d := newDesk(t)
	d.show(d.solid("a.dds", sample.Flat(rgba8, 8, 8), red))
	d.tipped("Colour").Tapped(&fyne.PointEvent{})
	d.tapPad(0, 0, 0) // black, which must not lose the hue that follows
	d.tapPad(1, 0, 2.0/3)
	d.tapPad(0, 2, 2)
	d.paintDot()
	if got := d.texel(top, 2, 2); got != blue8 {
		t.Errorf("it paints %v", got)
	}
	d.editPageField("#0000ffff").SetText("#ff8000")
	d.tapPad(2, 0, 0.5)
	d.wantColour([4]float64{1, 128.0 / 255, 0, 0.5})
	d.editPageField("0.502").SetText("0.25")
	d.wantColour([4]float64{1, 0.25, 0, 0.5})

	for _, b := range allOf[*widgets.Button](d.side.Root) {
		if b.Text == "" && b.Icon == nil {
			b.Tapped(&fyne.PointEvent{})
		}
	}
	d.wantColour([4]float64{0, 0, 1, 1})
	sample.Check(t, d.session.Prefs.Wait())
	if kept := session.LoadPreferences(d.session.Prefs.Home).RecentColours; len(kept) != 1 {
		t.Errorf("the next run has %v", kept)
	}
}

func TestIntensityTakesAFloatColourAboveOne(t *testing.T) {
	d := newDesk(t)
	d.show(d.solid("a.dds", sample.Flat(formats.R16G16B16A16Float, 8, 8), red))
	d.menu("Picker")
	allOf[*widgets.Slider](d.side.Root)[0].OnChanged(3)
	d.wantColour([4]float64{8, 0, 8, 1})
	d.tapPad(1, 0, 1.0/3)
	d.wantColour([4]float64{0, 8, 0, 1})

	d.session.Tools.Colour = [4]float64{math.NaN(), math.Inf(1), -1, 1} // as a texture may have
	d.paintDot()
	if recent := d.session.Prefs.RecentColours; len(recent) > 0 {
		t.Errorf("it remembers %v", recent)
	}
	d.tapPad(0, 0, 0)
	d.wantColour([4]float64{0, 0, 0, 1})
}

func TestTheToolbarFitsOneRowInEveryMode(t *testing.T) {
	d := newDesk(t)
	array, cube, volume := sample.Flat(rgba8, 8, 8), sample.Flat(rgba8, 8, 8), sample.Flat(rgba8, 8, 8)
	array.Layers, array.Levels = 12, 2
	cube.Kind = texture.KindCube
	volume.Kind, volume.Depth = texture.KindVolume, 64
	height := d.toolbar.Root.Size().Height
	for name, desc := range map[string]texture.Desc{"array.dds": array, "cube.dds": cube, "volume.dds": volume} {
		tab := d.show(d.solid(name, desc, red))
		tab.Display.Exposure = -10.5
		tab.Pair.Pairing = view.Flipping
		for mode := range session.ModeCount {
			d.tipped(mode.String()).Tapped(&fyne.PointEvent{})
			middle := allOf[*container.Scroll](d.toolbar.Root)[0]
			needs, has := middle.Content.MinSize().Width, middle.Size().Width
			if needs > has || d.toolbar.Root.MinSize().Height != height {
				t.Errorf("%s in %v needs %v of %v, or another height", name, mode, needs, has)
			}
		}
	}
	for _, b := range allOf[*widgets.Button](d.side.Root)[:session.CheckPage+1] {
		if b.Size().Width < b.MinSize().Width {
			t.Errorf("%s is clipped", b.Text)
		}
	}
}

func TestTheFirstFrameLiesWhereTheViewportWill(t *testing.T) {
	d := newDesk(t)
	margins := viewportMargins(&d.session.Prefs)
	place := fyne.CurrentApp().Driver().AbsolutePositionForObject
	at := place(d.viewport).Subtract(place(d.Content()))
	beyond := d.Canvas().Size().Subtract(d.viewport.Size()).SubtractWidthHeight(at.X, at.Y)
	const menus = 22 // which the test driver does not draw
	got := []float32{at.X, at.Y + menus, beyond.Width, beyond.Height}
	want := []float32{margins.LeftPadding, margins.TopPadding, margins.RightPadding, margins.BottomPadding}
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1 }) {
		t.Errorf("the viewport's margins are %v, and the first frame's %v", got, want)
	}
}
