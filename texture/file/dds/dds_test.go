package dds

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// The 32-bit words of a file, numbered as in Microsoft's description of the header.
const (
	wSize, wFlags, wHeight, wWidth, wPitch, wDepth, wLevels = 1, 2, 3, 4, 5, 6, 7
	wFormatSize, wFormatFlags, wFourCC, wBits, wRed         = 19, 20, 21, 22, 23
	wCaps2                                                  = 28
	wDXGI, wDimension, wMisc, wArraySize, wMisc2            = 32, 33, 34, 35, 36
)

type words map[int]uint32

// build returns an 8x8 DXT1 with four levels, changed by edits, and length bytes that count up.
func build(length int, edits ...words) []byte {
	head := [37]uint32{
		0: 0x20534444, wSize: 124, wFlags: 0x21007, wHeight: 8, wWidth: 8, wLevels: 4,
		wFormatSize: 32, wFormatFlags: 4, wFourCC: 0x31545844,
	}
	for _, edit := range edits {
		for word, value := range edit {
			head[word] = value
		}
	}
	file, _ := binary.Append(nil, binary.LittleEndian, head)
	if head[wFourCC] != 0x30315844 {
		file = file[:128]
	}
	for i := range length {
		file = append(file, byte(i))
	}
	return file
}

var (
	dx10 = words{wFourCC: 0x30315844, wDXGI: 71, wDimension: 3, wArraySize: 1}
	l8   = words{wFormatFlags: 0x20000, wFourCC: 0, wBits: 8, wRed: 0xff}
)

const chain = 32 + 8 + 8 + 8

