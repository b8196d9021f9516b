package bc

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// bc7Variant is a mode, and for mode 4 which plane has the finer ranks, with what it takes to search it.
type bc7Variant struct {
	mode      bc7Mode
	number    uint8
	guess     lanes.Guess
	picks     int                   // how many choices are tried at most
	divisions [64]lanes.BC7Division // the partition or rotation of each score
	largest   [64]uint16            // the members of its largest subset
	unpack    func(*lanes.Batch, int)
	lines     []bc7LineSearch
	search    [2]lanes.Search // by plane: colour, then the lone channel of modes 4 and 5
	layout    lanes.BC7Mode
	pack      func(*lanes.BC7Mode, *lanes.BC7Blocks, int)
}

// bc7LineSearch is how to fit one plane of one subset.
type bc7LineSearch struct {
	lineKernels
	subset, plane, steps int
}

// lineKernels is the kernels for one kind of endpoints.
type lineKernels struct {
	lineUp      func(*lanes.Batch, *lanes.Line, int)
	fit, settle fitKernel
}

// bc7Plan is how hard to look, for opaque blocks or for the others.
type bc7Plan struct {
	variants []bc7Variant
	// A trial is listed if its guess is at most listFactor times the least,
	// and run if at most runFactor times the best cost.
	listFactor, runFactor float32
	everyVariant          bool // the likeliest trial of each is always run
	effort                effort

	// A quick plan scores the common partitions in two dimensions only, and trusts the least guess.
	quick      bool
	unpack     func(*lanes.Batch, int)
	shape      func(*lanes.Batch, *lanes.Shapes, *lanes.Points, int)
	halves     func(*lanes.Points, *lanes.Partitions, *lanes.Sums, *lanes.Scores, int)
	halvesList *lanes.Partitions
	thirdsList *lanes.Partitions // nil without modes of three subsets
}

const (
	mostVariants = 8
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

var (
	opaqueVariants      = []uint8{6, 1, 3, 5, 4, 4 | finerColor, 0, 2}
	translucentVariants = []uint8{6, 5, 4, 4 | finerColor, 7}

	fastPlans = sync.OnceValue(func() [2]*bc7Plan {
		plan := bc7Plan{listFactor: 1, runFactor: math.MaxFloat32, effort: effort{starts: 1, rounds: 1}, quick: true}
		return newPlans(plan, commonHalves(), 1, opaqueVariants[:4])
	})
	normalPlans = sync.OnceValue(func() [2]*bc7Plan {
		plan := bc7Plan{listFactor: 2.5, runFactor: 1.4, effort: effort{starts: 1, rounds: 2}}
		return newPlans(plan, counting(64), 3, opaqueVariants)
	})
	bestPlans = sync.OnceValue(func() [2]*bc7Plan {
		plan := bc7Plan{listFactor: 4, runFactor: 1.7, everyVariant: true, effort: effort{starts: 4, rounds: 2}}
		return newPlans(plan, counting(64), 5, opaqueVariants)
	})
)

// commonHalves returns the numbers of the partitions that a quick plan scores.
func commonHalves() (numbers []uint8) {
	for _, group := range lanes.CommonHalves() {
		for _, second := range group {
			number := slices.Index(subsetMembers[2][:], [3]uint16{^second, second})
			numbers = append(numbers, uint8(number))
		}
	}
	return numbers
}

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
	opaque, translucent := plan, plan
	opaque.unpack, translucent.unpack = lanes.UnpackRGB, lanes.Unpack
	if plan.quick {
		opaque.shape, translucent.shape = lanes.ShapeFlatRGB, lanes.ShapeFlatRGBA
	} else {
		opaque.shape, opaque.halves = lanes.ShapeRGB, lanes.HalvesRGB
		translucent.shape, translucent.halves = lanes.ShapeRGBA, lanes.HalvesRGBA
		opaque.halvesList = lanes.NewPartitions(subsetMembers[2][:])
		translucent.halvesList = opaque.halvesList
		opaque.thirdsList = lanes.NewPartitions(subsetMembers[3][:]) // those modes have no alpha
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
		for i, choice := range choices {
			anchors := partitionOf(variant.mode.subsets, choice).anchors()
			members := subsetMembers[variant.mode.subsets][choice]
			variant.divisions[i] = lanes.NewBC7Division(choice, members, [3]uint8(anchors[:]))
			variant.largest[i] = slices.MaxFunc(members[:], func(a, b uint16) int {
				return bits.OnesCount16(a) - bits.OnesCount16(b)
			})
		}
		variant.guess.Count = len(choices)
		variant.picks = min(picks, len(choices))
		variants = append(variants, variant)
	}
	return variants
}

