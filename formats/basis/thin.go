package basis

import (
	"cmp"
	"context"
	"maps"
	"slices"
)

// Thin changes few of some images' blocks, so that a Packer takes them. It is for blocks that give ErrNoCodebook,
// and Read must decode them as they were. The entries that matter least go, and only their blocks are encoded again.
func Thin(ctx context.Context, images []Image, o Options, progress func(done float64)) error {
	o.Quality = Best
	e, err := newEncoder(images, o, progress)
	if err != nil {
		return err
	}
	u, err := mostUsed(ctx, images)
	if err != nil {
		return err
	}
	e.patterns = 0 // no block may add one
	e.book = newBook(u, e.weights)
	e.book.setPrices(2*e.searched, 0)
	smoothest := smoothestBlock(e.weights)
	e.exchange = exchange{price: smoothest, typical: smoothest, weights: e.weights}
	return e.forEach(ctx, tilesOf(images), 0, 1, func(w *worker, t *tile) error {
		if err := w.borrow(t); err != nil {
			return err
		}
		for p, sites := range t.sites {
			for i := range sites {
				old, ok := readBlock(t.bytesOf(i, plane(p), e.planes()))
				if ok && u.patterns.find(old.pattern) >= 0 && e.book.placeOf(old.endpoint) >= 0 {
					sites[i].block, sites[i].pinned = old, true
				}
			}
		}
		w.finish(t)
		return nil
	})
}

// mostUsed returns as many entries as fit. A pattern counts for more where its blocks have more contrast.
func mostUsed(ctx context.Context, images []Image) (*usage, error) {
	const blocksBetweenChecks = 1 << 16
	endpoints, patterns := map[endpoint]int{}, map[pattern]int{}
	for _, im := range images {
		for i := range len(im.Blocks) / blockBytes {
			if i%blocksBetweenChecks == 0 {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				keepMost(patterns, 16*mostTrained) // which bounds the memory
			}
			if b, ok := readBlock(im.Blocks[i*blockBytes:]); ok {
				contrast := contrasts[b.endpoint.intensity()]
				endpoints[b.endpoint]++
				patterns[b.pattern] += contrast * contrast
			}
		}
	}
	keepMost(endpoints, mostEntries-len(pinnedBlocks))
	keepMost(patterns, mostEntries-len(pinnedBlocks))
	u := assumedUsage(1)
	for _, e := range slices.Sorted(maps.Keys(endpoints)) {
		u.assumeEndpoint(e)
	}
	for _, p := range slices.Sorted(maps.Keys(patterns)) {
		u.assumePattern(p)
	}
	return u, nil
}

// keepMost leaves a number of entries, those of the highest value.
func keepMost[T cmp.Ordered](values map[T]int, count int) {
	if len(values) <= count {
		return
	}
	type entry struct {
		key   T
		value int
	}
	entries := make([]entry, 0, len(values))
	for key, value := range values {
		entries = append(entries, entry{key, value})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(b.value-a.value, cmp.Compare(a.key, b.key)) })
	for _, dropped := range entries[count:] {
		delete(values, dropped.key)
	}
}
