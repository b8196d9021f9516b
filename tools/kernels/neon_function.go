package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/texelier/texelier/tools/kernels/neon"
)

// neonFunction is a function for arm64 that is written out by hand. It gives out each register once.
type neonFunction struct {
	*neon.File
	places   map[string]string // of the parameters
	generals []neon.R          // that are still free
	vectors  neon.V            // how many are taken
	pool     neon.R
}

// beginNEON starts a function whose parameters are words, and after them any float32s.
func beginNEON(file *neon.File, name, words string, floats ...string) *neonFunction {
	f := &neonFunction{File: file, places: map[string]string{}, generals: neon.Generals()}
	offset := 0
	place := func(parameters []string, size int) {
		for _, parameter := range parameters {
			f.places[parameter] = fmt.Sprintf("%s+%d(FP)", parameter, offset)
			offset += size
		}
	}
	place(strings.Split(words, ", "), 8)
	place(floats, 4)
	f.Begin(name, offset, 0)
	f.pool = f.general()
	f.PointAtConstants(f.pool)
	return f
}

func (f *neonFunction) end() { f.Line("RET") }

func (f *neonFunction) general() neon.R {
	r := f.generals[0]
	f.generals = f.generals[1:]
	return r
}

// row returns the first of some vector registers with consecutive numbers.
func (f *neonFunction) row(count neon.V) neon.V {
	const registers = 32
	f.vectors += count
	if f.vectors > registers {
		panic("a function needs more vector registers than there are")
	}
	return f.vectors - count
}

func (f *neonFunction) vector() neon.V { return f.row(1) }

// list names count registers from the first on, for the loads, stores and look-ups that take several.
func list(first, count neon.V, lanes string) string {
	var names []string
	for i := range count {
		names = append(names, fmt.Sprintf("%v.%s", first+i, lanes))
	}
	return "[" + strings.Join(names, ", ") + "]"
}

func (f *neonFunction) word(parameter string) neon.R {
	r := f.general()
	f.Line("MOVD %s, %v", f.places[parameter], r)
	return r
}

func (f *neonFunction) load(to neon.V, constant neon.Vector) {
	f.Line("FMOVQ %d(%v), %s", f.Constant(constant), f.pool, to.F())
}

// constant returns a register that holds two words, the lower first.
func (f *neonFunction) constant(low, high uint64) neon.V {
	v := f.vector()
	f.load(v, neon.Vector{low, high})
	return v
}

func (f *neonFunction) twice(word uint64) neon.V { return f.constant(word, word) }

func (f *neonFunction) floats(value float32) neon.V { return f.twice(floatPair(value, value)) }

func (f *neonFunction) doubles(value float64) neon.V { return f.twice(math.Float64bits(value)) }

// lookUp sets each byte to the one of a table that an index names, or to 0 if there is none.
func (f *neonFunction) lookUp(to, table, indices neon.V) {
	f.Line("VTBL %v.B16, [%v.B16], %v.B16", indices, table, to)
}

// repeat runs body count times, at least once.
func (f *neonFunction) repeat(label string, count neon.R, body func()) {
	f.Label(label)
	body()
	f.Line("SUBS $1, %v", count)
	f.Line("BGT %s", label)
}

// repeatOrSkip is repeat for a count that may be 0.
func (f *neonFunction) repeatOrSkip(label string, count neon.R, body func()) {
	f.Line("CBZ %v, %sDone", count, label)
	f.repeat(label, count, body)
	f.Label(label + "Done")
}
