package d3d9_test

import (
	"errors"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
)

func ExampleDevice_CreateTexture() {
	d := d3d9.NewDevice(nil, d3d9.Options{}) // or a *render.Context, for OpenGL
	t, err := d.CreateTexture(20, 3, 0, 0, formats.B5G6R5Unorm, d3d9.PoolManaged, nil)
	if err != nil {
		panic(err)
	}
	defer t.Release()
	for level := range t.GetLevelCount() {
		desc, _ := t.GetLevelDesc(level)
		locked, _ := t.LockRect(level, nil, d3d9.LockReadOnly)
		fmt.Println(desc.Extent, "pitch", locked.Pitch, t.UnlockRect(level))
	}
	// Output:
	// 20x3 pitch 40 <nil>
	// 10x1 pitch 20 <nil>
	// 5x1 pitch 12 <nil>
	// 2x1 pitch 4 <nil>
	// 1x1 pitch 4 <nil>
}

func ExampleDevice_CreateCubeTexture() {
	d := d3d9.NewDevice(nil, d3d9.Options{})
	_, err := d.CreateCubeTexture(64, 0, d3d9.UsageDynamic, formats.BC1Unorm, d3d9.PoolManaged, nil)
	var refusal *device.Refusal
	if errors.Is(err, device.ErrInvalidCall) && errors.As(err, &refusal) {
		fmt.Printf("%#x %s: %s\n", uint32(refusal.Result), refusal.Rule, refusal.Fix)
	}

	cube, err := d.CreateCubeTexture(64, 0, d3d9.UsageDynamic, formats.BC1Unorm, d3d9.PoolDefault, nil)
	if err != nil {
		panic(err)
	}
	defer cube.Release()
	locked, _ := cube.LockRect(texture.NegativeZ, 0, nil, d3d9.LockDiscard)
	fmt.Println(cube.GetLevelCount(), "levels, pitch", locked.Pitch, cube.UnlockRect(texture.NegativeZ, 0))
	// Output:
	// 0x8876086c d9-dynamic-pool: Use the DEFAULT pool
	// 7 levels, pitch 128 <nil>
}

func ExampleDevice_CreateVolumeTexture() {
	d := d3d9.NewDevice(nil, d3d9.Options{})
	volume, err := d.CreateVolumeTexture(8, 8, 32, 0, 0, formats.BC3Unorm, d3d9.PoolManaged, nil)
	if err != nil {
		panic(err)
	}
	defer volume.Release()
	desc, _ := volume.GetLevelDesc(4)
	box, _ := volume.LockBox(0, nil, 0)
	fmt.Println(volume.GetLevelCount(), desc.Extent, box.RowPitch, box.SlicePitch, volume.UnlockBox(0))
	// Output: 6 1x1x2 32 64 <nil>
}
