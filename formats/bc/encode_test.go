package bc

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/internal/simd"
)

var qualities = []struct {
	name string
	Quality
}{{"Fast", Fast}, {"Normal", Normal}, {"Best", Best}}

// An encoder pairs an encoding function with its decoder. Signed formats see
// the bytes 0..254 as -1..1.
type encoder struct {
	codec
	channels int
	texels   func([]byte, []Texels, Options)
	floats   func([]byte, []Floats, Options)
	signed   bool
}

var encoders = []encoder{
	{codec: codecs[0], channels: 3, texels: EncodeBC1},
	{codec: codecs[1], channels: 4, texels: EncodeBC2},
	{codec: codecs[2], channels: 4, texels: EncodeBC3},
	{codec: codecs[3], channels: 1, floats: EncodeBC4},
	{codec: codecs[4], channels: 1, floats: EncodeBC4Signed, signed: true},
	{codec: codecs[5], channels: 2, floats: EncodeBC5},
	{codec: codecs[6], channels: 2, floats: EncodeBC5Signed, signed: true},
}

var (
	bc7          = encoder{codec: codecs[9], channels: 4, texels: EncodeBC7}
	bc6h         = encoder{codec: codecs[7], channels: 3, floats: EncodeBC6H}
	bc6hSigned   = encoder{codec: codecs[8], channels: 3, floats: EncodeBC6HSigned, signed: true}
	everyEncoder = append([]encoder{bc7, bc6h, bc6hSigned}, encoders...)
)

// prepare returns src as the format sees it, and a function that encodes it.
func (e encoder) prepare(src []Texels) ([]Floats, func([]byte, Options)) {
	values := make([]Floats, len(src))
	for b := range src {
		values[b] = toFloats(&src[b])
		for i := 0; e.signed && i < 64; i++ {
			values[b][i/4][i%4] = min(float32(int(src[b][i/4][i%4])-127)/127, 1)
		}
	}
	if e.texels != nil {
		return values, func(dst []byte, o Options) { e.texels(dst, src, o) }
	}
	return values, func(dst []byte, o Options) { e.floats(dst, values, o) }
}

func (e encoder) roundTrip(src []Texels, o Options) (in, out []Floats) {
	in, encode := e.prepare(src)
	data := make([]byte, len(src)*e.size)
	encode(data, o)
	out = make([]Floats, len(src))
	for b := range out {
		e.decode(&out[b], data[b*e.size:])
	}
	return in, out
}

// squaredError is in steps of 1/255.
func squaredError(a, b *Floats, channels int) (sum float64) {
	for i := range a {
		for c := range channels {
			d := 255 * float64(a[i][c]-b[i][c])
			sum += d * d
		}
	}
	return sum
}

// randomBlocks draws each block from a few colours, close together or far apart
// and often clipped to 0 or 255.
func randomBlocks(count, colors int) []Texels {
	rng := rand.New(rand.NewPCG(1, uint64(colors)))
	blocks := make([]Texels, count)
	for b := range blocks {
		var palette Texels
		spread := 2 << rng.IntN(9)
		for c := range 4 {
			centre := rng.IntN(256)
			for i := range palette {
				palette[i][c] = uint8(min(max(centre+rng.IntN(spread)-spread/2, 0), 255))
			}
		}
		for i := range blocks[b] {
			blocks[b][i] = palette[rng.IntN(colors)]
		}
	}
	return blocks
}

func mixedBlocks() (blocks []Texels) {
	for _, colors := range []int{1, 2, 3, 5, 16} {
		blocks = append(blocks, randomBlocks(400, colors)...)
	}
	return blocks
}

// shuffledBlocks mixes blocks of every kind, half of them opaque.
func shuffledBlocks() []Texels {
	blocks := slices.Concat(mixedBlocks(), drawnBlocks(true)[:1000])
	rand.New(rand.NewPCG(3, 3)).Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
	for n := range 16 * len(blocks) {
		if n/16%2 == 0 {
			blocks[n/16][n%16][3] = 255
		}
	}
	return blocks
}

// withoutAssembly returns what a function makes on the plain path.
func withoutAssembly[T any](t *testing.T, run func() T) T {
	t.Helper()
	if !simd.AVX2 {
		t.Skip("this processor has only the plain path")
	}
	simd.AVX2 = false
	defer func() { simd.AVX2 = true }()
	return run()
}

func TestAssemblyEqualsPlainGo(t *testing.T) {
	src := shuffledBlocks()[:1500]
	for _, e := range everyEncoder {
		for _, o := range []Options{{Quality: Fast}, {Quality: Normal, AlphaThreshold: 100, Weights: [4]float32{3, 4, 2, 3}}, {Quality: Best, Weights: [4]float32{1, 0.01, 0.3, 0}}} {
			_, encode := e.prepare(src[:pick(o.Quality, 1500, 1000, 300)])
			run := func() []byte {
				dst := make([]byte, len(src)*e.size)
				encode(dst, o)
				return dst
			}
			if !bytes.Equal(run(), withoutAssembly(t, run)) {
				t.Errorf("%s with %+v differs", e.name, o)
			}
		}
	}
}

