// Package deliver is File > Export For, and the key that repeats it.
package deliver

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/delivery"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Session is the part of the session that an export needs.
type Session interface {
	ChooseFile(title string, chosen func(path string))
	ChooseTarget(t *session.Tab, title, suffix string, endings []string, chosen func(path string))
	InBackground(work func() (then func()))
	PostThenRefresh(report func())
	Ask(title, text string, answers ...session.Answer)
	Say(text string)
	Failed(what string, err error)
}

// Exporter remembers each document's last export. Session and Canvas must be set.
type Exporter struct {
	Session Session
	Canvas  fyne.Canvas

	last   map[string]export // by the document's path, or without one its name
	latest delivery.Request  // of any document, for the destination to start with
}

// export is a request and where it goes.
type export struct {
	delivery.Request
	path string // "" until one is chosen
}

func keyOf(doc *document.Document) string { return cmp.Or(doc.Path, doc.Name()) }

// Offer opens the dialog, on the document's last export or else the last destination.
func (x *Exporter) Offer(t *session.Tab) {
	first, known := x.last[keyOf(t.Doc)]
	if !known {
		first.For, first.Like = x.latest.For, x.latest.Like
	}
	if first.For == pipeline.Anywhere && first.Like == nil {
		first.For = usualDestination(t.Doc.Settings.Request)
	}
	t.Doc.After(func() { showDialog(x, t, first) }) // of the texture as the work under way leaves it
}

func usualDestination(r creation.Request) pipeline.Destination {
	switch family := r.Format.Compression(); {
	case family == formats.Universal:
		return pipeline.Web
	case family.ForPhones():
		return pipeline.Android
	case r.API == creation.D3D11:
		return pipeline.Direct3D11
	}
	return pipeline.Direct3D9
}

// Repeat writes the document's last export again. Without one it opens the dialog.
func (x *Exporter) Repeat(t *session.Tab) {
	if last, known := x.last[keyOf(t.Doc)]; known {
		doc := t.Doc
		doc.After(func() { x.write(doc, last, jobOf(doc, last.Request), nil) })
		return
	}
	x.Offer(t)
}

func jobOf(doc *document.Document, r delivery.Request) delivery.Job {
	return delivery.Job{Request: r, State: doc.Now().State, Name: doc.RuledFile()}
}

// usualPath is beside the document's file, and never that file or one of its pictures. It is "" without a file.
func usualPath(doc *document.Document, r delivery.Request) string {
	beside := cmp.Or(doc.Path, doc.RuledFile())
	if beside == "" {
		return ""
	}
	path := r.Path(beside)
	if doc.IsSource(path) {
		path = filename.WithoutEnding(path) + "_export" + filename.Ending(path)
	}
	return path
}

// replaces reports whether a path holds a file that the document's last export did not write.
func (x *Exporter) replaces(doc *document.Document, path string) bool {
	_, err := os.Stat(path)
	return err == nil && x.last[keyOf(doc)].path != path
}

func (x *Exporter) write(doc *document.Document, e export, job delivery.Job, known *delivery.Outcome) {
	if doc.IsSource(e.path) {
		x.Session.Failed("Exporting", errors.New(e.path+" is what this texture is made from; choose another file"))
		return
	}
	heard := doc.Heard()
	if known != nil {
		heard = texture.JoinNotes(heard, known.Notes) // the dialog showed them
	}
	doc.Run("Exporting", func(ctx context.Context, progress texture.Progress) func() {
		report, err := job.Write(ctx, e.path, known, progress)
		return func() {
			switch {
			case ctx.Err() != nil:
			case err != nil:
				x.Session.Failed("Exporting", err)
			default:
				x.written(doc, e, texture.NotesWithout(report.Notes, heard))
			}
		}
	})
}

func (x *Exporter) written(doc *document.Document, e export, notes []texture.Note) {
	if x.last == nil {
		x.last = map[string]export{}
	}
	isRepeat := x.last[keyOf(doc)] == e
	x.last[keyOf(doc)] = e
	x.latest = e.Request
	texts := wording.NoteTexts(notes)
	if len(texts) > 0 && !isRepeat {
		x.Session.Ask("Exported "+filepath.Base(e.path), strings.Join(texts, "\n\n"))
		texts = nil
	}
	x.Session.Say(strings.Join(append([]string{"Exported " + e.path + ". F6 does it again."}, texts...), " "))
}
