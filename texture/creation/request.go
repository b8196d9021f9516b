// Package creation is one description for all four creation calls, as the form
// and the commands have it, and the live texture that a device makes of it.
package creation

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
)

// Request is a description for any API. The other API's fields are kept, and ignored.
type Request struct {
	API                  API
	Profile              Profile
	VideoBudget          int64 // 0 for the machine's
	Kind                 texture.Kind
	Width, Height, Depth int
	Levels               int
	Format               formats.Format

	Usage9     d3d9.Usage
	Pool       d3d9.Pool
	Processing d3d9.VertexProcessing
	UserMemory bool

	ArraySize    int // in slices: six to a cube
	Usage11      d3d11.Usage
	Bind         d3d11.Bind
	CPUAccess    d3d11.CPUAccess
	Misc         d3d11.Misc
	Samples      int
	View         formats.Format // of a typeless format; Unknown for its default
	InitialData  bool
	ValidateOnly bool
}

// Default returns a 256x256 colour texture with all its levels.
func Default(api API) Request {
	r := Request{
		API: api, Width: 256, Height: 256, Depth: 1, Format: formats.B8G8R8A8Unorm,
		ArraySize: 1, Bind: d3d11.BindShaderResource, Samples: 1, InitialData: true,
	}
	switch api {
	case D3D9:
		r.Pool = d3d9.PoolManaged
	case D3D11:
		r.Format, r.Pool = formats.R8G8B8A8Unorm, d3d9.PoolManaged
	case D3D9Ex:
	}
	return r
}

// Describe returns the request that would make a texture, in the API that has a call for it.
func Describe(d texture.Desc, preferD3D11 bool) Request {
	in9 := d.Format.D3D9().Name != "" && d.Layers == 1
	in11 := d.Format.DXGI().Name != ""
	r := Default(D3D9)
	if !in9 && (in11 || d.Layers > 1) || in11 && preferD3D11 && d.Kind != texture.KindVolume {
		r = Default(D3D11)
	}
	if d.Format.Class() == formats.Depth {
		r.Usage9, r.Pool, r.Bind = d3d9.UsageDepthStencil, d3d9.PoolDefault, d3d11.BindDepthStencil
	}
	return r.with(d)
}

func (r Request) with(d texture.Desc) Request {
	r.Kind, r.Width, r.Height, r.Depth, r.Levels, r.Format = d.Kind, d.Width, d.Height, d.Depth, d.Levels, d.Format
	r.ArraySize = d.Layers * d.Faces()
	if d.Levels == d.FullChain() && d.Levels > 1 {
		r.Levels = 0 // so that it stays full when the size changes
	}
	return r
}

// WithDesc returns the request for another shape and format, in the other API if only that has them.
func (r Request) WithDesc(d texture.Desc) Request {
	if r.Desc() == d {
		return r
	}
	if other := Describe(d, r.API == D3D11); (other.API == D3D11) != (r.API == D3D11) {
		r = r.WithAPI(other.API)
	}
	return r.with(d)
}

// Desc returns what the request says of shape and format, whatever a device would answer.
func (r Request) Desc() texture.Desc {
	d := texture.Desc{Kind: r.Kind, Width: r.Width, Height: r.Height, Depth: 1, Layers: 1, Levels: r.Levels, Format: r.Format}
	if d.Kind == texture.KindVolume {
		d.Depth = r.Depth
	}
	if r.API == D3D11 {
		d.Layers = r.ArraySize / d.Faces()
	}
	if d.Levels == 0 {
		d.Levels = d.FullChain()
	}
	return d
}

// NeedsDefaultPool reports whether Direct3D 9 would refuse the MANAGED pool.
func (r Request) NeedsDefaultPool() bool {
	const needy = d3d9.UsageDynamic | d3d9.UsageRenderTarget | d3d9.UsageDepthStencil
	return r.API == D3D9Ex || r.Usage9&needy != 0 || r.Format.Class() == formats.Depth
}

// GeneratesMips reports whether the request asks the GPU for the lower levels.
func (r Request) GeneratesMips() bool {
	if r.API == D3D11 {
		return r.Misc&d3d11.MiscGenerateMips != 0 && r.InitialData
	}
	return r.Usage9&d3d9.UsageAutoGenMipMap != 0
}

