package astc

import (
	"math/bits"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// pattern is one way to divide a block's texels among partitions.
type pattern struct {
	seed    int
	members [mostPartitions][lanes.ASTCWords]uint16 // a bit for each texel
}

// patternList is the different patterns of a footprint with one number of partitions, none of them empty.
type patternList struct {
	table    lanes.ASTCPatterns
	patterns []pattern
}

func (f *footprint) listPatterns(partitions int) *patternList {
	list := &patternList{}
	list.table.Quads, list.table.Listed = (f.texels+3)/4, partitions-1
	seen := map[[mostTexels]uint8]struct{}{}
	for seed := range lanes.ASTCSeeds {
		var subsets [mostTexels]uint8
		assignSubsets(subsets[:f.texels], seed, partitions, f.width)
		p := pattern{seed: seed}
		for i, subset := range subsets[:f.texels] {
			p.members[subset][i/16] |= 1 << (i % 16)
		}
		used := renumber(subsets[:f.texels])
		if _, repeated := seen[subsets]; repeated || used < partitions {
			continue
		}
		seen[subsets] = struct{}{}
		list.add(p, partitions)
	}
	return list
}

// renumber numbers the partitions in the order in which they appear, and counts them.
func renumber(subsets []uint8) int {
	var numbers [mostPartitions]uint8 // plus 1
	count := uint8(0)
	for i, subset := range subsets {
		if numbers[subset] == 0 {
			count++
			numbers[subset] = count
		}
		subsets[i] = numbers[subset]
	}
	return int(count)
}

func (list *patternList) add(p pattern, partitions int) {
	row := &list.table.Patterns[len(list.patterns)]
	list.patterns = append(list.patterns, p)
	for part, members := range p.members[:partitions] {
		size := 0
		for _, word := range members {
			size += bits.OnesCount16(word)
		}
		if part == partitions-1 {
			row.LastShare = 1 / float32(size)
			return
		}
		row.Shares[part] = 1 / float32(size)
		for quad := range list.table.Quads {
			row.Subsets[part][quad] = uint16(16*quad) + members[quad/4]>>(quad%4*4)&15
		}
	}
}
