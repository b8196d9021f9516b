package ui

import (
	"fmt"
	"image"
	"path/filepath"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// folderPage is a tab's grid of thumbnails, with the batches beside it.
type folderPage struct {
	*browse.Folder
	w     *window
	queue *document.Queue

	root    *fyne.Container
	grid    *widget.GridWrap
	filter  *field
	where   *widget.Label
	empty   *widget.Label
	batches *batchPanel
	cells   []*folderCell
}

func newFolderPage(w *window, path string) *folderPage {
	if w.cards == nil {
		w.cards = browse.NewCards(wholeFrames(w.gpu.NewViewer()))
	}
	p := &folderPage{w: w, filter: newField(), where: widget.NewLabel(""), empty: widget.NewLabel("")}
	p.queue = document.NewQueue(w.post, w.refresh, w.failed)
	p.where.Truncation = fyne.TextTruncateEllipsis
	p.grid = widget.NewGridWrap(func() int { return len(p.Shown) }, func() fyne.CanvasObject { return newFolderCell(p) },
		func(index widget.GridWrapItemID, o fyne.CanvasObject) { o.(*folderCell).show(index) })
	p.filter.PlaceHolder, p.filter.OnChanged = "Filter: name, bc7, 1024, cube, normal…", func(text string) { p.SetFilter(text) }
	p.batches = newBatchPanel(p)
	up := newButton(w.status.hint, "", theme.MoveUpIcon(), "The folder above (Backspace)", func() { p.enter(filepath.Dir(p.Path)) })
	p.root = container.NewBorder(nil, nil, nil, p.batches.root, container.NewBorder(
		inset(2, 4, container.NewBorder(nil, nil, up, withWidth(280, p.filter), p.where)), nil, nil, nil,
		container.NewStack(inset(0, 4, p.grid), container.NewCenter(p.empty))))
	p.Folder = browse.Open(w.host, path, p.changed)
	return p
}

// wholeFrames draws one frame at a time, to its end, and keeps no file's tiles.
func wholeFrames(viewer *render.Viewer) func(*image.RGBA, view.Frame) error {
	var turn sync.Mutex
	return func(dst *image.RGBA, f view.Frame) (err error) {
		turn.Lock()
		defer turn.Unlock()
		defer viewer.Release()
		for complete := false; !complete && err == nil; {
			complete, err = viewer.Draw(dst, f, func() bool { return true })
		}
		return err
	}
}

func (p *folderPage) changed() {
	p.grid.Refresh()
	p.w.refresh()
}

func (p *folderPage) enter(path string) {
	p.Close()
	p.Folder = browse.Open(p.w.host, path, p.changed)
	p.filter.set("")
	p.grid.ScrollToTop()
	p.w.retitle(p.w.front)
	p.changed()
}

func (p *folderPage) open(index int) {
	path := filepath.Join(p.Path, p.Shown[index].Name)
	if p.Shown[index].Folder {
		p.enter(path)
		return
	}
	p.w.openThen([]string{path}, func() { go p.w.stepper.Around(path) })
}

func (p *folderPage) pick(index int, how browse.Picking) {
	p.Pick(index, how)
	p.changed()
}

func (p *folderPage) selectAll() {
	if len(p.Shown) > 0 {
		p.Pick(0, browse.Only)
		p.pick(len(p.Shown)-1, browse.Range)
	}
}

// key reports whether the grid has a use for it.
func (p *folderPage) key(k key) bool {
	columns := max(p.grid.ColumnCount(), 1)
	by, moves := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: -columns, fyne.KeyDown: columns}[k.name]
	switch at := p.Anchor(); {
	case k.name == fyne.KeyBackspace:
		p.enter(filepath.Dir(p.Path))
	case k.name == fyne.KeyEscape:
		clear(p.Selected)
		p.changed()
	case len(p.Shown) == 0:
		return false
	case k.name == fyne.KeyReturn:
		p.open(max(at, 0))
	case moves:
		to := min(max(at+by, 0), len(p.Shown)-1) * min(at+1, 1)
		p.pick(to, browse.Only)
		p.grid.ScrollTo(to)
	default:
		return false
	}
	return true
}

func (p *folderPage) show() {
	setText(p.where, p.Path)
	text := ""
	switch {
	case p.Err != nil:
		text = sentence(p.Err)
	case len(p.Shown) == 0 && p.Filter != "":
		text = "Nothing here matches the filter."
	case len(p.Shown) == 0 && p.Listings > 0:
		text = "There are no textures or pictures in this folder."
	}
	if p.empty.Text != text {
		p.empty.SetText(text)
		p.root.Refresh()
	}
	p.batches.show()
}

func (p *folderPage) summary() string {
	text := plural(len(p.Shown), "item")
	if paths, selected := p.Chosen(); selected {
		text += fmt.Sprintf(", %d selected", len(paths))
	}
	return text + "  ·  Double-click to open, then step with Left and Right"
}

func (p *folderPage) close(done func()) {
	p.Close()
	for _, c := range p.cells {
		c.cancel()
	}
	p.queue.Cancel()
	p.queue.After(done)
}
