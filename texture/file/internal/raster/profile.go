package raster

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"

	"github.com/texelier/texelier/texture"
)

// ProfileStart is how many bytes of an ICC profile ProfileNote needs.
const ProfileStart = 1 << 16

func isSRGB(profile []byte) bool {
	// A description is ASCII or UTF-16.
	description := bytes.ToLower(bytes.ReplaceAll(profileTag(profile, "desc"), []byte{0}, nil))
	says := func(word string) bool { return bytes.Contains(description, []byte(word)) }
	linear := says("linear") || says("-g10")
	return (says("srgb") || hasSRGBPrimaries(profile)) && !linear
}

// profileTag returns the data of a tag, or nil.
func profileTag(profile []byte, name string) []byte {
	const tableAt, entrySize = 132, 12
	if len(profile) < tableAt {
		return nil
	}
	count := int64(binary.BigEndian.Uint32(profile[tableAt-4:]))
	table := profile[tableAt:]
	for i := range min(count, int64(len(table)/entrySize)) {
		entry := table[i*entrySize:]
		at := int64(binary.BigEndian.Uint32(entry[4:]))
		size := int64(binary.BigEndian.Uint32(entry[8:]))
		if string(entry[:4]) == name && at+size <= int64(len(profile)) {
			return profile[at : at+size]
		}
	}
	return nil
}

// srgbPrimaries is red, green and blue in XYZ, adapted to D50 as profiles have them.
var srgbPrimaries = map[string][3]float64{
	"rXYZ": {0.4361, 0.2225, 0.0139},
	"gXYZ": {0.3851, 0.7169, 0.0971},
	"bXYZ": {0.1431, 0.0606, 0.7141},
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
	p.AddNote(ProfileNote(id, profile, texture.Metadata))
}

// ProfileNote returns the note on an ICC profile. It is of the usual kind if the profile is sRGB, which is how values
// are taken anyway, and else Unread.
func ProfileNote(id texture.NoteID, profile []byte, usual texture.NoteKind) texture.Note {
	kind := texture.Unread
	if isSRGB(profile) {
		kind = usual
	}
	note := texture.NewNote(kind, id, "The file has a colour profile. The values are taken as stored.")
	return note.About(texture.TopicColourProfile)
}

// NoteMetadata tells of facts in a picture's file that are not read, if there are any.
func (p *Picture) NoteMetadata(id texture.NoteID, names []string) {
	if len(names) > 0 {
		p.NoteAs(texture.Metadata, id, "The file has metadata that is not read: %.200s.", strings.Join(names, ", "))
	}
}
