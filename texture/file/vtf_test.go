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
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
)

// Places in a VTF's header, and some of its numbers, from Valve's description.
const (
	vtfMinorAt, vtfSizeAt, vtfWidthAt, vtfFlagsAt, vtfFramesAt = 8, 12, 16, 20, 24
	vtfLightAt, vtfFormatAt, vtfThumbnailAt, vtfResourcesAt    = 32, 52, 57, 68

	vtfRGBA, vtfI8, vtfBlueScreen, vtfARGB, vtfDXT1, vtfDXT5 = 0, 5, 9, 11, 13, 15
)

// vtfFile builds a file from that description. From 7.3 on it has a CRC, and key values after its images.
type vtfFile struct {
	minor, format, flags                     uint32
	width, height, depth, frames, firstFrame uint16
	levels                                   uint8
	thumbnail                                []byte // one block of DXT1, or nil
	images                                   []byte
}

const vtfKeyValues = "\x05\x00\x00\x00a \"b\""

func (f vtfFile) bytes() []byte {
	le := binary.LittleEndian
	h := make([]byte, 80)
	copy(h, "VTF\x00\x07")
	le.PutUint32(h[vtfMinorAt:], f.minor)
	le.PutUint16(h[vtfWidthAt:], f.width)
	le.PutUint16(h[vtfWidthAt+2:], f.height)
	le.PutUint32(h[vtfFlagsAt:], f.flags)
	le.PutUint16(h[vtfFramesAt:], max(f.frames, 1))
	le.PutUint16(h[vtfFramesAt+2:], f.firstFrame)
	le.PutUint32(h[48:], math.Float32bits(1))
	le.PutUint32(h[vtfFormatAt:], f.format)
	h[56] = max(f.levels, 1)
	copy(h[vtfThumbnailAt:], "\xff\xff\xff\xff")
	if f.thumbnail != nil {
		copy(h[vtfThumbnailAt:], []byte{vtfDXT1, 0, 0, 0, 4, 4})
	}
	le.PutUint16(h[63:], f.depth)
	var tail string
	if f.minor < 2 {
		h = h[:64]
	} else if f.minor > 2 {
		const size = 80 + 4*8
		imagesAt := uint32(size + len(f.thumbnail))
		h[vtfResourcesAt] = 4
		h = append(h, words(le, 0x01, size, 0x30, imagesAt)...)
		h = append(h, words(le, 0x02435243, 0xfeed, 0x44564b, imagesAt+uint32(len(f.images)))...)
		tail = vtfKeyValues
	}
	le.PutUint32(h[vtfSizeAt:], uint32(len(h)))
	return slices.Concat(h, f.thumbnail, f.images, []byte(tail))
}

