package formats

import (
	"image"

	"github.com/texelier/texelier/formats/pvrtc"
)

// pvrtcCodec relies on every image of the format being a whole surface: see Format.Indivisible.
func pvrtcCodec(kind pvrtc.Kind) codec {
	return codec{decode8: func(_ *row, im Image, dst []RGBA8, r image.Rectangle) {
		pvrtc.Surface{Kind: kind, Width: im.Width, Height: im.Height, Data: im.Data, Pitch: im.Pitch}.Decode(dst, r)
	}}
}
