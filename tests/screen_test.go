package tests

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/texelier/texelier/internal/testenv"
)

// patience only bounds a test that is going to fail; nothing is timed.
const patience = 60 * time.Second

func needX11(t testing.TB) {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("needs an X server of its own, which is a Linux matter")
	}
}

// screen is a private X server whose pixels can be read.
type screen struct {
	shell
	display string
	window  image.Rectangle // the inside of Texelier's window
	log     sharedLog
	exited  chan struct{}
}

// sharedLog can be read while a process writes it.
type sharedLog struct {
	mu   sync.Mutex
	text []byte
}

func (l *sharedLog) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, p...)
	return len(p), nil
}

func (l *sharedLog) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return string(l.text)
}

// startProcess starts a command that is stopped at the end of the test. The channel closes when it has exited.
func startProcess(t testing.TB, cmd *exec.Cmd) (exited chan struct{}) {
	t.Helper()
	check(t, cmd.Start())
	exited = make(chan struct{})
	go func() {
		_ = cmd.Wait() // callers that care read ProcessState
		close(exited)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Signal(os.Interrupt)
		select {
		case <-exited:
		case <-time.After(5 * time.Second):
			_ = cmd.Process.Kill()
		}
	})
	return exited
}

func newScreen(t testing.TB) *screen { return newScreenOf(t, "1280x720") }

func newScreenOf(t testing.TB, size string, serverFlags ...string) *screen {
	t.Helper()
	needX11(t)
	for _, tool := range []string{"Xvfb", "xdotool", "openbox", "xclip"} {
		if _, err := exec.LookPath(tool); err != nil {
			testenv.Unavailable(t, err)
		}
	}
	s := &screen{shell: newShell(t)}
	server := exec.Command("Xvfb",
		"-displayfd", "1", // it picks a free display, and prints the number
		"-screen", "0", size+"x24", "-dpi", "96",
		"-nolisten", "tcp", "-noreset",
		"-fbdir", s.dir, // its pixels are a file there
	)
	server.Args = append(server.Args, serverFlags...)
	out, err := server.StdoutPipe()
	check(t, err)
	startProcess(t, server)
	number, err := bufio.NewReader(out).ReadString('\n')
	check(t, err)
	s.display = "DISPLAY=:" + strings.TrimSpace(number)
	s.env = []string{s.display, "WAYLAND_DISPLAY="}
	return s
}

// launch opens the window under a window manager, which the keyboard needs.
func (s *screen) launch(args ...string) *exec.Cmd {
	s.t.Helper()
	if !s.exists("managed") {
		manager := exec.Command("openbox", "--sm-disable", "--startup", "touch managed")
		manager.Dir = s.dir
		manager.Env = append(os.Environ(), s.display, "HOME="+s.dir)
		startProcess(s.t, manager)
		s.until("the window manager starts", func() bool { return s.exists("managed") })
	}

	cmd := s.command(args...)
	cmd.Stderr = &s.log
	cmd.WaitDelay = time.Second // xclip outlives it
	s.exited = startProcess(s.t, cmd)
	s.until("the window opens", func() bool { return strings.Contains(s.title(), "Texelier") })
	s.window = image.Rectangle{}
	s.until("the window has its place", func() bool {
		before := s.window
		s.window = s.locate()
		return s.window.Min.Y > 0 && s.window == before
	})
	return cmd
}

// locate works round xdotool, which misreports a decorated window's place but moves the pointer to it correctly.
func (s *screen) locate() image.Rectangle {
	var x, y, width, height int
	geometry := s.xdotool("getactivewindow",
		"mousemove", "--window", "%1", "0", "0",
		"getwindowgeometry", "--shell", "%1")
	_, size, _ := strings.Cut(geometry, "WIDTH=")
	if _, err := fmt.Sscanf(size, "%d\nHEIGHT=%d", &width, &height); err != nil {
		return image.Rectangle{}
	}
	if _, err := fmt.Sscanf(s.xdotool("getmouselocation"), "x:%d y:%d", &x, &y); err != nil {
		return image.Rectangle{}
	}
	return image.Rect(x, y, x+width, y+height)
}

func (s *screen) xdotool(args ...string) string {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = append(os.Environ(), s.display, "LC_ALL=C.UTF-8")
	out, _ := cmd.Output() // what an action should bring about is checked on the screen
	return strings.TrimSpace(string(out))
}

