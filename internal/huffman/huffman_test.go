package huffman

import (
	"slices"
	"testing"
)

func TestLengths(t *testing.T) {
	fibonacci := []int{1, 1, 2, 3, 5, 8, 13, 21}
	for _, c := range []struct {
		counts  []int
		longest int
		want    []int
	}{
		{[]int{7}, 15, []int{0}},
		{[]int{5, 9, 12, 13, 16, 45}, 15, []int{4, 4, 3, 3, 3, 1}}, // Cormen and others, Introduction to Algorithms
		{fibonacci, 15, []int{7, 7, 6, 5, 4, 3, 2, 1}},
		{fibonacci, 3, []int{3, 3, 3, 3, 3, 3, 3, 3}},
	} {
		if got := Lengths(c.counts, c.longest); !slices.Equal(got, c.want) {
			t.Errorf("%v, at most %d: %v, want %v", c.counts, c.longest, got, c.want)
		}
	}
}
