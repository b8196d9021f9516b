// Package lanes holds the searches of the block encoders, which work on eight or sixteen blocks side by side.
//
// An encoder gathers a Batch and calls Unpack. To fit endpoints, it lines up some of each block's texels (line.go), and
// then lets ranks and endpoints follow from each other (fit.go, endpoints.go). To choose a mode and a partition before
// fitting, it scores the blocks' shapes (shapes.go, partitions.go) and picks among the scores (picks.go). BC7's blocks
// are also packed here (bc7_pack.go). A single channel has its own search (channel.go).
//
// Each kernel is written for one block, its lane, in a subset of Go that tools/kernels also compiles to assembly.
// So that every processor gives the same bits, a bare product must be exact; any other goes through mul.
// No value may be NaN or infinite, nor be rounded from beyond 1<<22 unless it is then clamped.
// After a change here, run `make generate`.
package lanes

import "math"

// Width is the number of blocks that a kernel works on.
const Width = 8

// Wide is that number for a kernel marked as wide. The others may use the first half of its vectors.
const Wide = 16

// lane is which of the blocks a kernel is working on.
type lane int

// Floats is a number for each lane.
type Floats [Width]float32

// Words is 32 bits for each lane.
type Words [Width]uint32

// Ints is a signed whole number for each lane.
type Ints [Width]int32

// WideFloats is Floats for a wide kernel.
type WideFloats [Wide]float32

// WideWords is Words for a wide kernel.
type WideWords [Wide]uint32

const (
	huge = 1e30
	tiny = 1e-6
)

var hugeCosts = WideFloats{
	huge, huge, huge, huge, huge, huge, huge, huge,
	huge, huge, huge, huge, huge, huge, huge, huge,
}

// mul rounds a product, so that it is not fused with a sum.
func mul(a, b float32) float32 { return float32(a * b) }

func round(v float32) float32 { return float32(math.RoundToEven(float64(v))) }
func floor(v float32) float32 { return float32(math.Floor(float64(v))) }
func sqrt(v float32) float32  { return float32(math.Sqrt(float64(v))) }
func abs(v float32) float32   { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
func bitsOf(v float32) int32  { return int32(math.Float32bits(v)) }

func clamp(v, low, high float32) float32 { return min(max(v, low), high) }

// channels is a set of channels, red lowest. Each kernel names a constant one, and pays for no others.
type channels int

const (
	twoChannels channels = 0b0011
	rgb         channels = 0b0111
	alpha       channels = 0b1000
	rgba        channels = 0b1111
)

func (c channels) has(channel int) bool { return c&(1<<channel) != 0 }

// colors is a colour for each lane.
type colors [4]Floats

func (c *colors) at(use channels, l lane) vec {
	return vec{c[0][l], c[1][l], c[2][l], c[3][l]}.only(use)
}

func (c *colors) set(v vec, use channels, l lane) {
	parts := v.array()
	for i := range 4 {
		if use.has(i) {
			c[i][l] = parts[i]
		}
	}
}

// wideColors is colors for a wide kernel.
type wideColors [4]WideFloats

func (c *wideColors) at(use channels, l lane) vec {
	return vec{c[0][l], c[1][l], c[2][l], c[3][l]}.only(use)
}

func (c *wideColors) set(v vec, use channels, l lane) {
	if use.has(0) {
		c[0][l], c[1][l] = v.r, v.g
	}
	if use.has(2) {
		c[2][l] = v.b
	}
	if use.has(3) {
		c[3][l] = v.a
	}
}

// Batch is sixteen blocks.
type Batch struct {
	// Packed is the texels, red in the lowest byte.
	Packed [16]WideWords
	// Rotation is 0, or 1 more than the channel that trades places with alpha.
	Rotation WideWords

	texels  [16]wideColors
	weights wideColors

	// Weights is how much each channel's squared error counts: whole numbers from 1 to 32.
	Weights [4]float32
}

// unpack prepares a batch for the other kernels.
//
//lanes:wide
func unpack(b *Batch, l lane) {
	shifts := [4]uint32{0, 8, 16, 24}
	weights := b.Weights
	for c := range 3 {
		if b.Rotation[l] == uint32(c+1) {
			shifts[c], shifts[3] = 24, uint32(8*c)
			weights[c], weights[3] = b.Weights[3], b.Weights[c]
		}
	}
	b.weights.set(vecOf(weights), rgba, l)
	for i := range 16 {
		packed := b.Packed[i][l]
		for c := range 4 {
			b.texels[i][c][l] = float32(packed >> shifts[c] & 0xff)
		}
	}
}

// unpackRGB is unpack for colour alone, without a rotation.
//
//lanes:wide
func unpackRGB(b *Batch, l lane) {
	b.weights.set(vecOf(b.Weights), rgb, l)
	for i := range 16 {
		packed := b.Packed[i][l]
		for c := range 3 {
			b.texels[i][c][l] = float32(packed >> (8 * c) & 0xff)
		}
	}
}
