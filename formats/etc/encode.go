package etc

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// Quality trades encoding time against error.
type Quality uint8

// The qualities. Other values act as Normal.
const (
	Normal Quality = iota
	Fast
	Best
)

// Options steers an encoder. The zero value is opaque and of Normal quality.
type Options struct {
	Quality Quality
	// AlphaThreshold applies to 1-bit alpha only: texels whose alpha is below it become clear. With 0 none do.
	AlphaThreshold uint8
	// Weights is how much the squared errors of red, green and blue count. Only their ratios matter, and zeros mean
	// equally.
	Weights [3]float32
}

// EncodeETC1 writes len(src) blocks of 8 bytes to dst, in none of ETC2's modes. Alpha is ignored.
//
// Here and below, a block of one colour gets the nearest single colour that the format has.
func EncodeETC1(dst []byte, src [][16]Texel, o Options) {
	inChunks(dst, src, 8, func(w *workspace, out output, src [][16]Texel) { w.encodeColour(out, src, etc1, o) })
}

// EncodeRGB writes len(src) blocks of opaque ETC2, 8 bytes each, to dst. Alpha is ignored.
func EncodeRGB(dst []byte, src [][16]Texel, o Options) {
	inChunks(dst, src, 8, func(w *workspace, out output, src [][16]Texel) { w.encodeColour(out, src, etc2, o) })
}

// EncodeRGBA1 writes len(src) blocks of ETC2 with 1-bit alpha, 8 bytes each, to dst. Clear texels lose their colour.
func EncodeRGBA1(dst []byte, src [][16]Texel, o Options) {
	inChunks(dst, src, 8, func(w *workspace, out output, src [][16]Texel) { w.encodeColour(out, src, cutout, o) })
}

// EncodeRGBA writes len(src) blocks of ETC2 with EAC alpha, 16 bytes each, to dst. Alphas of 0 and 255 stay exact, as
// does a block's only alpha, and colour is kept whatever the alpha.
func EncodeRGBA(dst []byte, src [][16]Texel, o Options) {
	inChunks(dst, src, 16, func(w *workspace, out output, src [][16]Texel) {
		w.encodeAlpha(out, src, o.Quality)
		w.encodeColour(out.from(8), src, etc2, o)
	})
}

// EncodeR11 writes the red of src to dst as len(src) blocks of 8 bytes. Values are clamped to 0..1, whose ends stay
// exact, and NaN counts as 0. A block of one value gets the nearest of 11 bits.
func EncodeR11(dst []byte, src [][16][4]float32, o Options) {
	encodeEleven(dst, src, 1, &unsignedCoding, o.Quality)
}

// EncodeR11Signed is like [EncodeR11] for values in -1..1.
func EncodeR11Signed(dst []byte, src [][16][4]float32, o Options) {
	encodeEleven(dst, src, 1, &signedCoding, o.Quality)
}

// EncodeRG11 is like [EncodeR11] for red and green, in blocks of 16 bytes.
func EncodeRG11(dst []byte, src [][16][4]float32, o Options) {
	encodeEleven(dst, src, 2, &unsignedCoding, o.Quality)
}

// EncodeRG11Signed is like [EncodeRG11] for values in -1..1.
func EncodeRG11Signed(dst []byte, src [][16][4]float32, o Options) {
	encodeEleven(dst, src, 2, &signedCoding, o.Quality)
}

func encodeEleven(dst []byte, src [][16][4]float32, channels int, coding *lanes.EACCoding, q Quality) {
	inChunks(dst, src, 8*channels, func(w *workspace, out output, src [][16][4]float32) {
		for c := range channels {
			w.encodeChannel(out.from(8*c), src, c, coding, q)
		}
	})
}

// weights returns whole weights, as the searches need them.
func (o Options) weights() [3]float32 {
	whole := [3]float32{1, 1, 1}
	most, least := max(o.Weights[0], o.Weights[1], o.Weights[2]), min(o.Weights[0], o.Weights[1], o.Weights[2])
	if most > 0 && most <= math.MaxFloat32 && least < most {
		for c, w := range o.Weights {
			whole[c] = max(float32(math.Round(float64(w/most)*lanes.ETCHeaviest)), 1)
		}
	}
	return whole
}

// known returns Normal in place of a value that is no quality.
func (q Quality) known() Quality {
	if q > Best {
		return Normal
	}
	return q
}

// The searches of package lanes take eight blocks at once, and all eight take the same path. So an encoder takes a
// chunk of blocks, settles the trivial ones directly, and sorts the rest into queues by the search that they need.
const chunk = 512

// workspace is the memory that one goroutine's searches work in. The vectors come first, which aligns them.
type workspace struct {
	batch      lanes.ETCBatch
	halves     [2]lanes.ETCHalf
	pair, kept lanes.ETCPair
	shortlist  lanes.ETCShortlist
	planes     [3]lanes.ETCPlane
	line       lanes.ETCLine
	painting   lanes.ETCPainting
	channel    lanes.EACBatch

	// The queues, of numbers of blocks.
	plain, holed, poor []int
	errors             [chunk]int32 // of the poor blocks

	weights       [3]float32
	threshold     uint8
	opaque, holes lanes.ETCCoding // for those weights and that threshold
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// output is where the blocks of a chunk go.
type output struct {
	bytes  []byte
	stride int
}

// from returns the output for the part of each block that starts at an offset.
func (o output) from(offset int) output { return output{o.bytes[offset:], o.stride} }

func (o output) set(block int, w word) {
	binary.BigEndian.PutUint64(o.bytes[block*o.stride:], uint64(w))
}

func join(high, low uint32) word { return word(high)<<32 | word(low) }

// inChunks calls encode for each chunk of src.
func inChunks[B [16]Texel | [16][4]float32](dst []byte, src []B, stride int, encode func(*workspace, output, []B)) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	for len(src) > 0 {
		count := min(len(src), chunk)
		encode(w, output{dst, stride}, src[:count])
		dst, src = dst[count*stride:], src[count:]
	}
}
