package d3d9

import (
	"context"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
)

// BaseTexture is a Texture, a CubeTexture or a VolumeTexture.
type BaseTexture interface {
	// GetLevelCount returns the levels that can be described and locked: 1 with AUTOGENMIPMAP.
	GetLevelCount() int
	GetLevelDesc(level int) (LevelDesc, error)
	GetAutoGenFilterType() device.Filter
	// SetAutoGenFilterType regenerates automatic mipmaps with another filter.
	SetAutoGenFilterType(device.Filter) error
	// GenerateMipSubLevels rebuilds automatic mipmaps, which every change to the top level also does.
	GenerateMipSubLevels() error
	// Load fills every level from a texture of the same shape, whatever the pool.
	Load(context.Context, *texture.Texture) error
	// Contents returns a copy of all that is stored, hidden levels too.
	Contents() (*texture.Texture, error)
	// Resource returns the texture on the GPU, which Reset replaces; nil in SYSTEMMEM and SCRATCH.
	Resource() device.Resource
	// Notes say what was accepted but is not as asked.
	Notes() []string
	// Release frees the texture. Later calls do nothing.
	Release()

	self() *base
}

// Texture is an IDirect3DTexture9.
type Texture struct{ *base }

// CubeTexture is an IDirect3DCubeTexture9.
type CubeTexture struct{ *base }

// VolumeTexture is an IDirect3DVolumeTexture9.
type VolumeTexture struct{ *base }

// LevelDesc is a D3DSURFACE_DESC or a D3DVOLUME_DESC.
type LevelDesc struct {
	texture.Extent
	Format formats.Format
	Usage  Usage
	Pool   Pool
}

// base is what the three kinds of texture share.
type base struct {
	device *Device
	desc   Desc
	held   *holding.Holding // nil once released
	handle Handle
	filter device.Filter
	locks  map[texture.Subresource]lock
	dirty  [texture.CubeFaces]holding.Box // on level 0, since the last UpdateTexture
}

var errReleased = invalid("d9-access", "The texture has been released.")

func (b *base) self() *base { return b }

func (b *base) plan() device.Plan {
	if b.held == nil {
		return device.Plan{}
	}
	return b.held.Plan()
}

func (b *base) GetLevelCount() int { return b.plan().Levels }

func (b *base) checkLevel(level int) error {
	switch {
	case b.held == nil:
		return errReleased
	case level > 0 && b.desc.Usage&UsageAutoGenMipMap != 0:
		return invalid("d9-autogen-count", "The lower levels of an AUTOGENMIPMAP texture are the GPU's own.")
	case level < 0 || level >= b.GetLevelCount():
		return invalid("d9-access", "There is no level %d: the last is %d.", level, b.GetLevelCount()-1)
	}
	return nil
}

func (b *base) GetLevelDesc(level int) (LevelDesc, error) {
	if err := b.checkLevel(level); err != nil {
		return LevelDesc{}, err
	}
	e := b.plan().Desc.Extent(level)
	return LevelDesc{Extent: e, Format: b.desc.Format, Usage: b.desc.Usage, Pool: b.desc.Pool}, nil
}

func (b *base) GetAutoGenFilterType() device.Filter { return b.filter }

func (b *base) SetAutoGenFilterType(filter device.Filter) error {
	b.filter = filter
	return b.GenerateMipSubLevels()
}

func (b *base) GenerateMipSubLevels() error {
	if p := b.plan(); p.Desc.Levels > p.Levels {
		return b.held.GenerateMips(b.filter)
	}
	return nil
}

func (b *base) Load(ctx context.Context, t *texture.Texture) error {
	if b.held == nil {
		return errReleased
	}
	if err := b.held.Load(ctx, t, b.GetLevelCount()); err != nil {
		return err
	}
	for face := range texture.Face(t.Desc().Faces()) {
		b.markDirty(face, holding.Whole(t.Desc().Extent(0)))
	}
	return b.GenerateMipSubLevels()
}

func (b *base) Contents() (*texture.Texture, error) {
	if b.held == nil {
		return nil, errReleased
	}
	return b.held.Contents()
}

func (b *base) Resource() device.Resource {
	if b.held == nil {
		return nil
	}
	return b.held.Resource()
}

func (b *base) Notes() []string {
	if b.held == nil {
		return nil
	}
	return b.held.Notes()
}

func (b *base) Release() {
	if b.held == nil {
		return
	}
	if freed := b.held.Release(); freed && b.handle != 0 {
		forget(b.handle)
	}
	b.held = nil
	delete(b.device.alive, b)
}
