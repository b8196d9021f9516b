// Package batch works through many files: it finds them, mirrors their tree, and spreads them over all cores.
package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/texture/file"
)

// Input is a file, and its place under the folder that all inputs share.
type Input struct {
	Path, Place string
	// Found is set for a file that was not named, but is in a folder that was.
	Found bool
	// Err is why the file, or a folder of that name, could not be listed.
	Err error
}

var endings = file.Extensions()

// Opens reports whether a name has the ending of a texture or a picture, and is not hidden.
func Opens(name string) bool {
	return slices.Contains(endings, strings.ToLower(filename.Ending(name))) && !isHidden(name)
}

// Glob expands the wildcards that a shell has left, as Windows does. A name that exists is never a pattern.
func Glob(args []string) (paths []string) {
	for _, arg := range args {
		var matches []string
		if _, err := os.Lstat(arg); err != nil && strings.ContainsAny(arg, "*?") {
			// A bad pattern is reported as a missing file.
			matches, _ = filepath.Glob(strings.ReplaceAll(arg, "[", "[[]"))
		}
		if matches == nil {
			matches = []string{arg}
		}
		paths = append(paths, matches...)
	}
	return paths
}

// Find lists files, and the textures and pictures in and below folders, each once. It stays out of the folder skip.
func Find(args []string, skip string) []Input { return FindWhere(args, skip, Opens) }

// FindWhere is Find for the files in folders whose names are wanted.
func FindWhere(args []string, skip string, wanted func(name string) bool) []Input {
	var inputs []Input
	var roots []string
	for _, path := range Glob(args) {
		info, err := os.Stat(path)
		switch {
		case err != nil: // a missing file must not move the others' results
			inputs = append(inputs, Input{Path: path})
		case info.IsDir():
			inputs = walk(inputs, path, skip, wanted)
			roots = append(roots, absolute(path))
		default:
			inputs = append(inputs, Input{Path: path})
			roots = append(roots, filepath.Dir(absolute(path)))
		}
	}
	root := commonFolder(roots)
	seen := newNameIndex(len(inputs))
	distinct := inputs[:0]
	for _, in := range inputs {
		whole := absolute(in.Path)
		if _, twice := seen.get(whole); !twice {
			seen.set(whole, len(distinct))
			in.Place = sharing(in.Path, placeUnder(root, whole))
			distinct = append(distinct, in)
		}
	}
	return distinct
}

// sharing returns a place as the end of a path if it is that, so that it takes no memory of its own.
func sharing(path, place string) string {
	if strings.HasSuffix(path, place) {
		return path[len(path)-len(place):]
	}
	return place
}

// placeUnder makes a folder of a path's drive, where the inputs share none.
func placeUnder(root, whole string) string {
	place := strings.TrimPrefix(whole, root)
	drive := filepath.VolumeName(whole)
	place = strings.Replace(place, drive, strings.Trim(drive, `:\`), 1)
	return strings.TrimLeft(place, string(filepath.Separator))
}

// Folders lists those in which a new file would change what FindWhere finds.
func Folders(args []string) (folders []string) {
	for _, arg := range args {
		if _, err := os.Lstat(arg); err != nil && strings.ContainsAny(arg, "*?") {
			folders = append(folders, Glob([]string{filepath.Dir(arg)})...)
		}
	}
	for _, top := range Glob(args) {
		// What cannot be listed is for FindWhere to report.
		_ = filepath.WalkDir(top+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || !entry.IsDir():
			case isHidden(entry.Name()) && filepath.Clean(path) != filepath.Clean(top):
				return fs.SkipDir
			default:
				folders = append(folders, path)
			}
			return nil
		})
	}
	return folders
}

func isHidden(name string) bool { return strings.HasPrefix(filepath.Base(name), ".") }

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return filepath.Clean(path)
}

func commonFolder(folders []string) (common string) {
	for i, folder := range folders {
		if i == 0 {
			common = folder
		}
		for common != "" && !within(folder, common) {
			if parent := filepath.Dir(common); parent != common {
				common = parent
			} else {
				common = "" // on another drive
			}
		}
	}
	return common
}

func within(path, folder string) bool {
	place, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(place)
}

// walk adds the files in and below a folder to some inputs.
func walk(inputs []Input, folder, skip string, wanted func(string) bool) []Input {
	before := len(inputs)
	skipped, _ := os.Stat(skip) // nil when there is none yet
	// The separator lets the folder itself be a link. Errors stay with their inputs.
	_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		switch top := filepath.Clean(path) == filepath.Clean(folder); {
		case err != nil:
			inputs = append(inputs, Input{Path: path, Err: err})
		case entry.IsDir() && !top:
			info, _ := entry.Info() // nil is no file
			if isHidden(entry.Name()) || os.SameFile(info, skipped) {
				return fs.SkipDir
			}
		case !entry.IsDir() && wanted(path):
			inputs = append(inputs, Input{Path: path, Found: true})
		}
		return nil
	})
	if len(inputs) == before {
		return append(inputs, Input{Path: folder, Err: fmt.Errorf("%s: %w", folder, ErrEmpty)})
	}
	return inputs
}

// ErrEmpty marks a folder with nothing to work on.
var ErrEmpty = errors.New("it holds no file to work on")
