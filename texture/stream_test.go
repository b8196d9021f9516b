package texture_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func TestStreamEmitsEveryTexelInOrderAndReadsItOnce(t *testing.T) {
	for _, d := range []texture.Desc{
		cubes(formats.B5G6R5Unorm, 5, 2, 3),
		volume(formats.BC3Unorm, 9, 6, 5, 4),
		// These take more than one band.
		flat(formats.L8, 1001, 531, 2),
		flat(formats.BC1Unorm, 1001, 531, 1),
		flat(formats.NV12, 1001, 531, 1),
	} {
		tex, source := noisy(d)
		var want []formats.RGBA
		for s := range d.Surfaces() {
			want = append(want, ok(source.values(d, s, d.Extent(s.Level).Bounds()))...)
		}
		err := tex.Stream(t.Context(), func(run []formats.RGBA) error {
			if len(run) > len(want) || !slices.Equal(run, want[:len(run)]) {
				return errors.New("wrong values")
			}
			want = want[len(run):]
			return nil
		})
		if err != nil || len(want) != 0 || source.read.Load() != d.Bytes() {
			t.Errorf("%v: %v, with %d texels to go and %d of %d bytes read",
				d.Format, err, len(want), source.read.Load(), d.Bytes())
		}
	}
}

func TestStreamStopsAtTheFirstFailure(t *testing.T) {
	for name, c := range map[string]struct {
		fail func(*noise, context.CancelFunc) error
		want error
	}{
		"emit": {func(*noise, context.CancelFunc) error { return errBroken }, errBroken},
		"source": {func(n *noise, _ context.CancelFunc) error {
			n.err = errBroken
			return nil
		}, errBroken},
		"context": {func(_ *noise, cancel context.CancelFunc) error {
			cancel()
			return nil
		}, context.Canceled},
	} {
		tex, source := noisy(cubes(formats.L8, 4, 1, 1))
		ctx, cancel := context.WithCancel(t.Context())
		runs := 0
		err := tex.Stream(ctx, func([]formats.RGBA) error {
			runs++
			return c.fail(source, cancel)
		})
		cancel()
		if !errors.Is(err, c.want) || runs != 1 {
			t.Errorf("%s: %v after %d runs", name, err, runs)
		}
	}
}

func ExampleTexture_Edit() {
	tex, err := texture.New(texture.Desc{
		Kind: texture.KindCube, Width: 4, Height: 4, Depth: 1, Layers: 1, Levels: 3, Format: formats.B8G8R8A8Unorm,
	})
	if err != nil {
		panic(err)
	}
	smallestTop := texture.Subresource{Face: texture.PositiveY, Level: 2}
	im, err := tex.Edit(texture.Surface{Subresource: smallestTop})
	if err != nil {
		panic(err)
	}
	if err := im.Encode([]formats.RGBA{{1, 0.5, 0, 1}}, image.Rect(0, 0, 1, 1), formats.Options{}); err != nil {
		panic(err)
	}
	stored, err := tex.Bytes(smallestTop)
	if err != nil {
		panic(err)
	}
	fmt.Printf("% x, of %d bytes in all\n", stored, tex.Desc().Bytes())
	// Output: 00 80 ff ff, of 504 bytes in all
}
