package document

import (
	"context"
	"errors"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Edit is a named change. Apply may be called again, on another state.
type Edit struct {
	Name  string
	Apply func(context.Context, edit.State, texture.Progress) (edit.State, error)
	// On is the surface that it changes, so that the levels below can be asked about; nil when it sees to all levels.
	On *texture.Surface

	step *op.Step // set if it is an operation on the whole texture, which a recipe could repeat
}

// Operate returns an operation as an edit.
func Operate(name string, operation edit.Operation, scope edit.Scope) Edit {
	apply := func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return operation(ctx, s, scope, progress)
	}
	e := Edit{Name: name, Apply: apply}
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
	labelled := d.Shown.Label != "" && d.Shown.Animation != creation.SceneAnimation
	return editing{answer: d.answer, labelled: labelled}
}

// start returns the state that an edit begins from.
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
	next := e.step(c.now(), what, s)
	if what.step != nil && c.now().replayable {
		next.Form.Links, err = linksWith(c.now(), *what.step)
		next.replayable = err == nil // the picture may be gone, and the edit still holds
	}
	return next, nil
}

// step returns the step of an edited state, with a form that describes it.
func (e editing) step(now Step, what Edit, s edit.State) Step {
	step := Step{Name: what.Name, Form: now.Form, State: s}
	step.Form.Content = Own
	step.Form.Encoding = s.Settings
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
	if s.State.Texture == nil || sameState(s.State, h.now().State) {
		return h
	}
	return h.push(s)
}

func sameState(a, b edit.State) bool {
	return a.Texture == b.Texture && a.Header == b.Header && a.Settings == b.Settings && a.Origins == b.Origins
}

// Edit makes a step, after the work in progress.
func (d *Document) Edit(what Edit) {
	e := d.editing()
	d.edit(what.Name, func(c change) (Step, error) { return e.apply(c, what) })
}

// edit adds a job that makes a step of its own texels.
func (d *Document) edit(name string, next func(change) (Step, error)) {
	d.Settings.Content = Own // for a change of the form that comes before this is done
	var asks bool
	d.change(name, jobs.EditingTexels, func(c change) (history, error) {
		step, err := next(c)
		if err == nil {
			step, err = d.keepLinked(c, step)
		}
		after := c.withEdited(step)
		asks = step.unasked != nil && after.now().State.Texture != c.now().State.Texture
		return after, err
	}, func() {
		if asks && d.answer == edit.Loaded {
			d.Asking = true
		}
	})
}

// Answer says, once for the document, whether loaded levels follow edits above them.
// It reaches back to the edits that asked.
func (d *Document) Answer(follow bool) {
	d.Asking = false
	d.answer = edit.HandMade
	next := keepLevels
	if follow {
		d.answer = edit.Generated
		next = d.editing().redoUnasked
	}
	d.change("Updating the levels", jobs.Ordinary, next, nil)
}

// keepLevels marks the loaded levels as made by hand, so that no edit reaches them.
func keepLevels(c change) (history, error) {
	now := c.now()
	now.State = now.State.Decide(edit.HandMade)
	now.unasked = nil
	return c.replace(now), nil
}

// redoUnasked undoes the edits that wait for an answer, and makes them again with it.
func (e editing) redoUnasked(c change) (history, error) {
	before := c.history
	for c.at > 0 && c.now().unasked != nil {
		c.at--
	}
	for _, old := range before.steps[c.at+1 : before.at+1] {
		step, err := e.apply(c, *old.unasked)
		if err != nil {
			return before, err
		}
		c.history = c.push(step)
	}
	return c.history, nil
}