func (s *screen) ended() bool { return isClosed(s.exited) }

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// clipboard returns what another program would paste.
func (s *screen) clipboard(kind string) []byte {
	cmd := exec.Command("xclip", "-selection", "clipboard", "-o", "-t", kind)
	cmd.Env = append(os.Environ(), s.display)
	out, _ := cmd.Output() // it fails while there is nothing
	return out
}

func (s *screen) title() string { return s.xdotool("getactivewindow", "getwindowname") }

// titled returns a condition for until: the window's title starts with some text.
func (s *screen) titled(prefix string) func() bool {
	return func() bool { return strings.HasPrefix(s.title(), prefix) }
}

// moveTo takes a point inside the window. Fyne reads the pointer once a frame, so it is given a few.
func (s *screen) moveTo(p image.Point) {
	p = p.Add(s.window.Min)
	s.xdotool("mousemove", strconv.Itoa(p.X), strconv.Itoa(p.Y), "sleep", "0.15")
}

func (s *screen) click(p image.Point) {
	s.moveTo(p)
	s.xdotool("click", "1", "sleep", "0.15")
}

func (s *screen) drag(from, to image.Point) {
	s.moveTo(from)
	s.xdotool("mousedown", "1", "sleep", "0.1")
	to = to.Add(s.window.Min)
	s.xdotool("mousemove", strconv.Itoa(to.X), strconv.Itoa(to.Y), "sleep", "0.15", "mouseup", "1", "sleep", "0.1")
}

func (s *screen) keys(keys ...string) {
	s.xdotool(append([]string{"key", "--delay", "40"}, keys...)...)
}
func (s *screen) text(text string) { s.xdotool("type", "--delay", "15", "--", text) }

// retype replaces the text of the entry at a point.
func (s *screen) retype(p image.Point, text string) {
	s.click(p)
	s.keys("ctrl+a")
	s.text(text)
	s.keys("Return")
}

// shot returns the inside of the window, from the server's frame buffer in XWD format.
func (s *screen) shot() *image.RGBA {
	data := s.read("Xvfb_screen0")
	field := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	headerBytes, colours := field(0), field(19)
	width, height, stride := field(4), field(5), field(12)
	const colourBytes = 12
	pixels := data[headerBytes+colourBytes*colours:]
	area := s.window.Intersect(image.Rect(0, 0, width, height))
	out := image.NewRGBA(area.Sub(s.window.Min))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			bgr := pixels[y*stride+4*x:]
			at := out.PixOffset(x-s.window.Min.X, y-s.window.Min.Y)
			copy(out.Pix[at:], []byte{bgr[2], bgr[1], bgr[0], 255})
		}
	}
	return out
}

// eventually polls until something holds, and reports false if patience runs out first.
func eventually(holds func() bool) bool {
	start := time.Now()
	for !holds() {
		if time.Since(start) > patience {
			return false
		}
		time.Sleep(50 * time.Millisecond)
	}
	return true
}

// until waits for something to hold, and otherwise fails and keeps a screenshot.
func (s *screen) until(what string, holds func() bool) {
	s.t.Helper()
	if eventually(holds) {
		return
	}
	var picture bytes.Buffer
	path := filepath.Join(os.TempDir(), "texelier-"+filepath.Base(s.t.Name())+".png")
	err := png.Encode(&picture, s.shot())
	if err == nil {
		err = os.WriteFile(path, picture.Bytes(), 0o644)
	}
	s.t.Fatalf("waited in vain until %s; screenshot %s (%v); standard error:\n%s", what, path, err, s.log.String())
}

type rgb [3]uint8

// patch is where a colour lies on the screen.
type patch struct {
	pixels int
	bounds image.Rectangle
}

// patches finds every colour in an area of a picture.
func patches(picture *image.RGBA, area image.Rectangle) map[rgb]patch {
	found := map[rgb]patch{}
	area = area.Intersect(picture.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			colour := rgb(picture.Pix[picture.PixOffset(x, y):])
			p := found[colour]
			found[colour] = patch{p.pixels + 1, p.bounds.Union(image.Rect(x, y, x+1, y+1))}
		}
	}
	return found
}
