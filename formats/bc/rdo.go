package bc

import (
	"math"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// Rate-distortion optimisation goes over blocks that are encoded already, in order. It gives each the candidate for
// which the error, plus what its zipped bits are worth (rdo_zip.go), is least. The candidates
// (rdo_candidates.go) are:
//
//   - the block as it is, and in BC7 its fits in the modes that zip best;
//   - an earlier block's endpoints with ranks of its own;
//   - an earlier block's ranks with endpoints of its own;
//   - an earlier block whole.
//
// Trying each earlier block in turn would be slow. Instead their endpoints and ranks are kept in dictionaries
// (rdo_dictionary.go), which a kernel scans with a quick guess of the error, and only its eight picks are measured.
//
// The halves of BC2, BC3 and BC5 are searched apart, each as a part of its own kind (rdo_parts.go, rdo_bc7.go).

// maxRDO is the strongest Options.RDO.
const maxRDO = 100

// mostShrunk is the most blocks that are searched together. It keeps their places exact as floats.
const mostShrunk = 1 << 16

type (
	pickKernel    func(*lanes.RDOSurvey, *lanes.RDOLines, *lanes.RDOPicks)
	rankKernel    func(*lanes.Batch, *lanes.RDOSurvey, *lanes.RDOTrial)
	measureKernel func(*lanes.Batch, *lanes.RDOSurvey, *lanes.Search, *lanes.RDOTrial)
)

// A unitKind is how a format stores a unit, and what can be borrowed in it.
type unitKind struct {
	size   int
	probes []uint8 // the offsets at which matches tend to lie
	search lanes.Search
	// At the strongest setting, a bit is worth this squared error, and errors in a flat block count flatCare more.
	worth, flatCare float32

	decode func(*Texels, unit)
	// line reads a unit whose texels lie on one line, with its bits for the endpoints and for the ranks.
	line    func(unit) (line lanes.RDOLine, ends, ranks unit, ok bool)
	pick    pickKernel
	measure measureKernel

	// rank and withRanks are nil where the endpoints are too short for a match.
	rank      rankKernel
	withRanks func(u unit, ranks uint64) unit
	// refit and withEnds are nil where ranks are not borrowed. Not all endpoints can be stored.
	refit    measureKernel
	withEnds func(u unit, low, high uint32) (_ unit, ok bool)
	// plainer is nil, or fits the blocks of the batch in other ways.
	plainer func(*workspace, *plainerFits)
}

// A part is one unit of each block.
type part struct {
	kind *unitKind
	goal lanes.RDOGoal
	// perError is the weight of an ordinary error.
	perError float32
	// texels gives what a block's unit should show, and whether it may be changed at all.
	texels func(dst *Texels, block int) (free bool)
}

// A shrinkEffort is how hard to look.
type shrinkEffort struct {
	lines, shapes int // the sizes of the dictionaries
	offers        int // how many candidates of a trial are priced
	// Ranks are borrowed only if this share of the block's shape costs less than the best candidate so far.
	missed float32
	// wholeShapes also tries whole the units that are picked for their ranks.
	wholeShapes bool
}

var (
	fastShrinking   = shrinkEffort{lines: 64, shapes: 16, offers: 1, missed: 1}
	normalShrinking = shrinkEffort{lines: 192, shapes: 32, offers: 1, missed: 0.8}
	bestShrinking   = shrinkEffort{lines: lanes.RDOEntries, shapes: 256, offers: 3, missed: 0.05, wholeShapes: true}
)

// A candidate is a unit, and the earlier one that it borrows from.
type candidate struct {
	unit
	source int
}

// unitSearch is the search of one part. The vectors come first, which aligns them.
type unitSearch struct {
	lineValues  lanes.RDOLines
	shapeValues lanes.RDOShapes
	trial       lanes.RDOTrial
	decoded     lanes.RDODecoded
	survey      lanes.RDOSurvey

	lines, shapes dictionary
	part
	*workspace
	zip       *zipModel
	blockSize int
	worth     float32 // of a price of 1
	effort    shrinkEffort

	free    [lanes.Width]bool
	plainer plainerFits
	// recent has the lines of the units within reach, by their place.
	recent [recentUnits]lanes.RDOLine
	// twins has, by the hash of a unit as it was first encoded, that and where it was.
	twins [recentUnits]candidate

	sources [lanes.Width]int // of the trial
	best    candidate
	budget  int32 // the price of the unit as it is
	least   float32
	quote   quote // of the best
}

const (
	smallestUnit = 8 // bytes
	recentUnits  = zipWindow / smallestUnit
)

var (
	unitSearches = sync.Pool{New: func() any { return new(unitSearch) }}
	zipModels    = sync.Pool{New: func() any { return new(zipModel) }}
)

// shrink makes encoded blocks zip better, if the options ask for that.
func shrink(dst []byte, blocks int, o Options, parts ...part) {
	if o.RDO <= 0 {
		return
	}
	zip := zipModels.Get().(*zipModel)
	size := parts[0].kind.size * len(parts)
	searches := make([]*unitSearch, len(parts))
	for i, p := range parts {
		s := unitSearches.Get().(*unitSearch)
		s.part, s.zip, s.blockSize = p, zip, size
		s.workspace = workspaces.Get().(*workspace)
		searches[i] = s
	}
	for first := 0; first < blocks; first += mostShrunk {
		end := min(first+mostShrunk, blocks)
		zip.start(dst[first*size:end*size], parts[0].kind.size)
		for _, s := range searches {
			s.start(o)
		}
		for b := first; b < end; b++ {
			for _, s := range searches {
				s.next(b, end)
			}
		}
	}
	for _, s := range searches {
		workspaces.Put(s.workspace)
		s.part, s.zip, s.workspace = part{}, nil, nil
		unitSearches.Put(s)
	}
	zip.data = nil
	zipModels.Put(zip)
}

func (s *unitSearch) start(o Options) {
	// These were set by looking at skies. The care for flat blocks grows with the strength, but more slowly.
	const shiftByFlat, rough = 6, 6
	level := strength(o.RDO)
	s.survey.RDOGoal = s.goal
	s.survey.Flat = s.kind.flatCare * float32(math.Sqrt(float64(level)*math.Sqrt(float64(level))))
	s.survey.FlatShift = s.survey.Flat * shiftByFlat
	s.survey.Rough = s.perError * rough
	for c, weight := range s.goal.Weights {
		s.survey.Scale[c] = float32(math.Sqrt(float64(weight)))
	}
	s.batch.Weights, s.batch.Rotation = o.weights(), lanes.WideWords{}

	perBit := level * s.kind.worth * s.perError
	s.worth = perBit / bit
	s.effort = pick(o.Quality, fastShrinking, normalShrinking, bestShrinking)
	s.lines.start(s.effort.lines)
	s.shapes.start(s.effort.shapes)
	s.lines.PerBit, s.shapes.PerBit = perBit, perBit
	clear(s.twins[:])
}

// strength rises to 1 so that the zipped size falls about evenly.
func strength(rdo int) float32 {
	const start = 10 // without which the first few settings would do nothing
	r := min(rdo, maxRDO)
	return float32(r*(r+start)) / (maxRDO * (maxRDO + start))
}

// next settles the unit of a block.
func (s *unitSearch) next(block, end int) {
	lane := block % lanes.Width
	if lane == 0 {
		s.surveyBatch(block, min(end-block, lanes.Width))
	}
	s.survey.Block = lane
	plain := s.zip.unitAt(s.zip.at)
	twin := &s.twins[plain.hash(recentUnits)]
	s.best = candidate{plain, noSource}
	if twin.unit == plain && s.isOwn(twin.source) {
		s.best.source = twin.source
	}
	s.zip.quote(&s.quote, plain, s.best.source, s.kind.probes)
	s.budget = s.quote.price
	if s.free[lane] {
		s.tryWhole()
		s.tryLines()
		s.tryShapes()
	}
	*twin = candidate{plain, s.zip.at}
	s.remember(s.best.unit)
	s.zip.settle(s.best.unit, &s.quote, s.kind.probes)
}

// isOwn reports whether an earlier unit of this part lies at a place.
func (s *unitSearch) isOwn(place int) bool {
	return place < s.zip.at && (s.zip.at-place)&(s.blockSize-1) == 0
}

func (s *unitSearch) surveyBatch(first, count int) {
	anyFree := false
	for lane := range count {
		s.free[lane] = s.texels(&s.scratch, first+lane)
		anyFree = anyFree || s.free[lane]
		s.load(lane, &s.scratch)
	}
	if !anyFree {
		return
	}
	lanes.Unpack(&s.batch, lanes.Width)
	lanes.RdoSurvey(&s.batch, &s.survey)
	if s.kind.plainer != nil {
		s.kind.plainer(s.workspace, &s.plainer)
	}
}

func (s *unitSearch) recentAt(place int) *lanes.RDOLine {
	return &s.recent[uint(place)/smallestUnit%recentUnits]
}

// remember lets later units borrow from the one that is being settled.
func (s *unitSearch) remember(u unit) {
	if s.kind.line == nil {
		return
	}
	read, ends, ranks, ok := s.kind.line(u)
	if !ok {
		return
	}
	line := s.recentAt(s.zip.at)
	*line = read
	if entry, isNew := s.lines.use(ends, s.zip.at); isNew {
		s.lineValues.Set(entry, line, &s.survey.RDOGoal)
	}
	if s.kind.refit == nil {
		return
	}
	if entry, isNew := s.shapes.use(ranks, s.zip.at); isNew {
		s.shapeValues.Set(entry, line)
	}
}
