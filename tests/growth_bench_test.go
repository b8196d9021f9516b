package tests

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// growthInput writes the input of a command at some scale, which is 1 or 10.
type growthInput func(s shell, scale int)

// Ten times the input should cost at most eleven times the time. OUT is a name that does not exist yet.
var growthCases = []struct {
	name    string
	input   growthInput
	command string
}{
	{"texels/bc1", manyTexels("in.dds"), "convert in.dds --format bc1 --quality fast -o OUT.dds"},
	{"texels/bc7-levels", manyTexels("in.png"), "convert in.png --format bc7 --quality fast --levels 0 -o OUT.dds"},
	{"texels/etc2", manyTexels("in.tga"), "convert in.tga --format etc2_rgb --quality fast --levels 0 -o OUT.ktx2"},
	{"texels/png", manyTexels("in.dds"), "convert in.dds -o OUT.png"},
	{"texels/resize", manyTexels("in.dds"), "convert in.dds --scale 70% --op flip-green -o OUT.dds"},
	{"texels/check", manyTexels("in.dds"), "check --target d3d11-11_0 in.dds"},
	{"files/convert", manyFiles("dds", 500), "convert in --format bc3 --quality fast --levels 0 -o OUT"},
	{"files/dry-run", manyFiles("dds", 500), "convert in --format bc4 --dry-run --json -o OUT"},
	{"files/check", manyFiles("dds", 500), "check --target d3d11-11_0 in"},
	{"files/info", manyFiles("dds", 500), "info in/*.dds"},
	{"files/build", manyRecipes, "build in --force"},
	{"slices/convert", manySlices, "convert in.dds --format bc1 --quality fast --levels 0 -o OUT.dds"},
	{"slices/assemble", manyFiles("png", 200), "assemble --kind volume in --levels 0 -o OUT.dds"},
	{"slices/extract", manySlices, "extract in.dds -o OUT"},
	{"layers/convert", manyLayers, "convert in.dds --format bc1 --quality fast --levels 0 -o OUT.dds"},
	{"layers/check", manyLayers, "check --target d3d11-11_0 in.dds"},
	{"layers/assemble", manyFiles("png", 200), "assemble --kind array in --format bc1 --levels 0 -o OUT.dds"},
	{"layers/extract", manyLayers, "extract in.dds -o OUT"},
}

// grainyFile writes opaque ramps with some noise, which are about as hard to encode as a photograph.
func (s shell) grainyFile(name string, d texture.Desc) {
	made, err := texture.New(d)
	check(s.t, err)
	random := rand.New(rand.NewPCG(1, 2))
	for at := range d.Subresources() {
		data := make([]byte, d.Layout(0).Bytes)
		for i := range len(data) / 4 {
			x, y, grain := byte(i%d.Width/4), byte(i/d.Width/4), byte(random.Uint32()%8)
			copy(data[4*i:], []byte{x + grain, y + grain, x/2 + y/2, 255})
		}
		check(s.t, made.Set(at, data))
	}
	_, err = file.Save(s.t.Context(), s.path(name), made, file.Options{})
	check(s.t, err)
}

func manyTexels(name string) growthInput {
	sides := map[int]int{1: 1296, 10: 4096}
	return func(s shell, scale int) {
		s.grainyFile(name, sample.Flat(formats.R8G8B8A8Unorm, sides[scale], sides[scale]))
	}
}

func smallSurface() texture.Desc { return sample.Flat(formats.R8G8B8A8Unorm, 64, 64) }

func manySlices(s shell, scale int) {
	d := smallSurface()
	d.Kind, d.Depth = texture.KindVolume, 200*scale
	s.grainyFile("in.dds", d)
}

func manyLayers(s shell, scale int) {
	d := smallSurface()
	d.Layers = 200 * scale
	s.grainyFile("in.dds", d)
}

func manyFiles(ending string, count int) growthInput {
	return func(s shell, scale int) {
		s.grainyFile("one."+ending, smallSurface())
		data := s.read("one." + ending)
		for i := range count * scale {
			s.write(fmt.Sprintf("in/wall%d.%s", i, ending), data)
		}
	}
}

func manyRecipes(s shell, scale int) {
	const recipe = "version = 1\n[texture]\nformat = \"DXT1\"\n" +
		"[[source]]\nfile = \"../one.png\"\n[output]\nfile = \"../built/wall%d.dds\"\n"
	s.grainyFile("one.png", smallSurface())
	for i := range 100 * scale {
		s.write(fmt.Sprintf("in/wall%d.texelier", i), fmt.Appendf(nil, recipe, i))
	}
}

// cost is what the runs of a command have taken: their times together, and the highest peak of memory.
type cost struct {
	wall, processor time.Duration
	peakMiB         float64
}

func (c *cost) addRun(s shell, command string) {
	cmd := s.command(words(command)...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	exited := startProcess(s.t, cmd)
	for !isClosed(exited) {
		// The peak that the system reports at the end would include this process's own.
		c.peakMiB = max(c.peakMiB, procStatus(cmd.Process.Pid, "VmHWM"))
		select {
		case <-exited:
		case <-time.After(2 * time.Millisecond):
		}
	}
	c.wall += time.Since(start)
	c.processor += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	if !cmd.ProcessState.Success() {
		s.t.Fatalf("%s: %v: %s", command, cmd.ProcessState, &stderr)
	}
}

func shellUnder(b *testing.B, top string) shell {
	dir, err := os.MkdirTemp(top, "")
	check(b, err)
	return shell{t: b, dir: dir}
}

// It reports how many times as long a whole process takes for ten times the input, and the peak memory for each.
func BenchmarkGrowth(b *testing.B) {
	if runtime.GOOS != "linux" {
		b.Skip("reads /proc")
	}
	// Nothing is deleted until the end: ext4 gets slow at making files where it has just freed many.
	top := b.TempDir()
	for _, c := range growthCases {
		b.Run(c.name, func(b *testing.B) {
			few, many := shellUnder(b, top), shellUnder(b, top)
			c.input(few, 1)
			c.input(many, 10)
			few.ok("--version") // builds the program before the clock starts
			var small, large cost
			for round := 0; b.Loop(); round++ {
				command := strings.ReplaceAll(c.command, "OUT", fmt.Sprint("out", round))
				small.addRun(few, command)
				large.addRun(many, command)
			}
			b.ReportMetric(large.wall.Seconds()/small.wall.Seconds(), "x-wall")
			b.ReportMetric(large.processor.Seconds()/small.processor.Seconds(), "x-CPU")
			b.ReportMetric(small.peakMiB, "MiB-for-1")
			b.ReportMetric(large.peakMiB, "MiB-for-10")
		})
	}
}
