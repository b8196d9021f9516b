package bc

import (
	"bytes"
	"compress/flate"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

var rdoEncoders = append([]encoder{bc7}, bc1To5...)

func (e encoder) encoded(src []Texels, o Options) []byte {
	_, encode := e.prepare(src)
	data := make([]byte, len(src)*e.size)
	encode(data, o)
	return data
}

// zippedBits is for each texel. Go's Deflate finds no match of three bytes, so it gives a little more than zlib.
func zippedBits(tb testing.TB, data []byte, blocks int) float64 {
	tb.Helper()
	var zipped bytes.Buffer
	w, err := flate.NewWriter(&zipped, flate.BestCompression)
	if err != nil {
		tb.Fatal(err)
	}
	_, _ = w.Write(data) // into memory
	_ = w.Close()
	return float64(8*zipped.Len()) / float64(16*blocks)
}

// score returns the mean PSNR and zipped bits of some pictures.
func (e encoder) score(tb testing.TB, images [][]Texels, o Options) (decibels, bits float64) {
	tb.Helper()
	for _, src := range images {
		in, _ := e.prepare(src)
		data := e.encoded(src, o)
		sum := 0.0
		for b := range in {
			var out Floats
			e.decode(&out, data[b*e.size:])
			sum += squaredError(&in[b], &out, e.channels)
		}
		decibels += 10 * math.Log10(255*255*float64(16*len(src)*e.channels)/sum) / float64(len(images))
		bits += zippedBits(tb, data, len(src)) / float64(len(images))
	}
	return decibels, bits
}

func TestZippedSizeFallsAsRDORises(t *testing.T) {
	skipIfShort(t)
	picture := [][]Texels{drawnBlocks(true)}
	for _, e := range rdoEncoders {
		plainDecibels, plainBits := e.score(t, picture, Options{})
		last := plainBits
		for _, rdo := range []int{20, 40, 70, 100} {
			decibels, bits := e.score(t, picture, Options{RDO: rdo})
			if bits >= last || decibels < plainDecibels-4.5 {
				t.Errorf("%s at %d: %.2f dB at %.2f bits, after %.2f bits", e.name, rdo, decibels, bits, last)
			}
			last = bits
		}
		if last > 0.88*plainBits {
			t.Errorf("%s falls only from %.2f to %.2f bits", e.name, plainBits, last)
		}
	}
}

// The figures are those of bc7enc_rdo on four Kodak pictures.
func TestRDOBeatsAnotherEncoderAtItsSizes(t *testing.T) {
	skipIfShort(t)
	kodak := loadImages(t, "colour")[:4]
	for _, c := range []struct {
		encoder
		rdo            int
		decibels, bits float64
	}{
		{bc1, 26, 34.52, 3.24},
		{bc1, 50, 33.57, 2.98},
		{opaqueBC7, 22, 42.96, 7.07},
		{opaqueBC7, 62, 39.85, 5.30},
	} {
		if decibels, bits := c.score(t, kodak, Options{RDO: c.rdo}); decibels <= c.decibels || bits > c.bits {
			t.Errorf("%s at %d: %.2f dB at %.2f bits, want over %.2f at %.2f",
				c.name, c.rdo, decibels, bits, c.decibels, c.bits)
		}
	}
}

// skyBlocks is a gentle gradient without noise.
func skyBlocks() []Texels {
	const size = 256
	blocks := make([]Texels, size*size/16)
	for i := range size * size {
		x, y := i%size, i/size
		far := (x-200)*(x-200) + (y-280)*(y-280)
		texel := [4]uint8{uint8(190 - far/1100), uint8(205 - far/1700), uint8(235 - far/5000), 255}
		blocks[y/4*size/4+x/4][y%4*4+x%4] = texel
	}
	return blocks
}

// A blotch is blocks whose mean is off.
func TestRDOLeavesNoBlotchInAGradient(t *testing.T) {
	sky := skyBlocks()
	worstShift := func(e encoder, o Options) (worst float64) {
		in, out := e.roundTrip(sky, o)
		for b := range in {
			for c := range e.channels {
				var sum float32
				for i := range in[b] {
					sum += out[b][i][c] - in[b][i][c]
				}
				worst = max(worst, math.Abs(float64(sum))*255/16)
			}
		}
		return worst
	}
	for _, e := range []encoder{bc1, bc4, bc7} {
		if plain, shrunk := worstShift(e, Options{}), worstShift(e, Options{RDO: 100}); shrunk > plain+1 {
			t.Errorf("%s: a block's mean is off by %.2f steps, and without RDO by %.2f", e.name, shrunk, plain)
		}
	}
}

// cutOutBlocks has blocks that are clear, opaque, and of a soft edge, with colours that invite borrowing.
func cutOutBlocks() []Texels {
	blocks := drawnBlocks(true)[:2000]
	for b := range blocks {
		for i := range blocks[b] {
			a := &blocks[b][i][3]
			*a = [...]uint8{0, 255, 254, 1, *a, 120 + *a%16, uint8(min(max(int(*a)*4-300, 0), 255))}[b%7]
		}
	}
	return slices.Concat(blocks, randomBlocks(100, 1), blocks[:100])
}

func TestRDOKeepsWhatIsExactAndTheAlphaTest(t *testing.T) {
	const threshold = 128
	src := cutOutBlocks()
	for _, e := range []encoder{bc1, bc2, bc3, bc7} {
		_, plain := e.roundTrip(src, Options{AlphaThreshold: threshold})
		_, shrunk := e.roundTrip(src, Options{AlphaThreshold: threshold, RDO: 100})
		for b := range src {
			all, some := src[b].alphaBits()
			if src[b].solid() && shrunk[b] != plain[b] {
				t.Fatalf("%s: solid block %d has changed", e.name, b)
			}
			for i, texel := range src[b] {
				was, is := plain[b][i][3], shrunk[b][i][3]
				isEnd := texel[3] == 0 || texel[3] == 255
				exact := all == 255 || some == 0 || isEnd && e.name != bc7.name
				crosses := is != was && (is*255 >= threshold-0.5) != (texel[3] >= threshold)
				if exact && is != was || crosses {
					t.Fatalf("%s: alpha %d of block %d becomes %.1f", e.name, texel[3], b, is*255)
				}
			}
		}
	}
}

func TestRDOKeepsTheEndsOfAChannelExact(t *testing.T) {
	src := cutOutBlocks()
	for b := range src {
		for i, texel := range src[b] {
			src[b][i] = [4]uint8{texel[3], 255 - texel[3]}
		}
	}
	for _, e := range bc4And5 {
		lowest := float32(0)
		if e.signed {
			lowest = -1
		}
		in, out := e.roundTrip(src, Options{RDO: 100})
		for n := range 16 * len(in) {
			for c := range e.channels {
				if want, got := in[n/16][n%16][c], out[n/16][n%16][c]; (want == lowest || want == 1) && got != want {
					t.Fatalf("%s: %v in block %d becomes %v", e.name, want, n/16, got)
				}
			}
		}
	}
}

func TestRDOSparesTheHeavierChannel(t *testing.T) {
	src := drawnBlocks(false)
	redError := func(e encoder, weights [4]float32) (sum float64) {
		in, out := e.roundTrip(src, Options{RDO: 100, Weights: weights})
		for b := range in {
			sum += squaredError(&in[b], &out[b], 1)
		}
		return sum
	}
	for _, e := range []encoder{bc1, bc7} {
		if heavy, even := redError(e, [4]float32{8, 1, 1, 1}), redError(e, [4]float32{}); heavy > 0.8*even {
			t.Errorf("%s: red has the error %.0f when it is heavy, and otherwise %.0f", e.name, heavy, even)
		}
	}
}

func TestRDOKeepsTheRepeatsOfATiledPicture(t *testing.T) {
	tile := drawnBlocks(true)[1000:1200]
	tiled := slices.Repeat(tile, 10)
	for _, e := range rdoEncoders {
		plain := zippedBits(t, e.encoded(tiled, Options{}), len(tiled))
		for _, rdo := range []int{1, 30, 100} {
			if bits := zippedBits(t, e.encoded(tiled, Options{RDO: rdo}), len(tiled)); bits > 1.05*plain {
				t.Errorf("%s at %d: %.2f bits, and without RDO %.2f", e.name, rdo, bits, plain)
			}
		}
	}
}

func TestRDOIsTheSameInAssemblyAndAfterOtherWork(t *testing.T) {
	skipIfShort(t)
	some := testenv.Affordable
	src := slices.Concat(drawnBlocks(true)[:some(250)], shuffledBlocks()[:some(150)], skyBlocks()[:some(101)])
	for _, e := range rdoEncoders {
		for _, o := range []Options{
			{Quality: Fast, RDO: 100},
			{RDO: 35, AlphaThreshold: 100, Weights: [4]float32{3, 4, 2, 12}},
			{Quality: Best, RDO: 70, Weights: [4]float32{1, 0.01, 0.3, 0}},
		} {
			first := e.encoded(src, o)
			e.encoded(src[some(77):], Options{RDO: 9})
			if !bytes.Equal(first, withoutAssembly(t, func() []byte { return e.encoded(src, o) })) {
				t.Errorf("%s with %+v differs", e.name, o)
			}
		}
	}
}

func TestRDOOutsideItsRangeIsClamped(t *testing.T) {
	src := drawnBlocks(false)[:300]
	for given, meant := range map[int]int{-5: 0, math.MaxInt: 100} {
		if !bytes.Equal(bc7.encoded(src, Options{RDO: given}), bc7.encoded(src, Options{RDO: meant})) {
			t.Errorf("%d does not act as %d", given, meant)
		}
	}
	EncodeBC7(nil, nil, Options{RDO: 50})
}

func BenchmarkRDO(b *testing.B) {
	for _, s := range qualitySets {
		images := loadImages(b, s.set)
		images = images[:min(len(images), 4)]
		src := slices.Concat(images...)
		_, encode := s.prepare(src)
		for _, rdo := range []int{25, 50, 100} {
			b.Run(fmt.Sprint(s.name, "/", s.set, "/", rdo), func(b *testing.B) {
				dst := make([]byte, len(src)*s.size)
				for b.Loop() {
					encode(dst, Options{RDO: rdo})
				}
				reportSpeed(b, len(src))
				decibels, bits := s.score(b, images, Options{RDO: rdo})
				b.ReportMetric(decibels, "dB")
				b.ReportMetric(bits, "bits")
			})
		}
	}
}
