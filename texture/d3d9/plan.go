package d3d9

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
)

// Desc is the arguments of any of the three creation calls.
type Desc struct {
	Kind                 texture.Kind
	Width, Height, Depth int // Depth counts for volumes only
	Levels               int // 0 is the full chain
	Usage                Usage
	Format               formats.Format
	Pool                 Pool
	Sharing              Sharing
}

// Sharing is what the shared-handle argument asks for.
type Sharing uint8

// The meanings of the argument.
const (
	NotShared  Sharing = iota // nil
	UserMemory                // the caller's buffer
	ByHandle                  // a handle to fill in or to open
)

// rowAlignment is what the runtime pads rows in system memory to.
const rowAlignment = 4

func (d *Device) call(desc Desc) call {
	if desc.Kind != texture.KindVolume {
		desc.Depth = 1
	}
	return call{Desc: desc, caps: &d.options.Caps, ex: d.options.Ex}
}

// Check applies the rules without creating anything or counting memory. The error is a *device.Refusal.
func (d *Device) Check(desc Desc) (device.Plan, error) {
	c := d.call(desc)
	if refusal, _ := table.Judge(c, device.ErrInvalidCall); refusal != nil {
		return device.Plan{}, refusal
	}
	p := device.Plan{Desc: texture.Desc{
		Kind: c.Kind, Width: c.Width, Height: c.Height, Depth: c.Depth, Layers: 1, Levels: c.levels(), Format: c.Format,
	}}
	p.Levels = p.Desc.Levels
	p.Notes = c.notes(d.options.Processing)
	if c.Pool != PoolDefault && c.Sharing != UserMemory {
		p.SystemBytes = holding.Bytes(p.Desc, rowAlignment, 1)
	}
	if c.generates() { // the hidden levels are in video memory only
		p.Desc.Levels = c.fullChain()
	}
	if c.Pool == PoolDefault || c.Pool == PoolManaged {
		p.VideoBytes = holding.Bytes(p.Desc, 1, 1)
	}
	return p, nil
}

// Afford returns the refusal that a plan would now meet for lack of memory, or nil.
func (d *Device) Afford(p device.Plan) error { return d.ledger.Afford(p) }

// Fix returns a refused description with the change that its refusal offers, and any other as it is.
func (d *Device) Fix(desc Desc) Desc {
	_, fixed := table.Judge(d.call(desc), device.ErrInvalidCall)
	return fixed.Desc
}

func (c *call) lacksMips() bool { return c.Pool != PoolScratch && !c.can(kindCaps[c.Kind].mips) }

func (c *call) levels() int {
	switch {
	case c.has(UsageAutoGenMipMap), c.lacksMips():
		return 1
	case c.Levels == 0:
		return c.fullChain()
	}
	return c.Levels
}

// generates reports whether the texture gets a hidden chain.
func (c *call) generates() bool {
	return c.has(UsageAutoGenMipMap) && c.caps.check(c.Usage, c.Kind, c.Format) == device.OK
}

func (c *call) notes(processing VertexProcessing) (notes []string) {
	if c.has(UsageAutoGenMipMap) && !c.generates() {
		notes = append(notes, "The device cannot generate mipmaps for this format and usage (D3DOK_NOAUTOGEN), "+
			"so the texture has one level.")
	}
	if c.Levels == 0 && c.lacksMips() {
		notes = append(notes, "The device has no mipmaps for this kind of texture, so it has one level.")
	}
	if c.has(UsageSoftwareProcessing) && processing == HardwareProcessing {
		notes = append(notes, "SOFTWAREPROCESSING has no effect on a device with hardware vertex processing.")
	}
	if !c.has(UsageSoftwareProcessing) && processing == SoftwareProcessing {
		notes = append(notes, "The device processes vertices in software, "+
			"so a texture that they use should have SOFTWAREPROCESSING.")
	}
	if c.has(UsageDMap) && c.Pool != PoolScratch {
		notes = append(notes, "Many drivers lack displacement maps: a game must ask CheckDeviceFormat with DMAP.")
	}
	if c.notPow2(texture.Kind2D) != device.FieldNone {
		notes = append(notes, "The size is no power of two, so this device samples the texture only with clamping.")
	}
	rare := slices.Contains(rareSampled, c.Format) || slices.Contains(rareDepth, c.Format)
	if rare && c.Pool != PoolScratch {
		notes = append(notes, "Many drivers lack "+c.Format.D3D9().Name+
			": a game must ask CheckDeviceFormat, or convert it when loading.")
	}
	return notes
}

// CheckDeviceFormat says whether the device has a format for a usage and a kind of
// texture: D3D_OK, D3DERR_NOTAVAILABLE, or D3DOK_NOAUTOGEN when only the mipmaps cannot be generated.
func (d *Device) CheckDeviceFormat(usage Usage, kind texture.Kind, format formats.Format) device.Result {
	return d.options.Caps.check(usage, kind, format)
}

func (c *Caps) check(usage Usage, kind texture.Kind, format formats.Format) device.Result {
	support, needs := c.Formats[format], kindCaps[kind]
	var role Usage // in which the format can be drawn into
	if support&SupportTarget != 0 && kind != texture.KindVolume {
		role = UsageRenderTarget
		if format.Class() == formats.Depth {
			role = UsageDepthStencil
		}
	}
	hasKind := support&needs.support != 0 && c.TextureCaps&needs.exists == needs.exists
	cannotDisplace := usage&UsageDMap != 0 && kind != texture.Kind2D
	if !hasKind || cannotDisplace || usage&usageTarget&^role != 0 {
		return device.ErrNotAvailable
	}
	hasMips := c.TextureCaps&needs.mips != 0
	canGenerate := c.CanAutoGenMipMap && hasMips && role == UsageRenderTarget && usage&UsageDynamic == 0
	if usage&UsageAutoGenMipMap != 0 && !canGenerate {
		return device.NoAutoGen
	}
	return device.OK
}