func TestVTFFormatsHaveTheirChannelsInTheOrderOfTheirNames(t *testing.T) {
	const one, half = "\x00\x00\x80\x3f", "\x00\x00\x00\x3f"
	for code, c := range map[uint32]struct {
		texel string
		want  formats.RGBA8
	}{
		0: {"\x01\x02\x03\x04", formats.RGBA8{1, 2, 3, 4}}, 1: {"\x01\x02\x03\x04", formats.RGBA8{4, 3, 2, 1}},
		2: {"\x01\x02\x03", formats.RGBA8{1, 2, 3, 255}}, 3: {"\x01\x02\x03", formats.RGBA8{3, 2, 1, 255}},
		4: {"\x1f\x00", formats.RGBA8{255, 0, 0, 255}}, 17: {"\x1f\x00", formats.RGBA8{0, 0, 255, 255}},
		5: {"\x07", formats.RGBA8{7, 7, 7, 255}}, 6: {"\x07\x09", formats.RGBA8{7, 7, 7, 9}},
		8: {"\x09", formats.RGBA8{0, 0, 0, 9}}, 16: {"\x01\x02\x03\x04", formats.RGBA8{3, 2, 1, 255}},
		9: {"\xff\x00\x00", formats.RGBA8{255, 0, 0, 255}}, 10: {"\xff\x00\x00", formats.RGBA8{}},
		11: {"\x01\x02\x03\x04", formats.RGBA8{2, 3, 4, 1}}, 12: {"\x01\x02\x03\x04", formats.RGBA8{3, 2, 1, 4}},
		18: {"\x00\x7c", formats.RGBA8{255, 0, 0, 255}}, 21: {"\x00\x7c", formats.RGBA8{255, 0, 0, 0}},
		19: {"\x21\x43", formats.RGBA8{0x33, 0x22, 0x11, 0x44}}, 22: {"\x7f\x81", formats.RGBA8{255, 0, 0, 255}},
		23: {"\x81\x7f\x00\x7f", formats.RGBA8{0, 255, 0, 255}},
		26: {"\x7f\x00\x09\x00", formats.RGBA8{255, 0, 9, 255}},
		24: {"\x00\x3c\x00\x38\x00\x00\x00\x3c", formats.RGBA8{255, 128, 0, 255}},
		25: {"\x01\x01\x02\x02\x03\x03\x04\x04", formats.RGBA8{1, 2, 3, 4}},
		27: {half, formats.RGBA8{128, 0, 0, 255}}, 28: {half + one + half, formats.RGBA8{128, 255, 128, 255}},
		29: {one + half + one + half, formats.RGBA8{255, 128, 255, 128}},
		13: {"\x00\xf8\x00\x00\x00\x00\x00\x00", formats.RGBA8{255, 0, 0, 255}},
		20: {"\x00\x00\x00\xf8\xff\xff\xff\xff", formats.RGBA8{}},
		14: {"\x02\x00\x00\x00\x00\x00\x00\x00\x00\xf8\x00\x00\x00\x00\x00\x00", formats.RGBA8{255, 0, 0, 0x22}},
		15: {"\x02\x00\x00\x00\x00\x00\x00\x00\x00\xf8\x00\x00\x00\x00\x00\x00", formats.RGBA8{255, 0, 0, 2}},
		35: {"\x09\x00\x00\x00\x00\x00\x00\x00", formats.RGBA8{9, 0, 0, 255}},
		38: {"\x09\x00\x00\x00\x00\x00\x00\x00", formats.RGBA8{9, 0, 0, 255}},
	} {
		for minor := range uint32(6) {
			data := vtfFile{minor: minor, format: code, width: 1, height: 1, images: []byte(c.texel)}.bytes()
			if got := sample.Bytes8(t, open(t, data), texture.Surface{})[0]; got != c.want {
				t.Errorf("format %d of 7.%d gives %v, want %v", code, minor, got, c.want)
			}
			savesUnchanged(t, data)
		}
	}
}

func TestAVTFRunsFromTheSmallestLevelThroughFramesFacesAndSlices(t *testing.T) {
	const cube = uint32(vtf.EnvMap)
	for name, c := range map[string]struct {
		vtfFile
		faces, slices int
	}{
		"frames":                 {vtfFile{minor: 1}, 1, 1},
		"volume":                 {vtfFile{minor: 2, depth: 2}, 1, 2},
		"cube of 7.0":            {vtfFile{minor: 0, flags: cube}, 6, 1},
		"sphere map":             {vtfFile{minor: 4, flags: cube}, 7, 1},
		"marked as without one":  {vtfFile{minor: 2, flags: cube, firstFrame: 0xffff}, 6, 1},
		"without one, unmarked":  {vtfFile{minor: 3, flags: cube}, 6, 1},
		"cube of 7.5":            {vtfFile{minor: 5, flags: cube}, 6, 1},
		"7.5 with one, unmarked": {vtfFile{minor: 5, flags: cube}, 7, 1},
	} {
		t.Run(name, func(t *testing.T) {
			c.format, c.width, c.height, c.levels, c.frames = vtfI8, 2, 2, 2, 3
			c.images = ascending(3 * c.faces * (1 + 4*c.slices))
			opened := open(t, c.bytes())
			d := opened.Desc()
			if d.Layers != 3 || d.Levels != 2 || d.Depth != c.slices || d.Faces() != min(c.faces, 6) {
				t.Fatalf("it is %+v", d)
			}
			for s := range d.Surfaces() {
				want := s.Layer*c.faces + int(s.Face)
				if s.Level == 0 {
					want = 3*c.faces + 4*(want*c.slices+s.Slice)
				}
				if got := sample.Bytes8(t, opened, s)[0][0]; int(got) != want {
					t.Errorf("%+v starts at %d, want %d", s, got, want)
				}
			}
			savesUnchanged(t, c.bytes())
		})
	}
}

