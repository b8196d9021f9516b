package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/ui/internal/batch"
)

// The report of check, as text.

// mostListed is how many sound or written files get a line each.
const mostListed = 20

type checkReport struct {
	strings.Builder
	dryRun bool
}

func (r *checkReport) line(subject, format string, args ...any) {
	r.WriteString(printable(subject+": "+fmt.Sprintf(format, args...)) + "\n")
}

func (r *checkReport) fixed(subject string, f check.Finding) {
	r.line(subject, "%s [%s]: %s.", pick(r.dryRun, "would fix", "fixed"), f.ID, f.Fix)
}

func (r *checkReport) finding(subject string, f check.Finding) {
	r.line(subject, "%s [%s]: %s%s", f.Severity, f.ID, f.Message, pick(f.Fix != "", " Fix: "+f.Fix+".", ""))
}

func (r *checkReport) file(c batch.Checked) {
	for _, f := range c.Fixed {
		r.fixed(c.File, f)
	}
	for _, text := range c.Notes {
		r.line(c.File, "note: %s", text)
	}
	for _, f := range c.Findings {
		r.finding(c.File, f)
	}
}

func (r *checkReport) fold(f batch.Fold) {
	subject := fmt.Sprintf("%s and %d more files", f.Files[0], len(f.Files)-1)
	if f.Fixed {
		r.fixed(subject, f.Finding)
	} else {
		r.finding(subject, f.Finding)
	}
}

// printChecked folds what many files have in common, unless each is to have its own lines.
func printChecked(out io.Writer, results []batch.Checked, unfolded, dryRun bool) error {
	r := checkReport{dryRun: dryRun}
	var folds []batch.Fold
	rest := results
	if !unfolded {
		folds, rest = batch.Folds(results)
	}
	listed := unfolded || len(results) <= mostListed
	var sound, written int
	for i, c := range results {
		r.file(rest[i])
		if len(c.Findings) == 0 {
			sound++
		}
		if c.Written != "" {
			written++
		}
		if listed && len(c.Findings) == 0 {
			r.line(c.File, "ok%s", pick(c.Support != "", ". "+c.Support, ""))
		}
		if listed && c.Written != "" {
			r.line(c.File, "written to %s", c.Written)
		}
	}
	for _, f := range folds {
		r.fold(f)
	}
	if !listed {
		r.WriteString(strconv.Itoa(sound) + " files are ok")
		r.WriteString(pick(written > 0, fmt.Sprintf(", and %d were written.\n", written), ".\n"))
	}
	if len(folds) > 0 {
		r.WriteString("--each gives every file its own lines.\n")
	}
	return say(out, "%s", r.String())
}

func printTotals(out io.Writer, t batch.Totals) error {
	text := fmt.Sprintf("\nTextures: %d, errors: %d, warnings: %d, video memory: %s. The largest:\n",
		t.Files, t.Errors, t.Warnings, memory.Size(t.Bytes))
	for _, size := range t.Largest {
		text += fmt.Sprintf("%12s  %s\n", memory.Size(size.Bytes), printable(size.File))
	}
	return say(out, "%s", text)
}
