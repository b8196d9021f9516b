package ui

import (
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/creation"
)

// formatName gives the API's own name for a format, and the other name that artists know it by.
func formatName(f formats.Format, api creation.API) string {
	old, modern := f.D3D9().Name, f.DXGI().Name
	switch {
	case old == "" || modern == "" || f.Class() != formats.Compressed:
		if api != creation.D3D11 && old != "" {
			return old
		}
		return f.String()
	case api == creation.D3D11:
		return modern + " (" + old + ")"
	}
	return old + " (" + strings.TrimSuffix(modern, "_UNORM") + ")"
}

// formatLine is a format in the picker, or the title of a group when it has none.
type formatLine struct {
	title  string
	format formats.Format
}

var commonFormats = []formats.Format{
	formats.BC1Unorm, formats.BC3Unorm, formats.BC7Unorm, formats.BC7SRGB, formats.BC5Unorm, formats.BC4Unorm, formats.BC6HUfloat,
	formats.B8G8R8A8Unorm, formats.R8G8B8A8Unorm, formats.R8G8B8A8SRGB, formats.R16G16B16A16Float, formats.L8, formats.R8Unorm,
}

// Each format is listed under the first group that takes it.
var formatGroups = []struct {
	title string
	takes func(formats.Format) bool
}{
	{"Common", func(f formats.Format) bool { return slices.Contains(commonFormats, f) }},
	{"Compressed", func(f formats.Format) bool { return f.Class() == formats.Compressed && !f.Typeless() }},
	{"Colour and grey", plainOf(formats.UNorm)},
	{"HDR and floating point", plainOf(formats.Float)},
	{"Signed, for bump maps", plainOf(formats.SNorm)},
	{"Depth and stencil", func(f formats.Format) bool { return f.Class() == formats.Depth }},
	{"Whole numbers", plainOf(formats.UInt, formats.SInt)},
	{"Typeless", formats.Format.Typeless},
	{"Video and palettes", func(formats.Format) bool { return true }},
}

func plainOf(numbers ...formats.Number) func(formats.Format) bool {
	return func(f formats.Format) bool {
		return f.Class() == formats.Plain && !f.Typeless() && slices.Contains(numbers, f.Number())
	}
}

func inAPI(f formats.Format, api creation.API) bool {
	if api == creation.D3D11 {
		return f.DXGI().Name != ""
	}
	return f.D3D9().Name != ""
}

// formatLines lists an API's formats that match every word of a search. A search
// also finds the other API's, so that nobody concludes that BC7 is missing.
func formatLines(api creation.API, search string) []formatLine {
	words := strings.Fields(strings.ToLower(search))
	exact, _ := formats.Parse(search)
	var own, foreign []formats.Format
	for _, f := range slices.Concat(commonFormats, formats.All()) {
		text := strings.ToLower(f.DXGI().Name + " " + f.D3D9().Name + " " + f.Summary())
		matches := f == exact || !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
		switch {
		case !matches, !f.CanEncode() && f.Family() == formats.Unknown, slices.Contains(own, f), slices.Contains(foreign, f):
		case inAPI(f, api):
			own = append(own, f)
		case len(words) > 0 && (inAPI(f, creation.D3D9) || inAPI(f, creation.D3D11)):
			foreign = append(foreign, f)
		}
	}
	var lines []formatLine
	take := func(title string, from *[]formats.Format, takes func(formats.Format) bool) {
		if slices.ContainsFunc(*from, takes) {
			lines = append(lines, formatLine{title: title})
		}
		for _, f := range *from {
			if takes(f) {
				lines = append(lines, formatLine{format: f})
			}
		}
		*from = slices.DeleteFunc(*from, takes)
	}
	take("By that name", &own, func(f formats.Format) bool { return f == exact })
	for _, group := range formatGroups {
		take(group.title, &own, group.takes)
	}
	take("Switches to the other API", &foreign, func(formats.Format) bool { return true })
	return lines
}
