package creation

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
)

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

// values is a description's keys, each as text: a list is joined by commas.
type values struct {
	left map[string]string
	err  error
}

func readValues(text []byte) (*values, error) {
	var raw map[string]json.RawMessage
	if err := json.Unmarshal(text, &raw); err != nil || raw == nil {
		return nil, errors.New(`expected one JSON object, such as {"width":256,"format":"DXT1"}`)
	}
	v := &values{left: map[string]string{}}
	for key, value := range raw {
		key = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
		var word string
		var list []string
		switch {
		case string(value) == "null":
		case json.Unmarshal(value, &word) == nil:
			v.left[key] = word
		case json.Unmarshal(value, &list) == nil:
			v.left[key] = strings.Join(list, ",")
		default:
			v.left[key] = string(value)
		}
	}
	return v, nil
}

// take reads a key into its place, and reports whether it was there.
func take[T any](v *values, key string, to *T, parse func(string) (T, error)) bool {
	text, given := v.left[key]
	delete(v.left, key)
	if !given {
		return false
	}
	value, err := parse(text)
	if err != nil && v.err == nil {
		v.err = fmt.Errorf("%s: %w", key, err)
	}
	*to = value
	return true
}

func parseBool(text string) (bool, error) {
	value, err := strconv.ParseBool(strings.ToLower(strings.TrimSpace(text)))
	if err != nil {
		return false, fmt.Errorf("%q is neither true nor false", text)
	}
	return value, nil
}

// ParseJSON reads a description. Absent keys have the defaults of the create command.
func ParseJSON(text []byte) (Request, error) {
	v, err := readValues(text)
	if err != nil {
		return Request{}, err
	}
	var api API
	take(v, "api", &api, ParseAPI)
	r := Default(api)
	take(v, "device", &r.Profile, ParseProfile)
	take(v, "kind", &r.Kind, texture.ParseKind)
	take(v, "width", &r.Width, ParseCount)
	r.Height = r.Width
	take(v, "height", &r.Height, ParseCount)
	take(v, "depth", &r.Depth, ParseCount)
	take(v, "levels", &r.Levels, ParseCount)
	take(v, "format", &r.Format, formats.Parse)
	if api == D3D11 {
		r.takeD3D11(v)
	} else {
		r.takeD3D9(v)
	}
	if v.err == nil && len(v.left) > 0 {
		v.err = fmt.Errorf("%s has no key %q", api, names.List(slices.Sorted(maps.Keys(v.left))))
	}
	return r, v.err
}

func (r *Request) takeD3D9(v *values) {
	take(v, "usage", &r.Usage9, d3d9.ParseUsage)
	take(v, "user_memory", &r.UserMemory, parseBool)
	if !take(v, "pool", &r.Pool, d3d9.ParsePool) && r.NeedsDefaultPool() {
		r.Pool = d3d9.PoolDefault
	}
}

func (r *Request) takeD3D11(v *values) {
	take(v, "usage", &r.Usage11, func(text string) (d3d11.Usage, error) {
		if text == "" {
			return d3d11.UsageDefault, nil
		}
		return d3d11.ParseUsage(text)
	})
	if !take(v, "bind", &r.Bind, d3d11.ParseBind) && r.Usage11 == d3d11.UsageStaging {
		r.Bind = 0
	}
	take(v, "cpu_access", &r.CPUAccess, d3d11.ParseCPUAccess)
	take(v, "misc", &r.Misc, d3d11.ParseMisc)
	if !take(v, "array_size", &r.ArraySize, ParseCount) && r.desc11().MiscFlags&d3d11.MiscTextureCube != 0 {
		r.ArraySize = texture.CubeFaces
	}
	take(v, "samples", &r.Samples, ParseCount)
	r.InitialData = r.Samples <= 1
	take(v, "initial_data", &r.InitialData, parseBool)
	take(v, "validate_only", &r.ValidateOnly, parseBool)
}
