package render

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// shapes returns a small texture of each kind that OpenGL holds in its own way.
func shapes(f formats.Format) []texture.Desc {
	return []texture.Desc{
		desc(texture.Kind1D, f, 19, 1, 1, 2),
		desc(texture.Kind2D, f, 21, 10, 1, 1),
		desc(texture.Kind2D, f, 12, 8, 1, 3),
		desc(texture.KindCube, f, 12, 12, 1, 1),
		desc(texture.KindCube, f, 8, 8, 1, 2),
		desc(texture.KindVolume, f, 8, 12, 5, 1),
	}
}

// tolerance is how far a GPU may be from the exact value.
func tolerance(f formats.Format) float64 {
	hasNarrowField := slices.ContainsFunc(f.Fields(), func(field formats.Field) bool { return field.Bits < 8 })
	switch {
	case f.Class() == formats.Compressed && f.Number() == formats.SNorm:
		return 0.024
	case f.Class() == formats.Compressed && f.Number() == formats.UNorm:
		return 0.012
	case f == formats.B2G3R3Unorm: // may be held at other widths
		return 0.02
	case hasNarrowField && f.FitsRGBA8():
		return 0.003
	}
	return 1e-4
}

func compareSurface(t *testing.T, c *Context, r device.Resource, tex *texture.Texture, s texture.Surface) {
	t.Helper()
	d := tex.Desc()
	bounds := d.Extent(s.Level).Bounds()
	got, err := c.Fetch(r, s, bounds)
	check(t, err)
	want := make([]formats.RGBA, len(got))
	check(t, tex.Decode(want, s, bounds))
	for i := range want {
		for ch := range want[i] {
			stencil := d.Format.Class() == formats.Depth && ch == int(formats.Green) // a shader reads only depth
			if !stencil && !near(got[i][ch], want[i][ch], tolerance(d.Format)) {
				t.Fatalf("%+v texel %d: the GPU reads %v, the CPU %v", s, i, got[i], want[i])
			}
		}
	}
}

// The driver's decoders and ours check each other, in every format and shape.
func TestEverySurfaceReadsBack(t *testing.T) {
	onBothPaths(t, func(t *testing.T, c *Context) {
		for _, f := range formats.All() {
			if !f.CanDecode() || c.caps.cpuDecode && f.Class() != formats.Compressed {
				continue
			}
			for _, d := range shapes(f) {
				t.Run(fmt.Sprintf("%v/%v-%d", f, d.Kind, d.Layers), func(t *testing.T) {
					tex := noiseTexture(d)
					r := uploaded(t, c, tex)
					for s := range d.Surfaces() {
						compareSurface(t, c, r, tex, s)
						if got, want := must(r.Read(s)), must(tex.Image(s)); !bytes.Equal(got.Data, want.Data) {
							t.Fatalf("%+v: Read gives other bytes than were written", s)
						}
					}
				})
			}
		}
	})
}

func TestFloatDepthIsNotClamped(t *testing.T) {
	c := gpu(t)
	for _, f := range []formats.Format{formats.D32Float, formats.D32FloatS8X24Uint} {
		im := formats.NewImage(f, 1, 1)
		binary.LittleEndian.PutUint32(im.Data, math.Float32bits(194.25))
		tex := must(texture.FromImage(im))
		whole := must(c.Fetch(uploaded(t, c, tex), texture.Surface{}, im.Bounds()))
		staged := must(c.fetchStaged(tex, texture.Surface{}, im.Bounds()))
		if whole[0][formats.Red] != 194.25 || staged[0][formats.Red] != 194.25 {
			t.Errorf("%v reads %v, and in chunks %v", f, whole, staged)
		}
	}
}

// A PVRTC texel depends on words that are far from it in the file, and across the edge of a chunk.
func TestPVRTCIsUploadedInChunksAsItDecodesWhole(t *testing.T) {
	tex := noiseTexture(desc(texture.Kind2D, formats.PVRTC1Bits2Unorm, 2*chunkEdge, 16, 1, 1))
	band := image.Rect(0, 5, 2*chunkEdge, 11)
	got := must(gpu(t).fetchStaged(tex, texture.Surface{}, band))
	want := make([]formats.RGBA, len(got))
	check(t, tex.Decode(want, texture.Surface{}, band))
	for i := range want {
		for ch := range want[i] {
			if !near(got[i][ch], want[i][ch], 1e-6) {
				t.Fatalf("texel %d: the GPU reads %v, the CPU %v", i, got[i], want[i])
			}
		}
	}
}

