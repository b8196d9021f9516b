package ui

import (
	"flag"
	"image"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/actions"
	"github.com/texelier/texelier/ui/internal/picker"
	"github.com/texelier/texelier/ui/internal/widgets"
)

var monkeySeeds = flag.Uint64("monkeys", 2, "how many runs of random actions to make")

// Every menu and control is used in random order, while earlier work is still under way. Nothing may panic or hang.
func TestRandomActions(t *testing.T) {
	for seed := range *monkeySeeds {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			t.Cleanup(panics.Observe(func(e *panics.Error) { t.Errorf("%v\n%s", e, e.Stack) }))
			d := newDesk(t)
			random := rand.New(rand.NewPCG(seed, 8))
			files := []string{
				d.dir,
				d.solid("p1.png", sample.Flat(rgba8, 8, 6), red),
				d.solid("p2.png", sample.Flat(rgba8, 8, 6), blue),
				d.rock(".png"),
				d.writeText("quad.obj", quadOBJ),
			}
			for i, f := range monkeyFormats {
				made := sample.Noise(t, sample.Shape(f, random), random)
				if made.Desc().Kind == texture.Kind2D {
					made.Meta.Flip = texture.Flip(random.IntN(4))
				}
				files = append(files, d.write(strconv.Itoa(i)+".ktx2", made))
			}
			d.pick = func(r picker.Request, chosen func([]string)) {
				path := files[random.IntN(len(files))]
				if r.Save || r.Directory {
					path = d.path("out" + strconv.Itoa(random.IntN(3)))
				}
				if r.Save {
					path += r.Endings[0]
				}
				chosen([]string{path})
			}
			for range 500 {
				d.act(random)
				rest := time.Now().Add(time.Duration(random.IntN(12)) * time.Millisecond)
				d.until("a moment has passed", func() bool { return time.Now().After(rest) })
			}
			for _, tab := range d.session.Tabs() {
				if tab.Doc != nil {
					tab.Playing = false
					d.until("the work ends", tab.Doc.Idle)
				}
			}
		})
	}
}

var monkeyFormats = []formats.Format{
	rgba8, formats.BC1Unorm, formats.BC7SRGB, formats.BC5Snorm,
	formats.R16G16B16A16Float, formats.ETC2RGBAUnorm, formats.R8Unorm,
}

func (d *desk) act(random *rand.Rand) {
	lines := slices.DeleteFunc(actions.Available(d.menus.Menus), func(a *actions.Action) bool {
		return a.Label == "Quit" || a.Label == "All, as a Folder" || a.Label == "Light Theme"
	})
	point := func() image.Point { return image.Pt(random.IntN(700), random.IntN(540)) }
	switch n := random.IntN(20); {
	case d.hasDialog() && n < 4:
		d.Canvas().Overlays().Top().Hide()
	case d.hasDialog() || n < 8:
		d.poke(random)
	case n < 11:
		d.drag(point(), point(), point())
	case n < 12:
		d.viewport.MouseMoved(&desktop.MouseEvent{PointEvent: d.pointAt(point())})
		d.viewport.ZoomBy(float64(random.IntN(13) - 6))
	case len(d.session.Tabs()) > 4:
		d.session.Close(d.session.Tabs()[0])
	default:
		d.menus.Perform(lines[random.IntN(len(lines))])
	}
}

// poke uses any control that shows.
func (d *desk) poke(random *rand.Rand) {
	var uses []func()
	for _, o := range d.reachable() {
		switch o := o.(type) {
		case *widgets.Slider:
			uses = append(uses, func() { o.OnChanged(o.Min + random.Float64()*(o.Max-o.Min)*0.6) })
		case *widgets.Field:
			uses = append(uses, func() {
				o.SetText([]string{"0", "1", "3", "6", "12", "64", "0,5", "-1", "x", "2x2"}[random.IntN(10)])
				o.FocusLost()
			})
		case interface{ SetSelectedIndex(int) }:
			uses = append(uses, func() { o.SetSelectedIndex(random.IntN(5)) })
		case fyne.Tappable:
			uses = append(uses, func() { o.Tapped(&fyne.PointEvent{}) })
		}
	}
	if len(uses) > 0 {
		uses[random.IntN(len(uses))]()
	}
}
