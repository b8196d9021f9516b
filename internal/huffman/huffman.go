// Package huffman finds the lengths of prefix codes.
package huffman

// Lengths returns the code length for each of some ascending counts, of which there is at least one. None is above
// longest, which must leave room for them all. A lone symbol has length 0.
func Lengths(counts []int, longest int) []int {
	weights := make([]int, 2*len(counts)-1)
	for least := 1; ; least *= 2 { // counting rare symbols as more common makes the tree shallower
		for i, count := range counts {
			weights[i] = max(count, least)
		}
		if depths := treeDepths(weights, len(counts)); depths[0] <= longest {
			return depths
		}
	}
}

// treeDepths returns the depth of each leaf of Huffman's tree; the first is the deepest. weights holds the leaves',
// ascending, and then room for the branches'.
func treeDepths(weights []int, leaves int) []int {
	parents := make([]int, len(weights))
	leaf, branch := 0, leaves // the lightest of each that has no parent yet
	for node := leaves; node < len(weights); node++ {
		weights[node] = 0
		for range 2 {
			child := branch
			if leaf < leaves && (branch == node || weights[leaf] <= weights[branch]) {
				child = leaf
				leaf++
			} else {
				branch++
			}
			weights[node] += weights[child]
			parents[child] = node
		}
	}
	depths := make([]int, len(weights))
	for node := len(weights) - 2; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	return depths[:leaves]
}
