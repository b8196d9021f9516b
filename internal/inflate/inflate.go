// Package inflate decodes the deflate streams of RFC 1951.
//
// It is made for filtered photographs, which are a close mix of literals and very short matches. One look-up gives a
// literal together with the literal or the length after it (tables.go). Whatever is too rare for those tables, and
// the last bytes of the input, go one symbol at a time through the codes as the RFC defines them (code.go).
package inflate

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// ErrCorrupt marks data that is no deflate stream. One that ends too soon gives io.ErrUnexpectedEOF.
var ErrCorrupt = errors.New("damaged deflate stream")

func corrupt(what string) error { return fmt.Errorf("%w: %s", ErrCorrupt, what) }

const (
	historySize  = 32 << 10 // how far back a match may start
	outputSize   = historySize + 96<<10
	inputSize    = 32 << 10
	longestMatch = 258
	// longestStep is more input than any one step takes: a block's header has under 600 bytes.
	longestStep = 1 << 10
	// spill is room for copies that go by whole words.
	spill = 32
)

// place is where in a stream a Reader is.
type place uint8

const (
	betweenBlocks place = iota
	inStoredBlock
	inCodedBlock
)

// Reader inflates a stream. It must be Reset before use, and is large enough to be worth reusing.
type Reader struct {
	// All are arrays, so that the hot loop needs one register for them, and checks its bounds against constants.
	tokens    [1 << tokenBits]token
	distances [1 << distanceBits]distanceEntry
	input     [inputSize + longestStep]byte
	output    [outputSize + longestMatch + spill]byte

	literalCode, distanceCode code
	hasFixedCodes             bool

	progress
}

// progress is all that a Reader knows of one stream.
type progress struct {
	source  io.Reader
	drained bool // the source has ended
	filled  uint // bytes of input
	taken   uint // bits of input
	written uint // bytes of output
	given   uint // of those, to the caller

	place     place
	lastBlock bool
	storedLen uint // bytes that are left of a stored block
	err       error
}

// Reset starts on a stream. The Reader reads ahead in it; see After.
func (r *Reader) Reset(source io.Reader) { r.progress = progress{source: source} }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if r.given == r.written && r.err == nil {
		r.err = r.decode()
	}
	if r.given == r.written {
		return 0, r.err
	}
	n := copy(p, r.output[r.given:r.written])
	r.given += uint(n)
	return n, nil
}

// After fills p with the bytes that follow the stream, once Read has returned io.EOF. It returns how many there were.
func (r *Reader) After(p []byte) (int, error) {
	n := copy(p, r.input[(r.taken+7)/8:r.filled])
	more, err := io.ReadFull(r.source, p[n:])
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return n + more, err
}

// decode fills the output, all of which has been given out.
func (r *Reader) decode() error {
	if r.written > historySize {
		copy(r.output[:], r.output[r.written-historySize:r.written])
		r.written, r.given = historySize, historySize
	}
	for r.written < outputSize {
		if r.place == betweenBlocks && r.lastBlock {
			return io.EOF
		}
		if err := r.refill(); err != nil {
			return err
		}
		before := r.written
		err := r.step()
		if r.taken > 8*r.filled { // so the step went by bits that are not the stream's
			r.written, r.taken = before, 8*r.filled
			return io.ErrUnexpectedEOF
		}
		if err != nil {
			return err
		}
		if r.place == inCodedBlock {
			r.decodeCommon()
		}
	}
	return nil
}

// refill sees to it that the input holds any one step, or else all that is left.
func (r *Reader) refill() error {
	used := r.taken / 8
	if r.drained || r.filled-used >= longestStep {
		return nil
	}
	r.filled = uint(copy(r.input[:], r.input[used:r.filled]))
	r.taken %= 8
	for r.filled < longestStep && !r.drained {
		n, err := r.source.Read(r.input[r.filled:inputSize])
		r.filled += uint(n)
		r.drained = errors.Is(err, io.EOF)
		if err != nil && !r.drained {
			return err
		}
	}
	return nil
}

func (r *Reader) step() error {
	switch r.place {
	case inStoredBlock:
		return r.copyStored()
	case inCodedBlock:
		return r.decodeSymbol()
	}
	return r.readHeader()
}

// peek returns the next 57 bits or more, the first lowest.
func (r *Reader) peek() uint64 {
	return binary.LittleEndian.Uint64(r.input[r.taken/8:]) >> (r.taken % 8)
}

// take reads a number of some bits.
func (r *Reader) take(bits uint) uint {
	value := uint(r.peek() & (1<<bits - 1))
	r.taken += bits
	return value
}

// takeSymbol returns noSymbol for bits that the code has no word for.
func (r *Reader) takeSymbol(c *code) uint {
	symbol, bits := c.decode(r.peek())
	r.taken += bits
	return symbol
}

func (r *Reader) copyStored() error {
	from := r.input[r.taken/8 : r.filled]
	if len(from) == 0 && r.storedLen > 0 {
		return io.ErrUnexpectedEOF
	}
	n := uint(copy(r.output[r.written:min(r.written+r.storedLen, outputSize)], from))
	r.taken += 8 * n
	r.written += n
	r.storedLen -= n
	if r.storedLen == 0 {
		r.place = betweenBlocks
	}
	return nil
}

// decodeSymbol is the plain way through a coded block: one literal, one match, or the end.
func (r *Reader) decodeSymbol() error {
	symbol := r.takeSymbol(&r.literalCode)
	switch {
	case symbol < endOfBlock:
		r.output[r.written] = byte(symbol)
		r.written++
		return nil
	case symbol == endOfBlock:
		r.place = betweenBlocks
		return nil
	case symbol >= literalSymbols:
		return corrupt("a code is neither a literal nor a length")
	}
	length, extra := lengthOf(symbol)
	length += r.take(extra)

	symbol = r.takeSymbol(&r.distanceCode)
	if symbol >= distanceSymbols {
		return corrupt("a code is no distance")
	}
	distance, extra := distanceOf(symbol)
	distance += r.take(extra)
	if distance > r.written {
		return corrupt("a match starts before the data")
	}
	from, end := r.written-distance, r.written+length
	for r.written < end { // a match may run into itself
		r.written += uint(copy(r.output[r.written:end], r.output[from:r.written]))
	}
	return nil
}
