package raster

import (
	"errors"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/icc"
)

// SetProfile takes in a picture's ICC profile, once its Format is known. One of sRGB changes nothing and draws no note.
func (p *Picture) SetProfile(id texture.NoteID, data []byte) {
	profile, err := p.profileOf(data)
	switch {
	case err != nil && icc.ClaimsSRGB(data):
	case err != nil:
		p.noteProfile(id, "The file's colour profile cannot be used, since %v. The values are taken as stored.", err)
	case !profile.IsSRGB():
		p.useProfile(id, profile)
	}
}

// SetCodePoints is SetProfile for the numbers that ITU H.273 gives to primaries and curves.
func (p *Picture) SetCodePoints(id texture.NoteID, primaries, curve int) {
	// These are unspecified, or so near to sRGB that every viewer takes them for it.
	likeSRGB := slices.Contains([]int{0, 1, 2, 5, 6, 7}, primaries)
	usualCurve := slices.Contains([]int{0, 1, 2, 4, 6, 7, 13, 14, 15}, curve)
	switch space, known := icc.WithPrimaries(primaries); {
	case usualCurve && likeSRGB:
	case usualCurve && known:
		p.useProfile(id, space)
	default:
		p.noteProfile(id,
			"The file is HDR or in a rare colour space (primaries %d, curve %d), which is not converted. "+
				"The values are taken as stored.", primaries, curve)
	}
}

func (p *Picture) useProfile(id texture.NoteID, profile texture.ColorProfile) {
	p.Profile = profile
	p.noteProfile(id, "The stored values are in the colour profile %.80q, and not in sRGB.", profile.Name())
}

func (p *Picture) noteProfile(id texture.NoteID, format string, args ...any) {
	p.AddNote(texture.NewNote(texture.Unread, id, format, args...).About(texture.TopicColourProfile))
}

type colourProfile interface {
	texture.ColorProfile
	IsSRGB() bool
}

func (p *Picture) profileOf(data []byte) (colourProfile, error) {
	profile, err := icc.Parse(data)
	switch {
	case err != nil:
		return nil, errors.New("it is damaged or of a rare kind")
	case profile.Space == icc.CMYK:
		return nil, errors.New("it is for CMYK")
	case profile.Space == icc.Grey && p.Format.Number() != formats.Float && !p.Format.Luminance():
		return nil, errors.New("it is for grey")
	case p.Format.Number() != formats.Float:
		return profile, nil
	}
	primaries, ok := profile.Primaries()
	if !ok {
		return nil, errors.New("it is a table, which does not fit floats")
	}
	return primaries, nil
}

// Recolouring turns texels into sRGB in place, and may spoil their fourth channel. It is safe for concurrent use.
type Recolouring func(texels []formats.RGBA)

// FromInks notes that a picture is CMYK, and returns what makes colours of its inks, 1 being full. There are no stored
// red, green and blue to keep for data, so a profile, which may be nil, applies at once.
func (p *Picture) FromInks(id texture.NoteID, profile []byte) Recolouring {
	if parsed, err := icc.Parse(profile); err == nil && parsed.Space == icc.CMYK {
		p.NoteAs(texture.Unread, id,
			"The file is CMYK. It is turned into sRGB by its colour profile %.80q.", parsed.Name())
		return parsed.ToSRGB
	}
	p.NoteAs(texture.Unread, id, "The file is CMYK. It is turned into RGB without a colour profile.")
	return func(texels []formats.RGBA) {
		for i, t := range texels {
			for c := range 3 {
				texels[i][c] = (1 - t[c]) * (1 - t[3])
			}
		}
	}
}

// NoteMetadata tells of facts in a picture's file that are not read, if there are any.
func (p *Picture) NoteMetadata(id texture.NoteID, names []string) {
	if len(names) > 0 {
		p.NoteAs(texture.Metadata, id, "The file has metadata that is not read: %.200s.", strings.Join(names, ", "))
	}
}
