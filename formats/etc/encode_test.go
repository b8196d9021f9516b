package etc

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats/internal/lanes"
	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/internal/testenv"
)

var qualities = []Quality{Fast, Normal, Best}

// variedBlocks returns blocks of every kind: flat, graded, of a few colours and noisy, often at the ends of the range.
func variedBlocks(count int) [][16]Texel {
	rng := rand.New(rand.NewPCG(16, 2))
	blocks := make([][16]Texel, count)
	for b := range blocks {
		colours, slope, grain := 1+rng.IntN(3), rng.IntN(3)*rng.IntN(12), rng.IntN(3)*rng.IntN(20)
		var palette [3][4]int
		for i := range 12 {
			palette[i/4][i%4] = rng.IntN(340) - 42
		}
		for i := range blocks[b] {
			light := rng.IntN(grain + 1)
			for c, v := range palette[rng.IntN(colours)] {
				blocks[b][i][c] = clamp(v + light + slope*(i%4-c*(i/4)/2))
			}
		}
	}
	return blocks
}

// asFloats spreads bytes from least to 1.
func asFloats(blocks [][16]Texel, least float32) [][16][4]float32 {
	floats := make([][16][4]float32, len(blocks))
	for b := range blocks {
		for i := range 64 {
			floats[b][i/4][i%4] = least + float32(blocks[b][i/4][i%4])*(1-least)/255
		}
	}
	return floats
}

type byteCodec struct {
	name   string
	size   int
	encode func([]byte, [][16]Texel, Options)
	decode func(*[16]Texel, []byte)
}

var (
	etc1Codec   = byteCodec{"ETC1", 8, EncodeETC1, DecodeRGB}
	rgbCodec    = byteCodec{"RGB", 8, EncodeRGB, DecodeRGB}
	cutoutCodec = byteCodec{"RGBA1", 8, EncodeRGBA1, DecodeRGBA1}
	rgbaCodec   = byteCodec{"RGBA", 16, EncodeRGBA, DecodeRGBA}
	byteCodecs  = []byteCodec{etc1Codec, rgbCodec, cutoutCodec, rgbaCodec}
)

func (c byteCodec) bytes(src [][16]Texel, o Options) []byte {
	dst := make([]byte, c.size*len(src))
	c.encode(dst, src, o)
	return dst
}

func (c byteCodec) roundTrip(src [][16]Texel, o Options) [][16]Texel {
	data, out := c.bytes(src, o), make([][16]Texel, len(src))
	for b := range out {
		c.decode(&out[b], data[c.size*b:])
	}
	return out
}

type floatCodec struct {
	name     string
	channels int
	least    float32
	top      int
	encode   func([]byte, [][16][4]float32, Options)
	decode   func(*[16][4]float32, []byte)
}

var floatCodecs = []floatCodec{
	{"R11", 1, 0, 2047, EncodeR11, DecodeR11},
	{"signed R11", 1, -1, 1023, EncodeR11Signed, DecodeR11Signed},
	{"RG11", 2, 0, 2047, EncodeRG11, DecodeRG11},
	{"signed RG11", 2, -1, 1023, EncodeRG11Signed, DecodeRG11Signed},
}

func (c floatCodec) roundTrip(src [][16][4]float32, q Quality) [][16][4]float32 {
	data, out := make([]byte, 8*c.channels*len(src)), make([][16][4]float32, len(src))
	c.encode(data, src, Options{Quality: q})
	for b := range out {
		c.decode(&out[b], data[8*c.channels*b:])
	}
	return out
}

// everyCodec returns all the encoders as ones that take bytes.
func everyCodec() []byteCodec {
	all := slices.Clone(byteCodecs)
	for _, c := range floatCodecs {
		encode := func(dst []byte, src [][16]Texel, o Options) { c.encode(dst, asFloats(src, c.least), o) }
		all = append(all, byteCodec{name: c.name, size: 8 * c.channels, encode: encode})
	}
	return all
}

var variedOptions = []Options{
	{Quality: Fast, AlphaThreshold: 128},
	{Quality: Fast, Weights: [3]float32{15, 16, 16}},
	{Quality: Normal, AlphaThreshold: 60, Weights: [3]float32{3, 4, 2}},
	{Quality: Best, AlphaThreshold: 200, Weights: [3]float32{1, 0, 0.95}},
}

func TestAssemblyEqualsPlainGo(t *testing.T) {
	blocks := variedBlocks(2000)
	for _, c := range everyCodec() {
		for _, o := range variedOptions {
			src := blocks[:testenv.Affordable([...]int{Fast: 2000, Normal: 400, Best: 120}[o.Quality])]
			fast := c.bytes(src, o)
			for path := range simd.Fallbacks() {
				if !bytes.Equal(fast, c.bytes(src, o)) {
					t.Errorf("%s with %+v differs in %s", c.name, o, path)
				}
			}
		}
	}
}

