package render

import (
	"image"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// lookCases are one stored texel each, and the colour that it has on screen.
//
//nolint:lll // a table
var lookCases = map[string]struct {
	format  formats.Format
	alpha   texture.AlphaMode
	display view.Display
	data    []byte
	want    [3]uint8
}{
	"one channel is grey":   {format: formats.R8Unorm, data: []byte{90}, want: [3]uint8{90, 90, 90}},
	"clear shows a checker": {format: formats.R8G8B8A8Unorm, data: []byte{9, 9, 9, 0}, want: [3]uint8{200, 200, 200}},
	"opaque mode":           {format: formats.R8G8B8A8Unorm, alpha: texture.AlphaOpaque, data: []byte{9, 8, 7, 0}, want: [3]uint8{9, 8, 7}},
	"straight alpha":        {format: formats.R8G8B8A8Unorm, data: []byte{255, 0, 0, 128}, want: [3]uint8{228, 100, 100}},
	"premultiplied alpha":   {format: formats.R8G8B8A8Unorm, alpha: texture.AlphaPremultiplied, data: []byte{128, 0, 0, 128}, want: [3]uint8{228, 100, 100}},
	"alpha alone":           {format: formats.R8G8B8A8Unorm, display: view.Display{Hidden: [4]bool{true, true, true}}, data: []byte{1, 2, 3, 77}, want: [3]uint8{77, 77, 77}},
	"signed zero is grey":   {format: formats.R8G8Snorm, data: []byte{0, 127}, want: [3]uint8{128, 255, 0}},
	"integers are scaled":   {format: formats.R16Uint, data: []byte{255, 255}, want: [3]uint8{255, 255, 255}},
	"linear half is 188":    {format: formats.R16G16B16Float, data: []byte{0, 0x38, 0, 0x7c, 0, 0x7e}, want: [3]uint8{188, 255, 0}},
	"red and blue together": {format: formats.R8G8B8A8Unorm, display: view.Display{Hidden: [4]bool{1: true, 3: true}}, data: []byte{1, 50, 99, 0}, want: [3]uint8{1, 0, 99}},
	"alpha ignored":         {format: formats.R8G8B8A8Unorm, display: view.Display{Alpha: view.Ignored}, data: []byte{9, 8, 7, 0}, want: [3]uint8{9, 8, 7}},
	"alpha test passed":     {format: formats.R8G8B8A8Unorm, display: view.Display{Alpha: view.Tested}, data: []byte{9, 8, 7, 128}, want: [3]uint8{9, 8, 7}},
	"alpha test failed":     {format: formats.R8G8B8A8Unorm, display: view.Display{Alpha: view.Tested, Threshold: 0.6, Background: view.White}, data: []byte{9, 8, 7, 128}, want: [3]uint8{255, 255, 255}},
	"bytes read as linear":  {format: formats.R8Unorm, display: view.Display{Reading: view.AsLinear}, data: []byte{128}, want: [3]uint8{188, 188, 188}},
	"floats read as sRGB":   {format: formats.R16G16B16Float, display: view.Display{Reading: view.AsSRGB}, data: []byte{0, 0x38, 0, 0, 0, 0}, want: [3]uint8{128, 0, 0}},
	"a stop on sRGB 137":    {format: formats.R8Unorm, display: view.Display{Exposure: 1}, data: []byte{137}, want: [3]uint8{188, 188, 188}},
	"Reinhard of 1 and 3":   {format: formats.R16G16B16Float, display: view.Display{ToneMap: view.Reinhard}, data: []byte{0, 0x3c, 0, 0x42, 0, 0}, want: [3]uint8{188, 225, 0}},
	"filmic of 1":           {format: formats.R16G16B16Float, display: view.Display{ToneMap: view.Filmic}, data: []byte{0, 0x3c, 0, 0, 0, 0}, want: [3]uint8{232, 0, 0}},
	"black and white":       {format: formats.R8G8B8A8Unorm, display: view.Display{Black: 0.2, White: 0.6}, data: []byte{51, 102, 153, 255}, want: [3]uint8{0, 128, 255}},
	"signed floats":         {format: formats.R16G16B16Float, display: view.Display{Signed: true}, data: []byte{0, 0xbc, 0, 0, 0, 0x38}, want: [3]uint8{0, 128, 191}},
	"flat normal rebuilt":   {format: formats.BC5Unorm, display: view.Display{RebuildBlue: true}, data: []byte{0: 128, 8: 128, 15: 0}, want: [3]uint8{128, 128, 255}},
	"too long a normal":     {format: formats.BC5Unorm, display: view.Display{RebuildBlue: true}, data: []byte{0: 255, 8: 255, 15: 0}, want: [3]uint8{255, 255, 128}},
	"blue only on request":  {format: formats.BC5Unorm, data: []byte{0: 128, 8: 128, 15: 0}, want: [3]uint8{128, 128, 0}},
	"NaN marked":            {format: formats.R16Float, display: view.Display{MarkInvalid: true}, data: []byte{0, 0x7e}, want: [3]uint8{255, 0, 255}},
	"infinity marked":       {format: formats.R16Float, display: view.Display{MarkInvalid: true}, data: []byte{0, 0x7c}, want: [3]uint8{0, 255, 255}},
	"above 1 marked":        {format: formats.R16Float, display: view.Display{MarkClipped: true}, data: []byte{0, 0x40}, want: [3]uint8{255, 0, 0}},
	"below 0 marked":        {format: formats.R16Float, display: view.Display{MarkClipped: true}, data: []byte{0, 0xc0}, want: [3]uint8{0, 0, 255}},
	"white is not clipped":  {format: formats.R8Unorm, display: view.Display{MarkClipped: true}, data: []byte{255}, want: [3]uint8{255, 255, 255}},
	"a stop doubles light":  {format: formats.R16G16B16Float, display: view.Display{Exposure: 1}, data: []byte{0, 0x34, 0, 0, 0, 0}, want: [3]uint8{188, 0, 0}},
}

func TestStoredValuesShowAsTheDisplaySays(t *testing.T) {
	v := newViewer(t, gpu(t))
	q := view.Quad{Rect: view.Rect{W: 2, H: 2}, Clip: image.Rect(0, 0, 2, 2)}
	for name, test := range lookCases {
		im := formats.Image{Format: test.format, Width: 1, Height: 1, Pitch: len(test.data), Data: test.data}
		tex := must(texture.FromImage(im))
		tex.Meta.Alpha = test.alpha
		f := frameOf(view.Source{Texture: tex}, tex, q)
		f.Sides[0].Look = test.display.Look(test.format, tex.Meta, backdrop)
		out := drawWhole(t, v, image.Pt(3, 3), f)
		if got := out.RGBAAt(0, 0); !closeTo(got, formats.RGBA8{test.want[0], test.want[1], test.want[2]}, 1) {
			t.Errorf("%s: shows %v, want %v", name, got, test.want)
		}
		if got := out.RGBAAt(2, 2); got != backdrop.Background {
			t.Errorf("%s: the background is %v", name, got)
		}
	}
}
