// Package bc decodes and encodes the block-compressed formats BC1 to BC7, as the
// Khronos and Direct3D specifications define them.
//
// A block holds 4x4 texels in 8 bytes (BC1, BC4) or 16 bytes (the others). Any
// bytes of that length decode, and bytes past it are ignored. A slice that is
// too short is a mistake of the caller and panics.
//
// Values pass through as stored: nothing here applies a transfer function or
// multiplies by alpha. All functions are safe for concurrent use, and the
// encoders write the same bytes on every processor.
package bc

import "math"

// Texels is one 4x4 block, row by row, as straight RGBA.
type Texels [16][4]uint8

// Floats is one 4x4 block, row by row, as RGBA. The decoders set the colour
// channels that a format lacks to 0, and alpha to 1.
type Floats [16][4]float32

// Quality trades encoding time against error.
type Quality uint8

// In BC1 to BC5 without RDO, no block has more error at Best than at Normal, nor
// at Normal than at Fast. Other values act as Normal.
const (
	Normal Quality = iota
	Fast
	Best
)

// Options steers an encoder. The zero value is opaque and of Normal quality.
type Options struct {
	Quality Quality

	// AlphaThreshold is the alpha below which a texel of BC1 becomes transparent.
	// With 0 every texel is opaque. In BC3 and BC7, RDO moves no alpha across it.
	AlphaThreshold uint8

	// Weights is how much each channel's squared error counts in BC1 to BC3 and
	// BC7. Only their ratios matter, and zeros mean equally.
	Weights [4]float32

	// RDO, from 0 to 100, trades error for a smaller zipped size in all but BC6H.
	// With 0 each block depends on its own texels alone. Otherwise it may borrow
	// from the earlier blocks of the same call, so thousands at once zip best.
	// Blocks of one colour, and all that is said to be exact, stay as they are.
	RDO int
}

// heaviest is the greatest weight that the searches are given.
const heaviest = 24

// weights scales the weights to whole numbers from 1 to heaviest, whose products are exact.
func (o Options) weights() (whole [4]float32) {
	most := max(o.Weights[0], o.Weights[1], o.Weights[2], o.Weights[3])
	for c, w := range o.Weights {
		whole[c] = heaviest
		if most > 0 && most <= math.MaxFloat32 {
			whole[c] = max(float32(math.Round(float64(w/most)*heaviest)), 1)
		}
	}
	return whole
}

// pick returns the value that belongs to a quality.
func pick[T any](q Quality, fast, normal, best T) T {
	switch q {
	case Fast:
		return fast
	case Best:
		return best
	}
	return normal
}
