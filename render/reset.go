package render

import (
	"github.com/go-gl/gl/v3.3-core/gl"
)

// A driver resets the GPU when it is updated, or when any program's draw takes too long. Every OpenGL object is
// then gone. The Context outlives that: Restore puts a new OpenGL context behind it. Resources from before count as
// released, and viewers start again from their sources.

// resetState belongs to the context's goroutine.
type resetState struct {
	lost   bool
	count  int // how often it has been lost, which tells the objects of one OpenGL context from the next one's
	notify func()
}

func (c *Context) driverHasReset() bool {
	return c.caps.extensions[extRobustness] && gl.GetGraphicsResetStatusARB() != gl.NO_ERROR
}

func (c *Context) lose() {
	c.reset.lost = true
	c.reset.count++
	if c.reset.notify != nil {
		go c.reset.notify()
	}
}

// OnLost sets the function that is called, on a goroutine of its own, each time that the context is found lost.
func (c *Context) OnLost(notify func()) {
	_ = c.run(func() error { // a closed context is never lost
		c.reset.notify = notify
		return nil
	})
}

// SimulateReset loses the context as a driver's reset does, so that a program can test its recovery.
func (c *Context) SimulateReset() {
	_ = c.do(func() error { return ErrLost })
}

// Restore makes a lost context usable again, and does nothing to any other. Resources must then be created anew.
// It can fail while the driver is still starting, and may be tried again. Call it on the main thread.
func (c *Context) Restore() error {
	var lost bool
	err := c.run(func() error {
		lost = c.reset.lost
		return nil
	})
	if !lost {
		return err
	}
	window, err := hiddenWindow(c.api)
	if err != nil {
		return err
	}
	err = c.run(func() error {
		if err := c.start(window); err != nil {
			return err
		}
		err := glError()
		c.reset.lost = err != nil
		return err
	})
	// The new one is current even after a failure, so it is the old one that can be destroyed.
	c.window.Destroy()
	c.window = window
	return err
}

// gone reports whether a resource has been freed, or went with a lost context.
func (r *resource) gone() bool { return r.id == 0 || r.resets != r.ctx.reset.count }