// newVariant takes the number of a mode, with finerColor or without.
func newVariant(number uint8, opaque bool) bc7Variant {
	m := bc7Modes[number&7]
	v := bc7Variant{mode: m, number: number & 7, guess: guesses[number], layout: newLayout(number, opaque)}
	v.unpack = lanes.Unpack
	if opaque && m.rotation == 0 {
		v.unpack = lanes.UnpackRGB
	}
	kernels := m.colorKernels(opaque)
	color, alpha := int(m.color+m.parity), int(m.alpha+m.parity)
	var steps [2]int
	for plane, width := range v.layout.Widths {
		steps[plane] = max(1<<width-1, 1)
		v.search[plane] = lanes.NewSearch(lanes.Grid{
			Bits:  [4]int{color, color, color, alpha},
			Steps: steps[plane],
			Width: int(width),
			Unit:  64,
		})
	}
	for subset := range int(m.subsets) {
		v.lines = append(v.lines, bc7LineSearch{lineKernels: kernels, subset: subset, steps: steps[0]})
	}
	switch {
	case m.rotation != 0:
		kernels = lineKernels{lanes.LineAlpha, lanes.FitAlpha, lanes.SettleAlpha}
		v.lines = append(v.lines, bc7LineSearch{lineKernels: kernels, plane: 1, steps: steps[1]})
		v.pack = lanes.Bc7PackPlanes
	case m.subsets == 1:
		v.pack = lanes.Bc7PackWhole
	case m.subsets == 2:
		v.pack = lanes.Bc7PackHalves
	default:
		v.pack = lanes.Bc7PackThirds
	}
	return v
}

// colorKernels returns what fits the colour of a mode.
func (m *bc7Mode) colorKernels(opaque bool) lineKernels {
	switch {
	case m.parity == 0:
		return lineKernels{lanes.LineRGB, lanes.FitRGB, lanes.SettleRGB}
	case m.shared != 0:
		return lineKernels{lanes.LineRGB, lanes.FitSharedRGB, lanes.SettleSharedRGB}
	case m.alpha == 0:
		return lineKernels{lanes.LineRGB, lanes.FitParityRGB, lanes.SettleParityRGB}
	case opaque: // alpha is 255 only with both bits set
		return lineKernels{lanes.LineRGB, lanes.FitOddRGB, lanes.SettleOddRGB}
	}
	return lineKernels{lanes.LineRGBA, lanes.FitParityRGBA, lanes.SettleParityRGBA}
}

// newLayout describes a variant to the kernels that pack blocks.
func newLayout(number uint8, opaque bool) lanes.BC7Mode {
	m := bc7Modes[number&7]
	layout := lanes.BC7Mode{
		Header:       1 << (number & 7),
		HeaderBits:   uint32(number&7 + 1),
		ChoiceBits:   uint32(m.partition + m.rotation),
		Selector:     uint32(number / finerColor),
		SelectorBits: uint32(m.selector),
		Color:        uint32(m.color),
		Alpha:        uint32(m.alpha),
		Parity:       uint32(m.parity),
		Parities:     uint32(2*m.parity - m.shared),
		Widths:       [2]uint32{uint32(m.index), uint32(m.index2)},
	}
	if layout.Selector != 0 {
		layout.Widths = [2]uint32{uint32(m.index2), uint32(m.index)}
	}
	if opaque && m.parity != 0 { // alpha is not fitted
		layout.Opaque = 255 << 24
	}
	return layout
}
