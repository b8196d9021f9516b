package render

import (
	"fmt"
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// allocateConverted makes a texture in a substitute format, and keeps the original bytes beside it.
func (c *Context) allocateConverted(spec device.Spec) (*resource, error) {
	if !spec.Format.CanDecode() {
		return nil, fmt.Errorf("render: this GPU lacks %v, and decoding it is %w", spec.Format, formats.ErrUnsupported)
	}
	s := substitute(spec)
	if err := checkConvertedMemory(spec, s); err != nil {
		return nil, err
	}
	original, err := texture.New(spec.Desc)
	if err != nil {
		return nil, err
	}
	r, err := c.allocate(spec, s)
	if err != nil {
		return nil, err
	}
	r.original = original
	note := fmt.Sprintf("OpenGL here has no such texture in %v, so it is converted to %v.", spec.Format, s.format)
	r.notes = append(r.notes, note)
	return r, nil
}

// checkConvertedMemory is needed on any GPU: a device counts only the original's bytes, and the substitute can be
// over a hundred times as large. Drivers keep in system memory what does not fit the card.
func checkConvertedMemory(spec device.Spec, s storage) error {
	if err := texture.CheckMemory(spec.Bytes() + s.bytes(spec)*int64(max(spec.Samples, 1))); err != nil {
		return fmt.Errorf("render: %w: this GPU lacks %v, and converted to %v: %w",
			device.ErrGPUMemory, spec.Format, s.format, err)
	}
	return nil
}

// bytes returns the size of one sample of a texture in this storage.
func (s storage) bytes(spec device.Spec) int64 {
	spec.Format = s.format
	return spec.Bytes()
}

// allocate makes a texture whose texels are still undefined, and leaves it bound.
func (c *Context) allocate(spec device.Spec, s storage) (*resource, error) {
	r := &resource{ctx: c, spec: spec, format: storedFormat(spec), storage: s, written: map[texture.Surface]bool{}}
	r.samples = max(1, min(spec.Samples, c.caps.maxSamples(s)))
	r.target = targetFor(spec.Desc, r.samples)
	if err := r.checkMemory(); err != nil {
		return nil, err
	}
	if r.tooLargeForImages() && !c.caps.extensions[extStorage] {
		return nil, fmt.Errorf("render: %w: this OpenGL takes under 2 GiB of blocks in a level", device.ErrGPULimit)
	}
	r.resets = c.reset.count
	gl.GenTextures(1, &r.id)
	gl.BindTexture(r.target, r.id)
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
		note := fmt.Sprintf("This GPU has no %d-sample textures in this format: the preview uses %d.",
			spec.Samples, r.samples)
		r.notes = append(r.notes, note)
	}
	return r, nil
}

// checkMemory guards the process where video memory is its own: a software
// renderer's allocation would succeed, and the system would kill us on first use.
func (r *resource) checkMemory() error {
	if err := texture.CheckMemory(r.storage.bytes(r.spec) * int64(r.samples)); err != nil && r.ctx.caps.software {
		return fmt.Errorf("render: %w: %w", device.ErrGPUMemory, err)
	}
	return nil
}

func (caps *capabilities) maxSamples(s storage) int {
	switch {
	case s.depth():
		return caps.depthSamples
	case s.scalar() != scalarFloat:
		return caps.integerSamples
	}
	return caps.limits.MaxSamples
}

// allocateSamples sets no parameter: below OpenGL 4.3, a multisampled texture takes none.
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
	gl.TexParameteriv(r.target, gl.TEXTURE_SWIZZLE_RGBA, &r.storage.swizzle[0])
	gl.TexParameteri(r.target, gl.TEXTURE_MAX_LEVEL, int32(r.spec.Levels-1))
	gl.TexParameteri(r.target, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(r.target, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	gl.TexParameteri(r.target, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(r.target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	if r.tooLargeForImages() {
		r.allocateStorage()
		return
	}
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

// tooLargeForImages reports whether the first level's size in bytes overflows the argument of CompressedTexImage.
func (r *resource) tooLargeForImages() bool {
	pitch, rows := r.storage.format.Layout(r.spec.Width, r.spec.Height)
	bytes := int64(pitch) * int64(rows)
	if r.layered() {
		bytes *= int64(r.layers(0))
	}
	return r.storage.compressed() && bytes > math.MaxInt32
}

// allocateStorage makes all levels with extStorage, which takes no size in bytes.
func (r *resource) allocateStorage() {
	levels, width, height := int32(r.spec.Levels), int32(r.spec.Width), int32(r.spec.Height)
	if r.layered() {
		gl.TexStorage3D(r.target, levels, r.storage.internal, width, height, int32(r.layers(0)))
	} else {
		gl.TexStorage2D(r.target, levels, r.storage.internal, width, height)
	}
}

func (r *resource) allocateImage(target uint32, level int) {
	s, e := r.storage, r.spec.Extent(level)
	l := int32(level)
	w, h, d := int32(e.Width), int32(e.Height), int32(r.layers(level))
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
