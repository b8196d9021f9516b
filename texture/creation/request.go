// Package creation describes a Direct3D texture once for all creation calls: CreateTexture, CreateCubeTexture and
// CreateVolumeTexture of Direct3D 9, and CreateTexture1D, CreateTexture2D and CreateTexture3D of Direct3D 11.
//
// A Request is that description, as the window's form, the commands and recipes have it. Check returns the Verdict of
// a device from package d3d9 or d3d11 on it, and Create makes the Live texture, on a GPU or in memory.
package creation

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
)

// Request is a description for any API. The other API's fields are kept, and ignored.
// Start from Default or Describe: the zero value has no size and no format.
type Request struct {
	API                  API
	Profile              Profile
	VideoBudget          int64 // in bytes; 0 for the machine's
	Kind                 texture.Kind
	Width, Height, Depth int // Depth counts for volumes only
	Levels               int // 0 is the full chain
	Format               formats.Format

	// For Direct3D 9 and 9Ex.
	Usage9     d3d9.Usage
	Pool       d3d9.Pool
	Processing d3d9.VertexProcessing
	UserMemory bool // the texture wraps the program's own memory, which needs 9Ex

	// For Direct3D 11.
	ArraySize    int // in slices: six to a cube
	Usage11      d3d11.Usage
	Bind         d3d11.Bind
	CPUAccess    d3d11.CPUAccess
	Misc         d3d11.Misc
	Samples      int            // 1 without multisampling
	View         formats.Format // of a typeless format; Unknown for its default
	InitialData  bool           // the call passes the texels
	ValidateOnly bool           // the call has no output pointer, so Check answers S_FALSE and has no Plan

	// SampleQuality is for Direct3D 11: a level, or one of d3d11's fixed patterns.
	SampleQuality int
	// Shared is for 9Ex: the call asks for a handle, by which Open gives a second texture on the same resource.
	Shared bool
}

// Default returns a 256x256 colour texture with all its levels, which the API's reference card accepts.
func Default(api API) Request {
	r := Request{
		API: api, Width: 256, Height: 256, Depth: 1, Format: formats.B8G8R8A8Unorm,
		ArraySize: 1, Bind: d3d11.BindShaderResource, Samples: 1, InitialData: true,
	}
	if api == D3D9 || api == D3D11 { // 9Ex has no such pool
		r.Pool = d3d9.PoolManaged
	}
	if api == D3D11 {
		r.Format = formats.R8G8B8A8Unorm
	}
	return r
}

// Describe returns the request that would make a texture, in the API that has a call for it.
// Where both have one, that is Direct3D 9 unless preferD3D11 is set.
func Describe(d texture.Desc, preferD3D11 bool) Request {
	in9 := hasFormat(D3D9, d.Format) && d.Layers == 1 && d.Kind != texture.Kind1D
	in11 := hasFormat(D3D11, d.Format)
	needs11 := !in9 && (in11 || d.Layers > 1)
	prefers11 := in11 && preferD3D11
	r := Default(D3D9)
	if needs11 || prefers11 {
		r = Default(D3D11)
	}
	if d.Format.Class() == formats.Depth {
		r.Usage9 = d3d9.UsageDepthStencil
		r.Pool = d3d9.PoolDefault
		r.Bind = d3d11.BindDepthStencil
	}
	return r.with(d)
}

func (r Request) with(d texture.Desc) Request {
	r.Kind = d.Kind
	r.Width, r.Height, r.Depth = d.Width, d.Height, d.Depth
	r.Format = d.Format
	r.ArraySize = d.Layers * d.Faces()
	r.Levels = d.Levels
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
	d := texture.Desc{
		Kind: r.Kind, Width: r.Width, Height: r.Height, Depth: 1, Layers: 1, Levels: r.Levels, Format: r.Format,
	}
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
	const defaultOnly = d3d9.UsageDynamic | d3d9.UsageRenderTarget | d3d9.UsageDepthStencil
	return r.API == D3D9Ex || r.Usage9&defaultOnly != 0 || r.Format.Class() == formats.Depth
}

// ForPhones reports whether the format is one of phones or the web, which every device refuses.
func (r Request) ForPhones() bool { return r.Format.Compression().ForPhones() }

