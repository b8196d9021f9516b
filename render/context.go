// Package render is the OpenGL side of Texelier: it creates textures for the
// Direct3D devices and draws them into pictures for the window.
//
// All OpenGL calls run on one goroutine that owns a hidden window's context.
// Pictures are drawn into a framebuffer and read back, since Fyne has no widget
// that could share the context.
//
// A [Context] creates resources: OpenGL textures that hold a format's own bytes where the GPU has that format, and
// decoded values where it has not. A [Viewer] draws the frames that package view lays out. It never samples a
// texture straight onto the screen. The flat views go through cached tiles, the 3D view through one copy that the GPU
// can filter, and a single shader, which reads any format and kind of texture, fills both. Only a material samples
// its textures as they are.
package render

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture/device"
)

// Errors of Open, and of a closed or lost Context.
var (
	ErrNoDisplay = errors.New("no display is available")
	ErrNoOpenGL  = errors.New("OpenGL 3.3 is not available")
	ErrClosed    = errors.New("render: the texture or its context has been released")
	// ErrLost is the error of all work between a driver's reset and [Context.Restore].
	ErrLost = errors.New("render: the graphics driver was reset")
)

// Options configure Open.
type Options struct {
	// CPUDecode decodes every compressed format on the CPU, as on a GPU that has none of them.
	CPUDecode bool
	// BesideWindow says that another context of the process, the window's, draws at the same time.
	BesideWindow bool
}

// OptionsFromEnv sets CPUDecode when TEXELIER_CPU_DECODE is 1.
func OptionsFromEnv() Options { return Options{CPUDecode: os.Getenv("TEXELIER_CPU_DECODE") == "1"} }

// Context is an OpenGL 3.3 context. It implements device.GPU, and its methods
// block until the GPU has taken the work and are safe for concurrent use.
type Context struct {
	window *glfw.Window // only the main thread changes it
	api    contextAPI
	jobs   chan func()
	quit   chan struct{}
	done   chan struct{}
	once   sync.Once
	caps   capabilities

	refused sync.Map // the formats.Format values that the driver lists, and yet would not take

	// Only the context's goroutine touches these.
	programs    map[programKey]*program
	framebuffer uint32
	noVertices  uint32 // the array that is bound between draws
	reset       resetState
}

var _ device.GPU = (*Context)(nil)

// serve is the context's goroutine. It keeps to one thread, since an OpenGL context is current on one.
func (c *Context) serve() {
	runtime.LockOSThread()
	defer close(c.done)
	defer glfw.DetachCurrentContext()
	for {
		select {
		case job := <-c.jobs:
			job()
		case <-c.quit:
			return
		}
	}
}

// loadFunctions runs once: the pointers dispatch to whichever context is current.
var loadFunctions = sync.OnceValue(gl.Init)

// start makes a window's context the current one, in the state that every job expects.
func (c *Context) start(window *glfw.Window) error {
	window.MakeContextCurrent()
	if err := loadFunctions(); err != nil {
		return fmt.Errorf("%w: the driver lacks %w", ErrNoOpenGL, err)
	}
	c.programs = map[programKey]*program{}
	// Most vertices come from gl_VertexID, but a core profile still wants an array bound.
	gl.GenVertexArrays(1, &c.noVertices)
	gl.BindVertexArray(c.noVertices)
	gl.GenFramebuffers(1, &c.framebuffer)
	gl.BindFramebuffer(gl.FRAMEBUFFER, c.framebuffer)
	gl.PixelStorei(gl.UNPACK_ALIGNMENT, 1)
	gl.PixelStorei(gl.PACK_ALIGNMENT, 1)
	gl.Disable(gl.DITHER)
	gl.ClampColor(gl.CLAMP_READ_COLOR, gl.FALSE)
	return nil
}

// run runs job on the context's goroutine.
func (c *Context) run(job func() error) error {
	result := make(chan error, 1)
	select {
	case c.jobs <- func() { result <- panics.Catch(job) }:
		return <-result
	case <-c.quit:
		return ErrClosed
	}
}

// do is run for a job that calls OpenGL. It adds any error that OpenGL recorded, and fails while the context is lost.
func (c *Context) do(job func() error) error {
	return c.run(func() error {
		if c.reset.lost {
			return ErrLost
		}
		err := panics.Catch(job)
		recorded := glError() // even after a failure, so that the next job starts clean
		if errors.Is(err, ErrLost) || errors.Is(recorded, ErrLost) || c.driverHasReset() {
			c.lose()
			return ErrLost
		}
		return cmp.Or(err, recorded)
	})
}

// glError returns and clears the errors that OpenGL has recorded.
func glError() error {
	var err error
	for range 8 { // a broken driver may report errors for ever
		switch code := gl.GetError(); {
		case code == gl.NO_ERROR:
			return err
		case code == gl.CONTEXT_LOST:
			return ErrLost
		case code == gl.OUT_OF_MEMORY:
			err = fmt.Errorf("render: %w (GL_OUT_OF_MEMORY)", device.ErrGPUMemory)
		case err == nil:
			err = fmt.Errorf("render: OpenGL error %#04x", code)
		}
	}
	return err
}

// Limits returns what OpenGL says of this GPU.
func (c *Context) Limits() device.Limits { return c.caps.limits }

// Objects asks OpenGL how many textures, framebuffers and buffers the context holds.
func (c *Context) Objects() (count int) {
	_ = c.do(func() error { // a closed context holds none
		var next uint32
		gl.GenTextures(1, &next) // where names are never reused, this is the highest
		gl.DeleteTextures(1, &next)
		const margin = 1 << 16 // for drivers that do reuse names
		for name := range next + margin {
			if gl.IsTexture(name) || gl.IsFramebuffer(name) || gl.IsBuffer(name) || gl.IsRenderbuffer(name) {
				count++
			}
		}
		return nil
	})
	return count
}

// Close frees the context and everything in it. Call it on the main thread, before GLFW terminates.
func (c *Context) Close() {
	c.once.Do(func() {
		close(c.quit)
		<-c.done
		c.window.Destroy()
	})
}
