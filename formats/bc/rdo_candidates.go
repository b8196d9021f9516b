package bc

import (
	"math"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// The candidates that the search of rdo.go tries for a unit.

// offer takes a candidate with some error if it is the best so far. Less error is never worth more bits than the
// unit had, or weak settings would make some pictures larger.
func (s *unitSearch) offer(c candidate, cost float32) {
	if cost >= s.least || c == s.best {
		return
	}
	var q quote
	s.zip.quote(&q, c.unit, c.source, s.kind.probes)
	if total := cost + float32(float32(q.price)*s.worth); total < s.least && q.price <= s.budget {
		s.best, s.least, s.quote = c, total, q
	}
}

// tryWhole measures the unit as it is, and tries those that take no search: its plainer fits, what became of the
// last one that was encoded the same, and the one that would make the open match longer.
func (s *unitSearch) tryWhole() {
	list := append(make([]candidate, 0, lanes.Width), s.best)
	if twin := s.best.source; twin != noSource {
		list = append(list, candidate{s.zip.unitAt(twin), twin})
	}
	if open := s.zip.open; open.length > 0 && s.isOwn(s.zip.at-int(open.distance)) {
		source := s.zip.at - int(open.distance)
		list = append(list, candidate{s.zip.unitAt(source), source})
	}
	if s.kind.plainer != nil {
		for _, u := range &s.plainer[s.survey.Block] {
			list = append(list, candidate{u, noSource})
		}
	}
	for lane, c := range list {
		s.kind.decode(&s.scratch, c.unit)
		for i := range s.scratch {
			s.decoded.Packed[i][lane] = s.scratch.word(i)
		}
	}
	lanes.RdoCompare(&s.batch, &s.survey, &s.decoded)
	s.least = s.decoded.Cost[0] + float32(float32(s.quote.price)*s.worth)
	for lane := 1; lane < len(list); lane++ {
		if s.decoded.Breach[lane] == 0 {
			s.offer(list[lane], s.decoded.Cost[lane])
		}
	}
}

// mayBorrowRanks reports whether the block is plain enough for ranks that were not made for it.
func (s *unitSearch) mayBorrowRanks() bool {
	return s.survey.ShapeCost[s.survey.Block]*s.effort.missed <= s.least
}

// tryLines tries the earlier units with the likeliest endpoints, whole and with new ranks.
func (s *unitSearch) tryLines() {
	whole := s.mayBorrowRanks()
	if !whole && s.kind.rank == nil {
		return
	}
	s.lines.Now = float32(s.zip.at)
	s.kind.pick(&s.survey, &s.lineValues, &s.lines.RDOPicks)
	s.loadTrial(&s.lines)
	if whole {
		s.offerTrial(0, unchanged)
	}
	if s.kind.rank == nil {
		return
	}
	s.kind.rank(&s.batch, &s.survey, &s.trial)
	const literalRanks = 14 * bit // 16 texels, less what the commoner bytes save
	s.offerTrial(literalRanks, func(u unit, lane int) (unit, bool) {
		return s.kind.withRanks(u, s.trial.Ranks(lane)), true
	})
}

// tryShapes tries the earlier units with the likeliest ranks, with new endpoints and perhaps whole.
func (s *unitSearch) tryShapes() {
	if s.kind.refit == nil || !s.mayBorrowRanks() {
		return
	}
	s.shapes.Now = float32(s.zip.at)
	lanes.RdoPickShapes(&s.survey, &s.shapeValues, &s.shapes.RDOPicks)
	s.loadTrial(&s.shapes)
	if s.effort.wholeShapes || s.kind.rank == nil {
		s.offerTrial(0, unchanged)
	}
	s.kind.refit(&s.batch, &s.survey, &s.kind.search, &s.trial)
	s.offerTrial(0, func(u unit, lane int) (unit, bool) {
		return s.kind.withEnds(u, s.trial.LowCodes[lane], s.trial.HighCodes[lane])
	})
}

// loadTrial makes a dictionary's picks the candidates.
func (s *unitSearch) loadTrial(d *dictionary) {
	for lane := range s.sources {
		source := d.source(lane)
		s.sources[lane] = source
		if source == noSource {
			s.trial.Omit(lane)
		} else {
			s.trial.Set(lane, s.recentAt(source), float32(log2(int32(s.zip.at-source)))*s.worth)
		}
	}
}

func unchanged(u unit, _ int) (unit, bool) { return u, true }

// offerTrial measures the candidates, and offers the likeliest. perWidth is about the price of their ranks, for each
// bit of a rank. change makes a lane's unit from the one that it borrows from.
func (s *unitSearch) offerTrial(perWidth float32, change func(u unit, lane int) (unit, bool)) {
	const laneBits = lanes.Width - 1
	s.trial.PerWidth = perWidth * s.worth
	s.kind.measure(&s.batch, &s.survey, &s.kind.search, &s.trial)
	var keys [lanes.Width]uint32 // positive floats are in the order of their bits
	for lane, guess := range &s.trial.Guess {
		keys[lane] = math.Float32bits(guess)&^laneBits | uint32(lane)
	}
	for offers := 0; offers < s.effort.offers; {
		key := min(keys[0], keys[1], keys[2], keys[3], keys[4], keys[5], keys[6], keys[7])
		if key >= math.Float32bits(s.least) {
			return
		}
		lane := int(key & laneBits)
		keys[lane] = math.MaxUint32
		if u, ok := change(s.zip.unitAt(s.sources[lane]), lane); ok {
			s.offer(candidate{u, s.sources[lane]}, s.trial.Cost[lane])
			offers++
		}
	}
}
