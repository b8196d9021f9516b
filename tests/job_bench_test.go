package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/internal/testenv"
)

// mosaicScript has Pillow lay pictures of 768x512 out as 3072x1536, turning those that stand upright.
const mosaicScript = `
import sys
from PIL import Image
paths = sys.argv[1:]
mosaic = Image.new("RGB", (3072, 1536))
for i in range(12):
    picture = Image.open(paths[i % len(paths)]).convert("RGB")
    if picture.height > picture.width:
        picture = picture.rotate(90, expand=True)
    mosaic.paste(picture, (i % 4 * 768, i // 4 * 512))
mosaic.save("mosaic.png")
mosaic.save("mosaic.tga")
`

// readingScript prints the seconds that Pillow takes to read the mosaic, once it has loaded its modules.
const readingScript = `
import time
from PIL import Image
Image.open("mosaic.png").close()
start = time.perf_counter()
Image.open("mosaic.png").load()
print(time.perf_counter() - start)
`

func (s shell) pillow(script string, args ...string) string {
	cmd := exec.Command(testenv.Pillow.Command(s.t), append([]string{"-c", script}, args...)...)
	cmd.Dir, cmd.Stderr = s.dir, os.Stderr
	out, err := cmd.Output()
	check(s.t, err)
	return strings.TrimSpace(string(out))
}

// secondsOf times a command as a whole process.
func (s shell) secondsOf(command string) float64 {
	start := time.Now()
	s.ok(words(command)...)
	return time.Since(start).Seconds()
}

func medianOf(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// It reports medians: of Pillow's time to read a mosaic of photographs, of whole conversions of that to BC7 with
// levels, also as multiples of Pillow's, and of the conversion of the result back to a PNG.
func BenchmarkWholeJob(b *testing.B) {
	folder, err := filepath.Abs(testenv.Pictures(b, "colour"))
	check(b, err)
	photographs, err := filepath.Glob(filepath.Join(folder, "kodim*.png"))
	check(b, err)
	if len(photographs) == 0 {
		b.Skipf("%s has no Kodak pictures", folder)
	}
	s := newShell(b)
	s.pillow(mosaicScript, photographs...)
	s.ok("--version") // builds the program before the clock starts

	const toBC7 = " --format bc7 --quality fast --levels 0 --force -o mosaic.dds"
	var pillow, fromPNG, fromTGA, toPNG []float64
	for b.Loop() {
		seconds, err := strconv.ParseFloat(s.pillow(readingScript), 64)
		check(b, err)
		pillow = append(pillow, seconds)
		fromPNG = append(fromPNG, s.secondsOf("convert mosaic.png"+toBC7))
		fromTGA = append(fromTGA, s.secondsOf("convert mosaic.tga"+toBC7))
		toPNG = append(toPNG, s.secondsOf("convert mosaic.dds --force -o back.png"))
	}
	b.ReportMetric(0, "ns/op") // which would be the sum of them all
	b.ReportMetric(1000*medianOf(pillow), "ms-Pillow")
	b.ReportMetric(1000*medianOf(fromPNG), "ms-from-PNG")
	b.ReportMetric(1000*medianOf(fromTGA), "ms-from-TGA")
	b.ReportMetric(medianOf(fromPNG)/medianOf(pillow), "PNG/Pillow")
	b.ReportMetric(medianOf(fromTGA)/medianOf(pillow), "TGA/Pillow")
	b.ReportMetric(1000*medianOf(toPNG), "ms-DDS-to-PNG")
	b.ReportMetric(float64(len(s.read("back.png"))), "bytes-of-PNG")
}
