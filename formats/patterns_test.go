package formats_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
)

var (
	inf = float32(math.Inf(1))
	nan = float32(math.NaN())
)

// pattern pairs a texel, as a little-endian word, with its value by the format's definition.
type pattern struct {
	format formats.Format
	word   uint64
	value  formats.RGBA
}

func (p pattern) bytes() []byte {
	return binary.LittleEndian.AppendUint64(nil, p.word)[:p.format.Block().Bytes]
}

func (p pattern) checkDecode(t *testing.T) {
	t.Helper()
	im := formats.NewImage(p.format, 1, 1)
	im.Data = p.bytes()
	if got := decode(t, im, im.Bounds()); !near(got, []formats.RGBA{p.value}, 0) {
		t.Errorf("%v %#x decodes to %v, want %v", p.format, p.word, got[0], p.value)
	}
}

func (p pattern) checkEncode(t *testing.T) {
	t.Helper()
	if got := encode(t, p.format, 1, []formats.RGBA{p.value}).Data; !bytes.Equal(got, p.bytes()) {
		t.Errorf("%v %v encodes to % x, want % x", p.format, p.value, got, p.bytes())
	}
}

func TestKnownTexels(t *testing.T) {
	for _, p := range []pattern{
		{formats.B8G8R8A8Unorm, 0x33ff6600, formats.RGBA{1, 0.4, 0, 0.2}},
		{formats.B8G8R8X8Unorm, 0xff000033, formats.RGBA{0, 0, 0.2, 1}},
		{formats.B5G6R5Unorm, 0xf800, formats.RGBA{1, 0, 0, 1}},
		{formats.B5G6R5Unorm, 1<<11 | 21<<5 | 30, formats.RGBA{1.0 / 31, 1.0 / 3, 30.0 / 31, 1}},
		{formats.B5G5R5A1Unorm, 0x7c00, formats.RGBA{1, 0, 0, 0}},
		{formats.B5G5R5A1Unorm, 0x83e1, formats.RGBA{0, 1, 1.0 / 31, 1}},
		{formats.B4G4R4A4Unorm, 0x3f60, formats.RGBA{1, 0.4, 0, 0.2}},
		{formats.R10G10B10A2Unorm, 2<<30 | 1<<20 | 341<<10 | 1023, formats.RGBA{1, 1.0 / 3, 1.0 / 1023, 2.0 / 3}},
		{formats.B10G10R10A2Unorm, 0x400003ff, formats.RGBA{0, 0, 1, 1.0 / 3}},
		{formats.R10G10B10A2Uint, 3<<30 | 7<<20 | 512<<10 | 1000, formats.RGBA{1000, 512, 7, 3}},
		{formats.R10G10B10XRBiasA2, 3<<30 | 639<<20 | 894<<10 | 384, formats.RGBA{0, 1, 0.5, 1}},
		{formats.R10G10B10XRBiasA2, 129<<20 | 1023<<10, formats.RGBA{-384.0 / 510, 639.0 / 510, -0.5, 0}},
		{formats.R11G11B10Float, (14<<5|8)<<22 | (16<<6|32)<<11 | 15<<6, formats.RGBA{1, 3, 0.625, 1}},
		{formats.R11G11B10Float, 0x3df<<22 | 0x7c0<<11 | 1, formats.RGBA{0x1p-20, inf, 64512, 1}},
		{formats.R9G9B9E5, 16<<27 | 1<<18 | 128<<9 | 256, formats.RGBA{1, 0.5, 1.0 / 256, 1}},
		{formats.R9G9B9E5, 31<<27 | 511, formats.RGBA{65408, 0, 0, 1}},
		{formats.R9G9B9E5, 1, formats.RGBA{0x1p-24, 0, 0, 1}},
		{formats.R16G16B16A16Float, 0x0001_7bff_c000_3c00, formats.RGBA{1, -2, 65504, 0x1p-24}},
		{formats.R16G16Float, 0xfc00_7c00, formats.RGBA{inf, -inf, 0, 1}},
		{formats.R8G8Snorm, 0x7f81, formats.RGBA{-1, 1, 0, 1}},
		{formats.R16G16Sint, 0x7fff_8000, formats.RGBA{-32768, 32767, 0, 1}},
		{formats.U5V5L6, 63<<10 | 17<<5 | 15, formats.RGBA{1, -1, 1, 1}},
		{formats.U8V8Cx, 0, formats.RGBA{0, 0, 1, 1}},
		{formats.L4A4, 0xf3, formats.RGBA{0.2, 0.2, 0.2, 1}},
		{formats.A8Unorm, 0x66, formats.RGBA{0, 0, 0, 0.4}},
		// DXGI has depth in the low bits, and Direct3D 9's D24S8 in the high ones.
		{formats.D24UnormS8Uint, 0x2a_555555, formats.RGBA{1.0 / 3, 42, 0, 1}},
		{formats.S8D24, 0x555555_2a, formats.RGBA{1.0 / 3, 42, 0, 1}},
		{formats.S8D24Float, 0xe80000_01, formats.RGBA{0.75, 1, 0, 1}},
		{formats.D32FloatS8X24Uint, 0xff_3f000000, formats.RGBA{0.5, 255, 0, 1}},
	} {
		p.checkDecode(t)
		p.checkEncode(t)
	}
}

