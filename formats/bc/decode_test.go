package bc

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"testing"
)

// assemble packs runs of {value, width, value, width, ...}, lowest bit first.
func assemble(runs ...[]uint64) []byte {
	block, at := make([]byte, 16), 0
	for _, run := range runs {
		for ; len(run) > 0; run = run[2:] {
			for bit := range run[1] {
				block[at/8] |= byte(run[0]>>bit&1) << (at % 8)
				at++
			}
		}
	}
	return block
}

// Texel i has index i, modulo the number of indices.
var (
	count2 = []uint64{0xe4e4e4e4, 32}
	count3 = []uint64{0o7654321076543210, 48}
)

func TestDecodeTexels(t *testing.T) {
	// The colours (31, 32, 1) and (0, 3, 16) widen to (255, 130, 8) and (0, 12, 132).
	high, low := []uint64{1, 5, 32, 6, 31, 5}, []uint64{16, 5, 3, 6, 0, 5}
	type texels = map[int][4]uint8
	for _, test := range []struct {
		name   string
		decode func(*Texels, []byte)
		block  []byte
		want   texels
	}{
		{
			"BC1 four colours", DecodeBC1, assemble(high, low, count2),
			texels{0: {255, 130, 8, 255}, 5: {0, 12, 132, 255}, 10: {170, 91, 49, 255}, 15: {85, 51, 91, 255}},
		},
		{
			"BC1 three colours", DecodeBC1, assemble(low, high, count2),
			texels{0: {0, 12, 132, 255}, 1: {255, 130, 8, 255}, 2: {128, 71, 70, 255}, 3: {}},
		},
		{"BC1 equal endpoints", DecodeBC1, assemble(low, low, count2), texels{2: {0, 12, 132, 255}, 3: {}}},
		{
			"BC2 always has four colours", DecodeBC2, assemble([]uint64{0xfedcba9876543210, 64}, low, high, count2),
			texels{0: {0, 12, 132, 0}, 2: {85, 51, 91, 34}, 15: {170, 91, 49, 255}},
		},
		{
			"BC3 eight alphas", DecodeBC3, assemble([]uint64{200, 8, 10, 8}, count3, low, high, count2),
			texels{0: {0, 12, 132, 200}, 1: {255, 130, 8, 10}, 2: {85, 51, 91, 173}, 15: {170, 91, 49, 37}},
		},
		{
			"BC3 six alphas", DecodeBC3, assemble([]uint64{10, 8, 203, 8}, count3, low, high, count2),
			texels{2: {85, 51, 91, 49}, 5: {255, 130, 8, 164}, 6: {85, 51, 91, 0}, 15: {170, 91, 49, 255}},
		},
		{
			// From (0, 254, 20, 254) to (255, 1, 41, 129); indices 4 and 8 weigh 17 and 34.
			"BC7 mode 6", DecodeBC7,
			assemble(
				[]uint64{64, 7}, // the mode
				[]uint64{0, 7, 127, 7, 127, 7, 0, 7, 10, 7, 20, 7, 127, 7, 64, 7}, // the endpoints
				[]uint64{0, 1, 1, 1},        // their P-bits
				[]uint64{4, 3, 8, 4, 15, 4}, // the indices
			),
			texels{0: {68, 187, 26, 221}, 1: {135, 120, 31, 188}, 2: {255, 1, 41, 129}, 3: {0, 254, 20, 254}},
		},
		{
			// From (0, 0, 132, 255) to (255, 0, 132, 0), with green and alpha swapped and
			// colour on the 3-bit indices: texel 0 weighs 9 for colour and 21 for alpha.
			"BC7 mode 4", DecodeBC7,
			assemble([]uint64{16, 5, 2, 2, 1, 1, 0, 5, 31, 5, 0, 10, 16, 5, 16, 5, 63, 6, 0, 6, 1, 31, 1, 2, 7, 3}),
			texels{0: {36, 171, 132, 0}, 1: {255, 255, 132, 0}},
		},
		{"BC7 reserved", DecodeBC7, assemble([]uint64{0, 8, math.MaxUint64, 64}), texels{0: {}, 15: {}}},
	} {
		got := Texels{0: {1, 1, 1, 1}, 15: {1, 1, 1, 1}}
		test.decode(&got, test.block)
		for i, want := range test.want {
			if got[i] != want {
				t.Errorf("%s: texel %d = %v, want %v", test.name, i, got[i], want)
			}
		}
	}
}

