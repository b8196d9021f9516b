package bc

import (
	"slices"

	"github.com/texelier/texelier/formats/bc/internal/lanes"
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
			w.Moves[w.Count], w.Count = lanes.Move{Low: step[0], High: step[1], Stride: stride}, w.Count+1
		}
	}
	return w
}

// withLeaps adds a grid of moves, to leave a local minimum.
func withLeaps(before *lanes.Walk, reach int, stride float32) *lanes.Walk {
	w, side := *before, 2*reach+1
	for i := range side * side {
		w.Moves[w.Count], w.Count = lanes.Move{Low: float32(i/side - reach), High: float32(i%side - reach), Stride: stride}, w.Count+1
	}
	return newWalk(&w, 1.0/48, 0, 0)
}

func (w *bench) encodeAlpha(out output, src []Texels, q Quality) {
	c, queue := &w.channel, w.queues[0][:0]
	c.Scale, c.Zero, c.Top, c.Rounding, c.Coarse = 1, 0, 255, 0.5, 1
	for b := range src {
		if all, some := src[b].alphaBits(); all == some {
			out.set(b, uint64(all)*0x101)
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

func (w *bench) encodeChannel(out output, src []Floats, channel int, signed bool, q Quality) {
	c := &w.channel
	if c.Scale, c.Zero, c.Top, c.Rounding, c.Coarse = 255, 0, 255, 0, truncatingShare; signed {
		c.Scale, c.Zero, c.Top, c.Coarse = 127, 127, 254, 0
	}
	w.queues[0] = w.queues[0][:0]
	for b := range src {
		w.queues[0] = append(w.queues[0], b)
	}
	w.searchChannel(out, q, func(lane, b int) {
		for i := range c.Values {
			v := src[b][i][channel&3]
			if v != v {
				v = 0
			}
			c.Values[i][lane] = v
		}
	})
}

// searchChannel encodes the blocks of the first queue.
func (w *bench) searchChannel(out output, q Quality, load func(lane, block int)) {
	eight, six, zero := &w.channelFit[0], &w.channelFit[1], uint32(w.channel.Zero)
	for batch := range slices.Chunk(w.queues[0], lanes.Width) {
		for lane, b := range batch {
			load(lane, b)
		}
		lanes.FitEight(&w.channel, pick(q, shortWalk, fullWalk, longWalk), eight)
		lanes.FitSix(&w.channel, pick(q, shortWalk, fullWalk, longWalk), six)
		for lane, b := range batch {
			f, first, second := eight, eight.High[lane], eight.Low[lane]
			if six.Cost[lane] < eight.Cost[lane] || first == second {
				f, first, second = six, six.Low[lane], six.High[lane]
			}
			out.set(b, uint64(uint8(first-zero))|uint64(uint8(second-zero))<<8|uint64(f.Indices[0][lane])<<16|uint64(f.Indices[1][lane])<<40)
		}
	}
}
