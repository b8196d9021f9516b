package assemble

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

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
	{Value: Cube, Name: "cube"},
	{Value: Array, Name: "array"},
	{Value: Volume, Name: "volume"},
	{Value: Mips, Name: "mips"},
	{Value: Channels, Name: "channels"},
}}

// ParseKind reads what String writes, in any letter case.
func ParseKind(text string) (Kind, error) { return kinds.Parse(text) }

func (k Kind) String() string { return kinds.Name(k) }

// Arrange places pictures by their names: those that Name writes, the usual ones of faces, or else in turn,
// numbered or alphabetical names in natural order.
// One picture may be a cube's layout, or a grid. For Channels they are red, green, blue and alpha as given, and "-" is
// none. The description has the first picture's size, a format that holds them all, and as many levels as there are
// pictures for, or as the files have of their own.
func Arrange(k Kind, paths []string, grid image.Point) (texture.Desc, []Source, error) {
	return ArrangePart(k, paths, grid, "")
}

// ArrangePart is Arrange for one part of each file. With texture.AllParts, each part is a picture of its own, in turn.
func ArrangePart(k Kind, paths []string, grid image.Point, part texture.PartChoice) (texture.Desc, []Source, error) {
	sources, err := k.placeParts(paths, grid, part)
	if err != nil {
		return texture.Desc{}, nil, err
	}
	top := slices.IndexFunc(sources, func(s Source) bool { return s.Level == 0 })
	if top < 0 {
		return texture.Desc{}, nil, errors.New("there is no picture for level 0")
	}
	info, err := sources[top].Stat()
	if err != nil {
		return texture.Desc{}, nil, err
	}
	d := texture.Desc{
		Kind: k.textureKind(), Format: info.Desc.Format,
		Width: info.Desc.Width, Height: info.Desc.Height, Depth: 1, Layers: 1, Levels: 1,
	}
	var pages file.Pages
	defer pages.Close()
	ownLevels := 1
	for _, s := range sources {
		d.Depth = max(d.Depth, s.Slice.Value()+1)
		d.Layers = max(d.Layers, s.Layer.Value()+1)
		d.Levels = max(d.Levels, s.Level+1)
		info, err := pages.Stat(s.File, s.Part)
		if err != nil {
			continue // a bad file is reported when it is read
		}
		if info.Desc.Format != d.Format {
			d.Format = wider(d.Format, info.Desc.Format)
		}
		ownLevels = max(ownLevels, info.Desc.Levels)
	}
	if err := k.shape(&d, &sources[top], len(sources)); err != nil {
		return d, nil, fmt.Errorf("%s: %w", sources[top].File, err)
	}
	if k != Mips || len(sources) == 1 {
		d.Levels = max(d.Levels, min(ownLevels, d.FullChain()))
	}
	return d, sources, d.Check()
}

func (k Kind) textureKind() texture.Kind {
	switch k {
	case Cube:
		return texture.KindCube
	case Volume:
		return texture.KindVolume
	default:
		return texture.Kind2D
	}
}

// shape settles what the first picture does not say by its own size and format.
func (k Kind) shape(d *texture.Desc, first *Source, count int) (err error) {
	cells := first.Grid.X * first.Grid.Y
	switch {
	case k == Channels && d.Format.FitsRGBA8():
		d.Format = formats.R8G8B8A8Unorm
	case k == Channels:
		d.Format = d.Format.Wide()
	case k == Cube && count == 1:
		first.Place = Place{}
		first.Layout, err = LayoutOf(d.Extent(0))
	case k == Cube && d.Width != d.Height:
		return fmt.Errorf("a cube's faces are square, but it is %v", d.Extent(0))
	case k == Array && cells > 0:
		d.Layers = cells
	case k == Volume && cells > 0:
		d.Depth = cells
	}
	size := first.Size(d.Extent(0))
	d.Width, d.Height = size.X, size.Y
	return err
}

func (k Kind) placeParts(paths []string, grid image.Point, part texture.PartChoice) ([]Source, error) {
	if part != texture.AllParts {
		sources, err := k.place(paths, grid)
		for i := range sources {
			sources[i].Part = part
		}
		return sources, err
	}
	sources, err := everyPart(inOrder(paths))
	switch {
	case err != nil:
		return nil, err
	case len(sources) == len(paths): // no file has several
		return k.place(paths, grid)
	case grid != image.Point{}:
		return nil, errors.New("a grid is one picture; pick one part")
	case k != Channels:
		return sources, k.number(sources)
	case len(sources) > int(Alpha):
		return nil, fmt.Errorf("there are 4 channels, but %d parts", len(sources))
	}
	for i := range sources {
		sources[i].Into = Red + Channel(i)
	}
	return sources, nil
}

// everyPart returns a source for each part of each file.
func everyPart(paths []string) (sources []Source, err error) {
	for _, path := range paths {
		info, err := file.Stat(path)
		if err != nil {
			return nil, err
		}
		parts := info.Meta.Parts
		if len(sources)+len(parts) > texture.MaxLayers {
			return nil, fmt.Errorf("%s: %w: more than %d parts", path, texture.ErrTooLarge, texture.MaxLayers)
		}
		if parts == nil {
			sources = append(sources, Source{File: path})
		}
		for i := range parts {
			sources = append(sources, Source{File: path, Part: texture.ChoosePart(parts, i)})
		}
	}
	return sources, nil
}

