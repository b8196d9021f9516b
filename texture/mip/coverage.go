package mip

import (
	"context"
	"image"
	"math"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Filtering thins out what passes an alpha test, so foliage would fade with distance. A cut-out is therefore filtered
// twice. The first pass counts each level's alphas, to find the cut above which as much lies as passes at the top.
// The second bends alpha so that the cut lands on the test.
//
// Texels are ranked by alpha in bins. A hash of the place spreads equal alphas,
// of which a filtered mask has many, over a few bins, so that some can pass and the rest not.
const (
	alphaBins = 256
	tieBits   = 6
	tieBins   = 1 << tieBits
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

// rank returns the bin of texel i of a rectangle.
func rank(alpha float32, s texture.Surface, r image.Rectangle, i int) int {
	const hashX, hashY, hashZ = 0xc13fa9a9, 0x91e10da6, 0x9e3779b9 // irrational steps, which spread evenly
	x, y := r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()
	hash := uint32(x)*hashX + uint32(y)*hashY + uint32(s.Slice+int(s.Face))*hashZ
	bin := int(float32(min(max(Finite(alpha), 0), 1)*alphaBins) + 0.5)
	return bin*tieBins + int(hash>>(32-tieBits))
}

// count is the Sink of the first pass.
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
			miss := math.Abs(float64(passing) - want)
			better := miss < least || miss == least && cut <= natural
			// What is wholly clear never passes, and what is wholly opaque always does.
			if cut >= tieBins && better {
				best, least = cut, miss
			}
			passing -= k.counts[level][cut]
		}
		k.cuts = append(k.cuts, best)
	}
}

// write is the Sink of the second pass.
func (k *coverageKeeper) write(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
	if k.job.AlphaIsOpacity() {
		k.survey.Bleed(texels, s, r, k.job.Sizes[s.Level])
	}
	k.bend(texels, s, r)
	return k.job.Sink.Floats(texels, s, r)
}

// bend scales the alphas on each side of the cut into the same side of the test.
func (k *coverageKeeper) bend(texels []formats.RGBA, s texture.Surface, r image.Rectangle) {
	clearance := max(k.job.Clearance, 1.5/255) // so that rounding decides nothing
	test := k.job.AlphaTest()
	cut := k.cuts[s.Level]
	pivot := min(float32(cut/tieBins), alphaBins-0.5) / alphaBins
	for i := range texels {
		t := &texels[i]
		bent := min(max(t[3], 0)*test/pivot, max(test-clearance, 0))
		if rank(t[3], s, r, i) >= cut {
			bent = min(max(1-(1-t[3])*(1-test)/(1-pivot), test+clearance), 1)
		}
		if k.job.Source.Coding.Premultiplied && t[3] > 0 {
			for c := range formats.Alpha {
				t[c] *= bent / t[3]
			}
		}
		t[3] = bent
	}
}

func (j Job) runKeepingCoverage(ctx context.Context) error {
	const countingShare = 0.25 // of the time
	survey, err := NewSurvey(ctx, j.Source, j.AlphaTest())
	if err != nil {
		return err
	}
	keeper := newCoverageKeeper(survey, j)
	p := j.newPass()
	p.Sink = Pixels{Floats: keeper.count}
	p.Progress = j.Progress.Part(0, countingShare)
	if err := p.run(ctx); err != nil {
		return err
	}
	keeper.settle()
	p.Sink = Pixels{Floats: keeper.write}
	p.Progress = j.Progress.Part(countingShare, 1)
	return p.run(ctx)
}