// OnlyValidates reports whether the call would make no texture, even if it is valid.
func (r Request) OnlyValidates() bool { return r.API == D3D11 && r.ValidateOnly }

// GeneratesMips reports whether the request asks the GPU for the lower levels.
func (r Request) GeneratesMips() bool {
	if r.API == D3D11 {
		return r.Misc&d3d11.MiscGenerateMips != 0 && r.InitialData
	}
	return r.Usage9&d3d9.UsageAutoGenMipMap != 0
}

// WithKind returns the request for another kind of texture, with the sizes that this needs.
func (r Request) WithKind(kind texture.Kind) Request {
	const firstDepth = 8
	if kind == r.Kind {
		return r
	}
	if r.Kind == texture.Kind1D {
		r.Height = r.Width
	}
	r.Kind = kind
	r.Depth, r.ArraySize = 1, 1
	r.Misc &^= d3d11.MiscTextureCube
	switch kind {
	case texture.KindCube:
		r.Height = r.Width
		r.ArraySize = texture.CubeFaces
	case texture.KindVolume:
		r.Depth = firstDepth
	case texture.Kind1D:
		r.Height = 1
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
	r.Shared = r.Shared && api == D3D9Ex
	if !hasFormat(api, r.Format) {
		r.Format = nearestFormat(api, r.Format)
		r.View = formats.Unknown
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
	for _, candidate := range candidates {
		if hasFormat(api, candidate) {
			return candidate
		}
	}
	return Default(api).Format
}

// Viewed returns the format that the texels read as.
func (r Request) Viewed() formats.Format {
	if r.Format.Typeless() && r.View.Family() == r.Format {
		return r.View
	}
	return r.Format.DefaultView()
}

func (r Request) desc9() d3d9.Desc {
	d := d3d9.Desc{
		Kind: r.Kind, Width: r.Width, Height: r.Height, Depth: r.Depth, Levels: r.Levels, Usage: r.Usage9,
		Format: r.Format, Pool: r.Pool,
	}
	switch {
	case r.UserMemory:
		d.Sharing = d3d9.UserMemory
	case r.Shared:
		d.Sharing = d3d9.ByHandle
	}
	return d
}

func (r Request) withDesc9(d d3d9.Desc) Request {
	r.Kind = d.Kind
	r.Width, r.Height, r.Depth = d.Width, d.Height, d.Depth
	r.Levels = d.Levels
	r.Format = d.Format
	r.Usage9 = d.Usage
	r.Pool = d.Pool
	r.UserMemory = d.Sharing == d3d9.UserMemory
	r.Shared = d.Sharing == d3d9.ByHandle
	return r
}

func (r Request) desc11() d3d11.Desc {
	d := d3d11.Desc{Depth: r.Depth, Texture2DDesc: d3d11.Texture2DDesc{
		Width: r.Width, Height: r.Height, MipLevels: r.Levels, ArraySize: r.ArraySize, Format: r.Format,
		SampleDesc: d3d11.SampleDesc{Count: r.Samples, Quality: r.SampleQuality},
		Usage:      r.Usage11, BindFlags: r.Bind, CPUAccessFlags: r.CPUAccess, MiscFlags: r.Misc,
	}}
	switch r.Kind {
	case texture.KindCube:
		d.MiscFlags |= d3d11.MiscTextureCube
	case texture.KindVolume:
		d.Dimension = d3d11.Dimension3D
	case texture.Kind1D:
		d.Dimension = d3d11.Dimension1D
	}
	return d
}

func (r Request) withDesc11(d d3d11.Desc, data bool) Request {
	if d.Dimension != r.desc11().Dimension { // a fix has only this one to offer
		r.Kind = texture.Kind2D
	}
	r.Width, r.Height, r.Depth = d.Width, d.Height, d.Depth
	r.Levels = d.MipLevels
	r.ArraySize = d.ArraySize
	r.Format = d.Format
	r.Samples, r.SampleQuality = d.SampleDesc.Count, d.SampleDesc.Quality
	r.Usage11 = d.Usage
	r.Bind = d.BindFlags
	r.CPUAccess = d.CPUAccessFlags
	r.Misc &= d.MiscFlags // no fix sets one
	r.InitialData = data
	return r
}
