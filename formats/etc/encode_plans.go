package etc

import (
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// plan is how hard a quality searches for a colour block.
type plan struct {
	// guessFlip searches only the split that looks better.
	guessFlip bool
	// passes are made on each split, and then the best pair gets the finish so many times.
	passes   []pass
	finish   effort
	finishes int

	planeWalk *lanes.ETCWalk

	// T and H are tried where the error is above tolerated, for each unit of weight, and a share of the contrast.
	tolerated, ofContrast float32
	paints                []paint
}

// pass fits one half, and then the other within what the first leaves it.
type pass struct {
	first int
	lead  lanes.ETCLead
	effort
}

// effort is the steps of fitting a half. Each may be left out, but retable needs a scan.
type effort struct {
	scan    lanes.ETCScan
	retable bool
	walk    *lanes.ETCWalk
}

// paint tries each cut of each axis, and polishes the best.
type paint struct {
	axes []lanes.ETCAxis
	cuts []lanes.ETCCut
	walk *lanes.ETCWalk
}

const alwaysTied = 32

// The ways to lead.
var (
	apart   = lanes.ETCLead{}
	tied    = lanes.ETCLead{TieWithin: alwaysTied}
	halfway = lanes.ETCLead{TieWithin: alwaysTied, Yield: 0.5}
)

var plans = sync.OnceValue(func() *[3]plan { return &[3]plan{Fast: fastPlan(), Normal: normalPlan(), Best: bestPlan()} })

func fastPlan() plan {
	return plan{
		guessFlip: true,
		passes:    []pass{{lead: lanes.ETCLead{TieWithin: 4}, effort: effort{scan: scan(3, 0.4, 0.08)}}},
		planeWalk: walk(stay),
		tolerated: 300, ofContrast: 0.15,
		paints: []paint{{axes: []lanes.ETCAxis{{Ungrey: 2}}, cuts: slices.Concat(cutsT(1, 0.5), cutsH(1, 0.5))}},
	}
}

func normalPlan() plan {
	e := effort{scan: scan(9, 0.4, 0.06), retable: true}
	return plan{
		passes:    []pass{{0, tied, e}, {1, tied, e}, {0, apart, e}},
		finish:    effort{walk: walk(greySteps(0), channelSteps(0), tableSteps)},
		finishes:  1,
		planeWalk: walk(stay, channelSteps(0)),
		tolerated: 16,
		paints: []paint{{
			axes: []lanes.ETCAxis{{Ungrey: 0}, {Ungrey: 3}},
			cuts: slices.Concat(cutsT(2, 0.5), cutsH(2, 0.5)),
			walk: walk(greySteps(0), greySteps(1), distanceSteps, channelSteps(0), channelSteps(1)),
		}},
	}
}

func bestPlan() plan {
	halfSteps := slices.Concat(greySteps(0), channelSteps(0), tableSteps)
	e := effort{scan: scan(24, 0.25, 0.03), retable: true, walk: walk(halfSteps)}
	paintSteps := slices.Concat(greySteps(0), greySteps(1), distanceSteps, channelSteps(0), channelSteps(1))
	axes := []lanes.ETCAxis{{Ungrey: 0}, {Ungrey: 2}, {Ungrey: 3}}
	return plan{
		passes:    []pass{{0, tied, e}, {1, tied, e}, {0, halfway, e}, {0, apart, e}},
		finish:    effort{walk: walk(allSteps(0), tableSteps)},
		finishes:  2,
		planeWalk: walk(stay, allSteps(0)),
		paints: []paint{
			{axes, cutsT(3, 0.25, 0.5, 0.75), walk(paintSteps, paintSteps)},
			{axes, cutsH(3, 0.25, 0.5, 0.75), walk(paintSteps, paintSteps)},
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
	stay          = []lanes.ETCMove{{}}
	distanceSteps = []lanes.ETCMove{{Step: 1}, {Step: -1}}
	tableSteps    = distanceSteps
)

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

// allSteps returns the 26 neighbours of a colour.
func allSteps(which int) (moves []lanes.ETCMove) {
	for i := range 13 {
		moves = append(moves, bothWays(which, [3]float32{float32(i/9 - 1), float32(i/3%3 - 1), float32(i%3 - 1)})...)
	}
	return moves
}
