package deflate

// A dynamic block begins with the widths of its codes, as runs in a third code (RFC 1951, 3.2.7).

// The symbols that stand for a run. Those below are a single width.
const (
	repeatLast = 16 + iota
	fewZeros
	manyZeros
	runSymbols
)

// runKinds has the least length of each kind of run, and how many bits are added to that.
var runKinds = [runSymbols]struct{ least, width int }{
	repeatLast: {least: 3, width: 2},
	fewZeros:   {least: 3, width: 3},
	manyZeros:  {least: 11, width: 7},
}

// runOrder is the order in which the third code's own widths are stored.
var runOrder = [runSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

const (
	leastLiterals, leastDistances, leastRunWidths = 257, 1, 4
	runWidthBits                                  = 3
)

type run struct{ symbol, extra uint8 }

type header struct {
	literals, distances, runWidths int // how many widths of each code are stored

	runs   [literalSymbols + distanceSymbols]run
	length int // of runs
	counts [runSymbols]uint32
	widths [runSymbols]uint8
}

func describe(a *alphabets) (h header) {
	h.literals = usedLength(a.literals[:], leastLiterals)
	h.distances = usedLength(a.distances[:], leastDistances)
	all := make([]uint8, 0, len(h.runs))
	all = append(all, a.literals[:h.literals]...)
	all = append(all, a.distances[:h.distances]...)
	for len(all) > 0 {
		length := 1
		for length < len(all) && all[length] == all[0] {
			length++
		}
		h.addEqual(all[0], length)
		all = all[length:]
	}
	fitWidths(h.widths[:], h.counts[:], 1<<runWidthBits-1)
	h.runWidths = runSymbols
	for h.runWidths > leastRunWidths && h.widths[runOrder[h.runWidths-1]] == 0 {
		h.runWidths--
	}
	return h
}

// usedLength leaves out the unused symbols at the end of a code.
func usedLength(widths []uint8, least int) int {
	length := len(widths)
	for length > least && widths[length-1] == 0 {
		length--
	}
	return length
}

// addEqual adds a number of equal widths.
func (h *header) addEqual(width uint8, count int) {
	if width == 0 {
		count = h.addRuns(manyZeros, count)
		count = h.addRuns(fewZeros, count)
	} else {
		h.add(run{symbol: width})
		count = h.addRuns(repeatLast, count-1)
	}
	for range count {
		h.add(run{symbol: width})
	}
}

// addRuns covers what it can of a count with one kind of run, and returns the rest.
func (h *header) addRuns(symbol uint8, count int) int {
	kind := runKinds[symbol]
	for count >= kind.least {
		extra := min(count-kind.least, 1<<kind.width-1)
		h.add(run{symbol, uint8(extra)})
		count -= kind.least + extra
	}
	return count
}

func (h *header) add(r run) {
	h.runs[h.length] = r
	h.length++
	h.counts[r.symbol]++
}

// size returns how many bits write takes.
func (h *header) size() int {
	size := 5 + 5 + 4 + runWidthBits*h.runWidths
	for symbol, count := range h.counts {
		size += int(count) * (int(h.widths[symbol]) + runKinds[symbol].width)
	}
	return size
}

func (h *header) write(w *bitWriter) {
	w.number(h.literals-leastLiterals, 5)
	w.number(h.distances-leastDistances, 5)
	w.number(h.runWidths-leastRunWidths, 4)
	for _, symbol := range runOrder[:h.runWidths] {
		w.number(int(h.widths[symbol]), runWidthBits)
	}
	var codes [runSymbols]code
	assignCodes(codes[:], h.widths[:])
	for _, r := range h.runs[:h.length] {
		w.write(codes[r.symbol].followedBy(int(r.extra), runKinds[r.symbol].width))
	}
}
