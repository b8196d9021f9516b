package session

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// artist is a session's asker and observer in these tests, and plays its UI goroutine.
type artist struct {
	*Session
	opener *Opener
	t      *testing.T
	dir    string
	posts  chan func()

	question string // the title of the one that is open, or ""
	answers  []Answer
	picks    string // what the next file dialog gives; "" cancels it
	left     bool
}

// window is the artist as the session sees them.
type window struct{ *artist }

func (w window) Ask(title, _ string, answers ...Answer) { w.question, w.answers = title, answers }

func (w window) Pick(_ FileRequest, chosen func([]string)) {
	if w.picks != "" {
		chosen([]string{w.picks})
	}
}

func (w window) Refresh() {
	if t := w.Current(); t != nil && t.HasTexture() {
		t.Follow(view.Holding{Format: t.Doc.Shown.Texture.Desc().Format})
	}
	w.RefreshView()
}

func (w window) RefreshView() {
	if t := w.Current(); t != nil && !w.Ending() {
		w.SyncView(t)
	}
}

func (w window) FrontChanged()   { w.Refresh() }
func (w window) Left()           { w.left = true }
func (window) Say(string)        {}
func (window) EndGesture()       {}
func (window) TitlesChanged()    {}
func (window) FirstRowsChanged() {}
func (window) RevealSelected()   {}
func (window) Leaving()          {}

func newArtist(t *testing.T) *artist {
	a := &artist{t: t, dir: t.TempDir(), posts: make(chan func(), 1<<12)}
	post := func(f func()) { a.posts <- f }
	a.Session = New(LoadPreferences(t.TempDir()), device.NewMemoryGPU(), post, window{a}, window{a})
	a.opener = &Opener{
		Session: a.Session,
		NewFolder: func(path string) Folder {
			return &plainFolder{path: path, queue: jobs.NewQueue(post, func() {}, a.Failed)}
		},
		Replaced: func() {},
		Remark:   func(string) {},
	}
	t.Cleanup(func() {
		a.End()
		a.until("the session ends", func() bool { return a.left })
		sample.Check(t, a.Prefs.Wait())
	})
	a.opener.Show(nil)
	a.settle()
	return a
}

// plainFolder is a folder's tab without a page.
type plainFolder struct {
	path  string
	queue *jobs.Queue
}

func (f *plainFolder) Name() string       { return filepath.Base(f.path) }
func (f *plainFolder) Location() string   { return f.path }
func (f *plainFolder) Queue() *jobs.Queue { return f.queue }
func (f *plainFolder) Reload()            {}
func (f *plainFolder) SelectAll()         {}

func (f *plainFolder) Release(done func()) {
	f.queue.Cancel()
	f.queue.After(done)
}

func (a *artist) until(what string, holds func() bool) {
	a.t.Helper()
	for patience := time.After(time.Minute); !holds(); {
		select {
		case f := <-a.posts:
			f()
		case <-time.After(20 * time.Millisecond):
		case <-patience:
			a.t.Fatalf("waited in vain until %s; the question is %q", what, a.question)
		}
	}
}

func (a *artist) settle() {
	a.t.Helper()
	a.until("the work is done", func() bool {
		return !slices.ContainsFunc(a.Tabs(), func(t *Tab) bool { return t.Doc != nil && !t.Doc.Idle() })
	})
}

// answer waits for a question, and answers it.
func (a *artist) answer(question, label string) {
	a.t.Helper()
	a.until("there is a question", func() bool { return a.question != "" })
	at := slices.IndexFunc(a.answers, func(each Answer) bool { return each.Label == label })
	if a.question != question || at < 0 {
		a.t.Fatalf("the question is %q, want %q with the answer %q", a.question, question, label)
	}
	a.question = ""
	if then := a.answers[at].Then; then != nil {
		then()
	}
}

func (a *artist) path(name string) string { return filepath.Join(a.dir, name) }

func (a *artist) read(name string) []byte {
	data, err := os.ReadFile(a.path(name))
	sample.Check(a.t, err)
	return data
}

func (a *artist) write(name string, size int) {
	red := sample.Solid(a.t, sample.Flat(formats.R8G8B8A8Unorm, size, size), formats.RGBA{1, 0, 0, 1})
	_, err := file.Save(a.t.Context(), a.path(name), red, file.Options{})
	sample.Check(a.t, err)
}

func (a *artist) show(path string) *Tab {
	a.opener.Show(ReadAll([]string{path}))
	a.settle()
	return a.Front()
}

// open gives a new file a tab.
func (a *artist) open(name string) *Tab {
	a.write(name, 4)
	return a.show(a.path(name))
}

func invertRed() edit.Operation { return edit.Invert([4]bool{true}) }

// startEdit leaves an edit under way.
func (a *artist) startEdit(t *Tab) {
	a.Edit(t, document.Operate("Invert", invertRed(), edit.Scope{All: true}))
}

// expectTabs checks the titles, with the one in front in brackets.
func (a *artist) expectTabs(want string) {
	a.t.Helper()
	a.settle()
	var titles []string
	for _, t := range a.Tabs() {
		if t == a.Front() {
			titles = append(titles, "["+t.Title()+"]")
		} else {
			titles = append(titles, t.Title())
		}
	}
	if got := strings.Join(titles, ", "); got != want || a.question != "" {
		a.t.Fatalf("the tabs are %s, want %s; the question is %q", got, want, a.question)
	}
}
