package basis

import (
	"math"
	"slices"
	"unsafe"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// A chooser goes through the sites of a tile in the order of the file, and gives each its cheapest block.
type chooser struct {
	*book
	query lanes.ETC1SQuery
	list  lanes.ETC1SList
	pairs lanes.ETC1SPairs

	tintsSeen  numbering[tintKey]
	nearGroups [][]int // by the number of a tint
	greyGroups []int

	// Of the tile:
	added numbering[pattern]
	room  int // for more of those

	// Of the plane:
	sites    []site
	across   int
	plane    plane
	last     int // the place of the endpoint before
	repeated int // 1 if the pattern before was a repeat
}

func newChooser(b *book) *chooser {
	c := &chooser{book: b}
	c.pairs.Weights = b.weights.floats()
	for place, e := range b.endpoints {
		if e.isGrey() {
			c.greyGroups = append(c.greyGroups, place/lanes.Width)
		}
	}
	c.greyGroups = slices.Compact(c.greyGroups)
	return c
}

// startTile sets how many patterns the next tile may add to the book.
func (c *chooser) startTile(room int) {
	c.added = numbering[pattern]{}
	c.room = room
}

func (c *chooser) choose(sites []site, across int, p plane) {
	c.sites, c.across, c.plane = sites, across, p
	c.last, c.repeated = len(c.endpoints)/2, 0
	for i := range sites {
		s := &sites[i]
		switch {
		case s.pinned:
		case c.continuesFlat(i):
			s.block = sites[i-1].block
		default:
			around := neighboursOf(sites, i, across)
			c.offerPatterns(i)
			c.offerEndpoints(s, around)
			s.block = c.cheapest(s, around)
		}
		c.last = c.placeOf(s.endpoint)
		c.repeated = 0
		if i > 0 && sites[i-1].pattern == s.pattern {
			c.repeated = 1
		}
	}
}

// continuesFlat reports a solid site like the two before it. The second of a run has had the chance to do better than
// the first, and the rest follow it.
func (c *chooser) continuesFlat(at int) bool {
	s := &c.sites[at]
	like := func(other *site) bool { return other.solid && other.texels[0] == s.texels[0] }
	return s.solid && at > 1 && like(&c.sites[at-1]) && like(&c.sites[at-2])
}

// offerPatterns lists the patterns to try. The first is the one to find endpoints for.
func (c *chooser) offerPatterns(at int) {
	s := &c.sites[at]
	c.pairs.Count = 0
	own := c.usage.patterns.find(s.pattern)
	if s.solid {
		c.offerPattern(s, own)
		for selector := range 4 {
			c.offerPattern(s, c.usage.patterns.find(flat(selector)))
		}
	} else {
		for _, place := range s.shortlist {
			c.offerPattern(s, int(place))
		}
		if !slices.Contains(s.shortlist[:], int32(own)) {
			c.offerPattern(s, own)
		}
	}
	if at > 0 {
		c.pairs.Offers[c.pairs.Count] = lanes.ETC1SOffer{
			Pattern: uint32(c.sites[at-1].pattern), Bits: c.repeatBits[c.repeated][1],
		}
		c.pairs.Count++
	}
}

// offerPattern does nothing for a place of -1.
func (c *chooser) offerPattern(s *site, place int) {
	if place >= 0 {
		c.pairs.Offers[c.pairs.Count] = lanes.ETC1SOffer{Pattern: uint32(c.patterns[place]), Bits: c.priceOf(s, place)}
		c.pairs.Count++
	}
}

// priceOf returns the bits for a pattern of the book. A site that has helped to keep it there pays its share of that.
func (c *chooser) priceOf(s *site, place int) float32 {
	bits := c.repeatBits[c.repeated][0] + c.patternBits[place]
	if c.patterns[place] == s.pattern {
		bits += patternEntryBits / float32(float32(max(c.usage.patterns.amounts[place], 1))*c.usage.scale)
	}
	return bits
}

// offerEndpoints fills the lanes with the neighbours' endpoints, the site's own, and the best of the book.
func (c *chooser) offerEndpoints(s *site, around neighbours) {
	count := 0
	offer := func(e endpoint) {
		fits := c.plane == colourPlane || e.isGrey()
		if count < lanes.Width && fits && !slices.Contains(c.pairs.Endpoints[:count], uint32(e)) {
			c.pairs.Endpoints[count] = uint32(e)
			count++
		}
	}
	for _, e := range around {
		if e != noEndpoint {
			offer(e)
		}
	}
	if c.placeOf(s.endpoint) >= 0 {
		offer(s.endpoint)
	}
	c.searchEndpoints(s, pattern(c.pairs.Offers[0].Pattern))
	r := &c.query.Ranks
	low, high := sorted4(r[0], r[1], r[2], r[3]), sorted4(r[4], r[5], r[6], r[7])
	for i := 0; i < len(low) && count < lanes.Width; i++ {
		offer(c.endpoints[min(low[i], high[i])%lanes.ETC1SEntries])
		offer(c.endpoints[max(low[i], high[i])%lanes.ETC1SEntries])
	}
	if count == 0 {
		offer(pinnedBlocks[0].endpoint)
	}
	for l := count; l < lanes.Width; l++ {
		c.pairs.Endpoints[l] = c.pairs.Endpoints[0]
	}
}

// searchEndpoints ranks the endpoints for a site with a pattern.
func (c *chooser) searchEndpoints(s *site, p pattern) {
	for k, sum := range s.sums(p) {
		for part := range 4 {
			c.query.Sums[k][part] = float32(uint16(sum >> (16 * part)))
		}
	}
	c.query.Square, c.query.Worth = s.square, s.worth
	c.list.Count = copy(c.list.Groups[:], c.groupsFor(s))
	prices := (*lanes.ETC1SPrices)(unsafe.Pointer(&c.stepBits[len(c.endpoints)-c.last]))
	lanes.Etc1sMatchEndpoints(&c.query, &c.list, c.groups, prices)
}

// groupsFor returns the groups of endpoints whose tint is about as near to a site's as any.
func (c *chooser) groupsFor(s *site) []int {
	if c.plane == alphaPlane {
		return c.greyGroups
	}
	number := c.tintsSeen.add(s.tint.key())
	if number < len(c.nearGroups) {
		return c.nearGroups[number]
	}
	var groups []int
	const slack = 2
	nearest := math.MaxInt
	for _, r := range c.tints {
		nearest = min(nearest, r.distance(s.tint))
	}
	for group, r := range c.tints {
		if r.distance(s.tint) <= 2*nearest+slack {
			groups = append(groups, group)
		}
	}
	c.nearGroups = append(c.nearGroups, groups)
	return groups
}

// cheapest tries all the offers with each other.
func (c *chooser) cheapest(s *site, around neighbours) (best block) {
	c.pairs.Texels, c.pairs.Worth = s.texels, s.worth
	lanes.Etc1sMatchPairs(&c.pairs)
	var ideal block
	least, leastIdeal := float32(math.MaxFloat32), float32(math.MaxFloat32)
	for l, word := range c.pairs.Endpoints {
		e := endpoint(word)
		bits := c.endpointBits(e, around.sourceOf(e))
		if cost := c.pairs.Cost[l] + bits; cost < least {
			least, best = cost, block{e, pattern(c.pairs.Pattern[l])}
		}
		if cost := c.pairs.IdealCost[l] + bits; cost < leastIdeal {
			leastIdeal, ideal = cost, block{e, pattern(c.pairs.Ideal[l])}
		}
	}
	if least <= leastIdeal+c.repeatBits[c.repeated][0] {
		return best
	}
	return c.orIdeal(s, best, ideal, least-leastIdeal)
}

// orIdeal returns the block with the ideal pattern, if what that saves pays for it and the book has it or has room.
func (c *chooser) orIdeal(s *site, best, ideal block, saving float32) block {
	bits := c.repeatBits[c.repeated][0] + c.newBits
	switch place := c.usage.patterns.find(ideal.pattern); {
	case place >= 0:
		bits = c.priceOf(s, place)
	case c.added.find(ideal.pattern) >= 0:
		bits -= patternEntryBits
	case len(c.added.values) >= c.room:
		return best
	case bits < saving:
		c.added.add(ideal.pattern)
	}
	if bits < saving {
		return ideal
	}
	return best
}

func (c *chooser) endpointBits(e endpoint, from source) float32 {
	place := c.placeOf(e)
	bits := c.sourceBits[from] + c.shareOf(place)
	if from == fromStep {
		bits += c.stepBits[len(c.endpoints)+place-c.last]
	}
	return bits
}
