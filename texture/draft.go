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

// A changed copy of a texture is its unchanged base with a sparse grid of tiles over each surface. Tiles and rows of
// tiles are copied when they are written, and otherwise shared with earlier copies. So an undo step costs only what it
// touched, and two copies are compared by their pointers. Tiles are rectangles of bytes, not of texels: X runs along
// a row of blocks, and Y counts those rows.

// The size of a tile, which is the same for every format.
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

// patchesOf returns a texture as a base and its tiles, of which there may be none.
func patchesOf(t *Texture) *patched {
	if p, ok := t.source.(*patched); ok && p.base.desc == t.desc && !t.anyEdited() {
		return p
	}
	return &patched{base: t}
}

// texture returns the patched bytes with the facts and the file of another texture.
func (p *patched) texture(like *Texture) *Texture {
	return &Texture{
		Meta: like.Meta, desc: like.desc, source: p, backing: like.backing, edited: map[Subresource][]byte{},
	}
}

func (t *Texture) anyEdited() bool {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return len(t.edited) > 0
}

// overlay copies tiles over part of a row of bytes.
func (g tileGrid) overlay(dst []byte, x, y int) {
	if g == nil || g[y/tileRows] == nil {
		return
	}
	for len(dst) > 0 {
		run := min(tileBytes-x%tileBytes, len(dst))
		if t := g[y/tileRows][x/tileBytes]; t != nil {
			copy(dst, t[y%tileRows][x%tileBytes:])
		}
		dst = dst[run:]
		x += run
	}
}

func (p *patched) ReadAt(s Subresource, dst []byte, offset int64) error {
	if err := p.base.ReadAt(s, dst, offset); err != nil {
		return err
	}
	l := p.base.desc.Layout(s.Level)
	for len(dst) > 0 {
		row, x := int(offset/int64(l.Pitch)), int(offset%int64(l.Pitch))
		run := min(l.Pitch-x, len(dst))
		p.grids[Surface{s, row / l.Rows}].overlay(dst[:run], x, row%l.Rows)
		dst = dst[run:]
		offset += int64(run)
	}
	return nil
}

