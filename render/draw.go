package render

import (
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// samplesPerDraw keeps a draw far below the two seconds after which Windows resets the driver: it is an eighth of a
// second for a GPU that filters only a quarter of a billion samples a second.
const samplesPerDraw = 1 << 25

// viewport takes row 0 for the top, as every picture here does; nothing is ever flipped.
func viewport(r image.Rectangle) {
	gl.Viewport(int32(r.Min.X), int32(r.Min.Y), int32(r.Dx()), int32(r.Dy()))
}

// drawOver runs the current program, which has cover.vert, on every pixel of r.
func drawOver(r image.Rectangle) {
	viewport(r)
	gl.DrawArrays(gl.TRIANGLES, 0, 3)
}

// drawInBands is drawOver for a program that takes many samples for each pixel.
func (c *Context) drawInBands(r image.Rectangle, samplesPerPixel int) {
	if c.caps.software { // nothing resets it, and it spreads one draw over the cores best
		drawOver(r)
		return
	}
	// If it was our draw that reset the driver, the same again would too.
	const mostHalvings = 6
	budget := samplesPerDraw >> min(2*c.reset.count, mostHalvings)
	for i, band := range bands(r, budget/samplesPerPixel) {
		if i > 0 {
			gl.Flush() // the system times each batch that the driver sends, not each draw
		}
		drawOver(band)
	}
}

// bands cuts a rectangle into pieces of at most some pixels: runs of rows, or parts of a row.
func bands(r image.Rectangle, pixels int) (pieces []image.Rectangle) {
	if r.Empty() {
		return nil
	}
	width := max(min(r.Dx(), pixels), 1)
	height := max(pixels/width, 1)
	for y := r.Min.Y; y < r.Max.Y; y += height {
		for x := r.Min.X; x < r.Max.X; x += width {
			pieces = append(pieces, image.Rect(x, y, x+width, y+height).Intersect(r))
		}
	}
	return pieces
}
