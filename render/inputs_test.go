package render

import (
	"fmt"
	"image"
	"math"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/edit"
)

// How a material reads its textures.

const plain8 = formats.R8G8B8A8Unorm

func drawSquare(tb testing.TB, f formats.Format, side int, texel func(x, y int) formats.RGBA) *texture.Texture {
	return sample.Draw(tb, sample.Flat(f, side, side), func(_ texture.Surface, x, y int) formats.RGBA {
		return texel(x, y)
	})
}

// bump is a pyramid that stands out of the middle of a texture. Each side leans by 30 degrees.
func bump(x, y, side int) (right, up, out float32) {
	across, down := 2*x+1-side, 2*y+1-side
	if across*across > down*down {
		return float32(math.Copysign(0.5, float64(across))), 0, 0.866
	}
	return 0, float32(math.Copysign(0.5, float64(-down))), 0.866
}

// The sides of the bump on the plane, and where the sun is when it shines at 60 degrees from each.
var bumpSides = []image.Point{{22, 0}, {-22, 0}, {0, -22}, {0, 22}}

func (l *lab) expectBump(what string) {
	l.Helper()
	l.set(grey(1), 0, 1)
	for facing, towards := range bumpSides {
		l.MoveSun(l.stage, labMiddle.Add(towards.Mul(41).Div(22)))
		out := l.draw()
		// The side that faces the sun is 30 degrees from it, and the opposite one 90.
		bright, dark := l.lightAt(out, labMiddle.Add(towards))[0], l.lightAt(out, labMiddle.Sub(towards))[0]
		if math.Abs(bright-0.85) > 0.04 || dark > 0.04 {
			l.Errorf("%s: with the sun on side %d, that has %.3f and the opposite %.3f", what, facing, bright, dark)
		}
	}
}

func TestABumpIsLitOnTheSunsSideInEachPackingAndConvention(t *testing.T) {
	const side, spare = 16, 0.9
	unit := func(v float32) float32 { return v/2 + 0.5 }
	layouts := []struct {
		packing texture.Packing
		format  formats.Format
		store   func(x, y, z float32) formats.RGBA
	}{
		{texture.PackingXYZ, plain8, func(x, y, z float32) formats.RGBA {
			return formats.RGBA{unit(x), unit(y), unit(z), spare}
		}},
		{texture.PackingObject, formats.B8G8R8A8Unorm, func(x, y, z float32) formats.RGBA {
			return formats.RGBA{unit(x), unit(y), unit(z), spare}
		}},
		{texture.PackingXY, formats.BC5Unorm, func(x, y, _ float32) formats.RGBA {
			return formats.RGBA{unit(x), unit(y)}
		}},
		{texture.PackingXY, formats.BC5Snorm, func(x, y, _ float32) formats.RGBA { return formats.RGBA{x, y} }},
		{texture.PackingXYZ, formats.R8G8Snorm, func(x, y, _ float32) formats.RGBA { return formats.RGBA{x, y} }},
		{texture.PackingXYZ, formats.R16G16B16A16Float, func(x, y, z float32) formats.RGBA {
			return formats.RGBA{x, y, z}
		}},
		{texture.PackingAG, formats.BC3Unorm, func(x, y, _ float32) formats.RGBA {
			return formats.RGBA{1, unit(y), 0, unit(x)}
		}},
		{texture.PackingGA, plain8, func(x, y, _ float32) formats.RGBA {
			return formats.RGBA{spare, unit(x), 0, unit(y)}
		}},
		{texture.PackingAGB, formats.BC7Unorm, func(x, y, z float32) formats.RGBA {
			return formats.RGBA{0, unit(y), unit(z), unit(x)}
		}},
		{texture.PackingABG, plain8, func(x, y, z float32) formats.RGBA {
			return formats.RGBA{spare, unit(z), unit(y), unit(x)}
		}},
	}
	onBothPaths(t, func(t *testing.T, c *Context) {
		l := newLab(t, c, mesh.Plane())
		for _, layout := range layouts {
			for _, greenDown := range []bool{false, true} {
				normals := drawSquare(t, layout.format, side, func(x, y int) formats.RGBA {
					right, up, out := bump(x, y, side)
					if greenDown {
						up = -up
					}
					return layout.store(right, up, out)
				})
				in := l.put(view.NormalSlot, normals)
				in.Packing, in.Signed = layout.packing, layout.format.Number() == formats.Float
				l.material().GreenDown = greenDown
				l.expectBump(fmt.Sprintf("%v in %v, green down %t", layout.packing, layout.format, greenDown))
			}
		}
	})
}

