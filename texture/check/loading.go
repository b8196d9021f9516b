package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
)

// offerDesc offers to give the texture another description, if that can be made.
func (c *checker) offerDesc(f *Finding, fix string, to texture.Desc) {
	if to.Extent(0) != c.desc.Extent(0) || to.Levels > c.desc.Levels {
		c.offerFiltered(f, fix, to)
	} else {
		c.offerReform(f, fix, to)
	}
}

func (c *checker) offerReform(f *Finding, fix string, to texture.Desc) {
	from := c.desc
	keepsBytes := convert.Relabels(from.Format, to.Format) && from.Extent(0) == to.Extent(0) && to.Levels <= from.Levels
	if to == from || to.Check() != nil || !keepsBytes && (!from.Format.CanDecode() || !to.Format.CanEncode()) {
		return
	}
	f.offer(fix, func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Reform(ctx, to, s.Settings, progress)
	})
}

func (c *checker) checkLikeness() {
	if c.Like == nil {
		return
	}
	like, to := c.Like.Desc(), c.desc
	if like.Kind != to.Kind || like.Layers != to.Layers {
		c.report(Error, "like-kind", "The original is %s, and this is %s.", kindOf(like), kindOf(to))
	}
	c.checkLook()
	if to.Format = like.Format; unmarked(like.Format) != unmarked(c.desc.Format) {
		c.offerDesc(c.report(Error, "like-format", "The original is %v, and this is %v.", like.Format, c.desc.Format), fmt.Sprint("Use ", like.Format), to)
	}
	to = c.desc
	if to.Levels = like.Levels; to != c.desc {
		fix := fmt.Sprintf("Use %d levels", to.Levels)
		if to.Levels > to.FullChain() && like.Kind == to.Kind {
			to.Width, to.Height, to.Depth = like.Width, like.Height, like.Depth
			fix += fmt.Sprint(" at ", to.Extent(0))
		}
		c.offerDesc(c.report(Error, "like-levels", "The original has %d levels, and this has %d.", like.Levels, c.desc.Levels), fix, to)
	}
	switch want, container := dds.HeaderOf(c.Like), file.ContainerOf(c.state.Texture); {
	case file.ContainerOf(c.Like) != container:
		c.report(Error, "like-container", "The original is a %v file, and this is %v. Convert it with --like.", file.ContainerOf(c.Like), container)
	case want != dds.HeaderAuto && want != c.header():
		c.offerHeader(c.report(Error, "like-header", "The original has the %v header, and this has the %v one.", want, c.header()), want)
	}
}

// unmarked returns a format without what it says of premultiplied alpha.
func unmarked(f formats.Format) formats.Format {
	if f.Premultiplied() {
		return f.Blocks()
	}
	return f
}

// checkLook compares what the game's shader takes the channels for.
func (c *checker) checkLook() {
	t := c.state.Texture
	if want := c.Like.Premultiplied(); want != t.Premultiplied() {
		words := map[bool]string{true: "premultiplied", false: "straight"}
		f := c.report(Error, "like-alpha", "The original has %s alpha, and this has %s.", words[want], words[!want])
		if c.desc.Format.Has(formats.Alpha) {
			c.offerEdit(f, "Make it "+words[want], everything(edit.Premultiply(want)))
		}
	}
	if want, own := c.Like.Meta.Swizzle, t.Meta.Swizzle; !want.Same(own) {
		c.report(Error, "like-swizzle", "The original shows its channels as %s, and this as %s. Convert it with --like.", cmp.Or(want, "rgba"), cmp.Or(own, "rgba"))
	}
}

func kindOf(d texture.Desc) string {
	if d.Layers > 1 {
		return fmt.Sprintf("an array of %d %v textures", d.Layers, d.Kind)
	}
	return fmt.Sprintf("a %v texture", d.Kind)
}

// header returns the kind that a save as DDS would write.
func (c *checker) header() dds.Header { return dds.HeaderFor(c.state.Texture, c.state.Header) }

