package bc

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// This file guesses what Deflate, the method of zip, will spend on a block. Deflate writes bytes that it has seen
// before as a match, which is a length and a distance, and the others as literals. Each takes fewer bits the more
// often it occurs. Other compressors of its family find the same matches.

const (
	zipWindow     = 32768
	zipReach      = zipWindow - 262 // zlib keeps the rest for looking ahead
	shortestMatch = 3
	shortReach    = 4096 // zlib takes the shortest match no farther than this
	longestMatch  = 20   // any longer costs about the same

	// A price is in 16ths of a bit.
	bit = 16
)

// A unit is the bytes that are chosen together: a block, or a half of one. One of 8 bytes has hi 0.
type unit struct{ lo, hi uint64 }

// word returns the four bytes from an offset.
func (u unit) word(offset uint8) uint32 {
	if offset >= 8 {
		return uint32(u.hi >> ((8*offset - 64) & 63))
	}
	return uint32(bitReader(u).skip(8 * offset).lo)
}

func (u unit) bytes() (b [16]byte) {
	binary.LittleEndian.PutUint64(b[:], u.lo)
	binary.LittleEndian.PutUint64(b[8:], u.hi)
	return b
}

// sameBytes has a bit for each byte that is equal.
func sameBytes(a, b uint64) uint32 {
	const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0102040810204080
	x := a ^ b
	zero := ^(x&low7 + low7 | x | low7)
	return uint32(zero >> 7 * gather >> 56)
}

type match struct{ length, distance int32 }

// A quote is how a unit would be zipped.
type quote struct {
	price    int32
	literals uint32 // a bit for each byte
	count    int32
	matches  [16 / shortestMatch]match // that begin in it
	open     match                     // that reaches its end, if any
}

// zipModel follows the units of some data as they are settled.
type zipModel struct {
	data []byte
	size int // of a unit
	at   int // where the next one goes

	open match // that reaches the end of the last unit
	// seen has, by the hash of some four bytes of a unit, the end of the last one that had them.
	seen [1 << 14]int32

	// Literals and lengths share one code. Distances have another, by their number of bits.
	symbols, symbolPrices     [256 + longestMatch + 1]int32
	distances, distancePrices [16]int32
}

// start takes the literals of the data as they are for a first guess.
func (z *zipModel) start(data []byte, size int) {
	const sample, literals, matches = 2048, 2, 16
	*z = zipModel{data: data, size: size}
	for i := range z.symbols {
		z.symbols[i] = literals
		if i >= 256+shortestMatch {
			z.symbols[i] = matches
		}
	}
	for i := range z.distances {
		z.distances[i] = matches
	}
	for _, b := range data[:min(sample, len(data))] {
		z.symbols[b]++
	}
	z.reprice()
}

func (z *zipModel) reprice() {
	setPrices(z.symbolPrices[:], z.symbols[:])
	setPrices(z.distancePrices[:], z.distances[:])
}

// setPrices also lets old counts fade, as Deflate starts a new code now and then.
func setPrices(prices, counts []int32) {
	const memory = 1 << 14
	var total int32
	for _, count := range counts {
		total += count
	}
	for i, count := range counts {
		prices[i] = max(log2(total)-log2(count), bit)
		if total > memory {
			counts[i] -= count / 4
		}
	}
}

// log2 returns the logarithm of a positive number as a price, in whole numbers so that all processors agree.
func log2(n int32) int32 {
	fractions := [16]int32{0, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 12, 13, 14, 15, 16}
	whole := bits.Len32(uint32(n)) - 1
	return int32(whole)*bit + fractions[n<<4>>whole&15]
}

func (z *zipModel) unitAt(at int) unit {
	u := unit{lo: binary.LittleEndian.Uint64(z.data[at:])}
	if z.size == 16 {
		u.hi = binary.LittleEndian.Uint64(z.data[at+8:])
	}
	return u
}

func (m match) symbol() int32 { return 256 + min(m.length, longestMatch) }
func (m match) class() int32  { return int32(bits.Len32(uint32(m.distance-1))) & 15 }

