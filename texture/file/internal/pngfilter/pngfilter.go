// Package pngfilter chooses and applies the filter of each row of a PNG that is being written.
package pngfilter

import "encoding/binary"

// The filters that are tried, by their numbers in the file.
const (
	filterLeft  = 1
	filterAbove = 2
	filterPaeth = 4
)

// costs is the sum of the sizes of the differences that each filter leaves.
type costs struct{ left, above, paeth uint64 }

// Apply writes the number of the filter that leaves the smallest differences, and then those. So dst is a byte longer
// than the row. Above the first row lie zeros.
func Apply(dst, row, above []byte, texelBytes int) {
	out := dst[1:][:len(row)]
	var sum costs
	for i := range texelBytes { // the first texel has zeros to its left
		out[i] = row[i] - above[i]
		sum.add(row[i], 0, above[i], out[i])
	}
	rest := span{here: row[texelBytes:], left: row, above: above[texelBytes:], corner: above}
	tryPaeth(out[texelBytes:], rest, &sum)
	switch min(sum.left, sum.above, sum.paeth) {
	case sum.left:
		dst[0] = filterLeft
		copy(out, row[:texelBytes])
		subtract(out[texelBytes:], rest.here, rest.left)
	case sum.above:
		dst[0] = filterAbove
		subtract(out, row, above)
	default:
		dst[0] = filterPaeth
	}
}

// span is some bytes, and the three neighbours of each at the same index.
type span struct{ here, left, above, corner []byte }

func (s span) from(i int) span { return span{s.here[i:], s.left[i:], s.above[i:], s.corner[i:]} }

func (c *costs) add(here, left, above, fromPaeth byte) {
	c.left += sumSizes(uint64(here - left))
	c.above += sumSizes(uint64(here - above))
	c.paeth += sumSizes(uint64(fromPaeth))
}

// tryPaethPlain fills dst with the differences from Paeth's prediction, and adds the cost of each filter.
func tryPaethPlain(dst []byte, s span, sum *costs) {
	load := binary.LittleEndian.Uint64
	whole := len(dst) &^ (wordBytes - 1)
	for i := 0; i < whole; i += wordBytes {
		here, left, above, corner := load(s.here[i:]), load(s.left[i:]), load(s.above[i:]), load(s.corner[i:])
		if (here^left)|(here^above)|(here^corner) == 0 { // as in most of a drawn picture
			binary.LittleEndian.PutUint64(dst[i:], 0)
			continue
		}
		fromPaeth := minus(here, paeth(left, above, corner))
		binary.LittleEndian.PutUint64(dst[i:], fromPaeth)
		sum.left += sumSizes(minus(here, left))
		sum.above += sumSizes(minus(here, above))
		sum.paeth += sumSizes(fromPaeth)
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = s.here[i] - byte(paeth(uint64(s.left[i]), uint64(s.above[i]), uint64(s.corner[i])))
		sum.add(s.here[i], s.left[i], s.above[i], dst[i])
	}
}

// subtractPlain fills dst with a - b.
func subtractPlain(dst, a, b []byte) {
	load := binary.LittleEndian.Uint64
	whole := len(dst) &^ (wordBytes - 1)
	for i := 0; i < whole; i += wordBytes {
		binary.LittleEndian.PutUint64(dst[i:], minus(load(a[i:]), load(b[i:])))
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = a[i] - b[i]
	}
}
