package instance

import (
	"context"
	"errors"
	"net"
	"sync"
	"time"
)

// Window is what takes the files.
type Window struct {
	// Post runs a function on the UI goroutine.
	Post func(func())
	// Open is called there. It calls done with true once the files have tabs that are going to stay, and with false
	// to leave them to the sender. A window that is closing need not call it.
	Open func(paths []string, done func(taken bool))
}

// Listener is a window's end of the channel. The zero value hears nothing.
type Listener struct {
	window   Window        // set before attached closes
	attached chan struct{} // closed once the window's UI goroutine runs
	stop     func()
}

// newListener answers senders at once, so that they wait for the window. Without a socket it waits for the channel
// to come free, as it does when the window that has it closes.
func newListener(c channel, socket net.Listener) *Listener {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	l := &Listener{attached: make(chan struct{})}
	l.stop = func() {
		cancel()
		running.Wait()
	}
	running.Go(func() {
		if socket == nil {
			socket = c.listenOnceFree(ctx)
		}
		if socket != nil {
			running.Go(func() { l.accept(ctx, socket) })
			<-ctx.Done()
			_ = socket.Close() // the next start clears away what is left
		}
	})
	return l
}

// listenOnceFree returns nil if ctx ends first, or if the channel cannot be had at all.
func (c channel) listenOnceFree(ctx context.Context) net.Listener {
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(time.Second):
		}
		if socket, err := c.listen(); !errors.Is(err, errTaken) {
			return socket
		}
	}
}

// Attach starts passing files to a window. Call it at most once.
func (l *Listener) Attach(w Window) {
	if l.stop == nil {
		return
	}
	l.window = w
	go w.Post(func() { close(l.attached) }) // from the UI goroutine, it might run before the event loop does
}

// Close frees the channel. Senders that still wait go on to open a window themselves. It may be called again.
func (l *Listener) Close() {
	if l.stop != nil {
		l.stop()
	}
}

func (l *Listener) accept(ctx context.Context, socket net.Listener) {
	const mostSenders = 256 // Explorer starts a process for each selected file
	places := make(chan struct{}, mostSenders)
	for ctx.Err() == nil {
		conn, err := socket.Accept()
		if err != nil {
			select { // descriptors may have run out for the moment
			case <-ctx.Done():
			case <-time.After(heartbeat):
			}
			continue
		}
		select {
		case places <- struct{}{}:
			go func() {
				l.serve(ctx, conn)
				<-places
			}()
		default:
			_ = conn.Close() // it will try again
		}
	}
}

func (l *Listener) serve(ctx context.Context, conn net.Conn) {
	defer func() { _ = conn.Close() }() // the sender takes a missing answer as a refusal
	if admitSender(conn) != nil {
		return
	}
	if _, ok := await(ctx, conn, l.attached); !ok {
		return
	}
	if !l.windowAnswers(ctx) || write(conn, []byte(ready)) != nil {
		return
	}
	_ = conn.SetReadDeadline(time.Now().Add(silence)) // it fails only where the read will
	paths, err := readRequest(conn)
	if err != nil {
		return
	}
	outcome := make(chan bool, 1)
	l.window.Post(func() { l.window.Open(paths, func(taken bool) { outcome <- taken }) })
	taken, ok := await(ctx, conn, outcome)
	if !ok {
		return
	}
	answer := declined
	if taken {
		answer = opened
	}
	if write(conn, []byte(answer)) == nil {
		// A pipe that is closed first may lose what was written, so wait for the sender to hang up.
		_ = conn.SetReadDeadline(time.Now().Add(silence))
		_, _ = conn.Read(make([]byte, 1))
	}
}

// windowAnswers sends no heartbeat, so that the sender gives up on a window that hangs.
func (l *Listener) windowAnswers(ctx context.Context) bool {
	answered := make(chan struct{})
	l.window.Post(func() { close(answered) })
	select {
	case <-answered:
		return true
	case <-ctx.Done():
	case <-time.After(2 * silence):
	}
	return false
}

// await keeps a sender waiting for an event. It returns false if the sender leaves or ctx ends first.
func await[T any](ctx context.Context, conn net.Conn, event <-chan T) (value T, ok bool) {
	for {
		select {
		case value = <-event:
			return value, true
		case <-ctx.Done():
			return value, false
		case <-time.After(heartbeat):
			if write(conn, []byte(busy)) != nil {
				return value, false
			}
		}
	}
}
