package astc

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats/internal/astcsize"
	"github.com/texelier/texelier/internal/simd"
)

var everyQuality = []struct {
	name string
	Quality
}{{"fast", Fast}, {"normal", Normal}, {"best", Best}}

// blockList is some blocks of one footprint.
type blockList struct {
	width, height int
	texels        []Texel
}

func (b blockList) String() string      { return fmt.Sprintf("%dx%d", b.width, b.height) }
func (b blockList) count() int          { return len(b.texels) / (b.width * b.height) }
func (b blockList) block(i int) []Texel { return b.texels[i*b.width*b.height:][:b.width*b.height] }

func (b blockList) encode(o Options) []byte {
	dst := make([]byte, b.count()*blockBytes)
	Encode(dst, b.texels, b.width, b.height, o)
	return dst
}

func (b blockList) decode(blocks []byte, srgb bool) blockList {
	b.texels = make([]Texel, len(b.texels))
	for i := range b.count() {
		Decode(b.block(i), blocks[i*blockBytes:], b.width, b.height, srgb)
	}
	return b
}

func squaredErrors(a, b []Texel) (sums [4]int) {
	for i := range a {
		for c := range sums {
			off := int(a[i][c]) - int(b[i][c])
			sums[c] += off * off
		}
	}
	return sums
}

// variedBlocks returns blocks that call for every kind of layout: up to four regions, each a noisy ramp between two
// colours, which may be greys, shades of one hue, near each other, or at the ends of the range.
func variedBlocks(size [2]int, count int) blockList {
	rng := rand.New(rand.NewPCG(uint64(size[0]), uint64(size[1])))
	b := blockList{size[0], size[1], make([]Texel, count*size[0]*size[1])}
	for i := range count {
		var subsets [mostTexels]uint8
		texels := b.block(i)
		assignSubsets(subsets[:len(texels)], rng.IntN(1024), 1+rng.IntN(2)*rng.IntN(4), b.width)
		var ends [mostPartitions][2]Texel
		kind, opaque := rng.IntN(6), rng.IntN(2) == 0
		for p := range ends {
			ends[p] = variedEnds(rng, kind, opaque || rng.IntN(4) == 0)
		}
		grain, apart := 1+rng.IntN(3)*rng.IntN(32), rng.IntN(12)
		for k := range texels {
			x, y := 64*(k%b.width)/b.width, 64*(k/b.width)/b.height
			weights := [4]int(slices.Repeat([]int{min(x+rng.IntN(grain), 64)}, 4))
			if apart < len(weights) {
				weights[apart] = y
			}
			for c, w := range weights {
				pair := ends[subsets[k]]
				texels[k][c] = uint8((int(pair[0][c])*(64-w) + int(pair[1][c])*w) / 64)
			}
		}
	}
	return b
}

func variedEnds(rng *rand.Rand, kind int, opaque bool) (ends [2]Texel) {
	for c := range 4 {
		low, high := uint8(rng.Uint32()), uint8(rng.Uint32())
		switch {
		case kind == 0 && c%3 != 0:
			low, high = ends[0][0], ends[1][0]
		case kind == 1:
			low = high / 3
		case kind == 2:
			low = high ^ low&15
		case kind == 3:
			low, high = low&1*255, high&1*255
		}
		ends[0][c], ends[1][c] = low, high
	}
	if opaque {
		ends[0][3], ends[1][3] = 255, 255
	}
	return ends
}

func TestSequencesReadBackAsWritten(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for a := coarsestForEnds; a <= finestForEnds; a++ {
		for range 500 {
			want := make([]uint8, 1+rng.IntN(14))
			for i := range want {
				want[i] = endValues[a][rng.IntN(a.levels())]
			}
			at := rng.IntN(128 - a.size(len(want)))
			b := writing().ends[a].write(bits128{}, at, want)
			got := make([]uint8, len(want))
			a.read(got, b, at)
			a.widenEnds(got)
			end := at + a.size(len(want))
			if !slices.Equal(got, want) || b.field(end, min(128-end, 32)) != 0 {
				t.Fatalf("%d levels: %v reads as %v from %x", a.levels(), want, got, b)
			}
		}
	}
}

// The search judges a block by its own reckoning, so any slip in that, or in packing, shows as a difference.
func TestBlocksDecodeWithTheErrorThatTheSearchFound(t *testing.T) {
	modes, lines := map[uint8]int{}, map[[2]int]int{}
	e := new(encoder)
	for i, size := range astcsize.All {
		src := variedBlocks(size, 200)
		o := Options{Quality: everyQuality[i%3].Quality, SRGB: i%2 == 1}
		dst := make([]byte, src.count()*blockBytes)
		e.prepare(footprintOf(src.width, src.height), o)
		e.encodeChunk(dst, src.texels)
		decoded := src.decode(dst, o.SRGB)
		for _, block := range slices.Concat(e.queues[:]...) {
			best, sums := &e.blocks[block].best, squaredErrors(src.block(block), decoded.block(block))
			if got := sums[0] + sums[1] + sums[2] + sums[3]; float32(got) != best.error {
				t.Fatalf("%v, block %d in modes %v: an error of %d, not %v", src, block, best.modes, got, best.error)
			}
			modes[best.modes[0]]++
			lines[[2]int{best.partitions, best.planes}]++
		}
	}
	if len(modes) != 9 || len(lines) != 5 {
		t.Errorf("not every layout was tested: modes %v, partitions and planes %v", modes, lines)
	}
}

