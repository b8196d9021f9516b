package material

import (
	"context"
	"errors"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/reflection"
	"github.com/texelier/texelier/ui/internal/app/samples"
)

// Light is an environment: one of our own, or else a texture.
type Light struct {
	Own     *samples.Environment
	Texture *Texture
}

// Name returns what the window calls the light.
func (l Light) Name() string {
	if l.Own != nil {
		return l.Own.Name
	}
	return l.Texture.Name()
}

// lightKey is all that an environment is made from.
type lightKey struct {
	own     *samples.Environment
	texture *texture.Texture
}

// The sizes of an environment's cubes. A small one comes first, so that there is something to see at once.
const (
	fullEdge, draftEdge = 256, 32
	roughestEdge        = 4 // of the last level, which still has to tell directions apart
	irradianceEdge      = 16
)

// updateLight keeps the last environment until there is another.
func (p *Preview) updateLight() {
	l := p.library
	key := lightKey{own: p.Light.Own}
	if made, ok := l.environments[key.own]; ok {
		p.environment.Stop()
		p.Environment, p.lit = made, true
		return
	}
	if t := p.Light.Texture; t != nil {
		key.texture = t.state().Texture
	}
	if key == (lightKey{}) { // it is being read, or cannot be
		p.environment.Stop()
		p.lit = true
		return
	}
	p.environment.Ask(l.host.PostThenRefresh, key, key.make)
	p.lit = p.environment.Done
	made := p.environment.Value
	if made.Reflections != nil {
		p.Environment = made
	}
	if key.own != nil && p.lit && p.environment.Err == nil {
		l.environments[key.own] = made
	}
}

func (k lightKey) make(ctx context.Context, sofar func(view.Environment)) (made view.Environment, err error) {
	for _, edge := range []int{draftEdge, fullEdge} {
		cube, err := k.cube(ctx, edge)
		if err != nil {
			return made, err
		}
		made, err = environmentOf(ctx, cube, edge)
		if err != nil {
			return view.Environment{}, err
		}
		sofar(made)
	}
	return made, nil
}

func environmentOf(ctx context.Context, cube *texture.Texture, edge int) (made view.Environment, err error) {
	made.Reflections, err = reflections(ctx, cube, edge)
	if err != nil {
		return made, err
	}
	made.Irradiance, err = reflection.Irradiance(ctx, made.Reflections, irradianceEdge)
	return made, err
}

// reflections returns a cube with a level for each roughness, down to roughestEdge.
func reflections(ctx context.Context, cube *texture.Texture, edge int) (*texture.Texture, error) {
	return reflection.Blur(ctx, cube, edge, texture.FullChain(edge/roughestEdge, 1, 1))
}

// cube returns the light as one that is fine enough for an edge.
func (k lightKey) cube(ctx context.Context, edge int) (*texture.Texture, error) {
	switch {
	case k.own != nil:
		return k.own.Cube(ctx, edge)
	case k.texture.Desc().Kind == texture.KindCube:
		return k.texture, nil
	case isFlat(k.texture):
		return cubeOf(ctx, k.texture, edge)
	}
	return nil, errors.New("it is a volume, and not a cube or a panorama")
}

// cubeOf stretches a picture of any proportions all the way round.
func cubeOf(ctx context.Context, panorama *texture.Texture, edge int) (*texture.Texture, error) {
	size := assemble.Panorama.Size().Mul(edge)
	first, err := panorama.Single(texture.Surface{})
	if err != nil {
		return nil, err
	}
	small, err := convert.Convert(ctx, first, convert.Options{
		Settings: mip.Settings{Purpose: mip.Color, Filter: mip.Box, Alpha: mip.AlphaData},
		Format:   convert.Editable(first.Desc().Format), Width: size.X, Height: size.Y,
	})
	if err != nil {
		return nil, err
	}
	d := texture.Desc{Kind: texture.KindCube, Width: edge, Height: edge, Depth: 1, Layers: 1, Levels: 1}
	var faces [texture.CubeFaces]*texture.Texture
	for s := range d.Surfaces() {
		faces[s.Face], err = assemble.Source{Layout: assemble.Panorama}.Picture(ctx, small.Texture, d, s)
		if err != nil {
			return nil, err
		}
	}
	d.Format = faces[0].Desc().Format
	cube, err := texture.New(d)
	if err != nil {
		return nil, err
	}
	for s := range d.Surfaces() {
		texels, err := faces[s.Face].Bytes(texture.Subresource{})
		if err == nil {
			err = cube.Set(s.Subresource, texels)
		}
		if err != nil {
			return nil, err
		}
	}
	return cube, nil
}

// Blurred returns one layer of a cube with levels for each roughness, for a mirror ball whose cube has none.
func Blurred(ctx context.Context, cube *texture.Texture, layer int) (*texture.Texture, error) {
	d := cube.Desc()
	d.Layers = 1
	one, err := cube.Rearranged(d, func(s texture.Surface) texture.Surface {
		s.Layer = layer
		return s
	})
	if err != nil {
		return nil, err
	}
	return reflections(ctx, one, fullEdge)
}