var (
	// redVTF is 8x8 of DXT1 with two levels, and its texels start at redTopAt.
	redBlock = []byte("\x00\xf8\x00\x00\x00\x00\x00\x00")
	redVTF   = vtfFile{
		minor: 4, format: vtfDXT1, flags: uint32(vtf.ClampS) | 1<<20, width: 8, height: 8, levels: 2,
		thumbnail: redBlock, images: bytes.Repeat(redBlock, 5),
	}.bytes()
)

const redThumbnailAt, redTopAt = 112, 128

func TestAMalformedVTFIsRefused(t *testing.T) {
	old := vtfFile{minor: 2, format: vtfI8, width: 1, height: 1, thumbnail: redBlock, images: []byte{1}}.bytes()
	cube := patched(redVTF, vtfFlagsAt, uint32(vtf.EnvMap))
	corrupt, unsupported := texture.ErrCorrupt, texture.ErrUnsupported
	wantRefusals(t, map[string]badFile{
		"a header cut short":    {redVTF[:40], corrupt, "ends at byte 40"},
		"images cut short":      {redVTF[:redTopAt+31], corrupt, "needs 40 bytes"},
		"a newer version":       {patched(redVTF, vtfMinorAt, 6), unsupported, "version 7.6"},
		"a console's file":      {append([]byte("VTFX"), redVTF[4:]...), unsupported, "console"},
		"a header too small":    {patched(redVTF, vtfSizeAt, 16), corrupt, "size as 16"},
		"a header past the end": {patched(redVTF, vtfSizeAt, 1<<31), corrupt, "size as"},
		"no width":              {patched(redVTF, vtfWidthAt, 8<<16), corrupt, "width is 0"},
		"too wide":              {patched(redVTF, vtfWidthAt, 0xffffffff), texture.ErrTooLarge, "65535"},
		"larger than its bytes": {patched(redVTF, vtfWidthAt, 0x80008000), corrupt, "32768x32768"},
		"too many frames":       {patched(redVTF, vtfFramesAt, 5000), texture.ErrTooLarge, "5000"},
		"a cube that is oblong": {patched(cube, vtfWidthAt, 4<<16|8), corrupt, "square"},
		"an unknown format":     {patched(redVTF, vtfFormatAt, 200), unsupported, "format 200"},
		"an unknown thumbnail":  {patched(old, vtfThumbnailAt, 200), corrupt, "thumbnail"},
		"too many resources":    {patched(redVTF, vtfResourcesAt, 1<<30), corrupt, "limit is 32"},
		"no images":             {patched(redVTF, vtfResourcesAt, 1), corrupt, "is the images"},
		"images past the end":   {patched(redVTF, 92, 1<<31), corrupt, "there are 0"},
		"images in the header":  {patched(redVTF, 92, 8), corrupt, "is the images"},
		"a resource among them": {patched(redVTF, 108, redTopAt+4), corrupt, "needs 40 bytes"},
	})
}

