package deflate

import "math/bits"

// Matches of a word and more are what a drawn picture is made of, so they get more care than a single texel does.

// matchLength returns how many bytes from a place on, up to end, are the same as some distance back.
func (m *matcher) matchLength(at, distance, end int) int {
	data, i := m.view(), at
	for ; i+wordBytes <= end; i += wordBytes {
		if differing := data.word(i) ^ data.word(i-distance); differing != 0 {
			return i - at + bits.TrailingZeros64(differing)/8
		}
	}
	for i < end && m.data[i] == m.data[i-distance] {
		i++
	}
	return i - at
}

// longest returns the best of a few matches, given the distance of one that holds a whole word.
func (m *matcher) longest(at, found, end int) (length, distance int) {
	const (
		runWorth = 4 // the bytes by which a run of one value may be shorter, since its distance is so cheap
		probes   = 2
	)
	data := m.view()
	length, distance = m.matchLength(at, found, end), found
	toBeat := length
	if data.word(at-1) == data.word(at) {
		if run := m.matchLength(at, 1, end); run+runWorth >= length {
			length, distance, toBeat = run, 1, run+runWorth
		}
	}
	// A longer match must share the word around the first byte that differs, so the table knows it by that word.
	for range probes {
		if at+length+2*wordBytes > end {
			break
		}
		probe := at + length - wordBytes + m.step
		probe -= m.intoTexel(probe)
		other := distanceTo(m.words[hashWord(data.word(probe))], probe)
		if other > at {
			break
		}
		longer := m.matchLength(at, other, end)
		if longer <= toBeat {
			break
		}
		length, distance, toBeat = longer, other, longer
	}
	return length, distance
}

// addLong adds a match that holds the word at a place, or if that is dearer one texel, and returns where it ends.
func (m *matcher) addLong(at, found, end int) int {
	const (
		worthTrimming    = 16 // bytes; a shorter match leaves the next texel whole
		alwaysCheaper    = 24
		rememberedTexels = 64 // at the end of a match
	)
	length, distance := m.longest(at, found, end)
	stop := at + length
	lastTexel := stop - m.intoTexel(stop)
	if length < worthTrimming && m.step != 3 {
		stop = lastTexel
	}
	taken := m.literalsThatMatch(at, distance)
	whole := m.data[at-taken : stop]
	match := distanceToken(distance)
	if len(whole) < alwaysCheaper && m.prices.ofLiterals(whole) <= m.prices.ofMatch(len(whole), match) {
		for i := range m.step {
			m.addLiteral(at + i)
		}
		return at + m.step
	}
	m.count -= taken
	m.addMatch(len(whole), match)
	m.remember(max(at+m.step, lastTexel-rememberedTexels*m.step), stop)
	return stop
}

// literalsThatMatch returns how many of the last tokens are literals that a match at a place can take over.
func (m *matcher) literalsThatMatch(at, distance int) (count int) {
	most := min(m.count, at-distance)
	for count < most && m.data[at-1-count] == m.data[at-1-count-distance] && m.tokens[m.count-1-count].isLiteral() {
		count++
	}
	return count
}

// addMatch adds a match of any length, in as many pieces as that takes.
func (m *matcher) addMatch(length int, distance token) {
	for length > 0 {
		piece := min(length, longestMatch)
		if rest := length - piece; rest > 0 && rest < shortestMatch {
			piece -= shortestMatch
		}
		m.tokens[m.count], m.tokens[m.count+1] = lengthToken(piece), distance
		m.count += 2
		length -= piece
	}
}
