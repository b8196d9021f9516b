package bc

import (
	"encoding/binary"
	"math"
	"math/bits"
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
	cost   float32 // a guess, until the trial has been run
}

// bc7Workspace is the BC7 encoder's part of a workspace.
type bc7Workspace struct {
	costs  [chunk]float32 // of what has been written for each block
	trials [mostVariants][]bc7Trial
	tied   []int
	guess  lanes.Guess
	search [2]lanes.Search
}

// The queues of the BC7 encoder, each with a plan of its own.
const (
	opaqueQueue = iota
	translucentQueue
)

// scoreNumber is the bits of a pick that say which partition or rotation it is.
const scoreNumber = 63

func (w *workspace) encodeBC7(out output, src []Texels, q Quality) {
	opaque, translucent := w.queues[opaqueQueue], w.queues[translucentQueue]
	for b := range src {
		switch all, some := src[b].commonBits(); {
		case all == some:
			out.setBoth(b, solidBC7(src[b][0]))
		case all>>24 == 255:
			opaque = append(opaque, b)
		default:
			translucent = append(translucent, b)
		}
	}
	w.queues = [2][]int{opaqueQueue: opaque, translucentQueue: translucent}
	for i, plan := range pick(q, fastPlans, normalPlans, bestPlans)() {
		queue := w.queues[i]
		if plan.quick {
			queue = w.settleBC7(out, src, queue, plan)
		}
		w.searchBC7(out, src, queue, plan)
	}
}

// commonBits returns the bits that are set in every texel, and in any.
func (t *Texels) commonBits() (all, some uint32) {
	two := func(i int) uint64 { return uint64(t.word(i)) | uint64(t.word(i+1))<<32 }
	a, b, c, d := two(0), two(2), two(4), two(6)
	and, or := a&b&c&d, a|b|c|d
	a, b, c, d = two(8), two(10), two(12), two(14)
	and, or = and&a&b&c&d, or|a|b|c|d
	return uint32(and & (and >> 32)), uint32(or | or>>32)
}

// settleBC7 gives each block its likeliest trial, whose error it then has no need to measure.
// It returns the few blocks for which two are as likely.
func (w *workspace) settleBC7(out output, src []Texels, queue []int, plan *bc7Plan) []int {
	w.clearTrials()
	tied, favourites := w.bc7.tied[:0], &w.favourites
	for batch := range slices.Chunk(queue, lanes.Wide) {
		w.scoreBC7(src, batch, plan)
		favourites.Reset()
		for n := range plan.variants {
			favourites.Next = 1 << n
			lanes.EnterMode(w.scoresFor(&plan.variants[n]), w.guessFor(&plan.variants[n]), favourites, len(batch))
		}
		for lane, b := range batch {
			lane &= lanes.Wide - 1
			modes := favourites.Modes[lane]
			if modes&(modes-1) != 0 {
				tied = append(tied, b)
				continue
			}
			trial := bc7Trial{block: uint16(b), choice: uint8(favourites.Picks[lane] & scoreNumber)}
			trials := &w.bc7.trials[bits.TrailingZeros32(modes)]
			*trials = append(*trials, trial)
		}
	}
	for n := range plan.variants {
		w.bc7.search = plan.variants[n].search
		for batch := range slices.Chunk(w.bc7.trials[n], lanes.Wide) {
			w.fitBC7(src, batch, &plan.variants[n], unmeasured)
			for lane, t := range batch {
				w.writeBC7(out, t.block, lane)
			}
		}
	}
	w.bc7.tied = tied
	return tied
}

// searchBC7 gives each block the best of its likely trials.
func (w *workspace) searchBC7(out output, src []Texels, queue []int, plan *bc7Plan) {
	w.clearTrials()
	for batch := range slices.Chunk(queue, lanes.Wide) {
		w.scoreBC7(src, batch, plan)
		for n := range plan.variants {
			variant := &plan.variants[n]
			lanes.FillShortlist(w.scoresFor(variant), w.guessFor(variant), &w.shortlists[n], len(batch))
		}
		for lane, b := range batch {
			w.bc7.costs[b] = math.MaxFloat32
			w.listTrials(lane, b, plan)
		}
	}
	for _, pass := range plan.passes {
		for n := range plan.variants {
			w.bc7.trials[n] = slices.DeleteFunc(w.bc7.trials[n], func(t bc7Trial) bool {
				least := w.bc7.costs[t.block]
				return t.cost > least*pass.factor || least == 0
			})
			w.tryBC7(out, src, w.bc7.trials[n], &plan.variants[n], pass.effort)
		}
	}
}

func (w *workspace) clearTrials() {
	for n, trials := range w.bc7.trials {
		w.bc7.trials[n] = trials[:0]
	}
}

// scoreBC7 scores each way to divide the blocks of a batch.
func (w *workspace) scoreBC7(src []Texels, batch []int, plan *bc7Plan) {
	count := len(batch)
	w.gather(src, batch)
	w.batch.Rotation = lanes.WideWords{}
	lanes.Unpack(&w.batch, count)
	plan.shape(&w.batch, &w.shapes, &w.points, count)
	plan.halves(&w.points, plan.halvesList, &w.sums, &w.scores[0], count)
	if plan.thirdsList != nil {
		lanes.ThirdsRGB(&w.points, plan.thirdsList, &w.sums, &w.scores[1], count)
	}
}