func TestABlockDoesNotDependOnItsNeighbours(t *testing.T) {
	src := variedBlocks(chunk + 91)
	for _, c := range everyCodec() {
		for _, o := range variedOptions {
			together := c.bytes(src, o)
			for b := 0; b < len(src); b += 5 {
				if !bytes.Equal(c.bytes(src[b:b+1], o), together[b*c.size:][:c.size]) {
					t.Fatalf("%s with %+v: block %d differs when encoded alone", c.name, o, b)
				}
			}
		}
	}
}

// overflow returns the channel whose overflow marks one of ETC2's modes, or -1.
func (w word) overflow() int {
	for c := range 3 * w.field(differentialBit, 1) {
		if sum := w.field(59-8*c, 5) + (w.field(56-8*c, 3) ^ 4) - 4; sum < 0 || sum > 31 {
			return c
		}
	}
	return -1
}

func TestOnlyETC2HasItsModes(t *testing.T) {
	src := variedBlocks(1500)
	for _, q := range qualities {
		var used [3]int
		for block := range slices.Chunk(rgbCodec.bytes(src, Options{Quality: q}), 8) {
			if c := load(block).overflow(); c >= 0 {
				used[c]++
			}
		}
		if q != Fast && slices.Contains(used[:], 0) {
			t.Errorf("quality %d: T, H and planar are used %v times", q, used)
		}
		for block := range slices.Chunk(etc1Codec.bytes(src, Options{Quality: q}), 8) {
			if load(block).overflow() >= 0 {
				t.Fatalf("quality %d: %x is not ETC1", q, block)
			}
		}
	}
}

// weightedError leaves out the texels whose alpha is below the threshold.
func weightedError(want, got *[16]Texel, weights [3]float32, threshold uint8) (sum int) {
	for i := range want {
		for c, weight := range weights {
			if miss := int(want[i][c]) - int(got[i][c]); want[i][3] >= threshold {
				sum += int(weight) * miss * miss
			}
		}
	}
	return sum
}

func TestEachModeDecodesWithTheErrorThatItClaims(t *testing.T) {
	src, weights := variedBlocks(400), [3]float32{16, 9, 3}
	w := new(workspace)
	for _, threshold := range []uint8{0, 128} {
		coding := lanes.NewETCCoding(weights, threshold)
		s := search{plan: &plans()[Normal], coding: &coding, dialect: etc2}
		decode, offers := DecodeRGB, []func(search){w.offerHalves, w.offerPaint, w.offerPlanes}
		if threshold > 0 {
			s.dialect, decode, offers = cutout, DecodeRGBA1, offers[:2]
		}
		for mode, offer := range offers {
			for batch := range slices.Chunk(src, lanes.Width) {
				w.loadColours(batch, []int{0, 1, 2, 3, 4, 5, 6, 7}, &coding)
				offer(s)
				for lane := range batch {
					out := output{make([]byte, 8), 8}
					out.set(0, join(w.batch.High[lane], w.batch.Low[lane]))
					var got [16]Texel
					decode(&got, out.bytes)
					if e := weightedError(&batch[lane], &got, weights, threshold); e != int(w.batch.Error[lane]) {
						t.Fatalf("search %d: %x has an error of %d, not %d", mode, out.bytes, e, w.batch.Error[lane])
					}
				}
			}
		}
	}
}

func TestOneBitAlphaFollowsTheThreshold(t *testing.T) {
	src := variedBlocks(600)
	for _, q := range qualities {
		for _, threshold := range []uint8{0, 1, 128, 255} {
			for b, block := range cutoutCodec.roundTrip(src, Options{Quality: q, AlphaThreshold: threshold}) {
				for i, got := range block {
					if kept := src[b][i][3] >= threshold; kept && got[3] != 255 || !kept && got != (Texel{}) {
						t.Fatalf("quality %d, threshold %d: %v became %v", q, threshold, src[b][i], got)
					}
				}
			}
		}
	}
}

func TestTheEndsOfAChannelStayExact(t *testing.T) {
	src := variedBlocks(1500)
	for _, q := range qualities {
		for b, block := range rgbaCodec.roundTrip(src, Options{Quality: q}) {
			for i, got := range block {
				if a := src[b][i][3]; (a == 0 || a == 255) && got[3] != a {
					t.Fatalf("quality %d: an alpha of %d became %d", q, a, got[3])
				}
			}
		}
		for _, c := range floatCodecs {
			floats := asFloats(src, c.least)
			for b, block := range c.roundTrip(floats, q) {
				for i := range 16 * c.channels {
					want, got := floats[b][i%16][i/16], block[i%16][i/16]
					if (want == c.least || want == 1) && got != want {
						t.Fatalf("%s, quality %d: %v became %v", c.name, q, want, got)
					}
				}
			}
		}
	}
}

func TestAChannelMissesByAShareOfItsSpan(t *testing.T) {
	for _, c := range floatCodecs {
		src := asFloats(variedBlocks(1500), c.least)
		for b, block := range c.roundTrip(src, Fast) {
			for channel := range c.channels {
				var values, misses []float32
				for i, got := range block {
					want := src[b][i][channel]
					values, misses = append(values, want), append(misses, want-got[channel], got[channel]-want)
				}
				if limit := (slices.Max(values)-slices.Min(values))/4 + 8/float32(c.top); slices.Max(misses) > limit {
					t.Fatalf("%s: %v are missed by %v", c.name, values, slices.Max(misses))
				}
			}
		}
	}
}

