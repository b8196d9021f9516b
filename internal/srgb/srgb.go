// Package srgb is the sRGB curve. Its results are the same on every processor:
// math.Pow's are not, and each product is rounded so that none is fused with a sum.
package srgb

import (
	"math"
	"sync"
)

const (
	codedKnee  = 0.04045
	linearKnee = codedKnee / 12.92
)

// root returns the nth root of a positive number by Newton's method.
func root(v float64, n int) float64 {
	// A float's bits are roughly its logarithm, so dividing them gives a first guess.
	one := math.Float64bits(1)
	logarithm := int64(math.Float64bits(v) - one)
	x := math.Float64frombits(uint64(logarithm/int64(n)) + one)
	for range 5 {
		power := x
		for range n - 2 {
			power *= x
		}
		x = (float64(float64(n-1)*x) + v/power) / float64(n)
	}
	return x
}

// The conditions below are negated so that a NaN takes the straight part.

func decode(coded float64) float64 {
	if !(coded > codedKnee) || math.IsInf(coded, 1) {
		return coded / 12.92
	}
	base := (coded + 0.055) / 1.055
	return base * base * root(base*base, 5) // 2.4 is 2 + 2/5
}

func encode(linear float64) float64 {
	if !(linear > linearKnee) || math.IsInf(linear, 1) {
		return linear * 12.92
	}
	third := root(linear, 3) // 1/2.4 is 1/3 + 1/12
	return float64(1.055*third*math.Sqrt(math.Sqrt(third))) - 0.055
}

// Inside 0..1 the curves are interpolated in tables, to within 1e-7. Decoding's steps are even. Encoding is steep
// near 0, so its table has as many steps in each octave, and is indexed by the top bits of the float.
const (
	steps       = 4096 // of the decoding table
	octaves     = 9    // below 1, which reaches past the knee
	octaveSteps = 10   // as a power of 2

	mantissaBits  = 23 // of a float32
	exponentBias  = 127
	leastBits     = (exponentBias - octaves) << mantissaBits // the first float of the encoding table
	floatsPerStep = 1 << (mantissaBits - octaveSteps)
)

var decodeSteps = sync.OnceValue(func() *[steps + 1]float32 {
	var table [steps + 1]float32
	for i := range table {
		table[i] = float32(decode(float64(i) / steps))
	}
	return &table
})

var encodeSteps = sync.OnceValue(func() *[octaves<<octaveSteps + 1]float32 {
	var table [octaves<<octaveSteps + 1]float32
	for i := range table {
		linear := math.Float32frombits(uint32(leastBits + i*floatsPerStep))
		table[i] = float32(encode(float64(linear)))
	}
	return &table
})

// Decode returns the linear light of a coded value. The curve goes on past 1, and straight below 0.
func Decode(coded float32) float32 {
	if !(coded > codedKnee+1.0/steps && coded < 1) {
		return float32(decode(float64(coded)))
	}
	table := decodeSteps()
	at := float32(coded * steps)
	i := int(at)
	return table[i] + float32((table[i+1]-table[i])*(at-float32(i)))
}

// Encode is the inverse of Decode.
func Encode(linear float32) float32 {
	if linear == 1 {
		return 1
	}
	if !(linear > linearKnee*1.001 && linear < 1) {
		return float32(encode(float64(linear)))
	}
	table := encodeSteps()
	at := math.Float32bits(linear) - leastBits
	i := at / floatsPerStep
	fraction := float32(at%floatsPerStep) / floatsPerStep
	return table[i] + float32((table[i+1]-table[i])*fraction)
}

// DecodeColor decodes red, green and blue, and leaves alpha.
func DecodeColor(t [4]float32) [4]float32 {
	return [4]float32{Decode(t[0]), Decode(t[1]), Decode(t[2]), t[3]}
}

// EncodeColor encodes red, green and blue, and leaves alpha.
func EncodeColor(t [4]float32) [4]float32 {
	return [4]float32{Encode(t[0]), Encode(t[1]), Encode(t[2]), t[3]}
}
