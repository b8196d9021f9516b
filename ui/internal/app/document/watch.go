package document

import (
	"errors"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// A document follows its file, and the pictures that are linked to it. The watcher only says that something may have
// happened; the file's stamp says what. A changed file is reloaded if that loses nothing, and is otherwise left as a
// DiskConflict for the artist to settle with Reload or KeepMine.
//
// Whether anything would be lost is known only once the queue is empty, so every reaction goes through whenSettled.
// The artist may still start an edit while the file is being read. That reload then gives way, and is judged afresh.

// rewatch follows the file, and the pictures that feed the texture.
func (d *Document) rewatch() {
	paths := []string{d.Path}
	if d.Settings.Content == Pictures {
		for _, source := range d.Settings.Links.List() {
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
	d.watched = paths
	d.unwatch = nil
	if len(paths) > 0 && d.Path != "" {
		d.watch(paths[:1], d.diskChanged)
	}
	if len(paths) > 1 {
		d.watch(paths[1:], d.picturesChanged)
	}
	for _, stop := range old { // last, so that no change is missed in between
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
			d.afterPreview = append(d.afterPreview, react)
		case d.WorkWaits():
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
			d.reload(jobs.Unprompted)
		}
	})
}

// KeepMine takes note of the file as it is now, so that Save may replace it.
func (d *Document) KeepMine() {
	d.stamp = recovery.StampOf(d.Path)
	d.DiskConflict = nil
	d.saved = Step{} // the file holds none of the steps
	d.updateJournal()
	d.notify()
}

// Reload reads the file again, or the pictures of a texture without one. Any edits can be had back with Undo.
func (d *Document) Reload() {
	if d.Path == "" {
		d.picturesChanged()
	} else {
		d.reload(jobs.Ordinary)
	}
}

// cutShort reports whether a step's file ended before its last texel.
func cutShort(s Step) bool {
	t := s.State.Texture
	return t != nil && t.Meta.HasNoteAbout(texture.TopicCutShort)
}

// readWhole is Read for a file that another program may still be writing, in place of a step.
func readWhole(path string, part texture.PartChoice, shown Step) (Loaded, error) {
	l, err := readPart(path, part)
	if err != nil {
		return l, err
	}
	newlyShort := cutShort(l.step) && !cutShort(shown)
	if newlyShort || !l.Current() {
		l.Close()
		return Loaded{}, errCutShort
	}
	return l, nil
}

// reload reads the file into a new step, or into the only one if nothing is lost by that.
func (d *Document) reload(k jobs.Kind) { d.reloadPart(k, d.Part()) }

func (d *Document) reloadPart(k jobs.Kind, part texture.PartChoice) {
	otherPart := part != d.Part()
	var l Loaded
	var unread error // is no failure of the job: the old picture stays, with a DiskConflict
	var alone bool   // no step needs the old file any more
	path, limits := d.Path, d.host.GPU.Limits()
	d.tryChange("Reloading", k, func(c change) (history, error) {
		if k == jobs.Unprompted {
			l, unread = readWhole(path, part, c.now())
		} else {
			l, unread = readPart(path, part)
		}
		if otherPart && unread != nil { // which says nothing against the part that shows
			return c.history, unread
		}
		if otherPart {
			l.step.Name = "Show Another Part"
		}
		step := l.step
		if unread == nil && recipe.Is(path) {
			step, unread = d.formedStep(c, l.step.Form, creation.CheckMemory(l.step.Form.Request, limits))
			step.Name = l.step.Name
			step.formed = false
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
