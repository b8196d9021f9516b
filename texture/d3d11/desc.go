package d3d11

import (
	"github.com/texelier/texelier/formats"
)

// Texture1DDesc is a D3D11_TEXTURE1D_DESC.
type Texture1DDesc struct {
	Width          int
	MipLevels      int // 0 is the full chain
	ArraySize      int
	Format         formats.Format
	Usage          Usage
	BindFlags      Bind
	CPUAccessFlags CPUAccess
	MiscFlags      Misc
}

// Texture2DDesc is a D3D11_TEXTURE2D_DESC.
type Texture2DDesc struct {
	Width, Height  int
	MipLevels      int // 0 is the full chain
	ArraySize      int // six for each cube
	Format         formats.Format
	SampleDesc     SampleDesc
	Usage          Usage
	BindFlags      Bind
	CPUAccessFlags CPUAccess
	MiscFlags      Misc
}

// Texture3DDesc is a D3D11_TEXTURE3D_DESC.
type Texture3DDesc struct {
	Width, Height, Depth int
	MipLevels            int // 0 is the full chain
	Format               formats.Format
	Usage                Usage
	BindFlags            Bind
	CPUAccessFlags       CPUAccess
	MiscFlags            Misc
}

// SampleDesc is a DXGI_SAMPLE_DESC. Quality is a level below what CheckMultisampleQualityLevels returns, or one of
// StandardMultisamplePattern and CenterMultisamplePattern.
type SampleDesc struct{ Count, Quality int }

// Dimension says which of the three creation calls a description is for.
type Dimension uint8

// The dimensions.
const (
	Dimension2D Dimension = iota
	Dimension1D
	Dimension3D
)

// Desc is the description of any of the three calls. What a call does not have, such as a volume's array size, is 1.
type Desc struct {
	Texture2DDesc
	Dimension Dimension
	Depth     int // counts for volumes only
}

// Desc returns the description in the form that serves all three calls.
func (d Texture1DDesc) Desc() Desc {
	return Desc{Dimension: Dimension1D, Depth: 1, Texture2DDesc: Texture2DDesc{
		Width: d.Width, Height: 1, MipLevels: d.MipLevels, ArraySize: d.ArraySize, Format: d.Format,
		SampleDesc: SampleDesc{Count: 1},
		Usage:      d.Usage, BindFlags: d.BindFlags, CPUAccessFlags: d.CPUAccessFlags, MiscFlags: d.MiscFlags,
	}}
}

// Desc returns the description in the form that serves all three calls.
func (d Texture3DDesc) Desc() Desc {
	return Desc{Dimension: Dimension3D, Depth: d.Depth, Texture2DDesc: Texture2DDesc{
		Width: d.Width, Height: d.Height, MipLevels: d.MipLevels, ArraySize: 1, Format: d.Format,
		SampleDesc: SampleDesc{Count: 1},
		Usage:      d.Usage, BindFlags: d.BindFlags, CPUAccessFlags: d.CPUAccessFlags, MiscFlags: d.MiscFlags,
	}}
}

// Desc returns the description in the form that serves all three calls.
func (d Texture2DDesc) Desc() Desc { return Desc{Texture2DDesc: d, Depth: 1} }

// SubresourceData is a D3D11_SUBRESOURCE_DATA of a 1D or 2D texture. The bytes are copied.
type SubresourceData struct {
	SysMem      []byte
	SysMemPitch int // from one row of texels or blocks to the next; a 1D texture needs none
}

// VolumeData is a D3D11_SUBRESOURCE_DATA with the slice pitch, which only a volume uses. The bytes are copied.
type VolumeData struct {
	SysMem           []byte
	SysMemPitch      int // from one row of texels or blocks to the next
	SysMemSlicePitch int // from one slice to the next
}

// CalcSubresource returns the index of a level of an array slice.
func CalcSubresource(level, slice, levels int) int { return level + slice*levels }
