package document

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// onDisk is a document's tie to its file.
type onDisk struct {
	Path string // where it was opened from or last saved; "" before that
	// DiskConflict is how the file differs from what the document knows: ErrChangedOnDisk, ErrGone, or why it cannot be reloaded.
	DiskConflict error

	name      string
	container file.Container // that Save writes; 0 for a recipe, and for a type that is only read
	stamp     recovery.Stamp
	saved     Step
	opened    Loaded
	files     []*texture.Texture // to close
	warned    bool               // that the journal cannot be written

	watched []string
	unwatch []func()
}

// What can become of a file.
var (
	ErrChangedOnDisk = errors.New("another program has changed the file, and there are unsaved edits here")
	ErrGone          = errors.New("the file is no longer on disk")
	errCutShort      = errors.New("the file is cut short, and may still be being written")
)

// Loaded is a file that has been read, and is not yet a document.
type Loaded struct {
	Path string

	stamp     recovery.Stamp
	container file.Container
	step      Step         // of a recipe, only the form
	text      *recipe.Text // of a recipe, whose comments and spelling a save keeps
	picture   []byte       // the file, once it has been overwritten, since no encoder would give the same bytes
}

// Read opens a texture, a picture or a recipe. It may be called on any goroutine.
func Read(path string) (l Loaded, err error) {
	if caught := panics.Run(func() { l, err = read(path) }); caught != nil {
		return Loaded{Path: path}, fmt.Errorf("%s: %w", path, caught)
	}
	return l, err
}

func read(path string) (Loaded, error) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	l := Loaded{Path: path, stamp: recovery.StampOf(path), step: Step{Name: "Reload", Form: DefaultSettings()}}
	if recipe.Is(path) {
		r, text, err := recipe.Open(path)
		if err != nil {
			return l, err
		}
		l.step.Form, l.text = settingsOf(r), text
		if !text.NamesOutput() {
			l.step.Form.Output.File = "" // so that it follows the recipe's name through Save As
		}
		_, err = r.Plan()
		return l, err
	}
	t, err := file.Open(path)
	if err != nil {
		return l, err
	}
	l.step, l.container = stepOf(t, path), containerOf(t)
	if d := t.Desc(); !isTexture(t) || d.Levels*d.Layers*d.Faces()*d.Depth == 1 {
		l.step.Form.Links = &Links{[]assemble.Source{{File: path}}}
	}
	return l, nil
}

func stepOf(t *texture.Texture, name string) Step {
	s := Step{Name: "Reload", Form: DefaultSettings()}
	s.Form.Request, s.Form.Content = creation.Describe(t.Desc(), dds.HeaderOf(t) == dds.HeaderDX10), Own
	s.State, _ = edit.Open(t, name) // texels that cannot be read are reported by the view
	return s
}

func isTexture(t *texture.Texture) bool {
	return dds.HeaderOf(t) != dds.HeaderAuto || ktx.VersionOf(t) != 0
}

// containerOf goes by the content, whatever the file is called.
func containerOf(t *texture.Texture) file.Container {
	if isTexture(t) || t.Meta.Origin == nil {
		return file.ContainerOf(t)
	}
	c, _ := file.ParseContainer(t.Meta.Origin.Container()) // 0 for a type that is only read
	return c
}

// Texture returns nil for a recipe.
func (l Loaded) Texture() *texture.Texture { return l.step.State.Texture }

// Current reports whether the file is still as it was read.
func (l Loaded) Current() bool { return recovery.StampOf(l.Path) == l.stamp }

// Close lets go of a file that is not to become a document.
func (l Loaded) Close() {
	if t := l.Texture(); t != nil {
		_ = t.Close() // it was only read
	}
}

// Hold reads a small file whole, so that other programs are free to rewrite it. It may be called on any goroutine.
func (l Loaded) Hold() {
	const small = 64 << 20
	if t := l.Texture(); t != nil && l.stamp.Size <= small {
		_ = t.Own() // if it has changed already, it is about to be reloaded
	}
}

// Opened shows a file as it is, whatever a device would say of it, and takes over closing it.
func Opened(host Host, l Loaded) *Document {
	d := newDocument(host)
	if d.adopt(l); d.IsRecipe() {
		d.Apply(l.step.Form)
		return d
	}
	d.history = history{steps: []Step{l.step}}
	d.show(made{})
	const quick = 1 << 20
	if l.stamp.Size > quick { // the first picture matters more
		time.AfterFunc(time.Second, l.Hold)
	} else {
		d.quietly(l.Hold, nil)
	}
	d.diskChanged() // it may have changed before it was watched
	return d
}

func (d *Document) adopt(l Loaded) {
	d.Path, d.container, d.stamp, d.saved, d.opened, d.DiskConflict = l.Path, l.container, l.stamp, l.step, l, nil
	if t := l.Texture(); t != nil && t.Backing() != nil {
		d.files = append(d.files, t)
	}
}

