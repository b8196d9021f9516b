package lobe

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/texture"
)

// sky gives a texel its value, from its direction and its place.
type sky func(d texture.Direction, face texture.Face, at image.Point) float32

func centre(face texture.Face, at image.Point, size int) texture.Direction {
	d := face.Direction(float64(2*at.X+1)/float64(size)-1, float64(2*at.Y+1)/float64(size)-1)
	length := math.Sqrt(d[0]*d[0] + d[1]*d[1] + d[2]*d[2])
	return texture.Direction{d[0] / length, d[1] / length, d[2] / length}
}

func eachTexel(size int, visit func(face texture.Face, at image.Point)) {
	for i := range texture.CubeFaces * size * size {
		visit(texture.Face(i/size/size), image.Pt(i%size, i/size%size))
	}
}

func red(c *Cube, face texture.Face, at image.Point) *float32 {
	return &c.channels[formats.Red].faces[face][at.Y*c.Size()+at.X]
}

func paint(size int, s sky) *Cube {
	c := NewCube(size)
	eachTexel(size, func(face texture.Face, at image.Point) {
		*red(c, face, at) = s(centre(face, at, size), face, at)
	})
	return c
}

func chain(size, count int) (levels []Level) {
	for n := 1; n < count; n++ {
		levels = append(levels, Level{Size: max(size>>n, 1), Roughness: float64(n) / float64(count-1)})
	}
	return levels
}

