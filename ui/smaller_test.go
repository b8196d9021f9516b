package ui

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/compare"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// compareGrain opens a grainy ramp on the Compare page.
func (d *desk) compareGrain(name string, f formats.Format) *session.Tab {
	random := rand.New(rand.NewPCG(1, 2))
	grain := sample.Draw(d.t, sample.Flat(f, 64, 64), func(_ texture.Surface, x, y int) formats.RGBA {
		n := random.IntN(24)
		return sample.Byte(120+x/2+n, 60+y/2+n, 50+n+random.IntN(3), 255)
	})
	return d.showOnSidePage(d.write(name, grain), session.ComparePage)
}

func (d *desk) untilTrial(tab *session.Tab, f formats.Format) (trial document.Trial) {
	d.t.Helper()
	d.until(f.String()+" is measured", func() (known bool) {
		trial, known = tab.Comparing.Trial(f)
		return known
	})
	return trial
}

func (d *desk) slideRDO(to float64) {
	sliders := allOf[*widgets.Slider](d.side.Root)
	sliders[slices.IndexFunc(sliders, func(s *widgets.Slider) bool { return s.Max == formats.MaxRDO })].SetValue(to)
}

func (d *desk) stored(tab *session.Tab) []byte {
	d.settle()
	return sample.Stored(d.t, tab.Doc.Now().State.Texture)
}

func TestTheSliderTradesQualityForZippedSize(t *testing.T) {
	for _, source := range []formats.Format{rgba8, formats.BC7Unorm} {
		d := newDesk(t)
		tab := d.compareGrain("a.dds", source)
		plain := d.untilTrial(tab, formats.BC7Unorm)
		d.slideRDO(70)
		smaller := d.untilTrial(tab, formats.BC7Unorm)
		if smaller.Zipped > plain.Zipped*9/10 || smaller.Error.PSNR() >= plain.Error.PSNR() {
			t.Errorf("%v goes from %+v to %+v", source, plain, smaller)
		}
		d.untilSideRow("BC7", "4 KiB", memory.Size(smaller.Zipped), smaller.Error.Decibels())
		d.until("it says what is saved", func() bool { return strings.Contains(textOf(d.side.Root), "%), ") })

		shown := sample.Stored(t, tab.Comparing.B)
		d.press("Use this format")
		if !bytes.Equal(d.stored(tab), shown) || tab.Doc.Settings.Encoding.RDO != 70 {
			t.Errorf("%v does not become what showed as B", source)
		}
		d.menu("Undo")
		d.until("the slider follows", func() bool { return tab.Comparing.RDO == 0 })
	}
}

func TestAClickOnThePlotComparesWithThatFormat(t *testing.T) {
	d := newDesk(t)
	tab := d.compareGrain("a.ktx2", rgba8)
	plot := allOf[*compare.Plot](d.side.Root)[0]
	d.until("every candidate is a point", func() bool { return len(plot.Points()) == len(tab.Comparing.Offered()) })
	for _, f := range []formats.Format{formats.ASTC6x6Unorm, formats.UASTCUnorm, formats.ETC1SUnorm} {
		if slices.Contains(tab.Comparing.Offered(), f) != f.CanEncode() {
			t.Errorf("a KTX2 is offered %v", tab.Comparing.Offered())
		}
	}
	for _, point := range plot.Points() {
		plot.Tapped(&fyne.PointEvent{Position: plot.PlaceOf(point)})
		d.until("B is "+point.Format.String(), func() bool { return tab.Comparing.B.Desc().Format == point.Format })
	}
}

func TestPaintingWithRDOChangesOnlyTheTouchedBlock(t *testing.T) {
	d := newDesk(t)
	tab := d.compareGrain("a.dds", rgba8)
	d.slideRDO(70)
	d.press("Use this format")
	d.press("Surface")
	before := d.stored(tab)
	d.paintDot()
	const block = 16 // bytes; the dot is in the first
	after := d.stored(tab)
	if bytes.Equal(after[:block], before[:block]) || !bytes.Equal(after[block:], before[block:]) {
		t.Error("not just the first block has changed")
	}
}
