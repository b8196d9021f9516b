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
	one := math.Float64bits(1)
	x := math.Float64frombits(uint64(int64(math.Float64bits(v)-one)/int64(n)) + one)
	for range 5 {
		power := x
		for range n - 2 {
			power *= x
		}
		x = (float64(float64(n-1)*x) + v/power) / float64(n)
	}
	return x
}

func decode(coded float64) float64 {
	if !(coded > codedKnee) || math.IsInf(coded, 1) {
		return coded / 12.92
	}
	base := (coded + 0.055) / 1.055
	return base * base * root(base*base, 5)
}

func encode(linear float64) float64 {
	if !(linear > linearKnee) || math.IsInf(linear, 1) {
		return linear * 12.92
	}
	third := root(linear, 3) // 1/2.4 is 1/3 + 1/12
	return float64(1.055*third*math.Sqrt(math.Sqrt(third))) - 0.055
}

// Inside 0..1 the curves are read off tables, to within 1e-7. Encoding's has as many steps in each octave.
const (
	steps       = 4096
	octaves     = 9
	octaveSteps = 10 // bits
	leastBits   = (127 - octaves) << 23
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
		table[i] = float32(encode(float64(math.Float32frombits(uint32(leastBits + i<<(23-octaveSteps))))))
	}
	return &table
})

// Decode returns the linear light of a coded value. The curve goes on past 1, and straight below 0.
func Decode(coded float32) float32 {
	if !(coded > codedKnee+1.0/steps && coded < 1) {
		return float32(decode(float64(coded)))
	}
	table, at := decodeSteps(), float32(coded*steps)
	i := int(at)
	return table[i] + float32((table[i+1]-table[i])*(at-float32(i)))
}

// Encode is the inverse of Decode.
func Encode(linear float32) float32 {
	const within = 1 << (23 - octaveSteps)
	if linear == 1 {
		return 1
	}
	if !(linear > linearKnee*1.001 && linear < 1) {
		return float32(encode(float64(linear)))
	}
	table, at := encodeSteps(), math.Float32bits(linear)-leastBits
	i := at / within
	return table[i] + float32((table[i+1]-table[i])*(float32(at%within)/within))
}

// DecodeColor decodes red, green and blue, and leaves alpha.
func DecodeColor(t [4]float32) [4]float32 {
	return [4]float32{Decode(t[0]), Decode(t[1]), Decode(t[2]), t[3]}
}

// EncodeColor encodes red, green and blue, and leaves alpha.
func EncodeColor(t [4]float32) [4]float32 {
	return [4]float32{Encode(t[0]), Encode(t[1]), Encode(t[2]), t[3]}
}
