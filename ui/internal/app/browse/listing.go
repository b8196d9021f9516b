package browse

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

// Entry is a file that can be opened, or a folder.
type Entry struct {
	Name   string // its path from the folder that is listed
	Folder bool
}

// List returns a folder's entries: its folders and then its files, each in natural order.
func List(folder string) ([]Entry, error) {
	found, err := os.ReadDir(folder)
	var folders, files []Entry
	for _, item := range found {
		e := Entry{Name: item.Name(), Folder: item.IsDir()}
		if item.Type()&os.ModeSymlink != 0 {
			e.Folder = IsFolder(filepath.Join(folder, e.Name))
		}
		switch {
		case strings.HasPrefix(e.Name, "."): // hidden
		case e.Folder:
			folders = append(folders, e)
		case batch.Opens(e.Name) || recipe.Is(e.Name):
			files = append(files, e)
		}
	}
	byName := func(a, b Entry) int { return assemble.Natural(a.Name, b.Name) }
	slices.SortFunc(folders, byName)
	slices.SortFunc(files, byName)
	return append(folders, files...), err
}

// IsFolder reports whether a path is a folder, or a link to one.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// MostFiles is where the listing of a tree stops.
const MostFiles = 50000

// listing is what was found in a folder.
type listing struct {
	entries    []Entry
	subfolders []string // the paths of those that were read
	cut        bool     // at MostFiles
}

// addTree adds the files of a place under root, and then those below it. Like a batch, it follows no link to a
// folder. Only the place itself must be readable.
func (l *listing) addTree(ctx context.Context, root, place string) error {
	entries, err := List(filepath.Join(root, place))
	var below []string
	for _, e := range entries {
		e.Name = filepath.Join(place, e.Name)
		switch {
		case e.Folder:
			below = append(below, e.Name)
		case len(l.entries) < MostFiles:
			l.entries = append(l.entries, e)
		default:
			l.cut = true
		}
	}
	for _, name := range below {
		if l.cut || ctx.Err() != nil {
			break
		}
		path := filepath.Join(root, name)
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			l.subfolders = append(l.subfolders, path)
			_ = l.addTree(ctx, root, name)
		}
	}
	return err
}
