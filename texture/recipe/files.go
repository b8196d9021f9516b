package recipe

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture/creation"
)

// What reading a recipe and reading a folder's settings have in common.

func readFile(path string) ([]byte, error) {
	const longest = 4 << 20
	f, err := safefile.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, longest+1))
	if len(data) > longest {
		err = Error{Err: fmt.Errorf("such a file has at most %d bytes", longest)}
	}
	return data, errors.Join(err, f.Close())
}

// inFile gives a mistake the path of its file.
func inFile(path string, err error) error {
	mistake, isMistake := errors.AsType[Error](err)
	if !isMistake {
		return err
	}
	mistake.Path = path
	return mistake
}

// readVersioned returns a file's tables, with the version taken from the first. what is such as "a recipe".
func readVersioned(data []byte, what string, newest int) ([]*table, error) {
	tables, unreadable := readTables(data)
	top := tables[0]
	if unreadable != nil && !top.Has("version") {
		return nil, unreadable
	}
	// The version comes first, since a newer one may have any syntax.
	return tables, cmp.Or(top.mistake(takeVersion(top, what, newest)), unreadable)
}

func takeVersion(top *table, what string, newest int) error {
	var version int
	given := keyed.Take(&top.Values, "version", &version, creation.ParseCount)
	switch {
	case !given:
		return fmt.Errorf("%s starts with version = 1", what)
	case top.Failed() != nil:
		return top.Failed()
	case version > newest:
		tooNew := fmt.Errorf("%d needs a newer Texelier; this one reads up to %d", version, newest)
		return keyed.Error{Key: "version", Err: tooNew}
	case version == 0:
		return keyed.Error{Key: "version", Err: errors.New("there is no version 0")}
	}
	return nil
}

// resolveBeside takes a path in a file as Windows would: with either slash, and in any letter case.
func resolveBeside(file, typed string) (string, error) {
	path := filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(typed), `\`, "/"))
	if path == "" {
		return "", errors.New("the name is empty")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(file), path)
	}
	return spelled(path), nil
}

// spelled returns the one existing path that differs from a missing one only in letter case, if there is one.
func spelled(path string) string {
	if _, err := os.Lstat(path); err == nil || filepath.Dir(path) == path {
		return path
	}
	folder, name := spelled(filepath.Dir(path)), filepath.Base(path)
	entries, _ := os.ReadDir(folder) // without any, the name stays
	alike := slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !strings.EqualFold(e.Name(), name) })
	if len(alike) == 1 {
		name = alike[0].Name()
	}
	return filepath.Join(folder, name)
}