func TestDecodeOfBitsThatNoEncoderWrites(t *testing.T) {
	for _, p := range []pattern{
		{formats.R8Snorm, 0x80, formats.RGBA{-1, 0, 0, 1}},
		{formats.B5G5R5X1Unorm, 0x001f, formats.RGBA{0, 0, 1, 1}},
		{formats.R9G9B9E5, 24<<27 | 3, formats.RGBA{3, 0, 0, 1}},
		{formats.R11G11B10Float, 0x7ff, formats.RGBA{nan, 0, 0, 1}},
	} {
		p.checkDecode(t)
	}
}

func TestEncodeRoundsAndClamps(t *testing.T) {
	for _, p := range []pattern{
		{formats.R8G8B8A8Unorm, 0x80_00_ff_00, formats.RGBA{-1, 2, nan, 0.5}},
		{formats.R8G8B8A8Snorm, 0xc0_00_7f_81, formats.RGBA{-9, inf, nan, -0.5}},
		{formats.R8G8B8A8Uint, 0x03_02_ff_00, formats.RGBA{-5, 300, 2.4, 2.6}},
		{formats.R32G32Sint, 0x7fffffff_80000000, formats.RGBA{-1e20, 1e20}},
		{formats.R16G16Float, 0xfbff_7bff, formats.RGBA{1e9, -1e9}},
		{formats.R11G11B10Float, 16<<5<<22 | 0x7bf<<11, formats.RGBA{-1, 1e9, 1.999}},
		{formats.R9G9B9E5, 17<<27 | 256, formats.RGBA{1.9999, -1, nan}},
		{formats.R9G9B9E5, 31<<27 | 511, formats.RGBA{inf}},
		{formats.L8, 182, formats.RGBA{0, 1, 0}}, // BT.709
	} {
		p.checkEncode(t)
	}
}

func TestKnownBlocksAndPlanes(t *testing.T) {
	black, white, red := formats.RGBA{0, 0, 0, 1}, formats.RGBA{1, 1, 1, 1}, formats.RGBA{1, 0, 0, 1}
	// BT.601 has luma from 16 to 235, no colour at 128, and red at Y 81, U 90, V 240.
	for _, c := range []struct {
		format formats.Format
		width  int
		data   []byte
		texels []formats.RGBA
	}{
		{formats.YUY2, 4, []byte{16, 128, 235, 128, 81, 90, 81, 240}, []formats.RGBA{black, white, red, red}},
		{formats.UYVY, 4, []byte{128, 16, 128, 235, 90, 81, 240, 81}, []formats.RGBA{black, white, red, red}},
		{formats.AYUV, 1, []byte{240, 90, 81, 255}, []formats.RGBA{red}},
		{
			formats.NV12, 4,
			[]byte{16, 235, 81, 81, 235, 16, 81, 81, 128, 128, 90, 240},
			[]formats.RGBA{black, white, red, red, white, black, red, red},
		},
		{formats.R8G8B8G8, 2, []byte{255, 0, 0, 255}, []formats.RGBA{red, {1, 1, 0, 1}}},
		{formats.G8R8G8B8, 2, []byte{0, 255, 255, 0}, []formats.RGBA{red, {1, 1, 0, 1}}},
		// In 10 bits red is U 361, Y 326 and V 960.
		{formats.Y410, 1, binary.LittleEndian.AppendUint32(nil, 3<<30|960<<20|326<<10|361), []formats.RGBA{red}},
		{formats.U8V8Cx, 1, []byte{76, 0}, []formats.RGBA{{0.6, 0, 0.8, 1}}},
		{formats.A1Unorm, 8, []byte{0b1100_0001}, []formats.RGBA{black, black, {}, {}, {}, {}, {}, black}},
		{formats.P4A4, 1, []byte{0xf3}, []formats.RGBA{{0.2, 0.2, 0.2, 1}}}, // the default greys
		{formats.R1Unorm, 8, []byte{0b1101_0000}, []formats.RGBA{red, red, black, red, black, black, black, black}},
		{formats.P8, 2, []byte{0xe0, 0xff}, []formats.RGBA{red, white}}, // the default palette
	} {
		im := encode(t, c.format, c.width, c.texels)
		if !bytes.Equal(im.Data, c.data) {
			t.Errorf("%v encodes to %v, want %v", c.format, im.Data, c.data)
		}
		im.Data = c.data
		if got := decode(t, im, im.Bounds()); !near(got, c.texels, 1.0/255) {
			t.Errorf("%v decodes to %v, want %v", c.format, got, c.texels)
		}
	}
}

func TestPalettesGiveColoursAndTakeTheNearest(t *testing.T) {
	palette := &formats.Palette{1: {200, 0, 0, 255}, 2: {10, 100, 200, 128}}
	for _, c := range []struct {
		format formats.Format
		data   []byte
		alpha  uint8
	}{
		{formats.P8, []byte{2}, 128},
		{formats.P8A8, []byte{2, 7}, 7},
		{formats.P4A4, []byte{0x32}, 0x33},
		{formats.A4P4, []byte{0x23}, 0x33},
	} {
		im := formats.NewImage(c.format, 1, 1)
		im.Palette = palette
		texel := []formats.RGBA8{{20, 90, 210, c.alpha}}
		must(t, im.EncodeRGBA8(texel, im.Bounds(), formats.Options{}))
		must(t, im.DecodeRGBA8(texel, im.Bounds()))
		if !slices.Equal(im.Data, c.data) || texel[0] != (formats.RGBA8{10, 100, 200, c.alpha}) {
			t.Errorf("%v stored % x, which reads as %v", c.format, im.Data, texel[0])
		}
	}
}
