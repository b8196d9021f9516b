package ui

import (
	"context"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/batch"
)

// batchPanel converts and checks a folder's selection.
type batchPanel struct {
	*rows
	page      *folderPage
	root      *fyne.Container
	scope     *widget.Label
	target    *targetControls
	choices   pipeline.Choices
	container file.Container
	report    []reportLine
	list      *widget.List
}

// reportLine is a line of a check's report. A click opens its file.
type reportLine struct {
	text, hint, path string
	importance       widget.Importance
}

// suggestedFormat stands for a format of each file's own, by its purpose.
const suggestedFormat = ^formats.Unknown

func addBatchChoice[T comparable](b *batchPanel, label, hint string, values []T, name func(T) string, set func(T)) {
	list := newChoice(b.w.status.hint, values, name, says[T](hint), set)
	list.set(values[0])
	b.add(label, withWidth(0, list), nil)
}

func newBatchPanel(p *folderPage) *batchPanel {
	b := &batchPanel{rows: newRows(p.w), page: p, scope: heading(""), target: newTargetControls(p.w)}
	button := func(label, hint string, act func()) *hintButton {
		return newButton(p.w.status.hint, label, nil, hint, act)
	}
	b.add("", b.scope, nil)
	b.addConversionRows()
	b.add(" ", button("Convert into…", "Pick a folder for the results. Subfolders are mirrored there", b.convert), nil)
	b.add("", rule(), nil)
	b.add("Target", withWidth(0, b.target.device), nil)
	b.add("Like", withWidth(0, b.target.like), nil)
	b.add(" ", evenly(button("Check", "Say which textures will not load, and what they take", func() { b.plan("", 0, b.check) }),
		button("Fix into…", "Write the textures, mended, into a folder", b.fix)), nil)
	b.list = widget.NewList(func() int { return len(b.report) }, func() fyne.CanvasObject { return newHintLabel(p.w.status.hint) }, func(i widget.ListItemID, o fyne.CanvasObject) {
		label := o.(*hintLabel)
		label.hint, label.Importance = b.report[i].hint, b.report[i].importance
		label.Truncation, label.Wrapping = fyne.TextTruncateOff, fyne.TextWrapWord
		label.SetText(b.report[i].text)
		b.list.SetItemHeight(i, label.MinSize().Height)
	})
	b.list.HideSeparators, b.list.OnSelected = true, func(i widget.ListItemID) {
		if b.list.UnselectAll(); b.report[i].path != "" {
			p.w.openThen([]string{b.report[i].path}, p.w.onTab(func(t *tab) { p.w.openPage(t, checkPage) }))
		}
	}
	b.root = container.NewBorder(nil, nil, widget.NewSeparator(), nil, withWidth(sideWidth+36, inset(2, 4, container.NewBorder(b.rows.root, nil, nil, nil, b.list))))
	return b
}

func (b *batchPanel) addConversionRows() {
	for _, key := range pipeline.Keys() {
		if len(key.Options) == 0 {
			continue
		}
		addBatchChoice(b, key.Label, key.Help, append([]string{""}, key.Options...), func(s string) string { return s }, func(text string) {
			b.choices = b.choices.Without(key.Name)
			if choice, err := key.Choose(text); err == nil {
				b.choices = append(b.choices, choice)
			}
		})
	}
}

func (b *batchPanel) checkTarget() batch.Checking {
	return batch.Checking{Target: b.w.targetFor(creation.Default(creation.D3D11))}
}

func (b *batchPanel) show() {
	paths, selected := b.page.Chosen()
	text := fmt.Sprintf("With all %d files that show", len(paths))
	if selected {
		text = fmt.Sprintf("With the %d selected", len(paths))
	}
	setText(b.scope, text)
	b.target.show(b.checkTarget().Target)
}

// plan reads the chosen files' headers in the background.
func (b *batchPanel) plan(output string, c file.Container, then func([]batch.Job)) {
	paths, _ := b.page.Chosen()
	folder := b.page.Path
	b.page.queue.Run("Reading", func(ctx context.Context, _ texture.Progress) func() {
		jobs := browse.Jobs(folder, paths, output, c)
		return func() {
			if len(jobs) == 0 {
				b.w.status.say("There is no file to work on.")
			} else if ctx.Err() == nil {
				then(jobs)
			}
		}
	})
	b.w.refresh()
}

func (b *batchPanel) convert() {
	c := &batch.Conversion{Choices: b.choices}
	b.w.chooseFolder("Convert Into", func(output string) {
		b.plan(output, b.container, func(jobs []batch.Job) {
			b.w.clearTargets(jobs, func() { b.w.writeAll(b.page.queue, "Converting", jobs, c.Run); b.w.refresh() })
		})
	})
}

func (b *batchPanel) fix() {
	b.w.chooseFolder("Write the Mended Textures Into", func(output string) {
		b.plan(output, 0, func(jobs []batch.Job) {
			jobs = browse.Textures(jobs)
			b.w.clearTargets(jobs, func() { b.check(jobs) })
		})
	})
}

func (b *batchPanel) check(jobs []batch.Job) {
	checking, folder := b.checkTarget(), b.page.Path
	what := "Checking"
	if len(jobs) > 0 && jobs[0].Target != "" {
		what = "Fixing"
	}
	b.page.queue.Run(what, func(ctx context.Context, progress texture.Progress) func() {
		report, stopped := browse.Check(ctx, checking, jobs, progress)
		return func() {
			b.report = reportLines(folder, report, stopped != nil)
			b.list.Refresh()
			b.list.ScrollToTop()
		}
	})
	b.w.refresh()
}

func reportLines(folder string, r browse.Report, stopped bool) []reportLine {
	name := func(path string) string {
		if place, err := filepath.Rel(folder, path); err == nil {
			return place
		}
		return path
	}
	lines := []reportLine{
		{text: map[bool]string{true: "Stopped after "}[stopped] + plural(r.Files, "texture") + ": " + plural(r.Errors, "error") + ", " + plural(r.Warnings, "warning"), importance: widget.HighImportance},
	}
	folds, _ := batch.Folds(r.Flawed)
	for _, f := range folds {
		text, importance := fmt.Sprintf("%d files: %s", len(f.Files), f.ID), severityImportance(f.Severity)
		if f.Fixed {
			text, importance = text+", fixed", widget.SuccessImportance
		}
		lines = append(lines, reportLine{text: text, hint: f.Message, importance: importance})
	}
	for _, c := range r.Flawed {
		lines = append(lines, reportLine{text: name(c.File), hint: "Click to open it", path: c.File})
		for _, f := range c.Fixed {
			lines = append(lines, reportLine{"Fixed: " + f.Fix, f.Message, c.Written, widget.SuccessImportance})
		}
		for _, text := range c.Notes {
			lines = append(lines, reportLine{text, text, c.Written, widget.WarningImportance})
		}
		for _, f := range c.Findings {
			lines = append(lines, reportLine{f.Message, string(f.ID) + ": " + f.Message, c.File, severityImportance(f.Severity)})
		}
	}
	lines = append(lines, reportLine{text: memory.Size(r.Bytes) + " of video memory. The largest:", importance: widget.HighImportance})
	for _, size := range r.Largest {
		lines = append(lines, reportLine{text: "    " + memory.Size(size.Bytes) + "  " + name(size.File), hint: "Click to open it", path: size.File})
	}
	return lines
}
