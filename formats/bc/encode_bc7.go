package bc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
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
	variant   *bc7Variant
	cost      float32
	choice    uint8
	low, high [3]uint32
	ranks     [2]uint64
}

// bc7Workspace is the BC7 encoder's part of a workspace.
type bc7Workspace struct {
	fits   [chunk]bc7Fit
	trials [mostVariants][]bc7Trial
	picks  [mostVariants][mostPicks]lanes.Picks
	guess  lanes.Guess
	search [2]lanes.Search
}

// The queues of the BC7 encoder, each with a plan of its own.
const (
	opaqueQueue = iota
	translucentQueue
)

func (w *workspace) encodeBC7(out output, src []Texels, q Quality) {
	for b := range src {
		t, f := &src[b], &w.bc7.fits[b]
		f.cost = math.MaxFloat32
		if t.solid() {
			f.fitSolid(t[0])
			continue
		}
		queue := translucentQueue
		if all, _ := t.alphaBits(); all == 255 {
			queue = opaqueQueue
		}
		w.queues[queue] = append(w.queues[queue], b)
	}
	for i, plan := range pick(q, fastPlans, normalPlans, bestPlans) {
		for n := range plan.variants {
			w.bc7.trials[n] = w.bc7.trials[n][:0]
		}
		w.batch.Rotation = lanes.Words{}
		for batch := range slices.Chunk(w.queues[i], lanes.Width) {
			w.guessBC7(src, batch, plan)
			w.listTrials(batch, plan)
		}
		for n := range plan.variants {
			w.tryBC7(src, w.bc7.trials[n], &plan.variants[n], plan)
		}
	}
	for b := range src {
		block := w.bc7.fits[b].pack()
		out.set(b, block.lo)
		out.secondHalf().set(b, block.hi)
	}
}

// guessBC7 picks, for each variant and each block of a batch, the likeliest partitions or rotations.
func (w *workspace) guessBC7(src []Texels, batch []int, plan *bc7Plan) {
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
	for n := range plan.variants {
		variant, picks := &plan.variants[n], &w.bc7.picks[n]
		scores := w.scoresFor(&variant.mode)
		w.bc7.guess = variant.guess
		w.bc7.guess.Floor *= weight
		picks[0] = lanes.Picks{}
		for i := range variant.picks {
			picks[i] = picks[max(i-1, 0)]
			lanes.Pick(scores, &w.bc7.guess, &picks[i])
		}
	}
}

// scoresFor returns the scores that a mode chooses among.
func (w *workspace) scoresFor(m *bc7Mode) *lanes.Scores {
	switch {
	case m.rotation != 0:
		return &w.shapes.Rotations
	case m.subsets == 1:
		return &w.shapes.Whole
	case m.subsets == 2:
		return &w.scores[0]
	}
	return &w.scores[1]
}

// listTrials keeps the picks whose guess is at most the plan's listFactor times the least.
func (w *workspace) listTrials(batch []int, plan *bc7Plan) {
	const scoreNumber = 63 // these bits of a pick
	for lane, b := range batch {
		least := int32(math.MaxInt32) // positive floats are in the order of their bits
		for n := range plan.variants {
			least = min(least, w.bc7.picks[n][0][lane&7])
		}
		most := int32(math.Float32bits(math.Float32frombits(uint32(least)) * plan.listFactor))
		for n := range plan.variants {
			variant, picks := &plan.variants[n], &w.bc7.picks[n]
			if plan.everyVariant {
				// Texels of a few exact values defy the guesses, so this one becomes next to 0.
				picks[0][lane&7] &= scoreNumber
			}
			for i := 0; i < variant.picks && picks[i][lane&7] <= most; i++ {
				key := picks[i][lane&7]
				w.bc7.trials[n] = append(w.bc7.trials[n], bc7Trial{
					block:  uint16(b),
					choice: variant.choices[key&scoreNumber],
					guess:  math.Float32frombits(uint32(key)),
				})
			}
		}
	}
}

// tryBC7 runs the trials of one variant that may still beat the best fit.
func (w *workspace) tryBC7(src []Texels, trials []bc7Trial, variant *bc7Variant, plan *bc7Plan) {
	if !plan.flat { // whose blocks have one trial each
		trials = slices.DeleteFunc(trials, func(t bc7Trial) bool {
			return t.guess > w.bc7.fits[t.block].cost*plan.runFactor
		})
	}
	w.batch.Rotation = lanes.Words{}
	w.bc7.search = variant.search
	lines := int(variant.mode.subsets + variant.mode.lonePlanes())
	for batch := range slices.Chunk(trials, lanes.Width) {
		for lane, t := range batch {
			w.load(lane, &src[t.block])
			w.batch.Rotation[lane] = uint32(t.choice * variant.mode.lonePlanes())
		}
		lanes.Unpack(&w.batch)
		for line := range lines {
			for lane, t := range batch {
				w.line.Members[lane] = uint32(variant.members[t.choice&63][line])
			}
			plane := line * int(variant.mode.lonePlanes())
			variant.lineUp[plane](&w.batch, &w.line)
			w.fitLine(variant.fit[plane], &w.bc7.search[plane], 1<<variant.widths[plane]-1, plan.effort, &w.fits[line])
		}
		for lane, t := range batch {
			w.bc7.fits[t.block].offer(variant, t.choice, w.fits[:lines], lane)
		}
	}
}

// lonePlanes is 1 in modes 4 and 5, where a channel has a line to itself, and 0 in
// the others. Multiplying by it picks a plane or a rotation without a branch.
func (m *bc7Mode) lonePlanes() uint8 { return m.rotation / 2 }

// offer takes a lane's lines if they cost less.
func (f *bc7Fit) offer(variant *bc7Variant, choice uint8, lines []lanes.Fit, lane int) {
	lane &= lanes.Width - 1
	var cost float32
	for i := range lines {
		cost += lines[i].Cost[lane]
	}
	if cost >= f.cost {
		return
	}
	f.variant, f.choice, f.cost = variant, choice, cost
	f.ranks = [2]uint64{}
	for i := range lines {
		plane := i * int(variant.mode.lonePlanes()) & 1
		f.low[i], f.high[i] = lines[i].Low[lane], lines[i].High[lane]
		f.ranks[plane] |= ranks(&lines[i], lane, variant.widths[plane])
	}
}

// solidCodes has, for each byte, two 7-bit codes whose second of four values is that byte.
var solidCodes = func() (codes [256][2]uint32) {
	for low := range uint32(128) {
		for high := max(low, 2) - 2; high < min(low+3, 128); high++ {
			from, to := low<<1|low>>6, high<<1|high>>6
			codes[(43*from+21*to+32)>>6] = [2]uint32{low, high}
		}
	}
	return codes
}()

// fitSolid stores one colour exactly, in mode 5.
func (f *bc7Fit) fitSolid(t [4]uint8) {
	*f = bc7Fit{variant: &solidVariant, ranks: [2]uint64{everyTexel}}
	for c := range 3 {
		f.low[0] |= solidCodes[t[c]][0] << (8 * c)
		f.high[0] |= solidCodes[t[c]][1] << (8 * c)
	}
	f.low[1], f.high[1] = uint32(t[3])<<24, uint32(t[3])<<24
}
