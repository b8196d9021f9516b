package formats_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/x448/float16"

	"github.com/texelier/texelier/formats"
)

// Each compressed format decodes a picture of random blocks, 128 across and 128
// down, and must give the texels that another decoder gave. So many blocks reach
// every mode of every format, the reserved and illegal ones too. A digest is the
// first half of the SHA-256 of the picture's RGBA, row by row.

const noiseBlocksAcross = 128

// noiseImage fills block i with the start of the SHA-256 of i, as 32 little-endian bits.
func noiseImage(f formats.Format) formats.Image {
	shape := f.Block()
	im := formats.NewImage(f, noiseBlocksAcross*shape.Width, noiseBlocksAcross*shape.Height)
	for i := range len(im.Data) / shape.Bytes {
		sum := sha256.Sum256(binary.LittleEndian.AppendUint32(nil, uint32(i)))
		block := im.Data[i*shape.Bytes:][:shape.Bytes]
		copy(block, sum[:])
		if ldr := f.WithHDR(false); ldr >= formats.ASTC4x4Unorm && ldr <= formats.ASTC12x12SRGB {
			plantVoidExtent(block, i)
		}
	}
	return im
}

// plantVoidExtent makes every 64th ASTC block one of a single colour, and takes the bounds off every 256th.
func plantVoidExtent(block []byte, i int) {
	if i%64 == 0 {
		block[0] = 0xfc
		block[1] |= 0x0d
	}
	if i%256 == 0 {
		block[1] |= 0xf0
		copy(block[2:], slices.Repeat([]byte{0xff}, 6))
	}
}

// A texelWriter decodes an image to the bytes that are digested.
type texelWriter func(*testing.T, formats.Image) []byte

func asBytes(t *testing.T, im formats.Image) []byte {
	texels := make([]formats.RGBA8, im.Width*im.Height)
	must(t, im.DecodeRGBA8(texels, im.Bounds()))
	data := make([]byte, 0, 4*len(texels))
	for _, texel := range texels {
		data = append(data, texel[:]...)
	}
	return data
}

func asFloats(t *testing.T, im formats.Image) (data []byte) {
	for _, texel := range decode(t, im, im.Bounds()) {
		for _, v := range texel {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(v))
		}
	}
	return data
}

// asHalves writes every NaN alike.
func asHalves(t *testing.T, im formats.Image) (data []byte) {
	for _, texel := range decode(t, im, im.Bounds()) {
		for _, v := range texel {
			half := float16.Fromfloat32(v)
			if half.IsNaN() {
				half = 0x7e00
			}
			data = binary.LittleEndian.AppendUint16(data, half.Bits())
		}
	}
	return data
}

// inSteps writes each value as 16 bits that count steps, of which so many make 1.
func inSteps(steps float64) texelWriter {
	return func(t *testing.T, im formats.Image) (data []byte) {
		for _, texel := range decode(t, im, im.Bounds()) {
			for _, v := range texel {
				data = binary.LittleEndian.AppendUint16(data, uint16(int16(math.Round(float64(v)*steps))))
			}
		}
		return data
	}
}

