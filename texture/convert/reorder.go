package convert

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// onlyReorders reports kept levels that have all the source's channels and no others, in another order.
func (c *conversion) onlyReorders() bool {
	from, to := c.from.Format, c.to.Format
	if c.kept == 0 || c.flip != 0 || c.Filter == mip.Nearest || c.keepsBytes() || !c.movesBits() {
		return false
	}
	lacks := func(field formats.Field) bool { return !to.Has(field.Channel) }
	return from.Class() == formats.Plain && to.Class() == formats.Plain && from.Block() == to.Block() &&
		len(from.Fields()) == len(to.Fields()) && !slices.ContainsFunc(from.Fields(), lacks)
}

// reorderOnDemand has such a plan start from a texture that is reordered as it is read. The result then shares those
// levels, and the picture is not in memory twice.
func (c *conversion) reorderOnDemand() error {
	c.from.Format = c.to.Format
	reordered, err := texture.FromSource(c.from, reordering{c.src, c.to.Format})
	if err != nil {
		return err
	}
	reordered.Meta = c.src.Meta
	reordered.SetBacking(c.src.Backing())
	c.src = reordered
	return nil
}

// reordering is the Source of a texture in a format with the same size of texel.
type reordering struct {
	from *texture.Texture
	to   formats.Format
}

func (r reordering) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	size := r.to.Block().Bytes
	buffer := spareRows.Get().(*[]byte)
	defer spareRows.Put(buffer)
	for len(dst) > 0 {
		skipped := int(offset % int64(size))
		texels := min((skipped+len(dst)+size-1)/size, bandTexels)
		length := texels * size
		*buffer = resized(*buffer, 2*length)
		from := formats.Image{Format: r.from.Desc().Format, Width: texels, Height: 1, Pitch: length}
		to := from
		from.Data, to.Data, to.Format = (*buffer)[:length], (*buffer)[length:], r.to
		if err := r.from.ReadAt(s, from.Data, offset-int64(skipped)); err != nil {
			return err
		}
		if err := to.Repack(from); err != nil {
			return err
		}
		n := copy(dst, to.Data[skipped:])
		dst, offset = dst[n:], offset+int64(n)
	}
	return nil
}
