package raster

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"

	"github.com/texelier/texelier/texture"
)

// ProfileStart is how many bytes of an ICC profile ProfileKind needs.
const ProfileStart = 1 << 16

// ProfileKind returns the kind of note that an ICC profile calls for: usual if it is sRGB, which is how values are
// taken anyway, and else Unread.
func ProfileKind(profile []byte, usual texture.NoteKind) texture.NoteKind {
	// A description is ASCII or UTF-16.
	description := bytes.ToLower(bytes.ReplaceAll(profileTag(profile, "desc"), []byte{0}, nil))
	says := func(word string) bool { return bytes.Contains(description, []byte(word)) }
	if (says("srgb") || hasSRGBPrimaries(profile)) && !says("linear") && !says("-g10") {
		return usual
	}
	return texture.Unread
}

// profileTag returns the data of a tag, or nil.
func profileTag(profile []byte, name string) []byte {
	const tableAt, entrySize = 132, 12
	if len(profile) < tableAt {
		return nil
	}
	count := int64(binary.BigEndian.Uint32(profile[tableAt-4:]))
	for entry := profile[tableAt:]; count > 0 && len(entry) >= entrySize; entry, count = entry[entrySize:], count-1 {
		at, size := int64(binary.BigEndian.Uint32(entry[4:])), int64(binary.BigEndian.Uint32(entry[8:]))
		if string(entry[:4]) == name && at+size <= int64(len(profile)) {
			return profile[at : at+size]
		}
	}
	return nil
}

// srgbPrimaries is red, green and blue in XYZ, adapted to D50 as profiles have them.
var srgbPrimaries = map[string][3]float64{
	"rXYZ": {0.4361, 0.2225, 0.0139}, "gXYZ": {0.3851, 0.7169, 0.0971}, "bXYZ": {0.1431, 0.0606, 0.7141},
}

func hasSRGBPrimaries(profile []byte) bool {
	const numbersAt, one, slack = 8, 1 << 16, 0.003
	for name, want := range srgbPrimaries {
		tag := profileTag(profile, name)
		if len(tag) < numbersAt+12 {
			return false
		}
		for i := range want {
			got := float64(int32(binary.BigEndian.Uint32(tag[numbersAt+4*i:]))) / one
			if math.Abs(got-want[i]) > slack {
				return false
			}
		}
	}
	return true
}

// NoteProfile tells of a picture's ICC profile, which no writer keeps.
func (p *Picture) NoteProfile(id texture.NoteID, profile []byte) {
	p.NoteAs(ProfileKind(profile, texture.Metadata), id, "The file has a colour profile. The values are taken as stored.")
}

// NoteMetadata tells of facts in a picture's file that are not read, if there are any.
func (p *Picture) NoteMetadata(id texture.NoteID, names []string) {
	if len(names) > 0 {
		p.NoteAs(texture.Metadata, id, "The file has metadata that is not read: %.200s.", strings.Join(names, ", "))
	}
}
