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
	Background:   color.RGBA{1, 2, 3, 255},
	CheckerLight: color.RGBA{200, 200, 200, 255},
	CheckerDark:  color.RGBA{100, 100, 100, 255},
	CheckerSize:  4,
}

func newViewer(tb testing.TB, c *Context) *Viewer {
	v := c.NewViewer()
	tb.Cleanup(v.Release)
	return v
}

func frameOf(source view.Source, t *texture.Texture, quads ...view.Quad) view.Frame {
	side := view.Side{Source: source, Look: view.Display{}.Look(t.Desc().Format, t.Meta, backdrop)}
	return view.Frame{Sides: [2]view.Side{side}, Quads: quads}
}

// drawWhole draws a frame again and again until it is complete.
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
			out := drawWhole(t, v, stage.Size, frameOf(source, tex, quads...))
			count := 0
			for range d.Surfaces() {
				count++
			}
			if len(quads) != count {
				t.Fatalf("%v: %d cells for %d surfaces", d.Kind, len(quads), count)
			}
			for _, q := range quads {
				r := q.Rect.Pixels()
				want := colour(q.Surface)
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
	tex := noiseTexture(d)
	im := must(tex.Image(texture.Surface{}))
	bothSources(t, tex, func(t *testing.T, v *Viewer, source view.Source) {
		for _, zoom := range []float64{1, 2, 7} {
			screen := image.Rect(0, 0, 90, 70)
			place := view.Rect{X: 40 - 512*zoom, Y: 30 - 512*zoom, W: 700 * zoom, H: 600 * zoom}
			q := view.Quad{Rect: place, Clip: screen}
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
			out := drawWhole(t, v, q.Clip.Max, frameOf(source, tex, q))
			inner := q.Rect.Pixels().Inset(2)
			for i := 0; i < inner.Dx()*inner.Dy(); i += 7 {
				if got := out.RGBAAt(2+i%inner.Dx(), 2+i/inner.Dx()); got.R < 125 || got.R > 130 || got.G != got.R {
					t.Fatalf("at %v wide, a one-texel checker shows %v", width, got)
				}
			}
		}
	})
}

func TestNoObjectIsLeftAfter200Recreations(t *testing.T) {
	onBothPaths(t, func(t *testing.T, c *Context) {
		before := c.Objects()
		v := c.NewViewer()
		all := []formats.Format{
			formats.BC1Unorm, formats.B8G8R8A8Unorm, formats.YUY2, formats.R16Float, formats.BC7Unorm,
		}
		for i := range 200 {
			d := shapes(all[i%len(all)])[i%6]
			tex := noiseTexture(d)
			r := must(c.Upload(t.Context(), tex))
			source := view.Source{Resource: r}
			if i%7 == 0 {
				source = view.Source{Texture: tex}
			}
			if d.Format == formats.R16Float {
				check(t, r.GenerateMips(device.FilterPoint))
			}
			stage := view.Stage{Desc: d, Size: image.Pt(300+i%3, 200), Scale: 1}
			quads := new(view.Sheet).Layout(stage, texture.Surface{}).Quads
			drawWhole(t, v, stage.Size, frameOf(source, tex, quads...))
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
	v := newViewer(b, c)
	source := view.Source{Resource: uploaded(b, c, tex)}
	stage := view.Stage{Desc: d, Size: image.Pt(1280, 800), Scale: 1}
	var sheet view.Sheet
	step := 0
	for b.Loop() {
		by := image.Pt(-40, 0)
		if step/200%2 == 1 { // back again
			by.X = 40
		}
		sheet.Pan(stage, by)
		drawWhole(b, v, stage.Size, frameOf(source, tex, sheet.Layout(stage, texture.Surface{}).Quads...))
		step++
	}
}
