package basis

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/texelier/texelier/formats/etc"
	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/internal/testenv"
)

var everyQuality = []Quality{Fast, Normal, Best}

// picture is texels with the room for their blocks.
type picture struct {
	Image
	texels [][4]uint8
	alpha  bool
}

func draw(width, height int, alpha bool, at func(x, y int) [4]uint8) *picture {
	p := &picture{Image: Image{Width: width, Height: height}, alpha: alpha}
	for i := range width * height {
		p.texels = append(p.texels, at(i%width, i/width))
	}
	p.Blocks = make([]byte, p.size().X*p.size().Y*p.step())
	p.Read = func(dst [][4]uint8, r image.Rectangle) error {
		for y := range r.Dy() {
			copy(dst[y*r.Dx():][:r.Dx()], p.texels[(r.Min.Y+y)*width+r.Min.X:])
		}
		return nil
	}
	return p
}

func (p *picture) step() int { return int(Options{Alpha: p.alpha}.planes()) * blockBytes }

// landscape has slopes, ripples, edges and grain, and alpha with a clear, a soft and an opaque part.
func landscape(width, height int, alpha bool) *picture {
	r := rand.New(rand.NewPCG(1, 2))
	return draw(width, height, alpha, func(x, y int) [4]uint8 {
		ripple := (x*x/9+y*5+x*y/7)%48 + (x/11+y/7)%2*50 + r.IntN(8)
		return [4]uint8{
			uint8(ripple + x%140), uint8(ripple + y%120), uint8(ripple + (x+y)/3%100),
			uint8(min(max((x+y)%128*8-300, 0), 255)),
		}
	})
}

func (p *picture) encode(tb testing.TB, o Options) []byte {
	tb.Helper()
	o.Alpha = p.alpha
	if err := Encode(context.Background(), []Image{p.Image}, o, nil); err != nil {
		tb.Fatal(err)
	}
	return slices.Clone(p.Blocks)
}

// decoded reads a texel of the blocks with the decoder of ETC.
func (p *picture) decoded(x, y int) [4]uint8 {
	at := p.Blocks[(y/4*p.size().X+x/4)*p.step():]
	var colour, alpha Texels
	etc.DecodeRGB(&colour, at)
	texel := colour[y%4*4+x%4]
	if p.alpha {
		etc.DecodeRGB(&alpha, at[blockBytes:])
		texel[3] = alpha[y%4*4+x%4][1]
	}
	return texel
}

func (p *picture) psnr(r image.Rectangle) float64 {
	channels := 2 + p.step()/blockBytes
	sum := 0
	for i := range r.Dx() * r.Dy() {
		x, y := r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()
		got := p.decoded(x, y)
		for c := range channels {
			miss := int(got[c]) - int(p.texels[y*p.Width+x][c])
			sum += miss * miss
		}
	}
	return 10 * math.Log10(255*255*float64(r.Dx()*r.Dy()*channels)/float64(sum))
}

// packedSize packs the blocks, and checks that they unpack as they were.
func (p *picture) packedSize(tb testing.TB) int {
	tb.Helper()
	packer := Packer{Alpha: p.alpha}
	if err := packer.Add(0, p.Blocks, p.size().X); err != nil {
		tb.Fatal(err)
	}
	global, levels, err := packer.Pack(context.Background())
	if err != nil {
		tb.Fatal(err)
	}
	book, err := Parse(global, 1)
	if err != nil {
		tb.Fatal(err)
	}
	back := make([]byte, len(p.Blocks))
	err = book.Transcode(back, levels[0], Level{Count: 1, Across: p.size().X, Down: p.size().Y})
	if err != nil || !bytes.Equal(back, p.Blocks) {
		tb.Fatalf("%dx%d does not unpack as it was: %v", p.Width, p.Height, err)
	}
	return len(global) + len(levels[0])
}

func TestEachQualityKeepsItsFloorAndItsSize(t *testing.T) {
	for _, c := range []struct {
		quality  Quality
		alpha    bool
		dB, bits float64
	}{
		{Fast, false, 24.7, 1.05},
		{Normal, false, 27.4, 1.6},
		{Best, false, 32.2, 2.85},
		{Fast, true, 26.2, 1.45},
		{Normal, true, 29.9, 2.2},
		{Best, true, 33.3, 3.2},
	} {
		p := landscape(190, 131, c.alpha)
		p.encode(t, Options{Quality: c.quality})
		dB, bits := p.psnr(image.Rect(0, 0, p.Width, p.Height)), float64(8*p.packedSize(t))/float64(len(p.texels))
		if dB < c.dB || bits > c.bits {
			t.Errorf("%+v: %.2f dB at %.2f bits", c, dB, bits)
		}
	}
}

