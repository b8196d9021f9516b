package file_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
)

// malformed is a file that has to be refused, when it is opened or when its texels are read.
type malformed struct {
	name  string
	data  []byte
	kind  error
	words string
}

func testMalformed(t *testing.T, cases []malformed) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			texture.SetMemoryBudget(16 << 20)
			defer texture.SetMemoryBudget(0)
			opened, err := file.Read(bytes.NewReader(c.data), int64(len(c.data)))
			if err == nil {
				err = opened.Stream(t.Context(), func([]formats.RGBA) error { return nil })
			}
			if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.words) {
				t.Errorf("got %v, want %q with %q", err, c.kind, c.words)
			}
		})
	}
}

// overwritten returns a copy of a file with other bytes at a place.
func overwritten(data []byte, at int, with ...byte) []byte {
	data = slices.Clone(data)
	copy(data[at:], with)
	return data
}

// meteredFile counts the bytes that are read from it.
type meteredFile struct {
	data []byte
	read atomic.Int64
}

func (m *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	m.read.Add(int64(len(p)))
	return bytes.NewReader(m.data).ReadAt(p, offset)
}

func openMetered(t *testing.T, data []byte) (*texture.Texture, *meteredFile) {
	m := &meteredFile{data: data}
	opened, err := file.Read(m, int64(len(data)))
	sample.Check(t, err)
	return opened, m
}

func pkmFile(version string, kind, paddedWidth, paddedHeight, width, height uint16, blocks []byte) []byte {
	head, _ := binary.Append([]byte("PKM "+version), binary.BigEndian,
		[]uint16{kind, paddedWidth, paddedHeight, width, height})
	return append(head, blocks...)
}

// etc1Block has one colour, whose 4-bit channels are widened and then made 2 brighter.
func etc1Block(r, g, b byte) []byte { return []byte{r * 17, g * 17, b * 17, 0, 0, 0, 0, 0} }

func TestPKMSkipsItsPadding(t *testing.T) {
	blocks := slices.Concat(etc1Block(1, 2, 3), etc1Block(0, 0, 0), etc1Block(4, 5, 6), etc1Block(0, 0, 0))
	opened := open(t, pkmFile("10", 0, 8, 8, 1, 5, blocks))
	upper, lower := formats.RGBA8{19, 36, 53, 255}, formats.RGBA8{70, 87, 104, 255}
	wantTexels(t, opened, upper, upper, upper, upper, lower)
}

func TestPKMTypes(t *testing.T) {
	for kind, want := range map[uint16]formats.Format{
		1: formats.ETC2RGBUnorm, 3: formats.ETC2RGBAUnorm, 4: formats.ETC2RGBA1Unorm, 5: formats.EACR11Unorm,
		8: formats.EACRG11Snorm, 9: formats.ETC2RGBSRGB, 10: formats.ETC2RGBASRGB, 11: formats.ETC2RGBA1SRGB,
	} {
		got := open(t, pkmFile("20", kind, 4, 4, 3, 2, make([]byte, want.Block().Bytes)))
		if got.Desc() != sample.Flat(want, 3, 2) || got.Meta.Notes != nil {
			t.Errorf("type %d is %+v, with %v", kind, got.Desc(), got.Meta.Notes)
		}
	}
}

func TestMalformedPKM(t *testing.T) {
	block := etc1Block(1, 2, 3)
	testMalformed(t, []malformed{
		{"short header", []byte("PKM 10\x00"), texture.ErrCorrupt, "ends at"},
		{"unknown version", pkmFile("30", 0, 4, 4, 4, 4, block), texture.ErrUnsupported, `"30"`},
		{"unknown type", pkmFile("20", 99, 4, 4, 4, 4, block), texture.ErrUnsupported, "type 99"},
		{"no width", pkmFile("10", 0, 4, 4, 0, 4, block), texture.ErrCorrupt, "width is 0"},
		{"larger than its padding", pkmFile("10", 0, 4, 4, 5, 4, block), texture.ErrCorrupt, "cover only 4x4"},
		{"too wide", pkmFile("10", 0, 65532, 4, 65532, 4, block), texture.ErrTooLarge, "65532"},
		{"cut short", pkmFile("10", 0, 8, 4, 8, 4, block), texture.ErrCorrupt, "needs 16 bytes"},
	})
}

func FuzzPKM(f *testing.F) {
	fuzz(f, pkmFile("10", 0, 4, 4, 3, 3, etc1Block(1, 2, 3)), pkmFile("20", 6, 8, 4, 5, 4, make([]byte, 32)))
}

// hdrBlock is an ASTC block of the one colour (8, 0.5, 2, 1), in half floats.
var hdrBlock = []byte("\xfc\xff\xff\xff\xff\xff\xff\xff\x00\x48\x00\x38\x00\x40\x00\x3c")

func TestHDRBlocksAreFoundWhateverTheHeaderCallsThem(t *testing.T) {
	mislabelled, err := texture.New(sample.Flat(formats.ASTC6x6Unorm, 5, 3))
	sample.Check(t, err)
	sample.Check(t, mislabelled.Set(texture.Subresource{}, hdrBlock))
	files := [][]byte{
		slices.Concat(astcFile[:16], hdrBlock),
		write(t, file.KTX2, mislabelled, file.Options{Compression: ktx.Zstandard}),
	}
	for _, c := range []file.Container{file.DDS, file.KTX, file.KTX2, file.PVR, file.PVRGZ} {
		files = append(files, write(t, c, mislabelled, file.Options{}))
	}
	for _, data := range files {
		opened := open(t, data)
		for _, got := range []*texture.Texture{opened, through(t, opened, file.EXR)} {
			if texel := sample.Texels(t, got)[0]; texel != (formats.RGBA{8, 0.5, 2, 1}) {
				t.Errorf("%s has %v", got.Meta.Origin.Container(), texel)
			}
		}
	}
}

