// Package folder is the tab that shows a folder: a grid of thumbnails, and beside it the panel that converts and
// checks many files at once. The listing, the filter and the selection are [browse.Folder]'s.
package folder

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
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
	checkpanel "github.com/texelier/texelier/ui/internal/check"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Session is the part of the session that a folder's page reports to.
type Session interface {
	ChooseFolder(title string, chosen func(path string))
	ChooseFile(title string, chosen func(path string))
	InBackground(work func() (then func()))
	Say(text string)
	Failed(what string, err error)
	Refresh()
}

// Writer asks before a batch replaces files.
type Writer interface {
	ConfirmOverwrite(jobs []batch.Job, then func())
}

// Host is what a folder's page needs of the window.
type Host struct {
	Session   Session
	Prefs     *session.Preferences
	Writer    Writer
	Documents document.Host // watches the folder
	Cards     *browse.Cards // from [NewCards]
	Target    *checkpanel.Target
	Canvas    fyne.Canvas
	Theme     func() widgets.Theme
	Hint      widgets.Hinter
	// Open gives a file a tab, and OpenToCheck also turns to its findings.
	Open, OpenToCheck func(path string)
}

// Page is a tab's grid of thumbnails, with the batches beside it.
type Page struct {
	*browse.Folder
	Root *fyne.Container

	host    Host
	queue   *jobs.Queue
	grid    *widget.GridWrap
	filter  *widgets.Field
	where   *widget.Label
	empty   *widget.Label // says why there is nothing in the grid
	batches *batchPanel
	cells   []*cell
}

// New returns a page that starts listing a folder.
func New(host Host, path string) *Page {
	p := &Page{host: host, filter: widgets.NewField(), where: widget.NewLabel(""), empty: widget.NewLabel("")}
	p.queue = jobs.NewQueue(host.Documents.Post, host.Session.Refresh, host.Session.Failed)
	p.where.Truncation = fyne.TextTruncateEllipsis
	p.grid = widget.NewGridWrap(
		func() int { return len(p.Shown) },
		func() fyne.CanvasObject { return newCell(p) },
		func(index widget.GridWrapItemID, o fyne.CanvasObject) { o.(*cell).show(index) })
	p.filter.PlaceHolder = "Filter: name, bc7, 1024, cube, normal…"
	p.filter.OnChanged = func(text string) { p.SetFilter(text) }
	p.batches = newBatchPanel(p, path)

	up := widgets.NewButton(host.Hint, "", theme.MoveUpIcon(), "The folder above (Backspace)", p.goUp)
	header := widgets.Inset(2, 4, container.NewBorder(nil, nil, up, widgets.WithWidth(280, p.filter), p.where))
	files := container.NewStack(widgets.Inset(0, 4, p.grid), container.NewCenter(p.empty))
	p.Root = container.NewBorder(nil, nil, nil, p.batches.root, container.NewBorder(header, nil, nil, nil, files))
	p.Folder = browse.Open(host.Documents, path, p.changed)
	return p
}

// NewCards returns the cache of thumbnails that all folders share. It draws one at a time, to its end, and
// keeps no file's tiles.
func NewCards(viewer *render.Viewer) *browse.Cards {
	var turn sync.Mutex
	return browse.NewCards(func(dst *image.RGBA, f view.Frame) error {
		turn.Lock()
		defer turn.Unlock()
		defer viewer.Release()
		for {
			complete, err := viewer.Draw(dst, f, func() bool { return true })
			if complete || err != nil {
				return err
			}
		}
	})
}

// Location returns the path of the folder that shows.
func (p *Page) Location() string { return p.Path }

// Queue returns what the page's batches run on.
func (p *Page) Queue() *jobs.Queue { return p.queue }

func (p *Page) changed() {
	p.grid.Refresh()
	p.host.Session.Refresh()
}

func (p *Page) goUp() { p.enter(filepath.Dir(p.Path)) }

func (p *Page) enter(path string) {
	p.Close()
	p.Folder = browse.Open(p.host.Documents, path, p.changed)
	p.filter.Set("")
	p.grid.ScrollToTop()
	p.changed()
}

func (p *Page) open(index int) {
	path := filepath.Join(p.Path, p.Shown[index].Name)
	if p.Shown[index].Folder {
		p.enter(path)
		return
	}
	p.host.Open(path)
}

func (p *Page) pick(index int, how browse.Picking) {
	p.Pick(index, how)
	p.changed()
}

// SelectAll selects everything that the filter lets through.
func (p *Page) SelectAll() {
	if len(p.Shown) > 0 {
		p.Pick(0, browse.Only)
		p.pick(len(p.Shown)-1, browse.Range)
	}
}

// TypedKey reports whether the grid has a use for a key.
func (p *Page) TypedKey(name fyne.KeyName) bool {
	columns := max(p.grid.ColumnCount(), 1)
	steps := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: -columns, fyne.KeyDown: columns}
	switch {
	case name == fyne.KeyBackspace:
		p.goUp()
	case name == fyne.KeyEscape:
		clear(p.Selected)
		p.changed()
	case len(p.Shown) == 0:
		return false
	case name == fyne.KeyReturn:
		p.open(max(p.Anchor(), 0))
	case steps[name] != 0:
		p.moveSelection(steps[name])
	default:
		return false
	}
	return true
}

func (p *Page) moveSelection(by int) {
	to := 0 // with nothing selected, any arrow goes to the first
	if at := p.Anchor(); at >= 0 {
		to = min(max(at+by, 0), len(p.Shown)-1)
	}
	p.pick(to, browse.Only)
	p.grid.ScrollTo(to)
}

// Show brings the page up to date.
func (p *Page) Show() {
	widgets.SetText(p.where, p.Path)
	text := ""
	switch {
	case p.Err != nil:
		text = wording.Sentence(p.Err)
	case len(p.Shown) == 0 && p.Filter != "":
		text = "Nothing here matches the filter."
	case len(p.Shown) == 0 && p.Listings > 0:
		text = "There are no textures or pictures in this folder."
	}
	if p.empty.Text != text {
		p.empty.SetText(text)
		p.Root.Refresh()
	}
	p.batches.show()
}

// Summary returns the page's line for the status bar.
func (p *Page) Summary() string {
	text := wording.Plural(len(p.Shown), "item")
	if paths, selected := p.Chosen(); selected {
		text += fmt.Sprintf(", %d selected", len(paths))
	}
	return text + "  ·  Double-click to open, then step with Left and Right"
}

// Release stops the page's work, and calls done once that has ended.
func (p *Page) Release(done func()) {
	p.Close()
	for _, c := range p.cells {
		c.cancel()
	}
	p.queue.Cancel()
	p.queue.After(done)
}
