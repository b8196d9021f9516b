// Package d3d11 creates textures by the rules of Direct3D 11's CreateTexture2D, on any device.GPU.
//
// A call that breaks a rule returns a *device.Refusal, in which errors.Is finds
// the result code; nil is S_OK. A device is safe for concurrent use, and each
// texture belongs to one goroutine at a time.
package d3d11

import (
	"cmp"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
	"github.com/texelier/texelier/texture/internal/rules"
)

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

// SampleDesc is a DXGI_SAMPLE_DESC.
type SampleDesc struct{ Count, Quality int }

// SubresourceData is a D3D11_SUBRESOURCE_DATA. The bytes are copied.
type SubresourceData struct {
	SysMem      []byte
	SysMemPitch int // from one row of texels or blocks to the next
}

// CalcSubresource returns the index of a level of an array slice.
func CalcSubresource(level, slice, levels int) int { return level + slice*levels }

// Options configure a device. The zero value is the reference card.
type Options struct {
	Caps   Caps // ReferenceCaps when it has no Level
	Budget device.Budget
}

// Device is an ID3D11Device as far as 2D textures go.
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
	c := call{Texture2DDesc: desc, data: withData, caps: d.caps}
	if refusal, _ := table.Judge(c, device.ErrInvalidArg); refusal != nil {
		return device.Plan{}, refusal
	}
	p := device.Plan{Levels: cmp.Or(c.MipLevels, c.fullChain()), Notes: c.notes()}
	p.Desc = texture.Desc{
		Width: c.Width, Height: c.Height, Depth: 1, Layers: c.ArraySize, Levels: p.Levels, Format: c.Format,
	}
	if c.cube() && c.ArraySize%texture.CubeFaces == 0 {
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
	_, fixed := table.Judge(call{Texture2DDesc: desc, data: withData, caps: d.caps}, device.ErrInvalidArg)
	return fixed.Texture2DDesc, fixed.data
}

// ValidateTexture2D is CreateTexture2D without an output pointer: S_FALSE for a valid call, and no texture.
func (d *Device) ValidateTexture2D(desc Texture2DDesc, data []SubresourceData) (device.Result, error) {
	if _, _, err := d.prepare(desc, data); err != nil {
		return device.ResultOf(err), err
	}
	return device.False, nil
}

// CreateTexture2D makes a texture, an array, a cube or a cube array. data is
// nil, or has an entry for each subresource in the order of CalcSubresource.
func (d *Device) CreateTexture2D(desc Texture2DDesc, data []SubresourceData) (*Texture2D, error) {
	plan, images, err := d.prepare(desc, data)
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
	t := &Texture2D{desc: desc, held: held, view: desc.Format.DefaultView(), mapped: map[int]mapping{}}
	for i, im := range images {
		at := texture.Surface{Subresource: subresource(plan.Desc, i)}
		if err := held.Write(at, image.Point{}, im); err != nil {
			t.Release()
			return nil, err
		}
	}
	return t, nil
}

// prepare checks a call and its initial data, and returns that as an image for each subresource.
func (d *Device) prepare(desc Texture2DDesc, data []SubresourceData) (device.Plan, []formats.Image, error) {
	plan, err := d.Check(desc, data != nil)
	if err != nil || data == nil {
		return plan, nil, err
	}
	if count := plan.Levels * desc.ArraySize; len(data) != count {
		return plan, nil, invalid("d11-subresources",
			"The initial data has %d entries, but %d levels of %d slices need %d.",
			len(data), plan.Levels, desc.ArraySize, count)
	}
	images := make([]formats.Image, len(data))
	for i, entry := range data {
		images[i], err = entry.image(desc.Format, plan.Desc.Extent(i%plan.Levels).Bounds())
		if err != nil {
			return plan, nil, err
		}
	}
	return plan, images, nil
}

func (s SubresourceData) image(f formats.Format, r image.Rectangle) (formats.Image, error) {
	im := formats.Image{Format: f, Width: r.Dx(), Height: r.Dy(), Pitch: s.SysMemPitch, Data: s.SysMem}
	if im.Check() != nil {
		pitch, rows := f.Layout(im.Width, im.Height)
		return im, invalid("d11-pitch", "%d bytes at pitch %d do not hold %d rows of %d bytes.",
			len(s.SysMem), s.SysMemPitch, rows, pitch)
	}
	return im, nil
}

// subresource is the inverse of CalcSubresource.
func subresource(d texture.Desc, index int) texture.Subresource {
	slice := index / d.Levels
	return texture.Subresource{Layer: slice / d.Faces(), Face: texture.Face(slice % d.Faces()), Level: index % d.Levels}
}

func invalid(id device.RuleID, format string, args ...any) error {
	return rules.Refuse(device.ErrInvalidArg, id, format, args...)
}
