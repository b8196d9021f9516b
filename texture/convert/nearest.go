package convert

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// picksBits reports whether the filter Nearest can copy texels as they are stored. Floats would not carry 32-bit
// integers, the payload of a NaN or the indices of a palette.
func (c *conversion) picksBits() bool {
	from := c.from.Format
	singleTexels := from.Block().Width == 1 && from.Block().Height == 1 && !from.Planar()
	return c.Filter == mip.Nearest && singleTexels && c.movesBits()
}

// pickBits makes the sizes of a job in a layer. The first of them is the given level.
func (c *conversion) pickBits(ctx context.Context, job mip.Job, made *texture.Texture, layer, level int) error {
	pick := func(band texture.Area, picks mip.Picks) error {
		band.Layer = layer
		picked, err := c.pickBand(band, picks)
		if err != nil {
			return err
		}
		band.Level += level
		to, err := made.Edit(band.Surface)
		if err != nil {
			return err
		}
		return copyBits(to.Sub(band.Rectangle), picked)
	}
	return job.EachPickedBand(ctx, func() func(texture.Area, mip.Picks) error { return pick })
}

// pickBand gathers a band's texels from the top level, in the source's format.
func (c *conversion) pickBand(band texture.Area, picks mip.Picks) (formats.Image, error) {
	top := c.from.Extent(0)
	from := band.Surface
	from.Level = 0
	from.Slice = picks.Z[band.Slice]
	from = flipSlice(from, c.flip, c.from)

	size := c.from.Format.Block().Bytes
	picked := formats.NewImage(c.from.Format, band.Dx(), band.Dy())
	for i, y := range picks.Y[band.Min.Y:band.Max.Y] {
		source, _, err := c.src.Region(from, c.flip.Mirror(image.Rect(0, y, top.Width, y+1), top))
		if err != nil {
			return picked, err
		}
		row := picked.Data[i*picked.Pitch:]
		for column, x := range picks.X {
			if c.flip&texture.FlipX != 0 {
				x = top.Width - 1 - x
			}
			copy(row[column*size:][:size], source.Data[x*size:])
		}
	}
	return picked, nil
}
