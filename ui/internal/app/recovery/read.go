package recovery

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
)

// edits is the open file, after its header.
type edits struct {
	*bufio.Reader
	io.Closer
	written time.Time
}

// open reads the header. The caller closes e unless it is nil, even after an error.
func (o Orphan) open() (h header, e *edits, err error) {
	f, err := os.Open(filepath.Join(o.folder, editsName))
	if err != nil {
		return h, nil, err
	}
	e = &edits{Reader: bufio.NewReader(f), Closer: f}
	if info, err := f.Stat(); err == nil {
		e.written = info.ModTime()
	}
	line, err := e.ReadBytes('\n')
	err = errors.Join(err, json.Unmarshal(line, &h))
	switch {
	case h.Version > Version:
		return h, e, fmt.Errorf(
			"it was kept by a newer Texelier, in version %d of the format; this one reads up to %d",
			h.Version, Version)
	case err != nil:
		return h, e, fmt.Errorf("%w: %w", texture.ErrCorrupt, err)
	}
	return h, e, nil
}

// Load reads the work into memory. The journal stays until it is discarded.
func (o Orphan) Load() (Work, error) {
	h, e, err := o.open()
	var w Work
	if err == nil {
		w, err = o.load(h, e)
	}
	if e != nil {
		_ = e.Close() // it was only read
	}
	if err != nil {
		return w, fmt.Errorf("%s, kept in %s: %w", o.Name, o.folder, err)
	}
	return w, nil
}

func (o Orphan) load(h header, blocks io.Reader) (w Work, err error) {
	var original *texture.Texture
	if h.Original {
		original, err = file.Open(filepath.Join(o.folder, originalName))
		if err == nil {
			err = original.Own() // the folder is about to be removed
		}
		if err != nil {
			return w, err
		}
	}
	t, err := o.base(h, original)
	if err == nil {
		t, err = patched(t, h, blocks)
	}
	if err != nil {
		return w, err
	}
	w, err = h.work(t)
	if h.Recipe {
		if r, err := recipe.Load(filepath.Join(o.folder, recipeName)); err == nil { // its pictures may be gone
			w.Recipe = r
		}
	}
	w.Original = original
	return w, err
}

// base returns the texture that the patches are laid on.
func (o Orphan) base(h header, original *texture.Texture) (*texture.Texture, error) {
	d, err := h.desc()
	switch {
	case err != nil:
		return nil, err
	case h.Base == originalName && original != nil && original.Desc() == d:
		return original, nil
	}
	path := filepath.Join(o.folder, filepath.Base(h.Base))
	if size := StampOf(path).Size; size != d.Bytes() {
		return nil, fmt.Errorf("%w: %s has %d bytes, not %d", texture.ErrCorrupt, h.Base, size, d.Bytes())
	}
	t, err := readTexels(path, d)
	if err != nil {
		return nil, err
	}
	if original != nil {
		t.Meta = original.Meta
	}
	t.Meta = h.meta(t.Meta)
	return t, nil
}

// readTexels reads what writeTexels wrote.
func readTexels(path string, d texture.Desc) (*texture.Texture, error) {
	t, err := texture.New(d)
	if err := errors.Join(err, texture.CheckMemory(d.Bytes())); err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for s := range d.Subresources() {
		size := d.Layout(s.Level).Bytes
		if int64(len(data)) < size { // the file has shrunk since it was measured
			continue
		}
		if err := t.Set(s, data[:size:size]); err != nil {
			return nil, err
		}
		data = data[size:]
	}
	return t, nil
}

// patched returns a base with the blocks of the header's patches.
func patched(base *texture.Texture, h header, blocks io.Reader) (*texture.Texture, error) {
	d := base.Desc()
	draft := base.Draft()
	for i, p := range h.Patches {
		a, err := p.area(d)
		if err != nil {
			return nil, err
		}
		im := formats.NewImage(d.Format, a.Dx(), a.Dy())
		if _, err := io.ReadFull(blocks, im.Data); err != nil {
			return nil, fmt.Errorf("%w: patch %d of %d is cut short", texture.ErrCorrupt, i+1, len(h.Patches))
		}
		if err := draft.Put(a.Surface, a.Min, im); err != nil {
			return nil, err
		}
	}
	return draft.Done(), nil
}
