package bc

import (
	"bytes"
	"math"
	"slices"
	"testing"
	"unsafe"

	"github.com/texelier/texelier/formats/internal/lanes"
)

var unevenWeights = Options{Weights: [4]float32{3, 4, 1, 2}}

// eachQueue runs a test on a chunk of blocks for the opaque plan, and on one for the translucent plan.
func eachQueue(plans [2]*bc7Plan, test func(w *workspace, src []Texels, queue []int, plan *bc7Plan)) {
	for i, plan := range plans {
		w := new(workspace)
		w.batch.Weights = unevenWeights.weights()
		src := slices.Clone(shuffledBlocks()[:chunk])
		queue := make([]int, len(src))
		for b := range src {
			queue[b] = b
			if i == opaqueQueue {
				for texel := range src[b] {
					src[b][texel][3] = 255
				}
			}
		}
		test(w, src, queue, plan)
	}
}

func newOutput(blocks int) output { return output{make([]byte, 16*blocks), 16} }

// A misplaced bit, or an anchor that was not turned, would decode to another error than the fit has.
func TestEveryBC7DivisionDecodesAsItWasFitted(t *testing.T) {
	eachQueue(bestPlans(), func(w *workspace, src []Texels, _ []int, plan *bc7Plan) {
		for n := range plan.variants {
			variant, out := &plan.variants[n], newOutput(len(src))
			trials := make([]bc7Trial, len(src))
			for b := range src {
				trials[b] = bc7Trial{block: uint16(b), choice: uint8(b % variant.guess.Count)}
				w.bc7.costs[b] = math.MaxFloat32
			}
			w.bc7.search = variant.search
			w.tryBC7(out, src, trials, variant, effort{starts: 1, rounds: 1})
			for b := range src {
				var got Texels
				DecodeBC7(&got, out.bytes[16*b:])
				cost := 0.0
				for i := range 64 {
					miss := float64(got[i/4][i%4]) - float64(src[b][i/4][i%4])
					cost += miss * miss * float64(w.batch.Weights[i%4])
				}
				if want := float64(w.bc7.costs[b]); math.Abs(cost-want) > want*1e-6 {
					t.Fatalf("mode %d, choice %d: decodes at %v, not %v", variant.number, trials[b].choice, cost, want)
				}
			}
		}
	})
}

func TestSettlingEqualsSearching(t *testing.T) {
	eachQueue(fastPlans(), func(w *workspace, src []Texels, queue []int, plan *bc7Plan) {
		got, want := newOutput(len(src)), newOutput(len(src))
		w.searchBC7(want, src, queue, plan)
		tied := w.settleBC7(got, src, queue, plan)
		w.searchBC7(got, src, tied, plan)
		if len(tied) > len(src)/50 || !bytes.Equal(got.bytes, want.bytes) {
			t.Errorf("the blocks differ, or too many were tied: %d", len(tied))
		}
	})
}

func TestBlocksWithTiedGuessesAreLeftToTheSearch(t *testing.T) {
	eachQueue(fastPlans(), func(w *workspace, src []Texels, queue []int, plan *bc7Plan) {
		twins := *plan
		twins.variants = []bc7Variant{plan.variants[0], plan.variants[0]}
		if tied := w.settleBC7(newOutput(len(src)), src, slices.Clone(queue), &twins); !slices.Equal(tied, queue) {
			t.Errorf("%d of %d blocks were left", len(tied), len(queue))
		}
	})
}

func TestWeedingOutLosesNoWinner(t *testing.T) {
	eachQueue(bestPlans(), func(w *workspace, src []Texels, queue []int, plan *bc7Plan) {
		out := newOutput(len(src))
		w.searchBC7(out, src, queue, plan)
		want := slices.Clone(out.bytes)
		for batch := range slices.Chunk(queue, lanes.Wide) {
			w.scoreBC7(src, batch, plan)
			for n := range plan.variants {
				variant := &plan.variants[n]
				var likeliest lanes.Picks
				lanes.Pick(w.scoresFor(variant), w.guessFor(variant), &likeliest, len(batch))
				var trials []bc7Trial
				for lane, b := range batch {
					trials = append(trials, bc7Trial{block: uint16(b), choice: uint8(likeliest[lane] & scoreNumber)})
				}
				w.bc7.search = variant.search
				w.tryBC7(out, src, trials, variant, plan.effort)
			}
		}
		if !bytes.Equal(out.bytes, want) {
			t.Error("a variant's likeliest trial improved on the search")
		}
	})
}

func TestCommonHalvesScoreAsFromATable(t *testing.T) {
	var list [][3]uint16
	for _, number := range commonHalves() {
		list = append(list, subsetMembers[2][number])
	}
	table := lanes.NewPartitions(list)
	eachQueue(fastPlans(), func(w *workspace, src []Texels, queue []int, plan *bc7Plan) {
		for batch := range slices.Chunk(queue, lanes.Wide) {
			w.scoreBC7(src, batch, plan)
			lanes.HalvesFlat(&w.points, table, &w.sums, &w.scores[1], len(batch))
			if w.scores[0] != w.scores[1] {
				t.Fatalf("the scores of blocks %v differ", batch)
			}
		}
	})
}

func TestAShortlistEqualsPickAfterPick(t *testing.T) {
	eachQueue(bestPlans(), func(w *workspace, src []Texels, queue []int, plan *bc7Plan) {
		w.scoreBC7(src, queue[:lanes.Wide], plan)
		for n := range plan.variants {
			scores, guess := w.scoresFor(&plan.variants[n]), w.guessFor(&plan.variants[n])
			var list lanes.Shortlist
			var want lanes.Picks
			lanes.FillShortlist(scores, guess, &list, lanes.Wide)
			for place, got := range list {
				lanes.Pick(scores, guess, &want, lanes.Wide)
				if got != want {
					t.Errorf("variant %d, place %d: got %v, want %v", n, place, got, want)
				}
			}
		}
	})
}

// The length of a batch decides which instructions run it.
func TestFewBlocksEncodeAsAmongMany(t *testing.T) {
	const most = 2*lanes.Wide + 1
	src := shuffledBlocks()[:most]
	for _, q := range qualities {
		want := make([]byte, 16*most)
		EncodeBC7(want, src, Options{Quality: q.Quality})
		for count := range most {
			got := make([]byte, 16*count)
			EncodeBC7(got, src[most-count:], Options{Quality: q.Quality})
			if !bytes.HasSuffix(want, got) {
				t.Errorf("%s: the last %d blocks differ on their own", q.name, count)
			}
		}
	}
}

// A vector that straddles two cache lines takes twice as long to load.
func TestTheWorkspacesVectorsAreAligned(t *testing.T) {
	w := new(workspace)
	for name, at := range map[string]unsafe.Pointer{
		"line":       unsafe.Pointer(&w.line),
		"batch":      unsafe.Pointer(&w.batch),
		"favourites": unsafe.Pointer(&w.favourites),
		"channel":    unsafe.Pointer(&w.channel),
	} {
		if off := uintptr(at) % unsafe.Sizeof(lanes.WideFloats{}); off != 0 {
			t.Errorf("%s is %d bytes off", name, off)
		}
	}
}
