package basis

import (
	"context"
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
	"github.com/texelier/texelier/internal/parallel"
)

// train gives loaded tiles their blocks. Each block stands for a number of the texture's.
func (e *encoder) train(ctx context.Context, tiles []*tile, scale float32, from, to float64) error {
	for _, t := range tiles {
		e.exchange.appraise(t)
	}
	e.seed(tiles, scale)
	before := func(round int) float64 { return from + (to-from)*float64(round)/float64(e.rounds) }
	for round := range e.rounds {
		if round > 0 {
			e.recount(tiles, scale, round)
		}
		err := e.forEach(ctx, tiles, before(round), before(round+1), func(w *worker, t *tile) error {
			w.encode(t)
			return nil
		})
		if err != nil {
			return err
		}
		if err := e.settleEntries(ctx, tiles); err != nil {
			return err
		}
	}
	return nil
}

// recount makes the book of the blocks that the tiles have.
func (e *encoder) recount(tiles []*tile, scale float32, round int) {
	u := &usage{scale: scale}
	for _, t := range tiles {
		for _, sites := range t.sites {
			u.countEntries(sites, t.Dx())
		}
	}
	e.book = newBook(u, e.weights)
	for _, t := range tiles {
		for _, sites := range t.sites {
			e.book.countSteps(sites, t.Dx())
		}
	}
	e.book.setPrices(e.searched, round)
}

// settleEntries moves each endpoint, and then each pattern, to where its sites have the least error.
func (e *encoder) settleEntries(ctx context.Context, tiles []*tile) error {
	byEndpoint := groupSites(tiles, func(s *site) endpoint { return s.endpoint })
	err := parallel.For(ctx, len(byEndpoint), func(i int) error {
		byEndpoint[i].settleEndpoint(e.weights)
		return nil
	})
	if err != nil {
		return err
	}
	byPattern := groupSites(tiles, func(s *site) pattern { return s.pattern })
	return parallel.For(ctx, len(byPattern), func(i int) error {
		byPattern[i].settlePattern(e.weights)
		return nil
	})
}

// users is the sites that have one entry.
type users struct {
	sites    []*site
	hasAlpha bool
	held     bool
}

// groupSites returns the users of each entry, without those that a pinned site holds in place.
func groupSites[T ~uint32](tiles []*tile, entryOf func(*site) T) []users {
	var entries numbering[T]
	var numbers []int
	eachSite(tiles, func(s *site, _ plane) { numbers = append(numbers, entries.add(entryOf(s))) })
	counts := make([]int, len(entries.values))
	for _, number := range numbers {
		counts[number]++
	}
	groups := make([]users, len(counts))
	room := make([]*site, len(numbers))
	for number, count := range counts {
		groups[number].sites, room = room[:0:count], room[count:]
	}
	eachSite(tiles, func(s *site, p plane) {
		u := &groups[numbers[0]]
		numbers = numbers[1:]
		u.sites = append(u.sites, s)
		u.hasAlpha = u.hasAlpha || p == alphaPlane
		u.held = u.held || s.pinned
	})
	return slices.DeleteFunc(groups, func(u users) bool { return u.held })
}

// tally is, for each selector, the sums of the channels of its texels and then their number, all times their demand.
type tally [4][4]int64

func (u users) settleEndpoint(w weights) {
	var t tally
	for _, s := range u.sites {
		demand := s.demand()
		for k, sum := range s.sums(s.pattern) {
			for part := range t[k] {
				t[k][part] += demand * int64(uint16(sum>>(16*part)))
			}
		}
	}
	best := t.bestEndpoint(u.sites[0].endpoint, w, u.hasAlpha)
	for _, s := range u.sites {
		s.endpoint = best
	}
}

// sums returns, for each selector of a pattern, 16 bits each for the sums of its texels' channels and their number.
func (s *site) sums(p pattern) (sums [4]uint64) {
	for _, texel := range &s.texels {
		wide := uint64(texel)
		sums[p&3] += wide&0xff | wide&0xff00<<8 | wide&0xff0000<<16 | 1<<48
		p >>= 2
	}
	return sums
}

// cost returns the squared error of one channel, less what is the same for every code.
func (t *tally) cost(channel, code, intensity int) (sum int64) {
	for k := range t {
		value := int64(shade(code, intensity, k))
		sum += value * (value*t[k][3] - 2*t[k][channel])
	}
	return sum
}

// bestEndpoint searches the intensities beside that of an endpoint, and in each walks down from its codes.
func (t *tally) bestEndpoint(from endpoint, w weights, grey bool) (best endpoint) {
	if grey {
		for k := range t {
			var mean int64
			for c, weight := range w.colour {
				mean += int64(weight) * t[k][c]
			}
			mean /= int64(w.sum())
			t[k] = [4]int64{mean, mean, mean, t[k][3]}
		}
	}
	least := int64(math.MaxInt64)
	for _, change := range [...]int{0, -1, 1} {
		intensity := min(max(from.intensity()+change, 0), len(intensities)-1)
		var rgb [3]int
		var total int64
		for c := range rgb {
			var cost int64
			rgb[c], cost = t.bestCode(c, from.code(c), intensity)
			total += int64(w.colour[c]) * cost
		}
		if total < least {
			least, best = total, newEndpoint(rgb, intensity)
		}
	}
	return best
}

func (t *tally) bestCode(channel, code, intensity int) (int, int64) {
	least := t.cost(channel, code, intensity)
	for _, step := range [...]int{-1, 1} {
		for next := code + step; next >= 0 && next < 32; next += step {
			cost := t.cost(channel, next, intensity)
			if cost >= least {
				break
			}
			code, least = next, cost
		}
	}
	return code, least
}

func (u users) settlePattern(w weights) {
	votes := lanes.ETC1SVotes{Weights: w.floats()}
	for _, s := range u.sites {
		votes.Texels = [2]lanes.Words{lanes.Words(s.texels[:]), lanes.Words(s.texels[lanes.Width:])}
		votes.Endpoint, votes.Worth = uint32(s.endpoint), s.worth
		lanes.Etc1sVote(&votes)
	}
	var best pattern
	for i := range 16 {
		costs, l := &votes.Costs[i/lanes.Width], i%lanes.Width
		selector := u.sites[0].pattern.selector(i)
		for k := range costs {
			if costs[k][l] < costs[selector][l] {
				selector = k
			}
		}
		best |= pattern(selector) << (2 * i)
	}
	for _, s := range u.sites {
		s.pattern = best
	}
}
