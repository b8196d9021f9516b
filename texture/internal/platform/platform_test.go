package platform

import (
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
)

// The rows of the specification's tables that have VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT without a condition,
// but for the A8B8G8R8 ones, which are R8G8B8A8 here.
const mandatoryInVulkan = `B4G4R4A4_UNORM_PACK16 R5G6B5_UNORM_PACK16 A1R5G5B5_UNORM_PACK16
	R8_UNORM R8_SNORM R8_UINT R8_SINT R8G8_UNORM R8G8_SNORM R8G8_UINT R8G8_SINT
	R8G8B8A8_UNORM R8G8B8A8_SNORM R8G8B8A8_UINT R8G8B8A8_SINT R8G8B8A8_SRGB B8G8R8A8_UNORM B8G8R8A8_SRGB
	A2B10G10R10_UNORM_PACK32 A2B10G10R10_UINT_PACK32 R16_UINT R16_SINT R16_SFLOAT R16G16_UINT R16G16_SINT R16G16_SFLOAT
	R16G16B16A16_UINT R16G16B16A16_SINT R16G16B16A16_SFLOAT R32_UINT R32_SINT R32_SFLOAT
	R32G32_UINT R32G32_SINT R32G32_SFLOAT R32G32B32A32_UINT R32G32B32A32_SINT R32G32B32A32_SFLOAT
	B10G11R11_UFLOAT_PACK32 E5B9G9R9_UFLOAT_PACK32 D16_UNORM D32_SFLOAT`

func TestVulkanGuaranteesItsMandatoryFormatsAlone(t *testing.T) {
	var got []string
	for _, f := range formats.All() {
		if Vulkan.Format(f) == guaranteed && f.Compression() != formats.Universal {
			got = append(got, f.Vulkan().Name)
		}
	}
	want := strings.Fields(mandatoryInVulkan)
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("got\n%v, want\n%v", got, want)
	}
}
