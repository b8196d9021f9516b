package astc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// division says which line each texel and channel of a block follows.
type division struct {
	pattern *pattern
	second  int // as in unpacked
}

// trial is a layout for one block.
type trial struct {
	division
	*plan
	modes [mostPartitions]uint8
	mixed bool    // the modes differ
	guess float32 // its likely error
	error float32 // once it has been fitted
}

// unknown is the error of what has not been tried.
const unknown = 1e30

// mostTrials is the longest that a shortlist may be.
const mostTrials = 32

// search is how far the encoder has come with one block.
type search struct {
	trials [mostTrials]trial // the likeliest first
	count  int
	fitted int // how many of them have been fitted
	// along is the share of the error along one line that its best plan is likely to leave.
	along float32
	// across is the share of that plan's error that lies off the line.
	across float32
	// likeliest is the least guess for each number of partitions.
	likeliest [mostPartitions + 1]float32
	best      fitted
}

// shortlist finds the trials of some blocks.
func (e *encoder) shortlist(queue []int) {
	for blocks := range slices.Chunk(queue, lanes.Width) {
		e.loadWhole(blocks)
		for _, block := range blocks {
			s := &e.blocks[block]
			s.count, s.best.error = 0, math.MaxFloat32
			s.likeliest = [...]float32{unknown, unknown, unknown, unknown, unknown}
		}
		e.surveyWhole(blocks)
	}
	for i := range e.effort.scans {
		scan := &e.effort.scans[i]
		e.open = e.open[:0]
		for _, block := range queue {
			if e.blocks[block].merits(scan, e.allowance) {
				e.open = append(e.open, block)
			}
		}
		for blocks := range slices.Chunk(e.open, lanes.Width) {
			e.loadWhole(blocks)
			e.surveyPatterns(blocks, scan)
		}
	}
}

// merits reports whether a block is worth a scan: it has had none with so many partitions, it has error enough,
// and it did well enough with one partition fewer.
func (s *search) merits(scan *scan, allowance float32) bool {
	least, fewer := s.trials[0].guess, s.likeliest[scan.partitions-1]
	if s.likeliest[scan.partitions] != unknown || least < scan.error*allowance || s.across < scan.across {
		return false
	}
	return scan.partitions == 2 || fewer < s.likeliest[scan.partitions-2]*scan.fewer && fewer < least*1.1
}

// loadWhole loads up to eight blocks, each as one line. Lanes that are left over keep older texels.
func (e *encoder) loadWhole(blocks []int) {
	e.setLines(1, 1)
	for lane, block := range blocks {
		e.loadTexels(lane, block)
	}
	for lane := range lanes.Width {
		e.loadDivision(lane, division{&e.whole, noChannel})
	}
	lanes.AstcUnpack(&e.batch)
}

// surveyWhole proposes trials with one partition.
func (e *encoder) surveyWhole(blocks []int) {
	var divisions [lanes.Width]division
	for lane := range divisions {
		divisions[lane] = division{&e.whole, noChannel}
	}
	e.propose(blocks, &divisions)
	// A second plane can only take away error that lies off the line.
	wanted, none := [lanes.Width]int{}, true
	for lane, block := range blocks {
		s := &e.blocks[block]
		guess, across := s.trials[0].guess, e.survey.Across[0][3][lane]
		s.along = min(max(guess-across, 0)/(e.survey.Sums.Along[lane]+1), 1)
		s.across = across / guess
		wanted[lane] = noBlock
		if guess >= e.effort.enough*e.allowance && s.across > e.effort.across {
			wanted[lane], none = block, false
		}
	}
	if !none {
		e.surveyPlanes(wanted[:len(blocks)])
	}
}

// noBlock stands in a lane whose survey is of no use.
const noBlock = -1

// surveyPlanes proposes trials with two planes, for the channels that stray most from the line of the others.
func (e *encoder) surveyPlanes(blocks []int) {
	var divisions [lanes.Width]division
	lanes.AstcRankChannels(&e.fit, &e.survey)
	channels := 3
	if e.kernels.alpha {
		channels = 4
	}
	e.setLines(1, 2)
	for range min(e.effort.channels, channels) {
		for lane := range divisions {
			best := channels - 1
			for c := range channels {
				if e.survey.Apart[c][lane] < e.survey.Apart[best][lane] {
					best = c
				}
			}
			divisions[lane] = division{&e.whole, best}
			e.survey.Apart[best][lane] = math.MaxFloat32
		}
		e.propose(blocks, &divisions)
	}
}

