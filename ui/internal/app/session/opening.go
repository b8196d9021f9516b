package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/samples"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Opener gives files and folders their tabs, and steps a tab through its folder. All its fields must be set.
type Opener struct {
	Session *Session
	// NewFolder makes the page that a folder's tab shows.
	NewFolder func(path string) Folder
	// Replaced is called when the tab in front has been given another document.
	Replaced func()
	// Remark adds a few words to the summary of the texture.
	Remark func(text string)
}

// Start shows the first files. Those that are quick to read are in the window's first frame.
func (o *Opener) Start(r *Reading) {
	const patience = 20 * time.Millisecond
	all, done := r.Within(patience)
	if done && !slices.ContainsFunc(all, func(each Opening) bool { return each.err != nil }) {
		o.Show(all)
		return
	}
	o.await(r, func() {}) // also for a dialog, which needs the window
}

// Open reads files in the background, and gives each a tab.
func (o *Opener) Open(paths ...string) { o.OpenThen(paths, func() {}) }

// OpenThen is Open, and calls then once the tabs are there.
func (o *Opener) OpenThen(paths []string, then func()) { o.await(Read(slices.Clone(paths)), then) }

// Show gives a tab to each file that was read, and lists those that were not.
func (o *Opener) Show(all []Opening) {
	s := o.Session
	s.Say("")
	var failures []error
	for _, each := range all {
		if each.err != nil {
			failures = append(failures, each.err)
		} else {
			o.show(each)
		}
	}
	if len(s.tabs) == 0 {
		s.NewTexture()
	}
	if err := errors.Join(failures...); err != nil {
		fmt.Fprintln(os.Stderr, "texelier:", err)
		s.Ask("Cannot open", wording.Reworded(err.Error()))
	}
}

func (o *Opener) show(read Opening) {
	s := o.Session
	if read.model != nil {
		s.Prefs.Remember(read.model.Path())
		s.showModel(read.model)
		return
	}
	s.Prefs.Remember(read.Path)
	switch already := s.find(func(t *Tab) bool { return t.holds(read.Path) }); {
	case already != nil:
		read.Close()
		s.Select(already)
	case read.folder:
		s.add(&Tab{Folder: o.NewFolder(read.Path)})
	default:
		s.Prefs.Folder = filepath.Dir(read.Path)
		t := NewTab(document.Opened(s.Host, read.Loaded))
		t.Sketch = read.sketch
		s.add(t)
	}
}

// find returns the first tab that passes a test, or nil.
func (s *Session) find(test func(*Tab) bool) *Tab {
	if at := slices.IndexFunc(s.tabs, test); at >= 0 {
		return s.tabs[at]
	}
	return nil
}

// OpenSamples writes sample textures, and opens the one, or the folder with several.
func (o *Opener) OpenSamples(list ...samples.Sample) {
	o.writeSamples(list, func(paths []string) {
		if len(paths) == 1 {
			o.Open(paths[0])
		} else {
			o.Open(filepath.Dir(paths[0]))
		}
	})
}

// writeSamples calls written with their paths, unless it fails.
func (o *Opener) writeSamples(list []samples.Sample, written func(paths []string)) {
	s := o.Session
	s.Say("Drawing the samples…")
	folder := filepath.Join(s.Prefs.Home, "samples")
	s.InBackground(func() func() {
		var paths []string
		for _, each := range list {
			path, err := each.Write(context.Background(), folder)
			if err != nil {
				return func() { s.Failed("Writing the samples", err) }
			}
			paths = append(paths, path)
		}
		return func() {
			s.Prefs.Folder = folder
			written(paths)
		}
	})
}

// StepFile shows another file of the folder in the tab, with the view kept. Steps that come faster than files
// are read add up.
func (o *Opener) StepFile(t *Tab, by int) {
	t.fileSteps += by
	if t.readingFile || t.fileSteps == 0 {
		return
	}
	s := o.Session
	from, steps := t.Doc.Path, t.fileSteps
	t.readingFile = true
	t.fileSteps = 0
	s.InBackground(func() func() {
		to, err := s.Stepper.Step(from, steps)
		return func() {
			t.readingFile = false
			switch {
			case err != nil:
				s.Say(wording.Sentence(err))
			case t != s.Current():
				to.Close()
			default:
				o.stepTo(t, to)
			}
		}
	})
}

func (o *Opener) stepTo(t *Tab, to browse.Stepped) {
	s := o.Session
	doc := document.Opened(s.Host, to.Loaded)
	if t.Doc.Dirty() || t.Doc.Busy() { // which keeps its tab
		t = NewTab(doc)
		s.add(t)
	} else {
		s.observer.EndGesture()
		s.release(t.close)
		t.replaceDocument(doc)
		o.Replaced()
		s.observer.Refresh()
	}
	o.Remark(fmt.Sprintf("file %d of %d", to.Index+1, to.Count))
	if len(to.Skipped) > 0 {
		s.Say("Skipped " + wording.Reworded(to.Skipped[0].Error()))
	}
	o.StepFile(t, 0) // takes the steps that came meanwhile
}
