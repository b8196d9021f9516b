package tests

import (
	"flag"
	"fmt"
	"image"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	soakActions = flag.Int("soak", 0, "how many random actions to make in the real window")
	soakSeed    = flag.Uint64("soak-seed", 1, "their seed")
)

// resourceUse is what Help > Copy Diagnostics prints, and the memory that the system sees.
type resourceUse struct{ heap, goroutines, objects, resident int }

var diagnostics = regexp.MustCompile(`tabs=(\d+) heap=(\d+) goroutines=(\d+) gl-objects=(\d+)`)

// diagnose closes any dialog or menu, and has the window print its diagnostics.
func (s *screen) diagnose() (tabs int, v resourceUse) {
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
	newest := found[len(found)-1]
	_, err := fmt.Sscan(strings.Join(newest[1:], " "), &tabs, &v.heap, &v.goroutines, &v.objects)
	check(s.t, err)
	return tabs, v
}

// atRest closes every tab without saving, and measures the window with the new texture that this leaves.
func (s *screen) atRest(pid int) resourceUse {
	for {
		s.diagnose()
		s.keys("ctrl+w")
		s.xdotool("sleep", "0.5")
		if strings.Contains(s.title(), "*") {
			s.keys("shift+Tab", "Return") // do not save
		}
		if tabs, _ := s.diagnose(); tabs <= 1 && strings.HasPrefix(s.title(), "New texture –") {
			break
		}
	}
	s.keys("ctrl+w")
	s.xdotool("sleep", "2")
	_, v := s.diagnose()
	v.resident = int(procStatus(pid, "VmRSS")) << 20
	return v
}

// The keys leave out the dialogs for files, and the pointer keeps below the menus, so that nothing outside the test's
// folder is touched. A key that is listed twice is pressed twice as often.
var (
	soakKeys = words(`1 2 3 4 5 1 2 3 4 5 5 u Left Right Right Right Next Prior comma period
		r g b a e E f t p l c n z v d s x k i m numbersign plus minus Return Escape F5
		ctrl+0 ctrl+z ctrl+z ctrl+y ctrl+a ctrl+c ctrl+v ctrl+g ctrl+l ctrl+1 ctrl+2 ctrl+4 ctrl+5
		ctrl+Next shift+Left shift+Down`)
	soakControls = []image.Rectangle{
		image.Rect(286, 60, 970, 85),     // above the picture
		image.Rect(287, 90, 315, 330),    // the tools
		image.Rect(80, 88, 270, 112),     // the form's kinds
		image.Rect(1120, 400, 1230, 560), // in the right panel
		image.Rect(80, 350, 270, 470),    // further down the form
	}
)

// randomAction returns xdotool's arguments for a key, a drag, some notches of the wheel, or a click.
func (s *screen) randomAction(random *rand.Rand) []string {
	moveInto := func(area image.Rectangle) []string {
		p := area.Min.Add(image.Pt(random.IntN(area.Dx()), random.IntN(area.Dy()))).Add(s.window.Min)
		return []string{"mousemove", strconv.Itoa(p.X), strconv.Itoa(p.Y), "sleep", "0.03"}
	}
	switch n := random.IntN(20); {
	case n < 11:
		return []string{"key", soakKeys[random.IntN(len(soakKeys))]}
	case n < 14:
		return slices.Concat(moveInto(pictureArea), words("mousedown 1"), moveInto(pictureArea), words("mouseup 1"))
	case n < 16:
		const wheelUp = 4 // and the next button is down
		action := append(moveInto(pictureArea), "click", "--repeat", "3", "--delay", "10")
		return append(action, strconv.Itoa(wheelUp+random.IntN(2)))
	}
	controls := soakControls[random.IntN(len(soakControls))]
	return append(moveInto(controls), "click", "1")
}

func TestSoak(t *testing.T) {
	const rounds = 5
	if *soakActions == 0 {
		t.Skip("it takes minutes: run `make soak`")
	}
	s := newScreen(t)
	random := rand.New(rand.NewPCG(*soakSeed, 0))
	s.writeSamples()
	s.write("sail.mtl", []byte("newmtl cloth\nmap_Kd bricks.png\nnorm bricks_n.dds\n"))
	s.write("sail.obj", []byte("mtllib sail.mtl\nusemtl cloth\nv 0 0 0\nv 1 0 0\nv 0 1 0\n"+
		"vt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n"))
	// Each file, and the title of its tab.
	files := [][2]string{
		{"sky.dds", "sky.dds"}, {"smoke.dds", "smoke.dds"}, {"foliage.dds", "foliage.dds"}, {"sail.obj", "bricks.png"},
	}
	cmd := s.launch()
	var all []resourceUse
	for range rounds {
		for _, each := range files {
			name, title := each[0], each[1]
			menuBar := s.shot().RGBAAt(600, 10)
			s.keys("ctrl+o")
			s.until("the dialog dims the window", func() bool { return s.shot().RGBAAt(600, 10) != menuBar })
			s.xdotool("sleep", "0.3")
			s.text(s.path(name))
			s.keys("Return")
			s.until(name+" opens", s.titled(title))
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
	leaks := last.objects > warm.objects+4 || last.goroutines > warm.goroutines+4
	swells := last.heap > warm.heap+32<<20 || last.resident > warm.resident+128<<20
	if leaks || swells {
		t.Errorf("it grew from %+v to %+v", warm, last)
	}
}