// WithKind returns the request for another kind of texture, with the sizes that this needs.
func (r Request) WithKind(kind texture.Kind) Request {
	if kind == r.Kind {
		return r
	}
	r.Kind, r.Depth, r.ArraySize = kind, 1, 1
	r.Misc &^= d3d11.MiscTextureCube
	switch kind {
	case texture.KindCube:
		r.Height, r.ArraySize = r.Width, texture.CubeFaces
	case texture.KindVolume:
		r.Depth = 8
	default:
	}
	r.Levels = min(r.Levels, texture.FullChain(r.Width, r.Height, r.Depth))
	return r
}

// WithAPI returns the request for another API, with the nearest format that it has.
func (r Request) WithAPI(api API) Request {
	r.API = api
	if !r.Profile.Serves(api) {
		r.Profile = Reference
	}
	if api == D3D9Ex && r.Pool == d3d9.PoolManaged {
		r.Pool = d3d9.PoolDefault
	}
	r.UserMemory = r.UserMemory && api == D3D9Ex
	if !hasFormat(api, r.Format) {
		r.Format, r.View = nearestFormat(api, r.Format), formats.Unknown
	}
	return r
}

func hasFormat(api API, f formats.Format) bool {
	if api == D3D11 {
		return f.DXGI().Name != ""
	}
	return f.D3D9().Name != ""
}

func nearestFormat(api API, f formats.Format) formats.Format {
	candidates := []formats.Format{f.DefaultView().WithSRGB(false)}
	switch {
	case f.Class() == formats.Depth:
		candidates = append(candidates, formats.S8D24, formats.D24UnormS8Uint)
	case f.Number() == formats.Float:
		candidates = append(candidates, formats.R16G16B16A16Float)
	case f.Class() == formats.Compressed:
		candidates = append(candidates, formats.BC3Unorm)
	}
	candidates = append(candidates, Default(api).Format)
	return candidates[slices.IndexFunc(candidates, func(f formats.Format) bool { return hasFormat(api, f) })]
}

// Viewed returns the format that the texels read as.
func (r Request) Viewed() formats.Format {
	if r.Format.Typeless() && r.View.Family() == r.Format {
		return r.View
	}
	return r.Format.DefaultView()
}

func (r Request) desc9() d3d9.Desc {
	d := d3d9.Desc{Kind: r.Kind, Width: r.Width, Height: r.Height, Depth: r.Depth, Levels: r.Levels, Usage: r.Usage9, Format: r.Format, Pool: r.Pool}
	if r.UserMemory {
		d.Sharing = d3d9.UserMemory
	}
	return d
}

func (r Request) withDesc9(d d3d9.Desc) Request {
	r.Kind, r.Width, r.Height, r.Depth, r.Levels = d.Kind, d.Width, d.Height, d.Depth, d.Levels
	r.Usage9, r.Format, r.Pool, r.UserMemory = d.Usage, d.Format, d.Pool, d.Sharing == d3d9.UserMemory
	return r
}

func (r Request) desc11() d3d11.Texture2DDesc {
	d := d3d11.Texture2DDesc{
		Width: r.Width, Height: r.Height, MipLevels: r.Levels, ArraySize: r.ArraySize, Format: r.Format,
		SampleDesc: d3d11.SampleDesc{Count: r.Samples}, Usage: r.Usage11, BindFlags: r.Bind, CPUAccessFlags: r.CPUAccess, MiscFlags: r.Misc,
	}
	if r.Kind == texture.KindCube {
		d.MiscFlags |= d3d11.MiscTextureCube
	}
	return d
}

func (r Request) withDesc11(d d3d11.Texture2DDesc, data bool) Request {
	r.Width, r.Height, r.Levels, r.ArraySize, r.Format = d.Width, d.Height, d.MipLevels, d.ArraySize, d.Format
	r.Samples, r.Usage11, r.Bind, r.CPUAccess, r.InitialData = d.SampleDesc.Count, d.Usage, d.BindFlags, d.CPUAccessFlags, data
	r.Misc &= d.MiscFlags // no fix sets one
	return r
}
