package bc

import (
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// The walks of the two endpoints of a channel. Each begins as the one before it, and so ends no worse.
var (
	shortWalk = newWalk(nil, 1.0/24)
	fullWalk  = withLeaps(newWalk(shortWalk, 1.0/24), 2, 0)
	longWalk  = withLeaps(fullWalk, 5, 1.0/32)
)

// newWalk adds a step of each endpoint each way, for each stride.
func newWalk(before *lanes.Walk, strides ...float32) *lanes.Walk {
	w := new(lanes.Walk)
	if before != nil {
		*w = *before
	}
	for _, stride := range strides {
		for _, step := range [][2]float32{{1, 0}, {0, -1}, {-1, 0}, {0, 1}} {
			w.Moves[w.Count] = lanes.Move{Low: step[0], High: step[1], Stride: stride}
			w.Count++
		}
	}
	return w
}

// withLeaps adds a grid of moves, to leave a local minimum.
func withLeaps(before *lanes.Walk, reach int, stride float32) *lanes.Walk {
	w := *before
	side := 2*reach + 1
	for i := range side * side {
		w.Moves[w.Count] = lanes.Move{Low: float32(i/side - reach), High: float32(i%side - reach), Stride: stride}
		w.Count++
	}
	return newWalk(&w, 1.0/48, 0, 0)
}

// encodeAlpha writes the 8 alpha bytes of each BC3 block.
func (w *workspace) encodeAlpha(out output, src []Texels, q Quality) {
	c := &w.channel
	c.Coding = alphaCoding
	queue := w.queues[0][:0]
	for b := range src {
		if all, some := src[b].alphaBits(); all == some {
			out.set(b, uint64(all)*0x101) // one value, as both endpoints
		} else {
			queue = append(queue, b)
		}
	}
	w.queues[0] = queue
	w.searchChannel(out, q, func(lane, b int) {
		for i := range c.Values {
			c.Values[i][lane] = float32(src[b][i][3])
		}
	})
}

// alphaBits returns the bits that are set in every alpha, and in any.
func (t *Texels) alphaBits() (all, some uint8) {
	and, or := ^uint32(0), uint32(0)
	for i := 0; i < 16; i += 4 {
		a, b, c, d := t.word(i), t.word(i+1), t.word(i+2), t.word(i+3)
		and, or = and&a&b&c&d, or|a|b|c|d
	}
	return uint8(and >> 24), uint8(or >> 24)
}

// Graphics cards decode BC4 and BC5 exactly, but most software truncates to bytes. For 8-bit input both errors count.
const truncatingShare = 0.75

var (
	alphaCoding    = lanes.Coding{Scale: 1, Top: 255, Rounding: 0.5, Coarse: 1}
	unsignedCoding = lanes.Coding{Scale: 255, Top: 255, Coarse: truncatingShare}
	signedCoding   = lanes.Coding{Scale: 127, Zero: 127, Top: 254}
)

// encodeChannel writes the 8 bytes of one channel of each BC4 or BC5 block.
func (w *workspace) encodeChannel(out output, src []Floats, channel int, signed bool, q Quality) {
	c := &w.channel
	c.Coding = unsignedCoding
	if signed {
		c.Coding = signedCoding
	}
	w.queues[0] = w.queues[0][:0]
	for b := range src {
		w.queues[0] = append(w.queues[0], b)
	}
	w.searchChannel(out, q, func(lane, b int) {
		for i := range c.Values {
			v := src[b][i][channel&3]
			if v != v { // NaN
				v = 0
			}
			c.Values[i][lane] = v
		}
	})
}

// searchChannel encodes the blocks of the first queue.
func (w *workspace) searchChannel(out output, q Quality, load func(lane, block int)) {
	eight, six := &w.channelFit[0], &w.channelFit[1]
	walk := pick(q, shortWalk, fullWalk, longWalk)
	zero := uint32(w.channel.Zero)
	for batch := range slices.Chunk(w.queues[0], lanes.Width) {
		for lane, b := range batch {
			load(lane, b)
		}
		lanes.FitEight(&w.channel, walk, eight)
		lanes.FitSix(&w.channel, walk, six)
		for lane, b := range batch {
			// The order of the endpoints tells a decoder eight values from six.
			f := eight
			first, second := eight.High[lane], eight.Low[lane]
			if six.Cost[lane] < eight.Cost[lane] || first == second {
				f = six
				first, second = six.Low[lane], six.High[lane]
			}
			ends := uint64(uint8(first-zero)) | uint64(uint8(second-zero))<<8
			indices := uint64(f.Indices[0][lane]) | uint64(f.Indices[1][lane])<<24
			out.set(b, ends|indices<<16)
		}
	}
}