func TestAFlawedVTFOpensWithANoteAndCanBeMended(t *testing.T) {
	tooMany := vtfFile{minor: 2, format: vtfI8, width: 1, height: 1, levels: 3, images: []byte{1, 2, 3}}.bytes()
	for id, data := range map[texture.NoteID][]byte{
		"vtf-level-count": tooMany,
		"vtf-frame-count": patched(redVTF, vtfFramesAt, 0),
		"vtf-trailing":    append(slices.Clone(redVTF), "more"...),
		"vtf-resource":    redVTF[:len(redVTF)-1],
		"vtf-thumbnail":   patched(redVTF, 84, 1<<20),
	} {
		opened := open(t, data)
		if !hasNote(opened.Meta.Notes, id) {
			t.Errorf("%s is not among %v", id, opened.Meta.Notes)
		}
		savesUnchanged(t, data)
		opened.Meta.Rewrite = true
		mended := through(t, opened, file.VTF)
		if hasNote(mended.Meta.Notes, id) || !bytes.Equal(sample.Stored(t, mended), sample.Stored(t, opened)) {
			t.Errorf("mending %s leaves %v", id, mended.Meta.Notes)
		}
	}
}

func vtfReflectivity(data []byte) (light formats.RGBA) {
	for c := range 3 {
		light[c] = math.Float32frombits(wordAt(data, vtfLightAt+4*c))
	}
	return light
}

func TestAnEditOfAVTFChangesItsBlocksTheThumbnailAndTheReflectivity(t *testing.T) {
	blue, lastBlock := formats.RGBA8{0, 0, 255, 255}, image.Rect(4, 4, 8, 8)
	saved := write(t, file.VTF, painted(t, open(t, redVTF), 0, lastBlock, blue), file.Options{})
	for _, at := range differences(t, redVTF, saved) {
		if at/8 != redThumbnailAt/8 && at/8 != redTopAt/8+3 && (at < vtfLightAt || at >= vtfLightAt+12) {
			t.Errorf("byte %d changed", at)
		}
	}
	if got := vtfReflectivity(saved); got != (formats.RGBA{0.75, 0, 0.25}) {
		t.Errorf("the reflectivity is %v", got)
	}
	thumbnail := vtfFile{format: vtfDXT1, width: 4, height: 4, images: saved[redThumbnailAt:][:8]}.bytes()
	if got := sample.Bytes8(t, open(t, thumbnail), texture.Surface{}); got[15] != blue || got[0][0] != 255 {
		t.Errorf("the thumbnail is %v", got)
	}

	saved = write(t, file.VTF, painted(t, open(t, redVTF), 1, image.Rect(0, 0, 4, 4), blue), file.Options{})
	if at := differences(t, redVTF, saved); at[0] < redTopAt-8 || at[len(at)-1] >= redTopAt {
		t.Errorf("an edit of level 1 changes %v", at)
	}
	saved = write(t, file.VTF, painted(t, open(t, redVTF), 0, lastBlock, formats.RGBA8{}), file.Options{})
	if got := wordAt(saved, vtfFlagsAt) ^ wordAt(redVTF, vtfFlagsAt); vtf.Flags(got) != vtf.OneBitAlpha {
		t.Errorf("the first hole changes the flags %v", vtf.Flags(got))
	}
}

func TestBlueScreenIsAlphaThatIsRounded(t *testing.T) {
	data := vtfFile{format: vtfBlueScreen, width: 3, height: 1, images: []byte("\x00\x00\xffabcdef")}.bytes()
	for _, c := range []struct {
		paint formats.RGBA8
		want  string
		noted bool
	}{
		{formats.RGBA8{1, 2, 3, 255}, "\x01\x02\x03", false},
		{formats.RGBA8{}, "\x00\x00\xff", false},
		{formats.RGBA8{1, 2, 3, 100}, "\x00\x00\xff", true},
		{formats.RGBA8{0, 0, 255, 255}, "\x00\x00\xfe", true},
	} {
		edited := painted(t, open(t, data), 0, image.Rect(1, 0, 2, 1), c.paint)
		saved, notes := writeNoting(t, file.VTF, edited, file.Options{})
		got := string(saved[64:])
		if got != "\x00\x00\xff"+c.want+"def" || hasNote(notes, "vtf-blue-screen") != c.noted {
			t.Errorf("%v gives %q and %v", c.paint, got, notes)
		}
	}
}

