package basis

import (
	"math/bits"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// About the bits that an entry takes in a file, with its code length. One more endpoint also lengthens the steps.
const (
	endpointEntryBits = 40
	patternEntryBits  = 22
)

// A book is the codebooks of one round, with the prices of their entries in bits. It does not change during a round.
type book struct {
	weights weights
	usage   *usage

	endpoints     []endpoint // in the order of the file
	endpointPlace []int16    // by endpoint; 1 more than its place, or 0
	groups        *lanes.ETC1SGroups
	tints         []tintRange // of each group

	patterns    []pattern
	patternBits []float32
	cells       cells

	sourceBits [4]float32
	// stepBits has the price of a step of 0 at len(endpoints), and is long enough to be read as ETC1SPrices.
	stepBits []float32
	// repeatBits is for having another pattern than the block before, and the same; by whether that was a repeat.
	repeatBits [2][2]float32
	// newBits is for a pattern that is not in the book.
	newBits float32
}

// usage is how often the blocks of a round had each entry, and each way of coding one.
type usage struct {
	endpoints census[endpoint]
	patterns  census[pattern] // without repeats
	sources   [4]int
	repeats   [2][2]int
	steps     [stepClasses]int
	// scale is how many blocks each of these stands for.
	scale float32
}

// stepClasses is the number of classes of steps, within each of which all count as equally likely.
const stepClasses = 2 * 64

func stepClass(step int) int {
	size, backward := step, 0
	if step < 0 {
		size, backward = -step, 1
	}
	dropped := max(bits.Len(uint(size))-3, 0)
	return 2*(4*dropped+size>>dropped) + backward
}

// neighbours is the endpoints that a site can take from others, by their source.
type neighbours [fromStep]endpoint

// noEndpoint stands for a neighbour outside the tile.
const noEndpoint endpoint = endpointCount

func neighboursOf(sites []site, at, across int) neighbours {
	n := neighbours{noEndpoint, noEndpoint, noEndpoint}
	hasLeft, hasAbove := at%across > 0, at >= across
	if hasLeft {
		n[fromLeft] = sites[at-1].endpoint
	}
	if hasAbove {
		n[fromAbove] = sites[at-across].endpoint
	}
	if hasLeft && hasAbove {
		n[fromDiagonal] = sites[at-across-1].endpoint
	}
	return n
}

// sourceOf returns where a site's endpoint would come from, as a Packer decides that.
func (n neighbours) sourceOf(e endpoint) source {
	switch e {
	case n[fromAbove]:
		return fromAbove
	case n[fromLeft]:
		return fromLeft
	case n[fromDiagonal]:
		return fromDiagonal
	}
	return fromStep
}

// countEntries counts all but the steps, which depend on the whole codebook.
func (u *usage) countEntries(sites []site, across int) {
	repeated := 0
	for i := range sites {
		s := &sites[i]
		u.endpoints.count(s.endpoint, 1)
		u.sources[neighboursOf(sites, i, across).sourceOf(s.endpoint)]++
		repeats := 0
		if i > 0 && sites[i-1].pattern == s.pattern {
			repeats = 1
		} else {
			u.patterns.count(s.pattern, 1)
		}
		u.repeats[repeated][repeats]++
		repeated = repeats
	}
}

func (b *book) countSteps(sites []site, across int) {
	for i := 1; i < len(sites); i++ {
		if e := sites[i].endpoint; neighboursOf(sites, i, across).sourceOf(e) == fromStep {
			b.usage.steps[stepClass(b.placeOf(e)-b.placeOf(sites[i-1].endpoint))]++
		}
	}
}

// placeOf returns -1 for an endpoint that is not in the book.
func (b *book) placeOf(e endpoint) int { return int(b.endpointPlace[e]) - 1 }

// newBook lists what was used, and the blocks of opaque and of clear alpha. Its prices are yet to be set.
func newBook(u *usage, w weights) *book {
	b := &book{weights: w, usage: u}
	for _, pinned := range pinnedBlocks {
		u.endpoints.count(pinned.endpoint, 0)
		u.patterns.count(pinned.pattern, 0)
	}
	b.endpoints = inOrder(u.endpoints.values)
	b.endpointPlace = make([]int16, endpointCount)
	b.groups = new(lanes.ETC1SGroups)
	for place, e := range b.endpoints {
		b.endpointPlace[e] = int16(place + 1)
	}
	b.fillGroups()
	b.patterns = u.patterns.values
	return b
}

// fillGroups lays the endpoints out for the kernel. The last is repeated to fill its group.
func (b *book) fillGroups() {
	for first := 0; first < len(b.endpoints); first += lanes.Width {
		g := &b.groups[first/lanes.Width]
		tints := emptyTintRange
		for l := range lanes.Width {
			place := min(first+l, len(b.endpoints)-1)
			e := b.endpoints[place]
			g.Entry[l] = uint32(place)
			users := b.usage.endpoints.amounts[b.usage.endpoints.find(e)]
			g.Bits[l] = endpointEntryBits / (float32(float32(users)*b.usage.scale) + 1)
			for k, colour := range e.palette() {
				square := 0
				for c, value := range colour {
					g.Terms[k][c][l] = float32(-2 * b.weights.colour[c] * value)
					square += b.weights.colour[c] * value * value
				}
				g.Terms[k][3][l] = float32(square)
				tints = tints.with(newTint(16*colour[0], 16*colour[1], 16*colour[2]))
			}
		}
		b.tints = append(b.tints, tints)
	}
}

// shareOf returns what a block pays of the bits of an endpoint.
func (b *book) shareOf(place int) float32 { return b.groups[place/lanes.Width].Bits[place%lanes.Width] }

// setPrices turns the counts into bits, and groups the patterns for a search of some size.
func (b *book) setPrices(searched, round int) {
	u := b.usage
	blocks := u.sources[0] + u.sources[1] + u.sources[2] + u.sources[3]
	for from, count := range u.sources {
		b.sourceBits[from] = bitsFor(count+blocks/16, blocks+blocks/4)
	}
	for repeated, counts := range u.repeats {
		for repeats, count := range counts {
			b.repeatBits[repeated][repeats] = min(bitsFor(count+1, counts[0]+counts[1]+1), 6)
		}
	}
	b.setStepPrices()
	total := u.repeats[0][0] + u.repeats[1][0] + len(b.patterns)/4
	b.patternBits = make([]float32, len(b.patterns))
	for place, count := range u.patterns.amounts {
		b.patternBits[place] = bitsFor(count, total)
	}
	b.newBits = min(bitsFor(1, int(float32(total)*u.scale)), longestCode) + patternEntryBits
	b.cells = newCells(b, searched, round)
}

func (b *book) setStepPrices() {
	count := len(b.endpoints)
	var widths [stepClasses]int
	for step := -count; step < count; step++ {
		widths[stepClass(step)]++
	}
	total := stepClasses
	for _, steps := range b.usage.steps {
		total += steps
	}
	b.stepBits = make([]float32, count+lanes.ETC1SEntries)
	for i := range 2 * count {
		class := stepClass(i - count)
		b.stepBits[i] = bitsFor(b.usage.steps[class]+1, total) + log2(widths[class])
	}
	for i := 2 * count; i < min(2*count+lanes.Width, len(b.stepBits)); i++ {
		b.stepBits[i] = longestCode
	}
}
