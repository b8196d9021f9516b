package basis

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Level says which of the file's images make up one mip level.
type Level struct {
	First, Count int
	Across, Down int // blocks
	// Frame is the number of images from one frame of a video to the next; 0 for a still texture.
	Frame int
}

func (l Level) valid() bool {
	return l.First >= 0 && l.Count >= 0 && l.Frame >= 0 && l.Across > 0 && l.Down > 0
}

// Transcode fills dst with a level's images, one after another. A block is 8
// bytes of ETC1, followed by 8 more for alpha when HasAlpha.
func (c *Codebook) Transcode(dst, packed []byte, l Level) error {
	planes := 1
	if c.HasAlpha() {
		planes = 2
	}
	size := l.Across * l.Down * 8 * planes
	if !l.valid() || l.First+l.Count > len(c.images) || len(dst) < l.Count*size {
		return fmt.Errorf("basis: %d images and %d bytes of room do not fit %+v", len(c.images), len(dst), l)
	}
	frames := make([][]choice, 2*l.Frame) // the latest of each slice in a frame
	for i, entry := range c.images[l.First:][:l.Count] {
		for n, place := range entry.Slices[:planes] {
			d := newSliceDecoder(c, packed, place, l)
			d.predicted = entry.Flags&predictedFrame != 0
			if d.predicted && (l.Frame == 0 || i < l.Frame) {
				return fmt.Errorf("basis: image %d builds on an earlier frame, and there is none", i)
			}
			if l.Frame > 0 {
				frame := &frames[i%l.Frame*2+n]
				if *frame == nil {
					*frame = make([]choice, l.Across*l.Down)
				}
				d.frame = *frame
			}
			d.decode(dst[i*size+8*n:], 8*planes, l)
			if d.err != nil {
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

// cornerShift returns where a block's source is in the symbol for its 2x2 blocks.
func cornerShift(x, y int) int { return 2 * (y&1*2 + x&1) }

// Runs of the same sources, and of the first entry of the history.
const (
	leastRun      = 3
	repeatedGroup = 256 // the symbol for a run of sources
	groupRunBits  = 4
	longRun       = 63 // the symbol for a length that follows as a number
	longRunBits   = 7
)

// choice is a block's entries in the codebook.
type choice struct{ colour, indices uint16 }

// A sliceDecoder reads the blocks of one slice, row by row.
type sliceDecoder struct {
	stream
	book *Codebook

	frame     []choice // of a video: the frame before, which this one replaces
	predicted bool

	groups     []uint8 // for each 2x2 blocks of two rows, their four sources
	lastGroup  uint8
	groupsLeft int

	above, row []int // colours
	colour     int   // of the block before

	history     history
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
		history: newHistory(c.historySize),
	}
}

// decode writes an ETC1 block every step bytes.
func (d *sliceDecoder) decode(dst []byte, step int, l Level) {
	for y := 0; y < l.Down && d.err == nil; y++ {
		d.above, d.row = d.row, d.above
		for x := range l.Across {
			if x%2 == 0 && y%2 == 0 {
				d.groups[x/2] = d.readGroup()
			}
			var c choice
			i := y*l.Across + x
			from := source(d.groups[x/2] >> cornerShift(x, y) & 3)
			if from == fromDiagonal && d.predicted {
				c = d.frame[i]
			} else {
				d.readColour(from, x, y)
				c = choice{uint16(d.colour), uint16(d.readIndices())}
			}
			if d.frame != nil {
				d.frame[i] = c
			}
			d.colour = int(c.colour)
			d.row[x] = d.colour
			block := uint64(d.book.colours[c.colour])<<32 | uint64(d.book.indices[c.indices])
			binary.BigEndian.PutUint64(dst[i*step:], block)
		}
	}
}

// readGroup returns the sources of the next 2x2 blocks.
func (d *sliceDecoder) readGroup() uint8 {
	if d.groupsLeft == 0 {
		if symbol := d.symbol(&d.book.sources); symbol == repeatedGroup {
			d.groupsLeft = d.number(groupRunBits) + leastRun
		} else {
			d.lastGroup = uint8(symbol)
			d.groupsLeft = 1
		}
	}
	d.groupsLeft--
	return d.lastGroup
}

// readColour updates d.colour, which already holds that of the block to the left.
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

// readIndices returns a block's entry in the codebook of indices. A symbol is
// such an entry, or past those a place in the history, or past those a run of its first place.
func (d *sliceDecoder) readIndices() int {
	if d.repeatsLeft > 0 {
		d.repeatsLeft--
		return d.recall(0)
	}
	symbol := d.symbol(&d.book.indexChoices)
	place := symbol - len(d.book.indices)
	switch {
	case place < 0:
		d.history.remember(symbol)
		return symbol
	case place == len(d.history.entries):
		d.repeatsLeft = d.readRunLength() - 1
		return d.recall(0)
	}
	return d.recall(place)
}

func (d *sliceDecoder) readRunLength() int {
	length := d.symbol(&d.book.indexRuns)
	if length == longRun {
		length = d.number(longRunBits)
	}
	return length + leastRun
}

func (d *sliceDecoder) recall(place int) int {
	if place >= len(d.history.entries) {
		d.fail(errors.New("a selector is outside the history"))
		return 0
	}
	return d.history.recall(place)
}

// history is the latest entries of the codebook of indices, the most used drifting to the front.
type history struct {
	entries []int
	next    int // the place to overwrite
}

func newHistory(size int) history { return history{entries: make([]int, size), next: size / 2} }

// recall returns an entry, and moves it halfway to the front.
func (h *history) recall(place int) int {
	h.entries[place], h.entries[place/2] = h.entries[place/2], h.entries[place]
	return h.entries[place/2]
}

// remember overwrites the back half in turn.
func (h *history) remember(entry int) {
	if len(h.entries) == 0 {
		return
	}
	h.entries[h.next] = entry
	h.next++
	if h.next == len(h.entries) {
		h.next /= 2
	}
}
