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
	maxShift   = 10   // a pixel of a tile never stands for more than a chunk
	tileBudget = 96 << 20
)

// tileKey names a tile by its place in the grid of a surface at one reduction.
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
	canvas   *resource
	pending  []image.Rectangle // chunks of texels still to fetch
	showable bool              // it has once been complete, so it can show while an edit is fetched
	lastUsed uint64            // the last frame that wanted it
}

// tileCache holds the tiles of one source. Each frame calls begin, then advance until the tiles that it wants are
// ready or its time is up, and at last trim.
type tileCache struct {
	ctx    *Context
	source tileSource
	tiles  map[tileKey]*tile
	frame  uint64
}

// begin starts a frame.
func (c *tileCache) begin(source tileSource) {
	if source != c.source {
		c.invalidate(source)
	}
	c.source = source
	c.frame++
}

// invalidate forgets what a new source makes stale: all tiles, or after an edit only what that changed.
func (c *tileCache) invalidate(source tileSource) {
	const maxPending = 256 // past this, fetching the whole tile is cheaper
	changes, related := source.changesSince(c.source)
	if !related {
		c.clear()
		return
	}
	changed := bySurface(changes)
	for key, t := range c.tiles {
		texels := key.texels(source.desc())
		stale := chunks(changed[key.surface], 1<<key.shift, chunkEdge, texels)
		t.pending = append(t.pending, stale...)
		switch {
		case len(stale) > 0 && t.lastUsed != c.frame: // out of sight, so not worth mending
			t.canvas.free()
			delete(c.tiles, key)
		case len(t.pending) > maxPending:
			t.pending = chunks([]image.Rectangle{texels}, 1, chunkEdge, texels)
		}
	}
}

func (c *tileCache) clear() {
	for _, t := range c.tiles {
		t.canvas.free()
	}
	c.tiles = map[tileKey]*tile{}
	c.source = tileSource{}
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
	oldest := slices.SortedFunc(maps.Keys(c.tiles), func(a, b tileKey) int {
		return cmp.Compare(c.tiles[a].lastUsed, c.tiles[b].lastUsed)
	})
	for _, key := range oldest {
		t := c.tiles[key]
		if total <= tileBudget*3/4 || t.lastUsed == c.frame {
			return
		}
		total -= size(t)
		t.canvas.free()
		delete(c.tiles, key)
	}
}

// ready reports whether a tile is up to date, and keeps it for this frame.
func (c *tileCache) ready(key tileKey) bool {
	t := c.tiles[key]
	if t == nil {
		return false
	}
	t.lastUsed = c.frame
	return len(t.pending) == 0
}

// allReady is ready for several tiles. It does not stop early, so that each of them is kept.
func (c *tileCache) allReady(keys []tileKey) bool {
	all := true
	for _, key := range keys {
		if !c.ready(key) {
			all = false
		}
	}
	return all
}

func (c *tileCache) allShowable(keys []tileKey) bool {
	for _, key := range keys {
		if t := c.tiles[key]; t == nil || !t.showable {
			return false
		}
	}
	return true
}

// slow reports a format that this renderer samples much slower than our own decoder runs.
func (c *tileCache) slow() bool {
	if r := c.source.resource; r != nil {
		return c.ctx.caps.software && r.storage.slow
	}
	return c.ctx.decodesFiles(c.source.desc().Format)
}

// taps returns how many texels a side are averaged into a pixel. A software renderer can afford only a few.
func (c *tileCache) taps(shift int) int {
	var limit int
	switch {
	case !c.ctx.caps.software:
		limit = 16
	case c.source.moving:
		limit = 1
	case c.source.resource != nil && c.slow():
		limit = 2
	default:
		limit = 4
	}
	return min(1<<shift, limit)
}

// cost estimates the work of making a tile, in samples of a plain format on a software renderer.
func (c *tileCache) cost(key tileKey) int {
	const slowFactor = 20
	texels := key.texels(c.source.desc())
	pixels := key.pixels(texels)
	taps := c.taps(key.shift)
	samples := pixels.Dx() * pixels.Dy() * taps * taps
	switch {
	case c.source.resource == nil:
		return samples + texels.Dx()*texels.Dy()
	case c.slow():
		return slowFactor * samples
	case c.ctx.caps.software:
		return samples
	}
	return 0
}

// start adds a tile with all of its chunks pending.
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
	t := &tile{canvas: canvas, lastUsed: c.frame}
	edge := chunkEdge
	if c.source.resource != nil {
		edge = tileEdge << key.shift
	}
	t.pending = chunks([]image.Rectangle{texels}, 1, edge, texels)
	if len(t.pending) > 1 {
		canvas.zeroIfUnwritten(texture.Surface{}) // it may be shown half made
	}
	c.tiles[key] = t
	return t, nil
}

// advance fetches the next chunk of a tile that is not ready.
func (c *tileCache) advance(key tileKey) (err error) {
	t := c.tiles[key]
	if t == nil {
		t, err = c.start(key)
		if err != nil {
			return err
		}
	}
	chunk := t.pending[0]
	f := fetch{
		surface: key.surface,
		first:   chunk.Min,
		pixels:  key.pixels(chunk),
		span:    1 << key.shift,
		taps:    c.taps(key.shift),
	}
	if err := c.ctx.fetchChunk(c.source, chunk, t.canvas, f); err != nil {
		return err
	}
	t.pending = t.pending[1:]
	if len(t.pending) == 0 {
		t.showable = true
	}
	const costlyTile, largeChunk = 1 << 18, 1 << 16
	if c.cost(key) > costlyTile && chunk.Dx()*chunk.Dy() > largeChunk {
		gl.Finish() // so that the caller's clock sees the work, and chunks do not queue up in memory
	}
	return nil
}
