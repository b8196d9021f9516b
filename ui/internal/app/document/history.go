package document

import (
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Undo keeps states, not inverse operations: a step holds the whole texture, and shares with its neighbours all that
// it did not change. So undoing is exact, and a step costs only the memory in which it differs. Past a budget the
// oldest steps are merged. The first always stays, so that undoing everything leads back to what was opened.

// Step is a document at one moment, named after what led to it. Steps share all that they have in common.
type Step struct {
	Name  string
	Form  Settings
	State edit.State

	onDevice   bool             // it is shown as a device made it, not from its bytes
	formed     bool             // by the form, so another such change takes its place
	replayable bool             // building Form.Links would give its texels: nothing was painted or pasted
	unasked    *Edit            // what made it, while nobody has said whether the levels below follow
	stored     *texture.Texture // the opened picture, while it is unedited and its purpose decides what its values mean
	cost       int64            // the bytes that it does not share with the step before
}

// history never changes, so a job can take it along.
type history struct {
	steps []Step
	at    int // the current step; those after it can be redone
}

func (h history) now() Step {
	if len(h.steps) == 0 {
		return Step{}
	}
	return h.steps[h.at]
}

// undoBudget returns the bytes that old steps may take.
func undoBudget() int64 { return texture.MemoryBudget() / 8 }

// push forgets what could be redone, and past the budget the oldest steps but the first.
func (h history) push(s Step) history {
	if len(h.steps) == 0 {
		return history{steps: []Step{s}}
	}
	s.cost = s.State.Cost(h.now().State)
	steps := append(slices.Clone(h.steps[:h.at+1]), s)
	steps = withinBudget(steps, undoBudget())
	return history{steps: steps, at: len(steps) - 1}
}

// withinBudget merges the oldest steps but the first into one, as far as the budget needs.
//
// The newest step that is larger than the whole budget is not counted: merging the steps before it would not make
// room for it, and would lose the state that undoing it leads to. So the last step can always be undone by itself.
func withinBudget(steps []Step, budget int64) []Step {
	var total int64
	excused := false
	for i := len(steps) - 1; i > 1; i-- {
		if steps[i].cost > budget && !excused {
			excused = true
			continue
		}
		total += steps[i].cost
		if total > budget {
			return mergedUpTo(steps, i)
		}
	}
	return steps
}

// mergedUpTo makes one step of those from the second to last.
func mergedUpTo(steps []Step, last int) []Step {
	merged := &steps[last]
	merged.Name = "Earlier Edits"
	merged.unasked = nil
	merged.formed = !slices.ContainsFunc(steps[1:last+1], isEdit)
	return slices.Delete(steps, 1, last)
}

// isEdit reports whether anything but the form led to a step.
func isEdit(s Step) bool { return !s.formed }

// replace puts a step in the place of the current one.
func (h history) replace(s Step) history {
	if len(h.steps) == 0 {
		return h.push(s)
	}
	h.steps = slices.Clone(h.steps)
	s.cost = h.now().cost
	h.steps[h.at] = s
	return h
}

// Edited reports whether anything but the form has led to the current step.
func (d *Document) Edited() bool {
	return d.history.at > 0 && slices.ContainsFunc(d.history.steps[1:d.history.at+1], isEdit)
}

// UndoName returns the step that Undo takes back, or "".
func (d *Document) UndoName() string {
	if d.history.at == 0 {
		return ""
	}
	return d.history.now().Name
}

// RedoName returns the step that Redo takes again, or "".
func (d *Document) RedoName() string {
	if h := d.history; h.at+1 < len(h.steps) {
		return h.steps[h.at+1].Name
	}
	return ""
}

// Undo goes a step back, after the work in progress.
func (d *Document) Undo() { d.travel("Undoing", -1) }

// Redo goes a step on.
func (d *Document) Redo() { d.travel("Redoing", 1) }

// travel moves through the history, as far as that goes.
func (d *Document) travel(name string, by int) {
	d.change(name, jobs.Ordinary, func(c change) (history, error) {
		c.at = max(min(c.at+by, len(c.steps)-1), 0)
		return c.history, nil
	}, nil)
}

// StepNames returns the name of each step, from the first, and which is the current one.
func (d *Document) StepNames() (names []string, current int) {
	for _, step := range d.history.steps {
		names = append(names, step.Name)
	}
	switch {
	case len(names) == 0:
	case d.opened.Path != "", d.opened.embedded != "":
		names[0] = "As Opened"
	default:
		names[0] = "As Created"
	}
	return names, d.history.at
}

// GoTo undoes or redoes as many steps as lead to one of StepNames.
func (d *Document) GoTo(step int) {
	d.change("Undoing", jobs.Ordinary, func(c change) (history, error) {
		c.at = max(min(step, len(c.steps)-1), 0)
		return c.history, nil
	}, nil)
}
