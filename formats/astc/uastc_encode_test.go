package astc

import (
	"bytes"
	"compress/zlib"
	"crypto/sha256"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats/internal/lanes"
	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/internal/testenv"
)

var uastcQualities = []struct {
	name string
	Quality
}{{"fast", Fast}, {"normal", Normal}, {"best", Best}}

// uastcMosaic is a picture of our own, 128 a side: cells of shaded, grainy colour that meet at slanted edges.
func uastcMosaic(kind uastcKind) []uastcTexels {
	const side, cell = 128, 13
	rng := rand.New(rand.NewPCG(16, uint64(kind)))
	blocks := make([]uastcTexels, side*side/16)
	for i := range side * side {
		x, y := i%side, i/side
		look := rand.NewPCG(uint64((x+y/3)/cell), uint64((y+x/5)/cell)).Uint64()
		grain := rng.IntN(1 + int(look>>60))
		t := &blocks[y/4*side/4+x/4][y%4*4+x%4]
		for c := range t {
			slope := int(look>>(32+4*c)&7) - 3
			t[c] = uint8(min(max(int(uint8(look>>(8*c)))+slope*([4]int{x, y, x + y, x - y}[c]%32)/2+grain, 0), 255))
		}
		if kind&uastcGrey != 0 {
			t[0], t[2] = t[1], t[1]
		}
		if kind&uastcTranslucent == 0 {
			t[3] = 255
		}
	}
	return blocks
}

// uastcAwkwardBlocks has blocks of every kind with a few colours, often extreme ones, and then some of each mosaic.
func uastcAwkwardBlocks() []uastcTexels {
	rng := rand.New(rand.NewPCG(3, 4))
	blocks := make([]uastcTexels, 600)
	for b := range blocks {
		palette := make([]Texel, 1+rng.IntN(5))
		for i := range palette {
			for c := range 4 {
				palette[i][c] = [4]uint8{0, 255, uint8(rng.Uint32()), uint8(rng.IntN(4))}[rng.IntN(4)]
			}
			palette[i][3] = [3]uint8{0, 255, palette[i][3]}[b%3]
			if b%4 == 0 {
				palette[i][0], palette[i][2] = palette[i][1], palette[i][1]
			}
		}
		for i := range blocks[b] {
			blocks[b][i] = palette[rng.IntN(len(palette))]
		}
	}
	for kind := range uastcKinds {
		blocks = append(blocks, uastcMosaic(kind)[:128]...)
	}
	return blocks
}

func uastcEncoded(src []uastcTexels, o UASTCOptions) []byte {
	dst := make([]byte, uastcBlockBytes*len(src))
	EncodeUASTC(dst, src, o)
	return dst
}

func uastcDecoded(data []byte) []uastcTexels {
	blocks := make([]uastcTexels, len(data)/uastcBlockBytes)
	for b := range blocks {
		DecodeUASTC(blocks[b][:], data[b*uastcBlockBytes:])
	}
	return blocks
}

func uastcSquaredError(a, b []uastcTexels, channels ...int) (sum int) {
	for n := range a {
		for i := range a[n] {
			for _, c := range channels {
				miss := int(a[n][i][c]) - int(b[n][i][c])
				sum += miss * miss
			}
		}
	}
	return sum
}

func uastcPSNR(a, b []uastcTexels, channels ...int) float64 {
	return 10 * math.Log10(255*255*float64(16*len(a)*len(channels))/float64(uastcSquaredError(a, b, channels...)))
}

