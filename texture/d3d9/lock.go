package d3d9

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/holding"
)

// LockedRect is a D3DLOCKED_RECT. It is valid until the unlock.
type LockedRect struct {
	Bits []byte // from the first locked texel on
	// Pitch is the bytes from one row of texels or blocks to the next. For ATI2
	// it is what drivers report, a byte a texel, which is a quarter of the true step.
	Pitch int
	// Image is the same bytes with their size and true pitch.
	Image formats.Image
}

// LockedBox is a D3DLOCKED_BOX. It is valid until the unlock.
type LockedBox struct {
	Bits                 []byte
	RowPitch, SlicePitch int
}

// Box is a D3DBOX: a rectangle of the slices from Front up to, but without, Back.
type Box struct {
	Rect        image.Rectangle
	Front, Back int
}

type lock struct {
	buffer *holding.Buffer
	box    holding.Box
	flags  LockFlags
}

// LockRect gives access to a rectangle of whole blocks of a level, or to all of it when rect is nil.
func (t *Texture) LockRect(level int, rect *image.Rectangle, flags LockFlags) (LockedRect, error) {
	return t.lockRect(texture.Subresource{Level: level}, rect, flags)
}

// UnlockRect ends a lock, and sends any change to the GPU.
func (t *Texture) UnlockRect(level int) error { return t.unlock(texture.Subresource{Level: level}) }

// LockRect gives access to a rectangle of whole blocks of a face's level, or to all of it when rect is nil.
func (t *CubeTexture) LockRect(
	face texture.Face, level int, rect *image.Rectangle, flags LockFlags,
) (LockedRect, error) {
	return t.lockRect(texture.Subresource{Face: face, Level: level}, rect, flags)
}

// UnlockRect ends a lock, and sends any change to the GPU.
func (t *CubeTexture) UnlockRect(face texture.Face, level int) error {
	return t.unlock(texture.Subresource{Face: face, Level: level})
}

// LockBox gives access to a box of whole blocks of a level, or to all of it when box is nil.
func (t *VolumeTexture) LockBox(level int, box *Box, flags LockFlags) (LockedBox, error) {
	l, err := t.lock(texture.Subresource{Level: level}, (*holding.Box)(box), flags)
	if err != nil {
		return LockedBox{}, err
	}
	return LockedBox{Bits: l.first().Data, RowPitch: l.buffer.Pitch, SlicePitch: l.buffer.SlicePitch}, nil
}

// UnlockBox ends a lock, and sends any change to the GPU.
func (t *VolumeTexture) UnlockBox(level int) error {
	return t.unlock(texture.Subresource{Level: level})
}

// first returns the locked part of the front slice.
func (l lock) first() formats.Image { return l.buffer.Slice(l.box.Front).Sub(l.box.Rect) }

func (b *base) lockRect(s texture.Subresource, rect *image.Rectangle, flags LockFlags) (LockedRect, error) {
	var box *holding.Box
	if rect != nil {
		box = &holding.Box{Rect: *rect, Back: 1}
	}
	l, err := b.lock(s, box, flags)
	if err != nil {
		return LockedRect{}, err
	}
	im := l.first()
	locked := LockedRect{Bits: im.Data, Pitch: im.Pitch, Image: im}
	if im.Format == formats.BC5Unorm {
		locked.Pitch /= 4 // see LockedRect.Pitch
	}
	return locked, nil
}

// lockable reports whether the CPU can reach the texture. Drivers let it lock ATI1 and ATI2 even in DEFAULT.
func (d Desc) lockable() bool {
	driverFourCC := d.Kind != texture.KindVolume && (d.Format == formats.BC4Unorm || d.Format == formats.BC5Unorm)
	return d.Pool != PoolDefault || d.Usage&UsageDynamic != 0 || driverFourCC
}

func (b *base) checkLock(s texture.Subresource, flags LockFlags) error {
	if err := b.checkLevel(s.Level); err != nil {
		return err
	}
	_, locked := b.locks[s]
	switch {
	case int(s.Face) >= b.plan().Desc.Faces():
		return invalid("cube-faces", "There is no %v: faces run from 0 to 5.", s.Face)
	case !b.desc.lockable():
		return invalid("d9-access", "A texture in the DEFAULT pool can be locked only when it is DYNAMIC.")
	case locked:
		return invalid("d9-access", "Level %d is already locked.", s.Level)
	case flags&LockDiscard != 0 && (b.desc.Usage&UsageDynamic == 0 || s.Level != 0 || flags&LockReadOnly != 0):
		return invalid("d9-access", "DISCARD is for writing the top level of a DYNAMIC texture.")
	}
	return nil
}

func (b *base) lock(s texture.Subresource, part *holding.Box, flags LockFlags) (lock, error) {
	if err := b.checkLock(s, flags); err != nil {
		return lock{}, err
	}
	e := b.plan().Desc.Extent(s.Level)
	l := lock{box: holding.Whole(e), flags: flags}
	if part != nil {
		l.box = *part
	}
	if !l.box.Fits(b.desc.Format, e) {
		return lock{}, invalid("d9-block-pitch", "%v is not whole blocks inside level %d, which is %v.",
			l.box.Rect, s.Level, e)
	}
	var err error
	l.buffer, err = b.held.Open(s, flags&LockDiscard != 0)
	if err != nil {
		return lock{}, err
	}
	b.locks[s] = l
	return l, nil
}

func (b *base) unlock(s texture.Subresource) error {
	l, locked := b.locks[s]
	switch {
	case b.held == nil:
		return errReleased
	case !locked:
		return invalid("d9-access", "Level %d is not locked.", s.Level)
	}
	delete(b.locks, s)
	if l.flags&LockReadOnly != 0 {
		return nil
	}
	if s.Level == 0 && l.flags&LockNoDirtyUpdate == 0 {
		b.markDirty(s.Face, l.box)
	}
	if err := b.held.Commit(s, l.buffer, l.box); err != nil {
		return err
	}
	return b.GenerateMipSubLevels()
}
