package dds

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/convert"
)

const wReserved, wCaps, wReserved2 = 8, 27, 31

func TestANewHeaderKeepsWhatToolsLeftInTheOld(t *testing.T) {
	const topLevel, footer = 32, "CExtCEnd"
	marks := words{wFlags: 0x10000000, wReserved: 0x1234, wReserved + 10: 0x5678, wCaps: 0x20, wReserved2: 0x9abc}
	oneLevel := words{wLevels: 1, wFlags: 0x10001007, wFormatFlags: 0x80200004}
	source := must(open(append(build(topLevel, marks, oneLevel), footer...)))
	for format, wantFlags := range map[formats.Format]uint32{
		formats.BC1Unorm: 0x80200004,
		formats.BC2Unorm: 0x80000004, // a tool's flag may describe the old format
	} {
		o := convert.Options{Format: format, Levels: convert.FullChain}
		data := must(written(must(convert.Convert(t.Context(), source, o)).Texture, HeaderAuto))
		word := func(at int) uint32 { return binary.LittleEndian.Uint32(data[4*at:]) }
		for at, bits := range marks {
			if word(at)&bits != bits {
				t.Errorf("%v: word %d is %#x, without %#x", format, at, word(at), bits)
			}
		}
		if word(wFormatFlags) != wantFlags || word(wLevels) != 4 {
			t.Errorf("%v: %d levels and the format flags %#x", format, word(wLevels), word(wFormatFlags))
		}
		if !bytes.HasSuffix(data, []byte(footer)) {
			t.Errorf("%v: the footer is gone", format)
		}
	}
}

func TestMarksLeaveOutAToolsStamp(t *testing.T) {
	for name, c := range map[string]struct {
		file []byte
		want []string
	}{
		"plain":    {build(chain), nil},
		"stamp":    {build(chain, words{wReserved + nvttStampAt: code("NVTT").number()}), nil},
		"reserved": {build(chain, words{wReserved: 7}), []string{"the reserved bytes of the DDS header"}},
		"footer":   {append(build(chain), "CExtCEnd"...), []string{"the footer of the DDS file"}},
	} {
		if got := Marks(must(open(c.file))); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