func TestDecodeFloats(t *testing.T) {
	falling, rising := []uint64{0x7f, 8, 0x00, 8}, []uint64{0x80, 8, 0xff, 8}
	// Mode 3 stores both endpoints whole. Texels 1 and 2 weigh 64 and 34.
	whole := assemble([]uint64{3, 5, 0, 10, 495, 10, 1, 10, 1023, 10, 495, 10, 512, 10, 0, 3, 15, 4, 8, 4})
	type texels = map[int][3]float32
	for _, test := range []struct {
		name   string
		decode func(*Floats, []byte)
		block  []byte
		want   texels
	}{
		{
			"BC4", DecodeBC4, assemble(falling, count3),
			texels{0: {127. / 255}, 1: {0}, 2: {127. / 255 * 6 / 7}, 15: {127. / 255 / 7}},
		},
		{
			"BC4 signed", DecodeBC4Signed, assemble(rising, count3),
			texels{0: {-1}, 1: {-1. / 127}, 2: {(-4 - 1./127) / 5}, 6: {-1}, 7: {1}},
		},
		{
			"BC5", DecodeBC5, assemble(falling, count3, rising, count3),
			texels{1: {0, 1}, 6: {127. / 255 * 2 / 7, 0}, 13: {127. / 255 * 3 / 7, (128./255 + 4) / 5}},
		},
		{
			"BC5 signed", DecodeBC5Signed, assemble(falling, count3, rising, count3),
			texels{0: {1, -1}, 2: {6. / 7, (-4 - 1./127) / 5}, 15: {1. / 7, 1}},
		},
		{
			// The halves are 0, 0x3c00 and 46; 0x7bff and 0x3e0f; 0x41df and 0x210e.
			"BC6H", DecodeBC6H, whole,
			texels{0: {0, 1, 46 * 0x1p-24}, 1: {65504, 1, 0x60fp-10}, 2: {0x5dfp-9, 1, 0x50ep-17}},
		},
		{
			// The halves are 0, 0x7801 and 93; 0x805d and 0xfbff.
			"BC6H signed", DecodeBC6HSigned, whole,
			texels{0: {0, 32800, 93 * 0x1p-24}, 1: {-93 * 0x1p-24, 32800, -65504}},
		},
		{
			// Mode 15 stores the top bits of the base in reverse, so red is -32768.
			"BC6H lowest endpoint", DecodeBC6HSigned, assemble([]uint64{15, 5, 0, 34, 1, 1}),
			texels{0: {float32(math.Inf(-1))}},
		},
		{"BC6H reserved", DecodeBC6H, assemble([]uint64{19, 5, math.MaxUint64, 64}), texels{0: {}, 15: {}}},
	} {
		var got Floats
		test.decode(&got, test.block)
		for i, want := range test.want {
			if got[i] != [4]float32{want[0], want[1], want[2], 1} {
				t.Errorf("%s: texel %d = %v, want %v and alpha 1", test.name, i, got[i], want)
			}
		}
	}
}

func TestThirdsRoundToNearest(t *testing.T) {
	for n := range uint32(1 << 16) {
		a, b := n>>8, n&255
		if got, want := third(a, b), uint32(math.Round(float64(2*a+b)/3)); got != want || a+b-got != third(b, a) {
			t.Fatalf("third(%d, %d) = %d and reversed %d, want %d", a, b, got, third(b, a), want)
		}
	}
}

// noise returns blocks that any language can make again: the first 16 bytes of
// the SHA-256 of each little-endian 32-bit count.
func noise(count uint32) (blocks [][]byte) {
	for i := range count {
		sum := sha256.Sum256(binary.LittleEndian.AppendUint32(nil, i))
		blocks = append(blocks, sum[:16])
	}
	return blocks
}

// The digests are of what Mesa 22.3 returns from glGetTexImage for the same
// blocks, with its negative zeros made positive as in Direct3D.
func TestBPTCMatchesMesa(t *testing.T) {
	skipIfShort(t)
	var bc7, unsigned, signed []byte
	appendFloats := func(out []byte, decode func(*Floats, []byte), block []byte) []byte {
		var f Floats
		decode(&f, block)
		for i := range 64 {
			out = binary.LittleEndian.AppendUint32(out, math.Float32bits(f[i/4][i%4]))
		}
		return out
	}
	for _, block := range noise(32768) {
		var texels Texels
		DecodeBC7(&texels, block)
		for i := range texels {
			bc7 = append(bc7, texels[i][:]...)
		}
		unsigned = appendFloats(unsigned, DecodeBC6H, block)
		signed = appendFloats(signed, DecodeBC6HSigned, block)
	}
	check := func(name string, data []byte, want string) {
		if got := fmt.Sprintf("%x", sha256.Sum256(data)); got != want {
			t.Errorf("%s: digest %s, want %s", name, got, want)
		}
	}
	check("BC7", bc7, "1a20a37516e0816bbd0fa2c66ab1f36af79031569dd49178686d7bbca1764413")
	check("BC6H", unsigned, "07fd51a675594e9c5a64755d8582a306e44d3bd960d40d3cb3a84cfcf305bf3b")
	check("BC6H signed", signed, "dfd2a8285b8e986b86e97551073351cce8b48219619db7a4699a1d77810f840e")
}

// FuzzDecode checks that every decoder fills all of dst with numbers.
func FuzzDecode(f *testing.F) {
	for _, block := range noise(64) {
		f.Add(binary.LittleEndian.Uint64(block), binary.LittleEndian.Uint64(block[8:]))
	}
	f.Add(uint64(0), uint64(0))
	f.Add(uint64(math.MaxUint64), uint64(math.MaxUint64))
	f.Fuzz(func(t *testing.T, lo, hi uint64) {
		block := assemble([]uint64{lo, 64, hi, 64})
		for _, c := range codecs {
			var clean, dirty Floats
			for i := range dirty {
				dirty[i] = [4]float32{0.5, 0.5, 0.5, 0.5}
			}
			c.decode(&clean, block[:c.size:c.size])
			c.decode(&dirty, block)
			if clean != dirty { // as with any NaN
				t.Errorf("%s %x: %v, then %v", c.name, block, clean, dirty)
			}
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	b.Run("BC1", benchmarkDecode(DecodeBC1))
	b.Run("BC2", benchmarkDecode(DecodeBC2))
	b.Run("BC3", benchmarkDecode(DecodeBC3))
	b.Run("BC4", benchmarkDecode(DecodeBC4))
	b.Run("BC5", benchmarkDecode(DecodeBC5))
	b.Run("BC6H", benchmarkDecode(DecodeBC6H))
	b.Run("BC7", benchmarkDecode(DecodeBC7))
}

func benchmarkDecode[B Texels | Floats](decode func(*B, []byte)) func(*testing.B) {
	return func(b *testing.B) {
		blocks := noise(4096)
		var dst B
		for b.Loop() {
			for _, block := range blocks {
				decode(&dst, block)
			}
		}
		reportSpeed(b, len(blocks))
	}
}
