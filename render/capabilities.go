package render

import (
	"slices"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/texture/device"
)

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

	dedicatedVideoMemoryNVX = 0x9047
)

// capabilities never change after Open.
type capabilities struct {
	limits     device.Limits
	extensions map[extension]bool
	software   bool // the "GPU" is this machine's CPU
	cpuDecode  bool

	depthSamples, integerSamples int
	anisotropy                   int
}

func integer(name uint32) int {
	var value int32
	gl.GetIntegerv(name, &value)
	return int(value)
}

func queryCapabilities(o Options) capabilities {
	caps := capabilities{
		limits: device.Limits{
			Name:          gl.GoStr(gl.GetString(gl.RENDERER)),
			MaxSize:       integer(gl.MAX_TEXTURE_SIZE),
			MaxCubeSize:   integer(gl.MAX_CUBE_MAP_TEXTURE_SIZE),
			MaxVolumeSize: integer(gl.MAX_3D_TEXTURE_SIZE),
			MaxLayers:     integer(gl.MAX_ARRAY_TEXTURE_LAYERS),
			MaxSamples:    integer(gl.MAX_COLOR_TEXTURE_SAMPLES),
		},
		extensions:     map[extension]bool{extNone: true},
		cpuDecode:      o.CPUDecode,
		depthSamples:   integer(gl.MAX_DEPTH_TEXTURE_SAMPLES),
		integerSamples: integer(gl.MAX_INTEGER_SAMPLES),
	}
	for i := range integer(gl.NUM_EXTENSIONS) {
		caps.extensions[extension(gl.GoStr(gl.GetStringi(gl.EXTENSIONS, uint32(i))))] = true
	}
	renderer := strings.ToLower(caps.limits.Name)
	caps.software = slices.ContainsFunc([]string{"llvmpipe", "softpipe", "swiftshader", "software"},
		func(name string) bool { return strings.Contains(renderer, name) })
	if caps.extensions[extNVMemory] && !caps.software {
		caps.limits.VideoMemory = int64(integer(dedicatedVideoMemoryNVX)) << 10
	}
	if caps.extensions[extAniso] {
		caps.anisotropy = min(integer(gl.MAX_TEXTURE_MAX_ANISOTROPY), 16)
	}
	return caps
}
