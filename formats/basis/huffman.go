package basis

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/texelier/texelier/internal/huffman"
)

// bitWriter is the counterpart of stream.
type bitWriter struct {
	data    []byte
	pending uint64
	count   int
}

// put writes up to 32 bits.
func (w *bitWriter) put(value, width int) {
	w.pending |= uint64(value) << w.count
	for w.count += width; w.count >= 8; w.count -= 8 {
		w.data = append(w.data, byte(w.pending))
		w.pending >>= 8
	}
}

// number writes what stream.number reads.
func (w *bitWriter) number(value, width int) {
	for ; value>>width > 0; value >>= width {
		w.put(value&(1<<width-1)|1<<width, width+1)
	}
	w.put(value, width+1)
}

// bytes ends the stream.
func (w *bitWriter) bytes() []byte {
	w.put(0, -w.count&7)
	return w.data
}

// An alphabet first counts its symbols, and once it has been given codes it writes them.
type alphabet struct {
	counts  []int
	lengths []uint8
	codes   []uint16 // the first bit lowest
}

func newAlphabet(symbols int) *alphabet { return &alphabet{counts: make([]int, symbols)} }

func (a *alphabet) put(w *bitWriter, symbol int) {
	if a.codes == nil {
		a.counts[symbol]++
		return
	}
	w.put(int(a.codes[symbol]), int(a.lengths[symbol]))
}

// settle makes the canonical code for the counts.
func (a *alphabet) settle(longest int) {
	a.lengths = codeLengths(a.counts, longest)
	a.codes = make([]uint16, len(a.lengths))
	next := 0
	for length := 1; length <= longest; length++ {
		for symbol, l := range a.lengths {
			if int(l) == length {
				a.codes[symbol] = bits.Reverse16(uint16(next)) >> (16 - length)
				next++
			}
		}
		next *= 2
	}
}

// size returns the bits that the counted symbols take.
func (a *alphabet) size() (total int) {
	for symbol, length := range a.lengths {
		total += a.counts[symbol] * int(length)
	}
	return total
}

// codeLengths returns Huffman's lengths up to the last symbol that is used. There is at least one, since transcoders
// refuse an empty table.
func codeLengths(counts []int, longest int) []uint8 {
	var used []int
	for symbol, count := range counts {
		if count > 0 {
			used = append(used, symbol)
		}
	}
	if len(used) == 0 {
		return []uint8{1}
	}
	lengths := make([]uint8, used[len(used)-1]+1)
	slices.SortFunc(used, func(a, b int) int { return cmp.Or(counts[a]-counts[b], a-b) })
	ascending := make([]int, len(used))
	for i, symbol := range used {
		ascending[i] = counts[symbol]
	}
	for i, length := range huffman.Lengths(ascending, longest) {
		lengths[used[i]] = uint8(max(length, 1))
	}
	return lengths
}

// table settles an alphabet, and writes what stream.code reads.
func (w *bitWriter) table(a *alphabet) {
	const longestLengthCode = 7
	a.settle(longestCode)
	lengthCode := newAlphabet(len(lengthOrder))
	new(bitWriter).codedLengths(a.lengths, lengthCode)
	lengthCode.settle(longestLengthCode)
	var small [len(lengthOrder)]uint8
	copy(small[:], lengthCode.lengths)
	given := len(lengthOrder)
	for small[lengthOrder[given-1]] == 0 {
		given--
	}
	w.put(len(a.lengths), 14)
	w.put(given, 5)
	for _, symbol := range lengthOrder[:given] {
		w.put(int(small[symbol]), 3)
	}
	w.codedLengths(a.lengths, lengthCode)
}

func (w *bitWriter) codedLengths(lengths []uint8, code *alphabet) {
	for at := 0; at < len(lengths); {
		length := lengths[at]
		times := 1
		for at+times < len(lengths) && lengths[at+times] == length {
			times++
		}
		at += times
		if length > 0 {
			code.put(w, int(length))
			times--
		}
		for i, run := range slices.Backward(lengthRuns[:]) {
			for run.repeats == (length > 0) && times >= run.least {
				more := min(times-run.least, 1<<run.bits-1)
				code.put(w, longestCode+1+i)
				w.put(more, run.bits)
				times -= run.least + more
			}
		}
		for range times {
			code.put(w, int(length))
		}
	}
}
