package pipeline

import (
	"context"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/internal/platform"
)

// The formats for phones and the web. Each is one that every device of the destination has.

// IsMobile reports whether the destination is a phone or the web.
func (d Destination) IsMobile() bool { return d == Android || d == IOS || d == Web }

func (d Destination) api() platform.API {
	switch d {
	case Android:
		return platform.GLES3
	case IOS:
		return platform.Metal
	default:
		return platform.WebGL2
	}
}

// keepsOnMobile keeps ASTC for Android too, since whoever chose it has chosen the devices that have it.
func (d Destination) keepsOnMobile(f formats.Format) formats.Format {
	switch family := f.Compression(); {
	case d == Web && family == formats.Universal:
		return f
	case d == Web:
	case family == formats.Ericsson1:
		return f.Blocks()
	case family == formats.Ericsson2, family == formats.ASTC, family == formats.ASTCHDR:
		return f
	}
	return formats.Unknown
}

func (d Destination) mobileFormat(p pick) formats.Format {
	if f := d.mobileBlocks(p); f != formats.Unknown && d.takesBlocksAt(p.Desc) {
		return f
	}
	f := p.suggested
	switch {
	case f == formats.BC6HUfloat:
		return formats.R9G9B9E5
	case f == formats.BC6HSfloat:
		return formats.R16G16B16A16Float
	case f.Class() == formats.Compressed:
		f = p.Format.Wide().WithSRGB(p.colour)
	}
	if !d.api().Format(f).Exists {
		return f.Wide()
	}
	return f
}

// channelBlocks are the phones' equals of BC4 and BC5.
var channelBlocks = map[formats.Format]formats.Format{
	formats.BC4Unorm: formats.EACR11Unorm,
	formats.BC4Snorm: formats.EACR11Snorm,
	formats.BC5Unorm: formats.EACRG11Unorm,
	formats.BC5Snorm: formats.EACRG11Snorm,
}

// mobileBlocks returns the blocks that hold what the suggested ones would, or Unknown.
func (d Destination) mobileBlocks(p pick) formats.Format {
	channels, fewChannels := channelBlocks[p.suggested]
	switch {
	case p.suggested.Class() != formats.Compressed:
		return formats.Unknown
	case fewChannels && d != Web:
		return channels
	case p.suggested.Number() != formats.UNorm:
		return formats.Unknown
	case d == Web:
		return formats.UASTCUnorm.WithSRGB(p.colour)
	case d == IOS:
		return formats.ASTC4x4Unorm.WithSRGB(p.colour)
	case p.alpha:
		return formats.ETC2RGBAUnorm.WithSRGB(p.colour)
	}
	return formats.ETC2RGBUnorm.WithSRGB(p.colour)
}

// noteMobile says why a texture stays uncompressed, and where glTF will not take it.
func (r *run) noteMobile(p pick) {
	note := func(id texture.NoteID, format string, args ...any) {
		r.notes = append(r.notes, texture.NewNote(texture.Change, id, format, args...))
	}
	compressed := r.Format.Class() == formats.Compressed
	switch {
	case !compressed && p.suggested.Class() == formats.Compressed:
		note("destination-uncompressed", "It stays uncompressed, since Texelier has no blocks for %s that hold it.",
			r.For.About())
	case compressed && r.For == Web && (p.Width%4 != 0 || p.Height%4 != 0):
		note("destination-gltf", "glTF takes such a texture only at multiples of 4, and this is %v."+
			" --round mult4 resizes it.", p.Extent(0))
	}
}

// suggestForPhoneFile picks the blocks of a container that holds nothing else, unless the texture has such blocks.
func (r *run) suggestForPhoneFile(ctx context.Context) error {
	own := r.texture.Desc().Format
	if !r.Suggested && (r.container.Holds(own) || r.container.Holds(own.Blocks())) {
		return nil
	}
	r.Suggested = true
	if err := r.suggest(ctx); err != nil {
		return err
	}
	opaque, err := convert.IsOpaque(ctx, r.texture, r.texture.Desc().Levels)
	blocks := Android.mobileBlocks(pick{suggested: r.Format, alpha: !opaque})
	switch {
	case r.container == file.ASTC && blocks.Number() == formats.UNorm && blocks != formats.Unknown:
		r.Format = formats.ASTC4x4Unorm
	case blocks != formats.Unknown:
		r.Format = blocks
	}
	return err
}
