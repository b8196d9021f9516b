package creation

import (
	"context"
	"errors"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/device"
)

// texture11 is an apiTexture of Direct3D 11.
type texture11 struct {
	*d3d11.Texture
	request Request
}

func create11(ctx context.Context, gpu device.GPU, r Request, doc *texture.Texture) (apiTexture, error) {
	data, err := initialData(ctx, r, doc)
	if err != nil {
		return nil, err
	}
	t, err := r.device11(gpu, gpu.Limits()).Create(r.desc11(), data)
	if err != nil {
		return nil, err
	}
	m := &texture11{Texture: t, request: r}
	_, err = t.View(r.Viewed())
	if err == nil {
		err = m.generate()
	}
	if err != nil {
		t.Release()
		return nil, err
	}
	return m, nil
}

// initialData returns the document's subresources, or nil if the request passes none.
func initialData(ctx context.Context, r Request, doc *texture.Texture) (data []d3d11.VolumeData, _ error) {
	if !r.InitialData {
		return nil, nil
	}
	for s := range doc.Desc().Subresources() {
		bytes, err := doc.Bytes(s)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		layout := doc.Desc().Layout(s.Level)
		data = append(data, d3d11.VolumeData{
			SysMem: bytes, SysMemPitch: layout.Pitch, SysMemSlicePitch: int(layout.SlicePitch),
		})
	}
	return data, nil
}

func (m *texture11) generates() bool {
	return m.request.Misc&d3d11.MiscGenerateMips != 0 && d3d11.Filterable(m.request.Viewed())
}

func (m *texture11) generate() error {
	if !m.generates() {
		return nil
	}
	return m.GenerateMips()
}

// animation leaves a target alone whose binding is only there for GENERATE_MIPS to work on the fill.
func (m *texture11) animation() Animation {
	r := m.request
	switch {
	case r.Bind&(d3d11.BindRenderTarget|d3d11.BindDepthStencil) != 0 && !r.GeneratesMips():
		return SceneAnimation
	case r.Usage11 == d3d11.UsageDynamic:
		return StreamAnimation
	}
	return NoAnimation
}

func (m *texture11) label() string {
	r := m.request
	switch {
	case m.Resource() == nil:
		return "STAGING" + copyLabel
	case r.GeneratesMips() && m.generates():
		return "The GPU generated the lower levels. Without initial data it draws a scene instead of the fill."
	case r.Samples > 1:
		return fmt.Sprintf("Multisampled: this is a scene drawn with %d samples a texel.", r.Samples) + savingNote
	case r.Bind&d3d11.BindDepthStencil != 0:
		return depthLabel
	case m.animation() == SceneAnimation:
		return colorLabel
	case r.Usage11 == d3d11.UsageDynamic:
		return streamLabel + "Map and Unmap."
	case !r.InitialData:
		return "No initial data was passed, so the texture holds zeros."
	}
	return ""
}

func (m *texture11) draw(draw func(device.Resource, int) error) error {
	levels := m.GetDesc().MipLevels
	if m.generates() {
		levels = 1
	}
	return errors.Join(draw(m.Resource(), levels), m.generate())
}

func (m *texture11) rewrite(paint painter) error {
	mapped, err := m.Map(0, d3d11.MapWriteDiscard)
	if err != nil {
		return err
	}
	d := m.request.Desc()
	for slice := 0; slice < d.Depth && err == nil; slice++ {
		im := formats.Image{Format: d.Format, Width: d.Width, Height: d.Height, Pitch: mapped.RowPitch}
		im.Data = mapped.Data[slice*mapped.DepthPitch:]
		err = paint(texture.Surface{Slice: slice}, im)
	}
	return errors.Join(err, m.Unmap(0))
}

func (m *texture11) lose() (Loss, error) {
	m.Release()
	const message = "The device was removed. Direct3D 11 has no Reset: every texture goes with its device. " +
		"Your document is untouched."
	return Loss{Message: message}, nil
}
