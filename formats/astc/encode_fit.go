package astc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// job is a trial that waits to be fitted. From the top, its bits hold what the lanes of a batch must share,
// an endpoint mode, so that they often share that too, the block, and the trial's place on the shortlist.
type job uint32

const (
	jobTrialBits = 5
	jobBlockBits = 10
	jobModeBits  = 4
)

func newJob(block, place int, t *trial) job {
	shared := (t.grid.number*mostPartitions+t.partitions-1)*2 + t.planes - 1
	return job(((shared<<jobModeBits|int(t.modes[0]))<<jobBlockBits|block)<<jobTrialBits | place)
}

func (j job) batch() job { return j >> (jobModeBits + jobBlockBits + jobTrialBits) }
func (j job) block() int { return int(j >> jobTrialBits % (1 << jobBlockBits)) }

func (e *encoder) trialOf(j job) *trial { return &e.blocks[j.block()].trials[j%(1<<jobTrialBits)] }

// fitShortlists fits the likeliest trials of some blocks, then more where those fell short of their guesses,
// and last works harder on the best.
func (e *encoder) fitShortlists(queue []int) {
	effort, enough := e.effort, e.effort.enough*e.allowance
	for _, block := range queue {
		s := &e.blocks[block]
		most := effort.trials
		switch guess := s.trials[0].guess; {
		case guess < enough:
			most = max(most/4, 1)
		case guess > effort.hard*e.allowance:
			most *= 2
		}
		s.fitted = 0
		e.addJobs(block, most, s.trials[0].guess*effort.slack)
	}
	e.runJobs(effort.first)
	for _, block := range queue {
		if s := &e.blocks[block]; s.best.error > enough {
			e.addJobs(block, s.count, s.best.error*effort.retry)
		}
	}
	e.runJobs(effort.first)
	for _, block := range queue {
		if e.blocks[block].best.error > enough {
			e.addFinalists(block)
		}
	}
	e.runJobs(effort.polish)
}

// addJobs queues a block's next trials, up to a place on its shortlist and up to a guess.
func (e *encoder) addJobs(block, most int, limit float32) {
	s := &e.blocks[block]
	for ; s.fitted < min(s.count, most) && s.trials[s.fitted].guess <= limit; s.fitted++ {
		e.jobs = append(e.jobs, newJob(block, s.fitted, &s.trials[s.fitted]))
	}
}

// addFinalists queues the trials of a block that came out best.
func (e *encoder) addFinalists(block int) {
	const near = 1.1 // more work seldom gains more
	s := &e.blocks[block]
	for range e.effort.finalists {
		best := 0
		for place := range s.fitted {
			if s.trials[place].error < s.trials[best].error {
				best = place
			}
		}
		if s.trials[best].error > s.best.error*near {
			return
		}
		e.jobs = append(e.jobs, newJob(block, best, &s.trials[best]))
		s.trials[best].error = unknown
	}
}

// runJobs empties the queue.
func (e *encoder) runJobs(starts []start) {
	slices.Sort(e.jobs)
	for jobs := e.jobs; len(jobs) > 0; {
		count := 1
		for count < min(len(jobs), lanes.Width) && jobs[count].batch() == jobs[0].batch() {
			count++
		}
		e.fitBatch(jobs[:count], starts)
		jobs = jobs[count:]
	}
	e.jobs = e.jobs[:0]
}

// modeSet has a bit for each endpoint mode.
type modeSet uint16

const (
	greyModes   modeSet = 1<<greyDirect | 1<<greyAlphaDirect
	scaledModes modeSet = 1<<rgbScaled | 1<<rgbaScaled
	directModes modeSet = 1<<rgbDirect | 1<<rgbaDirect
)

