package lobe

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// cluster is the light of a square of texels, as a distribution over directions.
type cluster struct {
	energy float32 // the sum of value times solid angle
	radius float32 // no lit texel is farther from the centroid
	// The centroid lies inside the unit sphere.
	centroid, variances, covariances packedVector
}

const clusterBytes = 44

// cell is the place of a cluster: at height h it covers 2^h by 2^h texels.
type cell struct {
	x, y         uint16
	face, height uint8
}

// pyramid is one channel of a cube, and its clusters up to whole faces.
type pyramid struct {
	*grid
	values [texture.CubeFaces][]float32
	scale  float64 // on the values, of which those that come out negative count as 0

	lowest, top int         // the heights that are stored
	clusters    [][]cluster // by height
}

// lowestHeight leaves out the smallest clusters of a large cube, where they take the most memory and are seldom used.
func lowestHeight(size int) int {
	const largestWithAll = 512
	if size > largestWithAll {
		return 2
	}
	return 1
}

func newPyramid(size int) *pyramid {
	p := &pyramid{grid: newGrid(size), lowest: lowestHeight(size)}
	p.top = p.lowest
	for p.side(p.top) > 1 {
		p.top++
	}
	p.clusters = make([][]cluster, p.top+1)
	for height := p.lowest; height <= p.top; height++ {
		p.clusters[height] = make([]cluster, texture.CubeFaces*p.side(height)*p.side(height))
	}
	return p
}

// side returns how many clusters of a height lie along a face.
func (p *pyramid) side(height int) int { return (p.size-1)>>height + 1 }

func (p *pyramid) stored(c cell) *cluster {
	side := p.side(int(c.height))
	return &p.clusters[c.height][(int(c.face)*side+int(c.y))*side+int(c.x)]
}

// part is a cluster with its place.
type part struct {
	cluster
	cell
}

// appendParts appends what a cluster is made of, without the parts that are black.
func (p *pyramid) appendParts(parts []part, whole cell) []part {
	if int(whole.height) == p.lowest {
		return p.appendTexels(parts, whole)
	}
	r := p.below(whole, 1)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			at := cell{x: uint16(x), y: uint16(y), face: whole.face, height: whole.height - 1}
			if c := p.stored(at); c.energy > 0 {
				parts = append(parts, part{*c, at})
			}
		}
	}
	return parts
}

// below returns the cells that lie under one, some heights down.
func (p *pyramid) below(c cell, heights int) image.Rectangle {
	side := p.side(int(c.height) - heights)
	x, y := int(c.x), int(c.y)
	end := image.Pt(min((x+1)<<heights, side), min((y+1)<<heights, side))
	return image.Rectangle{Min: image.Pt(x<<heights, y<<heights), Max: end}
}

func (p *pyramid) appendTexels(parts []part, whole cell) []part {
	values, f := p.values[whole.face], &frames[whole.face]
	r := p.below(whole, p.lowest)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := f.out.plus(f.down.times(p.coordinates[y]))
		for x := r.Min.X; x < r.Max.X; x++ {
			t := p.texels[y*p.size+x]
			energy := float32(float64(values[y*p.size+x]) * p.scale * float64(t.solidAngle))
			if energy > 0 {
				direction := row.plus(f.across.times(p.coordinates[x])).times(float64(t.nearness))
				parts = append(parts, part{cluster: cluster{energy: energy, centroid: direction.pack()}})
			}
		}
	}
	return parts
}

// fill makes the clusters of a channel.
func (p *pyramid) fill(ctx context.Context, values [texture.CubeFaces][]float32, scale float64) error {
	p.values = values
	p.scale = scale
	for height := p.lowest; height <= p.top; height++ {
		side := p.side(height)
		err := parallel.ForEach(ctx, texture.CubeFaces*side, func() func(int) error {
			var parts []part
			return func(row int) error {
				for x := range side {
					at := cell{x: uint16(x), y: uint16(row % side), face: uint8(row / side), height: uint8(height)}
					parts = p.appendParts(parts[:0], at)
					*p.stored(at) = merge(parts)
				}
				return nil
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func merge(parts []part) cluster {
	if len(parts) == 0 {
		return cluster{}
	}
	var energy float64
	var moment vector
	for i := range parts {
		c := &parts[i]
		energy += float64(c.energy)
		moment = moment.plus(c.centroid.unpack().times(float64(c.energy)))
	}
	perEnergy := 1 / energy
	centroid := moment.times(perEnergy)

	var variances, covariances vector
	var radius float64
	for i := range parts {
		c := &parts[i]
		offset := c.centroid.unpack().minus(centroid)
		share := float64(c.energy) * perEnergy
		variances = variances.plus(offset.squares().plus(c.variances.unpack()).times(share))
		covariances = covariances.plus(offset.products().plus(c.covariances.unpack()).times(share))
		radius = larger(radius, math.Sqrt(offset.dot(offset))+float64(c.radius))
	}
	return cluster{
		energy: float32(energy), radius: float32(radius),
		centroid: centroid.pack(), variances: variances.pack(), covariances: covariances.pack(),
	}
}
