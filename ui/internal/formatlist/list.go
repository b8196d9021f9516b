// Package formatlist is the searchable list of pixel formats that drops down from a button.
package formatlist

import (
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// formatLine is a format in the picker, or the title of a group when it has none.
type formatLine struct {
	title  string
	format formats.Format
}

// Common are the formats that most textures use, the likeliest first.
var Common = []formats.Format{
	formats.BC1Unorm, formats.BC3Unorm, formats.BC7Unorm, formats.BC7SRGB,
	formats.BC5Unorm, formats.BC4Unorm, formats.BC6HUfloat,
	formats.B8G8R8A8Unorm, formats.R8G8B8A8Unorm, formats.R8G8B8A8SRGB,
	formats.R16G16B16A16Float, formats.L8, formats.R8Unorm,
}

// Each format is listed under the first group that takes it.
var formatGroups = []struct {
	title string
	takes func(formats.Format) bool
}{
	{"Common", func(f formats.Format) bool { return slices.Contains(Common, f) }},
	{"Compressed", func(f formats.Format) bool { return f.Compression().ForDesktops() && !f.Typeless() }},
	{"Colour and grey", plainOf(formats.UNorm)},
	{"Phones and the web", func(f formats.Format) bool { return f.Compression().ForPhones() && !f.Typeless() }},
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

// WithFormat gives a request a format, and moves it to the other API when only that has the format.
func WithFormat(r creation.Request, f formats.Format) creation.Request {
	if !inAPI(f, r.API) && !f.Compression().ForPhones() {
		d := r.Desc()
		d.Format = f
		r = r.WithDesc(d)
	}
	r.Format, r.View = f, formats.Unknown
	return r
}

// matching returns the formats that a search finds, in the API and outside it.
func matching(api creation.API, search string) (own, foreign []formats.Format) {
	words := strings.Fields(strings.ToLower(search))
	exact, _ := formats.Parse(search)
	for _, f := range slices.Concat(Common, formats.All()) {
		listed := slices.Contains(own, f) || slices.Contains(foreign, f)
		unusable := !f.CanEncode() && f.Family() == formats.Unknown
		switch {
		case listed, unusable, f != exact && !mentionsAll(f, words):
		case inAPI(f, api), f.Compression().ForPhones():
			own = append(own, f)
		case len(words) > 0 && (inAPI(f, creation.D3D9) || inAPI(f, creation.D3D11)):
			foreign = append(foreign, f)
		}
	}
	return own, foreign
}

func mentionsAll(f formats.Format, words []string) bool {
	text := strings.ToLower(wording.FormatName(f) + " " + f.DXGI().Name + " " + f.Summary())
	for _, word := range words {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}

// formatLines lists an API's formats that match every word of a search. A search
// also finds the other API's, so that nobody concludes that BC7 is missing.
func formatLines(api creation.API, search string) []formatLine {
	own, foreign := matching(api, search)
	exact, _ := formats.Parse(search)
	var lines []formatLine
	// addGroup lists the formats that a group takes, and returns the rest.
	addGroup := func(title string, from []formats.Format, takes func(formats.Format) bool) []formats.Format {
		if slices.ContainsFunc(from, takes) {
			lines = append(lines, formatLine{title: title})
		}
		for _, f := range from {
			if takes(f) {
				lines = append(lines, formatLine{format: f})
			}
		}
		return slices.DeleteFunc(from, takes)
	}
	own = addGroup("By that name", own, func(f formats.Format) bool { return f == exact })
	for _, group := range formatGroups {
		own = addGroup(group.title, own, group.takes)
	}
	addGroup("Switches to the other API", foreign, func(formats.Format) bool { return true })
	return lines
}
