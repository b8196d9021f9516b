package texture_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func flat(f formats.Format, width, height, levels int) texture.Desc {
	return texture.Desc{Width: width, Height: height, Depth: 1, Layers: 1, Levels: levels, Format: f}
}

func cubes(f formats.Format, side, layers, levels int) texture.Desc {
	d := flat(f, side, side, levels)
	d.Kind, d.Layers = texture.KindCube, layers
	return d
}

func volume(f formats.Format, width, height, depth, levels int) texture.Desc {
	d := flat(f, width, height, levels)
	d.Kind, d.Depth = texture.KindVolume, depth
	return d
}

func surface(layer int, face texture.Face, level, slice int) texture.Surface {
	return texture.Surface{Subresource: texture.Subresource{Layer: layer, Face: face, Level: level}, Slice: slice}
}

func TestEachDimensionHalvesOnItsOwn(t *testing.T) {
	d := volume(formats.L8, 21, 3, 6, 1)
	var got []string
	for level := range d.FullChain() {
		got = append(got, d.Extent(level).String())
	}
	if want := []string{"21x3x6", "10x1x3", "5x1", "2x1", "1x1"}; !slices.Equal(got, want) {
		t.Errorf("the chain is %v, want %v", got, want)
	}
	if got := texture.FullChain(1, 2, 256); got != 9 {
		t.Errorf("256 slices allow %d levels, want 9", got)
	}
}

func TestDescBytes(t *testing.T) {
	largest := volume(formats.R32G32B32A32Float, texture.MaxSide, texture.MaxSide, texture.MaxSlices, 1)
	largest.Layers = texture.MaxLayers
	for d, want := range map[texture.Desc]int64{
		flat(formats.B8G8R8A8Unorm, 256, 256, 9): 349524,
		flat(formats.B8G8R8Unorm, 5, 3, 3):       45 + 6 + 3,
		flat(formats.BC1Unorm, 10, 6, 4):         48 + 16 + 8 + 8,
		flat(formats.NV12, 4, 4, 1):              24,
		cubes(formats.BC3Unorm, 8, 2, 2):         12 * (64 + 16),
		volume(formats.L16, 4, 4, 4, 3):          128 + 16 + 2,
		largest:                                  1 << 56,
	} {
		if got, err := d.Bytes(), d.Check(); got != want || err != nil {
			t.Errorf("%+v takes %d bytes (%v), want %d", d, got, err, want)
		}
	}
}

func TestOrderIsLayerFaceLevelSlice(t *testing.T) {
	d := cubes(formats.L8, 4, 2, 3)
	var want []texture.Subresource
	for layer := range 2 {
		for face := range texture.NegativeZ + 1 {
			for level := range 3 {
				want = append(want, texture.Subresource{Layer: layer, Face: face, Level: level})
			}
		}
	}
	if got := slices.Collect(d.Subresources()); !slices.Equal(got, want) {
		t.Errorf("the subresources are %v", got)
	}
	for i, s := range want {
		if d.Index(s) != i {
			t.Errorf("%v has the index %d, want %d", s, d.Index(s), i)
		}
	}
	got := slices.Collect(volume(formats.L8, 2, 2, 2, 2).Surfaces())
	if !slices.Equal(got, []texture.Surface{{}, {Slice: 1}, surface(0, 0, 1, 0)}) {
		t.Errorf("a volume's surfaces are %v", got)
	}
}

func TestCheckSaysWhatIsWrong(t *testing.T) {
	for want, spoil := range map[string]func(*texture.Desc){
		"width is 0":             func(d *texture.Desc) { d.Width = 0 },
		"layer count is -1":      func(d *texture.Desc) { d.Layers = -1 },
		"too large: height":      func(d *texture.Desc) { d.Height = texture.MaxSide + 1 },
		"too large: depth":       func(d *texture.Desc) { d.Depth = texture.MaxSlices + 1 },
		"too large: layer count": func(d *texture.Desc) { d.Layers = texture.MaxLayers + 1 },
		"0 levels":               func(d *texture.Desc) { d.Levels = 0 },
		"allows 1 to 4":          func(d *texture.Desc) { d.Levels = 5 },
		"format is UNKNOWN":      func(d *texture.Desc) { d.Format = formats.Unknown },
		"no kind":                func(d *texture.Desc) { d.Kind = 9 },
		"only a volume":          func(d *texture.Desc) { d.Depth = 2 },
		"square":                 func(d *texture.Desc) { d.Kind = texture.KindCube },
		"1D":                     func(d *texture.Desc) { d.Kind = texture.Kind1D },
	} {
		d := flat(formats.L8, 8, 4, 4)
		spoil(&d)
		_, err := texture.New(d)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v, want an error with %q", d, err, want)
		}
		if errors.Is(err, texture.ErrTooLarge) != strings.HasPrefix(want, "too large") {
			t.Errorf("%v is the wrong kind of error", err)
		}
	}
}

func TestKindAndFaceNames(t *testing.T) {
	for text, want := range map[string]texture.Kind{
		"1d":     texture.Kind1D,
		"2D":     texture.Kind2D,
		" Cube ": texture.KindCube,
		"volume": texture.KindVolume,
		"3d":     texture.KindVolume,
	} {
		got := texture.Kind(9)
		if err := got.UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	}
	if kind, err := texture.ParseKind("sphere"); err == nil {
		t.Errorf("a sphere is %v", kind)
	}
	for face, want := range []string{"+X", "-X", "+Y", "-Y", "+Z", "-Z", "face 6"} {
		if got := texture.Face(face).String(); got != want {
			t.Errorf("face %d is %q, want %q", face, got, want)
		}
	}
}
