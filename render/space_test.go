package render

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

// spaceView is the 3D view of a texture, 400 pixels square above the strip.
type spaceView struct {
	*testing.T
	viewer   *Viewer
	source   view.Source
	texture  *texture.Texture
	selected texture.Surface
	view.Space
}

// pixels is the colours that some pixels should have.
type pixels = map[image.Point]formats.RGBA8

func newSpaceView(t *testing.T, tex *texture.Texture, shape view.Shape) *spaceView {
	s := &spaceView{
		T:       t,
		viewer:  newViewer(t, gpu(t)),
		source:  view.Source{Texture: tex},
		texture: tex,
		Space:   view.NewSpace(),
	}
	s.Shape = shape
	return s
}

func (s *spaceView) stage() view.Stage {
	stage := view.Stage{Desc: s.texture.Desc(), Flip: s.texture.Meta.Flip, Size: image.Pt(400, 400), Scale: 1}
	if stage.Desc.Levels > 1 && !s.Shape.Mesh() {
		const stripHeight = 72
		stage.Size.Y += stripHeight
	}
	return stage
}

func (s *spaceView) draw() (*image.RGBA, view.Layout) {
	l := s.Layout(s.stage(), s.selected)
	f := frameOf(s.source, s.texture, l.Quads...)
	f.Scene = l.Scene
	return drawWhole(s, s.viewer, s.stage().Size, f), l
}

func (s *spaceView) expect(what string, want pixels) {
	s.Helper()
	out, _ := s.draw()
	for at, c := range want {
		if got := out.RGBAAt(at.X, at.Y); !closeTo(got, c, 2) {
			s.Errorf("%s: pixel %v shows %v, want %v", what, at, got, c)
		}
	}
}

func (s *spaceView) turn(x, y int) { s.Drag(s.stage(), image.Point{}, image.Point{}, image.Pt(x, y)) }

func closeTo(got color.RGBA, want formats.RGBA8, tolerance float64) bool {
	for c, v := range []uint8{got.R, got.G, got.B} {
		if math.Abs(float64(v)-float64(want[c])) > tolerance {
			return false
		}
	}
	return true
}

func painted(t *testing.T, d texture.Desc, colour func(s texture.Surface, x, y int) formats.RGBA8) *texture.Texture {
	tex := must(texture.New(d))
	for s := range d.Surfaces() {
		im := must(tex.Edit(s))
		texels := make([]formats.RGBA8, im.Width*im.Height)
		for i := range texels {
			texels[i] = colour(s, i%im.Width, i/im.Width)
		}
		check(t, im.EncodeRGBA8(texels, im.Bounds(), formats.Options{}))
	}
	return tex
}

func TestWhichFaceLiesInEachDirection(t *testing.T) {
	d := desc(texture.KindCube, formats.R8G8B8A8SRGB, 16, 16, 1, 2)
	tex := solid(d, func(s texture.Surface) formats.RGBA8 {
		return formats.RGBA8{uint8(40 * s.Face), uint8(50 * s.Level), uint8(200 * s.Layer), 255}
	})
	bothSources(t, tex, func(t *testing.T, _ *Viewer, source view.Source) {
		s := newSpaceView(t, tex, view.Panorama)
		s.source = source
		s.selected.Layer, s.selected.Level = 1, 1
		face := func(f uint8) formats.RGBA8 { return formats.RGBA8{40 * f, 50, 200} }
		px, nx, py, ny, pz, nz := face(0), face(1), face(2), face(3), face(4), face(5)
		s.expect("panorama", pixels{
			{200, 125}: py,
			{45, 200}:  nz, {120, 200}: nx, {200, 200}: pz, {280, 200}: px, {355, 200}: nz,
			{200, 275}: ny,
		})
		s.Shape = view.Cross
		s.expect("cross", pixels{
			{160, 120}: py,
			{80, 200}:  nx, {160, 200}: pz, {240, 200}: px, {320, 200}: nz,
			{160, 280}: ny,
		})
		s.Shape = view.Ball // of radius 160: the middle reflects what is behind us, and 45 degrees out the sides
		s.expect("ball", pixels{
			{200, 87}: py,
			{87, 200}: nx, {200, 200}: nz, {313, 200}: px, {358, 200}: pz,
			{200, 313}: ny,
		})
		s.Shape = view.Inside
		const quarter = 377 // pixels of drag: pi/2 times the focal length of 240
		for _, want := range []formats.RGBA8{pz, px, nz, nx} {
			s.expect("inside, turning right", pixels{{200, 200}: want})
			s.turn(-quarter, 0)
		}
		s.turn(0, quarter)
		s.expect("inside, looking up", pixels{{200, 200}: py})
	})
}

