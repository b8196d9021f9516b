// Package srgb is the sRGB curve.
package srgb

import "math"

// Decode returns the linear light of a coded value. The curve goes on past 1, and straight below 0.
func Decode(coded float32) float32 {
	if coded <= 0.04045 {
		return coded / 12.92
	}
	return float32(math.Pow((float64(coded)+0.055)/1.055, 2.4))
}

// Encode is the inverse of Decode.
func Encode(linear float32) float32 {
	if linear <= 0.0031308 {
		return linear * 12.92
	}
	return float32(float64(1.055*math.Pow(float64(linear), 1/2.4)) - 0.055)
}

// DecodeColor decodes red, green and blue, and leaves alpha.
func DecodeColor(t [4]float32) [4]float32 {
	return [4]float32{Decode(t[0]), Decode(t[1]), Decode(t[2]), t[3]}
}

// EncodeColor encodes red, green and blue, and leaves alpha.
func EncodeColor(t [4]float32) [4]float32 {
	return [4]float32{Encode(t[0]), Encode(t[1]), Encode(t[2]), t[3]}
}
