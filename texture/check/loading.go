package check

import (
	"cmp"
	"context"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
)

// refusal returns the first rule that a description breaks on the device, and what would mend that.
func (c *checker) refusal(d texture.Desc) (*device.Refusal, texture.Desc) {
	switch {
	case c.Device == NoDevice:
		return nil, d
	case c.Device == GLTF:
		return c.gltfRefusal(d)
	case !c.Device.IsDirect3D():
		return platformRefusal(apis[c.Device], d)
	case !c.container().IsForGame():
		return c.deviceRefusal(d)
	}
	created := asEngineCreates(d)
	refusal, fixed := c.deviceRefusal(created)
	fixed.Layers = d.Layers
	if fixed.Format == created.Format {
		fixed.Format = d.Format
	}
	return refusal, fixed
}

// container returns the type of file that the texture is or will be in, or 0 for a picture or a new texture.
func (c *checker) container() file.Container {
	source, _ := file.SourceContainer(c.state.Texture)
	return cmp.Or(c.Container, source)
}

// asEngineCreates returns what a game's own loader asks the device for: a texture for each frame, and 8-bit texels in
// whatever order the device has.
func asEngineCreates(d texture.Desc) texture.Desc {
	d.Layers = 1
	switch {
	case d.Format.WithSRGB(false) == formats.BC1RGBUnorm:
		d.Format = formats.BC1Unorm
	case d.Format.Class() != formats.Compressed && d.Format.FitsRGBA8():
		d.Format = formats.B8G8R8A8Unorm
	default:
		d.Format = d.Format.WithSRGB(false) // which is a state of the sampler there
	}
	return d
}

func (c *checker) deviceRefusal(d texture.Desc) (*device.Refusal, texture.Desc) {
	level := c.Device.profile().FeatureLevel()
	if refusal, fixed := loaderRefusal(d, level); refusal != nil {
		return refusal, fixed
	}
	r := creation.Describe(d, false)
	r.API = creation.D3D9
	r.Profile = c.Device.profile()
	if level != noFeatureLevel {
		r.API = creation.D3D11
		r.Format = unmarked(d.Format) // as its loaders read DXT2 and DXT4
	}
	refusal := creation.Check(r, device.Limits{}).Refusal
	if refusal == nil {
		return nil, d
	}
	fixed := refusal.Fixed.Desc()
	fixed.Levels = min(fixed.Levels, fixed.FullChain())
	return &refusal.Refusal, fixed
}

func refuse(id device.RuleID, fix, format string, args ...any) *device.Refusal {
	return &device.Refusal{Rule: id, Fix: fix, Message: fmt.Sprintf(format, args...)}
}

// noFeatureLevel is that of a Direct3D 9 device.
const noFeatureLevel d3d11.FeatureLevel = 0

// loaderRefusal has the shapes that a file can have, and that no creation call of the target can be given.
func loaderRefusal(d texture.Desc, level d3d11.FeatureLevel) (*device.Refusal, texture.Desc) {
	volume11 := d.Kind == texture.KindVolume && level != noFeatureLevel
	fixed := d
	switch {
	case d.Layers > 1 && (level == noFeatureLevel || volume11):
		return refuse("no-array", "", "The target has no arrays of this kind, and this has %d layers.", d.Layers), d
	case d.Kind == texture.Kind1D && (level < d3d11.Level10x0 || d.Format.Class() == formats.Compressed):
		fixed.Kind = texture.Kind2D
		return refuse("no-1d", "Make it a 2D texture", "The target has no 1D textures in %v.", d.Format), fixed
	}
	return nil, d
}

// checkRules reports each rule that is broken once those before it are mended.
func (c *checker) checkRules() {
	seen := map[device.RuleID]bool{}
	d := c.desc
	for {
		refusal, fixed := c.refusal(d)
		if refusal == nil || seen[refusal.Rule] {
			return
		}
		seen[refusal.Rule] = true
		fix := refusal.Fix
		if refusal.Field == device.FieldFormat {
			fixed = c.withBetterFormat(d)
			fix = fmt.Sprint("Use ", fixed.Format)
		}
		f := c.report(Error, ID(refusal.Rule), "%s", refusal.Message)
		if fixed.Layers != d.Layers || fixed.Faces() != d.Faces() || fixed == d { // which would drop art
			return
		}
		c.offerDesc(f, fix, fixed)
		d = fixed
	}
}

