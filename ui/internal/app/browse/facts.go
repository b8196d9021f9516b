package browse

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"strings"
	"time"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Facts is what has been read of a file. It never changes.
type Facts struct {
	Stamp recovery.Stamp
	// Desc is zero for a recipe, and where Err says why the header cannot be read.
	Desc texture.Desc
	Err  error
	// Bytes is the video memory that it takes.
	Bytes int64

	// What the filter searches besides the name, in lower case.
	words, purpose string
}

// HasHeader reports whether Desc and Bytes are known. f may be nil.
func (f *Facts) HasHeader() bool { return f != nil && f.Desc.Width > 0 }

// depth is how much must be read of each file.
type depth uint8

const (
	namesOnly depth = iota
	headers
	purposes // which takes a sample of the texels
)

// factsByName has the facts of a folder's files. One that has been handed on is never changed.
type factsByName map[string]*Facts

// survey reads a folder's files, and trusts the known headers of those that have not changed.
func survey(ctx context.Context, folder string, entries []Entry, known factsByName, to depth,
	sofar func(factsByName),
) factsByName {
	const reportEvery = 400 * time.Millisecond
	all := factsByName{}
	for _, e := range entries {
		if facts := known[e.Name]; facts != nil {
			all[e.Name] = facts
		}
	}
	due := time.Now().Add(reportEvery)
	readAll := func(read func(path string, old *Facts) *Facts) {
		for _, e := range entries {
			if e.Folder || ctx.Err() != nil {
				continue
			}
			all[e.Name] = read(filepath.Join(folder, e.Name), all[e.Name])
			if time.Now().After(due) {
				sofar(maps.Clone(all))
				due = time.Now().Add(reportEvery)
			}
		}
	}
	readAll(readHeader)
	if to == purposes {
		readAll(readPurpose)
	}
	return all
}

func readHeader(path string, old *Facts) *Facts {
	stamp := recovery.StampOf(path)
	if old != nil && old.Stamp == stamp && old.Err == nil {
		return old
	}
	if recipe.Is(path) {
		return &Facts{Stamp: stamp, words: "recipe"}
	}
	info, err := panics.Value(func() (texture.Info, error) { return file.Stat(path) })
	if err != nil {
		return &Facts{Stamp: stamp, Err: err, words: "unreadable"}
	}
	d := info.Desc
	words := fmt.Sprintln(caption(d), d.Kind, d.Extent(0), d.Format, d.Format.D3D9().Name, wording.FormatName(d.Format))
	return &Facts{Stamp: stamp, Desc: d, Bytes: d.Bytes(), words: strings.ToLower(words)}
}

func readPurpose(path string, old *Facts) *Facts {
	if !old.HasHeader() {
		return old
	}
	facts := *old
	facts.purpose, _ = panics.Value(func() (string, error) { return purposeName(path, old.Desc) }) // or it has none
	return &facts
}

// purposeName decodes no picture, so of those only the name and the format tell the purpose.
func purposeName(path string, d texture.Desc) (string, error) {
	var t *texture.Texture
	var err error
	if file.IsTexture(path) {
		t, err = file.Open(path)
	} else {
		t, err = texture.New(texture.Desc{Width: 1, Height: 1, Depth: 1, Layers: 1, Levels: 1, Format: d.Format})
	}
	if err != nil {
		return "", err
	}
	defer func() { _ = t.Close() }() // it is only read
	return strings.ToLower(fmt.Sprint(purposeOf(t, path).Purpose)), nil
}
