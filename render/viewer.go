package render

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"time"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/view"
	"github.com/texelier/texelier/texture"
)

const (
	// A frame makes tiles for this long, or for the shorter time when a newer frame waits.
	frameBudget, hurriedBudget = 120 * time.Millisecond, 12 * time.Millisecond
	// A quad that costs more than this first shows the mip level that fits.
	standInCost = 6 << 20
)

// Viewer draws the window's frames, and keeps what the next frame can reuse.
type Viewer struct {
	ctx    *Context
	cache  tileCache
	screen *resource
}

// NewViewer returns a viewer that holds OpenGL objects until it is released.
func (c *Context) NewViewer() *Viewer { return &Viewer{ctx: c, cache: tileCache{ctx: c}} }

// Release frees the viewer's OpenGL objects. It may be used again.
func (v *Viewer) Release() {
	_ = v.ctx.do(func() error { // fails only when the context has taken them with it
		v.cache.clear()
		v.freeScreen()
		return nil
	})
}

func (v *Viewer) freeScreen() {
	if v.screen != nil {
		v.screen.free()
		v.screen = nil
	}
}

// Draw fills dst, whose rows must be tightly packed, with a frame. It reports
// false when stand-ins or gaps remain; drawing the frame again then goes further.
// hurry may be nil, and says whether a newer frame is waiting.
func (v *Viewer) Draw(dst *image.RGBA, f view.Frame, hurry func() bool) (complete bool, err error) {
	size := dst.Rect.Size()
	if dst.Rect.Empty() || dst.Stride != 4*size.X {
		return false, fmt.Errorf("render: cannot draw into %v at stride %d", dst.Rect, dst.Stride)
	}
	source := tileSource{texture: f.Source.Texture, revision: f.Source.Revision, sample: f.Look.Sample, moving: f.Source.Moving}
	if f.Source.Resource != nil {
		if source.resource, err = v.ctx.own(f.Source.Resource); err != nil {
			return false, err
		}
	} else if source.texture == nil {
		f.Quads = nil
	}
	err = v.ctx.do(func() error {
		v.cache.begin(source)
		defer v.cache.trim()
		plans, err := v.plan(f.Quads, image.Rectangle{Max: size})
		if err != nil {
			return err
		}
		if err := v.build(plans, hurry); err != nil {
			return err
		}
		complete = !slices.ContainsFunc(plans, func(p plan) bool { return !v.allReady(p.tiles) })
		return v.compose(dst, f.Look, plans)
	})
	return complete, err
}

// plan is the tiles that a quad needs.
type plan struct {
	quad           view.Quad
	tiles, standIn []tileKey
}

func (v *Viewer) plan(quads []view.Quad, screen image.Rectangle) ([]plan, error) {
	var plans []plan
	for _, q := range quads {
		d := v.cache.source.desc()
		if err := d.CheckSurface(q.Surface); err != nil {
			return nil, err
		}
		if q.Clip = q.Clip.Intersect(screen).Intersect(q.Rect.Pixels()); q.Clip.Empty() {
			continue
		}
		p := plan{quad: q, tiles: tilesOf(d, q)}
		cost := 0
		for _, key := range p.tiles {
			cost += v.cache.cost(key)
		}
		if cost > standInCost && !v.cache.source.moving && !v.allReady(p.tiles) {
			p.standIn = standIn(d, q)
		}
		plans = append(plans, p)
	}
	return plans, nil
}

// shiftFor returns the reduction that leaves between one and two texels to a pixel.
func shiftFor(e texture.Extent, r view.Rect) int {
	texelsPerPixel := max(float64(e.Width)/r.W, float64(e.Height)/r.H)
	return min(int(math.Log2(max(texelsPerPixel, 1))), mostShift)
}

func tilesOf(d texture.Desc, q view.Quad) []tileKey {
	e := d.Extent(q.Surface.Level)
	shift := shiftFor(e, q.Rect)
	edge := tileEdge << shift
	corners := image.Rectangle{Min: q.Texel(e, q.Clip.Min).Div(edge), Max: q.Texel(e, q.Clip.Max.Sub(image.Pt(1, 1))).Div(edge)}.Canon()
	first, last := corners.Min, corners.Max
	var keys []tileKey
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			keys = append(keys, tileKey{q.Surface, shift, image.Pt(x, y)})
		}
	}
	return keys
}

// standIn returns the tiles of the level that is just smaller than the quad, if the texture has a lower level.
func standIn(d texture.Desc, q view.Quad) []tileKey {
	own, e := q.Surface.Level, d.Extent(q.Surface.Level)
	level := min(own+shiftFor(e, q.Rect)+1, d.Levels-1)
	if level == own || q.Rect.W >= float64(e.Width) {
		return nil
	}
	q.Surface.Level = level
	q.Surface.Slice = min(q.Surface.Slice>>(level-own), d.Extent(level).Depth-1)
	return tilesOf(d, q)
}

func (v *Viewer) allReady(keys []tileKey) bool {
	ready := true
	for _, key := range keys {
		ready = v.cache.ready(key) && ready // every one must be marked as in use
	}
	return ready
}

