// Package panics turns a panic into the error of the job that it happened in.
//
// A panic on any goroutine ends the process, and with it every open document. So whatever starts a goroutine runs
// its work through Catch or Value.
package panics

import (
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
	"sync/atomic"
)

// Error is a panic that was caught.
type Error struct {
	Cause any    // what was passed to panic
	Place string // such as "mip.resize, taps.go:32"
	Stack []byte
}

func (e *Error) Error() string {
	return fmt.Sprintf("a bug in Texelier stopped the work: %v (in %s)", e.Cause, e.Place)
}

// Catch returns the error of work, which is an *Error if it panics.
func Catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = caught(cause)
		}
	}()
	return work()
}

// Value is Catch for work with a result, which is the zero value after a panic.
func Value[T any](work func() (T, error)) (T, error) {
	var result T
	err := Catch(func() (err error) {
		result, err = work()
		return err
	})
	return result, err
}

// Run is Catch for work that has no error of its own.
func Run(work func()) error {
	return Catch(func() error {
		work()
		return nil
	})
}

var observer atomic.Pointer[func(*Error)]

// Observe has a function called with every panic that is caught, on the goroutine where it happened, until restore
// is called. It takes the place of any earlier one. It is for a log, and for tests that look for panics.
func Observe(seen func(*Error)) (restore func()) {
	before := observer.Swap(&seen)
	return func() { observer.Store(before) }
}

// caught must be called while the stack still holds the panic.
func caught(cause any) *Error {
	e := &Error{Cause: cause, Place: panicPlace(), Stack: debug.Stack()}
	if seen := observer.Load(); seen != nil {
		(*seen)(e)
	}
	return e
}

// panicPlace names the innermost function under the panic that is not the runtime's.
func panicPlace() string {
	callers := make([]uintptr, 32)
	count := runtime.Callers(0, callers)
	frames := runtime.CallersFrames(callers[:count])
	underPanic := false
	for {
		frame, more := frames.Next()
		switch {
		case frame.Function == "runtime.gopanic":
			underPanic = true
		case underPanic && !strings.HasPrefix(frame.Function, "runtime."):
			return fmt.Sprintf("%s, %s:%d", path.Base(frame.Function), path.Base(frame.File), frame.Line)
		}
		if !more {
			return "an unknown place"
		}
	}
}
