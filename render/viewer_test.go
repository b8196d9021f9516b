package render

import (
	"image"
	"image/color"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

var backdrop = view.Backdrop{
	Background: color.RGBA{1, 2, 3, 255}, CheckerLight: color.RGBA{200, 200, 200, 255}, CheckerDark: color.RGBA{100, 100, 100, 255}, CheckerSize: 4,
}

func newViewer(tb testing.TB, c *Context) *Viewer {
	v := c.NewViewer()
	tb.Cleanup(v.Release)
	return v
}

func frameOf(source view.Source, t *texture.Texture, quads ...view.Quad) view.Frame {
	return view.Frame{Sides: [2]view.Side{{Source: source, Look: view.Display{}.Look(t.Desc().Format, t.Meta, backdrop)}}, Quads: quads}
}

func drawWhole(tb testing.TB, v *Viewer, size image.Point, f view.Frame) *image.RGBA {
	tb.Helper()
	out := image.NewRGBA(image.Rectangle{Max: size})
	for range 1000 {
		complete, err := v.Draw(out, f, nil)
		check(tb, err)
		if complete {
			return out
		}
	}
	tb.Fatal("the frame never completes")
	return nil
}

// bothSources runs a test on a texture as a resource and as bytes.
func bothSources(t *testing.T, tex *texture.Texture, test func(*testing.T, *Viewer, view.Source)) {
	c := gpu(t)
	t.Run("resource", func(t *testing.T) { test(t, newViewer(t, c), view.Source{Resource: uploaded(t, c, tex)}) })
	t.Run("bytes", func(t *testing.T) { test(t, newViewer(t, c), view.Source{Texture: tex}) })
}

func TestSheetShowsEverySurfaceInItsCell(t *testing.T) {
	colour := func(s texture.Surface) formats.RGBA8 {
		return formats.RGBA8{uint8(10 + 40*s.Level), uint8(40 * s.Face), uint8(40*s.Slice + 100*s.Layer), 255}
	}
	for _, d := range shapes(formats.R8G8B8A8SRGB) {
		tex := solid(d, colour)
		bothSources(t, tex, func(t *testing.T, v *Viewer, source view.Source) {
			stage := view.Stage{Desc: d, Size: image.Pt(900, 600), Scale: 1}
			quads := (&view.Sheet{}).Layout(stage, texture.Surface{}).Quads
			out, count := drawWhole(t, v, stage.Size, frameOf(source, tex, quads...)), 0
			for range d.Surfaces() {
				count++
			}
			if len(quads) != count {
				t.Fatalf("%v: %d cells for %d surfaces", d.Kind, len(quads), count)
			}
			for _, q := range quads {
				r, want := q.Rect.Pixels(), colour(q.Surface)
				for _, at := range []image.Point{r.Min, r.Max.Sub(image.Pt(1, 1))} {
					if got := out.RGBAAt(at.X, at.Y); got != (color.RGBA{want[0], want[1], want[2], 255}) {
						t.Fatalf("%v %+v shows %v, want %v", d.Kind, q.Surface, got, want)
					}
				}
			}
		})
	}
}

// What is drawn at a pixel is the texel that picking names, across the seams between tiles too.
func TestMagnifiedTexelsAreExact(t *testing.T) {
	d := desc(texture.Kind2D, formats.B8G8R8X8Unorm, 700, 600, 1, 1)
	tex := noise(d)
	im := must(tex.Image(texture.Surface{}))
	bothSources(t, tex, func(t *testing.T, v *Viewer, source view.Source) {
		for _, zoom := range []float64{1, 2, 7} {
			screen := image.Rect(0, 0, 90, 70)
			q := view.Quad{Rect: view.Rect{X: 40 - 512*zoom, Y: 30 - 512*zoom, W: 700 * zoom, H: 600 * zoom}, Clip: screen}
			out := drawWhole(t, v, screen.Max, frameOf(source, tex, q))
			for i := range 90 * 70 {
				at := q.Texel(d.Extent(0), image.Pt(i%90, i/90))
				bgr := im.Data[at.Y*im.Pitch+4*at.X:]
				if got := out.RGBAAt(i%90, i/90); got != (color.RGBA{bgr[2], bgr[1], bgr[0], 255}) {
					t.Fatalf("zoom %v: pixel %d shows %v, but texel %v is BGR %v", zoom, i, got, at, bgr[:3])
				}
			}
		}
	})
}

// A reduced level 0 ends up as its own mean, never as the lower level that stood in for it.
func TestReducedLevelIsItsOwnMean(t *testing.T) {
	d := desc(texture.Kind2D, formats.L8, 3000, 2100, 1, 1)
	tex := must(texture.New(d))
	im := must(tex.Edit(texture.Surface{}))
	for i := range im.Data {
		im.Data[i] = byte((i%d.Width + i/d.Width) % 2 * 255)
	}
	bothSources(t, tex, func(t *testing.T, v *Viewer, source view.Source) {
		for _, width := range []float64{700, 100} {
			q := view.Quad{Rect: view.Rect{W: width, H: width * 0.7}, Clip: image.Rect(0, 0, 700, 490)}
			out, inner := drawWhole(t, v, q.Clip.Max, frameOf(source, tex, q)), q.Rect.Pixels().Inset(2)
			for i := 0; i < inner.Dx()*inner.Dy(); i += 7 {
				if got := out.RGBAAt(2+i%inner.Dx(), 2+i/inner.Dx()); got.R < 125 || got.R > 130 || got.G != got.R {
					t.Fatalf("at %v wide, a one-texel checker shows %v", width, got)
				}
			}
		}
	})
}

func TestLooks(t *testing.T) {
	v := newViewer(t, gpu(t))
	alphaAlone, brighter := view.Display{Hidden: [4]bool{true, true, true}}, view.Display{Exposure: 1}
	for name, test := range map[string]struct {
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
		"alpha alone":           {format: formats.R8G8B8A8Unorm, display: alphaAlone, data: []byte{1, 2, 3, 77}, want: [3]uint8{77, 77, 77}},
		"signed zero is grey":   {format: formats.R8G8Snorm, data: []byte{0, 127}, want: [3]uint8{128, 255, 0}},
		"integers are scaled":   {format: formats.R16Uint, data: []byte{255, 255}, want: [3]uint8{255, 255, 255}},
		"linear half is 188":    {format: formats.R16G16B16Float, data: []byte{0, 0x38, 0, 0x7c, 0, 0x7e}, want: [3]uint8{188, 255, 0}},
		"red and blue together": {format: formats.R8G8B8A8Unorm, display: view.Display{Hidden: [4]bool{1: true, 3: true}}, data: []byte{1, 50, 99, 0}, want: [3]uint8{1, 0, 99}},
		"alpha ignored":         {format: formats.R8G8B8A8Unorm, display: view.Display{Alpha: view.Ignored}, data: []byte{9, 8, 7, 0}, want: [3]uint8{9, 8, 7}},
		"alpha test passed":     {format: formats.R8G8B8A8Unorm, display: view.Display{Alpha: view.Tested}, data: []byte{9, 8, 7, 128}, want: [3]uint8{9, 8, 7}},
		"alpha test failed":     {format: formats.R8G8B8A8Unorm, display: view.Display{Alpha: view.Tested, Threshold: 0.6, Background: view.White}, data: []byte{9, 8, 7, 128}, want: [3]uint8{255, 255, 255}},
		"bytes read as linear":  {format: formats.R8Unorm, display: view.Display{Reading: view.AsLinear}, data: []byte{128}, want: [3]uint8{188, 188, 188}},
		"floats read as sRGB":   {format: formats.R16G16B16Float, display: view.Display{Reading: view.AsSRGB}, data: []byte{0, 0x38, 0, 0, 0, 0}, want: [3]uint8{128, 0, 0}},
		"a stop on sRGB 137":    {format: formats.R8Unorm, display: brighter, data: []byte{137}, want: [3]uint8{188, 188, 188}},
		"Reinhard of 1 and 3":   {format: formats.R16G16B16Float, display: view.Display{ToneMap: view.Reinhard}, data: []byte{0, 0x3c, 0, 0x42, 0, 0}, want: [3]uint8{188, 225, 0}},
		"filmic of 1":           {format: formats.R16G16B16Float, display: view.Display{ToneMap: view.Filmic}, data: []byte{0, 0x3c, 0, 0, 0, 0}, want: [3]uint8{232, 0, 0}},
		"black and white":       {format: formats.R8G8B8A8Unorm, display: view.Display{Black: 0.2, White: 0.6}, data: []byte{51, 102, 153, 255}, want: [3]uint8{0, 128, 255}},
		"signed floats":         {format: formats.R16G16B16Float, display: view.Display{Signed: true}, data: []byte{0, 0xbc, 0, 0, 0, 0x38}, want: [3]uint8{0, 128, 191}},
		"E1 flat normal":        {format: formats.BC5Unorm, display: view.Display{RebuildBlue: true}, data: []byte{0: 128, 8: 128, 15: 0}, want: [3]uint8{128, 128, 255}},
		"E1 too long a normal":  {format: formats.BC5Unorm, display: view.Display{RebuildBlue: true}, data: []byte{0: 255, 8: 255, 15: 0}, want: [3]uint8{255, 255, 128}},
		"E1 is not forced":      {format: formats.BC5Unorm, data: []byte{0: 128, 8: 128, 15: 0}, want: [3]uint8{128, 128, 0}},
		"NaN marked":            {format: formats.R16Float, display: view.Display{MarkInvalid: true}, data: []byte{0, 0x7e}, want: [3]uint8{255, 0, 255}},
		"infinity marked":       {format: formats.R16Float, display: view.Display{MarkInvalid: true}, data: []byte{0, 0x7c}, want: [3]uint8{0, 255, 255}},
		"above 1 marked":        {format: formats.R16Float, display: view.Display{MarkClipped: true}, data: []byte{0, 0x40}, want: [3]uint8{255, 0, 0}},
		"below 0 marked":        {format: formats.R16Float, display: view.Display{MarkClipped: true}, data: []byte{0, 0xc0}, want: [3]uint8{0, 0, 255}},
		"white is not clipped":  {format: formats.R8Unorm, display: view.Display{MarkClipped: true}, data: []byte{255}, want: [3]uint8{255, 255, 255}},
		"a stop doubles light":  {format: formats.R16G16B16Float, display: brighter, data: []byte{0, 0x34, 0, 0, 0, 0}, want: [3]uint8{188, 0, 0}},
	} {
		tex := must(texture.FromImage(formats.Image{Format: test.format, Width: 1, Height: 1, Pitch: len(test.data), Data: test.data}))
		tex.Meta.Alpha = test.alpha
		f := frameOf(view.Source{Texture: tex}, tex, view.Quad{Rect: view.Rect{W: 2, H: 2}, Clip: image.Rect(0, 0, 2, 2)})
		f.Sides[0].Look = test.display.Look(test.format, tex.Meta, backdrop)
		out := drawWhole(t, v, image.Pt(3, 3), f)
		for c, want := range test.want {
			if diff := int(out.Pix[c]) - int(want); diff < -1 || diff > 1 || out.RGBAAt(2, 2) != backdrop.Background {
				t.Errorf("%s: shows %v, want %v", name, out.Pix[:3], test.want)
				break
			}
		}
	}
}

func TestNoObjectIsLeftAfter200Recreations(t *testing.T) {
	onBothPaths(t, func(t *testing.T, c *Context) {
		before, v := c.Objects(), c.NewViewer()
		all := []formats.Format{formats.BC1Unorm, formats.B8G8R8A8Unorm, formats.YUY2, formats.R16Float, formats.BC7Unorm}
		for i := range 200 {
			d := shapes(all[i%len(all)])[i%6]
			tex := noise(d)
			r := must(c.Upload(t.Context(), tex))
			source := view.Source{Resource: r}
			if i%7 == 0 {
				source = view.Source{Texture: tex}
			}
			if d.Format == formats.R16Float {
				check(t, r.GenerateMips(device.FilterPoint))
			}
			stage := view.Stage{Desc: d, Size: image.Pt(300+i%3, 200), Scale: 1}
			drawWhole(t, v, stage.Size, frameOf(source, tex, (&view.Sheet{}).Layout(stage, texture.Surface{}).Quads...))
			must(v.Texels(view.Side{Source: source}, texture.Area{Rectangle: image.Rect(0, 0, 1, 1)}))
			if i == 0 && c.Objects() <= before {
				t.Fatal("the count does not see live objects")
			}
			r.Release()
		}
		v.Release()
		if after := c.Objects(); after != before {
			t.Errorf("%d objects before, %d after", before, after)
		}
	})
}

func BenchmarkScrollSheetOf2048Slices(b *testing.B) {
	c := gpu(b)
	d := desc(texture.KindVolume, formats.R8G8B8A8Unorm, 128, 128, 2048, 1)
	tex := solid(d, func(s texture.Surface) formats.RGBA8 { return formats.RGBA8{uint8(s.Slice), 0, 0, 255} })
	v, source := newViewer(b, c), view.Source{Resource: uploaded(b, c, tex)}
	stage, sheet, step := view.Stage{Desc: d, Size: image.Pt(1280, 800), Scale: 1}, view.Sheet{}, 0
	for b.Loop() {
		sheet.Pan(stage, image.Pt(-40+80*(step/200%2), 0))
		drawWhole(b, v, stage.Size, frameOf(source, tex, sheet.Layout(stage, texture.Surface{}).Quads...))
		step++
	}
}
