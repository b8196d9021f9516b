package convert_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

func TestADeferredResultHasTheSameBytesInAnyPiece(t *testing.T) {
	sources := []formats.Format{
		formats.BC1Unorm, formats.BC4Unorm, formats.BC5Snorm, formats.BC7Unorm,
		formats.B8G8R8A8Unorm, formats.B5G6R5Unorm, formats.R16G16B16A16Unorm,
	}
	targets := []formats.Format{formats.L8, formats.R8G8B8Unorm, formats.R8G8B8A8Unorm, formats.L16A16}
	random := rand.New(rand.NewPCG(1, 2))
	for _, from := range sources {
		for _, to := range targets {
			source := sample.Noise(t, sample.Flat(from, 1001, 70), random)
			source.Meta.Flip = []texture.Flip{0, 0, texture.FlipX, texture.FlipY}[random.IntN(4)]
			o := convert.Options{Format: to, Upright: true}
			want := sample.Stored(t, converted(t, source, o))
			o.Deferred = true
			deferred := converted(t, source, o)
			cut := random.IntN(len(want))
			got := bytes.Repeat([]byte{0x5a}, len(want))
			err := errors.Join(
				deferred.ReadAt(texture.Subresource{}, got[:cut], 0),
				deferred.ReadAt(texture.Subresource{}, got[cut:], int64(cut)),
			)
			if err != nil || !bytes.Equal(got, want) {
				t.Errorf("%v to %v, cut at %d, differs: %v", from, to, cut, err)
			}
			got = bytes.Repeat([]byte{0x5a}, len(want))
			if err := deferred.ReadAt(texture.Subresource{}, got, 0); err != nil || !bytes.Equal(got, want) {
				t.Errorf("%v to %v differs: %v", from, to, err)
			}
		}
	}
}

func TestADeferredResultHoldsNothingAndEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := convert.Options{Format: formats.R8G8B8A8Unorm, Deferred: true}
	made, err := convert.Convert(ctx, sample.Solid(t, sample.Flat(formats.BC1Unorm, 8, 8), formats.RGBA{}), o)
	cancel()
	sample.Check(t, err)
	if _, err := made.Texture.Bytes(texture.Subresource{}); !errors.Is(err, context.Canceled) {
		t.Errorf("reading gives %v", err)
	}
}
