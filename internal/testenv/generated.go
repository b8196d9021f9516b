package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const generatedMark = "<!-- A test writes the rest of this page: TEXELIER_WRITE_DOCS=1 make test -->\n"

// Generated checks that a page of the manual ends in text, or rewrites it when TEXELIER_WRITE_DOCS is set.
func Generated(tb testing.TB, page, text string) {
	tb.Helper()
	path := filepath.Join(Root(tb), page)
	old, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	head, tail, _ := strings.Cut(strings.ReplaceAll(string(old), "\r\n", "\n"), generatedMark)
	switch {
	case tail == text:
	case os.Getenv("TEXELIER_WRITE_DOCS") == "":
		tb.Errorf("%s is out of date: run the tests with TEXELIER_WRITE_DOCS=1", page)
	default:
		if err := os.WriteFile(path, []byte(head+generatedMark+text), 0o644); err != nil {
			tb.Fatal(err)
		}
	}
}
