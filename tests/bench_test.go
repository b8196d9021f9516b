package tests

import (
	"bytes"
	"fmt"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// manyTextures writes red 256x256 DXT1 files with all their levels.
func (s shell) manyTextures(folder string, count int) {
	var levels []byte
	for edge := 256; edge > 0; edge /= 2 {
		levels = append(levels, solidDXT1(edge, red565)...)
	}
	for i := range count {
		s.write(fmt.Sprintf("%s/t%d.dds", folder, i), legacyDDS(256, 256, 9, "DXT1", 0, levels))
	}
}

// procStatus returns a figure of a running process in MiB, or 0.
func procStatus(pid int, name string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)) // it may just have ended
	_, rest, _ := strings.Cut(string(status), name+":")
	var kib float64
	_, _ = fmt.Sscan(rest, &kib)
	return kib / 1024
}

func BenchmarkConvertAFolder(b *testing.B) {
	needX11(b) // for /proc
	for _, count := range []int{500, 5000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			s := newShell(b)
			peak := 0.0
			s.manyTextures("in", count)
			binaryPath(b) // builds it before the clock starts
			for b.Loop() {
				cmd := s.command(words("convert in --format dxt5 --quality fast -o out --force")...)
				exited := startProcess(b, cmd)
				for !isClosed(exited) {
					peak = max(peak, procStatus(cmd.Process.Pid, "VmHWM"))
					time.Sleep(5 * time.Millisecond)
				}
			}
			b.ReportMetric(peak, "peak-MiB")
		})
	}
}

// It reports the time from the start of the process to a screen full of thumbnails, and memory as Right is pressed.
func BenchmarkAFolderOf5000(b *testing.B) {
	s := newScreen(b)
	s.manyTextures("game", 5000)
	cmd := s.launch("game")     // for the window's place, and Mesa's shader cache
	thumbnails := func() bool { // four rows of six
		shot := s.shot()
		for i := range 24 {
			if shot.RGBAAt(78+150*(i%6), 150+152*(i/6)) != (color.RGBA{255, 0, 0, 255}) {
				return false
			}
		}
		return true
	}
	var shown time.Duration
	for b.Loop() {
		check(b, cmd.Process.Kill())
		s.until("the window has gone", func() bool { return s.ended() && !thumbnails() })
		start := time.Now()
		cmd = s.command("game")
		s.exited = startProcess(b, cmd)
		s.until("the thumbnails show", thumbnails)
		shown += time.Since(start)
	}
	b.ReportMetric(float64(shown.Milliseconds())/float64(b.N), "ms-to-thumbnails")
	s.keys("Return")
	for round := 1; round <= 5; round++ {
		s.until("a file shows", s.titled("t"))
		s.xdotool("key", "--repeat", "500", "--delay", "50", "Right")
		b.ReportMetric(procStatus(cmd.Process.Pid, "VmRSS"), fmt.Sprintf("MiB-after-%d-steps", 500*round))
	}
}

// magentaFile writes a square texture with all its levels, by repeating one block.
func (s shell) magentaFile(name string, f formats.Format, side int) {
	block := sample.Stored(s.t, sample.Solid(s.t, sample.Flat(f, 4, 4), formats.RGBA{1, 0, 1, 1}))
	d := sample.Flat(f, side, side)
	d.Levels = d.FullChain()
	magenta, err := texture.New(d)
	check(s.t, err)
	for at := range d.Subresources() {
		check(s.t, magenta.Set(at, bytes.Repeat(block, int(d.Layout(at.Level).Bytes)/len(block))))
	}
	_, err = file.Save(s.t.Context(), s.path(name), magenta, file.Options{})
	check(s.t, err)
}

// buildOther builds a program of the project's besides the usual one.
func buildOther(b *testing.B, env string, args ...string) string {
	path := filepath.Join(b.TempDir(), "program")
	cmd := exec.Command("go", slices.Concat([]string{"build", "-o", path}, args)...)
	cmd.Env = append(os.Environ(), env)
	if said, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, said)
	}
	return path
}

func medianMilliseconds(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

// untilMagenta starts a command, and returns how long it takes to make the middle of the screen magenta, and its peak
// memory by then. It ends the command.
func (s *screen) untilMagenta(cmd *exec.Cmd) (took time.Duration, peakMiB float64) {
	const rowBytes, rowsBelow = 4 * 1280, 360
	frameBuffer, err := os.Open(s.path("Xvfb_screen0"))
	check(s.t, err)
	defer func() { check(s.t, frameBuffer.Close()) }()
	info, err := frameBuffer.Stat()
	check(s.t, err)
	shown := func() bool {
		var bgr [3]byte
		_, err := frameBuffer.ReadAt(bgr[:], info.Size()-rowBytes*rowsBelow+rowBytes/2)
		return err == nil && bgr[0] > 250 && bgr[1] < 5 && bgr[2] > 250
	}
	start := time.Now()
	s.exited = startProcess(s.t, cmd)
	for !shown() && time.Since(start) < patience {
		time.Sleep(time.Millisecond)
	}
	took, peakMiB = time.Since(start), procStatus(cmd.Process.Pid, "VmHWM")
	if took >= patience {
		s.t.Fatal("nothing shows")
	}
	check(s.t, cmd.Process.Kill())
	s.until("the window has gone", func() bool { return s.ended() && !shown() })
	return took, peakMiB
}

// It reports the median time from the start of the process until a texture is on screen, the same for a bare Fyne
// window that starts in turn with it, and the peak memory by then.
func BenchmarkFirstPicture(b *testing.B) {
	bareWindow := buildOther(b, "CGO_ENABLED=1", "../ui/internal/barewindow")
	for _, c := range []struct {
		format formats.Format
		side   int
	}{{formats.BC1Unorm, 256}, {formats.BC7Unorm, 4096}, {formats.BC7Unorm, 16384}} {
		b.Run(fmt.Sprint(c.format, "/", c.side), func(b *testing.B) {
			s := newScreen(b)
			s.magentaFile("magenta.dds", c.format, c.side)
			var ours, bare []time.Duration
			var peak float64
			for b.Loop() {
				took, memory := s.untilMagenta(s.command("magenta.dds"))
				ours, peak = append(ours, took), memory
				cmd := s.command()
				cmd.Path = bareWindow
				took, _ = s.untilMagenta(cmd)
				bare = append(bare, took)
			}
			b.ReportMetric(medianMilliseconds(ours), "ms-to-picture")
			b.ReportMetric(medianMilliseconds(bare), "ms-bare")
			b.ReportMetric(medianMilliseconds(ours)/medianMilliseconds(bare), "times-bare")
			b.ReportMetric(peak, "peak-MiB")
		})
	}
}

// It reports the median time of info on one file, with the full program and in turn with the one without a window.
func BenchmarkInfo(b *testing.B) {
	s := newShell(b)
	s.magentaFile("magenta.dds", formats.BC7Unorm, 256)
	programs := []string{binaryPath(b), buildOther(b, "CGO_ENABLED=0", "-tags", "nogui,nodynamic", "..")}
	times := make([][]time.Duration, len(programs))
	for b.Loop() {
		for i, program := range programs {
			cmd := s.command("info", "magenta.dds")
			cmd.Path = program
			start := time.Now()
			check(b, cmd.Run())
			times[i] = append(times[i], time.Since(start))
		}
	}
	b.ReportMetric(medianMilliseconds(times[0]), "ms-full")
	b.ReportMetric(medianMilliseconds(times[1]), "ms-nogui")
}
