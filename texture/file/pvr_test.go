package file_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"io"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// pvr3 is the header of version 3, as Imagination's specification lists it.
type pvr3 struct {
	Magic, Flags            uint32
	Pixels                  uint64
	Space, Type             uint32
	Height, Width, Depth    uint32
	Surfaces, Faces, Levels uint32
	MetadataBytes           uint32
}

// onePVR3 describes one texel. pixels is a number in a byte, or four letters and four widths.
func onePVR3(pixels string, channelType uint32) pvr3 {
	var padded [8]byte
	copy(padded[:], pixels)
	return pvr3{
		Magic: 0x03525650, Pixels: le.Uint64(padded[:]), Type: channelType,
		Height: 1, Width: 1, Depth: 1, Surfaces: 1, Faces: 1, Levels: 1,
	}
}

const pvrGrey = "l\x00\x00\x00\x08"

func (h pvr3) with(change func(*pvr3)) pvr3 {
	change(&h)
	return h
}

func (h pvr3) file(metadata []byte, texels ...byte) []byte {
	h.MetadataBytes = uint32(len(metadata))
	head, _ := binary.Append(nil, le, h)
	return slices.Concat(head, metadata, texels)
}

func pvrElement(owner string, key uint32, value string) []byte {
	return slices.Concat([]byte(owner), words(le, key, uint32(len(value))), []byte(value))
}

func pvr2(flags, width, height, mipmaps, surfaces uint32, texels ...byte) []byte {
	head := words(le, 52, height, width, mipmaps, flags, uint32(len(texels)), 8, 0, 0, 0, 0)
	return slices.Concat(head, []byte("PVR!"), words(le, surfaces), texels)
}

func finished(w io.WriteCloser, out *bytes.Buffer, data []byte) []byte {
	_, _ = w.Write(data) // a buffer never fails
	_ = w.Close()
	return out.Bytes()
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Name = "a.pvr"
	return finished(w, &out, data)
}

func inCCZ(data []byte) []byte {
	out := bytes.NewBuffer(append([]byte("CCZ!\x00\x00\x00\x01"), words(binary.BigEndian, 0, uint32(len(data)))...))
	return finished(zlib.NewWriter(out), out, data)
}

// unwrapped undoes a container's compression with the standard library.
func unwrapped(t *testing.T, c file.Container, data []byte) []byte {
	var r io.Reader = bytes.NewReader(data)
	var err error
	switch c {
	case file.PVRCCZ:
		r, err = zlib.NewReader(bytes.NewReader(data[16:]))
	case file.PVRGZ:
		r, err = gzip.NewReader(r)
	default:
	}
	sample.Check(t, err)
	plain, err := io.ReadAll(r)
	sample.Check(t, err)
	if c == file.PVRCCZ && int(binary.BigEndian.Uint32(data[12:])) != len(plain) {
		t.Errorf("the CCZ header is % x for %d bytes", data[:16], len(plain))
	}
	return plain
}

func TestPVRChannelsAreWhereTheHeaderSays(t *testing.T) {
	for _, test := range []struct {
		pixels      string
		channelType uint32
		texel       []byte
		want        formats.RGBA
	}{
		{"rgba\x08\x08\x08\x08", 0, []byte{255, 51, 0, 102}, formats.RGBA{1, 0.2, 0, 0.4}},
		{"argb\x08\x08\x08\x08", 0, []byte{255, 51, 0, 102}, formats.RGBA{0.2, 0, 0.4, 1}},
		{"bgr\x00\x08\x08\x08", 0, []byte{255, 51, 0}, formats.RGBA{0, 0.2, 1, 1}},
		{"rgba\x04\x04\x04\x04", 4, []byte{0x06, 0xf3}, formats.RGBA{1, 0.2, 0, 0.4}},
		{"rgb\x00\x05\x06\x05", 4, []byte{0x00, 0xf8}, formats.RGBA{1, 0, 0, 1}},
		{"argb\x01\x05\x05\x05", 0, []byte{0x1f, 0x80}, formats.RGBA{0, 0, 1, 1}},
		{"la\x00\x00\x08\x08", 0, []byte{51, 102}, formats.RGBA{0.2, 0.2, 0.2, 0.4}},
		{"rg\x00\x00\x10\x10", 7, []byte{7, 0, 0xff, 0xff}, formats.RGBA{7, -1, 0, 1}},
		{"bgr\x00\x0a\x0b\x0b", 13, []byte{0xc0, 0x03, 0, 0}, formats.RGBA{1, 0, 0, 1}},
		{"l\x00\x00\x00\x10", 12, []byte{0, 0x40}, formats.RGBA{2, 2, 2, 1}},
		{"abgr\x10\x10\x10\x10", 12, []byte{0, 0x3c, 0, 0x40, 0, 0, 0, 0x44}, formats.RGBA{4, 0, 2, 1}},
	} {
		data := onePVR3(test.pixels, test.channelType).file(nil, test.texel...)
		opened := open(t, data)
		if got := opened.Meta.Swizzle.Apply(sample.Texels(t, opened)[0]); got != test.want {
			t.Errorf("%q shows %v, want %v", test.pixels, got, test.want)
		}
		opened.Meta.Origin = nil // so that the format is spelled anew
		if got := write(t, file.PVR, opened, file.Options{}); !bytes.Equal(got[8:16], data[8:16]) {
			t.Errorf("%q is written as %q", test.pixels, got[8:16])
		}
	}
}