func TestABumpIsTheSameThroughAFlipASwizzleOrAsHeights(t *testing.T) {
	const side = 32
	l := newLab(t, gpu(t), mesh.Plane())
	stored := drawSquare(t, plain8, side, func(x, y int) formats.RGBA {
		right, up, _ := bump(x, side-1-y, side)
		return formats.RGBA{0, 0, up/2 + 0.5, right/2 + 0.5}
	})
	stored.Meta.Flip, stored.Meta.Swizzle = texture.FlipY, "ab01"
	l.put(view.NormalSlot, stored)
	l.expectBump("flipped and swizzled")

	l.put(view.NormalSlot, nil)
	heights := drawSquare(t, formats.R16Unorm, side, func(x, y int) formats.RGBA {
		return formats.RGBA{1 - float32(max(math.Abs(float64(2*x+1-side)), math.Abs(float64(2*y+1-side))))/side}
	})
	l.put(view.HeightSlot, heights).Amount = math.Tan(math.Pi/6) / 2
	l.expectBump("heights")
}

func TestABumpStandsOutOnEverySideOfEveryShape(t *testing.T) {
	up := sample.Solid(t, sample.Flat(plain8, 4, 4), formats.RGBA{0.75, 0.75, 0.854, 1})
	shapes := map[string]*mesh.Mesh{"sphere": mesh.Sphere(), "cube": mesh.Cube(), "cylinder": mesh.Cylinder()}
	for name, shape := range shapes {
		l := newLab(t, gpu(t), shape)
		l.set(grey(1), 0, 1)
		l.put(view.NormalSlot, up)
		for quarter := range 4 {
			l.Pose(float64(quarter)*math.Pi/2, 0)
			l.MoveSun(l.stage, labMiddle.Add(image.Pt(22, -22)))
			toward := l.lightAt(l.draw(), labMiddle)[0]
			l.MoveSun(l.stage, labMiddle.Add(image.Pt(-22, 22)))
			if away := l.lightAt(l.draw(), labMiddle)[0]; toward < 0.93 || away > 0.06 {
				t.Errorf("%s, quarter %d: %.2f towards the sun, and %.2f away", name, quarter, toward, away)
			}
		}
	}
}

// glowing shows what a slot of colour reads, through emission.
func glowing(tb testing.TB, c *Context, t *texture.Texture) *lab {
	l := newLab(tb, c, mesh.Plane())
	l.Sun = 0
	l.put(view.EmissionSlot, t)
	return l
}

// At 45 degrees, a line of sight goes as far along the surface as it goes down.
func TestHeightShiftsWhatIsSeenAwayFromTheEye(t *testing.T) {
	const side = 64
	places := drawSquare(t, formats.R32G32B32A32Float, side, func(x, y int) formats.RGBA {
		return formats.RGBA{(float32(x) + 0.5) / side, (float32(y) + 0.5) / side, 0, 1}
	})
	l := glowing(t, gpu(t), places)
	l.put(view.HeightSlot, sample.Solid(t, sample.Flat(formats.R32Float, 4, 4), formats.RGBA{0.6})).Amount = 0.5
	l.expect("head on", labMiddle, [3]float64{0.5, 0.5, 0})
	l.Pose(math.Pi/4, 0)
	l.expect("with the right side further away", labMiddle, [3]float64{0.7, 0.5, 0})
	l.Pose(0, math.Pi/4)
	l.expect("with the bottom further away", labMiddle, [3]float64{0.5, 0.7, 0})
}

