package assemble

import (
	"context"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Layout is how one picture holds the six faces of a cube.
type Layout uint8

// The layouts.
const (
	NoLayout Layout = iota
	Cross
	VerticalCross
	Strip
	VerticalStrip
	Panorama
)

var layouts = names.Table[Layout]{What: "layout", Entries: []names.Entry[Layout]{
	{Value: NoLayout, Name: "none", About: "A picture for each surface"},
	{Value: Cross, Name: "cross", About: "A cross, 4 by 3"},
	{Value: VerticalCross, Name: "vcross", About: "A vertical cross, 3 by 4"},
	{Value: Strip, Name: "strip", About: "A strip, 6 by 1"},
	{Value: VerticalStrip, Name: "vstrip", About: "A vertical strip, 1 by 6"},
	{Value: Panorama, Name: "panorama", About: "A panorama, 2 by 1"},
}}

// Layouts returns every layout.
func Layouts() []Layout { return layouts.Values() }

// ParseLayout reads what String writes, in any letter case.
func ParseLayout(text string) (Layout, error) { return layouts.Parse(text) }

func (l Layout) String() string { return layouts.Name(l) }

// About returns the layout's name for people.
func (l Layout) About() string { return layouts.About(l) }

// shapes has the cells in the order of the faces: +X, -X, +Y, -Y, +Z, -Z.
var shapes = map[Layout]struct {
	size  image.Point // in faces
	cells [texture.CubeFaces]image.Point
}{
	Cross:         {image.Pt(4, 3), [...]image.Point{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}},
	VerticalCross: {image.Pt(3, 4), [...]image.Point{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {1, 3}}},
	Strip:         {image.Pt(6, 1), [...]image.Point{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}}},
	VerticalStrip: {image.Pt(1, 6), [...]image.Point{{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}}},
	Panorama:      {size: image.Pt(4, 2)},
}

// Size returns the layout's width and height in faces.
func (l Layout) Size() image.Point { return shapes[l].size }

// Cell returns the column and row of a face.
func (l Layout) Cell(f texture.Face) image.Point { return shapes[l].cells[f] }

// turn returns the flip of a face: below -Y, -Z lies upside down.
func (l Layout) turn(f texture.Face) texture.Flip {
	if l == VerticalCross && f == texture.NegativeZ {
		return texture.FlipX | texture.FlipY
	}
	return 0
}

// LayoutOf returns the layout with a picture's proportions.
func LayoutOf(e texture.Extent) (Layout, error) {
	for l, shape := range shapes {
		if e.Width*shape.size.Y == e.Height*shape.size.X {
			return l, nil
		}
	}
	return NoLayout, fmt.Errorf("a picture of %v is no cross (4:3 or 3:4), strip (6:1 or 1:6) or panorama (2:1)", e)
}

// ParseGrid reads columns and rows, such as "4x2".
func ParseGrid(text string) (grid image.Point, err error) {
	parts := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune("x×, ", r) })
	if len(parts) == 2 {
		grid.X, _ = strconv.Atoi(parts[0]) // 0 is refused below
		grid.Y, _ = strconv.Atoi(parts[1])
	}
	if min(grid.X, grid.Y) < 1 || max(grid.X, grid.Y) > texture.MaxLayers {
		return image.Point{}, fmt.Errorf("%q is not columns and rows, such as 4x2", text)
	}
	return grid, nil
}

// cell returns one of a picture's equal parts, counted as it is seen.
func cell(picture *texture.Texture, grid, at image.Point) (*texture.Texture, error) {
	e := picture.Desc().Extent(0)
	if e.Width%grid.X != 0 || e.Height%grid.Y != 0 {
		return nil, fmt.Errorf("a picture of %v cannot be cut into %d by %d equal parts", e, grid.X, grid.Y)
	}
	size := image.Pt(e.Width/grid.X, e.Height/grid.Y)
	r := image.Rectangle{Max: size}.Add(image.Pt(at.X*size.X, at.Y*size.Y))
	return convert.Crop(picture, texture.Area{Rectangle: picture.Meta.Flip.Mirror(r, e)})
}