func blurred(t testing.TB, c *Cube, levels ...Level) []*Cube {
	t.Helper()
	made, err := Blur(context.Background(), c, levels, nil)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

// bruteForce is the integral as the textbook has it, over every texel with its exact solid angle.
type bruteForce []struct {
	texture.Direction
	solidAngle, value float64
}

func newBruteForce(c *Cube) bruteForce {
	size := c.Size()
	corner := func(x, y int) float64 {
		u, v := float64(2*x)/float64(size)-1, float64(2*y)/float64(size)-1
		return math.Atan2(u*v, math.Sqrt(u*u+v*v+1))
	}
	b := make(bruteForce, texture.CubeFaces*size*size)
	eachTexel(size, func(face texture.Face, p image.Point) {
		t := &b[(int(face)*size+p.Y)*size+p.X]
		t.Direction = centre(face, p, size)
		t.value = float64(*red(c, face, p))
		if !c.Missing[face] {
			t.solidAngle = corner(p.X, p.Y) - corner(p.X+1, p.Y) - corner(p.X, p.Y+1) + corner(p.X+1, p.Y+1)
		}
	})
	return b
}

func (b bruteForce) at(n texture.Direction, roughness float64) float64 {
	alpha := roughness * roughness
	var light, weights float64
	for i := range b {
		l := &b[i]
		nl := n[0]*l.Direction[0] + n[1]*l.Direction[1] + n[2]*l.Direction[2]
		if nl <= 0 {
			continue
		}
		nhSquared := (1 + nl) / 2
		d := nhSquared*(alpha*alpha-1) + 1
		weight := alpha * alpha / (math.Pi * d * d) * nl * l.solidAngle
		light += weight * l.value
		weights += weight
	}
	return light / weights
}

// worstError compares up to so many texels of each level with brute force, and returns the largest relative error.
func worstError(t testing.TB, c *Cube, levels []Level, most int) (worst float64, where string) {
	t.Helper()
	const black = 1e-7 // what rounding leaves of light that lies exactly on the horizon
	plain := newBruteForce(c)
	_, brightest := c.bounds(formats.Red)
	random := rand.New(rand.NewPCG(1, 2))
	for i, made := range blurred(t, c, levels...) {
		l := levels[i]
		eachTexel(l.Size, func(face texture.Face, at image.Point) {
			if c.Missing[face] || random.IntN(texture.CubeFaces*l.Size*l.Size) >= most {
				return
			}
			got, want := float64(*red(made, face, at)), plain.at(centre(face, at, l.Size), l.Roughness)
			floor := black * float64(brightest) / float64(c.Size()*c.Size())
			if off := math.Abs(got-want) / math.Max(math.Abs(want), 100*floor); !(off <= worst) {
				worst = off
				where = fmt.Sprintf("%+v, %v %v: %g, not %g", l, face, at, got, want)
			}
		})
	}
	return worst, where
}

func sunOver(background float32, sunFace texture.Face, sun image.Point) sky {
	return func(d texture.Direction, face texture.Face, at image.Point) float32 {
		if face == sunFace && at == sun {
			return 100_000
		}
		return background * float32(1+d[1]/2)
	}
}

func litWhere(lit func(texture.Direction) bool) sky {
	return func(d texture.Direction, _ texture.Face, _ image.Point) float32 {
		if lit(d) {
			return 1
		}
		return 0
	}
}

// hardSkies returns those that the error bounds find hardest, for a cube of some size.
func hardSkies(size int) map[string]sky {
	random := rand.New(rand.NewPCG(3, uint64(size)))
	return map[string]sky{
		"sun":             sunOver(1, texture.PositiveY, image.Pt(size/3, size/5)),
		"sun in a corner": sunOver(0.01, texture.NegativeZ, image.Pt(size-1, 0)),
		"sun on black":    sunOver(0, texture.PositiveX, image.Pt(size/2, size/7)),
		"hemisphere":      litWhere(func(d texture.Direction) bool { return d[0]+2*d[1]+3*d[2] > 0 }),
		"disc":            litWhere(func(d texture.Direction) bool { return d[0]+d[1] > 1.39 }),
		"ring":            litWhere(func(d texture.Direction) bool { return math.Abs(d[1]-0.02) < 2/float64(size) }),
		"stars": func(texture.Direction, texture.Face, image.Point) float32 {
			if random.IntN(size*size) < 40 {
				return 100_000 * random.Float32()
			}
			return 0.001
		},
		"noise": func(texture.Direction, texture.Face, image.Point) float32 {
			return float32(math.Exp(3 * random.NormFloat64()))
		},
	}
}

const promised = 0.02

func TestHardSkiesMatchBruteForce(t *testing.T) {
	for _, c := range []struct{ size, texels int }{{size: 16, texels: 1536}, {size: 64, texels: 100}} {
		levels := append(chain(c.size, texture.FullChain(c.size, 1, 1)), Level{Size: c.size, Roughness: 1})
		for name, s := range hardSkies(c.size) {
			if worst, where := worstError(t, paint(c.size, s), levels, c.texels); !(worst <= promised) {
				t.Errorf("%s of %d is off by %.2f%% at %s", name, c.size, 100*worst, where)
			}
		}
	}
}

func TestRandomCubesOfAnySizeMatchBruteForce(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		size, contrast := 1+int(seed)%23, 4*random.Float64()
		c := paint(size, func(texture.Direction, texture.Face, image.Point) float32 {
			return float32(math.Exp(contrast * random.NormFloat64()))
		})
		if gone := random.IntN(3 * texture.CubeFaces); gone < texture.CubeFaces {
			c.Missing[gone] = true
			clear(c.channels[formats.Red].faces[gone])
		}
		levels := []Level{{Size: 1 + random.IntN(70), Roughness: 0.1 + 0.9*random.Float64()}}
		if worst, where := worstError(t, c, levels, 300); !(worst <= promised) {
			t.Errorf("seed %d is off by %.2f%% at %s", seed, 100*worst, where)
		}
	}
}

func TestTheHaloOfASunInALargeCubeMatchesBruteForce(t *testing.T) {
	const size = 520 // whose pyramid lacks the smallest clusters
	sun, l := image.Pt(517, 130), Level{Size: size / 2, Roughness: 1.0 / 9}
	c := paint(size, sunOver(1, texture.PositiveZ, sun))
	made, plain := blurred(t, c, l)[0], newBruteForce(c)
	for _, step := range []int{-40, -9, -3, -1, 0, 1, 2, 4, 8, 20} { // the last ones lie over the edge
		face, at := texture.PositiveZ.Beyond(sun.Div(2).Add(image.Pt(step, 0)), l.Size)
		got, want := float64(*red(made, face, at)), plain.at(centre(face, at, l.Size), l.Roughness)
		if math.Abs(got-want) > promised*want {
			t.Errorf("%d texels from the sun there is %g, not %g", step, got, want)
		}
	}
}

