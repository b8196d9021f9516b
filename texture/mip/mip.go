// Package mip resizes textures and makes their mip levels.
//
// Each level is filtered from the floats of the one before, never from stored
// values. No large level is held whole: a worker takes a band of the source
// through three levels at once, and only the third is kept, as the source of the
// next three. Cubes and volumes, whose filters reach into other surfaces, keep
// every level. The results do not depend on the number of workers.
package mip

import (
	"context"
	"image"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// Pixels reads or writes rectangles of surfaces, row by row. It must be safe for concurrent use.
type Pixels struct {
	Floats func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error
	// Bytes may be nil. It is for pixels that lose nothing as 8 bits, and is faster.
	Bytes func(texels []formats.RGBA8, s texture.Surface, r image.Rectangle) error
}

// Source is the picture, the six faces or the volume to start from. Its surfaces have level and layer 0.
type Source struct {
	Pixels
	Extent texture.Extent
	Cube   bool
	Coding Coding
}

func (s Source) faces() int {
	if s.Cube {
		return texture.CubeFaces
	}
	return 1
}

// Job is a chain of sizes to make.
type Job struct {
	Settings
	Source Source
	Sizes  []texture.Extent
	// Sink gets whole rows, in multiples of four, of surfaces whose Level is an index into Sizes.
	Sink Pixels
	// Skip is how many sizes are only passed through.
	Skip int
	// Clearance is how far a Cutout's alpha stays from its test, for a Sink that stores alpha coarsely.
	Clearance float32
	Progress  texture.Progress
}

// Run makes the sizes on all cores.
func (j Job) Run(ctx context.Context) error {
	if j.Filter == Nearest {
		return j.runNearest(ctx)
	}
	if j.needsZPass() {
		return j.runWithZPass(ctx)
	}
	p := &pass{Job: j, space: newSpace(j.Settings, j.Source.Coding)}
	if j.Purpose != Cutout {
		return p.run(ctx)
	}
	survey, err := NewSurvey(ctx, j.Source, j.AlphaTest())
	if err != nil {
		return err
	}
	keeper := newCoverageKeeper(survey, j)
	p.Sink, p.Progress = Pixels{Floats: keeper.count}, j.Progress.Part(0, 0.25)
	if err := p.run(ctx); err != nil {
		return err
	}
	keeper.settle()
	p.Sink, p.Progress = Pixels{Floats: keeper.write}, j.Progress.Part(0.25, 1)
	return p.run(ctx)
}

// pass is one way down the chain.
type pass struct {
	Job
	space space
}

// level is a picture that can be read as values to average.
type level struct {
	extent texture.Extent
	margin int // of texels from other faces, on all sides
	// reader makes a function for one worker.
	reader func() readFunc
}

type readFunc func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error

func (p *pass) top() level {
	return level{extent: p.Source.Extent, reader: func() readFunc {
		var bytes []formats.RGBA8
		return func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
			if p.Source.Bytes == nil {
				err := p.Source.Floats(dst, s, r)
				p.space.enter(dst)
				return err
			}
			bytes = sized(bytes, len(dst))
			err := p.Source.Bytes(bytes, s, r)
			p.space.enterBytes(dst, bytes)
			return err
		}
	}}
}

func sized[T any](buffer []T, size int) []T {
	if cap(buffer) < size {
		return make([]T, size)
	}
	return buffer[:size]
}

func texels(e texture.Extent) int64 { return int64(e.Width) * int64(e.Height) * int64(e.Depth) }

func (p *pass) run(ctx context.Context) error {
	from, total := p.top(), int64(0)
	for _, e := range p.Sizes {
		total += texels(e) * int64(p.Source.faces())
	}
	var done atomic.Int64
	for first := 0; first < len(p.Sizes); {
		c, err := p.newCascade(from, first)
		if err != nil {
			return err
		}
		err = parallel.ForEach(ctx, c.bands(), func() func(int) error {
			w := c.newWorker()
			return func(band int) error {
				made, err := w.run(ctx, band)
				p.Progress.Report(float64(done.Add(made)) / float64(total))
				return err
			}
		})
		if err != nil {
			return err
		}
		from, first = c.result(), first+len(c.stages)
	}
	return nil
}

// surfaceOf returns a surface by its number among the faces and slices of one level.
func surfaceOf(plane int, e texture.Extent) texture.Surface {
	face := texture.Face(plane / e.Depth)
	return texture.Surface{Subresource: texture.Subresource{Face: face}, Slice: plane % e.Depth}
}

// indexIn returns where a texel lies among those of a rectangle, row by row.
func indexIn(r image.Rectangle, p image.Point) int { return (p.Y-r.Min.Y)*r.Dx() + p.X - r.Min.X }
