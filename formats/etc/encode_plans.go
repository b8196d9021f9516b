package etc

import (
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// plan is how hard a quality searches for a colour block. Errors here are for each unit of weight.
type plan struct {
	// A gradient is tried first, and ends the search if its error is no more than smooth.
	planeWalk *lanes.ETCWalk
	smooth    float32

	// The passes are made on both splits, or with guessFlip on the one that looks better. Then both halves of the
	// best pair take each walk of the finish.
	guessFlip bool
	passes    []pass
	finish    []*lanes.ETCWalk

	// T and H are tried on the blocks that are still poor.
	poor   tolerance
	paints []paint
}

// tolerance is an error to put up with: least, and a share of the block's contrast, but no more than most.
type tolerance struct{ least, ofContrast, most float32 }

func (t tolerance) exceeded(squaredError int32, contrast, weight float32) bool {
	e := float32(squaredError)
	return e > float32(t.least*weight)+float32(t.ofContrast*contrast) || e > t.most*weight
}

// pass fits one half, and then the other within what the first leaves it.
type pass struct {
	first int
	lead  lanes.ETCLead
	effort
}

// effort is the steps of fitting a half.
type effort struct {
	scan    lanes.ETCScan
	clamped lanes.ETCTables // with any, look for what the scan misses where channels are clamped
	walk    *lanes.ETCWalk  // or nil
}

// paint tries each cut of each axis, and polishes the best.
type paint struct {
	axes []lanes.ETCAxis
	cuts []lanes.ETCCut
	walk *lanes.ETCWalk
}

// alwaysTied is farther than two means can lie apart.
const alwaysTied = 32

// The ways to lead.
var (
	apart   = lanes.ETCLead{}
	tied    = lanes.ETCLead{TieWithin: alwaysTied}
	halfway = lanes.ETCLead{TieWithin: alwaysTied, Yield: 0.5}
)

var plans = sync.OnceValue(func() *[3]plan {
	return &[3]plan{Fast: fastPlan(), Normal: normalPlan(), Best: bestPlan()}
})

func fastPlan() plan {
	return plan{
		planeWalk: walk(stay),
		smooth:    60,
		guessFlip: true,
		passes: []pass{
			{lead: lanes.ETCLead{TieWithin: 4.5}, effort: effort{scan: lanes.ETCScan{Count: 1, Skew: 0.9}}},
		},
		poor:   tolerance{least: 600, ofContrast: 0.1, most: 2500},
		paints: []paint{{axes: []lanes.ETCAxis{{Ungrey: 2}}, cuts: cutsH(1, 0.5)}},
	}
}

func normalPlan() plan {
	clamped := lanes.ETCTables{Count: 3}
	return plan{
		planeWalk: walk(stay, channelSteps(0)),
		passes: []pass{
			{first: 1, lead: tied, effort: effort{scan: scan(7, 0.4, 0.08), clamped: clamped}},
			{first: 0, lead: apart, effort: effort{scan: scan(9, 0.4, 0.06), clamped: clamped}},
		},
		finish: []*lanes.ETCWalk{walk(halfSteps())},
		poor:   tolerance{least: 8, most: 8},
		paints: []paint{{
			axes: []lanes.ETCAxis{{Ungrey: 2}},
			cuts: slices.Concat(cutsT(2, 0.35), cutsH(2, 0.5)),
			walk: walk(paintSteps(), greySteps(1)),
		}},
	}
}

func bestPlan() plan {
	e := effort{scan: scan(18, 0.3, 0.04), clamped: lanes.ETCTables{Count: 6}, walk: walk(halfSteps())}
	axes := []lanes.ETCAxis{{Ungrey: 0}, {Ungrey: 3}}
	paintWalk := walk(paintSteps(), greySteps(0), greySteps(1), paintSteps())
	return plan{
		planeWalk: walk(stay, allSteps(), channelSteps(0)),
		passes:    []pass{{0, tied, e}, {1, tied, e}, {0, halfway, e}, {0, apart, e}},
		finish:    []*lanes.ETCWalk{walk(allSteps(), halfSteps()), walk(halfSteps())},
		paints: []paint{
			{axes: axes, cuts: cutsT(3, 0.2, 0.4, 0.7), walk: paintWalk},
			{axes: axes, cuts: cutsH(3, 0.25, 0.5, 0.75), walk: paintWalk},
		},
	}
}

// scan returns so many bases round a half's centre.
func scan(count int, codes, share float32) lanes.ETCScan {
	return lanes.ETCScan{Count: count, First: float32(1-count) / 2, Skew: 0.5, Codes: codes, Share: share}
}

// cutsT cuts a line at each place from each end, and gives that end the lone colour.
func cutsT(rounds int, places ...float32) (cuts []lanes.ETCCut) {
	for _, at := range places {
		cuts = append(cuts, lanes.ETCCut{Rounds: rounds, At: at, Side: -1})
		cuts = append(cuts, lanes.ETCCut{Rounds: rounds, At: 1 - at, Side: 1})
	}
	return cuts
}

func cutsH(rounds int, places ...float32) (cuts []lanes.ETCCut) {
	for _, at := range places {
		cuts = append(cuts, lanes.ETCCut{Rounds: rounds, At: at, Side: 1, H: 1})
	}
	return cuts
}

func walk(moves ...[]lanes.ETCMove) *lanes.ETCWalk {
	w := new(lanes.ETCWalk)
	w.Count = copy(w.Moves[:], slices.Concat(moves...))
	return w
}

var (
	stay = []lanes.ETCMove{{}}
	// rungs changes the table or the distance.
	rungs = []lanes.ETCMove{{Step: 1}, {Step: -1}}
)

// halfSteps also moves the base and the table together, since a wider table often needs another base.
func halfSteps() []lanes.ETCMove {
	var together []lanes.ETCMove
	for _, grey := range greySteps(0) {
		for _, rung := range rungs {
			together = append(together, lanes.ETCMove{Colors: grey.Colors, Step: rung.Step})
		}
	}
	return slices.Concat(greySteps(0), channelSteps(0), together, rungs, greySteps(0))
}

func paintSteps() []lanes.ETCMove {
	return slices.Concat(rungs, channelSteps(0), channelSteps(1), rungs)
}

// bothWays returns each change of one of the colours, and its opposite.
func bothWays(which int, changes ...[3]float32) (moves []lanes.ETCMove) {
	for _, change := range changes {
		var up, down lanes.ETCMove
		up.Colors[which] = change
		down.Colors[which] = [3]float32{-change[0], -change[1], -change[2]}
		moves = append(moves, up, down)
	}
	return moves
}

func greySteps(which int) []lanes.ETCMove { return bothWays(which, [3]float32{1, 1, 1}) }

func channelSteps(which int) []lanes.ETCMove {
	return bothWays(which, [3]float32{0: 1}, [3]float32{1: 1}, [3]float32{2: 1})
}

// allSteps returns the 26 neighbours of the first colour.
func allSteps() (moves []lanes.ETCMove) {
	for i := range 13 {
		moves = append(moves, bothWays(0, [3]float32{float32(i/9 - 1), float32(i/3%3 - 1), float32(i%3 - 1)})...)
	}
	return moves
}