func TestTheHDRLabelOfASTCSurvivesWithoutHDRBlocks(t *testing.T) {
	plain := open(t, astcFile)
	if f := plain.Desc().Format; f != formats.ASTC6x6Unorm {
		t.Fatal(f)
	}
	labelled, err := plain.Relabelled(formats.ASTC6x6Float, texture.Meta{})
	sample.Check(t, err)
	if f := through(t, labelled, file.DDS, file.KTX, file.PVR, file.KTX2).Desc().Format; f != formats.ASTC6x6Float {
		t.Error(f)
	}
}

func TestTellingHDRReadsOnlyASample(t *testing.T) {
	head := overwritten(astcFile[:16], 4, 4, 4, 1, 0, 8, 0, 0, 8, 0) // 2048x2048
	opened, meter := openMetered(t, append(head, bytes.Repeat(hdrBlock, 512*512)...))
	if opened.Desc().Format != formats.ASTC4x4Float || meter.read.Load() > 300<<10 {
		t.Errorf("%v after %d bytes", opened.Desc().Format, meter.read.Load())
	}
}

func TestPVRTCDecodesByTilesAsAWholeAndIsReadOnce(t *testing.T) {
	for _, f := range []formats.Format{formats.PVRTC1Bits2Unorm, formats.PVRTC1Bits4Unorm, formats.PVRTC2Bits4Unorm} {
		d := sample.Flat(f, 128, 32)
		made := sample.Noise(t, d, seeded(11))
		whole := sample.Texels(t, made)
		opened, meter := openMetered(t, write(t, file.PVR, made, file.Options{}))
		view, err := opened.Single(texture.Surface{})
		sample.Check(t, err)
		for x := 0; x < 120; x += 7 {
			tile := make([]formats.RGBA, 9)
			sample.Check(t, view.Decode(tile, texture.Surface{}, image.Rect(x, x/4, x+9, x/4+1)))
			if !slices.Equal(tile, whole[x/4*d.Width+x:][:9]) {
				t.Fatalf("%v differs at %d", f, x)
			}
		}
		if meter.read.Load() >= 2*d.Bytes() {
			t.Errorf("%v: %d bytes were read of %d", f, meter.read.Load(), d.Bytes())
		}
		if !bytes.Equal(sample.Stored(t, view), sample.Stored(t, made)) {
			t.Errorf("a view of %v has other bytes", f)
		}
	}
}

func TestDoubleEndings(t *testing.T) {
	for name, want := range map[string]file.Container{
		"a.pvr": file.PVR, "a.b.PVR.CCZ": file.PVRCCZ, "dir.x/a.pvr.gz": file.PVRGZ,
		"a.gz": 0, "a.tar.gz": 0, "a.ccz": 0, "dir.pvr/a.gz": 0,
	} {
		if got, _ := file.ContainerFor(name); got != want || file.IsTexture(name) != (want != 0) {
			t.Errorf("%s names %v", name, got)
		}
	}
}

func realFile(t *testing.T, name string) *texture.Texture {
	data, err := os.ReadFile(testenv.Shared(t, "real-files", filepath.FromSlash(name)))
	sample.Check(t, err)
	return open(t, data)
}

func TestRealPhoneFilesOpenAndSaveAsTheyWere(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "real-files"), "*", "*"))
	sample.Check(t, err)
	phones := []string{".pvr", ".pkm", ".basis", ".astc", ".dds", ".ktx"}
	for _, path := range paths {
		if !slices.Contains(phones, filepath.Ext(path)) {
			continue
		}
		data, err := os.ReadFile(path)
		sample.Check(t, err)
		opened := open(t, data)
		if c, ok := file.SourceContainer(opened); ok && !bytes.Equal(write(t, c, opened, file.Options{}), data) {
			t.Errorf("%s changes when saved", path)
		}
	}
}

func TestRealPhoneFilesShowTheirPictures(t *testing.T) {
	for _, test := range []struct {
		name, same string
		mostError  float64 // as a root mean square
	}{
		{"imageviewer/alpha_simple.basis", "imageviewer/alpha_simple_basis.ktx2", 0.01},
		{"imageviewer/color_grid.basis", "imageviewer/color_grid_basis.ktx2", 0.02},
		{"bgfx/texture_compression_ptc12.pvr", "bgfx/texture_compression_rgba8.dds", 0.06},
		{"bgfx/texture_compression_astc_4x4.dds", "bgfx/texture_compression_rgba8.dds", 0.03},
		{"tacentview/ETC2RGBA_RGBA.pkm", "tacentview/TacentTestPattern.jpg", 0.06},
	} {
		got := sample.Bytes8(t, realFile(t, test.name), texture.Surface{})
		want := sample.Bytes8(t, realFile(t, test.same), texture.Surface{})
		var squares float64
		for i := range want {
			if got[i][formats.Alpha] < 255 { // a picture without alpha may have anything there
				continue
			}
			for c := range formats.Alpha {
				miss := (float64(got[i][c]) - float64(want[i][c])) / 255
				squares += miss * miss
			}
		}
		if miss := math.Sqrt(squares / float64(3*len(want))); miss > test.mostError {
			t.Errorf("%s is off by %.3f", test.name, miss)
		}
	}
}
