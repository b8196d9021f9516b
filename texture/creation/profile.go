package creation

import (
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
)

// API is whose rules apply.
type API uint8

// The APIs.
const (
	D3D9 API = iota
	D3D9Ex
	D3D11
)

var apis = names.Table[API]{What: "API", Entries: []names.Entry[API]{
	{Value: D3D9, Name: "d3d9", About: "Direct3D 9"},
	{Value: D3D9Ex, Name: "d3d9ex", About: "Direct3D 9Ex"},
	{Value: D3D11, Name: "d3d11", About: "Direct3D 11"},
}}

// ParseAPI reads what String writes.
func ParseAPI(text string) (API, error) { return apis.Parse(text) }

// String returns "d3d9", "d3d9ex" or "d3d11".
func (a API) String() string { return apis.Name(a) }

// Label returns the name for people.
func (a API) Label() string { return apis.About(a) }

// Profile is the card whose capabilities apply.
type Profile uint8

// The profiles. Reference and ThisGPU serve every API, OldCard and NoMipCard Direct3D 9, and the feature
// levels Direct3D 11.
const (
	Reference Profile = iota
	ThisGPU
	OldCard
	Level9x1
	Level9x2
	Level9x3
	Level10x0
	Level10x1
	Level11x0
	Level11x1
	NoMipCard
)

var profiles = names.Table[Profile]{What: "device", Entries: []names.Entry[Profile]{
	{Value: Reference, Name: "reference", About: "Modern reference card"},
	{Value: ThisGPU, Name: "gpu", About: "This GPU"},
	{Value: OldCard, Name: "d3d9-pow2", About: "Old power-of-two card"},
	{Value: NoMipCard, Name: "d3d9-nomips", About: "Card without mipmaps"},
	{Value: Level9x1, Name: "d3d11-9_1", About: "Feature level 9_1"},
	{Value: Level9x2, Name: "d3d11-9_2", About: "Feature level 9_2"},
	{Value: Level9x3, Name: "d3d11-9_3", About: "Feature level 9_3"},
	{Value: Level10x0, Name: "d3d11-10_0", About: "Feature level 10_0"},
	{Value: Level10x1, Name: "d3d11-10_1", About: "Feature level 10_1"},
	{Value: Level11x0, Name: "d3d11-11_0", About: "Feature level 11_0"},
	{Value: Level11x1, Name: "d3d11-11_1", About: "Feature level 11_1"},
}}

var featureLevels = map[Profile]d3d11.FeatureLevel{
	Level9x1: d3d11.Level9x1, Level9x2: d3d11.Level9x2, Level9x3: d3d11.Level9x3,
	Level10x0: d3d11.Level10x0, Level10x1: d3d11.Level10x1, Level11x0: d3d11.Level11x0, Level11x1: d3d11.Level11x1,
}

// ParseProfile reads what String writes.
func ParseProfile(text string) (Profile, error) { return profiles.Parse(text) }

// String returns the name that the key "device" takes, such as "d3d11-10_0".
func (p Profile) String() string { return profiles.Name(p) }

// Label returns the name for people.
func (p Profile) Label() string { return profiles.About(p) }

// Serves reports whether the profile is a device of an API.
func (p Profile) Serves(api API) bool {
	switch p {
	case Reference, ThisGPU:
		return true
	case OldCard, NoMipCard:
		return api != D3D11
	}
	return api == D3D11
}

// FeatureLevel returns the level of a Direct3D 11 profile, or 0.
func (p Profile) FeatureLevel() d3d11.FeatureLevel { return featureLevels[p] }

// Profiles returns the devices of an API.
func Profiles(api API) (all []Profile) {
	for _, p := range profiles.Values() {
		if p.Serves(api) {
			all = append(all, p)
		}
	}
	return all
}

func (r Request) budget(limits device.Limits) device.Budget {
	if r.VideoBudget == 0 {
		return device.Budget{Video: limits.VideoMemory}
	}
	return device.Budget{Video: r.VideoBudget}
}

func (r Request) device9(gpu device.GPU, limits device.Limits) *d3d9.Device {
	o := d3d9.Options{Ex: r.API == D3D9Ex, Processing: r.Processing, Budget: r.budget(limits)}
	switch r.Profile {
	case ThisGPU:
		o.Caps = d3d9.CapsOf(limits)
	case OldCard:
		o.Caps = d3d9.Pow2Caps()
	case NoMipCard:
		o.Caps = d3d9.NoMipCaps()
	default:
	}
	return d3d9.NewDevice(gpu, o)
}

func (r Request) device11(gpu device.GPU, limits device.Limits) *d3d11.Device {
	o := d3d11.Options{Budget: r.budget(limits)}
	if level, ok := featureLevels[r.Profile]; ok {
		o.Caps = d3d11.LevelCaps(level)
	} else if r.Profile == ThisGPU {
		o.Caps = d3d11.CapsOf(limits)
	}
	return d3d11.NewDevice(gpu, o)
}
