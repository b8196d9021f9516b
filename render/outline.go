package render

import (
	"fmt"
	"image"
	"math"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/render/view"
)

// uvEdge is the two ends of an edge.
type uvEdge = [2][2]float32

// outline is the UV edges of the last frame, on the GPU.
type outline struct {
	ctx   *Context
	of    view.UVOutline
	lines geometry
	count int
}

func (o *outline) free() {
	o.ctx.freeGeometry(&o.lines)
	*o = outline{ctx: o.ctx}
}

// ontoSurface moves an edge by whole textures, until its middle is between 0 and 1.
func ontoSurface(e uvEdge) uvEdge {
	for axis := range 2 {
		if middle := (e[0][axis] + e[1][axis]) / 2; middle < 0 || middle > 1 {
			whole := float32(math.Floor(float64(middle)))
			e[0][axis] -= whole
			e[1][axis] -= whole
		}
	}
	return e
}

func (o *outline) update(of view.UVOutline) error {
	if of.Mesh == o.of.Mesh && slices.Equal(of.Parts, o.of.Parts) {
		return nil
	}
	o.free()
	var edges []uvEdge
	for _, part := range of.Parts {
		if part < 0 || part >= len(of.Mesh.Parts) {
			return fmt.Errorf("render: the mesh has no part %d", part)
		}
		for _, edge := range of.Mesh.UVEdges(of.Mesh.Parts[part]) {
			edges = append(edges, ontoSurface(edge))
		}
	}
	o.of, o.count = of, len(edges)
	o.lines = o.ctx.newGeometry()
	addBuffer(&o.lines, gl.ARRAY_BUFFER, edges)
	addAttribute(0, 2, 0, unsafe.Sizeof(uvEdge{}[0]))
	gl.BindVertexArray(o.ctx.noVertices)
	return nil
}

// outlineInks are a shadow and then the line, so that one of them shows on any texture.
var outlineInks = []struct {
	colour [3]float64
	shift  float64 // in pixels, right and down
}{
	{colour: [3]float64{0, 0, 0}, shift: 1},
	{colour: [3]float64{0.35, 1, 0.9}},
}

// draw lays the edges over each quad that shows the first side large.
func (o *outline) draw(of view.UVOutline, quads []view.Quad, screen image.Rectangle) error {
	if err := o.update(of); err != nil {
		return err
	}
	p, err := o.ctx.useProgram(programKey{shader: outlineShader})
	if err != nil {
		return err
	}
	gl.BindVertexArray(o.lines.array)
	defer gl.BindVertexArray(o.ctx.noVertices)
	for _, q := range quads {
		pixels := q.Rect.Pixels().Intersect(q.Clip).Intersect(screen)
		if !q.Main || q.Other || pixels.Empty() {
			continue
		}
		viewport(pixels)
		perPixelX, perPixelY := 2/float64(pixels.Dx()), 2/float64(pixels.Dy())
		for _, ink := range outlineInks {
			// From the middle of the first pixel to that of the last, so that an edge on the border shows.
			x := q.Rect.X - float64(pixels.Min.X) + 0.5 + ink.shift
			y := q.Rect.Y - float64(pixels.Min.Y) + 0.5 + ink.shift
			p.setVector("quad", [4]float32{
				float32((q.Rect.W - 1) * perPixelX), float32((q.Rect.H - 1) * perPixelY),
				float32(x*perPixelX - 1), float32(y*perPixelY - 1),
			})
			p.setDirection("ink", ink.colour)
			gl.DrawArrays(gl.LINES, 0, int32(2*o.count))
		}
	}
	return nil
}