func (c *checker) offerHeader(f *Finding, kind dds.Header) {
	if dds.HeaderFor(c.state.Texture, kind) == kind {
		f.offer(fmt.Sprintf("Write the %v header", kind), func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
			s.Header = kind
			return s, nil
		})
	}
}

// refusal returns the first rule that a description breaks on the device, and what would mend that.
func (c *checker) refusal(d texture.Desc) (*device.Refusal, texture.Desc) {
	r, level := creation.Describe(d, false), c.Device.profile().FeatureLevel()
	if r.API, r.Profile = creation.D3D9, c.Device.profile(); level != 0 {
		r.API, r.Format = creation.D3D11, unmarked(d.Format) // as its loaders read DXT2 and DXT4
	}
	if c.Device == NoDevice {
		return nil, d
	}
	if refusal, fixed := beyondCalls(d, level); refusal != nil {
		return refusal, fixed
	}
	if d.Kind == texture.Kind1D || d.Kind == texture.KindVolume && level != 0 {
		r.Kind, r.Levels, r.Depth = texture.Kind2D, 1, 1
		if refusal := creation.Check(r, device.Limits{}).Refusal; refusal != nil {
			fixed := convert.Options{Width: refusal.Fixed.Width, Height: refusal.Fixed.Height, Format: refusal.Fixed.Format}
			return &refusal.Refusal, fixed.Describe(d)
		}
		return nil, d
	}
	refusal := creation.Check(r, device.Limits{}).Refusal
	if refusal == nil {
		return nil, d
	}
	fixed := refusal.Fixed.Desc()
	fixed.Levels = min(fixed.Levels, fixed.FullChain())
	return &refusal.Refusal, fixed
}

// beyondCalls has the limits that the four calls do not know of. Level 0 is Direct3D 9.
func beyondCalls(d texture.Desc, level d3d11.FeatureLevel) (*device.Refusal, texture.Desc) {
	refuse := func(id device.RuleID, fix, format string, args ...any) *device.Refusal {
		return &device.Refusal{Rule: id, Fix: fix, Message: fmt.Sprintf(format, args...)}
	}
	volume, edge := d.Kind == texture.KindVolume && level != 0, map[bool]int{true: 256, false: 2048}[level < d3d11.Level10x0]
	fixed := d
	switch {
	case d.Layers > 1 && (level == 0 || volume):
		return refuse("no-array", "", "The target has no arrays of this kind, and this has %d layers.", d.Layers), d
	case d.Kind == texture.Kind1D && (level < d3d11.Level10x0 || d.Format.Class() == formats.Compressed):
		fixed.Kind = texture.Kind2D
		return refuse("no-1d", "Make it a 2D texture", "The target has no 1D textures in %v.", d.Format), fixed
	case volume && max(d.Width, d.Height, d.Depth) > edge:
		fixed = convert.Options{Width: min(d.Width, edge), Height: min(d.Height, edge), Depth: min(d.Depth, edge)}.Describe(d)
		return refuse("d11-volume-size", fmt.Sprint("Make it ", fixed.Extent(0)), "A volume can have at most %d texels a side at this level. This one is %v.", edge, d.Extent(0)), fixed
	case volume && d.Format.Class() == formats.Depth:
		fixed.Format = d.Format.Wide()
		return refuse("d11-volume-depth", fmt.Sprint("Use ", fixed.Format), "A volume cannot have a depth format."), fixed
	}
	return nil, d
}