func TestPVRNumberedFormatsAndMarks(t *testing.T) {
	for _, test := range []struct {
		number, channelType, space uint32
		format                     formats.Format
		swizzle                    texture.Swizzle
	}{
		{0, 0, 0, formats.PVRTC1Bits2Unorm, "rgb1"},
		{3, 0, 1, formats.PVRTC1Bits4SRGB, ""},
		{5, 0, 0, formats.PVRTC2Bits4Unorm, ""},
		{11, 0, 1, formats.BC3SRGB, ""},
		{13, 1, 0, formats.BC5Snorm, ""},
		{14, 13, 0, formats.BC6HUfloat, ""},
		{14, 12, 0, formats.BC6HSfloat, ""},
		{25, 5, 0, formats.EACR11Snorm, ""},
		{34, 0, 1, formats.ASTC8x8SRGB, ""},
		{40, 12, 0, formats.ASTC12x12Float, ""},
	} {
		h := onePVR3(string(rune(test.number)), test.channelType)
		h.Space = test.space
		h.Flags = 2
		data := h.file(nil, make([]byte, sample.Flat(test.format, 1, 1).Bytes())...)
		opened := open(t, data)
		if opened.Desc().Format != test.format || opened.Meta.Swizzle != test.swizzle || !opened.Premultiplied() {
			t.Errorf("%+v is %v with %+v", test, opened.Desc().Format, opened.Meta)
		}
		opened.Meta.Origin = nil
		if got := write(t, file.PVR, opened, file.Options{}); !bytes.Equal(got, data) {
			t.Errorf("%+v is written as % x", test, got)
		}
	}
}

func TestPVRBigEndianWordsAreSwapped(t *testing.T) {
	head, err := binary.Append(nil, binary.BigEndian, onePVR3("rgb\x00\x05\x06\x05", 4))
	sample.Check(t, err)
	wantTexels(t, open(t, append(head, 0xf8, 0)), formats.RGBA8{255, 0, 0, 255})
}

func TestPVRSubresourcesLieAsEachVersionHasThem(t *testing.T) {
	cubes := onePVR3(pvrGrey, 0).with(func(h *pvr3) {
		h.Width, h.Height = 2, 2
		h.Surfaces, h.Faces, h.Levels = 2, 6, 2
	})
	volume := onePVR3(pvrGrey, 0).with(func(h *pvr3) { h.Depth, h.Levels = 4, 2 })
	slice := texture.Surface{Subresource: texture.Subresource{Level: 1}, Slice: 1}
	at := texture.Surface{Subresource: texture.Subresource{Layer: 1, Face: texture.PositiveY, Level: 1}}
	for _, test := range []struct {
		name string
		data []byte
		at   texture.Surface
		want byte
	}{
		{"cubes", cubes.file(nil, counting(0, 60)...), at, 48 + 6 + 2},
		{"cubes in another order", cubes.file(pvrElement("PVR\x03", 2, "zZyYxX"), counting(0, 60)...), at, 48 + 6 + 3},
		{"a volume", volume.file(nil, counting(0, 6)...), slice, 5},
		{"cubes of version 2", pvr2(0x1116, 2, 2, 1, 12, counting(0, 60)...), at, 8*5 + 4},
		{"a volume of version 2", pvr2(0x4016, 1, 1, 0, 3, counting(0, 3)...), texture.Surface{Slice: 2}, 2},
		{"version 1", append(words(le, 44, 1, 1, 0, 0x16, 1, 8, 0, 0, 0, 0), 9), texture.Surface{}, 9},
	} {
		opened := open(t, test.data)
		if got := sample.Bytes8(t, opened, test.at)[0][0]; got != test.want || opened.Meta.Notes != nil {
			t.Errorf("%s: got %d, want %d; %v", test.name, got, test.want, opened.Meta.Notes)
		}
	}
}