func TestTheThumbnailTellsTheOrderOfARGB(t *testing.T) {
	for _, red := range []string{"\xff\xff\x00\x00", "\x00\x00\xff\xff"} { // as specified, and as VTFEdit writes it
		data := vtfFile{format: vtfARGB, width: 1, height: 1, thumbnail: redBlock, images: []byte(red)}.bytes()
		if got := sample.Bytes8(t, open(t, data), texture.Surface{})[0]; got != (formats.RGBA8{255, 0, 0, 255}) {
			t.Errorf("%q gives %v", red, got)
		}
	}
}

func TestAFlagChangesOnlyItsBit(t *testing.T) {
	for _, data := range [][]byte{redVTF, patched(redVTF, vtfMinorAt, 5), patched(redVTF, vtfFlagsAt, 0x0ffb3fff)} {
		opened, was := open(t, data), vtf.Flags(wordAt(data, vtfFlagsAt))
		for bit := vtf.Flags(1); bit != 0; bit <<= 1 {
			want := (was ^ bit) &^ vtf.EnvMap
			flagged, err := vtf.WithFlags(opened, was^bit)
			sample.Check(t, err)
			change, err := vtf.ParseFlagChange(vtf.FlagChange{Off: bit & was, On: bit &^ was}.String())
			sample.Check(t, err)
			for _, saved := range [][]byte{
				write(t, file.VTF, flagged, file.Options{}), write(t, file.VTF, opened, file.Options{VTFFlags: change}),
			} {
				if !bytes.Equal(saved, patched(data, vtfFlagsAt, uint32(want))) {
					t.Errorf("%v gives the flags %v", bit, vtf.Flags(wordAt(saved, vtfFlagsAt)))
				}
			}
		}
	}
}

