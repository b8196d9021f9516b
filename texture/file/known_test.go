package file_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// Files built byte by byte from the specifications, for what the programs behind testdata cannot write.

var le = binary.LittleEndian

// counting returns bytes that count up from first, so that each tells where in the file it lay.
func counting(first, length int) []byte {
	data := make([]byte, length)
	for i := range data {
		data[i] = byte(first + i)
	}
	return data
}

func deflated(t *testing.T, data []byte) []byte {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	_, err := w.Write(data)
	sample.Check(t, errors.Join(err, w.Close()))
	return out.Bytes()
}

func wantDesc(t *testing.T, got *texture.Texture, want texture.Desc) {
	t.Helper()
	if got.Desc() != want {
		t.Fatalf("it is %+v, want %+v", got.Desc(), want)
	}
	if flaws := texture.NotesOf(got.Meta.Notes, texture.Flaw, texture.Quirk); flaws != nil {
		t.Errorf("a correct file has the notes %v", flaws)
	}
}

func wantBytes(t *testing.T, got *texture.Texture, s texture.Subresource, want []byte) {
	t.Helper()
	data, err := got.Bytes(s)
	sample.Check(t, err)
	if !bytes.Equal(data, want) {
		t.Errorf("%+v holds %v, want %v", s, data, want)
	}
}

// twoCubes is an array of 2x2 cubes with two levels, and a byte to a texel.
func twoCubes() texture.Desc {
	d := sample.Cube(formats.R8Unorm, 2, 2)
	d.Layers = 2
	return d
}

func TestDDSStoresTheLevelsOfEachFaceTogether(t *testing.T) {
	got := open(t, slices.Concat(
		[]byte("DDS "),
		words(le, 124, 0x2100f, 2, 2, 2, 0, 2), // size, flags, height, width, pitch, depth, levels
		make([]byte, 44),
		words(le, 32, 4), []byte("DX10"), make([]byte, 20), // the pixel format
		words(le, 0x401008, 0xfe00, 0, 0, 0), // the caps
		words(le, 61, 3, 4, 2, 0),            // R8_UNORM, 2D, a cube, two of them
		counting(0, 12*5),
	))
	wantDesc(t, got, twoCubes())
	wantBytes(t, got, texture.Subresource{Face: texture.NegativeX}, []byte{5, 6, 7, 8})
	wantBytes(t, got, texture.Subresource{Layer: 1, Face: texture.PositiveY, Level: 1}, []byte{44})
}

func TestALegacyDDSVolumeIsReadByItsMasks(t *testing.T) {
	got := open(t, slices.Concat(
		[]byte("DDS "),
		words(le, 124, 0x80100f, 1, 1, 2, 2, 1), // size, flags, height, width, pitch, depth, levels
		make([]byte, 44),
		words(le, 32, 0x40, 0, 16, 0xf800, 0x07e0, 0x001f, 0), // RGB in 5, 6 and 5 bits
		words(le, 0x1008, 0x200000, 0, 0, 0),                  // the caps
		[]byte{0x00, 0xf8, 0xff, 0x07},
	))
	want := sample.Flat(formats.B5G6R5Unorm, 1, 1)
	want.Kind = texture.KindVolume
	want.Depth = 2
	wantDesc(t, got, want)
	redThenCyan := []formats.RGBA{{1, 0, 0, 1}, {0, 1, 1, 1}}
	if texels := sample.Texels(t, got); !slices.Equal(texels, redThenCyan) {
		t.Errorf("the slices hold %v", texels)
	}
}

func TestKTXPadsItsRowsAndStoresTheLargestLevelFirst(t *testing.T) {
	got := open(t, slices.Concat(
		[]byte("\xabKTX 11\xbb\r\n\x1a\n"),
		words(le, 0x04030201),
		words(le, 0x1401, 1, 0x1903),   // GL_UNSIGNED_BYTE, its size, GL_RED
		words(le, 0x8229, 0x1903),      // GL_R8, GL_RED
		words(le, 2, 2, 0, 2, 6, 2, 0), // width, height, depth, layers, faces, levels, metadata
		words(le, 12*8), counting(0, 12*8),
		words(le, 12*4), counting(100, 12*4),
	))
	wantDesc(t, got, twoCubes())
	wantBytes(t, got, texture.Subresource{Face: texture.NegativeX}, []byte{8, 9, 12, 13})
	wantBytes(t, got, texture.Subresource{Layer: 1, Face: texture.PositiveY, Level: 1}, []byte{132})
}

func TestABigEndianKTXHasItsWordsSwapped(t *testing.T) {
	got := open(t, ktx1(binary.BigEndian, glR16, 2, 1, "S=r,T=u", []byte{1, 2, 3, 4}))
	wantDesc(t, got, sample.Flat(formats.R16Unorm, 2, 1))
	wantBytes(t, got, texture.Subresource{}, []byte{2, 1, 4, 3})
	if got.Meta.Flip != texture.FlipY {
		t.Errorf("T=u gives the flip %v", got.Meta.Flip)
	}
}

