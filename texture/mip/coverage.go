package mip

import (
	"image"
	"math"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Texels are ranked by alpha in bins. A hash of the place spreads equal alphas,
// of which a filtered mask has many, over a few bins, so that some can pass and the rest not.
const (
	alphaBins = 256
	tieBins   = 64
	rankBins  = (alphaBins + 1) * tieBins
)

// coverageKeeper bends each level's alpha so that as much passes the test as at the top.
type coverageKeeper struct {
	survey *Survey
	job    Job

	mu     sync.Mutex
	counts [][rankBins]int64
	cuts   []int // the least rank that passes
}

func newCoverageKeeper(s *Survey, j Job) *coverageKeeper {
	return &coverageKeeper{survey: s, job: j, counts: make([][rankBins]int64, len(j.Sizes))}
}

func rank(alpha float32, s texture.Surface, r image.Rectangle, i int) int {
	hash := uint32(r.Min.X+i%r.Dx())*0xc13fa9a9 + uint32(r.Min.Y+i/r.Dx())*0x91e10da6 + uint32(s.Slice+int(s.Face))*0x9e3779b9
	return int(float32(min(max(Finite(alpha), 0), 1)*alphaBins)+0.5)*tieBins + int(hash>>26)
}

func (k *coverageKeeper) count(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	for i, t := range texels {
		k.counts[s.Level][rank(t[3], s, r, i)]++
	}
	return nil
}

// settle picks the cuts that come nearest to the coverage, and of those the nearest to the test itself.
func (k *coverageKeeper) settle() {
	natural := int(k.job.AlphaTest()*alphaBins) * tieBins
	for level := range k.job.Sizes {
		var passing int64
		for _, count := range &k.counts[level] {
			passing += count
		}
		want := math.Round(k.survey.Coverage * float64(passing))
		best, least := natural, math.Inf(1)
		for cut := range rankBins - tieBins + 1 {
			// What is wholly clear never passes, and what is wholly opaque always does.
			if miss := math.Abs(float64(passing) - want); cut >= tieBins && (miss < least || miss == least && cut <= natural) {
				best, least = cut, miss
			}
			passing -= k.counts[level][cut]
		}
		k.cuts = append(k.cuts, best)
	}
}

func (k *coverageKeeper) write(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
	if k.job.AlphaIsOpacity() {
		k.survey.Bleed(texels, s, r, k.job.Sizes[s.Level])
	}
	k.bend(texels, s, r)
	return k.job.Sink.Floats(texels, s, r)
}

func (k *coverageKeeper) bend(texels []formats.RGBA, s texture.Surface, r image.Rectangle) {
	clearance := max(k.job.Clearance, 1.5/255) // so that rounding decides nothing
	test, cut := k.job.AlphaTest(), k.cuts[s.Level]
	pivot := min(float32(cut/tieBins), alphaBins-0.5) / alphaBins
	for i := range texels {
		t := &texels[i]
		bent := min(max(t[3], 0)*test/pivot, max(test-clearance, 0))
		if rank(t[3], s, r, i) >= cut {
			bent = min(max(1-(1-t[3])*(1-test)/(1-pivot), test+clearance), 1)
		}
		for c := 0; c < 3 && k.job.Source.Coding.Premultiplied && t[3] > 0; c++ {
			t[c] *= bent / t[3]
		}
		t[3] = bent
	}
}
