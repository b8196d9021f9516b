package basis

import (
	"context"
	"slices"

	"github.com/texelier/texelier/internal/parallel"
)

// A sliceCoder writes what a sliceDecoder reads. It goes over the slices twice: to count the symbols, and to write.
type sliceCoder struct {
	endpoints, patterns []uint16 // the place in the codebook of each of a Packer's numbers
	video               bool     // where fromDiagonal would mean the frame before

	sources, steps *alphabet
	selectorCoder
}

// selectorCoder codes the choices of patterns, with a history of some size.
type selectorCoder struct {
	choices, runs *alphabet
	historySize   int
}

// historySizes are those to try. With 1, a run starts at the second block that has a pattern; a longer history has
// short codes for the patterns that a neighbourhood comes back to.
var historySizes = [...]int{1, 8, 64}

// train makes the codes, and returns the tables that Codebook.readTables reads.
func (c *sliceCoder) train(ctx context.Context, all []*packedSlice) ([]byte, error) {
	c.sources, c.steps = newAlphabet(repeatedGroup+1), newAlphabet(len(c.endpoints))
	var trials [len(historySizes)]selectorCoder
	var sizes [len(historySizes)]int
	err := parallel.For(ctx, len(trials)+1, func(i int) error {
		if i == len(trials) {
			return c.countColours(ctx, all)
		}
		var err error
		trials[i], sizes[i], err = c.tryHistory(ctx, all, historySizes[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	c.selectorCoder = trials[slices.Index(sizes[:], slices.Min(sizes[:]))]
	var w bitWriter
	for _, a := range []*alphabet{c.sources, c.steps, c.choices, c.runs} {
		w.table(a)
	}
	w.put(c.historySize, 13)
	return w.bytes(), nil
}

func (c *sliceCoder) countColours(ctx context.Context, all []*packedSlice) error {
	for _, s := range all {
		if err := ctx.Err(); err != nil {
			return err
		}
		colours := c.newColourWriter(s, new(bitWriter))
		for i := range s.choices {
			colours.put(i)
		}
	}
	return nil
}

// tryHistory counts the symbols for the patterns, and returns the bits that they take.
func (c *sliceCoder) tryHistory(ctx context.Context, all []*packedSlice, size int) (selectorCoder, int, error) {
	trial := selectorCoder{newAlphabet(len(c.patterns) + size + 1), newAlphabet(longRun + 1), size}
	var w bitWriter // of all but the symbols
	for _, s := range all {
		if err := ctx.Err(); err != nil {
			return trial, 0, err
		}
		patterns := trial.newPatternWriter(s, c.patterns, &w)
		for i := range s.choices {
			patterns.put(i)
		}
	}
	w.table(trial.choices)
	w.table(trial.runs)
	return trial, 8*len(w.data) + trial.choices.size() + trial.runs.size(), nil
}

func (c *sliceCoder) code(s *packedSlice) []byte {
	var w bitWriter
	colours, patterns := c.newColourWriter(s, &w), c.newPatternWriter(s, c.patterns, &w)
	for i := range s.choices {
		colours.put(i)
		patterns.put(i)
	}
	return w.bytes()
}

// A colourWriter writes the endpoints of a slice's blocks, which it must be given in order.
type colourWriter struct {
	*sliceCoder
	*packedSlice
	w *bitWriter

	groups     []uint8 // for each 2x2 blocks, their four sources
	lastGroup  uint8
	groupsLeft int // that a run has covered
	x, y       int
	last       int // the endpoint of the block before
}

func (c *sliceCoder) newColourWriter(s *packedSlice, w *bitWriter) *colourWriter {
	cw := &colourWriter{sliceCoder: c, packedSlice: s, w: w}
	down := len(s.choices) / s.across
	cw.groups = make([]uint8, (s.across+1)/2*((down+1)/2))
	for y := range down + down%2 {
		for x := range s.across + s.across%2 {
			from := fromAbove // as in a flat area, so that its run goes on
			if x < s.across && y < down {
				from = cw.sourceAt(x, y)
			}
			cw.groups[cw.groupAt(x, y)] |= uint8(from) << cornerShift(x, y)
		}
	}
	return cw
}

func (c *colourWriter) groupAt(x, y int) int { return y/2*((c.across+1)/2) + x/2 }

func (c *colourWriter) sourceAt(x, y int) source {
	at := y*c.across + x
	sameAs := func(back int) bool { return c.packedSlice.choices[at-back].colour == c.packedSlice.choices[at].colour }
	switch {
	case y > 0 && sameAs(c.across):
		return fromAbove
	case x > 0 && sameAs(1):
		return fromLeft
	case x > 0 && y > 0 && !c.video && sameAs(c.across+1):
		return fromDiagonal
	}
	return fromStep
}

func (c *colourWriter) put(i int) {
	group := c.groupAt(c.x, c.y)
	if cornerShift(c.x, c.y) == 0 {
		c.putGroup(c.groups[group:])
	}
	now := int(c.endpoints[c.packedSlice.choices[i].colour])
	if source(c.groups[group]>>cornerShift(c.x, c.y)&3) == fromStep {
		c.steps.put(c.w, (now-c.last+len(c.endpoints))%len(c.endpoints))
	}
	c.last = now
	c.x++
	if c.x == c.across {
		c.x, c.y = 0, c.y+1
	}
}

// putGroup writes the first of the groups that are left.
func (c *colourWriter) putGroup(groups []uint8) {
	if c.groupsLeft > 0 {
		c.groupsLeft--
		return
	}
	run := 0
	for run < len(groups) && groups[run] == c.lastGroup {
		run++
	}
	if run < leastRun {
		c.lastGroup = groups[0]
		c.sources.put(c.w, int(groups[0]))
		return
	}
	c.sources.put(c.w, repeatedGroup)
	c.w.number(run-leastRun, groupRunBits)
	c.groupsLeft = run - 1
}

// A patternWriter writes the patterns of a slice's blocks, which it must be given in order.
type patternWriter struct {
	selectorCoder
	blocks []choice
	places []uint16
	w      *bitWriter

	history     history
	repeatsLeft int
}

func (c selectorCoder) newPatternWriter(s *packedSlice, places []uint16, w *bitWriter) *patternWriter {
	return &patternWriter{selectorCoder: c, blocks: s.choices, places: places, w: w, history: newHistory(c.historySize)}
}

func (c *patternWriter) put(i int) {
	if c.repeatsLeft > 0 {
		c.repeatsLeft--
		return
	}
	entry := int(c.places[c.blocks[i].indices])
	place := slices.Index(c.history.entries, entry)
	run := 0
	for place == 0 && i+run < len(c.blocks) && c.blocks[i+run].indices == c.blocks[i].indices {
		run++
	}
	switch {
	case place < 0:
		c.choices.put(c.w, entry)
		c.history.remember(entry)
	case run < leastRun:
		c.choices.put(c.w, len(c.places)+place)
		c.history.recall(place)
	default:
		c.choices.put(c.w, len(c.places)+c.historySize)
		c.runs.put(c.w, min(run-leastRun, longRun))
		if run-leastRun >= longRun {
			c.w.number(run-leastRun, longRunBits)
		}
		c.repeatsLeft = run - 1
	}
}
