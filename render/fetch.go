package render

import (
	"errors"
	"fmt"
	"image"
	"slices"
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
	if r.gone() {
		return ErrClosed
	}
	p, err := r.ctx.useProgram(programKey{
		shader: fetchShader,
		target: r.target,
		scalar: r.storage.scalar(),
		srgb:   r.storage.format.SRGB(),
	})
	if err != nil {
		return err
	}
	gl.BindTexture(r.target, r.id)
	r.zeroIfUnwritten(f.surface)
	p.setPoint("size", r.spec.Extent(f.surface.Level).Bounds().Max)
	// The first texel lands on corner, and each further pixel moves on by step texels.
	corner := f.pixels.Min
	step := image.Pt(f.span, f.span)
	if f.flip&texture.FlipX != 0 {
		corner.X = f.pixels.Max.X - 1
		step.X = -f.span
	}
	if f.flip&texture.FlipY != 0 {
		corner.Y = f.pixels.Max.Y - 1
		step.Y = -f.span
	}
	p.setPoint("origin", f.first.Sub(image.Pt(corner.X*step.X, corner.Y*step.Y)))
	p.setPoint("texelStep", step)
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
	if r.samples > 1 {
		p.setChannels("channels", r.storage.channelIndices())
	}
	canvas.attach(gl.FRAMEBUFFER, f.onto)
	r.ctx.drawInBands(f.pixels, f.taps*f.taps*count)
	detach()
	return nil
}

// channelIndices returns the swizzle as places in the list red, green, blue, alpha, 0, 1.
func (s storage) channelIndices() (indices [4]int32) {
	places := []int32{gl.RED, gl.GREEN, gl.BLUE, gl.ALPHA, gl.ZERO, gl.ONE}
	for c, from := range s.swizzle {
		indices[c] = int32(slices.Index(places, from))
	}
	return indices
}

// flatSpec describes a 2D texture of one level.
func flatSpec(f formats.Format, size image.Point) device.Spec {
	d := texture.Desc{Width: size.X, Height: size.Y, Depth: 1, Layers: 1, Levels: 1, Format: f}
	return device.Spec{Desc: d}
}

// newCanvas makes a plain 2D texture to draw into.
func (c *Context) newCanvas(f formats.Format, size image.Point) (*resource, error) {
	s, _ := nativeStorage(f)
	return c.allocate(flatSpec(f, size), s)
}

// stage uploads just enough of a surface to cover part, and returns it with the place of its first texel.
// With decode, the CPU decodes it even if the GPU has its format. The caller frees the resource.
func (c *Context) stage(
	t *texture.Texture, s texture.Surface, part image.Rectangle, decode bool,
) (*resource, image.Point, error) {
	im, at, err := t.Region(s, part)
	if err != nil {
		return nil, at, err
	}
	im.Format = im.Format.DefaultView()
	spec := flatSpec(im.Format, part.Size())
	if native, ok := c.stagingStorage(spec); ok && !decode {
		r, err := c.stageAs(native, im, im.Bounds())
		if !isRefusal(err) {
			return r, at, err
		}
		c.refused.Store(im.Format, true)
	}
	// Decoded texels need not be whole blocks.
	r, err := c.stageAs(substitute(spec), im, part.Sub(at))
	return r, part.Min, err
}

// stagingStorage is the native storage, unless the driver has refused that before.
func (c *Context) stagingStorage(spec device.Spec) (storage, bool) {
	s, ok := c.caps.native(spec)
	_, refused := c.refused.Load(storedFormat(spec))
	return s, ok && !refused
}

// stageAs makes a 2D texture of part of an image.
func (c *Context) stageAs(s storage, im formats.Image, part image.Rectangle) (*resource, error) {
	im, err := s.convert(im, part)
	if err != nil {
		return nil, err
	}
	r, err := c.allocate(flatSpec(s.format, part.Size()), s)
	if err != nil {
		return nil, err
	}
	r.written[texture.Surface{}] = true
	r.upload(texture.Surface{}, image.Point{}, im)
	if err := glError(); err != nil {
		r.free()
		return nil, err
	}
	return r, nil
}

// readValues fills dst with what a shader reads in part of a surface.
func (r *resource) readValues(dst []formats.RGBA, s texture.Surface, part image.Rectangle, sample int) error {
	canvas, err := r.ctx.newCanvas(formats.R32G32B32A32Float, part.Size())
	if err != nil {
		return err
	}
	defer canvas.free()
	f := fetch{
		surface: s,
		first:   part.Min,
		pixels:  image.Rectangle{Max: part.Size()},
		span:    1,
		taps:    1,
		sample:  sample,
	}
	if err := r.fetchInto(canvas, f); err != nil {
		return err
	}
	gl.BindTexture(gl.TEXTURE_2D, canvas.id)
	dst = dst[:part.Dx()*part.Dy()] // so that OpenGL cannot write past its end
	gl.GetTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.FLOAT, unsafe.Pointer(&dst[0]))
	return nil
}

// Fetch returns the stored values that a shader reads in part of a surface of a
// resource of this context, row by row. A multisampled texture is resolved.
func (c *Context) Fetch(from device.Resource, s texture.Surface, part image.Rectangle) ([]formats.RGBA, error) {
	return c.fetchSample(from, s, part, 0)
}

// resourceOf returns the OpenGL texture behind a resource that this context made.
func (c *Context) resourceOf(from device.Resource) (*resource, error) {
	r, ok := from.(*resource)
	if !ok || r.ctx != c {
		return nil, errors.New("render: the resource belongs to another GPU")
	}
	return r, nil
}

// fetchSample is Fetch for one sample, counted from 1. Sample 0 resolves.
func (c *Context) fetchSample(
	from device.Resource, s texture.Surface, part image.Rectangle, sample int,
) ([]formats.RGBA, error) {
	r, err := c.resourceOf(from)
	if err != nil {
		return nil, err
	}
	if err := r.spec.CheckSurface(s); err != nil {
		return nil, err
	}
	if e := r.spec.Extent(s.Level); part.Empty() || !part.In(e.Bounds()) {
		return nil, fmt.Errorf("render: region %v is not inside level %d, which is %v", part, s.Level, e)
	}
	const texelBytes = 16
	if err := texture.CheckMemory(texelBytes * int64(part.Dx()) * int64(part.Dy())); err != nil {
		return nil, err
	}
	texels := make([]formats.RGBA, part.Dx()*part.Dy())
	return texels, c.do(func() error { return r.readValues(texels, s, part, sample) })
}