func TestOpaqueAndClearBlocksStaySoAndAlphaIsGrey(t *testing.T) {
	for _, q := range everyQuality {
		p := landscape(128, 64, true)
		p.encode(t, Options{Quality: q})
		pinned := 0
		for i := range len(p.Blocks) / p.step() {
			x, y := i%p.size().X*4, i/p.size().X*4
			if b, _ := readBlock(p.Blocks[i*p.step()+blockBytes:]); !b.endpoint.isGrey() {
				t.Fatalf("quality %d: the alpha at %d, %d is not grey", q, x, y)
			}
			// Alpha rises along the diagonal, so two corners tell.
			first, last := p.texels[y*p.Width+x][3], p.texels[(y+3)*p.Width+x+3][3]
			if first != last {
				continue
			}
			pinned++
			for at := range 16 {
				if got := p.decoded(x+at%4, y+at/4)[3]; got != first {
					t.Fatalf("quality %d: alpha %d in the block at %d, %d became %d", q, first, x, y, got)
				}
			}
		}
		if pinned < 100 {
			t.Fatalf("only %d blocks are opaque or clear", pinned)
		}
	}
}

func TestASolidBlockIsAsNearAsAnyEndpointComes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 6 {
		colour := [4]uint8{uint8(r.Uint32()), uint8(r.Uint32()), uint8(r.Uint32()), 255}
		missOf := func(red, green, blue int) int {
			red, green, blue = red-int(colour[0]), green-int(colour[1]), blue-int(colour[2])
			return red*red + green*green + blue*blue
		}
		least := math.MaxInt
		for e := range endpoint(endpointCount) {
			for _, c := range e.palette() {
				least = min(least, missOf(c[0], c[1], c[2]))
			}
		}
		p := draw(12, 8, false, func(int, int) [4]uint8 { return colour })
		check := func(how string) {
			if got := p.decoded(1, 1); missOf(int(got[0]), int(got[1]), int(got[2])) != least {
				t.Errorf("%s: %v became %v, but an error of %d is possible", how, colour, got, least)
			}
		}
		p.encode(t, Options{})
		check("Encode")
		EncodeBlocks(p.Blocks, []Texels{Texels(p.texels)}, Options{Quality: Fast})
		check("EncodeBlocks")
	}
}

func TestAHeavierChannelComesOutBetter(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	p := draw(32, 32, false, func(int, int) [4]uint8 { return [4]uint8{uint8(r.Uint32()), 128, uint8(r.Uint32())} })
	redError := func(weights [4]float32) (sum float64) {
		p.encode(t, Options{Weights: weights})
		for i, texel := range p.texels {
			sum += math.Abs(float64(p.decoded(i%p.Width, i/p.Width)[0]) - float64(texel[0]))
		}
		return sum
	}
	if heavy, light := redError([4]float32{8, 1, 1, 1}), redError([4]float32{1, 1, 8, 1}); 3*heavy > 2*light {
		t.Errorf("red is off by %.0f where it counts, and by %.0f where it does not", heavy, light)
	}
}

// Fast samples a texture of this size.
func TestASmallPictureOnALargeSheetIsNotMissed(t *testing.T) {
	small := landscape(32, 32, false)
	small.encode(t, Options{Quality: Fast})
	place := image.Rect(0, 0, 32, 32).Add(image.Pt(1100, 420))
	sheet := draw(1500, 700, false, func(x, y int) [4]uint8 {
		if image.Pt(x, y).In(place) {
			return small.texels[(y-place.Min.Y)*32+x-place.Min.X]
		}
		return [4]uint8{40, 40, 60, 255}
	})
	sheet.encode(t, Options{Quality: Fast})
	if alone, among := small.psnr(image.Rect(0, 0, 32, 32)), sheet.psnr(place); among < alone-3 {
		t.Errorf("%.2f dB on the sheet, and %.2f alone", among, alone)
	}
	if size := sheet.packedSize(t); size > 1000 {
		t.Errorf("the sheet takes %d bytes", size)
	}
}

func TestTheBytesAreTheSameOnAnyProcessor(t *testing.T) {
	weights := [4]float32{3, 4, 2, 3}
	for _, c := range []struct {
		*picture
		Options
	}{
		{landscape(1100, testenv.Affordable(244), true), Options{Quality: Fast}}, // which is sampled
		{landscape(150, testenv.Affordable(140), true), Options{Weights: weights}},
		{landscape(90, testenv.Affordable(132), false), Options{Quality: Best, Weights: weights}},
	} {
		cores := runtime.GOMAXPROCS(3)
		want := c.encode(t, c.Options)
		runtime.GOMAXPROCS(1)
		for path := range simd.Fallbacks() {
			if !bytes.Equal(c.encode(t, c.Options), want) {
				t.Errorf("quality %d: %s on one core gives other bytes", c.Quality, path)
			}
		}
		runtime.GOMAXPROCS(cores)
	}
}

