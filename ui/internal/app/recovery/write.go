package recovery

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// writer is what a journal has on disk.
type writer struct {
	folder   string
	lock     *flock.Flock // nil until the folder has been made
	original *texture.Texture
	base     *texture.Texture // what the edits are a difference from
	baseName string
	bases    int // how many have been written, which numbers their files
}

func newWriter(s Store) writer {
	return writer{folder: filepath.Join(string(s), rand.Text()[:16])}
}

func (wr *writer) path(name string) string { return filepath.Join(wr.folder, name) }

func (wr *writer) remove() error {
	if wr.lock == nil {
		return nil
	}
	err := Orphan{folder: wr.folder, lock: wr.lock}.Discard()
	*wr = writer{folder: wr.folder}
	return err
}

// write keeps the work in place of what was kept before, which stays recoverable until the new is complete.
func (wr *writer) write(ctx context.Context, w Work) error {
	if wr.lock == nil || w.Original == wr.original {
		return wr.update(ctx, w)
	}
	// The edits name their original by a fixed name, and two files cannot be replaced at once.
	// So work on another original, as after a reload, goes into a folder of its own.
	next := newWriter(Store(filepath.Dir(wr.folder)))
	if err := panics.Catch(func() error { return next.update(ctx, w) }); err != nil {
		return errors.Join(err, next.remove())
	}
	old := *wr
	*wr = next
	return old.remove()
}

// begin makes the folder, and copies the original into it, unless that has been done.
func (wr *writer) begin(ctx context.Context, original *texture.Texture) error {
	if wr.lock == nil {
		lock := flock.New(wr.path(lockName))
		if err := errors.Join(os.MkdirAll(wr.folder, 0o700), lock.Lock()); err != nil {
			return err
		}
		wr.lock = lock
	}
	if original == wr.original {
		return nil
	}
	container := file.ContainerOf(original)
	if _, err := file.SaveAs(ctx, wr.path(originalName), container, original, file.Options{}); err != nil {
		return err
	}
	wr.original = original
	wr.base, wr.baseName = original, originalName
	return nil
}

// update writes into the folder, which must hold the same original or nothing yet.
func (wr *writer) update(ctx context.Context, w Work) error {
	if err := wr.begin(ctx, w.Original); err != nil {
		return err
	}
	t := w.State.Texture
	patches, enough := patchesFor(t, wr.base)
	base, baseName := wr.base, wr.baseName
	if !enough {
		wr.bases++
		patches = nil
		base, baseName = t, fmt.Sprint("texels-", wr.bases)
		err := safefile.Write(ctx, wr.path(baseName), func(out io.Writer) error { return writeTexels(out, t) })
		if err != nil {
			return err
		}
	}
	h := headerOf(w, patches)
	h.Base = baseName
	if w.Recipe != nil {
		r := *w.Recipe
		r.Path = wr.path(recipeName)
		// The texels are kept even where a picture has a name that no recipe can hold.
		h.Recipe = r.SaveLike(ctx, nil) == nil
	}
	err := safefile.Write(ctx, wr.path(editsName), func(out io.Writer) error {
		return errors.Join(json.NewEncoder(out).Encode(h), writeAreas(out, t, patches))
	})
	if err != nil {
		return err
	}
	if wr.baseName != baseName && wr.base != nil && wr.baseName != originalName {
		err = safefile.Remove(wr.path(wr.baseName)) // the edits no longer name it
	}
	wr.base, wr.baseName = base, baseName
	return err
}

// patchesFor returns where a texture differs from its base.
// It reports false when a new base is needed, or cheaper in the long run.
func patchesFor(t, base *texture.Texture) ([]texture.Area, bool) {
	if base == nil {
		return nil, false
	}
	areas, related := t.Changes(base)
	if !related {
		return nil, false
	}
	texels := 0
	for _, a := range areas {
		texels += a.Dx() * a.Dy()
	}
	const fewTexels = 1 << 22
	patchBytes := float64(texels) * t.Desc().Format.BitsPerTexel() / 8
	return areas, texels < fewTexels || patchBytes < float64(t.Desc().Bytes())/4
}

// writeTexels writes all subresources in a row, without holding any of them whole.
func writeTexels(out io.Writer, t *texture.Texture) error {
	const bufferBytes = 4 << 20
	buffer := make([]byte, min(t.Desc().Bytes(), bufferBytes))
	for s := range t.Desc().Subresources() {
		size := t.Desc().Layout(s.Level).Bytes
		for at := int64(0); at < size; at += int64(len(buffer)) {
			part := buffer[:min(int64(len(buffer)), size-at)]
			if err := t.ReadAt(s, part, at); err != nil {
				return err
			}
			if _, err := out.Write(part); err != nil {
				return err
			}
		}
	}
	return nil
}

// writeAreas writes each area's rows of blocks, without padding.
func writeAreas(out io.Writer, t *texture.Texture, areas []texture.Area) error {
	for _, a := range areas {
		im, _, err := t.Region(a.Surface, a.Rectangle)
		if err != nil {
			return err
		}
		pitch, rows := t.Desc().Format.Layout(a.Dx(), a.Dy())
		for y := range rows {
			if _, err := out.Write(im.Data[y*im.Pitch:][:pitch]); err != nil {
				return err
			}
		}
	}
	return nil
}
