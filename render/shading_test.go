package render

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

// What a material reflects, against appendix B of the glTF 2.0 specification.

// lab is the Material view without a tone map, on an odd number of pixels so that one lies in the very middle.
type lab struct {
	testing.TB
	view.Studio
	viewer *Viewer
	stage  view.Stage
}

const labSide = 129

var labMiddle = image.Pt(labSide/2, labSide/2)

// newLab has only the sun, of strength 1, straight behind the camera.
func newLab(tb testing.TB, c *Context, shape *mesh.Mesh) *lab {
	l := &lab{TB: tb, Studio: view.NewStudio(), viewer: newViewer(tb, c)}
	l.stage = view.Stage{Size: image.Pt(labSide, labSide), Scale: 1}
	l.Mesh, l.ToneMap, l.Sun = shape, view.NoToneMap, 1
	l.MoveSun(l.stage, labMiddle)
	return l
}

func (l *lab) material() *view.Material { return &l.Materials[0][0] }

func (l *lab) set(base [3]float64, metalness, roughness float64) {
	in := &l.material().Inputs
	in[view.ColourSlot].Amount, in[view.ColourSlot].Tint = 1, base
	in[view.MetalnessSlot].Amount = metalness
	in[view.RoughnessSlot].Amount = roughness
}

func (l *lab) put(slot view.Slot, t *texture.Texture) *view.Input {
	in := &l.material().Inputs[slot]
	*in = slot.Usual(true)
	in.Texture = t
	return in
}

func (l *lab) frame() view.Frame {
	f := view.Frame{Material: l.Layout(l.stage, texture.Surface{}).Material}
	f.Sides[0].Look.Background = color.RGBA{B: 255, A: 255}
	return f
}

func (l *lab) draw() *image.RGBA { return drawWhole(l, l.viewer, l.stage.Size, l.frame()) }

// lightAt returns the linear light of a pixel, before the exposure.
func (l *lab) lightAt(out *image.RGBA, at image.Point) (light [3]float64) {
	c := out.RGBAAt(at.X, at.Y)
	for i, code := range []uint8{c.R, c.G, c.B} {
		light[i] = float64(srgb.Decode(float32(code)/255)) / math.Exp2(l.Exposure)
	}
	return light
}

// expect allows for the 8 bits of the screen.
func (l *lab) expect(what string, at image.Point, want [3]float64) {
	l.Helper()
	got := l.lightAt(l.draw(), at)
	for c := range got {
		if math.Abs(got[c]-want[c]) > 0.02*want[c]+0.002/math.Exp2(l.Exposure) {
			l.Errorf("%s: %v has the light %.4f, want %.4f", what, at, got, want)
			return
		}
	}
}

func grey(v float64) [3]float64 { return [3]float64{v, v, v} }

func evenSky(tb testing.TB, light float32) view.Environment {
	cube := sample.Solid(tb, sample.Cube(formats.R32G32B32A32Float, 4, 3), formats.RGBA{light, light, light, 1})
	return view.Environment{Reflections: cube, Irradiance: cube}
}

type vector = texture.Direction