var knownAnswers = []struct {
	format formats.Format
	write  texelWriter
	digest string
}{
	// Worked out from the formulas of the Khronos Data Format Specification, with colour
	// endpoints widened to bytes and the results rounded to nearest. In 35ths of a code,
	// BC4 and BC5 need no rounding. Mesa, which truncates, is within 2 codes of all these.
	{formats.BC1Unorm, asBytes, "8115d73474b88a7f34277262ab27e863"},
	{formats.BC1RGBUnorm, asBytes, "2efb27658d15f63b8e63c64f8fafbfbf"},
	{formats.BC2Unorm, asBytes, "316dc45a02cdfd81e1c9dc277c008e2d"},
	{formats.BC2Premultiplied, asBytes, "316dc45a02cdfd81e1c9dc277c008e2d"},
	{formats.BC3Unorm, asBytes, "07f9d24a7ee44dc6dbf06dfbd3ea422f"},
	{formats.BC3Premultiplied, asBytes, "07f9d24a7ee44dc6dbf06dfbd3ea422f"},
	{formats.BC4Unorm, inSteps(35 * 255), "6e70abea42acac7207c6a73104777a0d"},
	{formats.BC5Unorm, inSteps(35 * 255), "7058ea994b951ccdd5b176c00d930f06"},
	{formats.BC4Snorm, inSteps(35 * 127), "600f9e6e233ef553b2f0c6bb3a8c0454"},
	{formats.BC5Snorm, inSteps(35 * 127), "39a5804956e8cddfd7a07dfb714c37f5"},

	// From glGetTexImage in Mesa 22.3.6, with its negative zeros made positive as in Direct3D.
	{formats.BC6HUfloat, asFloats, "7530bda5cc186d09142259249887651a"},
	{formats.BC6HSfloat, asFloats, "b1660d1e3c500e84c5e2ead4c6ffc31a"},
	{formats.BC7Unorm, asBytes, "bcdbe82d52551c3d79bd07116b81a2e2"},
	{formats.ETC2RGBUnorm, asBytes, "7348672dbf44495f397153c6c4e4d899"},
	{formats.ETC2RGBA1Unorm, asBytes, "ffdde3766255bad6616eba64998eb765"},
	{formats.ETC2RGBAUnorm, asBytes, "c45e284b3f57a6d8985de19d33b1feb9"},
	{formats.EACR11Unorm, inSteps(2047), "b42b710cd93f2739deeafbfb10a0896f"},
	{formats.EACRG11Unorm, inSteps(2047), "6419e287f4b5c3187f95dd1f73d93559"},
	{formats.EACR11Snorm, inSteps(1023), "2e48670f05d5af71d1645da802eea671"},
	{formats.EACRG11Snorm, inSteps(1023), "d13f476d808e8eaf83954887e91fae0c"},
	{formats.ASTC4x4Unorm, asBytes, "73cb65a6d0166cd8729ce6bc81dbbf57"},
	{formats.ASTC4x4SRGB, asBytes, "cd399dba0fb514faa2632642685ae0d0"},
	{formats.ASTC5x4Unorm, asBytes, "efa0abf268384ce2baa8424e175ba1fd"},
	{formats.ASTC5x4SRGB, asBytes, "4bd5a3cc71a1210c4e92b5e3a53549ea"},
	{formats.ASTC5x5Unorm, asBytes, "2428e7dc04469171a0219b259069b65f"},
	{formats.ASTC5x5SRGB, asBytes, "8bf7e28d76183aaa265ac569c5e54d01"},
	{formats.ASTC6x5Unorm, asBytes, "fd21636768b07952d69236548282e57a"},
	{formats.ASTC6x5SRGB, asBytes, "22d8cbee5b78fcc3d7b983a7cb8ad8da"},
	{formats.ASTC6x6Unorm, asBytes, "3cb18a0c3896e1d4ec6f34112f5fdb55"},
	{formats.ASTC6x6SRGB, asBytes, "92febff0ca21d092f3e17344d19f2df3"},
	{formats.ASTC8x5Unorm, asBytes, "670bb696b6a46e87d0153de4f0bbfa4c"},
	{formats.ASTC8x5SRGB, asBytes, "548e1610fc5458a3b7b21aa432de107e"},
	{formats.ASTC8x6Unorm, asBytes, "cbd781f633401f7823556b698f287df3"},
	{formats.ASTC8x6SRGB, asBytes, "dd440d9370447c2ce531131fb5f8f1ea"},
	{formats.ASTC8x8Unorm, asBytes, "8df175ab9ed554727fdaf9021170768b"},
	{formats.ASTC8x8SRGB, asBytes, "b61cf884b2088a1bb3877ca9ad341d1e"},
	{formats.ASTC10x5Unorm, asBytes, "4a8b67b7292225ca3e884fe8149bf575"},
	{formats.ASTC10x5SRGB, asBytes, "b75af0b7a2e26c0ce046644a8bc0c26b"},
	{formats.ASTC10x6Unorm, asBytes, "3d1bedaee471635011d26b30187c52c8"},
	{formats.ASTC10x6SRGB, asBytes, "518b2bba8da99de72c8ada801118bc67"},
	{formats.ASTC10x8Unorm, asBytes, "e5c34c45db44f63e2149964703deaa74"},
	{formats.ASTC10x8SRGB, asBytes, "3e05eb27a01204774fe56744bf6bfad8"},
	{formats.ASTC10x10Unorm, asBytes, "50166a74a43b79cf5b298f519f2a7468"},
	{formats.ASTC10x10SRGB, asBytes, "fa2d826c2b76265235ca90db796b222d"},
	{formats.ASTC12x10Unorm, asBytes, "3658fedfb7dd13dd2048438b5852f9e1"},
	{formats.ASTC12x10SRGB, asBytes, "98d109d9d7eca2d5627a9b25c528f7f7"},
	{formats.ASTC12x12Unorm, asBytes, "cc35d7f37dcc505bc0daa4c7d4e26200"},
	{formats.ASTC12x12SRGB, asBytes, "fab664a38fde2112892b294cc6d9457e"},

	// From the same Mesa, as ETC2, which includes ETC1. ETC1S takes alpha from the green of a second block.
	{formats.ETC1, asBytes, "7348672dbf44495f397153c6c4e4d899"},
	{formats.ETC1SUnorm, asBytes, "7348672dbf44495f397153c6c4e4d899"},
	{formats.ETC1SAlphaUnorm, asBytes, "8b058c2bea09e149a22880efecca0fb3"},

	// From astcenc 4.2.0 -dH, with magenta for the NaNs of illegal blocks.
	{formats.ASTC4x4Float, asHalves, "8678d15a1cf914d9e961e19d101ca672"},
	{formats.ASTC5x4Float, asHalves, "3ed3d0aca5e612a5ae51a910f31163ff"},
	{formats.ASTC5x5Float, asHalves, "c22aa198533849337cc2d3963ea41446"},
	{formats.ASTC6x5Float, asHalves, "2450671cf2727ea099f536bfb767f9d1"},
	{formats.ASTC6x6Float, asHalves, "2f48ea6f6b64805cf88317fd03355807"},
	{formats.ASTC8x5Float, asHalves, "526c14c52b967f35281b352f9da10303"},
	{formats.ASTC8x6Float, asHalves, "e2c6d001d673d79ab5dceb0b6c606e6b"},
	{formats.ASTC8x8Float, asHalves, "5980c373527d7bef46ed29cb9fec755a"},
	{formats.ASTC10x5Float, asHalves, "723889e3408b790e1225447e83fd69de"},
	{formats.ASTC10x6Float, asHalves, "599c79b205b5e71952bc4da40188cc97"},
	{formats.ASTC10x8Float, asHalves, "05f1ab69abf3c9ad3c622cc7aad942b7"},
	{formats.ASTC10x10Float, asHalves, "03061d317eb04b070c12ff1aa3faf291"},
	{formats.ASTC12x10Float, asHalves, "d922d0d4dfdb5627e3d4c326355c5961"},
	{formats.ASTC12x12Float, asHalves, "0074374261b93b9b8408b478e20aa352"},

	// From Imagination's PVRTDecompressPVRTC.
	{formats.PVRTC1Bits2Unorm, asBytes, "171f3ce18f1e8cfc9824c5082766c1ab"},
	{formats.PVRTC1Bits4Unorm, asBytes, "bbb635f10aa0767a1b57fd8b18517c21"},

	// Worked out texel by texel from the formulas and tables of the Khronos Data Format Specification.
	{formats.PVRTC2Bits2Unorm, asBytes, "04c1aca04ffbe49fd7179a5ce1d847e9"},
	{formats.PVRTC2Bits4Unorm, asBytes, "a37f9a6b262ac26826d2c16e8c6cc65e"},

	// From unpack_uastc in Basis Universal 1.15, with magenta for the blocks that it refuses.
	{formats.UASTCUnorm, asBytes, "ac8de833e69c819cc7906dc21112b26a"},
}

func TestRandomBlocksDecodeToKnownAnswers(t *testing.T) {
	for _, answer := range knownAnswers {
		t.Run(answer.format.String(), func(t *testing.T) {
			if shape := answer.format.Block(); testing.Short() && shape.Width*shape.Height > 25 {
				t.Skip("large blocks are slow under the race detector")
			}
			sum := sha256.Sum256(answer.write(t, noiseImage(answer.format)))
			if got := fmt.Sprintf("%x", sum[:16]); got != answer.digest {
				t.Errorf("digest %s, want %s", got, answer.digest)
			}
		})
	}
}

func TestEveryCompressedFormatHasAKnownAnswer(t *testing.T) {
	known := map[formats.Format]bool{}
	for _, answer := range knownAnswers {
		known[answer.format] = true
	}
	for _, f := range formats.All() {
		if f.Class() == formats.Compressed && f.CanDecode() && !known[f.DefaultView().WithSRGB(false)] {
			t.Errorf("%v has none: add another decoder's digest of noiseImage", f)
		}
	}
}
