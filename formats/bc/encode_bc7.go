package bc

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// The BC7 encoder first guesses, from how a block's texels spread, the error of each mode with each
// partition or rotation. Then it fits the likely ones, a mode at a time so that the lanes stay full,
// and leaves out those whose guess is far above what another has already reached. At Fast it
// fits only the likeliest (encode_bc7_quick.go).

// bc7Trial is a block to fit with a partition or a rotation.
type bc7Trial struct {
	block  uint16
	choice uint8
	forced bool // it is run whatever the guess
	guess  float32
}

// bc7Workspace is the BC7 encoder's part of a workspace.
type bc7Workspace struct {
	costs     [chunk]float32 // of what has been written for each block
	trials    [mostVariants][]bc7Trial
	longShots []bc7Trial
	sorted    [lanes.Tied + 1][chunk]bc7Trial // by the variant of a quick plan
	guess     lanes.Guess
	search    [2]lanes.Search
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
		switch t := &src[b]; {
		case t.solid():
			out.setBoth(b, solidBC7(t[0]))
		case t.opaque():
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

// searchBC7 gives each block the best of its likely trials.
func (w *workspace) searchBC7(out output, src []Texels, queue []int, plan *bc7Plan) {
	for n, trials := range w.bc7.trials {
		w.bc7.trials[n] = trials[:0]
	}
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
	for n := range plan.variants {
		variant := &plan.variants[n]
		w.bc7.search = variant.search
		w.bc7.trials[n] = w.weedOut(src, w.bc7.trials[n], variant, plan)
		w.tryBC7(out, src, w.bc7.trials[n], variant, plan.effort)
	}
}

// weedOut returns those trials of a variant that may still beat the best fit, in the same memory.
func (w *workspace) weedOut(src []Texels, trials []bc7Trial, variant *bc7Variant, plan *bc7Plan) []bc7Trial {
	kept, longShots := trials[:0], w.bc7.longShots[:0]
	for _, t := range trials {
		switch least := w.bc7.costs[t.block]; {
		case least == 0: // nothing can beat it
		case t.guess <= least*plan.runFactor, t.forced && variant.mode.subsets == 1:
			kept = append(kept, t)
		case t.forced:
			longShots = append(longShots, t)
		}
	}
	// Most long shots lose by the error of one subset alone.
	line, fit := &variant.lines[0], &w.fits[0]
	for batch := range slices.Chunk(longShots, lanes.Wide) {
		w.loadTrials(src, batch, variant)
		for lane, t := range batch {
			w.line.Members[lane] = uint32(variant.largest[t.choice])
		}
		line.lineUp(&w.batch, &w.line, len(batch))
		w.fitLine(line.fit, &w.bc7.search[0], line.steps, plan.effort, fit, len(batch))
		for lane, t := range batch {
			if fit.Cost[lane] < w.bc7.costs[t.block] {
				kept = append(kept, t)
			}
		}
	}
	w.bc7.longShots = longShots
	return kept
}

// scoreBC7 scores each way to divide the blocks of a batch.
func (w *workspace) scoreBC7(src []Texels, batch []int, plan *bc7Plan) {
	count := len(batch)
	w.gather(src, batch)
	w.batch.Rotation = lanes.WideWords{}
	plan.unpack(&w.batch, count)
	plan.shape(&w.batch, &w.shapes, &w.points, count)
	if plan.quick {
		lanes.HalvesCommon(&w.points, &w.scores[0], count)
		return
	}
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
		for i := range plan.variants[n].picks {
			key := w.shortlists[n][i][lane]
			forced := i == 0 && plan.everyVariant // texels of a few exact values defy the guesses
			if key > most && !forced {
				break
			}
			w.bc7.trials[n] = append(w.bc7.trials[n], bc7Trial{
				block:  uint16(block),
				choice: uint8(key & scoreNumber),
				forced: forced,
				guess:  math.Float32frombits(uint32(key)),
			})
		}
	}
}

// tryBC7 runs trials of one variant, and writes the blocks that they improve.
func (w *workspace) tryBC7(out output, src []Texels, trials []bc7Trial, variant *bc7Variant, e effort) {
	for batch := range slices.Chunk(trials, lanes.Wide) {
		w.fitBC7(src, batch, variant, e)
		for lane, t := range batch {
			if cost := w.packed.Cost[lane]; cost < w.bc7.costs[t.block] {
				w.bc7.costs[t.block] = cost
				w.writeBC7(out, t.block, lane)
			}
		}
	}
}

// unmeasured is the effort of one start and one round, without finding the cost.
var unmeasured = effort{}

// loadTrials puts a batch of trials in the lanes.
func (w *workspace) loadTrials(src []Texels, batch []bc7Trial, variant *bc7Variant) {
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
	variant.unpack(&w.batch, count)
}

// fitBC7 fits and packs a batch of trials, with the searches in the workspace.
func (w *workspace) fitBC7(src []Texels, batch []bc7Trial, variant *bc7Variant, e effort) {
	count, p := len(batch), &w.packed
	w.loadTrials(src, batch, variant)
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