func (z *zipModel) matchPrice(m match) int32 {
	return z.symbolPrices[m.symbol()] + z.distancePrices[m.class()] + (m.class()-1)*bit
}

func (z *zipModel) slot(u unit, probe uint8) *int32 {
	const golden = 0x9e3779b1
	return &z.seen[(u.word(probe)+uint32(probe))*golden>>18]
}

// noSource is the source of a unit that borrows from none.
const noSource = -1

// quote prices a unit as the next one. It looks for matches in the unit at source, in the one that the open match
// runs into, and in the last ones that had the same four bytes at each probe.
func (z *zipModel) quote(q *quote, u unit, source int, probes []uint8) {
	q.price, q.count, q.open = 0, 0, match{}
	q.literals = 1<<z.size - 1
	if source != noSource {
		z.addMatches(q, u, source)
	}
	if z.open.length > 0 {
		z.addMatches(q, u, z.at-int(z.open.distance))
	}
	for _, probe := range probes {
		if q.literals>>probe&0b0110 != 0b0110 {
			continue
		}
		if end := int(*z.slot(u, probe)); end > 0 {
			z.addMatches(q, u, end-z.size)
		}
	}
	stored := u.bytes()
	for left := q.literals; left != 0; left &= left - 1 {
		q.price += z.symbolPrices[stored[bits.TrailingZeros32(left)&15]]
	}
}

// addMatches takes the runs of literals that an earlier unit has in the same places.
func (z *zipModel) addMatches(q *quote, u unit, source int) {
	distance := int32(z.at - source)
	if distance > zipReach {
		return
	}
	other := z.unitAt(source)
	same := sameBytes(u.lo, other.lo)
	if z.size == 16 {
		same |= sameBytes(u.hi, other.hi) << 8
	}
	same &= q.literals
	if same&1 != 0 && z.joins(source) {
		length := int32(bits.TrailingZeros32(^same))
		joined := match{z.open.length + length, distance}
		// Lengths past the longest look free, so a bit stands for their extra ones.
		q.price += z.matchPrice(joined) - z.matchPrice(z.open) + bit
		q.cover(joined, 0, length, z.size)
		same &= q.literals
	}
	for starts := same & (same >> 1) & (same >> 2); starts != 0; starts &= q.literals {
		start := int32(bits.TrailingZeros32(starts))
		m := match{int32(bits.TrailingZeros32(^(same >> start))), distance}
		if m.length == shortestMatch && distance > shortReach {
			starts &= starts - 1
			continue
		}
		q.price += z.matchPrice(m)
		q.matches[q.count] = m
		q.count++
		q.cover(m, start, m.length, z.size)
	}
}

// cover takes some bytes of a unit out of the literals.
func (q *quote) cover(m match, start, length int32, size int) {
	q.literals &^= (1<<length - 1) << start
	if int(start+length) == size {
		q.open = m
	}
}

// joins reports whether the bytes of the open match also lie before a source, so that one match serves for both.
func (z *zipModel) joins(source int) bool {
	length := int(z.open.length)
	if length == 0 || length > source {
		return false
	}
	if z.at-source == int(z.open.distance) {
		return true
	}
	return bytes.Equal(z.data[source-length:source], z.data[z.at-length:z.at])
}

// settle writes the next unit, and learns from its quote.
func (z *zipModel) settle(u unit, q *quote, probes []uint8) {
	const repriceEvery = 1024 // bytes
	binary.LittleEndian.PutUint64(z.data[z.at:], u.lo)
	if z.size == 16 {
		binary.LittleEndian.PutUint64(z.data[z.at+8:], u.hi)
	}
	for left := q.literals; left != 0; left &= left - 1 {
		z.symbols[z.data[z.at+bits.TrailingZeros32(left)]]++
	}
	for _, m := range q.matches[:q.count] {
		z.symbols[m.symbol()]++
		z.distances[m.class()]++
	}
	z.open = q.open
	z.at += z.size
	for _, probe := range probes {
		*z.slot(u, probe) = int32(z.at)
	}
	if z.at%repriceEvery == 0 {
		z.reprice()
	}
}