func TestRowDecoderEqualsPlainGo(t *testing.T) {
	blocks := make([]byte, 8*4099)
	_, _ = rand.NewChaCha8([32]byte{}).Read(blocks) // never fails
	copy(blocks[2:4], blocks)                       // equal endpoints
	run := func() [][4]uint8 {
		dst := make([][4]uint8, 4*17000)
		DecodeBC1Row(dst, 17000, blocks)
		return dst
	}
	if !slices.Equal(run(), withoutAssembly(t, run)) {
		t.Error("the rows differ")
	}
}

func TestBC7DecoderEqualsPlainGo(t *testing.T) {
	blocks := noise(20000)
	for i, block := range blocks {
		block[0] = (block[0] | 1) << (i % 8) // every mode in turn
	}
	run := func() []Texels {
		dst := make([]Texels, len(blocks))
		for i, block := range blocks {
			DecodeBC7(&dst[i], block)
		}
		return dst
	}
	if want := withoutAssembly(t, run); !slices.Equal(run(), want) {
		t.Error("the texels differ")
	}
}

func TestWeightsMoveErrorBetweenChannels(t *testing.T) {
	for _, e := range []encoder{encoders[0], bc7} {
		var red [2]float64
		for i, weights := range [][4]float32{{}, {10, 1, 1, 1}} {
			in, out := e.roundTrip(randomBlocks(300, 16), Options{Weights: weights})
			for b := range in {
				red[i] += squaredError(&in[b], &out[b], 1)
			}
		}
		if red[1] > red[0]/2 {
			t.Errorf("%s: red's error goes from %v to %v", e.name, red[0], red[1])
		}
	}
}

func TestHigherQualityIsNoWorse(t *testing.T) {
	src := mixedBlocks()
	for _, e := range encoders {
		last := make([]float64, len(src))
		for n, q := range qualities {
			in, out := e.roundTrip(src, Options{Quality: q.Quality})
			for b := range src {
				got := squaredError(&in[b], &out[b], e.channels)
				if e.floats != nil && !e.signed {
					for i := range 64 {
						out[b][i/4][i%4] = float32(int(out[b][i/4][i%4]*255+0.01)) / 255
					}
					got += truncatingShare * (squaredError(&in[b], &out[b], e.channels) - got)
				}
				if n > 0 && got > last[b]*1.00001+0.01 {
					t.Fatalf("%s %s: error %v, up from %v, for %v", e.name, q.name, got, last[b], src[b])
				}
				last[b] = got
			}
		}
	}
}

func TestAlphaThreshold(t *testing.T) {
	src := mixedBlocks()
	for _, q := range qualities {
		for _, threshold := range []uint8{0, 1, 128, 255} {
			_, out := encoders[0].roundTrip(src, Options{Quality: q.Quality, AlphaThreshold: threshold})
			for n := range 16 * len(src) {
				alpha, got := src[n/16][n%16][3], out[n/16][n%16]
				if alpha < threshold && got != [4]float32{} || alpha >= threshold && got[3] != 1 {
					t.Fatalf("%s, threshold %d: alpha %d became %v", q.name, threshold, alpha, got)
				}
			}
		}
	}
}

func TestStoredColorsSurviveAmongTransparentTexels(t *testing.T) {
	palette := [][4]uint8{{255, 0, 66, 255}, {0, 130, 255, 255}, {}, {128, 65, 161, 255}}
	rng := rand.New(rand.NewPCG(2, 2))
	src := make([]Texels, 200)
	for b := range src {
		for i, k := range rng.Perm(16) {
			src[b][i] = palette[k%(3+b%2)]
		}
	}
	for _, q := range qualities {
		in, out := encoders[0].roundTrip(src, Options{Quality: q.Quality, AlphaThreshold: 128})
		for b := range src {
			if in[b] != out[b] {
				t.Fatalf("%s: %v became %v", q.name, in[b], out[b])
			}
		}
	}
}

func TestEndsOfRangeStayExact(t *testing.T) {
	src := mixedBlocks()
	for _, e := range encoders[1:] {
		c, lowest := e.channels-1, float32(0)
		if e.signed {
			lowest = -1
		}
		for _, q := range qualities {
			in, out := e.roundTrip(src, Options{Quality: q.Quality, AlphaThreshold: 128})
			for n := range 16 * len(src) {
				want, got := in[n/16][n%16][c], out[n/16][n%16][c]
				if (want == lowest || want == 1) && got != want {
					t.Fatalf("%s %s: %v became %v in %v", e.name, q.name, want, got, src[n/16])
				}
			}
		}
	}
}

