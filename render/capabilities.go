package render

import (
	"slices"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/texture/device"
)

// extension is the name of an OpenGL extension.
type extension string

const (
	extNone     extension = ""
	extS3TC     extension = "GL_EXT_texture_compression_s3tc"
	extSRGB     extension = "GL_EXT_texture_sRGB"
	extBPTC     extension = "GL_ARB_texture_compression_bptc"
	extES2      extension = "GL_ARB_ES2_compatibility"
	extES3      extension = "GL_ARB_ES3_compatibility"
	extASTC     extension = "GL_KHR_texture_compression_astc_ldr"
	extAniso    extension = "GL_EXT_texture_filter_anisotropic"
	extNVMemory extension = "GL_NVX_gpu_memory_info"

	extRobustness extension = "GL_ARB_robustness"
	extStorage    extension = "GL_ARB_texture_storage"
	extSubImage   extension = "GL_ARB_get_texture_sub_image"

	// These ask extNVMemory for the card's own memory, and for all that it can use, in KiB.
	dedicatedVideoMemoryNVX = 0x9047
	totalAvailableMemoryNVX = 0x9048

	maxAnisotropy = 16
)

// softwareRenderers are parts of the names of drivers that draw on the CPU.
var softwareRenderers = []string{"llvmpipe", "softpipe", "swiftshader", "software"}

// capabilities never change after Open.
type capabilities struct {
	limits     device.Limits
	extensions map[extension]bool
	software   bool // the "GPU" is this machine's CPU
	cpuDecode  bool // Options.CPUDecode

	depthSamples, integerSamples int // the most in a multisampled texture of each kind
	anisotropy                   int // 0 without the filter
}

func getInteger(name uint32) int {
	var value int32
	gl.GetIntegerv(name, &value)
	return int(value)
}

func queryCapabilities(o Options) capabilities {
	caps := capabilities{
		limits: device.Limits{
			Name:          gl.GoStr(gl.GetString(gl.RENDERER)),
			MaxSize:       getInteger(gl.MAX_TEXTURE_SIZE),
			MaxCubeSize:   getInteger(gl.MAX_CUBE_MAP_TEXTURE_SIZE),
			MaxVolumeSize: getInteger(gl.MAX_3D_TEXTURE_SIZE),
			MaxLayers:     getInteger(gl.MAX_ARRAY_TEXTURE_LAYERS),
			MaxSamples:    getInteger(gl.MAX_COLOR_TEXTURE_SAMPLES),
		},
		extensions:     map[extension]bool{extNone: true},
		cpuDecode:      o.CPUDecode,
		depthSamples:   getInteger(gl.MAX_DEPTH_TEXTURE_SAMPLES),
		integerSamples: getInteger(gl.MAX_INTEGER_SAMPLES),
	}
	for i := range getInteger(gl.NUM_EXTENSIONS) {
		name := gl.GoStr(gl.GetStringi(gl.EXTENSIONS, uint32(i)))
		caps.extensions[extension(name)] = true
	}
	renderer := strings.ToLower(caps.limits.Name)
	caps.software = slices.ContainsFunc(softwareRenderers, func(name string) bool {
		return strings.Contains(renderer, name)
	})
	if caps.extensions[extNVMemory] && !caps.software {
		dedicated := int64(getInteger(dedicatedVideoMemoryNVX)) << 10
		total := int64(getInteger(totalAvailableMemoryNVX)) << 10
		caps.limits.VideoMemory = videoMemory(dedicated, total)
	}
	if caps.extensions[extAniso] {
		caps.anisotropy = min(getInteger(gl.MAX_TEXTURE_MAX_ANISOTROPY), maxAnisotropy)
	}
	return caps
}

// videoMemory returns how much a card can hold, or 0 when its figures do not tell. One that shares the system's
// memory calls a small part of that dedicated, and some drivers repeat that part as the total.
func videoMemory(dedicated, total int64) int64 {
	const largestSetAside = 2 << 30
	usable := max(dedicated, total)
	if usable <= largestSetAside {
		return 0
	}
	return usable
}
