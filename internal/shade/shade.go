// Package shade has the arithmetic on one colour that several layers need. A colour is red, green, blue and alpha.
// Products are rounded with float32, so that no processor fuses one with a sum and gets another result.
package shade

// Straight divides colour by alpha, unless that is 0.
func Straight(t [4]float32) [4]float32 {
	if a := t[3]; a > 0 {
		return [4]float32{t[0] / a, t[1] / a, t[2] / a, a}
	}
	return t
}

// Premultiplied multiplies colour by alpha.
func Premultiplied(t [4]float32) [4]float32 {
	return [4]float32{float32(t[0] * t[3]), float32(t[1] * t[3]), float32(t[2] * t[3]), t[3]}
}

// Luma weighs by BT.709, and leaves a grey exactly as it is.
func Luma(t [4]float32) float32 {
	if t[0] == t[1] && t[0] == t[2] {
		return t[0]
	}
	return float32(0.2126*t[0]) + float32(0.7152*t[1]) + float32(0.0722*t[2])
}
