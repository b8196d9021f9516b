package tests

import (
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/recipe"
)

// handOver runs a start that must leave its files to the open window.
func (s *screen) handOver(folder string, args ...string) {
	s.t.Helper()
	cmd := s.command(args...)
	cmd.Dir = s.path(folder)
	exited := startProcess(s.t, cmd)
	s.until("the later start ends", func() bool { return isClosed(exited) })
	if !cmd.ProcessState.Success() {
		s.t.Fatalf("the later start ends with %v", cmd.ProcessState)
	}
}

func TestALaterStartGivesATabInTheOpenWindow(t *testing.T) {
	const odd = "тест #1 100%.dds"
	s := newScreen(t)
	s.write("red.dds", solidDDS(4, red565))
	s.write("blue.dds", solidDDS(4, blue565))
	s.write("elsewhere/"+odd, solidDDS(4, green565))
	s.launch("red.dds")
	first := s.xdotool("getactivewindow")
	inFront := func() bool { return s.xdotool("getactivewindow") == first }

	s.xdotool("windowminimize", first)
	s.until("the window is minimised", func() bool { return !inFront() })
	s.handOver("elsewhere", odd)
	s.until("the window is back", inFront)
	s.until("it has the file", s.titled(odd))
	s.until("the file shows", s.shows(rgb{0, 255, 0}, 100000))

	startProcess(t, s.command("--new-window", "blue.dds"))
	s.until("another window has the file", func() bool { return s.titled("blue.dds")() && !inFront() })
	s.handOver(".", "red.dds")
	s.until("the first window has its first tab in front", func() bool { return s.titled("red.dds")() && inFront() })
}

func TestAKilledWindowLeavesNothingInTheWay(t *testing.T) {
	s := newScreen(t)
	s.write("red.dds", solidDDS(4, red565))
	s.write("blue.dds", solidDDS(4, blue565))
	check(t, s.launch().Process.Kill())
	s.until("the program ends", s.ended)
	s.launch("red.dds")
	s.handOver(".", "blue.dds")
	s.until("the new window takes files", s.titled("blue.dds"))
}

// middlePixel reads no more of the screen than that, so that waiting for it takes little from the program.
func (s *screen) middlePixel() func() rgb {
	frame, err := os.Open(s.path("Xvfb_screen0"))
	check(s.t, err)
	s.t.Cleanup(func() { _ = frame.Close() })
	info, err := frame.Stat()
	check(s.t, err)
	const width, height = 1280, 720 // the pixels end the file
	offset := info.Size() - 4*width*height + 4*(width*height/2+width/2)
	return func() rgb {
		var bgr [3]byte
		_, err := frame.ReadAt(bgr[:], offset)
		check(s.t, err)
		return rgb{bgr[2], bgr[1], bgr[0]}
	}
}

// It reports the time from the start of a second process until its file is on screen in the first one's window.
func BenchmarkHandOver(b *testing.B) {
	s := newScreen(b)
	s.write("red.dds", solidDDS(4, red565))
	s.magentaFile("magenta.dds", formats.BC7Unorm, 4096)
	s.launch("red.dds")
	pixel := s.middlePixel()
	isRed := func() bool { return pixel() == rgb{255, 0, 0} }
	var times []time.Duration
	for b.Loop() {
		s.until("the first file shows", isRed)
		time.Sleep(500 * time.Millisecond) // the window comes to rest
		start := time.Now()
		startProcess(b, s.command("magenta.dds"))
		for p := pixel(); (p[0] < 250 || p[1] > 5 || p[2] < 250) && time.Since(start) < patience; p = pixel() {
			time.Sleep(2 * time.Millisecond)
		}
		times = append(times, time.Since(start))
		s.keys("ctrl+w")
	}
	slices.Sort(times)
	b.ReportMetric(float64(times[0].Milliseconds()), "least-ms")
	b.ReportMetric(float64(times[len(times)/2].Milliseconds()), "median-ms-to-picture")
}

