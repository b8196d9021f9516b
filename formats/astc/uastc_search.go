package astc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// uastcPickNumber is the bits of a pick that hold the number of its score.
const uastcPickNumber = 63

// fitQueue finds the best mode for each of some blocks of one kind.
func (e *uastcEncoder) fitQueue(queue []int, plan *uastcPlan) {
	for n := range plan.variants {
		e.trials[n] = e.trials[n][:0]
	}
	e.batch.Rotation = lanes.WideWords{}
	for batch := range slices.Chunk(queue, lanes.Wide) {
		e.guessBatch(batch, plan)
		for lane, b := range batch {
			e.listTrials(lane, b, plan)
		}
	}
	for n := range plan.variants {
		e.runTrials(e.trials[n], &plan.variants[n])
	}
}

// guessBatch picks, for each variant and each block, the likeliest patterns or lone channels.
func (e *uastcEncoder) guessBatch(batch []int, plan *uastcPlan) {
	for lane, b := range batch {
		e.load(lane, b)
	}
	lanes.Unpack(&e.batch, len(batch))
	plan.shape(&e.batch, &e.shapes, &e.points, len(batch))
	for list, scorer := range plan.scorers {
		if scorer.score != nil {
			scorer.score(&e.points, scorer.patterns, &e.sums, &e.scores[list], len(batch))
		}
	}
	for n := range plan.variants {
		v := &plan.variants[n]
		e.guess = v.guess
		e.guess.Floor *= e.weight
		scores := &e.shapes.Whole
		if v.planes == 2 {
			scores = &e.shapes.Rotations
		} else if v.partitions > 1 {
			scores = &e.scores[v.list]
		}
		var pick lanes.Picks
		for i := range v.picks {
			lanes.Pick(scores, &e.guess, &pick, len(batch))
			e.picks[n][i] = pick
		}
	}
}

// listTrials keeps a block's picks whose guess, with the price of their bits, is near enough to the least.
func (e *uastcEncoder) listTrials(lane, block int, plan *uastcPlan) {
	lane &= lanes.Wide - 1
	price := e.rdo.prices[block]
	guessOf := func(n, i int) float32 {
		return math.Float32frombits(uint32(e.picks[n][i][lane])) + float32(price*plan.variants[n].extraBits)
	}
	least := float32(math.MaxFloat32)
	for n := range plan.variants {
		if guess := guessOf(n, 0); guess < least {
			least = guess
		}
	}
	for n := range plan.variants {
		v := &plan.variants[n]
		for i := range v.picks {
			trial := uastcTrial{uint16(block), v.choices[e.picks[n][i][lane]&uastcPickNumber], guessOf(n, i)}
			if i == 0 && plan.thorough {
				trial.guess = 0
			}
			if trial.guess > least*plan.listFactor {
				break
			}
			e.trials[n] = append(e.trials[n], trial)
		}
	}
}

// runTrials fits those trials of one variant that may still beat the best fit.
func (e *uastcEncoder) runTrials(trials []uastcTrial, v *uastcVariant) {
	trials = slices.DeleteFunc(trials, func(t uastcTrial) bool {
		return t.guess > e.fits[t.block].cost*e.effort.runFactor
	})
	e.search = v.search
	e.search.Start.Rounds = e.effort.rounds
	e.batch.Rotation = lanes.WideWords{}
	for batch := range slices.Chunk(trials, lanes.Wide) {
		for lane, t := range batch {
			e.load(lane, int(t.block))
			if v.planes == 2 {
				e.batch.Rotation[lane] = uint32(t.choice)
			}
		}
		lanes.Unpack(&e.batch, len(batch))
		for line := range v.lines {
			for lane, t := range batch {
				e.line.Members[lane] = uint32(v.patterns[t.choice].members[line])
			}
			e.fitLine(v, line, len(batch))
		}
		for lane, t := range batch {
			e.offer(v, t, lane)
		}
	}
}

// uastcStretches are where searches start, the likeliest first: how far each end is moved outward, in steps.
var uastcStretches = [...]lanes.Stretch{
	{},
	{Low: 0.55, High: -0.2},
	{Low: -0.35, High: -0.35},
	{Low: -0.2, High: 0.55},
	{Low: 0.55, High: 0.55},
	{Low: -0.55},
	{High: -0.55},
	{Low: 1.5},
	{High: 1.5},
}

func (e *uastcEncoder) fitLine(v *uastcVariant, line, count int) {
	kernels := v.lines[line]
	kernels.lineUp(&e.batch, &e.line, count)
	e.lines[line].Reset()
	step := 1 / float32(max(v.steps, 3))
	for _, stretch := range uastcStretches[:e.effort.starts] {
		e.search.Start.Stretch = lanes.Stretch{Low: stretch.Low * step, High: stretch.High * step}
		kernels.fit(&e.batch, &e.line, &e.search, &e.lines[line], count)
	}
}

// offer takes a lane's lines if they cost less than the block's best.
func (e *uastcEncoder) offer(v *uastcVariant, t uastcTrial, lane int) {
	lane &= lanes.Wide - 1
	lines := e.lines[:len(v.lines)]
	cost := float32(v.handicap*e.weight) + float32(v.extraBits*e.rdo.prices[t.block])
	for i := range lines {
		cost += lines[i].Cost[lane]
	}
	f := &e.fits[t.block]
	if cost >= f.cost {
		return
	}
	*f = uastcFit{variant: v, choice: t.choice, cost: cost}
	for i := range lines {
		line, plane := &lines[i], i*(v.planes-1)
		f.low[i], f.high[i] = line.Low[lane], line.High[lane]
		f.shares[plane][0] |= uint64(line.Shares[0][lane]) | uint64(line.Shares[1][lane])<<32
		f.shares[plane][1] |= uint64(line.Shares[2][lane]) | uint64(line.Shares[3][lane])<<32
	}
	if v.planes == 2 {
		f.low[0], f.high[0] = f.unrotated(f.low[0]|f.low[1]), f.unrotated(f.high[0]|f.high[1])
	}
	if v.channels == 3 {
		for i := range lines {
			f.low[i] |= 255 << 24
			f.high[i] |= 255 << 24
		}
	}
}

// lone returns the channel that takes the second plane of weights, or noChannel.
func (f *uastcFit) lone() uint8 {
	if f.variant.planes == 1 {
		return noChannel
	}
	return (f.choice + 3) % 4
}

// unrotated moves the lone channel of an endpoint back from alpha's place, where it was fitted.
func (f *uastcFit) unrotated(end uint32) uint32 {
	shift := 8 * f.lone()
	difference := (end>>shift ^ end>>24) & 255
	return end ^ difference<<shift ^ difference<<24
}
