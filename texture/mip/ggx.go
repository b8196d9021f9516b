package mip

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/lobe"
)

// The filter GGX makes each level from the whole of level 0, so it bypasses the cascade. Light does not depend on the
// alpha beside it, so each channel is blurred on its own, and the purpose only says whether values are on a curve.

// Check reports a kind of texture that the filter cannot make the levels of.
func (f Filter) Check(kind texture.Kind) error {
	if f == GGX && kind != texture.KindCube {
		return fmt.Errorf("%w: the filter ggx needs a cube or a cube array, and this is a %v texture",
			texture.ErrUnsupported, kind)
	}
	return nil
}

// ForResizing returns the filter that changes the size of a picture where this one makes the levels.
func (f Filter) ForResizing() Filter {
	if f == GGX {
		return AutoFilter
	}
	return f
}

// roughness returns that of one of the Sizes.
func (j Job) roughness(index int) float64 {
	if j.Levels == 0 {
		return float64(index+1) / float64(len(j.Sizes))
	}
	return float64(j.FirstLevel+index) / float64(max(j.Levels-1, 1))
}

func (j Job) runGGX(ctx context.Context) error {
	const readShare, blurShare = 0.05, 0.8 // how far the progress is after each
	if !j.Source.Cube {
		return GGX.Check(texture.Kind2D)
	}
	if j.Skip >= len(j.Sizes) {
		return nil
	}
	first, top := j.Skip, j.Source.Extent
	if j.roughness(0) == 0 {
		first, top = max(first, 1), j.Sizes[0]
	}
	var levels []lobe.Level
	for i := first; i < len(j.Sizes); i++ {
		levels = append(levels, lobe.Level{Size: j.Sizes[i].Width, Roughness: j.roughness(i)})
	}
	if err := texture.CheckMemory(lobe.Memory(top.Width, levels)); err != nil {
		return err
	}
	light := j.inLight()
	source, err := light.readCube(ctx, top)
	if err != nil {
		return err
	}
	j.Progress.Report(readShare)
	made, err := lobe.Blur(ctx, source, levels, j.Progress.Part(readShare, blurShare))
	if err != nil {
		return err
	}
	if first > j.Skip { // level 0 is wanted too
		made = append([]*lobe.Cube{source}, made...)
	}
	for i, cube := range made {
		if err := light.writeCube(ctx, cube, j.Skip+i); err != nil {
			return err
		}
	}
	j.Progress.Report(1)
	return nil
}

// inLight returns a pass whose space is linear light, without weights.
func (j Job) inLight() *pass {
	j.Settings = Settings{Purpose: j.Purpose, Alpha: AlphaData}
	if !j.Purpose.IsColor() {
		j.Purpose = Data
	}
	return j.newPass()
}

// readCube returns the source in the pass's space, resized if need be.
func (p *pass) readCube(ctx context.Context, size texture.Extent) (*lobe.Cube, error) {
	cube := lobe.NewCube(size.Width)
	cube.Flip = p.Source.Flip
	cube.Missing = p.Source.Missing
	if size == p.Source.Extent {
		return cube, p.eachBand(ctx, size, func() readFunc {
			read := p.top().reader()
			return func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
				err := read(texels, s, r)
				cube.Write(texels, s.Face, r)
				return err
			}
		})
	}
	store := func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		p.space.enter(texels)
		cube.Write(texels, s.Face, r)
		return nil
	}
	resize := Job{Settings: p.Settings, Source: p.Source, Sizes: []texture.Extent{size}, Sink: Pixels{Floats: store}}
	return cube, resize.Run(ctx)
}

// writeCube hands one of the Sizes to the Sink.
func (p *pass) writeCube(ctx context.Context, cube *lobe.Cube, index int) error {
	write := func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		cube.Read(texels, s.Face, r)
		p.space.leave(texels, texels)
		s.Level = index
		return p.Sink.Floats(texels, s, r)
	}
	return p.eachBand(ctx, p.Sizes[index], func() readFunc { return write })
}

// eachBand visits the faces of a cube on all cores, some rows at a time, with a buffer for their texels.
func (j Job) eachBand(ctx context.Context, size texture.Extent, newVisitor func() readFunc) error {
	const bandTexels = 1 << 12
	var bands []texture.Area
	for face := range texture.Face(texture.CubeFaces) {
		whole := texture.Area{Surface: sliceOf(face, 0), Rectangle: size.Bounds()}
		bands = append(bands, whole.Bands(bandTexels, j.sinkRows())...)
	}
	return parallel.ForEach(ctx, len(bands), func() func(int) error {
		visit := newVisitor()
		var texels []formats.RGBA
		return func(i int) error {
			band := bands[i]
			texels = sized(texels, band.Dx()*band.Dy())
			return visit(texels, band.Surface, band.Rectangle)
		}
	})
}
