package ui

import (
	"image"
	"time"

	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/creation"
	"github.com/texelier/texelier/internal/view"
	"github.com/texelier/texelier/internal/workspace"
	"github.com/texelier/texelier/texture"
)

type viewMode uint8

const (
	sheetMode viewMode = iota
	surfaceMode
)

// navigator is a view that the artist can move around in.
type navigator interface {
	Layout(s view.Stage, selected texture.Surface) view.Layout
	Zoom(s view.Stage) float64
	ZoomTo(s view.Stage, zoom float64, at image.Point)
	Drag(s view.Stage, start, from, to image.Point)
	Fit()
}

// tab is a document and how it is being looked at.
type tab struct {
	doc  *workspace.Document
	item *container.TabItem

	mode     viewMode
	sheet    view.Sheet
	single   view.Single
	selected texture.Surface
	display  view.Display

	desc    texture.Desc // of what shows; zero before anything does
	holding view.Holding

	playing bool
	seconds float64
	stepped time.Time
}

func openedTab(doc *workspace.Document) *tab {
	t := &tab{doc: doc}
	if view.Columns(doc.File.Desc(), 0) == 1 {
		t.mode = surfaceMode
	}
	return t
}

func (t *tab) navigator() navigator {
	if t.mode == surfaceMode {
		return &t.single
	}
	return &t.sheet
}

func (t *tab) hasPicture() bool { return t.holding.Format != formats.Unknown }

// follow keeps the view valid for the texture that now shows.
func (t *tab) follow(holding view.Holding) {
	t.holding = holding
	shown := t.doc.Shown
	if shown.Texture == nil {
		return
	}
	d := shown.Texture.Desc()
	if d.Kind != t.desc.Kind || d.Extent(0) != t.desc.Extent(0) {
		t.sheet.Fit()
		t.single.Fit()
	}
	t.desc, t.selected = d, view.Clamp(d, t.selected)
	if t.display.Sample > holding.Samples || holding.Samples < 2 {
		t.display.Sample = 0
	}
	t.playing = t.playing && t.canPlay()
}

func (t *tab) canPlay() bool { return t.hasPicture() && t.doc.Shown.Animation != creation.NoAnimation }

func (t *tab) togglePlay() {
	t.playing, t.stepped = !t.playing && t.canPlay(), time.Now()
}

func (t *tab) step() {
	const longest = 250 * time.Millisecond // so that time spent in another tab is no jump
	t.seconds += min(time.Since(t.stepped), longest).Seconds()
	t.stepped = time.Now()
	t.doc.Animate(t.seconds)
}

func (t *tab) stepLevel(by int) { t.selected = view.AtLevel(t.desc, t.selected, t.selected.Level+by) }

func (t *tab) stepColumn(by int) {
	count := view.Columns(t.desc, t.selected.Level)
	t.selectColumn((view.Column(t.desc, t.selected) + by + count) % count)
}

func (t *tab) selectColumn(column int) { t.selected = view.SurfaceAt(t.desc, t.selected.Level, column) }

func (t *tab) solo(c formats.Channel) {
	t.display.Solo, t.display.Channel = !t.display.Solo || t.display.Channel != c, c
}

// levelScale returns how many texels of level 0 one texel of the level on show
// spans, so that 100% means one of its texels to a pixel.
func (t *tab) levelScale() float64 {
	if t.mode == sheetMode {
		return 1
	}
	e := t.desc.Extent(t.selected.Level)
	return float64(max(t.desc.Width, t.desc.Height)) / float64(max(e.Width, e.Height))
}
