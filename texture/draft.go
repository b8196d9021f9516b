package texture

import (
	"bytes"
	"fmt"
	"image"
	"maps"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats"
)

// A surface's bytes are patched in tiles of the same size for every format.
const tileBytes, tileRows = 256, 16

type tile [tileRows][tileBytes]byte

// tileGrid has nil for the rows and tiles that are as in the base.
type tileGrid [][]*tile

func (g tileGrid) at(x, y int) *tile {
	if g == nil || g[y] == nil {
		return nil
	}
	return g[y][x]
}

// patched is a texture with some tiles replaced. It never changes, and shares tiles with its relatives.
type patched struct {
	base  *Texture
	grids map[Surface]tileGrid
}

func patchesOf(t *Texture) *patched {
	if p, ok := t.source.(*patched); ok && p.base.desc == t.desc && !t.anyEdited() {
		return p
	}
	return &patched{base: t}
}

func (t *Texture) anyEdited() bool {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return len(t.edited) > 0
}

// overlay copies tiles over part of a row of bytes.
func (g tileGrid) overlay(dst []byte, x, y int) {
	for len(dst) > 0 && g != nil && g[y/tileRows] != nil {
		run := min(tileBytes-x%tileBytes, len(dst))
		if t := g[y/tileRows][x/tileBytes]; t != nil {
			copy(dst, t[y%tileRows][x%tileBytes:])
		}
		dst, x = dst[run:], x+run
	}
}

func (p *patched) ReadAt(s Subresource, dst []byte, offset int64) error {
	err, l := p.base.ReadAt(s, dst, offset), p.base.desc.Layout(s.Level)
	for len(dst) > 0 {
		row, x := int(offset/int64(l.Pitch)), int(offset%int64(l.Pitch))
		run := min(l.Pitch-x, len(dst))
		p.grids[Surface{s, row / l.Rows}].overlay(dst[:run], x, row%l.Rows)
		dst, offset = dst[run:], offset+int64(run)
	}
	return err
}

func (p *patched) region(s Surface, r image.Rectangle) (formats.Image, error) {
	from, err := p.base.region(s, r)
	grid := p.grids[s]
	if err != nil || grid == nil {
		return from, err
	}
	im, k := formats.NewImage(from.Format, from.Width, from.Height), from.Format.Block()
	err = im.CopyFrom(from)
	for y := range len(im.Data) / im.Pitch {
		grid.overlay(im.Data[y*im.Pitch:][:im.Pitch], r.Min.X/k.Width*k.Bytes, r.Min.Y/k.Height+y)
	}
	return im, err
}

// Draft collects changes to a texture, which stays as it is and must not be edited afterwards.
// The result takes memory only for the tiles that differ. A Draft is safe for concurrent use.
type Draft struct {
	of     *Texture
	before *patched

	mu    sync.Mutex
	grids map[Surface]tileGrid // those that changed
}

// Draft starts a changed copy.
func (t *Texture) Draft() *Draft {
	return &Draft{of: t, before: patchesOf(t), grids: map[Surface]tileGrid{}}
}

// Put stores an image of whole blocks at a place.
func (d *Draft) Put(s Surface, at image.Point, im formats.Image) error {
	desc, place := d.of.desc, im.Bounds().Add(at)
	if err := desc.CheckSurface(s); err != nil {
		return err
	}
	e, k := desc.Extent(s.Level), desc.Format.Block()
	if im.Check() != nil || im.Format.Block() != k || desc.Format.Cover(place, e.Width, e.Height) != place {
		return fmt.Errorf("texture: %v of %v is not whole blocks of a %v surface of %v", place, im.Format, e, desc.Format)
	}
	pitch, rows := desc.Format.Layout(im.Width, im.Height)
	left, top := at.X/k.Width*k.Bytes, at.Y/k.Height
	d.mu.Lock()
	defer d.mu.Unlock()
	for y := top / tileRows; y*tileRows < top+rows; y++ {
		for x := left / tileBytes; x*tileBytes < left+pitch; x++ {
			own := image.Rect(0, 0, tileBytes, tileRows).Add(image.Pt(x*tileBytes, y*tileRows))
			part := own.Intersect(image.Rect(left, top, left+pitch, top+rows))
			if err := d.putTile(s, own, part, im.Data[(part.Min.Y-top)*im.Pitch+part.Min.X-left:], im.Pitch); err != nil {
				return err
			}
		}
	}
	return nil
}

