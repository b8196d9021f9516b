package scanline

import (
	"bytes"
	"hash/adler32"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/internal/simd"
)

// onBothPaths runs a test with the assembly, if this processor has it, and without.
func onBothPaths(t *testing.T, test func(*testing.T, *rand.Rand)) {
	test(t, rand.New(rand.NewPCG(1, 2)))
	defer simd.PlainPath.Take()()
	test(t, rand.New(rand.NewPCG(1, 2)))
}

// noise has a narrow spread as often as a wide one, for the sake of ties.
func noise(r *rand.Rand, length int) []byte {
	data := make([]byte, length)
	middle, spread := r.IntN(256), 2<<r.IntN(8)
	for i := range data {
		data[i] = byte(middle + r.IntN(spread))
	}
	return data
}

// predict is as PNG's specification words it.
func predict(f Filter, left, up, corner int) int {
	distance := func(v int) int { return max(left+up-corner-v, v-left-up+corner) }
	switch {
	case f == None:
		return 0
	case f == Average:
		return (left + up) / 2
	case f == Sub, f == Paeth && distance(left) <= min(distance(up), distance(corner)):
		return left
	case f == Up, distance(up) <= distance(corner):
		return up
	}
	return corner
}

func TestEveryFilterIsUndone(t *testing.T) {
	onBothPaths(t, func(t *testing.T, r *rand.Rand) {
		for range 4000 {
			f, step := Filter(r.IntN(int(Paeth)+1)), 1+r.IntN(8)
			length := step * (1 + r.IntN(1<<r.IntN(8)))
			both := noise(r, 2*length)
			row, above := both[:length], both[length:]
			filtered := make([]byte, length)
			for i := range row {
				var left, corner byte
				if i >= step {
					left, corner = row[i-step], above[i-step]
				}
				filtered[i] = row[i] - byte(predict(f, int(left), int(above[i]), int(corner)))
			}
			got := append(make([]byte, length), "untouched"...)
			f.Undo(got[:length], filtered, above, step)
			if !bytes.Equal(got[:length], row) || string(got[length:]) != "untouched" {
				t.Fatalf("filter %d, step %d, assembly %v: got %v, want %v", f, step, simd.Assembly(), got, row)
			}
		}
	})
}

func TestLayoutsBecomeTexels(t *testing.T) {
	for layout, texels := range map[Layout][]byte{
		RGB:      {1, 2, 3, 255, 4, 5, 6, 255},
		BGR:      {3, 2, 1, 255, 6, 5, 4, 255},
		BGRA:     {3, 2, 1, 4, 7, 6, 5, 8},
		BigWords: {2, 1, 4, 3, 6, 5, 8, 7},
		BigRGB:   {2, 1, 4, 3, 6, 5, 255, 255},
	} {
		taken := shuffles[layout].taken / 2
		got := make([]byte, len(texels))
		layout.Convert(got, []byte{1, 2, 3, 4, 5, 6, 7, 8}[:taken])
		if !bytes.Equal(got, texels) {
			t.Errorf("layout %d gives %v, want %v", layout, got, texels)
		}
		onBothPaths(t, func(t *testing.T, r *rand.Rand) {
			for count := range 20 {
				pixels := noise(r, count*taken)
				got, want := make([]byte, 8*count+16), make([]byte, 8*count+16)
				layout.Convert(got[:8*count], pixels)
				shuffles[layout].apply(want[:8*count], pixels)
				if !bytes.Equal(got, want) {
					t.Fatalf("layout %d, assembly %v: got %v, want %v", layout, simd.Assembly(), got, want)
				}
			}
		})
	}
}

func TestTheChecksumIsAdlers(t *testing.T) {
	onBothPaths(t, func(t *testing.T, r *rand.Rand) {
		for i := range 100 {
			data := noise(r, r.IntN(1<<r.IntN(16)))
			if i == 0 {
				data = bytes.Repeat([]byte{255}, 100_000) // the greatest sums
			}
			cut := r.IntN(len(data) + 1)
			if got, want := EmptyAdler.Add(data[:cut]).Add(data[cut:]), adler32.Checksum(data); uint32(got) != want {
				t.Fatalf("%d bytes, assembly %v: got %x, want %x", len(data), simd.Assembly(), got, want)
			}
		}
	})
}
