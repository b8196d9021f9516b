package tests

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"strings"
	"testing"
)

// extent returns the bounds of a colour in the picture.
func (s *screen) extent(colour rgb) image.Rectangle {
	return patches(s.shot(), pictureArea)[colour].bounds
}

func TestZoomingComparingAndReloading(t *testing.T) {
	s := newScreen(t)
	red, green, blue := rgb{255, 0, 0}, rgb{0, 255, 0}, rgb{0, 0, 255}
	s.write("a.dds", solidDDS(64, red565))
	s.write("b.dds", solidDDS(64, blue565))
	s.launch("b.dds", "a.dds")
	s.until("it shows", s.shows(red, 100000))
	s.moveTo(middle)
	s.keys("ctrl+0")
	s.xdotool("click", "--repeat", "3", "--delay", "60", "4")
	s.until("three notches double 100%", func() bool { return s.extent(red).Size() == image.Pt(128, 128) })
	place := s.extent(red)

	next := solidDDS(64, green565)
	s.write("a.dds", next[:1000])
	s.until("the half-written file is noticed", s.shows(rgb{0x2b, 0x2b, 0x2b}, 5001))
	s.write("next", next)
	check(t, os.Rename(s.path("next"), s.path("a.dds")))
	s.until("it reloads in the same place", func() bool { return s.extent(green) == place })

	s.keys("4")
	s.click(image.Pt(1130, 102)) // the list of what to compare with, and its second line
	s.click(image.Pt(1130, 152))
	s.until("the two share the picture", func() bool {
		left, right := s.extent(green), s.extent(blue)
		return left.Min == place.Min && right.Max == place.Max && left.Max.X <= right.Min.X
	})
	s.moveTo(middle)
	s.keys("c")
	s.until("B shows alone", func() bool { return s.extent(blue) == place })

	s.keys("2", "Right")
	s.until("the next file shows", s.titled("b.dds"))
}

func TestOneTexelIsOneDevicePixelAndPickingHitsIt(t *testing.T) {
	for _, scale := range []float64{1, 1.5, 2} {
		t.Run(fmt.Sprint(scale), func(t *testing.T) {
			s := newScreenOf(t, "2000x1200")
			s.env = append(s.env, fmt.Sprint("FYNE_SCALE=", scale))
			const preferences = `{"windowWidth":900,"windowHeight":500,"texturePanel":false}`
			s.write("config/texelier/preferences.json", []byte(preferences))
			s.picture("a.png", 32, 32, func(x, y int) color.NRGBA {
				if (x+y)%2 == 0 {
					return redPixel
				}
				return greenPixel
			})
			s.launch("a.png")
			if s.window.Dx() != int(900*scale) {
				t.Fatalf("the window is %v", s.window)
			}
			area := image.Rect(int(34*scale), int(92*scale), int(620*scale), int(470*scale))
			s.until("it shows", func() bool { return patches(s.shot(), area)[rgb{255, 0, 0}].pixels > 512 })
			// The first frame shows before the window is laid out and reads the pointer, about which it zooms.
			s.moveTo(area.Min.Add(area.Max).Div(2))
			s.until("the window reads the pointer", func() bool {
				s.keys("ctrl+t")
				return len(s.clipboard("UTF8_STRING")) > 0
			})
			s.moveTo(image.Point{})
			s.keys("ctrl+0")
			var red patch
			s.until("each texel is a pixel", func() bool {
				found := patches(s.shot(), area)
				red = found[rgb{255, 0, 0}]
				return red.pixels == 512 && found[rgb{0, 255, 0}].pixels == 512 && red.bounds.Size() == image.Pt(32, 32)
			})
			for _, at := range []image.Point{{0, 0}, {7, 20}, {31, 31}} {
				s.moveTo(red.bounds.Min.Add(at))
				s.until(fmt.Sprint("the texel at ", at, " is read"), func() bool {
					s.keys("ctrl+t")
					return strings.Contains(string(s.clipboard("UTF8_STRING")), fmt.Sprintf("x %d  y %d ", at.X, at.Y))
				})
			}
		})
	}
}

func TestTheClipboardAndWhatLastsUntilTheNextRun(t *testing.T) {
	s := newScreen(t)
	s.picture("a.png", 8, 8, func(x, _ int) color.NRGBA {
		if x == 0 {
			return color.NRGBA{R: 255} // clear
		}
		return redPixel
	})
	s.launch("a.png")
	s.until("it shows", s.shows(rgb{255, 0, 0}, 50000))
	s.keys("ctrl+c")
	s.until("another program can paste it, hidden colour and all", func() bool {
		im, err := png.Decode(bytes.NewReader(s.clipboard("image/png")))
		return err == nil && im.Bounds().Dx() == 8 && im.At(0, 0) == color.NRGBA{255, 0, 0, 0}
	})
	// After a change of layout Fyne asks again for the size that it last saw, which can undo a resize.
	s.until("the window keeps a new size", func() bool {
		held := s.locate().Size() == image.Pt(1000, 600)
		s.xdotool("getactivewindow", "windowsize", "1000", "600", "sleep", "0.5")
		return held && s.locate().Size() == image.Pt(1000, 600)
	})
	s.keys("ctrl+q")
	s.until("the program ends", s.ended)

	s.launch()
	if s.window.Size() != image.Pt(1000, 600) {
		t.Errorf("the window opens at %v", s.window.Size())
	}
	for _, p := range []image.Point{{18, 12}, {60, 142}, {260, 142}} { // File, Open Recent, the first
		s.click(p)
	}
	s.until("the recent file opens", s.titled("a.png"))
}