// surveyPatterns proposes trials with the likeliest patterns of some partitions.
func (e *encoder) surveyPatterns(blocks []int, scan *scan) {
	list := e.patternLists[scan.partitions]()
	e.kernels.gather(&e.batch, &e.fit.Part[0])
	lanes.AstcPlace(&e.batch, &e.fit, &e.subsets)
	lanes.AstcTabulate(&e.batch, &e.doublings, &e.subsets)
	for lane, block := range blocks {
		e.subsets.Along[lane] = min(affine(0.005, 0.8, e.blocks[block].along), 0.9)
	}
	r := &e.patterns
	r.Count = min(len(list.patterns), scan.seeds)
	if scan.flat {
		lanes.AstcScoreFlat(&e.subsets, &list.table, r)
	} else {
		lanes.AstcScoreSolid(&e.subsets, &list.table, r)
	}
	clear(r.Next[:])
	e.setLines(scan.partitions, 1)
	for rank := range scan.patterns {
		if rank%len(r.Next) == 0 {
			lanes.AstcRank(r)
		}
		var divisions [lanes.Width]division
		for lane, key := range r.Next[rank%len(r.Next)] {
			divisions[lane] = division{&list.patterns[key%lanes.ASTCChoices], noChannel}
		}
		e.propose(blocks, &divisions)
	}
}

// propose surveys a division of each loaded block, and adds its likeliest plans to the block's shortlist.
func (e *encoder) propose(blocks []int, divisions *[lanes.Width]division) {
	for lane, d := range divisions {
		e.loadDivision(lane, d)
	}
	e.surveyLines()
	list := e.planList()
	r := &e.plans
	r.Count = list.table.Count
	lanes.AstcGuess(&e.survey, &list.table, r)
	clear(r.Next[:])
	wanted := true
	for rank := 0; wanted && rank < e.effort.plans; rank++ {
		if rank%len(r.Next) == 0 {
			lanes.AstcRank(r)
		}
		wanted = false
		for lane, block := range blocks {
			if block == noBlock {
				continue
			}
			key := r.Next[rank%len(r.Next)][lane]
			s, guess := &e.blocks[block], math.Float32frombits(uint32(key))*list.optimism
			s.likeliest[e.fit.PartCount] = min(s.likeliest[e.fit.PartCount], guess)
			if s.wants(guess, e.effort.listed) {
				wanted = true
				t := trial{division: divisions[lane], plan: &list.plans[key%lanes.ASTCChoices], guess: guess}
				e.chooseModes(&t, lane)
				s.add(&t, e.effort.listed)
			}
		}
	}
}

func (e *encoder) planList() *planList {
	lists := &e.planLists[0]
	if e.kernels.alpha {
		lists = &e.planLists[1]
	}
	if e.fit.PlaneCount == 2 {
		return lists[0]()
	}
	return lists[e.fit.PartCount]()
}

func (e *encoder) surveyLines() {
	e.lineUp()
	s := &e.survey
	s.Sums = lanes.ASTCSums{}
	for p := range e.fit.PartCount {
		for w := range e.fit.PlaneCount {
			lanes.AstcGauge(&e.batch, &e.fit, &lanes.ASTCLine{Part: p, Plane: w}, s)
		}
		lanes.AstcPriceModes(&e.batch, &e.fit, &lanes.ASTCLine{Part: p}, &endNoise, s)
	}
	lanes.AstcTotalModes(&e.fit, s)
	for i := range e.widths {
		width := &e.widths[i]
		for w := range e.fit.PlaneCount {
			for k := range width.filters {
				lanes.AstcFilterRows(&s.Signals[w], &width.filters[k], &s.Rows)
				lanes.AstcPairRows(&e.shape, &s.Rows, s)
			}
		}
		lanes.AstcFollow(&e.shape, &width.heights, s)
	}
}

// chooseModes gives the larger endpoint modes of a trial's plan to the partitions that gain most by them.
func (e *encoder) chooseModes(t *trial, lane int) {
	var sizes [mostPartitions]int
	for p := range t.partitions {
		sizes[p] = t.size
	}
	for range t.larger {
		best, most := 0, float32(-math.MaxFloat32)
		for p := range t.partitions {
			across := &e.survey.Across[p]
			if gain := across[t.size][lane] - across[t.size+1][lane]; sizes[p] == t.size && gain > most {
				best, most = p, gain
			}
		}
		sizes[best]++
	}
	for p := range t.partitions {
		t.modes[p] = uint8(e.survey.Modes[p][sizes[p]][lane])
		t.mixed = t.mixed || t.modes[p] != t.modes[0]
	}
}

// wants reports whether a guess is good enough for the shortlist.
func (s *search) wants(guess float32, most int) bool {
	return s.count < most || guess < s.trials[s.count-1].guess
}

// add puts a trial in its place on the shortlist, unless its modes leave too few bits for their values.
func (s *search) add(t *trial, most int) {
	if t.mixed && t.mixedEnds < coarsestForEnds {
		return
	}
	s.count = min(s.count+1, most)
	at := s.count - 1
	for ; at > 0 && s.trials[at-1].guess > t.guess; at-- {
		s.trials[at] = s.trials[at-1]
	}
	s.trials[at] = *t
}
