package astc

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// A block can be laid out in millions of ways, so the encoder guesses before it fits. It surveys a few ways to
// divide each block among lines, guesses the error of every grid, alphabet and endpoint mode for each, and keeps
// a shortlist (encode_survey.go). The kernels fit eight blocks at once, which must share a grid, so the
// shortlists of a chunk of blocks are sorted into batches (encode_fit.go). The best fit is packed (encode_pack.go).

// Quality trades encoding time against error.
type Quality uint8

// Other values act as Normal.
const (
	Normal Quality = iota
	Fast
	Best
)

// Options steers an encoder. The zero value is of Normal quality.
type Options struct {
	Quality Quality
	// SRGB says that the blocks will be decoded with the sRGB label, which changes the rounding.
	SRGB bool
	// Weights is how much each channel's squared error counts. Only their ratios matter, and zeros mean equally.
	Weights [4]float32
}

// weights scales the weights so that the greatest is 1, and none is so small that its channel is left to chance.
func (o Options) weights() [4]float32 {
	const lightest = 1.0 / 64
	scaled := [4]float32{1, 1, 1, 1}
	most := max(o.Weights[0], o.Weights[1], o.Weights[2], o.Weights[3])
	if most > 0 && most <= math.MaxFloat32 {
		for c, w := range o.Weights {
			scaled[c] = max(w/most, lightest)
		}
	}
	return scaled
}

const (
	blockBytes = 16
	// chunk is how many blocks are sorted into batches at a time.
	chunk = 1024
)

// Encode writes a block of 16 bytes to dst for each width by height texels of src, in the LDR profile. The texels
// of a block are together, row by row. A size that is not one of ASTC's 2D footprints, or a dst that is too short,
// is a mistake of the caller and panics.
//
// A block of one colour is exact, and so is the alpha of a block that is all opaque or all clear. A block's bytes
// depend on its texels and the options alone, on every processor. Encode is safe for concurrent use.
func Encode(dst []byte, src []Texel, width, height int, o Options) {
	e := encoders.Get().(*encoder)
	defer encoders.Put(e)
	e.prepare(footprintOf(width, height), o)
	size := width * height
	for len(src) >= size {
		count := min(len(src)/size, chunk)
		e.encodeChunk(dst[:count*blockBytes], src[:count*size])
		dst, src = dst[count*blockBytes:], src[count*size:]
	}
}

