package formats_test

import (
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
)

func fromMasks(t *testing.T, m formats.Masks) formats.Format {
	t.Helper()
	f, err := formats.FromMasks(m)
	must(t, err)
	return f
}

func TestFromMasksPrefersTheTable(t *testing.T) {
	for want, m := range map[formats.Format]formats.Masks{
		formats.B8G8R8A8Unorm: {Bits: 32, Channel: [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}},
		formats.B8G8R8X8Unorm: {Bits: 32, Channel: [4]uint32{0xff0000, 0xff00, 0xff}},
		formats.B8G8R8Unorm:   {Bits: 24, Channel: [4]uint32{0xff0000, 0xff00, 0xff}},
		formats.B5G6R5Unorm:   {Bits: 16, Channel: [4]uint32{0xf800, 0x7e0, 0x1f}},
		formats.R8Unorm:       {Bits: 8, Channel: [4]uint32{0xff}},
		formats.L8:            {Bits: 8, Channel: [4]uint32{0xff}, Luminance: true},
		// The sign of an absent channel does not count.
		formats.R8G8Snorm: {Bits: 16, Channel: [4]uint32{0xff, 0xff00}, Signed: [4]bool{true, true, true, true}},
	} {
		if got := fromMasks(t, m); got != want {
			t.Errorf("%+v gave %v, want %v", m, got, want)
		}
	}
}

func TestMasksLeadBackToTheirFormat(t *testing.T) {
	for _, f := range formats.All() {
		if m, ok := f.Masks(); ok {
			if got, want := fromMasks(t, m), f.DefaultView().WithSRGB(false); got != want {
				t.Errorf("the masks of %v gave %v, want %v", f, got, want)
			}
		}
	}
	for _, f := range []formats.Format{
		formats.Unknown, formats.BC1Unorm, formats.R32Float, formats.R8Uint, formats.D16Unorm,
	} {
		if m, ok := f.Masks(); ok {
			t.Errorf("%v has the masks %+v", f, m)
		}
	}
}

func TestUnusualMasksMakeAWorkingFormat(t *testing.T) {
	for _, c := range []struct {
		name  string
		masks formats.Masks
		word  uint64
		value formats.RGBA
	}{
		{
			"MASKS_A6R6G6B6",
			formats.Masks{Bits: 24, Channel: [4]uint32{63 << 12, 63 << 6, 63, 63 << 18}},
			42<<18 | 63<<12 | 21,
			formats.RGBA{1, 0, 1.0 / 3, 2.0 / 3},
		},
		{
			"MASKS_X2L12X2",
			formats.Masks{Bits: 16, Channel: [4]uint32{0x3ffc}, Luminance: true},
			0x333 << 2,
			formats.RGBA{0.2, 0.2, 0.2, 1},
		},
		{
			"MASKS_V4U4",
			formats.Masks{Bits: 8, Channel: [4]uint32{0x0f, 0xf0}, Signed: [4]bool{true, true}},
			0x79,
			formats.RGBA{-1, 1, 0, 1},
		},
		{
			"MASKS_A32",
			formats.Masks{Bits: 32, Channel: [4]uint32{3: 0xffffffff}},
			0xffffffff,
			formats.RGBA{0, 0, 0, 1},
		},
	} {
		f := fromMasks(t, c.masks)
		if back, ok := f.Masks(); !ok || back != c.masks || f.String() != c.name {
			t.Errorf("%s came out as %v with the masks %+v", c.name, f, back)
		}
		p := pattern{f, c.word, c.value}
		p.checkDecode(t)
		p.checkEncode(t)
	}
}

func TestFromMasksSaysWhatIsWrong(t *testing.T) {
	for want, m := range map[string]formats.Masks{
		"12 bits a texel": {Bits: 12, Channel: [4]uint32{0xf}},
		"64 bits a texel": {Bits: 64, Channel: [4]uint32{0xf}},
		"has a gap":       {Bits: 8, Channel: [4]uint32{0b1010}},
		"does not fit":    {Bits: 16, Channel: [4]uint32{0x1ff00}},
		"overlaps":        {Bits: 16, Channel: [4]uint32{0xff, 0x180}},
		"is 0":            {Bits: 32},
	} {
		if f, err := formats.FromMasks(m); err == nil || !strings.Contains(err.Error(), want) || f.Valid() {
			t.Errorf("%+v gave %v, %v; want an error with %q", m, f, err, want)
		}
	}
}
