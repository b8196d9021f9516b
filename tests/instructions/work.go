package main

import (
	"context"
	"regexp"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// work is something to count, on a square of texels.
type work struct {
	name    string
	side    int
	prepare func(src formats.Image) (run func() error, err error)
}

// The sides are small, since the emulator is slow.
const (
	slowSide  = 4 * tileSide
	quickSide = 16 * tileSide
)

func workMatching(pattern *regexp.Regexp) []work {
	fast, normal := formats.Options{Quality: formats.Fast}, formats.Options{}
	list := []work{
		{"BC1 fast", quickSide, encoding(formats.BC1SRGB, fast)},
		{"BC1 normal", slowSide, encoding(formats.BC1SRGB, normal)},
		{"BC3 normal", slowSide, encoding(formats.BC3SRGB, normal)},
		{"BC5 normal", slowSide, encoding(formats.BC5Unorm, normal)},
		{"BC6H normal", slowSide, encoding(formats.BC6HUfloat, normal)},
		{"BC7 fast", quickSide, encoding(formats.BC7SRGB, fast)},
		{"BC7 normal", slowSide, encoding(formats.BC7SRGB, normal)},
		{"BC7 best", slowSide, encoding(formats.BC7SRGB, formats.Options{Quality: formats.Best})},
		{"BC7 fast, RDO 50", slowSide, encoding(formats.BC7SRGB, formats.Options{Quality: formats.Fast, RDO: 50})},
		{"ASTC 4x4 fast", slowSide, encoding(formats.ASTC4x4SRGB, fast)},
		{"ASTC 6x6 normal", slowSide, encoding(formats.ASTC6x6SRGB, normal)},
		{"ETC2 fast", quickSide, encoding(formats.ETC2RGBSRGB, fast)},
		{"ETC2 normal", slowSide, encoding(formats.ETC2RGBSRGB, normal)},
		{"EAC RG11 normal", slowSide, encoding(formats.EACRG11Unorm, normal)},
		{"UASTC normal", slowSide, encoding(formats.UASTCSRGB, normal)},
		{"ETC1S normal", slowSide, converting(convert.Options{Format: formats.ETC1SSRGB})},
		{"mips, box", tilesSide, mipmapping(mip.Box)},
		{"mips, Lanczos", quickSide, mipmapping(mip.Lanczos)},
		{"decoding BC1", quickSide, decoding(formats.BC1SRGB)},
		{"decoding BC7", quickSide, decoding(formats.BC7SRGB)},
	}
	return slices.DeleteFunc(list, func(w work) bool { return !pattern.MatchString(w.name) })
}

type preparation = func(src formats.Image) (run func() error, err error)

func texelsOf(src formats.Image) ([]formats.RGBA8, error) {
	texels := make([]formats.RGBA8, src.Width*src.Height)
	return texels, src.DecodeRGBA8(texels, src.Bounds())
}

func encoding(f formats.Format, o formats.Options) preparation {
	return func(src formats.Image) (func() error, error) {
		texels, err := texelsOf(src)
		dst := formats.NewImage(f, src.Width, src.Height)
		return func() error { return dst.EncodeRGBA8(texels, dst.Bounds(), o) }, err
	}
}

func decoding(f formats.Format) preparation {
	return func(src formats.Image) (func() error, error) {
		texels, err := texelsOf(src)
		if err != nil {
			return nil, err
		}
		blocks := formats.NewImage(f, src.Width, src.Height)
		err = blocks.EncodeRGBA8(texels, blocks.Bounds(), formats.Options{Quality: formats.Fast})
		return func() error { return blocks.DecodeRGBA8(texels, blocks.Bounds()) }, err
	}
}

func converting(o convert.Options) preparation {
	return func(src formats.Image) (func() error, error) {
		t, err := texture.FromImage(src)
		return func() error {
			_, err := convert.Convert(context.Background(), t, o)
			return err
		}, err
	}
}

func mipmapping(f mip.Filter) preparation {
	return converting(convert.Options{Levels: convert.FullChain, Settings: mip.Settings{Purpose: mip.Color, Filter: f}})
}
