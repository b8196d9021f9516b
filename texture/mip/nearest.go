package mip

import (
	"context"
	"image"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// The filter Nearest does no arithmetic on values, so it bypasses the cascade, the purpose and the source's Coding.

// nearest returns the texel of an axis that lies under the middle of texel i when the axis is resized.
// Of two that are equally near, it is the first.
func nearest(from, to, i int) int {
	return int((int64(2*i+1)*int64(from) - 1) / int64(2*to))
}

// Picks has, for each column, row and slice of a level, the one of the source that Nearest copies.
type Picks struct{ X, Y, Z []int }

// picks returns those of one of the Sizes. Each size picks from the one before, so that a whole chain agrees with
// what a Patcher makes of it level by level.
func (j Job) picks(level int) Picks {
	along := func(side func(texture.Extent) int) []int {
		picks := make([]int, side(j.Sizes[level]))
		for i := range picks {
			at := i
			for n := level; n > 0; n-- {
				at = nearest(side(j.Sizes[n-1]), side(j.Sizes[n]), at)
			}
			picks[i] = nearest(side(j.Source.Extent), side(j.Sizes[0]), at)
		}
		return picks
	}
	return Picks{
		X: along(func(e texture.Extent) int { return e.Width }),
		Y: along(func(e texture.Extent) int { return e.Height }),
		Z: along(func(e texture.Extent) int { return e.Depth }),
	}
}

// EachPickedBand visits, on all cores, bands of whole rows that make up the Sizes which are not skipped.
// It is for callers that copy stored bits themselves, and uses neither the Sink nor the source's Pixels.
// newVisitor is called once for each worker.
func (j Job) EachPickedBand(ctx context.Context, newVisitor func() func(texture.Area, Picks) error) error {
	const bandTexels = 1 << 15
	var bands []texture.Area
	picks := make([]Picks, len(j.Sizes))
	for level := j.Skip; level < len(j.Sizes); level++ {
		picks[level] = j.picks(level)
		e := j.Sizes[level]
		for plane := range j.Source.faces() * e.Depth {
			whole := texture.Area{Surface: surfaceOf(plane, e), Rectangle: e.Bounds()}
			whole.Level = level
			bands = append(bands, whole.Bands(bandTexels, j.sinkRows())...)
		}
	}
	var done atomic.Int64
	return parallel.ForEach(ctx, len(bands), func() func(int) error {
		visit := newVisitor()
		return func(i int) error {
			err := visit(bands[i], picks[bands[i].Level])
			j.Progress.Report(float64(done.Add(1)) / float64(len(bands)))
			return err
		}
	})
}

func (j Job) runNearest(ctx context.Context) error {
	stored := level{extent: j.Source.Extent, reader: func() readFunc { return j.Source.Floats }}
	return j.EachPickedBand(ctx, func() func(texture.Area, Picks) error {
		source := newRowCache(stored, 1, 1)
		var made []formats.RGBA
		return func(band texture.Area, picks Picks) error {
			from := sliceOf(band.Face, picks.Z[band.Slice])
			made = made[:0]
			for _, y := range picks.Y[band.Min.Y:band.Max.Y] {
				row := source.row(from, y)
				for _, x := range picks.X {
					made = append(made, row[x])
				}
			}
			if source.err != nil {
				return source.err
			}
			return j.Sink.Floats(made, band.Surface, band.Rectangle)
		}
	})
}

// fillNearest is Fill for the filter Nearest, each of whose texels has one tap.
func (p *Patcher) fillNearest(dst []formats.RGBA, a texture.Area) error {
	r := p.windowFor(a).source
	from := sliceOf(a.Face, int(p.z.first[a.Slice]))
	source := make([]formats.RGBA, r.Dx()*r.Dy())
	if err := p.Source.Floats(source, from, r); err != nil {
		return err
	}
	i := 0
	for _, y := range p.y.first[a.Min.Y:a.Max.Y] {
		for _, x := range p.x.first[a.Min.X:a.Max.X] {
			dst[i] = source[indexIn(r, image.Pt(int(x), int(y)))]
			i++
		}
	}
	return nil
}
