package tests

import (
	"fmt"
	"image"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// Places in the window as it opens.
var (
	pictureArea  = image.Rect(320, 88, 970, 650)
	middle       = pictureArea.Min.Add(pictureArea.Size().Div(2))
	formArea     = image.Rect(0, 60, 276, 560)
	cubeButton   = image.Pt(142, 100)
	volumeButton = image.Pt(202, 100)
	widthField   = image.Pt(60, 146)
	depthField   = image.Pt(240, 146)
	levelsField  = image.Pt(184, 172)
	fixButton    = image.Pt(140, 634)
)

// showsAll returns a condition for until: every surface's tint is on the screen. Once they are, it checks
// that levels run down the sheet and faces or slices across it.
func (s *screen) showsAll(d texture.Desc) func() bool {
	tints := s.tints(d) // once, since it runs a command
	return func() bool {
		found := patches(s.shot(), pictureArea)
		corners := map[texture.Surface]image.Point{}
		for surface, tint := range tints {
			if found[tint].pixels < 16 {
				return false
			}
			corners[surface] = found[tint].bounds.Max
		}
		s.checkSheetOrder(corners)
		return true
	}
}

func (s *screen) checkSheetOrder(corners map[texture.Surface]image.Point) {
	for surface, here := range corners {
		above := surface
		above.Level--
		above.Slice = 0
		if surface.Level > 0 && corners[above].Y >= here.Y {
			s.t.Fatalf("%+v, at %v, is not below the level before", surface, here)
		}
		left := surface
		switch {
		case left.Face > 0:
			left.Face--
		case left.Slice > 0:
			left.Slice--
		default:
			continue
		}
		if corners[left].X >= here.X {
			s.t.Fatalf("%+v, at %v, is not to the right of the surface before", surface, here)
		}
	}
}

// shows returns a condition for until: the picture has at least some pixels of a colour.
func (s *screen) shows(colour rgb, pixels int) func() bool {
	return func() bool { return patches(s.shot(), pictureArea)[colour].pixels >= pixels }
}

func TestTheFormCreatesACubeAndAVolume(t *testing.T) {
	s := newScreen(t)
	s.launch()
	d := texture.Desc{Width: 256, Height: 256, Depth: 1, Layers: 1, Levels: 9, Format: formats.B8G8R8A8Unorm}
	s.until("the first texture shows", s.shows(s.tints(d)[texture.Surface{}], 100))

	for range 12 { // uploading while the window paints is what brings llvmpipe down when both share a screen
		for _, button := range []image.Point{volumeButton, cubeButton} {
			at := button.Add(s.window.Min)
			s.xdotool("mousemove", strconv.Itoa(at.X), strconv.Itoa(at.Y), "sleep", "0.04",
				"click", "1", "sleep", "0.06")
		}
	}
	s.click(cubeButton)
	s.retype(widthField, " 8 ")
	d.Kind = texture.KindCube
	d.Width, d.Height, d.Levels = 8, 8, 4
	showsCube := s.showsAll(d)
	s.until("all 24 surfaces of the cube show", showsCube)

	quiet := patches(s.shot(), formArea)
	s.retype(levelsField, "9")
	marks := func() (count int) {
		for colour, p := range patches(s.shot(), formArea) {
			if colour[0] > 200 && colour[1] < 150 && quiet[colour].pixels == 0 {
				count += p.pixels
			}
		}
		return count
	}
	s.until("too many levels mark the field, and the cube stays", func() bool { return marks() > 100 && showsCube() })
	s.click(fixButton)
	s.until("the fix clears the mark", func() bool { return marks() == 0 })

	s.click(volumeButton)
	s.retype(depthField, "4")
	d.Kind = texture.KindVolume
	d.Depth = 4
	s.until("all 8 surfaces of the volume show", s.showsAll(d))
}

func TestOpeningSteppingAndSaving(t *testing.T) {
	s := newScreen(t)
	red, blue, green := rgb{255, 0, 0}, rgb{0, 0, 255}, rgb{0, 255, 0}
	levels := append(solidDXT1(8, red565), solidDXT1(4, blue565)...)
	flawed := append(legacyDDS(8, 8, 2, "DXT1", 0, levels), "trailing"...)
	s.write("тест #1 100%.DDS", flawed)
	s.write("green.dds", solidDDS(4, green565))
	cmd := s.launch("тест #1 100%.DDS")
	s.until("level 0 shows large", s.shows(red, 100000))
	s.moveTo(middle)
	s.keys("Next")
	s.until("level 1 shows large", s.shows(blue, 100000))

	showsLevel1 := s.shows(blue, 100000)
	covered := func() bool { return !showsLevel1() }
	s.keys("ctrl+shift+s")
	s.until("the dialog covers the picture", covered)
	s.keys("ctrl+a")
	s.text("copy")
	s.keys("Return")
	s.until("the copy is saved", s.titled("copy.dds"))
	if string(s.read("copy.dds")) != string(flawed) {
		t.Error("saving changed the bytes")
	}

	s.keys("ctrl+o")
	s.until("the dialog covers the picture", covered)
	s.text("green.dds")
	s.keys("Return")
	s.until("the second file shows", s.shows(green, 100000))

	s.keys("ctrl+q")
	s.until("the program ends", s.ended)
	if left, _ := os.ReadDir(s.dir); !cmd.ProcessState.Success() || strings.Contains(s.log.String(), "goroutine") {
		t.Errorf("it ends with %v, leaving %v: %s", cmd.ProcessState, left, s.log.String())
	}
}

func TestWithoutOpenGL33(t *testing.T) {
	s := newScreen(t)
	s.write("red.dds", solidDDS(4, red565))
	s.env = append(s.env, "MESA_GL_VERSION_OVERRIDE=2.1")
	s.fails(1, words("dump --gpu red.dds"), "OpenGL 3.3")
	for _, files := range [][]string{nil, {"red.dds"}} { // which shows before OpenGL 3.3 is asked for
		cmd := s.launch(files...)
		s.until("the window is just the message", func() bool { return s.locate().Dx() <= 600 })
		check(t, cmd.Process.Kill())
		s.until("the program ends", s.ended)
	}
}

func TestWithoutAnyOpenGL(t *testing.T) {
	s := newScreenOf(t, "1280x720", "-extension", "GLX")
	s.write("red.dds", solidDDS(4, red565))
	for _, files := range [][]string{nil, {"red.dds"}} {
		cmd := s.command(files...)
		var said sharedLog
		cmd.Stderr = &said
		s.exited = startProcess(t, cmd)
		s.until("the program ends", s.ended)
		if cmd.ProcessState.ExitCode() != 1 || !strings.Contains(said.String(), "texelier: OpenGL 3.3 is not") {
			t.Errorf("with %v it ends with %v: %s", files, cmd.ProcessState, said.String())
		}
	}
}

// A desktop on Wayland may set this, while the window goes through X11.
func TestAnotherEGLPlatformIsNoHarm(t *testing.T) {
	s := newScreen(t)
	s.write("red.dds", solidDDS(4, red565))
	s.env = append(s.env, "EGL_PLATFORM=wayland")
	s.launch("red.dds")
	s.until("the texture shows", s.shows(rgb{255, 0, 0}, 100000))
}

// tints returns the colour that the test pattern gives each surface, which its last texel has.
func (s *screen) tints(d texture.Desc) map[texture.Surface]rgb {
	s.ok(words(fmt.Sprintf("create --kind %v --width %d --height %d --depth %d --force -o pattern.dds",
		d.Kind, d.Width, d.Height, d.Depth))...)
	pattern, err := file.Open(s.path("pattern.dds"))
	check(s.t, err)
	tints := map[texture.Surface]rgb{}
	for surface := range d.Surfaces() {
		texels := sample.Bytes8(s.t, pattern, surface)
		tints[surface] = rgb(texels[len(texels)-1][:3])
	}
	check(s.t, pattern.Close())
	return tints
}
