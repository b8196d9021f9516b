// Package export gets pictures out of the window, to files and to the clipboard. It also writes the files of
// any batch, and reports on them.
package export

import (
	"cmp"
	"context"
	"image"
	"path/filepath"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/clipboard"
)

// Session is the part of the session that asks where to write, and hears how it went.
type Session interface {
	ChooseTarget(t *session.Tab, title, suffix string, endings []string, chosen func(path string))
	ChooseFolder(title string, chosen func(path string))
	InBackground(work func() (then func()))
	Ask(title, text string, answers ...session.Answer)
	Say(text string)
	Failed(what string, err error)
}

// Exporter exports and copies. All its fields must be set.
type Exporter struct {
	Session    Session
	Clipboard  *clipboard.Clipboard
	CopiedFrom *image.Point                     // where the corner of the last copy is kept, for a paste
	Snapshot   func() (*texture.Texture, error) // of the view
}

func exportOf(t *session.Tab) batch.Export {
	state := t.Doc.Now().State
	return batch.Export{
		Texture: state.Texture,
		Only:    assemble.Place{Level: -1}, // every level
		Saving:  document.SavingOf(state),
		Heard:   t.Doc.Heard(),
	}
}

// Surface writes the selected surface, or in a layout its whole cube, volume or array.
func (x *Exporter) Surface(t *session.Tab, layout assemble.Layout) {
	e := exportOf(t)
	e.Layout = layout
	x.writeSelected(t, e)
}

// Grid writes the slices or layers of the selected level in columns and rows, which the file's name gets.
func (x *Exporter) Grid(t *session.Tab) {
	e := exportOf(t)
	e.Grid = assemble.SquarestGrid(len(assemble.SheetCells(t.Desc, t.Selected)))
	x.writeSelected(t, e)
}

func (x *Exporter) writeSelected(t *session.Tab, e batch.Export) {
	job := batch.Job{Surface: t.Selected}
	suffix := cmp.Or(e.Suffix(), assemble.Name("", t.Desc, t.Selected))
	if e.Texture.Meta.Flip&texture.FlipZ != 0 { // an export counts slices as they are seen
		job.Surface.Slice = t.Desc.Extent(t.Selected.Level).Depth - 1 - t.Selected.Slice
	}
	endings := session.EndingsFrom(batch.PictureContainer(t.Desc.Format))
	if suffix == "" && strings.EqualFold(filepath.Ext(t.Doc.Path), endings[0]) {
		suffix = "_export" // or it would propose the open file itself
	}
	x.Session.ChooseTarget(t, "Export", suffix, endings, func(path string) {
		job.Target = path
		x.writeAll(t.Doc.Queue, "Exporting", []batch.Job{job}, e.Run)
	})
}

// AllSurfaces writes every surface into a folder.
func (x *Exporter) AllSurfaces(t *session.Tab) {
	doc := t.Doc
	e := exportOf(t)
	base := assemble.Stem(doc.Name())
	x.Session.ChooseFolder("Export All Surfaces Into", func(folder string) {
		jobs := e.Jobs(folder, base, batch.PictureContainer(e.Texture.Desc().Format))
		x.ConfirmOverwrite(jobs, func() { x.writeAll(doc.Queue, "Exporting", jobs, e.Run) })
	})
}

// View writes the picture as the window shows it.
func (x *Exporter) View(t *session.Tab) {
	picture, err := x.Snapshot()
	if err != nil {
		x.Session.Failed("Exporting", err)
		return
	}
	x.Session.ChooseTarget(t, "Export the View", "_view", session.EndingsFrom(file.PNG), func(path string) {
		x.writeAll(t.Doc.Queue, "Exporting", []batch.Job{{Target: path}}, batch.Export{Texture: picture}.Run)
	})
}

// CopyView copies the picture as the window shows it.
func (x *Exporter) CopyView(t *session.Tab) {
	picture, err := x.Snapshot()
	x.copyPicture(t, "the view", image.Point{}, picture, err)
}

// CopySurface copies the selection, or without one the selected surface.
func (x *Exporter) CopySurface(t *session.Tab) {
	what := t.Desc.Name(t.Selected)
	if t.HasSelection() {
		what = "the selection"
	}
	picture, err := t.Doc.Now().State.Copy(t.Area())
	x.copyPicture(t, what, t.Area().Min, picture, err)
}

// copyPicture takes the outcome of making a picture, so that an error is told in its turn like a success.
func (x *Exporter) copyPicture(t *session.Tab, what string, from image.Point, picture *texture.Texture, err error) {
	*x.CopiedFrom = from
	t.Doc.Run("Copying", func(ctx context.Context, _ texture.Progress) func() {
		if err == nil {
			err = x.Clipboard.Put(ctx, picture)
		}
		return func() {
			if err != nil {
				x.Session.Say(wording.Sentence(err))
			} else {
				x.Session.Say("Copied " + what + ".")
			}
		}
	})
}
