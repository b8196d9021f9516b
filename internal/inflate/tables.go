package inflate

import "encoding/binary"

// How many bits of input index each table.
const (
	tokenBits    = 11
	distanceBits = 10
)

// token is what some bits of input start with: one or two literals, a length, or a literal and then a length.
// It is 0 where they start with anything else. From its lowest byte up, it has the bits that it takes, the first
// literal, the second literal or the length above leastMatch, and then hasLength and the count of literals.
// So the sum of a first literal and a second part is the token of both.
type token uint32

const (
	firstShift  = 8
	secondShift = 16
	countShift  = 30

	hasLength  token = 1 << 24
	oneLiteral token = 1 << countShift
)

func (t token) bits() uint { return uint(t & 63) }

// distanceEntry has, from its lowest byte up, the bits of a word with its extra bits, those of the word alone, and the
// least distance. It is 0 for a word that is too long or must not be used.
type distanceEntry uint32

// spread sets every entry of a table whose index starts with some bits.
func spread[T any](table []T, bits, length uint, entry T) {
	for i := bits; i < uint(len(table)); i += 1 << length {
		table[i] = entry
	}
}

func (r *Reader) fillTokens() {
	clear(r.tokens[:])
	var seconds [len(r.tokens) / 2]token // what may follow a literal, which takes a bit or more
	r.literalCode.eachWord(tokenBits, func(w word) {
		switch {
		case w.symbol < endOfBlock:
			spread(seconds[:], w.bits, w.length, token(w.length|w.symbol<<secondShift)|oneLiteral)
		case w.symbol > endOfBlock && w.symbol < literalSymbols:
			least, extra := lengthOf(w.symbol)
			length := w.length + extra
			for more := uint(0); more < 1<<extra && length <= tokenBits; more++ {
				t := token(length|(least+more-leastMatch)<<secondShift) | hasLength
				spread(r.tokens[:], w.bits|more<<w.length, length, t)
				spread(seconds[:], w.bits|more<<w.length, length, t)
			}
		}
	})
	r.literalCode.eachWord(tokenBits, func(w word) {
		if w.symbol >= endOfBlock {
			return
		}
		first := token(w.length|w.symbol<<firstShift) | oneLiteral
		room := tokenBits - w.length
		for rest, second := range seconds[:1<<room] {
			if second.bits() > room {
				second = 0
			}
			r.tokens[w.bits|uint(rest)<<w.length] = first + second
		}
	})
}

func (r *Reader) fillDistances() {
	clear(r.distances[:])
	r.distanceCode.eachWord(distanceBits, func(w word) {
		if w.symbol < distanceSymbols {
			least, extra := distanceOf(w.symbol)
			spread(r.distances[:], w.bits, w.length, distanceEntry(w.length+extra|w.length<<8|least<<16))
		}
	})
}

// decodeCommon goes on through a coded block as far as the tables take it, and the input and the output allow.
// It stops before anything that is wrong. It calls nothing, so that its variables stay in registers.
func (r *Reader) decodeCommon() {
	const wordSize = 8
	// The buffer has the next bits, of which count or more are valid. The byte at next comes after count of them.
	buffer := r.peek()
	count := 56 - r.taken%8
	next := r.taken/8 + 7
	out := r.written
	t := r.tokens[buffer%(1<<tokenBits)]
	for next+wordSize <= r.filled && out < outputSize && t != 0 {
		// A round takes at most 34 of 56 bits, so the next token is looked up without waiting for this.
		buffer |= binary.LittleEndian.Uint64(r.input[next:next+wordSize:next+wordSize]) << (count & 63)
		next += (63 - count) / 8
		count |= 56

		binary.LittleEndian.PutUint16(r.output[out:out+2:out+2], uint16(t>>firstShift))
		rest := buffer >> t.bits()
		if t&hasLength == 0 {
			out += uint(t >> countShift)
			buffer, count = rest, count-t.bits()
			t = r.tokens[buffer%(1<<tokenBits)]
			continue
		}

		entry := r.distances[rest%(1<<distanceBits)]
		distance := uint(entry>>16) + uint(rest&(1<<(entry&63)-1)>>(entry>>8&63))
		to := out + uint(t>>countShift)
		if entry == 0 || distance > to {
			break
		}
		out = to + uint(uint8(t>>secondShift)) + leastMatch
		buffer, count = rest>>(entry&63), count-t.bits()-uint(entry&63)
		t = r.tokens[buffer%(1<<tokenBits)]

		if distance < wordSize {
			run := &repeats[distance]
			pattern := r.word(to-distance) & run.mask * run.factor
			for ; to < out; to += run.step {
				r.setWord(to, pattern)
			}
			continue
		}
		for ; to < out; to += wordSize {
			r.setWord(to, r.word(to-distance))
		}
	}
	r.taken, r.written = 8*next-count, out
}

func (r *Reader) word(at uint) uint64 { return binary.LittleEndian.Uint64(r.output[at : at+8 : at+8]) }

func (r *Reader) setWord(at uint, word uint64) {
	binary.LittleEndian.PutUint64(r.output[at:at+8:at+8], word)
}

// repeats has, for a run of under 8 bytes, the factor that fills a word with it, and the bytes of its whole repeats.
var repeats = [8]struct {
	mask, factor uint64
	step         uint
}{
	1: {1<<8 - 1, 0x0101010101010101, 8},
	2: {1<<16 - 1, 0x0001000100010001, 8},
	3: {1<<24 - 1, 0x0001000001000001, 6},
	4: {1<<32 - 1, 0x0000000100000001, 8},
	5: {1<<40 - 1, 0x0000010000000001, 5},
	6: {1<<48 - 1, 0x0001000000000001, 6},
	7: {1<<56 - 1, 0x0100000000000001, 7},
}
