package tests

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"image/color"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var writeGolden = flag.Bool("write-golden", false, "take today's outputs as the golden ones")

// drawGoldenInputs uses whole numbers only, so that every processor draws the same.
func drawGoldenInputs(s shell) {
	rng := rand.New(rand.NewPCG(12, 12))
	grain := func(v int) uint8 { return uint8(v + rng.IntN(24)) }
	s.picture("wall.png", 64, 48, func(x, y int) color.NRGBA {
		return color.NRGBA{grain(3 * x), grain(2*x + y), grain(x * y / 20), 255}
	})
	s.picture("glass.png", 37, 21, func(x, y int) color.NRGBA {
		return color.NRGBA{grain(5 * x), 90, grain(9 * y), uint8(min(max(14*x-120, 0), 255))}
	})
	s.picture("leaf.png", 64, 64, func(x, y int) color.NRGBA {
		if (x*x+3*y*y)%97 < 60 {
			return color.NRGBA{}
		}
		return color.NRGBA{grain(20), grain(100 + x), grain(10), 255}
	})
	s.picture("rock_n.png", 32, 32, func(x, y int) color.NRGBA {
		across, down := x%8*14-49, y%16*6-45
		return color.NRGBA{uint8(128 + across), uint8(128 + down), uint8(255 - (across*across+down*down)/240), 255}
	})
	s.picture("sky.png", 64, 32, func(x, y int) color.NRGBA {
		return color.NRGBA{grain(7 * y), grain(3 * x), 200, 255}
	})
	s.write("wall.texelier", []byte("version = 1\n[texture]\nformat = \"DXT5\"\n[[source]]\nfile = \"wall.png\"\n"+
		"[[source]]\nfile = \"glass.png\"\nchannel = \"a\"\n[output]\nfile = \"built.dds\"\n"))
}

// Each line of the list is a digest, a file, and the command that writes that file. Pictures count by their values,
// since their compression may change. The digests pin behaviour; other tests say whether it is right.
func TestOutputsAreTheGoldenOnes(t *testing.T) {
	s := newShell(t)
	drawGoldenInputs(s)
	list := filepath.Join("testdata", "golden.txt")
	var today strings.Builder
	for _, line := range linesOf(t, list) {
		parts := strings.SplitN(line, " ", 3)
		want, name, command := parts[0], parts[1], parts[2]
		s.ok(words(strings.ReplaceAll(command, "OUT", name))...)
		content := s.read(name)
		if ending := filepath.Ext(name); ending != ".dds" && ending != ".ktx" {
			content = []byte(s.ok("dump", name).stdout)
		}
		got := fmt.Sprintf("%.8x", sha256.Sum256(content))
		if got != want && !*writeGolden {
			t.Errorf("%s has changed: %s", name, command)
		}
		fmt.Fprintln(&today, got, name, command)
	}
	if *writeGolden {
		check(t, os.WriteFile(list, []byte(today.String()), 0o644))
	}
}
