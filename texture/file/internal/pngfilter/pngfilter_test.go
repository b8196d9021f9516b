package pngfilter

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/internal/simd"
)

func size(v int) int { return max(v, -v) }

// slowPaeth is the predictor as section 9.4 of the PNG specification defines it.
func slowPaeth(left, above, corner byte) byte {
	estimate := int(left) + int(above) - int(corner)
	best := left
	for _, neighbour := range []byte{above, corner} {
		if size(estimate-int(neighbour)) < size(estimate-int(best)) {
			best = neighbour
		}
	}
	return best
}

func slowApply(row, above []byte, texelBytes int) (best []byte) {
	least := math.MaxInt
	for _, filter := range []byte{filterLeft, filterAbove, filterPaeth} {
		out, cost := []byte{filter}, 0
		for i, here := range row {
			var left, corner byte
			if i >= texelBytes {
				left, corner = row[i-texelBytes], above[i-texelBytes]
			}
			nearest := slowPaeth(left, above[i], corner)
			guesses := [...]byte{filterLeft: left, filterAbove: above[i], filterPaeth: nearest}
			out = append(out, here-guesses[filter])
			cost += size(int(int8(here - guesses[filter])))
		}
		if cost < least {
			least, best = cost, out
		}
	}
	return best
}

func onEachPath(t *testing.T, test func(*testing.T)) {
	if simd.Assembly() {
		t.Run("assembly", test)
		defer simd.PlainPath.Take()()
	}
	t.Run("plain", test)
}

func TestPaethPredictsAsSpecifiedForAllNeighbours(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		s, got := span{here: make([]byte, 256)}, make([]byte, 256)
		for corner := range 256 {
			s.corner = append(s.corner, byte(corner))
		}
		for pair := range 1 << 16 {
			left, above := byte(pair), byte(pair>>8)
			s.left, s.above = bytes.Repeat([]byte{left}, 256), bytes.Repeat([]byte{above}, 256)
			tryPaeth(got, s, new(costs))
			for corner, difference := range got {
				if want := slowPaeth(left, above, byte(corner)); -difference != want {
					t.Fatalf("%d, %d and %d give %d, want %d", left, above, corner, -difference, want)
				}
			}
		}
	})
}

func TestRowsAreFilteredAsByTheSlowVersion(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		chosen := map[byte]int{}
		for range 3000 {
			texelBytes := []int{1, 2, 3, 4, 6, 8}[random.IntN(6)]
			length, spread := texelBytes*(1+random.IntN(90)), 1<<random.IntN(9)
			row, above, got := make([]byte, length), make([]byte, length), make([]byte, 1+length)
			for i := range row {
				above[i], row[i] = byte(250+random.IntN(spread)), byte(250+random.IntN(spread))
			}
			Apply(got, row, above, texelBytes)
			if want := slowApply(row, above, texelBytes); !bytes.Equal(got, want) {
				t.Fatalf("texels of %d bytes, %v under %v:\n got %v\nwant %v", texelBytes, row, above, got, want)
			}
			chosen[got[0]]++
		}
		if len(chosen) != 3 {
			t.Errorf("the rows took only the filters %v", chosen)
		}
	})
}
