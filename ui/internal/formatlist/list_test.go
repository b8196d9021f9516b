package formatlist

import (
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/creation"
)

func TestEveryFormatOfAnAPIIsListedOnceWithCommonOnesFirst(t *testing.T) {
	for _, api := range []creation.API{creation.D3D9, creation.D3D11} {
		lines := formatLines(api, "")
		if lines[0].title != "Common" || lines[1].format != formats.BC1Unorm {
			t.Errorf("%v starts with %+v", api, lines[:2])
		}
		for _, f := range formats.All() {
			count := len(slices.DeleteFunc(slices.Clone(lines), func(l formatLine) bool { return l.format != f }))
			wanted := inAPI(f, api) || f.Compression().ForPhones() && f.CanEncode()
			if (count == 1) != wanted || count > 1 {
				t.Errorf("%v lists %v %d times", api, f, count)
			}
		}
	}
}

func TestFormatSearch(t *testing.T) {
	for search, want := range map[string]formats.Format{
		"dxt5": formats.BC3Unorm, " BC1 ": formats.BC1Unorm, "normal": formats.BC5Unorm, "a8": formats.A8Unorm,
		"hdr alpha": formats.R16G16B16A16Float, "bc7": formats.BC7Unorm,
		"astc 6x6": formats.ASTC6x6Unorm, "etc2": formats.ETC2RGBUnorm, "bgra8": formats.B8G8R8A8Unorm,
		"a8b8g8r8": formats.R8G8B8A8Unorm, "r8g8b8a8_unorm": formats.R8G8B8A8Unorm,
	} {
		if lines := formatLines(creation.D3D9, search); len(lines) < 2 || lines[1].format != want {
			t.Errorf("%q finds %+v first, want %v", search, lines, want)
		}
	}
	if title := formatLines(creation.D3D9, "bc7")[0].title; title != "Switches to the other API" {
		t.Errorf("BC7 is listed under %q", title)
	}
}
