package astc

import (
	"math"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// writingTables are the decoder's tables turned round.
type writingTables struct {
	// blockModes is by planes less one, the grid's width and height, and its alphabet. It is 0 where there is none.
	blockModes [2][lanes.ASTCSide + 1][lanes.ASTCSide + 1][finestForWeights + 1]uint16
	weights    [finestForWeights + 1]writer
	ends       [finestForEnds + 1]writer
}

var writing = sync.OnceValue(func() *writingTables {
	t := &writingTables{}
	for mode := range 1 << 11 {
		var l layout
		if l.parseGrid(bits128{low: uint64(mode)}) {
			t.blockModes[l.planes-1][l.across][l.down][l.weights] = uint16(mode)
		}
	}
	for a := range finestForWeights + 1 {
		t.weights[a] = a.writer(weightValues[a][:a.levels()])
	}
	for a := coarsestForEnds; a <= finestForEnds; a++ {
		t.ends[a] = a.writer(endValues[a][:a.levels()])
	}
	return t
})

// mostInGroup is how many values without digits are written at a time.
const mostInGroup = 8

// writer stores the values of one alphabet, a group at a time.
type writer struct {
	steps
	count, bits int // of a group
	// By what a value stands for: the plain bits and the digit that are stored.
	plain, digit [256]uint8
	// By the place in the group: where the plain bits go, and what the digit is worth.
	places, powers [mostInGroup]uint8
	// codes is the pieces of the code for a group's digits, in their places.
	codes [256]uint64
}

func (a alphabet) levels() int { return alphabets[a].base << alphabets[a].bits }

// writer turns round a list of what each stored value stands for.
func (a alphabet) writer(values []uint8) writer {
	coding := alphabets[a]
	pieces := codePieces[coding.base]
	if coding.base == 1 {
		pieces = make([]int, mostInGroup)
	}
	w := writer{steps: stepsOf(slices.Sorted(slices.Values(values))), count: len(pieces)}
	for stored, v := range values {
		w.plain[v], w.digit[v] = uint8(stored&(1<<coding.bits-1)), uint8(stored>>coding.bits)
	}
	power := 1
	for i, piece := range pieces {
		w.places[i], w.powers[i] = uint8(w.bits), uint8(power)
		w.bits += coding.bits + piece
		power *= coding.base
	}
	// The lowest code for some digits is kept, since a group that is cut short must have zeros in what is left out.
	for code := 1<<(w.bits-w.count*coding.bits) - 1; code > 0; code-- {
		digits := trits(code)
		if coding.base == 5 {
			digits = quints(code)
		}
		number, rest, placed := uint8(0), uint64(code), uint64(0)
		for i, piece := range pieces {
			number += uint8(digits[i]) * w.powers[i]
			placed |= rest & (1<<piece - 1) << (int(w.places[i]) + coding.bits)
			rest >>= piece
		}
		w.codes[number] = placed
	}
	return w
}

// steps is one lane of lanes.ASTCSteps.
type steps struct{ slope, offset, dip, inverse, shift, last float32 }

// stepsOf finds the line that, rounded down, gives the lower half of an alphabet's values with most room to spare.
// That saves the kernels a table. Only the 96 values for endpoints need a dip.
func stepsOf(values []uint8) steps {
	const one = 1024
	half := values[:(len(values)+1)/2]
	even := one * int(values[len(values)-1]) / (len(values) - 1)
	if len(half) == 1 {
		return steps{slope: float32(even) / one}
	}
	var best steps
	for dip, widest := 0, 0; widest == 0; dip += one / 16 {
		for slope := even - one; slope <= even+one; slope++ {
			least, most := 0, math.MaxInt
			for rank, v := range half {
				rest := int(v)*one - rank*slope + rank/3*dip
				least, most = max(least, rest), min(most, rest+one)
			}
			if most-least > widest {
				widest = most - least
				offset, mean := (least+most)/2, float32(slope-dip/3)
				best = steps{
					slope: float32(slope) / one, offset: float32(offset) / one, dip: float32(dip) / one,
					inverse: one / mean, shift: float32(one/2-offset-dip/3) / mean, last: float32(len(half) - 1),
				}
			}
		}
	}
	return best
}

func (s *steps) load(to *lanes.ASTCSteps, lane int) {
	lane &= lanes.Width - 1
	to.Slope[lane], to.Offset[lane], to.Dip[lane] = s.slope, s.offset, s.dip
	to.Inverse[lane], to.Shift[lane], to.Last[lane] = s.inverse, s.shift, s.last
}
