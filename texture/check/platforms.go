package check

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/platform"
	"github.com/texelier/texelier/texture/internal/rules"
)

// The APIs of phones and the web. What no device has is an error, and what only some have is a warning.

var apis = map[Device]platform.API{
	Vulkan: platform.Vulkan,
	GLES3:  platform.GLES3,
	Metal:  platform.Metal,
	WebGL2: platform.WebGL2,
}

// Support says in a sentence whether every device of a target has a format, or what one needs for it.
// It is "" for a format that none has, and for Direct3D and glTF, which have no extensions.
func (d Device) Support(f formats.Format) string {
	api, known := apis[d]
	if !known {
		return ""
	}
	switch offer := api.Format(f); {
	case !offer.Exists:
		return ""
	case f.Compression() == formats.Universal:
		return fmt.Sprintf("%v suits every device, through a loader that transcodes Basis Universal.", f)
	case offer.Needs == "":
		return fmt.Sprintf("%s guarantees %v.", api.Name, f)
	default:
		return fmt.Sprintf("%s does not guarantee %v: it needs %s.", api.Name, f, offer.Needs)
	}
}

// ofFormat has a refusal mended by the nearest format that the target takes.
func ofFormat(r *device.Refusal) *device.Refusal {
	r.Field = device.FieldFormat
	return r
}

// resized returns a description with each side as a function allows it, and the words that offer that.
func resized(d texture.Desc, allowed func(int) int) (texture.Desc, string) {
	fixed := convert.Options{Width: allowed(d.Width), Height: allowed(d.Height)}.Describe(d)
	return fixed, fmt.Sprint("Make it ", fixed.Extent(0))
}

func hasSides(d texture.Desc, allowed func(int) int) bool {
	return allowed(d.Width) == d.Width && allowed(d.Height) == d.Height
}

func platformRefusal(api platform.API, d texture.Desc) (*device.Refusal, texture.Desc) {
	kind, kindName := api.Kind(d)
	family := d.Format.Compression()
	switch {
	case !api.Format(d.Format).Exists:
		return ofFormat(refuse("target-format", "", "%s has no %v.", api.Name, d.Format)), d
	case !kind.Exists && d.Kind == texture.Kind1D:
		d.Kind = texture.Kind2D
		return refuse("target-kind", "Make it a 2D texture", "%s has no %s.", api.Name, kindName), d
	case !kind.Exists && d.Layers == 1:
		return ofFormat(refuse("target-kind", "", "%s has no %s.", api.Name, kindName)), d
	case !kind.Exists:
		return refuse("target-kind", "", "%s has no %s.", api.Name, kindName), d
	case slices.Contains(api.WholeBlocks, family) && !hasSides(d, rules.Multiple(4)):
		fixed, fix := resized(d, rules.Multiple(4))
		return refuse("target-block-size", fix, "%s takes %v only at multiples of 4, and this is %v.",
			api.Name, d.Format, d.Extent(0)), fixed
	case family == formats.PVRTC1 && !hasSides(d, rules.PowerOfTwo):
		return ofFormat(refuse("target-pow2", "", "PVRTC1 needs sides that are powers of two, and this is %v.",
			d.Extent(0))), d
	}
	return nil, d
}

// checkGuarantees reports what some of the target's devices would take, and others would not.
func (c *checker) checkGuarantees() {
	api, known := apis[c.Device]
	if !known {
		return
	}
	d := c.desc
	if api.Format(d.Format).Needs != "" {
		c.report(Warning, "needs-extension", "%s", c.Device.Support(d.Format))
	}
	if kind, name := api.Kind(d); kind.Needs != "" {
		c.report(Warning, "needs-extension", "%s does not guarantee %s: they need %s.", api.Name, name, kind.Needs)
	}
	side := api.Limits.Side
	if d.Kind == texture.KindVolume {
		side = api.Limits.VolumeSide
	}
	if max(d.Width, d.Height, d.Depth) > side {
		c.report(Warning, "beyond-guarantee", "%s guarantees %d texels a side, and this is %v. "+
			"A game must ask the device for its limit.", api.Name, side, d.Extent(0))
	}
	if count := d.Layers * d.Faces(); count > api.Limits.Layers {
		c.report(Warning, "beyond-guarantee", "%s guarantees %d layers, and this has %d.",
			api.Name, api.Limits.Layers, count)
	}
	if swizzle := c.state.Texture.Meta.Swizzle; !api.Swizzles && !swizzle.Spares(d.Format) {
		c.report(Warning, "target-swizzle", "%s has no swizzles, so the shader must reorder the channels as %s.",
			api.Name, swizzle)
	}
}