// ktx2OfTwoCubes returns twoCubes with a swizzle. The texels of its levels count up from 0 and from 100.
func ktx2OfTwoCubes(scheme uint32, pack func([]byte) []byte) []byte {
	const descriptorAt = 80 + 2*24
	descriptor := slices.Concat(
		words(le, 44, 0, 2|40<<16),  // the sizes, and version 2
		[]byte{1, 1, 1, 0},          // RGBSDA, BT.709, linear, straight alpha
		words(le, 0, 1, 0),          // blocks of one texel and one byte
		words(le, 7<<16, 0, 0, 255), // red in 8 bits
	)
	pairs := append(words(le, 16), "KTXswizzle\x00rrr1\x00"...)
	large, small := pack(counting(0, 12*4)), pack(counting(100, 12))
	pairsAt := descriptorAt + uint32(len(descriptor))
	smallAt := pairsAt + uint32(len(pairs))
	largeAt := smallAt + uint32(len(small))
	return slices.Concat(
		[]byte("\xabKTX 20\xbb\r\n\x1a\n"),
		words(le, 9, 1, 2, 2, 0, 2, 6, 2, scheme), // R8_UNORM, type size, width, height, depth, layers, faces, levels
		words(le, descriptorAt, uint32(len(descriptor)), pairsAt, uint32(len(pairs)), 0, 0, 0, 0),
		words(le, largeAt, 0, uint32(len(large)), 0, 12*4, 0), // the index, in numbers of 64 bits
		words(le, smallAt, 0, uint32(len(small)), 0, 12, 0),
		descriptor, pairs, small, large,
	)
}

// zstdFrame holds up to 255 bytes in one raw block, as RFC 8878 describes it.
func zstdFrame(data []byte) []byte {
	const singleSegment, lastBlock = 0x20, 1
	block := len(data)<<3 | lastBlock
	head := []byte{singleSegment, byte(len(data)), byte(block), byte(block >> 8), 0}
	return slices.Concat(words(le, 0xfd2fb528), head, data)
}

func TestKTX2FindsItsLevelsByTheIndex(t *testing.T) {
	for name, data := range map[string][]byte{
		"KTX2":             ktx2OfTwoCubes(0, slices.Clone),
		"KTX2 (Zstandard)": ktx2OfTwoCubes(2, zstdFrame),
		"KTX2 (zlib)":      ktx2OfTwoCubes(3, func(level []byte) []byte { return deflated(t, level) }),
	} {
		t.Run(name, func(t *testing.T) {
			got := open(t, data)
			wantDesc(t, got, twoCubes())
			wantBytes(t, got, texture.Subresource{Face: texture.NegativeX}, []byte{4, 5, 6, 7})
			wantBytes(t, got, texture.Subresource{Layer: 1, Face: texture.PositiveY, Level: 1}, []byte{108})
			if got.Meta.Origin.Container() != name || got.Meta.Swizzle != "rrr1" {
				t.Errorf("it is %s with the swizzle %q", got.Meta.Origin.Container(), got.Meta.Swizzle)
			}
		})
	}
}

// tiffFile returns a picture of 8x2 pixels with a bit each, in one strip. A set bit is black.
func tiffFile(compression uint32, strip []byte) []byte {
	const long, stripAt = 4, 8
	tags := [][2]uint32{
		{256, 8}, // width
		{257, 2}, // height
		{259, compression},
		{262, 0}, // white is zero
		{273, stripAt},
		{279, uint32(len(strip))},
	}
	data := slices.Concat([]byte("II*\x00"), words(le, stripAt+uint32(len(strip))), strip)
	data = le.AppendUint16(data, uint16(len(tags)))
	for _, tag := range tags {
		data = append(data, words(le, tag[0]|long<<16, 1, tag[1])...)
	}
	return le.AppendUint32(data, 0) // no next image
}

// packedBits turns a text of 0s and 1s into bytes, highest bit first. Spaces are for the reader.
func packedBits(text string) []byte {
	text = strings.ReplaceAll(text, " ", "")
	data := make([]byte, (len(text)+7)/8)
	for i, digit := range []byte(text) {
		data[i/8] |= (digit - '0') << (7 - i%8)
	}
	return data
}

// JPEG, the one other compression that is read, is among the samples.
func TestEachTIFFCompressionGivesTheSameBits(t *testing.T) {
	rows := []byte{0b00011000, 0b00000000}
	const (
		eol                         = "000000000001 "
		white3, black2, white8      = "1000 ", "11 ", "10011 "
		horizontal, vertical0, pass = "001 ", "1 ", "0001 "
		clearCode, endCode          = "100000000 ", "100000001 "
	)
	want := bytes.Repeat([]byte{255}, 16)
	want[3], want[4] = 0, 0
	for name, data := range map[string][]byte{
		"none":        tiffFile(1, rows),
		"Group 3":     tiffFile(3, packedBits(eol+white3+black2+white3+eol+white8+strings.Repeat(eol, 6))),
		"Group 4":     tiffFile(4, packedBits(horizontal+white3+black2+vertical0+pass+vertical0+eol+eol)),
		"LZW":         tiffFile(5, packedBits(clearCode+"000011000 000000000"+endCode)),
		"deflate":     tiffFile(8, deflated(t, rows)),
		"PackBits":    tiffFile(32773, []byte{0, rows[0], 0, rows[1]}),
		"old deflate": tiffFile(32946, deflated(t, rows)),
		"Zstandard":   tiffFile(50000, zstdFrame(rows)),
	} {
		t.Run(name, func(t *testing.T) { wantBytes(t, open(t, data), texture.Subresource{}, want) })
	}
}

func TestAnEXRCompressionThatIsNotReadIsNamed(t *testing.T) {
	const attribute = "compression\x00compression\x00\x01\x00\x00\x00"
	for number, name := range map[byte]string{10: "HTJ2K compression", 12: "compression 12"} {
		data := exrFile("Y")
		data[bytes.Index(data, []byte(attribute))+len(attribute)] = number
		_, err := file.Read(bytes.NewReader(data), int64(len(data)))
		if !errors.Is(err, texture.ErrUnsupported) || !strings.Contains(err.Error(), name+"; save it with") {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
