package deflate

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

const (
	hashBits  = 14
	wordBytes = 8

	// A block ends once it has blockTokens. The last scan and the long match after it add too few to pass mostTokens.
	blockTokens = 32 << 10
	scanBytes   = 4 << 10
	longBytes   = 1 << 20
	mostTokens  = 64 << 10
)

// matcher turns a band into tokens. It looks for matches only where a texel begins.
type matcher struct {
	data     []byte
	rowBytes int
	step     int // the bytes of a texel, or of half a large one
	rowStart int // of the row that is being parsed

	prices prices
	// The low 16 bits of where a texel, and a whole word, with each hash was last seen.
	texels, words [1 << hashBits]uint16

	tokens [mostTokens + 4]token
	count  int
}

// view is a band's data without bounds checks, for the loops that load several words for each texel.
type view struct{ first unsafe.Pointer }

func (m *matcher) view() view { return view{unsafe.Pointer(unsafe.SliceData(m.data))} }

func (v view) word(at int) uint64 {
	return binary.LittleEndian.Uint64((*[wordBytes]byte)(unsafe.Add(v.first, at))[:])
}

func hashWord(word uint64) uint64   { return word * 0x9e3779b97f4a7c15 >> (64 - hashBits) }
func hashTexel(texel uint32) uint32 { return texel * 0x9e3779b1 >> (32 - hashBits) }

// distanceTo returns how far back an entry of a table lies. A stale one gives some other distance within the window,
// which does no harm since every match is verified. It never leads out of the data: the tables start as zeros, and get
// only places before any that is looked up later.
func distanceTo(entry uint16, at int) int { return (at-int(entry)-1)&(Window-1) + 1 }

// begin fills the tables from a band's history, and learns the first prices.
func (m *matcher) begin(b Band) {
	m.data, m.rowBytes, m.step = b.Data, b.RowBytes, b.TexelBytes
	if m.step > 4 {
		m.step /= 2
	}
	fixed := fixedAlphabets()
	m.prices.learn(&fixed)
	m.forget()
	if b.History > 0 {
		m.rehearse(max(b.History-Window, 0), b.History)
		return
	}
	m.rehearse(0, min(len(b.Data), Window/2))
	m.forget()
}

// rehearse parses some data only to learn from it.
func (m *matcher) rehearse(at, end int) {
	const lesson, telling = 8 << 10, 2 << 10 // tokens
	for at < end {
		var tokens []token
		tokens, at = m.parse(at, end, lesson)
		if len(tokens) >= telling {
			symbols := takeCensus(tokens)
			fitted := symbols.fitted()
			m.prices.learn(&fitted)
		}
	}
}

func (m *matcher) forget() {
	clear(m.texels[:])
	clear(m.words[:])
}

// texelMask selects the bytes of a word that a short match must have.
func (m *matcher) texelMask() uint32 {
	if m.step == 3 {
		return 1<<24 - 1
	}
	return 1<<32 - 1
}

// intoTexel returns how far a place lies past the start of its texel. It is not before the row that is being parsed.
func (m *matcher) intoTexel(at int) int {
	column := uint(at - m.rowStart)
	if column >= uint(m.rowBytes) {
		column %= uint(m.rowBytes)
	}
	column = max(column, 1) - 1 // the filter's byte
	if m.step == 3 {
		return int(column % 3)
	}
	return int(column) & (m.step - 1)
}

func (m *matcher) addLiteral(at int) {
	m.tokens[m.count] = token(m.data[at])
	m.count++
}

// parse returns the tokens from a place up to end, or up to where there are about limit of them, and that place.
func (m *matcher) parse(at, end, limit int) ([]token, int) {
	m.count = 0
	m.rowStart = at - at%m.rowBytes
	for at < end && m.count < limit {
		for at-m.rowStart >= m.rowBytes {
			m.rowStart += m.rowBytes
		}
		stop := min(m.rowStart+m.rowBytes, end-wordBytes, at+scanBytes)
		if at == m.rowStart || at >= stop || m.intoTexel(at) != 0 {
			m.addLiteral(at)
			at++
			continue
		}
		var distance int
		if m.step < shortestMatch {
			at, distance = m.scanNarrow(at, stop)
		} else {
			at, distance = m.scanWide(at, stop)
		}
		if distance != 0 {
			at = m.addLong(at, distance, min(end, at+longBytes))
		}
	}
	return m.tokens[:m.count], at
}

