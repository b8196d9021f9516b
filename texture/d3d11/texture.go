package d3d11

import (
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
)

// Texture2D is an ID3D11Texture2D, with the calls that a device context makes on it.
type Texture2D struct {
	desc   Texture2DDesc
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
func (t *Texture2D) GetDesc() Texture2DDesc { return t.desc }

// Resource returns the texture on the GPU, as last viewed; nil for STAGING.
func (t *Texture2D) Resource() device.Resource { return t.held.Resource() }

// Notes say what was accepted but is not as asked.
func (t *Texture2D) Notes() []string { return t.held.Notes() }

// Contents returns a copy of all that is stored. A multisampled texture has none.
func (t *Texture2D) Contents() (*texture.Texture, error) { return t.held.Contents() }

// Release frees the texture. Later calls do nothing, and other methods then fail.
func (t *Texture2D) Release() { t.held.Release() }

// View returns the texture on the GPU as a format reads it: any typed format of
// a typeless texture's family, or else its own, for which Unknown may stand.
// OpenGL 3.3 has no views, so the bits move, and a resource returned earlier is released.
func (t *Texture2D) View(format formats.Format) (device.Resource, error) {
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

func (t *Texture2D) locate(index int) (texture.Subresource, texture.Extent, error) {
	if count := t.desc.MipLevels * t.desc.ArraySize; index < 0 || index >= count {
		err := invalid("d11-subresources", "There is no subresource %d: the last is %d.", index, count-1)
		return texture.Subresource{}, texture.Extent{}, err
	}
	d := t.held.Plan().Desc
	s := subresource(d, index)
	return s, d.Extent(s.Level), nil
}

func (t *Texture2D) mayMap(how MapType) bool {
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
func (t *Texture2D) Map(index int, how MapType) (MappedSubresource, error) {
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
func (t *Texture2D) Unmap(index int) error {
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
func (t *Texture2D) UpdateSubresource(index int, box *image.Rectangle, data SubresourceData) error {
	s, e, err := t.locate(index)
	if err != nil {
		return err
	}
	part := holding.Whole(e)
	if box != nil {
		part.Rect = *box
	}
	d := t.desc
	switch {
	case d.Usage == UsageImmutable, d.Usage == UsageDynamic, d.SampleDesc.Count > 1, d.BindFlags&BindDepthStencil != 0:
		return invalid("d11-update",
			"UpdateSubresource cannot write an IMMUTABLE, DYNAMIC, multisampled or DEPTH_STENCIL texture.")
	case !part.Fits(d.Format, e):
		return invalid("d11-update", "%v is not whole blocks inside level %d, which is %v.", part.Rect, s.Level, e)
	}
	im, err := data.image(t.desc.Format, part.Rect)
	if err != nil {
		return err
	}
	return t.held.Write(texture.Surface{Subresource: s}, part.Rect.Min, im)
}

// GenerateMips has the GPU rebuild every level below the first, as last viewed. It leaves whole numbers alone.
func (t *Texture2D) GenerateMips() error {
	switch {
	case t.desc.MiscFlags&MiscGenerateMips == 0:
		return invalid("d11-generate-mips", "GenerateMips needs a texture made with GENERATE_MIPS.")
	case !Filterable(t.view):
		return nil
	}
	return t.held.GenerateMips(device.FilterLinear)
}
