package document

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// The formats that Compare offers.

// candidates is the formats that are worth trying for one kind of texture, the suggested one first.
type candidates struct{ desktop, phones []formats.Format }

var (
	floatCandidates = candidates{
		desktop: []formats.Format{
			formats.BC6HUfloat, formats.R9G9B9E5, formats.R11G11B10Float, formats.R16G16B16A16Float,
		},
	}
	signedCandidates = candidates{
		desktop: []formats.Format{formats.BC5Snorm, formats.R8G8Snorm},
		phones:  []formats.Format{formats.EACRG11Snorm},
	}
	normalCandidates = candidates{
		desktop: []formats.Format{formats.BC5Unorm, formats.BC7Unorm, formats.BC1Unorm, formats.R8G8Unorm},
		phones:  []formats.Format{formats.ASTC4x4Unorm, formats.ASTC6x6Unorm, formats.EACRG11Unorm, formats.UASTCUnorm},
	}
	greyCandidates = candidates{
		desktop: []formats.Format{formats.BC4Unorm, formats.BC7Unorm, formats.BC1Unorm, formats.R8Unorm},
		phones: []formats.Format{
			formats.ASTC4x4Unorm, formats.ASTC6x6Unorm, formats.ASTC8x8Unorm,
			formats.EACR11Unorm, formats.UASTCUnorm, formats.ETC1SUnorm,
		},
	}
	alphaCandidates = candidates{
		desktop: []formats.Format{formats.BC7Unorm, formats.BC3Unorm, formats.BC1Unorm, formats.B4G4R4A4Unorm},
		phones: []formats.Format{
			formats.ASTC4x4Unorm, formats.ASTC6x6Unorm, formats.ASTC8x8Unorm,
			formats.ETC2RGBAUnorm, formats.UASTCUnorm, formats.ETC1SAlphaUnorm,
		},
	}
	opaqueCandidates = candidates{
		desktop: []formats.Format{formats.BC7Unorm, formats.BC1Unorm, formats.B5G6R5Unorm},
		phones: []formats.Format{
			formats.ASTC4x4Unorm, formats.ASTC6x6Unorm, formats.ASTC8x8Unorm,
			formats.ETC2RGBUnorm, formats.UASTCUnorm, formats.ETC1SUnorm,
		},
	}
)

// candidatesFor returns those of a texture that can be encoded, with its sRGB label.
func candidatesFor(s edit.State) candidates {
	f := s.Source().Desc().Format
	all := opaqueCandidates
	switch {
	case f.Number() == formats.Float:
		all = floatCandidates
	case f.Number() == formats.SNorm:
		all = signedCandidates
	case s.Filtering().Purpose == mip.Normal || f.Has(formats.Green) && !f.Has(formats.Blue):
		all = normalCandidates
	case convert.IsGrey(f):
		all = greyCandidates
	case s.Guess.Alpha:
		all = alphaCandidates
	}
	usable := func(list []formats.Format) (kept []formats.Format) {
		for _, candidate := range list {
			if candidate.CanEncode() {
				kept = append(kept, candidate.WithSRGB(f.SRGB()))
			}
		}
		return kept
	}
	return candidates{desktop: usable(all.desktop), phones: usable(all.phones)}
}

// isForPhones reports a document whose type of file or whose format is at home on phones and the web.
func (d *Document) isForPhones() bool {
	f := d.Now().State.Texture.Desc().Format
	phoneFiles := []file.Container{file.KTX, file.KTX2, file.PVR, file.PVRCCZ, file.PVRGZ}
	return slices.Contains(phoneFiles, d.container) || f.Compression().ForPhones()
}
