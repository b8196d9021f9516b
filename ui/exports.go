package ui

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/modal"
)

// Getting pictures out: to files and to the clipboard.

func exportOf(t *tab) batch.Export {
	state := t.doc.Now().State
	return batch.Export{Texture: state.Texture, Only: assemble.Place{Level: -1}, Saving: document.SavingOf(state), Heard: t.doc.Heard()}
}

// exportOne writes the selected surface, or in a layout its whole cube.
func (w *window) exportOne(t *tab, layout assemble.Layout) {
	e, job := exportOf(t), batch.Job{Surface: t.selected}
	suffix := assemble.Name("", t.desc, t.selected)
	if e.Layout = layout; layout != assemble.NoLayout {
		suffix = "_" + layout.String()
	}
	if e.Texture.Meta.Flip&texture.FlipZ != 0 { // an export counts slices as they are seen
		job.Surface.Slice = t.desc.Extent(t.selected.Level).Depth - 1 - t.selected.Slice
	}
	w.chooseTarget(t, "Export", suffix, endingsFrom(batch.PictureContainer(t.desc.Format)), func(path string) {
		job.Target = path
		w.writeAll(t.doc.Queue, "Exporting", []batch.Job{job}, e.Run)
	})
}

func (w *window) exportAll(t *tab) {
	e, base, doc := exportOf(t), assemble.Stem(t.doc.Name()), t.doc
	w.chooseFolder("Export All Surfaces Into", func(folder string) {
		jobs := e.Jobs(folder, base, batch.PictureContainer(e.Texture.Desc().Format))
		w.clearTargets(jobs, func() { w.writeAll(doc.Queue, "Exporting", jobs, e.Run) })
	})
}

// clearTargets goes on once no two jobs clash, and the artist has agreed to any file that they replace.
func (w *window) clearTargets(jobs []batch.Job, then func()) {
	w.inBackground(func() func() {
		err := batch.CheckTargets(jobs, false)
		return func() {
			switch {
			case errors.Is(err, batch.ErrExists):
				w.message("Replace the files?", err.Error()+".", modal.Button{Label: "Cancel", Default: true}, modal.Button{Label: "Replace", Pressed: then})
			case err != nil:
				w.message("Two files clash", err.Error()+". Leave one out, by the selection or the filter.")
			default:
				then()
			}
		}
	})
}

// writeAll goes on past a job that fails, and lists those at the end.
func (w *window) writeAll(q *document.Queue, what string, jobs []batch.Job, write func(context.Context, batch.Job, texture.Progress) (pipeline.Report, error)) {
	q.Run(what, func(ctx context.Context, progress texture.Progress) func() {
		var failures, notes []string
		var told batch.Told
		written := 0
		stopped := batch.Run(ctx, jobs, progress, write, func(j batch.Job, made pipeline.Report, err error) {
			if err != nil {
				failures = append(failures, err.Error())
				return
			}
			written++
			for _, note := range told.Fresh(made) {
				notes = append(notes, filepath.Base(j.Target)+": "+note.Text)
			}
			if made.Guess.Unsure {
				notes = append(notes, fmt.Sprintf("%s: The purpose is %v.", filepath.Base(j.Target), made.Guess))
			}
		})
		return func() {
			const mostLines = 200
			summary := fmt.Sprintf("Wrote %d of %s", written, plural(len(jobs), "file"))
			switch {
			case stopped != nil:
				summary = "Stopped. " + summary
			case len(jobs) == 1 && written == 1:
				summary = "Wrote " + jobs[0].Target + "."
			}
			w.status.say(summary)
			if lines := append(failures, notes...); len(lines) > 0 {
				w.message(shortened(summary, 60), strings.Join(firstOf(lines, mostLines), "\n"))
			}
		}
	})
}

// snapshot returns what the viewport shows.
func (v *viewport) snapshot() (*texture.Texture, error) {
	if v.shown == nil {
		return nil, errors.New("nothing has been drawn yet")
	}
	size := v.shown.Rect.Size()
	return texture.FromImage(formats.Image{Format: formats.R8G8B8A8Unorm, Width: size.X, Height: size.Y, Pitch: v.shown.Stride, Data: slices.Clone(v.shown.Pix)})
}

func (w *window) exportView(t *tab) {
	picture, err := w.viewport.snapshot()
	if err != nil {
		w.failed("Exporting", err)
		return
	}
	w.chooseTarget(t, "Export the View", "_view", endingsFrom(file.PNG), func(path string) {
		w.writeAll(t.doc.Queue, "Exporting", []batch.Job{{Target: path}}, batch.Export{Texture: picture}.Run)
	})
}

func (w *window) copyView(t *tab) {
	picture, err := w.viewport.snapshot()
	w.copyPicture(t, "the view", image.Point{}, picture, err)
}

func (w *window) copySurface(t *tab) {
	what := t.desc.Name(t.selected)
	if t.hasSelection() {
		what = "the selection"
	}
	picture, err := t.doc.Now().State.Copy(t.area())
	w.copyPicture(t, what, t.area().Min, picture, err)
}

func (w *window) copyPicture(t *tab, what string, from image.Point, picture *texture.Texture, err error) {
	w.tools.copiedFrom = from
	t.doc.Run("Copying", func(ctx context.Context, _ texture.Progress) func() {
		if err == nil {
			err = w.clipboard.Put(ctx, picture)
		}
		return func() {
			if w.status.say("Copied " + what + "."); err != nil {
				w.status.say(sentence(err))
			}
		}
	})
}
