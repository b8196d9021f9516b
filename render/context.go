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
// can filter, and a single shader, which reads any format and kind of texture, fills both.
package render

import (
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

// Errors of Open and of a closed Context.
var (
	ErrNoDisplay = errors.New("no display is available")
	ErrNoOpenGL  = errors.New("OpenGL 3.3 is not available")
	ErrClosed    = errors.New("render: the texture or its context has been released")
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
	window *glfw.Window
	jobs   chan func()
	quit   chan struct{}
	done   chan struct{}
	once   sync.Once
	caps   capabilities

	// Only the context's goroutine touches these.
	programs    map[programKey]*program
	framebuffer uint32
}

var _ device.GPU = (*Context)(nil)

// Open creates a context behind a hidden window. Call it on the main thread.
func Open(o Options) (*Context, error) {
	// Mesa 22.3's llvmpipe crashes when two contexts of one screen work on two
	// threads at once. Through EGL we get a screen apart from the window's GLX one.
	if o.BesideWindow && runtime.GOOS == "linux" && !hasGraphicsDevice() {
		if apart, err := open(o, glfw.EGLContextAPI); err == nil {
			return apart, nil
		}
	}
	c, err := open(o, glfw.NativeContextAPI)
	if err != nil || !o.BesideWindow || !c.caps.software || runtime.GOOS != "linux" {
		return c, err
	}
	if apart, err := open(o, glfw.EGLContextAPI); err == nil {
		c.Close()
		return apart, nil
	}
	return c, nil
}

// hasGraphicsDevice spares a machine without one the context that would only find that out.
func hasGraphicsDevice() bool {
	for _, path := range []string{"/dev/dri", "/dev/nvidiactl", "/dev/dxg"} {
		if _, err := os.Stat(path); err == nil {
			return true
		}
	}
	return false
}

func open(o Options, api int) (*Context, error) {
	window, err := hiddenWindow(api)
	if err != nil {
		return nil, err
	}
	c := &Context{
		window:   window,
		programs: map[programKey]*program{},
		jobs:     make(chan func()),
		quit:     make(chan struct{}),
		done:     make(chan struct{}),
	}
	go c.serve()
	if err := c.do(func() error { return c.start(o) }); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func hiddenWindow(api int) (window *glfw.Window, err error) {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return nil, fmt.Errorf("%w: DISPLAY is not set", ErrNoDisplay)
	}
	// The binding only logs a failed Init, and panics on the next call.
	defer func() {
		if recover() != nil {
			window, err = nil, fmt.Errorf("%w: cannot connect to %q", ErrNoDisplay, os.Getenv("DISPLAY"))
		}
	}()
	if err := glfw.Init(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoDisplay, err)
	}
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextCreationAPI, api)
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	defer glfw.DefaultWindowHints() // Fyne's windows crash on a core profile
	return createWindow()
}

func createWindow() (window *glfw.Window, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			window, err = nil, fmt.Errorf("%w: %v", ErrNoOpenGL, cause)
		}
	}()
	window, err = glfw.CreateWindow(1, 1, "Texelier GPU", nil, nil)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoOpenGL, err)
	}
	return window, nil
}

// serve is the context's goroutine. It keeps to one thread, since an OpenGL context is current on one.
func (c *Context) serve() {
	runtime.LockOSThread()
	defer close(c.done)
	c.window.MakeContextCurrent()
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

func (c *Context) start(o Options) error {
	if err := loadFunctions(); err != nil {
		return fmt.Errorf("%w: the driver lacks %w", ErrNoOpenGL, err)
	}
	c.caps = queryCapabilities(o)
	// Vertices come from gl_VertexID, but a core profile still wants an array bound.
	var vertices uint32
	gl.GenVertexArrays(1, &vertices)
	gl.BindVertexArray(vertices)
	gl.GenFramebuffers(1, &c.framebuffer)
	gl.BindFramebuffer(gl.FRAMEBUFFER, c.framebuffer)
	gl.PixelStorei(gl.UNPACK_ALIGNMENT, 1)
	gl.PixelStorei(gl.PACK_ALIGNMENT, 1)
	gl.Disable(gl.DITHER)
	gl.ClampColor(gl.CLAMP_READ_COLOR, gl.FALSE)
	return nil
}

// do runs job on the context's goroutine and adds any error that OpenGL recorded.
func (c *Context) do(job func() error) error {
	result := make(chan error, 1)
	run := func() {
		err := panics.Catch(job)
		recorded := glError() // even after a failure, so that the next job starts clean
		if err == nil {
			err = recorded
		}
		result <- err
	}
	select {
	case c.jobs <- run:
		return <-result
	case <-c.quit:
		return ErrClosed
	}
}

// glError returns and clears the errors that OpenGL has recorded.
func glError() error {
	var err error
	for range 8 { // a lost context reports errors for ever
		switch code := gl.GetError(); {
		case code == gl.NO_ERROR:
			return err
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
