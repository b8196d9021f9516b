package bc

import (
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// settleBC7 gives each block its likeliest trial, whose error it then has no need to measure.
// It returns the few blocks for which two are as likely, in the memory of the queue.
func (w *workspace) settleBC7(out output, src []Texels, queue []int, plan *bc7Plan) []int {
	var lengths listLengths
	for batch := range slices.Chunk(queue, lanes.Wide) {
		w.scoreBC7(src, batch, plan)
		w.favourites.Reset()
		for n := range plan.variants {
			variant := &plan.variants[n]
			w.favourites.Next = uint32(n)
			lanes.EnterMode(w.scoresFor(variant), w.guessFor(variant), &w.favourites, len(batch))
		}
		lengths = w.sortFavourites(batch, lengths)
	}
	for n := range plan.variants {
		w.bc7.search = plan.variants[n].search
		for batch := range slices.Chunk(w.bc7.sorted[n][:lengths.of(uint32(n))], lanes.Wide) {
			w.fitBC7(src, batch, &plan.variants[n], unmeasured)
			for lane, t := range batch {
				w.writeBC7(out, t.block, lane)
			}
		}
	}
	tied := queue[:0]
	for _, t := range w.bc7.sorted[lanes.Tied][:lengths.of(lanes.Tied)] {
		tied = append(tied, int(t.block))
	}
	return tied
}

// listLengths holds the length of each sorted list. Were those in memory, each block would wait for the one before.
type listLengths uint64

const (
	lengthBits  = 10
	longestList = 1<<lengthBits - 1
	_           = uint(longestList - chunk) // does not compile if a chunk is too long
)

func (l listLengths) of(list uint32) int            { return int(l >> (lengthBits * list & 63) & longestList) }
func (l listLengths) grown(list uint32) listLengths { return l + 1<<(lengthBits*list&63) }

// sortFavourites adds each block of a batch to the list of its likeliest variant.
func (w *workspace) sortFavourites(batch []int, lengths listLengths) listLengths {
	for lane, b := range batch {
		lane &= lanes.Wide - 1
		list := w.favourites.Modes[lane]
		t := &w.bc7.sorted[list][lengths.of(list)]
		t.block, t.choice = uint16(b), uint8(w.favourites.Picks[lane]&scoreNumber)
		lengths = lengths.grown(list)
	}
	return lengths
}
