package formats

import (
	"unsafe"

	"github.com/texelier/texelier/formats/astc"
)

var uastcCodec = codec{decode8: blockDecoder(astc.DecodeUASTC), encode8: blockEncoder(encodeUASTC)}

func encodeUASTC(dst []byte, src []RGBA8, _ Block, o Options) {
	options := astc.UASTCOptions{Quality: o.Quality.forASTC(), Weights: o.Weights, RDO: o.RDO}
	astc.EncodeUASTC(dst, unsafe.Slice((*[16]astc.Texel)(src), len(src)/16), options)
}
