// Package bc decodes the block-compressed formats BC1 to BC7 and encodes BC1 to
// BC5, as the Khronos and Direct3D specifications define them.
//
// A block holds 4x4 texels in 8 bytes (BC1, BC4) or 16 bytes (the others). Any
// bytes of that length decode, and bytes past it are ignored. A slice that is
// too short is a mistake of the caller and panics.
//
// Values pass through as stored: nothing here applies a transfer function or
// multiplies by alpha. All functions are safe for concurrent use, and the
// encoders write the same bytes on every processor.
package bc

// Texels is one 4x4 block, row by row, as straight RGBA.
type Texels [16][4]uint8

// Floats is one 4x4 block, row by row, as RGBA. The decoders set the colour
// channels that a format lacks to 0, and alpha to 1.
type Floats [16][4]float32

// Quality trades encoding time against error.
type Quality uint8

// For any block, Best has no more squared error than Normal, and Normal no more
// than Fast. Other values act as Normal.
const (
	Normal Quality = iota
	Fast
	Best
)

// Options steers an encoder. The zero value is opaque and of Normal quality.
type Options struct {
	Quality Quality

	// AlphaThreshold applies to BC1 only: texels whose alpha is below it become
	// transparent. With 0 every texel is opaque.
	AlphaThreshold uint8
}
