package basis

import (
	"math/bits"
	"slices"
)

// inOrder returns endpoints in the order of a codebook.
func inOrder(endpoints []endpoint) []endpoint {
	keyed := make([]int64, len(endpoints))
	for i, e := range endpoints {
		keyed[i] = int64(e.key())*endpointCount + int64(e)
	}
	slices.Sort(keyed)
	ordered := make([]endpoint, len(keyed))
	for i, key := range keyed {
		ordered[i] = endpoint(key % endpointCount)
	}
	return ordered
}

// packEndpoints writes what Codebook.readColours reads.
func packEndpoints(endpoints []endpoint) []byte {
	steps := [3]*alphabet{newAlphabet(32), newAlphabet(32), newAlphabet(32)}
	intensitySteps := newAlphabet(len(intensities))
	channels, grey := 3, 0
	if !slices.ContainsFunc(endpoints, func(e endpoint) bool { return !e.isGrey() }) {
		channels, grey = 1, 1
	}
	write := func(w *bitWriter) {
		last := newEndpoint([3]int{16, 16, 16}, 0)
		for _, e := range endpoints {
			intensitySteps.put(w, (e.intensity()-last.intensity())&7)
			for c := range channels {
				steps[thirdOf(last.code(c))].put(w, (e.code(c)-last.code(c))&31)
			}
			last = e
		}
	}
	var w bitWriter
	write(nil)
	for _, a := range append(steps[:], intensitySteps) {
		w.table(a)
	}
	w.put(grey, 1)
	write(&w)
	return w.bytes()
}

// packPatterns writes what Codebook.readIndices reads, in the shorter of its two ways.
func packPatterns(patterns []pattern) []byte {
	const rawFlag = 4 // after two bits for codebooks that are no longer used
	var raw, coded bitWriter
	raw.put(rawFlag, 3)
	for _, p := range patterns {
		raw.put(p.row(0)|p.row(1)<<8, 16)
		raw.put(p.row(2)|p.row(3)<<8, 16)
	}
	changes := newAlphabet(256)
	write := func(w *bitWriter) {
		for i, p := range patterns[1:] {
			for y := range 4 {
				changes.put(w, (p ^ patterns[i]).row(y))
			}
		}
	}
	write(nil)
	coded.put(0, 3)
	coded.table(changes)
	for y := range 4 {
		coded.put(patterns[0].row(y), 8)
	}
	write(&coded)
	if len(coded.data) < len(raw.data) {
		return coded.bytes()
	}
	return raw.bytes()
}

// chained orders patterns so that each differs little from the one before. It goes on to the nearest that is left
// among those with the same row somewhere.
func chained(patterns []pattern) []pattern {
	sorted := slices.Sorted(slices.Values(patterns))
	var withRow [4][256][]pattern
	for _, p := range sorted {
		for y := range withRow {
			withRow[y][p.row(y)] = append(withRow[y][p.row(y)], p)
		}
	}
	costs := changeCosts()
	taken := make(map[pattern]bool, len(sorted))
	chain := make([]pattern, 0, len(sorted))
	for _, p := range sorted {
		for found := !taken[p]; found; {
			taken[p] = true
			chain = append(chain, p)
			for y := range withRow {
				list := withRow[y][p.row(y)]
				list[slices.Index(list, p)] = list[len(list)-1]
				withRow[y][p.row(y)] = list[:len(list)-1]
			}
			p, found = nearestWithRow(p, &withRow, &costs)
		}
	}
	return chain
}

func nearestWithRow(to pattern, withRow *[4][256][]pattern, costs *[256]uint8) (nearest pattern, found bool) {
	const mostTried = 128 // for each row
	least := 1 << 10
	for y := range withRow {
		list := withRow[y][to.row(y)]
		for _, p := range list[:min(len(list), mostTried)] {
			change := p ^ to
			cost := int(costs[change.row(0)] + costs[change.row(1)] + costs[change.row(2)] + costs[change.row(3)])
			if cost < least {
				least, nearest, found = cost, p, true
			}
		}
	}
	return nearest, found
}

// changeCosts returns about the bits that each change of a row will take.
func changeCosts() (costs [256]uint8) {
	const lowBits = 0x55
	for change := 1; change < len(costs); change++ {
		texels := bits.OnesCount8(uint8(change|change>>1) & lowBits)
		farTexels := bits.OnesCount8(uint8(change>>1&^change) & lowBits)
		costs[change] = uint8(2 + 2*texels + farTexels)
	}
	return costs
}
