package tests

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// inked looks for the pencil's colour, as near as BC7 has it.
func (s *screen) inked() bool {
	count := 0
	for colour, p := range patches(s.shot(), pictureArea) {
		if colour[0] > 240 && colour[1] < 16 && colour[2] > 240 {
			count += p.pixels
		}
	}
	return count > 1000
}

func TestPaintingOneLevelOfOneFaceAndGettingItBackAfterAKill(t *testing.T) {
	s := newScreen(t)
	s.ok(words("create --api d3d11 --kind cube --width 128 --format bc7 --fill #00000000 -o sky.dds")...)
	original := s.read("sky.dds")
	cmd := s.launch("sky.dds")
	s.moveTo(middle)
	s.keys("2", "Next", "Next", "period", "period", "period", "d") // the pencil, on level 2 of -Y
	s.drag(middle.Sub(image.Pt(20, 36)), middle.Add(image.Pt(20, -36)))
	s.until("the stroke shows, and the question about the levels", func() bool {
		return strings.Contains(s.title(), "*") && !s.inked()
	})
	s.keys("Escape")
	s.until("the stroke shows", s.inked)

	s.until("the edit is kept", func() bool {
		found, _ := filepath.Glob(s.path("config/texelier/recovery/*/edits"))
		return len(found) == 1
	})
	check(t, cmd.Process.Kill())
	s.until("the program ends", s.ended)
	if !bytes.Equal(s.read("sky.dds"), original) {
		t.Fatal("the file changed without a save")
	}
	s.launch()
	s.until("the work is recovered", func() bool {
		s.keys("Return")
		return strings.HasPrefix(s.title(), "sky.dds *")
	})
	s.keys("ctrl+s")
	s.until("it is saved", s.titled("sky.dds –"))
	checkOnlyTheStrokeChanged(t, original, s.read("sky.dds"))

	s.keys("ctrl+q")
	s.until("the program ends", s.ended)
	if left, _ := os.ReadDir(s.path("config/texelier/recovery")); len(left) > 0 {
		t.Errorf("recovery files are left: %v", left)
	}
}

// checkOnlyTheStrokeChanged allows changes in the middle of level 2 of the -Y face of a 128x128 BC7 cube.
func checkOnlyTheStrokeChanged(t *testing.T, original, saved []byte) {
	t.Helper()
	if len(saved) != len(original) || !bytes.Equal(saved[:dx10HeaderSize], original[:dx10HeaderSize]) {
		t.Fatal("the length or the header changed")
	}
	// A face is 1367 blocks, and its level 2 the 8x8 from block 1280 on.
	const blockBytes, firstBlock = 16, 3*1367 + 1280
	stroke := image.Rect(2, 2, 6, 6)
	changed := 0
	for at := dx10HeaderSize; at < len(original); at += blockBytes {
		if bytes.Equal(saved[at:at+blockBytes], original[at:at+blockBytes]) {
			continue
		}
		changed++
		block := (at-dx10HeaderSize)/blockBytes - firstBlock
		if !image.Pt(block%8, block/8).In(stroke) {
			t.Errorf("block %d of level 2 of -Y changed, which the stroke did not touch", block)
		}
	}
	if changed < 4 {
		t.Errorf("only %d blocks changed", changed)
	}
}

func TestSavingASourcePictureChangesTheScreenAndTheOutput(t *testing.T) {
	s := newScreen(t)
	s.solid("art/a.png", 8, redPixel)
	s.write("a.texelier", []byte(`version = 1
[texture]
format = 'dxt1'
[[source]]
file = 'art/a.png'
[output]
file = 'game/a.dds'
live = true
`))
	s.launch("a.texelier")
	s.until("it shows", s.shows(rgb{255, 0, 0}, 50000))
	s.solid("art/a.png", 8, greenPixel)
	s.until("it follows", s.shows(rgb{0, 255, 0}, 50000))
	s.until("the output is written", func() bool {
		return s.exists("game/a.dds") && s.texels("game/a.dds")[0] == [4]float32{0, 1, 0, 1}
	})
}