// putTile takes rectangles of bytes.
func (d *Draft) putTile(s Surface, own, part image.Rectangle, data []byte, pitch int) error {
	x, y, grid := own.Min.X/tileBytes, own.Min.Y/tileRows, d.grids[s]
	if grid == nil {
		grid = d.before.grids[s]
	}
	next, err := d.readTile(s, own, grid.at(x, y))
	changed := d.of.Meta.Missing[s.Face]
	for row := range part.Dy() {
		to, from := next[part.Min.Y-own.Min.Y+row][part.Min.X-own.Min.X:][:part.Dx()], data[row*pitch:][:part.Dx()]
		changed = changed || !bytes.Equal(to, from)
		copy(to, from)
	}
	if err != nil || !changed {
		return err
	}
	l, old := d.of.desc.Layout(s.Level), d.before.grids[s]
	if d.grids[s] == nil {
		grid = make(tileGrid, (l.Rows+tileRows-1)/tileRows)
		d.grids[s] = grid
		copy(grid, old)
	}
	if grid[y] == nil {
		grid[y] = make([]*tile, (l.Pitch+tileBytes-1)/tileBytes)
	} else if old != nil && sameRow(grid[y], old[y]) {
		grid[y] = slices.Clone(grid[y])
	}
	grid[y][x] = next
	return nil
}

func sameRow(a, b []*tile) bool { return len(a) == len(b) && (a == nil || &a[0] == &b[0]) }

func (d *Draft) readTile(s Surface, own image.Rectangle, held *tile) (*tile, error) {
	t, desc := new(tile), d.of.desc
	if held != nil {
		*t = *held
		return t, nil
	}
	l, k := desc.Layout(s.Level), desc.Format.Block()
	own = own.Intersect(image.Rect(0, 0, l.Pitch, l.Rows))
	im, at, err := d.before.base.Region(s, desc.texelsOf(s.Level, own))
	for y := 0; y < own.Dy() && err == nil; y++ {
		copy(t[y][:own.Dx()], im.Data[(own.Min.Y+y-at.Y/k.Height)*im.Pitch+own.Min.X-at.X/k.Width*k.Bytes:])
	}
	return t, err
}

// texelsOf returns the texels that a rectangle of a surface's bytes has a part in.
func (d Desc) texelsOf(level int, r image.Rectangle) image.Rectangle {
	k, all := d.Format.Block(), d.Extent(level).Bounds()
	if d.Format.Planar() {
		return all
	}
	return image.Rect(r.Min.X/k.Bytes*k.Width, r.Min.Y*k.Height, (r.Max.X+k.Bytes-1)/k.Bytes*k.Width, r.Max.Y*k.Height).Intersect(all)
}

// Done returns the changed copy, or the original when no byte differs. A face that was written is no longer missing.
func (d *Draft) Done() *Texture {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.grids) == 0 {
		return d.of
	}
	p := &patched{d.before.base, map[Surface]tileGrid{}}
	maps.Copy(p.grids, d.before.grids)
	maps.Copy(p.grids, d.grids)
	t := &Texture{Meta: d.of.Meta, desc: d.of.desc, source: p, backing: d.of.backing, edited: map[Subresource][]byte{}}
	for s := range d.grids {
		t.Meta.Missing[s.Face] = false
	}
	d.of, d.before, d.grids = t, p, map[Surface]tileGrid{}
	return t
}

// Changes returns areas that hold every difference between two textures, if drafts made one from the other or both from a third.
func (t *Texture) Changes(other *Texture) (areas []Area, related bool) {
	a, b := patchesOf(t), patchesOf(other)
	if a.base != b.base {
		return nil, false
	}
	for s := range t.desc.Surfaces() {
		x, y := a.grids[s], b.grids[s]
		for row := range max(len(x), len(y)) {
			if x == nil || y == nil || !sameRow(x[row], y[row]) {
				areas = t.desc.appendChanges(areas, s, x, y, row)
			}
		}
	}
	return slices.Compact(areas), true
}

func (d Desc) appendChanges(areas []Area, s Surface, a, b tileGrid, row int) []Area {
	count := (d.Layout(s.Level).Pitch + tileBytes - 1) / tileBytes
	for x := 0; x < count; x++ {
		first := x
		for x < count && a.at(x, row) != b.at(x, row) {
			x++
		}
		if x > first {
			areas = append(areas, Area{s, d.texelsOf(s.Level, image.Rect(first*tileBytes, row*tileRows, x*tileBytes, (row+1)*tileRows))})
		}
	}
	return areas
}

// WithNotes returns the same texture with more notes. Changes finds no difference between the two.
func (t *Texture) WithNotes(notes []Note) *Texture {
	joined := JoinNotes(t.Meta.Notes, notes)
	if len(joined) == len(t.Meta.Notes) {
		return t
	}
	patches := patchesOf(t)
	noted := &Texture{Meta: t.Meta, desc: t.desc, source: patches, backing: t.backing, edited: map[Subresource][]byte{}}
	noted.Meta.Notes = joined
	return noted
}
