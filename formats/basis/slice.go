package basis

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// Level says which of the file's images make up one mip level.
type Level struct {
	First, Count int
	Across, Down int // blocks
	// Frame is the number of images from one frame of a video to the next; 0 for a still texture.
	Frame int
}

// Transcode fills dst with a level's images, one after another. A block is 8
// bytes of ETC1, followed by 8 more for alpha when HasAlpha.
func (c *Codebook) Transcode(dst, packed []byte, l Level) error {
	planes := 1
	if c.HasAlpha() {
		planes = 2
	}
	size := l.Across * l.Down * 8 * planes
	if min(l.First, l.Count, l.Frame, l.Across-1, l.Down-1) < 0 || l.First+l.Count > len(c.images) || len(dst) < l.Count*size {
		return fmt.Errorf("basis: %d images and %d bytes of room do not fit %+v", len(c.images), len(dst), l)
	}
	frames := make([][]choice, 2*l.Frame)
	for i, entry := range c.images[l.First:][:l.Count] {
		for n, place := range entry.Slices[:planes] {
			d := newSliceDecoder(c, packed, place, l)
			const predictedFrame = 2
			if d.predicted = entry.Flags&predictedFrame != 0; d.predicted && (l.Frame == 0 || i < l.Frame) {
				return fmt.Errorf("basis: image %d builds on an earlier frame, and there is none", i)
			}
			if l.Frame > 0 {
				frame := &frames[i%l.Frame*2+n]
				*frame = slices.Grow((*frame)[:0], l.Across*l.Down)[:l.Across*l.Down]
				d.frame = *frame
			}
			if d.decode(dst[i*size+8*n:], 8*planes, l); d.err != nil {
				return fmt.Errorf("basis: image %d: %w", i, d.err)
			}
		}
	}
	return nil
}

// source is where a block's colour comes from.
type source uint8

const (
	fromLeft source = iota
	fromAbove
	fromDiagonal // or, with its indices, from the earlier frame
	fromStep
)

// choice is a block's entries in the codebook.
type choice struct{ colour, indices uint16 }

type sliceDecoder struct {
	stream
	book *Codebook

	frame     []choice // of a video: the frame before, which this one replaces
	predicted bool

	groups     []uint8 // for each 2x2 blocks of two rows, their four sources
	lastGroup  uint8
	groupsLeft int

	above, row []int // colours
	colour     int

	history     []int // of indices, the most used drifting to the front
	next        int
	repeatsLeft int
}

func newSliceDecoder(c *Codebook, packed []byte, at span, l Level) *sliceDecoder {
	var s stream
	if uint64(at.Offset)+uint64(at.Length) <= uint64(len(packed)) {
		s.data = packed[at.Offset:][:at.Length]
	} else {
		s.fail(fmt.Errorf("it is %d bytes at %d, but its level has %d", at.Length, at.Offset, len(packed)))
	}
	return &sliceDecoder{
		stream: s, book: c, groups: make([]uint8, (l.Across+1)/2),
		above: make([]int, l.Across), row: make([]int, l.Across),
		history: make([]int, c.historySize), next: c.historySize / 2,
	}
}

func (d *sliceDecoder) decode(dst []byte, step int, l Level) {
	for y := 0; y < l.Down && d.err == nil; y++ {
		d.above, d.row = d.row, d.above
		for x := range l.Across {
			if (x|y)&1 == 0 {
				d.groups[x/2] = d.readGroup()
			}
			var c choice
			i, from := y*l.Across+x, source(d.groups[x/2]>>(y&1*4+x&1*2)&3)
			if from == fromDiagonal && d.predicted {
				c = d.frame[i]
			} else {
				d.readColour(from, x, y)
				c = choice{uint16(d.colour), uint16(d.readIndices())}
			}
			if d.frame != nil {
				d.frame[i] = c
			}
			d.colour, d.row[x] = int(c.colour), int(c.colour)
			binary.BigEndian.PutUint64(dst[i*step:], uint64(d.book.colours[c.colour])<<32|uint64(d.book.indices[c.indices]))
		}
	}
}

func (d *sliceDecoder) readGroup() uint8 {
	const again, leastRun = 256, 3
	if d.groupsLeft == 0 {
		if symbol := d.symbol(&d.book.sources); symbol == again {
			d.groupsLeft = d.number(4) + leastRun
		} else {
			d.lastGroup, d.groupsLeft = uint8(symbol), 1
		}
	}
	d.groupsLeft--
	return d.lastGroup
}

func (d *sliceDecoder) readColour(from source, x, y int) {
	switch {
	case from == fromStep:
		d.colour = (d.colour + d.symbol(&d.book.colourSteps)) % len(d.book.colours)
	case x == 0 && from != fromAbove || y == 0 && from != fromLeft:
		d.fail(fmt.Errorf("block %d, %d takes its colour from outside the image", x, y))
	case from == fromAbove:
		d.colour = d.above[x]
	case from == fromDiagonal:
		d.colour = d.above[x-1]
	}
}

// readIndices reads a codebook entry, or past those a place in the history, or past those a run of its first place.
func (d *sliceDecoder) readIndices() int {
	entries, place := len(d.book.indices), 0
	if d.repeatsLeft > 0 {
		d.repeatsLeft--
	} else if place = d.symbol(&d.book.indexChoices) - entries; place == len(d.history) {
		const long, leastRun = 63, 3
		if d.repeatsLeft = d.symbol(&d.book.indexRuns); d.repeatsLeft == long {
			d.repeatsLeft = d.number(7)
		}
		d.repeatsLeft, place = d.repeatsLeft+leastRun-1, 0
	}
	switch {
	case place < 0:
		d.remember(place + entries)
		return place + entries
	case place >= len(d.history):
		d.fail(errors.New("a selector is outside the history"))
		return 0
	}
	d.history[place], d.history[place/2] = d.history[place/2], d.history[place]
	return d.history[place/2]
}

// remember overwrites the back half of the history in turn.
func (d *sliceDecoder) remember(entry int) {
	if len(d.history) == 0 {
		return
	}
	d.history[d.next] = entry
	if d.next++; d.next == len(d.history) {
		d.next /= 2
	}
}