func TestPickNamesTheTexelThatShows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range []view.Shape{view.Inside, view.Ball, view.Panorama, view.Slice} {
		d := desc(texture.KindCube, formats.B8G8R8X8Unorm, 4, 4, 1, 1)
		if shape == view.Slice {
			d = desc(texture.KindVolume, d.Format, 5, 3, 7, 1)
		}
		for flip := range texture.Flip(8) {
			tex := noiseTexture(d)
			tex.Meta.Flip = flip
			s := newSpaceView(t, tex, shape)
			s.Sharp = true
			s.Axis = view.Axis(flip % 3)
			s.Position = random.Float64()
			s.turn(random.IntN(40), random.IntN(40))
			out, l := s.draw()
			var right, wrong int
			for range 500 {
				p := image.Pt(100+random.IntN(200), 100+random.IntN(200))
				at, ok := l.Scene.Pick(d, p)
				if !ok {
					continue
				}
				bgr := must(view.ReadTexel(tex, at)).Stored
				if closeTo(out.RGBAAt(p.X, p.Y), formats.RGBA8{bgr[2], bgr[1], bgr[0]}, 0) {
					right++
				} else {
					wrong++
				}
			}
			if right < 200 || wrong > 3 { // on a texel's very edge, 32-bit floats may fall the other way
				t.Errorf("%v, flip %d: %d picks are right and %d wrong", shape, flip, right, wrong)
			}
		}
	}
}

func TestWhichLevelTheFloorPicks(t *testing.T) {
	d := desc(texture.Kind2D, formats.R8G8B8A8Unorm, 512, 512, 1, 1)
	tex := solid(d, func(s texture.Surface) formats.RGBA8 { return formats.RGBA8{uint8(25 * s.Level), 0, 0, 255} })
	s := newSpaceView(t, tex, view.Floor)
	// The eye is 1 above the floor and looks 0.3 radians down, with a focal length of 400; a unit is 256 texels.
	distance := func(row float64) float64 { return 1 / math.Tan(0.3+math.Atan((row-200)/400)) }
	level := func(row int) float64 { return math.Log2(256 * (distance(float64(row)) - distance(float64(row+1)))) }
	picked := func(row int) float64 {
		out, _ := s.draw()
		return float64(out.RGBAAt(200, row).R) / 25
	}
	for row := 100; row < 400; row += 37 {
		for _, bias := range []float64{0, 1.5, -0.5} {
			s.Bias = bias
			if got, want := picked(row), min(max(level(row)+s.Bias, 0), 9); math.Abs(got-want) > 0.25 {
				t.Errorf("row %d, bias %v: level %.2f, want %.2f", row, s.Bias, got, want)
			}
		}
	}
	s.Bias = 0
	s.Filter = view.Anisotropic
	if got := picked(120); s.viewer.Describe(s.source).Anisotropy > 1 && got > level(120)-1 {
		t.Errorf("the anisotropic filter takes level %.2f, where trilinear takes %.2f", got, level(120))
	}
	s.Filter = view.Bilinear
	s.Tint = true
	row := 100
	for math.Abs(level(row)-3) > 0.1 {
		row++
	}
	tint := view.LevelTints[3]
	s.expect("tint", pixels{{200, row}: {uint8((75 + int(tint.R)) / 2), tint.G / 2, tint.B / 2}})
}

func TestMeshesAndWrapModes(t *testing.T) {
	red, green := formats.RGBA8{255, 0, 0, 255}, formats.RGBA8{0, 255, 0, 255}
	blue, yellow := formats.RGBA8{0, 0, 255, 255}, formats.RGBA8{255, 255, 0, 255}
	quarters := [2][2]formats.RGBA8{{red, green}, {blue, yellow}}
	tex := painted(t, sample.Flat(formats.R8G8B8A8Unorm, 8, 8), func(_ texture.Surface, x, y int) formats.RGBA8 {
		return quarters[y/4][x/4]
	})
	for _, shape := range []view.Shape{view.Plane, view.Block, view.Sphere} {
		s := newSpaceView(t, tex, shape)
		if shape == view.Block {
			s.turn(75, -56) // to face its front
		}
		s.expect(shape.String(), pixels{
			{3, 3}:     {1, 2, 3},
			{150, 150}: red, {250, 150}: green,
			{150, 250}: blue, {250, 250}: yellow,
		})
	}
	s := newSpaceView(t, tex, view.Plane) // 360 pixels wide, so u is 1.25 and 1.75 at these two
	s.Repeats = 2
	behind := formats.RGBA8{100, 100, 100}
	for wrap, want := range map[view.Wrap][2]formats.RGBA8{
		view.Repeat:  {red, green},
		view.Mirror:  {green, red},
		view.Clamped: {green, green},
		view.Border:  {behind, behind},
	} {
		s.Wrap = wrap
		s.expect(wrap.String(), pixels{{245, 65}: want[0], {335, 65}: want[1]})
	}
}

