package render

import (
	"cmp"
	"image"
	"maps"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// A view never samples a texture straight onto the screen. It draws tiles: small
// plain textures of stored values, reduced to about the size they are shown at.
// So a frame costs the same for any format and size, a slow format is decoded
// once, and a file is only ever on the GPU a chunk at a time.
const (
	tileEdge   = 512
	chunkEdge  = 1024 // the most of a file that is uploaded at once; every OpenGL 3.3 takes twice that
	mostShift  = 10   // a pixel of a tile never stands for more than a chunk
	tileBudget = 96 << 20
)

type tileKey struct {
	surface texture.Surface
	shift   int // a pixel stands for 1<<shift texels a side
	at      image.Point
}

// texels returns the part of the surface that the tile stands for.
func (k tileKey) texels(d texture.Desc) image.Rectangle {
	edge := tileEdge << k.shift
	return image.Rect(0, 0, edge, edge).Add(k.at.Mul(edge)).Intersect(d.Extent(k.surface.Level).Bounds())
}

// pixels returns where some of the tile's texels land in it.
func (k tileKey) pixels(texels image.Rectangle) image.Rectangle {
	return reduced(texels.Sub(k.at.Mul(tileEdge<<k.shift)), 1<<k.shift)
}

type tile struct {
	canvas  *resource
	pending []image.Rectangle // chunks of texels still to fetch
	whole   bool              // it has been, so it can show while an edit is fetched
	used    uint64            // the last frame that wanted it
}

type tileCache struct {
	ctx    *Context
	source tileSource
	tiles  map[tileKey]*tile
	frame  uint64
}

// begin starts a frame. For another source than the last frame's it forgets all tiles, or after an edit only what that changed.
func (c *tileCache) begin(source tileSource) {
	defer func() { c.frame, c.source = c.frame+1, source }()
	if source == c.source {
		return
	}
	changes, related := source.changesSince(c.source)
	if !related {
		c.clear()
		return
	}
	changed := bySurface(changes)
	for key, t := range c.tiles {
		const mostPending = 256
		texels := key.texels(source.desc())
		stale := chunks(changed[key.surface], 1<<key.shift, chunkEdge, texels)
		if t.pending = append(t.pending, stale...); len(stale) > 0 && t.used != c.frame {
			t.canvas.free()
			delete(c.tiles, key)
		} else if len(t.pending) > mostPending {
			t.pending = chunks([]image.Rectangle{texels}, 1, chunkEdge, texels)
		}
	}
}

func (c *tileCache) clear() {
	for _, t := range c.tiles {
		t.canvas.free()
	}
	c.tiles, c.source = map[tileKey]*tile{}, tileSource{}
}

// trim frees the tiles unused for longest until the rest fit the budget.
func (c *tileCache) trim() {
	const overhead = 16 << 10 // so that tiny tiles cannot pile up
	size := func(t *tile) int64 { return t.canvas.spec.Bytes() + overhead }
	var total int64
	for _, t := range c.tiles {
		total += size(t)
	}
	if total <= tileBudget {
		return
	}
	oldest := slices.SortedFunc(maps.Keys(c.tiles), func(a, b tileKey) int { return cmp.Compare(c.tiles[a].used, c.tiles[b].used) })
	for _, key := range oldest {
		t := c.tiles[key]
		if total <= tileBudget*3/4 || t.used == c.frame {
			return
		}
		total -= size(t)
		t.canvas.free()
		delete(c.tiles, key)
	}
}

// ready reports whether a tile is whole, and keeps it for this frame.
func (c *tileCache) ready(key tileKey) bool {
	t := c.tiles[key]
	if t != nil {
		t.used = c.frame
	}
	return t != nil && len(t.pending) == 0
}

// allReady keeps every one of some tiles for this frame.
func (c *tileCache) allReady(keys []tileKey) bool {
	ready := true
	for _, key := range keys {
		ready = c.ready(key) && ready
	}
	return ready
}

func (c *tileCache) allWhole(keys []tileKey) bool {
	return !slices.ContainsFunc(keys, func(key tileKey) bool { return c.tiles[key] == nil || !c.tiles[key].whole })
}

// slow reports a format that this renderer samples much slower than our own decoder runs.
func (c *tileCache) slow() bool {
	if r := c.source.resource; r != nil {
		return c.ctx.caps.software && r.storage.slow
	}
	return c.ctx.decodesFiles(c.source.desc().Format)
}

func (c *tileCache) taps(shift int) int {
	most := 16
	switch {
	case !c.ctx.caps.software:
	case c.source.moving:
		most = 1
	case c.source.resource != nil && c.slow():
		most = 2
	default:
		most = 4
	}
	return min(1<<shift, most)
}

// cost estimates the work of making a tile, in samples of a plain format on a software renderer.
func (c *tileCache) cost(key tileKey) int {
	texels := key.texels(c.source.desc())
	pixels, taps := key.pixels(texels), c.taps(key.shift)
	samples := pixels.Dx() * pixels.Dy() * taps * taps
	switch {
	case c.source.resource == nil:
		return samples + texels.Dx()*texels.Dy()
	case c.slow():
		return 20 * samples
	case c.ctx.caps.software:
		return samples
	}
	return 0
}

func (c *tileCache) start(key tileKey) (*tile, error) {
	d := c.source.desc()
	format := formats.R32G32B32A32Float
	if d.Format.FitsRGBA8() {
		format = formats.R8G8B8A8Unorm
	}
	texels := key.texels(d)
	canvas, err := c.ctx.newCanvas(format, key.pixels(texels).Size())
	if err != nil {
		return nil, err
	}
	t := &tile{canvas: canvas, used: c.frame}
	edge := chunkEdge
	if c.source.resource != nil {
		edge = tileEdge << key.shift
	}
	t.pending = chunks([]image.Rectangle{texels}, 1, edge, texels)
	if len(t.pending) > 1 {
		canvas.define(texture.Surface{}) // it may be shown half made
	}
	c.tiles[key] = t
	return t, nil
}

// advance fetches the next chunk of a tile that is not ready.
func (c *tileCache) advance(key tileKey) (err error) {
	t := c.tiles[key]
	if t == nil {
		if t, err = c.start(key); err != nil {
			return err
		}
	}
	chunk := t.pending[0]
	f := fetch{surface: key.surface, first: chunk.Min, pixels: key.pixels(chunk), span: 1 << key.shift, taps: c.taps(key.shift)}
	if err := c.ctx.fetchChunk(c.source, chunk, t.canvas, f); err != nil {
		return err
	}
	t.pending = t.pending[1:]
	t.whole = t.whole || len(t.pending) == 0
	if c.cost(key) > 1<<18 && chunk.Dx()*chunk.Dy() > 1<<16 {
		gl.Finish() // so that the caller's clock sees the work, and chunks do not queue up in memory
	}
	return nil
}
