package creation

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
)

// countPattern matches digits, perhaps in groups of three, then perhaps ".0", then perhaps "k".
var countPattern = regexp.MustCompile(`^\+?(\d+|\d{1,3}(?:[,' _’]\d{3})+)(?:\.0{1,2})? ?([kK])?$`)

// ParseCount reads a whole number as people type it: " 1024 ", "1,024" or "2k", which is 2048.
func ParseCount(text string) (int, error) {
	match := countPattern.FindStringSubmatch(strings.TrimSpace(norm.NFKC.String(text)))
	if match == nil {
		return 0, fmt.Errorf("%q is not a whole number; type one such as 1024, 1,024 or 2k", text)
	}
	digits := strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, match[1])
	count, err := strconv.ParseUint(digits, 10, 32)
	if match[2] != "" {
		count *= 1024
	}
	if err != nil || count > math.MaxUint32 {
		return 0, fmt.Errorf("%q is more than Direct3D can count: the most is %d", text, uint32(math.MaxUint32))
	}
	return int(count), nil
}

// ParseSampleQuality reads a quality level, or "standard" or "center" for the fixed patterns.
func ParseSampleQuality(text string) (int, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	word = strings.TrimSuffix(strings.TrimPrefix(word, "d3d11_"), "_multisample_pattern")
	switch word {
	case "standard", "0xffffffff":
		return d3d11.StandardMultisamplePattern, nil
	case "center", "centre", "0xfffffffe":
		return d3d11.CenterMultisamplePattern, nil
	}
	level, err := ParseCount(text)
	if err != nil {
		return 0, fmt.Errorf("%q is no sample quality; use a level such as 0, or standard or center", text)
	}
	return level, nil
}

// SampleQualityName returns what ParseSampleQuality reads.
func SampleQualityName(quality int) string {
	switch quality {
	case d3d11.StandardMultisamplePattern:
		return "standard"
	case d3d11.CenterMultisamplePattern:
		return "center"
	}
	return strconv.Itoa(quality)
}

// ParseJSON reads a description from one object, or from its member "desc". Absent keys have the defaults of the
// create command, and an unknown one is an error. Whether a device takes the result is for Check to say.
func ParseJSON(text []byte) (Request, error) {
	var raw map[string]json.RawMessage
	var row struct{ Desc json.RawMessage } // of a table of expected answers
	if err := json.Unmarshal(text, &row); err == nil && row.Desc != nil {
		text = row.Desc
	}
	if err := json.Unmarshal(text, &raw); err != nil || raw == nil {
		return Request{}, errors.New(`expected one JSON object, such as {"width":256,"format":"DXT1"}`)
	}
	var v keyed.Values
	for key, value := range raw {
		if string(value) != "null" {
			v.Set(key, textOf(value))
		}
	}
	return take(&v)
}

// textOf returns a JSON value as a flag would have it: a string without its quotes, and a list joined by commas.
func textOf(value json.RawMessage) string {
	var word string
	if err := json.Unmarshal(value, &word); err == nil {
		return word
	}
	var list []string
	if err := json.Unmarshal(value, &list); err == nil {
		return strings.Join(list, ",")
	}
	return string(value)
}

// Key is one of a description's, with its value as both JSON and TOML write it.
type Key struct{ Name, Literal string }

// Keys returns the keys from which ParseJSON, or a recipe, reads the request back. It leaves out the other API's
// fields, and those that are no part of a file's description: VideoBudget, Processing, View and ValidateOnly.
func (r Request) Keys() (keys []Key) {
	add := func(name, literal string, needed bool) {
		if needed {
			keys = append(keys, Key{name, literal})
		}
	}
	word := func(name string, value fmt.Stringer, needed bool) { add(name, `"`+value.String()+`"`, needed) }
	word("api", r.API, true)
	word("device", r.Profile, r.Profile > ThisGPU)
	word("kind", r.Kind, true)
	add("width", strconv.Itoa(r.Width), true)
	add("height", strconv.Itoa(r.Height), true)
	add("depth", strconv.Itoa(r.Depth), r.Kind == texture.KindVolume)
	add("levels", strconv.Itoa(r.Levels), true)
	word("format", r.Format, true)
	if r.API != D3D11 {
		word("usage", r.Usage9, r.Usage9 != 0)
		word("pool", r.Pool, true)
		add("user_memory", "true", r.UserMemory)
		add("shared", "true", r.Shared)
		return keys
	}
	add("array_size", strconv.Itoa(r.ArraySize), true)
	add("samples", strconv.Itoa(r.Samples), r.Samples != 1)
	add("sample_quality", strconv.Quote(SampleQualityName(r.SampleQuality)), r.SampleQuality != 0)
	word("usage", r.Usage11, true)
	word("bind", r.Bind, true)
	word("cpu_access", r.CPUAccess, r.CPUAccess != 0)
	word("misc", r.Misc, r.Misc != 0)
	add("initial_data", "false", !r.InitialData)
	return keys
}

