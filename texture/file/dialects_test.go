package file_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
)

// oneTexelDDS has a legacy header with the seven words of a pixel format that follow its size.
func oneTexelDDS(pixelFormat, texel []byte) []byte {
	head := append([]byte("DDS "), words(le, 124, 0x1007, 1, 1)...)
	head = slices.Concat(head, make([]byte, 56), words(le, 32), pixelFormat, words(le, 0x1000, 0, 0, 0, 0))
	return append(head, texel...)
}

// codedDDS takes a FourCC, and any second one for the bit count.
func codedDDS(codes string, block []byte) []byte {
	return oneTexelDDS(slices.Concat(words(le, 4), []byte(codes), make([]byte, 24-len(codes))), block)
}

// withNewHeader saves a texture in its own container, but not with its own header.
func withNewHeader(t *testing.T, opened *texture.Texture) []byte {
	opened.Meta.Rewrite = true
	return write(t, file.ContainerOf(opened), opened, file.Options{})
}

func TestPhoneFourCCsAreReadAndKept(t *testing.T) {
	for code, want := range map[string]formats.Format{
		"AS44": formats.ASTC4x4Unorm, "AS:5": formats.ASTC10x5Unorm, "AS<:": formats.ASTC12x10Unorm,
		"ATC ": formats.ATCRGB, "ATCE": formats.ATCExplicitAlpha, "ATCA": formats.ATCExplicitAlpha,
		"ATCI": formats.ATCInterpolatedAlpha, "ET2A": formats.ETC2RGBAUnorm, "PTC4": formats.PVRTC1Bits4Unorm,
	} {
		opened := open(t, codedDDS(code, make([]byte, sample.Flat(want, 1, 1).Bytes())))
		if saved := withNewHeader(t, opened); opened.Desc().Format != want || string(saved[84:88]) != code {
			t.Errorf("%s is %v, and is written as %q", code, opened.Desc().Format, saved[84:88])
		}
	}
}

func TestSwizzledDXT5ShowsEachChannelInItsPlace(t *testing.T) {
	block := []byte{51, 51, 8: 0xe0, 9: 0x07, 15: 0} // red 0, green 1, blue 0 and alpha 0.2
	for codes, want := range map[string]formats.RGBA{
		"xGBR": {0.2, 1, 0, 1}, "RxBG": {0, 0.2, 0, 1}, "RBxG": {0, 0.2, 1, 1}, "xRBG": {1, 0.2, 0, 1},
		"RGxB": {0, 1, 0.2, 1}, "A2D5": {0.2, 1, 0, 1}, "GXRB": {1, 0.2, 0, 1}, "GRXB": {0, 0.2, 0, 1},
		"BRGX": {0, 1, 0.2, 1}, "DXT5RBxG": {0, 0.2, 1, 1}, "DXT5": {0, 1, 0, 0.2},
	} {
		data := codedDDS(codes, block)
		opened := open(t, data)
		if got := opened.Meta.Swizzle.Apply(sample.Texels(t, opened)[0]); got != want {
			t.Errorf("%s shows %v, want %v", codes, got, want)
		}
		if saved := withNewHeader(t, opened); !bytes.Equal(saved[84:92], data[84:92]) {
			t.Errorf("%s is written as %q", codes, saved[84:92])
		}
	}
}

func TestTenBitMasksAreKeptUntilSettledAndThenSuitMicrosoftsLoaders(t *testing.T) {
	const low, middle, high, top = 0x3ff, 0x3ff << 10, 0x3ff << 20, 3 << 30
	for _, test := range []struct {
		flags, red, blue uint32
		format           formats.Format
	}{
		{0x41, high, low, formats.B10G10R10A2Unorm},
		{0x41, low, high, formats.R10G10B10A2Unorm},
		{0x80001, low, high, formats.U10V10W10A2},
	} {
		literal := words(le, test.flags, 0, 32, test.red, middle, test.blue, top)
		exchanged := words(le, test.flags, 0, 32, test.blue, middle, test.red, top)
		opened := open(t, oneTexelDDS(literal, []byte{1, 2, 3, 4}))
		if opened.Desc().Format != test.format || !hasNote(opened.Meta.Reported(), "dds-ambiguous-masks") {
			t.Errorf("%v is read as %v with %v", test.format, opened.Desc().Format, opened.Meta.Notes)
		}
		if !bytes.Contains(withNewHeader(t, opened), literal) || !dds.HasAmbiguousMasks(opened, dds.HeaderAuto) {
			t.Errorf("the masks of %v change unasked", test.format)
		}
		dds.SettleMasks(&opened.Meta)
		saved := write(t, file.DDS, opened, file.Options{})
		back := open(t, saved)
		if !bytes.Contains(saved, exchanged) || !slices.Equal(sample.Texels(t, back), sample.Texels(t, opened)) {
			t.Errorf("%v is settled as % x", test.format, saved[76:])
		}
		ambiguous := back.Meta.Notes != nil || dds.HasAmbiguousMasks(back, dds.HeaderAuto)
		if ambiguous || !bytes.Equal(withNewHeader(t, back), saved) {
			t.Errorf("%v does not stay settled: %v", test.format, back.Meta.Notes)
		}
	}
}

