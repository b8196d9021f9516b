package tests

import (
	"flag"
	"fmt"
	"image"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var (
	soakActions = flag.Int("soak", 0, "how many random actions to make in the real window")
	soakSeed    = flag.Uint64("soak-seed", 1, "their seed")
)

// vitals is what Help > Copy Diagnostics prints, and the memory that the system sees.
type vitals struct{ heap, goroutines, objects, resident int }

var diagnostics = regexp.MustCompile(`tabs=(\d+) heap=(\d+) goroutines=(\d+) gl-objects=(\d+)`)

func (s *screen) diagnose() (tabs int, v vitals) {
	if strings.Contains(s.log.String(), "a bug in Texelier") {
		s.t.Fatal("a job has panicked:\n" + s.log.String())
	}
	before := len(diagnostics.FindAllString(s.log.String(), -1))
	var found [][]string
	s.until("the window answers", func() bool {
		if s.ended() {
			s.t.Fatal("the program has ended:\n" + s.log.String())
		}
		s.keys("Escape", "Escape")
		s.click(image.Pt(700, 12))
		s.keys("F12")
		s.xdotool("sleep", "0.4")
		found = diagnostics.FindAllStringSubmatch(s.log.String(), -1)
		return len(found) > before
	})
	_, err := fmt.Sscan(strings.Join(found[len(found)-1][1:], " "), &tabs, &v.heap, &v.goroutines, &v.objects)
	check(s.t, err)
	return tabs, v
}

// atRest closes every tab without saving, and measures the window with the new texture that this leaves.
func (s *screen) atRest(pid int) vitals {
	for tabs := 2; tabs > 1 || !strings.HasPrefix(s.title(), "New texture –"); tabs, _ = s.diagnose() {
		s.diagnose()
		s.keys("ctrl+w")
		s.xdotool("sleep", "0.5")
		if strings.Contains(s.title(), "*") {
			s.keys("shift+Tab", "Return")
		}
	}
	s.keys("ctrl+w")
	s.xdotool("sleep", "2")
	_, v := s.diagnose()
	v.resident = int(procStatus(pid, "VmRSS")) << 20
	return v
}

// The keys leave out the dialogs for files, and the pointer keeps below the menus, so that nothing outside the test's folder is touched.
func (s *screen) randomAction(random *rand.Rand) []string {
	keys := strings.Fields("1 2 3 4 1 2 3 4 Left Right Right Right Next Prior comma period r g b a e E f t p l c n z v d s x k i m numbersign plus minus Return Escape " +
		"F5 ctrl+0 ctrl+z ctrl+z ctrl+y ctrl+a ctrl+c ctrl+v ctrl+g ctrl+l ctrl+1 ctrl+2 ctrl+4 ctrl+5 ctrl+Next shift+Left shift+Down")
	to := func(area image.Rectangle) []string {
		p := area.Min.Add(image.Pt(random.IntN(area.Dx()), random.IntN(area.Dy()))).Add(s.window.Min)
		return []string{"mousemove", strconv.Itoa(p.X), strconv.Itoa(p.Y), "sleep", "0.03"}
	}
	switch n := random.IntN(20); {
	case n < 11:
		return []string{"key", keys[random.IntN(len(keys))]}
	case n < 14:
		return append(append(append(to(pictureArea), "mousedown", "1"), to(pictureArea)...), "mouseup", "1")
	case n < 16:
		return append(to(pictureArea), "click", "--repeat", "3", "--delay", "10", strconv.Itoa(4+random.IntN(2)))
	}
	areas := []image.Rectangle{image.Rect(286, 60, 970, 112), image.Rect(80, 88, 270, 112), image.Rect(1120, 400, 1230, 560), image.Rect(80, 350, 270, 470)}
	return append(to(areas[random.IntN(len(areas))]), "click", "1")
}

func TestSoak(t *testing.T) {
	const rounds = 5
	if *soakActions == 0 {
		t.Skip("it takes minutes: run `make soak`")
	}
	s, random := newScreen(t), rand.New(rand.NewPCG(*soakSeed, 0))
	s.writeSamples()
	cmd := s.launch()
	var all []vitals
	for range rounds {
		for _, name := range []string{"sky.dds", "smoke.dds", "foliage.dds"} {
			s.keys("ctrl+o")
			s.xdotool("sleep", "0.5")
			s.text(s.path(name))
			s.keys("Return")
			s.until(name+" opens", func() bool { return strings.HasPrefix(s.title(), name) })
		}
		for range *soakActions / rounds {
			s.xdotool(s.randomAction(random)...)
			s.xdotool("sleep", "0.03")
		}
		all = append(all, s.atRest(cmd.Process.Pid))
		t.Logf("%+v", all[len(all)-1])
	}
	// The first rounds fill the caches of fonts, shaders and panels.
	warm, last := all[1], all[rounds-1]
	if last.objects > warm.objects+4 || last.goroutines > warm.goroutines+4 || last.heap > warm.heap+32<<20 || last.resident > warm.resident+128<<20 {
		t.Errorf("it grew from %+v to %+v", warm, last)
	}
}
