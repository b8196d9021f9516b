package folder

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
	checkpanel "github.com/texelier/texelier/ui/internal/check"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// reportLine is a line of a check's report. A click opens its file.
type reportLine struct {
	text, hint, path string
	importance       widget.Importance
}

// reportList shows what a check of many files found.
type reportList struct {
	list  *widget.List
	lines []reportLine
}

func newReportList(hint widgets.Hinter, open func(path string)) *reportList {
	r := &reportList{}
	r.list = widget.NewList(
		func() int { return len(r.lines) },
		func() fyne.CanvasObject { return widgets.NewLabel(hint) },
		r.fillRow)
	r.list.HideSeparators = true
	r.list.OnSelected = func(i widget.ListItemID) {
		r.list.UnselectAll()
		if path := r.lines[i].path; path != "" {
			open(path)
		}
	}
	return r
}

func (r *reportList) fillRow(i widget.ListItemID, row fyne.CanvasObject) {
	line, label := r.lines[i], row.(*widgets.Label)
	label.Hint = line.hint
	label.Importance = line.importance
	label.Truncation = fyne.TextTruncateOff
	label.Wrapping = fyne.TextWrapWord
	label.SetText(line.text)
	r.list.SetItemHeight(i, label.MinSize().Height)
}

func (r *reportList) show(lines []reportLine) {
	r.lines = lines
	r.list.Refresh()
	r.list.ScrollToTop()
}

// reportLines gives the totals, the findings that many files share, each flawed file, and the largest files.
func reportLines(folder string, r browse.Report, stopped bool) []reportLine {
	totals := wording.Plural(r.Files, "texture") + ": " +
		wording.Plural(r.Errors, "error") + ", " + wording.Plural(r.Warnings, "warning")
	if stopped {
		totals = "Stopped after " + totals
	}
	lines := []reportLine{{text: totals, importance: widget.HighImportance}}
	folds, _ := batch.Folds(r.Flawed)
	for _, f := range folds {
		line := reportLine{hint: wording.Reworded(f.Message), importance: checkpanel.Importance(f.Severity)}
		line.text = wording.Plural(len(f.Files), "file") + ": " + f.Title()
		if f.Fixed {
			line.text += ", fixed"
			line.importance = widget.SuccessImportance
		}
		lines = append(lines, line)
	}
	for _, c := range r.Flawed {
		lines = append(lines, fileLine("", folder, c.File))
		lines = append(lines, findingLines(c)...)
	}
	total := memory.Size(r.Bytes) + " of video memory. The largest:"
	lines = append(lines, reportLine{text: total, importance: widget.HighImportance})
	for _, size := range r.Largest {
		lines = append(lines, fileLine("    "+memory.Size(size.Bytes)+"  ", folder, size.File))
	}
	return lines
}

func fileLine(prefix, folder, path string) reportLine {
	name, err := filepath.Rel(folder, path)
	if err != nil {
		name = path
	}
	return reportLine{text: prefix + name, hint: "Click to open it", path: path}
}

func findingLines(c batch.Checked) []reportLine {
	var lines []reportLine
	add := func(text, hint, path string, importance widget.Importance) {
		lines = append(lines, reportLine{text: text, hint: hint, path: path, importance: importance})
	}
	for _, f := range c.Fixed {
		add("Fixed: "+wording.Reworded(f.Fix), wording.Reworded(f.Message), c.Written, widget.SuccessImportance)
	}
	for _, text := range c.Notes {
		add(text, text, c.Written, widget.WarningImportance)
	}
	for _, f := range c.Findings {
		message := wording.Reworded(f.Message)
		add(message, f.Title()+": "+message, c.File, checkpanel.Importance(f.Severity))
	}
	return lines
}