func TestPVR2FormatsAndFlags(t *testing.T) {
	for flags, want := range map[uint32]formats.Format{
		0x10: formats.A4B4G4R4Unorm, 0x8219: formats.PVRTC1Bits4Unorm, 0x24: formats.BC3Unorm, 0x36: formats.ETC1,
		0x35: formats.R32G32B32A32Float, 0x50: formats.R32G32B32A32Float, 0x61: formats.R8G8B8A8Unorm,
		0x7b: formats.A8Unorm, 0x80: formats.BC1Unorm, 0x89: formats.BC5Snorm,
	} {
		if got := open(t, pvr2(flags, 1, 1, 0, 0, make([]byte, 32)...)); got.Desc().Format != want {
			t.Errorf("%#x is %v, want %v", flags, got.Desc().Format, want)
		}
	}
	meta := open(t, pvr2(0x10419, 8, 8, 0, 1, make([]byte, 32)...)).Meta
	if meta.Flip != texture.FlipY || !meta.NormalMap || meta.Swizzle != "rgb1" {
		t.Errorf("%+v", meta)
	}
}

func TestPVRMetadataIsReadAndKeptInANewHeader(t *testing.T) {
	elements := [][]byte{
		pvrElement("PVR\x03", 3, "\x00\x02\x00"), pvrElement("PVR\x03", 1, "\x00\x00\x00\x40xyzh"),
		pvrElement("PVR\x03", 0, "0123456789abcdef"), pvrElement("GAME", 7, "odd"),
	}
	opened := open(t, onePVR3(pvrGrey, 0).file(slices.Concat(elements...), 9))
	if m := opened.Meta; m.Flip != texture.FlipY || !m.NormalMap || len(m.Pairs) != 2 {
		t.Fatalf("%+v", m)
	}
	opened.Meta.Rewrite = true
	saved := write(t, file.PVR, opened, file.Options{})
	for _, e := range elements {
		if !bytes.Contains(saved, e) {
			t.Errorf("%q is lost", e)
		}
	}
}

func TestFactsThatPVRLacksGoThroughIt(t *testing.T) {
	made := sample.Noise(t, sample.Cube(formats.BC1Unorm, 8, 2), seeded(12))
	made.Meta = texture.Meta{Alpha: texture.AlphaOpaque, Flip: texture.FlipX}
	made.Meta.Pairs = []texture.Pair{{Key: "作者", Value: "a"}}
	made.Meta.Missing[texture.PositiveY] = true
	back := through(t, made, file.PVR)
	last := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeZ, Level: 1}}
	if !back.Meta.SameFacts(made.Meta) || !slices.Equal(sample.Bytes8(t, back, last), sample.Bytes8(t, made, last)) {
		t.Errorf("got %+v, want %+v", back.Meta, made.Meta)
	}
}

func TestAPVRSavesAsItWasAndAnEditChangesOnlyItsBytes(t *testing.T) {
	for _, side := range []int{4, 600} { // the larger is inflated only when it is read
		plain := pvr2(0x16, uint32(side), uint32(side), 0, 1, append(counting(0, side*side), "footer"...)...)
		for c, data := range map[file.Container][]byte{
			file.PVR: plain, file.PVRCCZ: inCCZ(plain), file.PVRGZ: append(gzipped(plain), make([]byte, 16)...),
		} {
			opened := open(t, data)
			view, err := opened.Relabelled(formats.L8, opened.Meta)
			sample.Check(t, err)
			if file.ContainerOf(opened) != c || !bytes.Equal(write(t, c, view, file.Options{}), data) {
				t.Errorf("%v of %d changes when saved", c, side)
			}
			if !bytes.Equal(write(t, file.PVR, opened, file.Options{}), plain) {
				t.Errorf("%v of %d changes when unwrapped", c, side)
			}
			im, err := opened.Edit(texture.Surface{})
			sample.Check(t, err)
			im.Data[5] = 99
			if !bytes.Equal(unwrapped(t, c, write(t, c, opened, file.Options{})), overwritten(plain, 52+5, 99)) {
				t.Errorf("an edit of %v of %d changes more", c, side)
			}
		}
	}
}

