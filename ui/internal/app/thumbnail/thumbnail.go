// Package thumbnail draws a small picture of a texture without OpenGL, and reads only the surface that it shows.
package thumbnail

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
)

// Draw returns a picture in the texture's shape whose longer side is edge, or the texture's own if that is less.
// It has sRGB codes and straight alpha. name is the file's, which helps to tell a normal map.
func Draw(ctx context.Context, t *texture.Texture, name string, edge int) (*image.NRGBA, error) {
	d := t.Desc()
	if !d.Format.CanDecode() {
		return nil, fmt.Errorf("%w: Texelier cannot decode %v", texture.ErrUnsupported, d.Format)
	}
	t, err := Interpret(ctx, t, name)
	if err != nil {
		return nil, err
	}
	edge = min(edge, max(d.Width, d.Height))
	surface, err := isolate(t, Surface(t, edge))
	if err != nil {
		return nil, err
	}
	box := view.Fitted(d.Extent(0), image.Rect(0, 0, edge, edge))
	look := Display(surface, name).Look(d.Format.DefaultView(), t.Meta, view.Backdrop{})
	r := reduction{
		from: surface, shader: newShader(look), flip: t.Meta.Flip,
		to: image.NewNRGBA(image.Rect(0, 0, int(box.W), int(box.H))),
	}
	return r.to, r.run(ctx)
}

// Interpret returns a picture as it is meant for the purpose that its folder's rules or a guess give it.
func Interpret(ctx context.Context, t *texture.Texture, name string) (*texture.Texture, error) {
	if !convert.NeedsInterpreting(t) {
		return t, nil
	}
	rules, _ := recipe.ConventionsFor(name) // opening the file reports a mistake in them
	return rules.Interpret(ctx, t, name)
}

// Surface returns the smallest level that is large enough: of a cube its front, and of a volume its middle.
func Surface(t *texture.Texture, edge int) texture.Surface {
	d := t.Desc()
	level := 0
	for level+1 < d.Levels && max(d.Width, d.Height)>>(level+1) >= edge {
		level++
	}
	return surfaceIn(t, level)
}

func surfaceIn(t *texture.Texture, level int) (s texture.Surface) {
	s.Level = level
	s.Slice = t.Desc().Extent(level).Depth / 2
	if t.Desc().Kind != texture.KindCube {
		return s
	}
	s.Face = texture.PositiveZ
	for face := texture.Face(0); t.Meta.Missing[s.Face] && face < texture.CubeFaces; face++ {
		s.Face = face
	}
	return s
}

// packedSource is the source of a file that compresses each level as a whole.
type packedSource interface {
	InflatedFor(texture.Surface) int64
	InflateSurface(texture.Surface) ([]byte, error)
}

// isolate returns a surface as a texture, so that nothing looks at the rest. Where much would have to be inflated
// on the way to it, as to the middle of a deep volume, it takes a smaller level.
func isolate(t *texture.Texture, s texture.Surface) (*texture.Texture, error) {
	const mostInflated = 8 << 20
	d := t.Desc()
	packed, isPacked := t.Source().(packedSource)
	for isPacked && s.Level+1 < d.Levels && packed.InflatedFor(s)-d.Layout(s.Level).SlicePitch > mostInflated {
		s = surfaceIn(t, s.Level+1)
	}
	e := d.Extent(s.Level)
	flat := texture.Desc{Width: e.Width, Height: e.Height, Depth: 1, Layers: 1, Levels: 1, Format: d.Format}
	one, err := t.Rearranged(flat, func(texture.Surface) texture.Surface { return s })
	if err != nil {
		return nil, err
	}
	one.Meta = t.Meta.ForPart()
	if !isPacked {
		return one, nil
	}
	data, err := packed.InflateSurface(s)
	if err != nil {
		return nil, err
	}
	return one, one.Set(texture.Subresource{}, data)
}

// Display shows a normal map with its blue, by which it is known, and hides an alpha that is not opacity.
// It goes by a sample of the top level, and makes do without what cannot be read.
func Display(t *texture.Texture, name string) view.Display {
	f := t.Desc().Format
	twoChannels := f.Has(formats.Green) && !f.Has(formats.Blue)
	colourAndAlpha := f.Has(formats.Red) && f.Has(formats.Alpha)
	if !twoChannels && !colourAndAlpha {
		return view.Display{}
	}
	var guess convert.Guess
	if !f.OneBitAlpha() || t.Meta.Alpha > texture.AlphaPremultiplied { // or else only a rule can call it data
		guess, _ = convert.GuessPurpose(t, name)
	}
	rules, _ := recipe.ConventionsFor(name)
	guess = rules.Decide(guess)

	var display view.Display
	if guess.Purpose == mip.Normal || guess.AlphaUse == mip.AlphaData {
		display.Alpha = view.Ignored
	}
	mayBePacked := twoChannels || f.Blocks() == formats.BC2Unorm || f.Blocks() == formats.BC3Unorm
	if guess.Purpose == mip.Normal && mayBePacked {
		display.Packing = guess.Packing
		display.Unpack = true
	}
	return display
}
