package render

import (
	"errors"
	"image"
	"image/color"
	"os"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// ownContext opens a context that the test may spoil.
func ownContext(t *testing.T, o Options) *Context {
	gpu(t) // skips without OpenGL
	var c *Context
	var err error
	onMainThread(func() { c, err = Open(o) })
	check(t, err)
	t.Cleanup(func() { onMainThread(c.Close) })
	return c
}

func restore(t *testing.T, c *Context) {
	var err error
	onMainThread(func() { err = c.Restore() })
	check(t, err)
}

func plain(colour formats.RGBA8) *texture.Texture {
	d := desc(texture.Kind2D, formats.R8G8B8A8Unorm, 8, 8, 1, 1)
	return solid(d, func(texture.Surface) formats.RGBA8 { return colour })
}

func TestAViewerDrawsAgainAfterAReset(t *testing.T) {
	c := ownContext(t, Options{})
	told := make(chan struct{})
	c.OnLost(func() { told <- struct{}{} })
	tex := plain(formats.RGBA8{10, 20, 30, 255})
	screen := image.Rect(0, 0, 8, 8)
	frame := frameOf(view.Source{Texture: tex}, tex, view.Quad{Rect: view.Rect{W: 8, H: 8}, Clip: screen})
	viewer := newViewer(t, c)
	for range 3 {
		if got := drawWhole(t, viewer, screen.Max, frame).RGBAAt(4, 4); got != (color.RGBA{10, 20, 30, 255}) {
			t.Fatalf("it shows %v", got)
		}
		c.SimulateReset()
		<-told
		if _, err := viewer.Draw(image.NewRGBA(screen), frame, nil); !errors.Is(err, ErrLost) {
			t.Fatalf("drawing on a lost context gives %v", err)
		}
		restore(t, c)
		if held := c.Objects(); held != 1 {
			t.Fatalf("the new context holds %d objects, and not just its framebuffer", held)
		}
	}
}

// The new context gives out the same names again.
func TestReleasingAResourceFromBeforeAResetHarmsNoOther(t *testing.T) {
	c := ownContext(t, Options{})
	old := uploaded(t, c, plain(formats.RGBA8{1, 1, 1, 1}))
	c.SimulateReset()
	restore(t, c)
	tex := plain(formats.RGBA8{200, 100, 50, 255})
	fresh := uploaded(t, c, tex)
	if _, err := old.Read(texture.Surface{}); !errors.Is(err, ErrClosed) {
		t.Errorf("reading the old resource gives %v", err)
	}
	old.Release()
	compareSurface(t, c, fresh, tex, texture.Surface{})
}

func TestRestoreLeavesASoundContextAlone(t *testing.T) {
	c := ownContext(t, Options{})
	tex := plain(formats.RGBA8{200, 100, 50, 255})
	r := uploaded(t, c, tex)
	restore(t, c)
	compareSurface(t, c, r, tex, texture.Surface{})
}

func TestNoWindowAndNoErrorIsAnError(t *testing.T) {
	if _, err := checkWindow((*glfw.Window)(nil), nil); !errors.Is(err, ErrNoOpenGL) {
		t.Errorf("it gives %v", err)
	}
}

func TestTheUsersEGLPlatformComesBack(t *testing.T) {
	t.Setenv("EGL_PLATFORM", "wayland")
	ownContext(t, Options{BesideWindow: true})
	if got := os.Getenv("EGL_PLATFORM"); got != "wayland" {
		t.Errorf("programs that we start would get %q", got)
	}
}
