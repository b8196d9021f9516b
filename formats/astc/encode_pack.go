package astc

import (
	"encoding/binary"
	"math"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// fitted is a trial with its endpoints and weights, as the numbers that a decoder makes of them.
type fitted struct {
	trial
	values  [mostValues]uint8
	weights [mostWeights]uint8
}

// take copies the best round of a lane.
func (f *fitted) take(t *trial, from *lanes.ASTCFit, lane int) {
	lane &= lanes.Width - 1
	f.trial = *t
	values := f.values[:0]
	for p := range t.partitions {
		best := &from.Part[p].Best
		f.modes[p] = uint8(best.Mode[lane])
		for i := range endMode(f.modes[p]).values() {
			values = append(values, uint8(best.Values[i%2][i/2][lane]))
		}
	}
	for w := range t.planes {
		weights := from.Plane[w].Best[:t.grid.Count]
		for i := range weights {
			f.weights[i*t.planes+w] = uint8(weights[i][lane])
		}
	}
}

func (b bits128) store(block []byte) {
	binary.LittleEndian.PutUint64(block, b.low)
	binary.LittleEndian.PutUint64(block[8:], b.high)
}

// with returns the bits with a field added, in a place that holds zeros.
func (b bits128) with(at int, field uint64) bits128 {
	if at >= 64 {
		return bits128{b.low, b.high | field<<uint(at-64)}
	}
	return bits128{b.low | field<<uint(at), b.high | field>>uint(64-at)}
}

// voidExtent returns a block of one colour that says nothing of its neighbours.
func voidExtent(t Texel) bits128 {
	const ldrHeader = math.MaxUint64 &^ 0x203
	b := bits128{low: ldrHeader}
	for c, v := range t {
		b.high |= uint64(v) * 0x101 << (16 * c)
	}
	return b
}

func (f *fitted) pack() bits128 {
	tables := writing()
	weights := f.weights[:f.grid.Count*f.planes]
	b := tables.weights[f.plan.weights].write(bits128{}, 0, weights).reversed()
	b = b.with(0, uint64(f.blockMode|(f.partitions-1)<<11))
	below := 128 - f.plan.weights.size(len(weights))
	if f.planes == 2 {
		b = b.with(below-2, uint64(f.second))
	}
	count, same := 0, true
	for _, mode := range f.modes[:f.partitions] {
		count += endMode(mode).values()
		same = same && mode == f.modes[0]
	}
	valuesAt := 29
	switch {
	case f.partitions == 1:
		b, valuesAt = b.with(13, uint64(f.modes[0])), 17
	case same:
		b = b.with(13, uint64(f.pattern.seed)).with(25, uint64(f.modes[0]))
	default:
		modes := f.mixedModes()
		b = b.with(13, uint64(f.pattern.seed)).with(23, modes&63).with(below-(3*f.partitions-4), modes>>6)
	}
	return tables.ends[f.endAlphabet()].write(b, valuesAt, f.values[:count])
}

// mixedModes returns the bits that give each partition a mode of its own. See layout.parseModes.
func (f *fitted) mixedModes() uint64 {
	class := min(f.size, 2) // the largest modes can be named only as the higher of two classes
	field := class + 1
	for p, mode := range f.modes[:f.partitions] {
		field |= (int(mode>>2) - class) << (2 + p)
		field |= int(mode&3) << (2 + f.partitions + 2*p)
	}
	return uint64(field)
}

// write adds a sequence that starts at a bit.
func (w *writer) write(b bits128, at int, values []uint8) bits128 {
	for len(values) > 0 {
		group := values[:min(w.count, len(values))]
		var word uint64
		var digits uint8
		for i, v := range group {
			word |= uint64(w.plain[v]) << (w.places[i%mostInGroup] & 63)
			digits += w.digit[v] * w.powers[i%mostInGroup]
		}
		b = b.with(at, word|w.codes[digits])
		at += w.bits
		values = values[len(group):]
	}
	return b
}
