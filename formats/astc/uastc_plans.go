package astc

import (
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

const (
	uastcMostVariants = 9
	uastcMostPicks    = 4
)

// uastcPatternList is one of the sets of patterns that modes choose from.
type uastcPatternList int

const (
	uastcHalves uastcPatternList = iota
	uastcMerged
	uastcThirds
	uastcPatternLists
)

// uastcTraits is what the encoder knows of a mode beyond its layout.
type uastcTraits struct {
	// guess is what it misses, as measured on photographs and game textures.
	guess lanes.Guess
	// handicap is added to its error, for what it loses when it is transcoded to BC7.
	handicap float32
	list     uastcPatternList
}

// uastcModeTraits is by the number of a mode.
var uastcModeTraits = [...]uastcTraits{
	0:  {guess: lanes.Guess{Along: 0.002, Floor: 5.4}},
	1:  {guess: lanes.Guess{Along: 0.035, Floor: 3}},
	2:  {guess: lanes.Guess{Along: 0.0045, Floor: 560}, handicap: 8},
	3:  {guess: lanes.Guess{Along: 0.021, Floor: 1000}, handicap: 50, list: uastcThirds},
	4:  {guess: lanes.Guess{Along: 0.04, Floor: 80}},
	5:  {guess: lanes.Guess{Along: 0.007, Floor: 4}},
	6:  {guess: lanes.Guess{Along: 0.075, Alone: 0.06, Floor: 6}},
	7:  {guess: lanes.Guess{Along: 0.048, Floor: 98}, handicap: 50, list: uastcMerged},
	9:  {guess: lanes.Guess{Along: 0.034, Floor: 820}, handicap: 30},
	10: {guess: lanes.Guess{Along: 0.0037, Floor: 50}},
	11: {guess: lanes.Guess{Along: 0.05, Alone: 0.054, Floor: 60}},
	12: {guess: lanes.Guess{Along: 0.011, Floor: 7}},
	13: {guess: lanes.Guess{Along: 0.19, Alone: 0.19, Floor: 3}},
	14: {guess: lanes.Guess{Along: 0.055, Floor: 4}},
	15: {guess: lanes.Guess{Along: 0.004, Floor: 1}},
	16: {guess: lanes.Guess{Along: 0.047, Floor: 3.4}, handicap: 30},
	17: {guess: lanes.Guess{Along: 0.062, Alone: 0.04, Floor: 1.6}},
	18: {guess: lanes.Guess{Along: 0.00084, Floor: 56}, handicap: 10},
}

// uastcLineKernels is how to fit one line of a block.
type uastcLineKernels struct {
	lineUp func(*lanes.Batch, *lanes.Line, int)
	fit    func(*lanes.Batch, *lanes.Line, *lanes.UastcSearch, *lanes.UastcFit, int)
}

// uastcVariant is a mode with what it takes to search and to pack it.
type uastcVariant struct {
	*uastcMode
	uastcTraits
	steps     int     // the highest rank of a weight
	extraBits float32 // that its blocks zip to, beyond those of the smallest mode
	picks     int     // how many choices are tried at most
	choices   []uint8 // the pattern or lone channel of each score
	patterns  []uastcPattern
	lines     []uastcLineKernels
	search    lanes.UastcSearch
	ends      uastcEndCoding
}

// uastcScorer scores a list of patterns.
type uastcScorer struct {
	score    func(*lanes.Points, *lanes.Partitions, *lanes.Sums, *lanes.Scores, int)
	patterns *lanes.Partitions
}

// uastcPlan is what to try on one kind of block.
type uastcPlan struct {
	variants   []uastcVariant
	listFactor float32
	thorough   bool
	shape      func(*lanes.Batch, *lanes.Shapes, *lanes.Points, int)
	scorers    [uastcPatternLists]uastcScorer
}

// uastcEffort is how hard a quality looks.
type uastcEffort struct {
	modes [uastcKinds][]int
	// A trial is listed if its guess is at most its kind's factor times the least,
	// and run if at most runFactor times the best cost.
	listFactors [uastcKinds]float32
	runFactor   float32
	// For the kinds from this one up, the likeliest trial of every mode is run. They have fewer modes, and are more
	// often drawings, whose few exact values defy the guesses.
	thoroughFrom          uastcKind
	flat                  bool // the common halves alone are scored, in two dimensions
	picks, starts, rounds int
	lines                 int // that RDO remembers

	etc     *lanes.UastcETCSearch
	layouts int // how many of ETC1's are tried
	eac     lanes.UastcEACSearch
	bc1     lanes.Search

	plans [uastcKinds]uastcPlan
}

// uastcCommonHalves are the patterns that serve most blocks.
var uastcCommonHalves = []uint8{13, 0, 1, 15, 14, 2, 9, 21, 19, 8, 6, 7, 10, 3, 18, 16}

// uastcEveryMode has first the modes that win most often.
var uastcEveryMode = [uastcKinds][]int{
	0:                            {0, 6, 4, 5, 18, 7, 2, 1, 3},
	uastcTranslucent:             {12, 11, 10, 9, 13, 14},
	uastcGrey:                    {15, 18, 16, 5, 4, 2, 1},
	uastcGrey | uastcTranslucent: {15, 17, 16, 12, 13, 14},
}

var (
	uastcFastEffort = sync.OnceValue(func() *uastcEffort {
		return uastcEffort{
			modes: [uastcKinds][]int{
				0:                            {0, 6, 4, 5, 18, 2, 1},
				uastcTranslucent:             {12, 11, 10, 9, 13},
				uastcGrey:                    {15, 18, 16, 1},
				uastcGrey | uastcTranslucent: {15, 17, 16},
			},
			listFactors: [...]float32{1, 1.5, 1, 1}, runFactor: 1.1, thoroughFrom: uastcGrey, flat: true,
			picks: 1, starts: 1, rounds: 2, lines: 128,
			etc: newUastcETCSearch([]uint32{0, 26}), layouts: 1,
			eac: newUastcEACSearch([]uint32{0, 1, 2, 4, 6, 9, 11, 13, 14, 15}, 2),
		}.planned()
	})
	uastcNormalEffort = sync.OnceValue(func() *uastcEffort {
		return uastcEffort{
			modes:       uastcEveryMode,
			listFactors: [...]float32{3.5, 3.5, 3.5, 3.5}, runFactor: 1.8,
			thoroughFrom: uastcTranslucent, picks: 2, starts: 3, rounds: 2, lines: 512,
			etc: newUastcETCSearch(uastcCounting[uint32](32)), layouts: 10,
			eac: newUastcEACSearch(uastcCounting[uint32](16), 3),
		}.planned()
	})
	uastcBestEffort = sync.OnceValue(func() *uastcEffort {
		return uastcEffort{
			modes:       uastcEveryMode,
			listFactors: [...]float32{3.5, 3.5, 3.5, 3.5}, runFactor: 1.8,
			thoroughFrom: 0, picks: uastcMostPicks, starts: 9, rounds: 2,
			lines: lanes.UastcMostLines,
			etc:   newUastcETCSearch(uastcCounting[uint32](32)), layouts: 24,
			eac: newUastcEACSearch(uastcCounting[uint32](16), 4),
		}.planned()
	})
)

func uastcEffortOf(q Quality) *uastcEffort {
	switch q {
	case Fast:
		return uastcFastEffort()
	case Best:
		return uastcBestEffort()
	}
	return uastcNormalEffort()
}

// uastcCounting returns the numbers from 0 up to count.
func uastcCounting[T uint8 | uint32](count int) (list []T) {
	for i := range count {
		list = append(list, T(i))
	}
	return list
}

// planned completes an effort.
func (e uastcEffort) planned() *uastcEffort {
	e.bc1 = lanes.NewSearch(lanes.Grid{Bits: [4]int{5, 6, 5}, Steps: 3, Width: 2, Unit: 3})
	for kind := range uastcKinds {
		plan := &e.plans[kind]
		shape, halves := lanes.ShapeRGB, lanes.HalvesRGB
		switch translucent := kind&uastcTranslucent != 0; {
		case e.flat && translucent:
			shape, halves = lanes.ShapeFlatRGBA, lanes.HalvesFlat
		case e.flat:
			shape, halves = lanes.ShapeFlatRGB, lanes.HalvesFlat
		case translucent:
			shape, halves = lanes.ShapeRGBA, lanes.HalvesRGBA
		}
		plan.shape, plan.listFactor, plan.thorough = shape, e.listFactors[kind], kind >= e.thoroughFrom
		for _, number := range e.modes[kind] {
			v := e.newVariant(number)
			plan.variants = append(plan.variants, v)
			switch v.partitions {
			case 2:
				plan.scorers[v.list] = uastcScorer{halves, v.partitionList()}
			case 3:
				plan.scorers[v.list] = uastcScorer{lanes.ThirdsRGB, v.partitionList()}
			}
		}
	}
	return &e
}

func (e *uastcEffort) newVariant(number int) uastcVariant {
	m := uastcModeNumbered(number)
	v := uastcVariant{
		uastcMode:   m,
		uastcTraits: uastcModeTraits[number],
		steps:       1<<m.weightBits - 1,
		search:      lanes.NewUastcSearch(m.levels, 1<<m.weightBits),
		ends:        m.newEndCoding(),
		extraBits:   m.zippedBits() - uastcLeastBits,
	}
	for _, seed := range m.seeds {
		v.patterns = append(v.patterns, m.newPattern(seed))
	}
	// The colour of a grey block's fit is grey, so those modes need no kernel of their own.
	line := uastcLineKernels{lanes.LineRGBA, lanes.UastcFitRGBA}
	if m.channels == 3 || m.planes == 2 {
		line = uastcLineKernels{lanes.LineRGB, lanes.UastcFitRGB}
	}
	v.lines = slices.Repeat([]uastcLineKernels{line}, m.partitions)
	if m.planes == 2 {
		v.lines = append(v.lines, uastcLineKernels{lanes.LineAlpha, lanes.UastcFitAlpha})
	}
	if m.planes == 2 && m.channels != 2 {
		v.patterns = slices.Repeat(v.patterns, 4) // one for each channel that may be alone
	}
	v.choices = uastcCounting[uint8](len(v.patterns))
	if e.flat && m.partitions == 2 {
		v.choices = uastcCommonHalves
	}
	v.guess.Count = len(v.choices)
	v.picks = min(e.picks, len(v.choices))
	return v
}

// partitionList returns the patterns that a variant chooses among.
func (v *uastcVariant) partitionList() *lanes.Partitions {
	var list [][3]uint16
	for _, choice := range v.choices {
		list = append(list, v.patterns[choice].members)
	}
	return lanes.NewPartitions(list)
}