func TestEncodeReportsProgressAndStopsWhenCancelled(t *testing.T) {
	p := landscape(1100, 260, false)
	var mu sync.Mutex
	var most float64
	err := Encode(context.Background(), []Image{p.Image}, Options{Quality: Fast}, func(done float64) {
		mu.Lock()
		defer mu.Unlock()
		most = max(most, done)
	})
	if err != nil || math.Abs(most-1) > 1e-9 {
		t.Errorf("progress ends at %g: %v", most, err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	if err := Encode(ctx, []Image{p.Image}, Options{}, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
}

func TestWrongSizesAreErrors(t *testing.T) {
	p := landscape(8, 8, false)
	if Encode(context.Background(), []Image{p.Image}, Options{Alpha: true}, nil) == nil {
		t.Error("Encode takes too few bytes")
	}
	if new(Packer).Add(0, p.Blocks, 3) == nil {
		t.Error("a Packer takes a broken row")
	}
	if _, _, err := new(Packer).Pack(context.Background()); err == nil {
		t.Error("a Packer packs nothing")
	}
}

// randomBlocks fills a picture from a number of blocks, with runs of any length.
func randomBlocks(p *picture, r *rand.Rand, kinds, longestRun int) {
	blocks := make([]block, kinds)
	for i := range blocks {
		blocks[i] = block{endpoint(r.IntN(endpointCount)), pattern(r.Uint32())}
	}
	for at := 0; at < len(p.Blocks); {
		b := block{blocks[r.IntN(kinds)].endpoint, blocks[r.IntN(kinds)].pattern}
		for run := r.IntN(longestRun); run >= 0 && at < len(p.Blocks); run-- {
			b.put(p.Blocks[at:])
			at += blockBytes
		}
	}
}

func blank(int, int) [4]uint8 { return [4]uint8{} }

func TestPackingLosesNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for i := range 60 {
		p := draw(1+r.IntN(200), 1+r.IntN(100), i%2 == 0, blank)
		randomBlocks(p, r, 1<<r.IntN(11), 1<<r.IntN(10))
		p.packedSize(t)
	}
}

func TestCodesAreNoLongerThanAllowedAndComplete(t *testing.T) {
	counts := []int{1, 1} // Fibonacci's numbers make the deepest tree
	for i := range 38 {
		counts = append(counts, counts[i]+counts[i+1])
	}
	room := 1 << longestCode
	for _, length := range codeLengths(counts, longestCode) {
		if length < 1 || length > longestCode {
			t.Fatalf("a code has %d bits", length)
		}
		room -= 1 << (longestCode - length)
	}
	if room != 0 {
		t.Errorf("%d codes are left over", room)
	}
}

func TestThinChangesOnlyAsManyBlocksAsItMust(t *testing.T) {
	const extra = 256 // blocks beyond a full codebook
	r := rand.New(rand.NewPCG(9, 10))
	p := draw(512, 512, false, blank)
	for i := range mostEntries + extra {
		block{endpoint(r.IntN(64) * 4099), pattern(r.Uint32())}.put(p.Blocks[i*blockBytes:])
	}
	binary.BigEndian.PutUint32(p.Blocks, 0x12345678) // ETC1 with two colours
	for i := range p.texels {
		p.texels[i] = p.decoded(i%p.Width, i/p.Width)
	}
	if err := new(Packer).Add(0, p.Blocks[p.size().X*blockBytes:], p.size().X); !errors.Is(err, ErrNoCodebook) {
		t.Fatalf("too many patterns give %v", err)
	}
	before := slices.Clone(p.Blocks)
	if err := Thin(context.Background(), []Image{p.Image}, Options{}, nil); err != nil {
		t.Fatal(err)
	}
	p.packedSize(t)
	changed := 0
	for at := 0; at < len(before); at += blockBytes {
		if !bytes.Equal(before[at:][:blockBytes], p.Blocks[at:][:blockBytes]) {
			changed++
		}
	}
	if dB := p.psnr(image.Rect(0, 0, p.Width, p.Height)); changed > extra+len(pinnedBlocks) || dB < 50 {
		t.Errorf("%d blocks changed, to %.1f dB", changed, dB)
	}
}
