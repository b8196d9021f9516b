package texture

import (
	"fmt"
	"image"
	"iter"
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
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

// Bands cuts an area into runs of whole rows, in multiples of step, with about as many texels as given.
func (a Area) Bands(texels, step int) (bands []Area) {
	rows := max(texels/max(a.Dx(), 1)/step, 1) * step
	for y := a.Min.Y; y < a.Max.Y; y += rows {
		bands = append(bands, Area{a.Surface, image.Rect(a.Min.X, y, a.Max.X, min(y+rows, a.Max.Y))})
	}
	return bands
}

// Area is a rectangle of a surface.
type Area struct {
	Surface
	image.Rectangle
}

// ColumnName names a surface within its level, such as "+X" or "slice 3"; it is empty for a lone surface.
func (d Desc) ColumnName(s Surface) string {
	switch {
	case d.Kind == KindCube && d.Layers > 1:
		return fmt.Sprintf("cube %d %v", s.Layer, s.Face)
	case d.Kind == KindCube:
		return s.Face.String()
	case d.Kind == KindVolume && d.Layers > 1:
		return fmt.Sprintf("layer %d slice %d", s.Layer, s.Slice)
	case d.Kind == KindVolume:
		return fmt.Sprintf("slice %d", s.Slice)
	case d.Layers > 1:
		return fmt.Sprintf("layer %d", s.Layer)
	}
	return ""
}

// Name names a surface, such as "level 2" or "level 0 of -Y".
func (d Desc) Name(s Surface) string {
	if column := d.ColumnName(s); column != "" {
		return fmt.Sprintf("level %d of %s", s.Level, column)
	}
	return fmt.Sprint("level ", s.Level)
}

// Whole returns all of a surface.
func (d Desc) Whole(s Surface) Area { return Area{s, d.Extent(s.Level).Bounds()} }

// Subresource is one level of one face of one layer, with all its slices.
type Subresource struct {
	Layer int
	Face  Face
	Level int
}

// Surface is one flat picture: a slice of a subresource.
type Surface struct {
	Subresource
	Slice int
}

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
	return Extent{max(d.Width>>level, 1), max(d.Height>>level, 1), max(d.Depth>>level, 1)}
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

// Subresources yields each layer, within it each face, and within that each level.
func (d Desc) Subresources() iter.Seq[Subresource] {
	return func(yield func(Subresource) bool) {
		for i := range d.Layers * d.Faces() * d.Levels {
			chain := i / d.Levels
			if !yield(Subresource{Layer: chain / d.Faces(), Face: Face(chain % d.Faces()), Level: i % d.Levels}) {
				return
			}
		}
	}
}

// Surfaces yields each slice of each subresource, in the order of Subresources.
func (d Desc) Surfaces() iter.Seq[Surface] {
	return func(yield func(Surface) bool) {
		for sub := range d.Subresources() {
			for slice := range d.Extent(sub.Level).Depth {
				if !yield(Surface{sub, slice}) {
					return
				}
			}
		}
	}
}

// Index returns a subresource's place in the order of Subresources, which is also Direct3D 11's.
func (d Desc) Index(s Subresource) int { return (s.Layer*d.Faces()+int(s.Face))*d.Levels + s.Level }

// CheckSurface reports a surface that the texture does not have.
func (d Desc) CheckSurface(s Surface) error {
	for _, axis := range []struct {
		name         string
		index, count int
	}{
		{"layer", s.Layer, d.Layers},
		{"face", int(s.Face), d.Faces()},
		{"level", s.Level, d.Levels},
		{"slice", s.Slice, d.Extent(s.Level).Depth},
	} {
		if axis.index < 0 || axis.index >= axis.count {
			return fmt.Errorf("texture: no %s %d: the last is %d", axis.name, axis.index, axis.count-1)
		}
	}
	return nil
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
			return fmt.Errorf("texture: %w: %s is %d, and the limit is %d", ErrTooLarge, axis.name, axis.value, axis.most)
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

// BeyondFirst names the kinds of surface that a texture has besides its first, such as "faces and levels", or is "".
func (d Desc) BeyondFirst() string {
	var kinds []string
	for _, each := range []struct {
		count int
		name  string
	}{{d.Layers, "layers"}, {d.Faces(), "faces"}, {d.Depth, "slices"}, {d.Levels, "levels"}} {
		if each.count > 1 {
			kinds = append(kinds, each.name)
		}
	}
	return names.And(kinds)
}
