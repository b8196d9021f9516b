package bc

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A codec lets the tests treat all formats alike.
type codec struct {
	name   string
	size   int
	decode func(*Floats, []byte)
}

var (
	bc1Codec        = codec{"BC1_UNORM", 8, viaTexels(DecodeBC1)}
	bc2Codec        = codec{"BC2_UNORM", 16, viaTexels(DecodeBC2)}
	bc3Codec        = codec{"BC3_UNORM", 16, viaTexels(DecodeBC3)}
	bc4Codec        = codec{"BC4_UNORM", 8, DecodeBC4}
	bc4SignedCodec  = codec{"BC4_SNORM", 8, DecodeBC4Signed}
	bc5Codec        = codec{"BC5_UNORM", 16, DecodeBC5}
	bc5SignedCodec  = codec{"BC5_SNORM", 16, DecodeBC5Signed}
	bc6hCodec       = codec{"BC6H_UF16", 16, DecodeBC6H}
	bc6hSignedCodec = codec{"BC6H_SF16", 16, DecodeBC6HSigned}
	bc7Codec        = codec{"BC7_UNORM", 16, viaTexels(DecodeBC7)}

	codecs = []codec{
		bc1Codec, bc2Codec, bc3Codec, bc4Codec, bc4SignedCodec, bc5Codec, bc5SignedCodec,
		bc6hCodec, bc6hSignedCodec, bc7Codec,
	}
)

// viaTexels carries the old contents of dst in too, so that a texel left
// unwritten shows.
func viaTexels(decode func(*Texels, []byte)) func(*Floats, []byte) {
	return func(dst *Floats, block []byte) {
		var texels Texels
		for i := range 64 {
			texels[i/4][i%4] = uint8(dst[i/4][i%4] * 255)
		}
		decode(&texels, block)
		*dst = toFloats(&texels)
	}
}

func toFloats(t *Texels) (f Floats) {
	for i := range 64 {
		f[i/4][i%4] = float32(t[i/4][i%4]) / 255
	}
	return f
}

var qualities = []struct {
	name string
	Quality
}{{"Fast", Fast}, {"Normal", Normal}, {"Best", Best}}

// An encoder pairs an encoding function with its decoder. Signed formats see
// the bytes 0..254 as -1..1.
type encoder struct {
	codec
	channels int
	texels   func([]byte, []Texels, Options)
	floats   func([]byte, []Floats, Options)
	signed   bool
}

var (
	bc1        = encoder{codec: bc1Codec, channels: 3, texels: EncodeBC1}
	bc2        = encoder{codec: bc2Codec, channels: 4, texels: EncodeBC2}
	bc3        = encoder{codec: bc3Codec, channels: 4, texels: EncodeBC3}
	bc4        = encoder{codec: bc4Codec, channels: 1, floats: EncodeBC4}
	bc4Signed  = encoder{codec: bc4SignedCodec, channels: 1, floats: EncodeBC4Signed, signed: true}
	bc5        = encoder{codec: bc5Codec, channels: 2, floats: EncodeBC5}
	bc5Signed  = encoder{codec: bc5SignedCodec, channels: 2, floats: EncodeBC5Signed, signed: true}
	bc6h       = encoder{codec: bc6hCodec, channels: 3, floats: EncodeBC6H}
	bc6hSigned = encoder{codec: bc6hSignedCodec, channels: 3, floats: EncodeBC6HSigned, signed: true}
	bc7        = encoder{codec: bc7Codec, channels: 4, texels: EncodeBC7}

	bc4And5      = []encoder{bc4, bc4Signed, bc5, bc5Signed}
	bc1To5       = append([]encoder{bc1, bc2, bc3}, bc4And5...)
	everyEncoder = append([]encoder{bc7, bc6h, bc6hSigned}, bc1To5...)
)

// skipIfShort leaves a long sweep out of `make race`: it uses one goroutine, so it can show no race.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long sweep")
	}
}

// prepare returns src as the format sees it, and a function that encodes it.
func (e encoder) prepare(src []Texels) ([]Floats, func([]byte, Options)) {
	values := make([]Floats, len(src))
	for b := range src {
		values[b] = toFloats(&src[b])
		if !e.signed {
			continue
		}
		for i := range 64 {
			values[b][i/4][i%4] = min(float32(int(src[b][i/4][i%4])-127)/127, 1)
		}
	}
	if e.texels != nil {
		return values, func(dst []byte, o Options) { e.texels(dst, src, o) }
	}
	return values, func(dst []byte, o Options) { e.floats(dst, values, o) }
}

func (e encoder) roundTrip(src []Texels, o Options) (in, out []Floats) {
	in, encode := e.prepare(src)
	data := make([]byte, len(src)*e.size)
	encode(data, o)
	out = make([]Floats, len(src))
	for b := range out {
		e.decode(&out[b], data[b*e.size:])
	}
	return in, out
}

// squaredError is in steps of 1/255.
func squaredError(a, b *Floats, channels int) (sum float64) {
	for i := range a {
		for c := range channels {
			d := 255 * float64(a[i][c]-b[i][c])
			sum += d * d
		}
	}
	return sum
}

// randomBlocks draws each block from a few colours, close together or far apart
// and often clipped to 0 or 255.
func randomBlocks(count, colors int) []Texels {
	rng := rand.New(rand.NewPCG(1, uint64(colors)))
	blocks := make([]Texels, count)
	for b := range blocks {
		var palette Texels
		spread := 2 << rng.IntN(9)
		for c := range 4 {
			centre := rng.IntN(256)
			for i := range palette {
				palette[i][c] = uint8(min(max(centre+rng.IntN(spread)-spread/2, 0), 255))
			}
		}
		for i := range blocks[b] {
			blocks[b][i] = palette[rng.IntN(colors)]
		}
	}
	return blocks
}

func mixedBlocks() (blocks []Texels) {
	for _, colors := range []int{1, 2, 3, 5, 16} {
		blocks = append(blocks, randomBlocks(400, colors)...)
	}
	return blocks
}

// shuffledBlocks mixes blocks of every kind, half of them opaque.
func shuffledBlocks() []Texels {
	blocks := slices.Concat(mixedBlocks(), drawnBlocks(true)[:1000])
	rand.New(rand.NewPCG(3, 3)).Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
	for n := range 16 * len(blocks) {
		if n/16%2 == 0 {
			blocks[n/16][n%16][3] = 255
		}
	}
	return blocks
}