func TestSpellingsOfFlags(t *testing.T) {
	for text, want := range map[string]vtf.FlagChange{
		"":                           {},
		"CLAMPS, -no_lod|0x100000":   {On: 0x100004, Off: 0x200},
		"normal,none,+pointsample":   {On: 1, Off: math.MaxUint32},
		"TEXTUREFLAGS_SSBUMP border": {On: 0x28000000},
	} {
		got, err := vtf.ParseFlagChange(text)
		again, _ := vtf.ParseFlagChange(got.String())
		if got != want || again != want || err != nil {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"clamp", "0x100000000", "-"} {
		if _, err := vtf.ParseFlagChange(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestFlagsAreMarksOfTheTexture(t *testing.T) {
	for _, c := range []struct {
		minor        uint32
		flags        vtf.Flags
		srgb, normal bool
	}{
		{3, vtf.SRGB, false, false},
		{4, vtf.SRGB, true, false},
		{5, vtf.SRGB, false, false},
		{5, vtf.PreSRGB, true, false},
		{4, vtf.Normal, false, true},
		{4, vtf.Normal | vtf.SSBump, false, false},
	} {
		opened := open(t, patched(patched(redVTF, vtfMinorAt, c.minor), vtfFlagsAt, uint32(c.flags)))
		if opened.Desc().Format.SRGB() != c.srgb || opened.Meta.NormalMap != c.normal {
			t.Errorf("%v in 7.%d gives %v and the mark %v",
				c.flags, c.minor, opened.Desc().Format, opened.Meta.NormalMap)
		}
	}
	srgb := open(t, patched(redVTF, vtfFlagsAt, uint32(vtf.SRGB)))
	for format, want := range map[formats.Format]vtf.Flags{
		formats.BC1SRGB: vtf.PreSRGB, formats.BC3Unorm: vtf.PreSRGB | vtf.EightBitAlpha, formats.BC1Unorm: 0,
	} {
		made := converted(t, srgb, convert.Options{Format: format})
		saved := write(t, file.VTF, made, file.Options{VTFVersion: vtf.Version75})
		if got := vtf.Flags(wordAt(saved, vtfFlagsAt)); got != want {
			t.Errorf("%v has the flags %v, want %v", format, got, want)
		}
	}
}

func TestANewVTFHasTheHeaderThatSourceExpects(t *testing.T) {
	made := sample.Solid(t, sample.Flat(formats.BC3Unorm, 64, 32), sample.Byte(255, 0, 132, 100))
	data, notes := writeNoting(t, file.VTF, made, file.Options{Purpose: mip.Normal})
	want := vtfFile{minor: 2, format: vtfDXT5, flags: 0x2380, width: 64, height: 32, depth: 1}.bytes()
	copy(want[vtfThumbnailAt:], []byte{vtfDXT1, 0, 0, 0, 16, 8})
	copy(want[vtfLightAt:], data[vtfLightAt:][:12])
	if !bytes.Equal(data[:80], want) || !bytes.Equal(data[80+16*8/2:], sample.Stored(t, made)) || notes != nil {
		t.Errorf("the header is\n% x, want\n% x; the notes are %v", data[:80], want, notes)
	}
	light := []formats.RGBA{{1, 0, float32(math.Pow(132.0/255, 2.2))}}
	if got := vtfReflectivity(data); worst([]formats.RGBA{got}, light) > 0.01 {
		t.Errorf("the reflectivity is %v, want %v", got, light)
	}
	odd := sample.Solid(t, sample.Flat(formats.BC1Unorm, 12, 8), formats.RGBA{})
	data, notes = writeNoting(t, file.VTF, odd, file.Options{})
	if !hasNote(notes, "vtf-size") || data[21] != 0x13 {
		t.Errorf("clear DXT1 of 12x8 has the flags %#x and the notes %v", wordAt(data, vtfFlagsAt), notes)
	}
}

func TestANewCubeGetsItsSphereMap(t *testing.T) {
	const size = 16
	cube := sample.Draw(t, sample.Cube(formats.L8, size, 1), func(s texture.Surface, _, _ int) formats.RGBA {
		return sample.Byte(int(s.Face), int(s.Face), int(s.Face), 255)
	})
	data := write(t, file.VTF, cube, file.Options{})
	sphere := data[len(data)-size*size:]
	for at, want := range map[image.Point]texture.Face{ // as in the cubes that Valve's compiler makes
		{8, 8}: texture.PositiveZ, {13, 8}: texture.PositiveX, {2, 8}: texture.NegativeX,
		{8, 2}: texture.PositiveY, {8, 13}: texture.NegativeY, {0, 0}: texture.NegativeZ,
	} {
		if got := texture.Face(sphere[at.Y*size+at.X]); got != want {
			t.Errorf("%v shows %v, want %v", at, got, want)
		}
	}
	data[len(data)-1] = 99
	grown := write(t, file.VTF, converted(t, open(t, data), convert.Options{Levels: 2}), file.Options{})
	if !bytes.HasSuffix(grown, sphere) {
		t.Error("new levels replace the file's own sphere map")
	}
	_, notes := writeNoting(t, file.VTF, open(t, data), file.Options{VTFVersion: vtf.Version75})
	if !hasNote(notes, "vtf-sphere-map-lost") {
		t.Errorf("7.5 has the notes %v", notes)
	}
}

func TestNewLevelsKeepWhatElseAVTFHolds(t *testing.T) {
	data := append(patched(redVTF, vtfLightAt, math.Float32bits(0.125)), "more"...)
	grown := converted(t, open(t, data), convert.Options{Levels: convert.FullChain})
	saved, notes := writeNoting(t, file.VTF, grown, file.Options{})
	keyValuesAt := wordAt(saved, 80+3*8+4) // the last entry, by its tag
	sameHeader := bytes.Equal(saved[:vtfFormatAt], data[:vtfFormatAt])
	hasKeyValues := bytes.HasPrefix(saved[keyValuesAt:], []byte(vtfKeyValues))
	hasCRC := bytes.Contains(saved, []byte("CRC\x02\xed\xfe"))
	if notes != nil || !sameHeader || !hasKeyValues || !hasCRC || !bytes.HasSuffix(saved, []byte("more")) {
		t.Errorf("it became %q, with the notes %v", saved, notes)
	}
	_, notes = writeNoting(t, file.VTF, grown, file.Options{VTFVersion: vtf.Version72})
	if !hasNote(notes, "vtf-resources-lost") {
		t.Errorf("7.2 has the notes %v", notes)
	}
}

func TestAnotherContainerNamesWhatOnlyAVTFHolds(t *testing.T) {
	plain := through(t, sample.Solid(t, sample.Flat(formats.B8G8R8A8Unorm, 4, 4), formats.RGBA{1, 0, 0, 1}), file.VTF)
	for _, c := range []file.Container{file.DDS, file.KTX2, file.BLP, file.PNG} {
		data, notes := writeNoting(t, c, open(t, redVTF), file.Options{})
		for _, words := range []string{"clamp-s, 0x100000", "CRC, key values"} {
			if !slices.ContainsFunc(notes, func(n texture.Note) bool { return strings.Contains(n.Text, words) }) {
				t.Errorf("%v does not name %s: %v", c, words, notes)
			}
		}
		_, notes = writeNoting(t, c, plain, file.Options{})
		if notes != nil || bytes.Contains(data, []byte("VTF")) {
			t.Errorf("%v has the flags, or without any the notes %v", c, notes)
		}
	}
}

func TestRandomTexturesGoThroughVTF(t *testing.T) {
	r := seeded(15)
	for _, f := range formats.All() {
		made := sample.Noise(t, sample.Shape(f, r), r)
		version := vtf.Versions()[2+r.IntN(4)]
		var out bytes.Buffer
		if _, err := file.Write(t.Context(), &out, file.VTF, made, file.Options{VTFVersion: version}); err != nil {
			if !errors.Is(err, texture.ErrUnsupported) || file.VTF.Holds(f) {
				t.Errorf("%+v: %v", made.Desc(), err)
			}
			continue
		}
		back := open(t, out.Bytes())
		if worst(seen(t, back), seen(t, made)) > 0.51/255 && f.WithSRGB(false) != formats.BC1RGBUnorm {
			t.Errorf("%+v comes back from %v as other texels, in %+v", made.Desc(), version, back.Desc())
		}
		savesUnchanged(t, out.Bytes())
	}
	volume := sample.Flat(formats.L8, 2, 2)
	volume.Kind, volume.Depth = texture.KindVolume, 2
	refused(t, file.VTF, sample.Noise(t, volume, r), file.Options{VTFVersion: vtf.Version71}, "use 7.2")
}

func TestRealVTFsSaveUnchangedAndHaveOurReflectivity(t *testing.T) {
	folder := testenv.Shared(t, "real-files", "srctools")
	for _, name := range strings.Fields("sample_dxt1 sample_dxt1_onebitalpha sample_bgra8888 sample_uv88 hotspot") {
		data, err := os.ReadFile(filepath.Join(folder, name+".vtf"))
		sample.Check(t, err)
		savesUnchanged(t, data)
		if name != "sample_bgra8888" {
			continue
		}
		ours := vtfReflectivity(write(t, file.VTF, through(t, open(t, data), file.DDS), file.Options{}))
		if theirs := vtfReflectivity(data); worst([]formats.RGBA{ours}, []formats.RGBA{theirs}) > 0.001 {
			t.Errorf("the reflectivity is %v, and VTFEdit's %v", ours, theirs)
		}
	}
}

func FuzzVTF(f *testing.F) {
	keyed := vtfFile{minor: 1, format: vtfBlueScreen, width: 2, height: 1, images: ascending(6)}
	argb := vtfFile{minor: 5, format: vtfARGB, width: 1, height: 1, thumbnail: redBlock, images: ascending(4)}
	cube := vtfFile{minor: 3, format: vtfRGBA, flags: uint32(vtf.EnvMap), width: 1, height: 1, images: ascending(28)}
	fuzzGame(f, file.VTF, redVTF, keyed.bytes(), argb.bytes(), cube.bytes())
}
