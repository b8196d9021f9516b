// Package assemble builds textures from pictures, and takes them apart again.
package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/creation"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// Index is a layer, a face or a slice. The zero value is Any.
type Index struct{ next int }

// Any stands for each one.
var Any Index

// At returns an index from 0.
func At(i int) Index { return Index{i + 1} }

// ParseIndex reads a number from 0.
func ParseIndex(text string) (Index, error) {
	i, err := creation.ParseCount(text)
	return At(i), err
}

// ParseFace reads what texture.ParseFace does.
func ParseFace(text string) (Index, error) {
	f, err := texture.ParseFace(text)
	return At(int(f)), err
}

// Value returns the index, or -1 for Any.
func (i Index) Value() int { return i.next - 1 }

func (i Index) covers(n int) bool { return i == Any || i.Value() == n }

// Place is the surfaces of one level that a picture feeds.
type Place struct {
	Layer, Face, Slice Index
	Level              int
}

// Covers reports whether a surface is among them.
func (p Place) Covers(s texture.Surface) bool {
	return p.Level == s.Level && p.Layer.covers(s.Layer) && p.Face.covers(int(s.Face)) && p.Slice.covers(s.Slice)
}

// First returns the first of the surfaces.
func (p Place) First() texture.Surface {
	s := texture.Subresource{Layer: max(p.Layer.Value(), 0), Face: texture.Face(max(p.Face.Value(), 0)), Level: p.Level}
	return texture.Surface{Subresource: s, Slice: max(p.Slice.Value(), 0)}
}

// PlaceOf returns the place of just one surface.
func PlaceOf(d texture.Desc, s texture.Surface) Place {
	only := func(needed bool, i int) Index { return map[bool]Index{true: At(i)}[needed] }
	return Place{only(d.Layers > 1, s.Layer), only(d.Kind == texture.KindCube, int(s.Face)), only(d.Kind == texture.KindVolume, s.Slice), s.Level}
}

// Source is a picture and where it goes. A texture with several surfaces gives each its counterpart.
type Source struct {
	File string
	Place
	Placement
	// Layout cuts the picture into faces, and Grid into slices or layers, in reading order.
	Layout Layout
	Grid   image.Point
}

// Guess returns the likely purpose of a texture in a format whose first source is s, opened as picture.
func (s Source) Guess(picture *texture.Texture, f formats.Format) (convert.Guess, error) {
	if s.Into != AllChannels {
		return convert.Guess{Purpose: mip.Data, Reason: "from the packing", Alpha: true}, nil
	}
	return convert.GuessFor(picture, s.File, f)
}

// Size returns that of the parts that the source cuts a picture into.
func (s Source) Size(e texture.Extent) image.Point {
	parts := cmp.Or(s.Layout.Size(), s.Grid, image.Pt(1, 1))
	return image.Pt(max(e.Width/parts.X, 1), max(e.Height/parts.Y, 1))
}

// Kind is what a list of pictures is to become.
type Kind uint8

// The kinds.
const (
	Cube Kind = iota + 1
	Array
	Volume
	Mips
	Channels
)

var kinds = names.Table[Kind]{What: "kind", Entries: []names.Entry[Kind]{
	{Value: Cube, Name: "cube"}, {Value: Array, Name: "array"}, {Value: Volume, Name: "volume"}, {Value: Mips, Name: "mips"}, {Value: Channels, Name: "channels"},
}}

// ParseKind reads what String writes, in any letter case.
func ParseKind(text string) (Kind, error) { return kinds.Parse(text) }

func (k Kind) String() string { return kinds.Name(k) }

// Arrange places pictures by their names: those that Name writes, the usual ones of faces, or else in natural order.
// One picture may be a cube's layout, or a grid. For Channels they are red, green, blue and alpha as given, and "-" is none.
// The description has the first picture's size and format, and as many levels as there are pictures for.
func Arrange(k Kind, paths []string, grid image.Point) (texture.Desc, []Source, error) {
	sources, err := k.place(paths, grid)
	if err != nil {
		return texture.Desc{}, nil, err
	}
	top := slices.IndexFunc(sources, func(s Source) bool { return s.Level == 0 })
	if top < 0 {
		return texture.Desc{}, nil, errors.New("there is no picture for level 0")
	}
	info, err := file.Stat(sources[top].File)
	if err != nil {
		return texture.Desc{}, nil, err
	}
	d := texture.Desc{
		Kind: map[Kind]texture.Kind{Cube: texture.KindCube, Volume: texture.KindVolume}[k], Width: info.Desc.Width, Height: info.Desc.Height,
		Depth: 1, Layers: 1, Levels: 1, Format: info.Desc.Format,
	}
	for _, s := range sources {
		d.Depth, d.Layers, d.Levels = max(d.Depth, s.Slice.Value()+1), max(d.Layers, s.Layer.Value()+1), max(d.Levels, s.Level+1)
	}
	if err := k.shape(&d, &sources[top], len(sources)); err != nil {
		return d, nil, fmt.Errorf("%s: %w", sources[top].File, err)
	}
	return d, sources, d.Check()
}

