package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/names"
)

// Choice picks the kinds of finding to look for and to mend. The zero value takes them all.
// An ID that ends in "*" stands for all that start with the rest.
type Choice struct{ Only, Skip []ID }

// The findings that have a name of their own. The others start with one of idPrefixes.
const (
	noMips          ID = "no-mips"
	coverageDrift   ID = "coverage-drift"
	brightnessDrift ID = "brightness-drift"
	normalLength    ID = "normal-length"
	normalSRGB      ID = "normal-srgb"
	notANumber      ID = "nan"
	opaqueAlpha     ID = "opaque-alpha"
	cubeSeam        ID = "cube-seam"
	missingFaces    ID = "missing-faces"
	notDDS          ID = "not-dds"
)

var (
	plainIDs = []ID{
		noMips, coverageDrift, brightnessDrift, normalLength, normalSRGB, notANumber, opaqueAlpha, cubeSeam,
		missingFaces, notDDS, "needs-extension", "beyond-guarantee",
		"dx10-header", "no-array", "no-1d", "wrong-ending", "unreadable",
	}
	idPrefixes = []ID{
		"d9-", "d11-", "cap-", "dds-", "ktx-", "vtf-", "blp-", "pvr-", "basis-", "like-", "target-", "gltf-",
	}
)

// ParseIDs reads IDs that commas separate, in any letter case.
func ParseIDs(text string) (ids []ID, err error) {
	for word := range strings.SplitSeq(text, ",") {
		id := ID(strings.ReplaceAll(strings.ToLower(strings.TrimSpace(word)), "_", "-"))
		hasPrefix := func(prefix ID) bool { return strings.HasPrefix(string(id), string(prefix)) }
		if !slices.ContainsFunc(plainIDs, id.matches) && !slices.ContainsFunc(idPrefixes, hasPrefix) {
			var known []string
			for _, each := range plainIDs {
				known = append(known, string(each))
			}
			return nil, fmt.Errorf("no finding is called %q; use %s, or one such as dds-pitch or dds-*",
				word, names.List(known))
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func (pattern ID) matches(id ID) bool {
	start, wildcard := strings.CutSuffix(string(pattern), "*")
	return pattern == id || wildcard && strings.HasPrefix(string(id), start)
}

// Wants reports whether any of some kinds of finding is chosen.
func (c Choice) Wants(ids ...ID) bool {
	return slices.ContainsFunc(ids, func(id ID) bool {
		matches := func(pattern ID) bool { return pattern.matches(id) }
		included := len(c.Only) == 0 || slices.ContainsFunc(c.Only, matches)
		return included && !slices.ContainsFunc(c.Skip, matches)
	})
}

// Of returns the chosen findings.
func (c Choice) Of(findings []Finding) []Finding {
	return slices.DeleteFunc(findings, func(f Finding) bool { return !c.Wants(f.ID) })
}
