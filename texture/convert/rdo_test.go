package convert_test

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// grainy is a ramp with grain, and a hole in one texel of 61.
func grainy(t *testing.T, d texture.Desc) *texture.Texture {
	t.Helper()
	random := rand.New(rand.NewPCG(5, 6))
	return sample.Draw(t, d, func(s texture.Surface, x, y int) formats.RGBA {
		grain := random.IntN(12)
		return sample.Byte(40+x/4+grain, 60+y/4+grain, 90+10*int(s.Face)+grain, 255*min((x+7*y)%61, 1))
	})
}

func TestRDOGivesTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for f, source := range map[formats.Format]*texture.Texture{
		formats.BC1Unorm: grainy(t, sample.Flat(formats.R8G8B8A8Unorm, 501, 603)), // three strips, the last one odd
		formats.BC5Unorm: grainy(t, sample.Cube(formats.R16G16B16A16Unorm, 70, 1)),
	} {
		o := convert.Options{Format: f, Levels: convert.FullChain, Quality: formats.Fast, RDO: 60}
		o.Purpose = mip.Data
		runtime.GOMAXPROCS(1)
		made := converted(t, source, o)
		runtime.GOMAXPROCS(7)
		if !bytes.Equal(sample.Stored(t, made), sample.Stored(t, converted(t, source, o))) {
			t.Errorf("%v differs", f)
		}
		o.RDO = 0
		plain := sample.Texels(t, converted(t, source, o))
		for i, texel := range sample.Texels(t, made) { // so every strip of every level is there, and in its place
			if miss := texel[formats.Green] - plain[i][formats.Green]; max(miss, -miss) > 0.12 {
				t.Fatalf("%v: texel %d is %v, and without RDO %v", f, i, texel, plain[i])
			}
		}
	}
}

func TestRDOAloneKeepsHolesAndLabels(t *testing.T) {
	source := grainy(t, sample.Flat(formats.BC1SRGB, 64, 64))
	source.Meta.Swizzle, source.Meta.Flip = "bgra", texture.FlipY
	for _, purpose := range mip.Purposes() {
		o := convert.Options{RDO: 100, Settings: mip.Settings{Purpose: purpose}}
		made := converted(t, source, o)
		if bytes.Equal(sample.Stored(t, made), sample.Stored(t, source)) {
			t.Errorf("as %v the blocks are copied", purpose)
		}
		if made.Desc() != source.Desc() || !made.Meta.SameFacts(source.Meta) {
			t.Errorf("as %v it becomes %+v with %+v", purpose, made.Desc(), made.Meta)
		}
		before := sample.Texels(t, source)
		for i, texel := range sample.Texels(t, made) {
			miss := texel[formats.Red] - before[i][formats.Red]
			if texel[formats.Alpha] != before[i][formats.Alpha] || max(miss, -miss) > 0.1 {
				t.Fatalf("as %v texel %d goes from %v to %v", purpose, i, before[i], texel)
			}
		}
		o.KeepBlocks = true
		if !bytes.Equal(sample.Stored(t, converted(t, source, o)), sample.Stored(t, source)) {
			t.Errorf("as %v the blocks that are to be kept change", purpose)
		}
	}
}
