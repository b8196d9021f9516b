package formats

import (
	"encoding/binary"
	"math"

	"github.com/x448/float16"
)

const (
	halfMax   = 65504
	floatBias = 15 // of every float narrower than 32 bits
)

// floatValue reads a float field. Those of 10, 11 and 24 bits have no sign.
func floatValue(bits uint32, width int) float32 {
	switch width {
	case 32:
		return math.Float32frombits(bits)
	case 24:
		return unsignedFloatValue(bits, 20)
	case 16:
		return float16.Frombits(uint16(bits)).Float32()
	default: // a half float without its sign and lowest bits
		return float16.Frombits(uint16(bits << (15 - width))).Float32()
	}
}

// floatBits writes a float field. A finite value never becomes infinite.
func floatBits(v float32, width int) uint32 {
	switch width {
	case 32:
		return math.Float32bits(v)
	case 24:
		return unsignedFloatBits(v, 20, 1<<24-1)
	case 16:
		if !math.IsInf(float64(v), 0) {
			v = min(max(v, -halfMax), halfMax)
		}
		return uint32(float16.Fromfloat32(v).Bits())
	}
	const exponentBits = 5
	mantissa := width - exponentBits
	infinity := uint32(1<<exponentBits-1) << mantissa
	switch {
	case math.IsNaN(float64(v)):
		return infinity | 1
	case math.IsInf(float64(v), 1):
		return infinity
	}
	return unsignedFloatBits(v, mantissa, infinity-1)
}

func unsignedFloatValue(bits uint32, mantissa int) float32 {
	exponent, fraction := int(bits>>mantissa), bits&(1<<mantissa-1)
	if exponent > 0 {
		fraction |= 1 << mantissa
	}
	return float32(math.Ldexp(float64(fraction), max(exponent, 1)-floatBias-mantissa))
}

func unsignedFloatBits(v float32, mantissa int, most uint32) uint32 {
	if !(v > 0) { // NaN too
		return 0
	}
	finite := min(float64(v), math.MaxFloat32)
	_, exponent := math.Frexp(finite)
	exponent = max(exponent-1+floatBias, 1)
	// The leading one, and a rounding that overflows, carry into the exponent.
	fraction := uint64(math.RoundToEven(math.Ldexp(finite, mantissa+floatBias-exponent)))
	return uint32(min(uint64(exponent-1)<<mantissa+fraction, uint64(most)))
}

// R9G9B9E5 has a mantissa for each of red, green and blue, and one exponent above them.
const (
	sharedMantissa    = 9
	sharedMantissaMax = 1<<sharedMantissa - 1
	sharedExponentAt  = 3 * sharedMantissa
)

func decodeSharedExponent(texel []byte) RGBA {
	word := binary.LittleEndian.Uint32(texel)
	const float32Bias, float32Mantissa = 127, 23
	exponent := word>>sharedExponentAt + float32Bias - floatBias - sharedMantissa
	scale := math.Float32frombits(exponent << float32Mantissa)
	red := word & sharedMantissaMax
	green := word >> sharedMantissa & sharedMantissaMax
	blue := word >> (2 * sharedMantissa) & sharedMantissaMax
	return RGBA{float32(red) * scale, float32(green) * scale, float32(blue) * scale, 1}
}

func encodeSharedExponent(texel []byte, t RGBA) {
	const most = 511.0 / 512 * 65536
	var colour [3]float64
	for c := range colour {
		if t[c] > 0 {
			colour[c] = min(float64(t[c]), most)
		}
	}
	largest := max(colour[0], colour[1], colour[2])
	_, exponent := math.Frexp(max(largest, 0x1p-16))
	if math.Ldexp(largest, sharedMantissa-exponent) >= sharedMantissaMax+0.5 { // it would round up out of range
		exponent++
	}
	word := uint32(exponent+floatBias) << sharedExponentAt
	for c, v := range colour {
		word |= uint32(rounded(math.Ldexp(v, sharedMantissa-exponent), 0, sharedMantissaMax)) << (sharedMantissa * c)
	}
	binary.LittleEndian.PutUint32(texel, word)
}
