package render

import (
	"fmt"
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// What the GPU itself writes into a resource: mip levels and the scene.

// GenerateMips implements device.Resource.
func (r *resource) GenerateMips(filter device.Filter) error {
	if r.spec.Levels == 1 {
		return nil
	}
	if r.format.Class() == formats.Compressed || r.storage.depth() {
		return fmt.Errorf("render: generating mips of %v is %w", r.format, formats.ErrUnsupported)
	}
	return r.withBound(func() error {
		for s := range r.spec.Surfaces() {
			if s.Level == 0 {
				r.zeroIfUnwritten(s)
			}
			r.written[s] = true
		}
		r.original = nil
		if filter == device.FilterLinear && r.storage.scalar() == scalarFloat {
			gl.GenerateMipmap(r.target)
		} else {
			r.pickMips()
		}
		return nil
	})
}

// pickMips fills each level with the nearest texels of the one above.
func (r *resource) pickMips() {
	var from uint32
	gl.GenFramebuffers(1, &from)
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, from)
	for s := range r.spec.Surfaces() {
		if s.Level == 0 {
			continue
		}
		above := s
		above.Level--
		src, dst := r.spec.Extent(above.Level), r.spec.Extent(s.Level)
		above.Slice = min(2*s.Slice, src.Depth-1)
		r.attach(gl.READ_FRAMEBUFFER, above)
		r.attach(gl.DRAW_FRAMEBUFFER, s)
		gl.BlitFramebuffer(0, 0, int32(src.Width), int32(src.Height),
			0, 0, int32(dst.Width), int32(dst.Height), gl.COLOR_BUFFER_BIT, gl.NEAREST)
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, r.ctx.framebuffer)
	gl.DeleteFramebuffers(1, &from)
	detach()
}

// The scene's vertices: a triangle of sky, then the floor and two boxes as cubes.
const sceneVertices = 3 + 3*36

// DrawScene draws a small scene as it stands at a time into the first levels of
// every face and layer of a colour or depth target.
func (r *resource) DrawScene(seconds float64, levels int) error {
	if !r.spec.ColorTarget && !r.spec.DepthTarget {
		return fmt.Errorf("render: a %v texture that is no target cannot be drawn into", r.format)
	}
	return r.withBound(func() error {
		p, err := r.ctx.useProgram(programKey{shader: sceneShader, scalar: r.storage.scalar()})
		if err != nil {
			return err
		}
		r.original = nil
		low, high := r.format.Range()
		const exactIntegers = 1 << 24 // in a float32
		for c, top := range high {
			if top > exactIntegers { // a float rounds the top of a 32-bit range past it
				high[c] = math.Nextafter32(top, 0)
			}
		}
		p.setVector("low", low)
		p.setVector("high", high)
		p.setFloat("seconds", seconds)
		p.setBool("linear", r.format.Number() == formats.Float && r.format.Has(formats.Blue))
		p.setFloat("aspect", float64(r.spec.Width)/float64(r.spec.Height))
		gl.Enable(gl.CULL_FACE)
		gl.Enable(gl.DEPTH_TEST)
		for s := range r.spec.Surfaces() {
			if s.Level < levels {
				r.drawScene(p, s)
			}
		}
		gl.Disable(gl.DEPTH_TEST)
		gl.Disable(gl.CULL_FACE)
		detach()
		return nil
	})
}

func (r *resource) drawScene(p *program, s texture.Surface) {
	r.written[s] = true
	r.attach(gl.FRAMEBUFFER, s)
	viewport(r.spec.Extent(s.Level).Bounds())
	gl.ClearDepth(1)
	gl.Clear(gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT)
	p.setFloat("turn", float64(r.layer(s)))
	gl.DrawArrays(gl.TRIANGLES, 0, sceneVertices)
}
