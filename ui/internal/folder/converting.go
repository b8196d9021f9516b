package folder

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
)

// Running a conversion of the chosen files, and its report.

// conversion returns nil once it has said what is wrong with the rows.
func (b *batchPanel) conversion(dryRun bool) *batch.Conversion {
	choices, err := b.asked.choices()
	if err != nil {
		b.host.Session.Failed("Planning the batch", err)
		return nil
	}
	return &batch.Conversion{Choices: choices, DryRun: dryRun}
}

// rehearse takes the files' own folder for the output, which only gives the results their names.
func (b *batchPanel) rehearse() {
	if c := b.conversion(true); c != nil {
		b.plan(b.page.Path, c.Plan, func(jobs []batch.Job) { b.run(c, jobs, nil) })
	}
}

func (b *batchPanel) convert() {
	c, skips := b.conversion(false), b.asked.skipExisting
	if c == nil {
		return
	}
	b.host.Session.ChooseFolder("Convert Into", func(output string) {
		var existing []batch.Job
		planned := func(inputs []batch.Input, output string) ([]batch.Job, error) {
			jobs, err := c.Plan(inputs, output)
			if skips {
				existing, _ = batch.SplitExisting(jobs)
			}
			return jobs, err
		}
		b.plan(output, planned, func(jobs []batch.Job) {
			jobs = without(jobs, existing)
			b.host.Writer.ConfirmOverwrite(jobs, func() { b.run(c, jobs, existing) })
		})
	})
}

func without(jobs, unwanted []batch.Job) []batch.Job {
	paths := map[string]bool{}
	for _, j := range unwanted {
		paths[j.Path] = true
	}
	return slices.DeleteFunc(jobs, func(j batch.Job) bool { return paths[j.Path] })
}

func (b *batchPanel) run(c *batch.Conversion, jobs, skipped []batch.Job) {
	folder := b.page.Path
	b.page.queue.Run("Converting", func(ctx context.Context, progress texture.Progress) func() {
		var results []batch.Result
		stopped := batch.Run(ctx, jobs, progress, c.Run, func(j batch.Job, report pipeline.Report, err error) {
			results = append(results, batch.ResultOf(j, report, err, c.DryRun))
		})
		for _, j := range skipped {
			results = append(results, batch.SkippedResult(j))
		}
		return func() {
			summary := summarise(results, len(jobs), c.DryRun)
			if stopped != nil {
				summary = "Stopped. " + summary
			}
			b.results = results
			b.host.Session.Say(summary)
			b.showReport(resultLines(folder, summary, results))
		}
	})
	b.host.Session.Refresh()
}

func summarise(results []batch.Result, planned int, dryRun bool) string {
	counts := map[batch.Status]int{}
	var bytes int64
	for _, r := range results {
		counts[r.Status]++
		if r.Made != nil {
			bytes += r.Bytes
		}
	}
	verb := "Wrote"
	if dryRun {
		verb = "Would write"
	}
	made := counts[batch.Written] + counts[batch.Planned]
	text := fmt.Sprintf("%s %d of %s, %s", verb, made, wording.Plural(planned, "file"), memory.Size(bytes))
	if counts[batch.Skipped] > 0 {
		text += fmt.Sprintf("; skipped %d", counts[batch.Skipped])
	}
	return text
}

// resultLines has the failures first, then the files that lost something, and then the rest.
func resultLines(folder, summary string, results []batch.Result) []reportLine {
	var failed, noted, plain []reportLine
	for _, r := range results {
		if r.Status == batch.Failed {
			text := strings.TrimPrefix(r.Error, folder+string(filepath.Separator))
			failed = append(failed, reportLine{text: text, hint: r.Error, importance: widget.DangerImportance})
			continue
		}
		if r.Made == nil {
			continue
		}
		line := fileLine("", folder, r.File)
		if r.Status == batch.Written {
			line.path = r.Output
		}
		size := view.SizeName(texture.Extent{Width: r.Width, Height: r.Height, Depth: r.Depth})
		line.text += fmt.Sprintf(": %s %s, %s",
			size, wording.FormatName(r.Format), wording.Plural(r.Levels, "level"))
		warnings := slices.Clone(r.Notes)
		if r.Unsure {
			warnings = append(warnings, fmt.Sprintf("The purpose is %s (%s).", r.Purpose, r.Reason))
		}
		if len(warnings) == 0 {
			plain = append(plain, line)
			continue
		}
		noted = append(noted, line)
		for _, text := range warnings {
			note := reportLine{text: text, hint: text, path: line.path, importance: widget.WarningImportance}
			noted = append(noted, note)
		}
	}
	return slices.Concat([]reportLine{{text: summary, importance: widget.HighImportance}}, failed, noted, plain)
}

func (b *batchPanel) copyResults() {
	var text strings.Builder
	encoder := batch.JSONLines(&text)
	for _, r := range b.results {
		if err := encoder.Encode(r); err != nil {
			b.host.Session.Failed("Copying the report", err)
			return
		}
	}
	fyne.CurrentApp().Clipboard().SetContent(text.String())
	b.host.Session.Say("Copied " + wording.Plural(len(b.results), "line") + " of JSON.")
}
