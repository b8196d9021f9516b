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
// trains on patches from all over, and then goes through the first two stages once, tile by tile.

// Tune is for experiments.
var Tune [32]float32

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
	// sample is the most blocks to train on.
	sample int
	// patterns is the most in the codebook, and blocksToPattern how many blocks a texture needs for each.
	patterns, blocksToPattern int
	// searched is how many patterns each block is compared with.
	searched int
}

var efforts = [...]effort{
	Fast:   {price: 0.08, rounds: 2, sample: 1 << 15, patterns: 1024, blocksToPattern: 16, searched: 128},
	Normal: {price: 0.025, rounds: 2, sample: 1 << 16, patterns: 2560, blocksToPattern: 6, searched: 256},
	Best:   {price: 0.005, rounds: 3, sample: 1 << 18, patterns: mostTrained, blocksToPattern: 1, searched: 384},
}

const (
	// leastPatterns is what the smallest texture may have.
	leastPatterns = 64
	// mostTrained leaves room for the pinned blocks, which each round may add again.
	mostTrained = mostEntries - 16
)

// The sizes of tiles, in blocks: of those that are encoded, and of those that are sampled.
var tileSize, patchSize = image.Pt(256, 32), image.Pt(16, 8)

// encoder is one run of Encode.
type encoder struct {
	Options
	effort
	weights  weights
	progress func(done float64)
	blocks   int // of all planes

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
	if Tune[1] > 0 {
		e.price *= Tune[1]
	}
	e.rounds += int(Tune[2])
	if Tune[3] > 0 {
		e.searched = int(Tune[3])
	}
	if Tune[9] > 0 {
		e.patterns = int(Tune[9])
	}
	if Tune[10] > 0 {
		e.blocksToPattern = int(Tune[10])
	}
	e.patterns = min(e.patterns, leastPatterns+e.blocks/e.blocksToPattern)
	return e, nil
}

// Encode makes the blocks of some images, so that a Packer can put them all into one small file. It works on all
// cores, gives the same bytes on any machine, and takes some tens of megabytes whatever the size. Progress may be nil.
func Encode(ctx context.Context, images []Image, o Options, progress func(done float64)) error {
	e, err := newEncoder(images, o, progress)
	if err != nil {
		return err
	}
	tiles := cut(images, tileSize)
	switch {
	case len(tiles) == 0:
		return nil
	case e.blocks > e.sample:
		return e.encodeSampled(ctx, tiles, cut(images, patchSize))
	}
	if err := e.train(ctx, tiles, 1); err != nil {
		return err
	}
	for _, t := range tiles {
		t.store(e.planes())
	}
	return nil
}

// encodeSampled trains on some of the patches, and then encodes the tiles without keeping any.
func (e *encoder) encodeSampled(ctx context.Context, tiles, patches []*tile) error {
	trained := float64(e.sample * e.rounds)
	trainingShare := trained / (trained + float64(2*e.blocks))
	surveyed := trainingShare + (1-trainingShare)/4
	if err := e.train(ctx, e.sampled(patches), trainingShare); err != nil {
		return err
	}
	// A colour that only a few blocks have may lie between the patches.
	wanted := make([]atomic.Int64, endpointCount)
	err := e.forEach(ctx, tiles, trainingShare, surveyed, func(w *worker, t *tile) error {
		err := w.borrow(t)
		for _, sites := range t.sites {
			for i := range sites {
				wanted[sites[i].endpoint].Add(sites[i].demand())
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	e.book = e.book.widened(wanted)
	return e.forEach(ctx, tiles, surveyed, 1, func(w *worker, t *tile) error {
		if err := w.borrow(t); err != nil {
			return err
		}
		w.finish(t)
		return nil
	})
}

// sampled picks patches from all over, with about as many blocks as the effort allows.
func (e *encoder) sampled(patches []*tile) (sample []*tile) {
	// The multiples of the golden ratio spread evenly, and do not fall into step with the rows.
	const golden = 0x9e3779b9
	share := uint32(int64(e.sample) << 32 / int64(e.blocks))
	for i, patch := range patches {
		if uint32(i)*golden <= share {
			sample = append(sample, patch)
		}
	}
	return sample
}

// forEach works on tiles on all cores, and reports that as a part of the whole.
func (e *encoder) forEach(ctx context.Context, tiles []*tile, from, to float64, work func(*worker, *tile) error) error {
	var done atomic.Int64
	return parallel.ForEach(ctx, len(tiles), func() func(int) error {
		w := &worker{encoder: e, fitter: newFitter(e.Options)}
		return func(i int) error {
			err := work(w, tiles[i])
			if e.progress != nil {
				e.progress(from + (to-from)*float64(done.Add(1))/float64(len(tiles)))
			}
			return err
		}
	})
}
