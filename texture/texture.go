// Package texture holds a texture as its stored bytes, one run per subresource,
// exactly as a file or a GPU has them.
//
// A Desc gives the shape and the format, and Meta what else the file says. The bytes stay in a Source, such as an open
// file, until someone reads them, so a texture of any size costs little to open. Edit changes bytes in place; a Draft
// makes a changed copy that shares the rest; Computed, Rearranged and Relabelled make views that copy nothing.
// The packages below this one read and write files, convert, edit and check textures.
package texture

import (
	"fmt"
	"image"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
)

// Source supplies stored bytes on demand. It must be safe for concurrent use.
type Source interface {
	// ReadAt fills dst from offset bytes into a subresource packed as Desc.Layout says.
	ReadAt(s Subresource, dst []byte, offset int64) error
}

// Backing is the open file behind a Source.
type Backing interface {
	// Own moves the file's bytes into memory and lets go of the file.
	Own() error
	Close() error
}

// Texture is a description, its bytes and their Meta. Subresources stay in their
// Source until they are edited. Methods are safe for concurrent use; the bytes
// that Edit and Set hand over, and Meta, are the caller's to guard.
type Texture struct {
	Meta Meta

	desc    Desc
	source  Source
	backing Backing

	mu     sync.RWMutex
	edited map[Subresource][]byte

	recent recentSurfaces
}

// New returns a texture of zeros, which takes memory only as it is edited.
func New(d Desc) (*Texture, error) { return FromSource(d, nil) }

// FromSource returns a texture that reads its bytes on demand.
func FromSource(d Desc, source Source) (*Texture, error) {
	if err := d.Check(); err != nil {
		return nil, err
	}
	return &Texture{desc: d, source: source, edited: map[Subresource][]byte{}}, nil
}

// FromImage returns a one-level 2D texture with a copy of the image, or with its
// very bytes when they are tightly packed.
func FromImage(im formats.Image) (*Texture, error) {
	t, err := New(Desc{Width: im.Width, Height: im.Height, Depth: 1, Layers: 1, Levels: 1, Format: im.Format})
	if err != nil {
		return nil, err
	}
	t.Meta.Palette = im.Palette
	if l := t.desc.Layout(0); im.Pitch == l.Pitch && int64(len(im.Data)) == l.Bytes {
		return t, t.Set(Subresource{}, im.Data)
	}
	own, err := t.Edit(Surface{})
	if err != nil {
		return nil, err
	}
	return t, own.CopyFrom(im)
}

// Desc returns the texture's shape and format.
func (t *Texture) Desc() Desc { return t.desc }

// Source returns where the bytes that are not edited come from; nil for zeros.
func (t *Texture) Source() Source { return t.source }

// Premultiplied reports whether the format or the file says colour is multiplied by alpha.
func (t *Texture) Premultiplied() bool {
	return t.Meta.Alpha == AlphaPremultiplied || t.desc.Format.Premultiplied()
}

// SetBacking gives the texture the file to own or close. Call it before the texture is shared.
func (t *Texture) SetBacking(b Backing) { t.backing = b }

// Backing returns what SetBacking was given.
func (t *Texture) Backing() Backing { return t.backing }

// Own reads the file into memory, so that it may be overwritten or removed.
func (t *Texture) Own() error {
	if t.backing == nil {
		return nil
	}
	return t.backing.Own()
}

// Close lets go of the file. Reads that still need it then fail.
func (t *Texture) Close() error {
	if t.backing == nil {
		return nil
	}
	return t.backing.Close()
}

// Edited reports whether Edit or Set has been called for the subresource.
func (t *Texture) Edited(s Subresource) bool { return t.held(s) != nil }

// held returns a subresource's bytes if they are in memory, and else nil.
func (t *Texture) held(s Subresource) []byte {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.edited[s]
}

// ReadAt copies part of a subresource's bytes, so a Texture is itself a Source.
func (t *Texture) ReadAt(s Subresource, dst []byte, offset int64) error {
	if err := t.desc.CheckSurface(Surface{Subresource: s}); err != nil {
		return err
	}
	if size := t.desc.Layout(s.Level).Bytes; offset < 0 || offset > size-int64(len(dst)) {
		return fmt.Errorf("texture: %d bytes from %d, but level %d has %d", len(dst), offset, s.Level, size)
	}
	if data := t.held(s); data != nil {
		copy(dst, data[offset:])
		return nil
	}
	return t.readSource(s, dst, offset)
}

// readSource never touches edited bytes, which another goroutine may have begun to write meanwhile.
func (t *Texture) readSource(s Subresource, dst []byte, offset int64) error {
	if t.source == nil || t.Meta.Missing[s.Face] {
		clear(dst)
		return nil
	}
	return t.source.ReadAt(s, dst, offset)
}

// Bytes returns all of a subresource. The caller must not change the result.
func (t *Texture) Bytes(s Subresource) ([]byte, error) {
	if data := t.held(s); data != nil {
		return data, nil
	}
	if err := t.desc.CheckSurface(Surface{Subresource: s}); err != nil {
		return nil, err
	}
	size := t.desc.Layout(s.Level).Bytes
	if err := CheckMemory(size); err != nil {
		return nil, err
	}
	data := memory.Allocate(int(size))
	if err := t.readSource(s, data, 0); err != nil {
		return nil, err
	}
	return data, nil
}

