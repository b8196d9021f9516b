package etc

import (
	"math"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// solidMode is how a block of one colour is stored.
type solidMode uint8

const (
	solidTied solidMode = iota
	solidApart
	solidT
	solidPlanar
	solidHoled // tied, in the form for clear texels, where index 0 is the base itself
)

// solidWay is a mode, a table or a distance, and the index of every texel. Given those, the channels are independent.
type solidWay struct {
	mode        solidMode
	step, index uint32
	offset      int // what the index adds to the base
}

// solidCount is the number of ways: 8 steps of 4 indices in ETC1's two modes and of 2 in T, and 3 without offset.
const solidCount = 8*(4+4+2) + 3

// solidTable holds, for each value of a channel and each way, the best code and its squared error.
type solidTable struct {
	ways [solidCount]solidWay
	// Green has more bits in the planar mode, and so a table of its own.
	others, green [256]solidRow
}

type solidRow struct {
	codes  [solidCount]uint8
	errors [solidCount]uint16
}

var solids = sync.OnceValue(func() *solidTable {
	ways := []solidWay{{mode: solidPlanar}, {mode: solidT, index: 2}, {mode: solidHoled}}
	for step := range uint32(8) {
		small, large := intensities[step][0], intensities[step][1]
		for index, offset := range []int{small, large, -small, -large} {
			ways = append(ways, solidWay{solidTied, step, uint32(index), offset})
			ways = append(ways, solidWay{solidApart, step, uint32(index), offset})
		}
		ways = append(ways, solidWay{solidT, step, 1, distances[step]}, solidWay{solidT, step, 3, -distances[step]})
	}
	t := &solidTable{ways: [solidCount]solidWay(ways)}
	for v := range t.others {
		for i, way := range ways {
			bits := [...]int{solidTied: 5, solidApart: 4, solidT: 4, solidPlanar: 6, solidHoled: 5}[way.mode]
			t.others[v].fill(i, v, bits, way.offset)
		}
		t.green[v] = t.others[v]
		t.green[v].fill(0, v, 7, 0)
	}
	return t
})

// fill finds the code whose colour, once moved and clamped, is nearest to a value.
func (r *solidRow) fill(way, value, bits, offset int) {
	top := 1<<bits - 1
	near := int(clamp(value-offset)) * top / 255
	r.errors[way] = math.MaxUint16
	for code := max(near-1, 0); code <= min(near+1, top); code++ {
		miss := int(clamp(widen(code, bits)+offset)) - value
		if squared := uint16(miss * miss); squared < r.errors[way] {
			r.codes[way], r.errors[way] = uint8(code), squared
		}
	}
}

func (d dialect) allows(mode solidMode) bool {
	switch d {
	case etc1:
		return mode == solidTied || mode == solidApart
	case cutout:
		return mode != solidApart
	default:
		return mode != solidHoled
	}
}

// solidBlock returns the block of one colour that is nearest to a texel. H has no colour that T lacks.
func solidBlock(t Texel, d dialect, weights [3]float32) word {
	table := solids()
	r, g, b := &table.others[t[0]], &table.green[t[1]], &table.others[t[2]]
	wr, wg, wb := int(weights[0]), int(weights[1]), int(weights[2])
	best, least := 0, math.MaxInt
	for i := 0; i < solidCount && least > 0; i++ {
		sum := wr*int(r.errors[i]) + wg*int(g.errors[i]) + wb*int(b.errors[i])
		if sum < least && d.allows(table.ways[i].mode) {
			best, least = i, sum
		}
	}
	return table.ways[best].block([3]uint32{uint32(r.codes[best]), uint32(g.codes[best]), uint32(b.codes[best])})
}

func (s solidWay) block(code [3]uint32) word {
	const differential = 1 << (differentialBit - 32)
	indices := s.index>>1*0xffff0000 | s.index&1*0xffff
	bytes, tables := code[0]<<24|code[1]<<16|code[2]<<8, s.step<<5|s.step<<2
	switch s.mode {
	case solidTied:
		return join(bytes<<3|tables|differential, indices)
	case solidHoled:
		return join(bytes<<3, indices)
	case solidApart:
		return join(bytes<<4|bytes|tables, indices)
	case solidT:
		return join(lanes.ETCTWord(0, code[0]<<8|code[1]<<4|code[2], s.step)|differential, indices)
	default:
		return join(lanes.ETCPlanarWords(code, code, code))
	}
}
