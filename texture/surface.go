package texture

import (
	"fmt"
	"image"
	"iter"

	"github.com/texelier/texelier/internal/names"
)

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

// Area is a rectangle of a surface.
type Area struct {
	Surface
	image.Rectangle
}

// Bands cuts an area into runs of whole rows, in multiples of step, with about as many texels as given.
func (a Area) Bands(texels, step int) (bands []Area) {
	rows := max(texels/max(a.Dx(), 1)/step, 1) * step
	for y := a.Min.Y; y < a.Max.Y; y += rows {
		bands = append(bands, Area{a.Surface, image.Rect(a.Min.X, y, a.Max.X, min(y+rows, a.Max.Y))})
	}
	return bands
}

// Whole returns all of a surface.
func (d Desc) Whole(s Surface) Area { return Area{s, d.Extent(s.Level).Bounds()} }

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

// BeyondFirst names the kinds of surface that a texture has besides its first, such as "faces and levels".
// It is empty for a lone surface.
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