func (p *patched) region(s Surface, r image.Rectangle) (formats.Image, error) {
	from, err := p.base.region(s, r)
	grid := p.grids[s]
	if err != nil || grid == nil {
		return from, err
	}
	im := formats.NewImage(from.Format, from.Width, from.Height)
	err = im.CopyFrom(from)
	corner := bytePlace(from.Format, r.Min)
	for y := range len(im.Data) / im.Pitch {
		grid.overlay(im.Data[y*im.Pitch:][:im.Pitch], corner.X, corner.Y+y)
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
	desc := d.of.desc
	if err := desc.CheckSurface(s); err != nil {
		return err
	}
	f, e := desc.Format, desc.Extent(s.Level)
	place := im.Bounds().Add(at)
	if im.Check() != nil || im.Format.Block() != f.Block() || f.Cover(place, e.Width, e.Height) != place {
		return fmt.Errorf("texture: %v of %v is not whole blocks of a %v surface of %v", place, im.Format, e, f)
	}
	pitch, rows := f.Layout(im.Width, im.Height)
	target := image.Rect(0, 0, pitch, rows).Add(bytePlace(f, at))

	d.mu.Lock()
	defer d.mu.Unlock()
	for y := target.Min.Y / tileRows; y*tileRows < target.Max.Y; y++ {
		for x := target.Min.X / tileBytes; x*tileBytes < target.Max.X; x++ {
			part := tileBounds(x, y).Intersect(target)
			offset := part.Min.Sub(target.Min)
			if err := d.putTile(s, x, y, part, im.Data[offset.Y*im.Pitch+offset.X:], im.Pitch); err != nil {
				return err
			}
		}
	}
	return nil
}

func tileBounds(x, y int) image.Rectangle {
	return image.Rect(x*tileBytes, y*tileRows, (x+1)*tileBytes, (y+1)*tileRows)
}

// putTile writes a part of the tile at x and y, unless that has those bytes already.
func (d *Draft) putTile(s Surface, x, y int, part image.Rectangle, data []byte, pitch int) error {
	grid := d.grids[s]
	if grid == nil {
		grid = d.before.grids[s]
	}
	bounds := tileBounds(x, y)
	next, err := d.readTile(s, bounds, grid.at(x, y))
	if err != nil {
		return err
	}
	changed := d.of.Meta.Missing[s.Face] // even zeros make the face present
	offset := part.Min.Sub(bounds.Min)
	for row := range part.Dy() {
		to := next[offset.Y+row][offset.X:][:part.Dx()]
		from := data[row*pitch:][:part.Dx()]
		changed = changed || !bytes.Equal(to, from)
		copy(to, from)
	}
	if changed {
		d.ownRow(s, y)[x] = next
	}
	return nil
}

// ownRow returns a row of tiles that the draft may change, since no finished texture shares it.
func (d *Draft) ownRow(s Surface, y int) []*tile {
	l := d.of.desc.Layout(s.Level)
	grid, old := d.grids[s], d.before.grids[s]
	if grid == nil {
		grid = make(tileGrid, (l.Rows+tileRows-1)/tileRows)
		copy(grid, old)
		d.grids[s] = grid
	}
	if grid[y] == nil {
		grid[y] = make([]*tile, (l.Pitch+tileBytes-1)/tileBytes)
	} else if old != nil && sameRow(grid[y], old[y]) {
		grid[y] = slices.Clone(grid[y])
	}
	return grid[y]
}

// sameRow reports whether two rows are the very same slice.
func sameRow(a, b []*tile) bool { return len(a) == len(b) && (a == nil || &a[0] == &b[0]) }

// readTile returns a copy of a held tile, or without one what the base has in its bounds.
func (d *Draft) readTile(s Surface, bounds image.Rectangle, held *tile) (*tile, error) {
	t := new(tile)
	if held != nil {
		*t = *held
		return t, nil
	}
	desc := d.of.desc
	l := desc.Layout(s.Level)
	bounds = bounds.Intersect(image.Rect(0, 0, l.Pitch, l.Rows))
	im, at, err := d.before.base.Region(s, desc.texelsOf(s.Level, bounds))
	if err != nil {
		return nil, err
	}
	offset := bounds.Min.Sub(bytePlace(desc.Format, at))
	for y := range bounds.Dy() {
		copy(t[y][:bounds.Dx()], im.Data[(offset.Y+y)*im.Pitch+offset.X:])
	}
	return t, nil
}

// texelsOf returns the texels that a rectangle of a surface's bytes has a part in.
func (d Desc) texelsOf(level int, r image.Rectangle) image.Rectangle {
	all := d.Extent(level).Bounds()
	if d.Format.Indivisible() {
		return all
	}
	block := d.Format.Block()
	first, end := r.Min.X/block.Bytes, (r.Max.X+block.Bytes-1)/block.Bytes
	return image.Rect(first*block.Width, r.Min.Y*block.Height, end*block.Width, r.Max.Y*block.Height).Intersect(all)
}

// Done returns the changed copy, or the original when no byte differs. A face that was written is no longer missing.
func (d *Draft) Done() *Texture {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.grids) == 0 {
		return d.of
	}
	p := &patched{base: d.before.base, grids: map[Surface]tileGrid{}}
	maps.Copy(p.grids, d.before.grids)
	maps.Copy(p.grids, d.grids)
	t := p.texture(d.of)
	for s := range d.grids {
		t.Meta.Missing[s.Face] = false
	}
	// The draft may go on from here.
	d.of, d.before = t, p
	d.grids = map[Surface]tileGrid{}
	return t
}

// Changes returns areas that hold every difference between two textures,
// if drafts made one from the other or both from a third.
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

// appendChanges adds an area for each run of tiles in which two grids differ along a row.
func (d Desc) appendChanges(areas []Area, s Surface, a, b tileGrid, row int) []Area {
	count := (d.Layout(s.Level).Pitch + tileBytes - 1) / tileBytes
	for x := 0; x < count; x++ {
		first := x
		for x < count && a.at(x, row) != b.at(x, row) {
			x++
		}
		if x > first {
			run := tileBounds(first, row).Union(tileBounds(x-1, row))
			areas = append(areas, Area{s, d.texelsOf(s.Level, run)})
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
	noted := patchesOf(t).texture(t)
	noted.Meta.Notes = joined
	return noted
}