// Image returns all of a surface. The caller must not change its bytes.
func (t *Texture) Image(s Surface) (formats.Image, error) {
	im, _, err := t.Region(s, t.desc.Extent(s.Level).Bounds())
	return im, err
}

// Region reads no more of a surface than covers r, and returns it with the
// place of its first texel. The caller must not change its bytes.
func (t *Texture) Region(s Surface, r image.Rectangle) (formats.Image, image.Point, error) {
	if err := t.desc.CheckSurface(s); err != nil {
		return formats.Image{}, image.Point{}, err
	}
	e := t.desc.Extent(s.Level)
	if r.Empty() || !r.In(e.Bounds()) {
		return formats.Image{}, image.Point{}, fmt.Errorf("texture: region %v is not inside level %d, which is %v",
			r, s.Level, e)
	}
	r = t.desc.Format.Cover(r, e.Width, e.Height)
	if data := t.held(s.Subresource); data != nil {
		return t.view(s, data).Sub(r), r.Min, nil
	}
	im, err := t.readRegion(s, r)
	return im, r.Min, err
}

func (t *Texture) readRegion(s Surface, r image.Rectangle) (formats.Image, error) {
	f := t.desc.Format
	pitch, rows := f.Layout(r.Dx(), r.Dy())
	if err := CheckMemory(int64(pitch) * int64(rows)); err != nil {
		return formats.Image{}, err
	}
	if source, ok := t.source.(regionSource); ok && !t.Meta.Missing[s.Face] {
		im, err := source.region(s, r)
		im.Format, im.Palette = f, t.Meta.Palette
		return im, err
	}
	if f.Indivisible() && f.Class() == formats.Compressed {
		return t.recent.get(s, func() (formats.Image, error) { return t.copyRegion(s, r) })
	}
	return t.copyRegion(s, r)
}

// copyRegion reads whole blocks from the source into a new image.
func (t *Texture) copyRegion(s Surface, r image.Rectangle) (formats.Image, error) {
	f, l := t.desc.Format, t.desc.Layout(s.Level)
	pitch, rows := f.Layout(r.Dx(), r.Dy())
	im := formats.NewImage(f, r.Dx(), r.Dy())
	im.Palette = t.Meta.Palette
	corner := bytePlace(f, r.Min)
	first := int64(s.Slice)*l.SlicePitch + int64(corner.Y)*int64(l.Pitch) + int64(corner.X)
	if pitch == l.Pitch {
		return im, t.ReadAt(s.Subresource, im.Data, first)
	}
	for y := range rows {
		if err := t.ReadAt(s.Subresource, im.Data[y*pitch:][:pitch], first+int64(y)*int64(l.Pitch)); err != nil {
			return formats.Image{}, err
		}
	}
	return im, nil
}

// bytePlace returns where a texel's block lies: X in bytes along its row, and Y in rows of blocks.
func bytePlace(f formats.Format, texel image.Point) image.Point {
	block := f.Block()
	return image.Pt(texel.X/block.Width*block.Bytes, texel.Y/block.Height)
}

// Decode fills dst with the values of a region of a surface, row by row.
func (t *Texture) Decode(dst []formats.RGBA, s Surface, r image.Rectangle) error {
	im, at, err := t.Region(s, r)
	if err != nil {
		return err
	}
	return im.Decode(dst, r.Sub(at))
}

// view returns a surface within its subresource's bytes.
func (t *Texture) view(s Surface, data []byte) formats.Image {
	e, l := t.desc.Extent(s.Level), t.desc.Layout(s.Level)
	return formats.Image{
		Format: t.desc.Format, Width: e.Width, Height: e.Height, Pitch: l.Pitch,
		Data: data[int64(s.Slice)*l.SlicePitch:][:l.SlicePitch:l.SlicePitch], Palette: t.Meta.Palette,
	}
}

// Edit brings a surface's subresource into memory and returns the surface's own bytes to change.
func (t *Texture) Edit(s Surface) (formats.Image, error) {
	if err := t.desc.CheckSurface(s); err != nil {
		return formats.Image{}, err
	}
	data, err := t.Bytes(s.Subresource)
	if err != nil {
		return formats.Image{}, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if first := t.edited[s.Subresource]; first != nil { // another goroutine may have got here meanwhile
		data = first
	}
	t.edited[s.Subresource] = data
	return t.view(s, data), nil
}

// Set makes data the subresource's bytes, without copying them.
func (t *Texture) Set(s Subresource, data []byte) error {
	if err := t.desc.CheckSurface(Surface{Subresource: s}); err != nil {
		return err
	}
	if size := t.desc.Layout(s.Level).Bytes; int64(len(data)) != size {
		return fmt.Errorf("texture: %d bytes, but level %d takes %d", len(data), s.Level, size)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.edited[s] = data
	return nil
}

// Single returns one surface, as it is seen among the slices, as a texture of its own that reads from t.
func (t *Texture) Single(s Surface) (*Texture, error) {
	if err := t.desc.CheckSurface(s); err != nil {
		return nil, err
	}
	e := t.desc.Extent(s.Level)
	if t.Meta.Flip&FlipZ != 0 {
		s.Slice = e.Depth - 1 - s.Slice
	}
	flat := Desc{Width: e.Width, Height: e.Height, Depth: 1, Layers: 1, Levels: 1, Format: t.desc.Format}
	one, err := t.Rearranged(flat, func(Surface) Surface { return s })
	if err != nil {
		return nil, err
	}
	one.Meta = t.Meta.ForPart()
	return one, nil
}
