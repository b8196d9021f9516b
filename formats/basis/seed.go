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
		needs = append(needs, s.needOfPattern(scale))
	})
	var demands []demand
	for wanted, amount := range amounts {
		demands = append(demands, demand{wanted, int64(float64(amount) * float64(scale))})
	}
	for _, leader := range leaders(demands, nil, e.weights, leaderBits) {
		u.assumeEndpoint(leader)
	}

	var total, owed float32
	for _, need := range needs {
		total += need
	}
	share := min(float32(e.patterns-4-len(pinnedBlocks))*(1-Tune[11])/(total+1), 1)
	eachSite(tiles, func(s *site, _ plane) {
		owed += float32(needs[0] * share)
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

// needOfPattern returns, from 0 to 1, how likely a site's own pattern is to earn a place in the codebook.
func (s *site) needOfPattern(scale float32) float32 {
	bitsForCertain := 1000 + Tune[8]
	return min(s.energy*s.worth*scale/bitsForCertain, 1)
}

// demand is the sum of site.demand over the sites that would have an endpoint.
type demand struct {
	endpoint endpoint
	amount   int64
}

// leaderBits is what an endpoint has to save to start in the codebook.
var leaderBits float32 = 20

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