func TestAKTXWithoutFormatAndTypeGoesByItsInternalFormat(t *testing.T) {
	for internal, want := range map[uint32]formats.Format{
		0x8229: formats.R8Unorm, 0x8058: formats.R8G8B8A8Unorm, 0x80e1: formats.B8G8R8A8Unorm,
		0x881a: formats.R16G16B16A16Float, 0x8c3a: formats.R11G11B10Float, 0x8d62: formats.B5G6R5Unorm,
	} {
		row := make([]byte, 4*want.Block().Bytes)
		opened := open(t, ktx1(le, glFormat{typeSize: 1, internal: internal}, 4, 1, "", row))
		if opened.Desc().Format != want || !hasNote(opened.Meta.Notes, "ktx-untyped") {
			t.Errorf("%#x is %v with %v", internal, opened.Desc().Format, opened.Meta.Notes)
		}
		if back := open(t, withNewHeader(t, opened)); back.Desc() != opened.Desc() || back.Meta.Notes != nil {
			t.Errorf("%#x is mended to %v with %v", internal, back.Desc().Format, back.Meta.Notes)
		}
	}
}

// Places in a KTX2 header.
const (
	ktx2FormatAt     = 12
	ktx2HeightAt     = 24
	ktx2DescriptorAt = 48
)

func TestKTX2PackedBytesAreRGBA8(t *testing.T) {
	for vkFormat, want := range map[byte]formats.Format{
		51: formats.R8G8B8A8Unorm, 52: formats.R8G8B8A8Snorm, 55: formats.R8G8B8A8Uint,
		56: formats.R8G8B8A8Sint, 57: formats.R8G8B8A8SRGB,
	} {
		made := sample.Noise(t, sample.Flat(want, 2, 2), seeded(15))
		data := overwritten(write(t, file.KTX2, made, file.Options{}), ktx2FormatAt, vkFormat, 0, 0, 0, 4)
		opened := open(t, data)
		if opened.Desc() != made.Desc() || !bytes.Equal(withNewHeader(t, opened), data) {
			t.Errorf("%d is %v, or is not kept", vkFormat, opened.Desc().Format)
		}
	}
}

func TestKTX2WritesOnlyShapesThatItAllows(t *testing.T) {
	row := sample.Flat(formats.BC1Unorm, 8, 1)
	row.Kind = texture.Kind1D
	data := write(t, file.KTX2, sample.Noise(t, row, seeded(16)), file.Options{})
	valid := le.Uint32(data[ktx2HeightAt:]) == 1 && bytes.Contains(data, []byte("KTXorientation\x00rd\x00"))
	if !valid || open(t, data).Desc() != row {
		t.Errorf("a row of blocks is % x", data)
	}
	volume := sample.Flat(formats.D32Float, 2, 2)
	volume.Kind = texture.KindVolume
	refused(t, file.KTX2, sample.Noise(t, volume, seeded(17)), file.Options{}, "no volumes of depth")
}

func TestUASTCKeepsItsChannelID(t *testing.T) {
	channelAt := func(data []byte) int { return int(le.Uint32(data[ktx2DescriptorAt:])) + 28 + 3 }
	data := write(t, file.KTX2, open(t, uastcImages(0, 1, 1).bytes()), file.Options{})
	if id := data[channelAt(data)]; id != 0 {
		t.Errorf("a .basis file without alpha gives %d", id)
	}
	for _, id := range []byte{0, 3, 4, 5, 6} {
		saved := withNewHeader(t, open(t, overwritten(data, channelAt(data), id)))
		if got := saved[channelAt(saved)]; got != id {
			t.Errorf("%d becomes %d", id, got)
		}
	}
}