func TestFacesSlicesAndLayersKeepTheirPlaces(t *testing.T) {
	c := gpu(t)
	colour := func(s texture.Surface) formats.RGBA8 {
		return formats.RGBA8{uint8(s.Level), uint8(s.Face), uint8(s.Slice), uint8(s.Layer)}
	}
	for _, d := range shapes(formats.R8G8B8A8Uint) {
		r := uploaded(t, c, solid(d, colour))
		for s := range d.Surfaces() {
			want := formats.RGBA{float32(s.Level), float32(s.Face), float32(s.Slice), float32(s.Layer)}
			for _, got := range must(c.Fetch(r, s, d.Extent(s.Level).Bounds())) {
				if got != want {
					t.Fatalf("%v %+v holds %v", d.Kind, s, got)
				}
			}
		}
	}
}

func TestConversionIsNoted(t *testing.T) {
	c := gpu(t)
	for _, test := range []struct {
		c         *Context
		f         formats.Format
		converted bool
	}{
		{c, formats.B8G8R8A8Unorm, false},
		{c, formats.L8A8, false},
		{c, formats.BC5Unorm, false},
		{c, formats.YUY2, true},
		{c, formats.U5V5L6, true},
		{fallbackContext, formats.BC5Unorm, true},
	} {
		notes := created(t, test.c, device.Spec{Desc: desc(texture.Kind2D, test.f, 8, 8, 1, 1)}).Notes()
		if said := strings.Contains(strings.Join(notes, " "), "converted"); said != test.converted {
			t.Errorf("%v: notes are %q", test.f, notes)
		}
	}
}

func TestPartialWriteLeavesZerosAround(t *testing.T) {
	onBothPaths(t, func(t *testing.T, c *Context) {
		r := created(t, c, device.Spec{Desc: desc(texture.Kind2D, formats.BC4Unorm, 8, 8, 1, 1)})
		white := formats.NewImage(formats.BC4Unorm, 4, 4)
		white.Data[0] = 255 // the first end point, which every index picks
		check(t, r.Write(texture.Surface{}, image.Pt(4, 4), white))
		for i, texel := range must(c.Fetch(r, texture.Surface{}, image.Rect(0, 0, 8, 8))) {
			var want float32
			if i%8 >= 4 && i/8 >= 4 {
				want = 1
			}
			if texel[0] != want {
				t.Fatalf("texel %d is %v", i, texel)
			}
		}
		if r.Write(texture.Surface{}, image.Pt(2, 0), white) == nil {
			t.Error("a write across blocks was taken")
		}
	})
}

func TestGeneratedMipsFollowTheFilter(t *testing.T) {
	c := gpu(t)
	for filter, want := range map[device.Filter][]float32{device.FilterLinear: {0.5}, device.FilterPoint: {0, 1}} {
		d := desc(texture.KindCube, formats.R8Unorm, 2, 2, 1, 1)
		r := created(t, c, device.Spec{Desc: d})
		top := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeY}}
		checker := formats.Image{Format: d.Format, Width: 2, Height: 2, Pitch: 2, Data: []byte{255, 0, 0, 255}}
		check(t, r.Write(top, image.Point{}, checker))
		check(t, r.GenerateMips(filter))
		top.Level = 1
		got := must(c.Fetch(r, top, image.Rect(0, 0, 1, 1)))[0][0]
		if !slices.ContainsFunc(want, func(v float32) bool { return near(got, v, 0.005) }) {
			t.Errorf("filter %d gives %v, want one of %v", filter, got, want)
		}
	}
}

func distinct(texels []formats.RGBA) int {
	seen := map[formats.RGBA]bool{}
	for _, texel := range texels {
		seen[texel] = true
	}
	return len(seen)
}

func TestSceneMovesInEveryKindOfTarget(t *testing.T) {
	c := gpu(t)
	for _, f := range []formats.Format{
		formats.B8G8R8A8Unorm, formats.R8G8B8A8SRGB, formats.R16G16B16A16Float,
		formats.R32Uint, formats.R16G16Sint, formats.R8G8Snorm,
		formats.S8D24, formats.D24UnormS8Uint, formats.S1D15, formats.R32Typeless,
	} {
		depth := f.Class() == formats.Depth || f.Typeless()
		d := desc(texture.KindCube, f, 48, 48, 1, 1)
		r := created(t, c, device.Spec{Desc: d, ColorTarget: !depth, DepthTarget: depth})
		s := texture.Surface{Subresource: texture.Subresource{Face: texture.PositiveZ, Level: 1}}
		bounds := d.Extent(s.Level).Bounds()
		check(t, r.DrawScene(0, 2))
		before := must(c.Fetch(r, s, bounds))
		check(t, r.DrawScene(1, 2))
		if after := must(c.Fetch(r, s, bounds)); distinct(before) < 8 || slices.Equal(before, after) {
			t.Errorf("%v: %d values, and it moved: %t", f, distinct(before), !slices.Equal(before, after))
		}
	}
}