// fitBatch fits up to eight trials that share a grid and their numbers of partitions and planes.
func (e *encoder) fitBatch(jobs []job, starts []start) {
	first := e.trialOf(jobs[0])
	e.setLines(first.partitions, first.planes)
	var modes [mostPartitions]modeSet
	for lane := range lanes.Width {
		// A lane that is left over must still have a legal layout, or it would leave NaNs behind.
		t := first
		if lane < len(jobs) {
			t = e.trialOf(jobs[lane])
			e.loadTexels(lane, jobs[lane].block())
		}
		e.loadTrial(lane, t)
		for p, mode := range t.modes[:t.partitions] {
			modes[p] |= 1 << mode
		}
	}
	lanes.AstcUnpack(&e.batch)
	for i := range starts {
		e.fitFrom(&starts[i], first.grid, &modes)
	}
	for lane, j := range jobs {
		t, best := e.trialOf(j), &e.blocks[j.block()].best
		t.error = e.fit.Error[lane]
		if t.error < best.error {
			best.take(t, &e.fit, lane)
		}
	}
}

func (e *encoder) loadTrial(lane int, t *trial) {
	f, tables := &e.fit, writing()
	e.loadDivision(lane, t.division)
	tables.weights[t.weights].load(&f.Weights, lane)
	tables.ends[t.endAlphabet()].load(&f.Ends, lane)
	for p, mode := range t.modes[:t.partitions] {
		f.Part[p].Mode[lane] = uint32(mode)
	}
	f.Mixable[lane] = 0
	if t.endAlphabet() == t.mixedEnds {
		f.Mixable[lane] = 1
	}
	f.Error[lane] = math.MaxFloat32
}

func (t *trial) endAlphabet() alphabet {
	if t.mixed {
		return t.mixedEnds
	}
	return t.sameEnds
}

// fitFrom starts from the ends of the lines, and lets weights and endpoints follow from each other.
func (e *encoder) fitFrom(s *start, g *grid, modes *[mostPartitions]modeSet) {
	b, f := &e.batch, &e.fit
	e.lineUp()
	for w := range f.PlaneCount {
		e.startWeights(&f.Plane[w], g, &s.stretches)
	}
	for range s.rounds {
		for p := range f.PartCount {
			e.fitEnds(&f.Part[p], modes[p])
		}
		lanes.AstcChoose(f)
		e.aim()
		for w := range f.PlaneCount {
			e.refitWeights(&f.Plane[w], g)
			for p := range f.PartCount {
				e.kernels.measure(b, f, &f.Part[p], &f.Plane[w])
			}
		}
		lanes.AstcKeep(f, &g.ASTCGrid)
	}
}

func (e *encoder) startWeights(w *lanes.ASTCPlane, grid *grid, stretches *lanes.ASTCStretches) {
	b, f, g := &e.batch, &e.fit, &grid.ASTCGrid
	if grid.full {
		for p := range f.PartCount {
			lanes.AstcStretchTexels(f, g, stretches, &f.Part[p], w)
		}
		lanes.AstcSnap(f, g, w)
		return
	}
	lanes.AstcCouple(b, g, w)
	lanes.AstcPull(b, g, w)
	lanes.AstcAverage(g, w)
	for range 2 { // more sweeps only sharpen what quantising then loses
		lanes.AstcRelax(g, w)
	}
	lanes.AstcStretchPoints(f, g, stretches, w)
	lanes.AstcSettle(f, g, w)
	lanes.AstcInfill(b, g, w)
}

func (e *encoder) refitWeights(w *lanes.ASTCPlane, grid *grid) {
	b, f, g := &e.batch, &e.fit, &grid.ASTCGrid
	if grid.full {
		lanes.AstcSnap(f, g, w)
		return
	}
	if f.PartCount > 1 { // the partitions' stresses have changed
		lanes.AstcCouple(b, g, w)
	}
	lanes.AstcPull(b, g, w)
	lanes.AstcSettle(f, g, w)
	lanes.AstcInfill(b, g, w)
}

// fitEnds finds a partition's endpoints for its weights, in the modes that any lane has.
func (e *encoder) fitEnds(p *lanes.ASTCPart, modes modeSet) {
	for w := range e.fit.PlaneCount {
		e.kernels.tally(&e.batch, p, &e.fit.Plane[w])
	}
	if modes&directModes != 0 {
		e.kernels.direct(&e.fit, p)
		e.kernels.offset(&e.fit, p)
	}
	if modes&scaledModes != 0 {
		e.kernels.scaled(&e.fit, p)
	}
	if modes&greyModes != 0 {
		lanes.AstcGreys(&e.fit, p)
	}
}
