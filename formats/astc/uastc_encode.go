package astc

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// The UASTC encoder works as that of BC7 does, whose modes UASTC's resemble. It guesses, from how a block's texels
// spread, the error of each mode with each pattern or lone channel, and fits the likely ones, a mode at a time so
// that the lanes stay full (uastc_plans.go). With RDO, blocks may then take the endpoints of earlier ones
// (uastc_rdo.go). Last come the hints for transcoders (uastc_hints.go), and the packing (uastc_pack.go).

// UASTCOptions steers EncodeUASTC.
type UASTCOptions struct {
	Quality Quality
	// Weights is how much each channel's squared error counts. Only their ratios matter, and zeros mean equally.
	Weights [4]float32
	// RDO, from 0 to 100, trades quality for blocks that zip better. Above 0, a block depends on those before it.
	RDO int
}

// weights scales the weights to small whole numbers, whose products are exact.
func (o UASTCOptions) weights() [4]float32 {
	const heaviest = 24
	whole := [4]float32{heaviest, heaviest, heaviest, heaviest}
	if most := slices.Max(o.Weights[:]); most > 0 && most <= math.MaxFloat32 {
		for c, weight := range o.Weights {
			whole[c] = max(float32(math.Round(float64(weight/most)*heaviest)), 1)
		}
	}
	return whole
}

const (
	uastcBlockBytes = 16
	// uastcChunk is the most blocks that are encoded together, and so may repeat each other.
	uastcChunk = 1 << 14
)

// uastcTexels is a block, row by row.
type uastcTexels = [16]Texel

// uastcFit is a block's best encoding so far.
type uastcFit struct {
	variant   *uastcVariant // nil for one colour
	cost      float32
	choice    uint8 // the pattern, or 1 more than the lone channel with 0 for alpha
	low, high [mostPartitions - 1]uint32
	shares    [2][2]uint64 // by plane and half of the block, a byte for each texel
	hints     uastcHints
}

// uastcTrial is a block to fit with a pattern or a lone channel.
type uastcTrial struct {
	block  uint16
	choice uint8
	guess  float32
}

// uastcEncoder is the memory that one goroutine works in. The vectors come first, which aligns them.
type uastcEncoder struct {
	line    lanes.Line
	lines   [mostPartitions - 1]lanes.UastcFit
	shapes  lanes.Shapes
	points  lanes.Points
	sums    lanes.Sums
	scores  [uastcPatternLists]lanes.Scores
	picks   [uastcMostVariants][uastcMostPicks]lanes.Picks
	batch   lanes.Batch
	_       [12]float32 // fills up a vector
	hinter  uastcHinter
	earlier lanes.UastcLines

	src    []uastcTexels
	weight float32 // of a colour channel, on average
	effort *uastcEffort
	search lanes.UastcSearch
	guess  lanes.Guess
	fits   [uastcChunk]uastcFit
	queues [uastcKinds][]int
	trials [uastcMostVariants][]uastcTrial
	rdo    uastcRDO
}

var uastcEncoders = sync.Pool{New: func() any { return new(uastcEncoder) }}

// EncodeUASTC writes len(src) blocks of 16 bytes to dst, with hints for transcoders to BC1, ETC1 and ETC2.
// A block of one colour is exact, and so is the alpha of a block that is all opaque or all clear.
// It is safe for concurrent use, and writes the same bytes on every processor.
func EncodeUASTC(dst []byte, src [][16]Texel, o UASTCOptions) {
	e := uastcEncoders.Get().(*uastcEncoder)
	defer uastcEncoders.Put(e)
	e.batch.Weights = o.weights()
	e.weight = (e.batch.Weights[0] + e.batch.Weights[1] + e.batch.Weights[2]) / 3
	e.effort = uastcEffortOf(o.Quality)
	size := uastcChunk
	if o.RDO <= 0 {
		size = 512 // fills the lanes, and stays in the cache
	}
	for chunk := range slices.Chunk(src, size) {
		e.src = chunk
		e.encodeChunk(min(max(o.RDO, 0), 100))
		e.packChunk(dst)
		dst = dst[len(chunk)*uastcBlockBytes:]
	}
	e.src = nil
}

func (e *uastcEncoder) encodeChunk(rdo int) {
	e.setPrices(rdo)
	for kind := range e.queues {
		e.queues[kind] = e.queues[kind][:0]
	}
	for b := range e.src {
		e.fits[b] = uastcFit{cost: math.MaxFloat32}
		if kind, solid := uastcKindOf(&e.src[b]); !solid {
			e.queues[kind] = append(e.queues[kind], b)
		}
	}
	for kind, queue := range e.queues {
		e.fitQueue(queue, &e.effort.plans[kind])
	}
	for b := range e.src {
		e.fits[b].orient()
	}
	e.batch.Rotation = lanes.WideWords{}
	if e.rdo.on() {
		e.reuseLines()
		return
	}
	for _, queue := range e.queues {
		e.findHints(queue)
	}
}

// uastcKind says which modes suit a block.
type uastcKind int

// A kind is a set of these.
const (
	uastcTranslucent uastcKind = 1 << iota
	uastcGrey
	uastcKinds
)

// uastcWord returns a texel with red in the lowest byte.
func uastcWord(t *uastcTexels, i int) uint32 { return binary.LittleEndian.Uint32(t[i][:]) }

func uastcKindOf(t *uastcTexels) (kind uastcKind, solid bool) {
	first := uastcWord(t, 0)
	common, varying, tint := first, uint32(0), uint32(0)
	for i := range t {
		word := uastcWord(t, i)
		common &= word
		varying |= word ^ first
		tint |= word ^ word>>8
	}
	if common>>24 != 255 {
		kind |= uastcTranslucent
	}
	if tint&0xffff == 0 {
		kind |= uastcGrey
	}
	return kind, varying == 0
}

// load puts a block in a lane. Lanes that are not loaded keep an older one, whose results are ignored.
func (e *uastcEncoder) load(lane, block int) { e.batch.Load(lane, &e.src[block]) }
