package basis

import (
	"context"
	"fmt"
	"image"
	"sync/atomic"

	"github.com/texelier/texelier/internal/parallel"
)

// Encode is entropy-constrained vector quantisation. Each block takes the endpoint and the pattern whose error and
// bits cost least together, at one price for the whole texture. A round has three stages:
//
//  1. Patterns are compared with the block's brightness alone, each at the mean and the contrast that suit it
//     (shortlist.go). That finds those which need another endpoint than the block would have on its own.
//  2. Endpoints are searched for the best of them, and then all the pairs are tried exactly, with those of the
//     neighbours, which cost few bits (choose.go). A block may also bring a pattern of its own into the codebook.
//  3. Each entry moves to where it suits its blocks best, and the prices are counted anew (train.go, book.go).
//
// An entry's own bits are shared among its blocks, so those that do not earn their place die out. A large texture
// trains on patches from all over, and then goes through the first two stages once, tile by tile (sample.go).

// Image is a picture for Encode.
type Image struct {
	Width, Height int
	// Read fills dst with the texels of a rectangle, row by row. It must be safe for concurrent use.
	Read func(dst [][4]uint8, r image.Rectangle) error
	// Blocks gets the result, row by row.
	Blocks []byte
}

func (im Image) size() image.Point { return image.Pt((im.Width+3)/4, (im.Height+3)/4) }

// effort is what a quality stands for.
type effort struct {
	// price is the error that a bit is worth, as a share of a typical block's.
	price  float32
	rounds int
	// sample is how many blocks of a large texture to train on.
	sample int
	// searched is how many patterns each block is compared with.
	searched int
	// firstFit is how well each block is fitted on its own, which is only where the rounds start.
	firstFit Quality
}

var efforts = [...]effort{
	Fast:   {price: 0.08, rounds: 1, sample: 1 << 14, searched: 128, firstFit: Fast},
	Normal: {price: 0.025, rounds: 2, sample: 1 << 16, searched: 256, firstFit: Fast},
	Best:   {price: 0.004, rounds: 3, sample: 1 << 18, searched: 384, firstFit: Best},
}

// mostTrained leaves room for the pinned blocks, which each round may add again.
const mostTrained = mostEntries - 16

// codebookSizes returns the most entries for a number of blocks. Noise would take a pattern for nearly every block,
// and a gradient an endpoint, so these are what keeps their files small.
func (q Quality) codebookSizes(blocks int) (endpoints, patterns int) {
	const leastPatterns = 64
	patterns = leastPatterns + min(blocks/6, int(14*sqrt(float32(blocks))), 4096)
	switch q {
	case Fast:
		return 1536, max(patterns/3, leastPatterns)
	case Best:
		return mostTrained, mostTrained
	default:
		return min(max(blocks/7, 2560), 4096), patterns
	}
}

// encoder is one run of Encode.
type encoder struct {
	Options
	effort
	weights  weights
	progress func(done float64)
	blocks   int // of all planes
	// The most entries in the codebooks.
	endpoints, patterns int

	exchange exchange
	book     *book
}

func newEncoder(images []Image, o Options, progress func(done float64)) (*encoder, error) {
	if int(o.Quality) >= len(efforts) {
		return nil, fmt.Errorf("basis: there is no quality %d", o.Quality)
	}
	e := &encoder{Options: o, effort: efforts[o.Quality], weights: o.weights(), progress: progress}
	for i, im := range images {
		blocks := im.size().X * im.size().Y * int(o.planes())
		if im.Width < 1 || im.Height < 1 || len(im.Blocks) != blocks*blockBytes {
			return nil, fmt.Errorf("basis: image %d is %dx%d, and has %d bytes", i, im.Width, im.Height, len(im.Blocks))
		}
		e.blocks += blocks
	}
	e.endpoints, e.patterns = o.Quality.codebookSizes(e.blocks)
	return e, nil
}

// Encode makes the blocks of some images, so that a Packer can put them all into one small file. It works on all
// cores, gives the same bytes on any machine, and takes at most about 100 MB whatever the size. Progress may be nil.
func Encode(ctx context.Context, images []Image, o Options, progress func(done float64)) error {
	e, err := newEncoder(images, o, progress)
	if err != nil {
		return err
	}
	tiles := tilesOf(images)
	switch {
	case len(tiles) == 0:
		return nil
	case e.blocks > 2*e.sample: // below that, a sample saves less than the passes over the rest cost
		return e.encodeSampled(ctx, tiles)
	}
	const loadingShare = 0.15
	if err := e.loadAll(ctx, tiles, 0, loadingShare); err != nil {
		return err
	}
	e.exchange = newExchange(tiles, e.weights, e.price)
	if err := e.train(ctx, tiles, 1, loadingShare, 1); err != nil {
		return err
	}
	for _, t := range tiles {
		t.store(e.planes())
	}
	return nil
}

func (e *encoder) loadAll(ctx context.Context, tiles []*tile, from, to float64) error {
	return e.forEach(ctx, tiles, from, to, func(w *worker, t *tile) error { return w.load(t) })
}

// forEach works on tiles on all cores, and reports that as a part of the whole.
func (e *encoder) forEach(ctx context.Context, tiles []*tile, from, to float64, work func(*worker, *tile) error) error {
	var done atomic.Int64
	return parallel.ForEach(ctx, len(tiles), func() func(int) error {
		w := &worker{encoder: e, fitter: newFitter(e.weights, e.firstFit)}
		return func(i int) error {
			err := work(w, tiles[i])
			if e.progress != nil {
				e.progress(from + (to-from)*float64(done.Add(1))/float64(len(tiles)))
			}
			return err
		}
	})
}
