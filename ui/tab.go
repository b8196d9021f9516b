package ui

import (
	"image"
	"slices"
	"time"

	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
	"github.com/texelier/texelier/ui/internal/app/document"
)

type viewMode uint8

const (
	sheetMode viewMode = iota
	surfaceMode
	spaceMode
	compareMode
)

func (m viewMode) String() string { return [...]string{"Sheet", "Surface", "3D", "Compare"}[m] }

// navigator is a view that the artist can move around in.
type navigator interface {
	Layout(s view.Stage, selected texture.Surface) view.Layout
	Zoom(s view.Stage) float64
	ZoomTo(s view.Stage, zoom float64, at image.Point)
	Drag(s view.Stage, start, from, to image.Point)
	Fit()
}

// tab is a document and how it is being looked at, or else a folder.
type tab struct {
	doc    *document.Document
	folder *folderPage
	item   *container.TabItem

	mode      viewMode
	sheet     view.Sheet
	single    view.Single
	space     view.Space
	pair      view.Comparison
	gain      float64 // of a difference
	display   view.Display
	cutsOut   bool // alpha is tested on a mesh, whatever the display says
	selected  texture.Surface
	selection texture.Area // as it is seen; empty for none
	pin       *view.Texel
	unlinks   bool // the artist has agreed that edits end a recipe's link

	desc      texture.Desc // of what shows; zero before anything does
	filtering mip.Settings
	holding   view.Holding

	comparing document.Comparing
	levels    document.LatestQuery[document.Chain, []*stats.Summary]
	findings  document.LatestQuery[checking, []check.Finding]

	playing, ticking bool
	seconds          float64
	stepped          time.Time
	stepsAsked       int // through the folder, while a file is being read
	stepping         bool
}

func newTab(doc *document.Document) *tab {
	t := &tab{doc: doc, space: view.NewSpace(), gain: 8}
	resetDisplay(t)
	if doc.Settings.Content >= document.Pictures && view.Columns(doc.Settings.Request.Desc(), 0) == 1 {
		t.mode = surfaceMode
	}
	return t
}

func (t *tab) title() string {
	switch {
	case t.doc == nil:
		return t.folder.Name()
	case t.doc.Dirty():
		return shortened(t.doc.Name(), 48) + " *"
	}
	return shortened(t.doc.Name(), 48)
}

func (t *tab) untouched() bool {
	return t.doc != nil && t.doc.Path == "" && t.doc.Settings == document.DefaultSettings() && t.doc.UndoName()+t.doc.RedoName() == ""
}

// rest stops what only the tab in front needs.
func (t *tab) rest() {
	t.doc.DropPreview()
	t.comparing.Stop()
	if !t.levels.Done {
		t.levels.Stop()
	}
	if !t.findings.Done {
		t.findings.Stop()
	}
}

func (t *tab) close(done func()) {
	if t.doc == nil {
		t.folder.close(done)
		return
	}
	t.rest()
	t.doc.Close(done)
}

func (t *tab) navigator() navigator {
	return [...]navigator{sheetMode: &t.sheet, surfaceMode: &t.single, spaceMode: &t.space, compareMode: &t.pair}[t.mode]
}

func (t *tab) hasPicture() bool { return t.holding.Format != formats.Unknown }

// follow keeps the view valid for the texture that now shows.
func (t *tab) follow(holding view.Holding) {
	t.holding = holding
	if t.doc.Shown.Texture == nil {
		return
	}
	d, state := t.doc.Shown.Texture.Desc(), t.doc.Now().State
	if d.Kind != t.desc.Kind || d.Extent(0) != t.desc.Extent(0) {
		t.sheet.Fit()
		t.single.Fit()
		t.pair.Fit()
		t.selection, t.pin = texture.Area{}, nil
	}
	t.followPurpose(d.Kind, state)
	t.desc, t.selected = d, view.Clamp(d, t.selected)
	t.dropLostMarks()
	if t.display.Sample > holding.Samples || holding.Samples < 2 {
		t.display.Sample = 0
	}
	t.playing = t.playing && t.canPlay()
}

// followPurpose sets the views up for what the texture is for, whenever that changes.
func (t *tab) followPurpose(kind texture.Kind, state edit.State) {
	was := t.filtering
	if t.filtering = state.Filtering(); t.filtering.Threshold != was.Threshold {
		t.display.Threshold = float64(t.filtering.AlphaTest())
	}
	if t.display.Alpha == usualAlpha(was.Purpose) { // and not the artist's own choice
		t.display.Alpha = usualAlpha(t.filtering.Purpose)
	}
	if t.filtering.Purpose == was.Purpose && slices.Contains(view.Shapes(kind), t.space.Shape) {
		return
	}
	t.space.Lit, t.cutsOut, t.space.ByBrightness = t.filtering.Purpose == mip.Normal, t.filtering.Purpose == mip.Cutout, !state.Guess.Alpha
	if setShape(t, view.Shapes(kind)[0]); t.space.Lit && t.space.Shape.Mesh() {
		t.space.Shape = view.Plane
	}
}

