// Package folder is the tab that shows a folder: a grid of thumbnails or a list, and beside it the panel that converts
// and checks many files at once. The listing, the filter, the order and the selection are [browse.Folder]'s.
package folder

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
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
	// Open gives a file a tab, which steps through the files that it is among, or with nil through its folder.
	Open func(path string, among []string)
	// OpenToCheck gives a file a tab, and turns to its findings.
	OpenToCheck func(path string)
}

// Page is a tab's files, with the batches beside them.
type Page struct {
	*browse.Folder
	Root *fyne.Container

	host    Host
	queue   *jobs.Queue
	header  *header
	empty   *widget.Label // says why there are no files
	batches *batchPanel

	look  look
	stage *fyne.Container // holds files
	files filesView       // grid or table; the other is nil
	grid  *widget.GridWrap
	table *table
	// whileInSight returns a context for an item's work, which leaveSight ends.
	whileInSight func() (context.Context, context.CancelFunc)
	leaveSight   context.CancelFunc
}

// New returns a page that starts listing a folder.
func New(host Host, path string) *Page {
	p := &Page{host: host, empty: widget.NewLabel(""), stage: container.NewStack(), leaveSight: func() {}}
	p.queue = jobs.NewQueue(host.Documents.Post, host.Session.Refresh, host.Session.Failed)
	p.header = newHeader(p)
	p.batches = newBatchPanel(p, path)
	p.Folder = browse.Open(host.Documents, path, p.changed)
	p.followLook()
	files := container.NewStack(widgets.Inset(0, 4, p.stage), container.NewCenter(p.empty))
	left := container.NewBorder(p.header.root, nil, nil, nil, files)
	p.Root = container.NewBorder(nil, nil, nil, p.batches.root, left)
	return p
}

// NewCards returns the cache of thumbnails that all folders share, which lasts in a folder on disk. It draws one
// at a time, to its end, and keeps no file's tiles.
func NewCards(viewer *render.Viewer, cacheFolder string) *browse.Cards {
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
	}, cacheFolder)
}

// Location returns the path of the folder that shows.
func (p *Page) Location() string { return p.Path }

// Queue returns what the page's batches run on.
func (p *Page) Queue() *jobs.Queue { return p.queue }

func (p *Page) changed() {
	p.files.Refresh()
	p.host.Session.Refresh()
}

func (p *Page) goUp() { p.enter(filepath.Dir(p.Path)) }

func (p *Page) enter(path string) {
	p.Close()
	p.Folder = browse.Open(p.host.Documents, path, p.changed)
	p.Arrange(p.look.Arrangement)
	p.header.filter.Set("")
	p.replaceView()
	p.changed()
}

func (p *Page) open(index int) {
	path := filepath.Join(p.Path, p.Shown[index].Name)
	if p.Shown[index].Folder {
		p.enter(path)
		return
	}
	p.host.Open(path, p.Sequence())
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

// TypedKey reports whether the page has a use for a key.
func (p *Page) TypedKey(name fyne.KeyName) bool {
	steps := p.keySteps()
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
	to := 0 // with nothing selected, any key but End goes to the first
	if at := p.Anchor(); at >= 0 || by == len(p.Shown) {
		to = min(max(at+by, 0), len(p.Shown)-1)
	}
	p.pick(to, browse.Only)
	p.files.ScrollTo(to)
}

// Show brings the page up to date.
func (p *Page) Show() {
	p.followLook()
	p.header.showPath(p.Path)
	text := ""
	switch {
	case p.Err != nil:
		text = wording.Sentence(p.Err)
	case len(p.Shown) > 0 || p.Reading():
	case p.Filter != "":
		text = "Nothing here matches the filter."
	default:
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
	if p.Cut() {
		text += fmt.Sprintf(" of the tree's first %d", browse.MostFiles)
	}
	tally := p.Tally()
	if tally.Selected {
		text += fmt.Sprintf(", %d selected", tally.Count)
	}
	switch {
	case p.Reading():
		text += "  ·  Reading…"
	case tally.Bytes > 0:
		text += "  ·  " + memory.Size(tally.Bytes) + " of video memory"
	}
	return text + "  ·  Double-click to open, then step with Left and Right"
}

// Release stops the page's work, and calls done once that has ended.
func (p *Page) Release(done func()) {
	p.Close()
	p.leaveSight()
	p.host.Cards.Wait()
	p.queue.Cancel()
	p.queue.After(done)
}
