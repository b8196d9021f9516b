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
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/batch"
)

// batchPanel converts and checks a folder's selection.
type batchPanel struct {
	*rows
	page       *folderPage
	root       *fyne.Container
	scope      *widget.Label
	target     *targetControls
	conversion batch.Conversion
	container  file.Container
	report     []reportLine
	list       *widget.List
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
	c := &b.conversion
	addBatchChoice(b, "Format", "Suggested goes by each file's purpose", append([]formats.Format{formats.Unknown, suggestedFormat}, commonFormats...), func(f formats.Format) string {
		if name, special := map[formats.Format]string{formats.Unknown: "As it is", suggestedFormat: "Suggested for each"}[f]; special {
			return name
		}
		return formatName(f, creation.D3D11)
	}, func(f formats.Format) {
		if c.Format, c.Suggested = f, f == suggestedFormat; c.Suggested {
			c.Format = formats.Unknown
		}
	})
	addBatchChoice(b, "Levels", "Levels that are there are kept", []int{0, convert.FullChain, 1},
		func(n int) string {
			return map[int]string{0: "As they are", convert.FullChain: "Full chain", 1: "One"}[n]
		}, func(n int) { c.Levels = n })
	addBatchChoice(b, "Purpose", "Decides how levels are filtered and blocks encoded", mip.Purposes(), mip.Purpose.String, func(p mip.Purpose) { c.Purpose = p })
	addBatchChoice(b, "Quality", "Of the block encoders", []formats.Quality{formats.Normal, formats.Fast, formats.Best}, formats.Quality.String, func(q formats.Quality) { c.Quality = q })
	addBatchChoice(b, "File type", "Of the results", append([]file.Container{0}, file.Containers()...), func(c file.Container) string {
		if c == 0 {
			return "Its own; pictures as DDS"
		}
		return c.String()
	}, func(c file.Container) { b.container = c })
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
	c := b.conversion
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
