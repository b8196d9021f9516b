package texture

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Part is one of the pictures in a file: a page of a TIFF, or a part, layer or spare channel of an EXR.
type Part struct {
	// Name is the file's own for it, or else one such as "page 1".
	Name          string
	Width, Height int
	// Channels has an EXR's names for what becomes red, green, blue and alpha.
	Channels []string
}

// String returns a short line, such as "diffuse (R, G, B), 512x512".
func (p Part) String() string {
	text := fmt.Sprintf("%.80s", strings.ToValidUTF8(p.Name, "?"))
	var channels []string
	for _, name := range p.Channels {
		channels = append(channels, name[strings.LastIndexByte(name, '.')+1:])
	}
	if len(channels) > 1 && p.Name != strings.Join(channels, "") {
		text += fmt.Sprintf(" (%.60s)", strings.ToValidUTF8(strings.Join(channels, ", "), "?"))
	}
	return fmt.Sprintf("%s, %dx%d", text, p.Width, p.Height)
}

// PartChoice picks from a file's Parts: by name, by number from 0, or AllParts. An EXR also takes up to four of its
// channels with commas between, such as "N.X,N.Y,N.Z". The zero value is the first part, with a note of the others.
type PartChoice string

// AllParts reads each part as a layer of an array.
const AllParts PartChoice = "all"

// ErrNoPart marks a PartChoice that a file has nothing for.
var ErrNoPart = errors.New("no such part")

// ParsePartChoice reads a choice. Whether it is right shows only with the file.
func ParsePartChoice(text string) (PartChoice, error) {
	text = strings.TrimSpace(text)
	if strings.EqualFold(text, string(AllParts)) {
		return AllParts, nil
	}
	if text == "" {
		return "", errors.New("give a part's name or number, or all")
	}
	return PartChoice(text), nil
}

// ChoosePart returns the choice of one of some parts: its name, which outlasts a change of their order, unless that
// would mean another or cannot be typed.
func ChoosePart(parts []Part, index int) PartChoice {
	name := parts[index].Name
	byName, err := ParsePartChoice(name)
	isPlain := strconv.Quote(name) == `"`+name+`"`
	if found, ok := byName.Find(parts); err == nil && isPlain && byName != AllParts && ok && found == index {
		return byName
	}
	return PartChoice(strconv.Itoa(index))
}

// Find returns the index of the one part that is chosen. A number comes first, then a name, then one in another case.
func (c PartChoice) Find(parts []Part) (index int, found bool) {
	if c == "" {
		return 0, len(parts) > 0
	}
	if number, err := strconv.Atoi(string(c)); err == nil && number >= 0 && number < len(parts) {
		return number, true
	}
	index = slices.IndexFunc(parts, func(p Part) bool { return p.Name == string(c) })
	if index < 0 {
		index = slices.IndexFunc(parts, func(p Part) bool { return strings.EqualFold(p.Name, string(c)) })
	}
	return index, index >= 0
}