// place gives each picture its place, from its name if all names say one.
func (k Kind) place(paths []string, grid image.Point) (sources []Source, err error) {
	hasGrid := grid != image.Point{}
	switch {
	case hasGrid && (len(paths) != 1 || k != Array && k != Volume):
		return nil, errors.New("a grid is one picture, for an array or a volume")
	case hasGrid, k == Cube && len(paths) == 1:
		return []Source{{File: paths[0], Grid: grid}}, nil
	case k == Channels:
		return channelSources(paths)
	}
	for _, path := range inOrder(paths) {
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
	if !slices.ContainsFunc(sources, func(s Source) bool { return s.Level > 0 }) {
		closeGaps(sources, func(s *Source) *Index { return &s.Layer })
		closeGaps(sources, func(s *Source) *Index { return &s.Slice })
	}
	return sources, checkApart(sources)
}

// closeGaps counts from 0 a sequence that starts at 1, or skips numbers.
func closeGaps(sources []Source, of func(*Source) *Index) {
	var order []int
	for i := range sources {
		if index := *of(&sources[i]); index != Any {
			order = append(order, index.Value())
		}
	}
	slices.Sort(order)
	order = slices.Compact(order)
	for i := range sources {
		if rank, found := slices.BinarySearch(order, of(&sources[i]).Value()); found {
			*of(&sources[i]) = At(rank)
		}
	}
}

// unnamed reports a source whose name does not say where it goes.
func (k Kind) unnamed(s Source) bool {
	switch k {
	case Cube:
		return s.Face == Any
	case Array:
		return s.Layer == Any
	case Volume:
		return s.Slice == Any
	default:
		return k == Mips
	}
}

// number places pictures in the order that they have.
func (k Kind) number(sources []Source) error {
	namesFace := func(s Source) bool { return s.Face != Any }
	if k == Cube && (len(sources)%texture.CubeFaces != 0 || slices.ContainsFunc(sources, namesFace)) {
		return fmt.Errorf("cannot tell which face %s is; "+
			"give six pictures named px, nx, py, ny, pz and nz, or one cross, strip or panorama",
			sources[slices.IndexFunc(sources, k.unnamed)].File)
	}
	if k == Mips { // the largest first, whatever the names
		slices.SortStableFunc(sources, func(a, b Source) int { return cmp.Compare(b.area(), a.area()) })
	}
	for i := range sources {
		sources[i].Place = k.nthPlace(i)
	}
	return nil
}

// area returns that of the source's picture, or 0. A bad file is reported when it is read.
func (s Source) area() int {
	info, _ := s.Stat()
	return info.Desc.Width * info.Desc.Height
}

func (k Kind) nthPlace(n int) Place {
	switch k {
	case Cube:
		return Place{Layer: At(n / texture.CubeFaces), Face: At(n % texture.CubeFaces)}
	case Array:
		return Place{Layer: At(n)}
	case Volume:
		return Place{Slice: At(n)}
	default:
		return Place{Level: n}
	}
}

// checkApart refuses two pictures for one place.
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

// Remarks returns what the artist may not expect of an arrangement.
func Remarks(d texture.Desc, sources []Source) []texture.Note {
	var notes texture.Meta
	if face, _ := faceOf(sources[0].File); face == Any && sources[0].Face != Any {
		notes.Notef("assemble-faces",
			"The names say no faces, so the pictures are +X, -X, +Y, -Y, +Z and -Z in turn, from %s.",
			filepath.Base(sources[0].File))
	}
	var pages file.Pages
	defer pages.Close()
	for _, s := range sources {
		info, err := pages.Stat(s.File, s.Part)
		if err != nil || s.Layout != NoLayout {
			continue
		}
		picture := info.Desc.Extent(0)
		surface := d.Extent(s.Level).Bounds().Size()
		if s.Size(picture) != surface {
			notes.Notef("assemble-fit", "%s is %v and its surface %dx%d; the fit is %v.",
				filepath.Base(s.File), picture, surface.X, surface.Y, s.Fit)
			break
		}
	}
	return notes.Notes
}

// Suggest returns the format that suits a plan's purpose, and holds all that its sources use.
func (p Plan) Suggest(ctx context.Context) (formats.Format, error) {
	run := newBuilding(ctx, p)
	defer run.pages.Close()
	if _, err := run.check(); err != nil {
		return formats.Unknown, err
	}
	if p.Sources[0].Into != AllChannels {
		return convert.Suggest(p.Desc, mip.Data, true), nil
	}
	pictures := func(yield func(*texture.Texture, error) bool) {
		for i := range p.Sources {
			if !yield(run.open(i)) {
				return
			}
		}
	}
	return convert.SuggestForAll(ctx, p.Desc.Format, run.Settings.Settings, pictures)
}
