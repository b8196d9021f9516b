package render

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// resource is an OpenGL texture. Only the context's goroutine changes it.
type resource struct {
	ctx     *Context
	spec    device.Spec
	format  formats.Format // of the bytes that Write takes and Read gives
	storage storage
	target  uint32
	samples int // what the GPU gave, which may be fewer than spec asks for
	notes   []string

	id     uint32 // 0 once it is freed
	resets int    // of the context, when it was made
	// OpenGL leaves new texels undefined, so a surface is zeroed when it is used before it is written.
	written map[texture.Surface]bool
	// original keeps the bytes of a converted texture, which could not be had back exactly.
	original *texture.Texture
}

var errIncomplete = errors.New("render: OpenGL cannot draw into this format")

// Create makes an OpenGL texture, in the same format where the GPU has it and converted where not.
func (c *Context) Create(spec device.Spec) (device.Resource, error) {
	if err := spec.Check(); err != nil {
		return nil, err
	}
	if err := c.caps.checkLimits(spec.Desc); err != nil {
		return nil, err
	}
	var r *resource
	err := c.do(func() (err error) {
		if s, ok := c.caps.native(spec); ok {
			r, err = c.allocate(spec, s)
			if !isRefusal(err) {
				return err
			}
		}
		r, err = c.allocateConverted(spec)
		return err
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// isRefusal reports whether a driver would not take a format that it lists. Converting cures that, and nothing else.
func isRefusal(err error) bool {
	incurable := errors.Is(err, device.ErrGPUMemory) || errors.Is(err, device.ErrGPULimit) || errors.Is(err, ErrLost)
	return err != nil && !incurable
}

func (caps *capabilities) checkLimits(d texture.Desc) error {
	l := caps.limits
	edge, layers := l.MaxSize, l.MaxLayers
	switch targetFor(d, 1) {
	case gl.TEXTURE_CUBE_MAP:
		edge = l.MaxCubeSize
	case gl.TEXTURE_3D:
		edge, layers = l.MaxVolumeSize, 1
	}
	if size := max(d.Width, d.Height, d.Depth); size > edge {
		return fmt.Errorf("render: %w: %d texels on a side, and it takes %d", device.ErrGPULimit, size, edge)
	}
	if count := d.Layers * d.Faces(); count > layers {
		return fmt.Errorf("render: %w: %d layers, and it takes %d", device.ErrGPULimit, count, layers)
	}
	return nil
}

// targetFor keeps 1D textures as 2D ones, and cube arrays, which came with OpenGL 4, as 2D arrays.
func targetFor(d texture.Desc, samples int) uint32 {
	switch {
	case d.Kind == texture.KindVolume:
		return gl.TEXTURE_3D
	case samples > 1 && d.Layers*d.Faces() > 1:
		return gl.TEXTURE_2D_MULTISAMPLE_ARRAY
	case samples > 1:
		return gl.TEXTURE_2D_MULTISAMPLE
	case d.Layers > 1:
		return gl.TEXTURE_2D_ARRAY
	case d.Kind == texture.KindCube:
		return gl.TEXTURE_CUBE_MAP
	}
	return gl.TEXTURE_2D
}

// layered reports whether OpenGL picks a surface by a third coordinate.
func (r *resource) layered() bool {
	return r.target == gl.TEXTURE_3D || r.target == gl.TEXTURE_2D_ARRAY || r.target == gl.TEXTURE_2D_MULTISAMPLE_ARRAY
}

// layers returns how far a level's third coordinate runs.
func (r *resource) layers(level int) int {
	return r.spec.Layers * r.spec.Faces() * r.spec.Extent(level).Depth
}

// layer returns a surface's third coordinate, or its face.
func (r *resource) layer(s texture.Surface) int {
	return s.Layer*r.spec.Faces() + int(s.Face) + s.Slice
}

// imageTarget returns the target of calls on one image, which for a cube names the face.
func (r *resource) imageTarget(face texture.Face) uint32 {
	if r.target == gl.TEXTURE_CUBE_MAP {
		return gl.TEXTURE_CUBE_MAP_POSITIVE_X + uint32(face)
	}
	return r.target
}

// attach makes a surface the one attachment of the framebuffer bound to binding.
func (r *resource) attach(binding uint32, s texture.Surface) {
	point, buffer := uint32(gl.COLOR_ATTACHMENT0), uint32(gl.COLOR_ATTACHMENT0)
	switch r.storage.layout {
	case gl.DEPTH_COMPONENT:
		point, buffer = gl.DEPTH_ATTACHMENT, gl.NONE
	case gl.DEPTH_STENCIL:
		point, buffer = gl.DEPTH_STENCIL_ATTACHMENT, gl.NONE
	}
	if r.layered() {
		gl.FramebufferTextureLayer(binding, point, r.id, int32(s.Level), int32(r.layer(s)))
	} else {
		gl.FramebufferTexture2D(binding, point, r.imageTarget(s.Face), r.id, int32(s.Level))
	}
	gl.DrawBuffer(buffer)
	gl.ReadBuffer(buffer)
}

// detach empties the context's framebuffer.
func detach() {
	gl.FramebufferTexture(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, 0, 0)
	gl.FramebufferTexture(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, 0, 0)
}

// withBound runs job on the context's goroutine with the texture bound.
func (r *resource) withBound(job func() error) error {
	return r.ctx.do(func() error {
		if r.gone() {
			return ErrClosed
		}
		gl.BindTexture(r.target, r.id)
		return job()
	})
}

// zeroIfUnwritten zeroes a surface that nothing has written. The texture must be bound.
func (r *resource) zeroIfUnwritten(s texture.Surface) {
	if r.written[s] {
		return
	}
	r.written[s] = true
	if r.samples > 1 {
		r.attach(gl.FRAMEBUFFER, s)
		r.storage.clearAttached()
		detach()
		return
	}
	e := r.spec.Extent(s.Level)
	rows := bandRows(r.storage.format, e.Width)
	zeros := formats.NewImage(r.storage.format, e.Width, min(rows, e.Height))
	for y := 0; y < e.Height; y += rows {
		zeros.Height = min(rows, e.Height-y)
		r.upload(s, image.Pt(0, y), zeros)
	}
}

// clearAttached zeroes the framebuffer's attachment. What gl.Clear does to integers is undefined.
func (s storage) clearAttached() {
	switch {
	case s.depth():
		gl.ClearDepth(0)
		gl.Clear(gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT)
	case s.scalar() == scalarInt:
		gl.ClearBufferiv(gl.COLOR, 0, &new([4]int32)[0])
	case s.scalar() == scalarUint:
		gl.ClearBufferuiv(gl.COLOR, 0, &new([4]uint32)[0])
	default:
		gl.ClearBufferfv(gl.COLOR, 0, &new([4]float32)[0])
	}
}

// Notes implements device.Resource.
func (r *resource) Notes() []string { return slices.Clone(r.notes) }

// Release implements device.Resource.
func (r *resource) Release() {
	_ = r.ctx.run(func() error { // a closed context has taken it along
		r.free()
		return nil
	})
}

func (r *resource) free() {
	if !r.gone() { // or the name may be another texture's by now
		gl.DeleteTextures(1, &r.id)
	}
	r.id = 0
	r.written = nil
	r.original = nil
}
