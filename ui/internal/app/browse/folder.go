// Package browse is the state behind the folder view, without widgets: listing, filtering, thumbnails and stepping.
//
// A Folder lists, filters and sorts by what it reads in the background, and follows the disk. Cards draws the
// thumbnails and caches them, Inputs and Check turn the selection into a batch, and a Stepper serves Next and
// Previous in a tab that shows one file.
package browse

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Folder is a listing with a filter, an order and a selection. It belongs to the UI goroutine.
type Folder struct {
	Path   string
	Filter string
	// Shown is the entries that pass the filter, in their order.
	Shown    []Entry
	Selected map[string]bool
	// Listings counts how often the folder was read, and Err is why it could not be.
	Listings int
	Err      error

	host        document.Host
	changed     func()
	arrangement Arrangement
	found       listing
	anchor      string // where a range starts
	watched     []string
	unwatch     func()
	closed      bool
	listing     jobs.LatestQuery[int, listing]

	facts  factsByName
	depth  depth // to which this listing is being read, or has been
	survey jobs.LatestQuery[depth, factsByName]

	findings map[findingsKey][]check.Finding // of this listing
	checking lane
}

// Open reads a folder in the background, and again whenever it changes.
func Open(host document.Host, path string, changed func()) *Folder {
	f := &Folder{
		Path: path, Selected: map[string]bool{}, host: host, changed: changed, unwatch: func() {},
		arrangement: Arrangement{Order: ByName}, checking: lane{width: 1},
	}
	f.watch()
	f.Reload()
	return f
}

// watch leaves the subfolders of a large tree to Reload, since the system has only so many watches.
func (f *Folder) watch() {
	const mostFolders, mostFiles = 100, 3000
	paths := []string{f.Path}
	if len(f.found.subfolders) <= mostFolders && len(f.found.entries) <= mostFiles {
		paths = append(paths, f.found.subfolders...)
	}
	if f.host.Watcher == nil || slices.Equal(paths, f.watched) {
		return
	}
	// Where the system cannot watch, Reload still works.
	unwatch, _ := f.host.Watcher.Watch(paths, func() { f.host.Post(f.Reload) })
	f.unwatch()
	f.watched, f.unwatch = paths, unwatch
}

// Reload lists the folder again.
func (f *Folder) Reload() {
	if f.closed {
		return
	}
	wholeTree := f.arrangement.Subfolders
	f.listing.Stop()
	f.listing.Ask(f.postThen(f.listed), 0, func(ctx context.Context, _ func(listing)) (l listing, err error) {
		if wholeTree {
			err = l.addTree(ctx, f.Path, "")
		} else {
			l.entries, err = List(f.Path)
		}
		return l, err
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
	if !f.listing.Done {
		return
	}
	f.found, f.Err = f.listing.Value, f.listing.Err
	f.Listings++
	f.findings = map[findingsKey][]check.Finding{}
	f.survey.Stop()
	f.depth = namesOnly
	f.watch()
	f.SetFilter(f.Filter)
}

// Arrange changes what is listed and its order. It does not call changed until something has been read.
func (f *Folder) Arrange(a Arrangement) {
	before := f.arrangement
	f.arrangement = a
	if a.Subfolders != before.Subfolders {
		f.Reload()
	}
	f.update()
}

// SetFilter keeps the entries whose name, format, size or purpose has every word, and that meet every comparison,
// such as >2048 for the longest side or >=4MB for the memory. All but the names are read in the background.
func (f *Folder) SetFilter(text string) {
	f.Filter = text
	f.update()
	if !f.closed {
		f.changed()
	}
}

// update works out what shows from what is known, and starts reading what is not.
func (f *Folder) update() {
	wanted := parseFilter(f.Filter)
	f.readTo(max(wanted.needs(), f.arrangement.needs()))
	var folders, files []Entry
	for _, e := range f.found.entries {
		switch {
		case !wanted.passes(e.Name, f.facts[e.Name]):
		case e.Folder:
			folders = append(folders, e)
		default:
			files = append(files, e)
		}
	}
	f.arrangement.sort(files, f.facts)
	f.Shown = slices.Concat(folders, files)
}

func (f *Folder) readTo(to depth) {
	if to <= f.depth || f.closed {
		return
	}
	f.depth = to
	entries, known := f.found.entries, f.facts
	f.survey.Ask(f.postThen(f.surveyed), to, func(ctx context.Context, sofar func(factsByName)) (factsByName, error) {
		return survey(ctx, f.Path, entries, known, to, sofar), nil
	})
}

func (f *Folder) surveyed() {
	if f.survey.Value != nil {
		f.facts = f.survey.Value
		f.SetFilter(f.Filter)
	}
}

// Facts returns what has been read of an entry, or nil.
func (f *Folder) Facts(e Entry) *Facts { return f.facts[e.Name] }

// Reading reports whether Shown may yet change by what is being read.
func (f *Folder) Reading() bool { return !f.listing.Done || f.depth > namesOnly && !f.survey.Done }

// Cut reports whether the tree has more than the MostFiles that are listed.
func (f *Folder) Cut() bool { return f.found.cut }

// Sequence returns the paths of the files that show, for a [Stepper]. It is nil if they are just the folder's own,
// by name.
func (f *Folder) Sequence() (paths []string) {
	a := f.arrangement
	if a.Order == ByName && !a.Descending && !a.Subfolders && len(f.Shown) == len(f.found.entries) {
		return nil
	}
	for _, e := range f.Shown {
		if !e.Folder {
			paths = append(paths, filepath.Join(f.Path, e.Name))
		}
	}
	return paths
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
	selected = f.eachChosen(func(e Entry) { paths = append(paths, filepath.Join(f.Path, e.Name)) })
	return paths, selected
}

// Tally sums up what Chosen returns.
type Tally struct {
	Count    int
	Selected bool
	Bytes    int64 // of video memory; 0 unless all of it is known
}

// Tally counts the chosen entries.
func (f *Folder) Tally() (t Tally) {
	known := f.depth > namesOnly
	t.Selected = f.eachChosen(func(e Entry) {
		t.Count++
		if facts := f.facts[e.Name]; facts != nil {
			t.Bytes += facts.Bytes
		} else {
			known = false
		}
	})
	if !known {
		t.Bytes = 0
	}
	return t
}

func (f *Folder) eachChosen(visit func(Entry)) (selected bool) {
	selected = slices.ContainsFunc(f.Shown, func(e Entry) bool { return f.Selected[e.Name] })
	for _, e := range f.Shown {
		if (!selected || f.Selected[e.Name]) && !recipe.Is(e.Name) {
			visit(e)
		}
	}
	return selected
}

// Name returns the tab's title.
func (f *Folder) Name() string { return filepath.Base(f.Path) + string(filepath.Separator) }

// Close stops watching and reading.
func (f *Folder) Close() {
	f.unwatch()
	f.closed = true
	f.listing.Stop()
	f.survey.Stop()
}