func open(data []byte) (*texture.Texture, error) {
	return Read(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func written(t *texture.Texture, h Header) ([]byte, error) {
	var out bytes.Buffer
	err := Write(&out, t, Options{Header: h})
	return out.Bytes(), err
}

//nolint:lll // a table
var flaws = map[string]struct {
	file           []byte
	note           texture.NoteID
	kind           texture.Kind
	layers, levels int
	last           byte // the first byte of the last subresource
}{
	"none":                  {build(chain), "", texture.Kind2D, 1, 4, 48},
	"pitch 0":               {build(chain, words{wFlags: 0xa1007}), "dds-pitch", texture.Kind2D, 1, 4, 48},
	"nonsense pitch":        {build(chain, words{wPitch: 77}), "dds-pitch", texture.Kind2D, 1, 4, 48},
	"header size 24":        {build(chain, words{wSize: 24}), "dds-header-size", texture.Kind2D, 1, 4, 48},
	"format size 0":         {build(chain, words{wFormatSize: 0}), "dds-format-size", texture.Kind2D, 1, 4, 48},
	"FourCC without flag":   {build(chain, words{wFormatFlags: 0}), "dds-fourcc-flag", texture.Kind2D, 1, 4, 48},
	"levels without flag":   {build(chain, words{wFlags: 0x1007}), "dds-level-flag", texture.Kind2D, 1, 4, 48},
	"a level too many":      {build(chain, words{wLevels: 5}), "dds-level-count", texture.Kind2D, 1, 4, 48},
	"stored level too many": {build(6*(chain+8), words{wLevels: 5, wCaps2: 0xfe00}), "dds-level-count", texture.KindCube, 1, 4, (5*64 + 48) % 256},
	"level count 0":         {build(32, words{wLevels: 0}), "dds-level-count", texture.Kind2D, 1, 1, 0},
	"count 0, full chain":   {build(chain, words{wLevels: 0}), "dds-level-count", texture.Kind2D, 1, 4, 48},
	"cut inside a level":    {build(43), "dds-cut-short", texture.Kind2D, 1, 2, 32},
	"cube cut short":        {build(5*chain+40, words{wCaps2: 0xfe00}), "dds-cut-short", texture.KindCube, 1, 2, (5*chain + 32) % 256},
	"array cut short":       {build(2*chain+3, dx10, words{wArraySize: 4}), "dds-cut-short", texture.Kind2D, 2, 4, chain + 48},
	"trailing bytes":        {build(chain + 5), "dds-trailing", texture.Kind2D, 1, 4, 48},
	"padded rows":           {build(16, l8, words{wWidth: 3, wHeight: 3, wLevels: 2}), "dds-padded-rows", texture.Kind2D, 1, 2, 12},
	"two faces":             {build(2*chain, words{wCaps2: 0x8600}), "dds-partial-cube", texture.KindCube, 1, 4, chain + 48},
	"cube in caps2 only":    {build(6*chain, dx10, words{wCaps2: 0xfe00}), "dds-cube-mark", texture.KindCube, 1, 4, (5*chain + 48) % 256},
	"cube in miscFlag only": {build(6*chain, dx10, words{wMisc: 4}), "dds-cube-mark", texture.KindCube, 1, 4, (5*chain + 48) % 256},
	"array size of faces":   {build(6*chain, dx10, words{wMisc: 4, wCaps2: 0xfe00, wArraySize: 6}), "dds-array-size", texture.KindCube, 1, 4, (5*chain + 48) % 256},
	"array size 0":          {build(chain, dx10, words{wArraySize: 0}), "dds-array-size", texture.Kind2D, 1, 4, 48},
	"dimension 0":           {build(chain, dx10, words{wDimension: 0}), "dds-dimension", texture.Kind2D, 1, 4, 48},
	"volume without caps2":  {build(32+chain, words{wFlags: 0x821007, wDepth: 2}), "dds-volume-caps", texture.KindVolume, 1, 4, 80},
}

func TestFlawsAreNotedAndWrittenBackAsTheyWere(t *testing.T) {
	for name, c := range flaws {
		t.Run(name, func(t *testing.T) {
			tex := must(open(c.file))
			d := tex.Desc()
			var notes texture.NoteID
			for _, note := range tex.Meta.Notes {
				notes += note.ID
			}
			last := texture.Surface{Subresource: texture.Subresource{
				Layer: d.Layers - 1, Face: texture.Face(d.Faces() - 1), Level: d.Levels - 1,
			}}
			first := must(tex.Image(last)).Data[0]
			if notes != c.note || d.Kind != c.kind || d.Layers != c.layers || d.Levels != c.levels || first != c.last {
				t.Errorf("%+v ends with %d, and notes %v", d, first, tex.Meta.Notes)
			}
			if !bytes.Equal(must(written(tex, HeaderAuto)), c.file) {
				t.Error("saving it unchanged changed it")
			}
			must(tex.Edit(last)).Data[0]++
			edited := must(written(tex, HeaderAuto))
			latestStart := len(c.file) - int(d.Layout(last.Level).Bytes)
			edited[bytes.LastIndexByte(c.file[:latestStart+1], c.last)]--
			if !bytes.Equal(edited, c.file) {
				t.Error("an edit of one byte changed others")
			}
		})
	}
}

func TestBadFilesNameTheirFault(t *testing.T) {
	for word, c := range map[string]struct {
		file []byte
		want error
	}{
		"byte 60":     {build(0)[:60], texture.ErrCorrupt},
		"there are 9": {build(9), texture.ErrCorrupt},
		"width is 0":  {build(chain, words{wWidth: 0}), texture.ErrCorrupt},
		"square":      {build(6*chain, words{wWidth: 4, wCaps2: 0xfe00}), texture.ErrCorrupt},
		"gap":         {build(chain, l8, words{wRed: 0xa}), texture.ErrCorrupt},
		"4294967295":  {build(chain, words{wHeight: 0xffffffff}), texture.ErrTooLarge},
		"100000":      {build(chain, dx10, words{wArraySize: 100000}), texture.ErrTooLarge},
		"ABCD":        {build(chain, words{wFourCC: 0x44434241}), texture.ErrUnsupported},
		"999":         {build(chain, dx10, words{wDXGI: 999}), texture.ErrUnsupported},
	} {
		if _, err := open(c.file); !errors.Is(err, c.want) || !strings.Contains(err.Error(), word) {
			t.Errorf("want %v with %q, got %v", c.want, word, err)
		}
	}
}

func TestANewHeaderHasTheWordsThatMicrosoftDescribes(t *testing.T) {
	desc := func(kind texture.Kind, edge, layers int, f formats.Format) texture.Desc {
		return texture.Desc{Kind: kind, Width: edge, Height: edge, Depth: 1, Layers: layers, Levels: 1, Format: f}
	}
	for _, c := range []struct {
		desc texture.Desc
		want words
	}{
		{
			desc(texture.Kind2D, 1024, 1, formats.BC7Unorm),
			words{wPitch: 1048576, wDXGI: 98, wDimension: 3, wArraySize: 1},
		},
		{desc(texture.KindCube, 4, 2, formats.BC1Unorm), words{wCaps2: 0xfe00, wMisc: 4, wArraySize: 2}},
		{desc(texture.Kind2D, 9, 1, formats.BC1Unorm), words{wPitch: 72, wFourCC: 0x31545844}},
		{
			desc(texture.Kind2D, 5, 1, formats.B8G8R8Unorm),
			words{wPitch: 15, wFormatFlags: 0x40, wBits: 24, wRed: 0xff0000},
		},
		{
			desc(texture.Kind2D, 1, 1, formats.L8A8),
			words{wFormatFlags: 0x20001, wBits: 16, wRed: 0xff, wRed + 3: 0xff00},
		},
		{desc(texture.Kind2D, 1, 1, formats.A8Unorm), words{wFormatFlags: 0x2, wBits: 8, wRed + 3: 0xff}},
		{desc(texture.Kind2D, 1, 1, formats.R8G8Snorm), words{wFormatFlags: 0x80000, wRed: 0xff, wRed + 1: 0xff00}},
		{desc(texture.Kind2D, 1, 1, formats.U8V8L8X8), words{wFormatFlags: 0x40000, wRed + 2: 0xff0000}},
		{desc(texture.Kind2D, 1, 1, formats.R16G16B16A16Float), words{wFourCC: 113}},
	} {
		file := must(written(must(texture.New(c.desc)), HeaderAuto))
		for word, want := range c.want {
			if got := binary.LittleEndian.Uint32(file[4*word:]); got != want {
				t.Errorf("%v: word %d is %#x, want %#x", c.desc.Format, word, got, want)
			}
		}
	}
	array := must(texture.New(desc(texture.Kind2D, 4, 2, formats.BC1Unorm)))
	if _, err := written(array, HeaderLegacy); err == nil || !strings.Contains(err.Error(), "array") {
		t.Errorf("an array with the legacy header gives %v", err)
	}
	oddSize := must(texture.New(desc(texture.Kind2D, 9, 1, formats.BC1Unorm)))
	if warnings := must(Check(oddSize, Options{})); len(warnings) != 1 {
		t.Errorf("9x9 BC1 warns %v", warnings)
	}
}

func TestPremultipliedAlphaMovesBetweenHeaders(t *testing.T) {
	dxt4 := build(2*chain, words{wFourCC: 0x34545844})
	modern := must(written(must(open(dxt4)), HeaderDX10))
	word := func(i int) uint32 { return binary.LittleEndian.Uint32(modern[4*i:]) }
	if word(wDXGI) != 77 || word(wMisc2) != 2 {
		t.Errorf("DXT4 becomes format %d with alpha mode %d", word(wDXGI), word(wMisc2))
	}
	if back := must(written(must(open(modern)), HeaderLegacy)); string(back[4*wFourCC:][:4]) != "DXT4" {
		t.Errorf("it comes back as %q", back[4*wFourCC:][:4])
	}
}

func TestEveryFormatRoundTripsThroughEachHeaderThatTakesIt(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, f := range formats.All() {
		tex := must(texture.New(texture.Desc{Width: 6, Height: 5, Depth: 1, Layers: 1, Levels: 1, Format: f}))
		data := must(tex.Edit(texture.Surface{})).Data
		must(random.Read(data))
		for kind, has := range map[Header]bool{HeaderLegacy: f.D3D9().Name != "", HeaderDX10: f.DXGI().Name != ""} {
			file, err := written(tex, kind)
			if err != nil {
				if has || f.CanDecode() && !strings.Contains(err.Error(), "--format") {
					t.Errorf("%v: %v", f, err)
				}
				continue
			}
			back := must(open(file))
			// One random block of ASTC may be a legal HDR one.
			noiseIsHDR := back.Desc().Format != f && back.Desc().Format == f.WithHDR(true)
			sameDesc := back.Desc() == tex.Desc() || back.Premultiplied() || noiseIsHDR
			if !sameDesc || !slices.Equal(must(back.Bytes(texture.Subresource{})), data) || HeaderOf(back) != kind {
				t.Errorf("%v with the %v header comes back as %v", f, kind, back.Desc().Format)
			}
		}
	}
}

func TestLuminanceWithTheMasksOfColourGoesByTheLength(t *testing.T) {
	for bits, want := range map[uint32]formats.Format{24: formats.L8, 32: formats.L8A8} {
		colour := words{wLevels: 1, wBits: bits, wRed: 0xff0000, wRed + 1: 0xff00, wRed + 2: 0xff}
		got, err := open(build(64*want.Block().Bytes, l8, colour))
		if err != nil || got.Desc().Format != want || len(got.Meta.Notes) == 0 {
			t.Errorf("%d bits: %v", bits, err)
		}
	}
}
