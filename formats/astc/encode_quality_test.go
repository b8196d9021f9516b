package astc

import (
	"image"
	"image/draw"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats/internal/astcsize"
	"github.com/texelier/texelier/internal/testenv"
)

// psnr is over the colour, and over alpha too if any texel has some.
func psnr(want, got []Texel) float64 {
	sums, channels := squaredErrors(want, got), 4
	if isOpaque(want) {
		channels = 3
	}
	return 10 * math.Log10(255*255*float64(channels*len(want))/float64(sums[0]+sums[1]+sums[2]+sums[3]))
}

func TestQualityOfVariedBlocks(t *testing.T) {
	for _, c := range []struct {
		size   [2]int
		floors [3]float64 // by everyQuality
	}{
		{[2]int{4, 4}, [3]float64{32.0, 32.55, 32.75}},
		{[2]int{6, 5}, [3]float64{29.05, 29.35, 29.9}},
		{[2]int{8, 8}, [3]float64{28.05, 28.4, 28.75}},
		{[2]int{12, 12}, [3]float64{23.55, 24.65, 25.5}},
	} {
		src := variedBlocks(c.size, 300)
		for i, q := range everyQuality {
			decoded := src.decode(src.encode(Options{Quality: q.Quality}), false)
			if got := psnr(src.texels, decoded.texels); got < c.floors[i] {
				t.Errorf("%v, %s: %.2f dB, want %.2f", src, q.name, got, c.floors[i])
			}
		}
	}
}

func readPicture(tb testing.TB, path string) *image.NRGBA {
	tb.Helper()
	file, err := os.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer func() { _ = file.Close() }() // only read
	decoded, err := png.Decode(file)
	if err != nil {
		tb.Fatal(err)
	}
	if straight, ok := decoded.(*image.NRGBA); ok { // drawing would lose the colour of clear texels
		return straight
	}
	picture := image.NewNRGBA(decoded.Bounds())
	draw.Draw(picture, picture.Rect, decoded, image.Point{}, draw.Src)
	return picture
}

// blocksOf cuts a picture into whole blocks.
func blocksOf(picture *image.NRGBA, size [2]int) blockList {
	b := blockList{width: size[0], height: size[1]}
	across, down := picture.Rect.Dx()/b.width, picture.Rect.Dy()/b.height
	for block := range across * down {
		for i := range b.width * b.height {
			x, y := block%across*b.width+i%b.width, block/across*b.height+i/b.width
			b.texels = append(b.texels, Texel(picture.Pix[picture.PixOffset(x, y):]))
		}
	}
	return b
}

// pictureSets has the mean PSNR of astcenc 4.7 with -fast, -medium and -thorough.
var pictureSets = []struct {
	set, pattern string
	size         [2]int
	peer         [3]float64
}{
	{"colour", "kodim*.png", [2]int{4, 4}, [3]float64{43.42, 44.01, 44.23}},
	{"colour", "kodim*.png", [2]int{6, 6}, [3]float64{35.75, 36.23, 36.44}},
	{"colour", "kodim*.png", [2]int{8, 8}, [3]float64{31.60, 32.16, 32.38}},
	{"alpha", "*.png", [2]int{4, 4}, [3]float64{43.37, 43.88, 44.07}},
	{"alpha", "*.png", [2]int{6, 6}, [3]float64{36.21, 36.72, 36.94}},
	{"alpha", "*.png", [2]int{8, 8}, [3]float64{32.49, 33.11, 33.31}},
}

func loadPictures(tb testing.TB, set, pattern string, size [2]int) (pictures []blockList) {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(testenv.Pictures(tb, set), pattern))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no pictures in %s: %v", set, err)
	}
	for _, path := range paths {
		pictures = append(pictures, blocksOf(readPicture(tb, path), size))
	}
	return pictures
}

func meanPSNR(pictures []blockList, encoded [][]byte) (mean float64) {
	for i, p := range pictures {
		mean += psnr(p.texels, p.decode(encoded[i], false).texels) / float64(len(pictures))
	}
	return mean
}

func encodeEach(pictures []blockList, q Quality) (encoded [][]byte) {
	for _, p := range pictures {
		encoded = append(encoded, p.encode(Options{Quality: q}))
	}
	return encoded
}

// The slower qualities are left to the benchmark, which reports how far above the peer they are.
func TestFastReachesAstcencOnPictures(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes a few seconds")
	}
	for _, s := range pictureSets {
		pictures := loadPictures(t, s.set, s.pattern, s.size)
		if got := meanPSNR(pictures, encodeEach(pictures, Fast)); got < s.peer[0] {
			t.Errorf("%s, %v: %.2f dB, want %.2f", s.set, pictures[0], got, s.peer[0])
		}
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, s := range pictureSets {
		pictures := loadPictures(b, s.set, s.pattern, s.size)
		for i, q := range everyQuality {
			b.Run(s.set+"/"+pictures[0].String()+"/"+q.name, func(b *testing.B) {
				var encoded [][]byte
				for b.Loop() {
					encoded = encodeEach(pictures, q.Quality)
				}
				texels := 0
				for _, p := range pictures {
					texels += len(p.texels)
				}
				quality := meanPSNR(pictures, encoded)
				b.ReportMetric(float64(texels)*float64(b.N)/1e6/b.Elapsed().Seconds(), "Mpx/s")
				b.ReportMetric(quality, "dB")
				b.ReportMetric(quality-s.peer[i], "dB-over-astcenc")
			})
		}
	}
}

// astcenc may be off by one: it rounds the alpha of sRGB blocks as UNORM, and its versions differ in that rounding.
func TestAstcencDecodesOurBlocksAlike(t *testing.T) {
	program := testenv.ASTCEnc.Command(t)
	folder := t.TempDir()
	blocks, picture := filepath.Join(folder, "blocks.astc"), filepath.Join(folder, "picture.png")
	for i, size := range astcsize.All {
		src, o := variedBlocks(size, 100), Options{Quality: everyQuality[(i+2)%3].Quality, SRGB: i%2 == 0}
		encoded, width := src.encode(o), src.count()*src.width
		header := []byte{
			0x13, 0xab, 0xa1, 0x5c, byte(src.width), byte(src.height), 1,
			byte(width), byte(width >> 8), 0, byte(src.height), 0, 0, 1, 0, 0,
		}
		if err := os.WriteFile(blocks, slices.Concat(header, encoded), 0o600); err != nil {
			t.Fatal(err)
		}
		profile := "-dl"
		if o.SRGB {
			profile = "-ds"
		}
		if out, err := exec.Command(program, profile, blocks, picture).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		theirs := blocksOf(readPicture(t, picture), size).texels
		for k, ours := range src.decode(encoded, o.SRGB).texels {
			if off := squaredErrors([]Texel{ours}, theirs[k:]); slices.Max(off[:]) > 1 {
				t.Fatalf("%v, texel %d: astcenc has %v, and we have %v", src, k, theirs[k], ours)
			}
		}
	}
}
