package lobe

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// channel is one value for each texel of a cube, row by row.
type channel struct {
	size  int
	faces [texture.CubeFaces][]float32
}

func newChannel(size int) *channel {
	c := &channel{size: size}
	for face := range c.faces {
		c.faces[face] = make([]float32, size*size)
	}
	return c
}

// Cube is six faces of linear values. Different texels may be read and written at the same time.
type Cube struct {
	// Flip is the order in which Read and Write have the texels, and Missing the faces that Write ignores.
	Flip    texture.Flip
	Missing [texture.CubeFaces]bool

	channels [formats.Alpha + 1]*channel
}

// NewCube returns a cube of zeros.
func NewCube(size int) *Cube {
	c := &Cube{}
	for i := range c.channels {
		c.channels[i] = newChannel(size)
	}
	return c
}

// Size returns the side of a face.
func (c *Cube) Size() int { return c.channels[0].size }

// row returns the index in a face of a row's first texel, and the step to the next.
func (c *Cube) row(x, y int) (first, step int) {
	last := c.Size() - 1
	if c.Flip&texture.FlipY != 0 {
		y = last - y
	}
	if c.Flip&texture.FlipX != 0 {
		return y*c.Size() + last - x, -1
	}
	return y*c.Size() + x, 1
}

// Write sets a rectangle of a face.
func (c *Cube) Write(texels []formats.RGBA, face texture.Face, r image.Rectangle) {
	if c.Missing[face] {
		return
	}
	for y := range r.Dy() {
		first, step := c.row(r.Min.X, r.Min.Y+y)
		row := texels[y*r.Dx():][:r.Dx()]
		for i, channel := range c.channels {
			values := channel.faces[face]
			for x := range row {
				values[first+x*step] = row[x][i]
			}
		}
	}
}

// Read is the inverse of Write.
func (c *Cube) Read(texels []formats.RGBA, face texture.Face, r image.Rectangle) {
	red, green := c.channels[formats.Red].faces[face], c.channels[formats.Green].faces[face]
	blue, alpha := c.channels[formats.Blue].faces[face], c.channels[formats.Alpha].faces[face]
	for y := range r.Dy() {
		at, step := c.row(r.Min.X, r.Min.Y+y)
		for x := range r.Dx() {
			texels[y*r.Dx()+x] = formats.RGBA{red[at], green[at], blue[at], alpha[at]}
			at += step
		}
	}
}

// bounds returns the lowest and the highest value of a channel, in the faces that are there.
func (c *Cube) bounds(of formats.Channel) (low, high float32) {
	low, high = math.MaxFloat32, -math.MaxFloat32
	for face, values := range c.channels[of].faces {
		if c.Missing[face] {
			continue
		}
		for _, v := range values {
			if v < low {
				low = v
			}
			if v > high {
				high = v
			}
		}
	}
	return low, high
}

// fill sets a channel of the faces that are there.
func (c *Cube) fill(of formats.Channel, value float32) {
	for face, values := range c.channels[of].faces {
		if c.Missing[face] {
			continue
		}
		for i := range values {
			values[i] = value
		}
	}
}
