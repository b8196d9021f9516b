package holding

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Buffer is a subresource in system memory.
type Buffer struct {
	Data              []byte
	Pitch, SlicePitch int

	format  formats.Format
	extent  texture.Extent
	palette *formats.Palette
}

// layout returns a level's buffer without its bytes.
func (h *Holding) layout(level, align int) *Buffer {
	d := h.plan.Desc
	l := d.Layout(level)
	pitch := padded(l.Pitch, align)
	return &Buffer{
		Pitch: pitch, SlicePitch: pitch * l.Rows, format: d.Format, extent: d.Extent(level), palette: h.palette,
	}
}

func (h *Holding) newBuffer(level, align int) *Buffer {
	b := h.layout(level, align)
	b.Data = make([]byte, b.SlicePitch*b.extent.Depth)
	return b
}

// buffer returns a subresource's system copy, which it allocates on first use.
func (h *Holding) buffer(s texture.Subresource) *Buffer {
	if h.system[s] == nil {
		h.system[s] = h.newBuffer(s.Level, h.align)
	}
	return h.system[s]
}

// Wrap makes the caller's tightly packed bytes the system copy of the first subresource.
func (h *Holding) Wrap(data []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	b := h.layout(0, 1)
	b.Data = data[:b.SlicePitch]
	h.system = map[texture.Subresource]*Buffer{{}: b}
}

// Slice returns one slice, sharing its bytes.
func (b *Buffer) Slice(slice int) formats.Image {
	return formats.Image{
		Format: b.format, Width: b.extent.Width, Height: b.extent.Height, Pitch: b.Pitch,
		Data: b.Data[slice*b.SlicePitch:], Palette: b.palette,
	}
}

// Fits reports whether a box is inside a level and cuts no block of a format.
func (box Box) Fits(f formats.Format, e texture.Extent) bool {
	return !box.Rect.Empty() && f.Cover(box.Rect, e.Width, e.Height) == box.Rect && box.Rect.In(e.Bounds()) &&
		box.Front >= 0 && box.Front < box.Back && box.Back <= e.Depth
}

// Box is a part of a subresource: the same rectangle of slices Front up to Back.
type Box struct {
	Rect        image.Rectangle
	Front, Back int
}

// Whole returns the box of all of a level.
func Whole(e texture.Extent) Box { return Box{Rect: e.Bounds(), Back: e.Depth} }
