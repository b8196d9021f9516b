// Package d3d11 creates textures by the rules of Direct3D 11's CreateTexture1D, CreateTexture2D and
// CreateTexture3D, on any device.GPU.
//
// A call that breaks a rule returns a *device.Refusal, in which errors.Is finds
// the result code; nil is S_OK. A device is safe for concurrent use, and each
// texture belongs to one goroutine at a time.
package d3d11

import (
	"cmp"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
	"github.com/texelier/texelier/texture/internal/rules"
)

// Options configure a device. The zero value is the reference card.
type Options struct {
	Caps   Caps // ReferenceCaps when it has no Level
	Budget device.Budget
}

// Device is an ID3D11Device as far as textures go.
type Device struct {
	caps   Caps
	ledger *holding.Ledger
}

// NewDevice returns a device on a GPU, or in ordinary memory when gpu is nil.
func NewDevice(gpu device.GPU, o Options) *Device {
	if o.Caps.Level == 0 {
		o.Caps = ReferenceCaps()
	}
	return &Device{caps: o.Caps, ledger: holding.NewLedger(gpu, o.Budget, device.ErrOutOfMemory)}
}

// mapAlignment is what mapped rows are padded to.
const mapAlignment = 16

// Check applies the rules without creating anything or counting memory. The error is a *device.Refusal.
func (d *Device) Check(desc Texture2DDesc, withData bool) (device.Plan, error) {
	return d.CheckDesc(desc.Desc(), withData)
}

func (d *Device) call(desc Desc, withData bool) call {
	if desc.Dimension != Dimension3D {
		desc.Depth = 1
	}
	return call{Desc: desc, data: withData, caps: d.caps}
}

// CheckDesc is Check for any of the three calls.
func (d *Device) CheckDesc(desc Desc, withData bool) (device.Plan, error) {
	c := d.call(desc, withData)
	if refusal, _ := table.Judge(c, device.ErrInvalidArg); refusal != nil {
		return device.Plan{}, refusal
	}
	p := device.Plan{Levels: cmp.Or(c.MipLevels, c.fullChain()), Notes: c.notes()}
	p.Desc = texture.Desc{
		Width: c.Width, Height: c.Height, Depth: c.Depth, Layers: c.ArraySize, Levels: p.Levels, Format: c.Format,
	}
	switch {
	case c.volume():
		p.Desc.Kind = texture.KindVolume
	case c.line():
		p.Desc.Kind = texture.Kind1D
	case c.cube() && c.ArraySize%texture.CubeFaces == 0:
		p.Desc.Kind = texture.KindCube
		p.Desc.Layers = c.ArraySize / texture.CubeFaces
	}
	if c.Usage == UsageStaging {
		p.SystemBytes = holding.Bytes(p.Desc, mapAlignment, 1)
	} else {
		p.VideoBytes = holding.Bytes(p.Desc, 1, c.SampleDesc.Count)
	}
	return p, nil
}

func (c *call) notes() (notes []string) {
	if !c.data && !c.bound(bindTarget) {
		notes = append(notes,
			"Without initial data Direct3D leaves the contents undefined; Texelier fills them with zeros.")
	}
	if c.cube() && c.ArraySize%texture.CubeFaces != 0 {
		notes = append(notes, fmt.Sprintf("%d slices are not whole cubes. Windows accepts that; "+
			"they show as a plain array.", c.ArraySize))
	}
	if c.MiscFlags&MiscGenerateMips != 0 && !Filterable(c.Format) {
		notes = append(notes, "Whole numbers cannot be filtered, so GenerateMips leaves this texture as it is.")
	}
	if c.multisampled() && c.SampleDesc.Quality == CenterMultisamplePattern {
		notes = append(notes, "OpenGL cannot put every sample at the texel's centre, so the preview spreads them.")
	}
	if c.level9() && c.size().Blame(rules.PowerOfTwo) != device.FieldNone {
		notes = append(notes,
			"The size is no power of two, so this feature level cannot sample the texture with wrapping.")
	}
	return notes
}

// Filterable reports whether GenerateMips works on a format.
func Filterable(f formats.Format) bool {
	return f.Number() != formats.UInt && f.Number() != formats.SInt
}

// Afford returns the refusal that a plan would now meet for lack of memory, or nil.
func (d *Device) Afford(p device.Plan) error { return d.ledger.Afford(p) }

// Fix returns a refused description with the change that its refusal offers, and whether it then has initial data.
func (d *Device) Fix(desc Texture2DDesc, withData bool) (Texture2DDesc, bool) {
	fixed, withData := d.FixDesc(desc.Desc(), withData)
	return fixed.Texture2DDesc, withData
}

// FixDesc is Fix for any of the three calls.
func (d *Device) FixDesc(desc Desc, withData bool) (Desc, bool) {
	_, fixed := table.Judge(d.call(desc, withData), device.ErrInvalidArg)
	return fixed.Desc, fixed.data
}

func invalid(id device.RuleID, format string, args ...any) error {
	return rules.Refuse(device.ErrInvalidArg, id, format, args...)
}
