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

var smallVolume = Texture3DDesc{
	Width: 2, Height: 2, Depth: 2, MipLevels: 1, Format: formats.R8Unorm, BindFlags: BindShaderResource,
}

func TestAVolumeTakesPaddedSlices(t *testing.T) {
	d := NewDevice(nil, Options{})
	padded := VolumeData{SysMem: []byte{1, 2, 0, 3, 4, 0, 0, 5, 6, 0, 7, 8}, SysMemPitch: 3, SysMemSlicePitch: 7}
	tex, err := d.CreateTexture3D(smallVolume, []VolumeData{padded})
	if err != nil {
		t.Fatal(err)
	}
	defer tex.Release()
	corner := Box{Rect: image.Rect(1, 1, 2, 2), Front: 1, Back: 2}
	err = tex.UpdateSubresource(0, &corner, VolumeData{SysMem: []byte{9}, SysMemPitch: 1})
	got := stored(t, &tex.Texture, texture.Subresource{})
	if err != nil || !bytes.Equal(got, []byte{1, 2, 3, 4, 5, 6, 7, 9}) || tex.GetDesc() != smallVolume {
		t.Errorf("%+v holds %v (%v)", tex.GetDesc(), got, err)
	}
	for _, slicePitch := range []int{-1, 0, 4, 8, 1 << 62} {
		padded.SysMemSlicePitch = slicePitch
		if result, _ := d.ValidateTexture3D(smallVolume, []VolumeData{padded}); result != device.ErrInvalidArg {
			t.Errorf("a slice pitch of %d gives %v", slicePitch, result)
		}
	}
}

func TestAVolumesMipmapIsTheMeanOfEightTexels(t *testing.T) {
	desc := smallVolume
	desc.MipLevels, desc.BindFlags, desc.MiscFlags = 0, drawn, MiscGenerateMips
	tex, err := NewDevice(nil, Options{}).CreateTexture3D(desc, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer tex.Release()
	top := VolumeData{SysMem: []byte{8, 0, 0, 0, 0, 80, 0, 160}, SysMemPitch: 2, SysMemSlicePitch: 4}
	err = errors.Join(tex.UpdateSubresource(0, nil, top), tex.GenerateMips())
	if got := stored(t, &tex.Texture, texture.Subresource{Level: 1}); err != nil || got[0] != 31 {
		t.Errorf("level 1 is %v (%v)", got, err)
	}
}

func TestARowNeedsNoPitch(t *testing.T) {
	desc := Texture1DDesc{Width: 3, MipLevels: 1, ArraySize: 2, Format: formats.R8Unorm, BindFlags: BindShaderResource}
	data := []SubresourceData{{SysMem: []byte{1, 2, 3}}, {SysMem: []byte{4, 5, 6}}}
	d := NewDevice(nil, Options{})
	if result, err := d.ValidateTexture1D(desc, data); result != device.False {
		t.Fatal(err)
	}
	tex, err := d.CreateTexture1D(desc, data)
	if err != nil {
		t.Fatal(err)
	}
	defer tex.Release()
	got := stored(t, &tex.Texture, texture.Subresource{Layer: 1})
	if !bytes.Equal(got, []byte{4, 5, 6}) || tex.GetDesc() != desc {
		t.Errorf("%+v holds %v", tex.GetDesc(), got)
	}
}