func filled[T any](texel T) (block [16]T) {
	for i := range block {
		block[i] = texel
	}
	return block
}

func TestEveryFlatValueIsExact(t *testing.T) {
	var alphas [][16]Texel
	for a := range 256 {
		alphas = append(alphas, filled(Texel{3: uint8(a)}))
	}
	if !slices.Equal(rgbaCodec.roundTrip(alphas, Options{}), alphas) {
		t.Error("a flat alpha changed")
	}
	for block := range slices.Chunk(rgbaCodec.bytes(slices.Concat(alphas, variedBlocks(500)), Options{}), 16) {
		if load(block).multiplier() == 0 {
			t.Fatalf("%x has a multiplier of 0, which an encoder may not write for alpha", block)
		}
	}
	for _, c := range floatCodecs {
		var src [][16][4]float32
		for code := int(c.least) * c.top; code <= c.top; code++ {
			texel := [4]float32{3: 1}
			for channel := range c.channels {
				texel[channel] = float32(code) / float32(c.top)
			}
			src = append(src, filled(texel))
		}
		if !slices.Equal(c.roundTrip(src, Fast), src) {
			t.Errorf("%s: a flat value changed", c.name)
		}
	}
}

func TestValuesOutOfRangeAreClamped(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for _, c := range floatCodecs {
		odd, plain := []float32{nan, inf, -inf, 7, -7}, []float32{0, 1, c.least, 1, c.least}
		var src, clamped [][16][4]float32
		for i := range odd {
			src = append(src, filled([4]float32{odd[i], odd[i]}), filled([4]float32{0.3, 0.4}))
			clamped = append(clamped, filled([4]float32{plain[i], plain[i]}), filled([4]float32{0.3, 0.4}))
			src[2*i+1][i], clamped[2*i+1][i] = src[2*i][0], clamped[2*i][0]
		}
		if !slices.Equal(c.roundTrip(src, Normal), c.roundTrip(clamped, Normal)) {
			t.Errorf("%s does not treat %v as %v", c.name, odd, plain)
		}
	}
}

// Random blocks show what colours a format has. None may be nearer than the one that a solid block gets.
func TestASolidBlockGetsTheNearestColour(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range byteCodecs[:3] {
		var src [][16]Texel
		for len(src) < 20000 {
			out := output{make([]byte, 8), 8}
			bits := word(rng.Uint64())
			out.set(0, bits)
			if c.name == cutoutCodec.name {
				bits |= 1 << differentialBit // its modes do not depend on this bit
			}
			if bits.overflow() == 2 || c.name == etc1Codec.name && bits.overflow() >= 0 {
				continue // a gradient has colours that no flat block has
			}
			var block [16]Texel
			c.decode(&block, out.bytes)
			if block[0][3] == 255 {
				src = append(src, filled(block[0]))
			}
		}
		if !slices.Equal(c.roundTrip(src, Options{Quality: Fast}), src) {
			t.Errorf("%s: a colour that it has is not exact", c.name)
		}
	}
}

func TestASolidBlockStaysSolidAndClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	src := make([][16]Texel, 5000)
	for b := range src {
		src[b] = filled(Texel{uint8(rng.Uint32()), uint8(rng.Uint32()), uint8(rng.Uint32()), 255})
	}
	const planarWorst = 16 * (2*2 + 1 + 2*2) // half a step of 6, 7 and 6 bits
	for b, block := range rgbCodec.roundTrip(src, Options{}) {
		if block != filled(block[0]) || weightedError(&src[b], &block, [3]float32{1, 1, 1}, 0) > planarWorst {
			t.Fatalf("%v became %v", src[b][0], block)
		}
	}
}

func TestAHeavyChannelHasLessError(t *testing.T) {
	src := variedBlocks(300)
	for _, c := range byteCodecs {
		for _, q := range qualities {
			var only [3]float32
			only[q] = 1 // another channel for each quality
			even, heavy := c.roundTrip(src, Options{Quality: q}), c.roundTrip(src, Options{Quality: q, Weights: only})
			var before, after int
			for b := range src {
				before += weightedError(&src[b], &even[b], only, 0)
				after += weightedError(&src[b], &heavy[b], only, 0)
			}
			if after > before*3/4 {
				t.Errorf("%s with weights %v: that channel's error goes from %d to %d", c.name, only, before, after)
			}
		}
	}
}

func TestSenselessOptionsActAsTheDefault(t *testing.T) {
	src := variedBlocks(64)
	want := rgbaCodec.bytes(src, Options{})
	for _, o := range []Options{
		{Quality: 9},
		{Weights: [3]float32{5, 5, 5}},
		{Weights: [3]float32{-1, -2, 0}},
		{Weights: [3]float32{1, float32(math.NaN()), 2}},
		{Weights: [3]float32{1, float32(math.Inf(1)), 2}},
	} {
		if !bytes.Equal(rgbaCodec.bytes(src, o), want) {
			t.Errorf("%+v changes the blocks", o)
		}
	}
}
