package convert_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"sync"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/internal/arrival"
	"github.com/texelier/texelier/texture/mip"
)

const arrivingWidth, arrivingHeight = 1024, 512

// pictureOf is just large enough for its stages to overlap.
func pictureOf(t *testing.T, at func(x, y int) formats.RGBA8) *texture.Texture {
	im := formats.NewImage(formats.R8G8B8A8Unorm, arrivingWidth, arrivingHeight)
	for i := range arrivingWidth * arrivingHeight {
		*(*formats.RGBA8)(im.Data[4*i:]) = at(i%arrivingWidth, i/arrivingWidth)
	}
	picture, err := texture.FromImage(im)
	sample.Check(t, err)
	return picture
}

// halfArrived holds back the lower half of a picture until some of it has been converted, and then ends as told.
func halfArrived(t *testing.T, picture *texture.Texture, o *convert.Options, end error) *texture.Texture {
	begun := make(chan struct{})
	begin := sync.OnceFunc(func() { close(begun) })
	o.Progress = func(float64) { begin() }
	job := arrival.Start(t.Context(), func(_ context.Context, job *arrival.Job) error {
		job.Arrived(0, arrivingHeight/2)
		<-begun
		return end
	})
	arriving, err := job.Picture(picture)
	sample.Check(t, err)
	return arriving
}

func stripes(x, y int) formats.RGBA8 { return formats.RGBA8{uint8(x), uint8(x + y), uint8(y), 255} }

func TestAPictureThatIsArrivingConvertsAsAWholeOneDoes(t *testing.T) {
	topped := func(top, rest func(x, y int) formats.RGBA8) func(x, y int) formats.RGBA8 {
		return func(x, y int) formats.RGBA8 {
			if y < arrivingHeight/8 {
				return top(x, y)
			}
			return rest(x, y)
		}
	}
	flat := func(x, y int) formats.RGBA8 { return formats.RGBA8{uint8(124 + x%8), uint8(124 + y%8), 255, 255} }
	holes := func(x, y int) formats.RGBA8 { return formats.RGBA8{uint8(x), uint8(y), 0, uint8(x / 16 % 2 * 255)} }
	for name, c := range map[string]struct {
		at   func(x, y int) formats.RGBA8
		want mip.Purpose
	}{
		"the same throughout": {stripes, mip.Color},
		"normals at the top":  {topped(flat, stripes), mip.Color},
		"holes under the top": {topped(stripes, holes), mip.Cutout},
	} {
		picture := pictureOf(t, c.at)
		o := convert.Options{Format: formats.BC7Unorm, Quality: formats.Fast, Levels: convert.FullChain}
		want, err := convert.Convert(t.Context(), picture, o)
		sample.Check(t, err)
		arriving := halfArrived(t, picture, &o, nil)
		got, wait, err := convert.Start(t.Context(), arriving, o)
		sample.Check(t, err)
		if !bytes.Equal(sample.Stored(t, got.Texture), sample.Stored(t, want.Texture)) {
			t.Errorf("%s: the bytes differ", name)
		}
		sample.Check(t, wait())
		got.Texture, want.Texture = nil, nil
		if !reflect.DeepEqual(got, want) || got.Guess.Purpose != c.want {
			t.Errorf("%s: got %+v, want %+v and %v", name, got, want, c.want)
		}
	}
}

func TestChannelsThatOnlyMoveAreReorderedAsTheyAreRead(t *testing.T) {
	picture, r := pictureOf(t, stripes), rand.New(rand.NewPCG(1, 6))
	for _, levels := range []int{1, 2} {
		o := convert.Options{Format: formats.B8G8R8A8Unorm, Levels: levels}
		whole, err := convert.Convert(t.Context(), picture, o)
		sample.Check(t, err)
		started, wait, err := convert.Start(t.Context(), picture, o)
		sample.Check(t, err)
		want := sample.Stored(t, whole.Texture)
		if !bytes.Equal(sample.Stored(t, started.Texture), want) || started.Work != whole.Work {
			t.Errorf("%d levels: the bytes differ, or %+v is not %+v", levels, started.Work, whole.Work)
		}
		for range 20 {
			from, got := r.IntN(1<<20), make([]byte, r.IntN(1<<r.IntN(20)))
			sample.Check(t, started.Texture.ReadAt(texture.Subresource{}, got, int64(from)))
			if !bytes.Equal(got, want[from:][:len(got)]) {
				t.Fatalf("the %d bytes from %d differ", len(got), from)
			}
		}
		sample.Check(t, wait())
	}
}

func TestDamageInAPictureThatIsArrivingEndsItsConversion(t *testing.T) {
	picture := pictureOf(t, stripes)
	for _, purpose := range []mip.Purpose{mip.AutoPurpose, mip.Color} {
		o := convert.Options{Format: formats.BC7Unorm, Quality: formats.Fast, Levels: convert.FullChain}
		o.Purpose = purpose
		arriving := halfArrived(t, picture, &o, texture.ErrCorrupt)
		_, wait, err := convert.Start(t.Context(), arriving, o)
		if err == nil {
			err = wait()
		}
		if !errors.Is(err, texture.ErrCorrupt) {
			t.Errorf("purpose %v: %v", purpose, err)
		}
	}
}
