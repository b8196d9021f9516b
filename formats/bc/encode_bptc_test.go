package bc

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/x448/float16"
)

func TestBC7SolidBlocksAreExact(t *testing.T) {
	src := make([]Texels, 256)
	for v := range src {
		src[v] = Texels(slices.Repeat([][4]uint8{{uint8(v), uint8(255 - v), uint8(7 * v), uint8(3 * v)}}, 16))
	}
	if in, out := bc7.roundTrip(src, Options{Quality: Fast}); !slices.Equal(in, out) {
		t.Error("a solid colour changed")
	}
}

func TestBC7KeepsOpaqueAndClear(t *testing.T) {
	for _, alpha := range []uint8{0, 255} {
		src := mixedBlocks()
		for n := range 16 * len(src) {
			src[n/16][n%16][3] = alpha
		}
		for _, q := range qualities {
			in, out := bc7.roundTrip(src, Options{Quality: q.Quality})
			for n := range 16 * len(src) {
				if got := out[n/16][n%16][3]; got != in[n/16][n%16][3] {
					t.Fatalf("%s: alpha %d became %v in %v", q.name, alpha, got*255, src[n/16])
				}
			}
		}
	}
}

// Blocks decoded from random bits are what only their own mode can store well.
func TestBC7FindsEveryMode(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{7})
	for mode := range 8 {
		src, data := make([]Texels, 200), make([]byte, 200*16)
		_, _ = rng.Read(data) // never fails
		for b := range src {
			data[16*b] = data[16*b]<<(mode+1) | 1<<mode
			DecodeBC7(&src[b], data[16*b:])
		}
		EncodeBC7(data, src, Options{Quality: Best})
		in, out := bc7.roundTrip(src, Options{Quality: Best})
		same, sum := 0, 0.0
		for b := range src {
			sum += squaredError(&in[b], &out[b], 4)
			if bits.TrailingZeros8(data[16*b]) == mode {
				same++
			}
		}
		if rms := math.Sqrt(sum / 200 / 64); same < 140 || rms > 2.5 {
			t.Errorf("mode %d: chosen for %d of 200, with an RMS error of %.2f", mode, same, rms)
		}
	}
}

func halfSteps(v float32) float64 {
	return math.Copysign(float64(float16.Fromfloat32(v)&0x7fff), float64(v))
}

// Smooth light at every exposure and contrast must bring out each mode, and stay near its source.
func TestBC6HFindsEveryMode(t *testing.T) {
	for _, e := range []encoder{bc6h, bc6hSigned} {
		rng, src := rand.New(rand.NewPCG(6, 6)), make([]Floats, 6000)
		var spreads []float64
		for b := range src {
			spreads = append(spreads, drawLight(&src[b], rng, e.signed))
		}
		data, used := make([]byte, 16*len(src)), map[uint8]bool{}
		e.floats(data, src, Options{})
		for b := range src {
			var got Floats
			e.decode(&got, data[16*b:])
			mode := data[16*b] & 31
			if mode&2 == 0 {
				mode &= 3 // these two have only two bits
			}
			used[mode] = true
			for n := range 48 {
				want, got := src[b][n/3][n%3], got[n/3][n%3]
				if math.Abs(halfSteps(want)-halfSteps(got)) > spreads[b]/3+32 {
					t.Fatalf("%s: %v became %v in %v", e.name, want, got, src[b])
				}
			}
		}
		if len(used) != 14 {
			t.Errorf("%s uses only the modes %v", e.name, used)
		}
	}
}

// drawLight fills one or two subsets with gradients, and returns about how many half-float steps they span.
func drawLight(f *Floats, rng *rand.Rand, signed bool) float64 {
	var ends [3][4]int
	span := min(2<<rng.IntN(15), 0x7000)
	part := partitionOf(uint8(1+rng.IntN(2)), uint8(rng.IntN(32)))
	for c := range ends {
		base, own := rng.IntN(0x7bff-span), span>>rng.IntN(2)
		ends[c] = [4]int{base + rng.IntN(own), base + rng.IntN(own), base + rng.IntN(own), base + rng.IntN(own)}
	}
	sign := float16.Float16(0)
	if signed {
		sign = float16.Float16(rng.IntN(2) << 15)
	}
	for i := range f {
		s, share := 2*(part.subsets>>(2*i)&1), rng.IntN(65)
		for c, e := range ends {
			f[i][c] = (float16.Float16((e[s]*(64-share)+e[s+1]*share)/64) | sign).Float32()
		}
	}
	return float64(span)
}

func TestBC6HSolidValues(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for _, c := range []struct{ in, unsigned, signed float32 }{
		{0, 0, 0},
		{1, 1, 1},
		{0.25, 0.25, 0.25},
		{-3, 0, -3},
		{1000, 1000, 1000},
		{nan, 0, 0},
		{inf, 65504, 65504},
		{-inf, 0, -65504},
		{1e9, 65504, 65504},
	} {
		for _, e := range []encoder{bc6h, bc6hSigned} {
			want := c.unsigned
			if e.signed {
				want = c.signed
			}
			data := make([]byte, 16)
			e.floats(data, []Floats{Floats(slices.Repeat([][4]float32{{c.in, c.in, c.in}}, 16))}, Options{})
			var got Floats
			e.decode(&got, data)
			if got[5] != [4]float32{want, want, want, 1} {
				t.Errorf("%s: %v became %v, want %v", e.name, c.in, got[5], want)
			}
		}
	}
}
