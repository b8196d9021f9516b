package render

import (
	"fmt"
	"os"
	"runtime"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// Open creates a context behind a hidden window. Call it on the main thread.
func Open(o Options) (*Context, error) {
	// Mesa 22.3's llvmpipe crashes when two contexts of one screen work on two
	// threads at once. Through EGL we get a screen apart from the window's GLX one.
	if o.BesideWindow && runtime.GOOS == "linux" && !hasGraphicsDevice() {
		if apart, err := open(o, eglAPI); err == nil {
			return apart, nil
		}
	}
	c, err := open(o, nativeAPI)
	if err != nil || !o.BesideWindow || !c.caps.software || runtime.GOOS != "linux" {
		return c, err
	}
	if apart, err := open(o, eglAPI); err == nil {
		c.Close()
		return apart, nil
	}
	return c, nil
}

// CheckDisplay returns the ErrNoDisplay that Open would, in a small part of its time. Call it on the main thread.
func CheckDisplay() error { return initGLFW() }

// hasGraphicsDevice spares a machine without one the context that would only find that out.
func hasGraphicsDevice() bool {
	for _, path := range []string{"/dev/dri", "/dev/nvidiactl", "/dev/dxg"} {
		if _, err := os.Stat(path); err == nil {
			return true
		}
	}
	return false
}

// contextAPI is what GLFW asks for a context.
type contextAPI int

const (
	nativeAPI = contextAPI(glfw.NativeContextAPI)
	eglAPI    = contextAPI(glfw.EGLContextAPI)
)

func open(o Options, api contextAPI) (*Context, error) {
	window, err := hiddenWindow(api)
	if err != nil {
		return nil, err
	}
	c := &Context{
		window: window,
		api:    api,
		jobs:   make(chan func()),
		quit:   make(chan struct{}),
		done:   make(chan struct{}),
	}
	go c.serve()
	err = c.run(func() error {
		if err := c.start(window); err != nil {
			return err
		}
		c.caps = queryCapabilities(o)
		return glError()
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// hiddenWindow asks for a context that tells us of a reset, and makes do with one that does not.
func hiddenWindow(api contextAPI) (*glfw.Window, error) {
	if err := initGLFW(); err != nil {
		return nil, err
	}
	if api == eglAPI {
		defer forceEGLOntoX11()()
	}
	if window, err := createWindow(api, glfw.LoseContextOnReset); err == nil {
		return window, nil
	}
	return createWindow(api, glfw.NoRobustness)
}

func initGLFW() (err error) {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return fmt.Errorf("%w: DISPLAY is not set", ErrNoDisplay)
	}
	// The binding only logs a failed Init, and panics on the next call.
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("%w: cannot connect to %q", ErrNoDisplay, os.Getenv("DISPLAY"))
		}
	}()
	// Or on macOS GLFW moves into the bundle's Resources, and relative paths lead astray.
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False)
	if err := glfw.Init(); err != nil {
		return fmt.Errorf("%w: %w", ErrNoDisplay, err)
	}
	glfw.DefaultWindowHints()
	return nil
}

// forceEGLOntoX11 keeps EGL from taking GLFW's X display for that of the platform which the user's
// environment names, and crashing on it.
func forceEGLOntoX11() (undo func()) {
	const variable = "EGL_PLATFORM"
	// Setting a variable fails only for a name that is not allowed.
	old, wasSet := os.LookupEnv(variable)
	_ = os.Setenv(variable, "x11")
	if !wasSet {
		return func() { _ = os.Unsetenv(variable) }
	}
	return func() { _ = os.Setenv(variable, old) }
}

func createWindow(api contextAPI, robustness int) (window *glfw.Window, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			window, err = nil, fmt.Errorf("%w: %v", ErrNoOpenGL, cause)
		}
	}()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextCreationAPI, int(api))
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	glfw.WindowHint(glfw.ContextRobustness, robustness)
	defer glfw.DefaultWindowHints() // Fyne's windows crash on a core profile
	return checkWindow(glfw.CreateWindow(1, 1, "Texelier GPU", nil, nil))
}

// checkWindow also fails for a platform's error, which the binding only logs.
func checkWindow(window *glfw.Window, err error) (*glfw.Window, error) {
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrNoOpenGL, err)
	case window == nil:
		return nil, fmt.Errorf("%w: the system gave no window", ErrNoOpenGL)
	}
	return window, nil
}
