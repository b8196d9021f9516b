package bc

import (
	"math/bits"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// BC7's bits zip badly, but three ways of using it have one line, whose endpoints are worth borrowing: mode 6, and
// modes 4 and 5 with one alpha all over. The last two also have a run of bytes that hardly ever changes.

// A lineMode is where one of those keeps its ranks.
type lineMode struct {
	header uint8 // the first byte, or for mode 6 its lower seven bits
	width  uint8
	start  uint8 // the bit at which the ranks begin
}

var (
	mode4Line = lineMode{header: 0x90, width: 3, start: 81} // with the finer ranks for colour
	mode5Line = lineMode{header: 0x20, width: 2, start: 66}
	mode6Line = lineMode{header: 0x40, width: 4, start: 65}
)

// lineModeOf returns nil for a block in another mode, or with a rotation.
func lineModeOf(u unit) *lineMode {
	switch header := uint8(u.lo); {
	case header&0x7f == mode6Line.header:
		return &mode6Line
	case header == mode5Line.header:
		return &mode5Line
	case header == mode4Line.header:
		return &mode4Line
	}
	return nil
}

// rankBits marks the ranks in the upper half of a block.
func (m *lineMode) rankBits() uint64 { return lowBits(16*m.width-1) << (m.start - 64) }

var bc7Kind = &unitKind{
	size:     16,
	probes:   []uint8{0, 6, 12},
	search:   lanes.NewSearch(lanes.Grid{Steps: 15, Unit: 64}),
	worth:    44,
	flatCare: 32,
	line:     bc7Line,
	pick:     lanes.RdoPickLinesRGBA,
	measure:  lanes.RdoMeasureRGBA,
	rank:     lanes.RdoRankRGBA,
	plainer:  (*workspace).fitPlainer,
	decode: func(dst *Texels, u unit) {
		block := u.bytes()
		DecodeBC7(dst, block[:])
	},
	withRanks: func(u unit, ranks uint64) unit {
		m := lineModeOf(u)
		return unit{u.lo, u.hi&^m.rankBits() | partition{}.stored(ranks, m.width)<<(m.start-64)}
	},
}

// bc7Part leaves blocks of one colour exact.
func bc7Part(src []Texels, o Options) part {
	return part{
		kind:     bc7Kind,
		goal:     lanes.RDOGoal{Weights: o.weights(), Top: 255, Exact: 16, Threshold: float32(o.AlphaThreshold)},
		perError: colorWeight(o.weights()),
		texels: func(dst *Texels, block int) bool {
			*dst = src[block]
			return !dst.solid()
		},
	}
}

func bc7Line(u unit) (line lanes.RDOLine, ends, ranks unit, ok bool) {
	m := lineModeOf(u)
	if m == nil {
		return line, ends, ranks, false
	}
	number := uint8(bits.TrailingZeros8(m.header))
	mode := &bc7Modes[number]
	var colors [2]uint64
	mode.readEndpoints(colors[:], bitReader(u).skip(number+1+mode.rotation+mode.selector))
	stored := u.hi & m.rankBits()
	line = lanes.RDOLine{
		Low:   packLanes(colors[0] << 6),
		High:  packLanes(colors[1] << 6),
		Ranks: partition{}.indices(stored>>(m.start-64), m.width),
		Width: m.width,
	}
	oneLine := m == &mode6Line || line.Low>>24 == line.High>>24
	return line, unit{u.lo, u.hi ^ stored}, unit{hi: stored}, oneLine
}

// plainerFits has each block of a batch in each lineMode.
type plainerFits [lanes.Width][3]unit

var plainerVariants = sync.OnceValue(func() *[3]bc7Variant {
	return &[3]bc7Variant{newVariant(4|finerColor, false), newVariant(5, false), newVariant(6, false)}
})

func (w *workspace) fitPlainer(fits *plainerFits) {
	var alphas lanes.Words
	for lane := range alphas {
		w.line.Members[lane] = everyMember
		for i := range w.batch.Packed {
			alphas[lane] += w.batch.Packed[i][lane] >> 24
		}
	}
	variants := plainerVariants()
	for n := range variants {
		variant := &variants[n]
		line, p := &variant.lines[0], &w.packed
		w.bc7.search = variant.search
		if variant.number != 5 { // which has the line of mode 4
			line.lineUp(&w.batch, &w.line, lanes.Width)
		}
		w.fitLine(line.fit, &w.bc7.search[0], line.steps, effort{starts: 4, rounds: 2}, &p.Lines[0], lanes.Width)
		p.Lines[1], p.Divisions[0] = lanes.Fit{}, lanes.WideWords{}
		for lane := range fits {
			const opaqueSum = 16 * 255
			alpha := (alphas[lane]*(1<<variant.mode.alpha-1) + opaqueSum/2) / opaqueSum << 24
			p.Lines[1].Low[lane], p.Lines[1].High[lane] = alpha, alpha
		}
		variant.pack(&variant.layout, p, lanes.Width)
		for lane := range fits {
			fits[lane][n] = unit{
				lo: uint64(p.Bits[0][lane]) | uint64(p.Bits[1][lane])<<32,
				hi: uint64(p.Bits[2][lane]) | uint64(p.Bits[3][lane])<<32,
			}
		}
	}
}
