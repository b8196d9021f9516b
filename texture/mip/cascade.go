package mip

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// A level as floats takes 16 bytes a texel, so a large one is never held whole. A stage resamples one level into the
// next, and a cascade is up to three stages in a row. Its work is cut into bands: runs of rows of the last stage,
// each with the rows above it in the earlier stages. A worker pulls each row of its band from the stage before, which
// makes that row on demand from the one before it, and so on up to the source. Every level goes to the Sink on the
// way. Only the last, which has a 64th of the texels, is kept as the source of the next cascade.
//
// Bands do not wait for each other. Where a filter reaches into the next band, both compute those rows, and get the
// same bits. A cube or a volume has one stage to a cascade, since its filters read other faces and slices.

// groupRows is how many rows are read or written together: those of most blocks.
const groupRows = 4

// stage resamples one level into the next.
type stage struct {
	from, to texture.Extent
	x, y, z  *taps
	guarded  bool // against ringing
}

// cascade is the stages that a band goes through at once.
type cascade struct {
	*pass
	source   level
	first    int // the index in Sizes of what the first stage makes
	stages   []stage
	bandRows int            // in the last stage
	kept     []formats.RGBA // all of the last stage, when more follow
}

func (p *pass) newStage(from, to texture.Extent) stage {
	s := stage{
		from: from, to: to,
		x: newTaps(p.Filter, from.Width, to.Width),
		y: newTaps(p.Filter, from.Height, to.Height),
		z: newTaps(p.Filter, from.Depth, to.Depth),
	}
	s.guarded = p.Source.Coding.Unbounded && (s.x.rings() || s.y.rings() || s.z.rings())
	if s.guarded {
		s.x.addSoft(from.Width)
		s.y.addSoft(from.Height)
		s.z.addSoft(from.Depth)
	}
	return s
}

// newCascade plans the stages that make Sizes[first] and the next few from a level.
func (p *pass) newCascade(from level, first int) (*cascade, error) {
	const mostStages, mostGroups = 3, 8
	c := &cascade{pass: p, source: from, first: first}
	extent := from.extent
	for _, to := range p.Sizes[first:min(first+mostStages, len(p.Sizes))] {
		c.stages = append(c.stages, p.newStage(extent, to))
		extent = to
		if p.Source.Cube || from.extent.Depth > 1 || to.Depth > 1 {
			break
		}
	}

	// Neighbouring bands both compute the rows that a filter shares, so wide filters take tall bands.
	shared := c.stages[len(c.stages)-1].y.count - 2
	c.bandRows = c.sinkRows() * min(max(shared, 1), mostGroups)

	if first+len(c.stages) < len(p.Sizes) {
		count := p.Source.texelsAt(extent)
		if err := texture.CheckMemory(texelBytes * count); err != nil {
			return nil, err
		}
		c.kept = make([]formats.RGBA, count)
	}
	if margin := c.stages[0].x.margin; p.Source.Cube && margin > 0 {
		framed, err := withNeighbours(from, margin)
		if err != nil {
			return nil, err
		}
		c.source = framed
	}
	return c, nil
}

// last returns the size that the last stage makes.
func (c *cascade) last() texture.Extent { return c.stages[len(c.stages)-1].to }

func (c *cascade) bandsPerSurface() int { return (c.last().Height + c.bandRows - 1) / c.bandRows }

func (c *cascade) bands() int { return c.Source.faces() * c.last().Depth * c.bandsPerSurface() }

func (c *cascade) keptRow(s texture.Surface, y int) []formats.RGBA {
	e := c.last()
	return c.kept[(planeOf(s, e)*e.Height+y)*e.Width:][:e.Width]
}

// result returns the last stage's level, once all bands are done.
func (c *cascade) result() level {
	read := func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		for y := range r.Dy() {
			copy(dst[y*r.Dx():], c.keptRow(s, r.Min.Y+y)[r.Min.X:r.Max.X])
		}
		return nil
	}
	return level{extent: c.last(), reader: func() readFunc { return read }}
}
