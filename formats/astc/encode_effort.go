package astc

import "github.com/texelier/texelier/formats/internal/lanes"

// effort is how widely the encoder searches.
type effort struct {
	channels int                     // how many are tried in a plane of their own
	seeds    int                     // how many patterns are scored
	flat     bool                    // they are scored in two dimensions, not three
	patterns [mostPartitions + 1]int // how many are surveyed, by the number of partitions
	divide   float32                 // by what factor a partition must have helped for another to be tried
	enough   float32                 // the error of a texel below which a block gets less effort

	plans, trials int     // the most on a shortlist from one survey, and in all
	slack         float32 // how many times the best guess another may be
	first         []start // how each trial is fitted

	finalists int     // how many trials are fitted again
	near      float32 // how many times the least error theirs may be
	polish    []start
}

// start is one run of a fit.
type start struct {
	stretches lanes.ASTCStretches
	rounds    int
}

var inward = [][2]float32{{.2, .2}, {0, 0}, {.4, 0}, {0, .4}, {.45, .45}, {-.3, .1}, {.1, -.3}, {-.3, -.3},
	{.7, .2}, {.2, .7}, {.5, -.3}, {-.3, .5}, {-.6, 0}, {0, -.6}, {.75, .75}, {.2, 0}, {0, .2}, {-.6, -.6}, {.9, -.1}, {-.1, .9},
	{-1, .2}, {.2, -1}, {.4, .2}, {.2, .4}, {-1, -.4}, {-.4, -1}, {1.1, .5}, {.5, 1.1}, {-1, -1}, {.5, -.7}, {-.7, .5}, {-.15, -.15}}

func startsOf(count, each, rounds, skip int) []start {
	starts := make([]start, count)
	for i := range starts {
		starts[i].rounds = rounds
		starts[i].stretches.Count = each
		for k := range each {
			starts[i].stretches.Inward[k] = inward[(skip+i+k*count)%len(inward)]
		}
	}
	return starts
}

var Stat [4]int
var T [64]float32
var TN = map[string]int{}

const (
	tFloor = iota
	tPrune
	tLost
	tLostP
	tLuck
	tMix0
	tMix1
	tMix2
	tDec
	tDecP
	tMeas
	tFine
	tGauss
	tGaussL
	tStep0
	tStepP
	tAlong
	tAlong0
	tBiasP
	tBiasD
	tGrey
	tScaled
	tDirect
	tAlpha
	tOffset
	tContr
	tEnough2
	tRelax
	tSettle
	tRelax2
	tSettle2
	tCh
	tSeeds
	tFlat
	tP2
	tP3
	tP4
	tDivide
	tEnough
	tPlans
	tTrials
	tSlack
	tEach
	tRounds
	tFin
	tNear
	tPS
	tPE
	tPR
	tSkip
	tX
	tY
	tZ
)

func init() {
	for i, n := range []struct {
		n string
		v float32
	}{{"floor", .15}, {"prune", 1}, {"lost", 1}, {"lostp", 0}, {"luck", 2}, {"mix0", .1}, {"mix1", .3}, {"mix2", 1}, {"dec", 1}, {"decp", 0}, {"meas", .9}, {"fine", .9},
		{"gauss", 1}, {"gaussl", 1.5}, {"step0", 0}, {"stepp", 0}, {"along", 1}, {"along0", 0}, {"biasp", 1}, {"biasd", 1},
		{"grey", .2}, {"scaled", .4}, {"direct", .5}, {"alpha", .4}, {"offset", .4}, {"contr", .6}, {"enough2", 1}, {"relax", 2}, {"settle", 1}, {"relax2", 0}, {"settle2", 1},
		{"ch", 1}, {"seeds", 1024}, {"flat", 1}, {"p2", 1}, {"p3", 0}, {"p4", 0}, {"divide", 1}, {"enough", .5}, {"plans", 4}, {"trials", 3}, {"slack", 1.3}, {"each", 4}, {"rounds", 2},
		{"fin", 1}, {"near", 1.1}, {"ps", 0}, {"pe", 4}, {"pr", 2}, {"skip", 4}, {"x", 0}, {"y", 0}, {"z", 0}} {
		T[i], TN[n.n] = n.v, i
	}
}

func effortOf(q Quality, texels int) *effort {
	n := func(i int) int { return int(T[i]) }
	return &effort{channels: n(tCh), seeds: n(tSeeds), flat: T[tFlat] > 0, patterns: [5]int{2: n(tP2), n(tP3), n(tP4)}, divide: T[tDivide], enough: T[tEnough],
		plans: n(tPlans), trials: n(tTrials), slack: T[tSlack], first: startsOf(1, n(tEach), n(tRounds), 0), finalists: n(tFin), near: T[tNear], polish: startsOf(n(tPS), n(tPE), n(tPR), n(tSkip))}
}
