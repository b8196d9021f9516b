package bc

import "github.com/texelier/texelier/formats/bc/internal/lanes"

// bc7Way is a mode, and for mode 4 which plane has the finer ranks, with what it takes to search it.
type bc7Way struct {
	mode             bc7Mode
	number, selector uint8
	guess            lanes.Guess
	opaque           bool // alpha is not fitted
	picks            int
	choices          [64]uint8 // the partition or rotation of each score
	members          *[64][3]uint16

	// By plane: colour, then the lone channel of modes 4 and 5.
	widths [2]uint8
	search [2]lanes.Search
	lineUp [2]func(*lanes.Batch, *lanes.Line)
	fit    [2]fitKernel
}

// bc7Plan is how hard to look, for opaque blocks or for the others.
type bc7Plan struct {
	ways []bc7Way
	// A trial is listed if its guess is at most doubt times the least, and run if at most hope times the best cost.
	doubt, hope float32
	everyWay    bool // the likeliest trial of each is always run
	effort      effort

	flat, thirds bool
	shape        func(*lanes.Batch, *lanes.Shapes, *lanes.Points)
	halves       func(*lanes.Points, *lanes.Partitions, *lanes.Sums, *lanes.Scores)
	halvesList   *lanes.Partitions
}

const (
	mostWays  = 8
	mostPicks = 5
	// finerColor marks mode 4 with three bits for the colour's ranks.
	finerColor = 8
)

// guesses is what each mode misses, as measured on photographs and game textures.
var guesses = map[uint8]lanes.Guess{
	0:              {Along: 0.0052, Floor: 270},
	1:              {Along: 0.006, Floor: 25},
	2:              {Along: 0.019, Floor: 137},
	3:              {Along: 0.032, Floor: 4.5},
	4:              {Along: 0.07, Alone: 0.014, Floor: 45},
	4 | finerColor: {Along: 0.014, Alone: 0.05, Floor: 63},
	5:              {Along: 0.05, Alone: 0.07, Floor: 6},
	6:              {Along: 0.0018, Floor: 7.3},
	7:              {Along: 0.02, Floor: 98},
}

// commonHalves are the partitions that serve most blocks.
var commonHalves = []uint8{13, 0, 1, 15, 14, 2, 9, 22, 20, 8, 6, 7, 10, 3, 19, 16}

var (
	opaqueWays      = []uint8{6, 1, 3, 5, 4, 4 | finerColor, 0, 2}
	translucentWays = []uint8{6, 5, 4, 4 | finerColor, 7}

	fastPlans   = newPlans(bc7Plan{doubt: 1, hope: 1, effort: effort{1, 1}, flat: true}, commonHalves, 1, opaqueWays[:4])
	normalPlans = newPlans(bc7Plan{doubt: 2.5, hope: 1.4, effort: effort{1, 2}, thirds: true}, counting(64), 3, opaqueWays)
	bestPlans   = newPlans(bc7Plan{doubt: 4, hope: 1.7, everyWay: true, effort: effort{4, 2}, thirds: true}, counting(64), 5, opaqueWays)

	solidWay  = newWay(5, false)
	allThirds = lanes.NewPartitions(subsetMembers[3][:])
)

func counting(count uint8) (list []uint8) {
	for i := range count {
		list = append(list, i)
	}
	return list
}

func newPlans(plan bc7Plan, halves []uint8, picks int, opaque []uint8) (plans [2]*bc7Plan) {
	var list [][3]uint16
	for _, p := range halves {
		list = append(list, subsetMembers[2][p])
	}
	plan.halvesList = lanes.NewPartitions(list)
	for i, numbers := range [][]uint8{opaque, translucentWays} {
		p := plan
		p.thirds = plan.thirds && i == 0
		p.shape = [...]func(*lanes.Batch, *lanes.Shapes, *lanes.Points){lanes.ShapeRGB, lanes.ShapeRGBA}[i]
		p.halves = [...]func(*lanes.Points, *lanes.Partitions, *lanes.Sums, *lanes.Scores){lanes.HalvesRGB, lanes.HalvesRGBA}[i]
		if p.flat {
			p.shape, p.halves = [...]func(*lanes.Batch, *lanes.Shapes, *lanes.Points){lanes.ShapeFlatRGB, lanes.ShapeFlatRGBA}[i], lanes.HalvesFlat
		}
		for _, number := range numbers {
			way, choices := newWay(number, i == 0), halves
			if way.mode.subsets != 2 {
				choices = counting(1 << (way.mode.partition + way.mode.rotation))
			}
			way.guess.Count, way.picks = copy(way.choices[:], choices), min(picks, len(choices))
			p.ways = append(p.ways, way)
		}
		plans[i] = &p
	}
	return plans
}

func newWay(number uint8, opaque bool) bc7Way {
	m := bc7Modes[number&7]
	w := bc7Way{
		mode: m, number: number & 7, selector: number / finerColor, guess: guesses[number], members: &subsetMembers[m.subsets],
		widths: [2]uint8{m.index, m.index2},
		lineUp: [2]func(*lanes.Batch, *lanes.Line){lanes.LineRGB, lanes.LineAlpha}, fit: [2]fitKernel{lanes.FitRGB, lanes.FitAlpha},
	}
	parities := lanes.AnyParity
	switch {
	case w.selector != 0:
		w.widths = [2]uint8{m.index2, m.index}
	case m.shared != 0:
		w.fit[0], parities = lanes.FitParityRGB, lanes.SameParity
	case m.parity != 0 && m.alpha == 0:
		w.fit[0] = lanes.FitParityRGB
	case m.parity != 0 && opaque: // alpha is 255 only with both bits set
		w.fit[0], parities = lanes.FitParityRGB, lanes.OddParity
	case m.parity != 0:
		w.lineUp[0], w.fit[0] = lanes.LineRGBA, lanes.FitParityRGBA
	}
	color, alpha := int(m.color+m.parity), int(m.alpha+m.parity)
	for plane, width := range w.widths {
		w.search[plane] = lanes.NewSearch(lanes.Grid{Bits: [4]int{color, color, color, alpha}, Steps: max(1<<width-1, 1), Width: int(width), Unit: 64, Parities: parities})
	}
	w.opaque = opaque && m.parity != 0
	return w
}