func TestALitHemisphereGivesTheClosedFormOfIrradiance(t *testing.T) {
	const size = 24
	made := blurred(t, paint(128, litWhere(func(d texture.Direction) bool { return d[1] > 0 })), Level{size, 1})[0]
	eachTexel(size, func(face texture.Face, at image.Point) {
		got, want := float64(*red(made, face, at)), (1+centre(face, at, size)[1])/2
		if math.Abs(got-want) > promised*want+2e-5 { // the last is for the texels of the source
			t.Fatalf("%v %v is %g, not %g", face, at, got, want)
		}
	})
}

func TestAConstantSkyKeepsItsValueExactly(t *testing.T) {
	c := paint(12, func(texture.Direction, texture.Face, image.Point) float32 { return 0.3 })
	for _, made := range blurred(t, c, chain(12, 4)...) {
		if low, high := made.bounds(formats.Red); low != 0.3 || high != 0.3 {
			t.Errorf("size %d runs from %g to %g", made.Size(), low, high)
		}
	}
}

func TestASunOnAnEdgeLightsBothFacesAlike(t *testing.T) {
	const size = 64
	sun := image.Pt(size-1, 20)
	c := paint(size, sunOver(1, texture.PositiveZ, sun))
	over, twin := texture.PositiveZ.Beyond(sun.Add(image.Pt(1, 0)), size)
	*red(c, over, twin) = *red(c, texture.PositiveZ, sun)
	for _, made := range blurred(t, c, chain(size, 7)...) {
		for y := range made.Size() {
			face, at := texture.PositiveZ.Beyond(image.Pt(made.Size(), y), made.Size())
			here, there := *red(made, texture.PositiveZ, image.Pt(made.Size()-1, y)), *red(made, face, at)
			if math.Abs(float64(here/there)-1) > 0.01 {
				t.Errorf("row %d of size %d steps from %g to %g", y, made.Size(), here, there)
			}
		}
	}
}

func TestNegativeAndHugeValuesAreSummedAsTheyAre(t *testing.T) {
	const size, peak = 16, math.MaxFloat32
	c := paint(size, func(d texture.Direction, _ texture.Face, _ image.Point) float32 { return float32(peak * d[1]) })
	made := blurred(t, c, Level{size, 1})[0]
	eachTexel(size, func(face texture.Face, at image.Point) {
		got, want := float64(*red(made, face, at))/peak, centre(face, at, size)[1]*2/3
		if !(math.Abs(got-want) < 0.01) {
			t.Fatalf("%v %v is %g of the peak, not %g", face, at, got, want)
		}
	})
}

func TestPlainGoAndAnyNumberOfWorkersGiveTheSameBits(t *testing.T) {
	c := paint(40, hardSkies(40)["noise"])
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := blurred(t, c, chain(40, 6)...)
	runtime.GOMAXPROCS(5)
	if !reflect.DeepEqual(alone, blurred(t, c, chain(40, 6)...)) {
		t.Error("five workers give other bits than one")
	}
	defer simd.PlainPath.Take()()
	if !reflect.DeepEqual(alone, blurred(t, c, chain(40, 6)...)) {
		t.Error("plain Go gives other bits than the assembly")
	}
}

func TestABlurStopsWhenCancelledOrPastTheBudget(t *testing.T) {
	c := paint(32, hardSkies(32)["sun"])
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if _, err := Blur(ctx, c, chain(32, 6), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
	texture.SetMemoryBudget(100_000)
	defer texture.SetMemoryBudget(0)
	if _, err := Blur(context.Background(), c, chain(32, 6), nil); !errors.Is(err, texture.ErrTooLarge) {
		t.Errorf("a small budget gives %v", err)
	}
}