func TestANewHeaderForVersion2IsVersion3AndSaysSo(t *testing.T) {
	opened := open(t, pvr2(0x16, 1, 1, 0, 1, 9))
	opened.Meta.NormalMap = true
	var out bytes.Buffer
	notes, err := file.Write(t.Context(), &out, file.PVRCCZ, opened, file.Options{})
	sample.Check(t, err)
	if !hasNote(notes, "pvr-version") || !bytes.HasPrefix(unwrapped(t, file.PVRCCZ, out.Bytes()), []byte("PVR\x03")) {
		t.Error(notes)
	}
}

func TestNoCompressedPVRIsWrittenThatWouldNotOpen(t *testing.T) {
	withFooter := open(t, pvr2(0x16, 1, 1, 0, 1, make([]byte, 1<<20)...))
	refused(t, file.PVRGZ, withFooter, file.Options{}, "use .pvr")
	withMetadata := open(t, onePVR3(pvrGrey, 0).file(pvrElement("GAME", 0, string(make([]byte, 1<<20))), 1))
	withMetadata.Meta.Rewrite = true
	refused(t, file.PVRCCZ, withMetadata, file.Options{}, "use .pvr")
}

func TestAPVROpensWithoutReadingItsTexels(t *testing.T) {
	made := sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, 1024, 512), seeded(13))
	for _, c := range []file.Container{file.PVR, file.PVRCCZ, file.PVRGZ} {
		opened, meter := openMetered(t, write(t, c, made, file.Options{}))
		if meter.read.Load() > made.Desc().Bytes()/4 {
			t.Errorf("%v: %d bytes were read", c, meter.read.Load())
		}
		if !bytes.Equal(sample.Stored(t, opened), sample.Stored(t, made)) {
			t.Errorf("%v has other bytes", c)
		}
	}
}

func TestFlawedPVRsOpenWithANote(t *testing.T) {
	grey := onePVR3(pvrGrey, 0)
	cube := grey.with(func(h *pvr3) { h.Faces = 6 })
	for id, data := range map[texture.NoteID][]byte{
		"pvr-cut-short":  grey.with(func(h *pvr3) { h.Width, h.Levels = 2, 2 }).file(nil, 1, 2),
		"pvr-levels":     grey.with(func(h *pvr3) { h.Levels = 1 << 31 }).file(nil, 1),
		"pvr-counts":     grey.with(func(h *pvr3) { h.Faces = 0 }).file(nil, 1),
		"pvr-trailing":   grey.file(nil, 1, 2),
		"pvr-metadata":   grey.file(pvrElement("GAME", 0, "cut")[:14], 1),
		"pvr-face-order": cube.file(pvrElement("PVR\x03", 2, "XXYyZz"), counting(0, 6)...),
		"pvr-volume":     pvr2(0x4116, 2, 1, 1, 2, counting(0, 6)...),
		"pvr-size":       pvr2(0x19, 12, 8, 0, 1, counting(0, 48)...),
		"pvr-scaled":     onePVR3("\x35", 0).file(nil, 1, 2, 3, 4),
	} {
		opened := open(t, data)
		if len(opened.Meta.Notes) != 1 || !hasNote(opened.Meta.Notes, id) || sample.Texels(t, opened) == nil {
			t.Errorf("%s: the notes are %v", id, opened.Meta.Notes)
		}
	}
}

