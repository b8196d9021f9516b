package etc

import (
	"encoding/binary"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// dialect is which modes a colour block may have.
type dialect uint8

const (
	etc1   dialect = iota // two halves, their bases apart or tied
	etc2                  // those, T, H and planar
	cutout                // as etc2, but the bit for bases apart says that the block has clear texels
)

// packed returns a texel with red in the lowest byte.
func packed(t *Texel) uint32 { return binary.LittleEndian.Uint32(t[:]) }

// clearBlock has 1-bit alpha, and every texel clear.
const clearBlock word = 0xffff0000

// encodeColour writes 8 bytes for each block.
func (w *workspace) encodeColour(out output, src [][16]Texel, d dialect, o Options) {
	if d != cutout {
		o.AlphaThreshold = 0
	}
	w.setCodings(o.weights(), o.AlphaThreshold)
	w.sortColours(out, src, d)
	p := &plans()[o.Quality.known()]
	w.search(out, src, w.plain, search{plan: p, coding: &w.opaque, dialect: d, planar: d != etc1})
	w.search(out, src, w.holed, search{plan: p, coding: &w.holes, dialect: d})
}

func (w *workspace) setCodings(weights [3]float32, threshold uint8) {
	if weights != w.weights || threshold != w.threshold {
		w.weights, w.threshold = weights, threshold
		w.opaque, w.holes = lanes.NewETCCoding(weights, 0), lanes.NewETCCoding(weights, threshold)
	}
}

// sortColours writes the blocks that are clear or of one colour, and queues the others.
func (w *workspace) sortColours(out output, src [][16]Texel, d dialect) {
	w.plain, w.holed = w.plain[:0], w.holed[:0]
	var last Texel // flat areas repeat a colour; no opaque one equals this
	var lastBlock word
	for b := range src {
		block := &src[b]
		switch holes := countClear(block, w.threshold); {
		case holes == len(block):
			out.set(b, clearBlock)
		case holes > 0:
			w.holed = append(w.holed, b)
		case !oneColour(block):
			w.plain = append(w.plain, b)
		default:
			if t := (Texel{block[0][0], block[0][1], block[0][2], 255}); t != last {
				last, lastBlock = t, solidBlock(t, d, w.weights)
			}
			out.set(b, lastBlock)
		}
	}
}

func countClear(block *[16]Texel, threshold uint8) (count int) {
	if threshold == 0 {
		return 0
	}
	for i := range block {
		if block[i][3] < threshold {
			count++
		}
	}
	return count
}

// differing returns the bits in which any texel differs from the first.
func differing(block *[16]Texel) uint32 {
	first := packed(&block[0])
	var bits uint32
	for i := 0; i < 16; i += 4 {
		bits |= (first ^ packed(&block[i])) | (first ^ packed(&block[i+1]))
		bits |= (first ^ packed(&block[i+2])) | (first ^ packed(&block[i+3]))
	}
	return bits
}

func oneColour(block *[16]Texel) bool {
	const colourBits = 0xffffff
	return (packed(&block[0])^packed(&block[15]))&colourBits == 0 && differing(block)&colourBits == 0
}

// search is how the blocks of a queue are encoded.
type search struct {
	*plan
	coding  *lanes.ETCCoding
	dialect dialect
	planar  bool
}

// search tries halves and gradients on a queue, and then T and H on the blocks that those serve poorly.
func (w *workspace) search(out output, src [][16]Texel, queue []int, s search) {
	b := &w.batch
	weight := w.weights[0] + w.weights[1] + w.weights[2]
	w.poor = w.poor[:0]
	for batch := range slices.Chunk(queue, lanes.Width) {
		w.loadColours(src, batch, s.coding)
		if s.planar {
			w.offerPlanes(s)
		}
		open := b.Settle(int32(s.smooth*weight), len(batch))
		if open > 0 {
			w.offerHalves(s)
		}
		for lane, block := range batch {
			out.set(block, join(b.High[lane], b.Low[lane]))
			if s.dialect != etc1 && s.poor.exceeded(b.Error[lane], b.Contrast[lane], weight) {
				w.poor = append(w.poor, block)
				w.errors[block] = b.Error[lane]
			}
		}
	}
	for batch := range slices.Chunk(w.poor, lanes.Width) {
		w.loadColours(src, batch, s.coding)
		w.offerPaint(s)
		for lane, block := range batch {
			if b.Error[lane] < w.errors[block] {
				out.set(block, join(b.High[lane], b.Low[lane]))
			}
		}
	}
}

// loadColours starts a batch. Lanes that are not loaded keep an older block, whose results are ignored.
func (w *workspace) loadColours(src [][16]Texel, batch []int, c *lanes.ETCCoding) {
	p := &w.batch.Packed
	for lane, block := range batch {
		lane &= lanes.Width - 1
		t := &src[block]
		for x := range 4 {
			p[4*x][lane], p[4*x+1][lane] = packed(&t[x]), packed(&t[x+4])
			p[4*x+2][lane], p[4*x+3][lane] = packed(&t[x+8]), packed(&t[x+12])
		}
	}
	lanes.EtcUnpack(c, &w.batch)
}

// ties is the range that the other half leaves the first and the second.
var ties = [2]lanes.ETCTie{{Below: 3, Above: 4}, {Below: 4, Above: 3}}

// flips is each split in every lane.
var flips = [2]lanes.Words{{}, {1, 1, 1, 1, 1, 1, 1, 1}}

func (w *workspace) offerHalves(s search) {
	w.kept.Reset()
	if s.guessFlip {
		lanes.EtcGuessFlip(s.coding, &w.batch, &w.pair)
		w.fitPairs(s)
	} else {
		for _, flip := range flips {
			w.pair.Flip = flip
			w.fitPairs(s)
		}
		lanes.EtcSplit(s.coding, &w.batch, &w.kept, &w.halves)
	}
	for _, walk := range s.finish {
		for h := range w.halves {
			fit := &w.kept.Fits[h]
			lanes.EtcFollow(&w.kept.Fits[1-h], &ties[h], fit)
			lanes.EtcPolish(s.coding, &w.halves[h], walk, fit)
		}
	}
	lanes.EtcOfferPair(s.coding, &w.halves, &w.kept, &w.batch)
}

// fitPairs makes each pass on the current split, and keeps the best pair.
func (w *workspace) fitPairs(s search) {
	lanes.EtcSplit(s.coding, &w.batch, &w.pair, &w.halves)
	for i := range s.passes {
		p := &s.passes[i]
		lead := p.lead
		if s.dialect == cutout && lead.TieWithin != alwaysTied { // its bases cannot be apart
			lead = halfway
		}
		first, second := p.first, 1-p.first
		lanes.EtcLead(&w.halves[first], &w.halves[second], &lead, &w.pair.Fits[first])
		w.fitHalf(s.coding, &p.effort, &w.halves[first], &w.pair.Fits[first])
		lanes.EtcFollow(&w.pair.Fits[first], &ties[second], &w.pair.Fits[second])
		w.fitHalf(s.coding, &p.effort, &w.halves[second], &w.pair.Fits[second])
		lanes.EtcKeepPair(&w.pair, &w.kept)
	}
}

var ends = [2]lanes.ETCEnd{{Value: 0}, {Value: 255}}

func (w *workspace) fitHalf(c *lanes.ETCCoding, e *effort, half *lanes.ETCHalf, fit *lanes.ETCFit) {
	lanes.EtcScan(c, half, &e.scan, &w.shortlist, fit)
	if e.clamped.Count > 0 {
		lanes.EtcRetable(c, half, &w.shortlist, &e.clamped, fit)
		for i := range ends {
			if half.Saturated(ends[i]) {
				lanes.EtcLean(c, half, &ends[i], fit)
			}
		}
	}
	if e.walk != nil {
		lanes.EtcPolish(c, half, e.walk, fit)
	}
}

func (w *workspace) offerPlanes(s search) {
	lanes.EtcStartPlanes(&w.batch, &w.planes)
	for c := range w.planes {
		lanes.EtcPolishPlane(s.planeWalk, &w.planes[c])
	}
	lanes.EtcOfferPlanes(s.coding, &w.planes, &w.batch)
}

func (w *workspace) offerPaint(s search) {
	for i := range s.paints {
		p := &s.paints[i]
		w.painting.Reset()
		for a := range p.axes {
			lanes.EtcLineUp(s.coding, &w.batch, &p.axes[a], &w.line)
			for c := range p.cuts {
				lanes.EtcSearchPaint(s.coding, &w.batch, &w.line, &p.cuts[c], &w.painting)
			}
		}
		if p.walk != nil {
			lanes.EtcPolishPaint(s.coding, &w.batch, p.walk, &w.painting)
		}
		lanes.EtcOfferPaint(s.coding, &w.painting, &w.batch)
	}
}
