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
	// digitCodes is by base, and the digits of a group as one number, the first lowest.
	digitCodes [6][243]uint8
	// These lead from what a value stands for to how it is stored.
	weightCodes [finestForWeights + 1][256]uint8
	endCodes    [finestForEnds + 1][256]uint8

	weightSteps [finestForWeights + 1]steps
	endSteps    [finestForEnds + 1]steps
}

var writing = sync.OnceValue(func() *writingTables {
	t := &writingTables{}
	for mode := range 1 << 11 {
		var l layout
		if l.parseGrid(bits128{low: uint64(mode)}) {
			t.blockModes[l.planes-1][l.across][l.down][l.weights] = uint16(mode)
		}
	}
	// The lowest code for some digits is kept, since a group that is cut short must have zeros in what is left out.
	for code := 255; code >= 0; code-- {
		t.digitCodes[3][digitsAsNumber(trits(code), 3)] = uint8(code)
		t.digitCodes[5][digitsAsNumber(quints(code&127), 5)] = uint8(code & 127)
	}
	for a := range finestForWeights + 1 {
		t.weightCodes[a], t.weightSteps[a] = invertValues(weightValues[a][:a.levels()])
	}
	for a := coarsestForEnds; a <= finestForEnds; a++ {
		t.endCodes[a], t.endSteps[a] = invertValues(endValues[a][:a.levels()])
	}
	return t
})

func digitsAsNumber(digits [5]int, base int) (number int) {
	for _, digit := range slices.Backward(digits[:]) {
		number = number*base + digit
	}
	return number
}

func invertValues(values []uint8) (codes [256]uint8, s steps) {
	for code, v := range values {
		codes[v] = uint8(code)
	}
	return codes, stepsOf(slices.Sorted(slices.Values(values)))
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
