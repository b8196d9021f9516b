package document

import (
	"context"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Preview shows what an edit would do, in place of any earlier preview. Its error becomes PreviewFailure.
func (d *Document) Preview(what Edit) {
	result := new(Step)
	d.Previewing = true
	d.preview = result
	e := d.editing()
	d.Add(jobs.Job{Name: what.Name, Kind: jobs.Previewing, Prepare: func() jobs.Work {
		from := change{history: d.history}
		return func(ctx context.Context, progress texture.Progress) func() {
			from.ctx, from.progress = ctx, progress
			step, err := panics.Value(func() (Step, error) { return e.apply(from, what) })
			return func() {
				if ctx.Err() != nil {
					return
				}
				*result = step
				d.PreviewFailure = err
				if err != nil {
					step = d.Now()
				}
				d.showBytes(step)
			}
		}
	}})
}

// KeepPreview makes a step of the preview, once that is there.
func (d *Document) KeepPreview() {
	if !d.Previewing {
		return
	}
	result := d.preview
	d.Previewing = false
	d.preview = nil
	d.MakeOrdinary(jobs.Previewing)
	d.edit("Applying", func(change) (Step, error) { return *result, nil })
}

// DropPreview shows the current step again.
func (d *Document) DropPreview() {
	if d.Previewing {
		d.Recreate()
		d.notify()
	}
}

// endPreview leaves the picture to the job that follows.
func (d *Document) endPreview() {
	d.CancelKind(jobs.Previewing)
	d.Previewing = false
	d.PreviewFailure = nil
	d.preview = nil
	waiting := d.afterPreview
	d.afterPreview = nil
	for _, react := range waiting {
		d.whenSettled(react)
	}
}
