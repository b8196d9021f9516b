package render

import (
	"context"
	"errors"
	"fmt"
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// fetch says which texels of a resource to copy into which pixels.
type fetch struct {
	surface    texture.Surface
	first      image.Point // the texel under the first pixel
	pixels     image.Rectangle
	span, taps int             // a pixel is the mean of taps² of span² texels
	sample     int             // of a multisampled texture, from 1; 0 resolves
	onto       texture.Surface // of the canvas
	flip       texture.Flip    // fills the pixels from their far side
}

// fetchInto samples the resource into a canvas.
func (r *resource) fetchInto(canvas *resource, f fetch) error {
	if r.id == 0 {
		return ErrClosed
	}
	p, err := r.ctx.use(programKey{shader: fetchShader, target: r.target, scalar: r.storage.scalar(), srgb: r.storage.format.SRGB()})
	if err != nil {
		return err
	}
	gl.BindTexture(r.target, r.id)
	r.define(f.surface)
	p.setPoint("size", r.spec.Extent(f.surface.Level).Bounds().Max)
	corner, way := f.pixels.Min, image.Pt(f.span, f.span)
	if f.flip&texture.FlipX != 0 {
		corner.X, way.X = f.pixels.Max.X-1, -f.span
	}
	if f.flip&texture.FlipY != 0 {
		corner.Y, way.Y = f.pixels.Max.Y-1, -f.span
	}
	p.setPoint("origin", f.first.Sub(image.Pt(corner.X*way.X, corner.Y*way.Y)))
	p.setPoint("way", way)
	p.setInt("level", f.surface.Level)
	p.setInt("layer", r.layer(f.surface))
	p.setInt("span", f.span)
	p.setInt("taps", f.taps)
	first, count := 0, r.samples
	if f.sample > 0 {
		first, count = min(f.sample, r.samples)-1, 1
	}
	p.setInt("firstSample", first)
	p.setInt("sampleCount", count)
	canvas.attach(gl.FRAMEBUFFER, f.onto)
	cover(f.pixels)
	detach()
	return nil
}

func flat(f formats.Format, size image.Point) device.Spec {
	return device.Spec{Desc: texture.Desc{Width: size.X, Height: size.Y, Depth: 1, Layers: 1, Levels: 1, Format: f}}
}

// newCanvas makes a plain 2D texture to draw into.
func (c *Context) newCanvas(f formats.Format, size image.Point) (*resource, error) {
	s, _ := nativeStorage(f)
	return c.allocate(flat(f, size), s)
}

// stage uploads just enough of a surface to cover part, and returns it with the place of its first texel.
func (c *Context) stage(t *texture.Texture, s texture.Surface, part image.Rectangle, decode bool) (*resource, image.Point, error) {
	im, at, err := t.Region(s, part)
	if err != nil {
		return nil, at, err
	}
	im.Format = im.Format.DefaultView()
	st, ok := c.caps.native(flat(im.Format, part.Size()))
	taken := im.Bounds()
	if !ok || decode {
		st = substitute(flat(im.Format, part.Size()))
		taken, at = part.Sub(at), part.Min
	}
	if im, err = st.convert(im, taken); err != nil {
		return nil, at, err
	}
	r, err := c.allocate(flat(st.format, taken.Size()), st)
	if err != nil {
		return nil, at, err
	}
	r.defined[texture.Surface{}] = true
	r.upload(texture.Surface{}, image.Point{}, im)
	return r, at, nil
}

// values fills dst with what a shader reads in part of a surface.
func (r *resource) values(dst []formats.RGBA, s texture.Surface, part image.Rectangle, sample int) error {
	canvas, err := r.ctx.newCanvas(formats.R32G32B32A32Float, part.Size())
	if err != nil {
		return err
	}
	defer canvas.free()
	pixels := image.Rectangle{Max: part.Size()}
	if err := r.fetchInto(canvas, fetch{surface: s, first: part.Min, pixels: pixels, span: 1, taps: 1, sample: sample}); err != nil {
		return err
	}
	gl.BindTexture(gl.TEXTURE_2D, canvas.id)
	gl.GetTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.FLOAT, unsafe.Pointer(&dst[:part.Dx()*part.Dy()][0]))
	return nil
}

