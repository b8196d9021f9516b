package file_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/blp"
)

// Places in a BLP2's header, and the start of a BLP1's JPEG header.
const blpWidthAt, blpOffsetsAt, blpLengthsAt, blpJPEGAt = 12, 20, 84, 156

// blpFile joins the fields before the list of levels, a palette or a JPEG header, and the levels with a byte of padding
// after each.
func blpFile(fields, shared []byte, levels ...[]byte) []byte {
	var offsets, lengths [16]uint32
	body := slices.Clone(shared)
	for i, level := range levels {
		offsets[i], lengths[i] = uint32(len(fields)+128+len(body)), uint32(len(level))
		body = append(append(body, level...), 0xee)
	}
	places := words(binary.LittleEndian, append(offsets[:], lengths[:]...)...)
	return slices.Concat(fields, places, body)
}

func blp1Fields(content, alphaBits, width, height uint32) []byte {
	return append([]byte("BLP1"), words(binary.LittleEndian, content, alphaBits, width, height, 4, 1)...)
}

func blp2Fields(encoding, alphaBits, pixels byte, width, height uint32) []byte {
	fields := append([]byte("BLP2\x01\x00\x00\x00"), encoding, alphaBits, pixels, 1)
	return append(fields, words(binary.LittleEndian, width, height)...)
}

// rampPalette has the blue i, the green 2 and the red 3 at index i, and no alpha.
var rampPalette = func() (palette []byte) {
	for i := range 256 {
		palette = append(palette, byte(i), 2, 3, 0)
	}
	return palette
}()

// flatJPEG returns the shared start and the rest of a JPEG of one block, whose four components are 136, 120, 128 and
// 144. The quantiser is 64, so a step of a DC coefficient is 8.
func flatJPEG(width, height byte) (shared, rest []byte) {
	start := "\xff\xd8\xff\xdb\x00\x43\x00" + strings.Repeat("\x40", 64) +
		"\xff\xc4\x00\x16\x00\x00\x03" + strings.Repeat("\x00", 14) + "\x00\x01\x02" + // DC sizes 0 to 2, in two bits
		"\xff\xc4\x00\x14\x10\x01" + strings.Repeat("\x00", 15) + "\x00" + // the end of a block, in one
		"\xff\xc0\x00\x14\x08"
	rest = append([]byte{0, height, 0, width}, "\x04\x00\x11\x00\x01\x11\x00\x02\x11\x00\x03\x11\x00"+
		"\xff\xda\x00\x0e\x04\x00\x00\x01\x00\x02\x00\x03\x00\x00\x3f\x00"...)
	rest = append(rest, 0b011_0_010_0, 0b00_0_1010_0, 0xff, 0xd9)
	return append(words(binary.LittleEndian, uint32(len(start))), start...), rest
}

// jpegBLP is 4x2. Its smaller levels repeat the largest, as some tools write them.
func jpegBLP(alphaBits uint32) []byte {
	shared, rest := flatJPEG(4, 2)
	return blpFile(blp1Fields(0, alphaBits, 4, 2), shared, rest, rest, rest)
}

var redBLP = blpFile(blp2Fields(2, 1, 0, 8, 4), rampPalette, bytes.Repeat(redBlock, 2), redBlock)

func TestTheAlphaOfAPaletteFollowsItsIndices(t *testing.T) {
	for bits, c := range map[byte]struct{ plane, want []byte }{
		0: {nil, bytes.Repeat([]byte{255}, 9)},
		1: {[]byte{0b1000_0110, 1}, []byte{0, 255, 255, 0, 0, 0, 0, 255, 255}},
		4: {[]byte{0x10, 0x32, 0x54, 0x76, 0x0f}, []byte{0, 17, 34, 51, 68, 85, 102, 119, 255}},
		8: {ascending(9), ascending(9)},
	} {
		for _, fields := range [][]byte{blp1Fields(1, uint32(bits), 3, 3), blp2Fields(1, bits, 8, 3, 3)} {
			data := blpFile(fields, rampPalette, append(ascending(9), c.plane...))
			opened := open(t, data)
			for i, alpha := range c.want {
				var got [1]formats.RGBA
				sample.Check(t, opened.Decode(got[:], texture.Surface{}, image.Rect(i%3, i/3, i%3+1, i/3+1)))
				if want := sample.Byte(3, 2, i, int(alpha)); got[0] != want {
					t.Errorf("%s with %d bits: texel %d is %v, want %v", fields[:4], bits, i, got[0], want)
				}
			}
			savesUnchanged(t, data)
			opened.Meta.Rewrite = true
			anew := write(t, file.BLP, opened, file.Options{})
			if !bytes.HasSuffix(anew, append(ascending(9), c.plane...)) {
				t.Errorf("%d bits are written as % x", bits, anew[len(anew)-18:])
			}
		}
	}
}

