package document

import (
	"context"
	"errors"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
)

// Edit is a named change. Apply may be called again, on another state.
type Edit struct {
	Name  string
	Apply func(context.Context, edit.State, texture.Progress) (edit.State, error)
	// On is the surface that it changes, so that the levels below can be asked about; nil when it sees to all levels.
	On *texture.Surface
}

// Operate returns an operation as an edit.
func Operate(name string, op edit.Operation, scope edit.Scope) Edit {
	e := Edit{Name: name, Apply: func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return op(ctx, s, scope, progress)
	}}
	if !scope.All {
		e.On = &scope.Surface
	}
	return e
}

// editing is what an edit needs of the document, taken on the UI goroutine.
type editing struct {
	answer edit.Origin
	// labelled is set while the device's resource differs from the bytes in a way that an edit should not hide.
	labelled bool
}

func (d *Document) editing() editing {
	return editing{d.answer, d.Shown.Label != "" && d.Shown.Animation != creation.SceneAnimation}
}

func (e editing) start(now Step, on *texture.Surface) (edit.State, error) {
	s := now.State
	if s.Texture == nil {
		return s, errors.New("there is no texture yet")
	}
	if on != nil && e.answer != edit.Loaded {
		s = s.Decide(e.answer)
	}
	return s, own(s.Texture)
}

func (e editing) apply(c change, what Edit) (Step, error) {
	s, err := e.start(c.now(), what.On)
	if err == nil {
		s, err = what.Apply(c.ctx, s, c.progress)
	}
	if err != nil {
		return Step{}, err
	}
	return e.step(c.now(), what, s), nil
}

func (e editing) step(now Step, what Edit, s edit.State) Step {
	step := Step{Name: what.Name, Form: now.Form, State: s}
	step.Form.Content, step.Form.Encoding = Own, s.Settings
	if s.Texture.Desc() != now.State.Texture.Desc() {
		step.Form.Request = now.Form.Request.WithDesc(s.Texture.Desc())
	} else {
		step.onDevice = now.onDevice && e.labelled
	}
	if what.On != nil && s.Undecided(what.On.Level) {
		step.unasked = &what
	}
	return step
}

// withEdited leaves out a step that changed nothing.
func (h history) withEdited(s Step) history {
	if a, b := s.State, h.now().State; a.Texture == nil || a.Texture == b.Texture && a.Header == b.Header && a.Settings == b.Settings && a.Origins == b.Origins {
		return h
	}
	return h.push(s)
}

// Edit makes a step, after the work in progress.
func (d *Document) Edit(what Edit) {
	e := d.editing()
	d.edit(what.Name, func(c change) (Step, error) { return e.apply(c, what) })
}

func (d *Document) edit(name string, next func(change) (Step, error)) {
	d.Settings.Content = Own // for a change of the form that comes before this is done
	var asks bool
	d.change(name, editingTexels, func(c change) (history, error) {
		step, err := next(c)
		after := c.withEdited(step)
		asks = step.unasked != nil && after.now().State.Texture != c.now().State.Texture
		return after, err
	}, func() { d.Asking = d.Asking || asks && d.answer == edit.Loaded })
}

// Answer says, once for the document, whether loaded levels follow edits above them. It reaches back to the edits that asked.
func (d *Document) Answer(follow bool) {
	d.Asking, d.answer = false, edit.HandMade
	if follow {
		d.answer = edit.Generated
	}
	e := d.editing()
	d.change("Updating the levels", ordinary, func(c change) (history, error) {
		if !follow {
			now := c.now()
			now.State, now.unasked = now.State.Decide(edit.HandMade), nil
			return c.replace(now), nil
		}
		asked := c.history
		for c.at > 0 && c.now().unasked != nil {
			c.at--
		}
		for _, old := range asked.steps[c.at+1 : asked.at+1] {
			step, err := e.apply(c, *old.unasked)
			if err != nil {
				return asked, err
			}
			c.history = c.push(step)
		}
		return c.history, nil
	}, nil)
}

// Preview shows what an edit would do, in place of any earlier preview. Its error becomes PreviewFailure.
func (d *Document) Preview(what Edit) {
	result, e := new(Step), d.editing()
	d.Previewing, d.preview = true, result
	d.add(job{what.Name, previewing, func() Work {
		from := change{history: d.history}
		return func(ctx context.Context, progress texture.Progress) func() {
			from.ctx, from.progress = ctx, progress
			step, err := panics.Value(func() (Step, error) { return e.apply(from, what) })
			return func() {
				if ctx.Err() != nil {
					return
				}
				if *result, d.PreviewFailure = step, err; err != nil {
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
	d.Previewing, d.preview = false, nil
	for i := range d.jobs {
		if d.jobs[i].kind == previewing { // so that no later preview takes its place
			d.jobs[i].kind = ordinary
		}
	}
	d.edit("Applying", func(change) (Step, error) { return *result, nil })
}

// DropPreview shows the current step again.
func (d *Document) DropPreview() {
	if d.Previewing {
		d.Recreate()
		d.notify()
	}
}

// dropPreview leaves the picture to the job that follows.
func (d *Document) dropPreview() {
	d.drop(func(j job) bool { return j.kind == previewing })
	d.Previewing, d.PreviewFailure, d.preview = false, nil, nil
	putOff := d.putOff
	d.putOff = nil
	for _, react := range putOff {
		d.whenSettled(react)
	}
}
