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
	lock     *flock.Flock
	original *texture.Texture
	base     *texture.Texture
	baseName string
	bases    int
}

func newWriter(s Store) writer {
	return writer{folder: filepath.Join(string(s), rand.Text()[:16])}
}

func (j *writer) path(name string) string { return filepath.Join(j.folder, name) }

func (j *writer) remove() error {
	if j.lock == nil {
		return nil
	}
	err := Orphan{folder: j.folder, lock: j.lock}.Discard()
	*j = writer{folder: j.folder}
	return err
}

// write keeps the work in place of what was kept before, which stays recoverable until the new is complete.
func (j *writer) write(ctx context.Context, w Work) error {
	if j.lock == nil || w.Original == j.original {
		return j.update(ctx, w)
	}
	// The edits name their original by a fixed name, and two files cannot be replaced at once.
	// So work on another original, as after a reload, goes into a folder of its own.
	next := newWriter(Store(filepath.Dir(j.folder)))
	if err := panics.Catch(func() error { return next.update(ctx, w) }); err != nil {
		return errors.Join(err, next.remove())
	}
	old := *j
	*j = next
	return old.remove()
}

// begin makes the folder, and copies the original into it, unless that has been done.
func (j *writer) begin(ctx context.Context, original *texture.Texture) error {
	if j.lock == nil {
		lock := flock.New(j.path(lockName))
		if err := errors.Join(os.MkdirAll(j.folder, 0o700), lock.Lock()); err != nil {
			return err
		}
		j.lock = lock
	}
	if original == j.original {
		return nil
	}
	if _, err := file.SaveAs(ctx, j.path(originalName), file.ContainerOf(original), original, file.Options{}); err != nil {
		return err
	}
	j.original, j.base, j.baseName = original, original, originalName
	return nil
}

// update writes into the folder, which must hold the same original or nothing yet.
func (j *writer) update(ctx context.Context, w Work) error {
	if err := j.begin(ctx, w.Original); err != nil {
		return err
	}
	t := w.State.Texture
	patches, enough := patchesFor(t, j.base)
	base, baseName := j.base, j.baseName
	if !enough {
		j.bases++
		patches, base, baseName = nil, t, fmt.Sprint("texels-", j.bases)
		if err := safefile.Write(ctx, j.path(baseName), func(out io.Writer) error { return writeTexels(out, t) }); err != nil {
			return err
		}
	}
	h := headerOf(w, patches)
	if h.Base = baseName; w.Recipe != nil {
		r := *w.Recipe
		r.Path = j.path(recipeName)
		// The texels are kept even where a picture has a name that no recipe can hold.
		h.Recipe = r.SaveLike(ctx, nil) == nil
	}
	err := safefile.Write(ctx, j.path(editsName), func(out io.Writer) error {
		return errors.Join(json.NewEncoder(out).Encode(h), writeAreas(out, t, patches))
	})
	if err != nil {
		return err
	}
	if j.baseName != baseName && j.base != nil && j.baseName != originalName {
		err = os.Remove(j.path(j.baseName))
	}
	j.base, j.baseName = base, baseName
	return err
}

// patchesFor reports false when a new base is needed, or cheaper in the long run.
func patchesFor(t, base *texture.Texture) ([]texture.Area, bool) {
	const cheap = 1 << 22
	if base == nil {
		return nil, false
	}
	areas, related := t.Changes(base)
	texels := 0
	for _, a := range areas {
		texels += a.Dx() * a.Dy()
	}
	return areas, related && (texels < cheap || float64(texels)*t.Desc().Format.BitsPerTexel() < 2*float64(t.Desc().Bytes()))
}

func writeTexels(out io.Writer, t *texture.Texture) error {
	buffer := make([]byte, min(t.Desc().Bytes(), 1<<22))
	for s := range t.Desc().Subresources() {
		for at, size := int64(0), t.Desc().Layout(s.Level).Bytes; at < size; at += int64(len(buffer)) {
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

func writeAreas(out io.Writer, t *texture.Texture, areas []texture.Area) error {
	for _, a := range areas {
		im, _, err := t.Region(a.Surface, a.Rectangle)
		pitch, rows := t.Desc().Format.Layout(a.Dx(), a.Dy())
		for y := 0; y < rows && err == nil; y++ {
			_, err = out.Write(im.Data[y*im.Pitch:][:pitch])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
