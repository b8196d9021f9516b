package d3d11

import (
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
)

// Texture1D is an ID3D11Texture1D.
type Texture1D struct{ Texture }

// Texture2D is an ID3D11Texture2D.
type Texture2D struct{ Texture }

// Texture3D is an ID3D11Texture3D.
type Texture3D struct{ Texture }

// Box is a D3D11_BOX: a rectangle of the slices from Front up to, but without, Back.
type Box struct {
	Rect        image.Rectangle
	Front, Back int
}

// Texture is what the three kinds share, with the calls that a device context makes on them.
type Texture struct {
	desc   Desc
	held   *holding.Holding
	view   formats.Format
	mapped map[int]mapping
}

type mapping struct {
	buffer *holding.Buffer
	how    MapType
}

// MappedSubresource is a D3D11_MAPPED_SUBRESOURCE. It is valid until Unmap.
type MappedSubresource struct {
	Data                 []byte
	RowPitch, DepthPitch int
}

// GetDesc returns the description, with the real number of levels.
func (t *Texture) GetDesc() Desc { return t.desc }

// GetDesc returns the description, with the real number of levels.
func (t *Texture1D) GetDesc() Texture1DDesc {
	d := t.desc
	return Texture1DDesc{
		Width: d.Width, MipLevels: d.MipLevels, ArraySize: d.ArraySize, Format: d.Format,
		Usage: d.Usage, BindFlags: d.BindFlags, CPUAccessFlags: d.CPUAccessFlags, MiscFlags: d.MiscFlags,
	}
}

// GetDesc returns the description, with the real number of levels.
func (t *Texture2D) GetDesc() Texture2DDesc { return t.desc.Texture2DDesc }

// GetDesc returns the description, with the real number of levels.
func (t *Texture3D) GetDesc() Texture3DDesc {
	d := t.desc
	return Texture3DDesc{
		Width: d.Width, Height: d.Height, Depth: d.Depth, MipLevels: d.MipLevels, Format: d.Format,
		Usage: d.Usage, BindFlags: d.BindFlags, CPUAccessFlags: d.CPUAccessFlags, MiscFlags: d.MiscFlags,
	}
}

// Resource returns the texture on the GPU, as last viewed; nil for STAGING.
func (t *Texture) Resource() device.Resource { return t.held.Resource() }

// Notes say what was accepted but is not as asked.
func (t *Texture) Notes() []string { return t.held.Notes() }

// Contents returns a copy of all that is stored. A multisampled texture has none.
func (t *Texture) Contents() (*texture.Texture, error) { return t.held.Contents() }

// Release frees the texture. Later calls do nothing, and other methods then fail.
func (t *Texture) Release() { t.held.Release() }

// View returns the texture on the GPU as a format reads it: any typed format of
// a typeless texture's family, or else its own, for which Unknown may stand.
// OpenGL 3.3 has no views, so the bits move, and a resource returned earlier is released.
func (t *Texture) View(format formats.Format) (device.Resource, error) {
	own := t.desc.Format
	switch {
	case !own.Typeless() && (format == formats.Unknown || format == own):
		return t.Resource(), nil
	case !own.Typeless() || !slices.Contains(own.Views(), format):
		return nil, invalid("d11-typeless",
			"A view must name a format of a typeless texture's own family; %v cannot be viewed as %v.", own, format)
	}
	if format != t.view {
		if err := t.held.Recreate(format); err != nil {
			return nil, err
		}
		t.view = format
	}
	return t.Resource(), nil
}

func (t *Texture) locate(index int) (texture.Subresource, texture.Extent, error) {
	if count := t.desc.MipLevels * t.desc.ArraySize; index < 0 || index >= count {
		err := invalid("d11-subresources", "There is no subresource %d: the last is %d.", index, count-1)
		return texture.Subresource{}, texture.Extent{}, err
	}
	d := t.held.Plan().Desc
	s := subresource(d, index)
	return s, d.Extent(s.Level), nil
}

