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

	nearGroups map[tint][]int
	greyGroups []int

	// Of the tile:
	added map[pattern]struct{}
	room  int // for more of those

	// Of the plane:
	sites    []site
	across   int
	plane    plane
	listed   bool // the sites' own blocks are in the book
	last     int  // the place of the endpoint before
	repeated int  // 1 if the pattern before was a repeat
}

func newChooser(b *book) *chooser {
	c := &chooser{book: b, nearGroups: map[tint][]int{}, added: map[pattern]struct{}{}}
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
	clear(c.added)
	c.room = room
}

func (c *chooser) choose(sites []site, across int, p plane, listed bool) {
	c.sites, c.across, c.plane, c.listed = sites, across, p, listed
	c.last, c.repeated = len(c.endpoints)/2, 0
	for i := range sites {
		s := &sites[i]
		switch {
		case s.pinned:
		case c.continuesFlat(i):
			s.block = sites[i-1].block
		default:
			c.offerPatterns(i)
			c.offerEndpoints(i)
			s.block = c.cheapest(i)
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
	offer := func(p pattern, bits float32) {
		c.pairs.Offers[c.pairs.Count] = lanes.ETC1SOffer{Pattern: uint32(p), Bits: bits}
		c.pairs.Count++
	}
	another := c.repeatBits[c.repeated][0]
	if bits, known := c.priceOf(s.pattern); known && s.solid {
		offer(s.pattern, another+bits)
	}
	if s.solid {
		for selector := range 4 {
			if bits, known := c.priceOf(flat(selector)); known {
				offer(flat(selector), another+bits)
			}
		}
	} else {
		for _, place := range s.shortlist {
			offer(c.patterns[place], another+c.patternBits[place]+c.upkeep(s, c.patterns[place]))
		}
		if bits, known := c.priceOf(s.pattern); known && !slices.Contains(s.shortlist[:], c.patternPlace[s.pattern]) {
			offer(s.pattern, another+bits+c.upkeep(s, s.pattern))
		}
	}
	if at > 0 {
		offer(c.sites[at-1].pattern, c.repeatBits[c.repeated][1])
	}
}

// priceOf returns the bits for choosing a pattern, and whether the book has it.
func (c *chooser) priceOf(p pattern) (bits float32, known bool) {
	if place, ok := c.patternPlace[p]; ok {
		return c.patternBits[place], true
	}
	if _, ok := c.added[p]; ok {
		return c.newBits - patternEntryBits, true
	}
	return c.newBits, false
}

// upkeep returns what a site pays of the bits of a pattern: a share if it has helped to keep that in the book.
func (c *chooser) upkeep(s *site, p pattern) float32 {
	if p != s.pattern {
		return 0
	}
	return patternEntryBits / float32(float32(max(c.usage.patterns[p], 1))*c.usage.scale)
}

// offerEndpoints fills the lanes with the neighbours' endpoints, the site's own, and the best of the book.
func (c *chooser) offerEndpoints(at int) {
	s := &c.sites[at]
	count := 0
	offer := func(e endpoint) {
		fits := c.plane == colourPlane || e.isGrey()
		if count < lanes.Width && fits && !slices.Contains(c.pairs.Endpoints[:count], uint32(e)) {
			c.pairs.Endpoints[count] = uint32(e)
			count++
		}
	}
	for _, back := range [...]int{1, c.across, c.across + 1} {
		if at >= back {
			offer(c.sites[at-back].endpoint)
		}
	}
	if c.placeOf(s.endpoint) >= 0 {
		offer(s.endpoint)
	}
	c.searchEndpoints(s, pattern(c.pairs.Offers[0].Pattern))
	r := &c.query.Ranks
	low, high := sorted4(r[0], r[1], r[2], r[3]), sorted4(r[4], r[5], r[6], r[7])
	for i := range low {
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
	var squares [3]int
	for i := range s.texels {
		r, g, b := s.channels(i)
		squares[0] += r * r
		squares[1] += g * g
		squares[2] += b * b
	}
	for k, sum := range s.sums(p) {
		for part := range 4 {
			c.query.Sums[k][part] = float32(uint16(sum >> (16 * part)))
		}
	}
	w := c.weights.colour
	c.query.Square = float32(w[0]*squares[0] + w[1]*squares[1] + w[2]*squares[2])
	c.query.Worth = s.worth
	c.list.Count = copy(c.list.Groups[:], c.groupsFor(s))
	prices := (*lanes.ETC1SPrices)(unsafe.Pointer(&c.stepBits[len(c.endpoints)-c.last]))
	lanes.Etc1sMatchEndpoints(&c.query, &c.list, c.groups, prices)
}

// groupsFor returns the groups of endpoints whose tint is about as near to a site's as any.
func (c *chooser) groupsFor(s *site) []int {
	if c.plane == alphaPlane {
		return c.greyGroups
	}
	groups, known := c.nearGroups[s.tint]
	if known {
		return groups
	}
	slack := 2 + int(Tune[6])
	nearest := math.MaxInt
	for _, r := range c.tints {
		nearest = min(nearest, r.distance(s.tint))
	}
	for group, r := range c.tints {
		if r.distance(s.tint) <= 2*nearest+slack {
			groups = append(groups, group)
		}
	}
	c.nearGroups[s.tint] = groups
	return groups
}

// cheapest tries all the offers with each other.
func (c *chooser) cheapest(at int) (best block) {
	s := &c.sites[at]
	c.pairs.Texels, c.pairs.Worth = s.texels, s.worth
	lanes.Etc1sMatchPairs(&c.pairs)
	var ideal block
	least, leastIdeal := float32(math.MaxFloat32), float32(math.MaxFloat32)
	for l, word := range c.pairs.Endpoints {
		e := endpoint(word)
		bits := c.endpointBits(at, e)
		if cost := c.pairs.Cost[l] + bits; cost < least {
			least, best = cost, block{e, pattern(c.pairs.Pattern[l])}
		}
		if cost := c.pairs.IdealCost[l] + bits; cost < leastIdeal {
			leastIdeal, ideal = cost, block{e, pattern(c.pairs.Ideal[l])}
		}
	}
	bits, known := c.priceOf(ideal.pattern)
	bits += c.repeatBits[c.repeated][0]
	if known {
		bits += c.upkeep(s, ideal.pattern)
	}
	switch {
	case leastIdeal+bits >= least, !known && len(c.added) >= c.room:
		return best
	case !known:
		c.added[ideal.pattern] = struct{}{}
	}
	return ideal
}

// endpointBits returns what an endpoint costs at a site.
func (c *chooser) endpointBits(at int, e endpoint) float32 {
	place := c.placeOf(e)
	from := sourceOf(c.sites, at, c.across, e)
	bits := c.sourceBits[from] + c.shareOf(place)
	if from == fromStep {
		bits += c.stepBits[len(c.endpoints)+place-c.last]
	}
	// The sites that follow can take it from here, if they keep what they have.
	for _, ahead := range [...]int{1, c.across} {
		if c.listed && at+ahead < len(c.sites) && c.sites[at+ahead].endpoint == e {
			bits -= Tune[7]
		}
	}
	return bits
}
