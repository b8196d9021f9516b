package creation

import (
	"context"
	"errors"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
)

// texture9 is an apiTexture of Direct3D 9 or 9Ex.
type texture9 struct {
	d3d9.BaseTexture
	device  *d3d9.Device
	request Request
	desc    texture.Desc // with the levels that can be locked
	handle  d3d9.Handle  // 0 unless it is shared
}

func create9(ctx context.Context, gpu device.GPU, r Request, doc *texture.Texture) (apiTexture, error) {
	m, err := call9(gpu, r, doc.Desc(), 0)
	if err != nil {
		return nil, err
	}
	if err := m.Load(ctx, doc); err != nil {
		m.Release()
		return nil, err
	}
	return m, nil
}

// call9 makes an empty texture on a device of its own, or with a handle opens the one that has it.
func call9(gpu device.GPU, r Request, desc texture.Desc, handle d3d9.Handle) (*texture9, error) {
	m := &texture9{device: r.device9(gpu, gpu.Limits()), request: r, desc: desc}
	var shared *d3d9.SharedHandle
	switch {
	case r.UserMemory:
		shared = &d3d9.SharedHandle{Memory: make([]byte, m.desc.Bytes())}
	case r.Shared:
		shared = &d3d9.SharedHandle{Handle: handle}
	}
	var err error
	switch r.Kind {
	case texture.KindCube:
		m.BaseTexture, err = m.device.CreateCubeTexture(r.Width, r.Levels, r.Usage9, r.Format, r.Pool, shared)
	case texture.KindVolume:
		m.BaseTexture, err = m.device.CreateVolumeTexture(
			r.Width, r.Height, r.Depth, r.Levels, r.Usage9, r.Format, r.Pool, shared)
	default:
		m.BaseTexture, err = m.device.CreateTexture(r.Width, r.Height, r.Levels, r.Usage9, r.Format, r.Pool, shared)
	}
	if err != nil {
		return nil, err
	}
	m.desc.Levels = m.GetLevelCount()
	if shared != nil {
		m.handle = shared.Handle
	}
	return m, nil
}

func (m *texture9) has(u d3d9.Usage) bool { return m.request.Usage9&u != 0 }

func (m *texture9) animation() Animation {
	switch {
	case m.has(d3d9.UsageRenderTarget | d3d9.UsageDepthStencil):
		return SceneAnimation
	case m.has(d3d9.UsageDynamic):
		return StreamAnimation
	}
	return NoAnimation
}

func (m *texture9) label() string {
	switch {
	case m.Resource() == nil:
		return m.request.Pool.String() + copyLabel
	case m.has(d3d9.UsageRenderTarget):
		return colorLabel
	case m.has(d3d9.UsageDepthStencil):
		return depthLabel
	case m.has(d3d9.UsageDynamic):
		return streamLabel + "lock and unlock."
	case m.has(d3d9.UsageAutoGenMipMap) &&
		m.device.CheckDeviceFormat(m.request.Usage9, m.desc.Kind, m.desc.Format) == device.OK:
		return "The GPU generates the lower levels from the top one."
	case m.handle != 0:
		return "Shared by handle: a second texture on this resource shows every change to it."
	}
	return ""
}

func (m *texture9) draw(draw func(device.Resource, int) error) error {
	bind := m.device.SetRenderTarget
	if m.has(d3d9.UsageDepthStencil) {
		bind = m.device.SetDepthStencilSurface
	}
	if err := bind(m.BaseTexture); err != nil {
		return err
	}
	return m.device.Draw(func(target device.Resource) error { return draw(target, m.desc.Levels) })
}

func (m *texture9) rewrite(paint painter) error {
	for s := range m.desc.Subresources() {
		var flags d3d9.LockFlags
		if s.Level == 0 {
			flags = d3d9.LockDiscard
		}
		if err := m.rewriteOne(s, flags, paint); err != nil {
			return err
		}
	}
	return nil
}

func (m *texture9) rewriteOne(s texture.Subresource, flags d3d9.LockFlags, paint painter) error {
	flat := func(locked d3d9.LockedRect, err error) error {
		if err != nil {
			return err
		}
		return paint(texture.Surface{Subresource: s}, locked.Image)
	}
	switch t := m.BaseTexture.(type) {
	case *d3d9.Texture:
		return errors.Join(flat(t.LockRect(s.Level, nil, flags)), t.UnlockRect(s.Level))
	case *d3d9.CubeTexture:
		return errors.Join(flat(t.LockRect(s.Face, s.Level, nil, flags)), t.UnlockRect(s.Face, s.Level))
	case *d3d9.VolumeTexture:
		box, err := t.LockBox(s.Level, nil, flags)
		e := m.desc.Extent(s.Level)
		for slice := 0; slice < e.Depth && err == nil; slice++ {
			im := formats.Image{Format: m.desc.Format, Width: e.Width, Height: e.Height, Pitch: box.RowPitch}
			im.Data = box.Bits[slice*box.SlicePitch:]
			err = paint(texture.Surface{Subresource: s, Slice: slice}, im)
		}
		return errors.Join(err, t.UnlockBox(s.Level))
	}
	return nil
}

func (m *texture9) lose() (Loss, error) {
	err := m.device.Reset()
	if errors.Is(err, device.ErrInvalidCall) {
		m.Release()
		const message = "The device was lost. A DEFAULT texture had to be released before Reset, so it is gone. " +
			"Your document is untouched."
		return Loss{Message: message}, m.device.Reset()
	}
	if err != nil {
		return Loss{}, err
	}
	loss := Loss{Survived: true}
	switch {
	case m.request.API == D3D9Ex:
		loss.Message = "The device was reset. Direct3D 9Ex keeps every texture."
	case m.request.Pool == d3d9.PoolManaged:
		loss.Message = "The device was lost and reset. The MANAGED texture came back from its system copy."
	default:
		loss.Message = "The device was lost and reset. " + m.request.Pool.String() +
			" is system memory, so nothing happened to it."
	}
	return loss, nil
}
