// Package mip resizes textures and makes their mip levels.
//
// A Job makes a whole chain of sizes, and its Patcher remakes the part of one level that lies under an edit. Both
// read and write through functions, and know nothing of how texels are stored.
//
// Stored values first enter a space in which they may be averaged, such as linear light weighted by alpha (space.go).
// They are resampled one axis at a time (taps.go), and each level comes from the floats of the one before, never from
// stored values (cascade.go). Cut-outs (coverage.go), normal maps without Z (normals.go), very bright floats
// (ringing.go) and the filters Nearest (nearest.go) and GGX (ggx.go) have steps of their own.
//
// The results are the same bits on every processor, with any number of workers.
package mip

import (
	"context"
	"image"
	"sync"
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
	// Flip is how a cube's faces are stored, and Missing those that it lacks. They matter only to the filter GGX.
	Flip    texture.Flip
	Missing [texture.CubeFaces]bool
}

func (s Source) faces() int {
	if s.Cube {
		return texture.CubeFaces
	}
	return 1
}

// texelsAt returns how many texels all faces and slices have at a size.
func (s Source) texelsAt(e texture.Extent) int64 {
	return int64(e.Width) * int64(e.Height) * int64(e.Depth) * int64(s.faces())
}

// Job is a chain of sizes to make.
type Job struct {
	Settings
	Source Source
	Sizes  []texture.Extent
	// Sink gets whole rows, in multiples of four or of BlockRows, of surfaces whose Level is an index into Sizes.
	Sink Pixels
	// Skip is how many sizes are only passed through.
	Skip int
	// Clearance is how far a Cutout's alpha stays from its test, for a Sink that stores alpha coarsely.
	Clearance float32
	Progress  texture.Progress
	// BlockRows is the height of the Sink's blocks. It matters only where four rows are not whole blocks.
	BlockRows int
	// For the filter GGX, the Sizes are the levels from FirstLevel on of a chain of so many Levels, and the Source is
	// its level 0 or is resized to it. Without Levels, they are all the levels below the Source.
	FirstLevel, Levels int
}

// sinkRows returns how many rows go to the Sink together.
func (j Job) sinkRows() int {
	if j.BlockRows > 0 && groupRows%j.BlockRows != 0 {
		return j.BlockRows
	}
	return groupRows
}

// Run makes the sizes on all cores.
func (j Job) Run(ctx context.Context) error {
	switch {
	case j.Filter == Nearest:
		return j.runNearest(ctx)
	case j.Filter == GGX:
		return j.runGGX(ctx)
	case j.needsZPass():
		return j.runWithZPass(ctx)
	case j.Purpose == Cutout:
		return j.runKeepingCoverage(ctx)
	}
	return j.newPass().run(ctx)
}

// pass is one way down the chain.
type pass struct {
	Job
	space space
}

func (j Job) newPass() *pass { return &pass{Job: j, space: newSpace(j.Settings, j.Source.Coding)} }

// level is a picture that can be read as values to average.
type level struct {
	extent texture.Extent
	margin int // of texels from other faces, on all sides
	// reader makes a function for one worker.
	reader func() readFunc
}

type readFunc func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error

// top returns the source as a level.
func (p *pass) top() level {
	return level{extent: p.Source.Extent, reader: func() readFunc {
		var bytes []formats.RGBA8
		enterBytes := sync.OnceValue(p.space.byteEntry)
		return func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
			if p.Source.Bytes == nil {
				err := p.Source.Floats(dst, s, r)
				p.space.enter(dst)
				return err
			}
			bytes = sized(bytes, len(dst))
			err := p.Source.Bytes(bytes, s, r)
			enterBytes()(dst, bytes)
			return err
		}
	}}
}

// run makes the sizes one cascade after another.
func (p *pass) run(ctx context.Context) error {
	var total int64
	for _, e := range p.Sizes {
		total += p.Source.texelsAt(e)
	}
	var done atomic.Int64
	from := p.top()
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
		from = c.result()
		first += len(c.stages)
	}
	return nil
}
