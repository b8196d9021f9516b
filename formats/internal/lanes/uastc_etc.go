package lanes

// A transcoder takes the mean of each half of a block as ETC1's base colour, and moves it by the hinted bias. So the
// way to halve the block, the differential bit and the bias settle both base colours. These are a layout, numbered by
// those fields from the lowest bit up. Layouts are ranked by their colours, and the likeliest tried with every table.

const uastcLayoutMask = 1<<7 - 1

// The modifiers make up for most errors in brightness. These shares are left: of its spread within a half,
// and of a base colour's distance from the mean.
const (
	uastcSpreadShare = 0.05
	uastcOffsetShare = 0.02
)

// UastcETCModifiers is how far ETC1's tables move a texel from the base colour, a little and a lot.
var UastcETCModifiers = [8][2]float32{{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}

// UastcBias is a value of that hint, and how it moves each half's colour.
type UastcBias struct {
	Number uint32
	Moves  [2][4]float32
}

// UastcETCSearch is the biases to try.
type UastcETCSearch struct {
	biases     [32]UastcBias
	count      int
	modifiers  [8][2]float32
	transposed [16]int
}

// NewUastcETCSearch takes at most 32 biases, of which the first must move nothing.
func NewUastcETCSearch(biases []UastcBias) *UastcETCSearch {
	s := &UastcETCSearch{count: len(biases), modifiers: UastcETCModifiers}
	copy(s.biases[:], biases)
	for i := range s.transposed {
		s.transposed[i] = i%4*4 + i/4
	}
	return s
}

// UastcLayouts is the ranked layouts of eight blocks.
type UastcLayouts struct {
	// Biased is 1 where the mode has a field for the bias, and else 0.
	Biased Floats
	// Wanted is a layout to try first. With other bits set it is none.
	Wanted Words

	ranked [32][4]uastcLayout
	tried  Ints // the last key
	// The texels half by half: twice the brightness that they decode to, and the base colour less the source.
	brightness [16]Floats
	offsets    [16]colors
}

type uastcLayout struct {
	key   Ints // a likely error as the bits of a float, with the layout's number in the lowest
	bases [2]Words
}

// uastcHueError returns the square of a difference in colour, in which brightness counts by a share.
func uastcHueError(v vec, share float32) float32 {
	return max(v.dot(v)-mul(mul(v.sum(), v.sum()), mul(1-share, 1.0/3)), 0)
}

// uastcRankLayouts finds the base colours and the likely error of each layout.
//
//lanes:kernel
func uastcRankLayouts(u *UastcBlocks, how *UastcETCSearch, s *UastcLayouts, l lane) {
	var sums [2][2]vec // by the flip bit and the half
	for y := range 2 {
		for x := range 2 {
			quarter := u.pair(8*y+2*x, l).plus(u.pair(8*y+2*x+4, l))
			sums[0][x], sums[1][y] = sums[0][x].plus(quarter), sums[1][y].plus(quarter)
		}
	}
	for flip := range 2 {
		// What the other way of halving would have set apart stays within these halves.
		within := mul(uastcHueError(sums[1-flip][0].minus(sums[1-flip][1]), uastcSpreadShare), 1.0/16) + 1
		for differential := range 2 {
			s.rank(how, sums[flip], within, flip+2*differential, l)
		}
	}
	s.tried[l] = -1
}

// pair returns the sum of a decoded texel and the next.
func (u *UastcBlocks) pair(i int, l lane) vec {
	return u.decoded[i].at(rgb, l).plus(u.decoded[i+1].at(rgb, l))
}

// rank fills in the layouts that have the given flip and differential bits.
func (s *UastcLayouts) rank(how *UastcETCSearch, sums [2]vec, within float32, bits int, l lane) {
	top, gain := float32(15), float32(17)
	if bits > 1 {
		top, gain = 31, 33.0/4
	}
	var codes [2]vec
	for half := range 2 {
		sum := sums[half].scaled(top).plus(splat(1020))
		rounded := vec{r: sum.r / 2040, g: sum.g / 2040, b: sum.b / 2040}.floor()
		codes[half] = rounded.uastcClamped(splat(s.Biased[l]), splat(top-s.Biased[l])) // a bias starts inside the range
	}
	var barred float32
	for n := range how.count {
		bias, layout := &how.biases[n], &s.ranked[n][bits]
		var moved [2]vec
		for half := range 2 {
			moved[half] = uastcMoved(codes[half], vecOf(bias.Moves[half]).scaled(s.Biased[l]))
		}
		if bits > 1 {
			moved[1] = moved[0].plus(moved[1].minus(moved[0]).uastcClamped(splat(-4), splat(3)))
		}
		guess := within + barred
		for half := range 2 {
			base := moved[half].scaled(gain).floor()
			guess += mul(uastcHueError(base.minus(sums[half].scaled(1.0/8)), uastcOffsetShare), 8)
			layout.bases[half][l] = packCodes(base)
		}
		number := bias.Number<<2 | uint32(bits)
		if number == s.Wanted[l] {
			guess = 0
		}
		layout.key[l] = bitsOf(guess)&^uastcLayoutMask | int32(number)
		barred = mul(1-s.Biased[l], 1e9)
	}
}

// uastcMoved applies a bias to the codes of a colour. One that would leave the range turns back.
func uastcMoved(codes, moves vec) vec {
	moved := codes.plus(moves).only(rgb).array()
	for c := range 3 {
		if moved[c] < 0 {
			moved[c] = 3
		}
	}
	return vecOf(moved)
}

// uastcBrightness is what a transcoder picks a texel's modifier by.
func uastcBrightness(v vec) float32 { return v.exactDot(vec{r: 54, g: 183, b: 19}, 0) }

// uastcHintETC offers the next likeliest layout with its best tables, as the fields lie in a block:
// the flip and differential bits, the two tables, and the bias.
//
//lanes:kernel
func uastcHintETC(b *Batch, u *UastcBlocks, how *UastcETCSearch, s *UastcLayouts, h *UastcHint, l lane) {
	number, bases := s.next(how, l)
	var tables uint32
	var least, ofWanted float32
	for half := range 2 {
		base := uastcBytes(bases[half]).only(rgb)
		for i := range 8 {
			at := 8*half + i
			source, decoded := b.texels[at].at(rgb, l), u.decoded[at].at(rgb, l)
			if number&1 == 0 {
				source, decoded = b.texels[how.transposed[at]].at(rgb, l), u.decoded[how.transposed[at]].at(rgb, l)
			}
			s.brightness[at][l] = 2 * uastcBrightness(decoded)
			s.offsets[at].set(base.minus(source), rgb, l)
		}
		shift := uint32(2 + 3*half)
		var table, best uint32
		halfLeast := float32(huge)
		for n := range 8 {
			cost := s.misses(half, base, how.modifiers[n][0], how.modifiers[n][1], l).dot(b.weights.at(rgb, l))
			if cost < halfLeast {
				halfLeast, best = cost, table
			}
			if table == h.Wanted[l]>>shift&7 {
				ofWanted += cost
			}
			table++
		}
		least += halfLeast
		tables |= best << shift
	}
	h.offer(number&3|tables|number>>2<<8, least, l)
	if number == s.Wanted[l] {
		h.offer(h.Wanted[l], ofWanted, l)
	}
}

// next returns the number and the base colours of the likeliest layout that has not been tried.
func (s *UastcLayouts) next(how *UastcETCSearch, l lane) (number uint32, bases [2]uint32) {
	least := bitsOf(huge)
	for n := range how.count {
		for bits := range 4 {
			layout := &s.ranked[n][bits]
			if key := layout.key[l]; key > s.tried[l] && key < least {
				least, bases[0], bases[1] = key, layout.bases[0][l], layout.bases[1][l]
			}
		}
	}
	s.tried[l] = least
	return uint32(least & uastcLayoutMask), bases
}

// misses returns each channel's squared error in a half.
func (s *UastcLayouts) misses(half int, base vec, little, much float32, l lane) (sum vec) {
	down, up := vec{}.minus(base), splat(255).minus(base)
	modifiers := [4]float32{-much, -little, little, much}
	var levels [4]float32
	for n := range 4 {
		levels[n] = uastcBrightness(base.plus(splat(modifiers[n]).uastcClamped(down, up)))
	}
	borders := [3]float32{levels[0] + levels[1], levels[1] + levels[2], levels[2] + levels[3]}
	for i := range 8 {
		modifier := modifiers[0]
		for n := range 3 {
			if s.brightness[8*half+i][l] >= borders[n] {
				modifier = modifiers[n+1]
			}
		}
		miss := splat(modifier).uastcClamped(down, up).plus(s.offsets[8*half+i].at(rgb, l))
		sum = sum.plus(miss.exactly(miss))
	}
	return sum
}