// HasLaterKeys reports whether Keys has a key or a value that the first version of a recipe does not know.
func (r Request) HasLaterKeys() bool {
	if r.API == D3D11 {
		return r.SampleQuality != 0 || r.Misc&(d3d11.MiscShared|d3d11.MiscResourceClamp) != 0
	}
	return r.Shared || r.Usage9&d3d9.UsageDMap != 0 || r.Profile == NoMipCard
}

// take reads a description from all of some keys.
func take(v *keyed.Values) (Request, error) {
	var api API
	keyed.Take(v, "api", &api, ParseAPI)
	r := Default(api)
	keyed.Take(v, "device", &r.Profile, ParseProfile)
	keyed.Take(v, "kind", &r.Kind, texture.ParseKind)
	keyed.Take(v, "width", &r.Width, ParseCount)
	r.Height = r.Width
	if r.Kind == texture.Kind1D {
		r.Height = 1
	}
	keyed.Take(v, "height", &r.Height, ParseCount)
	keyed.Take(v, "depth", &r.Depth, ParseCount)
	keyed.Take(v, "levels", &r.Levels, ParseCount)
	keyed.Take(v, "format", &r.Format, formats.Parse)
	if api == D3D11 {
		r.takeD3D11(v)
	} else {
		r.takeD3D9(v)
	}
	return r, v.Err(api.String())
}

func (r *Request) takeD3D9(v *keyed.Values) {
	keyed.Take(v, "usage", &r.Usage9, d3d9.ParseUsage)
	keyed.Take(v, "user_memory", &r.UserMemory, keyed.Bool)
	keyed.Take(v, "shared", &r.Shared, keyed.Bool)
	if given := keyed.Take(v, "pool", &r.Pool, d3d9.ParsePool); !given && r.NeedsDefaultPool() {
		r.Pool = d3d9.PoolDefault
	}
}

func (r *Request) takeD3D11(v *keyed.Values) {
	keyed.Take(v, "usage", &r.Usage11, func(text string) (d3d11.Usage, error) {
		if text == "" {
			return d3d11.UsageDefault, nil
		}
		return d3d11.ParseUsage(text)
	})
	if given := keyed.Take(v, "bind", &r.Bind, d3d11.ParseBind); !given && r.Usage11 == d3d11.UsageStaging {
		r.Bind = 0
	}
	keyed.Take(v, "cpu_access", &r.CPUAccess, d3d11.ParseCPUAccess)
	keyed.Take(v, "misc", &r.Misc, d3d11.ParseMisc)
	cube := r.desc11().MiscFlags&d3d11.MiscTextureCube != 0
	if given := keyed.Take(v, "array_size", &r.ArraySize, ParseCount); !given && cube {
		r.ArraySize = texture.CubeFaces
	}
	keyed.Take(v, "samples", &r.Samples, ParseCount)
	keyed.Take(v, "sample_quality", &r.SampleQuality, ParseSampleQuality)
	r.InitialData = r.Samples <= 1
	keyed.Take(v, "initial_data", &r.InitialData, keyed.Bool)
	keyed.Take(v, "validate_only", &r.ValidateOnly, keyed.Bool)
}

// ParseKeys reads a description from its keys, each with its value as text. A list is joined by commas.
func ParseKeys(keys map[string]string) (Request, error) {
	var values keyed.Values
	for key, text := range keys {
		values.Set(key, text)
	}
	return take(&values)
}
