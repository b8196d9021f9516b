package render

import (
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// hardwareContext takes the paths of a graphics card, whatever the driver.
func hardwareContext(t *testing.T) *Context {
	c := ownContext(t, Options{})
	c.caps.software = false
	return c
}

func TestMultisampledTexturesAreSwizzledWithoutAParameter(t *testing.T) {
	c := gpu(t)
	for f, holds := range map[formats.Format]func(formats.RGBA) bool{
		formats.B8G8R8X8Unorm: func(v formats.RGBA) bool { return v[3] == 1 },
		formats.L8:            func(v formats.RGBA) bool { return v[1] == v[0] && v[2] == v[0] && v[3] == 1 },
		formats.A8Unorm:       func(v formats.RGBA) bool { return v[0] == 0 },
	} {
		spec := flatSpec(f, image.Pt(16, 16))
		spec.Samples, spec.ColorTarget = 4, true
		r := created(t, c, spec)
		bounds := spec.Extent(0).Bounds()
		texels := must(c.Fetch(r, texture.Surface{}, bounds))
		check(t, r.DrawScene(0, 1))
		for _, texel := range append(texels, must(c.Fetch(r, texture.Surface{}, bounds))...) {
			if !holds(texel) {
				t.Fatalf("%v reads as %v", f, texel)
			}
		}
		var swizzle [4]int32
		err := r.withBound(func() error {
			gl.GetTexParameteriv(r.target, gl.TEXTURE_SWIZZLE_RGBA, &swizzle[0])
			return nil
		})
		if err == nil && swizzle != glChannels { // below OpenGL 4.3, even the question is an error
			t.Errorf("%v has had its swizzle set to %x", f, swizzle)
		}
	}
}

func TestConvertedTexturesKeepToTheBudgetOnHardware(t *testing.T) {
	c := hardwareContext(t)
	c.caps.cpuDecode = true
	texture.SetMemoryBudget(4 << 20)
	defer texture.SetMemoryBudget(0)
	created(t, c, flatSpec(formats.BC6HUfloat, image.Pt(256, 256)))
	_, err := c.Create(flatSpec(formats.BC6HUfloat, image.Pt(1024, 1024))) // 1 MiB, and 16 as floats
	if !errors.Is(err, device.ErrGPUMemory) || !strings.Contains(err.Error(), "17 MiB") {
		t.Errorf("it gives %v", err)
	}
}

func TestALevelOfTwoGiBIsNeverPassedAsANegativeSize(t *testing.T) {
	c := hardwareContext(t)
	spec := flatSpec(formats.BC5Unorm, image.Pt(4096, 4096))
	spec.Layers = 128
	c.caps.extensions[extStorage] = false
	if _, err := c.Create(spec); !errors.Is(err, device.ErrGPULimit) {
		t.Errorf("without %s it gives %v", extStorage, err)
	}
	spec.Layers--
	blocks, _ := nativeStorage(spec.Format)
	under := resource{spec: spec, storage: blocks, target: gl.TEXTURE_2D_ARRAY}
	if under.tooLargeForImages() {
		t.Error("127 layers of 16 MiB count as too large")
	}
}

func TestAFormatThatTheDriverRefusesIsDecodedInstead(t *testing.T) {
	c := hardwareContext(t)
	const f = formats.BC4Unorm
	listed := storages[f]
	defer func() { storages[f] = listed }()
	storages[f] = storage{internal: 0xDEAD}

	tex := must(texture.New(flatSpec(f, image.Pt(4, 4)).Desc))
	must(tex.Edit(texture.Surface{})).Data[0] = 200 // the first end point, which every index picks
	source := view.Source{Texture: tex}
	screen := image.Rect(0, 0, 4, 4)
	viewer := newViewer(t, c)
	out := drawWhole(t, viewer, screen.Max, frameOf(source, tex, view.Quad{Rect: view.Rect{W: 4, H: 4}, Clip: screen}))
	if got := out.RGBAAt(1, 1); got != (color.RGBA{200, 200, 200, 255}) {
		t.Errorf("it shows %v", got)
	}
	if h := viewer.Describe(source); h.Held == f {
		t.Errorf("it claims to hold %v", h.Held)
	}
}

func TestSharedMemoryIsNoBudget(t *testing.T) {
	const mib = 1 << 20
	for _, card := range []struct{ dedicated, total, want int64 }{
		{512 * mib, 512 * mib, 0},
		{512 * mib, 8704 * mib, 8704 * mib},
		{8192 * mib, 8192 * mib, 8192 * mib},
		{8192 * mib, 0, 8192 * mib},
	} {
		if got := videoMemory(card.dedicated, card.total); got != card.want {
			t.Errorf("%+v gives %d", card, got)
		}
	}
}

func TestBandsCoverOnceAndKeepTheirBound(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 0))
	for range 300 {
		whole := image.Rect(0, 0, 1+random.IntN(40), 1+random.IntN(40)).Add(image.Pt(random.IntN(9), random.IntN(9)))
		most := 1 + random.IntN(200)
		pieces := bands(whole, most)
		covered := 0
		for i, piece := range pieces {
			covered += piece.Dx() * piece.Dy()
			if !piece.In(whole) || piece.Dx()*piece.Dy() > most {
				t.Fatalf("%v of %v, for %d pixels", piece, whole, most)
			}
			for _, earlier := range pieces[:i] {
				if piece.Overlaps(earlier) {
					t.Fatalf("%v overlaps %v", piece, earlier)
				}
			}
		}
		if covered != whole.Dx()*whole.Dy() {
			t.Fatalf("%d pixels of %v are drawn", covered, whole)
		}
	}
}

func TestACloudInBandsIsTheSamePicture(t *testing.T) {
	s := newSpaceView(t, noiseTexture(desc(texture.KindVolume, formats.R8G8B8A8Unorm, 16, 16, 16, 1)), view.Cloud)
	whole, _ := s.draw()
	c := hardwareContext(t)
	c.SimulateReset() // after which its bands are narrower
	restore(t, c)
	s.viewer = newViewer(t, c)
	if banded, _ := s.draw(); string(banded.Pix) != string(whole.Pix) {
		t.Error("the pictures differ")
	}
}
