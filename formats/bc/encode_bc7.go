package bc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/bc/internal/lanes"
)

// The BC7 encoder first guesses, from how a block's texels spread, the error of each mode with each
// partition or rotation. Then it fits the likely ones, a mode at a time so that the lanes stay full,
// and leaves out those whose guess is far above what another has already reached.

// bc7Trial is a block to fit with a partition or a rotation.
type bc7Trial struct {
	block  uint16
	choice uint8
	guess  float32
}

// bc7Fit is a block's best encoding so far. Modes 4 and 5 have their lone channel as the second line.
type bc7Fit struct {
	way       *bc7Way
	cost      float32
	choice    uint8
	low, high [3]uint32
	ranks     [2]uint64
}

type bc7Bench struct {
	fits   [chunk]bc7Fit
	trials [mostWays][]bc7Trial
	picks  [mostWays][mostPicks]lanes.Picks
	guess  lanes.Guess
	search [2]lanes.Search
}

func (w *bench) encodeBC7(out output, src []Texels, q Quality) {
	for b := range src {
		t, f := &src[b], &w.bc7.fits[b]
		f.cost = math.MaxFloat32
		if t.solid() {
			f.fitSolid(t[0])
		} else if all, _ := t.alphaBits(); all == 255 {
			w.queues[0] = append(w.queues[0], b)
		} else {
			w.queues[1] = append(w.queues[1], b)
		}
	}
	for i, plan := range pick(q, fastPlans, normalPlans, bestPlans) {
		for n := range plan.ways {
			w.bc7.trials[n] = w.bc7.trials[n][:0]
		}
		w.batch.Rotation = lanes.Words{}
		for batch := range slices.Chunk(w.queues[i], lanes.Width) {
			w.guessBC7(src, batch, plan)
			w.listTrials(batch, plan)
		}
		for n := range plan.ways {
			w.tryBC7(src, w.bc7.trials[n], &plan.ways[n], plan)
		}
	}
	for b := range src {
		block := w.bc7.fits[b].pack()
		out.set(b, block.lo)
		out.secondHalf().set(b, block.hi)
	}
}

func (w *bench) guessBC7(src []Texels, batch []int, plan *bc7Plan) {
	for lane, b := range batch {
		w.load(lane, &src[b])
	}
	lanes.Unpack(&w.batch)
	plan.shape(&w.batch, &w.shapes, &w.points)
	plan.halves(&w.points, plan.halvesList, &w.sums, &w.scores[0])
	if plan.thirds {
		lanes.ThirdsRGB(&w.points, allThirds, &w.sums, &w.scores[1])
	}
	weight := (w.batch.Weights[0] + w.batch.Weights[1] + w.batch.Weights[2]) / 3
	for n := range plan.ways {
		way, picks := &plan.ways[n], &w.bc7.picks[n]
		scores := [...]*lanes.Scores{&w.shapes.Rotations, &w.shapes.Whole, &w.scores[0], &w.scores[1]}[way.mode.subsets-way.mode.rotation/2]
		w.bc7.guess = way.guess
		w.bc7.guess.Floor *= weight
		picks[0] = lanes.Picks{}
		for i := range way.picks {
			picks[i] = picks[max(i-1, 0)]
			lanes.Pick(scores, &w.bc7.guess, &picks[i])
		}
	}
}

// listTrials keeps the picks whose guess is within the plan's doubt of the least.
func (w *bench) listTrials(batch []int, plan *bc7Plan) {
	for lane, b := range batch {
		least := int32(math.MaxInt32) // positive floats are in the order of their bits
		for n := range plan.ways {
			least = min(least, w.bc7.picks[n][0][lane&7])
		}
		most := int32(math.Float32bits(math.Float32frombits(uint32(least)) * plan.doubt))
		for n := range plan.ways {
			way, picks := &plan.ways[n], &w.bc7.picks[n]
			if plan.everyWay { // since texels of a few exact values defy the guesses
				picks[0][lane&7] &= 63
			}
			for i := 0; i < way.picks && picks[i][lane&7] <= most; i++ {
				key := picks[i][lane&7]
				w.bc7.trials[n] = append(w.bc7.trials[n], bc7Trial{uint16(b), way.choices[key&63], math.Float32frombits(uint32(key))})
			}
		}
	}
}

func (w *bench) tryBC7(src []Texels, trials []bc7Trial, way *bc7Way, plan *bc7Plan) {
	if !plan.flat { // whose blocks have one trial each
		trials = slices.DeleteFunc(trials, func(t bc7Trial) bool { return t.guess > w.bc7.fits[t.block].cost*plan.hope })
	}
	w.batch.Rotation, w.bc7.search = lanes.Words{}, way.search
	lines := int(way.mode.subsets + way.mode.rotation/2)
	for batch := range slices.Chunk(trials, lanes.Width) {
		for lane, t := range batch {
			w.load(lane, &src[t.block])
			w.batch.Rotation[lane] = uint32(t.choice * (way.mode.rotation / 2))
		}
		lanes.Unpack(&w.batch)
		for line := range lines {
			for lane, t := range batch {
				w.line.Members[lane] = uint32(way.members[t.choice&63][line])
			}
			plane := line * int(way.mode.rotation/2)
			way.lineUp[plane](&w.batch, &w.line)
			w.fitLine(way.fit[plane], &w.bc7.search[plane], 1<<way.widths[plane]-1, plan.effort, &w.fits[line])
		}
		for lane, t := range batch {
			w.bc7.fits[t.block].offer(way, t.choice, w.fits[:lines], lane)
		}
	}
}

func (f *bc7Fit) offer(way *bc7Way, choice uint8, lines []lanes.Fit, lane int) {
	lane &= lanes.Width - 1
	var cost float32
	for i := range lines {
		cost += lines[i].Cost[lane]
	}
	if cost >= f.cost {
		return
	}
	f.way, f.choice, f.cost, f.ranks = way, choice, cost, [2]uint64{}
	for i := range lines {
		plane := i * int(way.mode.rotation/2) & 1
		f.low[i], f.high[i] = lines[i].Low[lane], lines[i].High[lane]
		f.ranks[plane] |= ranks(&lines[i], lane, way.widths[plane])
	}
}

// solidCodes has, for each byte, two 7-bit codes whose second of four values is that byte.
var solidCodes = func() (codes [256][2]uint32) {
	for low := range uint32(128) {
		for high := max(low, 2) - 2; high < min(low+3, 128); high++ {
			codes[(43*(low<<1|low>>6)+21*(high<<1|high>>6)+32)>>6] = [2]uint32{low, high}
		}
	}
	return codes
}()

func (f *bc7Fit) fitSolid(t [4]uint8) {
	*f = bc7Fit{way: &solidWay, ranks: [2]uint64{everyTexel}}
	for c := range 3 {
		f.low[0] |= solidCodes[t[c]][0] << (8 * c)
		f.high[0] |= solidCodes[t[c]][1] << (8 * c)
	}
	f.low[1], f.high[1] = uint32(t[3])<<24, uint32(t[3])<<24
}
