package inflate

import "math"

// The types of block.
const (
	storedBlock = iota
	fixedBlock
	dynamicBlock
)

func (r *Reader) readHeader() error {
	r.lastBlock = r.take(1) == 1
	switch r.take(2) {
	case storedBlock:
		r.taken = (r.taken + 7) / 8 * 8
		r.place = inStoredBlock
		r.storedLen = r.take(16)
		if complement := r.take(16); r.storedLen^complement != math.MaxUint16 {
			return corrupt("the two lengths of a stored block differ")
		}
		return nil
	case fixedBlock:
		r.place = inCodedBlock
		return r.useFixedCodes()
	case dynamicBlock:
		r.place = inCodedBlock
		return r.readCodes()
	}
	return corrupt("a block has the reserved type")
}

// useFixedCodes takes those of section 3.2.6.
func (r *Reader) useFixedCodes() error {
	if r.hasFixedCodes {
		return nil
	}
	const literals, distances = literalSymbols + unusedSymbols, distanceSymbols + unusedSymbols
	lengths := make([]uint8, 0, literals+distances)
	for _, run := range []struct {
		until  int
		length uint8
	}{{144, 8}, {256, 9}, {280, 7}, {literals, 8}, {literals + distances, 5}} {
		for len(lengths) < run.until {
			lengths = append(lengths, run.length)
		}
	}
	err := r.useCodes(lengths[:literals], lengths[literals:])
	r.hasFixedCodes = err == nil
	return err
}

func (r *Reader) useCodes(literals, distances []uint8) error {
	r.hasFixedCodes = false
	if err := r.literalCode.assign(literals); err != nil {
		return err
	}
	if err := r.distanceCode.assign(distances); err != nil {
		return err
	}
	r.fillTokens()
	r.fillDistances()
	return nil
}

// lengthOrder is that in which a header gives the code of the other codes' lengths.
var lengthOrder = [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// readCodes reads the header of section 3.2.7.
func (r *Reader) readCodes() error {
	literals := r.take(5) + endOfBlock + 1
	distances := r.take(5) + 1
	given := r.take(4) + 4
	if literals > literalSymbols || distances > distanceSymbols {
		return corrupt("a block has too many codes")
	}
	var ofLengths [len(lengthOrder)]uint8
	for _, symbol := range lengthOrder[:given] {
		ofLengths[symbol] = uint8(r.take(3))
	}
	var lengthCode code
	if err := lengthCode.assign(ofLengths[:]); err != nil {
		return err
	}
	lengths := make([]uint8, literalSymbols+distanceSymbols)[:literals+distances]
	if err := r.readLengths(lengths, &lengthCode); err != nil {
		return err
	}
	return r.useCodes(lengths[:literals], lengths[literals:])
}

func (r *Reader) readLengths(lengths []uint8, lengthCode *code) error {
	const repeatLast, fewZeros, manyZeros = 16, 17, 18
	for at := 0; at < len(lengths); {
		var length uint8
		var times uint
		switch symbol := r.takeSymbol(lengthCode); {
		case symbol <= longestWord:
			length, times = uint8(symbol), 1
		case symbol == repeatLast && at > 0:
			length, times = lengths[at-1], 3+r.take(2)
		case symbol == fewZeros:
			times = 3 + r.take(3)
		case symbol == manyZeros:
			times = 11 + r.take(7)
		default:
			return corrupt("a block's header has a bad length")
		}
		if int(times) > len(lengths)-at {
			return corrupt("a block's header has too many lengths")
		}
		for range times {
			lengths[at] = length
			at++
		}
	}
	return nil
}
