package instance

import (
	"bytes"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/texelier/texelier/tests/sample"
)

// newHome gives a test a channel of its own.
func newHome(t *testing.T) string {
	folder, err := os.MkdirTemp("", "run") // short enough for a socket
	sample.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	t.Setenv("XDG_RUNTIME_DIR", folder)
	t.Setenv("DISPLAY", ":1234")
	return t.TempDir()
}

func channelOf(t *testing.T, home string) channel {
	c, err := channelFor(home)
	sample.Check(t, err)
	return c
}

func atOnce(f func()) { f() }

// start is a start that must open a window of its own.
func start(t *testing.T, home string, paths ...string) *Listener {
	t.Helper()
	l := Join(home, paths)
	if l == nil {
		t.Fatalf("%.40q were handed over", paths)
	}
	t.Cleanup(l.Close)
	return l
}

// attach gives a listener a window that takes everything.
func attach(l *Listener) chan []string {
	got := make(chan []string, 100)
	l.Attach(Window{Post: atOnce, Open: func(paths []string, done func(bool)) {
		got <- paths
		done(true)
	}})
	return got
}

func handOver(t *testing.T, home string, paths ...string) {
	t.Helper()
	if l := Join(home, paths); l != nil {
		l.Close()
		t.Fatalf("%q were not handed over", paths)
	}
}

func TestOddAndRelativeNamesArrive(t *testing.T) {
	home := newHome(t)
	got := attach(start(t, home))
	t.Chdir(home)
	names := []string{"a.dds", "тест #1 100%.dds", "two\nlines.dds", "--flag", " it's.dds"}
	if os.PathSeparator == '/' {
		names = append(names, "latin-\xe9.dds", `back\slash`)
	}
	handOver(t, home, names...)
	var want []string
	for _, name := range names {
		want = append(want, filepath.Join(home, name))
	}
	if paths := <-got; !slices.Equal(paths, want) {
		t.Errorf("got %q, want %q", paths, want)
	}
}

func TestWhatIsNotHandedOver(t *testing.T) {
	home := newHome(t)
	got := attach(start(t, home))
	start(t, home) // no files
	start(t, t.TempDir(), "other-settings.dds")
	start(t, home, slices.Repeat([]string{strings.Repeat("n", 200)}, mostRequestBytes/200)...)
	if len(got) > 0 {
		t.Errorf("the window got %.40q", <-got)
	}
}

func TestSimultaneousStartsShareOneWindow(t *testing.T) {
	const starts = 12
	home := newHome(t)
	windows := make(chan chan []string, starts)
	var all sync.WaitGroup
	for range starts {
		all.Go(func() {
			if l := Join(home, []string{"a.dds"}); l != nil {
				t.Cleanup(l.Close)
				time.Sleep(silence + heartbeat) // a window is slow to come up
				windows <- attach(l)
			}
		})
	}
	all.Wait()
	if count, got := len(windows), len(<-windows); count != 1 || got != starts-1 {
		t.Errorf("%d windows, and the first got %d files", count, got)
	}
}

func TestAWindowThatClosesLeavesTheFilesAndTheChannelToTheSender(t *testing.T) {
	home := newHome(t)
	first := start(t, home)
	first.Attach(Window{Post: atOnce, Open: func([]string, func(bool)) { go first.Close() }})
	got := attach(start(t, home, "a.dds"))
	handOver(t, home, "b.dds")
	if paths := <-got; filepath.Base(paths[0]) != "b.dds" {
		t.Errorf("the second window got %q", paths)
	}
}

func TestAWindowMayDecline(t *testing.T) {
	home := newHome(t)
	start(t, home).Attach(Window{Post: atOnce, Open: func(_ []string, done func(bool)) { done(false) }})
	start(t, home, "a.dds")
}

func TestASecondWindowInheritsTheChannel(t *testing.T) {
	home := newHome(t)
	first := start(t, home)
	got := attach(start(t, home))
	first.Close()
	request, err := encodeRequest([]string{"a.dds"})
	sample.Check(t, err)
	for tries := 0; tries < 300 && channelOf(t, home).send(request) != nil; tries++ {
		time.Sleep(heartbeat)
	}
	if len(got) != 1 {
		t.Errorf("the second window got %d requests", len(got))
	}
}

func TestAHungWindowIsToldNothing(t *testing.T) {
	home := newHome(t)
	posted := make(chan func(), 100)
	start(t, home).Attach(Window{
		Post: func(f func()) { posted <- f },
		Open: func(paths []string, _ func(bool)) { t.Errorf("it opens %q on waking", paths) },
	})
	(<-posted)() // its event loop ran once
	start(t, home, "a.dds")
	for {
		select {
		case f := <-posted:
			f()
		case <-time.After(heartbeat):
			return
		}
	}
}

func TestABrokenWindowDoesNotStopAStart(t *testing.T) {
	for name, answer := range map[string]func(net.Conn){
		"silent":   func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) },
		"hangs up": func(net.Conn) {},
		"garbage":  func(conn net.Conn) { _, _ = conn.Write(bytes.Repeat([]byte("garbage"), 1<<20)) },
		"stalls": func(conn net.Conn) {
			_, _ = io.WriteString(conn, ready)
			_, _ = io.Copy(io.Discard, conn)
		},
	} {
		t.Run(name, func(t *testing.T) {
			home := newHome(t)
			socket, err := channelOf(t, home).listen()
			sample.Check(t, err)
			defer func() { _ = socket.Close() }()
			go func() {
				for conn, err := socket.Accept(); err == nil; conn, err = socket.Accept() {
					answer(conn)
					_ = conn.Close()
				}
			}()
			start(t, home, "a.dds")
		})
	}
}

func TestBadRequestsAreDroppedAndTheNextIsServed(t *testing.T) {
	home := newHome(t)
	got := attach(start(t, home))
	for _, request := range []string{"\xff\xff\xff\xff", "\x00\x00\x00\x00", "\x00\x00\x00\x05a.dds", "\x00\x00"} {
		if channelOf(t, home).send([]byte(request)) == nil {
			t.Errorf("%q is accepted", request)
		}
	}
	handOver(t, home, "a.dds")
	if len(got) != 1 {
		t.Errorf("the window got %d requests", len(got))
	}
}
