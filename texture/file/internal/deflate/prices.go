package deflate

// prices is how many bits each kind of token is expected to take, going by the block before.
// A short match is often dearer than its literals, above all in grey pictures and in noise.
type prices [kinds]uint8

// The most that a symbol is taken to cost. One that has been rare must get the chance to become common.
const dearestLiteral, dearestLength, dearestDistance = 13, 9, 6

// reluctance is added to each match, since taking it also makes the codes of the literals longer.
const reluctance = 1

func (p *prices) learn(a *alphabets) {
	price := func(width, most uint8) uint8 {
		if width == 0 {
			return most
		}
		return min(width, most)
	}
	for literal, width := range a.literals[:firstLength] {
		p[literal] = price(width, dearestLiteral)
	}
	for length := shortestMatch; length <= longestMatch; length++ {
		symbol, _, width := lengthSymbol(length)
		p[lengthToken(length)] = price(a.literals[symbol], dearestLength) + uint8(width) + reluctance
	}
	for symbol, width := range a.distances {
		p[firstDistance+symbol] = price(width, dearestDistance) + uint8(distanceWidth(symbol))
	}
}

func (p *prices) of(t token) int { return int(p[t.kind()]) }

func (p *prices) ofMatch(length int, distance token) int {
	return p.of(lengthToken(length)) + p.of(distance)
}

// ofWord returns the price of four literals.
func (p *prices) ofWord(word uint32) int {
	return int(p[uint8(word)]) + int(p[uint8(word>>8)]) + int(p[uint8(word>>16)]) + int(p[word>>24])
}

func (p *prices) ofLiterals(data []byte) (sum int) {
	for _, literal := range data {
		sum += int(p[literal])
	}
	return sum
}
