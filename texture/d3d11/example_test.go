package d3d11_test

import (
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/d3d11"
)

func ExampleDevice_CreateTexture2D() {
	d := d3d11.NewDevice(nil, d3d11.Options{}) // or a *render.Context, for OpenGL
	desc := d3d11.Texture2DDesc{
		Width: 2, Height: 2, ArraySize: 1, Format: formats.R8Unorm, SampleDesc: d3d11.SampleDesc{Count: 1},
		Usage: d3d11.UsageImmutable, BindFlags: d3d11.BindShaderResource,
	}
	data := []d3d11.SubresourceData{
		{SysMem: []byte{1, 2, 0, 0, 3, 4}, SysMemPitch: 4},
		{SysMem: []byte{5}, SysMemPitch: 1},
	}
	_, err := d.ValidateTexture2D(desc, nil)
	fmt.Println(err)
	fmt.Println(d.ValidateTexture2D(desc, data))

	t, err := d.CreateTexture2D(desc, data)
	if err != nil {
		panic(err)
	}
	defer t.Release()
	fmt.Println(t.GetDesc().MipLevels, "levels")
	// Output:
	// E_INVALIDARG [d11-immutable-data]: An IMMUTABLE texture can never be filled later, so it needs initial data.
	// S_FALSE <nil>
	// 2 levels
}
