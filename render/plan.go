package render

import (
	"image"
	"math"
	"time"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// plan is the tiles that a quad needs.
type plan struct {
	quad    view.Quad
	cache   *tileCache
	tiles   []tileKey
	standIn []tileKey // of a smaller level, to show until tiles are made; nil if those are cheap
}

func (p plan) finalTiles() []tileKey { return p.tiles }

// firstTiles returns the tiles that give a picture soonest.
func (p plan) firstTiles() []tileKey {
	if p.standIn != nil {
		return p.standIn
	}
	return p.tiles
}

// allReady reports whether the tiles that a function picks from each plan are all up to date.
func allReady(plans []plan, tiles func(plan) []tileKey) bool {
	for _, p := range plans {
		if !p.cache.allReady(tiles(p)) {
			return false
		}
	}
	return true
}

// plan returns a plan for each quad that is in sight.
func (v *Viewer) plan(quads []view.Quad, screen image.Rectangle) ([]plan, error) {
	var plans []plan
	for _, q := range quads {
		cache := &v.caches[q.Side()]
		q.Clip = q.Clip.Intersect(screen).Intersect(q.Rect.Pixels())
		if q.Clip.Empty() || cache.source.empty() {
			continue
		}
		d := cache.source.desc()
		if err := d.CheckSurface(q.Surface); err != nil {
			return nil, err
		}
		p := plan{quad: q, cache: cache, tiles: tilesOf(d, q)}
		cost := 0
		for _, key := range p.tiles {
			cost += cache.cost(key)
		}
		if cost > standInCost && !cache.source.moving && !cache.allShowable(p.tiles) {
			p.standIn = standIn(d, q)
		}
		plans = append(plans, p)
	}
	return plans, nil
}

// shiftFor returns the reduction that leaves between one and two texels to a pixel.
func shiftFor(e texture.Extent, r view.Rect) int {
	texelsPerPixel := max(float64(e.Width)/r.W, float64(e.Height)/r.H)
	return min(int(math.Log2(max(texelsPerPixel, 1))), maxShift)
}

// tilesOf returns the tiles under the part of a quad that is drawn.
func tilesOf(d texture.Desc, q view.Quad) []tileKey {
	e := d.Extent(q.Surface.Level)
	shift := shiftFor(e, q.Rect)
	edge := tileEdge << shift
	topLeft := q.Texel(e, q.Clip.Min)
	bottomRight := q.Texel(e, q.Clip.Max.Sub(image.Pt(1, 1)))
	// A flipped surface has its corners the other way round.
	corners := image.Rectangle{Min: topLeft.Div(edge), Max: bottomRight.Div(edge)}.Canon()
	var keys []tileKey
	for y := corners.Min.Y; y <= corners.Max.Y; y++ {
		for x := corners.Min.X; x <= corners.Max.X; x++ {
			keys = append(keys, tileKey{q.Surface, shift, image.Pt(x, y)})
		}
	}
	return keys
}

// standIn returns the tiles of the level that is just smaller than the quad, if the texture has a lower level.
func standIn(d texture.Desc, q view.Quad) []tileKey {
	own := q.Surface.Level
	e := d.Extent(own)
	level := min(own+shiftFor(e, q.Rect)+1, d.Levels-1)
	if level == own || q.Rect.W >= float64(e.Width) {
		return nil
	}
	q.Surface.Level = level
	q.Surface.Slice = min(q.Surface.Slice>>(level-own), d.Extent(level).Depth-1)
	return tilesOf(d, q)
}

// buildTiles makes what gives a first picture, and only in a later frame what replaces the stand-ins.
// It stops when the frame's time is up, except for an animation, whose frames must be whole.
func buildTiles(plans []plan, hurry func() bool) error {
	wanted := plan.firstTiles
	if allReady(plans, plan.firstTiles) {
		wanted = plan.finalTiles
	}
	start := time.Now()
	for _, p := range plans {
		for _, key := range wanted(p) {
			for !p.cache.ready(key) {
				if err := p.cache.advance(key); err != nil {
					return err
				}
				if !p.cache.source.moving && outOfTime(time.Since(start), hurry) {
					return nil
				}
			}
		}
	}
	return nil
}

func outOfTime(spent time.Duration, hurry func() bool) bool {
	if spent > frameBudget {
		return true
	}
	return spent > hurriedBudget && hurry != nil && hurry()
}
