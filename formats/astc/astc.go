// Package astc decodes the blocks of ASTC's LDR profile, in every 2D footprint, and of UASTC.
package astc

// Texel is red, green, blue and alpha, as stored.
type Texel = [4]uint8

// errorColour is what the format prescribes for an illegal block, and for HDR data in the LDR profile.
var errorColour = Texel{255, 0, 255, 255}

// Limits of a block.
const (
	mostTexels     = 12 * 12
	mostWeights    = 64
	mostValues     = 18 // that make up the endpoints
	mostPartitions = 4
	noChannel      = 4
)

// unpacked is a block with everything at full resolution.
type unpacked struct {
	ends    [mostPartitions][2]Texel
	subsets [mostTexels]uint8
	weights [2][mostTexels]uint8 // in 64ths of the second endpoint
	second  int                  // the channel that takes the second plane of weights, or noChannel
}

// Decode fills dst with the width by height texels of a 16-byte block, row by
// row. The sRGB label changes the rounding, and no curve is applied.
func Decode(dst []Texel, block []byte, width, height int, srgb bool) {
	dst, b := dst[:width*height], load(block)
	const constantBlock = 0x1fc
	if b.field(0, 9) == constantBlock {
		fill(dst, constantColour(b))
		return
	}
	var u unpacked
	if l, ok := parseLayout(b, width, height); ok && u.readEnds(b, l) {
		u.readWeights(b, l, width, height)
		assignSubsets(u.subsets[:len(dst)], l.seed, l.partitions, width)
		u.blend(dst, srgb)
		return
	}
	fill(dst, errorColour)
}

func fill(dst []Texel, t Texel) {
	for i := range dst {
		dst[i] = t
	}
}

func constantColour(b bits128) Texel {
	const unbounded = 1<<13 - 1
	left, right, top, bottom := b.field(12, 13), b.field(25, 13), b.field(38, 13), b.field(51, 13)
	hdr, empty := b.field(9, 1) == 1, left >= right || top >= bottom
	if hdr || empty && left&right&top&bottom != unbounded {
		return errorColour
	}
	return Texel{uint8(b.field(72, 8)), uint8(b.field(88, 8)), uint8(b.field(104, 8)), uint8(b.field(120, 8))}
}

// blend interpolates at 16 bits and keeps the top 8.
func (u *unpacked) blend(dst []Texel, srgb bool) {
	scale, bias := 257, 32
	if srgb {
		scale, bias = 256, 128*64+32
	}
	for i := range dst {
		ends := &u.ends[u.subsets[i]&3]
		for c := range 4 {
			w := int(u.weights[0][i])
			if c == u.second {
				w = int(u.weights[1][i])
			}
			dst[i][c] = uint8(((int(ends[0][c])*(64-w)+int(ends[1][c])*w)*scale + bias) >> 14)
		}
	}
}

// readWeights stretches the stored grid over the texels.
func (u *unpacked) readWeights(b bits128, l layout, width, height int) {
	var grid [mostWeights + 2*13]uint8 // texels on the last row look past it, with no weight
	stored := grid[:l.across*l.down*l.planes]
	l.weights.read(stored, b.reversed(), 0)
	for i, v := range stored {
		stored[i] = weightValues[l.weights][v]
	}
	step := func(size, points int) int { return (1024 + size/2) / (size - 1) * (points - 1) }
	stepX, stepY, right, below := step(width, l.across), step(height, l.down), l.planes, l.across*l.planes
	for y := range height {
		row := (stepY*y + 32) >> 6
		for x := range width {
			column := (stepX*x + 32) >> 6
			fx, fy := column&15, row&15
			both := (fx*fy + 8) >> 4
			for plane := range l.planes {
				g := grid[row>>4*below+column>>4*right+plane:]
				sum := int(g[0])*(16-fx-fy+both) + int(g[right])*(fx-both) + int(g[below])*(fy-both) + int(g[below+right])*both
				u.weights[plane][y*width+x] = uint8((sum + 8) >> 4)
			}
		}
	}
}
