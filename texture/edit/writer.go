package edit

import (
	"bytes"
	"context"
	"errors"
	"image"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// painter changes the texels of an area, given row by row. It must be safe for concurrent use.
type painter func(texels []formats.RGBA, a texture.Area) error

// writer applies changes to the best data, and encodes again the blocks in which that changed.
//
// For each piece it decodes the best data, has a painter change the values, and compares the two. Only what differs
// is written: a channel, a block, or a half of a block in which nothing changed keeps its old bytes.
type writer struct {
	State
	options   formats.Options
	source    *texture.Texture // the best data, before the changes
	precise   *texture.Draft   // of the best data
	stored    *texture.Draft   // nil when the texture is its own best
	overwrite bool             // the old bytes mean nothing

	mu      sync.Mutex
	changed []texture.Area
}

func (s State) newWriter() (*writer, error) {
	best, err := s.Best()
	if err := errors.Join(s.Check(), err); err != nil {
		return nil, err
	}
	w := &writer{State: s, source: best, precise: best.Draft()}
	w.options = convert.Encoding(s.Filtering(), s.Quality, s.Texture.Meta)
	w.options.RDO = s.RDO
	if best != s.Texture {
		w.stored = s.Texture.Draft()
	}
	return w, nil
}

// pieceSize returns the size that areas are cut to: whole blocks of the texture's format.
func (s State) pieceSize() image.Point {
	const mostWidth, mostHeight = 128, 64
	block := s.Texture.Desc().Format.Block()
	return image.Pt(mostWidth/block.Width*block.Width, mostHeight/block.Height*block.Height)
}

// bandTexels is about how many texels are read at once where whole rows are needed.
const bandTexels = 1 << 15

// pieces returns areas that cover the given ones, do not overlap, and each lie in one cell of a grid of pieceSize.
func (s State) pieces(areas []texture.Area) []texture.Area {
	pieceSize := s.pieceSize()
	covered := map[texture.Area]image.Rectangle{} // by cell
	for _, a := range areas {
		for y := a.Min.Y / pieceSize.Y * pieceSize.Y; y < a.Max.Y; y += pieceSize.Y {
			for x := a.Min.X / pieceSize.X * pieceSize.X; x < a.Max.X; x += pieceSize.X {
				cell := texture.Area{Surface: a.Surface, Rectangle: image.Rect(x, y, x+pieceSize.X, y+pieceSize.Y)}
				covered[cell] = covered[cell].Union(a.Intersect(cell.Rectangle))
			}
		}
	}
	list := make([]texture.Area, 0, len(covered))
	for cell, r := range covered {
		if !r.Empty() {
			list = append(list, texture.Area{Surface: cell.Surface, Rectangle: r})
		}
	}
	return list
}

// paint runs a painter over areas in stored order, on all cores.
func (w *writer) paint(ctx context.Context, areas []texture.Area, paint painter, progress texture.Progress) error {
	areas = w.pieces(areas)
	var done atomic.Int64
	return parallel.For(ctx, len(areas), func(i int) error {
		defer progress.Report(float64(done.Add(1)) / float64(len(areas)))
		return w.put(areas[i], paint)
	})
}

// put paints one area. Areas that are put at the same time must share no block.
func (w *writer) put(a texture.Area, paint painter) error {
	d := w.Texture.Desc()
	cover := a
	if !d.Format.Planar() {
		e := d.Extent(a.Level)
		cover.Rectangle = d.Format.Cover(a.Rectangle, e.Width, e.Height)
	}
	old, _, err := w.source.Region(cover.Surface, cover.Rectangle)
	if err != nil {
		return err
	}
	before := make([]formats.RGBA, old.Width*old.Height)
	if err := old.Decode(before, old.Bounds()); err != nil {
		return err
	}
	after := slices.Clone(before)
	paintPart := func(part []formats.RGBA) error { return paint(part, a) }
	if err := within(after, old.Width, a.Sub(cover.Min), paintPart); err != nil {
		return err
	}
	next := formats.NewImage(old.Format, old.Width, old.Height)
	if err := next.Encode(after, next.Bounds(), formats.Options{}); err != nil {
		return err
	}
	changes, bounds := findChanges(before, after, old, next, w.overwrite || w.Texture.Meta.Missing[a.Face])
	if bounds.Empty() {
		return nil
	}
	w.mu.Lock()
	w.changed = append(w.changed, texture.Area{Surface: a.Surface, Rectangle: bounds.Add(cover.Min)})
	w.mu.Unlock()
	if err := w.precise.Put(a.Surface, cover.Min, next); err != nil {
		return err
	}
	if w.stored == nil || d.Format.Planar() { // done encodes the planes
		return nil
	}
	return w.encode(cover, after, changes)
}

// within lets a function change a rectangle of some rows.
func within(texels []formats.RGBA, width int, r image.Rectangle, change func([]formats.RGBA) error) error {
	if r.Dx()*r.Dy() == len(texels) {
		return change(texels)
	}
	part := make([]formats.RGBA, r.Dx()*r.Dy())
	for y := range r.Dy() {
		copy(part[y*r.Dx():][:r.Dx()], texels[(r.Min.Y+y)*width+r.Min.X:])
	}
	err := change(part)
	for y := range r.Dy() {
		copy(texels[(r.Min.Y+y)*width+r.Min.X:], part[y*r.Dx():][:r.Dx()])
	}
	return err
}

// encode stores texels, but keeps each block, or half of one, in which nothing changed.
func (w *writer) encode(a texture.Area, texels []formats.RGBA, changes []channelSet) error {
	old, _, err := w.Texture.Region(a.Surface, a.Rectangle)
	if err != nil {
		return err
	}
	if w.forcedOpaque {
		for i := range texels {
			texels[i][formats.Alpha] = 1
		}
	}
	next := formats.NewImage(old.Format, old.Width, old.Height)
	next.Palette = old.Palette
	if err := next.Encode(texels, next.Bounds(), w.options); err != nil {
		return err
	}
	restoreBlocks(next, old, changes)
	return w.stored.Put(a.Surface, a.Min, next)
}

// done returns the new state, and the areas that changed.
func (w *writer) done() (State, []texture.Area, error) {
	if len(w.changed) == 0 {
		return w.State, nil, nil
	}
	s := w.Settle()
	best := w.precise.Done()
	if w.stored == nil {
		s.Texture, s.best = best, nil
		return s, w.changed, nil
	}
	if d := s.Texture.Desc(); d.Format.Planar() { // the planes of a surface are written together
		encoded := map[texture.Surface]bool{}
		for _, a := range w.changed {
			if encoded[a.Surface] {
				continue
			}
			encoded[a.Surface] = true
			if err := w.encodePlanes(best, d.Whole(a.Surface)); err != nil {
				return s, nil, err
			}
		}
	}
	s.Texture, s.best = w.stored.Done(), best
	return s, w.changed, nil
}

// encodePlanes stores the samples that the change has moved.
// The others may be outside RGB, and so must not pass through it.
func (w *writer) encodePlanes(best *texture.Texture, whole texture.Area) error {
	texels := make([]formats.RGBA, whole.Dx()*whole.Dy())
	encode := func(t *texture.Texture) (formats.Image, error) {
		im := formats.NewImage(w.Texture.Desc().Format, whole.Dx(), whole.Dy())
		if err := t.Decode(texels, whole.Surface, whole.Rectangle); err != nil {
			return im, err
		}
		return im, im.Encode(texels, whole.Rectangle, w.options)
	}
	old, errOld := w.Texture.Image(whole.Surface)
	before, errBefore := encode(w.source)
	after, errAfter := encode(best)
	if err := errors.Join(errOld, errBefore, errAfter); err != nil {
		return err
	}
	if !w.overwrite {
		const sample = 2 // bytes at most
		for at := 0; at+sample <= len(after.Data); at += sample {
			if is := after.Data[at:][:sample]; bytes.Equal(is, before.Data[at:][:sample]) {
				copy(is, old.Data[at:])
			}
		}
	}
	return w.stored.Put(whole.Surface, whole.Min, after)
}
