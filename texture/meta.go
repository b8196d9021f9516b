package texture

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/texelier/texelier/formats"
)

// Meta is what a file says about a texture besides its shape and bytes. The zero value suits a new texture.
type Meta struct {
	Alpha   AlphaMode
	Palette *formats.Palette // of an Indexed format
	// Missing marks the faces that a partial cube lacks. They read as zeros.
	Missing [CubeFaces]bool
	// Flip and Swizzle say how the stored texels are meant to be seen. Nothing that reads texels applies them.
	Flip    Flip
	Swizzle Swizzle
	// NormalMap is set where the header marks a normal map.
	NormalMap bool
	// Picture is set for an ordinary picture, whose way of storing texels is no choice made for a GPU.
	Picture bool
	// NoAlpha is set for a picture whose file has no alpha channel, though its format has one.
	NoAlpha bool
	// Profile is the colour space of a picture's stored values, if that is not sRGB. It holds only for colour.
	Profile ColorProfile
	// AlphaIfColor is set where Alpha is the custom of a type of file, which holds for colour but not for data.
	// convert.Interpret settles this and Profile.
	AlphaIfColor bool
	// Parts lists the pictures of a file that has more than one, and Part is the choice that this was read with.
	Parts []Part
	Part  PartChoice
	// Pairs is the file's other metadata.
	Pairs []Pair
	// Notes tell of the file's flaws, and of what has been lost since it was read. They are shared: never change them.
	Notes []Note
	// Origin holds what the container needs to write the file back as it was; nil for a new texture.
	Origin Origin
	// Rewrite has a save write a correct header of the same kind, instead of the file's own.
	Rewrite bool
}

// Pair is an entry of a file's metadata. The value may be any bytes.
type Pair struct{ Key, Value string }

// Text returns the value without its closing zero, or in hexadecimal when it is not text.
func (p Pair) Text() string {
	text := strings.TrimRight(p.Value, "\x00")
	unprintable := func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }
	if !utf8.ValidString(text) || strings.ContainsFunc(text, unprintable) {
		return fmt.Sprintf("% x", p.Value)
	}
	return text
}

// String returns a short line.
func (p Pair) String() string {
	return fmt.Sprintf("%.60s: %.200s", strings.ToValidUTF8(p.Key, "?"), p.Text())
}

// SameFacts reports whether a header that says m also says other.
func (m Meta) SameFacts(other Meta) bool {
	return m.Alpha == other.Alpha && m.Palette == other.Palette && m.Missing == other.Missing &&
		m.Flip == other.Flip && m.Swizzle == other.Swizzle && m.NormalMap == other.NormalMap &&
		slices.Equal(m.Pairs, other.Pairs) && m.Rewrite == other.Rewrite
}

// Info is what a file's header says.
type Info struct {
	Desc Desc
	Meta Meta
}

// Origin is a container's own record of the file that a texture came from.
type Origin interface {
	// Container describes the file's type for people, such as "DDS (DX10 header)".
	Container() string
}

// ColorProfile is a colour space that a picture declares. It is safe for concurrent use.
type ColorProfile interface {
	// Name is the profile's description, such as "Adobe RGB (1998)".
	Name() string
	// ToSRGB converts colours with straight alpha in place. Those of a float format stay linear.
	ToSRGB(texels []formats.RGBA)
}

// AlphaMode is what a file says its alpha channel means.
type AlphaMode uint8

// The alpha modes, with the values of the DX10 header.
const (
	AlphaUnknown AlphaMode = iota
	AlphaStraight
	AlphaPremultiplied
	AlphaOpaque // to be shown as 1, whatever is stored
	AlphaCustom // data, not transparency
)

// Progress is told how much of a job is done, from 0 to 1. It may be called from any goroutine.
type Progress func(done float64)

// Report calls p unless it is nil.
func (p Progress) Report(done float64) {
	if p != nil {
		p(done)
	}
}

// Part returns the Progress of a step that takes the whole job from one share to another.
func (p Progress) Part(from, to float64) Progress {
	return func(done float64) { p.Report(from + (to-from)*done) }
}

// ForPart returns the facts that hold for a part of one surface.
func (m Meta) ForPart() Meta {
	return Meta{
		Alpha: m.Alpha, Palette: m.Palette, Flip: m.Flip &^ FlipZ, Swizzle: m.Swizzle,
		NormalMap: m.NormalMap, Picture: m.Picture, NoAlpha: m.NoAlpha,
		Profile: m.Profile, AlphaIfColor: m.AlphaIfColor,
	}
}

// OwnKeys returns the keys of the Pairs that say more than which program wrote the file.
// A VTF's flags are not among them: they count as marks of its header.
func (m Meta) OwnKeys() (keys []string) {
	for _, p := range m.Pairs {
		if !strings.HasPrefix(p.Key, "KTXwriter") && !p.IsVTFFlags() {
			keys = append(keys, p.Key)
		}
	}
	return keys
}
