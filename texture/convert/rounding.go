package convert

import (
	"math/bits"

	"github.com/texelier/texelier/internal/names"
)

// Rounding is a rule that a size is moved to the nearest value of. Halfway goes up.
type Rounding uint8

// The rules.
const (
	AnySize Rounding = iota
	PowerOfTwo
	MultipleOf4
)

var roundings = names.Table[Rounding]{What: "rounding", Entries: []names.Entry[Rounding]{
	{Value: AnySize, Name: "none"}, {Value: PowerOfTwo, Name: "pow2"}, {Value: MultipleOf4, Name: "mult4"},
}}

// ParseRounding reads what String writes, in any letter case.
func ParseRounding(text string) (Rounding, error) { return roundings.Parse(text) }

func (r Rounding) String() string { return roundings.Name(r) }

func (r Rounding) apply(size int) int {
	switch {
	case size < 1 || r == AnySize:
		return size
	case r == MultipleOf4:
		return max((size+2)/4*4, 4)
	}
	return 1 << bits.Len(uint(size*2/3)) // halfway between two powers is 3/2 of the lower
}