func TestBLP2HasTheFormatsOfAGPU(t *testing.T) {
	const black, alpha = "\x00\x00\x00\xf8\xff\xff\xff\xff", "\x02\x00\x00\x00\x00\x00\x00\x00"
	for _, c := range []struct {
		encoding, alphaBits, pixels byte
		texel                       string
		want                        formats.RGBA8
	}{
		{2, 0, 0, black, formats.RGBA8{0, 0, 0, 255}},
		{2, 1, 0, black, formats.RGBA8{}},
		{2, 8, 1, alpha + string(redBlock), formats.RGBA8{255, 0, 0, 0x22}},
		{2, 8, 7, alpha + string(redBlock), formats.RGBA8{255, 0, 0, 2}},
		{2, 0, 11, alpha + alpha, formats.RGBA8{2, 2, 0, 255}},
		{3, 8, 2, "\x01\x02\x03\x04", formats.RGBA8{3, 2, 1, 4}},
	} {
		data := blpFile(blp2Fields(c.encoding, c.alphaBits, c.pixels, 1, 1), rampPalette, []byte(c.texel))
		opened := open(t, data)
		if got := sample.Bytes8(t, opened, texture.Surface{})[0]; got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
		savesUnchanged(t, data)
		opened.Meta.Origin = nil
		if anew := write(t, file.BLP, opened, file.Options{}); !bytes.Equal(anew[:11], data[:11]) {
			t.Errorf("%+v is written as % x", c, anew[:12])
		}
	}
}

func TestABLPsJPEGIsBlueGreenRedAndAlpha(t *testing.T) {
	for alphaBits, alpha := range map[uint32]uint8{0: 255, 8: 144} {
		opened := open(t, jpegBLP(alphaBits))
		want := formats.RGBA8{128, 120, 136, alpha}
		for level, count := range []int{8, 2, 1} {
			got := sample.Bytes8(t, opened, sample.Level(level))
			if !slices.Equal(got, slices.Repeat([]formats.RGBA8{want}, count)) {
				t.Errorf("level %d is %v, want %v", level, got, want)
			}
		}
		savesUnchanged(t, jpegBLP(alphaBits))

		edited := painted(t, opened, 0, image.Rect(0, 0, 1, 1), formats.RGBA8{1, 2, 3, 255})
		data, notes := writeNoting(t, file.BLP, edited, file.Options{})
		miss := worst(seen(t, open(t, data)), seen(t, edited))
		if string(data[:5]) != "BLP1\x01" || miss > 0 || !hasNote(notes, "blp-jpeg") {
			t.Errorf("an edit gives %q with the notes %v", data[:8], notes)
		}
	}
}

