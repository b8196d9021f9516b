package render

import (
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/render/mesh"
)

// geometry is vertices on the GPU. The zero value has none.
type geometry struct {
	array   uint32
	buffers []uint32
	resets  int // of the context, when it was made
}

// newGeometry leaves its array bound, for the caller to fill.
func (c *Context) newGeometry() geometry {
	g := geometry{resets: c.reset.count}
	gl.GenVertexArrays(1, &g.array)
	gl.BindVertexArray(g.array)
	return g
}

// addBuffer uploads a slice, which may be empty, to a new buffer that it leaves bound.
func addBuffer[T mesh.Vertex | uint32 | uvEdge](g *geometry, target uint32, data []T) {
	var id uint32
	var one T
	gl.GenBuffers(1, &id)
	gl.BindBuffer(target, id)
	gl.BufferData(target, len(data)*int(unsafe.Sizeof(one)), unsafe.Pointer(unsafe.SliceData(data)), gl.STATIC_DRAW)
	g.buffers = append(g.buffers, id)
}

// addAttribute says where a vertex has some floats, in bytes.
func addAttribute(location uint32, floats int32, offset, stride uintptr) {
	gl.EnableVertexAttribArray(location)
	gl.VertexAttribPointerWithOffset(location, floats, gl.FLOAT, false, int32(stride), offset)
}

// uploadMesh lays the vertices out as material.vert.glsl reads them.
func (c *Context) uploadMesh(m *mesh.Mesh) geometry {
	g := c.newGeometry()
	defer gl.BindVertexArray(c.noVertices)
	addBuffer(&g, gl.ARRAY_BUFFER, m.Vertices)
	addBuffer(&g, gl.ELEMENT_ARRAY_BUFFER, m.Indices)
	var v mesh.Vertex
	addAttribute(0, 3, unsafe.Offsetof(v.Position), unsafe.Sizeof(v))
	addAttribute(1, 3, unsafe.Offsetof(v.Normal), unsafe.Sizeof(v))
	addAttribute(2, 4, unsafe.Offsetof(v.Tangent), unsafe.Sizeof(v))
	addAttribute(3, 2, unsafe.Offsetof(v.UV), unsafe.Sizeof(v))
	return g
}

// drawPart draws the triangles of one part of the mesh whose geometry is bound.
func drawPart(part mesh.Part) {
	const indexBytes = 4
	gl.DrawElementsWithOffset(gl.TRIANGLES, int32(part.Count), gl.UNSIGNED_INT, uintptr(part.First*indexBytes))
}

func (c *Context) freeGeometry(g *geometry) {
	if g.array != 0 && g.resets == c.reset.count && !c.reset.lost { // or the names may be another's by now
		gl.DeleteBuffers(int32(len(g.buffers)), &g.buffers[0])
		gl.DeleteVertexArrays(1, &g.array)
	}
	*g = geometry{}
}
