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

// checkReport folds what many files have in common, unless each is to have its own lines.
type checkReport struct {
	out          io.Writer
	each, dryRun bool
	listed       bool // files get a line for being sound, and for being written

	tally          batch.Tally
	waiting        []checkedFile // only those that may get lines of their own
	sound, written int
	text           strings.Builder // yet to be printed
}

// checkedFile remembers whether a result was sound before any findings were folded.
type checkedFile struct {
	batch.Checked
	sound bool
}

func (r *checkReport) flush() error {
	defer r.text.Reset()
	return say(r.out, "%s", r.text.String())
}

func (r *checkReport) line(subject, format string, args ...any) {
	r.text.WriteString(printable(subject+": "+fmt.Sprintf(format, args...)) + "\n")
}

func (r *checkReport) fixed(subject string, f check.Finding) {
	r.line(subject, "%s [%s]: %s.", pick(r.dryRun, "would fix", "fixed"), f.ID, f.Fix)
}

func (r *checkReport) finding(subject string, f check.Finding) {
	r.line(subject, "%s [%s]: %s%s", f.Severity, f.ID, f.Message, pick(f.Fix != "", " Fix: "+f.Fix+".", ""))
}

func (r *checkReport) file(c checkedFile) {
	for _, f := range c.Fixed {
		r.fixed(c.File, f)
	}
	for _, text := range c.Notes {
		r.line(c.File, "note: %s", text)
	}
	for _, f := range c.Findings {
		r.finding(c.File, f)
	}
	if r.listed && c.sound {
		r.line(c.File, "ok%s", pick(c.Support != "", ". "+c.Support, ""))
	}
	if r.listed && c.Written != "" {
		r.line(c.File, "written to %s", c.Written)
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

// add prints a result at once if nothing is folded. Otherwise it has to wait until it is known what many files share.
func (r *checkReport) add(result batch.Checked) error {
	c := checkedFile{result, len(result.Findings) == 0}
	if r.each {
		r.file(c)
		return r.flush()
	}
	if c.sound {
		r.sound++
	}
	if c.Written != "" {
		r.written++
	}
	r.tally.Add(result)
	c.Checked = r.tally.Unfolded(result)
	if r.listed || len(c.Fixed)+len(c.Notes)+len(c.Findings) > 0 {
		r.waiting = append(r.waiting, c)
	}
	return nil
}

func (r *checkReport) end() error {
	for _, c := range r.waiting {
		c.Checked = r.tally.Unfolded(c.Checked)
		r.file(c)
	}
	folds := r.tally.Folds()
	for _, f := range folds {
		r.fold(f)
	}
	if !r.listed {
		r.text.WriteString(strconv.Itoa(r.sound) + " files are ok")
		r.text.WriteString(pick(r.written > 0, fmt.Sprintf(", and %d were written.\n", r.written), ".\n"))
	}
	if len(folds) > 0 {
		r.text.WriteString("--each gives every file its own lines.\n")
	}
	return r.flush()
}

func printTotals(out io.Writer, t batch.Totals) error {
	text := fmt.Sprintf("\nTextures: %d, errors: %d, warnings: %d, video memory: %s. The largest:\n",
		t.Files, t.Errors, t.Warnings, memory.Size(t.Bytes))
	for _, size := range t.Largest {
		text += fmt.Sprintf("%12s  %s\n", memory.Size(size.Bytes), printable(size.File))
	}
	return say(out, "%s", text)
}
