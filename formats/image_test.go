package formats_test

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
)

// everyWay returns the errors of both decoders and both encoders.
func everyWay(im formats.Image, r image.Rectangle, texels int) []error {
	wide, narrow := make([]formats.RGBA, texels), make([]formats.RGBA8, texels)
	return []error{
		im.Decode(wide, r), im.DecodeRGBA8(narrow, r),
		im.Encode(wide, r, formats.Options{}), im.EncodeRGBA8(narrow, r, formats.Options{}),
	}
}

func TestBadRegionsAreErrors(t *testing.T) {
	for _, f := range formats.All() {
		im := formats.NewImage(f, 8, 8)
		for _, r := range []image.Rectangle{
			{},
			image.Rect(-4, 0, 4, 4),
			image.Rect(0, 0, 9, 4),
			image.Rect(0, 8, 8, 12),
			{Min: image.Pt(8, 8)}, // inside out
		} {
			if errs := everyWay(im, r, 64); slices.Contains(errs, nil) {
				t.Errorf("%v, region %v: %v", f, r, errs)
			}
		}
		if errs := everyWay(im, im.Bounds(), 63); slices.Contains(errs, nil) {
			t.Errorf("%v, a texel too few: %v", f, errs)
		}
	}
}

func TestBadImagesAreErrors(t *testing.T) {
	for name, spoil := range map[string]func(*formats.Image){
		"short pitch":    func(im *formats.Image) { im.Pitch-- },
		"negative pitch": func(im *formats.Image) { im.Pitch = -im.Pitch },
		"huge pitch":     func(im *formats.Image) { im.Pitch = math.MaxInt },
		"short data":     func(im *formats.Image) { im.Data = im.Data[1:] },
		"no data":        func(im *formats.Image) { im.Data = nil },
		"no width":       func(im *formats.Image) { im.Width = 0 },
		"huge width":     func(im *formats.Image) { im.Width, im.Pitch = math.MaxInt/2+1, 0 },
		"huge height":    func(im *formats.Image) { im.Height = math.MaxInt },
	} {
		t.Run(name, func(t *testing.T) {
			for _, f := range formats.All() {
				good := formats.NewImage(f, 24, 24)
				im := good
				spoil(&im)
				errs := append(everyWay(im, good.Bounds(), 24*24), im.Check(), good.CopyFrom(im), im.CopyFrom(good))
				if slices.Contains(errs, nil) {
					t.Fatalf("%v: %v", f, errs)
				}
			}
		})
	}
}

func TestNoFormatIsUnsupported(t *testing.T) {
	for _, f := range []formats.Format{formats.Unknown, 1 << 40, 1 << 63, math.MaxUint64} {
		im := formats.NewImage(f, 1, 1)
		for _, err := range everyWay(im, im.Bounds(), 1) {
			if f.Valid() || !errors.Is(err, formats.ErrUnsupported) {
				t.Errorf("format %#x is %v and gave %v", uint64(f), f, err)
			}
		}
	}
}

func TestEncodeTakesWholeBlocksUpToTheEdge(t *testing.T) {
	for _, c := range []struct {
		format formats.Format
		region image.Rectangle
		ok     bool
	}{
		{formats.BC1Unorm, image.Rect(4, 4, 7, 7), true},
		{formats.BC1Unorm, image.Rect(0, 0, 3, 4), false},
		{formats.BC1Unorm, image.Rect(0, 1, 4, 4), false},
		{formats.YUY2, image.Rect(2, 1, 4, 2), true},
		{formats.YUY2, image.Rect(1, 0, 4, 1), false},
		{formats.NV12, image.Rect(2, 2, 7, 4), true},
		{formats.NV12, image.Rect(2, 1, 4, 2), false},
	} {
		err := formats.NewImage(c.format, 7, 7).Encode(make([]formats.RGBA, 49), c.region, formats.Options{})
		if (err == nil) != c.ok {
			t.Errorf("%v, region %v: %v", c.format, c.region, err)
		}
	}
}

func ExampleImage_Encode() {
	format, err := formats.Parse("D3DFMT_R5G6B5")
	if err != nil {
		panic(err)
	}
	im := formats.NewImage(format, 2, 1)
	redAndBlue := []formats.RGBA{{1, 0, 0, 1}, {0, 0, 1, 1}}
	if err := im.Encode(redAndBlue, im.Bounds(), formats.Options{}); err != nil {
		panic(err)
	}
	fmt.Printf("%v: % x\n", format, im.Data)
	// Output: B5G6R5_UNORM: 00 f8 1f 00
}
