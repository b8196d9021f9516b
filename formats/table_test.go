package formats_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
)

var apis = []struct {
	prefix string
	code   func(formats.Format) formats.Code
	find   func(uint32) formats.Format
}{
	{"D3DFMT_", formats.Format.D3D9, formats.FromD3D9},
	{"DXGI_FORMAT_", formats.Format.DXGI, formats.FromDXGI},
	{"VK_FORMAT_", formats.Format.Vulkan, formats.FromVulkan},
}

func parsesAs(t *testing.T, name string, want formats.Format) {
	t.Helper()
	if got, err := formats.Parse(name); err != nil || got != want {
		t.Errorf("Parse(%q) = %v, %v; want %v", name, got, err, want)
	}
}

// A name that two rows shared could lead back to only one of them.
func TestEveryNameLeadsBackToItsFormat(t *testing.T) {
	for _, f := range formats.All() {
		parsesAs(t, f.String(), f)
		parsesAs(t, " "+strings.ToLower(f.String())+"\n", f)
		text, err := f.MarshalText()
		if err != nil {
			t.Fatal(err)
		}
		var back formats.Format
		if err := back.UnmarshalText(text); err != nil || back != f {
			t.Errorf("%v came back from text as %v, %v", f, back, err)
		}
	}
}

func TestEveryCodeLeadsBackToItsFormat(t *testing.T) {
	for _, api := range apis {
		for _, f := range formats.All() {
			code := api.code(f)
			if code == (formats.Code{}) {
				continue
			}
			parsesAs(t, api.prefix+code.Name, f)
			if got := api.find(code.Value); got != f {
				t.Errorf("%s%s is %d, which finds %v", api.prefix, code.Name, code.Value, got)
			}
		}
		for _, value := range []uint32{0, 0xfffffffe} {
			if got := api.find(value); got != formats.Unknown {
				t.Errorf("%s value %d finds %v", api.prefix, value, got)
			}
		}
	}
}

// The values of d3d9types.h, dxgiformat.h and vulkan_core.h; 0 where an API lacks the format.
func TestCodesMatchTheHeaders(t *testing.T) {
	for name, want := range map[string][3]uint32{
		"D3DFMT_R8G8B8":                     {20, 0, 30},
		"D3DFMT_A8R8G8B8":                   {21, 87, 44},
		"D3DFMT_X8R8G8B8":                   {22, 88, 0},
		"D3DFMT_R5G6B5":                     {23, 85, 4},
		"D3DFMT_A1R5G5B5":                   {25, 86, 8},
		"D3DFMT_A2B10G10R10":                {31, 24, 64},
		"D3DFMT_A8B8G8R8":                   {32, 28, 37},
		"D3DFMT_P8":                         {41, 113, 0},
		"D3DFMT_L8":                         {50, 0, 0},
		"D3DFMT_V8U8":                       {60, 51, 17},
		"D3DFMT_D16":                        {80, 55, 124},
		"D3DFMT_A16B16G16R16F":              {113, 10, 97},
		"D3DFMT_A32B32G32R32F":              {116, 2, 109},
		"D3DFMT_DXT1":                       {0x31545844, 71, 133},
		"D3DFMT_DXT5":                       {0x35545844, 77, 137},
		"D3DFMT_YUY2":                       {0x32595559, 107, 0},
		"DXGI_FORMAT_R11G11B10_FLOAT":       {0, 26, 122},
		"DXGI_FORMAT_R8G8B8A8_UNORM_SRGB":   {0, 29, 43},
		"DXGI_FORMAT_R9G9B9E5_SHAREDEXP":    {0, 67, 123},
		"DXGI_FORMAT_BC6H_UF16":             {0, 95, 143},
		"DXGI_FORMAT_BC7_UNORM_SRGB":        {0, 99, 146},
		"DXGI_FORMAT_R32G32B32A32_TYPELESS": {0, 1, 0},
	} {
		f, err := formats.Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := [3]uint32{f.D3D9().Value, f.DXGI().Value, f.Vulkan().Value}; got != want {
			t.Errorf("%s has the codes %v, want %v", name, got, want)
		}
	}
}