// encoder is the memory that one goroutine's searches work in. The vectors come first, which aligns them.
type encoder struct {
	batch    lanes.ASTCBatch
	fit      lanes.ASTCFit
	survey   lanes.ASTCSurvey
	subsets  lanes.ASTCSubsets
	plans    lanes.ASTCRanking
	patterns lanes.ASTCRanking

	*footprint
	effort    *effort
	allowance float32
	kernels   *kernelSet
	src       []Texel // the chunk
	blocks    [chunk]search
	queues    [2][]int // the opaque blocks, and the others
	open      []int    // the blocks that are worth more partitions
	jobs      []job
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

func (e *encoder) prepare(f *footprint, o Options) {
	e.footprint = f
	e.effort = effortOf(o.Quality)
	e.allowance = allowanceOf(f.texels)
	b := &e.batch
	b.Weights = o.weights()
	b.Count, b.Words = f.texels, (f.texels+15)/16
	// These follow unpacked.blend. Its top 8 bits are too dark below the middle and too bright above it, which a
	// GPU that keeps all 16 is not. Making up for half of that suits both.
	b.Scale, b.Bias, b.Lean = 257.0/(1<<14), 32.0/(1<<14), 0.5/257
	if o.SRGB {
		b.Scale, b.Bias, b.Lean = 256.0/(1<<14), (128*64+32.0)/(1<<14), 0
	}
}

func (e *encoder) encodeChunk(dst []byte, src []Texel) {
	e.src = src
	defer func() { e.src = nil }()
	opaque, translucent := e.queues[0][:0], e.queues[1][:0]
	for block := range len(dst) / blockBytes {
		texels := e.texelsOf(block)
		switch {
		case slices.Equal(texels[1:], texels[:len(texels)-1]):
			voidExtent(texels[0]).store(dst[block*blockBytes:])
		case isOpaque(texels):
			opaque = append(opaque, block)
		default:
			translucent = append(translucent, block)
		}
	}
	e.queues = [2][]int{opaque, translucent}
	for kind, queue := range e.queues {
		e.kernels = &kernelSets[kind]
		e.shortlist(queue)
		e.fitShortlists(queue)
		for _, block := range queue {
			e.blocks[block].best.pack().store(dst[block*blockBytes:])
		}
	}
}

func isOpaque(texels []Texel) bool {
	all := uint8(255)
	for _, t := range texels {
		all &= t[3]
	}
	return all == 255
}

func (e *encoder) texelsOf(block int) []Texel { return e.src[block*e.texels:][:e.texels] }

// loadTexels puts a block in a lane.
func (e *encoder) loadTexels(lane, block int) {
	lane &= lanes.Width - 1
	texels := e.texelsOf(block)
	packed := e.batch.Packed[:len(texels)]
	for i := range texels {
		packed[i][lane] = binary.LittleEndian.Uint32(texels[i][:])
	}
}

// loadDivision says which of a lane's texels and channels belong to each line.
func (e *encoder) loadDivision(lane int, d division) {
	lane &= lanes.Width - 1
	for p := range e.fit.PartCount {
		members := &e.fit.Part[p].Members
		for word, bits := range d.pattern.members[p][:e.batch.Words] {
			members[word][lane] = uint32(bits)
		}
	}
	first, second := &e.fit.Plane[0].Channels, &e.fit.Plane[1].Channels
	for c := range 4 {
		first[c][lane], second[c][lane] = 1, 0
	}
	if !e.kernels.alpha {
		first[3][lane] = 0
	}
	if d.second != noChannel {
		first[d.second][lane], second[d.second][lane] = 0, 1
	}
}

// lineUp finds the lines of the divisions that are loaded, and the texels' places on them.
func (e *encoder) lineUp() {
	for p := range e.fit.PartCount {
		part := &e.fit.Part[p]
		e.kernels.gather(&e.batch, part)
		for w := range e.fit.PlaneCount {
			e.kernels.lineUp(&e.batch, part, &e.fit.Plane[w])
		}
	}
	e.aim()
}

func (e *encoder) aim() {
	for p := range e.fit.PartCount {
		for w := range e.fit.PlaneCount {
			e.kernels.aim(&e.batch, &e.fit, &e.fit.Part[p], &e.fit.Plane[w])
		}
	}
}

func (e *encoder) setLines(partitions, planes int) {
	e.fit.PartCount, e.fit.Parts, e.fit.PlaneCount = partitions, float32(partitions), planes
}

// kernelSet is the kernels for opaque blocks, or for those with alpha.
type kernelSet struct {
	alpha                  bool
	gather                 func(*lanes.ASTCBatch, *lanes.ASTCPart)
	lineUp, tally          func(*lanes.ASTCBatch, *lanes.ASTCPart, *lanes.ASTCPlane)
	aim, measure           func(*lanes.ASTCBatch, *lanes.ASTCFit, *lanes.ASTCPart, *lanes.ASTCPlane)
	direct, offset, scaled func(*lanes.ASTCFit, *lanes.ASTCPart)
}

var kernelSets = [2]kernelSet{
	{
		gather: lanes.AstcGatherRGB, lineUp: lanes.AstcLineUpRGB, tally: lanes.AstcTallyRGB,
		aim: lanes.AstcAimRGB, measure: lanes.AstcMeasureRGB,
		direct: lanes.AstcDirectRGB, offset: lanes.AstcOffsetRGB, scaled: lanes.AstcScaledRGB,
	},
	{
		alpha:  true,
		gather: lanes.AstcGatherRGBA, lineUp: lanes.AstcLineUpRGBA, tally: lanes.AstcTallyRGBA,
		aim: lanes.AstcAimRGBA, measure: lanes.AstcMeasureRGBA,
		direct: lanes.AstcDirectRGBA, offset: lanes.AstcOffsetRGBA, scaled: lanes.AstcScaledRGBA,
	},
}