func TestColourIsDecodedInEveryKindOfFormat(t *testing.T) {
	const code, light = 136.0 / 255, 0.2462
	onBothPaths(t, func(t *testing.T, c *Context) {
		for _, f := range []formats.Format{
			plain8, formats.B8G8R8A8SRGB, formats.L8, formats.R8Unorm, formats.R16Unorm, formats.BC4Unorm,
			formats.BC7SRGB, formats.B4G4R4A4Unorm, formats.ETC2RGBUnorm, formats.ASTC6x6Unorm, formats.UASTCSRGB,
		} {
			glowing(t, c, sample.Solid(t, desc(texture.Kind2D, f, 13, 7, 1, 2), formats.RGBA{code, code, code, 1})).
				expect(f.String(), labMiddle, grey(light))
		}
		for _, f := range []formats.Format{formats.R32G32B32A32Float, formats.BC6HUfloat, formats.R9G9B9E5} {
			glowing(t, c, sample.Solid(t, sample.Flat(f, 8, 8), formats.RGBA{0.25, 0.25, 0.25, 1})).
				expect(f.String(), labMiddle, grey(0.25))
		}
	})
}

func TestAPackedMapFeedsThreeSlotsFromOneTexture(t *testing.T) {
	l := newLab(t, gpu(t), mesh.Plane())
	l.set(grey(0.5), 0, 0)
	packed := sample.Solid(t, sample.Flat(plain8, 4, 4), formats.RGBA{0.4, 0.8, 1, 0.2})
	l.put(view.OcclusionSlot, packed).Channel = assemble.Red
	l.put(view.RoughnessSlot, packed).Channel = assemble.Green
	l.put(view.MetalnessSlot, packed).Channel = assemble.Blue
	want := grey(0.5 / (4 * math.Pow(0.8, 4))) // occlusion leaves the sun alone
	l.expect("roughness in green", labMiddle, want)
	if held := len(l.viewer.studio.maps.held); held != 2 {
		t.Errorf("the GPU holds %d textures, where one and the dark sky would do", held)
	}
	l.put(view.RoughnessSlot, packed).Channel = assemble.Alpha
	l.material().Gloss = true
	l.expect("gloss in alpha", labMiddle, want)

	l.Sun, l.Environment = 0, evenSky(t, 1)
	l.material().Inputs[view.ColourSlot].Tint = grey(1)
	l.expect("occlusion in red", labMiddle, grey(0.4))
	labelled := must(packed.Relabelled(formats.R8G8B8A8SRGB, texture.Meta{}))
	l.put(view.OcclusionSlot, labelled)
	l.expect("data that is labelled sRGB", labMiddle, grey(0.1329))
}

func TestOpacityCutsOutOrBlends(t *testing.T) {
	half := sample.Solid(t, sample.Flat(plain8, 4, 4), formats.RGBA{1, 0, 0, 0.6})
	l := glowing(t, gpu(t), half)
	l.put(view.OpacitySlot, half).Channel = assemble.Alpha
	m := l.material()
	l.expect("ignored", labMiddle, [3]float64{1, 0, 0})
	m.Alpha = view.Tested
	l.expect("above the threshold", labMiddle, [3]float64{1, 0, 0})
	m.Threshold = 0.7
	l.expect("below it", labMiddle, [3]float64{0, 0, 1})
	m.Alpha = view.Blended
	l.expect("blended", labMiddle, [3]float64{0.3185, 0, 0.1329})
	l.Pose(math.Pi, 0)
	l.expect("from behind", labMiddle, [3]float64{0, 0, 1})
	m.DoubleSided = true
	l.expect("with both sides", labMiddle, [3]float64{0.3185, 0, 0.1329})
}

