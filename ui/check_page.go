package ui

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// The Check page.

// checking is a question for check.Run.
type checking struct {
	state  edit.State
	target check.Target
}

// targetFor returns the device that was picked, or else the one that a request is for.
func (w *window) targetFor(r creation.Request) check.Target {
	target := check.Target{Device: cmp.Or(w.target, check.D3D9)}
	if w.target == check.NoDevice && r.API == creation.D3D11 {
		target.Device = check.Level11x0
	}
	if w.like != nil {
		target.Like = w.like.texture
	}
	return target
}

func (w *window) checking(t *tab) checking {
	return checking{t.doc.Now().State, w.targetFor(t.doc.Now().Form.Request)}
}

// targetControls are the device and the original, for the Check page and for a folder.
type targetControls struct {
	w      *window
	device *choice[check.Device]
	like   *hintButton
}

func newTargetControls(w *window) *targetControls {
	c := &targetControls{w: w}
	c.device = newChoice(w.status.hint, check.Devices(), check.Device.About, says[check.Device]("Where it must load"), func(d check.Device) {
		w.target = d
		w.refresh()
	})
	c.like = newButton(w.status.hint, "", nil, "The game's own file, whose header, format, kind and level count a replacement must match", func() {
		if w.like == nil {
			w.chooseOriginal()
			return
		}
		w.like = nil
		w.refresh()
	})
	return c
}

func (c *targetControls) show(target check.Target) {
	if c.device.set(target.Device); c.w.like == nil {
		c.like.setLabel("The game's original…", theme.FolderOpenIcon())
	} else {
		c.like.setLabel(shortened(c.w.like.name, 20), theme.CancelIcon())
	}
}

func (w *window) chooseOriginal() {
	w.choose("The Game's Original", false, func(paths []string) {
		w.inBackground(func() func() {
			t, err := file.Open(paths[0])
			if err == nil {
				err = t.Close() // the header is all that counts
			}
			return func() {
				if err != nil {
					w.message("Cannot open", err.Error())
					return
				}
				w.like = &original{filepath.Base(paths[0]), t}
				w.refresh()
			}
		})
	})
}

func addCheckRows(r *rows) {
	w, controls, list := r.w, newTargetControls(r.w), container.NewVBox()
	r.add("Target", withWidth(0, controls.device), func(t *tab) { controls.show(w.checking(t).target) })
	r.add("Like", withWidth(0, controls.like), nil)
	r.add("", rule(), nil)
	var listed checking
	verdict := newParagraph()
	r.when(func(t *tab) bool { return t.doc.Now().State.Texture != nil }, func() {
		r.add("", verdict.RichText, func(t *tab) {
			asked := w.checking(t)
			t.findings.Ask(w.postThenRefresh, asked, func(ctx context.Context, _ func([]check.Finding)) ([]check.Finding, error) {
				return check.Run(ctx, asked.state, asked.target)
			})
			var answered checking
			if verdict.set(checkVerdict(t)); t.findings.Done {
				answered = asked
			}
			if answered != listed {
				listed, list.Objects = answered, findingRows(r, t.findings.Value, answered)
				list.Refresh()
			}
		})
		r.add("", list, nil)
		r.add("", inset(4, 0, r.button("Fix all", "Apply every fix, as one step that can be undone", w.fixAll)), nil).visible = func(t *tab) bool {
			return len(slices.DeleteFunc(slices.Clone(t.findings.Value), func(f check.Finding) bool { return f.Fix == "" })) > 1
		}
	})
}

func checkVerdict(t *tab) (string, fyne.ThemeColorName) {
	switch f := t.findings; {
	case !f.Done:
		return "Checking…", quietText
	case f.Err != nil:
		return sentence(f.Err), theme.ColorNameError
	case len(f.Value) == 0:
		return "It will load, and nothing looks wrong.", theme.ColorNameSuccess
	case slices.ContainsFunc(f.Value, func(f check.Finding) bool { return f.Severity == check.Error }):
		return "It will not load as it is.", theme.ColorNameError
	}
	return "It will load, but:", theme.ColorNameWarning
}

func severityImportance(s check.Severity) widget.Importance {
	if s == check.Error {
		return widget.DangerImportance
	}
	return widget.WarningImportance
}

func findingRows(r *rows, findings []check.Finding, asked checking) (list []fyne.CanvasObject) {
	for _, f := range findings {
		title, message := heading(string(f.Severity)+": "+string(f.ID)), newParagraph()
		title.Importance = severityImportance(f.Severity)
		message.set(f.Message, plainText)
		if list = append(list, title, message.RichText); f.Fix == "" {
			continue
		}
		fix := r.button("  Fix  ", "One step, which can be undone", func(t *tab) {
			t.doc.Edit(document.Edit{Name: f.Fix, Apply: func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
				if s != asked.state { // clicked twice, or the texture has moved on
					return s, nil
				}
				return f.Apply(ctx, s, progress)
			}})
		})
		does := newParagraph()
		does.set(f.Fix+".", quietText)
		fix.Importance = widget.HighImportance
		list = append(list, container.NewBorder(nil, nil, container.NewCenter(fix), nil, does.RichText))
	}
	return list
}

func (w *window) fixAll(t *tab) {
	target := w.checking(t).target
	t.doc.Edit(document.Edit{Name: "Fix All", Apply: func(ctx context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		s, _, _, err := check.Mend(ctx, s, target)
		return s, err
	}})
}
