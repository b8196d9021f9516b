package edit

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Ink is what a tool leaves behind.
type Ink struct {
	// Color runs from 0 to 1 over each channel's range, and as far as floats go.
	Color formats.RGBA
	// Locked channels stay as they are.
	Locked [4]bool
	// Erase clears alpha, or where that is absent or locked the other channels.
	Erase bool
	// Within is the only part to change, unless it is empty.
	Within image.Rectangle
}

// mixer returns what a texel becomes under a share of an ink.
func (s State) mixer(ink Ink) func(t formats.RGBA, share float32) formats.RGBA {
	f := s.Texture.Desc().Format
	multiplied := s.Texture.Premultiplied()
	straightAlpha := f.Has(formats.Alpha) && !ink.Locked[formats.Alpha] && !multiplied
	if ink.Erase {
		ink.Color = formats.RGBA{}
		if straightAlpha {
			ink.Locked = [4]bool{formats.Red: true, formats.Green: true, formats.Blue: true}
		}
	}
	if multiplied {
		ink.Color = shade.Premultiplied(ink.Color)
	}
	scale := convert.ScaleOf(f)
	colour := scale.FromUnit(ink.Color)
	alphaWeighs := straightAlpha && s.Filtering().AlphaIsOpacity() // what is clear has no colour to mix with
	return func(t formats.RGBA, share float32) formats.RGBA {
		colourShare := share
		added := ink.Color[formats.Alpha] * share
		kept := scale.ToUnit(t)[formats.Alpha] * (1 - share)
		if alphaWeighs && added+kept > 0 {
			colourShare = added / (added + kept)
		}
		for c, share := range [4]float32{colourShare, colourShare, colourShare, share} {
			switch {
			case ink.Locked[c]:
			case share >= 1:
				t[c] = colour[c]
			default:
				t[c] += (colour[c] - t[c]) * share
			}
		}
		return t
	}
}

// coverSquare has the share of ink on each of its texels, row by row.
type coverSquare [coverSide * coverSide]float32

func (ink Ink) bounds(d texture.Desc, at texture.Surface) image.Rectangle {
	if ink.Within.Empty() {
		return d.Whole(at).Rectangle
	}
	return d.Whole(at).Intersect(ink.Within)
}

// Brush is a round tool.
type Brush struct {
	Ink
	// Size is the diameter in texels. Without Soft, a texel is painted wholly or not at all.
	Size float64
	Soft bool
	// Opacity is the most that one stroke covers; 0 means 1.
	Opacity float32
	// Wrap carries what passes an edge round to the other.
	Wrap bool
	// Cross carries it on to the other faces of a cube, as they lie in [assemble.Cross], but not to any that is
	// missing. It does nothing with Wrap, or with an ink that keeps Within a part of the first face.
	Cross bool
}

// Point is a place on a surface, in texels from its top left corner.
type Point struct{ X, Y float64 }

// coverSide is the side of the squares that a stroke's coverage is kept in.
const coverSide = 64

// Stroke is one movement of a brush. It is not safe for concurrent use.
//
// It keeps the most that the brush has covered each texel, and always mixes that into the texels that it started on,
// so going over a place twice adds nothing. While it moves, blocks are encoded fast; End encodes them properly.
// The levels of a reflection cube take too long to follow each move, and wait for End too.
type Stroke struct {
	brush      Brush
	canvases   []canvas
	start, now State
	last       *Point // nil before the first point
	touched    []texture.Area
}

// Stroke puts a brush down. Its points are places on that surface, and may lie outside it.
func (s State) Stroke(at texture.Surface, b Brush) (*Stroke, error) {
	b.Size = max(b.Size, 1)
	b.Opacity = cmp.Or(b.Opacity, 1)
	k := &Stroke{brush: b, start: s, now: s}
	k.now.Quality, k.now.RDO = formats.Fast, 0
	if s.reflects() {
		k.now.Origins = [maxLevels]Origin{} // none is generated
	}
	err := s.Texture.Desc().CheckSurface(at)
	if err == nil {
		k.canvases = s.canvases(at, b)
	}
	return k, errors.Join(s.Check(), err)
}

