package edit

import (
	"bytes"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
)

// channelSet has a bit for each channel, red lowest.
type channelSet uint8

const (
	redChannel     channelSet = 1 << formats.Red
	greenChannel   channelSet = 1 << formats.Green
	blueChannel    channelSet = 1 << formats.Blue
	alphaChannel   channelSet = 1 << formats.Alpha
	colourChannels            = redChannel | greenChannel | blueChannel
	everyChannel              = colourChannels | alphaChannel
)

// findChanges returns the channels that changed in each texel, and where any did; with all, every one counts.
// old and next are the bytes of before and after. In next, a channel whose value is the same gets its old bytes back,
// which keeps padding and what floats cannot hold.
func findChanges(before, after []formats.RGBA, old, next formats.Image, all bool) ([]channelSet, image.Rectangle) {
	changes := make([]channelSet, len(before))
	size := old.Format.Block().Bytes
	spans := byteChannels(old.Format)
	var bounds image.Rectangle
	for y := range old.Height {
		first, last := old.Width, -1
		for x := range old.Width {
			i := y*old.Width + x
			was := old.Data[y*old.Pitch+x*size:][:size]
			is := next.Data[y*next.Pitch+x*size:][:size]
			set := everyChannel
			if !all {
				set = differing(&before[i], &after[i])
				if set == 0 {
					copy(is, was)
					continue
				}
				restoreChannels(is, was, spans, set)
				if bytes.Equal(was, is) { // the change was too small for the format
					continue
				}
			}
			changes[i] = set
			first, last = min(first, x), x
		}
		if last >= 0 {
			bounds = bounds.Union(image.Rect(first, y, last+1, y+1))
		}
	}
	return changes, bounds
}

// restoreChannels gives a texel back the bytes that no changed channel has.
func restoreChannels(is, was []byte, spans []channelSet, changed channelSet) {
	for i, channel := range spans {
		if channel&changed == 0 {
			is[i] = was[i]
		}
	}
}

// byteChannels returns the channel that each byte of a texel belongs to, or nil if any is shared.
func byteChannels(f formats.Format) []channelSet {
	if f.Fields() == nil || f.Luminance() {
		return nil
	}
	spans := make([]channelSet, f.Block().Bytes)
	for _, field := range f.Fields() {
		if field.Shift%8 != 0 || field.Bits%8 != 0 {
			return nil
		}
		for i := range field.Bits / 8 {
			spans[field.Shift/8+i] = 1 << field.Channel
		}
	}
	return spans
}

func differing(a, b *formats.RGBA) (set channelSet) {
	for c := range a {
		if math.Float32bits(a[c]) != math.Float32bits(b[c]) {
			set |= 1 << c
		}
	}
	return set
}

// halves has the channels of each half of the blocks that are two independent ones.
var halves = map[formats.Format][]channelSet{
	formats.BC2Unorm: {alphaChannel, colourChannels},
	formats.BC3Unorm: {alphaChannel, colourChannels},
	formats.BC5Unorm: {redChannel, greenChannel},
	formats.BC5Snorm: {redChannel, greenChannel},

	formats.ETC2RGBAUnorm: {alphaChannel, colourChannels},
	formats.EACRG11Unorm:  {redChannel, greenChannel},
	formats.EACRG11Snorm:  {redChannel, greenChannel},
}

// restoreBlocks gives each block, or half of one, its old bytes back if none of its channels changed in any texel.
func restoreBlocks(next, old formats.Image, changes []channelSet) {
	block := old.Format.Block()
	across := next.Pitch / block.Bytes
	changedIn := make([]channelSet, len(next.Data)/block.Bytes)
	for y := range old.Height {
		for x, set := range changes[y*old.Width:][:old.Width] {
			changedIn[y/block.Height*across+x/block.Width] |= set
		}
	}
	parts := halves[old.Format.Blocks()]
	if parts == nil {
		parts = []channelSet{everyChannel}
	}
	partBytes := block.Bytes / len(parts)
	for b, set := range changedIn {
		for i, part := range parts {
			if set&part == 0 {
				oldBlock := old.Data[b/across*old.Pitch+b%across*block.Bytes:]
				copy(next.Data[b*block.Bytes+i*partBytes:][:partBytes], oldBlock[i*partBytes:])
			}
		}
	}
}