func TestMalformedPVR(t *testing.T) {
	grey := onePVR3(pvrGrey, 0)
	changed := func(change func(*pvr3)) []byte { return grey.with(change).file(nil, counting(0, 12)...) }
	corrupt, tooLarge, unsupported := texture.ErrCorrupt, texture.ErrTooLarge, texture.ErrUnsupported
	testMalformed(t, []malformed{
		{"short header", grey.file(nil)[:40], corrupt, "ends at"},
		{"no texels", grey.file(nil), corrupt, "needs 1 bytes"},
		{"no width", changed(func(h *pvr3) { h.Width = 0 }), corrupt, "width is 0"},
		{"too wide", changed(func(h *pvr3) { h.Width = 1 << 31 }), tooLarge, "width"},
		{"too many surfaces", changed(func(h *pvr3) { h.Surfaces = 1 << 30 }), tooLarge, "layer count"},
		{"seven faces", changed(func(h *pvr3) { h.Faces = 7 }), corrupt, "7 faces"},
		{"oblong cube", changed(func(h *pvr3) { h.Faces, h.Width = 6, 2 }), corrupt, "square"},
		{"deep cube", changed(func(h *pvr3) { h.Faces, h.Depth = 6, 2 }), corrupt, "depth is 2"},
		{"unknown number", changed(func(h *pvr3) { h.Pixels = 200 }), unsupported, "pixel format 200"},
		{"solid ASTC", changed(func(h *pvr3) { h.Pixels = 41 }), unsupported, "3D blocks"},
		{"unknown channel type", changed(func(h *pvr3) { h.Type = 14 }), unsupported, "type 14"},
		{"unknown channel", onePVR3("q\x00\x00\x00\x08", 0).file(nil, 1), unsupported, "q8"},
		{"metadata past the end", overwritten(grey.file(nil, 1), 48, 255, 255, 255, 255), corrupt, "metadata"},
		{"endless metadata", grey.file(make([]byte, 12*5000), 1), tooLarge, "elements"},
		{"version 2 without its mark", overwritten(pvr2(0x16, 1, 1, 0, 1, 9), 44, 'x'), corrupt, "PVR!"},
		{"OpenVG format", pvr2(0x90, 1, 1, 0, 1, 9), unsupported, "0x90"},
		{"twiddled texels", pvr2(0x216, 1, 1, 0, 1, 9), unsupported, "twiddled"},
		{"part of a cube", pvr2(0x1016, 1, 1, 0, 5, counting(0, 6)...), corrupt, "5 surfaces"},
	})
}

func TestMalformedCompressedPVR(t *testing.T) {
	small := pvr2(0x16, 1, 1, 0, 1, 9)
	large := pvr2(0x16, 1024, 512, 0, 1, counting(0, 1024*512)...)
	zeros := make([]byte, 1<<20)
	noise := sample.Stored(t, sample.Noise(t, sample.Flat(formats.L8, 1024, 300), seeded(14)))
	damaged := gzipped(large)
	damaged[len(damaged)-8]++
	corrupt, unsupported := texture.ErrCorrupt, texture.ErrUnsupported
	testMalformed(t, []malformed{
		{"gzip of something else", gzipped([]byte("some text")), file.ErrUnknown, "no PVR"},
		{"gzip of a gzip", gzipped(gzipped(small)), file.ErrUnknown, "no PVR"},
		{"encrypted", overwritten(inCCZ(small), 3, 'p'), unsupported, "encrypted"},
		{"bzip2", overwritten(inCCZ(small), 5, 1), unsupported, "method 1"},
		{"short CCZ header", []byte("CCZ!\x00"), corrupt, "ends at"},
		{"wrong CCZ length", overwritten(inCCZ(small), 15, 200), corrupt, "claims 200"},
		{"small stream cut short", inCCZ(small)[:30], corrupt, "compression fails"},
		{"large stream cut short", gzipped(large)[:len(damaged)-200], corrupt, "compression fails"},
		{"wrong checksum", damaged, corrupt, "checksum"},
		{"too few texels", gzipped(large[:400<<10]), corrupt, "inflates to 409600"},
		{"gzip bomb after one texel", gzipped(slices.Concat(small, zeros)), corrupt, "far more"},
		{"CCZ bomb after one texel", inCCZ(slices.Concat(small, zeros)), corrupt, "far more"},
		{"bomb after many texels", gzipped(slices.Concat(large, zeros)), corrupt, "far more"},
		{"size beyond the stream", gzipped(pvr2(0x12, 32768, 32768, 0, 1, zeros...)), corrupt, "cannot inflate"},
		{"size beyond the budget", gzipped(pvr2(0x16, 8192, 8192, 0, 1, noise...)), texture.ErrTooLarge, "budget"},
	})
}

func FuzzPVR(f *testing.F) {
	seeds := append(textureSeeds(f, file.PVR, file.Options{}),
		pvr2(0x8319, 8, 8, 3, 1, counting(0, 128)...), pvr2(0x1116, 2, 2, 1, 6, counting(0, 30)...),
		onePVR3(pvrGrey, 0).file(slices.Concat(pvrElement("PVR\x03", 2, "y"), pvrElement("TXLR", 2, "\x03")), 1))
	fuzz(f, append(seeds, inCCZ(seeds[0]), gzipped(seeds[0]))...)
}
