package bc

// An rgb holds three channels in lanes of 22 bits, red lowest, so that one
// addition or multiplication serves all. A lane has room for the sum of 16
// products of bytes.
type rgb uint64

const rgbLane = 22

func newRGB(r, g, b uint32) rgb { return rgb(r) | rgb(g)<<rgbLane | rgb(b)<<(2*rgbLane) }

func (c rgb) channel(i int) int64 { return int64(c >> (i * rgbLane & 63) & (1<<rgbLane - 1)) }

func (c rgb) vector() vector { return vector{c.channel(0), c.channel(1), c.channel(2)} }

// A vector is a signed quantity per channel.
type vector struct{ r, g, b int64 }

func (v vector) dot(w vector) int64 { return v.r*w.r + v.g*w.g + v.b*w.b }

// A direction is a vector of components within ±512 laid out as an rgb in
// reverse, so that the top lane of its product with a colour is their dot product.
type direction uint64

func (v vector) direction() direction { return direction(v.b + v.g<<rgbLane + v.r<<(2*rgbLane)) }

func (d direction) dot(c rgb) int64 {
	// The half undoes the borrow of negative lower lanes.
	return int64(uint64(d)*uint64(c)+1<<(2*rgbLane-1)) >> (2 * rgbLane)
}

// A depth is the number of bits that an endpoint has for one channel.
type depth uint8

var depths = [3]depth{5, 6, 5}

func (d depth) top() int64 { return 1<<(d&7) - 1 }

func (d depth) expand(v int64) uint32 { return uint32(v<<((8-d)&7) | v>>((2*d-8)&7)) }

// nearest is the code for a value given in 16ths of a byte's step.
func (d depth) nearest(v int64) int64 { return (min(max(v, 0), 255*16)*d.top() + 255*8) / (255 * 16) }

// below is the lower of the two codes around a value given in 16ths.
func (d depth) below(v int64) int64 { return min(max(v, 0)*d.top()/(255*16), d.top()-1) }

// endpoints are the two RGB565 colours of a block, in either order.
type endpoints struct{ c0, c1 uint16 }

func pack565(r, g, b uint8) uint16 { return uint16(r)<<11 | uint16(g)<<5 | uint16(b) }

// push appends the codes of the next channel, red first.
func (e endpoints) push(d depth, c0, c1 int64) endpoints {
	return endpoints{e.c0<<(d&7) | uint16(c0), e.c1<<(d&7) | uint16(c1)}
}

// A colorMode is the number of steps from one endpoint to the other. A texel's
// rank is the step it lies on; ranks become indices only when a block is packed.
type colorMode int64

const (
	threeColors colorMode = 2
	fourColors  colorMode = 3
)

// mix is the decoded value at a rank between two expanded endpoints.
func (m colorMode) mix(a, b uint32, rank int64) int64 {
	switch {
	case rank == 0:
		return int64(a)
	case rank >= int64(m):
		return int64(b)
	case m == threeColors:
		return int64(half(a, b))
	case rank == 1:
		return int64(third(a, b))
	}
	return int64(third(b, a))
}
