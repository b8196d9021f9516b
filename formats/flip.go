package formats

import (
	"fmt"
	"slices"
)

// indexGrid is where a block keeps its sixteen indices, row by row.
type indexGrid struct {
	at   int // the first byte
	bits int // of an index
}

var (
	bc1Grids = []indexGrid{{at: 4, bits: 2}}
	bc2Grids = []indexGrid{{at: 0, bits: 4}, {at: 12, bits: 2}}
	bc3Grids = []indexGrid{{at: 2, bits: 3}, {at: 12, bits: 2}}
	bc4Grids = []indexGrid{{at: 2, bits: 3}}
	bc5Grids = []indexGrid{{at: 2, bits: 3}, {at: 10, bits: 3}}
)

// The blocks of BC1 to BC5 can be mirrored by reordering their indices.
var indexGrids = map[Format][]indexGrid{
	BC1Unorm: bc1Grids, BC1RGBUnorm: bc1Grids,
	BC2Unorm: bc2Grids, BC2Premultiplied: bc2Grids,
	BC3Unorm: bc3Grids, BC3Premultiplied: bc3Grids,
	BC4Unorm: bc4Grids, BC4Snorm: bc4Grids,
	BC5Unorm: bc5Grids, BC5Snorm: bc5Grids,
}

// CanMirror reports whether Image.Mirror works on a surface of that size.
func (f Format) CanMirror(width, height int, across, down bool) bool {
	shape := f.Block()
	if indexGrids[f.DefaultView().WithSRGB(false)] == nil {
		return !f.Planar() && (shape.Width == 1 || !across) && (shape.Height == 1 || !down)
	}
	whole := func(size int) bool { return size < 4 || size%4 == 0 }
	return (!across || whole(width)) && (!down || whole(height))
}

// Mirror reverses the image from left to right, top to bottom or both, in place and without loss.
func (im Image) Mirror(across, down bool) error {
	if err := im.Check(); err != nil {
		return err
	}
	if !im.Format.CanMirror(im.Width, im.Height, across, down) {
		return fmt.Errorf("formats: mirroring %dx%d %v without loss is %w",
			im.Width, im.Height, im.Format, ErrUnsupported)
	}
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	line := func(y int) []byte { return im.Data[y*im.Pitch:][:pitch] }
	if down {
		spare := make([]byte, pitch)
		for y := range rows / 2 {
			copy(spare, line(y))
			copy(line(y), line(rows-1-y))
			copy(line(rows-1-y), spare)
		}
	}
	grids := indexGrids[im.Format.DefaultView().WithSRGB(false)]
	if !across && grids == nil {
		return nil
	}
	order := mirroredOrder(im.Width, im.Height, across, down)
	for y := range rows {
		mirrorBlocks(line(y), im.Format.Block().Bytes, across, grids, &order)
	}
	return nil
}

// mirroredOrder returns where in a block each texel comes from.
func mirroredOrder(width, height int, across, down bool) (order [16]int) {
	for i := range order {
		x, y := i%4, i/4
		if across && x < width {
			x = min(width, 4) - 1 - x
		}
		if down && y < height {
			y = min(height, 4) - 1 - y
		}
		order[i] = 4*y + x
	}
	return order
}

// mirrorBlocks reorders the indices in each block of a row, and with across the blocks too.
func mirrorBlocks(line []byte, size int, across bool, grids []indexGrid, order *[16]int) {
	if across {
		slices.Reverse(line)
	}
	for block := range slices.Chunk(line, size) {
		if across {
			slices.Reverse(block) // reversing the row reversed its bytes
		}
		for _, grid := range grids {
			bytes := block[grid.at:][:2*grid.bits]
			var before, after uint64
			for i, b := range bytes {
				before |= uint64(b) << (8 * i)
			}
			for to, from := range order {
				index := before >> (from * grid.bits) & (1<<grid.bits - 1)
				after |= index << (to * grid.bits)
			}
			for i := range bytes {
				bytes[i] = byte(after >> (8 * i))
			}
		}
	}
}
