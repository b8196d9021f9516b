package check

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// idSpellings are the ways in which the source names a rule, a flaw of a header, or a finding.
var idSpellings = regexp.MustCompile(`(?:\bID: +|\bID = |RuleID = |texture\.(?:Flaw|Quirk), |NoteCutShort\(\S+ |` +
	`report\(\w+, |refuse\()"([a-z0-9-]+)"`)

func idsInSource(t *testing.T) (ids []ID) {
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		for _, match := range idSpellings.FindAllSubmatch(source, -1) {
			ids = append(ids, ID(match[1]))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return ids
}

func TestEveryFindingHasAShortTitle(t *testing.T) {
	const longest = 34 // letters, which the side panel has room for
	ids := append(idsInSource(t), plainIDs...)
	for _, id := range ids {
		if title := (Finding{ID: id}).Title(); title == string(id) || len(title) > longest {
			t.Errorf("%s has the title %q", id, title)
		}
	}
	for id := range titles {
		if !slices.Contains(ids, id) {
			t.Errorf("%s has a title, but nothing reports it", id)
		}
	}
}
