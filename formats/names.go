package formats

import (
	"fmt"
	"strings"
	"sync"
)

// Short names that artists and other tools use.
var aliases = map[string]Format{
	"RGBA8": R8G8B8A8Unorm, "BGRA8": B8G8R8A8Unorm, "BGRX8": B8G8R8X8Unorm,
	"RGB8": R8G8B8Unorm, "BGR8": B8G8R8Unorm, "RG8": R8G8Unorm,
	"RGBA16": R16G16B16A16Unorm, "RGB16": R16G16B16Unorm, "RG16": R16G16Unorm,
	"RGBA16F": R16G16B16A16Float, "RGB16F": R16G16B16Float, "RG16F": R16G16Float,
	"RGBA32F": R32G32B32A32Float, "RGB32F": R32G32B32Float, "RG32F": R32G32Float,
	"RGB565": B5G6R5Unorm, "RGB10A2": R10G10B10A2Unorm, "RGB9E5": R9G9B9E5,
	"R9G9B9E5": R9G9B9E5, "R11G11B10": R11G11B10Float, "R11G11B10F": R11G11B10Float,
	"BC4U": BC4Unorm, "BC4S": BC4Snorm, "BC5U": BC5Unorm, "BC5S": BC5Snorm, "3DC": BC5Unorm,
	"BC6": BC6HUfloat, "BC6H": BC6HUfloat, "BC6U": BC6HUfloat, "BC6S": BC6HSfloat,
	"ETC2": ETC2RGBUnorm, "ETC2_RGB": ETC2RGBUnorm, "ETC2_RGBA1": ETC2RGBA1Unorm, "ETC2_RGBA": ETC2RGBAUnorm,
	"ETC2_RGB8": ETC2RGBUnorm, "ETC2_RGB8A1": ETC2RGBA1Unorm, "ETC2_RGBA8": ETC2RGBAUnorm,
	"EAC_RG11": EACRG11Unorm, "EAC_RG11_SNORM": EACRG11Snorm,

	// Vulkan's second names for the same bytes.
	"A8B8G8R8_UNORM_PACK32": R8G8B8A8Unorm, "A8B8G8R8_SRGB_PACK32": R8G8B8A8SRGB,
	"A8B8G8R8_SNORM_PACK32": R8G8B8A8Snorm,
	"A8B8G8R8_UINT_PACK32":  R8G8B8A8Uint, "A8B8G8R8_SINT_PACK32": R8G8B8A8Sint,
}

// nameIndex finds formats by their names in upper case: in any API, or in one.
type nameIndex struct{ all, d3d9, dxgi, vulkan map[string]Format }

var formatNames = sync.OnceValue(func() nameIndex {
	index := nameIndex{
		all:    map[string]Format{},
		d3d9:   map[string]Format{},
		dxgi:   map[string]Format{},
		vulkan: map[string]Format{},
	}
	add := func(to map[string]Format, name string, f Format) {
		name = strings.ToUpper(name)
		if _, taken := to[name]; !taken && name != "" {
			to[name] = f
		}
	}
	for _, api := range []map[string]Format{index.all, index.d3d9, index.dxgi, index.vulkan} {
		add(api, Unknown.String(), Unknown)
	}
	// Where two APIs use one name, the earlier pass wins.
	for _, f := range All() {
		add(index.all, f.String(), f)
		add(index.d3d9, f.D3D9().Name, f)
		add(index.dxgi, f.DXGI().Name, f)
		add(index.vulkan, f.Vulkan().Name, f)
	}
	for _, more := range []map[string]Format{index.d3d9, index.vulkan, aliases} {
		for name, f := range more {
			add(index.all, name, f)
		}
	}
	return index
})

// Parse finds a format by its name in any API, in any letter case, with or
// without the header's prefix. "_UNORM" may be left out, as in "BC7" and "BC7_SRGB".
func Parse(name string) (Format, error) {
	key := strings.ReplaceAll(strings.ToUpper(strings.TrimSpace(name)), "-", "_")
	if ours, ok := valveNames[key]; ok {
		key = ours
	}
	index := formatNames()
	for prefix, api := range map[string]map[string]Format{
		"D3DFMT_": index.d3d9, "DXGI_FORMAT_": index.dxgi, "VK_FORMAT_": index.vulkan,
	} {
		if bare, ok := strings.CutPrefix(key, prefix); ok {
			if f, ok := api[bare]; ok {
				return f, nil
			}
			key = bare
		}
	}
	if f, ok := index.all[key]; ok {
		return f, nil
	}
	if f, ok := parseMasked(key); ok {
		return f, nil
	}
	bare, srgb := strings.CutSuffix(key, "_SRGB")
	for _, candidate := range []string{bare, bare + "_UNORM"} {
		if f, ok := index.all[candidate]; ok && f.WithSRGB(srgb).SRGB() == srgb {
			return f.WithSRGB(srgb), nil
		}
	}
	const examples = "DXT1, BC7, A8R8G8B8 or R16G16B16A16_FLOAT"
	return Unknown, fmt.Errorf("formats: no format is called %q; try names such as %s", name, examples)
}

// FromD3D9 returns the format with a D3DFORMAT value, or Unknown.
func FromD3D9(value uint32) Format { return fromCode(value, Format.D3D9) }

// FromDXGI returns the format with a DXGI_FORMAT value, or Unknown.
func FromDXGI(value uint32) Format { return fromCode(value, Format.DXGI) }

// FromVulkan returns the format with a VkFormat value, or Unknown.
func FromVulkan(value uint32) Format { return fromCode(value, Format.Vulkan) }

func fromCode(value uint32, code func(Format) Code) Format {
	for f := range formatCount {
		if code(f).Value == value {
			return f
		}
	}
	return Unknown
}

// MarshalText returns the name that String does.
func (f Format) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText accepts what Parse does.
func (f *Format) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text))
	if err == nil {
		*f = parsed
	}
	return err
}