func TestThumbnail(t *testing.T) {
	s := newShell(t)
	levels := slices.Concat(solidDXT1(16, red565), solidDXT1(8, blue565), solidDXT1(4, green565))
	s.write("a.dds", legacyDDS(16, 16, 3, "DXT1", 0, levels))
	reserved, err := os.Create(s.path("reserved")) // and kept open, as Tumbler does
	check(t, err)
	s.ok(words("thumbnail a.dds --size 6 -o reserved")...)
	picture, err := png.Decode(reserved)
	check(t, err)
	check(t, reserved.Close())
	size, got := picture.Bounds().Size(), picture.At(3, 3)
	if size != image.Pt(6, 6) || got != (color.RGBA{0, 0, 255, 255}) {
		t.Errorf("it is %v and %v, want level 1's blue at 6x6", size, got)
	}

	s.write("cut.dds", s.read("a.dds")[:60])
	s.fails(1, words("thumbnail cut.dds --size 6 -o cut.png"), "cut.dds")
	s.fails(1, words("thumbnail a.dds --size 6 -o reserved"), "--force")
	s.fails(2, words("thumbnail a.dds --size 0 -o cut.png"), "--size")
	s.fails(2, words("thumbnail a.dds -o a.dds --force"), "PNG")
	s.fails(2, words("thumbnail a.dds"), "-o")
	if s.exists("cut.png") {
		t.Error("a failure left a file")
	}
}

// repeatedBytes fills every subresource with the same bytes over and over.
type repeatedBytes []byte

func (r repeatedBytes) ReadAt(_ texture.Subresource, dst []byte, offset int64) error {
	for done := 0; done < len(dst); {
		done += copy(dst[done:], r[(offset+int64(done))%int64(len(r)):])
	}
	return nil
}

// It times the whole process, on noise.
func BenchmarkThumbnail(b *testing.B) {
	noise := make(repeatedBytes, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it never fails
	huge := sample.Flat(formats.BC7Unorm, 16384, 16384)
	array, volume := sample.Flat(formats.BC7Unorm, 256, 256), sample.Flat(formats.R8G8B8A8Unorm, 512, 512)
	array.Layers = 2048
	volume.Kind, volume.Depth = texture.KindVolume, 256
	for _, c := range []struct {
		name string
		desc texture.Desc
	}{
		{"16384.dds", huge},
		{"16384.ktx", huge},
		{"16384.ktx2", huge},
		{"cube.ktx2", sample.Cube(formats.BC6HUfloat, 4096, 1)},
		{"array.ktx2", array},
		{"volume.ktx2", volume},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := newShell(b)
			c.desc.Levels = c.desc.FullChain()
			noisy, err := texture.FromSource(c.desc, noise)
			check(b, err)
			var options file.Options
			if filepath.Ext(c.name) == ".ktx2" {
				options.Compression = ktx.Zstandard
			}
			_, err = file.Save(b.Context(), s.path(c.name), noisy, options)
			check(b, err)
			binaryPath(b) // builds it before the clock starts
			for b.Loop() {
				s.ok(words(fmt.Sprintf("thumbnail %s --size 256 -o small.png --force", c.name))...)
			}
		})
	}
}

// Every package takes its file types from that file.
func TestThePackagesClaimEveryTextureContainerAndRecipesAlone(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "scripts", "package", "io.texelier.app.xml"))
	check(t, err)
	type glob struct {
		Pattern string `xml:"pattern,attr"`
	}
	var types struct {
		Globs []glob `xml:"mime-type>glob"`
	}
	check(t, xml.Unmarshal(text, &types))
	for _, ending := range file.Extensions() {
		if file.IsTexture("a"+ending) && !slices.Contains(types.Globs, glob{"*" + ending}) {
			t.Errorf("scripts/package/io.texelier.app.xml has no type for %s", ending)
		}
	}
	for _, claimed := range types.Globs {
		if !file.IsTexture(claimed.Pattern) && !recipe.Is(claimed.Pattern) {
			t.Errorf("the packages claim %s, which is neither a texture nor a recipe", claimed.Pattern)
		}
	}
}
