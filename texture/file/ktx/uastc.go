package ktx

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/formats/astc"
	"github.com/texelier/texelier/texture"
)

// The channel of UASTC's one sample says what its blocks hold, by which a transcoder picks a format for them.
const (
	channelUASTCColour    = 0
	channelUASTCAlpha     = 3
	channelUASTCGreyAlpha = 5
)

func isUASTC(f formats.Format) bool { return f.WithSRGB(false) == formats.UASTCUnorm }

// uastcChannel keeps what the texture's file said of its blocks, unless they have since gained alpha.
func uastcChannel(t *texture.Texture) uint8 {
	channel := uint8(channelUASTCColour)
	switch from := t.Meta.Origin.(type) {
	case *origin:
		if !isUASTC(from.desc.Format) {
			break
		}
		channel = from.channel
		edited := t.Source() != from.source || slices.ContainsFunc(slices.Collect(t.Desc().Subresources()), t.Edited)
		if !edited || channel == channelUASTCAlpha || channel == channelUASTCGreyAlpha {
			return channel
		}
	case interface{ UsesAlpha() bool }:
		if from.UsesAlpha() {
			return channelUASTCAlpha
		}
	}
	if uastcUsesAlpha(t) {
		return channelUASTCAlpha
	}
	return channel
}

// uastcUsesAlpha looks through all blocks. Those that cannot be read may have alpha; writing them gives the error.
func uastcUsesAlpha(t *texture.Texture) bool {
	d := t.Desc()
	buffer := make([]byte, min(d.Layout(0).Bytes, 1<<20))
	for s := range d.Subresources() {
		size := d.Layout(s.Level).Bytes
		for at := int64(0); at < size && !t.Meta.Missing[s.Face]; at += int64(len(buffer)) {
			blocks := buffer[:min(size-at, int64(len(buffer)))]
			if err := t.ReadAt(s, blocks, at); err != nil || astc.UASTCUsesAlpha(blocks) {
				return true
			}
		}
	}
	return false
}
