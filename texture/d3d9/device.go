// Package d3d9 creates textures by the rules of Direct3D 9 and 9Ex, on any device.GPU.
//
// A call that breaks a rule returns a *device.Refusal, in which errors.Is finds
// the result code; nil is D3D_OK. As in Direct3D, a device and its textures
// belong to one goroutine at a time.
package d3d9

import (
	"errors"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
	"github.com/texelier/texelier/texture/internal/rules"
)

// Options configure a device. The zero value is a plain device on the reference card.
type Options struct {
	Caps       Caps // ReferenceCaps when it has no formats
	Ex         bool // a Direct3D 9Ex device
	Processing VertexProcessing
	Budget     device.Budget
}

// Device is an IDirect3DDevice9 as far as textures go.
type Device struct {
	options Options
	ledger  *holding.Ledger
	alive   map[*base]struct{}

	sampled, color, depth *base // what is bound; nil for nothing
}

// NewDevice returns a device on a GPU, or in ordinary memory when gpu is nil.
func NewDevice(gpu device.GPU, o Options) *Device {
	if o.Caps.Formats == nil {
		o.Caps = ReferenceCaps()
	}
	ledger := holding.NewLedger(gpu, o.Budget, device.ErrOutOfVideoMemory)
	return &Device{options: o, ledger: ledger, alive: map[*base]struct{}{}}
}

// GetAvailableTextureMem returns what is left of the video memory budget.
func (d *Device) GetAvailableTextureMem() int64 { return d.ledger.Free().Video }

// CreateTexture makes a 2D texture. Levels 0 is the full chain. shared is nil unless the device is 9Ex.
func (d *Device) CreateTexture(
	width, height, levels int, usage Usage, format formats.Format, pool Pool, shared *SharedHandle,
) (*Texture, error) {
	b, err := d.create(Desc{
		Kind: texture.Kind2D, Width: width, Height: height, Depth: 1,
		Levels: levels, Usage: usage, Format: format, Pool: pool,
	}, shared)
	if err != nil {
		return nil, err
	}
	return &Texture{b}, nil
}

// CreateCubeTexture makes six square faces.
func (d *Device) CreateCubeTexture(
	edge, levels int, usage Usage, format formats.Format, pool Pool, shared *SharedHandle,
) (*CubeTexture, error) {
	b, err := d.create(Desc{
		Kind: texture.KindCube, Width: edge, Height: edge, Depth: 1,
		Levels: levels, Usage: usage, Format: format, Pool: pool,
	}, shared)
	if err != nil {
		return nil, err
	}
	return &CubeTexture{b}, nil
}

// CreateVolumeTexture makes a 3D texture, whose depth halves from level to level as its width and height do.
func (d *Device) CreateVolumeTexture(
	width, height, depth, levels int, usage Usage, format formats.Format, pool Pool, shared *SharedHandle,
) (*VolumeTexture, error) {
	b, err := d.create(Desc{
		Kind: texture.KindVolume, Width: width, Height: height, Depth: depth,
		Levels: levels, Usage: usage, Format: format, Pool: pool,
	}, shared)
	if err != nil {
		return nil, err
	}
	return &VolumeTexture{b}, nil
}

func (d *Device) create(desc Desc, shared *SharedHandle) (*base, error) {
	desc.Sharing = shared.sharing(desc.Pool)
	plan, err := d.Check(desc)
	if err != nil {
		return nil, err
	}
	b := &base{device: d, desc: desc, locks: map[texture.Subresource]lock{}}
	switch desc.Sharing {
	case UserMemory:
		b.held, err = d.wrap(desc, plan, shared.Memory)
	case ByHandle:
		b.held, err = d.share(desc, plan, &shared.Handle)
		b.handle = shared.Handle
	case NotShared:
		b.held, err = d.hold(desc, plan)
	}
	if err != nil {
		return nil, err
	}
	for face := range plan.Desc.Faces() {
		b.dirty[face] = holding.Whole(plan.Desc.Extent(0))
	}
	d.alive[b] = struct{}{}
	return b, nil
}

func (d *Device) hold(desc Desc, plan device.Plan) (*holding.Holding, error) {
	spec := device.Spec{ColorTarget: desc.Usage&UsageRenderTarget != 0, DepthTarget: desc.Usage&UsageDepthStencil != 0}
	return holding.New(d.ledger, plan, spec, rowAlignment)
}

func invalid(id device.RuleID, format string, args ...any) error {
	return rules.Refuse(device.ErrInvalidCall, id, format, args...)
}

// Reset is what a program calls after a lost device. A plain device refuses it
// while any DEFAULT texture lives, and makes MANAGED ones anew from their system
// copies. A 9Ex device keeps everything.
func (d *Device) Reset() error {
	d.sampled, d.color, d.depth = nil, nil, nil
	if d.options.Ex {
		return nil
	}
	for b := range d.alive {
		if b.desc.Pool == PoolDefault {
			return invalid("d9-reset", "Every texture in the DEFAULT pool must be released before Reset.")
		}
	}
	for b := range d.alive {
		if err := errors.Join(b.held.Recreate(b.desc.Format), b.GenerateMipSubLevels()); err != nil {
			return err
		}
	}
	return nil
}

// own returns a live texture of this device, or nil for nil.
func (d *Device) own(t BaseTexture) (*base, error) {
	if t == nil {
		return nil, nil
	}
	if _, ok := d.alive[t.self()]; !ok {
		return nil, invalid("d9-access", "The texture has been released, or belongs to another device.")
	}
	return t.self(), nil
}

// SetTexture binds a texture for sampling, or nil. It accepts every pool, as Direct3D does.
func (d *Device) SetTexture(t BaseTexture) error {
	b, err := d.own(t)
	if err == nil {
		d.sampled = b
	}
	return err
}

// Sampled returns what a shader would read of the bound texture: nil in the pools that the GPU cannot see.
func (d *Device) Sampled() device.Resource {
	if d.sampled == nil {
		return nil
	}
	return d.sampled.Resource()
}

// SetRenderTarget binds a RENDERTARGET texture for Draw, or nil.
func (d *Device) SetRenderTarget(t BaseTexture) error { return d.bind(&d.color, t, UsageRenderTarget) }

// SetDepthStencilSurface binds a DEPTHSTENCIL texture for Draw, or nil.
func (d *Device) SetDepthStencilSurface(t BaseTexture) error {
	return d.bind(&d.depth, t, UsageDepthStencil)
}

func (d *Device) bind(slot **base, t BaseTexture, role Usage) error {
	b, err := d.own(t)
	if err != nil {
		return err
	}
	if b != nil && b.desc.Usage&role == 0 {
		return invalid("d9-access", "Only a texture made with %v can be drawn into in that role.", role)
	}
	*slot = b
	return nil
}

// Draw calls draw with each bound target, then regenerates any automatic mipmaps.
func (d *Device) Draw(draw func(target device.Resource) error) error {
	for _, b := range []*base{d.color, d.depth} {
		if b == nil || b.held == nil {
			continue
		}
		if err := errors.Join(draw(b.Resource()), b.GenerateMipSubLevels()); err != nil {
			return err
		}
	}
	return nil
}
