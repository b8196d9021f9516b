package workspace

import (
	"context"
	"errors"
	"os"

	"github.com/texelier/texelier/internal/creation"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// Stored returns what goes into a file for a document made under a request: the
// document itself, with its lower levels rebuilt where the device generates them.
func Stored(ctx context.Context, r creation.Request, doc *texture.Texture) (*texture.Texture, error) {
	if !r.GeneratesMips() {
		return doc, nil
	}
	live, err := creation.Create(ctx, nil, r, doc)
	if err != nil {
		return nil, err
	}
	defer live.Release()
	return live.Contents()
}

// Save writes the texture that shows, then calls done with what the artist
// should hear. Neither a later change nor closing the tab interrupts it.
func (d *Document) Save(path string, done func(warnings []texture.Note, err error)) {
	shown, opened, openedFrom := d.Shown, d.File, d.openedFrom
	if shown.Texture == nil {
		done(nil, errors.New("there is no texture to save yet"))
		return
	}
	d.enqueue(func() {
		ctx := context.Background()
		var warnings []texture.Note
		t, err := Stored(ctx, shown.Request, shown.Texture)
		if err == nil && opened != nil && sameFile(path, openedFrom) {
			err = opened.Own()
		}
		if err == nil {
			warnings, err = file.Save(ctx, path, t, file.Options{})
		}
		d.host.Post(func() {
			if err == nil && !d.closed {
				d.Path = path
				d.host.Changed(d)
			}
			done(warnings, err)
		})
	})
}

// Holds reports whether path is the file that the document was opened from or saved to.
func (d *Document) Holds(path string) bool { return d.Path != "" && sameFile(path, d.Path) }

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
