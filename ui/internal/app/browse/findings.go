package browse

import (
	"context"
	"path/filepath"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/ui/internal/batch"
)

// Against is the part of a [batch.Checking] that the window can change.
type Against struct {
	Target   check.Target
	Fallback check.Device
}

type findingsKey struct {
	name    string
	against Against
}

// Findings checks one of Shown in the background, unless that has been done since it was listed. It calls done on
// the UI goroutine, perhaps at once, unless ctx ends first.
func (f *Folder) Findings(ctx context.Context, index int, against Against, done func([]check.Finding)) {
	key, kept := findingsKey{name: f.Shown[index].Name, against: against}, f.findings
	if found, ok := kept[key]; ok {
		done(found)
		return
	}
	job := batch.Job{Input: batch.Input{Path: filepath.Join(f.Path, key.name)}}
	checking := batch.Checking{Target: against.Target, Fallback: against.Fallback}
	f.checking.add(ctx, index, func() {
		result, err := panics.Value(func() (batch.Checked, error) { return checking.Run(ctx, job, nil) })
		if err != nil {
			result = batch.Unreadable(job.Path, err)
		}
		f.host.Post(func() {
			if ctx.Err() == nil {
				kept[key] = result.Findings
				done(result.Findings)
			}
		})
	})
}
