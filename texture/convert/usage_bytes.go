package convert

import (
	"math"

	"github.com/texelier/texelier/formats"
)

// addBytes is add for a format whose values are whole 255ths, and many times as quick. Its sums are the very same:
// each term is a multiple of 2^-31, so a float64 holds the sum of a band's exactly, in any order.
func (u *usage) addBytes(texels []formats.RGBA8, top bool) {
	var values [256]float32
	for i := range values {
		values[i] = float32(i) / math.MaxUint8
	}
	u.count += float64(len(texels))
	u.addByteValues(texels, &values, top)
	for _, c := range []formats.Channel{formats.Red, formats.Blue, formats.Alpha} {
		sum, most := differences(texels, &values, c, formats.Green)
		u.fromGreen[c] += sum
		u.mostFromGreen[c] = max(u.mostFromGreen[c], most)
	}
	_, mostTint := differences(texels, &values, formats.Red, formats.Blue)
	u.mostTint = max(u.mostTint, mostTint)
	if u.vectors == nil {
		return
	}
	for i, v := range values {
		values[i] = v + v - 1
	}
	x, y, z := u.axes[0], u.axes[1], u.axes[2]
	for i := range texels {
		t := &texels[i]
		u.addNormal(values[t[x]], values[t[y]], values[t[z]])
	}
}

// addByteValues takes what depends on one channel alone from a histogram.
func (u *usage) addByteValues(texels []formats.RGBA8, values *[256]float32, top bool) {
	var counts [4][256]int32
	for i := range texels {
		t := &texels[i]
		counts[0][t[0]]++
		counts[1][t[1]]++
		counts[2][t[2]]++
		counts[3][t[3]]++
	}
	for c := range formats.Alpha + 1 {
		for i, v := range values {
			if counts[c][i] == 0 {
				continue
			}
			u.low[c], u.high[c] = min(u.low[c], v), max(u.high[c], v)
			u.sum[c] += float64(counts[c][i]) * float64(v)
			u.softAlpha = u.softAlpha || top && c == formats.Alpha && v != 0 && v != 1
		}
	}
}

// differences returns how far two channels are apart, in all and at most.
func differences(texels []formats.RGBA8, values *[256]float32, a, b formats.Channel) (sum float64, most float32) {
	const signBit = 1 << 31
	var mostBits uint32 // which are in the order of positive floats
	for i := range texels {
		t := &texels[i]
		bits := math.Float32bits(values[t[a&3]]-values[t[b&3]]) &^ signBit
		mostBits = max(mostBits, bits)
		sum += float64(math.Float32frombits(bits))
	}
	return sum, math.Float32frombits(mostBits)
}
