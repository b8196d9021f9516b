package astc

import (
	"math"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// effort is how widely the encoder searches. Its errors are summed over the channels, for one texel of a 4x4
// block. Larger blocks lose more everywhere, and so are allowed more: see allowanceOf.
type effort struct {
	enough float32 // the error below which a block gets little more work
	hard   float32 // the error above which it gets twice the trials

	channels int     // how many are tried in a plane of their own
	across   float32 // the share of the error that must lie off the line for that
	scans    []scan

	plans, listed int     // the most on a shortlist from one survey, and in all
	trials        int     // the most that are fitted at first
	slack         float32 // how many times the best guess theirs may be
	retry         float32 // how many times the least error so far the guess of any other may be
	first         []start // how each trial is fitted

	finalists int // how many trials are fitted again
	polish    []start
}

// scan is a search among the patterns of some partitions. A block gets the first that it merits for each number.
type scan struct {
	partitions int
	seeds      int  // how many patterns are scored
	flat       bool // they are scored in two dimensions, not three
	patterns   int  // how many of them are surveyed

	// The block's least guess must be above error, and so much of its error must lie across its one line.
	error, across float32
	// fewer is the most that the guess with one partition fewer may be, as a share of that with two fewer.
	fewer float32
}

// start is one run of a fit.
type start struct {
	stretches lanes.ASTCStretches
	rounds    int
}

// stretches is the ranges to try for the weights, the likeliest first. See lanes.ASTCStretches.
var stretches = [...][2]float32{
	{0.2, 0.2},
	{0, 0},
	{0.4, 0},
	{0, 0.4},
	{0.45, 0.45},
	{-0.3, 0.1},
	{0.1, -0.3},
	{-0.3, -0.3},
	{0.7, 0.2},
	{0.2, 0.7},
	{0.5, -0.3},
	{-0.3, 0.5},
	{-0.6, 0},
	{0, -0.6},
	{0.75, 0.75},
	{0.2, 0},
}

// startsOf deals some stretches among some starts.
func startsOf(count int, list [][2]float32, rounds int) []start {
	starts := make([]start, count)
	for i, stretch := range list {
		s := &starts[i%count]
		s.rounds = rounds
		s.stretches.Inward[s.stretches.Count] = stretch
		s.stretches.Count++
	}
	return starts
}

const everySeed = lanes.ASTCSeeds

var fastEffort = sync.OnceValue(func() *effort {
	return &effort{
		enough: 2.5, hard: 20, channels: 1, across: 0.25,
		scans: []scan{
			{partitions: 2, seeds: everySeed, patterns: 2, error: 20, across: 0.65},
			{partitions: 2, seeds: 160, flat: true, patterns: 1, error: 4, across: 0.15},
			{partitions: 2, seeds: 256, flat: true, patterns: 1, error: 150},
			{partitions: 3, seeds: everySeed, patterns: 1, error: 15, across: 0.65, fewer: 0.7},
		},
		plans: 4, listed: 5, trials: 2, slack: 1.25, retry: 0.85,
		first: startsOf(1, stretches[:2], 2),
	}
})

var normalEffort = sync.OnceValue(func() *effort {
	return &effort{
		enough: 1.1, hard: 20, channels: 1, across: 0.15,
		scans: []scan{
			{partitions: 2, seeds: everySeed, patterns: 4, error: 8, across: 0.5},
			{partitions: 2, seeds: everySeed, flat: true, patterns: 2, error: 0.7},
			{partitions: 3, seeds: everySeed, patterns: 2, error: 3, fewer: 0.95},
		},
		plans: 4, listed: 12, trials: 6, slack: 1.4, retry: 0.95,
		first:     startsOf(1, stretches[:4], 2),
		finalists: 1, polish: startsOf(1, stretches[4:8], 3),
	}
})

var bestEffort = sync.OnceValue(func() *effort {
	return &effort{
		enough: 0.4, hard: 20, channels: 2, across: 0.1,
		scans: []scan{
			{partitions: 2, seeds: everySeed, patterns: 12, error: 0.4},
			{partitions: 3, seeds: everySeed, patterns: 8, error: 0.4, fewer: 1.1},
			{partitions: 4, seeds: everySeed, patterns: 4, error: 3, fewer: 1},
		},
		plans: 12, listed: mostTrials, trials: 24, slack: 1.6, retry: 1.1,
		first:     startsOf(1, stretches[:4], 2),
		finalists: 2, polish: startsOf(6, stretches[4:], 3),
	}
})

func effortOf(q Quality) *effort {
	switch q {
	case Fast:
		return fastEffort()
	case Best:
		return bestEffort()
	}
	return normalEffort()
}

// allowanceOf returns what turns an error of an effort into one of a block.
// The usual error of a texel grows about as the block's size to the power of 1.25.
func allowanceOf(texels int) float32 {
	size := float64(texels) / 16
	return float32(float64(texels) * size * math.Sqrt(math.Sqrt(size)))
}
