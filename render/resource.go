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
	samples int
	notes   []string

	id uint32
	// OpenGL leaves new texels undefined, so a surface is zeroed when it is used before it is written.
	defined map[texture.Surface]bool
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
			if r, err = c.allocate(spec, s); err == nil || errors.Is(err, device.ErrGPUMemory) {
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

func (c *Context) allocateConverted(spec device.Spec) (*resource, error) {
	if !spec.Format.CanDecode() {
		return nil, fmt.Errorf("render: this GPU lacks %v, and decoding it is %w", spec.Format, formats.ErrUnsupported)
	}
	s := substitute(spec)
	original, err := texture.New(spec.Desc)
	if err != nil {
		return nil, err
	}
	r, err := c.allocate(spec, s)
	if err != nil {
		return nil, err
	}
	r.original = original
	r.notes = append(r.notes, fmt.Sprintf("OpenGL here has no such texture in %v, so it is converted to %v.", spec.Format, s.format))
	return r, nil
}

func (c *Context) allocate(spec device.Spec, s storage) (*resource, error) {
	r := &resource{ctx: c, spec: spec, format: stored(spec), storage: s, defined: map[texture.Surface]bool{}}
	r.samples = max(1, min(spec.Samples, c.caps.mostSamples(s)))
	r.target = targetFor(spec.Desc, r.samples)
	if err := r.checkMemory(); err != nil {
		return nil, err
	}
	gl.GenTextures(1, &r.id)
	gl.BindTexture(r.target, r.id)
	gl.TexParameteriv(r.target, gl.TEXTURE_SWIZZLE_RGBA, &s.swizzle[0])
	if r.samples > 1 {
		r.allocateSamples()
	} else {
		r.allocateLevels()
	}
	err := glError()
	if err == nil && (spec.ColorTarget || spec.DepthTarget) {
		r.attach(gl.FRAMEBUFFER, texture.Surface{})
		if gl.CheckFramebufferStatus(gl.FRAMEBUFFER) != gl.FRAMEBUFFER_COMPLETE {
			err = errIncomplete
		}
		detach()
	}
	if err != nil {
		r.free()
		return nil, err
	}
	if spec.Samples > 1 && r.samples != spec.Samples {
		r.notes = append(r.notes, fmt.Sprintf("This GPU has no %d-sample textures in this format: the preview uses %d.", spec.Samples, r.samples))
	}
	return r, nil
}

// checkMemory guards the process where video memory is its own: a software
// renderer's allocation would succeed, and the system would kill us on first use.
func (r *resource) checkMemory() error {
	held := r.spec.Desc
	held.Format = r.storage.format
	if err := texture.CheckMemory(held.Bytes() * int64(r.samples)); err != nil && r.ctx.caps.software {
		return fmt.Errorf("render: %w: %w", device.ErrGPUMemory, err)
	}
	return nil
}

func (caps *capabilities) mostSamples(s storage) int {
	switch {
	case s.depth():
		return caps.depthSamples
	case s.scalar() != scalarFloat:
		return caps.integerSamples
	}
	return caps.limits.MaxSamples
}

func (r *resource) allocateSamples() {
	width, height, samples := int32(r.spec.Width), int32(r.spec.Height), int32(r.samples)
	if r.layered() {
		gl.TexImage3DMultisample(r.target, samples, r.storage.internal, width, height, int32(r.layers(0)), true)
	} else {
		gl.TexImage2DMultisample(r.target, samples, r.storage.internal, width, height, true)
	}
	gl.GetTexLevelParameteriv(r.target, 0, gl.TEXTURE_SAMPLES, &samples)
	r.samples = max(int(samples), 1)
}

func (r *resource) allocateLevels() {
	filter := int32(gl.NEAREST_MIPMAP_NEAREST)
	if r.spec.Levels == 1 {
		filter = gl.NEAREST
	}
	gl.TexParameteri(r.target, gl.TEXTURE_MAX_LEVEL, int32(r.spec.Levels-1))
	gl.TexParameteri(r.target, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(r.target, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	gl.TexParameteri(r.target, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(r.target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	for level := range r.spec.Levels {
		if r.layered() {
			r.allocateImage(r.target, level)
			continue
		}
		for face := range texture.Face(r.spec.Faces()) {
			r.allocateImage(r.imageTarget(face), level)
		}
	}
}

func (r *resource) allocateImage(target uint32, level int) {
	s, e := r.storage, r.spec.Extent(level)
	l, w, h, d := int32(level), int32(e.Width), int32(e.Height), int32(r.layers(level))
	pitch, rows := s.format.Layout(e.Width, e.Height)
	switch {
	case s.compressed() && r.layered():
		gl.CompressedTexImage3D(target, l, s.internal, w, h, d, 0, int32(pitch*rows)*d, nil)
	case s.compressed():
		gl.CompressedTexImage2D(target, l, s.internal, w, h, 0, int32(pitch*rows), nil)
	case r.layered():
		gl.TexImage3D(target, l, int32(s.internal), w, h, d, 0, s.layout, s.unit, nil)
	default:
		gl.TexImage2D(target, l, int32(s.internal), w, h, 0, s.layout, s.unit, nil)
	}
}

// layered reports whether OpenGL picks a surface by a third coordinate.
func (r *resource) layered() bool {
	return r.target == gl.TEXTURE_3D || r.target == gl.TEXTURE_2D_ARRAY || r.target == gl.TEXTURE_2D_MULTISAMPLE_ARRAY
}

func (r *resource) layers(level int) int {
	return r.spec.Layers * r.spec.Faces() * r.spec.Extent(level).Depth
}

// layer returns a surface's third coordinate, or its face.
func (r *resource) layer(s texture.Surface) int {
	return s.Layer*r.spec.Faces() + int(s.Face) + s.Slice
}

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

// use runs job on the context's goroutine with the texture bound.
func (r *resource) use(job func() error) error {
	return r.ctx.do(func() error {
		if r.id == 0 {
			return ErrClosed
		}
		gl.BindTexture(r.target, r.id)
		return job()
	})
}

// define zeroes a surface that nothing has written. The texture must be bound.
func (r *resource) define(s texture.Surface) {
	if r.defined[s] {
		return
	}
	r.defined[s] = true
	if r.samples > 1 {
		r.attach(gl.FRAMEBUFFER, s)
		gl.ClearColor(0, 0, 0, 0)
		gl.ClearDepth(0)
		gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT)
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

// Notes implements device.Resource.
func (r *resource) Notes() []string { return slices.Clone(r.notes) }

// Release implements device.Resource.
func (r *resource) Release() {
	_ = r.use(func() error { // fails only when there is nothing left to free
		r.free()
		return nil
	})
}

func (r *resource) free() {
	gl.DeleteTextures(1, &r.id)
	r.id, r.defined, r.original = 0, nil, nil
}
