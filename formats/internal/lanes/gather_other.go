//go:build !amd64 && !arm64

package lanes

// Gather loads the first count blocks, at least one. It may overwrite the rest of the list and of the lanes.
func (b *Batch) Gather(blocks *Blocks, count int) { b.loadEach(blocks, count) }