func TestParseShortAndSharedNames(t *testing.T) {
	for name, want := range map[string]formats.Format{
		"dxt1": formats.BC1Unorm, "DXT4": formats.BC3Premultiplied, "3Dc": formats.BC5Unorm,
		"BC7": formats.BC7Unorm, "bc7-srgb": formats.BC7SRGB, "DXT5_SRGB": formats.BC3SRGB,
		"rgba16f": formats.R16G16B16A16Float, "RGBA8_SRGB": formats.R8G8B8A8SRGB,
		"R8G8B8": formats.B8G8R8Unorm, "R8G8B8_UNORM": formats.R8G8B8Unorm,
		"D24_UNORM_S8_UINT": formats.D24UnormS8Uint, "VK_FORMAT_D24_UNORM_S8_UINT": formats.S8D24,
	} {
		parsesAs(t, name, want)
	}
	for _, name := range []string{"", "DXT9", "D3DFMT_", "_SRGB", "BC4_SRGB"} {
		f := formats.L8
		if err := f.UnmarshalText([]byte(name)); err == nil || f != formats.L8 {
			t.Errorf("%q gave %v, %v; want an error and no change", name, f, err)
		}
	}
}

func TestFieldsLieInOrderInsideTheTexel(t *testing.T) {
	for _, f := range formats.All() {
		if k := f.Block(); !f.Valid() || min(k.Width, k.Height, k.Bytes) < 1 {
			t.Errorf("%v has the block %v", f, k)
		}
		end := 0
		for _, field := range f.Fields() {
			if field.Shift < end || !f.Has(field.Channel) {
				t.Errorf("%v: stray field %+v", f, field)
			}
			end = field.Shift + field.Bits
		}
		if end > 8*f.Block().Bytes {
			t.Errorf("%v: fields end at bit %d of %d bytes", f, end, f.Block().Bytes)
		}
	}
}

func TestRelativesShareTheirLayout(t *testing.T) {
	for _, f := range formats.All() {
		linear := f.WithSRGB(false)
		if linear.SRGB() || linear.WithSRGB(f.SRGB()) != f || linear.Block() != f.Block() {
			t.Errorf("%v has the linear twin %v", f, linear)
		}
		for _, view := range f.Views() {
			if view.Typeless() || view.Block() != f.Block() {
				t.Errorf("%v has the view %v", f, view)
			}
		}
		if f.Family() != formats.Unknown && !slices.Contains(f.Views(), f.DefaultView()) {
			t.Errorf("%v reads as %v, which is not among %v", f, f.DefaultView(), f.Views())
		}
	}
}

func TestLayoutOfAnOddSize(t *testing.T) {
	for f, want := range map[formats.Format][2]int{
		formats.B8G8R8Unorm: {27, 5}, formats.R1Unorm: {2, 5}, formats.YUY2: {20, 5},
		formats.BC1Unorm: {24, 2}, formats.BC7Unorm: {48, 2}, formats.NV12: {10, 8}, formats.P010: {20, 8},
	} {
		if pitch, rows := f.Layout(9, 5); [2]int{pitch, rows} != want {
			t.Errorf("9x5 %v has pitch %d and %d rows, want %v", f, pitch, rows, want)
		}
	}
}

func TestSummary(t *testing.T) {
	for f, want := range map[formats.Format]string{
		formats.Unknown:        "no format",
		formats.BC1SRGB:        "colour, 1-bit alpha, sRGB, 4 bits a texel",
		formats.R1Unorm:        "red, 1 bit a texel",
		formats.NV12:           "YUV video, 12 bits a texel",
		formats.R16G16Sint:     "signed whole-number red and green, 32 bits a texel",
		formats.D24UnormS8Uint: "depth and stencil buffer, 32 bits a texel",
	} {
		if got := f.Summary(); got != want {
			t.Errorf("%v: %q, want %q", f, got, want)
		}
	}
}

func TestRange(t *testing.T) {
	for f, want := range map[formats.Format][2]formats.RGBA{
		formats.BC5Snorm:        {{-1, -1, 0, 0}, {1, 1, 1, 1}},
		formats.U5V5L6:          {{-1, -1, 0, 0}, {1, 1, 1, 1}},
		formats.R10G10B10A2Uint: {{}, {1023, 1023, 1023, 3}},
		formats.R8Sint:          {{-127, 0, 0, 0}, {127, 1, 1, 1}},
	} {
		if low, high := f.Range(); low != want[0] || high != want[1] {
			t.Errorf("%v spans %v to %v, want %v", f, low, high, want)
		}
	}
}
