// Package platform says what the graphics APIs of phones and the web do with a format and a shape of texture: what
// every device has, what only some have, and what none has. Packages check and pipeline ask it.
package platform

import (
	"regexp"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Offer is whether an API has something. The zero value is that no device does.
type Offer struct {
	Exists bool
	// Needs names the extension or the feature that a device must have. It is "" for what is guaranteed.
	Needs string
}

var guaranteed = Offer{Exists: true}

func needs(what string) Offer { return Offer{Exists: true, Needs: what} }

// Limits are the largest sizes that every device takes.
type Limits struct{ Side, VolumeSide, Layers int }

// API is the rules of one of them.
type API struct {
	Name   string
	Limits Limits
	// Swizzles is whether a texture can show its channels in another order.
	Swizzles bool
	// WholeBlocks has the families whose largest level must be a multiple of 4 in size.
	WholeBlocks []formats.Compression

	blocks     func(formats.Format) Offer
	plain      func(formats.Format) Offer
	rows       Offer // 1D textures
	cubeArrays Offer
	// blockVolumes has the families that volumes can have.
	blockVolumes map[formats.Compression]Offer
}

// Format returns whether the API has a format. Every API has Basis Universal's, since a loader transcodes them.
func (a API) Format(f formats.Format) Offer {
	switch {
	case f.Typeless():
		return Offer{}
	case f.Compression() == formats.Universal:
		return guaranteed
	case f.Class() == formats.Compressed:
		return a.blocks(f)
	}
	return a.plain(f)
}

// Kind returns whether the API has a kind of texture in a format that it has, and what to call that kind.
func (a API) Kind(d texture.Desc) (Offer, string) {
	compressed := d.Format.Class() == formats.Compressed
	switch {
	case d.Kind == texture.KindVolume && d.Layers > 1:
		return Offer{}, "arrays of volumes"
	case d.Kind == texture.KindVolume && d.Format.Class() == formats.Depth:
		return Offer{}, "volumes in a depth format"
	case d.Kind == texture.KindVolume && compressed && d.Format.Compression() != formats.Universal:
		return a.blockVolumes[d.Format.Compression()], "volumes in " + d.Format.String()
	case d.Kind == texture.Kind1D && compressed:
		return Offer{}, "compressed 1D textures"
	case d.Kind == texture.Kind1D:
		return a.rows, "1D textures"
	case d.Kind == texture.KindCube && d.Layers > 1:
		return a.cubeArrays, "arrays of cubes"
	}
	return guaranteed, "such textures"
}

// evenName matches Vulkan's names for one to four channels of one size, red first.
var evenName = regexp.MustCompile(`^R(8|16|32)(G\d+)?(B\d+)?(A\d+)?_([A-Z]+)$`)

// even is a format whose channels are all alike, in the words of Vulkan's names. It is zero for any other.
type even struct {
	channels     int
	bits, number string
}

func evenOf(f formats.Format) even {
	match := evenName.FindStringSubmatch(f.Vulkan().Name)
	if match == nil {
		return even{}
	}
	others := slices.DeleteFunc(match[2:5:5], func(channel string) bool { return channel == "" })
	return even{channels: 1 + len(others), bits: match[1], number: match[5]}
}

// isFineNorm reports 16-bit fractions, which phones came to late.
func (e even) isFineNorm() bool {
	return e.bits == "16" && (e.number == "UNORM" || e.number == "SNORM")
}

func isNamed(f formats.Format, vulkanNames ...string) bool {
	return slices.Contains(vulkanNames, f.Vulkan().Name)
}

// isEverywhere reports the packed and depth formats that all of the APIs guarantee.
func isEverywhere(f formats.Format) bool {
	return isNamed(f, "R5G6B5_UNORM_PACK16", "A2B10G10R10_UNORM_PACK32", "A2B10G10R10_UINT_PACK32",
		"B10G11R11_UFLOAT_PACK32", "E5B9G9R9_UFLOAT_PACK32", "D16_UNORM", "D32_SFLOAT")
}

func offeredIf(exists bool) Offer { return Offer{Exists: exists} }