func TestAMalformedBLPIsRefused(t *testing.T) {
	jpeg, indexed := jpegBLP(8), blpFile(blp2Fields(1, 8, 8, 2, 2), rampPalette, ascending(8))
	huge := patched(patched(jpeg, blpWidthAt, 32768), blpWidthAt+4, 32768)
	deep := bytes.Replace(jpeg, []byte("\x14\x08"), []byte("\x14\x0c"), 1)
	corrupt, unsupported := texture.ErrCorrupt, texture.ErrUnsupported
	wantRefusals(t, map[string]badFile{
		"a header cut short":           {redBLP[:100], corrupt, "ends at byte 100"},
		"a palette cut short":          {indexed[:500], corrupt, "ends at byte 500"},
		"texels cut short":             {indexed[:len(indexed)-2], corrupt, "end of the file"},
		"the beta's version":           {append([]byte("BLP0"), jpeg[4:]...), unsupported, "BLP0"},
		"an unknown content":           {patched(redBLP, 4, 2), corrupt, "content type is 2"},
		"an unknown encoding":          {patched(redBLP, 8, 9), corrupt, "encoding is 9"},
		"an unknown DXT":               {patched(redBLP, 8, 0x050802), unsupported, "type 5"},
		"no width":                     {patched(redBLP, blpWidthAt, 0), corrupt, "width is 0"},
		"too wide":                     {patched(redBLP, blpWidthAt, 1<<30), texture.ErrTooLarge, "width"},
		"larger than its bytes":        {patched(redBLP, blpWidthAt, 32768), corrupt, "needs 65536 bytes"},
		"texels in the header":         {patched(redBLP, blpOffsetsAt, 4), corrupt, "bytes at 4"},
		"texels past the end":          {patched(redBLP, blpOffsetsAt, 0xffffffff), corrupt, "end of the file"},
		"a JPEG header past the end":   {patched(jpeg, blpJPEGAt, 1<<31), corrupt, "JPEG header"},
		"no JPEG":                      {patched(jpeg, blpJPEGAt+4, 0), corrupt, "JPEG"},
		"larger than its JPEG's bytes": {huge, corrupt, "too few"},
		"a JPEG of 12 bits":            {deep, unsupported, "precision"},
	})
}

func TestAJPEGIsDecodedWithinTheBudget(t *testing.T) {
	opened := open(t, jpegBLP(8))
	texture.SetMemoryBudget(100)
	defer texture.SetMemoryBudget(0)
	if _, err := opened.Image(texture.Surface{}); !errors.Is(err, texture.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestABLPKeepsItsSoundLevels(t *testing.T) {
	for id, data := range map[texture.NoteID][]byte{
		"blp-cut-short": redBLP[:len(redBLP)-2],
		"blp-level":     patched(redBLP, blpLengthsAt+4, 4),
	} {
		if opened := open(t, data); opened.Desc().Levels != 1 || !hasNote(opened.Meta.Notes, id) {
			t.Errorf("%s: %d levels and the notes %v", id, opened.Desc().Levels, opened.Meta.Notes)
		}
		savesUnchanged(t, data)
	}
	tooMany := blpFile(blp2Fields(2, 1, 0, 1, 1), rampPalette, redBlock, redBlock, redBlock)
	savesUnchanged(t, tooMany)
}

func TestAnEditOfABLPChangesOnlyItsTexels(t *testing.T) {
	const topAt = 148 + 1024
	saved := write(t, file.BLP, painted(t, open(t, redBLP), 0, image.Rect(4, 0, 8, 4), formats.RGBA8{}), file.Options{})
	if at := differences(t, redBLP, saved); at[0] < topAt+8 || at[len(at)-1] >= topAt+16 {
		t.Errorf("the bytes %v changed", at)
	}
	indexed := blpFile(blp2Fields(1, 4, 8, 2, 2), rampPalette, []byte{0, 1, 2, 3, 0x21, 0x43})
	for alpha, rounded := range map[uint8]bool{0x99: false, 0x9c: true} {
		edited := painted(t, open(t, indexed), 0, image.Rect(1, 0, 2, 1), formats.RGBA8{3, 2, 77, alpha})
		saved, notes := writeNoting(t, file.BLP, edited, file.Options{})
		want := slices.Concat(indexed[:topAt], []byte{0, 77, 2, 3, 0x91, 0x43, 0xee})
		if !bytes.Equal(saved, want) || hasNote(notes, "blp-alpha") != rounded {
			t.Errorf("alpha %d gives % x and %v", alpha, saved[topAt:], notes)
		}
	}
	shared := patched(redBLP, blpOffsetsAt+4, topAt)
	edited := painted(t, open(t, shared), 1, image.Rect(0, 0, 4, 2), formats.RGBA8{})
	if !bytes.Equal(sample.Stored(t, through(t, edited, file.BLP)), sample.Stored(t, edited)) {
		t.Error("an edit reaches another level that shares its bytes")
	}
}

// gradient has 4096 colours, or 256 at a size of 16.
func gradient(t *testing.T, size int, alpha func(x int) int) *texture.Texture {
	d := sample.Flat(formats.R8G8B8A8Unorm, size, size)
	return sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(x*256/size, y*256/size, 90, alpha(x))
	})
}

