package vtf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/texelier/texelier/internal/names"
)

// Flags are the bits of a header that tell the engine how to load and sample a texture.
type Flags uint32

// The flags that have a name. Any other bit is kept as it is.
const (
	PointSample       Flags = 1 << 0
	Trilinear         Flags = 1 << 1
	ClampS            Flags = 1 << 2
	ClampT            Flags = 1 << 3
	Anisotropic       Flags = 1 << 4
	HintDXT5          Flags = 1 << 5
	SRGB              Flags = 1 << 6
	Normal            Flags = 1 << 7
	NoMip             Flags = 1 << 8
	NoLOD             Flags = 1 << 9
	AllMips           Flags = 1 << 10
	Procedural        Flags = 1 << 11
	OneBitAlpha       Flags = 1 << 12
	EightBitAlpha     Flags = 1 << 13
	EnvMap            Flags = 1 << 14
	RenderTarget      Flags = 1 << 15
	DepthRenderTarget Flags = 1 << 16
	NoDebugOverride   Flags = 1 << 17
	SingleCopy        Flags = 1 << 18
	PreSRGB           Flags = 1 << 19
	NoDepthBuffer     Flags = 1 << 23
	ClampU            Flags = 1 << 25
	VertexTexture     Flags = 1 << 26
	SSBump            Flags = 1 << 27
	Border            Flags = 1 << 29
)

// NamedFlag is one flag as people know it.
type NamedFlag struct {
	Flag Flags
	// Name is for commands and recipes, and Title and Hint are for the window.
	Name, Title, Hint string
}

var namedFlags = []NamedFlag{
	{PointSample, "point-sample", "Point sample", "Show texels as sharp squares"},
	{Trilinear, "trilinear", "Trilinear", "Blend between mipmaps, whatever the player's settings"},
	{ClampS, "clamp-s", "Clamp S", "Do not tile from left to right"},
	{ClampT, "clamp-t", "Clamp T", "Do not tile from top to bottom"},
	{Anisotropic, "anisotropic", "Anisotropic", "Stay sharp at a slant, whatever the player's settings"},
	{HintDXT5, "hint-dxt5", "Hint DXT5", "Prefer DXT5 to DXT1 when compressing, as for a sky"},
	{SRGB, "srgb", "sRGB", "In 7.4, the colour is sRGB. Before, do not compress; in 7.5, a console's gamma"},
	{Normal, "normal", "Normal map", "The texels are normals"},
	{NoMip, "no-mip", "No mipmaps", "Use only the largest level"},
	{NoLOD, "no-lod", "No LOD", "Keep the full size, whatever the player's texture detail"},
	{AllMips, "all-mips", "All mipmaps", "Also load the levels under 32 texels"},
	{Procedural, "procedural", "Procedural", "The game writes its texels while it runs"},
	{OneBitAlpha, "one-bit-alpha", "1-bit alpha", "Each texel is opaque or clear"},
	{EightBitAlpha, "eight-bit-alpha", "8-bit alpha", "Alpha has shades"},
	{EnvMap, "envmap", "Cube map", "It has six faces"},
	{RenderTarget, "render-target", "Render target", "The game draws into it"},
	{DepthRenderTarget, "depth-render-target", "Depth target", "The game draws depth into it"},
	{NoDebugOverride, "no-debug-override", "No override", "The engine's debug views leave it alone"},
	{SingleCopy, "single-copy", "Single copy", "The engine keeps only one copy of it"},
	{PreSRGB, "pre-srgb", "sRGB in 7.5", "In 7.5, the colour is sRGB"},
	{NoDepthBuffer, "no-depth-buffer", "No depth buffer", "As a render target, it has no depth"},
	{ClampU, "clamp-u", "Clamp U", "Do not tile a volume from front to back"},
	{VertexTexture, "vertex-texture", "Vertex texture", "A vertex shader reads it"},
	{SSBump, "ssbump", "SSBump", "A self-shadowing bump map, whose texels are light and not normals"},
	{Border, "border", "Border", "Show the border colour past the edges"},
}

// NamedFlags returns the flags that have a name, from the lowest bit up.
func NamedFlags() []NamedFlag { return slices.Clone(namedFlags) }

var flagNames = func() names.Table[Flags] {
	table := names.Table[Flags]{What: "VTF flag", Prefix: "TEXTUREFLAGS_"}
	for _, f := range namedFlags {
		table.Entries = append(table.Entries, names.Entry[Flags]{Value: f.Flag, Name: f.Name})
	}
	return table
}()

const noFlags = "none"

// String returns names such as "clamp-s, no-lod", with any other bits in hexadecimal, or "none".
func (f Flags) String() string {
	if f == 0 {
		return noFlags
	}
	return strings.Join(f.words(), ", ")
}

func (f Flags) words() []string {
	if f == 0 {
		return nil
	}
	return strings.Split(flagNames.Join(f), "|")
}

// With returns the flags with some turned on or off.
func (f Flags) With(some Flags, on bool) Flags {
	if on {
		return f | some
	}
	return f &^ some
}

// FlagChange turns some flags off, then some on, and leaves the rest. The zero value changes nothing.
type FlagChange struct{ Off, On Flags }

const everyFlag = ^Flags(0)

// ParseFlagChange reads names or hexadecimal bits with commas between them. A minus before one turns it off, and
// "none" turns off all that do not follow it.
func ParseFlagChange(text string) (FlagChange, error) {
	var c FlagChange
	isSeparator := func(r rune) bool { return strings.ContainsRune(",|+ \t", r) }
	for word := range strings.FieldsFuncSeq(text, isSeparator) {
		if strings.EqualFold(word, noFlags) {
			c = FlagChange{Off: everyFlag}
			continue
		}
		name, off := strings.CutPrefix(word, "-")
		flags, err := parseFlag(name)
		if err != nil {
			return FlagChange{}, err
		}
		c.On = c.On.With(flags, !off)
		if off {
			c.Off |= flags
		}
	}
	return c, nil
}

func parseFlag(word string) (Flags, error) {
	digits, isNumber := strings.CutPrefix(strings.ToLower(word), "0x")
	if !isNumber {
		return flagNames.Parse(word)
	}
	bits, err := strconv.ParseUint(digits, 16, 32)
	if err != nil {
		return 0, fmt.Errorf("%q is not 32 bits in hexadecimal", word)
	}
	return Flags(bits), nil
}

// String returns what ParseFlagChange reads.
func (c FlagChange) String() string {
	if c.Off == everyFlag {
		return strings.Join(append([]string{noFlags}, c.On.words()...), ",")
	}
	var words []string
	for _, name := range c.Off.words() {
		words = append(words, "-"+name)
	}
	return strings.Join(append(words, c.On.words()...), ",")
}

func (c FlagChange) apply(f Flags) Flags { return f&^c.Off | c.On }