func TestTheRealLevelsShowFromAfar(t *testing.T) {
	marked := solid(desc(texture.Kind2D, plain8, 64, 64, 1, 1), func(s texture.Surface) formats.RGBA8 {
		return formats.RGBA8{255, uint8(min(s.Level, 1) * 255), 0, 255}
	})
	l := glowing(t, gpu(t), marked)
	l.expect("close by", labMiddle, [3]float64{1, 0, 0})
	l.Repeats = 4
	l.expect("repeated", labMiddle, [3]float64{1, 1, 0})

	stripes := drawSquare(t, plain8, 512, func(x, _ int) formats.RGBA {
		return formats.RGBA{float32(x % 4 / 3), 0, 0, 1}
	})
	stripes.Meta.Picture = true
	l.put(view.EmissionSlot, stripes)
	l.expect("a picture, which gets levels in linear light", labMiddle, [3]float64{0.25, 0, 0})
}

func TestAnEditReachesTheMaterialWithoutANewUpload(t *testing.T) {
	onBothPaths(t, func(t *testing.T, c *Context) {
		black := sample.Solid(t, desc(texture.Kind2D, formats.BC1Unorm, 70, 70, 1, 1), formats.RGBA{0, 0, 0, 1})
		l := glowing(t, c, black)
		l.expect("before", labMiddle, grey(0))
		before := l.viewer.studio.maps.held[1].resource
		corner := texture.Area{Rectangle: image.Rect(30, 0, 70, 41)}
		green := make([]formats.RGBA, corner.Dx()*corner.Dy())
		for i := range green {
			green[i] = formats.RGBA{0, 1, 0, 1}
		}
		edited := must(must(edit.Open(black, "")).Set(t.Context(), corner, green))
		l.put(view.EmissionSlot, edited.Texture)
		l.expect("top right", labMiddle.Add(image.Pt(20, -20)), [3]float64{0, 1, 0})
		l.expect("bottom left", labMiddle.Add(image.Pt(-20, 20)), grey(0))
		if l.viewer.studio.maps.held[1].resource != before {
			t.Error("the texture was made anew")
		}
	})
}

func TestTheSplitHasEachSidesTexturesAndLeavesNothingBehind(t *testing.T) {
	c := gpu(t)
	objects := c.Objects()
	l := glowing(t, c, sample.Solid(t, sample.Flat(plain8, 4, 4), formats.RGBA{1, 0, 0, 1}))
	other := *l.material()
	green := sample.Solid(t, sample.Flat(formats.BC1Unorm, 4, 4), formats.RGBA{0, 1, 0, 1})
	other.Inputs[view.EmissionSlot].Texture = green
	l.Materials[1] = []view.Material{other}
	left, right := labMiddle.Sub(image.Pt(10, 0)), labMiddle.Add(image.Pt(10, 0))
	l.expect("left", left, [3]float64{1, 0, 0})
	l.expect("right", right, [3]float64{0, 1, 0})
	l.Drag(l.stage, labMiddle, labMiddle, right.Add(image.Pt(5, 0)))
	l.expect("once the line has passed", right, [3]float64{1, 0, 0})

	drawWhole(t, l.viewer, l.stage.Size, view.Frame{})
	const screen = 1
	if got := c.Objects(); got != objects+screen {
		t.Errorf("%d objects are left, and there were %d", got, objects)
	}
}

func TestADraftFillsTheSameAreaAsTheFinalPicture(t *testing.T) {
	l := glowing(t, gpu(t), sample.Solid(t, sample.Flat(plain8, 4, 4), formats.RGBA{1, 0, 0, 1}))
	f := l.frame()
	f.Material.Hurried = true
	l.viewer.studio.draftScale = 0.3
	draft := drawWhole(t, l.viewer, l.stage.Size, f)
	final := l.draw()
	for _, at := range []image.Point{{0, 0}, {128, 128}, {20, 64}, {32, 32}, {96, 96}, {108, 64}} {
		if got, want := draft.RGBAAt(at.X, at.Y), final.RGBAAt(at.X, at.Y); got != want {
			t.Errorf("%v is %v in the draft, and then %v", at, got, want)
		}
	}
}

