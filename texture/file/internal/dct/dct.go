// Package dct undoes the 8x8 cosine transform that JPEG and OpenEXR's DWA share.
// Products are rounded with float32, so that no processor fuses one with a sum and gets another result.
package dct

// Side is the width and the height of a block, and Size the number of its values.
const (
	Side = 8
	Size = Side * Side
)

// Block is coefficients or samples, row by row.
type Block [Size]float32

// Zigzag gives the place in a block of each coefficient, in the order in which they are stored.
var Zigzag = [Size]uint8{
	0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4, 5,
	12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13, 6, 7, 14, 21, 28,
	35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51,
	58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63,
}

// Half the cosine of each sixteenth of pi. DWA takes pi as 3.14159, which is too near for a JPEG to show.
const (
	c1 = 0.4903927
	c2 = 0.4619398
	c3 = 0.4157349
	c4 = 0.3535536
	c5 = 0.2777855
	c6 = 0.1913422
	c7 = 0.09754573
)

// Invert turns coefficients into samples. The transform is orthonormal.
func (b *Block) Invert() {
	var turned Block
	invertRows(&turned, b)
	invertRows(b, &turned)
}

// invertRows transforms each row of src into a column of dst.
func invertRows(dst, src *Block) {
	for y := range Side {
		v := (*[Side]float32)(src[y*Side:])
		sum, difference := float32(c4*(v[0]+v[4])), float32(c4*(v[0]-v[4]))
		outer := float32(c2*v[2]) + float32(c6*v[6])
		inner := float32(c6*v[2]) - float32(c2*v[6])
		// Even frequencies are the same in both halves of the row, and odd ones opposite.
		even := [...]float32{sum + outer, difference + inner, difference - inner, sum - outer}
		odd := [...]float32{
			float32(c1*v[1]) + float32(c3*v[3]) + float32(c5*v[5]) + float32(c7*v[7]),
			float32(c3*v[1]) - float32(c7*v[3]) - float32(c1*v[5]) - float32(c5*v[7]),
			float32(c5*v[1]) - float32(c1*v[3]) + float32(c7*v[5]) + float32(c3*v[7]),
			float32(c7*v[1]) - float32(c5*v[3]) + float32(c3*v[5]) - float32(c1*v[7]),
		}
		for x := range even {
			dst[x*Side+y] = even[x] + odd[x]
			dst[(Side-1-x)*Side+y] = even[x] - odd[x]
		}
	}
}
