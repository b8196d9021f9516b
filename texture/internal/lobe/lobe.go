// Package lobe blurs a cube by the GGX lobe of a roughness. Roughness 1 is the cosine, and so gives irradiance.
//
// A texel of the result is the mean of all texels of the source, each weighted by its solid angle and by the kernel
// (kernel.go) between the two centres. That sum is taken hierarchically, one channel at a time. The source becomes a
// pyramid of clusters that know their energy, centroid and covariance (pyramid.go). The result is cut into ever
// smaller tiles (tile.go). A tile takes a cluster at a few samples, and interpolates, once the error of that is small
// beside the least light that any of its texels gets; otherwise the cluster is opened or left to the tile's quarters
// (gather.go). So a sun is followed down to its texel, and a dull sky is taken in large pieces.
//
// Importance sampling was rejected because a sun makes it noisy or blocky, and spherical harmonics because they ring.
//
// The results are the same bits on every processor, with any number of workers.
package lobe

import (
	"context"
	"image"
	"slices"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// Level is a cube to make. Its roughness is above 0, and at most 1.
type Level struct {
	Size      int
	Roughness float64
}

// Blur returns some levels of a cube whose values are finite. A missing face has no weight, and stays 0.
func Blur(ctx context.Context, source *Cube, levels []Level, progress texture.Progress) ([]*Cube, error) {
	if err := texture.CheckMemory(Memory(source.Size(), levels)); err != nil {
		return nil, err
	}
	b := &blur{pyramid: newPyramid(source.Size()), levels: levels, missing: source.Missing}
	made := make([]*Cube, len(levels))
	for i, l := range levels {
		made[i] = NewCube(l.Size)
		made[i].Flip = source.Flip
		made[i].Missing = source.Missing
		b.sums = append(b.sums, newChannel(l.Size))
	}
	passes := source.plan(made)
	if len(passes) == 0 {
		progress.Report(1)
		return made, nil
	}
	weights, err := b.weights(ctx)
	if err != nil {
		return nil, err
	}
	count := float64(len(passes))
	for i, p := range passes {
		if err := b.fill(ctx, source.channels[p.channel].faces, 1/p.peak); err != nil {
			return nil, err
		}
		part := progress.Part(float64(i)/count, float64(i+1)/count)
		if err := b.gather(ctx, b.sums, b.presentFaces(), part); err != nil {
			return nil, err
		}
		for level, cube := range made {
			cube.channels[p.channel].addMeans(b.sums[level], weights[level], p.peak)
		}
	}
	return made, nil
}

// Memory returns about how many bytes a blur takes, with its source and its results.
func Memory(size int, levels []Level) int64 {
	const sourceBytes, resultBytes = 16 + 2, 16 + 8 // for a texel, with its share of the grid or of the sums
	texels := func(size int) int64 { return texture.CubeFaces * int64(size) * int64(size) }
	clusters := texels(size) >> (2 * lowestHeight(size)) * 4 / 3
	bytes := sourceBytes*texels(size) + clusterBytes*clusters
	for _, l := range levels {
		bytes += resultBytes * texels(l.Size)
	}
	return bytes
}

// pass is the values of one sign in one channel. Errors can only be bounded for light that is not negative.
type pass struct {
	channel formats.Channel
	peak    float64 // the value farthest from 0; sums are in its units, so that none overflows
}

// plan fills the channels of the results that are constant, and returns the passes for the others.
func (c *Cube) plan(results []*Cube) (passes []pass) {
	for channel := range formats.Alpha + 1 {
		low, high := c.bounds(channel)
		if low == high {
			for _, result := range results {
				result.fill(channel, low)
			}
			continue
		}
		if high > 0 {
			passes = append(passes, pass{channel, float64(high)})
		}
		if low < 0 {
			passes = append(passes, pass{channel, float64(low)})
		}
	}
	return passes
}

// blur is one run of Blur.
type blur struct {
	*pyramid
	levels  []Level
	missing [texture.CubeFaces]bool
	sums    []*channel // by level, of the current pass
}

func (b *blur) presentFaces() (faces []texture.Face) {
	for face, missing := range b.missing {
		if !missing {
			faces = append(faces, texture.Face(face))
		}
	}
	return faces
}

// weights returns, by level, the sums for a white sky.
func (b *blur) weights(ctx context.Context) ([]*channel, error) {
	faces := b.presentFaces()
	var white [texture.CubeFaces][]float32
	ones := slices.Repeat([]float32{1}, b.size*b.size)
	for face, missing := range b.missing {
		white[face] = ones
		if missing {
			white[face] = make([]float32, len(ones))
		}
	}
	if err := b.fill(ctx, white, 1); err != nil {
		return nil, err
	}
	symmetric := len(faces) == texture.CubeFaces
	if symmetric {
		faces = faces[:1]
	}
	weights := make([]*channel, len(b.levels))
	for i, l := range b.levels {
		weights[i] = &channel{size: l.Size}
		for face := range weights[i].faces {
			weights[i].faces[face] = weights[i].faces[0]
			if face == 0 || !symmetric {
				weights[i].faces[face] = make([]float32, l.Size*l.Size)
			}
		}
	}
	return weights, b.gather(ctx, weights, faces, nil)
}

// gather sums the pyramid into some faces of every level.
func (b *blur) gather(ctx context.Context, sums []*channel, faces []texture.Face, progress texture.Progress) error {
	var areas []texture.Area
	for level, l := range b.levels {
		whole := image.Rect(0, 0, l.Size, l.Size)
		for _, face := range faces {
			s := texture.Surface{Subresource: texture.Subresource{Face: face, Level: level}}
			for y := 0; y < l.Size; y += tileSide {
				for x := 0; x < l.Size; x += tileSide {
					r := image.Rect(x, y, x+tileSide, y+tileSide).Intersect(whole)
					areas = append(areas, texture.Area{Surface: s, Rectangle: r})
				}
			}
		}
	}
	var done atomic.Int64
	return parallel.ForEach(ctx, len(areas), func() func(int) error {
		g := &gatherer{pyramid: b.pyramid}
		return func(i int) error {
			a := areas[i]
			g.kernel = newKernel(b.levels[a.Level].Roughness)
			g.result = sums[a.Level]
			g.run(newTile(a.Face, a.Rectangle))
			progress.Report(float64(done.Add(1)) / float64(len(areas)))
			return nil
		}
	})
}

// addMeans adds sums over their weights, in units of a peak that no mean can exceed.
func (c *channel) addMeans(sums, weights *channel, peak float64) {
	for face, values := range c.faces {
		for i, weight := range weights.faces[face] {
			if weight > 0 {
				values[i] += float32(float64(min(sums.faces[face][i]/weight, 1)) * peak)
			}
		}
	}
}
