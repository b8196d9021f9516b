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
	f, multiplied := s.Texture.Desc().Format, s.Texture.Premultiplied()
	scale, hasAlpha := convert.ScaleOf(f), f.Has(formats.Alpha) && !ink.Locked[formats.Alpha]
	if ink.Erase {
		if ink.Color = (formats.RGBA{}); hasAlpha && !multiplied {
			ink.Locked = [4]bool{true, true, true}
		}
	}
	if multiplied {
		ink.Color = shade.Premultiplied(ink.Color)
	}
	// What is clear has no colour to mix with.
	weighs, colour := hasAlpha && !multiplied && s.Filtering().AlphaIsOpacity(), scale.FromUnit(ink.Color)
	return func(t formats.RGBA, share float32) formats.RGBA {
		shares := [4]float32{share, share, share, share}
		if added, kept := ink.Color[3]*share, scale.ToUnit(t)[3]*(1-share); weighs && added+kept > 0 {
			shares[0] = added / (added + kept)
			shares[1], shares[2] = shares[0], shares[0]
		}
		for c, share := range shares {
			if share >= 1 && !ink.Locked[c] {
				t[c] = colour[c]
			} else if !ink.Locked[c] {
				t[c] += (colour[c] - t[c]) * share
			}
		}
		return t
	}
}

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
}

// Point is a place on a surface, in texels from its top left corner.
type Point struct{ X, Y float64 }

// coverSide is the side of the squares that a stroke's coverage is kept in.
const coverSide = 64

// Stroke is one movement of a brush. It is not safe for concurrent use.
type Stroke struct {
	brush      Brush
	surface    texture.Surface
	start, now State
	last       *Point
	cover      map[image.Point]*[coverSide * coverSide]float32
	touched    []texture.Area
}

// Stroke puts a brush down.
func (s State) Stroke(at texture.Surface, b Brush) (*Stroke, error) {
	k := &Stroke{brush: b, surface: at, start: s, now: s, cover: map[image.Point]*[coverSide * coverSide]float32{}}
	k.now.Quality = formats.Fast
	k.brush.Size, k.brush.Opacity = max(b.Size, 1), cmp.Or(b.Opacity, 1)
	return k, errors.Join(s.Check(), s.Texture.Desc().CheckSurface(at))
}

// To moves the brush through some points, and returns the state to show meanwhile.
func (k *Stroke) To(ctx context.Context, points ...Point) (_ State, err error) {
	var areas []texture.Area
	for _, p := range points {
		if !k.brush.Soft { // on the middle of a texel, or between four for an even size
			shift := math.Mod(math.Round(k.brush.Size)+1, 2) / 2
			p = Point{math.Floor(p.X+shift) + 0.5 - shift, math.Floor(p.Y+shift) + 0.5 - shift}
		}
		from := *cmp.Or(k.last, &p)
		steps := math.Floor(math.Hypot(p.X-from.X, p.Y-from.Y)/max(k.brush.Size, 32)) + 1
		along := func(i float64) Point { return Point{from.X + (p.X-from.X)*i/steps, from.Y + (p.Y-from.Y)*i/steps} }
		for i := 0.0; i < steps; i++ {
			areas = k.draw(areas, along(i), along(i+1))
		}
		k.last = &p
	}
	k.touched = pieces(append(k.touched, areas...))
	k.now, err = k.apply(ctx, k.now, areas)
	shown := k.now
	shown.Quality = k.start.Quality
	return shown, err
}

// End returns the state after the stroke, encoded at its own quality.
func (k *Stroke) End(ctx context.Context) (State, error) { return k.apply(ctx, k.start, k.touched) }

// draw covers the texels near a line, and adds the areas where that is more than before.
func (k *Stroke) draw(areas []texture.Area, from, to Point) []texture.Area {
	d, radius := k.start.Texture.Desc(), k.brush.Size/2
	e, bounds := d.Extent(k.surface.Level), k.brush.bounds(d, k.surface)
	r := image.Rect(int(min(from.X, to.X)-radius)-2, int(min(from.Y, to.Y)-radius)-2, int(max(from.X, to.X)+radius)+2, int(max(from.Y, to.Y)+radius)+2)
	if !k.brush.Wrap {
		r = r.Intersect(bounds)
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			share := k.share(Point{float64(x) + 0.5 - from.X, float64(y) + 0.5 - from.Y}, Point{to.X - from.X, to.Y - from.Y})
			if at := image.Pt(mip.Wrap.Index(x, e.Width), mip.Wrap.Index(y, e.Height)); share > 0 && at.In(bounds) && k.raise(at, share) {
				areas = extended(areas, k.surface, at)
			}
		}
	}
	return areas
}

// extended adds a texel to the last area if it goes on with its row.
func extended(areas []texture.Area, s texture.Surface, at image.Point) []texture.Area {
	if last := len(areas) - 1; last >= 0 && areas[last].Max == at.Add(image.Pt(0, 1)) {
		areas[last].Max.X++
		return areas
	}
	return append(areas, texture.Area{Surface: s, Rectangle: image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}})
}

// share returns how much a line from the origin covers a point.
func (k *Stroke) share(p, way Point) float32 {
	along := 0.0
	if dot := p.X*way.X + p.Y*way.Y; dot > 0 {
		if along = dot / (way.X*way.X + way.Y*way.Y); along > 1 {
			along = 1
		}
	}
	dx, dy, radius := p.X-way.X*along, p.Y-way.Y*along, k.brush.Size/2
	squared := dx*dx + dy*dy
	if near := 1 - squared/((radius+0.5)*(radius+0.5)); k.brush.Soft && near > 0 {
		return float32(near*near) * k.brush.Opacity
	}
	if squared <= radius*radius {
		return k.brush.Opacity
	}
	return 0
}

func (k *Stroke) raise(at image.Point, share float32) bool {
	square := k.cover[at.Div(coverSide)]
	if square == nil {
		square = new([coverSide * coverSide]float32)
		k.cover[at.Div(coverSide)] = square
	}
	held := &square[at.Y%coverSide*coverSide+at.X%coverSide]
	if share <= *held {
		return false
	}
	*held = share
	return true
}

// apply mixes the ink into the texels that the stroke started on.
func (k *Stroke) apply(ctx context.Context, onto State, areas []texture.Area) (State, error) {
	best, err := k.start.Best()
	if err != nil || len(areas) == 0 {
		return onto, err
	}
	mix, before := k.start.mixer(k.brush.Ink), convert.Seen(best)
	return onto.change(ctx, pieces(areas), func(texels []formats.RGBA, a texture.Area) error {
		err := before.Floats(texels, a.Surface, a.Rectangle)
		for y := a.Min.Y; y < a.Max.Y; y++ {
			for x := a.Min.X; x < a.Max.X; {
				square, end := k.cover[image.Pt(x, y).Div(coverSide)], min(x/coverSide*coverSide+coverSide, a.Max.X)
				for ; square != nil && x < end; x++ {
					if share, t := square[y%coverSide*coverSide+x%coverSide], &texels[(y-a.Min.Y)*a.Dx()+x-a.Min.X]; share > 0 {
						*t = mix(*t, share)
					}
				}
				x = end
			}
		}
		return err
	}, nil)
}