// scoresFor returns the scores that a variant chooses among.
func (w *workspace) scoresFor(variant *bc7Variant) *lanes.Scores {
	switch m := &variant.mode; {
	case m.rotation != 0:
		return &w.shapes.Rotations
	case m.subsets == 1:
		return &w.shapes.Whole
	case m.subsets == 2:
		return &w.scores[0]
	}
	return &w.scores[1]
}

// guessFor returns a variant's guess at the weights in use. It holds until the next call.
func (w *workspace) guessFor(variant *bc7Variant) *lanes.Guess {
	w.bc7.guess = variant.guess
	w.bc7.guess.Floor *= (w.batch.Weights[0] + w.batch.Weights[1] + w.batch.Weights[2]) / 3
	return &w.bc7.guess
}

// listTrials keeps a block's picks whose guess is at most the plan's listFactor times the least.
func (w *workspace) listTrials(lane, block int, plan *bc7Plan) {
	lane &= lanes.Wide - 1
	least := int32(math.MaxInt32) // positive floats are in the order of their bits
	for n := range plan.variants {
		least = min(least, w.shortlists[n][0][lane])
	}
	most := int32(math.Float32bits(math.Float32frombits(uint32(least)) * plan.listFactor))
	for n := range plan.variants {
		picks := w.shortlists[n][:plan.variants[n].picks]
		if plan.everyVariant {
			// Texels of a few exact values defy the guesses, so this one becomes next to 0.
			picks[0][lane] &= scoreNumber
		}
		for i := 0; i < len(picks) && picks[i][lane] <= most; i++ {
			key := picks[i][lane]
			w.bc7.trials[n] = append(w.bc7.trials[n], bc7Trial{
				block:  uint16(block),
				choice: uint8(key & scoreNumber),
				cost:   math.Float32frombits(uint32(key)),
			})
		}
	}
}

// tryBC7 runs trials of one variant and notes their costs. It writes the blocks that they improve.
func (w *workspace) tryBC7(out output, src []Texels, trials []bc7Trial, variant *bc7Variant, e effort) {
	w.bc7.search = variant.search
	for batch := range slices.Chunk(trials, lanes.Wide) {
		w.fitBC7(src, batch, variant, e)
		for lane := range batch {
			t := &batch[lane]
			t.cost = w.packed.Cost[lane]
			if t.cost < w.bc7.costs[t.block] {
				w.bc7.costs[t.block] = t.cost
				w.writeBC7(out, t.block, lane)
			}
		}
	}
}

// unmeasured is the effort of one start and one round, without finding the cost.
var unmeasured = effort{}

// fitBC7 fits and packs a batch of trials, with the searches in the workspace.
func (w *workspace) fitBC7(src []Texels, batch []bc7Trial, variant *bc7Variant, e effort) {
	var blocks lanes.Blocks
	count, p := len(batch), &w.packed
	for lane, t := range batch {
		lane &= lanes.Wide - 1
		blocks[lane] = (*[16][4]uint8)(&src[t.block])
		division := &variant.divisions[t.choice&scoreNumber]
		p.Divisions[0][lane], p.Divisions[1][lane] = division[0], division[1]
	}
	w.batch.Gather(&blocks, count)
	w.batch.Rotation = lanes.WideWords{}
	if variant.mode.rotation != 0 {
		w.batch.Rotation = p.Divisions[0]
	}
	lanes.Unpack(&w.batch, count)
	lanes.Bc7Divide(p, count)
	for i, line := range variant.lines {
		w.line.Members = p.Members[line.subset]
		line.lineUp(&w.batch, &w.line, count)
		search := &w.bc7.search[line.plane]
		if e == unmeasured {
			line.settle(&w.batch, &w.line, search, &p.Lines[i], count)
		} else {
			w.fitLine(line.fit, search, line.steps, e, &p.Lines[i], count)
		}
	}
	variant.pack(&variant.layout, p, count)
}

// writeBC7 copies a lane's packed block to the output.
func (w *workspace) writeBC7(out output, block uint16, lane int) {
	lane &= lanes.Wide - 1
	dst, words := out.bytes[16*int(block):][:16], &w.packed.Bits
	binary.LittleEndian.PutUint32(dst, words[0][lane])
	binary.LittleEndian.PutUint32(dst[4:], words[1][lane])
	binary.LittleEndian.PutUint32(dst[8:], words[2][lane])
	binary.LittleEndian.PutUint32(dst[12:], words[3][lane])
}

// solidCodes has, for each byte, two 7-bit codes whose second of four values is that byte. The low one is lowest.
var solidCodes = func() (codes [256]uint16) {
	for low := range uint16(128) {
		for high := max(low, 2) - 2; high < min(low+3, 128); high++ {
			from, to := low<<1|low>>6, high<<1|high>>6
			codes[(43*from+21*to+32)>>6] = low | high<<7
		}
	}
	return codes
}()

// solidBC7 stores one colour exactly, in mode 5 without a rotation.
func solidBC7(t [4]uint8) bitWriter {
	const header = 1 << 5
	w := bitWriter{lo: partition{}.stored(everyTexel, 2)} // and above those, 0 for alpha's indices
	w = w.prepend(uint64(t[3])<<8|uint64(t[3]), 16)
	for c := 2; c >= 0; c-- {
		w = w.prepend(uint64(solidCodes[t[c]]), 14)
	}
	return w.prepend(header, 8)
}
