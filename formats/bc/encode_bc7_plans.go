package bc

import "github.com/texelier/texelier/formats/internal/lanes"

// bc7Variant is a mode, and for mode 4 which plane has the finer ranks, with what it takes to search it.
type bc7Variant struct {
	mode             bc7Mode
	number, selector uint8
	guess            lanes.Guess
	opaque           bool      // alpha is not fitted
	picks            int       // how many choices are tried at most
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
	variants []bc7Variant
	// A trial is listed if its guess is at most listFactor times the least,
	// and run if at most runFactor times the best cost.
	listFactor, runFactor float32
	everyVariant          bool // the likeliest trial of each is always run
	effort                effort

	flat       bool // partitions are scored in two dimensions only, which is quicker
	thirds     bool // modes of three subsets are among the variants
	shape      func(*lanes.Batch, *lanes.Shapes, *lanes.Points)
	halves     func(*lanes.Points, *lanes.Partitions, *lanes.Sums, *lanes.Scores)
	halvesList *lanes.Partitions
}

const (
	mostVariants = 8
	mostPicks    = 5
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
	opaqueVariants      = []uint8{6, 1, 3, 5, 4, 4 | finerColor, 0, 2}
	translucentVariants = []uint8{6, 5, 4, 4 | finerColor, 7}

	fastPlans = newPlans(
		bc7Plan{listFactor: 1, runFactor: 1, effort: effort{starts: 1, rounds: 1}, flat: true},
		commonHalves, 1, opaqueVariants[:4])
	normalPlans = newPlans(
		bc7Plan{listFactor: 2.5, runFactor: 1.4, effort: effort{starts: 1, rounds: 2}, thirds: true},
		counting(64), 3, opaqueVariants)
	bestPlans = newPlans(
		bc7Plan{listFactor: 4, runFactor: 1.7, everyVariant: true, effort: effort{starts: 4, rounds: 2}, thirds: true},
		counting(64), 5, opaqueVariants)

	solidVariant = newVariant(5, false)
	allThirds    = lanes.NewPartitions(subsetMembers[3][:])
)

// counting returns the numbers from 0 up to count.
func counting(count uint8) (list []uint8) {
	for i := range count {
		list = append(list, i)
	}
	return list
}

// newPlans completes a plan for each queue, given the partitions into two to
// consider, how many choices to try in each variant, and the variants for opaque blocks.
func newPlans(plan bc7Plan, halves []uint8, picks int, opaqueNumbers []uint8) [2]*bc7Plan {
	var list [][3]uint16
	for _, p := range halves {
		list = append(list, subsetMembers[2][p])
	}
	plan.halvesList = lanes.NewPartitions(list)

	opaque, translucent := plan, plan
	translucent.thirds = false // those modes have no alpha
	if plan.flat {
		opaque.shape, opaque.halves = lanes.ShapeFlatRGB, lanes.HalvesFlat
		translucent.shape, translucent.halves = lanes.ShapeFlatRGBA, lanes.HalvesFlat
	} else {
		opaque.shape, opaque.halves = lanes.ShapeRGB, lanes.HalvesRGB
		translucent.shape, translucent.halves = lanes.ShapeRGBA, lanes.HalvesRGBA
	}
	opaque.variants = newVariants(opaqueNumbers, true, halves, picks)
	translucent.variants = newVariants(translucentVariants, false, halves, picks)
	return [2]*bc7Plan{opaqueQueue: &opaque, translucentQueue: &translucent}
}

func newVariants(numbers []uint8, opaque bool, halves []uint8, picks int) (variants []bc7Variant) {
	for _, number := range numbers {
		variant := newVariant(number, opaque)
		choices := halves
		if variant.mode.subsets != 2 {
			choices = counting(1 << (variant.mode.partition + variant.mode.rotation))
		}
		copy(variant.choices[:], choices)
		variant.guess.Count = len(choices)
		variant.picks = min(picks, len(choices))
		variants = append(variants, variant)
	}
	return variants
}

// newVariant takes the number of a mode, with finerColor or without.
func newVariant(number uint8, opaque bool) bc7Variant {
	m := bc7Modes[number&7]
	w := bc7Variant{
		mode:     m,
		number:   number & 7,
		selector: number / finerColor,
		guess:    guesses[number],
		members:  &subsetMembers[m.subsets],
		widths:   [2]uint8{m.index, m.index2},
		lineUp:   [2]func(*lanes.Batch, *lanes.Line){lanes.LineRGB, lanes.LineAlpha},
		fit:      [2]fitKernel{lanes.FitRGB, lanes.FitAlpha},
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
		w.search[plane] = lanes.NewSearch(lanes.Grid{
			Bits:     [4]int{color, color, color, alpha},
			Steps:    max(1<<width-1, 1),
			Width:    int(width),
			Unit:     64,
			Parities: parities,
		})
	}
	w.opaque = opaque && m.parity != 0
	return w
}