func TestSolidBlocksAreExact(t *testing.T) {
	for i, size := range astcsize.All {
		src := blockList{width: size[0], height: size[1]}
		for v := range 256 {
			colour := Texel{uint8(v), uint8(v * 7), uint8(255 - v), uint8(v * 3)}
			src.texels = append(src.texels, slices.Repeat([]Texel{colour}, size[0]*size[1])...)
		}
		o := Options{SRGB: i%2 == 0}
		if !slices.Equal(src.decode(src.encode(o), o.SRGB).texels, src.texels) {
			t.Errorf("%v changes a solid block", src)
		}
	}
}

func TestOpaqueAndClearBlocksStaySo(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i, size := range astcsize.All {
		src := variedBlocks(size, 64)
		for k := range src.texels {
			block := k / (size[0] * size[1])
			if block < 16 { // noise, whose colour would like alpha's bits
				src.texels[k] = Texel{uint8(rng.IntN(2) * 255), uint8(rng.IntN(2) * 255), uint8(rng.Uint32())}
			}
			src.texels[k][3] = uint8(block % 2 * 255)
		}
		o := Options{Quality: everyQuality[i%3].Quality, SRGB: i%2 == 0, Weights: [4]float32{1, 1, 1, 0}}
		if got := squaredErrors(src.texels, src.decode(src.encode(o), o.SRGB).texels)[3]; got != 0 {
			t.Errorf("%v: alpha has an error of %d", src, got)
		}
	}
}

func TestABlockDoesNotDependOnTheOthers(t *testing.T) {
	for i, size := range astcsize.All {
		src, o := variedBlocks(size, 48), Options{Quality: everyQuality[(i+1)%3].Quality}
		together := src.encode(o)
		for block := range src.count() {
			alone := blockList{src.width, src.height, src.block(block)}.encode(o)
			if !bytes.Equal(alone, together[block*blockBytes:][:blockBytes]) {
				t.Errorf("%v: block %d differs when it is alone", src, block)
			}
		}
	}
}

func TestLongListsAreEncodedWhole(t *testing.T) {
	src := variedBlocks([2]int{4, 4}, 7)
	want := bytes.Repeat(src.encode(Options{Quality: Fast}), chunk/3)
	src.texels = slices.Repeat(src.texels, chunk/3)
	if !bytes.Equal(src.encode(Options{Quality: Fast}), want) {
		t.Error("the blocks differ after the first chunk")
	}
}

func TestAHeavierChannelHasLessError(t *testing.T) {
	src := variedBlocks([2]int{6, 6}, 200)
	errorsWith := func(weights [4]float32) [4]int {
		return squaredErrors(src.texels, src.decode(src.encode(Options{Weights: weights}), false).texels)
	}
	even := errorsWith([4]float32{})
	for c := range even {
		weights := [4]float32{1, 1, 1, 1}
		weights[c] = 16
		if got := errorsWith(weights)[c]; got > even[c]*3/4 {
			t.Errorf("channel %d has an error of %d, against %d with even weights", c, got, even[c])
		}
	}
}

// everyFootprintEncoded returns some blocks of each footprint, with each quality and various options.
func everyFootprintEncoded(count int) (blocks []byte) {
	weights := [][4]float32{{}, {3, 4, 2, 12}, {1, 0.01, 0.3, 0}, {}}
	for i, size := range astcsize.All {
		for k, q := range everyQuality {
			o := Options{Quality: q.Quality, SRGB: (i+k)%2 == 0, Weights: weights[(i+k)%len(weights)]}
			blocks = append(blocks, variedBlocks(size, count>>k).encode(o)...)
		}
	}
	return blocks
}

func TestEncoderAssemblyEqualsPlainGo(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes a few seconds")
	}
	want := everyFootprintEncoded(32)
	for path := range simd.Fallbacks() {
		if !bytes.Equal(everyFootprintEncoded(32), want) {
			t.Errorf("the blocks differ in %s", path)
		}
	}
}

// This also covers the tables, which are plain Go everywhere. A deliberate change of the search changes the sum.
func TestEveryProcessorWritesTheSameBytes(t *testing.T) {
	const want = "42ca1a57a35beded089c2428bf631f5a"
	if got := fmt.Sprintf("%.16x", sha256.Sum256(everyFootprintEncoded(16))); got != want {
		t.Errorf("the blocks' sum is %s, want %s", got, want)
	}
}
