package convert

import (
	"context"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// A result that is read once, in bands, need never be whole in memory. See Options.Deferred.

// canDefer reports a single uncompressed surface, each of whose rows follows from a few of the source's.
func (c *conversion) canDefer() bool {
	oneSurface := c.to.BeyondFirst() == "" && c.kept == 1
	byRows := !c.from.Format.Indivisible() && !c.bleed && !c.Dither && (c.flip == 0 || !c.movesBits())
	return oneSurface && byRows && c.to.Format.Class() == formats.Plain && !c.keepsBytes()
}

// deferRun returns a texture that carries out the plan for the rows that are read.
func (c *conversion) deferRun(ctx context.Context) (*texture.Texture, error) {
	made, err := texture.FromSource(c.to, &deferredRows{conversion: c, ctx: ctx, in: c.reader()})
	if err != nil {
		return nil, err
	}
	made.Meta = c.meta
	made.SetBacking(c.src.Backing())
	return made, nil
}

// deferredRows is the source of a deferred result.
type deferredRows struct {
	*conversion
	ctx context.Context
	in  mip.Pixels
}

type rowBuffers struct {
	floats []formats.RGBA
	bytes  []formats.RGBA8
}

var spareRowBuffers = sync.Pool{New: func() any { return new(rowBuffers) }}

func (d *deferredRows) ReadAt(_ texture.Subresource, dst []byte, offset int64) error {
	pitch := d.to.Layout(0).Pitch
	top, before := int(offset/int64(pitch)), int(offset%int64(pitch))
	if before == 0 && len(dst)%pitch == 0 {
		return d.readRows(dst, top)
	}
	whole := make([]byte, (before+len(dst)+pitch-1)/pitch*pitch)
	err := d.readRows(whole, top)
	copy(dst, whole[before:])
	return err
}

// readRows goes in pieces that fit the processor's cache, and that end where the source's blocks do.
func (d *deferredRows) readRows(dst []byte, top int) error {
	buffers := spareRowBuffers.Get().(*rowBuffers)
	defer spareRowBuffers.Put(buffers)
	pitch, blockRows := d.to.Layout(0).Pitch, d.from.Format.Block().Height
	step := max(bandTexels/d.to.Width/blockRows, 1) * blockRows
	for len(dst) > 0 {
		if err := d.ctx.Err(); err != nil {
			return err
		}
		rows := min(step-top%step, len(dst)/pitch)
		piece := formats.Image{Format: d.to.Format, Width: d.to.Width, Height: rows, Pitch: pitch}
		piece.Data = dst[:rows*pitch]
		if err := d.fill(piece, top, buffers); err != nil {
			return err
		}
		dst, top = dst[rows*pitch:], top+rows
	}
	return nil
}

// fill makes the rows from top on, the way that recode does.
func (d *deferredRows) fill(piece formats.Image, top int, b *rowBuffers) error {
	var surface texture.Surface
	here := piece.Bounds()
	there := here
	there.Min.Y, there.Max.Y = top, top+piece.Height
	if d.movesBits() {
		from, _, err := d.src.Region(surface, there)
		if err != nil {
			return err
		}
		return copyBits(piece, from)
	}
	holder, err := texture.FromImage(piece)
	if err != nil {
		return err
	}
	out := d.writer(holder)
	if d.in.Bytes != nil && out.Bytes != nil {
		b.bytes = resized(b.bytes, piece.Width*piece.Height)
		if err := d.in.Bytes(b.bytes, surface, there); err != nil {
			return err
		}
		return out.Bytes(b.bytes, surface, here)
	}
	b.floats = resized(b.floats, piece.Width*piece.Height)
	if err := d.in.Floats(b.floats, surface, there); err != nil {
		return err
	}
	return out.Floats(b.floats, surface, here)
}
