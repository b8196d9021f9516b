package tests

import (
	"image"
	"os"
	"strconv"
	"testing"
	"time"
)

// showSampleMaterial waits for the blue paint of the plates.
func (s *screen) showSampleMaterial() {
	s.keys("ctrl+k")
	s.xdotool("sleep", "0.5")
	s.text("steel plates")
	s.keys("Return")
	s.until("the sample opens", s.titled("plates_basecolor.png"))
	s.until("the sphere is lit", func() bool { return paintedPixels(s.shot()) > 10000 })
}

func paintedPixels(shot *image.RGBA) (count int) {
	for colour, p := range patches(shot, pictureArea) {
		if int(colour[2]) > int(colour[0])+50 && colour[1] > colour[0] {
			count += p.pixels
		}
	}
	return count
}

// lightIn sums the green of an area.
func lightIn(shot *image.RGBA, area image.Rectangle) (sum int) {
	for colour, p := range patches(shot, area) {
		sum += int(colour[1]) * p.pixels
	}
	return sum
}

func TestTheSunFollowsAShiftDragOverTheMaterial(t *testing.T) {
	s := newScreen(t)
	s.launch()
	s.showSampleMaterial()
	middle := pictureArea.Min.Add(pictureArea.Size().Div(2))
	lowerRight := image.Rect(60, 60, 160, 160).Add(middle)
	s.xdotool("sleep", "1")
	before := lightIn(s.shot(), lowerRight)
	s.xdotool("keydown", "shift")
	s.drag(middle, middle.Add(image.Pt(120, 120)))
	s.xdotool("keyup", "shift")
	s.until("the lower right is brighter", func() bool { return lightIn(s.shot(), lowerRight) > before*5/4 })
}

// It counts the different pictures that reach the screen while the sample's sphere is dragged in a view of 1280x800.
func BenchmarkDragAMaterial(b *testing.B) {
	const width, height = 1920, 1080
	s := newScreenOf(b, "1920x1080")
	s.launch()
	s.showSampleMaterial()
	s.keys("bracketleft", "bracketright")
	s.until("the window has its size", func() bool { // Fyne can undo a resize that closely follows a change of layout
		s.xdotool("getactivewindow", "windowmove", "0", "0", "windowsize", "1314", "916", "sleep", "2")
		return s.locate().Dy() == 916
	})
	frameBuffer, err := os.Open(s.path("Xvfb_screen0"))
	check(b, err)
	defer func() { check(b, frameBuffer.Close()) }()
	info, err := frameBuffer.Stat()
	check(b, err)
	row := make([]byte, 4*width)
	frames, last := 0, ""
	for b.Loop() {
		drag := words("mousemove 400 700 sleep 0.2 mousedown 1")
		for x := range 500 {
			drag = append(drag, "mousemove", strconv.Itoa(400+x), "700", "sleep", "0.008")
		}
		done := make(chan struct{})
		go func() {
			s.xdotool(append(drag, "mouseup", "1")...)
			close(done)
		}()
		for !isClosed(done) {
			_, err := frameBuffer.ReadAt(row, info.Size()-int64(len(row))*(height-450))
			check(b, err)
			if string(row) != last {
				frames, last = frames+1, string(row)
			}
			time.Sleep(4 * time.Millisecond)
		}
	}
	b.ReportMetric(float64(frames)/b.Elapsed().Seconds(), "frames/s")
}
