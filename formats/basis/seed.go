package basis

import (
	"cmp"
	"slices"
)

// pinnedBlocks are what fitSolid makes of black and white, and so of clear and opaque alpha. Every book has them.
var pinnedBlocks = [...]block{
	{newEndpoint([3]int{0, 0, 0}, 0), flat(0)},
	{newEndpoint([3]int{31, 31, 31}, 0), flat(2)},
}

// seed makes the first book from what the blocks would have on their own.
func (e *encoder) seed(tiles []*tile, scale float32) {
	u := assumedUsage(scale)
	amounts := map[endpoint]int64{}
	var needs []float32
	eachSite(tiles, func(s *site, _ plane) {
		amounts[s.endpoint] += s.demand()
		needs = append(needs, s.needOfPattern(scale, e.Quality))
	})
	var demands []demand
	for wanted, amount := range amounts {
		demands = append(demands, demand{wanted, int64(float64(amount) * float64(scale))})
	}
	first := leaders(demands, nil, e.weights, leaderBits)
	for enough := float32(leaderBits); len(first) > e.endpoints; {
		excess := float32(len(first)) / float32(e.endpoints)
		enough *= max(excess, 1.2)
		first = leaders(demands, nil, e.weights, enough)
	}
	for _, leader := range first {
		u.assumeEndpoint(leader)
	}

	share := shareFor(needs, e.patterns-4-len(pinnedBlocks))
	var owed float32
	eachSite(tiles, func(s *site, _ plane) {
		owed += min(float32(needs[0]*share), 1)
		needs = needs[1:]
		if owed >= 1 {
			owed--
			u.assumePattern(s.pattern)
		}
	})
	for selector := range 4 {
		u.assumePattern(flat(selector))
	}
	e.book = newBook(u, e.weights)
	e.book.setPrices(e.searched, 0)
}

// assumedUsage is about what photographs have, for the prices of a book that no block has used yet.
func assumedUsage(scale float32) *usage {
	u := &usage{scale: scale}
	u.sources = [4]int{fromLeft: 100, fromAbove: 100, fromDiagonal: 50, fromStep: 300}
	u.repeats[1] = [2]int{1, 1}
	for class := range u.steps {
		u.steps[class] = assumedUsers
	}
	return u
}

const assumedUsers = 16

func (u *usage) assumeEndpoint(e endpoint) { u.endpoints.count(e, assumedUsers) }

func (u *usage) assumePattern(p pattern) {
	u.patterns.count(p, assumedUsers)
	u.repeats[0][0] += assumedUsers
	u.repeats[0][1]++
}

func eachSite(tiles []*tile, do func(*site, plane)) {
	for _, t := range tiles {
		for p, sites := range t.sites {
			for i := range sites {
				do(&sites[i], plane(p))
			}
		}
	}
}

// needOfPattern returns how likely a site's own pattern is to earn a place in the codebook. From 1 it is certain.
func (s *site) needOfPattern(scale float32, q Quality) float32 {
	stake := s.energy * s.worth * scale // in bits
	if q == Best {
		// Most patterns serve one block here, so those with the most at stake must win.
		return stake * stake / (200 * 200)
	}
	return stake / 500
}

// shareFor returns a factor on needs, of at most 1, with which no more than a number of patterns are taken.
func shareFor(needs []float32, most int) float32 {
	fits := func(share float32) bool {
		var taken float64
		for _, need := range needs {
			taken += float64(min(float32(need*share), 1))
		}
		return taken < float64(most)
	}
	high := float32(1)
	if fits(high) {
		return high
	}
	for !fits(high / 4) {
		high /= 4
	}
	low := high / 4
	for range 8 {
		if middle := (low + high) / 2; fits(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// demand is the sum of site.demand over the sites that would have an endpoint.
type demand struct {
	endpoint endpoint
	amount   int64
}

// leaderBits is what an endpoint has to save to start in the codebook.
const leaderBits = 15

// leaders goes through the endpoints, the most wanted first, and takes each that saves enough bits beside the nearest
// so far.
func leaders(demands []demand, given []endpoint, w weights, enough float32) []endpoint {
	slices.SortFunc(demands, func(a, b demand) int {
		return cmp.Or(cmp.Compare(b.amount, a.amount), cmp.Compare(a.endpoint, b.endpoint))
	})
	var taken endpointGrid
	for _, e := range given {
		taken.add(e)
	}
	all := slices.Clone(given)
	for _, d := range demands {
		if len(all) >= mostTrained {
			break
		}
		reach := int(min(float32(enough*demandUnit)/float32(d.amount), 1<<30)) + 1
		if !taken.hasWithin(d.endpoint, reach, w) {
			taken.add(d.endpoint)
			all = append(all, d.endpoint)
		}
	}
	return all
}

// endpointGrid has endpoints by their green and their red.
type endpointGrid [32][32][]endpoint

func (g *endpointGrid) add(e endpoint) { g[e.code(1)][e.code(0)] = append(g[e.code(1)][e.code(0)], e) }

// hasWithin reports whether an endpoint can stand in for another at less than some error. Only grey can stand in for
// grey, which may be alpha.
func (g *endpointGrid) hasWithin(e endpoint, reach int, w weights) bool {
	span := func(channel int) (from, to int) {
		codes := int(sqrt(float32(reach / (perCode * w.colour[channel]))))
		return max(e.code(channel)-codes, 0), min(e.code(channel)+codes+1, len(g))
	}
	firstRed, endRed := span(0)
	firstGreen, endGreen := span(1)
	for green := firstGreen; green < endGreen; green++ {
		for _, cell := range g[green][firstRed:endRed] {
			for _, other := range cell {
				if e.distance(other, w) < reach && (other.isGrey() || !e.isGrey()) {
					return true
				}
			}
		}
	}
	return false
}

// perCode is the squared error of a block with one channel off by a code, which is 8.25.
const perCode = 16 * 68

// contrasts is about the root of the mean square of the steps that blocks of each intensity take.
var contrasts = [8]int{4, 9, 16, 23, 33, 44, 58, 90}

// distance returns about the weighted squared error that a block gains if it has another endpoint.
func (e endpoint) distance(other endpoint, w weights) int {
	r, g, b := e.code(0)-other.code(0), e.code(1)-other.code(1), e.code(2)-other.code(2)
	contrast := contrasts[e.intensity()&7] - contrasts[other.intensity()&7]
	return perCode*(w.colour[0]*r*r+w.colour[1]*g*g+w.colour[2]*b*b) + 8*w.sum()*contrast*contrast
}
