package session

import (
	"image"
	"slices"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Navigator is a view that the artist can move around in.
type Navigator interface {
	Layout(s view.Stage, selected texture.Surface) view.Layout
	Zoom(s view.Stage) float64
	ZoomTo(s view.Stage, zoom float64, at image.Point)
	Drag(s view.Stage, start, from, to image.Point)
	Fit()
}

// Folder is what a session needs of the page that shows a folder.
type Folder interface {
	Name() string
	Location() string   // its absolute path
	Queue() *jobs.Queue // of its batches
	Reload()
	SelectAll()
	Release(done func()) // stops its work, and calls done once that has ended
}

// CheckQuery is a question for [check.Run].
type CheckQuery struct {
	State    edit.State
	Target   check.Target
	Accepted string // the IDs of the findings to skip, joined so that a query can be compared
}

// Tab is a document and how it is being looked at, or else a folder. Only a tab with a document has the rest.
type Tab struct {
	Doc    *document.Document
	Folder Folder

	// Each mode keeps its own camera.
	Mode   Mode
	Sheet  view.Sheet
	Single view.Single
	Space  view.Space
	Pair   view.Comparison
	// Material is nil until this texture, or another of its material, has been in the Material view.
	Material *material.Preview
	Inset    bool // the Surface view has the material in a corner
	ShowUVs  bool // and the outline of its mesh's UVs

	// Sketch is a small copy of a large picture, which stands in until that has been drawn once. It may be nil.
	Sketch *image.NRGBA

	Display view.Display
	Gain    float64 // of a difference
	CutsOut bool    // alpha is tested on a mesh, whatever the display says

	Selected  texture.Surface
	Selection texture.Area // as it is seen; empty for none
	Pin       *view.Texel

	// These are of the texture that shows, as of the last Follow, and zero before anything does.
	Desc      texture.Desc
	Filtering mip.Settings
	Holding   view.Holding

	// These are worked out in the background.
	Comparing document.Comparing
	Levels    jobs.LatestQuery[document.Chain, []*stats.Summary]
	Findings  jobs.LatestQuery[CheckQuery, []check.Finding]
	blurred   jobs.LatestQuery[blurKey, *texture.Texture]

	Playing   bool
	frameDue  bool // the next frame has been scheduled
	lastFrame time.Time
	seconds   float64 // into the animation

	mayUnlink   bool // the artist has agreed that edits end a recipe's link
	readingFile bool // a step through the folder is under way
	fileSteps   int  // asked for meanwhile
}

const defaultGain = 8

// NewTab returns a tab with the usual view of a document.
func NewTab(doc *document.Document) *Tab {
	t := &Tab{Doc: doc, Mode: firstMode(doc), Space: view.NewSpace(), Gain: defaultGain, Inset: true}
	t.ResetDisplay()
	return t
}

// firstMode shows a plain picture large, and anything else as a sheet.
func firstMode(doc *document.Document) Mode {
	if doc.Settings.Content >= document.Pictures && isFlat(doc.Settings.Request.Desc()) {
		return SurfaceMode
	}
	return SheetMode
}

func isFlat(d texture.Desc) bool { return view.Columns(d, 0) == 1 }

// replaceDocument keeps the view, unless that suits only the old document's shape.
func (t *Tab) replaceDocument(doc *document.Document) {
	otherShape := isFlat(t.Desc) != isFlat(doc.Settings.Request.Desc())
	t.Doc = doc
	t.mayUnlink = false
	t.Material, t.Sketch = nil, nil
	if otherShape && (t.Mode == SheetMode || t.Mode == SurfaceMode) {
		t.Mode = firstMode(doc)
	}
}

// Title returns the tab's label, with a star for unsaved edits.
func (t *Tab) Title() string {
	const longest = 48
	if t.Doc == nil {
		return t.Folder.Name()
	}
	name := wording.Shortened(t.Doc.Name(), longest)
	if t.Doc.Dirty() {
		return name + " *"
	}
	return name
}

func (t *Tab) holds(path string) bool {
	if t.Doc == nil {
		return t.Folder.Location() == path
	}
	return t.Doc.Holds(path)
}

// shows reports whether a change of a document is to be seen in the tab.
func (t *Tab) shows(doc *document.Document) bool {
	return t.Doc == doc || t.Comparing.With == doc || t.ShowsMaterial() && t.Material.Uses(doc)
}

// Untouched reports whether this is a new texture to which nothing has been done.
func (t *Tab) Untouched() bool {
	if t.Doc == nil || t.Doc.Path != "" || t.Material != nil {
		return false
	}
	return t.Doc.Settings == document.DefaultSettings() && t.Doc.UndoName() == "" && t.Doc.RedoName() == ""
}

// stopBackgroundWork stops what only the tab in front needs.
func (t *Tab) stopBackgroundWork() {
	t.Doc.DropPreview()
	t.Comparing.Stop()
	t.blurred.Stop()
	if !t.Levels.Done {
		t.Levels.Stop()
	}
	if !t.Findings.Done {
		t.Findings.Stop()
	}
}

func (t *Tab) close(done func()) {
	if t.Doc == nil {
		t.Folder.Release(done)
		return
	}
	t.stopBackgroundWork()
	t.Doc.Close(done)
}

// HasTexture reports whether the document has a texture, which the GPU may have lost.
func (t *Tab) HasTexture() bool { return t.Doc.Shown.Texture != nil }

// HasPicture reports whether there is something to draw.
func (t *Tab) HasPicture() bool { return t.Holding.Format != formats.Unknown }

// Follow keeps the view valid for the texture that now shows.
func (t *Tab) Follow(holding view.Holding) {
	t.Holding = holding
	if t.Doc.Shown.Texture == nil {
		return
	}
	d := t.Doc.Shown.Texture.Desc()
	if d.Kind != t.Desc.Kind || d.Extent(0) != t.Desc.Extent(0) {
		t.Sheet.Fit()
		t.Single.Fit()
		t.Pair.Fit()
		t.Selection = texture.Area{}
		t.Pin = nil
	}
	t.followPurpose(d.Kind, t.Doc.Now().State)
	t.Desc = d
	t.Selected = view.Clamp(d, t.Selected)
	t.dropLostMarks()
	if t.Display.Sample > holding.Samples || holding.Samples < 2 {
		t.Display.Sample = 0
	}
	t.Playing = t.Playing && t.CanPlay()
}

// followPurpose sets the views up for what the texture is for, whenever that changes.
func (t *Tab) followPurpose(kind texture.Kind, state edit.State) {
	was := t.Filtering
	t.Filtering = state.Filtering()
	purpose := t.Filtering.Purpose
	if t.Filtering.Threshold != was.Threshold {
		t.Display.Threshold = float64(t.Filtering.AlphaTest())
	}
	if t.Display.Alpha == usualAlpha(was.Purpose) { // and not the artist's own choice
		t.Display.Alpha = usualAlpha(purpose)
	}
	if purpose == was.Purpose && slices.Contains(view.Shapes(kind), t.Space.Shape) {
		return
	}
	t.Space.Lit = purpose == mip.Normal
	t.Space.ByBrightness = !state.Guess.Alpha
	t.CutsOut = purpose == mip.Cutout
	t.SetShape(view.Shapes(kind)[0])
	if t.Space.Lit && t.Space.Shape.Mesh() {
		t.Space.Shape = view.Plane
	}
}

// usualAlpha does not blend by the alpha of a normal map, which is an axis or a gloss.
func usualAlpha(p mip.Purpose) view.AlphaUse {
	if p == mip.Normal {
		return view.Ignored
	}
	return view.Blended
}

func (t *Tab) dropLostMarks() {
	if t.Desc.CheckSurface(t.Selection.Surface) != nil {
		t.Selection = texture.Area{}
	}
	if t.Pin != nil && t.Desc.CheckSurface(t.Pin.Surface) != nil {
		t.Pin = nil
	}
}