// shape settles what the first picture does not say by its own size and format.
func (k Kind) shape(d *texture.Desc, first *Source, count int) (err error) {
	switch cells := first.Grid.X * first.Grid.Y; {
	case k == Channels && d.Format.FitsRGBA8():
		d.Format = formats.R8G8B8A8Unorm
	case k == Channels:
		d.Format = d.Format.Wide()
	case k == Cube && count == 1:
		first.Place = Place{}
		first.Layout, err = LayoutOf(d.Extent(0))
	case k == Cube && d.Width != d.Height:
		return fmt.Errorf("a cube's faces are square, but it is %v", d.Extent(0))
	case cells > 0:
		*map[Kind]*int{Array: &d.Layers, Volume: &d.Depth}[k] = cells
	}
	size := first.Size(d.Extent(0))
	d.Width, d.Height = size.X, size.Y
	return err
}

func (k Kind) place(paths []string, grid image.Point) (sources []Source, err error) {
	switch {
	case grid != image.Point{} && (len(paths) != 1 || k != Array && k != Volume):
		return nil, errors.New("a grid is one picture, for an array or a volume")
	case grid != image.Point{}, k == Cube && len(paths) == 1:
		return []Source{{File: paths[0], Grid: grid}}, nil
	case k == Channels:
		return channelSources(paths)
	}
	for _, path := range slices.SortedFunc(slices.Values(paths), Natural) {
		s := Source{File: path, Place: placeOf(path)}
		if k != Cube {
			s.Face = Any
		}
		if k != Volume {
			s.Slice = Any
		}
		sources = append(sources, s)
	}
	if slices.ContainsFunc(sources, k.unnamed) {
		return sources, k.number(sources)
	}
	return sources, checkApart(sources)
}

func (k Kind) unnamed(s Source) bool {
	return map[Kind]bool{Cube: s.Face == Any, Array: s.Layer == Any, Volume: s.Slice == Any, Mips: true}[k]
}

// number places pictures in the order that they have.
func (k Kind) number(sources []Source) error {
	if k == Cube && (len(sources)%texture.CubeFaces != 0 || slices.ContainsFunc(sources, func(s Source) bool { return s.Face != Any })) {
		return fmt.Errorf("cannot tell which face %s is; give six pictures named px, nx, py, ny, pz and nz, or one cross, strip or panorama",
			sources[slices.IndexFunc(sources, k.unnamed)].File)
	}
	if k == Mips { // the largest first, whatever the names
		area := func(s Source) int { info, _ := file.Stat(s.File); return info.Desc.Width * info.Desc.Height } // a bad file is reported when it is read
		slices.SortStableFunc(sources, func(a, b Source) int { return cmp.Compare(area(b), area(a)) })
	}
	for i := range sources {
		sources[i].Place = map[Kind]Place{
			Cube: {Layer: At(i / texture.CubeFaces), Face: At(i % texture.CubeFaces)}, Array: {Layer: At(i)}, Volume: {Slice: At(i)}, Mips: {Level: i},
		}[k]
	}
	return nil
}

func checkApart(sources []Source) error {
	taken := map[Place]string{}
	for _, s := range sources {
		if other, twice := taken[s.Place]; twice {
			return fmt.Errorf("by their names, %s and %s are the same surface", other, s.File)
		}
		taken[s.Place] = s.File
	}
	return nil
}

func channelSources(paths []string) (sources []Source, err error) {
	if len(paths) > 4 {
		return nil, fmt.Errorf("there are 4 channels, but %d pictures", len(paths))
	}
	for i, path := range paths {
		if path != "-" {
			sources = append(sources, Source{File: path, Placement: Placement{Into: Red + Channel(i)}})
		}
	}
	return sources, nil
}