// scanWide makes each texel of three or four bytes either literals or a match of its own, up to stop.
// It returns early, with a distance, where a whole word has been seen before.
func (m *matcher) scanWide(at, stop int) (next, distance int) {
	data, count, mask := m.view(), m.count, m.texelMask()
	length := lengthToken(m.step)
	threshold := m.prices.of(length) + (4-m.step)*m.prices.of(0)
	for ; at < stop; at += m.step {
		word := data.word(at)
		texel := uint32(word) & mask
		near := distanceTo(m.texels[hashTexel(texel)], at)
		m.texels[hashTexel(texel)] = uint16(at)
		far := distanceTo(m.words[hashWord(word)], at)
		m.words[hashWord(word)] = uint16(at)
		if data.word(at-far) == word {
			m.count = count
			return at, far
		}

		// In a photograph this choice is a toss-up, so it is made without a branch.
		match := distanceToken(near)
		saving := m.prices.ofWord(texel) - threshold - m.prices.of(match)
		if uint32(data.word(at-near))&mask != texel {
			saving = 0
		}
		taken := token(int32(-saving) >> 31) // all ones or none
		first, second := token(uint8(word)), token(uint8(word>>8))
		out := (*[4]token)(m.tokens[count&(mostTokens-1):])
		out[0] = first ^ (first^length)&taken
		out[1] = second ^ (second^match)&taken
		out[2] = token(uint8(word >> 16))
		out[3] = token(uint8(word >> 24))
		count += m.step - (m.step-2)&int(taken)
	}
	m.count = count
	return at, 0
}

// scanNarrow is scanWide for texels of one or two bytes, of which a match takes several.
func (m *matcher) scanNarrow(at, stop int) (next, distance int) {
	const patience = 16 // bytes without a match, after which it looks only at every fourth
	data, count := m.view(), m.count
	stride, hurry := m.step, at+patience
	for at < stop {
		word := data.word(at)
		near := distanceTo(m.texels[hashTexel(uint32(word))], at)
		m.texels[hashTexel(uint32(word))] = uint16(at)
		far := distanceTo(m.words[hashWord(word)], at)
		m.words[hashWord(word)] = uint16(at)
		if data.word(at-far) == word {
			m.count = count
			return at, far
		}

		length := bits.TrailingZeros64(data.word(at-near)^word) / 8 &^ (m.step - 1)
		match := distanceToken(near)
		saving := m.prices.ofWord(uint32(word))*length/4 - m.prices.ofMatch(length, match)
		out := (*[4]token)(m.tokens[count&(mostTokens-1):])
		if (saving-1)|(length-4) >= 0 { // neither is negative: one rare branch in place of two toss-ups
			out[0], out[1] = lengthToken(length), match
			count += 2
			m.remember(at+m.step, at+length)
			at += length
			stride, hurry = m.step, at+patience
			continue
		}
		out[0], out[1] = token(uint8(word)), token(uint8(word>>8))
		out[2], out[3] = token(uint8(word>>16)), token(uint8(word>>24))
		if at >= hurry {
			stride = len(out)
		}
		count += stride
		at += stride
	}
	m.count = count
	return at, 0
}

// remember enters the texels that begin between two places into the tables.
func (m *matcher) remember(from, to int) {
	data, mask := m.view(), m.texelMask()
	to = min(to, len(m.data)-wordBytes)
	for at := from; at < to; at += m.step {
		word := data.word(at)
		m.words[hashWord(word)] = uint16(at)
		m.texels[hashTexel(uint32(word)&mask)] = uint16(at)
	}
}
