package render

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// GLFW must be called on the main thread.
func init() { runtime.LockOSThread() }

var (
	nativeContext, fallbackContext *Context
	openError                      error
)

func TestMain(m *testing.M) {
	nativeContext, openError = Open(Options{})
	if openError == nil {
		fallbackContext, openError = Open(Options{CPUDecode: true, BesideWindow: true})
	}
	go func() { os.Exit(m.Run()) }()
	for job := range mainThread {
		job()
	}
}

var mainThread = make(chan func())

func onMainThread(job func()) {
	done := make(chan struct{})
	mainThread <- func() {
		defer close(done)
		job()
	}
	<-done
}

func gpu(tb testing.TB) *Context {
	tb.Helper()
	if openError != nil {
		testenv.Unavailable(tb, openError)
	}
	return nativeContext
}

// onBothPaths runs a test with the GPU's own formats and with the CPU fallback forced.
func onBothPaths(t *testing.T, test func(*testing.T, *Context)) {
	t.Run("native", func(t *testing.T) { test(t, gpu(t)) })
	t.Run("fallback", func(t *testing.T) {
		gpu(t) // skips without OpenGL
		test(t, fallbackContext)
	})
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func desc(kind texture.Kind, f formats.Format, width, height, depth, layers int) texture.Desc {
	return texture.Desc{
		Kind: kind, Format: f, Width: width, Height: height, Depth: depth, Layers: layers,
		Levels: texture.FullChain(width, height, depth),
	}
}

// noiseTexture fills a texture with seeded values of its format's range, or with any bytes when it has no encoder.
func noiseTexture(d texture.Desc) *texture.Texture {
	random := rand.New(rand.NewPCG(uint64(d.Format), uint64(d.Width)))
	t := must(texture.New(d))
	low, high := d.Format.Range()
	for s := range d.Surfaces() {
		im := must(t.Edit(s))
		if d.Format.Class() == formats.Compressed {
			for i := range im.Data {
				im.Data[i] = byte(random.Uint32())
			}
			continue
		}
		texels := make([]formats.RGBA, im.Width*im.Height)
		for i := range texels {
			for c := range texels[i] {
				texels[i][c] = low[c] + random.Float32()*(high[c]-low[c])
			}
		}
		if err := im.Encode(texels, im.Bounds(), formats.Options{}); err != nil {
			panic(err)
		}
	}
	return t
}

// solid fills each surface of an 8-bit RGBA texture with a colour of its own.
func solid(d texture.Desc, colour func(texture.Surface) formats.RGBA8) *texture.Texture {
	t := must(texture.New(d))
	for s := range d.Surfaces() {
		im := must(t.Edit(s))
		c := colour(s)
		for i := range im.Data {
			im.Data[i] = c[i%4]
		}
	}
	return t
}

func uploaded(tb testing.TB, c *Context, t *texture.Texture) device.Resource {
	tb.Helper()
	r, err := c.Upload(context.Background(), t)
	check(tb, err)
	tb.Cleanup(r.Release)
	return r
}

func created(tb testing.TB, c *Context, spec device.Spec) *resource {
	tb.Helper()
	r, err := c.Create(spec)
	check(tb, err)
	tb.Cleanup(r.Release)
	return r.(*resource)
}

// near takes the tolerance as absolute up to 1, and as relative beyond.
func near(a, b float32, tolerance float64) bool {
	return a == b || math.Abs(float64(a)-float64(b)) <= tolerance*max(1, math.Abs(float64(b)))
}
