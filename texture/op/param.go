package op

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
)

// Kind is the type of a parameter's value.
type Kind uint8

// The kinds.
const (
	OneOf      Kind = iota // one of Param.Choices
	Number                 // from Param.Low to Param.High
	Count                  // a whole Number
	Percent                // a Number that is written as "50%"
	ChannelSet             // some of "rgba"
	Swizzle                // four of "rgba01"
	RGB                    // a colour such as "#ff00ff"
)

// Axis is the side of a texture that a count of texels runs along.
type Axis uint8

// The axes.
const (
	NoAxis Axis = iota
	Across
	Down
)

// Choice is one value of a parameter of the kind OneOf.
type Choice struct {
	Name, Title string
	Aliases     []string
}

// Param is one value that an operation takes.
type Param struct {
	Key, Label, Hint string
	Kind             Kind
	// Default is spelled as Parse returns it.
	Default string
	Choices []Choice

	// Low and High bound a number. With Open they only bound its slider.
	Low, High float64
	Open      bool
	// Step and Log are for the slider, which runs on a logarithmic scale with Log.
	Step float64
	Log  bool
	// Within is set for a count that cannot usefully exceed a side of the texture.
	Within Axis
}

// texels is a parameter for a length or a place. Its default, 0, is for the hint to explain.
func texels(key, label, hint string, within Axis) Param {
	return Param{
		Key: key, Label: label, Hint: hint, Kind: Count, Default: "0",
		High: texture.MaxSide, Step: 1, Log: within == NoAxis, Within: within,
	}
}

// changedChannels is the parameter of the operations that treat each channel alike.
func changedChannels() Param {
	return Param{Key: "channels", Label: "Channels", Hint: "Those that change", Kind: ChannelSet, Default: "rgb"}
}

// Parse checks a value as someone typed it, and returns it in its one spelling.
func (p Param) Parse(typed string) (string, error) {
	text := strings.ToLower(strings.TrimSpace(typed))
	switch p.Kind {
	case OneOf:
		return p.parseChoice(text)
	case ChannelSet:
		return parseChannels(text)
	case Swizzle:
		return parseSwizzle(text)
	case RGB:
		colour, err := formats.ParseColor(text)
		return fmt.Sprintf("#%x", colour[:3]), err
	default:
		return p.parseNumber(text)
	}
}

// Takes words the values that Parse accepts.
func (p Param) Takes() string {
	switch {
	case p.Kind == OneOf:
		var known []string
		for _, c := range p.Choices {
			known = append(known, c.Name)
		}
		return names.List(known)
	case p.Kind == ChannelSet:
		return "some of rgba"
	case p.Kind == Swizzle:
		return "four of rgba01"
	case p.Kind == RGB:
		return "#rrggbb"
	case p.Open:
		return "a number"
	}
	return p.Spell(p.Low) + " to " + p.Spell(p.High)
}

// Spell writes the value of a Number, a Count or a Percent.
func (p Param) Spell(value float64) string {
	if p.Kind == Percent {
		return strconv.FormatFloat(100*value, 'f', -1, 32) + "%"
	}
	return strconv.FormatFloat(value, 'f', -1, 32)
}

func (p Param) parseChoice(text string) (string, error) {
	for _, c := range p.Choices {
		if text == c.Name || text != "" && isOneOf(text, c.Aliases...) {
			return c.Name, nil
		}
	}
	return "", fmt.Errorf("%q is not %s", text, p.Takes())
}

func (p Param) parseNumber(text string) (string, error) {
	value, err := p.valueOf(text)
	switch {
	case err != nil:
		return "", err
	case p.Open || value >= p.Low && value <= p.High:
		return p.Spell(value), nil
	case p.Kind == Percent && !strings.HasSuffix(text, "%"):
		return "", fmt.Errorf("%s is %s times the size; write a percentage, such as 50%%", text, text)
	}
	return "", fmt.Errorf("%s is not from %s", text, p.Takes())
}

func (p Param) valueOf(text string) (float64, error) {
	if p.Kind == Count {
		count, err := creation.ParseCount(text)
		return float64(count), err
	}
	digits, isPercent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(digits), ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) || math.Abs(value) > math.MaxFloat32 {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	if isPercent {
		value /= 100
	}
	return value, nil
}

var channelWords = strings.NewReplacer(
	"red", "r", "green", "g", "blue", "b", "alpha", "a", "all", "rgba", ",", "", "+", "", " ", "",
)

// noChannels is the ChannelSet without any.
const noChannels = "none"

func parseChannels(text string) (string, error) {
	if text == noChannels {
		return text, nil
	}
	letters := channelWords.Replace(text)
	if letters == "" || strings.Trim(letters, "rgba") != "" {
		return "", fmt.Errorf("%q is not some of r, g, b and a", text)
	}
	return SpellChannels(channelsOf(letters)), nil
}

func channelsOf(letters string) (chosen [4]bool) {
	for c, letter := range "rgba" {
		chosen[c] = strings.ContainsRune(letters, letter)
	}
	return chosen
}

// SpellChannels writes the value of a ChannelSet.
func SpellChannels(chosen [4]bool) string {
	var letters []rune
	for c, letter := range "rgba" {
		if chosen[c] {
			letters = append(letters, letter)
		}
	}
	if letters == nil {
		return noChannels
	}
	return string(letters)
}

func parseSwizzle(text string) (string, error) {
	letters := channelWords.Replace(text)
	if len(letters) == 3 {
		letters += "a"
	}
	if !texture.Swizzle(letters).Valid() {
		return "", fmt.Errorf("%q is not four of r, g, b, a, 0 and 1, such as bgra", text)
	}
	return letters, nil
}
