package document

import (
	"errors"
	"os"
	"time"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// onDisk is a document's tie to its file.
type onDisk struct {
	Path string // where it was opened from or last saved; "" before that
	// DiskConflict is how the file differs from what the document knows:
	// ErrChangedOnDisk, ErrGone, or why it cannot be reloaded.
	DiskConflict error

	name          string             // of the tab, while there is no Path
	container     file.Container     // that Save writes; 0 for a recipe, and for a type that is only read
	stamp         recovery.Stamp     // of the file as it was last read or written
	saved         Step               // what the file holds
	opened        Loaded             // the file as it was last read
	files         []*texture.Texture // to close
	journalWarned bool               // the artist has heard that the journal cannot be written

	watched []string // Path, and then the linked pictures
	unwatch []func()
}

// What can become of a file.
var (
	ErrChangedOnDisk = errors.New("another program has changed the file, and there are unsaved edits here")
	ErrGone          = errors.New("the file is no longer on disk")
	errCutShort      = errors.New("the file is cut short, and may still be being written")
)

// Opened shows a file as it is, whatever a device would say of it, and takes over closing it.
func Opened(host Host, l Loaded) *Document {
	d := newDocument(host)
	d.adopt(l)
	if d.IsRecipe() {
		d.Apply(l.step.Form)
		return d
	}
	d.history = history{steps: []Step{l.step}}
	d.show(resource{})
	const quick = 1 << 20
	if l.stamp.Size > quick { // the first picture matters more
		time.AfterFunc(time.Second, l.Hold)
	} else {
		d.Housekeep(l.Hold, nil)
	}
	d.diskChanged() // it may have changed before it was watched
	return d
}

// adopt ties the document to a file that has been read.
func (d *Document) adopt(l Loaded) {
	d.Path = l.Path
	d.name = l.embedded
	d.container = l.container
	d.stamp = l.stamp
	d.saved = l.step
	d.opened = l
	d.DiskConflict = nil
	if t := l.Texture(); t != nil && t.Backing() != nil {
		d.files = append(d.files, t)
	}
}

// FileType returns what Save writes, which is 0 for a new texture, a recipe, and a type that is only read.
func (d *Document) FileType() file.Container { return d.container }

// Holds reports whether path is the file that the document was opened from or saved to.
func (d *Document) Holds(path string) bool { return d.Path != "" && sameFile(path, d.Path) }

func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// Dirty reports whether closing would lose something of the artist's.
func (d *Document) Dirty() bool {
	switch now := d.Now(); {
	case now.State.Texture == nil:
		return false
	case d.IsRecipe():
		return now.Form != d.saved.Form
	case d.Path == "" && d.opened.embedded == "":
		return now.Form.Content >= Pictures && !d.borrows()
	default:
		return now.State.Texture != d.saved.State.Texture || now.State.Header != d.saved.State.Header
	}
}

func (d *Document) closeFiles() {
	for _, t := range d.files {
		_ = t.Close() // it was only read
	}
	d.files = nil
}
