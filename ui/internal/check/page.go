// Package check is the Check page, which says whether a texture will load in a game and offers a fix for each
// finding, and the choice of the target that it checks against.
package check

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Page lists the findings of the current tab.
type Page struct{ Target *Target }

func (p Page) checking(t *session.Tab) batch.Checking {
	c := p.Target.Checking(t.Doc.Now().Form.Request).Under(t.Doc.Conventions())
	c.Container = t.Doc.FileType()
	return c
}

// AddRows builds the page. Showing it starts the check.
func (p Page) AddRows(r *widgets.Rows) {
	p.Target.AddRows(r, p.checking)
	r.Rule()
	r.When(func(t *session.Tab) bool { return t.Doc.Now().State.Texture != nil }, func() {
		p.addFindings(r)
		fixAll := r.Button("Fix all", "Apply every fix, as one step that can be undone", p.FixAll)
		r.When(hasSeveralFixes, func() { r.Add("", widgets.Inset(4, 0, fixAll), nil) })
	})
}

func (p Page) addFindings(r *widgets.Rows) {
	verdict, list := widgets.NewParagraph(), container.NewVBox()
	var listed session.CheckQuery
	r.Add("", verdict.RichText, func(t *session.Tab) {
		c := p.checking(t)
		asked := session.CheckQuery{State: t.Doc.Now().State, Target: c.Target, Accepted: fmt.Sprint(c.Skip)}
		run := func(ctx context.Context, _ func([]check.Finding)) ([]check.Finding, error) {
			return c.Choice.Run(ctx, asked.State, asked.Target)
		}
		t.Findings.Ask(p.Target.session.PostThenRefresh, asked, run)
		verdict.Set(verdictOf(t))
		var answered session.CheckQuery
		if t.Findings.Done {
			answered = asked
		}
		if answered != listed {
			listed = answered
			list.Objects = findingRows(r, t.Findings.Value, answered.State)
			list.Refresh()
		}
	})
	r.Add("", list, nil)
}

func hasSeveralFixes(t *session.Tab) bool {
	fixes := 0
	for _, f := range t.Findings.Value {
		if f.Fix != "" {
			fixes++
		}
	}
	return fixes > 1
}

func verdictOf(t *session.Tab) (string, fyne.ThemeColorName) {
	switch f := t.Findings; {
	case !f.Done:
		return "Checking…", widgets.QuietText
	case f.Err != nil:
		return wording.Sentence(f.Err), theme.ColorNameError
	case len(f.Value) == 0:
		return "It will load, and nothing looks wrong.", theme.ColorNameSuccess
	case slices.ContainsFunc(f.Value, func(f check.Finding) bool { return f.Severity == check.Error }):
		return "It will not load as it is.", theme.ColorNameError
	}
	return "It will load, but:", theme.ColorNameWarning
}

// Importance returns the colour of a finding's title.
func Importance(s check.Severity) widget.Importance {
	if s == check.Error {
		return widget.DangerImportance
	}
	return widget.WarningImportance
}

// findingRows lays out what was found in a state.
func findingRows(r *widgets.Rows, findings []check.Finding, checked edit.State) []fyne.CanvasObject {
	var list []fyne.CanvasObject
	for _, f := range findings {
		message := widgets.NewParagraph()
		message.Set(wording.Reworded(f.Message), widgets.PlainText)
		list = append(list, titleRow(r, f), message.RichText)
		if f.Fix != "" {
			list = append(list, fixRow(r, f, checked))
		}
	}
	return list
}

// titleRow keeps the finding's ID, which a folder's rule needs in order to accept it, for the hint.
func titleRow(r *widgets.Rows, f check.Finding) fyne.CanvasObject {
	title := widgets.NewLabel(r.Hint)
	title.Text = f.Title()
	title.TextStyle.Bold = true
	title.Importance = Importance(f.Severity)
	title.Hint = fmt.Sprintf("Reports and rules know this %s as %s", f.Severity, f.ID)
	icon := theme.NewWarningThemedResource(theme.WarningIcon())
	if f.Severity == check.Error {
		icon = theme.NewThemedResource(theme.ErrorIcon())
		icon.ColorName = theme.ColorNameError
	}
	row := container.NewBorder(nil, nil, widgets.Inset(0, 2, widget.NewIcon(icon)), nil, title)
	return container.New(layout.NewCustomPaddedLayout(6, 0, 0, 0), row)
}

func fixRow(r *widgets.Rows, f check.Finding, checked edit.State) fyne.CanvasObject {
	apply := func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		if s != checked { // clicked twice, or the texture has moved on
			return s, nil
		}
		return f.Apply(ctx, s, progress)
	}
	fix := r.Button("  Fix  ", "One step, which can be undone", func(t *session.Tab) {
		t.Doc.Edit(document.Edit{Name: wording.Reworded(f.Fix), Apply: apply})
	})
	fix.Importance = widget.HighImportance
	does := widgets.NewParagraph()
	does.Set(wording.Reworded(f.Fix+"."), widgets.QuietText)
	return container.NewBorder(nil, nil, container.NewCenter(fix), nil, does.RichText)
}

// FixAll applies every fix, as one step.
func (p Page) FixAll(t *session.Tab) {
	c := p.checking(t)
	mend := func(ctx context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		s, _, _, err := c.Mend(ctx, s, c.Target)
		return s, err
	}
	t.Doc.Edit(document.Edit{Name: "Fix All", Apply: mend})
}