// Fetch returns the stored values that a shader reads in part of a surface of a
// resource of this context, row by row. A multisampled texture is resolved.
func (c *Context) Fetch(from device.Resource, s texture.Surface, part image.Rectangle) ([]formats.RGBA, error) {
	return c.fetchSample(from, s, part, 0)
}

func (c *Context) own(from device.Resource) (*resource, error) {
	r, ok := from.(*resource)
	if !ok || r.ctx != c {
		return nil, errors.New("render: the resource belongs to another GPU")
	}
	return r, nil
}

func (c *Context) fetchSample(from device.Resource, s texture.Surface, part image.Rectangle, sample int) ([]formats.RGBA, error) {
	r, err := c.own(from)
	if err != nil {
		return nil, err
	}
	if err := r.spec.CheckSurface(s); err != nil {
		return nil, err
	}
	if e := r.spec.Extent(s.Level); part.Empty() || !part.In(e.Bounds()) {
		return nil, fmt.Errorf("render: region %v is not inside level %d, which is %v", part, s.Level, e)
	}
	if err := texture.CheckMemory(16 * int64(part.Dx()) * int64(part.Dy())); err != nil {
		return nil, err
	}
	texels := make([]formats.RGBA, part.Dx()*part.Dy())
	return texels, c.do(func() error { return r.values(texels, s, part, sample) })
}

// Upload creates a resource with all of a texture's bytes.
func (c *Context) Upload(ctx context.Context, t *texture.Texture) (device.Resource, error) {
	r, err := c.Create(device.Spec{Desc: t.Desc()})
	if err != nil {
		return nil, err
	}
	for s := range t.Desc().Surfaces() {
		im, err := t.Image(s)
		if err == nil {
			err = errors.Join(ctx.Err(), r.Write(s, image.Point{}, im))
		}
		if err != nil {
			r.Release()
			return nil, err
		}
	}
	return r, nil
}

// wholeUploadLimit is the largest texture that Stream uploads at once.
const wholeUploadLimit = 256 << 20

// Stream uploads a texture, fetches every texel through a shader, and hands emit
// runs of whole rows in the order of Desc.Surfaces. One that is too large for
// the GPU goes through it piece by piece.
func (c *Context) Stream(ctx context.Context, t *texture.Texture, emit func([]formats.RGBA) error) error {
	d := t.Desc()
	read := func(s texture.Surface, band image.Rectangle) ([]formats.RGBA, error) {
		return c.fetchStaged(t, s, band)
	}
	if d.Bytes() <= wholeUploadLimit {
		r, err := c.Upload(ctx, t)
		switch {
		case err == nil:
			defer r.Release()
			read = func(s texture.Surface, band image.Rectangle) ([]formats.RGBA, error) { return c.Fetch(r, s, band) }
		case !errors.Is(err, device.ErrGPULimit) && !errors.Is(err, device.ErrGPUMemory):
			return err
		}
	}
	for s := range d.Surfaces() {
		e := d.Extent(s.Level)
		rows := min(bandRows(d.Format, e.Width), chunkEdge)
		for y := 0; y < e.Height; y += rows {
			texels, err := read(s, image.Rect(0, y, e.Width, min(y+rows, e.Height)))
			if err = errors.Join(err, ctx.Err()); err == nil {
				err = emit(texels)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Context) fetchStaged(t *texture.Texture, s texture.Surface, band image.Rectangle) ([]formats.RGBA, error) {
	texels := make([]formats.RGBA, band.Dx()*band.Dy())
	piece := make([]formats.RGBA, chunkEdge*band.Dy())
	for x := 0; x < band.Dx(); x += chunkEdge {
		part := image.Rect(x, band.Min.Y, x+chunkEdge, band.Max.Y).Intersect(band)
		err := c.do(func() error {
			r, at, err := c.stage(t, s, part, false)
			if err != nil {
				return err
			}
			defer r.free()
			return r.values(piece, texture.Surface{}, part.Sub(at), 0)
		})
		if err != nil {
			return nil, err
		}
		for y := range band.Dy() {
			copy(texels[y*band.Dx()+x:], piece[y*part.Dx():][:part.Dx()])
		}
	}
	return texels, nil
}