func TestAScenesMistakesAreErrors(t *testing.T) {
	cube := sample.Solid(t, sample.Cube(plain8, 4, 1), formats.RGBA{})
	volume := must(texture.New(desc(texture.KindVolume, plain8, 4, 4, 4, 1)))
	for want, spoil := range map[string]func(*lab){
		"no mesh":      func(l *lab) { l.Mesh = nil },
		"one material": func(l *lab) { l.Materials[0] = nil },
		"two cubes":    func(l *lab) { l.Environment.Reflections = cube },
		"a cube":       func(l *lab) { l.put(view.ColourSlot, cube) },
		"a volume":     func(l *lab) { l.put(view.ColourSlot, volume) },
	} {
		l := newLab(t, gpu(t), mesh.Plane())
		spoil(l)
		_, err := l.viewer.Draw(image.NewRGBA(image.Rectangle{Max: l.stage.Size}), l.frame(), nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestTheUVOutlineLiesOnTheSurface(t *testing.T) {
	black := sample.Solid(t, sample.Flat(plain8, 4, 4), formats.RGBA{0, 0, 0, 1})
	// A triangle in the texture below and to the left of the one that shows.
	triangle := &mesh.Mesh{
		Vertices: []mesh.Vertex{
			{UV: [2]float32{-0.75, 1.25}}, {UV: [2]float32{-0.25, 1.25}}, {UV: [2]float32{-0.75, 1.5}},
		},
		Indices: []uint32{0, 1, 2},
		Parts:   []mesh.Part{{Count: 3}},
	}
	size := image.Pt(121, 121)
	quad := view.Quad{Rect: view.Rect{X: 10, Y: 10, W: 101, H: 101}, Clip: image.Rect(0, 0, 70, 121), Main: true}
	f := frameOf(view.Source{Texture: black}, black, quad)
	f.Outline = &view.UVOutline{Mesh: triangle, Parts: []int{0}}
	out := drawWhole(t, newViewer(t, gpu(t)), size, f)
	for at, drawn := range map[image.Point]bool{{60, 35}: true, {35, 50}: true, {45, 42}: false, {80, 35}: false} {
		if got := out.RGBAAt(at.X, at.Y); (got.G == 255) != drawn {
			t.Errorf("%v is %v", at, got)
		}
	}
}

// BenchmarkTurnAMaterial has a base colour, a normal map and a packed map of 2048 texels a side.
func BenchmarkTurnAMaterial(b *testing.B) {
	for _, f := range [][2]formats.Format{
		{plain8, plain8}, {formats.BC1Unorm, formats.BC5Unorm},
	} {
		for _, hurried := range []bool{true, false} {
			b.Run(fmt.Sprintf("%v/dragged=%t", f[0], hurried), func(b *testing.B) {
				l := newLab(b, gpu(b), mesh.Sphere())
				l.stage.Size = image.Pt(1280, 800)
				l.Environment = evenSky(b, 1)
				noise := func(f formats.Format) *texture.Texture {
					return noiseTexture(desc(texture.Kind2D, f, 2048, 2048, 1, 1))
				}
				l.put(view.ColourSlot, noise(f[0]))
				l.put(view.NormalSlot, noise(f[1]))
				packed := noise(f[0])
				for i, slot := range []view.Slot{view.OcclusionSlot, view.RoughnessSlot, view.MetalnessSlot} {
					l.put(slot, packed).Channel = assemble.Red + assemble.Channel(i)
				}
				l.draw()
				for b.Loop() {
					l.Spin(l.stage, image.Pt(3, 0))
					frame := l.frame()
					frame.Material.Hurried = hurried
					drawWhole(b, l.viewer, l.stage.Size, frame)
				}
				b.ReportMetric(l.viewer.studio.draftScale, "scale")
			})
		}
	}
}
