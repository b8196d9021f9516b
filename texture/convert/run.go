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

// blank is the source of a texture whose lower levels are about to be made.
type blank struct {
	*texture.Texture
	from int
}

func (b blank) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	if s.Level >= b.from {
		return nil // a new buffer is zeros
	}
	return b.Texture.ReadAt(s, dst, offset)
}

func (c *conversion) run(ctx context.Context) (*texture.Texture, error) {
	shared := 0
	if c.keepsBytes() {
		shared = c.kept
	}
	made, err := texture.FromSource(c.to, blank{c.src, shared})
	if err == nil && shared < c.to.Levels {
		err = texture.CheckMemory(c.to.Bytes())
	}
	if err != nil {
		return nil, err
	}
	made.Meta = c.meta
	made.SetBacking(c.src.Backing())
	if err := c.allocate(made, shared); err != nil {
		return nil, err
	}
	for layer := 0; layer < c.to.Layers && shared < c.to.Levels; layer++ {
		progress, split := c.Progress.Part(float64(layer)/float64(c.to.Layers), float64(layer+1)/float64(c.to.Layers)), 0.0
		if shared < c.kept {
			if split = 1; c.kept < c.to.Levels {
				split = 0.7
			}
			err = c.recode(ctx, made, layer, progress.Part(0, split))
		}
		if err == nil && c.kept < c.to.Levels {
			err = c.filter(ctx, made, layer, progress.Part(split, 1))
		}
		if err != nil {
			return nil, err
		}
	}
	return made, nil
}

func (c *conversion) allocate(made *texture.Texture, from int) error {
	for s := range c.to.Subresources() {
		if s.Level >= from {
			if _, err := made.Edit(texture.Surface{Subresource: s}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *conversion) source(layer int) (mip.Source, error) {
	src, err := Source(c.src, layer, 0, c.Purpose)
	src.Pixels = onLevel(c.reader(), layer, 0)
	return src, err
}

// filter makes the levels of a layer that are not kept.
func (c *conversion) filter(ctx context.Context, made *texture.Texture, layer int, progress texture.Progress) error {
	src, err := c.source(layer)
	first := min(c.kept, 1)
	job := mip.Job{Settings: c.Settings, Source: src, Sink: onLevel(c.writer(made), layer, first), Skip: c.kept - first, Progress: progress}
	job.Clearance = max(c.Clearance, Clearance(c.to.Format))
	for level := first; level < c.to.Levels; level++ {
		job.Sizes = append(job.Sizes, c.to.Extent(level))
	}
	if err != nil {
		return err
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
			return 0.5 / float32(int(1)<<field.Bits-1)
		}
	}
	return 0
}

func (c *conversion) bands(layer int) (list []texture.Area) {
	const bandTexels = 1 << 15
	one := c.to
	one.Layers, one.Levels = 1, c.kept
	for s := range one.Surfaces() {
		s.Layer = layer
		e, step := one.Extent(s.Level), 4
		for step%c.from.Format.Block().Height != 0 {
			step += 4
		}
		if c.movesBits() && c.flip != 0 {
			step = e.Height
		}
		list = append(list, one.Whole(s).Bands(bandTexels, step)...)
	}
	return list
}

// movesBits reports whether the kept levels can be had by moving their bits about, which is exact.
func (c *conversion) movesBits() bool {
	from, to := c.from.Format, c.to.Format
	return c.keepsValues() && (Relabels(from, to) || c.values.isIdentity() && to.Repacks(from))
}

// recode makes the kept levels of a layer, each from its own.
func (c *conversion) recode(ctx context.Context, made *texture.Texture, layer int, progress texture.Progress) error {
	var survey *mip.Survey
	if c.bleed {
		src, err := c.source(layer)
		if err == nil {
			survey, err = mip.NewSurvey(ctx, src, c.AlphaTest())
		}
		if err != nil {
			return err
		}
	}
	bands, in, out := c.bands(layer), c.reader(), c.writer(made)
	var done atomic.Int64
	return parallel.ForEach(ctx, len(bands), func() func(int) error {
		var floats []formats.RGBA
		var bytes []formats.RGBA8
		return func(i int) (err error) {
			defer func() { progress.Report(float64(done.Add(1)) / float64(len(bands))) }()
			b := bands[i]
			switch count := b.Dx() * b.Dy(); {
			case c.movesBits():
				return c.moveBits(made, b)
			case in.Bytes != nil && out.Bytes != nil && survey == nil:
				bytes = resized(bytes, count)
				return pipe(bytes, b, in.Bytes, nil, out.Bytes)
			default:
				floats = resized(floats, count)
			}
			return pipe(floats, b, in.Floats, func() {
				if survey != nil {
					survey.Bleed(floats, b.Surface, b.Rectangle, c.to.Extent(b.Level))
				}
			}, out.Floats)
		}
	})
}

func pipe[T any](texels []T, b texture.Area, read func([]T, texture.Surface, image.Rectangle) error, between func(), write func([]T, texture.Surface, image.Rectangle) error) error {
	if err := read(texels, b.Surface, b.Rectangle); err != nil {
		return err
	}
	if between != nil {
		between()
	}
	return write(texels, b.Surface, b.Rectangle)
}

func (c *conversion) moveBits(made *texture.Texture, b texture.Area) error {
	from, _, err := c.src.Region(flipSlice(b.Surface, c.flip, c.from), b.Rectangle)
	if err != nil {
		return err
	}
	to, err := made.Edit(b.Surface)
	if err != nil {
		return err
	}
	to = to.Sub(b.Rectangle)
	err = copyBits(to, from)
	if err != nil || c.flip&^texture.FlipZ == 0 {
		return err
	}
	return to.Mirror(c.flip&texture.FlipX != 0, c.flip&texture.FlipY != 0)
}

// copyBits fills an image from one of the same size, whose format it relabels or repacks.
func copyBits(to, from formats.Image) error {
	if Relabels(from.Format, to.Format) {
		return to.CopyFrom(from)
	}
	return to.Repack(from)
}
