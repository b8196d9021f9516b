package formats

import (
	"encoding/binary"
	"math"
)

// Uncompressed formats that are not independent fields.

// texelwise returns the row of a format that is decoded and encoded a texel at a time.
func texelwise(bytes int, n Number, channels [4]bool, decode func([]byte) RGBA, encode func([]byte, RGBA)) row {
	return row{
		block: Block{1, 1, bytes}, number: n, channels: channels,
		codec: floatBlocks(
			func(dst []RGBA, block []byte) { dst[0] = decode(block) },
			func(block []byte, src []RGBA) { encode(block, src[0]) }),
	}
}

// Extended range: 10 bits cover -0.7529 to 1.2529.
const (
	xrBias  = 384
	xrScale = 510
)

func decodeXRBias(texel []byte) RGBA {
	word := binary.LittleEndian.Uint32(texel)
	t := RGBA{Alpha: float32(word>>30) / 3}
	for c := range 3 {
		t[c] = float32(int(word>>(10*c)&1023)-xrBias) / xrScale
	}
	return t
}

func encodeXRBias(texel []byte, t RGBA) {
	word := uint32(rounded(float64(t[Alpha])*3, 0, 3)) << 30
	for c := range 3 {
		code := rounded(float64(t[c])*xrScale, -xrBias, 1023-xrBias) + xrBias
		word |= uint32(code) << (10 * c)
	}
	binary.LittleEndian.PutUint32(texel, word)
}

var signedByte = Field{Number: SNorm, Bits: 8}

// decodeCxV8U8 rebuilds the third component of a unit normal, as the sampler does.
func decodeCxV8U8(texel []byte) RGBA {
	u, v := signedByte.value(uint32(texel[0])), signedByte.value(uint32(texel[1]))
	rest := max(0, 1-float32(u*u)-float32(v*v))
	return RGBA{u, v, float32(math.Sqrt(float64(rest))), 1}
}

func encodeCxV8U8(texel []byte, t RGBA) {
	texel[0], texel[1] = byte(signedByte.bits(t[Red])), byte(signedByte.bits(t[Green]))
}

// oneBit is eight texels to a byte, the first in the highest bit.
func oneBit(c Channel) row {
	info := row{block: Block{8, 1, 1}}
	info.channels[c] = true
	info.codec = floatBlocks(
		func(dst []RGBA, block []byte) {
			for i := range dst {
				dst[i] = RGBA{Alpha: 1}
				dst[i][c] = float32(block[0] >> (7 - i) & 1)
			}
		},
		func(block []byte, src []RGBA) {
			block[0] = 0
			for i, t := range src {
				block[0] |= byte(rounded(float64(t[c]), 0, 1)) << (7 - i)
			}
		})
	return info
}