func TestTwoValuesOfAChannelAreExact(t *testing.T) {
	src := append(randomBlocks(500, 1), randomBlocks(500, 2)...)
	for _, e := range encoders[2:] {
		for _, q := range qualities {
			in, out := e.roundTrip(src, Options{Quality: q.Quality})
			for n := range 16 * len(src) {
				if want, got := in[n/16][n%16][e.channels-1], out[n/16][n%16][e.channels-1]; got != want {
					t.Fatalf("%s %s: %v became %v", e.name, q.name, want, got)
				}
			}
		}
	}
}

func TestBC2AlphaRoundsToNearest(t *testing.T) {
	in, out := encoders[1].roundTrip(randomBlocks(200, 16), Options{Quality: Fast})
	for n := range 16 * len(in) {
		if want, got := in[n/16][n%16][3], out[n/16][n%16][3]; math.Abs(float64(got-want)) > 0.5/15 {
			t.Fatalf("alpha %v became %v", want, got)
		}
	}
}

// leastError tries every pair of endpoints and every pair of ranks on a block of
// at most two colours.
func leastError(block *Texels, stepCounts ...int) float64 {
	p, q, count := block[0], block[0], 0.0
	for _, texel := range block {
		if texel != p {
			q = texel
			count++
		}
	}
	least := math.Inf(1)
	for _, steps := range stepCounts {
		for ranks := range (steps + 1) * (steps + 1) {
			sum := 0.0
			for c, width := range []int{5, 6, 5} {
				best := math.Inf(1)
				for pair := range 1 << (2 * width) {
					x := plainMix(pair, width, ranks%(steps+1), steps) - float64(p[c])
					y := plainMix(pair, width, ranks/(steps+1), steps) - float64(q[c])
					best = min(best, (16-count)*x*x+count*y*y)
				}
				sum += best
			}
			least = min(least, sum)
		}
	}
	return least
}

func plainMix(pair, width, rank, steps int) float64 {
	a, b := pair>>width<<(8-width), pair&(1<<width-1)<<(8-width)
	return math.Floor(float64((a|a>>width)*(steps-rank)+(b|b>>width)*rank)/float64(steps) + 0.5)
}

func TestFewColorsGetTheLeastError(t *testing.T) {
	for colors := 1; colors <= 2; colors++ {
		for _, block := range randomBlocks(100*colors, colors) {
			four := leastError(&block, 3)
			for n, want := range []float64{min(four, leastError(&block, 2)), four} {
				for _, q := range qualities[colors-1:] {
					in, out := encoders[n].roundTrip([]Texels{block}, Options{Quality: q.Quality})
					if got := squaredError(&in[0], &out[0], 3); math.Round(got) != want {
						t.Fatalf("%s %s: error %v, want %v, for %v", encoders[n].name, q.name, got, want, block)
					}
				}
			}
		}
	}
}

func TestSolidFloats(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for _, test := range []struct{ in, unsigned, signed float32 }{
		{nan, 0, 0},
		{inf, 1, 1},
		{-inf, 0, -1},
		{7, 1, 1},
		{-1e30, 0, -1},
		{-0.25, 0, -0.25},
		{0.5, 0.5, 0.5},
		{0.001, 0.001, 0.001},
		{0.999, 0.999, 0.999},
	} {
		var src, got Floats
		for i := range src {
			src[i] = [4]float32{test.in, test.in}
		}
		for _, e := range encoders[3:] {
			// Values between codes are at most a seventh of a code apart.
			want, limit := test.unsigned, 1.0/14/255
			if e.signed {
				want, limit = test.signed, 1.0/14/127
			}
			for _, q := range qualities {
				data := make([]byte, e.size)
				e.floats(data, []Floats{src}, Options{Quality: q.Quality})
				e.decode(&got, data)
				if v := got[9][e.channels-1]; !(math.Abs(float64(v-want)) <= limit*1.01) {
					t.Errorf("%s %s: %v became %v, want %v", e.name, q.name, test.in, v, want)
				}
			}
		}
	}
}

func TestBlocksAreIndependent(t *testing.T) {
	src := shuffledBlocks()[:chunk+77]
	for _, e := range everyEncoder {
		got := bytes.Repeat([]byte{0xaa}, (len(src)+1)*e.size)
		want := bytes.Clone(got)
		_, encode := e.prepare(src)
		encode(got, Options{})
		for i := range src {
			_, encode = e.prepare(src[i : i+1])
			encode(want[i*e.size:][:e.size], Options{})
		}
		if !bytes.Equal(got, want) {
			t.Errorf("%s: blocks differ together and one by one", e.name)
		}
	}
}
