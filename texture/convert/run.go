package convert

import (
	"context"
	"image"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// sharedLevels is the source of a result whose first levels are the original's, and whose others are yet to be made.
type sharedLevels struct {
	*texture.Texture
	count int
}

func (l sharedLevels) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	if s.Level >= l.count {
		return nil // a new buffer is zeros
	}
	return l.Texture.ReadAt(s, dst, offset)
}

// run carries out the plan.
func (c *conversion) run(ctx context.Context) (*texture.Texture, error) {
	made, shared, err := c.newResult()
	if err != nil {
		return nil, err
	}
	if shared == c.to.Levels {
		return made, nil
	}
	if err := c.makeLayers(ctx, made); err != nil {
		return nil, err
	}
	return made, nil
}

func (c *conversion) makeLayers(ctx context.Context, made *texture.Texture) error {
	layers := float64(c.to.Layers)
	for layer := range c.to.Layers {
		progress := c.Progress.Part(float64(layer)/layers, float64(layer+1)/layers)
		if err := c.makeLayer(ctx, made, layer, progress); err != nil {
			return err
		}
	}
	return nil
}

// newResult returns the texture to fill, and how many of its first levels it shares with the source.
// The other levels have their memory.
func (c *conversion) newResult() (made *texture.Texture, shared int, err error) {
	var source sharedLevels // a result that shares none does not keep its source in memory
	if c.keepsBytes() && c.kept > 0 {
		shared = c.kept
		source = sharedLevels{c.src, shared}
	}
	made, err = texture.FromSource(c.to, source)
	if err != nil {
		return nil, 0, err
	}
	made.Meta = c.meta
	made.SetBacking(c.src.Backing())
	if shared == c.to.Levels {
		return made, shared, nil
	}
	if err := c.allocate(made, shared); err != nil {
		return nil, 0, err
	}
	return made, shared, nil
}

// recodingShare is how much of a layer's time goes into its kept levels, since the top has most of the texels.
const recodingShare = 0.7

// makeLayer makes the levels of a layer that are not shared.
func (c *conversion) makeLayer(ctx context.Context, made *texture.Texture, layer int, progress texture.Progress) error {
	switch {
	case c.kept == 0 || c.keepsBytes():
		return c.filter(ctx, made, layer, progress.Part(0, 1))
	case !c.filters():
		return c.recode(ctx, made, layer, progress.Part(0, 1))
	case isArriving(c.src):
		return c.recodeAndFilter(ctx, made, progress)
	}
	if err := c.recode(ctx, made, layer, progress.Part(0, recodingShare)); err != nil {
		return err
	}
	return c.filter(ctx, made, layer, progress.Part(recodingShare, 1))
}

// allocate gives the levels from one on their memory, before workers write to them.
func (c *conversion) allocate(made *texture.Texture, from int) error {
	if err := texture.CheckMemory(c.to.Bytes()); err != nil {
		return err
	}
	for s := range c.to.Subresources() {
		if s.Level >= from {
			if _, err := made.Edit(texture.Surface{Subresource: s}); err != nil {
				return err
			}
		}
	}
	return nil
}

// source returns the top level of a layer, flipped and swizzled as planned.
func (c *conversion) source(layer int) (mip.Source, error) {
	src, err := Source(c.src, layer, 0, c.Purpose)
	src.Pixels = onLevel(c.reader(), layer, 0)
	src.Flip = c.meta.Flip
	return src, err
}

// filter makes the levels of a layer that are not kept.
func (c *conversion) filter(ctx context.Context, made *texture.Texture, layer int, progress texture.Progress) error {
	src, err := c.source(layer)
	if err != nil {
		return err
	}
	first := min(c.kept, 1) // the job passes through the other kept levels, without writing them
	job := mip.Job{
		Settings:   c.Settings,
		Source:     src,
		BlockRows:  c.to.Format.Block().Height,
		Sink:       onLevel(c.writer(made), layer, first),
		Skip:       c.kept - first,
		Clearance:  max(c.Clearance, Clearance(c.to.Format)),
		Progress:   progress,
		FirstLevel: first,
		Levels:     c.to.Levels,
	}
	for level := first; level < c.to.Levels; level++ {
		job.Sizes = append(job.Sizes, c.to.Extent(level))
	}
	if c.picksBits() {
		return c.pickBits(ctx, job, made, layer, first)
	}
	if c.Purpose.IsColor() && c.meta.Alpha > texture.AlphaPremultiplied { // alpha is no opacity, and so no weight
		job.Source.Coding.Premultiplied = true
	}
	return job.Run(ctx)
}