// withBetterFormat returns the description in the nearest format that the device has, the same bytes first.
func (c *checker) withBetterFormat(d texture.Desc) texture.Desc {
	f := d.Format
	candidates := []formats.Format{f.Blocks().WithSRGB(f.SRGB()), f.Blocks()}
	if c.Device == GLTF {
		return c.asBasis(d)
	}
	if f.Class() == formats.Compressed && f.Number() == formats.UNorm && !c.Device.IsDirect3D() {
		candidates = append(candidates, formats.ETC2RGBAUnorm.WithSRGB(f.SRGB()))
	} else if f.Class() == formats.Compressed && f.Number() == formats.UNorm {
		candidates = append(candidates, formats.BC7Unorm.WithSRGB(f.SRGB()))
		opaque, _ := convert.IsOpaque(c.ctx, c.state.Texture, d.Levels) // checkTexels reports what cannot be read
		if opaque {
			candidates = append(candidates, formats.BC1Unorm.WithSRGB(f.SRGB()), formats.BC1Unorm)
		}
		candidates = append(candidates, formats.BC3Unorm.WithSRGB(f.SRGB()), formats.BC3Unorm)
	}
	candidates = append(candidates, f.Wide(), formats.B8G8R8A8Unorm)
	for _, candidate := range candidates {
		d.Format = candidate
		if refusal, _ := c.refusal(d); refusal == nil || refusal.Field != device.FieldFormat {
			break
		}
	}
	return d
}

// checkLoader reports what the device would take, but Microsoft's loaders do not pass on to it.
func (c *checker) checkLoader() {
	if !c.Device.IsDirect3D() {
		return
	}
	container := c.container()
	if needsOtherLoader(container) && (c.Like == nil || file.ContainerOf(c.Like) != container) {
		c.report(Error, notDDS, "Direct3D's loaders read DDS files, and this is %v. Convert it to DDS.", container)
	}
	if c.desc.Format.Typeless() && c.Device >= Level10x0 {
		c.report(Warning, "d11-typeless", "%v does not say how its bits are read, so a game can sample it only "+
			"through a view of its own making.", c.desc.Format)
	}
}

// needsOtherLoader leaves out pictures, which Direct3D's loaders read too, and the files of engines that run on it.
func needsOtherLoader(c file.Container) bool {
	return c != 0 && !c.IsPicture() && c != file.DDS && !c.IsForGame()
}

func (c *checker) checkShape() {
	full := c.desc
	full.Levels = full.FullChain()
	needsLevels := c.Like == nil && c.desc.Format.Class() != formats.Video && !c.guess.Unscaled
	if c.desc.Levels == 1 && full.Levels > 1 && needsLevels {
		f := c.report(Warning, noMips, "There are no mip levels, so it will shimmer at a distance.")
		if c.accepts(full) {
			c.offerDesc(f, fmt.Sprintf("Add the full chain, for the purpose %v", c.guess.Purpose), full)
		}
	}
	var missing []texture.Face
	for face, lacking := range c.state.Texture.Meta.Missing {
		if lacking {
			missing = append(missing, texture.Face(face))
		}
	}
	if missing != nil {
		severity, message := Warning, "The cube lacks the faces %v."
		if c.Device.IsDirect3D() {
			severity, message = Error, message+" Direct3D's loaders take only whole cubes."
		}
		f := c.report(severity, missingFaces, message, missing)
		c.offerEdit(f, "Fill them with black", fillMissing)
	}
}

func fillMissing(ctx context.Context, s edit.State, _ texture.Progress) (_ edit.State, err error) {
	before := s
	black := edit.Recolor(func(formats.RGBA) formats.RGBA { return formats.RGBA{formats.Alpha: 1} })
	for at := range s.Texture.Desc().Surfaces() {
		if !before.Texture.Meta.Missing[at.Face] {
			continue
		}
		s, err = black(ctx, s, edit.Scope{Area: s.Texture.Desc().Whole(at)}, nil)
		if err != nil {
			return before, err
		}
	}
	s.Origins = before.Origins // a fix does not make a level hand-made
	return s, nil
}
