package formats_test

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
)

// fuzzBlocks requires that any bytes decode, and that a texel alone is what it is in the whole block.
func fuzzBlocks(f *testing.F, from, to formats.Format) {
	random := rand.NewChaCha8([32]byte{byte(from)})
	for range 32 {
		block := make([]byte, 16)
		_, _ = random.Read(block) // it never fails
		f.Add(block)
	}
	f.Fuzz(func(t *testing.T, block []byte) {
		for format := from; format <= to; format++ {
			k := format.Block()
			im := formats.NewImage(format, k.Width, k.Height)
			copy(im.Data, block)
			whole, last := make([]formats.RGBA, k.Width*k.Height), make([]formats.RGBA, 1)
			errWhole := im.Decode(whole, im.Bounds())
			errLast := im.Decode(last, image.Rect(k.Width-1, k.Height-1, k.Width, k.Height))
			if errWhole != nil || errLast != nil || !slices.Equal(last, whole[len(whole)-1:]) {
				t.Errorf("%v: %v, %v, %v in %v", format, errWhole, errLast, last, whole)
			}
		}
	})
}

func FuzzBC(f *testing.F)    { fuzzBlocks(f, formats.BC1Typeless, formats.BC7SRGB) }
func FuzzETC(f *testing.F)   { fuzzBlocks(f, formats.ETC1, formats.EACRG11Snorm) }
func FuzzASTC(f *testing.F)  { fuzzBlocks(f, formats.ASTC4x4Unorm, formats.ASTC12x12SRGB) }
func FuzzUASTC(f *testing.F) { fuzzBlocks(f, formats.ETC1SUnorm, formats.UASTCSRGB) }

func FuzzASTCHDR(f *testing.F) { fuzzBlocks(f, formats.ASTC4x4Float, formats.ASTC12x12Float) }
func FuzzPVRTC(f *testing.F)   { fuzzBlocks(f, formats.PVRTC1Bits2Unorm, formats.PVRTC2Bits4SRGB) }