func TestANormalMapIsBrightWhereItFacesTheLight(t *testing.T) {
	for _, c := range []struct {
		normal    formats.RGBA8
		greenDown bool
		facing    image.Point
	}{
		{formats.RGBA8{218, 128}, false, image.Pt(1, 0)},
		{formats.RGBA8{128, 218}, false, image.Pt(0, -1)},
		{formats.RGBA8{128, 218}, true, image.Pt(0, 1)},
	} {
		tex := painted(t, sample.Flat(formats.BC5Unorm, 4, 4), func(texture.Surface, int, int) formats.RGBA8 {
			return c.normal
		})
		s := newSpaceView(t, tex, view.Plane)
		s.Lit = true
		s.GreenDown = c.greenDown
		// The normal leans 45 degrees, and so does a light 136 pixels out: 0.62 and a little shine, or 0.02.
		for side, want := range map[int]uint8{1: 208, -1: 39} {
			s.MoveLight(s.stage(), image.Pt(200, 200).Add(c.facing.Mul(136*side)))
			if out, _ := s.draw(); !closeTo(out.RGBAAt(200, 200), formats.RGBA8{want, want, want}, 4) {
				t.Errorf("%+v, side %d: %v, want %d", c, side, out.RGBAAt(200, 200), want)
			}
		}
	}
}

func TestVolumeSlicesAndRays(t *testing.T) {
	d := desc(texture.KindVolume, formats.R8G8B8A8Unorm, 4, 4, 4, 1)
	s := newSpaceView(t, painted(t, d, func(s texture.Surface, x, y int) formats.RGBA8 {
		return formats.RGBA8{uint8(60 * x), uint8(60 * y), uint8(60 * s.Slice), 255}
	}), view.Slice)
	s.Position = 0.3
	for axis, want := range map[view.Axis]formats.RGBA8{
		view.AxisX: {60, 120, 180},
		view.AxisY: {180, 60, 120},
		view.AxisZ: {180, 120, 60},
	} {
		s.Axis = axis
		s.expect("the last column's third row across "+axis.String(), pixels{{350, 250}: want})
	}

	d.Width, d.Height, d.Depth = 32, 32, 32
	s = newSpaceView(t, solid(d, func(s texture.Surface) formats.RGBA8 {
		if s.Slice < 16 {
			return formats.RGBA8{255, 0, 0, 255}
		}
		return formats.RGBA8{0, 0, 255, 255}
	}), view.Cloud)
	s.turn(75, -56)
	s.Density = 2 // each half lets 1/e through, by Beer's law, and behind them is grey 100
	s.expect("red before blue", pixels{{200, 200}: {175, 14, 73}, {3, 3}: {1, 2, 3}})
	s.Cut[view.AxisZ] = 0.5
	s.expect("the front half cut away", pixels{{200, 200}: {37, 37, 198}})
}

func TestEveryViewFollowsAnEditAsIfDrawnAnew(t *testing.T) {
	d := desc(texture.Kind2D, formats.BC1Unorm, 1100, 600, 1, 1)
	state := must(edit.Open(noiseTexture(d), "")).Decide(edit.Generated)
	s := newSpaceView(t, state.Texture, view.Plane)
	random := rand.New(rand.NewPCG(5, 6))
	stage := s.stage()
	frame := func(inSpace bool) view.Frame {
		f := frameOf(view.Source{Texture: state.Texture}, state.Texture)
		if inSpace {
			f.Scene = s.Layout(stage, texture.Surface{}).Scene
		} else {
			f.Quads = new(view.Single).Layout(stage, texture.Surface{}).Quads
		}
		return f
	}
	brush := edit.Brush{Ink: edit.Ink{Color: formats.RGBA{1, 1, 1, 1}}, Size: 30}
	for i := range 8 {
		inSpace := i >= 4
		before := drawWhole(t, s.viewer, stage.Size, frame(inSpace))
		top := edit.Point{X: 1100 * random.Float64(), Y: 0}
		bottom := edit.Point{X: 1100 * random.Float64(), Y: 600}
		stroke := must(state.Stroke(texture.Surface{}, brush))
		state = must(stroke.To(t.Context(), top, bottom))
		got := drawWhole(t, s.viewer, stage.Size, frame(inSpace))
		want := drawWhole(t, newViewer(t, gpu(t)), stage.Size, frame(inSpace))
		if string(got.Pix) != string(want.Pix) || string(got.Pix) == string(before.Pix) {
			t.Fatalf("stroke %d is not on screen as it should be", i)
		}
	}
}

