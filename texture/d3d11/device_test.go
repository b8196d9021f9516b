package d3d11

import (
	"bytes"
	"errors"
	"image"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

func describe(edit func(*Texture2DDesc)) Texture2DDesc {
	d := Texture2DDesc{
		Width: 2, Height: 2, MipLevels: 1, ArraySize: 1, Format: formats.R8Unorm, SampleDesc: SampleDesc{Count: 1},
		BindFlags: BindShaderResource,
	}
	edit(&d)
	return d
}

func create(t *testing.T, data []SubresourceData, edit func(*Texture2DDesc)) *Texture2D {
	t.Helper()
	tex, err := NewDevice(nil, Options{}).CreateTexture2D(describe(edit), data)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(tex.Release)
	return tex
}

func stored(t *testing.T, tex *Texture, s texture.Subresource) []byte {
	t.Helper()
	contents, err := tex.Contents()
	if err != nil {
		t.Fatal(err)
	}
	data, err := contents.Bytes(s)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestInitialDataOfACubeArray(t *testing.T) {
	cubes := func(d *Texture2DDesc) { d.MipLevels, d.ArraySize, d.MiscFlags = 0, 12, MiscTextureCube }
	data := make([]SubresourceData, 24)
	for i := range data {
		data[i] = SubresourceData{[]byte{byte(i), 1, 99, 2, 3}, 3}
	}
	tex := create(t, data, cubes)
	index := byte(CalcSubresource(0, 6+int(texture.PositiveY), 2))
	got := stored(t, &tex.Texture, texture.Subresource{Layer: 1, Face: texture.PositiveY})
	if index != 16 || !bytes.Equal(got, []byte{16, 1, 2, 3}) {
		t.Errorf("subresource %d is %v", index, got)
	}
	hole := append([]SubresourceData{{}}, data[1:]...)
	for _, bad := range [][]SubresourceData{data[:12], hole, {}} {
		_, err := NewDevice(nil, Options{}).CreateTexture2D(describe(cubes), bad)
		if !errors.Is(err, device.ErrInvalidArg) {
			t.Errorf("%d entries give %v", len(bad), err)
		}
	}
	blank := create(t, nil, cubes)
	if len(blank.Notes()) != 1 || !bytes.Equal(stored(t, &blank.Texture, texture.Subresource{}), make([]byte, 4)) {
		t.Errorf("without data the notes are %q", blank.Notes())
	}
}

func TestMap(t *testing.T) {
	for _, c := range []struct {
		usage   Usage
		access  CPUAccess
		allowed [4]bool // read, write, both, discard
	}{
		{UsageDefault, 0, [4]bool{}},
		{UsageDynamic, CPUWrite, [4]bool{3: true}},
		{UsageStaging, CPURead, [4]bool{true}},
		{UsageStaging, CPUWrite, [4]bool{1: true}},
		{UsageStaging, CPURead | CPUWrite, [4]bool{true, true, true}},
	} {
		for i, allowed := range c.allowed {
			tex := create(t, nil, func(d *Texture2DDesc) {
				d.Usage, d.CPUAccessFlags = c.usage, c.access
				if c.usage == UsageStaging {
					d.BindFlags = 0
				}
			})
			mapped, err := tex.Map(0, MapRead+MapType(i))
			if (err == nil) != allowed || (tex.Resource() == nil) != (c.usage == UsageStaging) {
				t.Fatalf("%+v, map type %d: %v", c, i+1, err)
			}
			if allowed && i > 0 {
				mapped.Data[mapped.RowPitch+1] = 9
				err := tex.Unmap(0)
				if err != nil || !bytes.Equal(stored(t, &tex.Texture, texture.Subresource{}), []byte{0, 0, 0, 9}) {
					t.Errorf("%+v, map type %d: the write is lost (%v)", c, i+1, err)
				}
			}
		}
	}
}

func TestUpdateAndGenerateMips(t *testing.T) {
	tex := create(t, nil, func(d *Texture2DDesc) { d.MipLevels, d.BindFlags, d.MiscFlags = 0, drawn, MiscGenerateMips })
	rightColumn := image.Rect(1, 0, 2, 2)
	err := errors.Join(tex.UpdateSubresource(0, &rightColumn, SubresourceData{[]byte{100, 60}, 1}), tex.GenerateMips())
	if got := stored(t, &tex.Texture, texture.Subresource{Level: 1}); err != nil || got[0] != 40 {
		t.Errorf("level 1 is %v (%v)", got, err)
	}
	data := SubresourceData{make([]byte, 4), 2}
	fixed := create(t, []SubresourceData{data}, func(d *Texture2DDesc) { d.Usage = UsageImmutable })
	for _, err := range []error{
		fixed.UpdateSubresource(0, nil, data), fixed.GenerateMips(), tex.UpdateSubresource(2, nil, data),
	} {
		if !errors.Is(err, device.ErrInvalidArg) {
			t.Errorf("got %v", err)
		}
	}
}

func TestTypelessViews(t *testing.T) {
	tex := create(t, []SubresourceData{{[]byte{0x81, 0, 0, 0}, 2}}, func(d *Texture2DDesc) {
		d.Format = formats.R8Typeless
	})
	for view, want := range map[formats.Format]float32{formats.R8Uint: 129, formats.R8Sint: -127, formats.R8Snorm: -1} {
		resource, err := tex.View(view)
		if err != nil {
			t.Fatal(err)
		}
		var texel [1]formats.RGBA
		im, err := resource.Read(texture.Surface{})
		err = errors.Join(err, im.Decode(texel[:], image.Rect(0, 0, 1, 1)))
		if err != nil || texel[0][0] != want {
			t.Errorf("as %v it reads %v (%v)", view, texel, err)
		}
	}
	for _, view := range []formats.Format{formats.Unknown, formats.A8Unorm, formats.R8Typeless} {
		if _, err := tex.View(view); !errors.Is(err, device.ErrInvalidArg) {
			t.Errorf("a view as %v gives %v", view, err)
		}
	}
}

func TestFeatureLevels(t *testing.T) {
	levels := []FeatureLevel{Level9x1, Level9x2, Level9x3, Level10x0, Level10x1, Level11x0, Level11x1}
	cube := func(edge, slices int) func(*Texture2DDesc) {
		return func(d *Texture2DDesc) {
			d.Width, d.Height, d.ArraySize, d.MiscFlags = edge, edge, slices, MiscTextureCube
		}
	}
	for what, c := range map[string]struct {
		from FeatureLevel
		edit func(*Texture2DDesc)
	}{
		"2048 wide":         {Level9x1, func(d *Texture2DDesc) { d.Width = 2048 }},
		"odd, one level":    {Level9x1, func(d *Texture2DDesc) { d.Width = 5 }},
		"4096 wide":         {Level9x3, func(d *Texture2DDesc) { d.Width = 4096 }},
		"a cube of 1024":    {Level9x3, cube(1024, 6)},
		"odd, with mipmaps": {Level10x0, func(d *Texture2DDesc) { d.Width, d.MipLevels = 5, 0 }},
		"an odd cube":       {Level10x0, cube(5, 6)},
		"no binding":        {Level10x0, func(d *Texture2DDesc) { d.BindFlags = 0 }},
		"an array":          {Level10x0, func(d *Texture2DDesc) { d.ArraySize = 512 }},
		"BC5": {
			Level10x0, func(d *Texture2DDesc) { d.Width, d.Height, d.Format = 4, 4, formats.BC5Unorm },
		},
		"a cube array": {Level10x1, cube(4, 12)},
		"4 samples":    {Level10x1, func(d *Texture2DDesc) { d.SampleDesc.Count, d.BindFlags = 4, drawn }},
		"8 samples":    {Level11x0, func(d *Texture2DDesc) { d.SampleDesc.Count, d.BindFlags = 8, drawn }},
		"513 slices":   {Level11x0, func(d *Texture2DDesc) { d.ArraySize = 513 }},
		"BC7": {
			Level11x0, func(d *Texture2DDesc) { d.Width, d.Height, d.Format = 4, 4, formats.BC7SRGB },
		},
		"unordered access": {Level11x0, func(d *Texture2DDesc) { d.BindFlags = BindUnorderedAccess }},
	} {
		for _, level := range levels {
			result, err := NewDevice(nil, Options{Caps: LevelCaps(level)}).ValidateTexture2D(describe(c.edit), nil)
			if (result == device.False) != (level >= c.from) {
				t.Errorf("%s at %v: %v", what, level, err)
			}
		}
	}
}
