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

// Folds gathers the findings that many files share, and returns the results without them.
func Folds(results []Checked) (folds []Fold, rest []Checked) {
	var order []foldKey
	groups := map[foldKey]*Fold{}
	gather := func(file string, findings []check.Finding, fixed bool) {
		for _, f := range findings {
			key := keyOf(f, fixed)
			if groups[key] == nil {
				groups[key] = &Fold{Finding: f, Fixed: fixed}
				order = append(order, key)
			}
			if files := groups[key].Files; len(files) == 0 || files[len(files)-1] != file {
				groups[key].Files = append(files, file)
			}
		}
	}
	for _, c := range results {
		gather(c.File, c.Fixed, true)
		gather(c.File, c.Findings, false)
	}
	for _, key := range order {
		if len(groups[key].Files) >= foldFrom {
			folds = append(folds, *groups[key])
		}
	}
	unfolded := func(findings []check.Finding, fixed bool) []check.Finding {
		isFolded := func(f check.Finding) bool { return len(groups[keyOf(f, fixed)].Files) >= foldFrom }
		return slices.DeleteFunc(slices.Clone(findings), isFolded)
	}
	for _, c := range results {
		c.Fixed, c.Findings = unfolded(c.Fixed, true), unfolded(c.Findings, false)
		rest = append(rest, c)
	}
	return folds, rest
}