func TestVolumesAndVideoFormatsCanBeDrawnInto(t *testing.T) {
	c := gpu(t)
	for _, d := range []texture.Desc{
		desc(texture.KindVolume, formats.R8G8B8A8Unorm, 48, 48, 4, 1),
		desc(texture.Kind2D, formats.AYUV, 48, 48, 1, 1),
		desc(texture.Kind2D, formats.NV12, 48, 48, 1, 1),
	} {
		r := created(t, c, device.Spec{Desc: d, ColorTarget: true})
		check(t, r.DrawScene(0, 1))
		last := texture.Surface{Slice: d.Depth - 1}
		if drawn := must(c.Fetch(r, last, d.Extent(0).Bounds())); distinct(drawn) < 8 {
			t.Errorf("%v has %d values", d, distinct(drawn))
		}
	}
}

func TestResolveIsTheMeanOfTheSamples(t *testing.T) {
	c := gpu(t)
	for layers := 1; layers <= 2; layers++ {
		d := desc(texture.Kind2D, formats.R8G8B8A8Unorm, 32, 32, 1, layers)
		d.Levels = 1
		r := created(t, c, device.Spec{Desc: d, Samples: 4, ColorTarget: true})
		check(t, r.DrawScene(0, 1))
		s := texture.Surface{Subresource: texture.Subresource{Layer: layers - 1}}
		bounds := d.Extent(0).Bounds()
		resolved := must(c.Fetch(r, s, bounds))
		mean := make([]float32, len(resolved))
		for sample := 1; sample <= r.samples; sample++ {
			texels := must(c.fetchSample(r, s, bounds, sample))
			if slices.Equal(texels, resolved) {
				t.Errorf("sample %d equals the resolve: edges are not antialiased", sample)
			}
			for i, texel := range texels {
				mean[i] += texel[0] / float32(r.samples)
			}
		}
		for i := range mean {
			if !near(resolved[i][0], mean[i], 1e-4) {
				t.Fatalf("texel %d resolves to %v, but its samples' mean is %v", i, resolved[i][0], mean[i])
			}
		}
	}
}

func TestTooManySamplesAreNoted(t *testing.T) {
	c := gpu(t)
	spec := flatSpec(formats.R8G8B8A8Unorm, image.Pt(8, 8))
	spec.Samples = 2 * c.Limits().MaxSamples
	spec.ColorTarget = true
	notes := created(t, c, spec).Notes()
	if len(notes) != 1 || !strings.Contains(notes[0], fmt.Sprint("uses ", c.Limits().MaxSamples)) {
		t.Errorf("notes are %q", notes)
	}
}

func TestLimitsAndMemory(t *testing.T) {
	c := gpu(t)
	arrayOfVolumes := desc(texture.KindVolume, formats.R8Unorm, 4, 4, 4, 2)
	if _, err := c.Create(device.Spec{Desc: arrayOfVolumes}); !errors.Is(err, device.ErrGPULimit) {
		t.Errorf("an array of volumes gives %v", err)
	}
	if !c.caps.software {
		return
	}
	texture.SetMemoryBudget(1 << 20)
	defer texture.SetMemoryBudget(0)
	if _, err := c.Create(flatSpec(formats.R8G8B8A8Unorm, image.Pt(1024, 1024))); !errors.Is(err, device.ErrGPUMemory) {
		t.Errorf("a texture past the budget gives %v", err)
	}
}

func TestReleasedResourceFails(t *testing.T) {
	c := gpu(t)
	r := created(t, c, flatSpec(formats.R8Unorm, image.Pt(4, 4)))
	r.Release()
	_, fetchErr := c.Fetch(r, texture.Surface{}, image.Rect(0, 0, 1, 1))
	_, readErr := r.Read(texture.Surface{})
	if !errors.Is(fetchErr, ErrClosed) || !errors.Is(readErr, ErrClosed) {
		t.Errorf("Fetch gives %v and Read %v", fetchErr, readErr)
	}
}

func appendTo(all *[]formats.RGBA) func([]formats.RGBA) error {
	return func(run []formats.RGBA) error {
		*all = append(*all, run...)
		return nil
	}
}

// One that the GPU cannot hold whole goes through it in pieces, with the same result.
func TestStreamMatchesTheCPU(t *testing.T) {
	c := gpu(t)
	for _, d := range []texture.Desc{
		desc(texture.KindCube, formats.R16G16Unorm, 9, 9, 1, 1),
		desc(texture.KindVolume, formats.BC7Unorm, 1030, 6, 2, 2),
	} {
		var got, want []formats.RGBA
		tex := noiseTexture(d)
		check(t, c.Stream(t.Context(), tex, appendTo(&got)))
		check(t, tex.Stream(t.Context(), appendTo(&want)))
		sameRedAndGreen := func(a, b formats.RGBA) bool { return near(a[0], b[0], 1e-4) && near(a[1], b[1], 1e-4) }
		if !slices.EqualFunc(got, want, sameRedAndGreen) {
			t.Errorf("%v: %d texels from the GPU differ from the CPU's %d", d.Format, len(got), len(want))
		}
	}
}