// checkRules reports each rule that is broken once those before it are mended.
func (c *checker) checkRules() {
	seen := map[device.RuleID]bool{}
	for d := c.desc; ; {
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
	list := []formats.Format{f.Blocks().WithSRGB(f.SRGB()), f.Blocks()}
	if f.Class() == formats.Compressed && f.Number() == formats.UNorm {
		list = append(list, formats.BC7Unorm.WithSRGB(f.SRGB()))
		if opaque, _ := convert.IsOpaque(c.ctx, c.state.Texture, d.Levels); opaque { // checkTexels reports what cannot be read
			list = append(list, formats.BC1Unorm.WithSRGB(f.SRGB()), formats.BC1Unorm)
		}
		list = append(list, formats.BC3Unorm.WithSRGB(f.SRGB()), formats.BC3Unorm)
	}
	for _, d.Format = range append(list, f.Wide(), formats.B8G8R8A8Unorm) {
		if refusal, _ := c.refusal(d); refusal == nil || refusal.Field != device.FieldFormat {
			break
		}
	}
	return d
}

// checkHeader reports the flaws of a header that a save would keep. Those that loaders ignore are only warnings.
func (c *checker) checkHeader() {
	t := c.state.Texture
	keeps := dds.Unchanged(t, dds.Options{Header: c.state.Header}) || ktx.Unchanged(t, ktx.Options{Version: ktx.VersionOf(t)})
	for _, n := range t.Meta.Notes {
		switch {
		case n.Kind == texture.Quirk && (keeps || dds.KeepsFooter(t, n)):
			c.report(Warning, ID(n.ID), "%s Loaders ignore that.", n.Text).offer(headerFix(t, n), rewriteHeader(n))
		case n.Kind == texture.Flaw && keeps:
			c.report(Error, ID(n.ID), "%s", n.Text).offer(headerFix(t, n), rewriteHeader(n))
		}
	}
	if c.Device != NoDevice && c.Device <= D3D9Pow2 && dds.HeaderOf(t) != dds.HeaderAuto && c.header() == dds.HeaderDX10 {
		c.offerHeader(c.report(Error, "dx10-header", "Direct3D 9 cannot read the DX10 header."), dds.HeaderLegacy)
	}
}

func headerFix(t *texture.Texture, flaw texture.Note) string {
	if dds.KeepsFooter(t, flaw) {
		return "Write the file without those bytes"
	}
	return "Write a correct header"
}

// rewriteHeader ends the flaws of a header. A footer goes only if it is the flaw.
func rewriteHeader(flaw texture.Note) mend {
	return func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		ended := func(n texture.Note) bool {
			return n == flaw || (n.Kind == texture.Flaw || n.Kind == texture.Quirk) && !dds.KeepsFooter(s.Texture, n)
		}
		return s.Relabel(formats.Unknown, func(m *texture.Meta) {
			m.Rewrite, m.Notes = true, slices.DeleteFunc(slices.Clone(m.Notes), ended)
		})
	}
}

// accepts reports whether a fix for a warning may give the texture a description.
func (c *checker) accepts(d texture.Desc) bool {
	refusal, _ := c.refusal(d)
	return refusal == nil && c.Like == nil
}

func (c *checker) checkShape() {
	full := c.desc
	full.Levels = full.FullChain()
	needsLevels := c.Like == nil && c.desc.Format.Class() != formats.Video && !c.guess.Unscaled
	if c.desc.Levels == 1 && full.Levels > 1 && needsLevels {
		if f := c.report(Warning, noMips, "There are no mip levels, so it will shimmer at a distance."); c.accepts(full) {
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
		c.offerEdit(c.report(Warning, missingFaces, "The cube lacks the faces %v.", missing), "Fill them with black", fillMissing)
	}
}

func fillMissing(ctx context.Context, s edit.State, _ texture.Progress) (_ edit.State, err error) {
	d, origins, missing := s.Texture.Desc(), s.Origins, s.Texture.Meta.Missing
	black := edit.Recolor(func(formats.RGBA) formats.RGBA { return formats.RGBA{formats.Alpha: 1} })
	for at := range d.Surfaces() {
		if missing[at.Face] && err == nil {
			s, err = black(ctx, s, edit.Scope{Area: d.Whole(at)}, nil)
		}
	}
	s.Origins = origins
	return s, err
}
