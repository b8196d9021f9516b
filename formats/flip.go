package formats

import (
	"fmt"
	"slices"
)

// indexGrid is a block's sixteen indices, row by row, from a byte on.
type indexGrid struct{ at, bits int }

// The blocks of BC1 to BC5 can be mirrored by reordering their indices.
var indexGrids = map[Format][]indexGrid{
	BC1Unorm: {{4, 2}}, BC1RGBUnorm: {{4, 2}},
	BC2Unorm: {{0, 4}, {12, 2}}, BC2Premultiplied: {{0, 4}, {12, 2}},
	BC3Unorm: {{2, 3}, {12, 2}}, BC3Premultiplied: {{2, 3}, {12, 2}},
	BC4Unorm: {{2, 3}}, BC4Snorm: {{2, 3}},
	BC5Unorm: {{2, 3}, {10, 3}}, BC5Snorm: {{2, 3}, {10, 3}},
}

// CanMirror reports whether Image.Mirror works on a surface of that size.
func (f Format) CanMirror(width, height int, across, down bool) bool {
	k := f.Block()
	if indexGrids[f.DefaultView().WithSRGB(false)] == nil {
		return !f.Planar() && (k.Width == 1 || !across) && (k.Height == 1 || !down)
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
		return fmt.Errorf("formats: mirroring %dx%d %v without loss is %w", im.Width, im.Height, im.Format, ErrUnsupported)
	}
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	line := func(y int) []byte { return im.Data[y*im.Pitch:][:pitch] }
	spare := make([]byte, pitch)
	for y := 0; down && y < rows/2; y++ {
		copy(spare, line(y))
		copy(line(y), line(rows-1-y))
		copy(line(rows-1-y), spare)
	}
	order, grids := mirroredOrder(im.Width, im.Height, across, down), indexGrids[im.Format.DefaultView().WithSRGB(false)]
	for y := 0; y < rows && (across || grids != nil); y++ {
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

func mirrorBlocks(line []byte, size int, across bool, grids []indexGrid, order *[16]int) {
	if across {
		slices.Reverse(line)
	}
	for block := range slices.Chunk(line, size) {
		if across {
			slices.Reverse(block)
		}
		for _, grid := range grids {
			bytes := block[grid.at:][:2*grid.bits]
			var before, after uint64
			for i, b := range bytes {
				before |= uint64(b) << (8 * i)
			}
			for to, from := range order {
				after |= before >> (from * grid.bits) & (1<<grid.bits - 1) << (to * grid.bits)
			}
			for i := range bytes {
				bytes[i] = byte(after >> (8 * i))
			}
		}
	}
}
