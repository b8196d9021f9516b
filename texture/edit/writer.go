package edit

import (
	"bytes"
	"context"
	"errors"
	"image"
	"maps"
	"math"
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
type writer struct {
	State
	options   formats.Options
	source    *texture.Texture // the best data, before the changes
	stored    *texture.Draft   // nil when the texture is its own best
	precise   *texture.Draft
	overwrite bool // the old bytes mean nothing

	mu      sync.Mutex
	changed []texture.Area
}

func (s State) newWriter() (*writer, error) {
	best, err := s.Best()
	if err = errors.Join(s.Check(), err); err != nil {
		return nil, err
	}
	w := &writer{State: s, source: best, precise: best.Draft(), options: convert.Encoding(s.Filtering(), s.Quality, s.Texture.Meta)}
	if best != s.Texture {
		w.stored = s.Texture.Draft()
	}
	return w, nil
}

// piece is the size that areas are cut to: whole blocks of any format that can be encoded.
var piece = image.Pt(128, 64)

// bandTexels is about how many texels are read at once where whole rows are needed.
const bandTexels = 1 << 15

// pieces returns areas that cover the given ones, and do not overlap.
func pieces(areas []texture.Area) []texture.Area {
	found := map[texture.Area]image.Rectangle{}
	for _, a := range areas {
		for y := a.Min.Y / piece.Y * piece.Y; y < a.Max.Y; y += piece.Y {
			for x := a.Min.X / piece.X * piece.X; x < a.Max.X; x += piece.X {
				cell := texture.Area{Surface: a.Surface, Rectangle: image.Rectangle{Max: piece}.Add(image.Pt(x, y))}
				found[cell] = found[cell].Union(a.Intersect(cell.Rectangle))
			}
		}
	}
	list := slices.Collect(maps.Keys(found))
	for i, cell := range list {
		list[i].Rectangle = found[cell]
	}
	return slices.DeleteFunc(list, func(a texture.Area) bool { return a.Empty() })
}

// paint runs a painter over areas in stored order, on all cores.
func (w *writer) paint(ctx context.Context, areas []texture.Area, paint painter, progress texture.Progress) error {
	areas = pieces(areas)
	var done atomic.Int64
	return parallel.For(ctx, len(areas), func(i int) error {
		defer progress.Report(float64(done.Add(1)) / float64(len(areas)))
		return w.put(areas[i], paint)
	})
}

func (w *writer) put(a texture.Area, paint painter) error {
	d, cover := w.Texture.Desc(), a
	if e := d.Extent(a.Level); !d.Format.Planar() {
		cover.Rectangle = d.Format.Cover(a.Rectangle, e.Width, e.Height)
	}
	old, _, err := w.source.Region(cover.Surface, cover.Rectangle)
	if err != nil {
		return err
	}
	before, inside := make([]formats.RGBA, old.Width*old.Height), a.Sub(cover.Min)
	if err := old.Decode(before, old.Bounds()); err != nil {
		return err
	}
	texels, next := slices.Clone(before), formats.NewImage(old.Format, old.Width, old.Height)
	if err := within(texels, old.Width, inside, func(part []formats.RGBA) error { return paint(part, a) }); err != nil {
		return err
	}
	if err := next.Encode(texels, next.Bounds(), formats.Options{}); err != nil {
		return err
	}
	changes, bounds := w.compare(before, texels, old, next, w.overwrite || w.Texture.Meta.Missing[a.Face])
	if bounds.Empty() {
		return nil
	}
	w.mu.Lock()
	w.changed = append(w.changed, texture.Area{Surface: a.Surface, Rectangle: bounds.Add(cover.Min)})
	w.mu.Unlock()
	if err := w.precise.Put(a.Surface, cover.Min, next); err != nil || w.stored == nil || d.Format.Planar() {
		return err
	}
	return w.encode(cover, texels, changes)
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

// channelSet has a bit for each channel, red lowest.
type channelSet uint8

const everyChannel channelSet = 15

// compare returns the channels that changed in each texel, and where any did. A channel whose
// value is the same gets its old bytes back, which keeps padding and what floats cannot hold.
func (w *writer) compare(before, after []formats.RGBA, old, next formats.Image, all bool) (changes []channelSet, bounds image.Rectangle) {
	changes = make([]channelSet, len(before))
	size, spans := old.Format.Block().Bytes, byteChannels(old.Format)
	for y := range old.Height {
		first, last := old.Width, -1
		for x := range old.Width {
			i, was, is := y*old.Width+x, old.Data[y*old.Pitch+x*size:][:size], next.Data[y*next.Pitch+x*size:][:size]
			switch set := differing(&before[i], &after[i]); {
			case all:
				changes[i], first, last = everyChannel, min(first, x), x
			case set == 0:
				copy(is, was)
			case keepRest(is, was, spans, set):
				changes[i], first, last = set, min(first, x), x
			}
		}
		if last >= 0 {
			bounds = bounds.Union(image.Rect(first, y, last+1, y+1))
		}
	}
	return changes, bounds
}

// byteChannels returns the channel that each byte of a texel belongs to, or nil if any is shared.
func byteChannels(f formats.Format) []channelSet {
	if f.Fields() == nil || f.Luminance() {
		return nil
	}
	spans := make([]channelSet, f.Block().Bytes)
	for _, field := range f.Fields() {
		if field.Shift%8 != 0 || field.Bits%8 != 0 {
			return nil
		}
		for i := range field.Bits / 8 {
			spans[field.Shift/8+i] = 1 << field.Channel
		}
	}
	return spans
}

// keepRest gives back the bytes that no changed channel has, and reports whether the texel still differs.
func keepRest(is, was []byte, spans []channelSet, changed channelSet) bool {
	for i, channel := range spans {
		if channel&changed == 0 {
			is[i] = was[i]
		}
	}
	return !bytes.Equal(was, is)
}

func differing(a, b *formats.RGBA) (set channelSet) {
	for c := range a {
		if math.Float32bits(a[c]) != math.Float32bits(b[c]) {
			set |= 1 << c
		}
	}
	return set
}

// halves has the channels of each half of the blocks that are two independent ones.
var halves = map[formats.Format][]channelSet{
	formats.BC2Unorm: {8, 7}, formats.BC3Unorm: {8, 7}, formats.BC5Unorm: {1, 2}, formats.BC5Snorm: {1, 2},
}

// encode stores texels, but keeps each block, or half of one, in which nothing changed.
func (w *writer) encode(a texture.Area, texels []formats.RGBA, changes []channelSet) error {
	old, _, err := w.Texture.Region(a.Surface, a.Rectangle)
	if err != nil {
		return err
	}
	next, k := formats.NewImage(old.Format, old.Width, old.Height), old.Format.Block()
	next.Palette = old.Palette
	for i := 0; w.solid && i < len(texels); i++ {
		texels[i][formats.Alpha] = 1
	}
	if err := next.Encode(texels, next.Bounds(), w.options); err != nil {
		return err
	}
	across, parts := next.Pitch/k.Bytes, halves[old.Format.Blocks()]
	if parts == nil {
		parts = []channelSet{everyChannel}
	}
	blocks := make([]channelSet, len(next.Data)/k.Bytes)
	for y := range old.Height {
		for x, set := range changes[y*old.Width:][:old.Width] {
			blocks[y/k.Height*across+x/k.Width] |= set
		}
	}
	for b, set := range blocks {
		for i, part := range parts {
			if size := k.Bytes / len(parts); set&part == 0 {
				copy(next.Data[b*k.Bytes+i*size:][:size], old.Data[b/across*old.Pitch+b%across*k.Bytes+i*size:])
			}
		}
	}
	return w.stored.Put(a.Surface, a.Min, next)
}

// done returns the new state, and the areas that changed.
func (w *writer) done() (State, []texture.Area, error) {
	s := w.State
	if len(w.changed) == 0 {
		return s, nil, nil
	}
	if s.root, s.best = nil, w.precise.Done(); w.stored == nil {
		s.Texture, s.best = s.best, nil
		return s, w.changed, nil
	}
	d, encoded := s.Texture.Desc(), map[texture.Surface]bool{}
	for _, a := range w.changed { // the planes of a surface are written together
		if !d.Format.Planar() || encoded[a.Surface] {
			continue
		}
		encoded[a.Surface] = true
		if err := w.encodePlanes(s.best, d.Whole(a.Surface)); err != nil {
			return s, nil, err
		}
	}
	s.Texture = w.stored.Done()
	return s, w.changed, nil
}

// encodePlanes stores the samples that the change has moved. The others may be outside RGB, and so must not pass through it.
func (w *writer) encodePlanes(best *texture.Texture, whole texture.Area) error {
	old, err := w.Texture.Image(whole.Surface)
	texels := make([]formats.RGBA, whole.Dx()*whole.Dy())
	encode := func(t *texture.Texture) formats.Image {
		im := formats.NewImage(w.Texture.Desc().Format, whole.Dx(), whole.Dy())
		err = errors.Join(err, t.Decode(texels, whole.Surface, whole.Rectangle), im.Encode(texels, whole.Rectangle, w.options))
		return im
	}
	before, after := encode(w.source), encode(best)
	if err != nil {
		return err
	}
	const sample = 2 // bytes at most
	for at := 0; at+sample <= len(after.Data) && !w.overwrite; at += sample {
		if is := after.Data[at:][:sample]; bytes.Equal(is, before.Data[at:][:sample]) {
			copy(is, old.Data[at:])
		}
	}
	return w.stored.Put(whole.Surface, whole.Min, after)
}
