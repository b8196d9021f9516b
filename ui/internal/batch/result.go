package batch

import (
	"encoding/json"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
)

// Status is what became of a file.
type Status string

// The statuses.
const (
	Written Status = "written"
	Planned Status = "planned" // in a dry run
	Skipped Status = "skipped"
	Failed  Status = "failed"
)

// Result is the outcome for one file of a conversion. Its JSON is that of convert --json.
type Result struct {
	File   string `json:"file"`
	Output string `json:"output,omitempty"`
	Status Status `json:"status"`
	*Made
	Notes []string `json:"notes"`
	Error string   `json:"error,omitempty"`
}

// Made describes an output.
type Made struct {
	Kind   texture.Kind   `json:"kind"`
	Width  int            `json:"width"`
	Height int            `json:"height"`
	Depth  int            `json:"depth"`
	Layers int            `json:"layers"`
	Levels int            `json:"levels"`
	Format formats.Format `json:"format"`
	Bytes  int64          `json:"bytes"`

	Purpose string `json:"purpose,omitempty"`
	Reason  string `json:"reason,omitempty"`
	Unsure  bool   `json:"unsure,omitempty"`
	Packing string `json:"packing,omitempty"`
}

func madeOf(report pipeline.Report) *Made {
	d, guess := report.Desc, report.Guess
	line := &Made{
		Kind: d.Kind, Width: d.Width, Height: d.Height, Depth: d.Depth,
		Layers: d.Layers, Levels: d.Levels, Format: d.Format, Bytes: d.Bytes(),
	}
	if guess.Purpose != mip.AutoPurpose {
		line.Purpose, line.Reason, line.Unsure = guess.Purpose.String(), guess.Reason, guess.Unsure
	}
	if guess.Purpose == mip.Normal {
		line.Packing = guess.Packing.String()
	}
	return line
}

// ResultOf returns the outcome of a job that ran.
func ResultOf(j Job, report pipeline.Report, failure error, dryRun bool) Result {
	r := Result{File: j.Path, Output: j.Target, Status: Written, Notes: []string{}}
	if failure != nil {
		r.Status, r.Error = Failed, failure.Error()
		return r
	}
	if dryRun {
		r.Status = Planned
	}
	r.Made = madeOf(report)
	for _, n := range report.Notes {
		r.Notes = append(r.Notes, n.Text)
	}
	return r
}

// SkippedResult returns the outcome of a job whose target was there already.
func SkippedResult(j Job) Result {
	return Result{File: j.Path, Output: j.Target, Status: Skipped, Notes: []string{}}
}

// JSONLines returns an encoder that writes each value as a line, and leaves names as they are.
func JSONLines(out io.Writer) *json.Encoder {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder
}
