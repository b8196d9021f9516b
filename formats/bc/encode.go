package bc

import (
	"encoding/binary"
	"sync"

	"github.com/texelier/texelier/formats/bc/internal/lanes"
)

// EncodeBC1 writes len(src) blocks of 8 bytes to dst. Texels that
// o.AlphaThreshold makes transparent lose their colour; no other texel uses the
// transparent index.
//
// A block of one colour gets the least error that the format allows, and so
// does a block of two unless the quality is Fast.
func EncodeBC1(dst []byte, src []Texels, o Options) {
	inChunks(dst, src, 8, o, func(w *bench, out output, src []Texels) { w.encodeColor(out, src, o, true) })
}

// EncodeBC2 writes len(src) blocks of 16 bytes to dst. Alpha rounds to the
// nearest of 16 levels, and colour is kept whatever the alpha.
func EncodeBC2(dst []byte, src []Texels, o Options) {
	o.AlphaThreshold = 0
	inChunks(dst, src, 16, o, func(w *bench, out output, src []Texels) {
		for b := range src {
			var alpha uint64
			for i, t := range &src[b] {
				alpha |= (uint64(t[3]) + 8) / 17 << (4 * i)
			}
			out.set(b, alpha)
		}
		w.encodeColor(out.secondHalf(), src, o, false)
	})
}

// EncodeBC3 writes len(src) blocks of 16 bytes to dst. Alphas of 0 and 255 stay
// exact, and colour is kept whatever the alpha.
func EncodeBC3(dst []byte, src []Texels, o Options) {
	o.AlphaThreshold = 0
	inChunks(dst, src, 16, o, func(w *bench, out output, src []Texels) {
		w.encodeAlpha(out, src, o.Quality)
		w.encodeColor(out.secondHalf(), src, o, false)
	})
}

// EncodeBC4 writes the red of src to dst as len(src) blocks of 8 bytes. Values
// are clamped to 0..1, whose ends stay exact, and NaN counts as 0. For a block of
// whole 255ths, the error also counts as decoders see it that truncate to bytes.
func EncodeBC4(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 1, false, o) }

// EncodeBC4Signed is like [EncodeBC4] for values in -1..1.
func EncodeBC4Signed(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 1, true, o) }

// EncodeBC5 is like [EncodeBC4] for red and green, in blocks of 16 bytes.
func EncodeBC5(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 2, false, o) }

// EncodeBC5Signed is like [EncodeBC5] for values in -1..1.
func EncodeBC5Signed(dst []byte, src []Floats, o Options) { encodeFloats(dst, src, 2, true, o) }

func encodeFloats(dst []byte, src []Floats, channels int, signed bool, o Options) {
	inChunks(dst, src, 8*channels, o, func(w *bench, out output, src []Floats) {
		if w.encodeChannel(out, src, 0, signed, o.Quality); channels == 2 {
			w.encodeChannel(out.secondHalf(), src, 1, signed, o.Quality)
		}
	})
}

// EncodeBC6H writes the colour of src to dst as len(src) blocks of 16 bytes. Values are clamped to
// 0..65504, and NaN counts as 0. Errors are judged relative to the values, so any exposure looks as good.
func EncodeBC6H(dst []byte, src []Floats, o Options) {
	inChunks(dst, src, 16, Options{}, func(w *bench, out output, src []Floats) { w.encodeBC6H(out, src, false, o.Quality) })
}

// EncodeBC6HSigned is like [EncodeBC6H] for values from -65504.
func EncodeBC6HSigned(dst []byte, src []Floats, o Options) {
	inChunks(dst, src, 16, Options{}, func(w *bench, out output, src []Floats) { w.encodeBC6H(out, src, true, o.Quality) })
}

// EncodeBC7 writes len(src) blocks of 16 bytes to dst. A block of one colour is
// exact, and so is the alpha of a block that is all opaque or all clear.
func EncodeBC7(dst []byte, src []Texels, o Options) {
	inChunks(dst, src, 16, o, func(w *bench, out output, src []Texels) { w.encodeBC7(out, src, o.Quality) })
}

// chunk is how many blocks are sorted into batches at a time.
const chunk = 512

// bench is the memory that one goroutine's searches work in. The vectors come first, which aligns them.
type bench struct {
	line       lanes.Line
	fits       [3]lanes.Fit
	shapes     lanes.Shapes
	points     lanes.Points
	sums       lanes.Sums
	scores     [2]lanes.Scores
	channelFit [2]lanes.ChannelFit
	channel    lanes.Channel
	_          [4]float32
	batch      lanes.Batch

	queues [2][]int // of blocks that are searched alike
	colors [chunk]colorFit
	bc7    bc7Bench
}

var benches = sync.Pool{New: func() any { return new(bench) }}

// output is where the blocks of a chunk go.
type output struct {
	bytes []byte
	size  int
}

func (o output) secondHalf() output { return output{o.bytes[8:], o.size} }

func (o output) set(block int, bits uint64) {
	binary.LittleEndian.PutUint64(o.bytes[block*o.size:], bits)
}

func inChunks[B Texels | Floats](dst []byte, src []B, size int, o Options, encode func(*bench, output, []B)) {
	w := benches.Get().(*bench)
	defer benches.Put(w)
	w.batch.Weights, w.batch.Rotation = o.weights(), lanes.Words{}
	for first := 0; first < len(src); first += chunk {
		w.queues[0], w.queues[1] = w.queues[0][:0], w.queues[1][:0]
		encode(w, output{dst[first*size:], size}, src[first:min(first+chunk, len(src))])
	}
}

const everyMember = 1<<16 - 1

func (t *Texels) word(i int) uint32 { return binary.LittleEndian.Uint32(t[i][:]) }

// solid reports whether each texel equals the next.
func (t *Texels) solid() bool {
	return t.word(0) == t.word(15) && *(*[15][4]uint8)(t[:]) == *(*[15][4]uint8)(t[1:])
}

// load puts a block in a lane. Lanes that are not loaded keep an older one, whose results are ignored.
func (w *bench) load(lane int, t *Texels) {
	lane &= lanes.Width - 1
	p := &w.batch.Packed
	for i := 0; i < 16; i += 4 {
		p[i][lane], p[i+1][lane], p[i+2][lane], p[i+3][lane] = t.word(i), t.word(i+1), t.word(i+2), t.word(i+3)
	}
}

// An effort is where searches for a line start, and how many rounds each takes.
type effort struct {
	starts, rounds int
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

type fitKernel func(*lanes.Batch, *lanes.Line, *lanes.Search, *lanes.Fit)

// fitLine searches for the endpoints of the current line. Stretches shrink with the steps of the ranks.
func (w *bench) fitLine(kernel fitKernel, s *lanes.Search, steps int, e effort, f *lanes.Fit) {
	f.Reset()
	s.Rounds = e.rounds
	unit := 3 / float32(16*max(steps, 3))
	for _, stretch := range stretches[:e.starts] {
		s.Stretch = lanes.Stretch{Low: stretch[0] * unit, High: stretch[1] * unit}
		kernel(&w.batch, &w.line, s, f)
	}
}

// ranks joins the two halves of a lane's ranks.
func ranks(f *lanes.Fit, lane int, width uint8) uint64 {
	return uint64(f.Ranks[0][lane]) | uint64(f.Ranks[1][lane])<<(8*width&63)
}
