package document

import (
	"context"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// resource is a step as a device made it, with what that says of itself, taken on the goroutine that may ask.
// It is zero for a step that is shown from its bytes.
type resource struct {
	live      *creation.Live
	verdict   creation.Verdict
	preview   creation.Preview
	animation creation.Animation
}

// createResource runs in the background.
func (d *Document) createResource(ctx context.Context, s Step) (resource, error) {
	if !s.onDevice {
		return resource{}, nil
	}
	live, err := panics.Value(func() (*creation.Live, error) {
		return creation.Create(ctx, d.host.GPU, s.Form.Request, s.State.Texture)
	})
	if err != nil {
		return resource{}, err
	}
	return resourceOf(live), nil
}

func resourceOf(live *creation.Live) resource {
	return resource{live: live, verdict: live.Verdict(), preview: live.Preview(), animation: live.Animation()}
}

// release frees a resource, if there is one, after the jobs that may still use it.
func (d *Document) release(live *creation.Live) {
	if live != nil {
		d.Housekeep(live.Release, nil)
	}
}

// CanLoseDevice reports whether the form describes a texture that a device has made, or would make.
func (d *Document) CanLoseDevice() bool {
	accepted := d.Verdict.Refusal == nil && !d.Settings.Request.OnlyValidates()
	return accepted && d.Failure == nil && d.Shown.Texture != nil
}

// LoseDevice has the device lost and reset, and shows what is left of the resource.
func (d *Document) LoseDevice() {
	d.endPreview()
	d.Add(jobs.Job{Name: "Creating", Prepare: func() jobs.Work {
		step := d.Now()
		step.onDevice = true
		return func(ctx context.Context, _ texture.Progress) func() {
			// On a device of its own, so that the view never draws from a resource that is going away.
			r, err := d.createResource(ctx, step)
			var loss creation.Loss
			if err == nil {
				loss, err = panics.Value(r.live.LoseDevice)
				r.preview = r.live.Preview()
				r.animation = r.live.Animation()
			}
			return func() {
				if err != nil {
					d.release(r.live)
					d.fail("Simulating a lost device", jobs.Ordinary, err)
					return
				}
				d.show(r)
				d.Loss = &loss
			}
		}
	}})
}

// Recreate makes the resource anew from the document.
func (d *Document) Recreate() { d.travel("Creating", 0) }

// AfterGPUReset makes again the resource that a reset has taken, or kept from being made.
func (d *Document) AfterGPUReset() {
	switch {
	case d.Failure != nil && d.Settings != d.Now().Form:
		d.Apply(d.Settings)
	case d.live != nil || d.Waits(jobs.Forming):
		d.Recreate()
	}
}

// Animate moves the scene or the stream to a time. It does nothing while the last frame is under way.
func (d *Document) Animate(seconds float64) {
	if d.live == nil || d.animating || d.Shown.Animation == creation.NoAnimation {
		return
	}
	d.animating = true
	d.Add(jobs.Job{Kind: jobs.Uncancellable, Prepare: func() jobs.Work {
		live := d.live // a job in between may have replaced it
		return func(context.Context, texture.Progress) func() {
			var err error
			if live != nil {
				err = panics.Catch(func() error { return live.Animate(seconds) })
			}
			return func() {
				d.animating = false
				if err != nil {
					d.Failure = err
					d.Shown.Animation = creation.NoAnimation
				}
				d.redrawn()
			}
		}
	}})
}