// uastcZippedBits returns the bits for each texel.
func uastcZippedBits(tb testing.TB, data []byte) float64 {
	tb.Helper()
	var zipped bytes.Buffer
	w, _ := zlib.NewWriterLevel(&zipped, zlib.BestCompression) // fails only for an unknown level
	if _, err := w.Write(data); err != nil {
		tb.Fatal(err)
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return float64(8*zipped.Len()) / float64(len(data))
}

func TestUASTCQualityFloors(t *testing.T) {
	floors := [uastcKinds][3]float64{
		0:                            {40.33, 43.06, 44.04},
		uastcTranslucent:             {37.38, 38.46, 38.63},
		uastcGrey:                    {52.31, 52.91, 53.42},
		uastcGrey | uastcTranslucent: {43.42, 43.60, 44.13},
	}
	for kind := range uastcKinds {
		src := uastcMosaic(kind)
		for i, q := range uastcQualities {
			got := uastcPSNR(src, uastcDecoded(uastcEncoded(src, UASTCOptions{Quality: q.Quality})), 0, 1, 2, 3)
			if got < floors[kind][i] {
				t.Errorf("kind %d at %s has %.2f dB, want %.2f", kind, q.name, got, floors[kind][i])
			}
		}
	}
}

// The search's own account of a block's error holds only if its scales and the packing agree with the decoder.
func TestUASTCEveryModeDecodesAsFitted(t *testing.T) {
	for kind, numbers := range uastcEveryMode {
		src := slices.DeleteFunc(uastcAwkwardBlocks(), func(block uastcTexels) bool {
			own, solid := uastcKindOf(&block)
			return solid || own != uastcKind(kind)
		})
		for _, number := range numbers {
			effort := *uastcNormalEffort()
			effort.plans, effort.modes = [uastcKinds]uastcPlan{}, [uastcKinds][]int{}
			effort.modes[kind] = []int{number}
			e := &uastcEncoder{src: src, effort: effort.planned(), weight: 1}
			e.batch.Weights = [4]float32{1, 1, 1, 1}
			e.encodeChunk(0)
			data := make([]byte, uastcBlockBytes*len(src))
			e.packChunk(data)
			for b, decoded := range uastcDecoded(data) {
				got := uastcSquaredError(src[b:b+1], []uastcTexels{decoded}, 0, 1, 2, 3)
				if want := int(e.fits[b].cost - uastcModeTraits[number].handicap); got != want {
					t.Fatalf("mode %d: block %d misses by %d, but was fitted to %d", number, b, got, want)
				}
			}
		}
	}
}

func TestUASTCWeightsSnapToEveryStoredValue(t *testing.T) {
	for width := 1; width <= 5; width++ {
		search := lanes.NewUastcSearch(256, 1<<width)
		for rank, share := range weightValues[alphabetOf(1<<width)][:1<<width] {
			got := search.NearestShare(float32(share))
			if got != share || uastcRanks(uint64(got), width) != uint64(rank) {
				t.Errorf("weight %d of %d bits is %d, and snaps to %d", rank, width, share, got)
			}
		}
	}
}

func TestUASTCKeepsSolidOpaqueAndClearBlocks(t *testing.T) {
	src := uastcAwkwardBlocks()
	for _, q := range uastcQualities {
		for _, o := range []UASTCOptions{{}, {RDO: 100}, {RDO: 100, Weights: [4]float32{1, 1, 1, 0}}} {
			o.Quality = q.Quality
			for b, decoded := range uastcDecoded(uastcEncoded(src, o)) {
				if _, solid := uastcKindOf(&src[b]); solid && decoded != src[b] {
					t.Fatalf("%+v: %v becomes %v", o, src[b][0], decoded)
				}
				before, _ := uastcMoments(&src[b])
				after, _ := uastcMoments(&decoded)
				if before[3]%(16*255) == 0 && after[3] != before[3] {
					t.Fatalf("%+v: an alpha of %d becomes %v", o, src[b][0][3], decoded)
				}
			}
		}
	}
}

func TestUASTCBlockDependsOnItselfAlone(t *testing.T) {
	src := uastcAwkwardBlocks()
	for _, q := range uastcQualities[:2] {
		o := UASTCOptions{Quality: q.Quality}
		together := uastcEncoded(src, o)
		for b := range src {
			if !bytes.Equal(uastcEncoded(src[b:b+1], o), together[b*uastcBlockBytes:][:uastcBlockBytes]) {
				t.Fatalf("block %d differs at %s", b, q.name)
			}
		}
	}
}

func TestUASTCEncodesMoreThanAChunk(t *testing.T) {
	tile := uastcMosaic(0)
	src := slices.Repeat(tile, uastcChunk/len(tile)+1)
	for _, o := range []UASTCOptions{{Quality: Fast}, {Quality: Fast, RDO: 40}} {
		if !bytes.Equal(uastcEncoded(src, o), bytes.Repeat(uastcEncoded(tile, o), len(src)/len(tile))) {
			t.Errorf("with %+v, a picture that repeats has blocks that do not", o)
		}
	}
}

func TestUASTCIsTheSameOnEveryProcessor(t *testing.T) {
	src := uastcAwkwardBlocks()[450:]
	digest := func() string {
		return fmt.Sprintf("%.8x", sha256.Sum256(slices.Concat(
			uastcEncoded(src, UASTCOptions{Quality: Fast}),
			uastcEncoded(src, UASTCOptions{RDO: 60, Weights: [4]float32{3, 4, 2, 3}}),
			uastcEncoded(src[:200], UASTCOptions{Quality: Best, Weights: [4]float32{1, 0.01, 0.3, 0}}),
		)))
	}
	const want = "be7f66e0548897f0"
	if got := digest(); got != want {
		t.Errorf("the digest is %s, want %s", got, want)
	}
	if simd.AVX512 {
		simd.AVX512 = false
		defer func() { simd.AVX512 = true }()
		if got := digest(); got != want {
			t.Errorf("without AVX-512 the digest is %s, want %s", got, want)
		}
	}
	if simd.AVX2 {
		simd.AVX2 = false
		defer func() { simd.AVX2 = true }()
		if got := digest(); got != want {
			t.Errorf("in plain Go the digest is %s, want %s", got, want)
		}
	}
}

func TestUASTCFavoursHeavyChannels(t *testing.T) {
	src := uastcMosaic(uastcTranslucent)
	equal := uastcDecoded(uastcEncoded(src, UASTCOptions{}))
	for c := range 4 {
		o := UASTCOptions{Weights: [4]float32{1, 1, 1, 1}}
		o.Weights[c] = 10
		if gain := uastcPSNR(src, uastcDecoded(uastcEncoded(src, o)), c) - uastcPSNR(src, equal, c); gain < 2 {
			t.Errorf("channel %d gains %.2f dB", c, gain)
		}
	}
}

func TestUASTCRDOTradesQualityForSize(t *testing.T) {
	src := uastcMosaic(0)
	for _, want := range []struct {
		level    int
		dB, bits float64
	}{{0, 41.81, 7.45}, {10, 41.82, 7.30}, {40, 41.22, 6.51}, {100, 38.52, 5.47}} {
		data := uastcEncoded(src, UASTCOptions{RDO: want.level})
		dB, bits := uastcPSNR(src, uastcDecoded(data), 0, 1, 2), uastcZippedBits(t, data)
		if dB < want.dB || bits > want.bits {
			t.Errorf("level %d has %.2f dB at %.2f bits, want %+v", want.level, dB, bits, want)
		}
	}
}

func TestUASTCRDOLeavesNoBlotchesInAGradient(t *testing.T) {
	const across = 48
	src := make([]uastcTexels, across*across)
	for b := range src {
		for i := range src[b] {
			x, y := b%across*4+i%4, b/across*4+i/4
			src[b][i] = Texel{uint8(60 + (x+2*y)/5), uint8(110 + (x*x+y*y)/800), uint8(240 - y/4), 255}
		}
	}
	for b, decoded := range uastcDecoded(uastcEncoded(src, UASTCOptions{RDO: 100})) {
		before, _ := uastcMoments(&src[b])
		after, _ := uastcMoments(&decoded)
		for c := range 3 {
			if drift := math.Abs(float64(after[c]-before[c])) / 16; drift > 2 {
				t.Fatalf("the mean of channel %d in block %d moves by %.2f", c, b, drift)
			}
		}
	}
}

func TestUASTCUsesAlpha(t *testing.T) {
	for src := range slices.Chunk(uastcAwkwardBlocks(), 1) {
		data := uastcEncoded(src, UASTCOptions{Quality: Fast})
		kind, _ := uastcKindOf(&uastcDecoded(data)[0])
		if got := UASTCUsesAlpha(data); got != (kind&uastcTranslucent != 0) {
			t.Fatalf("%v gives %v", src, got)
		}
	}
}

// uastcPictures cuts each picture of a benchmark set into blocks.
func uastcPictures(b *testing.B, set, pattern string) (pictures [][]uastcTexels) {
	b.Helper()
	paths, _ := filepath.Glob(filepath.Join(testenv.Pictures(b, set), pattern)) // fails only for a bad pattern
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		stored, err := png.Decode(bytes.NewReader(data))
		if err != nil {
			b.Fatal(err)
		}
		im, straight := stored.(*image.NRGBA)
		if !straight {
			im = image.NewNRGBA(stored.Bounds())
			draw.Draw(im, im.Rect, stored, image.Point{}, draw.Src)
		}
		width := im.Rect.Dx()
		blocks := make([]uastcTexels, len(im.Pix)/64)
		for i := range 16 * len(blocks) {
			x, y := i%width, i/width
			blocks[y/4*width/4+x/4][y%4*4+x%4] = Texel(im.Pix[4*i:])
		}
		pictures = append(pictures, blocks)
	}
	return pictures
}

