package d3d11

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
)

// CreateTexture1D makes a row of texels, or an array of them. data is as for CreateTexture2D.
func (d *Device) CreateTexture1D(desc Texture1DDesc, data []SubresourceData) (*Texture1D, error) {
	t, err := d.Create(desc.Desc(), asVolumes(data))
	if err != nil {
		return nil, err
	}
	return &Texture1D{*t}, nil
}

// CreateTexture2D makes a texture, an array, a cube or a cube array. data is
// nil, or has an entry for each subresource in the order of CalcSubresource.
func (d *Device) CreateTexture2D(desc Texture2DDesc, data []SubresourceData) (*Texture2D, error) {
	t, err := d.Create(desc.Desc(), asVolumes(data))
	if err != nil {
		return nil, err
	}
	return &Texture2D{*t}, nil
}

// CreateTexture3D makes a volume. data is nil, or has an entry for each level.
func (d *Device) CreateTexture3D(desc Texture3DDesc, data []VolumeData) (*Texture3D, error) {
	t, err := d.Create(desc.Desc(), data)
	if err != nil {
		return nil, err
	}
	return &Texture3D{*t}, nil
}

// ValidateTexture1D is CreateTexture1D without an output pointer: S_FALSE for a valid call, and no texture.
func (d *Device) ValidateTexture1D(desc Texture1DDesc, data []SubresourceData) (device.Result, error) {
	return d.validate(desc.Desc(), asVolumes(data))
}

// ValidateTexture2D is CreateTexture2D without an output pointer: S_FALSE for a valid call, and no texture.
func (d *Device) ValidateTexture2D(desc Texture2DDesc, data []SubresourceData) (device.Result, error) {
	return d.validate(desc.Desc(), asVolumes(data))
}

// ValidateTexture3D is CreateTexture3D without an output pointer: S_FALSE for a valid call, and no texture.
func (d *Device) ValidateTexture3D(desc Texture3DDesc, data []VolumeData) (device.Result, error) {
	return d.validate(desc.Desc(), data)
}

func (d *Device) validate(desc Desc, data []VolumeData) (device.Result, error) {
	if _, _, err := d.prepare(desc, data); err != nil {
		return device.ResultOf(err), err
	}
	return device.False, nil
}

// Create is whichever of the three calls a description is for.
func (d *Device) Create(desc Desc, data []VolumeData) (*Texture, error) {
	plan, subresources, err := d.prepare(desc, data)
	if err != nil {
		return nil, err
	}
	spec := device.Spec{
		Samples: desc.SampleDesc.Count, ColorTarget: desc.BindFlags&BindRenderTarget != 0,
		DepthTarget: desc.BindFlags&BindDepthStencil != 0,
	}
	held, err := holding.New(d.ledger, plan, spec, mapAlignment)
	if err != nil {
		return nil, err
	}
	desc.MipLevels = plan.Levels
	t := &Texture{desc: desc, held: held, view: desc.Format.DefaultView(), mapped: map[int]mapping{}}
	for i, slices := range subresources {
		first := texture.Surface{Subresource: subresource(plan.Desc, i)}
		if err := t.write(first, image.Point{}, slices); err != nil {
			t.Release()
			return nil, err
		}
	}
	return t, nil
}

// prepare checks a call and its initial data, and returns that as the slices of each subresource.
func (d *Device) prepare(desc Desc, data []VolumeData) (device.Plan, [][]formats.Image, error) {
	plan, err := d.CheckDesc(desc, data != nil)
	if err != nil || data == nil {
		return plan, nil, err
	}
	if count := plan.Levels * desc.ArraySize; len(data) != count {
		return plan, nil, invalid("d11-subresources",
			"The initial data has %d entries, but %d levels of %d slices need %d.",
			len(data), plan.Levels, desc.ArraySize, count)
	}
	subresources := make([][]formats.Image, len(data))
	for i, entry := range data {
		subresources[i], err = entry.slices(desc, holding.Whole(plan.Desc.Extent(i%plan.Levels)))
		if err != nil {
			return plan, nil, err
		}
	}
	return plan, subresources, nil
}

func (s SubresourceData) asVolume() VolumeData {
	return VolumeData{SysMem: s.SysMem, SysMemPitch: s.SysMemPitch}
}

// asVolumes keeps nil, which is no data, apart from an empty list, which is too little.
func asVolumes(data []SubresourceData) []VolumeData {
	if data == nil {
		return nil
	}
	volumes := make([]VolumeData, len(data))
	for i, entry := range data {
		volumes[i] = entry.asVolume()
	}
	return volumes
}

// slices returns the data as an image for each slice of a box.
func (v VolumeData) slices(desc Desc, box holding.Box) ([]formats.Image, error) {
	im := formats.Image{
		Format: desc.Format, Width: box.Rect.Dx(), Height: box.Rect.Dy(), Pitch: v.SysMemPitch, Data: v.SysMem,
	}
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	if desc.Dimension == Dimension1D {
		im.Pitch = pitch
	}
	if im.Check() != nil {
		return nil, invalid("d11-pitch", "%d bytes at pitch %d do not hold %d rows of %d bytes.",
			len(v.SysMem), v.SysMemPitch, rows, pitch)
	}
	depth := box.Back - box.Front
	sliceBytes := (rows-1)*im.Pitch + pitch
	if depth > 1 && (v.SysMemSlicePitch < sliceBytes || v.SysMemSlicePitch > (len(v.SysMem)-sliceBytes)/(depth-1)) {
		return nil, invalid("d11-pitch", "%d bytes at slice pitch %d do not hold %d slices of %d bytes.",
			len(v.SysMem), v.SysMemSlicePitch, depth, sliceBytes)
	}
	images := make([]formats.Image, depth)
	for slice := range images {
		im.Data = v.SysMem[slice*v.SysMemSlicePitch:]
		images[slice] = im
	}
	return images, nil
}

// subresource is the inverse of CalcSubresource.
func subresource(d texture.Desc, index int) texture.Subresource {
	slice := index / d.Levels
	return texture.Subresource{Layer: slice / d.Faces(), Face: texture.Face(slice % d.Faces()), Level: index % d.Levels}
}
