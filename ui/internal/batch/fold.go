package batch

import (
	"slices"

	"github.com/texelier/texelier/texture/check"
)

// foldFrom is how many files must share a finding for it to be folded into one line.
const foldFrom = 6

// Fold is a finding that many files have, or had until it was fixed.
type Fold struct {
	check.Finding // of the first file
	Fixed         bool
	Files         []string
}

// foldKey is what equal findings have in common: all but their figures, and for an unreadable file the very cause.
type foldKey struct {
	id      check.ID
	fixed   bool
	message string
}

func keyOf(f check.Finding, fixed bool) foldKey {
	if f.ID == unreadable {
		return foldKey{f.ID, fixed, f.Message}
	}
	return foldKey{id: f.ID, fixed: fixed}
}

// Tally counts the findings of a batch as its results come in. The zero value is ready.
type Tally struct {
	order  []foldKey
	groups map[foldKey]*Fold
}

// Add counts a file's findings.
func (t *Tally) Add(c Checked) {
	t.gather(c.File, c.Fixed, true)
	t.gather(c.File, c.Findings, false)
}

func (t *Tally) gather(file string, findings []check.Finding, fixed bool) {
	if t.groups == nil {
		t.groups = map[foldKey]*Fold{}
	}
	for _, f := range findings {
		key := keyOf(f, fixed)
		if t.groups[key] == nil {
			t.groups[key] = &Fold{Finding: f, Fixed: fixed}
			t.order = append(t.order, key)
		}
		if files := t.groups[key].Files; len(files) == 0 || files[len(files)-1] != file {
			t.groups[key].Files = append(files, file)
		}
	}
}

func (t *Tally) isFolded(key foldKey) bool { return len(t.groups[key].Files) >= foldFrom }

// Folds returns the findings that many files share so far.
func (t *Tally) Folds() (folds []Fold) {
	for _, key := range t.order {
		if t.isFolded(key) {
			folds = append(folds, *t.groups[key])
		}
	}
	return folds
}

// Unfolded returns a result that has been added, without the findings of Folds.
func (t *Tally) Unfolded(c Checked) Checked {
	unfolded := func(findings []check.Finding, fixed bool) []check.Finding {
		isFolded := func(f check.Finding) bool { return t.isFolded(keyOf(f, fixed)) }
		return slices.DeleteFunc(slices.Clone(findings), isFolded)
	}
	c.Fixed, c.Findings = unfolded(c.Fixed, true), unfolded(c.Findings, false)
	return c
}

// Folds gathers the findings that many files share, and returns the results without them.
func Folds(results []Checked) (folds []Fold, rest []Checked) {
	var tally Tally
	for _, c := range results {
		tally.Add(c)
	}
	for _, c := range results {
		rest = append(rest, tally.Unfolded(c))
	}
	return tally.Folds(), rest
}