func BenchmarkEncodeUASTC(b *testing.B) {
	for _, set := range []struct {
		name, pattern string
		channels      []int
	}{{"colour", "kodim*.png", []int{0, 1, 2}}, {"alpha", "*.png", []int{0, 1, 2, 3}}} {
		pictures := uastcPictures(b, set.name, set.pattern)
		run := func(name string, o UASTCOptions) {
			b.Run(set.name+"/"+name, func(b *testing.B) { benchmarkUASTC(b, pictures, set.channels, o) })
		}
		for _, q := range uastcQualities {
			run(q.name, UASTCOptions{Quality: q.Quality})
		}
		for _, level := range []int{10, 25, 50, 100} {
			run(fmt.Sprint("rdo", level), UASTCOptions{RDO: level})
		}
	}
}

func benchmarkUASTC(b *testing.B, pictures [][]uastcTexels, channels []int, o UASTCOptions) {
	b.Helper()
	encoded := make([][]byte, len(pictures))
	for b.Loop() {
		for i, src := range pictures {
			encoded[i] = uastcEncoded(src, o)
		}
	}
	var texels, dB, bits float64
	for i, src := range pictures {
		texels += float64(16 * len(src))
		dB += uastcPSNR(src, uastcDecoded(encoded[i]), channels...)
		bits += uastcZippedBits(b, encoded[i])
	}
	b.ReportMetric(texels*float64(b.N)/1e6/b.Elapsed().Seconds(), "Mpx/s")
	b.ReportMetric(dB/float64(len(pictures)), "dB")
	b.ReportMetric(bits/float64(len(pictures)), "zipped-bits")
}