// face returns a face of the cube that a picture holds. A panorama is averaged, unless the filter is Nearest.
func (l Layout) face(
	ctx context.Context, picture *texture.Texture, f texture.Face, filter mip.Filter,
) (*texture.Texture, error) {
	if l != Panorama {
		made, err := cell(picture, l.Size(), l.Cell(f))
		if err == nil {
			made.Meta.Flip ^= l.turn(f)
		}
		return made, err
	}
	size := picture.Desc().Extent(0).Bounds().Size()
	edge := max(size.X/Panorama.Size().X, 1)
	of := newPanoramaSampler(size, f, edge).footprint
	if filter == mip.Nearest {
		of = nearestInPanorama(size, f, edge)
	}
	return project(ctx, picture, texture.Surface{}, image.Pt(edge, edge), of)
}

// PanoramaDirection returns the direction at a place of a panorama, from 0 to 1 rightward and downward.
// +Z is in the middle.
func PanoramaDirection(u, v float64) texture.Direction {
	turn, tilt := (2*u-1)*math.Pi, (0.5-v)*math.Pi
	return texture.Direction{math.Sin(turn) * math.Cos(tilt), math.Sin(tilt), math.Cos(turn) * math.Cos(tilt)}
}

// PanoramaPlace is the inverse of PanoramaDirection.
func PanoramaPlace(d texture.Direction) (u, v float64) {
	return 0.5 + math.Atan2(d[0], d[2])/(2*math.Pi), 0.5 - math.Atan2(d[1], math.Hypot(d[0], d[2]))/math.Pi
}

// Unfold returns one level of one cube of a texture as a picture.
func (l Layout) Unfold(ctx context.Context, cube *texture.Texture, layer, level int) (*texture.Texture, error) {
	d := cube.Desc()
	at := texture.Surface{Subresource: texture.Subresource{Layer: layer, Level: level}}
	if err := d.CheckSurface(at); err != nil {
		return nil, err
	}
	if d.Kind != texture.KindCube || l == NoLayout {
		return nil, fmt.Errorf("only a cube has the layout %v, and this texture is %v", l, d.Kind)
	}
	edge := d.Extent(level).Width
	if l == Panorama {
		size := l.Size().Mul(edge)
		return project(ctx, cube, at, size, newCubeSampler(edge, size).footprint)
	}
	made, im, err := canvas(cube, l.Size().Mul(edge))
	if err != nil {
		return nil, err
	}
	for face := range texture.Face(texture.CubeFaces) {
		at.Face = face
		if err := draw(ctx, im, l.Cell(face).Mul(edge), cube, at, l.turn(face)); err != nil {
			return nil, err
		}
	}
	return made, nil
}

// draw copies a surface into a picture, as it is seen through one more flip.
func draw(
	ctx context.Context, im formats.Image, corner image.Point,
	t *texture.Texture, at texture.Surface, turn texture.Flip,
) error {
	const bandTexels, blockRows = 1 << 16, 4
	read := convert.Reader(t, t.Meta.Flip^turn, t.Meta.Swizzle)
	whole := t.Desc().Whole(at)
	for _, band := range whole.Bands(bandTexels, blockRows) {
		if err := ctx.Err(); err != nil {
			return err
		}
		texels := make([]formats.RGBA, band.Dx()*band.Dy())
		if err := read.Floats(texels, at, band.Rectangle); err != nil {
			return err
		}
		if err := im.Encode(texels, band.Add(corner), formats.Options{}); err != nil {
			return err
		}
	}
	return nil
}

// canvas returns an empty picture that can hold what a texture shows.
func canvas(like *texture.Texture, size image.Point) (*texture.Texture, formats.Image, error) {
	f := convert.Editable(like.Desc().Format)
	if !like.Meta.Swizzle.Identity() {
		f = f.Wide()
	}
	made, err := texture.New(texture.Desc{Width: size.X, Height: size.Y, Depth: 1, Layers: 1, Levels: 1, Format: f})
	if err != nil {
		return nil, formats.Image{}, err
	}
	if like.Premultiplied() {
		made.Meta.Alpha = texture.AlphaPremultiplied
	}
	made.Meta.Profile, made.Meta.AlphaIfColor = like.Meta.Profile, like.Meta.AlphaIfColor
	im, err := made.Edit(texture.Surface{})
	return made, im, err
}