func TestEachPairingShowsTheTexturesOnTheirSides(t *testing.T) {
	red, blue := formats.RGBA8{255, 0, 0, 255}, formats.RGBA8{0, 0, 255, 255}
	a := solid(sample.Flat(formats.R8G8B8A8Unorm, 8, 8), func(texture.Surface) formats.RGBA8 { return red })
	b := solid(sample.Flat(formats.R8G8B8A8Unorm, 4, 4), func(texture.Surface) formats.RGBA8 { return blue })
	v := newViewer(t, gpu(t))
	stage := view.Stage{Desc: a.Desc(), Size: image.Pt(400, 400), Scale: 1}
	c := view.Comparison{Other: view.Stage{Desc: b.Desc()}}
	expect := func(left, right formats.RGBA8) {
		t.Helper()
		f := frameOf(view.Source{Texture: a}, a, c.Layout(stage, texture.Surface{}).Quads...)
		f.Sides[1] = frameOf(view.Source{Texture: b}, b).Sides[0]
		out := drawWhole(t, v, stage.Size, f)
		if !closeTo(out.RGBAAt(100, 200), left, 0) || !closeTo(out.RGBAAt(300, 200), right, 0) {
			t.Errorf("%v shows %v and %v", c.Pairing, out.RGBAAt(100, 200), out.RGBAAt(300, 200))
		}
	}
	expect(red, blue)
	c.Drag(stage, image.Pt(203, 50), image.Pt(203, 50), image.Pt(350, 50))
	expect(red, red)
	c.Pairing = view.SideBySide
	expect(red, blue)
	c.Pairing = view.Flipping
	expect(red, red)
	c.Flipped = true
	expect(blue, blue)
}

// The frame is all of our part: layout, tiles, drawing, reading back and labels.
func BenchmarkPanAndZoom4096BC7(b *testing.B) {
	d := desc(texture.Kind2D, formats.BC7Unorm, 4096, 4096, 1, 1)
	tex := noiseTexture(d)
	stage := view.Stage{Desc: d, Size: image.Pt(1280, 800), Scale: 1}
	for name, move := range map[string]func(*view.Single, int){
		"pan": func(v *view.Single, step int) {
			by := image.Pt(20, 9)
			if (step+70)/140%2 == 1 { // to and fro, 70 steps to each side of the middle
				by = by.Mul(-1)
			}
			v.ZoomTo(stage, 1, image.Pt(640, 400))
			v.Drag(stage, image.Point{}, image.Point{}, by)
		},
		"zoom": func(v *view.Single, step int) {
			doublings := math.Abs(float64(step%48-24))/3 - 3 // from 32x down to 1/8, and back
			v.ZoomTo(stage, math.Exp2(doublings), image.Pt(500, 300))
		},
	} {
		b.Run(name, func(b *testing.B) {
			v := newViewer(b, gpu(b))
			out := image.NewRGBA(image.Rectangle{Max: stage.Size})
			step := 0
			var single view.Single
			var overlay view.Overlay
			for b.Loop() {
				move(&single, step)
				l := single.Layout(stage, texture.Surface{})
				l.AddGrids(stage, view.Grids{Texels: true}, [2]texture.Desc{d})
				must(v.Draw(out, frameOf(view.Source{Texture: tex}, tex, l.Quads...), func() bool { return true }))
				check(b, overlay.Draw(out, l, 1, view.Ink{}))
				step++
			}
		})
	}
}

func TestTheBallsRoughnessPicksItsLevel(t *testing.T) {
	levels := solid(desc(texture.KindCube, formats.R8G8B8A8Unorm, 16, 16, 1, 1), func(s texture.Surface) formats.RGBA8 {
		return formats.RGBA8{uint8(60 * s.Level), 0, 0, 255}
	})
	s := newSpaceView(t, levels, view.Ball)
	for roughness, red := range map[float64]uint8{0: 0, 0.25: 60, 0.625: 150, 1: 240} {
		s.Roughness = roughness
		s.expect("the ball", pixels{{200, 200}: {red, 0, 0}})
	}
}
