// Package astc decodes the blocks of ASTC's LDR and HDR profiles, in every 2D footprint, and of UASTC.
// It encodes the LDR profile.
//
// A block divides its texels among up to four partitions, each with two endpoint
// colours, and a texel's weight says where between them it lies. Weights are
// stored on a grid that may be coarser than the block, and one channel may have
// a second plane of them. UASTC stores a few such layouts in a simpler way, so
// both kinds of block are first unpacked to the same form.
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
// row, in the LDR profile. The sRGB label changes the rounding, and no curve is applied.
func Decode(dst []Texel, block []byte, width, height int, srgb bool) {
	dst = dst[:width*height]
	b := load(block)
	if b.isVoidExtent() {
		fill(dst, voidExtentColour(b))
		return
	}
	l, ok := parseLayout(b, width, height)
	if !ok {
		fill(dst, errorColour)
		return
	}
	var u unpacked
	if !u.readEnds(b, l) {
		fill(dst, errorColour)
		return
	}
	u.readWeights(b, l, width, height)
	assignSubsets(u.subsets[:len(dst)], l.seed, l.partitions, width)
	u.blend(dst, srgb)
}

func fill[T Texel | HalfTexel](dst []T, t T) {
	for i := range dst {
		dst[i] = t
	}
}

// isVoidExtent reports a block of one colour.
func (b bits128) isVoidExtent() bool { return b.field(0, 9) == 0x1fc }

// hasEmptyExtent looks at how far the colour of such a block is said to extend around it,
// which matters here only in that an empty extent is illegal.
func (b bits128) hasEmptyExtent() bool {
	const unbounded = 1<<13 - 1
	left, right := b.field(12, 13), b.field(25, 13)
	top, bottom := b.field(38, 13), b.field(51, 13)
	hasExtent := left&right&top&bottom != unbounded
	return hasExtent && (left >= right || top >= bottom)
}

func voidExtentColour(b bits128) Texel {
	hdr := b.field(9, 1) == 1
	if hdr || b.hasEmptyExtent() {
		return errorColour
	}
	// The top byte of each 16-bit channel.
	return Texel{uint8(b.field(72, 8)), uint8(b.field(88, 8)), uint8(b.field(104, 8)), uint8(b.field(120, 8))}
}

// blend interpolates at 16 bits and keeps the top 8.
func (u *unpacked) blend(dst []Texel, srgb bool) {
	// An endpoint widens by repeating its byte, or in sRGB by taking 128 as its low byte.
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
			mixed := int(ends[0][c])*(64-w) + int(ends[1][c])*w
			dst[i][c] = uint8((mixed*scale + bias) >> 14)
		}
	}
}

// readWeights stretches the stored grid over the texels, bilinearly.
// Weights are stored from the top of the block down.
func (u *unpacked) readWeights(b bits128, l layout, width, height int) {
	var grid [mostWeights + 2*13]uint8 // texels on the last row look past it, with no weight
	stored := grid[:l.across*l.down*l.planes]
	l.weights.read(stored, b.reversed(), 0)
	for i, v := range stored {
		stored[i] = weightValues[l.weights][v]
	}
	step := func(size, points int) int { return (1024 + size/2) / (size - 1) * (points - 1) }
	stepX, stepY := step(width, l.across), step(height, l.down)
	right, below := l.planes, l.across*l.planes // the distances to a weight's neighbours
	for y := range height {
		row := (stepY*y + 32) >> 6 // in 16ths, as is column
		for x := range width {
			column := (stepX*x + 32) >> 6
			fx, fy := column&15, row&15
			both := (fx*fy + 8) >> 4
			for plane := range l.planes {
				g := grid[row>>4*below+column>>4*right+plane:]
				upper := int(g[0])*(16-fx-fy+both) + int(g[right])*(fx-both)
				lower := int(g[below])*(fy-both) + int(g[below+right])*both
				u.weights[plane][y*width+x] = uint8((upper + lower + 8) >> 4)
			}
		}
	}
}
