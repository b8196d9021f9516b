package bc

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
)

func TestWeightsMoveErrorBetweenChannels(t *testing.T) {
	for _, e := range []encoder{bc1, bc7} {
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
	for _, e := range bc1To5 {
		last := make([]float64, len(src))
		for n, q := range qualities {
			in, out := e.roundTrip(src, Options{Quality: q.Quality})
			for b := range src {
				got := squaredError(&in[b], &out[b], e.channels)
				if e.floats != nil && !e.signed { // the error of decoders that truncate counts too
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
			_, out := bc1.roundTrip(src, Options{Quality: q.Quality, AlphaThreshold: threshold})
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
		in, out := bc1.roundTrip(src, Options{Quality: q.Quality, AlphaThreshold: 128})
		for b := range src {
			if in[b] != out[b] {
				t.Fatalf("%s: %v became %v", q.name, in[b], out[b])
			}
		}
	}
}

func TestEndsOfRangeStayExact(t *testing.T) {
	src := mixedBlocks()
	for _, e := range append([]encoder{bc2, bc3}, bc4And5...) {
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
	for _, e := range append([]encoder{bc3}, bc4And5...) {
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
	in, out := bc2.roundTrip(randomBlocks(200, 16), Options{Quality: Fast})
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
	skipIfShort(t)
	for colors := 1; colors <= 2; colors++ {
		for _, block := range randomBlocks(100*colors, colors) {
			four := leastError(&block, 3)
			for _, c := range []struct {
				encoder
				want float64
			}{{bc1, min(four, leastError(&block, 2))}, {bc2, four}} {
				for _, q := range qualities[colors-1:] {
					in, out := c.roundTrip([]Texels{block}, Options{Quality: q.Quality})
					if got := squaredError(&in[0], &out[0], 3); math.Round(got) != c.want {
						t.Fatalf("%s %s: error %v, want %v, for %v", c.name, q.name, got, c.want, block)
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
		for _, e := range bc4And5 {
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
