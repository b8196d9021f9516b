package formats

import "github.com/texelier/texelier/formats/astc"

var uastcCodec = codec{decode8: blockDecoder(astc.DecodeUASTC)}