// Holds reports whether path is the file that the document was opened from or saved to.
func (d *Document) Holds(path string) bool { return d.Path != "" && sameFile(path, d.Path) }

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return a == b || errA == nil && errB == nil && os.SameFile(first, second)
}

// Dirty reports whether closing would lose something of the artist's.
func (d *Document) Dirty() bool {
	switch now := d.Now(); {
	case now.State.Texture == nil:
		return false
	case d.IsRecipe():
		return now.Form != d.saved.Form
	case d.Path == "":
		return now.Form.Content >= Pictures
	default:
		return now.State.Texture != d.saved.State.Texture || now.State.Header != d.saved.State.Header
	}
}

// rewatch follows the file, and the pictures that feed the texture.
func (d *Document) rewatch() {
	paths := []string{d.Path}
	for _, source := range d.Settings.Links.List() {
		if d.Settings.Content == Pictures {
			paths = append(paths, source.File)
		}
	}
	if d.closed || d.host.Watcher == nil {
		paths = nil
	}
	if slices.Equal(paths, d.watched) {
		return
	}
	old := d.unwatch
	d.watched, d.unwatch = paths, nil
	if len(paths) > 0 && d.Path != "" {
		d.watch(paths[:1], d.diskChanged)
	}
	if len(paths) > 1 {
		d.watch(paths[1:], d.picturesChanged)
	}
	for _, stop := range old {
		stop()
	}
}

func (d *Document) watch(paths []string, changed func()) {
	stop, _ := d.host.Watcher.Watch(paths, func() { // where the system cannot watch, Reload still works
		d.host.Post(func() {
			if !d.closed {
				changed()
			}
		})
	})
	d.unwatch = append(d.unwatch, stop)
}

// whenSettled calls react once the artist has no work under way: no job, and no preview. What happens on disk must
// wait for that, since it is judged by the document's state, and such work is about to change it.
func (d *Document) whenSettled(react func()) {
	d.After(func() {
		switch {
		case d.closed:
		case d.Previewing:
			d.putOff = append(d.putOff, react)
		case d.workWaits():
			d.whenSettled(react)
		default:
			react()
		}
	})
}

// diskChanged reloads the file, unless there are unsaved edits by the time the document's own work and saves are done.
func (d *Document) diskChanged() {
	d.whenSettled(func() {
		switch now := recovery.StampOf(d.Path); {
		case now == d.stamp:
			d.DiskConflict = nil
		case now == recovery.Stamp{}:
			d.DiskConflict = ErrGone
		case d.Dirty():
			d.DiskConflict = ErrChangedOnDisk
		default:
			d.reload(unprompted)
		}
	})
}

// KeepMine takes note of the file as it is now, so that Save may replace it.
func (d *Document) KeepMine() {
	d.stamp, d.DiskConflict, d.saved = recovery.StampOf(d.Path), nil, Step{}
	d.updateJournal()
	d.notify()
}

// Reload reads the file again, or the pictures of a texture without one. Any edits can be had back with Undo.
func (d *Document) Reload() {
	if d.Path == "" {
		d.picturesChanged()
	} else {
		d.reload(ordinary)
	}
}

func cutShort(s Step) bool {
	return s.State.Texture != nil && slices.ContainsFunc(s.State.Texture.Meta.Notes, func(n texture.Note) bool { return strings.HasSuffix(string(n.ID), "-cut-short") })
}

// readWhole is Read for a file that another program may still be writing, in place of a step.
func readWhole(path string, shown Step) (Loaded, error) {
	l, err := Read(path)
	if err != nil {
		return l, err
	}
	if cutShort(l.step) && !cutShort(shown) || !l.Current() {
		l.Close()
		return Loaded{}, errCutShort
	}
	return l, nil
}

func (d *Document) reload(k jobKind) {
	var l Loaded
	var unread error
	var alone bool // no step needs the old file any more
	path, limits := d.Path, d.host.GPU.Limits()
	d.tryChange("Reloading", k, func(c change) (history, error) {
		if k == unprompted {
			l, unread = readWhole(path, c.now())
		} else {
			l, unread = Read(path)
		}
		step := l.step
		if unread == nil && recipe.Is(path) {
			step, unread = d.form(c, l.step.Form, creation.CheckMemory(l.step.Form.Request, limits))
			step.Name, step.formed = l.step.Name, false
		}
		if unread != nil {
			return c.history, nil
		}
		l.Hold()
		alone = len(c.steps) <= 1 && !c.unsaved // recovered work may be the only step
		if alone {
			return c.replace(step), nil
		}
		return c.push(step), nil
	}, func(err error) {
		switch {
		case errors.Is(err, errGaveWay):
			l.Close()
			d.diskChanged()
		case err != nil:
			l.Close()
		case unread != nil:
			d.DiskConflict = unread
		default:
			if alone {
				d.closeFiles()
			}
			d.adopt(l)
			d.writeLive()
		}
	})
}

func (d *Document) closeFiles() {
	for _, t := range d.files {
		_ = t.Close() // it was only read
	}
	d.files = nil
}
