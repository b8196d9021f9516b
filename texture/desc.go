package texture

import (
	"fmt"
	"image"
	"math/bits"

	"github.com/texelier/texelier/formats"
)

// Desc is the shape and format of a texture. Every count is at least 1.
type Desc struct {
	Kind                 Kind
	Width, Height, Depth int
	Layers               int // array size; for cubes, the number of cubes
	Levels               int
	Format               formats.Format
}

// Extent is the size of one level in texels.
type Extent struct{ Width, Height, Depth int }

// Layout is how a subresource's bytes are packed: rows of blocks, then slices, without padding.
type Layout struct {
	Pitch, Rows       int
	SlicePitch, Bytes int64
}

// FullChain returns the number of levels down to one texel.
func FullChain(width, height, depth int) int { return bits.Len(uint(max(width, height, depth, 1))) }

// Bounds returns the rectangle of one slice.
func (e Extent) Bounds() image.Rectangle { return image.Rect(0, 0, e.Width, e.Height) }

// String returns a size such as "64x32" or "64x32x8".
func (e Extent) String() string {
	if e.Depth > 1 {
		return fmt.Sprintf("%dx%dx%d", e.Width, e.Height, e.Depth)
	}
	return fmt.Sprintf("%dx%d", e.Width, e.Height)
}

// Faces returns 6 for a cube and otherwise 1.
func (d Desc) Faces() int {
	if d.Kind == KindCube {
		return CubeFaces
	}
	return 1
}

// FullChain returns the most levels that the size allows.
func (d Desc) FullChain() int { return FullChain(d.Width, d.Height, d.Depth) }

// Extent returns a level's size: each dimension halves on its own, truncated, and stops at 1.
func (d Desc) Extent(level int) Extent {
	level = max(level, 0)
	return Extent{Width: max(d.Width>>level, 1), Height: max(d.Height>>level, 1), Depth: max(d.Depth>>level, 1)}
}

// Layout returns the packing of each subresource of a level.
func (d Desc) Layout(level int) Layout {
	e := d.Extent(level)
	pitch, rows := d.Format.Layout(e.Width, e.Height)
	slice := int64(pitch) * int64(rows)
	return Layout{Pitch: pitch, Rows: rows, SlicePitch: slice, Bytes: slice * int64(e.Depth)}
}

// Bytes returns the size of all subresources. It cannot overflow for a Desc that passes Check.
func (d Desc) Bytes() int64 {
	var chain int64
	for level := range d.Levels {
		chain += d.Layout(level).Bytes
	}
	return chain * int64(d.Faces()) * int64(d.Layers)
}

// Check reports a description that is no texture, or one past the limits (ErrTooLarge).
func (d Desc) Check() error {
	for _, axis := range []struct {
		name        string
		value, most int
	}{
		{"width", d.Width, MaxSide},
		{"height", d.Height, MaxSide},
		{"depth", d.Depth, MaxSlices},
		{"layer count", d.Layers, MaxLayers},
	} {
		if axis.value < 1 {
			return fmt.Errorf("texture: %s is %d, but must be at least 1", axis.name, axis.value)
		}
		if axis.value > axis.most {
			return fmt.Errorf("texture: %w: %s is %d, and the limit is %d",
				ErrTooLarge, axis.name, axis.value, axis.most)
		}
	}
	if d.Levels < 1 || d.Levels > d.FullChain() {
		return fmt.Errorf("texture: %d levels, but %v allows 1 to %d", d.Levels, d.Extent(0), d.FullChain())
	}
	if !d.Format.Valid() {
		return fmt.Errorf("texture: the format is %v", d.Format)
	}
	return d.checkKind()
}

func (d Desc) checkKind() error {
	switch {
	case d.Kind > Kind1D:
		return fmt.Errorf("texture: no kind %d", d.Kind)
	case d.Kind != KindVolume && d.Depth != 1:
		return fmt.Errorf("texture: depth is %d, but only a volume has more than 1", d.Depth)
	case d.Kind == KindCube && d.Width != d.Height:
		return fmt.Errorf("texture: a cube's faces are square, not %v", d.Extent(0))
	case d.Kind == Kind1D && d.Height != 1:
		return fmt.Errorf("texture: height is %d, but a 1D texture has 1", d.Height)
	}
	return nil
}
