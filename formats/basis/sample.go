package basis

import (
	"context"
	"image"
	"sync/atomic"
)

// A large texture does not stay in memory. It is read once to survey it, the codebook is trained on some patches,
// and then it is read again and encoded tile by tile.

// patchSize is in blocks, and divides tileSize.
var patchSize = image.Pt(16, 8)

func (e *encoder) encodeSampled(ctx context.Context, tiles []*tile) error {
	const surveyShare = 0.15
	training := float64(e.sample * e.rounds)
	trained := surveyShare + (1-surveyShare)*training/(training+float64(e.blocks))

	// A colour that only a few blocks have may lie between the patches, so those of all blocks are counted.
	wanted := make([]atomic.Int64, endpointCount)
	err := e.forEach(ctx, tiles, 0, surveyShare, func(w *worker, t *tile) error {
		if err := w.borrow(t); err != nil {
			return err
		}
		t.survey(wanted)
		return nil
	})
	if err != nil {
		return err
	}
	e.exchange = newExchange(tiles, e.weights, e.price)
	patches := e.sampled(tiles)
	if err := e.loadAll(ctx, patches, surveyShare, surveyShare); err != nil {
		return err
	}
	scale := float32(detailedBlocks(tiles)+1) / float32(detailedBlocks(patches)+1)
	if err := e.train(ctx, patches, scale, surveyShare, trained); err != nil {
		return err
	}
	e.recount(patches, scale, e.rounds)
	e.widen(wanted)
	return e.forEach(ctx, tiles, trained, 1, func(w *worker, t *tile) error {
		if err := w.borrow(t); err != nil {
			return err
		}
		w.finish(t)
		return nil
	})
}

// survey counts a loaded tile's endpoints, and measures the detail of its patches.
func (t *tile) survey(wanted []atomic.Int64) {
	across := (t.Dx() + patchSize.X - 1) / patchSize.X
	t.detail = make([]float32, across*((t.Dy()+patchSize.Y-1)/patchSize.Y))
	for _, sites := range t.sites {
		run := 0
		for i := range sites {
			s := &sites[i]
			t.detail[i/t.Dx()/patchSize.Y*across+i%t.Dx()/patchSize.X] += 1 + sqrt(s.energy)
			run++
			if i+1 == len(sites) || sites[i+1].endpoint != s.endpoint {
				wanted[s.endpoint].Add(int64(run))
				run = 0
			}
		}
	}
}

// sampled picks patches with about as many blocks as the effort allows. Those with more detail are likelier, so that
// a small picture on a large empty sheet is not missed.
func (e *encoder) sampled(tiles []*tile) (patches []*tile) {
	var details []float32
	for _, t := range tiles {
		details = append(details, t.detail...)
	}
	share := shareFor(details, e.sample/(patchSize.X*patchSize.Y*int(e.planes())))
	var owed float32
	for _, t := range tiles {
		for i, patch := range cut(t.image, t.Rectangle, patchSize) {
			owed += min(float32(t.detail[i]*share), 1)
			if owed >= 1 {
				owed--
				patches = append(patches, patch)
			}
		}
	}
	return patches
}

func detailedBlocks(tiles []*tile) (count int) {
	for _, t := range tiles {
		count += t.detailed
	}
	return count
}

// widen gives the book more endpoints, where many blocks want some that it has nothing like.
func (e *encoder) widen(wanted []atomic.Int64) {
	typical := site{worth: 1 / e.exchange.price}
	var demands []demand
	for each := range wanted {
		if count := wanted[each].Load(); count > 0 {
			demands = append(demands, demand{endpoint(each), count * typical.demand()})
		}
	}
	u := e.book.usage
	for _, leader := range leaders(demands, e.book.endpoints, e.weights, leaderBits*(u.scale+1)) {
		u.endpoints.count(leader, 0)
	}
	e.book = newBook(u, e.weights)
	e.book.setPrices(e.searched, e.rounds)
}
