package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/internal/platform"
	"github.com/texelier/texelier/texture/mip"
)

// Destination is where a texture is to be used. It picks the container, the header, the format and the levels that
// are not named. It never resizes, never moves a normal map's axes, and keeps blocks that will load as they are.
type Destination uint8

// The destinations.
const (
	Anywhere Destination = iota
	Direct3D9
	Direct3D11
	Vulkan
	Android
	IOS
	Web
)

var destinations = names.Table[Destination]{What: "destination", Entries: []names.Entry[Destination]{
	{Value: Direct3D9, Name: "d3d9", About: "Direct3D 9"},
	{Value: Direct3D11, Name: "d3d11", About: "Direct3D 11 and 12"},
	{Value: Vulkan, Name: "vulkan", About: "Vulkan"},
	{Value: Android, Name: "android", About: "Android"},
	{Value: IOS, Name: "ios", About: "iOS"},
	{Value: Web, Name: "web", About: "Web and glTF"},
	{Value: Direct3D11, Name: "d3d12"},
}}

// Destinations returns all but Anywhere.
func Destinations() []Destination {
	return []Destination{Direct3D9, Direct3D11, Vulkan, Android, IOS, Web}
}

// ParseDestination reads what String writes, in any letter case.
func ParseDestination(text string) (Destination, error) { return destinations.Parse(text) }

func (d Destination) String() string { return destinations.Name(d) }

// About returns the destination's name for people.
func (d Destination) About() string { return destinations.About(d) }

// Container returns the type of file that the destination's loaders read, or 0 for Anywhere.
func (d Destination) Container() file.Container {
	switch d {
	case Anywhere:
		return 0
	case Vulkan, Android, Web:
		return file.KTX2
	case IOS: // whose own loader reads the first version
		return file.KTX
	default:
		return file.DDS
	}
}

func (d Destination) header() dds.Header {
	switch d {
	case Direct3D9:
		return dds.HeaderLegacy
	case Direct3D11:
		return dds.HeaderDX10
	default:
		return dds.HeaderAuto
	}
}

// Keeps returns the name under which the destination takes a texture's blocks as they are, or Unknown.
func (d Destination) Keeps(of texture.Desc) formats.Format {
	f := of.Format
	if f.Class() != formats.Compressed || !d.takesBlocksAt(of) {
		return formats.Unknown
	}
	switch {
	case d.IsMobile():
		return d.keepsOnMobile(f)
	case d == Vulkan && platform.Vulkan.Format(f).Exists:
		return f
	case !f.Compression().ForDesktops():
		return formats.Unknown
	case d != Direct3D9 && (f.Typeless() || f.Premultiplied()):
		return f.Blocks()
	case d != Direct3D9 || d.takes(f):
		return f
	case d.takes(f.Blocks()):
		return f.Blocks()
	}
	return formats.Unknown
}

func (d Destination) takesBlocksAt(size texture.Desc) bool {
	if size.Kind == texture.Kind1D {
		return false
	}
	if d.IsMobile() {
		return size.Kind != texture.KindVolume || d != Android
	}
	return d == Vulkan || size.Width%4 == 0 && size.Height%4 == 0
}

func (d Destination) takes(f formats.Format) bool {
	if d == Direct3D9 {
		return f.D3D9().Name != ""
	}
	return f.DXGI().Name != ""
}

// pick is what a destination's format depends on.
type pick struct {
	texture.Desc
	suggested formats.Format
	alpha     bool // is in use
	colour    bool
}

func (d Destination) format(p pick) formats.Format {
	f := p.suggested
	if d.IsMobile() {
		return d.mobileFormat(p)
	}
	if d == Direct3D9 {
		f = p.forDirect3D9()
	}
	if f.Class() == formats.Compressed && !d.takesBlocksAt(p.Desc) {
		f = p.Format.Wide().WithSRGB(p.colour)
	}
	if !d.takes(f) {
		f = f.Wide()
	}
	if d == Direct3D9 && f.WithSRGB(false) == formats.R8G8B8A8Unorm {
		return formats.B8G8R8A8Unorm // the order that every card takes
	}
	return f
}

// forDirect3D9 replaces the blocks that came later, and those that its shaders would read differently.
func (p pick) forDirect3D9() formats.Format {
	switch p.suggested.Blocks() {
	case formats.BC7Unorm:
		if p.alpha {
			return formats.BC3Unorm
		}
		return formats.BC1Unorm
	case formats.BC5Unorm:
		if p.Format.Has(formats.Blue) { // its shader reads Z
			return formats.BC1Unorm
		}
	case formats.BC4Unorm:
		if p.Format.FitsRGBA8() {
			return formats.L8
		}
		return formats.L16
	case formats.BC4Snorm, formats.BC5Snorm:
		return formats.R16G16Snorm
	case formats.BC6HUfloat, formats.BC6HSfloat:
		return formats.R16G16B16A16Float
	}
	return p.suggested
}

// suit fills in the format and the levels that the destination is to pick.
func (r *run) suit(ctx context.Context) error {
	if r.container.IsPicture() {
		return fmt.Errorf("%v is a picture, but %s needs a texture file, such as %v",
			r.container, r.For.About(), r.For.Container())
	}
	if r.Like != nil {
		return nil
	}
	if r.Levels == 0 && r.needsLevels() && !r.container.HoldsOnlyBlocks() {
		r.Levels = convert.FullChain
	}
	if r.Format != formats.Unknown {
		return nil
	}
	to := r.Describe(r.texture.Desc())
	stored := to
	stored.Format = cmp.Or(r.stepped.formatToKeep(r.texture), to.Format)
	r.Format = r.For.Keeps(stored)
	if r.Format != formats.Unknown && !r.Suggested {
		return nil
	}
	return r.pickFormat(ctx, to)
}

func (r *run) pickFormat(ctx context.Context, to texture.Desc) error {
	r.Format, r.Suggested = formats.Unknown, true
	if err := r.suggest(ctx); err != nil {
		return err
	}
	opaque, err := convert.IsOpaque(ctx, r.texture, r.texture.Desc().Levels)
	p := pick{Desc: to, suggested: r.Format, colour: r.Purpose != mip.Normal && r.Purpose != mip.Data}
	p.alpha = !opaque && r.texture.Meta.Alpha != texture.AlphaOpaque
	r.Format = r.For.format(p)
	if r.For.IsMobile() {
		r.noteMobile(p)
	} else if p.suggested.Class() == formats.Compressed && !r.For.takesBlocksAt(to) {
		r.notes = append(r.notes, texture.NewNote(texture.Change, "destination-uncompressed",
			"It stays uncompressed, since %s takes blocks only in 2D at multiples of 4, and this is %v.",
			r.For.About(), to.Extent(0)))
	}
	return err
}

// needsLevels is false for interface art and tables. An odd size alone does not make a picture one of those.
func (r *run) needsLevels() bool {
	d := r.texture.Desc()
	guess, _ := convert.GuessPurpose(r.texture, r.Name) // converting reports what cannot be read
	oddSize := bits.OnesCount(uint(d.Width)) > 1 || bits.OnesCount(uint(d.Height)) > 1
	isPicture := d.Kind == texture.Kind2D && oddSize && min(d.Width, d.Height) > 4
	return !guess.Unscaled || isPicture && !convert.IsNamedUnscaled(r.Name)
}