// Clearance returns about the most that a format moves alpha, for mip.Job.
func Clearance(f formats.Format) float32 {
	if f.Class() == formats.Compressed {
		return 0.125
	}
	for _, field := range f.Fields() {
		if field.Channel == formats.Alpha && field.Bits < 8 {
			steps := 1<<field.Bits - 1
			return 0.5 / float32(steps)
		}
	}
	return 0
}

// bandTexels is about how many texels a worker takes at a time.
const bandTexels = 1 << 15

// keptBands cuts the kept levels of a layer into runs of whole blocks of both formats.
func (c *conversion) keptBands(layer int) (list []texture.Area) {
	const leastRows = 4
	kept := c.to
	kept.Layers = 1
	kept.Levels = c.kept
	for s := range kept.Surfaces() {
		s.Layer = layer
		step := leastRows
		for step%c.from.Format.Block().Height != 0 || step%c.to.Format.Block().Height != 0 {
			step += leastRows
		}
		if c.movesBits() && c.flip != 0 { // a surface is mirrored whole
			step = kept.Extent(s.Level).Height
		}
		list = append(list, kept.Whole(s).Bands(bandTexels, step)...)
	}
	return list
}

// movesBits reports whether the kept levels can be had by moving their bits about, which is exact.
func (c *conversion) movesBits() bool {
	from, to := c.from.Format, c.to.Format
	return c.keepsValues() && !c.shrinks && (Relabels(from, to) || c.values.isIdentity() && to.Repacks(from))
}

// recode makes the kept levels of a layer, each from its own.
func (c *conversion) recode(ctx context.Context, made *texture.Texture, layer int, progress texture.Progress) error {
	in, out := c.reader(), c.writer(made)
	if c.bleed {
		var err error
		in, err = c.bleedingReader(ctx, layer)
		if err != nil {
			return err
		}
	}
	bands := c.keptBands(layer)
	var done atomic.Int64
	return parallel.ForEach(ctx, len(bands), func() func(int) error {
		var floats []formats.RGBA
		var bytes []formats.RGBA8
		return func(i int) (err error) {
			band := bands[i]
			switch {
			case c.movesBits():
				err = c.moveBits(made, band)
			case in.Bytes != nil && out.Bytes != nil:
				bytes = resized(bytes, band.Dx()*band.Dy())
				err = pipe(bytes, band, in.Bytes, out.Bytes)
			default:
				floats = resized(floats, band.Dx()*band.Dy())
				err = pipe(floats, band, in.Floats, out.Floats)
			}
			if err == nil && band.Surface == (texture.Surface{}) && !c.usesRDO() { // which encodes strips later
				c.job.Arrived(band.Min.Y, band.Max.Y)
			}
			progress.Report(float64(done.Add(1)) / float64(len(bands)))
			return err
		}
	})
}

// bleedingReader reads a layer with the colour of visible texels bled into the clear ones.
func (c *conversion) bleedingReader(ctx context.Context, layer int) (mip.Pixels, error) {
	src, err := c.source(layer)
	if err != nil {
		return mip.Pixels{}, err
	}
	survey, err := mip.NewSurvey(ctx, src, c.AlphaTest())
	if err != nil {
		return mip.Pixels{}, err
	}
	read := c.reader().Floats
	return mip.Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		if err := read(texels, s, r); err != nil {
			return err
		}
		survey.Bleed(texels, s, r, c.to.Extent(s.Level))
		return nil
	}}, nil
}

// pipe reads an area into a buffer and writes it out.
func pipe[T any](buffer []T, a texture.Area, read, write access[T]) error {
	if err := read(buffer, a.Surface, a.Rectangle); err != nil {
		return err
	}
	return write(buffer, a.Surface, a.Rectangle)
}

// moveBits makes a band of a kept level without decoding it.
func (c *conversion) moveBits(made *texture.Texture, b texture.Area) error {
	to, err := made.Edit(b.Surface)
	if err != nil {
		return err
	}
	to = to.Sub(b.Rectangle)
	source := regionReader{t: c.src}
	fill := func(from formats.Image, _ image.Point) error { return copyBits(to, from) }
	if err := source.borrow(flipSlice(b.Surface, c.flip, c.from), b.Rectangle, fill); err != nil {
		return err
	}
	if across, down := c.flipsInPlane(); across || down {
		return to.Mirror(across, down)
	}
	return nil
}

// copyBits fills an image from one of the same size, whose format it relabels or repacks.
func copyBits(to, from formats.Image) error {
	if Relabels(from.Format, to.Format) {
		return to.CopyFrom(from)
	}
	return to.Repack(from)
}