func (t *Texture) mayMap(how MapType) bool {
	if t.desc.Usage == UsageDynamic {
		return how == MapWriteDiscard
	}
	reads := t.desc.CPUAccessFlags&CPURead != 0
	writes := t.desc.CPUAccessFlags&CPUWrite != 0
	switch how {
	case MapRead:
		return reads
	case MapWrite:
		return writes
	case MapReadWrite:
		return reads && writes
	}
	return false
}

// Map gives the CPU a subresource: a DYNAMIC one with MapWriteDiscard, a STAGING one as its CPU access allows.
func (t *Texture) Map(index int, how MapType) (MappedSubresource, error) {
	s, _, err := t.locate(index)
	_, mapped := t.mapped[index]
	switch {
	case err != nil:
		return MappedSubresource{}, err
	case !t.mayMap(how):
		return MappedSubresource{}, invalid("d11-map",
			"DYNAMIC maps with WRITE_DISCARD, STAGING as its CPU access allows, and other textures never.")
	case mapped:
		return MappedSubresource{}, invalid("d11-map", "Subresource %d is already mapped.", index)
	}
	b, err := t.held.Open(s, how == MapWriteDiscard)
	if err != nil {
		return MappedSubresource{}, err
	}
	t.mapped[index] = mapping{b, how}
	return MappedSubresource{Data: b.Data, RowPitch: b.Pitch, DepthPitch: b.SlicePitch}, nil
}

// Unmap ends a Map, and sends what was written to the GPU.
func (t *Texture) Unmap(index int) error {
	m, mapped := t.mapped[index]
	s, e, err := t.locate(index)
	switch {
	case err != nil:
		return err
	case !mapped:
		return invalid("d11-map", "Subresource %d is not mapped.", index)
	}
	delete(t.mapped, index)
	if m.how == MapRead {
		return nil
	}
	return t.held.Commit(s, m.buffer, holding.Whole(e))
}

// UpdateSubresource copies data into a box of whole blocks, or all of a subresource when box is nil.
func (t *Texture) UpdateSubresource(index int, box *image.Rectangle, data SubresourceData) error {
	if box == nil {
		return t.update(index, nil, data.asVolume())
	}
	return t.update(index, &Box{Rect: *box, Back: 1}, data.asVolume())
}

// UpdateSubresource copies data into a box of whole blocks, or all of a level when box is nil.
func (t *Texture3D) UpdateSubresource(level int, box *Box, data VolumeData) error {
	return t.update(level, box, data)
}

func (t *Texture) update(index int, box *Box, data VolumeData) error {
	s, e, err := t.locate(index)
	if err != nil {
		return err
	}
	part := holding.Whole(e)
	if box != nil {
		part = holding.Box(*box)
	}
	d := t.desc
	switch {
	case d.Usage == UsageImmutable, d.Usage == UsageDynamic, d.SampleDesc.Count > 1, d.BindFlags&BindDepthStencil != 0:
		return invalid("d11-update",
			"UpdateSubresource cannot write an IMMUTABLE, DYNAMIC, multisampled or DEPTH_STENCIL texture.")
	case !part.Fits(d.Format, e):
		return invalid("d11-update", "%v is not whole blocks inside level %d, which is %v.", part.Rect, s.Level, e)
	}
	images, err := data.slices(d, part)
	if err != nil {
		return err
	}
	return t.write(texture.Surface{Subresource: s, Slice: part.Front}, part.Rect.Min, images)
}

// write copies images to the same place in a run of slices.
func (t *Texture) write(first texture.Surface, at image.Point, images []formats.Image) error {
	to := first
	for _, im := range images {
		if err := t.held.Write(to, at, im); err != nil {
			return err
		}
		to.Slice++
	}
	return nil
}

// GenerateMips has the GPU rebuild every level below the first, as last viewed. It leaves whole numbers alone.
func (t *Texture) GenerateMips() error {
	switch {
	case t.desc.MiscFlags&MiscGenerateMips == 0:
		return invalid("d11-generate-mips", "GenerateMips needs a texture made with GENERATE_MIPS.")
	case !Filterable(t.view):
		return nil
	}
	return t.held.GenerateMips(device.FilterLinear)
}
