package scanline

import (
	"encoding/binary"
	"slices"
)

// Adler is the checksum of RFC 1950.
type Adler uint32

// EmptyAdler is that of no bytes.
const EmptyAdler Adler = 1

// Add returns the checksum with more bytes.
func (a Adler) Add(data []byte) Adler {
	const modulus = 65521
	const longestRun = 4096 // whose sums fit 32 bits
	low, high := uint64(a&0xffff), uint64(a>>16)
	for run := range slices.Chunk(data, longestRun) {
		sum, weighted := sums(run)
		high = (high + low*uint64(len(run)) + weighted) % modulus
		low = (low + sum) % modulus
	}
	return Adler(high<<16 | low)
}

// sumsPlain returns the sum of some bytes, and the sum of each times its place from the end, the last being 1.
func sumsPlain(data []byte) (sum, weighted uint64) {
	// The top 16 bits of a product are the sum of four bytes, each times a word of the factor.
	const lowOfWords, ones = 0x00ff00ff00ff00ff, 0x0001000100010001
	const evenPlaces, oddPlaces = 0x0008000600040002, 0x0007000500030001
	for ; len(data) >= 8; data = data[8:] {
		v := binary.LittleEndian.Uint64(data)
		even, odd := v&lowOfWords, v>>8&lowOfWords
		weighted += 8*sum + (even*evenPlaces+odd*oddPlaces)>>48
		sum += (even + odd) * ones >> 48
	}
	for _, b := range data {
		sum += uint64(b)
		weighted += sum
	}
	return sum, weighted
}
