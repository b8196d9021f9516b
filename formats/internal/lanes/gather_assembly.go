//go:build amd64 || arm64

package lanes

import "github.com/texelier/texelier/internal/simd"

//go:noescape
func gatherAssembly(dst *uint32, blocks **[16][4]uint8)

// Gather loads the first count blocks, at least one. It may overwrite the rest of the list and of the lanes.
func (b *Batch) Gather(blocks *Blocks, count int) {
	if !simd.Assembly() {
		b.loadEach(blocks, count)
		return
	}
	for l := count; l%Width != 0; l++ {
		blocks[l] = blocks[0]
	}
	for first := 0; first < count; first += Width {
		gatherAssembly(&b.Packed[0][first], &blocks[first])
	}
}
