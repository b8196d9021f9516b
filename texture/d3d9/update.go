package d3d9

import (
	"image"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/holding"
)

// AddDirtyRect marks part of level 0, or all when rect is nil, for the next UpdateTexture.
func (t *Texture) AddDirtyRect(rect *image.Rectangle) { t.addDirtyRect(0, rect) }

// AddDirtyRect marks part of a face's level 0, or all when rect is nil, for the next UpdateTexture.
func (t *CubeTexture) AddDirtyRect(face texture.Face, rect *image.Rectangle) {
	t.addDirtyRect(face, rect)
}

// AddDirtyBox marks part of level 0, or all when box is nil, for the next UpdateTexture.
func (t *VolumeTexture) AddDirtyBox(box *Box) {
	if box == nil {
		t.addDirtyRect(0, nil)
		return
	}
	t.markDirty(0, holding.Box(*box))
}

func (b *base) addDirtyRect(face texture.Face, rect *image.Rectangle) {
	box := holding.Whole(b.plan().Desc.Extent(0))
	if rect != nil {
		box.Rect = *rect
	}
	b.markDirty(face, box)
}

func (b *base) markDirty(face texture.Face, box holding.Box) {
	if face >= texture.CubeFaces {
		return
	}
	if old := b.dirty[face]; !old.Rect.Empty() {
		box.Rect = box.Rect.Union(old.Rect)
		box.Front, box.Back = min(old.Front, box.Front), max(old.Back, box.Back)
	}
	b.dirty[face] = box
}

// UpdateTexture copies the dirty part of a SYSTEMMEM texture into a DEFAULT one.
// Extra top levels of the source are skipped; automatic mipmaps are rebuilt.
func (d *Device) UpdateTexture(source, destination BaseTexture) error {
	from, err := d.own(source)
	if err != nil {
		return err
	}
	to, err := d.own(destination)
	if err != nil {
		return err
	}
	if from == nil || to == nil || from.desc.Pool != PoolSystemMem || to.desc.Pool != PoolDefault {
		return invalid("d9-update-pools", "UpdateTexture copies from a SYSTEMMEM texture to a DEFAULT one.")
	}
	skipped, ok := matchLevels(from, to)
	if !ok {
		return invalid("d9-update-match",
			"The textures need the same kind, format and smallest level, and the source at least as many levels.")
	}
	visible := to.plan().Desc
	visible.Levels = to.GetLevelCount()
	for s := range visible.Subresources() {
		if err := copyDirty(from, to, s, skipped); err != nil {
			return err
		}
	}
	clear(from.dirty[:])
	return to.GenerateMipSubLevels()
}

// matchLevels returns the source's level that is the destination's first.
func matchLevels(from, to *base) (skipped int, ok bool) {
	src, dst := from.plan().Desc, to.plan().Desc
	skipped = src.Levels - to.GetLevelCount()
	if to.desc.Usage&UsageAutoGenMipMap != 0 { // it takes one level, so the source's lower ones do not count
		for skipped > 0 && src.Extent(skipped) != dst.Extent(0) {
			skipped--
		}
	}
	sameTop := skipped >= 0 && src.Extent(skipped) == dst.Extent(0)
	return skipped, sameTop && src.Kind == dst.Kind && src.Format == dst.Format
}

// copyDirty fills a subresource of the destination with what lies under the source's dirty part of level 0.
func copyDirty(from, to *base, s texture.Subresource, skipped int) error {
	dirty := from.dirty[s.Face]
	if dirty.Rect.Empty() {
		return nil
	}
	level := s.Level + skipped
	e := from.plan().Desc.Extent(level)
	// A level's last texel also stands for those that halving truncates.
	span := func(low, high, size int) (int, int) {
		first := low >> level
		end := (high + 1<<level - 1) >> level
		return min(max(first, 0), size-1), min(max(end, 1), size)
	}
	var box holding.Box
	box.Rect.Min.X, box.Rect.Max.X = span(dirty.Rect.Min.X, dirty.Rect.Max.X, e.Width)
	box.Rect.Min.Y, box.Rect.Max.Y = span(dirty.Rect.Min.Y, dirty.Rect.Max.Y, e.Height)
	box.Front, box.Back = span(dirty.Front, dirty.Back, e.Depth)
	box.Rect = from.desc.Format.Cover(box.Rect, e.Width, e.Height)
	buffer, err := from.held.Open(texture.Subresource{Face: s.Face, Level: level}, false)
	if err != nil {
		return err
	}
	return to.held.Commit(s, buffer, box)
}
