package bc

import (
	"encoding/binary"
	"sync"
	"unsafe"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// All the encoders work alike. A block's texels lie near a line between two
// endpoints, and a texel's rank is the step of that line that it takes, counted
// from the low end; ranks become the format's indices only when a block is packed.
//
// The searches of package lanes fit lines to a batch of blocks at once,
// and all of them must take the same path. So an encoder takes a chunk of blocks,
// settles the trivial ones directly, sorts the rest into queues by the search
// that they need, and runs each queue in batches.

// chunk is how many blocks are sorted into batches at a time.
const chunk = 512

// workspace is the memory that one goroutine's searches work in. The vectors come first, which aligns them.
type workspace struct {
	line       lanes.Line
	fits       [2]lanes.Fit
	packed     lanes.BC7Blocks
	shapes     lanes.Shapes
	points     lanes.Points
	sums       lanes.Sums
	scores     [2]lanes.Scores
	shortlists [mostVariants]lanes.Shortlist
	batch      lanes.Batch
	_          [12]float32 // fills up a vector, as do the other blanks
	favourites lanes.Favourites
	_          [15]float32
	channelFit [2]lanes.ChannelFit
	channel    lanes.Channel

	queues [2][]int // of blocks that are searched alike
	colors [chunk]colorFit
	bc7    bc7Workspace

	scratch Texels
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// output is where the blocks of a chunk go.
type output struct {
	bytes []byte
	size  int // of a block
}

// secondHalf is the output for the last 8 bytes of blocks of 16.
func (o output) secondHalf() output { return output{o.bytes[8:], o.size} }

func (o output) set(block int, bits uint64) {
	binary.LittleEndian.PutUint64(o.bytes[block*o.size:], bits)
}

func (o output) setBoth(block int, bits bitWriter) {
	o.set(block, bits.lo)
	o.secondHalf().set(block, bits.hi)
}

// inChunks calls encode for each chunk of src, with a workspace of its own.
func inChunks[B Texels | Floats](dst []byte, src []B, size int, o Options, encode func(*workspace, output, []B)) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.batch.Weights = o.weights()
	w.batch.Rotation = lanes.WideWords{}
	for first := 0; first < len(src); first += chunk {
		w.queues[0], w.queues[1] = w.queues[0][:0], w.queues[1][:0]
		encode(w, output{dst[first*size:], size}, src[first:min(first+chunk, len(src))])
	}
}

// everyMember is the set of all 16 texels, a bit for each.
const everyMember = 1<<16 - 1

// word returns a texel with red in the lowest byte.
func (t *Texels) word(i int) uint32 { return binary.LittleEndian.Uint32(t[i][:]) }

// solid reports whether each texel equals the next.
func (t *Texels) solid() bool {
	return t.word(0) == t.word(15) && *(*[15][4]uint8)(t[:]) == *(*[15][4]uint8)(t[1:])
}

// opaque reports whether every alpha is 255.
func (t *Texels) opaque() bool {
	const alphas = 255<<56 | 255<<24
	bytes := (*[64]byte)(unsafe.Pointer(t))
	le := binary.LittleEndian
	upper := le.Uint64(bytes[:]) & le.Uint64(bytes[8:]) & le.Uint64(bytes[16:]) & le.Uint64(bytes[24:])
	lower := le.Uint64(bytes[32:]) & le.Uint64(bytes[40:]) & le.Uint64(bytes[48:]) & le.Uint64(bytes[56:])
	return upper&lower&alphas == alphas
}

// gather puts a batch of blocks in the lanes. The results of lanes that are left over are ignored.
func (w *workspace) gather(src []Texels, batch []int) {
	var blocks lanes.Blocks
	for lane, b := range batch {
		blocks[lane] = (*[16][4]uint8)(&src[b])
	}
	w.batch.Gather(&blocks, len(batch))
}

// load puts one block in a lane.
func (w *workspace) load(lane int, t *Texels) { w.batch.Load(lane, (*[16][4]uint8)(t)) }

// An effort is where searches for a line start, and how many rounds each takes.
type effort struct {
	starts int // how many of the stretches
	rounds int
}

// stretches are the starting points, the likeliest first, in 16ths.
var stretches = [...][2]float32{
	{0, 0},
	{-2, -2},
	{3, -1},
	{-1, 3},
	{-3, 0},
	{0, -3},
	{3, 3},
	{8, 0},
	{0, 8},
	{-4, -4},
	{-5, 1},
	{1, -5},
	{5, -3},
	{-3, 5},
	{12, 12},
	{1, 1},
	{-1, -1},
	{6, 6},
	{5, 1},
	{1, 5},
	{-6, -1},
	{-1, -6},
	{16, 0},
	{0, 16},
}

type fitKernel func(*lanes.Batch, *lanes.Line, *lanes.Search, *lanes.Fit, int)

// fitLine searches for the endpoints of the current line, in count lanes. Stretches shrink with the steps of the ranks.
func (w *workspace) fitLine(kernel fitKernel, s *lanes.Search, steps int, e effort, f *lanes.Fit, count int) {
	f.Reset()
	s.Rounds = e.rounds
	unit := 3 / float32(16*max(steps, 3))
	for _, stretch := range stretches[:e.starts] {
		s.Stretch = lanes.Stretch{Low: stretch[0] * unit, High: stretch[1] * unit}
		kernel(&w.batch, &w.line, s, f, count)
	}
}

// ranks joins the two halves of a lane's ranks.
func ranks(f *lanes.Fit, lane int, width uint8) uint64 {
	return uint64(f.Ranks[0][lane]) | uint64(f.Ranks[1][lane])<<(8*width&63)
}