// To moves the brush through some points, and returns the state to show meanwhile.
func (k *Stroke) To(ctx context.Context, points ...Point) (_ State, err error) {
	const shortestStep = 32 // texels; a long line is drawn in steps, to keep each one's bounds small
	var areas []texture.Area
	for _, p := range points {
		if !k.brush.Soft { // on the middle of a texel, or between four for an even size
			shift := math.Mod(math.Round(k.brush.Size)+1, 2) / 2
			p = Point{math.Floor(p.X+shift) + 0.5 - shift, math.Floor(p.Y+shift) + 0.5 - shift}
		}
		from := p
		if k.last != nil {
			from = *k.last
		}
		way := Point{p.X - from.X, p.Y - from.Y}
		steps := math.Floor(math.Hypot(way.X, way.Y)/max(k.brush.Size, shortestStep)) + 1
		along := func(i float64) Point { return Point{from.X + way.X*i/steps, from.Y + way.Y*i/steps} }
		for i := 0.0; i < steps; i++ {
			for _, on := range k.canvases {
				areas = k.draw(areas, on, on.place(along(i)), on.place(along(i+1)))
			}
		}
		k.last = &p
	}
	k.touched = k.start.pieces(append(k.touched, areas...))
	k.now, err = k.apply(ctx, k.now, areas)
	shown := k.now
	shown.Quality, shown.RDO = k.start.Quality, k.start.RDO
	if k.start.reflects() {
		shown.Origins = k.start.Origins
	}
	return shown, err
}

// End returns the state after the stroke, encoded at its own quality.
func (k *Stroke) End(ctx context.Context) (State, error) { return k.apply(ctx, k.start, k.touched) }

// draw covers the texels near a line, and adds the areas where that is more than before.
func (k *Stroke) draw(areas []texture.Area, on canvas, from, to Point) []texture.Area {
	const margin = 2 // for the soft rim and for rounding
	d := k.start.Texture.Desc()
	e := d.Extent(on.surface.Level)
	bounds := k.brush.bounds(d, on.surface)
	radius := k.brush.Size / 2
	r := image.Rect(
		int(min(from.X, to.X)-radius), int(min(from.Y, to.Y)-radius),
		int(max(from.X, to.X)+radius), int(max(from.Y, to.Y)+radius),
	).Inset(-margin)
	if !k.brush.Wrap {
		r = r.Intersect(bounds)
	}
	way := Point{to.X - from.X, to.Y - from.Y}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			share := k.share(Point{float64(x) + 0.5 - from.X, float64(y) + 0.5 - from.Y}, way)
			at := image.Pt(mip.Wrap.Index(x, e.Width), mip.Wrap.Index(y, e.Height))
			if share > 0 && at.In(bounds) {
				if raised := on.raise(at, share); raised {
					areas = extended(areas, on.surface, at)
				}
			}
		}
	}
	return areas
}

// extended adds a texel to the last area if it goes on with its row.
func extended(areas []texture.Area, s texture.Surface, at image.Point) []texture.Area {
	if last := len(areas) - 1; last >= 0 && areas[last].Surface == s && areas[last].Max == at.Add(image.Pt(0, 1)) {
		areas[last].Max.X++
		return areas
	}
	return append(areas, texture.Area{Surface: s, Rectangle: texelAt(at)})
}

// share returns how much a line from the origin covers a point.
func (k *Stroke) share(p, way Point) float32 {
	along := 0.0 // from 0 to 1, to the line's nearest point
	if dot := p.X*way.X + p.Y*way.Y; dot > 0 {
		along = dot / (way.X*way.X + way.Y*way.Y)
		if along > 1 {
			along = 1
		}
	}
	dx, dy := p.X-way.X*along, p.Y-way.Y*along
	squared := dx*dx + dy*dy
	radius := k.brush.Size / 2
	if near := 1 - squared/((radius+0.5)*(radius+0.5)); k.brush.Soft && near > 0 {
		return float32(near*near) * k.brush.Opacity
	}
	if squared <= radius*radius {
		return k.brush.Opacity
	}
	return 0
}

// apply mixes the ink into the texels that the stroke started on.
func (k *Stroke) apply(ctx context.Context, onto State, areas []texture.Area) (State, error) {
	best, err := k.start.Best()
	if err != nil || len(areas) == 0 {
		return onto, err
	}
	mix := k.start.mixer(k.brush.Ink)
	before := convert.Seen(best)
	return onto.changeFaces(ctx, onto.pieces(areas), func(texels []formats.RGBA, a texture.Area) error {
		cover := k.canvasOf(a.Surface).cover
		err := before.Floats(texels, a.Surface, a.Rectangle)
		for y := a.Min.Y; y < a.Max.Y; y++ {
			row := texels[(y-a.Min.Y)*a.Dx():]
			for left := a.Min.X / coverSide * coverSide; left < a.Max.X; left += coverSide {
				square := cover[image.Pt(left, y).Div(coverSide)]
				if square == nil {
					continue
				}
				for x := max(left, a.Min.X); x < min(left+coverSide, a.Max.X); x++ {
					if share := square[y%coverSide*coverSide+x-left]; share > 0 {
						row[x-a.Min.X] = mix(row[x-a.Min.X], share)
					}
				}
			}
		}
		return err
	})
}
