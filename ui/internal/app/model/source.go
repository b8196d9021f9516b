package model

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/internal/safefile"
)

// A source is a model's file with those that it names, and the notes made while reading them.
type source struct {
	path      string
	bytesRead int64
	listings  map[string]map[string]string // a folder's entries by their folded names
	images    map[string]*Image            // by path
	notes     []string
}

func newSource(path string) *source {
	return &source{path: path, listings: map[string]map[string]string{}, images: map[string]*Image{}}
}

func (s *source) folder() string { return filepath.Dir(s.path) }

func (s *source) note(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	switch {
	case slices.Contains(s.notes, note):
	case len(s.notes) < maxNotes:
		s.notes = append(s.notes, note)
	case len(s.notes) == maxNotes:
		s.notes = append(s.notes, "There is more that is missing or left out.")
	}
}

// read returns a regular file's bytes. It looks before it opens, since opening a pipe blocks.
func (s *source) read(ctx context.Context, path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("this is a folder or a device, not a regular file")
	case info.Size() > MaxFileBytes:
		return nil, fmt.Errorf("a file of %s is over the limit of %s; export a part of the model",
			memory.Size(info.Size()), memory.Size(MaxFileBytes))
	case s.bytesRead+info.Size() > MaxTotalBytes:
		return nil, fmt.Errorf("the model's files together are over the limit of %s; export a part of it",
			memory.Size(MaxTotalBytes))
	}
	s.bytesRead += info.Size()
	file, err := safefile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data := make([]byte, info.Size())
	for chunk := range slices.Chunk(data, 8<<20) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if _, err := io.ReadFull(file, chunk); err != nil {
			return nil, fmt.Errorf("reading %s: %w", filepath.Base(path), err)
		}
	}
	return data, nil
}

// maxNameBytes is more than any system allows in a path that a model would name.
const maxNameBytes = 1024

// find returns the regular file that a model means by a name, or "". The name may come from another system, with its
// separators and its case. If it leads nowhere, its last folders and at last its base name are tried in each folder.
// A path to another computer is never touched.
func (s *source) find(name string, folders ...string) string {
	if len(name) > maxNameBytes {
		return ""
	}
	name = strings.ReplaceAll(name, `\`, "/")
	isLocal := !strings.HasPrefix(name, "//") && len(filepath.VolumeName(name)) <= len("C:")
	if filepath.IsAbs(name) && isLocal && isRegular(name) {
		return filepath.Clean(name)
	}
	steps := strings.Split(path.Clean(name), "/")
	for first := range steps {
		const mostFolders = 3
		if first > 0 && len(steps)-first > mostFolders+1 {
			continue
		}
		for _, folder := range folders {
			if found := s.walk(folder, steps[first:]); isRegular(found) {
				return found
			}
		}
	}
	return ""
}

// walk follows the steps from a folder, taking a name in another case where there is no exact one.
func (s *source) walk(at string, steps []string) string {
	for _, step := range steps {
		exact := filepath.Join(at, step)
		if _, err := os.Lstat(exact); err == nil {
			at = exact
			continue
		}
		other, ok := s.listing(at)[foldName(step)]
		if !ok {
			return ""
		}
		at = filepath.Join(at, other)
	}
	return at
}

func (s *source) listing(folder string) map[string]string {
	if listing, ok := s.listings[folder]; ok {
		return listing
	}
	listing := map[string]string{}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers no other spellings
	for _, entry := range slices.Backward(entries) {
		listing[foldName(entry.Name())] = entry.Name()
	}
	s.listings[folder] = listing
	return listing
}

// foldName is the same for names that Windows or macOS take as the same.
func foldName(name string) string { return strings.ToLower(norm.NFC.String(name)) }

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// imageAt returns the one Image of a file that was found.
func (s *source) imageAt(path string) *Image {
	if s.images[path] == nil {
		s.images[path] = &Image{Name: filepath.Base(path), Path: path}
	}
	return s.images[path]
}

func (s *source) noteMissingImage(name string) {
	s.note("The picture %s was not found. Put it beside the model, or drop it on its slot.", quote(name))
}

// quote makes text from a file fit for a message: short, and on one line.
func quote(text string) string {
	const most = 120
	if len(text) > most {
		text = "…" + text[len(text)-most:]
	}
	printable := strings.Map(func(r rune) rune {
		if r < ' ' {
			return '?'
		}
		return r
	}, strings.ToValidUTF8(text, ""))
	return `"` + printable + `"`
}
