package basis

import (
	"fmt"
	"math"
)

// Frame is an image as a .basis file has it.
type Frame struct {
	Slices    [][]byte // the colour, and any alpha
	Predicted bool     // it builds on the frame before it
}

// TranscodeFrames is Transcode for images that the codebook does not list. They have the same number of slices, and
// the same size in blocks.
func (c *Codebook) TranscodeFrames(dst []byte, frames []Frame, across, down int) error {
	l := Level{Count: len(frames), Across: across, Down: down}
	entries := make([]imageEntry, len(frames))
	var packed []byte
	for i, f := range frames {
		if len(f.Slices) == 0 || len(f.Slices) > len(entries[i].Slices) || len(f.Slices) != len(frames[0].Slices) {
			return fmt.Errorf("basis: image %d has %d slices", i, len(f.Slices))
		}
		if f.Predicted {
			entries[i].Flags = predictedFrame
			l.Frame = 1
		}
		for n, data := range f.Slices {
			if len(data) == 0 || int64(len(packed)+len(data)) > math.MaxUint32 {
				return fmt.Errorf("basis: a slice of image %d has %d bytes", i, len(data))
			}
			entries[i].Slices[n] = span{Offset: uint32(len(packed)), Length: uint32(len(data))}
			packed = append(packed, data...)
		}
	}
	listed := *c
	listed.images = entries
	return listed.Transcode(dst, packed, l)
}
