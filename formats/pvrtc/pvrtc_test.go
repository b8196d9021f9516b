package pvrtc

import (
	"image"
	"math/rand/v2"
	"testing"
)

// The example is the specification's, in a surface of 16x4 words.
func TestWordsOfAnOblongSurfaceLieInSquares(t *testing.T) {
	if got := mortonIndex(13, 2, 4); got != 54 {
		t.Errorf("word 13, 2 is at %d", got)
	}
}

func TestPaddingWordsGiveNoColour(t *testing.T) {
	const red = 0xfc00fc00 << 32
	s := Surface{Width: 4, Height: 4, Pitch: 2 * wordBytes, Data: make([]byte, 4*wordBytes)}
	for i := range wordBytes {
		s.Data[i] = byte(uint64(red) >> (8 * i))
	}
	texels := make([]Texel, 16)
	s.Decode(texels, image.Rect(0, 0, 4, 4))
	for i, texel := range texels {
		if texel != (Texel{255, 0, 0, 255}) {
			t.Fatalf("texel %d is %v", i, texel)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	const side = 512
	s := Surface{Width: side, Height: side, Pitch: side / 4 * wordBytes, Data: make([]byte, side*side/2)}
	_, _ = rand.NewChaCha8([32]byte{}).Read(s.Data) // it never fails
	texels := make([]Texel, side*side)
	b.SetBytes(4 * side * side)
	for b.Loop() {
		s.Decode(texels, image.Rect(0, 0, side, side))
	}
}