func (t *tab) dropLostMarks() {
	if t.desc.CheckSurface(t.selection.Surface) != nil {
		t.selection = texture.Area{}
	}
	if t.pin != nil && t.desc.CheckSurface(t.pin.Surface) != nil {
		t.pin = nil
	}
}

// area returns the selection if it is on the selected surface, and otherwise all of that.
func (t *tab) area() texture.Area {
	if t.hasSelection() {
		return t.selection
	}
	return t.desc.Whole(t.selected)
}

func (t *tab) hasSelection() bool { return !t.selection.Empty() && t.selection.Surface == t.selected }

func (t *tab) shows(shape view.Shape) bool { return t.mode == spaceMode && t.space.Shape == shape }

func (t *tab) animates() bool { return t.doc.Shown.Animation != creation.NoAnimation }

func (t *tab) canPlay() bool {
	return t.hasPicture() && (t.animates() || t.desc.Layers > 1 || t.desc.Depth > 1 && !t.shows(view.Cloud))
}

func (t *tab) togglePlay() {
	if t.playing, t.stepped = !t.playing && t.canPlay(), time.Now(); t.playing && !t.animates() && t.mode == sheetMode {
		t.mode = surfaceMode
	}
}

func (t *tab) interval() time.Duration {
	if t.animates() {
		return time.Second / 60
	}
	return time.Second / 12
}

// step moves an animation on, or turns a page of a flipbook.
func (t *tab) step() {
	const longest = 250 * time.Millisecond // so that time spent in another tab is no jump
	t.seconds += min(time.Since(t.stepped), longest).Seconds()
	if t.stepped = time.Now(); t.animates() {
		t.doc.Animate(t.seconds)
	} else {
		t.stepColumn(t.desc.Faces() / t.columnStride())
	}
}

func (t *tab) stepLevel(by int) { t.selected = view.AtLevel(t.desc, t.selected, t.selected.Level+by) }

// columnStride is how many surfaces the view shows as one.
func (t *tab) columnStride() int {
	if t.mode != spaceMode {
		return 1
	}
	return t.desc.Faces() * t.desc.Extent(t.selected.Level).Depth
}

// column returns which face, slice or layer shows, of how many.
func (t *tab) column() (at, count int) {
	if t.shows(view.Slice) {
		return t.space.SliceIndex(t.desc.Extent(t.selected.Level))
	}
	return view.Column(t.desc, t.selected) / t.columnStride(), view.Columns(t.desc, t.selected.Level) / t.columnStride()
}

func (t *tab) stepColumn(by int) {
	if t.shows(view.Slice) {
		t.space.StepSlice(t.desc.Extent(t.selected.Level), by)
		return
	}
	count := view.Columns(t.desc, t.selected.Level)
	t.selected = view.SurfaceAt(t.desc, t.selected.Level, ((view.Column(t.desc, t.selected)+by*t.columnStride())%count+count)%count)
}

// levelScale returns how many texels of level 0 one texel of the level on show
// spans, so that 100% means one of its texels to a pixel.
func (t *tab) levelScale() float64 {
	if t.mode == sheetMode || t.mode == spaceMode && !t.space.Shape.Flat() {
		return 1
	}
	e := t.desc.Extent(t.selected.Level)
	return float64(max(t.desc.Width, t.desc.Height)) / float64(max(e.Width, e.Height))
}

// nudge moves the pinned texel as it is seen, or pins the middle one.
func (t *tab) nudge(by image.Point) {
	e := t.desc.Extent(t.selected.Level)
	pin := view.Texel{Surface: t.selected, At: image.Pt(e.Width/2, e.Height/2)}
	if t.pin != nil {
		pin, e = *t.pin, t.desc.Extent(t.pin.Surface.Level)
		flip := t.doc.Shown.Texture.Meta.Flip
		if moved := flip.Mirror(flip.Mirror(pin.Rect(), e).Add(by), e); moved.In(e.Bounds()) {
			pin.At = moved.Min
		}
	}
	t.pin = &pin
}

// stretch sets the black and white points from the selected level, once that has been measured.
func (t *tab) stretch() {
	if s := t.summary(); s != nil {
		t.display.Stretch(t.holding.Format, s.Min, s.Max)
	}
}

func (t *tab) summary() *stats.Summary {
	if t.selected.Level < len(t.levels.Value) {
		return t.levels.Value[t.selected.Level]
	}
	return nil
}
