package view

import (
	"strconv"

	"github.com/texelier/texelier/formats"
)

// Channel returns the parts of one of [Readout.Lines]: a channel as a float, in 8 bits, and as the number that its
// field holds. The last is empty for a block.
func (r Readout) Channel(c formats.Channel) (value, eightBits, field string) {
	return r.float(c), strconv.Itoa(int(r.byteOf(c))), r.bits(c)
}