func dot(a, b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// specBRDF is the specification's material, term by term, for one channel.
func specBRDF(n, v, l vector, base, metallic, roughness float64) float64 {
	h := vector{v[0] + l[0], v[1] + l[1], v[2] + l[2]}
	length := math.Sqrt(dot(h, h))
	nh, vh, nl, nv := dot(n, h)/length, dot(v, h)/length, dot(n, l), dot(n, v)
	alpha2 := math.Pow(roughness, 4)
	spread := nh*nh*(alpha2-1) + 1
	d := alpha2 / (math.Pi * spread * spread)
	g := 2 * nl * nv / (nv*math.Sqrt(alpha2+(1-alpha2)*nl*nl) + nl*math.Sqrt(alpha2+(1-alpha2)*nv*nv))
	specular := d * g / (4 * nl * nv)
	fresnel := func(f0 float64) float64 { return f0 + (1-f0)*math.Pow(1-vh, 5) }
	metal := specular * fresnel(base)
	dielectric := base/math.Pi*(1-fresnel(0.04)) + specular*fresnel(0.04)
	return dielectric*(1-metallic) + metal*metallic
}

// Head on, D is 1/(πα²), V is 1/4 and F is f0, so a sun of strength 1 gives (1-f0)·diffuse + f0/(4α²).
func TestASurfaceHeadOnHasTheValuesWorkedOutByHand(t *testing.T) {
	l := newLab(t, gpu(t), mesh.Plane())
	l.Exposure = -3
	gold := [3]float64{1, 0.766, 0.336}
	l.set(gold, 1, 0.5)
	l.expect("gold", labMiddle, [3]float64{4, 3.064, 1.344})
	l.Exposure = 0
	l.set(gold, 1, 1)
	l.expect("rough gold", labMiddle, [3]float64{0.25, 0.1915, 0.084})
	l.set(grey(0.5), 0, 0.5)
	l.expect("grey plastic", labMiddle, grey(0.48+0.16))
	l.set(grey(0), 0, 1)
	l.expect("rough black", labMiddle, grey(0.01))

	m := l.material()
	m.Shading, m.Gloss = view.SpecularGloss, true
	l.set([3]float64{0.5, 0, 0}, 1, 0.5)
	m.Inputs[view.SpecularSlot].Amount = 0.1
	l.expect("specular and gloss", labMiddle, [3]float64{0.9*0.9*0.5 + 0.4, 0.4, 0.4})
	m.Inputs[view.RoughnessSlot].Amount = 0
	l.expect("no gloss", labMiddle, [3]float64{0.9*0.9*0.5 + 0.025, 0.025, 0.025})

	l.Sun = 0
	m.Inputs[view.EmissionSlot] = view.Input{Amount: 0.5, Tint: [3]float64{1, 0.5, 0}}
	l.expect("emission", labMiddle, [3]float64{0.5, 0.25, 0})
}

func TestAnySurfaceUnderTheSunFollowsTheSpecification(t *testing.T) {
	l := newLab(t, gpu(t), mesh.Plane())
	random := rand.New(rand.NewPCG(17, 1))
	for range 60 {
		base := [3]float64{random.Float64(), random.Float64(), random.Float64()}
		metallic, roughness := random.Float64(), 0.15+0.85*random.Float64()
		l.set(base, metallic, roughness)
		l.Pose(2.4*(random.Float64()-0.5), random.Float64()-0.5)
		l.MoveSun(l.stage, image.Pt(random.IntN(labSide), random.IntN(labSide)))
		shot := l.frame().Material
		n, v, sun := shot.Axes[2], vector{0, 0, -1}, shot.ToSun
		var want [3]float64
		for c := range want {
			if dot(n, sun) > 0 {
				want[c] = math.Pi * dot(n, sun) * specBRDF(n, v, sun, base[c], metallic, roughness)
			}
		}
		l.Exposure = -math.Ceil(math.Log2(max(want[0], want[1], want[2], 0.1)))
		l.expect("under the sun", labMiddle, want)
	}
}

func TestAWhiteBallVanishesInAWhiteFurnace(t *testing.T) {
	l := newLab(t, gpu(t), mesh.Sphere())
	l.Sun, l.Environment = 0, evenSky(t, 0.5)
	for _, metallic := range []float64{0, 0.5, 1} {
		for _, roughness := range []float64{0, 0.1, 0.4, 0.7, 1} {
			l.set(grey(1), metallic, roughness)
			out := l.draw()
			for i := range labSide * labSide {
				if got := l.lightAt(out, image.Pt(i%labSide, i/labSide)); math.Abs(got[0]-0.5) > 0.006 {
					t.Fatalf("metalness %v, roughness %v: pixel %d has %.3f", metallic, roughness, i, got)
				}
			}
		}
	}
	l.set(grey(0.9), 1, 0)
	l.expect("a ball that is not white", labMiddle, grey(0.45))
}

// specAlbedo integrates the specification's BRDF of a metal over the hemisphere, on a grid.
func specAlbedo(nv, f0, roughness float64) (sum float64) {
	const steps = 300
	n, v := vector{0, 0, 1}, vector{math.Sqrt(1 - nv*nv), 0, nv}
	for i := range steps * steps {
		tilt, turn := (float64(i/steps)+0.5)/steps*math.Pi/2, (float64(i%steps)+0.5)/steps*math.Pi
		l := vector{math.Sin(tilt) * math.Cos(turn), math.Sin(tilt) * math.Sin(turn), math.Cos(tilt)}
		sum += specBRDF(n, v, l, f0, 1, roughness) * l[2] * math.Sin(tilt)
	}
	return sum * math.Pi * math.Pi / (steps * steps)
}

func TestTheAlbedoTableIsTheIntegralOfTheSpecification(t *testing.T) {
	for _, nv := range []float64{0.15, 0.5, 1} {
		for _, roughness := range []float64{0.3, 0.6, 1} {
			ours := albedo(nv, roughness*roughness)
			for _, f0 := range []float64{0.04, 1} {
				got, want := float64(ours[0])*f0+float64(ours[1]), specAlbedo(nv, f0, roughness)
				if math.Abs(got-want) > 0.02*want {
					t.Errorf("cosine %v, roughness %v, f0 %v: %.4f, want %.4f", nv, roughness, f0, got, want)
				}
			}
		}
	}
}

func TestBlackPlasticMirrorsTheIntegralOfItsEnvironment(t *testing.T) {
	l := newLab(t, gpu(t), mesh.Plane())
	l.Sun, l.Environment, l.Exposure = 0, evenSky(t, 1), 2
	for _, yaw := range []float64{0, 0.8, 1.25} {
		l.set(grey(0), 0, 0.35)
		l.Pose(yaw, 0)
		l.expect("black plastic", labMiddle, grey(specAlbedo(math.Cos(yaw), 0.04, 0.35)))
	}
}

func TestAMirrorShowsTheSkyBehindAndBesideTheCamera(t *testing.T) {
	sky := sample.Draw(t, sample.Cube(formats.R32G32B32A32Float, 8, 2), func(s texture.Surface, _, _ int) formats.RGBA {
		return formats.RGBA{float32(s.Face+1) / 8, float32(s.Level), 0, 1}
	})
	l := newLab(t, gpu(t), mesh.Sphere())
	l.Sun, l.Environment = 0, view.Environment{Reflections: sky, Irradiance: evenSky(t, 0).Irradiance}
	l.set(grey(1), 1, 0)
	const out = 33 // pixels from the middle, where the ball mirrors what is at right angles
	for face, at := range []image.Point{{out, 0}, {-out, 0}, {0, -out}, {0, out}, {-62, -62}, {0, 0}} {
		want := [3]float64{float64(face+1) / 8, 0, 0}
		if face == 4 { // beside the ball, and out of focus
			want[1] = 1.0 / 3
			at = image.Pt(-44, -44)
		}
		l.expect(texture.Face(face).String(), labMiddle.Add(at), want)
	}
	l.Turn = 180
	l.expect("turned", labMiddle, [3]float64{5.0 / 8, 0, 0})
}

// The values are from the formulas in the specification of Khronos's PBR Neutral.
func TestTheNeutralToneMapKeepsBaseColours(t *testing.T) {
	l := newLab(t, gpu(t), mesh.Plane())
	l.Sun, l.ToneMap = 0, view.Neutral
	for _, c := range []struct{ light, want [3]float64 }{
		{light: [3]float64{0.54, 0.24, 0.14}, want: [3]float64{0.5, 0.2, 0.1}},
		{light: grey(0.04), want: grey(0.01)},
		{light: [3]float64{2, 0, 0}, want: [3]float64{0.9611, 0.1296, 0.1296}},
	} {
		l.material().Inputs[view.EmissionSlot] = view.Input{Amount: 1, Tint: c.light}
		l.expect("toned", labMiddle, c.want)
	}
}
