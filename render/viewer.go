package render

import (
	"fmt"
	"image"
	"time"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

const (
	// A frame makes tiles for this long, or for the shorter time when a newer frame waits.
	frameBudget   = 120 * time.Millisecond
	hurriedBudget = 12 * time.Millisecond
	// A quad that costs more than this first shows the mip level that fits.
	standInCost = 6 << 20
)

// A frame has three steps. plan lists the tiles that its quads need, buildTiles makes as many as there is time for,
// and compose draws what there is and reads it back.

// Viewer draws the window's frames, and keeps what the next frame can reuse.
type Viewer struct {
	ctx     *Context
	caches  [2]tileCache // one for each side of a frame
	scene   sceneTexture
	studio  studio
	outline outline
	screen  *resource
	resets  int // of the context, when those were made
}

// NewViewer returns a viewer that holds OpenGL objects until it is released.
func (c *Context) NewViewer() *Viewer {
	return &Viewer{
		ctx:     c,
		caches:  [2]tileCache{{ctx: c}, {ctx: c}},
		scene:   sceneTexture{ctx: c},
		studio:  newStudio(c),
		outline: outline{ctx: c},
	}
}

// Release frees the viewer's OpenGL objects. It may be used again.
func (v *Viewer) Release() {
	_ = v.ctx.run(func() error { // fails only when the context has taken them with it
		v.free()
		return nil
	})
}

func (v *Viewer) free() {
	v.caches[0].clear()
	v.caches[1].clear()
	v.scene.free()
	v.studio.free()
	v.outline.free()
	v.freeScreen()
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
	var sources [2]tileSource
	for i, side := range f.Sides {
		sources[i], err = v.ctx.sourceOf(side)
		if err != nil {
			return false, err
		}
	}
	err = v.ctx.do(func() error {
		if v.resets != v.ctx.reset.count {
			v.free()
			v.resets = v.ctx.reset.count
		}
		for i := range v.caches {
			v.caches[i].begin(sources[i])
			defer v.caches[i].trim()
		}
		plans, err := v.plan(f.Quads, image.Rectangle{Max: size})
		if err != nil {
			return err
		}
		if f.Scene == nil || sources[f.Scene.Side()].empty() {
			f.Scene = nil
			v.scene.free()
		} else if err := v.scene.prepare(sources[f.Scene.Side()], f.Scene); err != nil {
			return err
		}
		if err := buildTiles(plans, hurry); err != nil {
			return err
		}
		complete, err = v.prepareMaterial(&f)
		if err != nil {
			return err
		}
		complete = complete && allReady(plans, plan.finalTiles)
		return v.compose(dst, f, plans)
	})
	return complete, err
}

// prepareMaterial draws the frame's material, and frees what a frame without one or without an outline can spare.
func (v *Viewer) prepareMaterial(f *view.Frame) (complete bool, err error) {
	if f.Outline == nil || f.Outline.Mesh == nil {
		f.Outline = nil
		v.outline.free()
	}
	if f.Material == nil || f.Material.Area.Empty() {
		f.Material = nil
		v.studio.free()
		return true, nil
	}
	return v.studio.prepare(*f.Material, f.Sides[0].Look.Background)
}

// compose draws all parts of a frame in their order, and reads the result into dst.
func (v *Viewer) compose(dst *image.RGBA, f view.Frame, plans []plan) (err error) {
	size := dst.Rect.Size()
	if v.screen == nil || v.screen.spec.Extent(0).Bounds().Max != size {
		v.freeScreen()
		v.screen, err = v.ctx.newCanvas(formats.R8G8B8A8Unorm, size)
		if err != nil {
			return err
		}
	}
	v.screen.attach(gl.FRAMEBUFFER, texture.Surface{})
	defer detach()
	background := unitColour(f.Sides[0].Look.Background)
	gl.ClearColor(background[0], background[1], background[2], 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
	if f.Scene != nil {
		if err := v.scene.draw(f.Scene, f.Sides[f.Scene.Side()].Look); err != nil {
			return err
		}
	}
	if err := v.drawTiles(f, plans); err != nil {
		return err
	}
	if f.Outline != nil {
		if err := v.outline.draw(*f.Outline, f.Quads, image.Rectangle{Max: size}); err != nil {
			return err
		}
	}
	if f.Material != nil {
		if err := v.studio.show(); err != nil {
			return err
		}
	}
	gl.ReadPixels(0, 0, int32(size.X), int32(size.Y), gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&dst.Pix[0]))
	return nil
}

func (v *Viewer) drawTiles(f view.Frame, plans []plan) (err error) {
	var p *program
	for i, plan := range plans {
		if side := plan.quad.Side(); i == 0 || side != plans[i-1].quad.Side() {
			p, err = v.ctx.useLook(programKey{shader: displayShader}, f.Sides[side].Look)
			if err != nil {
				return err
			}
		}
		keys := plan.tiles
		if plan.standIn != nil && !plan.cache.allShowable(keys) {
			keys = plan.standIn
		}
		for _, key := range keys {
			plan.cache.drawTile(p, plan.quad, key)
		}
	}
	return nil
}

// drawTile draws a tile's part of a quad with the current program, or nothing if the tile has not been started.
func (c *tileCache) drawTile(p *program, q view.Quad, key tileKey) {
	t := c.tiles[key]
	if t == nil {
		return
	}
	d := c.source.desc()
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
		place.X += place.W
		du = -du
	}
	if q.Flip&texture.FlipY != 0 {
		place.Y += place.H
		dv = -dv
	}
	p.setPoint("corner", pixels.Min)
	p.setPair("uvAtCorner", (float64(pixels.Min.X)-place.X)*du, (float64(pixels.Min.Y)-place.Y)*dv)
	p.setPair("uvPerPixel", du, dv)
	drawOver(pixels)
}

// Texels returns stored values, row by row: from the GPU for a resource, and from the bytes otherwise.
func (v *Viewer) Texels(side view.Side, a texture.Area) ([]formats.RGBA, error) {
	switch source := side.Source; {
	case source.Resource != nil:
		return v.ctx.fetchSample(source.Resource, a.Surface, a.Rectangle, side.Look.Sample)
	case source.Texture != nil:
		texels := make([]formats.RGBA, a.Dx()*a.Dy())
		return texels, source.Texture.Decode(texels, a.Surface, a.Rectangle)
	}
	return nil, ErrClosed
}

// Describe returns the format that a resource's texels read as, the format that
// the GPU holds them in, and how many samples each really has.
func (v *Viewer) Describe(source view.Source) view.Holding {
	if r, err := v.ctx.resourceOf(source.Resource); err == nil {
		return view.Holding{
			Format:     r.format,
			Held:       r.storage.format,
			Samples:    r.samples,
			Anisotropy: v.ctx.caps.anisotropy,
		}
	}
	if source.Texture == nil {
		return view.Holding{}
	}
	spec := flatSpec(source.Texture.Desc().Format, image.Pt(1, 1))
	format := storedFormat(spec)
	h := view.Holding{Format: format, Held: format, Samples: 1, Anisotropy: v.ctx.caps.anisotropy}
	if _, ok := v.ctx.stagingStorage(spec); !ok || v.ctx.decodesFiles(h.Format) {
		h.Held = substitute(spec).format
	}
	return h
}