// build makes what gives a first picture, and only in a later frame what replaces the stand-ins.
func (v *Viewer) build(plans []plan, hurry func() bool) error {
	var first, later []tileKey
	for _, p := range plans {
		if p.standIn == nil {
			first = append(first, p.tiles...)
		} else {
			first, later = append(first, p.standIn...), append(later, p.tiles...)
		}
	}
	if v.allReady(first) {
		first = later
	}
	start := time.Now()
	for _, key := range first {
		for !v.cache.ready(key) {
			if err := v.cache.advance(key); err != nil {
				return err
			}
			spent := time.Since(start)
			if !v.cache.source.moving && (spent > frameBudget || spent > hurriedBudget && hurry != nil && hurry()) {
				return nil
			}
		}
	}
	return nil
}

func (v *Viewer) compose(dst *image.RGBA, look view.Look, plans []plan) (err error) {
	size := dst.Rect.Size()
	if v.screen == nil || v.screen.spec.Extent(0).Bounds().Max != size {
		v.freeScreen()
		if v.screen, err = v.ctx.newCanvas(formats.R8G8B8A8Unorm, size); err != nil {
			return err
		}
	}
	p, err := v.ctx.use(programKey{shader: displayShader, srgb: look.Linear || look.Exposure != 0})
	if err != nil {
		return err
	}
	setLook(p, look)
	v.screen.attach(gl.FRAMEBUFFER, texture.Surface{})
	defer detach()
	background := unit(look.Background)
	gl.ClearColor(background[0], background[1], background[2], 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
	for _, plan := range plans {
		keys := plan.tiles
		if plan.standIn != nil && !v.allReady(keys) {
			keys = plan.standIn
		}
		for _, key := range keys {
			v.drawTile(p, plan.quad, key)
		}
	}
	gl.ReadPixels(0, 0, int32(size.X), int32(size.Y), gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&dst.Pix[0]))
	return nil
}

func unit(c color.RGBA) [4]float32 {
	return [4]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, 1}
}

func setLook(p *program, look view.Look) {
	var scale, bias [4]float32
	for c := range scale {
		scale[c] = 1 / (look.High[c] - look.Low[c])
		bias[c] = -look.Low[c] * scale[c]
	}
	p.setVector("scale", scale)
	p.setVector("bias", bias)
	p.setMatrix("mixer", look.Mixer)
	p.setVector("constant", look.Constant)
	p.setBool("premultiplied", look.Premultiplied)
	p.setBool("linear", look.Linear)
	p.setFloat("gain", math.Exp2(look.Exposure))
	p.setVector("checkerLight", unit(look.CheckerLight))
	p.setVector("checkerDark", unit(look.CheckerDark))
	p.setInt("checkerSize", max(look.CheckerSize, 1))
}

func (v *Viewer) drawTile(p *program, q view.Quad, key tileKey) {
	t := v.cache.tiles[key]
	if t == nil {
		return
	}
	d := v.cache.source.desc()
	e := d.Extent(key.surface.Level)
	place := q.Place(e, key.texels(d))
	pixels := place.Pixels().Intersect(q.Clip)
	if pixels.Empty() {
		return
	}
	// The last pixel of a reduced tile may stand for texels past the surface's edge.
	span := float64(int(1) << key.shift)
	du := float64(e.Width) / q.Rect.W / span / float64(t.canvas.spec.Width)
	dv := float64(e.Height) / q.Rect.H / span / float64(t.canvas.spec.Height)
	filter := int32(gl.NEAREST)
	if q.Rect.W < float64(e.Width) || key.surface != q.Surface {
		filter = gl.LINEAR
	}
	gl.BindTexture(gl.TEXTURE_2D, t.canvas.id)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter)
	if q.Flip&texture.FlipX != 0 {
		place.X, du = place.X+place.W, -du
	}
	if q.Flip&texture.FlipY != 0 {
		place.Y, dv = place.Y+place.H, -dv
	}
	p.setPoint("corner", pixels.Min)
	p.setPair("uvAtCorner", (float64(pixels.Min.X)-place.X)*du, (float64(pixels.Min.Y)-place.Y)*dv)
	p.setPair("uvPerPixel", du, dv)
	cover(pixels)
}

// Texel returns one texel's stored values: from the GPU for a resource, and from the bytes otherwise.
func (v *Viewer) Texel(source view.Source, s texture.Surface, at image.Point, sample int) (formats.RGBA, error) {
	part := image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}
	texels := make([]formats.RGBA, 1)
	err := ErrClosed
	switch {
	case source.Resource != nil:
		texels, err = v.ctx.fetchSample(source.Resource, s, part, sample)
	case source.Texture != nil:
		err = source.Texture.Decode(texels, s, part)
	}
	if err != nil {
		return formats.RGBA{}, err
	}
	return texels[0], nil
}

// Describe returns the format that a resource's texels read as, the format that
// the GPU holds them in, and how many samples each really has.
func (v *Viewer) Describe(source view.Source) view.Holding {
	if r, err := v.ctx.own(source.Resource); err == nil {
		return view.Holding{Format: r.format, Held: r.storage.format, Samples: r.samples}
	}
	if source.Texture == nil {
		return view.Holding{}
	}
	spec := flat(source.Texture.Desc().Format, image.Pt(1, 1))
	h := view.Holding{Format: stored(spec), Held: stored(spec), Samples: 1}
	if _, ok := v.ctx.caps.native(spec); !ok || v.ctx.decodesFiles(h.Format) {
		h.Held = substitute(spec).format
	}
	return h
}
