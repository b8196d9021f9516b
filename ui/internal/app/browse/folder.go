// Package browse is the state behind the folder view, without widgets: listing, filtering, thumbnails and stepping.
//
// A Folder lists and filters in the background, and follows the disk. Cards draws the thumbnails of its grid, Jobs
// and Check turn its selection into a batch, and a Stepper serves Next and Previous in a tab that shows one file.
package browse

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/batch"
)

// Entry is a file that can be opened, or a folder.
type Entry struct {
	Name   string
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

// Folder is a listing with a filter and a selection. It belongs to the UI goroutine.
type Folder struct {
	Path   string
	Filter string
	// Shown is the entries that pass the filter.
	Shown    []Entry
	Selected map[string]bool
	// Listings counts how often the folder was read, and Err is why it could not be.
	Listings int
	Err      error

	host    document.Host
	changed func()
	entries []Entry
	anchor  string // where a range starts
	unwatch func()
	closed  bool
	listing jobs.LatestQuery[int, []Entry]
	about   jobs.LatestQuery[int, []string] // what the filter searches besides names, by entry
}

// Open reads a folder in the background, and again whenever it changes.
func Open(host document.Host, path string, changed func()) *Folder {
	f := &Folder{Path: path, Selected: map[string]bool{}, host: host, changed: changed, unwatch: func() {}}
	if host.Watcher != nil {
		// Where the system cannot watch, Reload still works.
		f.unwatch, _ = host.Watcher.Watch([]string{path}, func() { host.Post(f.Reload) })
	}
	f.Reload()
	return f
}

// Reload lists the folder again.
func (f *Folder) Reload() {
	if f.closed {
		return
	}
	f.listing.Stop()
	f.listing.Ask(f.postThen(f.listed), 0, func(context.Context, func([]Entry)) ([]Entry, error) {
		return List(f.Path)
	})
}

// postThen returns a way to the UI goroutine for a query, which calls after whenever the query has reported.
func (f *Folder) postThen(after func()) func(func()) {
	return func(report func()) {
		f.host.Post(func() {
			report()
			after()
		})
	}
}

func (f *Folder) listed() {
	if f.listing.Done {
		f.entries, f.Err = f.listing.Value, f.listing.Err
		f.Listings++
		f.about.Stop()
		f.SetFilter(f.Filter)
	}
}

// SetFilter keeps the entries whose name, format, size or purpose has every word.
// All but the names are read in the background.
func (f *Folder) SetFilter(text string) {
	f.Filter = text
	if strings.TrimSpace(text) != "" {
		entries := f.entries
		find := func(ctx context.Context, sofar func([]string)) ([]string, error) {
			return describeAll(ctx, f.Path, entries, sofar), nil
		}
		f.about.Ask(f.postThen(f.applyFilter), f.Listings, find)
	}
	f.applyFilter()
}

// describeAll returns the searchText of each entry.
func describeAll(ctx context.Context, folder string, entries []Entry, sofar func([]string)) (about []string) {
	const reportEvery = 256
	for _, e := range entries {
		if ctx.Err() != nil {
			break
		}
		var text string
		if !e.Folder {
			text = searchText(filepath.Join(folder, e.Name))
		}
		about = append(about, text)
		if len(about)%reportEvery == 0 {
			sofar(slices.Clip(about))
		}
	}
	return about
}

func (f *Folder) applyFilter() {
	words := strings.Fields(strings.ToLower(f.Filter))
	f.Shown = nil
	for i, e := range f.entries {
		text := strings.ToLower(e.Name)
		if i < len(f.about.Value) {
			text += " " + f.about.Value[i]
		}
		if containsAll(text, words) {
			f.Shown = append(f.Shown, e)
		}
	}
	if !f.closed {
		f.changed()
	}
}

func containsAll(text string, words []string) bool {
	for _, word := range words {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}

// Picking is what a click does to the selection.
type Picking uint8

// The ways of picking.
const (
	Only Picking = iota
	Toggle
	Range
)

// Pick changes the selection at one of Shown.
func (f *Folder) Pick(index int, how Picking) {
	name := f.Shown[index].Name
	from := index
	switch how {
	case Toggle:
		f.Selected[name] = !f.Selected[name]
		f.anchor = name
		return
	case Range:
		from = max(f.Anchor(), 0)
	case Only:
		f.anchor = name
	}
	clear(f.Selected)
	for _, e := range f.Shown[min(from, index) : max(from, index)+1] {
		f.Selected[e.Name] = true
	}
}

// Anchor returns the index in Shown of the entry that was last picked, or -1.
func (f *Folder) Anchor() int {
	return slices.IndexFunc(f.Shown, func(e Entry) bool { return e.Name == f.anchor })
}

// Chosen returns the paths of the selected entries that show, or without any of all that show.
func (f *Folder) Chosen() (paths []string, selected bool) {
	selected = slices.ContainsFunc(f.Shown, func(e Entry) bool { return f.Selected[e.Name] })
	for _, e := range f.Shown {
		if (!selected || f.Selected[e.Name]) && !recipe.Is(e.Name) {
			paths = append(paths, filepath.Join(f.Path, e.Name))
		}
	}
	return paths, selected
}

// Name returns the tab's title.
func (f *Folder) Name() string { return filepath.Base(f.Path) + string(filepath.Separator) }

// Close stops watching and reading.
func (f *Folder) Close() {
	f.unwatch()
	f.closed = true
	f.listing.Stop()
	f.about.Stop()
}
