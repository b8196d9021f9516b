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
	// sample is the most blocks to train on, and patterns the most to start from.
	sample, patterns int
	// searched is how many patterns each block is compared with.
	searched int
}

var efforts = [...]effort{
	Fast:   {price: 0.08, rounds: 2, sample: 1 << 15, patterns: 1024, searched: 128},
	Normal: {price: 0.04, rounds: 4, sample: 1 << 16, patterns: 4096, searched: 512},
	Best:   {price: 0.015, rounds: 4, sample: 1 << 18, patterns: 15000, searched: 1024},
}

// The sizes of tiles, in blocks: of those that are encoded, and of those that are sampled.
var tileSize, patchSize = image.Pt(256, 32), image.Pt(16, 8)

// A tile is a rectangle of blocks. It is encoded without a look at the others, so that any number of cores agree.
type tile struct {
	image *Image
	image.Rectangle
	sites [2][]site // by plane; nil until loaded
}

func cut(images []Image, size image.Point) (tiles []*tile) {
	for i := range images {
		whole := image.Rectangle{Max: images[i].size()}
		for y := 0; y < whole.Max.Y; y += size.Y {
			for x := 0; x < whole.Max.X; x += size.X {
				r := image.Rectangle{Max: size}.Add(image.Pt(x, y))
				tiles = append(tiles, &tile{image: &images[i], Rectangle: r.Intersect(whole)})
			}
		}
	}
	return tiles
}

// encoder is one run of Encode.
type encoder struct {
	Options
	effort
	weights  weights
	progress func(done float64)
	blocks   int // of one plane

	exchange exchange
	book     *book
}

// Encode makes the blocks of some images, so that a Packer can put them all into one small file. It works on all
// cores, gives the same bytes on any machine, and takes some tens of megabytes whatever the size. Progress may be nil.
func Encode(ctx context.Context, images []Image, o Options, progress func(done float64)) error {
	if int(o.Quality) >= len(efforts) {
		return fmt.Errorf("basis: there is no quality %d", o.Quality)
	}
	e := &encoder{Options: o, effort: efforts[o.Quality], weights: o.weights(), progress: progress}
	if Tune[1] > 0 {
		e.price *= Tune[1]
	}
	e.rounds += int(Tune[2])
	if Tune[3] > 0 {
		e.searched = int(Tune[3])
	}
	for i, im := range images {
		blocks := im.size().X * im.size().Y
		if im.Width < 1 || im.Height < 1 || len(im.Blocks) != blocks*int(o.planes())*blockBytes {
			return fmt.Errorf("basis: image %d is %dx%d, and has %d bytes", i, im.Width, im.Height, len(im.Blocks))
		}
		e.blocks += blocks
	}
	tiles := cut(images, tileSize)
	switch {
	case len(tiles) == 0:
		return nil
	case e.blocks*int(o.planes()) > e.sample:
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
	trainingShare := trained / (trained + float64(2*e.blocks*int(e.planes())))
	surveyed := trainingShare + (1-trainingShare)/4
	if err := e.train(ctx, e.sampled(patches), trainingShare); err != nil {
		return err
	}
	// A colour that only a few blocks have may lie between the patches.
	wanted := make([]atomic.Int64, endpointCount)
	err := e.forEach(ctx, tiles, trainingShare, surveyed, func(w *worker, t *tile) error {
		own := *t
		err := w.load(&own, true)
		for p, sites := range own.sites {
			e.exchange.appraise(sites, plane(p))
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
		own := *t
		if err := w.load(&own, true); err != nil {
			return err
		}
		for p, sites := range own.sites {
			e.exchange.appraise(sites, plane(p))
		}
		w.encode(&own, e.blocks, false)
		own.store(e.planes())
		return nil
	})
}

// sampled picks patches from all over, with about as many blocks as the effort allows.
func (e *encoder) sampled(patches []*tile) (sample []*tile) {
	// The multiples of the golden ratio spread evenly, and do not fall into step with the rows.
	const golden = 0x9e3779b9
	share := uint32(int64(e.sample) << 32 / (int64(e.blocks) * int64(e.planes())))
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

// A worker has the buffers of one core.
type worker struct {
	*encoder
	fitter      *fitter
	shortlister *shortlister
	chooser     *chooser
	texels      [][4]uint8
	sites       [2][]site
}

// load reads a tile, and fits each block on its own. Borrowed sites last until the next tile.
func (w *worker) load(t *tile, borrow bool) error {
	r := image.Rectangle{Min: t.Min.Mul(4), Max: t.Max.Mul(4)}.Intersect(image.Rect(0, 0, t.image.Width, t.image.Height))
	w.texels = resized(w.texels, r.Dx()*r.Dy())
	if err := t.image.Read(w.texels, r); err != nil {
		return err
	}
	for p := range w.planes() {
		if !borrow {
			w.sites[p] = nil
		}
		w.sites[p] = resized(w.sites[p], t.Dx()*t.Dy())
		t.sites[p] = w.sites[p]
	}
	var texels Texels
	for i := range t.sites[colourPlane] {
		w.gather(&texels, image.Pt(i%t.Dx()*4, i/t.Dx()*4), r.Size())
		for p := range w.planes() {
			t.sites[p][i].load(&texels, p)
		}
	}
	for p := range w.planes() {
		w.fitter.fit(t.sites[p], p)
	}
	return nil
}

// gather copies a block from the texels that were read. Over their edge it repeats the last.
func (w *worker) gather(dst *Texels, at, size image.Point) {
	for y := range 4 {
		row := w.texels[min(at.Y+y, size.Y-1)*size.X:][:size.X]
		for x := range 4 {
			dst[4*y+x] = row[min(at.X+x, size.X-1)]
		}
	}
}

func resized[T any](buffer []T, length int) []T {
	if cap(buffer) < length {
		return make([]T, length)
	}
	return buffer[:length]
}

// encode gives a tile's blocks their entries. The room that is left in the codebook is shared among a number of
// blocks. Listed says that the sites' own blocks are in the codebook.
func (w *worker) encode(t *tile, among int, listed bool) {
	if w.chooser == nil {
		w.shortlister, w.chooser = newShortlister(w.book), newChooser(w.book)
	}
	w.chooser.startTile(int(int64(mostEntries-len(w.book.patterns)) * int64(t.Dx()*t.Dy()) / int64(among)))
	for p := range w.planes() {
		w.shortlister.search(t.sites[p])
		w.chooser.choose(t.sites[p], t.Dx(), p, listed)
	}
}

func (t *tile) store(planes plane) {
	step := int(planes) * blockBytes
	for p := range planes {
		for i := range t.sites[p] {
			at := (t.Min.Y+i/t.Dx())*t.image.size().X + t.Min.X + i%t.Dx()
			t.sites[p][i].put(t.image.Blocks[at*step+int(p)*blockBytes:])
		}
	}
}