func TestBLP1GetsAPaletteOfThePicturesColours(t *testing.T) {
	for size, tolerance := range map[int]float64{16: 0, 64: 12.0 / 255} {
		fading := gradient(t, size, func(x int) int { return 255 - x })
		made := converted(t, fading, convert.Options{Levels: convert.FullChain})
		data, notes := writeNoting(t, file.BLP, made, file.Options{BLPVersion: blp.Version1})
		top := size * size
		if miss := worst(seen(t, open(t, data))[:top], seen(t, made)[:top]); miss > tolerance {
			t.Errorf("%d colours are off by %g", top, miss)
		}
		if hasNote(notes, "convert-palette") != (tolerance > 0) {
			t.Errorf("%d colours have the notes %v", top, notes)
		}
	}
	refused(t, file.BLP, sample.Noise(t, sample.Cube(formats.BC1Unorm, 4, 1), seeded(1)), file.Options{}, "no cube")
}

func TestRandomTexturesGoThroughBLP(t *testing.T) {
	r := seeded(16)
	for _, f := range formats.All() {
		d := sample.Flat(f, 1+r.IntN(20), 1+r.IntN(20))
		d.Levels = 1 + r.IntN(d.FullChain())
		made := sample.Noise(t, d, r)
		var out bytes.Buffer
		if _, err := file.Write(t.Context(), &out, file.BLP, made, file.Options{}); err != nil {
			if !errors.Is(err, texture.ErrUnsupported) || file.BLP.Holds(f) {
				t.Errorf("%+v: %v", d, err)
			}
			continue
		}
		checkSame(t, file.BLP, made, open(t, out.Bytes()))
		savesUnchanged(t, out.Bytes())
	}
}

func TestPillowAndWeReadEachOthersBLPs(t *testing.T) {
	python, folder := testenv.Pillow.Command(t), t.TempDir()
	opaque, soft := gradient(t, 16, func(int) int { return 255 }), gradient(t, 16, func(x int) int { return 17 * x })
	as := func(of *texture.Texture, f formats.Format) []byte {
		made := converted(t, of, convert.Options{Format: f, Levels: convert.FullChain})
		return write(t, file.BLP, made, file.Options{})
	}
	blp1 := write(t, file.BLP, opaque, file.Options{BLPVersion: blp.Version1})
	softBLP1 := open(t, write(t, file.BLP, soft, file.Options{BLPVersion: blp.Version1}))
	ours := map[string][]byte{
		"dxt1": as(opaque, formats.BC1Unorm), "opaque": as(opaque, formats.BC1RGBUnorm),
		"dxt3": as(soft, formats.BC2Unorm), "dxt5": as(soft, formats.BC3Unorm),
		"blp1": blp1, "palette": write(t, file.BLP, softBLP1, file.Options{BLPVersion: blp.Version2}),
	}
	for name, data := range ours {
		sample.Check(t, os.WriteFile(filepath.Join(folder, name+".blp"), data, 0o644))
	}
	command := exec.CommandContext(t.Context(), python, "-c", `
import glob
from PIL import Image
for name in glob.glob("*.blp"):
    Image.open(name).convert("RGBA").save(name[:-3] + "png")
indexed = Image.open("blp1.png").convert("RGB").quantize(256)
indexed.putpalette(indexed.getpalette("RGB") + [0] * (768 - len(indexed.getpalette("RGB"))))
for version in "BLP1", "BLP2":
    indexed.save(version + "-theirs.blp", blp_version=version)
    indexed.convert("RGBA").save(version + "-theirs.png")
`)
	command.Dir = folder
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*.blp"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		picture, pictureErr := os.ReadFile(strings.TrimSuffix(path, "blp") + "png")
		sample.Check(t, errors.Join(err, pictureErr))
		var tolerance float64
		if open(t, data).Desc().Format.Class() == formats.Compressed {
			tolerance = 8.1 / 255 // Pillow widens five bits with zeros
		}
		if miss := worst(seen(t, open(t, data))[:16*16], seen(t, open(t, picture))); miss > tolerance {
			t.Errorf("%s differs from Pillow's by %g", filepath.Base(path), miss)
		}
	}
}

func FuzzBLP(f *testing.F) {
	fuzzGame(f, file.BLP, redBLP, jpegBLP(8), blpFile(blp1Fields(1, 1, 3, 3), rampPalette, ascending(11), ascending(2)))
}
